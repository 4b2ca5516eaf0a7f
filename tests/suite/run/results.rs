//! What endpoints send back, read for a SERVICE and for `--endpoint` alike.

use super::server::*;
use crate::support::*;

const JSON: &str = "application/sparql-results+json";
const XML: &str = "application/sparql-results+xml";

pub fn json_rows(cells: &[&str]) -> String {
    let rows: Vec<String> = cells.iter().map(|cell| format!(r#"{{"n": {cell}}}"#)).collect();
    format!(r#"{{"head": {{"vars": ["n"]}}, "results": {{"bindings": [{}]}}}}"#, rows.join(","))
}

pub fn one_row() -> Reply {
    typed(JSON, json_rows(&[r#"{"type": "literal", "value": "a"}"#]))
}

fn xml_rows(declaration: &str, cells: &[&str]) -> String {
    let rows: String =
        cells.iter().map(|cell| format!("<result><binding name='n'>{cell}</binding></result>")).collect();
    let root = "<sparql xmlns='http://www.w3.org/2005/sparql-results#'>";
    format!("{declaration}{root}<head><variable name='n'/></head><results>{rows}</results></sparql>")
}

fn both_ways(reply: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> [Outcome; 2] {
    let server = Server::start(reply);
    let endpoint = format!("{}/sparql", server.origin);
    [
        server.run(&["--format", "tsv"], "SELECT ?n { SERVICE <sparql> { ?s ?p ?n } }"),
        server.run(&["--format", "tsv", "--endpoint", &endpoint], "SELECT ?n { ?s ?p ?n }"),
    ]
}

#[test]
fn an_announced_limit_gives_the_rows_and_exit_3() {
    for (name, value, says) in [("X-SPARQL-MaxRows", "1", "limit of 1 rows"), ("X-SQL-State", "S1TAT", "time limit")] {
        for outcome in both_ways(move |_| one_row().with(name, value)) {
            assert_eq!(outcome.exits(3).remarks(says).rows(), ["\"a\""]);
        }
    }
}

#[test]
fn silent_does_not_hide_a_partial_answer() {
    let server = Server::start(|_| one_row().with("X-SPARQL-MaxRows", 1));
    assert_eq!(server.run(&[], "SELECT ?n { SERVICE SILENT <sparql> { ?s ?p ?n } }").exits(3).rows(), ["a"]);
}

#[test]
fn a_recorded_partial_answer_replays_as_partial() {
    let server = Server::start(|_| one_row().with("X-SPARQL-MaxRows", 1));
    let folder = Folder::with(&[("q.rq", &server.query("SELECT ?n { SERVICE <sparql> { ?s ?p ?n } }"))]);
    for flag in ["--record", "--web"] {
        let outcome = folder.run(&["run", "q.rq", "--format", "csv", flag, "web.trig"]);
        assert_eq!(outcome.exits(3).remarks("X-SPARQL-MaxRows").rows(), ["a"]);
    }
}

#[test]
fn results_that_are_cut_anywhere_are_not_complete() {
    let json = json_rows(&[r#"{"type": "uri", "value": "a:b"}"#]);
    for whole in [json, xml_rows("", &["<uri>a:b</uri>"])] {
        for end in (whole.len() / 3..whole.len()).step_by(29).chain([whole.len() - 1]) {
            let part = whole[..end].to_owned();
            for outcome in both_ways(move |_| untyped(part.clone())) {
                outcome.exits(3).remarks("the results end early");
            }
        }
    }
}

#[test]
fn what_is_not_whole_results_is_a_failure() {
    let cases = [
        (202, JSON, json_rows(&[]), "202"),
        (200, JSON, format!("{} java.util.concurrent.TimeoutException", json_rows(&[])), "not valid"),
        (200, XML, format!("{} Query timed out", xml_rows("", &[])), "not valid"),
        (200, XML, xml_rows("", &["<error/>"]), "<error>"),
        (200, JSON, r#"{"head": {"vars": ["n"]}}"#.to_owned(), "not SPARQL results"),
        (200, JSON, r#"{"boolean": true}"#.to_owned(), "boolean"),
        (200, JSON, "[".repeat(9), "not SPARQL results"),
        (200, XML, xml_rows("", &[&"<triple>".repeat(5000)]), "levels deep"),
        (200, "text/tab-separated-values", "?n\n12".to_owned(), "end early"),
        (200, "text/html", "<html><body>Query form".to_owned(), "HTML page"),
        (200, JSON, String::new(), "not SPARQL results"),
    ];
    for (code, media_type, body, says) in cases {
        for outcome in both_ways(move |_| status(code).with("content-type", media_type).body(body.clone())) {
            outcome.exits(3).remarks(says);
        }
    }
}

#[test]
fn odd_terms_are_read() {
    let json = json_rows(&[
        r#"{"type": "bnode", "value": "nodeID://b 1"}"#,
        r#"{"type": "literal", "value": "a", "xml:lang": ""}"#,
        r#"{"type": "literal", "value": "b", "xml:lang": "en_US"}"#,
        r#"{"type": "typed-literal", "value": "1", "datatype": "http://www.w3.org/2001/XMLSchema#integer"}"#,
        r#"{"type": "literal", "value": " é ", "xml:lang": "ar", "its:dir": "rtl"}"#,
        r#"{"type": "triple", "value": {"subject": {"type": "uri", "value": "a:s"},
            "predicate": {"type": "uri", "value": "a:p"}, "object": {"type": "uri", "value": "a:o o"}}}"#,
    ]);
    let cells = [
        "<bnode>nodeID://b 1</bnode>",
        "<literal xml:lang=''>a</literal>",
        "<literal xml:lang='en_US'>b</literal>",
        "<literal datatype='http://www.w3.org/2001/XMLSchema#integer'>1</literal>",
        "<literal xml:lang='ar' its:dir='rtl'> é </literal>",
        "<triple><subject><uri>a:s</uri></subject><predicate><uri>a:p</uri></predicate>\
         <object><uri>a:o o</uri></object></triple>",
    ];
    let declared = |encoding: &str| xml_rows(&format!("<?xml version='1.0' encoding='{encoding}'?>"), &cells);
    let latin_1 = declared("ISO-8859-1").chars().map(|c| c as u8).collect();
    let utf_16 = format!("\u{FEFF}{}", declared("UTF-16")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let expected = ["\" é \"@ar--rtl", "\"a\"", "\"b\"@en-us", "1", "<<( <a:s> <a:p> <a:o%20o> )>>", "_:r0_0"];
    for body in [json.into_bytes(), declared("UTF-8").into_bytes(), latin_1, utf_16] {
        for outcome in both_ways(move |_| untyped(body.clone())) {
            assert_eq!(outcome.exits(0).rows(), expected);
        }
    }
}

#[test]
fn the_error_text_is_shown_short_and_printable() {
    let long = format!("no\u{1b}[2J\n such {}", "thing ".repeat(9000));
    let cases = [
        (long.as_str(), r"HTTP 400 Bad Request: no\u{1b}[2J such thing"),
        (r#"{"query": "SELECT", "exception": "unknown function"}"#, ": unknown function\n"),
        ("<html><style>p{}</style><body><h1>Error</h1><p>bad token</p>", ": Error bad token\n"),
        ("Virtuoso 37000 Error SP030\n\nSPARQL query:\nSELECT", ": Virtuoso 37000 Error SP030\n"),
        ("SPARQL-QUERY: queryStr=SELECT\njava.util.TimeoutException\n\tat java", ": java.util.TimeoutException\n"),
    ];
    for (body, says) in cases {
        let body = body.to_owned();
        for outcome in both_ways(move |_| status(400).body(body.clone())) {
            assert!(outcome.exits(3).remarks(says).stderr.len() < 600);
        }
    }
}

#[test]
fn a_405_is_followed_by_a_get() {
    let reply = |request: &Request| match (request.body.is_empty(), request.sparql().contains("?s ?p ?n")) {
        (true, true) => one_row(),
        (true, false) => status(400),
        (false, _) => status(405),
    };
    for outcome in both_ways(reply) {
        assert_eq!(outcome.exits(0).rows(), ["\"a\""]);
    }
}

#[test]
fn a_206_has_rows_and_is_never_complete() {
    let rows = || status(206).body(json_rows(&[r#"{"type": "literal", "value": "a"}"#]));
    for outcome in both_ways(move |_| rows()) {
        assert_eq!(outcome.exits(3).remarks("partial (HTTP 206)").rows(), ["\"a\""]);
    }
    let server = Server::start(|_| status(206).with("X-SQL-State", "S1TAT").body("<a> <p> 1 ."));
    let graph = server.run(&["--format", "ntriples", "--endpoint", &server.origin], "CONSTRUCT WHERE { ?s ?p ?o }");
    graph.exits(3).remarks("1 triple").remarks("time limit");
    assert_eq!(server.run(&[], "SELECT ?o { <a> <p> ?o }").exits(3).rows(), ["1"]);
}

#[test]
fn reaching_the_limit_of_the_query_does_not_hide_a_time_limit() {
    let server = Server::start(|_| one_row().with("X-SPARQL-MaxRows", 1).with("X-SQL-State", "S1TAT"));
    server.run(&["--endpoint", &server.origin], "SELECT ?n { ?s ?p ?n } ORDER BY ?n LIMIT 1").exits(3);
}

#[test]
fn a_query_that_timed_out_is_sent_again_only_after_a_retry_after() {
    for code in [408, 429, 503, 504] {
        let server = Server::start(move |_| status(code).body("Query timed out"));
        server.run(&["--endpoint", &server.origin], "SELECT ?n { ?s ?p ?n }").exits(3).remarks("timed out");
        server.run(&[], "SELECT ?n { VALUES ?s { :a } SERVICE <sparql> { ?s ?p ?n } }").exits(3).remarks("timed out");
        assert_eq!(server.paths(), ["/", "/sparql"], "{code}");
    }
    for code in [429, 503] {
        let reply = move |request: &Request| match request.earlier % 2 {
            0 => status(code).with("retry-after", 0),
            _ => one_row(),
        };
        for outcome in both_ways(reply) {
            assert_eq!(outcome.exits(0).rows(), ["\"a\""]);
        }
    }
}

#[test]
fn parameters_move_to_the_form_if_the_url_must_have_none() {
    let strict = Server::start(|request| if request.parameters.is_empty() { one_row() } else { status(400) });
    let endpoint = format!("{}/?timeout=5s&g=a%26b&g=c", strict.origin);
    strict.run(&["--endpoint", &endpoint], "SELECT ?n { ?s ?p ?n }").exits(0);
    strict.run(&[], &format!("SELECT ?n {{ SERVICE <{endpoint}> {{ ?s ?p ?n }} }}")).exits(0);
    let accepted = strict.requests().into_iter().filter(|request| request.parameters.is_empty());
    assert_eq!(accepted.filter(|request| request.body.starts_with("timeout=5s&g=a%26b&g=c&query=")).count(), 2);

    let gateway = Server::start(|request| match (request.parameters.as_str(), request.sparql().contains("?n")) {
        ("key=1", true) => one_row(),
        ("key=1", false) => status(400).body("bad query"),
        _ => status(403).body("no key"),
    });
    let endpoint = format!("{}/?key=1", gateway.origin);
    gateway.run(&["--endpoint", &endpoint], "SELECT ?n { ?s ?p ?n }").exits(0);
    assert_eq!(gateway.requests().len(), 1);
    gateway.run(&["--endpoint", &endpoint], "ASK {}").exits(3).remarks("bad query");
}

#[test]
fn the_triple_terms_of_stardog_and_rdf4j_are_read() {
    let parts = r#""s": {"type": "uri", "value": "a:s"}, "p": {"type": "uri", "value": "a:p"},
        "o": {"type": "literal", "value": "o"}"#;
    let bodies = [
        json_rows(&[&format!(r#"{{"type": "statement", {parts}, "g": {{"type": "uri", "value": "a:g"}}}}"#)]),
        json_rows(&[&format!(r#"{{"type": "triple", "value": {{{parts}}}}}"#)]),
        xml_rows("", &["<statement><s><uri>a:s</uri></s><p><uri>a:p</uri></p><o><literal>o</literal></o></statement>"]),
    ];
    for body in bodies {
        for outcome in both_ways(move |_| untyped(body.clone())) {
            assert_eq!(outcome.exits(0).rows(), ["<<( <a:s> <a:p> \"o\" )>>"]);
        }
    }
    for outcome in
        both_ways(|_| untyped(json_rows(&[r#"{"type": "statement", "s": {"type": "uri", "value": "a:s"}}"#])))
    {
        outcome.exits(3).remarks("a term has no value");
    }
}
