//! The syntax of each engine: what `check` says about it, how it is formatted, and what its standard form is.

use std::fmt::Write;

use serde_json::json;
use sparqlint::{Analysis, Fixes, Rule, Settings, UserOptions, Verdict, analyze, format};

use crate::support::*;

fn settings(options: serde_json::Value) -> Settings {
    serde_json::from_value::<UserOptions>(options).unwrap().settings().unwrap()
}

fn list(analysis: &Analysis) -> String {
    analysis
        .diagnostics()
        .iter()
        .map(|found| format!("{:?} {}: {}\n", found.severity, found.rule, found.message))
        .collect()
}

fn queries() -> impl Iterator<Item = (&'static str, String)> {
    let lines = include_str!("../cases/dialects.txt").lines().filter_map(|line| line.split_once(" | "));
    lines.map(|(dialect, query)| (dialect, format!("{PREFIX}{query}")))
}

#[test]
fn each_form_is_checked_formatted_and_rewritten() {
    let mut report = String::new();
    for (dialect, query) in queries() {
        let usual = settings(json!({"target": "endpoint", "dialect": dialect, "ignore": ["unused-prefix"]}));
        let formatted = format(query.as_str(), &usual).unwrap();
        assert_eq!(format(formatted.text(), &usual).unwrap().text(), formatted.text());
        let porting = settings(json!({"target": "endpoint", "dialect": dialect, "select": ["vendor-extension"]}));
        let rewritten = analyze(formatted.text(), &porting).fix(Fixes::All).analysis;
        let [before, after] = [formatted.text(), rewritten.source().text()].map(|text| text.replace(PREFIX, ""));
        write!(report, "=== {dialect}\n{}\n{}", before.trim(), list(&analyze(query.as_str(), &usual))).unwrap();
        writeln!(report, "--- rewritten\n{}\n{}", if after == before { "" } else { after.trim() }, list(&rewritten))
            .unwrap();
    }
    insta::assert_snapshot!(report);
}

#[test]
fn no_beginning_of_a_form_breaks_the_analysis() {
    for (dialect, query) in queries() {
        for options in [json!({}), json!({"dialect": dialect, "to": "qlever"})] {
            let settings = settings(options);
            for (end, _) in query.match_indices(' ') {
                assert_eq!(analyze(&query[..end], &settings).text_of_tree(), query[..end]);
            }
        }
    }
}

#[test]
fn a_form_that_the_proof_does_not_know_gets_no_verdict() {
    let jena = settings(json!({"dialect": "jena"}));
    let verdict = |pattern: &str| analyze(format!("{PREFIX}SELECT * {{ :a :p ?o {pattern} }}"), &jena).verdict();
    assert_eq!(verdict("LET(?x := ?o)"), Some(Verdict::Safe));
    for pattern in ["LATERAL { ?o :q ?x }", "NOT EXISTS { ?x :q ?o } :a :r ?x", "SEMIJOIN { ?o :q ?x }"] {
        assert_eq!(verdict(pattern), None, "{pattern}");
    }
    let matching = analyze("SELECT * { BIND(<< ?s ?p ?o >> AS ?t) }", &settings(json!({"dialect": "graphdb"})));
    assert_eq!(matching.verdict(), None);
}

#[test]
fn what_the_other_engine_has_too_is_left_alone() {
    let ties = |from: &str, to: &str, query: &str| {
        let analysis =
            analyze(format!("{PREFIX}{query}"), &settings(json!({"target": "endpoint", "dialect": from, "to": to})));
        analysis.diagnostics().iter().filter(|found| found.rule == Rule::VendorExtension).count()
    };
    let table = [
        ("jena", "oxigraph", "rdf4j", "SELECT * { ?s :p ?o LATERAL { ?s :q ?x } }"),
        ("jena", "qlever", "oxigraph", "SELECT (STDEV(?o) AS ?d) { ?s :p ?o }"),
        ("jena", "virtuoso", "qlever", "SELECT (COUNT(?o)) { ?s :p ?o }"),
        ("jena", "graphdb", "rdf4j", "SELECT * { ?s <http://jena.apache.org/ARQ/list#member> ?o }"),
        ("jena", "rdf4j", "oxigraph", "SELECT ?s ?s { ?s :p ?o }"),
        ("virtuoso", "jena", "rdf4j", "SELECT * { ?s :p{1,2} ?o }"),
        ("rdf4j", "rdflib", "jena", "SELECT * { ?s a owl:Class }"),
        (
            "wikidata",
            "blazegraph",
            "qlever",
            "SELECT * { ?s :p ?o . <http://www.bigdata.com/queryHints#Prior> :q true }",
        ),
        ("wikidata", "jena", "oxigraph", "SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?s HAVING(?n > 1)"),
    ];
    for (from, has_it, lacks_it, query) in table {
        assert_eq!([has_it, lacks_it, from].map(|to| ties(from, to, query)), [0, 1, 0], "{query}");
    }
}
