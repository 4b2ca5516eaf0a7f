//! The report, in Markdown: first the counts, then the failures, then each difference.

use std::collections::BTreeMap;

use similar::TextDiff;

use crate::compare::{Comparison, Finding};
use crate::findings::{Change, Diagnostic};
use crate::markdown::{block, name};
use crate::runner::Step;

/// How many of the last lines of standard error are shown for a failure.
const STDERR_LINES: usize = 20;

const TEXT_SECTIONS: [(Step, &str); 5] = [
    (Step::Init, "Written configurations"),
    (Step::Check, "Checked files and verdicts"),
    (Step::Fix, "Text after the safe fixes"),
    (Step::UnsafeFix, "Text after all fixes"),
    (Step::Format, "Formatted text"),
];

/// The findings of each rule, each with the name of its repository.
type ByRule<'a> = BTreeMap<&'a str, Vec<(&'a str, &'a Finding)>>;

pub fn render(comparisons: &[Comparison]) -> String {
    let mut by_rule = ByRule::new();
    for comparison in comparisons {
        for finding in &comparison.findings {
            by_rule.entry(&finding.change.diagnostic().rule).or_default().push((&comparison.repository, finding));
        }
    }
    let mut out = summary(comparisons);
    out += &section("By rule", rule_table(comparisons, &by_rule));
    out += &section("Failures", comparisons.iter().map(failures).collect());
    out += &section("Diagnostics", by_rule.iter().map(|(rule, findings)| rule_findings(rule, findings)).collect());
    for (step, title) in TEXT_SECTIONS {
        out += &section(title, comparisons.iter().map(|comparison| text_differences(comparison, step)).collect());
    }
    out.trim_end().to_owned() + "\n"
}

fn section(title: &str, body: String) -> String {
    if body.is_empty() { body } else { format!("## {title}\n\n{body}") }
}

fn summary(comparisons: &[Comparison]) -> String {
    let sum = |count: fn(&Comparison) -> usize| comparisons.iter().map(count).sum::<usize>();
    let diagnostics = |side: usize| -> usize {
        comparisons.iter().flat_map(|comparison| comparison.totals.values()).map(|totals| totals[side]).sum()
    };
    let mut out = "# Ecosystem check\n\n".to_owned();
    out += &format!("- Repositories: {}\n", comparisons.len());
    out += &format!("- Files left out for their size: {}\n", sum(|one| one.files_too_large));
    out += &format!("- Files checked: {}\n", sum(|one| one.files_checked));
    out += &format!("- Diagnostics: {} old, {} new\n", diagnostics(0), diagnostics(1));
    out += &format!("- Diagnostics that differ: {}\n", sum(|one| one.findings.len()));
    for (step, title) in TEXT_SECTIONS {
        let count = comparisons.iter().flat_map(|one| &one.texts).filter(|text| text.step == step).count();
        if count > 0 {
            out += &format!("- {title}, files that differ: {count}\n");
        }
    }
    out += &format!("- Failures: {}\n\n", sum(|one| one.failures.len()));
    if comparisons.iter().all(Comparison::is_empty) {
        out += "Nothing differs.\n";
    }
    out
}

fn rule_table(comparisons: &[Comparison], by_rule: &ByRule) -> String {
    if by_rule.is_empty() {
        return String::new();
    }
    let mut out = "| Rule | Old | New | Came | Went | Changed | Repositories |\n".to_owned();
    out += "|---|--:|--:|--:|--:|--:|--:|\n";
    for (rule, findings) in by_rule {
        let totals = comparisons.iter().filter_map(|comparison| comparison.totals.get(*rule));
        let [old, new] = totals.fold([0, 0], |sum, totals| [sum[0] + totals[0], sum[1] + totals[1]]);
        let came = findings.iter().filter(|(_, finding)| matches!(finding.change, Change::Came(_))).count();
        let went = findings.iter().filter(|(_, finding)| matches!(finding.change, Change::Went(_))).count();
        let changed = findings.len() - came - went;
        let repositories = findings.chunk_by(|one, other| one.0 == other.0).count();
        out += &format!("| {} | {old} | {new} | {came} | {went} | {changed} | {repositories} |\n", name(rule));
    }
    out + "\n"
}

fn failures(comparison: &Comparison) -> String {
    let mut out = String::new();
    for (step, side, failure) in &comparison.failures {
        let command = step.arguments().join(" ");
        let mut lines = vec![format!("{}: {side:?} binary: `{command}` {}", comparison.repository, failure.kind)];
        let skipped = failure.stderr.lines().count().saturating_sub(STDERR_LINES);
        lines.extend(failure.stderr.lines().skip(skipped).map(|line| format!("  {line}")));
        out += &block("text", &lines);
    }
    out
}

fn rule_findings(rule: &str, findings: &[(&str, &Finding)]) -> String {
    let mut lines = Vec::new();
    for (repository, finding) in findings {
        lines.push(format!("@@ {repository}/{}:{}", finding.path, finding.change.diagnostic().start.line));
        lines.push(format!("  | {}", finding.source_line));
        match &finding.change {
            Change::Came(new) => lines.push(format!("+ {}", new.describe()[0])),
            Change::Went(old) => lines.push(format!("- {}", old.describe()[0])),
            Change::Changed { old, new } => lines.extend(changed_fields(old, new)),
        }
    }
    format!("### {}\n\n{}", name(rule), block("diff", &lines))
}

fn changed_fields(old: &Diagnostic, new: &Diagnostic) -> Vec<String> {
    let (old, new) = (old.describe(), new.describe());
    let [old, new]: [Vec<&str>; 2] = [&old, &new].map(|lines| lines.iter().map(String::as_str).collect());
    let diff = TextDiff::from_slices(&old, &new);
    diff.iter_all_changes().map(|change| format!("{} {}", change.tag(), change.value())).collect()
}

fn text_differences(comparison: &Comparison, step: Step) -> String {
    let mut out = String::new();
    for text in comparison.texts.iter().filter(|text| text.step == step) {
        let path = format!("{}/{}", comparison.repository, text.path);
        let patch = TextDiff::from_lines(&text.old, &text.new).unified_diff().context_radius(2).to_string();
        let mut lines = vec![format!("--- old {path}"), format!("+++ new {path}")];
        lines.extend(patch.split_terminator('\n').map(str::to_owned));
        out += &block("diff", &lines);
    }
    out
}
