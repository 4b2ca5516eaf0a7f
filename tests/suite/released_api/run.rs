//! `sparqlint::run`.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use sparqlint::run::{
    Endpoint, Error, Event, Header, Options, Outcome, Report, Semantics, Shape, Term, Trace, run, run_on_snapshot,
};
use sparqlint::{Analysis, Settings, Verdict, analyze};

use crate::run::server::{Server, status, turtle, typed};
use crate::support::{Folder, PREFIX};

const WEB: &str = "
    PREFIX : <http://w.example/>
    :a { :a :p :b, :absent, :broken }
    :b { :b :name 'B' }
    <urn:sparqlint:snapshot> { :broken <urn:sparqlint:failed> 'timed out' }";

#[derive(Default)]
struct Answer {
    shape: Option<Shape>,
    rows: Vec<Vec<Option<Term>>>,
    boolean: Option<bool>,
    triples: Vec<[Term; 3]>,
    traces: Vec<Trace>,
    report: Report,
}

fn answer(query: &str, options: &Options) -> Result<Answer, Error> {
    let mut answer = Answer::default();
    let analysis = analyze(format!("{PREFIX}{query}"), &Settings::default());
    answer.report = run(&analysis, options, |event: Event<'_>| match event {
        Event::Start(shape) => answer.shape = Some(Shape::clone(shape)),
        Event::Row(row) => answer.rows.push(<[Option<Term>]>::to_vec(row)),
        Event::Boolean(value) => answer.boolean = Some(value),
        Event::Triple(triple) => answer.triples.push(<[Term; 3]>::clone(triple)),
        Event::Lookup(trace) => answer.traces.push(Trace::clone(trace)),
        _ => {}
    })?;
    Ok(answer)
}

/// The options are valid while the folder exists.
fn snapshot() -> (Folder, Options) {
    let folder = Folder::with(&[("web.trig", WEB)]);
    let mut options = Options::default();
    options.snapshot = Some(folder.path("web.trig"));
    (folder, options)
}

#[test]
fn default_options() {
    let options = Options::default();
    let bindings: Vec<(String, String)> = options.bindings;
    let files: [Option<PathBuf>; 2] = [options.snapshot, options.record];
    let switches: [bool; 2] = [options.follow_blank_nodes, options.allow_private];
    let limits: [usize; 3] = [options.concurrency, options.per_host, options.max_lookups];
    let headers: Vec<Header> = options.headers;
    let stop: Arc<AtomicBool> = options.stop;
    let (endpoint, user_agent, cache): (Option<Endpoint>, Option<String>, Option<PathBuf>) =
        (options.endpoint, options.user_agent, options.cache);
    assert!(endpoint.is_none() && user_agent.is_none() && cache.is_none());
    assert_eq!(bindings, []);
    assert_eq!(files, [None, None]);
    assert_eq!(options.semantics, Semantics::Context);
    assert_eq!(switches, [false, false]);
    assert_eq!(limits, [64, 8, 1_000_000]);
    assert_eq!([options.timeout, options.max_time], [30, 3600].map(Duration::from_secs));
    assert!(headers.is_empty());
    assert!(!stop.load(Ordering::Relaxed));

    assert_eq!("context".parse(), Ok(Semantics::Context));
    assert_eq!("full-web".parse(), Ok(Semantics::FullWeb));
    assert!("https://pod.example Authorization: Bearer x".parse::<Header>().is_ok());
    assert!("Authorization".parse::<Header>().is_err());
}

#[test]
fn rows_traces_and_the_report() {
    let is_complete: fn(&Report) -> bool = Report::is_complete;
    let conclusion: fn(&Report, &str) -> String = Report::conclusion;
    let iri: fn(&Term) -> Option<&str> = Term::iri;

    let (_folder, mut options) = snapshot();
    options.bindings.push(("start".into(), ":a".into()));
    let query = "SELECT ?x ?name ?age { ?start :p ?x . ?x :name ?name OPTIONAL { ?x :age ?age } }";
    let Answer { shape, rows, traces, report, .. } = answer(query, &options).unwrap();
    assert_eq!(shape, Some(Shape::Rows(["x", "name", "age"].map(String::from).to_vec())));
    let [Some(subject), Some(name), None] = rows[0].as_slice() else { panic!("{rows:?}") };
    assert_eq!((iri(subject), iri(name)), (Some("http://w.example/b"), None));
    assert_eq!(name.to_string(), "\"B\"");

    let outcome = |name: &str| -> &Outcome {
        let url: String = format!("http://w.example/{name}");
        &traces.iter().find(|trace| String::eq(&trace.url, &url)).unwrap().outcome
    };
    assert!(matches!(outcome("a"), Outcome::Found(3_usize)));
    assert!(matches!(outcome("absent"), Outcome::Absent(reason) if !String::is_empty(reason)));
    assert!(matches!(outcome("broken"), Outcome::Failed(reason) if String::as_str(reason) == "timed out"));

    assert!(!is_complete(&report));
    assert!(is_complete(&Report::default()));
    assert!(conclusion(&report, "1 row").starts_with("1 row, 4 lookups, 1 failure"));
    let counts: [usize; 2] = [report.results, report.lookups];
    let failures: Vec<(String, String)> = report.failures;
    let notes: [Vec<String>; 2] = [report.shortfalls, report.remarks];
    let unsaved: Option<String> = report.unsaved;
    assert_eq!(counts, [1, 4]);
    assert_eq!(failures, [("http://w.example/broken".to_owned(), "timed out".to_owned())]);
    assert!(notes.iter().all(Vec::is_empty), "{notes:?}");
    assert!(report.may_be_wrong);
    assert_eq!(unsaved, None);
}

#[test]
fn booleans_and_graphs() {
    let (_folder, options) = snapshot();
    let ask = answer("ASK { :a :p :b }", &options).unwrap();
    assert_eq!((ask.shape, ask.boolean), (Some(Shape::Boolean), Some(true)));
    let describe = answer("DESCRIBE :b", &options).unwrap();
    assert_eq!(describe.shape, Some(Shape::Graph));
    let triple = describe.triples[0].each_ref().map(Term::to_string);
    assert_eq!(triple, ["<http://w.example/b>", "<http://w.example/name>", "\"B\""]);
}

#[test]
fn a_waiting_run_can_be_stopped() {
    let server = Server::start(|request| if request.path == "/slow" { turtle("").after(60_000) } else { status(404) });
    let analysis = analyze(server.query("ASK { <slow> :p ?o }"), &Settings::default());
    let options = Options::default();
    let report = run(&analysis, &options, |event| {
        if let Event::Waiting = event {
            options.stop.store(true, Ordering::Relaxed);
        }
    });
    assert!(options.stop.load(Ordering::Relaxed));
    assert!(!report.unwrap().is_complete());
}

#[test]
fn errors() {
    let (folder, mut options) = snapshot();
    // These patterns have no `..`, as a caller's may not, so the variants cannot gain a field.
    let Err(Error::Refused { reason, analysis }) = answer("ASK { ?s :p :b }", &options) else { panic!("not refused") };
    let (reason, analysis): (String, Option<Box<Analysis>>) = (reason, analysis);
    assert_ne!(reason, "");
    assert_eq!(analysis.unwrap().verdict(), Some(Verdict::Unsafe));

    options.snapshot = Some(folder.path("missing.trig"));
    let Err(Error::Snapshot { action, path, reason }) = answer("ASK {}", &options) else { panic!("no snapshot error") };
    let (action, path, reason): (&'static str, PathBuf, String) = (action, path, reason);
    assert_eq!((action, path), ("read", folder.path("missing.trig")));
    assert_ne!(reason, "");

    options.snapshot = None;
    options.semantics = Semantics::FullWeb;
    let Err(Error::Usage(message)) = answer("ASK {}", &options) else { panic!("no usage error") };
    assert!(String::as_str(&message).contains("full-web"), "{message}");
}

#[test]
fn a_snapshot_in_memory() {
    type Run = fn(&Analysis, &str, &Options, fn(Event)) -> Result<Report, Error>;
    let run: Run = run_on_snapshot;

    let analysis = analyze(format!("{PREFIX}SELECT * {{ :a :p ?o }}"), &Settings::default());
    assert_eq!(run(&analysis, WEB, &Options::default(), |_| {}).unwrap().results, 3);
    let Err(Error::InvalidSnapshot(reason)) = run(&analysis, "{", &Options::default(), |_| {}) else { panic!("valid") };
    assert_ne!(String::as_str(&reason), "");
}

#[test]
fn an_endpoint() {
    let resolve: fn(&str, &Analysis) -> Result<Endpoint, Error> = Endpoint::resolve;

    let server = Server::start(|_| typed("application/sparql-results+json", r#"{"head": {}, "boolean": true}"#));
    let url = format!("{}/sparql", server.origin);
    let naming_it = analyze(format!("#+ endpoint: {url}\nASK {{}}"), &Settings::default());
    assert_eq!(resolve("auto", &naming_it).unwrap().to_string(), url);

    let mut options = Options::default();
    options.endpoint = Some(url.parse().unwrap());
    let Answer { boolean, report, .. } = answer("ASK { ?s ?p ?o }", &options).unwrap();
    let endpoint: Option<String> = report.endpoint;
    assert_eq!((boolean, endpoint), (Some(true), Some(url)));
}
