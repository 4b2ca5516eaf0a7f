//! The notes that say why an answer is empty, and what was skipped.

use super::server::*;
use crate::support::*;

const WEB: &str = ":ann :name 'Ann' ; :boss :bob ; :knows :cy ; :address [ :city 'Bern' ] . :cy :age 3 ; :knows :ann .";

fn run(flags: &[&str], query: &str) -> Outcome {
    let folder = Folder::with(&[("web.ttl", &format!("{PREFIX}{WEB}")), ("q.rq", &format!("{PREFIX}{query}"))]);
    folder.run(&[&["run", "q.rq", "--web", "web.ttl"], flags].concat()).exits(0)
}

/// Without the namespace and the line number.
fn notes(flags: &[&str], query: &str) -> String {
    let stderr = run(flags, query).stderr.replace("http://w.example/", "").replace(" on line 2", "");
    itertools::join(stderr.lines().filter_map(|line| line.strip_prefix("note: ")), " | ")
}

#[test]
fn the_step_of_a_path_that_matched_nothing_is_blamed() {
    let no_bob = "<bob> has no document (not in the snapshot)";
    let cases = [
        (":boss/:name", format!(", where the path stops at `:name`; {no_bob}")),
        ("(:boss|:none)/:name", format!(", where the path stops at `:name`; {no_bob}")),
        (":none*/:boss/(:name|:age)", format!(", where the path stops at `(:name|:age)`; {no_bob}")),
        (":knows/:name", ", where the path stops at `:name`; the document of <cy> has no such triple".to_owned()),
        (":none+/:name", ", where the path stops at `:none`; the document of <ann> has no such triple".to_owned()),
    ];
    for (path, rest) in cases {
        assert_eq!(notes(&[], &format!("SELECT ?n {{ :ann {path} ?n }}")), format!("no row matched `{path} ?n`{rest}"));
    }
    assert_eq!(notes(&[], "ASK { :ann :knows+ :bob }"), "no row matched `:knows+ :bob`");
}

#[test]
fn only_a_step_that_each_row_needs_is_blamed() {
    let none = |name: &str| format!("no row matched `:{name} ?x`; the document of <ann> has no such triple");
    let nothing_left = "no row is left after the joins, negations and modifiers";
    let cases = [
        ("SELECT * { :ann :name ?n OPTIONAL { :ann :a ?x } } OFFSET 1", nothing_left.to_owned()),
        ("SELECT * { { :ann :name ?x } UNION { :ann :a ?x } MINUS { :ann :name ?x } }", nothing_left.to_owned()),
        ("SELECT * { { :ann :a ?x } UNION { :ann :b ?x } }", format!("{} | {}", none("a"), none("b"))),
        ("SELECT * { FILTER EXISTS { :ann :a ?x } }", none("a")),
        ("SELECT ?x { :ann :a ?x } GROUP BY ?x", none("a")),
        ("SELECT (COUNT(*) AS ?n) { :ann :a ?x } HAVING(false)", "no row matched `false`".to_owned()),
        ("SELECT * { :ann :name ?n } LIMIT 0", "LIMIT 0 leaves no row".to_owned()),
    ];
    for (query, expected) in cases {
        assert_eq!(notes(&[], query), expected, "{query}");
    }
    assert!(notes(&[], "CONSTRUCT { ?n :p 1 } { :ann :name ?n }").starts_with("the pattern has rows"));
}

#[test]
fn a_graph_that_is_not_in_the_dataset_is_named() {
    assert_eq!(
        notes(&["--semantics", "full-web"], "SELECT * { GRAPH :none { ?s ?p ?o } }"),
        "no row matched `:none`; the dataset has no graph <none>"
    );
    assert_eq!(
        notes(&[], "SELECT * FROM :ann { GRAPH ?g { ?s ?p ?o } }"),
        "no row matched `?g`; the dataset has no named graphs"
    );
}

#[test]
fn the_status_behind_an_empty_answer_is_named() {
    let server = Server::start(|request| match request.path[1..].parse() {
        Ok(code) => status(code),
        Err(_) => turtle("<a> :knows <b>, <404>, <406> . <b> :name 'B' ."),
    });
    for query in [
        "SELECT * { <a> :knows/:age ?age }",
        "SELECT * { <a> :knows ?x . ?x :name ?n FILTER(?n = 'C') }",
        "ASK { <a> :knows+ <z> }",
        "SELECT * FROM <404> FROM <406> { ?s ?p ?o }",
    ] {
        server.run(&[], query).exits(0).remarks("(HTTP 404 Not Found)").remarks("(HTTP 406 Not Acceptable)");
    }
    assert!(!server.run(&[], "SELECT * { <a> :knows/:name ?n }").exits(0).stderr.contains("note"));
}

#[test]
fn a_failed_service_is_not_said_to_have_matched() {
    Server::start(|_| status(400))
        .run(&[], "SELECT * { SERVICE <s> { ?s ?p ?o } }")
        .remarks("the service `<s>` on line");
}

#[test]
fn the_last_line_says_that_blank_nodes_were_skipped() {
    for query in ["SELECT * { :ann :address/:city ?c }", "ASK { :ann :address ?a MINUS { ?a :city ?c } }"] {
        let skipped = run(&[], query).remarks("so the answer may differ with `--follow-blank-nodes`.\n");
        assert!(!skipped.stderr.contains("is complete"));
        run(&["--follow-blank-nodes"], query).remarks("The answer is complete.");
    }
    run(&[], "SELECT * { :ann :address/:street ?s }").remarks("The answer is complete.");
}
