//! Vendors' forms, placeholders and parameters, from the text to the algebra.

use crate::algebra::{Document, lower};
use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;
use crate::settings::Settings;
use crate::syntax::parse;

/// The errors are those of the parser and of the lowering. `?param` is a parameter.
fn read(text: &str, dialect: Dialect, templates: bool) -> (Document, Vec<Diagnostic>) {
    let mut settings = Settings::default();
    settings.dialect = dialect;
    settings.templates = templates;
    let (tree, mut errors) = parse(text, dialect, templates);
    let (document, further) = lower(text, &tree, &settings, &["param".to_owned()]);
    errors.extend(further);
    (document, errors)
}

fn assert_one_error(text: &str, words: &str) {
    let (_, errors) = read(text, Dialect::Standard, false);
    let says = |error: &Diagnostic| error.help.as_deref().is_some_and(|help| help.contains(words));
    assert!(errors.len() == 1 && says(&errors[0]), "{text}: {errors:#?}");
}

/// Virtuoso 7.2.5 compiles each of these forms.
const VIRTUOSO_UPDATES: &[&str] = &[
    "INSERT { GRAPH :g { :a :p 1 } }",
    "WITH :g DELETE { :a :p 1 } INSERT { :a :p 2 }",
    "INSERT INTO :g { :a :p 1 }",
    "INSERT IN GRAPH :g { :a :p 1 }",
    "INSERT INTO GRAPH IDENTIFIED BY :g { :a :p 1 }",
    "INSERT INTO :g { ?s :p 1 } { ?s ?p ?o }",
    "INSERT DATA INTO :g { :a :p 1 }",
    "DELETE DATA FROM :g { :a :p 1 }",
    "DELETE FROM GRAPH :g { ?s ?p ?o } WHERE { ?s ?p ?o }",
    "INSERT { GRAPH :g { ?s :p 1 } } FROM :h WHERE { ?s ?p ?o }",
    "WITH :g INSERT { ?s :p 1 } WHERE { ?s ?p ?o } LIMIT 10",
    "WITH :g INSERT DATA { :a :p 1 }",
    "WITH :g DELETE WHERE { ?s ?p ?o }",
    "WITH GRAPH :g DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }",
    "WITH :g INSERT { :a :p 2 } DELETE { ?s :p 1 } WHERE { ?s :p 1 }",
    "MODIFY :g DELETE { ?s :p 1 } INSERT { ?s :p 2 } WHERE { ?s :p 1 }",
    "DELETE WHERE { GRAPH :g { ?s ?p ?o FILTER(?o > 1) } }",
    "DELETE WHERE { GRAPH :g { ?s ?p ?o FILTER NOT EXISTS { ?s :x [] } } }",
    "INSERT INTO :g { ?s :p 1 } FROM :h WHERE { ?s ?p ?o } LIMIT 10",
    "CLEAR GRAPH :g CLEAR GRAPH :h",
    "CLEAR GRAPH :g ; ; CLEAR GRAPH :h",
];

const VIRTUOSO_WITH_STANDARD_MEANING: &[&str] = &[
    "SELECT * { ?s [] [] }",
    "SELECT * { ?s :p 1 ; _:p ?o }",
    "SELECT (GROUP_CONCAT(?o, '/') AS ?a) { ?s ?p ?o }",
    "SELECT * { ?s ?p ?o FILTER(?o > 1 AND ?o < 3) }",
    "SELECT * { ?s ?p ?o FILTER(?o > 1 or ?o < 3) }",
    "SELECT COUNT DISTINCT ?s { ?s ?p ?o }",
    "SELECT * { ?s ?p ?o } BINDINGS ?s { (:a) }",
];

const VIRTUOSO_WITHOUT_STANDARD_MEANING: &[&str] = &[
    "SELECT * { ?s ?p ?o FILTER(?o LIKE 'a%') }",
    "SELECT * { ?s :p{1,3} ?o }",
    "SELECT * { ?s :p{,2} ?o }",
    "SELECT (GROUP_CONCAT(DISTINCT ?o, ?s) AS ?a) { ?s ?p ?o }",
    "SELECT * { ?s ?p ?o FILTER(?o = (SELECT (MAX(?x) AS ?m) { ?a ?b ?x })) }",
    "SELECT * { ?s ?p ?o FILTER((ASK { ?s ?b ?x })) }",
    "CONSTRUCT { ?s ?p `STR(?o)` } { ?s ?p ?o }",
    "CONSTRUCT { GRAPH :g { ?s ?p ?o } } { ?s ?p ?o }",
    "CONSTRUCT WHERE { ?s ?p ?o FILTER(?o) }",
    "SELECT * { { SELECT ?s FROM :g { ?s ?p ?o } } }",
    "SELECT * { { SELECT ?s { ?s ?p ?o } } OPTION (TRANSITIVE, t_in(?s), t_out(?s)) }",
    "SELECT * NOT FROM :g { ?s ?p ?o }",
    "SELECT ?s { ?s ?p ?o } ORDER BY 1",
    "SELECT ?s { ?s ?p ?o } ORDER BY DESC 1",
];

#[test]
fn virtuosos_forms_need_its_dialect() {
    for text in [VIRTUOSO_UPDATES, VIRTUOSO_WITH_STANDARD_MEANING, VIRTUOSO_WITHOUT_STANDARD_MEANING].concat() {
        let (document, errors) = read(text, Dialect::Virtuoso, false);
        assert_eq!(errors, [], "{text}");
        assert_eq!(!document.vendor_features.is_empty(), VIRTUOSO_WITHOUT_STANDARD_MEANING.contains(&text), "{text}");
        assert_one_error(text, "--dialect virtuoso");
    }
}

#[test]
fn what_virtuoso_rejects_stays_an_error() {
    for text in [
        "DELETE FROM :g WHERE { ?s ?p ?o }",
        "WITH :g DELETE { ?s :p 1 } INSERT DATA { :a :p 1 }",
        "CLEAR GRAPH :g PREFIX a: <a:> CLEAR GRAPH a:h",
        "WITH :g INSERT { ?s :p 1 } FROM :h WHERE { ?s ?p ?o }",
        "SELECT * { ?s [ :p 1 ] ?o }",
        "SELECT (GROUP_CONCAT(?o, SEPARATOR = '/') AS ?a) { ?s ?p ?o }",
        "SELECT * { ?s ?p ?o FILTER(?o NOT LIKE 'a%') }",
        "SELECT COUNT ?s { ?s ?p ?o }",
        "SELECT ?s { ?s ?p ?o } GROUP BY ?s HAVING COUNT(?o) > 1",
    ] {
        assert_ne!(read(text, Dialect::Virtuoso, false).1, [], "{text}");
    }
}

#[test]
fn each_placeholder_may_stand_in_each_place() {
    let places = [
        "PREFIX ex: § ASK { ?s ex:p ?o }",
        "ASK { § :p ?o }",
        "ASK { ?s § ?o }",
        "ASK { ?s :p § . ?s :q 1 }",
        "ASK { ?s :p ex:§ }",
        "ASK { ?s :p ex:a_§ }",
        "ASK { ?s :p §^^:t }",
        "ASK { ?s :p ?o . § }",
        "ASK {\n § \n ?s :p ?o }",
        "ASK { GRAPH § { ?s :p ?o } }",
        "ASK { BIND(§ AS ?s) FILTER(?s > §) }",
        "ASK { VALUES ?s { § } }",
        "ASK { VALUES (?s ?o) { § } }",
        "SELECT § FROM § { ?s :p ?o } ORDER BY § LIMIT § OFFSET §",
        "SELECT * { ?s :p ?o } §",
        "DESCRIBE §",
        "§ WHERE { ?s :p ?o }",
    ];
    for placeholder in [
        "@name",
        "%s",
        "%d",
        "%(name)s",
        "{NAME}",
        "{name}",
        "<NAME>",
        "%subject%",
        "<%= name %>",
        "<?=$name?>",
        "<?php echo $name; ?>",
    ] {
        for place in places {
            let text = place.replace('§', placeholder);
            let (document, errors) = read(&text, Dialect::Standard, true);
            assert_eq!(errors, [], "{text}");
            assert!(document.gaps.first.is_some(), "{text}");
            // In most places, these are valid IRIs.
            if !matches!(placeholder, "<NAME>" | "<?=$name?>") {
                assert_one_error(&text, "--templates");
            }
        }
    }
}

#[test]
fn a_placeholder_may_be_part_of_a_token() {
    let terms = ["<a:b/%s>", "<a:%(id)s#it>", "<http://a/{id}>", "<{iri}>", "<<%= iri %>>", "<http://a/<ID>>", "?o_%d"];
    let literals = ["'%s'", "'{name}'", "'%d-01'^^:t", "'a'@%s", "'a'@{language}", "'a'@{{ language }}", "PERSON_URI"];
    let code = ["<<?=$iri?>>", "<http://a/<?= $id ?>>", ":<?=$id?>", "'<?=$time?>'^^:t", "'<%= time %>'^^:t"];
    for term in [&terms[..], &literals, &code].concat() {
        let (document, errors) = read(&format!("ASK {{ ?s :p {term} }}"), Dialect::Standard, true);
        assert_eq!(errors, [], "{term}");
        assert!(document.gaps.first.is_some(), "{term}");
    }
}

#[test]
fn php_may_start_a_file_and_write_its_last_clauses() {
    let text = "<?php\ninclude_once('a.php');\nif ($a) { $s = \"<?=$s?>\"; }\n?>\nPREFIX a: <a:>\n\
                SELECT * { <?=$s?> a:p ?o <? if ($b) { ?> FILTER(?o <?s) <? } ?> }\n\
                <? if ($n) echo \"LIMIT $n\"; ?>\n<? if ($m) echo \"OFFSET $m\"; ?>";
    assert_eq!(read(text, Dialect::Standard, true).1, []);
    assert_one_error(text, "--templates");
}

#[test]
fn a_format_string_may_have_placeholders_in_a_regex_and_empty_ones() {
    for text in ["ASK { FILTER REGEX(?s, '^{name}$') }", "SELECT * {{ ?s :p {} ; :q <{}> }} LIMIT {}"] {
        let (document, errors) = read(text, Dialect::Standard, true);
        assert_eq!(errors, [], "{text}");
        assert!(document.gaps.first.is_some(), "{text}");
    }
}

#[test]
fn valid_sparql_has_no_placeholders() {
    for text in [
        "ASK { ?s :p 'a'@name, 'b' @other }",
        "ASK { ?s :p <a:b%20c%d0%d1>, :a%20b, :%de, <relative>, <A> }",
        "BASE <http://example.org/> ASK { ?s :p <NAME> }",
        "ASK { VALUES ?n {1} VALUES ?b {true} VALUES ?u {UNDEF} {} }",
        "ASK { ?s :p '100%sure', 'a {name} b', '@name' FILTER REGEX(?s, '\\\\p{Lu}') }",
        "ASK { FILTER(?s)-1 :p ?o }",
        "SELECT * WITH { SELECT * {} } AS %s WHERE { INCLUDE %s }",
    ] {
        let (document, errors) = read(text, Dialect::Wikidata, true);
        assert_eq!(errors, [], "{text}");
        assert_eq!(document.gaps.first, None, "{text}");
    }
    let mixed = "SELECT * WITH { SELECT * {} } AS %s WHERE { INCLUDE %s VALUES ?n {1} ?s :p 'a'@name, %s }";
    let (document, errors) = read(mixed, Dialect::Wikidata, true);
    assert_eq!(errors, []);
    assert_eq!(document.gaps.first.map(|span| span.start()), mixed.rfind("%s"));
}

#[test]
fn only_a_parameter_may_stand_for_a_constant() {
    for (text, hides_bindings) in [
        ("SELECT * {} LIMIT ?param", false),
        ("SELECT * {} OFFSET ?param", false),
        ("SELECT * FROM ?param {}", false),
        ("ASK { VALUES ?s { ?param } }", false),
        ("ASK { VALUES (?s) { ?param } }", false),
        ("ASK { VALUES (?s ?o) { (:a ?param) } }", false),
        ("ASK { VALUES (?s ?o) { ?param } }", true),
    ] {
        let (document, errors) = read(text, Dialect::Standard, false);
        assert_eq!(errors, [], "{text}");
        assert!(document.gaps.first.is_some(), "{text}");
        assert_eq!(document.gaps.pattern, hides_bindings, "{text}");
        assert_one_error(&text.replace("?param", "?other"), "parameters ?other");
    }
}

#[test]
fn a_backslash_is_doubled_only_if_that_is_surely_meant() {
    for (string, has_fix) in [(r"\d+\.", true), (r"a\/b", false), (r"C:\dir\temp", false)] {
        let (_, errors) = read(&format!("ASK {{ ?s :p '{string}' }}"), Dialect::Standard, false);
        assert_eq!(errors[0].fix.is_some(), has_fix, "{string}");
    }
}
