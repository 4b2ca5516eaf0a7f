//! Applies `# sparqlint: ignore` comments, and reports `unused-suppression`.

use rustc_hash::FxHashMap;

use super::levels;
use crate::diagnostic::{Diagnostic, Requirement, Rule, UnknownRule};
use crate::semantic::Model;
use crate::syntax::directives::Suppression;
use crate::text::{LineIndex, Span};

/// The part of a file that a suppression applies to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Extent {
    Line(usize),
    File,
}

/// The suppressions of one rule for one extent.
#[derive(Default)]
struct Entry {
    /// Where the rule is named.
    names: Vec<Span>,
    is_used: bool,
}

#[derive(Default)]
struct Suppressions(FxHashMap<(Rule, Extent), Entry>);

/// Removes the suppressed diagnostics, and adds one for each suppression that has no effect.
pub fn apply(model: &Model, diagnostics: &mut Vec<Diagnostic>, accepted: &[Diagnostic]) {
    if model.directives.suppressions.is_empty() {
        return;
    }
    let lines = model.lines();
    let mut unused = Vec::new();
    let mut suppressions = Suppressions::read(model, &mut unused);
    diagnostics.retain(|diagnostic| !suppressions.suppress(lines, diagnostic));
    for diagnostic in accepted {
        suppressions.suppress(lines, diagnostic);
    }

    suppressions.report_unused(model, &mut unused);
    unused.retain(|diagnostic| !suppressions.suppress(lines, diagnostic));
    diagnostics.append(&mut unused);
}

/// The rules that a suppression names, and where. Adds a diagnostic to `invalid` for each missing or unknown name.
pub fn suppressed_rules(text: &str, suppression: &Suppression, invalid: &mut Vec<Diagnostic>) -> Vec<(Rule, Span)> {
    if suppression.names.is_empty() {
        let message = "this suppression names no rule, so it has no effect";
        let diagnostic = Diagnostic::new(Rule::UnusedSuppression, suppression.comment, message);
        invalid.push(diagnostic.help("name the rule: `# sparqlint: ignore cartesian-product`"));
    }
    let mut rules = Vec::new();
    for &name in &suppression.names {
        match text[name.range()].parse() {
            Ok(rule) => rules.push((rule, name)),
            Err(error) => invalid.push(unknown_rule(name, &error)),
        }
    }
    rules
}

impl Suppressions {
    fn read(model: &Model, invalid: &mut Vec<Diagnostic>) -> Self {
        let mut suppressions = Self::default();
        let mut previous_line = 0;
        for suppression in &model.directives.suppressions {
            let extent = if suppression.whole_file {
                Extent::File
            } else {
                previous_line = suppression.target_line(model.lines(), previous_line);
                Extent::Line(previous_line)
            };
            for (rule, name) in suppressed_rules(model.source.text(), suppression, invalid) {
                suppressions.0.entry((rule, extent)).or_default().names.push(name);
            }
        }
        suppressions
    }

    /// Returns whether any suppression covers the diagnostic, and marks those that do as used.
    fn suppress(&mut self, lines: &LineIndex, diagnostic: &Diagnostic) -> bool {
        let mut is_suppressed = false;
        for extent in [Extent::Line(lines.line_of(diagnostic.span.start())), Extent::File] {
            for rule in diagnostic.rules() {
                if let Some(entry) = self.0.get_mut(&(rule, extent)) {
                    entry.is_used = true;
                    is_suppressed = true;
                }
            }
        }
        is_suppressed
    }

    fn report_unused(&self, model: &Model, diagnostics: &mut Vec<Diagnostic>) {
        for (&(rule, extent), entry) in &self.0 {
            if entry.is_used || !was_checked(model, rule) {
                continue;
            }
            let message = match extent {
                Extent::Line(_) => format!("there is no `{rule}` to suppress on this line"),
                Extent::File => format!("there is no `{rule}` to suppress in this file"),
            };
            for &name in &entry.names {
                diagnostics.push(Diagnostic::new(Rule::UnusedSuppression, name, &message).help("remove it"));
            }
        }
    }
}

fn unknown_rule(name: Span, error: &UnknownRule) -> Diagnostic {
    match error.nearest {
        Some(meant) => {
            Diagnostic::new(Rule::UnusedSuppression, name, "this is not the name of a rule").did_you_mean(meant)
        }
        None => Diagnostic::new(Rule::UnusedSuppression, name, error.to_string())
            .help("to add a comment, put it after `--`"),
    }
}

/// Whether the rule ran on the whole file. If not, its suppression may be needed under other settings.
fn was_checked(model: &Model, rule: Rule) -> bool {
    let has_web_proof = model.meets(Requirement::WebQuery) && model.meets(Requirement::Proof);
    if rule == Rule::UnusedSuppression || (rule.is_about_safety() && !has_web_proof) {
        return false;
    }
    let meets_requirements = rule.requirements().iter().all(|requirement| model.meets(*requirement));
    levels::is_enabled(model.settings, rule) && meets_requirements && model.meets(Requirement::AllPatterns)
}
