//! `sparqlint init`, and the `check` that follows it.

use crate::check::{SAFE, UNSAFE, paths};
use crate::support::*;

const VIRTUOSO: &str = "DEFINE input:inference 'a' SELECT * { ?s ?p ?o }";
const WIKIDATA: &str = "SELECT * { ?s wdt:P31 wd:Q5 }";

fn initialized(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    folder.run(&["init"]).exits(0);
    folder
}

/// The lines of the written file, without its comments.
fn settings(folder: &Folder) -> String {
    let text = folder.read("sparqlint.toml");
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(|line| format!("{line}\n")).collect()
}

#[track_caller]
fn assert_clean(folder: &Folder) {
    assert_eq!(folder.run(&["check", "--deny-warnings"]).exits(0).stderr, "", "{}", settings(folder));
}

#[test]
fn queries_are_found_by_their_content_whatever_their_names() {
    let mut queries = vec!["a.RQ", "bench/Q1", "bench/Q2", "lib/[x] {y}.arq", "notes/q.txt", "top", "z!#.q[1]"];
    if cfg!(unix) {
        queries.extend(["é*?\\\"\u{7F}\n[rules] ", "é.a b"]);
    }
    let folder = Folder::with(&[
        ("Makefile", "all:\n\techo"),
        ("config.ru", "run App"),
        ("notes/todo.txt", "Select what you like"),
        ("schema.sql", "SELECT * FROM people"),
    ]);
    for name in &queries {
        folder.write(name, UNSAFE);
    }
    folder.write(
        "utf-16.txt",
        format!("\u{FEFF}{UNSAFE}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(),
    );
    queries.push("utf-16.txt");
    queries.sort();
    folder.run(&["init"]).exits(0).remarks("no problems remain");
    assert_eq!(paths(&folder.run(&["check", "--format", "json"])), queries);
    assert_clean(&folder);
}

#[test]
fn each_folder_gets_the_prefix_file_beside_it() {
    let query = "SELECT * { ?s my:p ?o }";
    let folder = initialized(&[
        ("one/prefixes.rq", "PREFIX my: <http://w.example/one#>"),
        ("one/a.rq", query),
        ("one/b.rq", query),
        ("two/namespaces.ttl", "@prefix my: <http://w.example/two#> ."),
        ("two/a.rq", query),
        ("context.json", r#"{"unrelated": "http://w.example/"}"#),
    ]);
    let expected = r#"prefix-files = ["one/prefixes.rq"]
target = "endpoint"
exclude = ["/one/prefixes.rq"]
[[overrides]]
paths = ["/two/"]
prefix-files = ["two/namespaces.ttl"]
"#;
    assert_eq!(settings(&folder), expected);
    assert_clean(&folder);
}

#[test]
fn folders_that_differ_get_overrides() {
    let folder = Folder::with(&[
        ("v/a.rq", VIRTUOSO),
        ("w/a.rq", WIKIDATA),
        ("t/a.rq", "ASK { <a:{{ x }}> <a:p> 1 } LIMIT {{ n }}"),
    ]);
    for number in 0..10 {
        folder.write(&format!("web/{number}.rq"), SAFE);
    }
    folder.run(&["init"]).exits(0);
    let config = sparqlint::Config::load(&folder.path("sparqlint.toml")).unwrap();
    let chosen = |name| {
        let settings = config.settings_for(&folder.path(name));
        (settings.dialect.name(), settings.templates, settings.target.unwrap().name())
    };
    assert_eq!(chosen("v/new.rq"), ("virtuoso", false, "endpoint"));
    assert_eq!(chosen("w/new.rq"), ("wikidata", false, "endpoint"));
    assert_eq!(chosen("t/new.rq"), ("standard", true, "web"));
    assert_eq!(chosen("web/new.rq"), ("standard", false, "web"));
    folder.run(&["check"]).exits(0);
}

#[test]
fn common_prefixes_and_single_mistakes_choose_no_dialect() {
    let folder = Folder::with(&[
        ("a.rq", "SELECT * { ?s rdfs:label ?o ; foaf:name ?n ; p:q ?r ; void:triples ?t }"),
        ("b.rq", "SELECT ?s (COUNT(?o) AS ?n) { ?s ?p ?o }"),
    ]);
    let result = folder.run(&["init"]).exits(0).prints("no file declares `p:`");
    let result = result.remarks("Errors remain in 2 files: 1 undeclared-prefix, 1 ungrouped-variable.");
    assert!(!result.stdout.contains("dialect"), "{}", result.stdout);
}

#[test]
fn substituted_variables_become_parameters() {
    let folder = initialized(&[
        ("a.rq", "#QueryParams=person\nSELECT ?o { ?person <a:p> ?o }"),
        ("b.rq", "SELECT ?o { ?R_RES <a:p> ?o }"),
        ("c.rq", "SELECT $this { $this <a:p> ?o FILTER(?o < ?limit) }"),
        ("d.rq", "#+ summary: grlc\nSELECT ?o { ?_who_iri <a:p> ?o FILTER(?o < ?limit) }"),
        ("e.rq", "# parameters are the type and label\nSELECT ?TOTAL { ?R_RES ?type ?TOTAL }"),
    ]);
    assert_eq!(
        settings(&folder),
        "parameters = [\"R_RES\", \"_*\", \"limit\", \"person\", \"this\"]\ntarget = \"web\"\n"
    );
    assert_clean(&folder);
}

#[test]
fn a_typo_does_not_become_a_parameter() {
    let typo = "SELECT ?s { ?s <a:p> ?name FILTER(?nmae > 1) }";
    let folder = initialized(&[
        ("a.rq", typo),
        ("b.rq", typo),
        ("c.rq", "SELECT ?s { ?s <a:p> ?o FILTER(REPLACE(?o, '(a)', $1) > ?once) }"),
    ]);
    assert_eq!(settings(&folder), "target = \"endpoint\"\n");
}

#[test]
fn a_habit_is_turned_off_and_a_single_case_is_not() {
    let marked = format!("\u{FEFF}{UNSAFE}");
    let folder = initialized(&[("a.rq", &marked), ("b.rq", &marked), ("c.rq", "\u{FEFF}PREFIX a: <a:> ASK {}")]);
    assert_eq!(settings(&folder), "target = \"endpoint\"\n[rules]\nbyte-order-mark = \"off\"\n");
    folder.run(&["check"]).prints(": 1 warning.");
}

#[test]
fn prefixes_of_the_store_are_named_and_are_no_errors() {
    let query = "SELECT * { ?s store:p ?o ; data:q ?r }";
    let folder =
        Folder::with(&[("a.rq", query), ("b.rq", query), ("c.rq", query), ("d.ttl", "@prefix data: <a:d#> .")]);
    folder.run(&["init"]).exits(0).prints("no file declares `store:`").prints("data = \"a:d#\"");
    assert_clean(&folder);
}

#[test]
fn it_works_from_another_folder_and_without_queries() {
    let folder =
        Folder::with(&[("p/q/a.arq", "ASK { ?s my:p ?o }"), ("p/prefixes.txt", "PREFIX my: <a:>"), ("empty/x", "")]);
    folder.run(&["init", "p"]).exits(0).prints("prefix-files = [\"prefixes.txt\"]");
    folder.run(&["init", "empty"]).exits(0).remarks("No query was found");
    folder.run(&["check"]).exits(0).prints("Checked 1 file: no problems");
}

#[test]
fn a_few_files_with_lenient_syntax_do_not_choose_the_dialect_of_the_others() {
    let folder = Folder::with(&[]);
    for number in 0..20 {
        folder.write(&format!("{number}.rq"), if number < 3 { "SELECT COUNT(?s) { ?s ?p ?o }" } else { UNSAFE });
    }
    folder.run(&["init"]).exits(0);
    let expected = r#"target = "endpoint"
[[overrides]]
paths = ["/0.rq", "/1.rq", "/2.rq"]
dialect = "virtuoso"
"#;
    assert_eq!(settings(&folder), expected);
}

#[test]
fn a_file_that_is_valid_in_both_dialects_gets_the_one_that_others_need() {
    let folder = Folder::with(&[("both.rq", "SELECT ?s (COUNT(?o) AS ?n) { ?s ?p ?o } GROUP BY ?s ?n")]);
    for number in 0..20 {
        folder.write(&format!("{number}.rq"), if number < 3 { "SELECT COUNT(?s) { ?s ?p ?o }" } else { UNSAFE });
    }
    folder.run(&["init"]).exits(0);
    folder.run(&["check"]).exits(0).prints("non-portable");
}

#[test]
fn an_upper_case_name_in_angle_brackets_makes_a_template() {
    let folder = initialized(&[("a.rq", "SELECT * { <INSTANCE> ?p ?o }")]);
    assert!(settings(&folder).contains("templates = true"), "{}", settings(&folder));
    assert_clean(&folder);
}

#[test]
fn a_non_portable_form_in_most_files_is_a_habit() {
    let folder = Folder::with(&[]);
    for number in 0..5 {
        folder.write(&format!("{number}.rq"), r"SELECT * { ?s ?p ?o FILTER(REGEX(?o, 'a\\/b')) }");
    }
    folder.run(&["init"]).exits(0);
    assert!(settings(&folder).contains("non-portable = \"off\""), "{}", settings(&folder));
    assert_clean(&folder);
}

#[test]
fn a_variable_in_place_of_a_constant_becomes_a_parameter() {
    let folder = initialized(&[("a.rq", "SELECT * { VALUES ?s { ?uris } ?s ?p ?o } LIMIT ?count")]);
    assert!(settings(&folder).starts_with("parameters = [\"count\", \"uris\"]\n"), "{}", settings(&folder));
    assert_clean(&folder);
}

#[test]
fn an_extension_of_several_engines_gets_the_one_that_fits_the_other_files() {
    let folder = initialized(&[("a.rq", "SELECT * { ?s <a:p>{1,2} ?o }"), ("b.rq", "SELECT * { ?s ?p ?o ; }")]);
    assert_eq!(settings(&folder), "dialect = \"jena\"\ntarget = \"endpoint\"\n");
}

#[test]
fn the_text_of_a_full_text_search_becomes_a_parameter() {
    let query = "SELECT ?s { { ?s <bif:contains> ?words } UNION { ?s <a:label> ?o FILTER(?o = ?words) } }";
    let folder = initialized(&[("a.rq", query)]);
    assert!(settings(&folder).contains("parameters = [\"words\"]\n"), "{}", settings(&folder));
    assert_clean(&folder);
}

#[test]
fn an_underscore_marks_no_parameter_if_other_files_bind_the_name() {
    let bound = "DELETE { ?s <a:p> ?_old } WHERE { ?s <a:p> ?_old }";
    let unbound = "DELETE { ?s <a:p> ?_old } WHERE { ?s <a:p> ?value }";
    let folder = initialized(&[("a.ru", bound), ("b.ru", bound), ("c.ru", unbound)]);
    folder.run(&["check"]).exits(0).prints("`?_old` is never bound");
}

#[test]
fn files_of_a_vendor_without_a_dialect_get_no_syntax_errors() {
    let template = "template { ?s } where { ?s ?p ?o }";
    let turtle = "@prefix a: <a:> .\nSELECT * { ?s a:p ?o }";
    let files = [("d.rq", turtle), ("e.rq", "SELECT * { ?s ?p }"), ("a.rq", template), ("b.rq", template)];
    assert!(!settings(&initialized(&files)).contains("syntax-error"));

    let folder = initialized(&[&files[..], &[("c.rq", template)]].concat());
    let expected = "paths = [\"/a.rq\", \"/b.rq\", \"/c.rq\", \"/d.rq\"]\nrules.syntax-error = \"off\"\n";
    assert!(settings(&folder).ends_with(expected), "{}", settings(&folder));
    folder.run(&["check"]).exits(1).prints("e.rq");
    folder.run(&["check", "a.rq", "d.rq"]).exits(0);
}

#[test]
fn dollar_names_that_a_program_replaces_make_templates() {
    let folder = initialized(&[
        ("add.ru", "INSERT DATA { <$item> <a:name> $name }"),
        ("search.rq", "SELECT ?s $from WHERE { ?s a ?class . $criteria } $limit"),
        ("classes.rq", "SELECT ?class $from WHERE { ?s a ?class ; <a:name> [] }"),
    ]);
    folder.run(&["check", "--deny-warnings"]).exits(0);
}

#[test]
fn a_dialect_makes_what_its_engine_runs_a_warning() {
    let ungrouped = "SELECT ?s ?p (COUNT(?o) AS ?n) { ?s ?p ?o } GROUP BY ?s";
    let folder = initialized(&[("a.rq", ungrouped), ("requirements.txt", "rdflib\n")]);
    folder.run(&["check"]).exits(0).prints("warning[ungrouped-variable]");
    assert_clean(&initialized(&[("a.ru", "DELETE WHERE { << ?s ?p ?o >> ?q ?z }")]));
}

#[test]
fn the_columns_of_a_table_become_parameters_but_a_typo_does_not() {
    let folder = initialized(&[
        ("a.rq", "CONSTRUCT { ?item <a:name> ?name } { BIND(IRI(?key) AS ?item) }"),
        ("b.rq", "CONSTRUCT { ?itme <a:p> ?part } { BIND(tarql:iri(?code) AS ?item) ?part <a:split> (?list ',') }"),
        ("c.rq", "CONSTRUCT { ?s <a:p> ?forgotten } { ?s ?p ?o }"),
    ]);
    assert!(
        settings(&folder).starts_with("parameters = [\"code\", \"key\", \"list\", \"name\"]\n"),
        "{}",
        settings(&folder)
    );
}

#[test]
fn a_name_is_no_parameter_in_a_file_that_assigns_it() {
    let supplied = "SELECT ?o { $item <a:p> ?o }";
    let assigned = "SELECT (STR(?s) AS ?item) { ?s <a:p> 1 }";
    let folder = initialized(&[("a.rq", supplied), ("b.rq", supplied), ("c.rq", assigned)]);
    let expected = "paths = [\"/a.rq\", \"/b.rq\"]\nparameters = [\"item\"]\n";
    assert!(settings(&folder).contains(expected), "{}", settings(&folder));
    assert!(!folder.run(&["check"]).stdout.contains("rebound-parameter"));
}
