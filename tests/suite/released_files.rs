//! The files that earlier releases stored open in full. tests/released/README.md describes them.

use std::path::PathBuf;

use sparqlint::run::{Event, Options, Report, Semantics, run};
use sparqlint::{Config, Dialect, Indent, KeywordCase, Level, Rule, Settings, Target, analyze};

use crate::run::server::{Server, status};
use crate::support::{Folder, Outcome, command, project};

/// The origin of the server that the snapshots were recorded from. No test contacts it.
const ORIGIN: &str = "http://127.0.0.1:35223";
const EXTENSIONS: [&str; 2] = ["trig", "nq"];

fn config_path(name: &str) -> PathBuf {
    project().join("tests/released/config").join(name)
}

fn snapshot_path(name: &str) -> PathBuf {
    project().join("tests/released/snapshots").join(name)
}

fn config() -> Config {
    Config::load(&config_path("sparqlint.toml")).unwrap()
}

fn replaying(snapshot: &str, extension: &str) -> Options {
    let mut options = Options::default();
    options.snapshot = Some(snapshot_path(&format!("{snapshot}.{extension}")));
    options
}

/// The sorted rows, and the report. The origin and the labels of blank nodes are left out.
fn answer(query: &str, settings: &Settings, options: &Options) -> (Vec<String>, Report) {
    let mut rows = Vec::new();
    let report = run(&analyze(query, settings), options, |event| {
        if let Event::Row(row) = event {
            let terms = row.iter().map(|term| term.as_ref().unwrap().to_string().replace(ORIGIN, ""));
            let terms: Vec<String> =
                terms.map(|term| if term.starts_with("_:") { "_:".into() } else { term }).collect();
            rows.push(terms.join(" "));
        }
    });
    rows.sort();
    (rows, report.unwrap())
}

fn replay(query_file: &str, options: &Options) -> (Vec<String>, Report) {
    answer(&std::fs::read_to_string(snapshot_path(query_file)).unwrap(), &Settings::default(), options)
}

fn integer(value: u32) -> String {
    format!("\"{value}\"^^<http://www.w3.org/2001/XMLSchema#integer>")
}

/// The IRI that a prefixed name or a relative IRI stands for.
fn expand(term: &str, settings: &Settings) -> String {
    let query = format!("SELECT ?x {{ VALUES ?x {{ {term} }} }}");
    answer(&query, settings, &replaying("blank-nodes", "trig")).0.concat()
}

fn parameters(settings: &Settings) -> Vec<String> {
    let analysis = analyze("ASK { ?person ?_id ?site . ?other ?_id ?site }", settings);
    itertools::sorted(analysis.parameters().map(str::to_owned)).collect()
}

#[test]
fn config_top_level_keys_apply() {
    let settings = config().settings_for(&config_path("query.rq"));
    assert_eq!(settings.target, Some(Target::Endpoint));
    assert_eq!(settings.dialect, Dialect::Virtuoso);
    assert!(settings.templates);
    assert_eq!(settings.level(Rule::CartesianProduct), Level::Error);
    assert_eq!(settings.level(Rule::UnusedPrefix), Level::Off);
    assert_eq!(settings.level(Rule::UnboundedSubject), Level::Warning);
    assert_eq!(parameters(&settings), ["_id", "person"]);
    assert_eq!(expand("<a>", &settings), "<http://w.example/base/a>");
    assert_eq!(expand("ex:a", &settings), "<http://w.example/inline#a>");
    assert_eq!(expand("ttl:a", &settings), "<http://w.example/turtle#a>");
    assert_eq!(expand("pro:a", &settings), "<http://w.example/prologue#a>");
    assert_eq!(expand("ld:a", &settings), "<http://w.example/context#a>");
}

#[test]
fn config_overrides_apply_in_order() {
    let settings = config().settings_for(&config_path("web/query.rq"));
    assert_eq!(settings.target, Some(Target::Web));
    assert_eq!(settings.dialect, Dialect::Wikidata);
    assert!(!settings.templates);
    assert_eq!(settings.level(Rule::CartesianProduct), Level::Error);
    assert_eq!(settings.level(Rule::UnusedPrefix), Level::Warning);
    assert_eq!(parameters(&settings), ["_id", "person", "site"]);
    assert_eq!(expand("<a>", &settings), "<http://w.example/web/a>");
    assert_eq!(expand("ex:a", &settings), "<http://w.example/override#a>");
    assert_eq!(expand("site:a", &settings), "<http://w.example/site#a>");
    assert_eq!(expand("ttl:a", &settings), "<http://w.example/turtle#a>");

    let settings = config().settings_for(&config_path("web/standard/query.rq"));
    assert_eq!(settings.target, Some(Target::Web));
    assert_eq!(settings.dialect, Dialect::Standard);
}

#[test]
fn config_selects_files() {
    let config = config();
    assert!(config.includes(&config_path("a/b.query")));
    assert!(!config.includes(&config_path("a/b.sparql")));
    assert!(config.excludes(&config_path("archive"), true));
    assert!(config.excludes(&config_path("archive/old.rq"), false));
    assert!(!config.excludes(&config_path("web/new.rq"), false));
}

#[test]
fn config_keys_of_the_second_release_apply() {
    let folder = project().join("tests/released/more-keys");
    let config = Config::load(&folder.join("sparqlint.toml")).unwrap();
    assert!(config.baseline().unwrap().is_some());
    let spaces = Indent::Spaces(4.try_into().unwrap());
    for (file, endpoint, agent, format, is_embedded, rules) in [
        ("a.py", "http://w.example/sparql", "top", (spaces, 80, KeywordCase::Lower), true, &[Rule::UndefinedTerm][..]),
        ("data/a.py", "auto", "override", (Indent::Tab, 120, KeywordCase::Preserve), false, &[Rule::AbsentTerm]),
    ] {
        let file = folder.join(file);
        let mut settings = config.settings_for(&file);
        config.load_vocabularies_and_data(&file, &mut settings).unwrap();
        assert_eq!((settings.endpoint(), settings.user_agent()), (Some(endpoint), Some(agent)));
        assert_eq!((settings.format.indent, settings.format.line_width.get(), settings.format.keyword_case), format);
        assert_eq!(config.searches_inside(&file), is_embedded);
        let analysis = analyze("SELECT * { ?s <http://w.example/nmae> ?o }", &settings);
        assert_eq!(analysis.diagnostics().iter().map(|found| found.rule).collect::<Vec<_>>(), rules);
    }
}

#[test]
fn formatted_files_stay_formatted() {
    let output = command(&project().join("tests/released/formatted"), &["format", "--diff"]).output().unwrap();
    Outcome::from(output).exits(0).remarks("7 files already formatted.");
}

/// The entries are for fixed URLs. A miss would be requested from the test's own server, as the proxy.
#[test]
fn cache_entries_are_used() {
    let proxy = Server::start(|_| status(403));
    let query = "BASE <http://w.example/> SELECT ?n { VALUES ?s { <a> <b> } ?s <name> ?n }";
    let folder = Folder::with(&[("q.rq", query)]);
    let released = project().join("tests/released");
    for subfolder in released.join("cache/v1").read_dir().unwrap() {
        for entry in subfolder.unwrap().path().read_dir().unwrap() {
            let path = entry.unwrap().path();
            folder.write(path.strip_prefix(&released).unwrap().to_str().unwrap(), std::fs::read(&path).unwrap());
        }
    }
    let mut run = folder.command(&["run", "q.rq", "--cache", "cache", "--format", "csv"]);
    let result = Outcome::from(run.env("ALL_PROXY", &proxy.origin).output().unwrap()).exits(0);
    assert_eq!(result.rows(), ["Björn", "Zoë"]);
    assert_eq!(proxy.requests().len(), 0);
}

#[test]
fn every_triple_of_a_snapshot_is_read() {
    let date = "\"1955-06-08\"^^<http://www.w3.org/2001/XMLSchema#date>";
    let mut expected = [
        "</alice#me> <address> _:",
        "</alice#me> <name> \"Alice\"",
        "</bob#me> <name> \"Bob\"",
        "</bob#me> <name> \"Not Bob\"",
        "</tim#me> <address> _:",
        &format!("</tim#me> <born> {date}"),
        "</tim#me> <claims> <<( </alice#me> <knows> </bob#me> )>>",
        "</tim#me> <knows> </alice#me>",
        "</tim#me> <knows> </bob#me>",
        "</tim#me> <knows> </carol#me>",
        "</tim#me> <knows> </gone#me>",
        r#"</tim#me> <motto> "say \"hi\"\nand \\ go""#,
        "</tim#me> <name> \"Tim\"",
        "_: <city> \"Oslo\"",
        "_: <city> \"Zürich\"@de",
        &format!("_: <number> {}", integer(7)),
        "_: <street> _:",
    ]
    .map(str::to_owned);
    expected.sort();
    for extension in EXTENSIONS {
        let mut options = replaying("failed-lookup", extension);
        options.semantics = Semantics::FullWeb;
        let (rows, _) = answer("SELECT ?s ?p ?o { ?s ?p ?o }", &Settings::default(), &options);
        let rows: Vec<String> = rows.iter().map(|row| row.replace("http://w.example/", "")).collect();
        assert_eq!(rows, expected, "{extension}");
    }
}

#[test]
fn a_failed_lookup_fails_again() {
    for extension in EXTENSIONS {
        let (rows, report) = replay("friends.rq", &replaying("failed-lookup", extension));
        // "Not Bob" is in Alice's document, so it is not part of Bob's context.
        assert_eq!(rows, ["\"Alice\"", "\"Bob\""]);
        assert_eq!(report.failures, [(format!("{ORIGIN}/carol"), "HTTP 403 Forbidden".to_owned())]);
        assert!(!report.is_complete());
    }
}

#[test]
fn a_run_that_was_cut_short_stays_incomplete() {
    for extension in EXTENSIONS {
        let (rows, report) = replay("friends.rq", &replaying("cut-short", extension));
        assert_eq!(rows, ["\"Alice\""]);
        assert!(report.shortfalls.concat().contains("the limit of 2 lookups was reached"), "{report:?}");
        assert!(!report.is_complete());
    }
}

#[test]
fn blank_nodes_keep_their_links() {
    for extension in EXTENSIONS {
        let mut options = replaying("blank-nodes", extension);
        options.follow_blank_nodes = true;
        let (rows, report) = replay("blank-nodes.rq", &options);
        assert_eq!(rows, [format!("\"Zürich\"@de {}", integer(7))]);
        assert!(report.is_complete(), "{report:?}");
    }
}

#[test]
fn service_calls_are_answered_from_the_snapshot() {
    for extension in EXTENSIONS {
        let (rows, report) = replay("service.rq", &replaying("service", extension));
        assert_eq!(rows, [format!("</alice#me> {}", integer(31)), format!("</bob#me> {}", integer(42))]);
        assert!(report.is_complete(), "{report:?}");
    }
}

#[test]
fn a_failed_service_call_fails_again() {
    for extension in EXTENSIONS {
        let (rows, report) = replay("failed-service.rq", &replaying("failed-service", extension));
        assert!(rows.is_empty(), "{rows:?}");
        assert_eq!(report.failures, [(format!("{ORIGIN}/broken"), "HTTP 400 Bad Request".to_owned())]);
    }
}
