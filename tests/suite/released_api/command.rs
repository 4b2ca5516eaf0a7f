//! The commands, their flags and their exit codes.

use std::process::ExitCode;

use crate::run::server::{Server, typed};
use crate::support::Folder;

const _: fn() -> ExitCode = sparqlint::cli::main;

const WEB: &str = "PREFIX : <http://w.example/>\n:a { :a :p :b . } :b { :b :p :c . }";

fn folder() -> Folder {
    let query = |body: &str| format!("PREFIX : <http://w.example/>\n{body}");
    Folder::with(&[
        ("safe.rq", &query("SELECT ?o { :a :p/:p ?o }")),
        ("graph.rq", &query("DESCRIBE :a")),
        ("unsafe.rq", &query("SELECT ?o { ?s :p ?o }")),
        ("warning.rq", &query("ASK {}")),
        ("typo.rq", &query("SELECT ?nmae { :a :p ?name }")),
        ("broken.rq", "SELECT"),
        ("assuming.rq", "ASK { ?who ex:p <a> ; file:p wd:Q1 ; configured:p ?o }"),
        ("template.rq", &query("ASK { :a :p ${o} }")),
        ("prefixes.ttl", "@prefix file: <http://w.example/file#> ."),
        ("other.toml", "exclude = ['unsafe.rq']\nprefixes = { configured = 'http://w.example/' }"),
        ("web.trig", WEB),
        ("words.ttl", "<http://w.example/other> a <http://www.w3.org/2002/07/owl#ObjectProperty> ."),
        ("code/a.py", "query = 'SELECT ?o { ?s <http://w.example/p> ?o }'"),
    ])
}

/// Runs each command line, in order and in one folder, and checks its exit code.
#[track_caller]
fn assert_exit_codes(lines: &[(&str, i32)]) {
    let folder = folder();
    for (line, code) in lines {
        let result = folder.run(&line.split(' ').collect::<Vec<_>>());
        assert_eq!(result.code, *code, "sparqlint {line}\n{}{}", result.stdout, result.stderr);
    }
}

#[test]
fn check() {
    assert_exit_codes(&[
        ("check", 1),
        ("check safe.rq warning.rq", 0),
        ("check unsafe.rq", 1),
        ("check missing.rq", 2),
        ("check --no-such-flag", 2),
        ("check unsafe.rq --target web", 1),
        ("check unsafe.rq --target endpoint", 0),
        ("check unsafe.rq --select unused-prefix,empty-file", 0),
        ("check unsafe.rq --ignore unbounded-subject", 0),
        ("check unsafe.rq --statistics", 1),
        ("check unsafe.rq --config other.toml", 1),
        ("check unsafe.rq --config other.toml --force-exclude", 0),
        ("check - --stdin-filename empty.rq", 0),
        ("check template.rq", 1),
        ("check template.rq --templates", 0),
        ("check warning.rq --deny-warnings", 1),
        ("check warning.rq --diff", 1),
        ("check warning.rq --fix", 0),
        ("check warning.rq --deny-warnings", 0),
        ("check typo.rq --diff", 0),
        ("check typo.rq --diff --unsafe-fixes", 1),
    ]);
}

#[test]
fn check_with_other_files() {
    assert_exit_codes(&[
        ("check code", 0),
        ("check code --embedded", 1),
        ("check unsafe.rq --write-baseline baseline.json", 0),
        ("check unsafe.rq --baseline baseline.json", 0),
        ("check safe.rq --deny-warnings --data web.trig", 0),
        ("check safe.rq --deny-warnings --data words.ttl", 1),
        ("check safe.rq --deny-warnings --vocabulary words.ttl", 1),
        ("summarize web.trig words.ttl", 0),
        ("summarize missing.ttl", 2),
    ]);
}

#[test]
fn format() {
    assert_exit_codes(&[
        ("format safe.rq --check", 1),
        ("format safe.rq --diff", 1),
        ("format safe.rq", 0),
        ("format safe.rq --check", 0),
        ("format unsafe.rq --check --config other.toml --force-exclude", 0),
        ("format - --stdin-filename empty.rq", 0),
        ("format template.rq --templates", 0),
        ("format broken.rq", 1),
        ("format missing.rq", 2),
    ]);
}

#[test]
fn explain_rule_init_and_completions() {
    assert_exit_codes(&[
        ("explain unsafe.rq --published", 0),
        ("explain unsafe.rq --witness --details --format json", 0),
        ("explain broken.rq", 1),
        ("explain template.rq --templates", 0),
        ("rule unused-prefix", 0),
        ("rule no-such-rule", 2),
        ("completions bash", 0),
        ("completions elvish", 0),
        ("completions fish", 0),
        ("completions powershell", 0),
        ("completions zsh", 0),
        ("help", 0),
        ("-h", 0),
        ("--help", 0),
        ("-V", 0),
        ("--version", 0),
        ("init .", 0),
    ]);
}

#[test]
fn run() {
    assert_exit_codes(&[
        ("run safe.rq --web web.trig --record copy.trig --exact --trace --follow-blank-nodes --allow-private", 0),
        ("run safe.rq --web copy.trig --concurrency 2 --per-host 1 --timeout 60 --max-time 100", 0),
        ("run safe.rq --web web.trig --header https://pod.example=Authorization:x", 0),
        ("run safe.rq --web web.trig --max-lookups 1", 3),
        ("run safe.rq --web missing.trig", 2),
        ("run unsafe.rq --web web.trig --semantics context", 1),
        ("run unsafe.rq --web web.trig --semantics full-web", 0),
        ("run unsafe.rq --web web.trig --bind s=:a", 0),
        ("run template.rq --web web.trig --templates", 1),
    ]);
}

#[test]
fn run_at_an_endpoint() {
    let server = Server::start(|_| typed("application/sparql-results+json", r#"{"head": {}, "boolean": true}"#));
    let folder = Folder::with(&[("q.rq", &format!("#+ endpoint: {}\nASK {{ ?s ?p ?o }}", server.origin))]);
    folder.run(&["run", "q.rq", "--endpoint", "auto"]).exits(0).prints("true");
    let flags = ["--endpoint", &server.origin, "--user-agent", "me", "--header", "X-Key: 1", "--cache", "cache"];
    folder.run(&[&["run", "q.rq"], &flags[..]].concat()).exits(0).prints("true");
    let request = server.requests().pop().unwrap();
    assert_eq!([request.header("user-agent"), request.header("x-key")], ["me", "1"]);
}

#[test]
fn flags_for_settings() {
    let flags = "assuming.rq --dialect wikidata --prefix ex=http://w.example/ --prefixes prefixes.ttl \
                 --base http://w.example/ --parameter who --config other.toml";
    assert_exit_codes(&[
        (&format!("check {flags} --deny-warnings"), 0),
        (&format!("explain {flags}"), 0),
        (&format!("format {flags}"), 0),
        (&format!("run {flags} --web web.trig --bind who=ex:a"), 0),
    ]);
}

#[test]
fn formats() {
    let folder = folder();
    for (line, expected) in [
        ("check warning.rq --format text", "warning[unused-prefix]"),
        ("check warning.rq --format concise", "warning.rq:1:8: warning[unused-prefix]"),
        ("check warning.rq --format json", "\"diagnostics\""),
        ("check warning.rq --format sarif", "\"ruleId\""),
        ("check warning.rq --format github", "::warning "),
        ("check warning.rq --format gitlab", "\"fingerprint\""),
        ("check warning.rq --format junit", "<testsuites"),
        ("explain safe.rq --format text", "SBV"),
        ("explain safe.rq --format json", "\"missing_parameters\""),
        ("explain safe.rq --format dot", "digraph"),
        ("rule --format text", "unused-prefix"),
        ("rule --format json", "\"unused-prefix\""),
        ("run safe.rq --web web.trig --format table", "?o"),
        ("run safe.rq --web web.trig --format json", "\"bindings\""),
        ("run safe.rq --web web.trig --format xml", "<uri>http://w.example/c</uri>"),
        ("run safe.rq --web web.trig --format csv", "o\r\nhttp://w.example/c"),
        ("run safe.rq --web web.trig --format tsv", "?o\n<http://w.example/c>"),
        ("run graph.rq --web web.trig --format turtle", "<http://w.example/a> <http://w.example/p>"),
        ("run graph.rq --web web.trig --format ntriples", "<http://w.example/p> <http://w.example/b> ."),
    ] {
        folder.run(&line.split(' ').collect::<Vec<_>>()).exits(0).prints(expected);
    }
}
