//! Fixes are written with the host's own escaping, or are not offered.

use super::{analysis, fixed, notebook};

const RDFS: &str = "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>";

#[test]
fn a_line_break_is_written_as_the_string_allows() {
    let query = "PREFIX a: <a:>\\nASK { a:s rdfs:label ?o }";
    let expected = format!("PREFIX a: <a:>\\n{RDFS}\\nASK {{ a:s rdfs:label ?o }}");
    assert_eq!(fixed("a.js", &format!("q = '{query}'")), format!("q = '{expected}'"));
    let long = |query: &str| format!("\r\nq = '''{}'''", query.replace("\\n", "\r\n"));
    assert_eq!(fixed("a.py", &long(query)), long(&expected));
    let quoted = |query: &str| format!("> - ```sparql\n>   {}\n>   ```\n", query.replace("\\n", "\n>   "));
    assert_eq!(fixed("a.md", &quoted(query)), quoted(&expected));
    let cell = |query: &str| notebook(&[&format!("q = '{query}'")]);
    assert_eq!(fixed("a.ipynb", &cell(query)), cell(&expected));
}

#[test]
fn a_removed_line_takes_its_indentation_with_it() {
    let block = "1. ```sparql\n   PREFIX a: <a:>\n   ASK {}\n   ```\n";
    assert_eq!(fixed("a.md", block), "1. ```sparql\n   ASK {}\n   ```\n");
}

#[test]
fn an_edit_across_strings_keeps_the_code_between_them() {
    assert_eq!(
        fixed("a.js", "q = 'SELECT ?nm' /* a */ + `ae { ?s ?p ?name }`"),
        "q = 'SELECT ?name' /* a */ + ` { ?s ?p ?name }`"
    );
}

#[test]
fn quotes_backslashes_and_braces_are_escaped() {
    assert_eq!(fixed("a.py", r#"q = "ASK { ?s ?p “a” . }""#), r#"q = "ASK { ?s ?p \"a\" . }""#);
    let regex = |class| format!(r#"q = "ASK {{ ?s ?p ?o FILTER(REGEX(?o, '{class}')) }}""#);
    assert_eq!(fixed("a.js", &regex(r"\\d")), regex(r"\\\\d"));
    let optional = r#"f"SELECT * {{ OPTIONAL {{ ?s <a:p> ?a }} ?s <a:q> ?b }} LIMIT {n}""#;
    let result = fixed("a.py", &format!("q = {optional}"));
    assert!(
        result.contains("?s <a:q> ?b") && result.find("<a:q>") < result.find("OPTIONAL {{ ?s <a:p> ?a }}"),
        "{result}"
    );
}

#[test]
fn what_a_string_cannot_hold_is_not_offered() {
    for code in [r#"q = r"ASK { ?s ?p “a” . }""#, r#"q = f"SELECT * {{ OPTIONAL {{ ?s <{p}> ?a }} ?s <{q}> ?b }}""#]
    {
        let analysis = analysis("a.py", code);
        assert!(!analysis.diagnostics().is_empty(), "{code}");
        assert!(analysis.diagnostics().iter().all(|diagnostic| diagnostic.fix.is_none()), "{code}");
    }
}

#[test]
fn a_prefix_that_the_rest_may_use_stays() {
    let code = "q = 'PREFIX a: <a:> SELECT * { ?s ?p ?o }'\nq += tail";
    assert_eq!(fixed("a.py", code), code);
}

#[test]
fn a_fix_is_safe_only_if_the_string_goes_nowhere_but_to_the_store() {
    let is_safe = |code: &str| {
        let code = code.replace("QUERY", "'PREFIX a: <a:> ASK { ?s ?p ?o }'");
        analysis("a.py", &code).diagnostics()[0].fix.as_ref().unwrap().safe
    };
    assert!(is_safe("graph.query(QUERY)"));
    assert!(is_safe("q = QUERY\nprint(q)\nrows = graph.query(q)"));
    assert!(!is_safe("BASE = QUERY"));
    assert!(!is_safe("def base():\n    return QUERY"));
    assert!(!is_safe("q = QUERY\ngraph.query(q)\ngraph.query(paged(q))"));
}

#[test]
fn a_prefix_that_another_string_uses_is_not_reported() {
    let code = "def base():\n    return 'PREFIX a: <a:> SELECT * { ?s ?p ?o }'\nq = base() + 'VALUES ?o { a:b }'";
    assert_eq!(analysis("a.py", code).diagnostics(), []);
}

#[test]
fn no_fix_relies_on_a_prefix_that_was_not_seen() {
    let code = "q = 'ASK { ?s <rdfs:label> ?o }'";
    assert_eq!(fixed("a.py", code), code);
    assert_eq!(
        fixed("a.py", "q = 'ASK { ?s <rdfs:label> ?o ; rdfs:comment ?c }'"),
        "q = 'ASK { ?s rdfs:label ?o ; rdfs:comment ?c }'"
    );
}
