//! `run_on_snapshot`, which must answer as `run` does with the same text in a file.

use std::sync::atomic::Ordering;

use sparqlint::run::{Error, Event, Options, Report, Semantics, run, run_on_snapshot};
use sparqlint::{Analysis, Settings, analyze};

use crate::support::*;

fn analyzed(query: &str) -> Analysis {
    analyze(query, &Settings::default())
}

/// The answer in its order, and the report.
fn transcript(run: impl FnOnce(&mut dyn FnMut(Event)) -> Result<Report, Error>) -> String {
    let mut text = String::new();
    let report = run(&mut |event| {
        if matches!(event, Event::Start(_) | Event::Row(_) | Event::Boolean(_) | Event::Triple(_)) {
            text += &format!("{event:?}\n");
        }
    });
    format!("{text}{:?}", report.unwrap())
}

#[track_caller]
fn assert_same_as_from_a_file(query: &str, web: &str) {
    let (analysis, folder) = (analyzed(query), Folder::with(&[("web.trig", web)]));
    let mut options = Options::default();
    let in_memory = transcript(|on_event| run_on_snapshot(&analysis, web, &options, on_event));
    options.snapshot = Some(folder.path("web.trig"));
    assert_eq!(in_memory, transcript(|on_event| run(&analysis, &options, on_event)), "{query}");
}

#[test]
fn the_evaluation_cases_have_the_same_answer() {
    for case in cases("evaluation.jsonl") {
        assert_same_as_from_a_file(case["query"].as_str().unwrap(), case["web"].as_str().unwrap());
    }
}

#[test]
fn recorded_snapshots_have_the_same_answer() {
    let read = |name: &str| std::fs::read_to_string(project().join("tests/released/snapshots").join(name)).unwrap();
    for (query, snapshot) in [
        ("friends", "failed-lookup"),
        ("friends", "cut-short"),
        ("blank-nodes", "blank-nodes"),
        ("service", "service"),
        ("failed-service", "failed-service"),
    ] {
        for extension in ["trig", "nq"] {
            assert_same_as_from_a_file(&read(&format!("{query}.rq")), &read(&format!("{snapshot}.{extension}")));
        }
    }
}

#[test]
fn an_unsafe_query_runs_only_on_the_full_web() {
    let (query, web) = (analyzed("SELECT * { ?s ?p ?o }"), "\u{FEFF}<a:a> <a:p> 1, 2 .");
    let mut options = Options::default();
    assert!(matches!(run_on_snapshot(&query, web, &options, |_| {}), Err(Error::Refused { .. })));
    options.semantics = Semantics::FullWeb;
    assert_eq!(run_on_snapshot(&query, web, &options, |_| {}).unwrap().results, 2);
}

#[test]
fn a_broken_snapshot_is_refused_with_the_cause() {
    let nested = format!("<a:a> <a:p> {}1{} .", "<<( <a:a> <a:p> ".repeat(200), " )>>".repeat(200));
    for (web, cause) in [("\n<a:a> <a:p> .", "line 2"), (&nested, "128")] {
        let error = run_on_snapshot(&analyzed("ASK { <a:a> ?p ?o }"), web, &Options::default(), |_| {}).unwrap_err();
        assert!(matches!(&error, Error::InvalidSnapshot(reason) if reason.contains(cause)), "{error}");
    }
}

#[test]
fn a_run_that_is_stopped_is_incomplete() {
    let web = (0..1000).map(|number| format!("<a:{number}> <a:p> <a:{}> .\n", number + 1)).collect::<String>();
    let options = Options::default();
    let stop_at_a_row = |event: Event| {
        if matches!(event, Event::Row(_)) {
            options.stop.store(true, Ordering::Relaxed);
        }
    };
    let report = run_on_snapshot(&analyzed("SELECT * { <a:0> <a:p>+ ?x }"), &web, &options, stop_at_a_row).unwrap();
    assert!(!report.is_complete() && report.results < 1000, "{report:?}");
}

#[test]
fn an_error_in_a_snapshot_is_blamed_on_its_line() {
    let quad = "<a:a> <a:p> <a:b> <a:g> .\n";
    let cases = [
        (format!("{quad}<a:a> <a:p> .\n"), "line 2"),
        (format!("{quad}\n{quad}<a:a> <a:p> \"open <a:g> .\n{quad}"), "line 4"),
        (format!("<a:a> <a:p> <a:b> .\n{quad}oops\n"), "line 3"),
        ("<a:a> <a:p> <a:b> .\n<a:g> { <a:a> <a:p> 1 .\n<a:a> }".to_owned(), "line 3"),
    ];
    for (web, line) in cases {
        let query = "ASK { <a:a> ?p ?o }";
        let error = run_on_snapshot(&analyzed(query), &web, &Options::default(), |_| {}).unwrap_err();
        assert!(error.to_string().contains(line), "{error}");
        Folder::with(&[("q.rq", query), ("web.nq", &web)])
            .run(&["run", "q.rq", "--web", "web.nq"])
            .exits(2)
            .remarks(line);
    }
}
