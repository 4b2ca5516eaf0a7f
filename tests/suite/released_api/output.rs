//! `sparqlint::report` and `sparqlint::explain`.

use std::io;

use sparqlint::report::Writer;
use sparqlint::{Analysis, Settings, analyze, explain, report};

type Out = Vec<u8>;

fn analyzed() -> Analysis {
    analyze("ASK { ?s <http://w.example/p> ?o }", &Settings::default())
}

#[test]
fn reports() {
    let new: fn(Out, report::Options) -> io::Result<Writer<Out>> = Writer::new;
    let add_file: fn(&mut Writer<Out>, &str, &Analysis) -> io::Result<()> = Writer::add_file;
    let add_failure: fn(&mut Writer<Out>, &str) = Writer::add_failure;
    let finish: fn(Writer<Out>) -> io::Result<Out> = Writer::finish;

    let mut options = report::Options::default();
    assert_eq!((options.format, options.color), (report::Format::Text, false));
    for (format, expected) in [
        (report::Format::Text, "error[unbounded-subject]"),
        (report::Format::Concise, "q.rq:1:7: error[unbounded-subject]"),
        (report::Format::Json, "\"diagnostics\""),
        (report::Format::Sarif, "unreadable"),
        (report::Format::Github, "::error "),
        (report::Format::Gitlab, "\"fingerprint\""),
        (report::Format::Junit, "<testsuites"),
    ] {
        options.format = format;
        let mut writer = new(Vec::new(), options).unwrap();
        add_file(&mut writer, "q.rq", &analyzed()).unwrap();
        add_failure(&mut writer, "other.rq is unreadable");
        let text = String::from_utf8(finish(writer).unwrap()).unwrap();
        assert!(text.contains(expected), "{text}");
    }
}

#[test]
fn explanations() {
    let write: fn(&str, &Analysis, explain::Options, &mut Out) -> io::Result<()> = explain::write;

    let mut options = explain::Options::default();
    assert_eq!(options.format, explain::Format::Text);
    assert_eq!([options.published, options.color, options.witness, options.details], [false; 4]);
    (options.published, options.witness, options.details) = (true, true, true);
    for (format, expected) in
        [(explain::Format::Text, "# hidden"), (explain::Format::Json, "\"edges\""), (explain::Format::Dot, "digraph")]
    {
        options.format = format;
        let mut out = Vec::new();
        write("q.rq", &analyzed(), options, &mut out).unwrap();
        assert!(String::from_utf8(out).unwrap().contains(expected), "{format:?}");
    }
}
