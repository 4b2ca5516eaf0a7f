//! Queries inside other files.

use std::error::Error;
use std::path::Path;

use sparqlint::{Analysis, Host, Query, Settings, Source, Span, Verdict, analyze_host};

#[test]
fn hosts() {
    let for_path: fn(&Path) -> Option<Host> = Host::for_path;
    let name: fn(Host) -> &'static str = Host::name;

    for (expected, extensions) in [
        ("Java", "java"),
        ("JavaScript", "js mjs cjs jsx tsx"),
        ("TypeScript", "ts mts cts"),
        ("Markdown", "md markdown"),
        ("Jupyter", "ipynb"),
        ("Python", "py"),
        ("Turtle", "ttl trig"),
    ] {
        for extension in extensions.split(' ') {
            assert_eq!(for_path(&Path::new("a").with_extension(extension)).map(name), Some(expected));
        }
    }
    assert!(for_path(Path::new("a.rq")).is_none());
}

#[test]
fn the_queries_of_a_host() {
    let analyze: fn(Source, Host, &Settings) -> Analysis = analyze_host;
    let host: fn(&Analysis) -> Option<Host> = Analysis::host;

    let code = "query = 'SELECT ?o { ?s <http://w.example/p> ?o }'";
    let analysis = analyze(code.into(), Host::for_path(Path::new("a.py")).unwrap(), &Settings::default());
    assert_eq!(host(&analysis).map(Host::name), Some("Python"));
    assert!(analysis.skipped().is_none());
    let queries: Vec<Query<'_>> = analysis.queries().collect();
    let (span, verdict): (Span, Option<Verdict>) = (Query::span(queries[0]), Query::verdict(queries[0]));
    assert!(code[span.range()].contains("SELECT ?o"));
    assert_eq!(verdict, Some(Verdict::Unsafe));

    let notebook = Host::for_path(Path::new("a.ipynb")).unwrap();
    let broken = analyze_host(format!("{{\"cells\": [\"{code}"), notebook, &Settings::default());
    let cause: &(dyn Error + Send + Sync + 'static) = broken.skipped().unwrap();
    assert_ne!(cause.to_string(), "");
}
