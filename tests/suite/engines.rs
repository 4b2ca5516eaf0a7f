//! Compares "has an error" under a dialect with "refuses it" on the engine itself.
//!
//! Each line of tests/cases/engines.jsonl has a form, and in `accepts` what the engines of tests/engines/install.sh
//! answer. `newer` lists the engines that refuse it there, but accept it in the source of a later release.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use itertools::Itertools;
use serde_json::Value;
use sparqlint::{Rule, Settings, Severity, Target, analyze_bytes};

use crate::support::*;

const ENGINES: [&str; 5] = ["jena", "rdf4j", "rdflib", "oxigraph", "virtuoso"];

fn we_accept(engine: &str, query: impl Into<Vec<u8>>) -> bool {
    let mut settings = Settings::with_target(Target::Endpoint);
    settings.dialect = engine.parse().unwrap();
    let analysis = analyze_bytes(query.into(), &settings);
    // Only evaluation finds a SERVICE whose variable has no value.
    let mut errors = analysis.diagnostics().iter().filter(|found| found.severity == Severity::Error);
    errors.all(|error| error.rule == Rule::UnboundedSource)
}

/// The names of the forms that get an error although the engine accepts them, and of those that lack one.
fn disagreements<'a>(engine: &str, forms: &'a [Value]) -> [Vec<&'a str>; 2] {
    [true, false].map(|is_accepted| {
        let is_expected = |form: &&Value| {
            (form["accepts"][engine] == true || strings(&form["newer"]).contains(&engine)) == is_accepted
        };
        let is_wrong = |form: &&Value| we_accept(engine, form["query"].as_str().unwrap()) != is_accepted;
        forms.iter().filter(is_expected).filter(is_wrong).map(|form| form["name"].as_str().unwrap()).collect()
    })
}

fn ask(engine: &str, paths: &[PathBuf]) -> Vec<bool> {
    let folder =
        std::env::var_os("SPARQLINT_ENGINES").expect("SPARQLINT_ENGINES: the folder of tests/engines/install.sh");
    let mut list = tempfile::tempfile().unwrap();
    write!(list, "{}", paths.iter().map(|path| format!("{}\n", path.display())).join("")).unwrap();
    std::io::Seek::rewind(&mut list).unwrap();
    let output = Command::new(Path::new(&folder).join("bin").join(engine))
        .stdin(list)
        .stderr(Stdio::inherit())
        .output()
        .unwrap();
    let answers: Vec<bool> = String::from_utf8_lossy(&output.stdout).lines().map(|line| line == "ok").collect();
    assert_eq!(answers.len(), paths.len(), "{engine} stopped early");
    answers
}

#[test]
fn the_forms_that_we_judge_differently_are_known() {
    let forms = cases("engines.jsonl");
    let mut report = String::new();
    for engine in ENGINES {
        let [refused, accepted] = disagreements(engine, &forms);
        let agreed = forms.len() - refused.len() - accepted.len();
        writeln!(report, "{engine}: {agreed} of {}", forms.len()).unwrap();
        writeln!(report, "  false errors: {}\n  missed: {}", refused.join(" "), accepted.join(" ")).unwrap();
    }
    insta::assert_snapshot!(report);
}

#[test]
#[ignore = "needs the shared cases"]
fn the_shared_forms_agree() {
    let text = std::fs::read_to_string(shared("cases").join("engines.jsonl")).unwrap();
    let forms: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    for engine in ENGINES.into_iter().filter(|engine| forms[0]["accepts"][engine].is_boolean()) {
        assert_eq!(disagreements(engine, &forms).concat(), [""; 0], "{engine}");
    }
}

#[test]
#[ignore = "needs the engines"]
fn the_real_engines_answer_as_the_table_says() {
    let forms = cases("engines.jsonl");
    let folder = Folder::with(&[]);
    let name = |form: &Value| format!("{}.rq", form["name"].as_str().unwrap());
    for form in &forms {
        folder.write(&name(form), form["query"].as_str().unwrap());
    }
    let paths = forms.iter().map(|form| folder.path(&name(form))).collect_vec();
    for engine in ENGINES {
        let changed = forms.iter().zip(ask(engine, &paths)).filter(|(form, answer)| form["accepts"][engine] != *answer);
        assert_none(&changed.map(|(form, _)| format!("{engine}: {}", name(form))).collect_vec());
    }
}

#[test]
#[ignore = "needs the engines, the W3C files and the corpus"]
fn real_files_get_the_verdict_of_the_real_engines() {
    let is_query = |path: &PathBuf| path.extension().is_some_and(|end| end == "rq" || end == "ru" || end == "sparql");
    let walk = |part| {
        ignore::WalkBuilder::new(shared(part)).standard_filters(false).build().map(|entry| entry.unwrap().into_path())
    };
    let all = walk("w3c").chain(walk("corpus")).filter(is_query).sorted().collect_vec();
    for engine in ENGINES {
        // Debian's Jena and RDF4J are older than SPARQL 1.2, which their later releases have.
        let is_comparable =
            |path: &&PathBuf| !["jena", "rdf4j"].contains(&engine) || !path.iter().any(|part| part == "sparql12");
        let paths = all.iter().filter(is_comparable).cloned().collect_vec();
        let verdicts = paths.iter().zip(ask(engine, &paths));
        let wrong =
            verdicts.filter(|(path, answer)| we_accept(engine, std::fs::read(path).unwrap()) != *answer).collect_vec();
        let false_errors = wrong.iter().filter(|(_, is_accepted)| *is_accepted).map(|(path, _)| path).collect_vec();
        println!(
            "{engine}: {} of {} agree, {} false errors",
            paths.len() - wrong.len(),
            paths.len(),
            false_errors.len()
        );
        // Virtuoso's compiler also refuses what its settings and its limits rule out.
        let least_percent = if engine == "virtuoso" { 97 } else { 99 };
        assert!(paths.len() > 2000 && wrong.len() * 100 <= paths.len() * (100 - least_percent), "{engine}: {wrong:#?}");
        assert!(false_errors.iter().all(|path| path.starts_with(shared("w3c"))), "{engine}: {false_errors:#?}");
    }
}
