//! Where there is no answer, none is printed or passed on.

use sparqlint::run::{Event, Options, run, run_on_snapshot};
use sparqlint::{Settings, analyze};

use super::failures::with_one_bad;
use super::results::one_row;
use super::server::*;
use crate::support::*;

const FORMATS: [&str; 5] = ["table", "json", "xml", "csv", "tsv"];

#[test]
fn a_failed_request_to_an_endpoint_prints_nothing() {
    let server = Server::start(|_| status(400).body("no"));
    let forms = [
        ("ASK { ?s ?p ?o }", FORMATS.as_slice()),
        ("SELECT * { ?s ?p ?o }", &FORMATS),
        ("CONSTRUCT WHERE { ?s ?p ?o }", &["turtle", "ntriples"]),
    ];
    let last_line = format!("\nThe request to {}/ failed, so there is no answer.\n", server.origin);
    for (query, formats) in forms {
        for format in formats {
            let outcome = piped(&["run", "--endpoint", &server.origin, "--format", format], query).exits(3);
            assert_eq!(outcome.remarks(&last_line).stdout, "", "{query} as {format}");
        }
    }
}

#[test]
fn an_ask_at_an_endpoint_is_printed_only_if_it_is_certain() {
    let cut_short = |value: bool| untyped(format!(r#"{{"boolean": {value}}}"#)).with("X-SQL-State", "S1TAT");
    let server = Server::start(move |request| match request.path.as_str() {
        "/rows" => one_row(),
        "/slow" => one_row().after(60_000),
        path => cut_short(path == "/true"),
    });
    let ask = |path: &str, flags: &[&str], pattern: &str| {
        let endpoint = format!("{}/{path}", server.origin);
        piped(&[&["run", "--endpoint", &endpoint], flags].concat(), format!("ASK {{ {pattern} }}")).exits(3)
    };
    assert_eq!(ask("true", &[], "?s ?p ?o").stdout, "true\n");
    assert_eq!(ask("true", &[], "?s ?p ?o MINUS { ?o ?p ?s }").remarks("There is no answer").stdout, "");
    assert_eq!(ask("false", &[], "?s ?p ?o").remarks("There is no answer").stdout, "");
    assert_eq!(ask("rows", &[], "?s ?p ?o").remarks("not with a boolean").stdout, "");
    assert_eq!(ask("slow", &["--max-time", "0.2"], "?s ?p ?o").remarks("There is no answer").stdout, "");
}

#[test]
fn an_ask_on_the_web_is_printed_only_if_missing_data_cannot_change_it() {
    let server = with_one_bad(|| status(403));
    for format in FORMATS {
        let outcome = server.run(&["--format", format], "ASK { <bad> :p 1 }").exits(3);
        assert_eq!(outcome.remarks("\n1 lookup, 1 failure. There is no answer").stdout, "");
    }
    let unknown: [(&[&str], &str); 3] = [
        (&[], "ASK { <good> :p 1 FILTER NOT EXISTS { <bad> :p 1 } }"),
        (&[], "ASK { SERVICE <sparql> { ?s ?p ?o } }"),
        (&["--max-lookups", "0"], "ASK { <good> :p 1 }"),
    ];
    for (flags, query) in unknown {
        assert_eq!(server.run(flags, query).exits(3).remarks("There is no answer").stdout, "", "{query}");
    }
    let either = "ASK { { SELECT * { <good> :p 1 } } { <bad> :p 1 } UNION { <good> :p 1 } }";
    assert_eq!(server.run(&["--format", "table"], either).stdout, "true\n");
    assert_eq!(server.run(&["--format", "table"], "ASK { <good> :p 2 }").exits(0).stdout, "false\n");
    server.run(&[], "SELECT * { <bad> :p ?o }").exits(3).remarks("a request failed, which may be why it is empty.");
}

#[test]
fn the_library_passes_on_no_boolean_and_concludes_without_one() {
    let ask = analyze("ASK { <http://w.example/a> ?p ?o }", &Settings::default());
    let no_boolean = |event: Event| assert!(!matches!(event, Event::Boolean(_)));
    let failed = "<urn:sparqlint:snapshot> { <http://w.example/a> <urn:sparqlint:failed> 'timed out' }";
    let server = Server::start(|_| status(400));
    let mut at_endpoint = Options::default();
    at_endpoint.endpoint = Some(server.origin.parse().unwrap());
    for report in [run_on_snapshot(&ask, failed, &Options::default(), no_boolean), run(&ask, &at_endpoint, no_boolean)]
    {
        let report = report.unwrap();
        assert!(!report.has_answer() && !report.is_complete());
        assert!(!report.conclusion("False").contains("False"));
    }
    assert!(run_on_snapshot(&ask, "", &Options::default(), |_| {}).unwrap().has_answer());
}
