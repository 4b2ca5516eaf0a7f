//! Snapshots of whole syntax errors: the message, the labels, the help and the fixed text.

use std::fmt::Write;

use crate::diagnostic::apply;
use crate::dialect::Dialect;
use crate::syntax::parse;

fn errors(texts: &[&str]) -> String {
    let mut out = String::new();
    for text in texts {
        writeln!(out, "{text}").unwrap();
        let (_, mut errors) = parse(text, Dialect::Standard, false);
        assert!(!errors.is_empty(), "{text}");
        errors.sort_by_key(|error| error.span);
        for error in errors {
            writeln!(out, "  {}: {}", error.rule, error.message).unwrap();
            let label = if error.label.is_empty() { String::new() } else { format!(": {}", error.label) };
            writeln!(out, "    at {:?} {:?}{label}", error.span.range(), &text[error.span.range()]).unwrap();
            for related in &error.related {
                let span = related.span.range();
                writeln!(out, "    and {span:?} {:?}: {}", &text[span.clone()], related.message).unwrap();
            }
            if let Some(help) = &error.help {
                writeln!(out, "    help: {help}").unwrap();
            }
            if let Some(fix) = &error.fix {
                let (fixed, _) = apply(text, [fix.edits.as_slice()]);
                let safety = if fix.safe { "safe" } else { "unsafe" };
                writeln!(out, "    {safety} fix: {}: {fixed:?}", fix.title).unwrap();
            }
        }
        out.push('\n');
    }
    out
}

#[test]
fn tokens() {
    insta::assert_snapshot!(errors(&[
        "ASK { ?s ?p “a b” }",
        "ASK\u{A0}{}",
        "ASK { ?s ?p 'abc .\n}",
        "ASK { ?s ?p <http://example.org/a b> }",
        "ASK { ?s ?p http://example.org/a }",
        "ASK { ?s ?p :a\\b }",
        "ASK { ?s ?p :a/b }",
        "ASK { ?s ?p ?first-name }",
        "ASK { ?s ?p 'a'@en- }",
        "ASK {} // remark",
    ]));
}

#[test]
fn declarations() {
    insta::assert_snapshot!(errors(&[
        "@prefix a: <a:> .\nASK {}",
        "PREFIX a <a:> ASK {}",
        "PREFIX a : <a:> ASK {}",
        "PREFIX a: <a:> . ASK {}",
        "PREFIX a: ASK {}",
    ]));
}

#[test]
fn clauses() {
    insta::assert_snapshot!(errors(&[
        "SELCT * {}",
        "SELECT {}",
        "SELECT * ?a {}",
        "SELECT ?a, ?b {}",
        "SELECT (STR(?o) ?t) {}",
        "SELECT STR(?o) AS ?t {}",
        "SELECT * {} LIMIT 1 ORDER BY ?a",
        "SELECT * {} ORDER BY DESC ?a",
        "ASK {} ASK {}",
    ]));
}

#[test]
fn patterns() {
    insta::assert_snapshot!(errors(&[
        "ASK { ?s ?p ?o\n ?a ?b ?c }",
        "ASK { ?s :p ?o\n :q ?z }",
        "ASK { ?s ?p . }",
        "ASK { ?s :p/?q ?o }",
        "ASK { ?s :p{1,2} ?o }",
        "ASK { OPTIONAL { ?s ?p ?o }",
        "ASK { ?s ?p ?o } }",
        "ASK { ?s ?p ?o LIMIT 1 }",
        "ASK { ?s ?p ?o UNION {} }",
        "ASK { ?s ?p ?o SELECT * {} }",
        "ASK { VALUES ?a { 1, 2 } }",
    ]));
}

#[test]
fn expressions() {
    insta::assert_snapshot!(errors(&[
        "ASK { FILTER(STR(?o) = 'a' }",
        "ASK { FILTER(STRLEN(?o, 1)) }",
        "ASK { FILTER(STRLENN(?o)) }",
        "ASK { FILTER(?a == 1 AND ?b <> 2) }",
        "ASK { FILTER ?a }",
        "SELECT (GROUP_CONCAT(?a, ',') AS ?b) {}",
    ]));
}

#[test]
fn updates() {
    insta::assert_snapshot!(errors(&[
        "CLEAR ALL CLEAR ALL",
        "INSERT { :a :p 1 }",
        "INSERT DATA { :a :p/:q 1 }",
        "INSERT DATA { FILTER(true) }",
        "CLEAR ALL ; ASK {}",
    ]));
}

#[test]
fn variables_in_brackets() {
    insta::assert_snapshot!(errors(&[
        "SELECT DISTINCT(?a)WHERE {}",
        "SELECT DISTINCT (?a, ?b) {}",
        "SELECT (COUNT(DISTINCT ?a ?b) AS ?n) {}",
        "SELECT ?a {} GROUP BY (?a ?b)",
        "SELECT * {} ORDER BY (?a ?b ?c)",
        "SELECT * {} ORDER BY DESC(?a, ?b)",
    ]));
}

#[test]
fn habits_from_other_languages() {
    insta::assert_snapshot!(errors(&[
        "SELECT TOP 10 ?a {}",
        "SELECT * {} ORDERBY ?a",
        "SELECT * {} LIMIT 10, 20",
        "ASK { FILTER(?a IS NOT NULL) }",
        "ASK { FILTER(?a != null) }",
        "ASK { FILTER(?a BETWEEN 1 AND 2) }",
        "ASK { FILTER(NOT BOUND(?a)) }",
        "ASK { FILTER(lower(?a) = 'a') }",
        "ASK { FILTER(1 < ?a < 5) }",
        "ASK { FILTER(?a => 1) }",
        "ASK { FILTER(?a % 2 = 0) }",
        "ASK { BIND(?a = 1) }",
        "ASK { ?s :born 2020-01-01 }",
    ]));
}

#[test]
fn misplaced_parts() {
    insta::assert_snapshot!(errors(&[
        "SELECT * { ?a :p ?b } FILTER(?b)",
        "SELECT * { ?a :p ?b } UNION { ?a :q ?b }",
        "SELECT * { ?a :p ?b } FROM <g>",
        "SELECT * { ?a :p ?b } .",
        "INSERT DATA { GRAPH <g> { ?a :p 1 } } WHERE { ?a :q 1 }",
        "DELETE DATA { ?a :p 1 } WHERE { ?a :q 1 }",
        "ASK { ?a :p> 1 }",
        "ASK { ?a :p [ :q 1 . :r 2 ] }",
        "ASK { ?a a :C ; ?b a :D }",
        "ASK { ?a a :C . :p/:q ?b }",
        "ASK { ?a :p ?b OPTIONAL ?a :q ?c }",
        "ASK { FILTER(?a :q ?c) }",
        "ASK { VALUES ?a (:x :y) }",
        "ASK { VALUES ?a ?b { (:x :y) } }",
        "ASK { ?a :p 'x'^xsd:string }",
        "ASK { ?a :p 'x'^^string }",
        "ASK { ?a :p 'x'@'en' }",
        "ASK { ?a :p ?b^^xsd:string }",
        "SELECT (GROUP_CONCAT(?a; ',') AS ?all) {}",
    ]));
}

#[test]
fn common_mistakes() {
    insta::assert_snapshot!(errors(&[
        "SELECT ?s FROM { ?s a ?o }",
        "SELECT COUNT DISTINCT ?s { ?s ?p ?o }",
        "SELECT (COUNT * AS ?n) { ?s ?p ?o }",
        "ASK { ?s :p ?o AS ?x . ?s :q ?z }",
        "ASK { ?s :p ?o (STR(?o) AS ?x) }",
        "ASK { ?s :p ?o . STR(?o) AS ?x }",
        "SELECT ?s {} GROUP BY ?s HAVING COUNT(?o) > 1 LIMIT 1",
        "SELECT ?s {} GROUP BY ?s HAVING ?s > 1",
        "ASK { FILTER LANG(?o) = 'en' || ?o IN (1) }",
        "ASK { FILTER !BOUND(?o) }",
        "ASK { :Mercury_(planet) :mass ?m }",
        "ASK { ?s :near :Delft,_Holland . }",
        "ASK { :O'Brien :p :AT&T }",
        "ASK { :Apple_Inc. :p ?o }",
        "ASK { ?s a :Pot.:shop :sells ?s }",
        "ASK { ?s :p 'one\ntwo' . ?s :q 'three' }",
        "ASK { ?s a :Pot . # only pots ?s :size 3 } LIMIT 5",
        "ASK WHERE # the pattern {\n ?s :p ?o }",
        "ASK { FILTER(?o > 1 # big)\n }",
        "ASK { BIND(?o) AS ?x }",
    ]));
}

#[test]
fn virtuoso_gets_no_escape_as_a_fix() {
    let (_, errors) = parse("ASK { :Mercury_(planet) :mass ?m }", Dialect::Virtuoso, false);
    assert!(errors.len() == 1 && errors[0].fix.is_none(), "{errors:#?}");
}

#[test]
fn other_vendors() {
    insta::assert_snapshot!(errors(&[
        "ASK { ?s a :Pot LATERAL { SELECT ?s {} LIMIT 1 } }",
        "ASK { LET (?x := 1) }",
        "ASK { :a @en@rdfs:label ?n }",
        "SELECT (MEDIAN(?x) AS ?m) {}",
        "JSON { 'a': ?a } WHERE {}",
        "SELECT * FROM DEFAULT { ?s ?p ?o }",
    ]));
}

#[test]
fn a_doubtful_correction_has_no_fix() {
    for text in [
        "ASK { ?s :p :a :b :c }",
        "SELECT * {} GROUP BY (?a ?b)",
        "ASK { FILTER(?x = :a | :b) }",
        "ASK { FILTER(?x = 1 OR 2) }",
        "ASK { FILTER(SIN(?x)) }",
        "SELECT (GROUP_CONCAT(?a, ?b) AS ?c) {}",
        "ASK { ?s :p “a \\ b” }",
        "Selects all the pots",
        "ASK { ?s :p :Washington,_D.C. }",
    ] {
        let (_, errors) = parse(text, Dialect::Standard, false);
        assert!(!errors.is_empty() && errors.iter().all(|error| error.fix.is_none()), "{text}: {errors:#?}");
    }
}

#[test]
fn dialects_and_templates() {
    insta::assert_snapshot!(errors(&[
        "SELECT * WITH { SELECT * {} } AS %a WHERE { INCLUDE %a }",
        "DEFINE sql:log-enable 2 ASK {}",
        "PATHS START ?x = :a END ?y VIA { ?x :p ?y }",
        "ASK { ?s ?p {{ value }} . ?s ?q ${other} }",
        "ASK { GRAPH $ {g} {} }",
    ]));
}
