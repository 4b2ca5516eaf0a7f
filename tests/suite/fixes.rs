//! `--fix`, `--unsafe-fixes` and `--diff`.

use crate::support::*;

const BEFORE: &str =
    "# Café\r\nPREFIX old: <a:> # gone\r\nPREFIX older: <b:>\r\nSELECT\u{A0}?nmae { owl:Thing owl:sameAs ?name }\r\n";
const AFTER: &str = "# Café\r\n# gone\r\nPREFIX owl: <http://www.w3.org/2002/07/owl#>\r\nSELECT ?nmae { owl:Thing owl:sameAs ?name }\r\n";

#[test]
fn safe_fixes_are_repeated_and_unsafe_fixes_need_their_flag() {
    let folder = Folder::with(&[("a.rq", BEFORE)]);
    folder.run(&["check", "--fix"]).exits(0).prints("Fixed 4 problems").prints("unbound-variable");
    assert_eq!(folder.read("a.rq"), AFTER);
    assert!(!folder.run(&["check", "--fix"]).stdout.contains("Fixed"));
    folder.run(&["check", "--fix", "--unsafe-fixes", "--deny-warnings"]).exits(0);
    assert_eq!(folder.read("a.rq"), AFTER.replace("nmae", "name"));
}

#[test]
fn the_encoding_is_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{FEFF}{text}").into_bytes(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let folder = Folder::with(&[]);
        folder.write("a.rq", encode(BEFORE));
        folder.run(&["check", "--fix"]).exits(0);
        assert_eq!(std::fs::read(folder.path("a.rq")).unwrap(), encode(AFTER));
    }
}

#[test]
fn a_diff_and_standard_input_write_no_file() {
    let folder = Folder::with(&[("a.rq", BEFORE), ("b.rq", AFTER)]);
    folder.run(&["check", "--diff", "--fix"]).exits(1).prints("--- a.rq\n+++ a.rq\n").prints("-PREFIX older: <b:>\r\n");
    assert_eq!(folder.read("a.rq"), BEFORE);
    assert_eq!(folder.run(&["check", "--diff", "b.rq"]).exits(0).stdout, "");
    assert_eq!(piped(&["check", "--fix"], BEFORE).exits(0).remarks("unbound-variable").stdout, AFTER);
    assert_eq!(piped(&["check", "--fix"], "ASK {").exits(1).stdout, "ASK {");
}

#[test]
fn a_fix_that_would_break_the_query_is_skipped() {
    let query = "PREFIX a: <a:>\nSELECT * { VALUES ?s { <a:s> } ?s <a:p> ?o OPTIONAL { ?s <a:q> ?w } ?w <a:r> _:b . ?s <a:t> _:b }";
    assert_eq!(
        piped(&["check", "--target", "endpoint", "--fix", "--unsafe-fixes"], query).stdout,
        query.replace("PREFIX a: <a:>\n", "")
    );
}

#[cfg(unix)]
#[test]
fn permissions_and_links_survive_and_a_read_only_file_is_left_alone() {
    use std::fs::{Permissions, metadata, set_permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real.txt", BEFORE), ("locked.rq", BEFORE)]);
    symlink("real.txt", folder.path("link.rq")).unwrap();
    set_permissions(folder.path("real.txt"), Permissions::from_mode(0o750)).unwrap();
    set_permissions(folder.path("locked.rq"), Permissions::from_mode(0o444)).unwrap();
    folder.run(&["check", "--fix"]).exits(2).remarks("cannot fix locked.rq: it is read-only");
    assert_eq!([folder.read("real.txt"), folder.read("locked.rq")], [AFTER, BEFORE]);
    assert!(folder.path("link.rq").is_symlink());
    assert_eq!(metadata(folder.path("real.txt")).unwrap().permissions().mode() & 0o777, 0o750);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

/// The query after all fixes, with the sample vocabulary and data if `flag` asks for them.
fn fixed_with(flag: Option<(&str, &str)>, query: &str) -> String {
    const HEAD: &str = "PREFIX : <http://example.org/>\n";
    let sample = flag.map(|(flag, file)| format!("{flag}={}", project().join("samples/company").join(file).display()));
    let mut arguments = vec!["check", "--target=endpoint", "--fix", "--unsafe-fixes", "--ignore=unused-prefix"];
    arguments.extend(sample.as_deref());
    piped(&arguments, format!("{HEAD}{query}")).stdout.replacen(HEAD, "", 1)
}

fn fixed(query: &str) -> String {
    fixed_with(None, query)
}

#[test]
fn a_rename_removes_the_misspelled_name_wherever_it_is() {
    for (query, wrong, right) in [
        ("SELECT ?name { ?s :p ?nmae }", "nmae", "name"),
        ("SELECT ?namex { ?s :p ?name }", "namex", "name"),
        ("SELECT ?wingspan { ?s :p ?wingpsan } ORDER BY ?wingspan", "wingpsan", "wingspan"),
        ("SELECT ?height { ?s :height ?hieght FILTER(?hieght > 1) }", "hieght", "height"),
        ("SELECT * { ?persn :name ?n . ?person :age ?a }", "persn", "person"),
        ("SELECT ?nmae (COUNT(*) AS ?n) { ?s :p ?name } GROUP BY ?nmae ORDER BY ?nmae", "nmae", "name"),
        ("PREFIX mueseum: <http://museum.example/>\nASK { ?s museum:p ?o }", "mueseum", "museum"),
    ] {
        assert_eq!(fixed(query), query.replace(wrong, right));
    }
}

#[test]
fn a_term_is_renamed_everywhere_or_nowhere() {
    let vocabulary = Some(("--vocabulary", "vocabulary.ttl"));
    let query =
        "SELECT * { ?a :mail ?m ; ?p ?o ; !:mail ?x MINUS { ?a <http://example.org/mail> 1 } FILTER(?p != :mail) }";
    assert_eq!(
        fixed_with(vocabulary, query),
        query.replace("<http://example.org/mail>", ":mail").replace(":mail", ":email")
    );
    let federated = "SELECT * { ?a :mail ?m SERVICE <http://w.example/> { ?b :mail ?m } }";
    assert_eq!(fixed_with(vocabulary, federated), federated);

    let query = r#"SELECT * { ?a :status "Active" FILTER NOT EXISTS { ?a :ledBy/:status "Active" ; :name "Active" } }"#;
    assert_eq!(fixed_with(Some(("--data", "data.ttl")), query), query.replacen("Active", "active", 2));
}

#[test]
fn moved_statements_keep_their_order_and_their_comments() {
    assert_eq!(
        fixed("SELECT * {\n  # one\n  OPTIONAL { ?o :a ?l } # two\n  OPTIONAL { ?o :b ?l }\n  ?s :p ?o . # three\n}"),
        "SELECT * {\n  ?s :p ?o . # three\n  # one\n  OPTIONAL { ?o :a ?l } # two\n  OPTIONAL { ?o :b ?l }\n}"
    );
    assert_eq!(
        fixed("SELECT * { OPTIONAL { ?o :a ?a } FILTER(?s != :s) OPTIONAL { ?o :b ?b } # one\n?s :p ?o }"),
        "SELECT * { FILTER(?s != :s)\n?s :p ?o\nOPTIONAL { ?o :a ?a }\nOPTIONAL { ?o :b ?b } # one\n }"
    );
}

#[test]
fn missing_brackets_and_escapes_are_added() {
    for (before, after) in [
        (
            "ASK { ?s http://example.org/ns#p http://example.org/o. }",
            "ASK { ?s <http://example.org/ns#p> <http://example.org/o>. }",
        ),
        (
            "ASK { ?s :p ?o FILTER(?o = https://example.org/o) }",
            "ASK { ?s :p ?o FILTER(?o = <https://example.org/o>) }",
        ),
        ("ASK { ?s :p 'Cook's Bay', 'rock 'n' roll' }", r"ASK { ?s :p 'Cook\'s Bay', 'rock \'n\' roll' }"),
        (r#"ASK { ?s :p "the "best" one" }"#, r#"ASK { ?s :p "the \"best\" one" }"#),
    ] {
        assert_eq!(fixed(before), after);
    }
    piped(&["check"], "ASK { BIND(IF(true, 1, UNDEF) AS ?x) }").prints("UNDEF stands only in VALUES");
}

#[test]
fn a_column_number_in_brackets_is_rewritten() {
    let arguments = ["check", "--target=endpoint", "--dialect=virtuoso", "--select=vendor-extension", "--fix"];
    let query = |keys| format!("SELECT ?s ?o {{ ?s <urn:p> ?o }} ORDER BY {keys}");
    assert_eq!(piped(&arguments, query("DESC(2) ((1)) ASC(1 + 1)")).stdout, query("DESC(?o) ((?s)) ASC(1 + 1)"));
}
