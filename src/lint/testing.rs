//! Helpers for the rules' tests. A query need not declare `:` or a well-known prefix.

use std::path::Path;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;

use super::documentation::example_prefixes;
use super::rules;
use crate::diagnostic::{Category, Diagnostic, FixAvailability, Severity, apply};
use crate::{Analysis, Level, Settings, Target, analyze, analyze_bytes};
pub use crate::{Dialect, Rule};

pub fn target_for(rule: Rule) -> Target {
    if rule.is_about_safety() { Target::Web } else { Target::Endpoint }
}

/// Expands `⟨EF BB⟩` to those bytes, and `⟨3 × a⟩` to `aaa`.
pub fn example_bytes(example: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (index, part) in example.split(['⟨', '⟩']).enumerate() {
        let is_in_brackets = index % 2 == 1;
        if !is_in_brackets {
            bytes.extend(part.bytes());
        } else if let Some((times, text)) = part.split_once(" × ") {
            bytes.extend(text.repeat(times.parse().unwrap()).bytes());
        } else {
            bytes.extend(part.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()));
        }
    }
    bytes
}

fn settings_with_prefixes(target: Target) -> Settings {
    let mut settings = Settings::with_target(target);
    for (name, namespace) in example_prefixes() {
        settings.add_prefix(name, namespace).unwrap();
    }
    settings
}

/// Adds the sample vocabulary or data, or a dialect, if the rule needs it.
pub fn add_samples(rule: Rule, settings: &mut Settings) {
    let sample = |name| [Path::new(env!("CARGO_MANIFEST_DIR")).join("samples/company").join(name)];
    match rule.category() {
        Category::Vocabulary => settings.set_vocabularies(crate::Vocabularies::load(sample("vocabulary.ttl")).unwrap()),
        Category::Data => settings.set_data(crate::DataSummary::load(sample("data.ttl")).unwrap()),
        _ if matches!(rule, Rule::RefusedByEngine | Rule::ForeignExtension) => settings.dialect = Dialect::Wikidata,
        _ => {}
    }
}

fn analyze_for(rule: Rule, query: &str) -> Analysis {
    let mut settings = match rule {
        Rule::UndeclaredPrefix => Settings::with_target(target_for(rule)),
        _ => settings_with_prefixes(target_for(rule)),
    };
    if !rule.is_on_by_default() {
        settings.set_level(rule, Level::Warning);
    }
    add_samples(rule, &mut settings);
    let analysis = analyze_bytes(example_bytes(query), &settings);
    if !rule.stops_parsing() {
        assert_parses(&analysis);
    }
    analysis
}

fn assert_parses(analysis: &Analysis) {
    assert_eq!(analysis.syntax_errors, 0, "{}: {:?}", analysis.text(), analysis.diagnostics());
}

fn of_rule(rule: Rule, analysis: &Analysis) -> Vec<&Diagnostic> {
    analysis.diagnostics().iter().filter(|diagnostic| diagnostic.rule == rule).collect()
}

/// The rule and the flagged text of every diagnostic, with an endpoint as the target.
pub fn all_diagnostics(query: &str) -> Vec<(Rule, String)> {
    let analysis = analyze(query, &settings_with_prefixes(Target::Endpoint));
    assert_parses(&analysis);
    let diagnostics = analysis.diagnostics().iter();
    diagnostics.map(|diagnostic| (diagnostic.rule, query[diagnostic.span.range()].to_owned())).collect()
}

/// The rule and the severity of every diagnostic, for an endpoint and after `configure`.
pub fn reported_with(query: &str, configure: impl FnOnce(&mut Settings)) -> Vec<(Rule, Severity)> {
    let mut settings = settings_with_prefixes(Target::Endpoint);
    configure(&mut settings);
    let analysis = analyze(query, &settings);
    assert_parses(&analysis);
    analysis.diagnostics().iter().map(|diagnostic| (diagnostic.rule, diagnostic.severity)).collect()
}

/// The rule of every diagnostic, for an endpoint of this dialect.
pub fn rules_in(dialect: Dialect, query: &str) -> Vec<Rule> {
    reported_with(query, |settings| settings.dialect = dialect).into_iter().map(|(rule, _)| rule).collect()
}

/// Asserts that the rule flags exactly these pieces of text.
#[track_caller]
pub fn flags(rule: Rule, query: &str, expected: &[&str]) {
    let analysis = analyze_for(rule, query);
    let diagnostics = of_rule(rule, &analysis);
    let flagged: Vec<&str> = diagnostics.iter().map(|diagnostic| &analysis.text()[diagnostic.span.range()]).collect();
    assert_eq!(flagged, expected, "{query}");
}

#[track_caller]
pub fn silent(rule: Rule, query: &str) {
    flags(rule, query, &[]);
}

#[track_caller]
pub fn has_no_fix(rule: Rule, query: &str) {
    assert_eq!(of_rule(rule, &analyze_for(rule, query))[0].fix, None);
}

/// The text after the fix of the rule's first diagnostic.
#[track_caller]
pub fn fixed(rule: Rule, query: &str) -> String {
    let analysis = analyze_for(rule, query);
    apply_and_verify(&analysis, of_rule(rule, &analysis)[0])
}

/// Applies the diagnostic's fix, and asserts that the result parses and that the diagnostic is gone.
#[track_caller]
fn apply_and_verify(before: &Analysis, diagnostic: &Diagnostic) -> String {
    let fix = diagnostic.fix.as_ref().expect("a fix");
    let (text, _) = apply(before.text(), [fix.edits.as_slice()]);
    let after = analyze(text.as_str(), &before.settings);
    assert_parses(&after);

    let rule = diagnostic.rule;
    let count_same =
        |analysis| of_rule(rule, analysis).iter().filter(|other| other.message == diagnostic.message).count();
    assert!(count_same(&after) < count_same(before), "the diagnostic remains in: {text}");
    assert!(of_rule(rule, &after).len() < of_rule(rule, before).len(), "the fix adds a diagnostic to: {text}");
    text
}

/// Compares the rule's diagnostics and fixes, for its documented example and for `queries`, with
/// `snapshots/RULE.snap`. Together they must show each kind of fix that the table of rules lists.
///
/// To update the snapshots, run `INSTA_UPDATE=always cargo test --lib lint::rules` and review the diff.
#[track_caller]
pub fn assert_snapshot(rule: Rule, queries: &[&str]) {
    let mut snapshot = String::new();
    let mut has_safe_fix = false;
    let mut has_unsafe_fix = false;
    for query in [rules::docs(rule).bad].iter().chain(queries) {
        let analysis = analyze_for(rule, query);
        let diagnostics = of_rule(rule, &analysis);
        assert!(!diagnostics.is_empty(), "no `{rule}` in: {query}");
        snapshot.push_str(&format!("=== Query\n{}\n", indented(query)));
        for diagnostic in diagnostics {
            snapshot.push_str(&render(analysis.text(), diagnostic));
            if let Some(fix) = &diagnostic.fix {
                has_safe_fix |= fix.safe;
                has_unsafe_fix |= !fix.safe;
                let kind = if fix.safe { "Safe" } else { "Unsafe" };
                let text = apply_and_verify(&analysis, diagnostic);
                snapshot.push_str(&format!("{kind} fix: {}\n{}\n", fix.title, indented(&text)));
            }
        }
    }

    let shown = match (has_safe_fix, has_unsafe_fix) {
        (false, false) => FixAvailability::None,
        (true, false) => FixAvailability::Safe,
        (false, true) => FixAvailability::Unsafe,
        (true, true) => FixAvailability::Mixed,
    };
    assert_eq!(shown, rule.fix_availability(), "the fixes of `{rule}` differ from the table of rules");
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(rule.name(), snapshot);
    });
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect()
}

fn render(text: &str, diagnostic: &Diagnostic) -> String {
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    let mut labels = vec![codespan::Label::primary((), diagnostic.span.range()).with_message(&diagnostic.label)];
    for related in &diagnostic.related {
        labels.push(codespan::Label::secondary((), related.span.range()).with_message(&related.message));
    }
    let report = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.rule)
        .with_message(&diagnostic.message)
        .with_labels(labels)
        .with_notes(diagnostic.help.iter().map(|help| format!("help: {help}")).collect());
    let file = SimpleFile::new("query.rq", text);
    let rendered = term::emit_into_string(&term::Config::default(), &file, &report).unwrap();
    rendered.lines().map(|line| format!("{}\n", line.trim_end())).collect()
}

#[test]
fn rules_whose_example_shows_every_diagnostic() {
    use Rule::*;
    for rule in [
        BinaryFile,
        ByteOrderMark,
        ConstantBoundTest,
        ExceededLimit,
        FallibleSubject,
        HavingWithoutGrouping,
        LegacyEncoding,
        MixedSchemes,
        OffsetWithoutOrder,
        SortedByIri,
        UnusedParameter,
    ] {
        assert_snapshot(rule, &[]);
    }
}

#[test]
fn every_rule_has_a_snapshot() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/lint/snapshots");
    for rule in Rule::ALL {
        assert!(folder.join(format!("{rule}.snap")).exists(), "add a test that calls `assert_snapshot` for `{rule}`");
    }
}
