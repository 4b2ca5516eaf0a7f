//! The W3C syntax tests and the corpus of real files, which are kept outside the project.

use std::path::PathBuf;

use sparqlint::{Dialect, Fixes, Rule, Settings, Severity, Target, Verdict, analyze, analyze_bytes};

use crate::support::*;

fn corpus_files() -> Vec<PathBuf> {
    let entries = ignore::WalkBuilder::new(shared("corpus"))
        .standard_filters(false)
        .build()
        .map(|entry| entry.unwrap().into_path());
    let is_query = |path: &PathBuf| {
        path.extension().is_some_and(|extension| ["rq", "ru", "sparql", "txt"].iter().any(|known| extension == *known))
    };
    let files: Vec<PathBuf> = entries.filter(is_query).collect();
    assert!(files.len() >= 1734);
    files
}

fn lenient() -> Settings {
    let mut settings = Settings::default();
    (settings.templates, settings.dialect) = (true, Dialect::Virtuoso);
    settings
}

#[test]
#[ignore = "needs SPARQLINT_SHARED"]
fn w3c_syntax() {
    let files = table(&shared("w3c/syntax.tsv"));
    let misjudged = files.iter().filter_map(|(file, expected)| {
        let analysis =
            analyze_bytes(std::fs::read(shared("w3c").join(file)).unwrap(), &Settings::with_target(Target::Endpoint));
        let error = analysis.diagnostics().iter().find(|found| found.severity == Severity::Error);
        (error.is_none() != (expected == "valid"))
            .then(|| format!("{file} is {expected}: {:?}", error.map(|error| &error.message)))
    });
    assert_none(&misjudged.collect::<Vec<_>>());
    assert_eq!(files.len(), 1289);
}

#[test]
#[ignore = "needs SPARQLINT_SHARED"]
fn standard_files_get_their_verdict_and_no_false_error() {
    let files = table(&shared("corpus/standard.tsv"));
    let misjudged = files.iter().filter_map(|(file, expected)| {
        let analysis = analyze_bytes(std::fs::read(shared("corpus").join(file)).unwrap(), &Settings::default());
        let mut errors = analysis.diagnostics().iter().filter(|found| found.severity == Severity::Error);
        let false_error = errors.find(|error| {
            expected != "unsafe" || !matches!(error.rule, Rule::UnboundedSubject | Rule::UnboundedSource)
        });
        let verdict = analysis.verdict().map_or("update", Verdict::name);
        (false_error.is_some() || verdict != expected)
            .then(|| format!("{file} is {expected}, not {verdict}: {:?}", false_error.map(|error| &error.message)))
    });
    assert_none(&misjudged.collect::<Vec<_>>());
    assert_eq!(files.len(), 1500);
}

#[test]
#[ignore = "needs SPARQLINT_SHARED"]
fn a_file_cut_short_anywhere_is_still_analysed() {
    for (index, file) in corpus_files().iter().enumerate() {
        let settings =
            if index % 2 == 0 || file.to_string_lossy().contains("ldbc") { lenient() } else { Settings::default() };
        let text = analyze_bytes(std::fs::read(file).unwrap(), &settings).source().text().to_owned();
        // Every token ends where a run of letters and digits does, or at some other character.
        let is_inside_word =
            |end: usize| text[..end].ends_with(char::is_alphanumeric) && text[end..].starts_with(char::is_alphanumeric);
        for end in (0..text.len()).filter(|end| {
            text.is_char_boundary(*end) && !is_inside_word(*end) && !text[..*end].ends_with(char::is_whitespace)
        }) {
            let analysis = analyze(&text[..end], &settings);
            let spans = analysis
                .diagnostics()
                .iter()
                .flat_map(|found| found.related.iter().map(|label| label.span).chain([found.span]));
            spans.for_each(|span| assert!(text[..end].get(span.range()).is_some(), "{} cut at {end}", file.display()));
        }
    }
}

#[test]
#[ignore = "needs SPARQLINT_SHARED"]
fn fixing_does_no_harm() {
    let mut applied = 0;
    for (file, settings) in corpus_files().iter().flat_map(|file| [(file, Settings::default()), (file, lenient())]) {
        let before = analyze_bytes(std::fs::read(file).unwrap(), &settings);
        let (errors, verdict, text) =
            (before.count(Severity::Error), before.verdict(), before.source().text().to_owned());
        let fixed = before.fix(Fixes::Safe);
        let mut comments = text.lines().filter_map(|line| line.find("# ").map(|start| &line[start..]));
        assert!(comments.all(|comment| fixed.analysis.source().text().contains(comment)), "{}", file.display());
        assert!(
            fixed.analysis.count(Severity::Error) <= errors && fixed.analysis.verdict() == verdict,
            "{}",
            file.display()
        );
        applied += fixed.applied;
        assert_eq!(fixed.analysis.fix(Fixes::Safe).applied, 0, "{}", file.display());
    }
    assert!(applied > 100);
}
