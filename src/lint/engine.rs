//! Runs the rules, then applies suppressions and levels and removes duplicates.

use std::sync::LazyLock;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::diagnostics::{self, Diagnostics};
use super::{levels, rules, suppression};
use crate::diagnostic::{Cause, Diagnostic, Fix, FixAvailability, Requirement, Rule, Severity, Validity};
use crate::semantic::updates::may_change_deletion;
use crate::semantic::{Input, Model};

pub struct LintResult {
    /// In the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// How many errors make the file invalid, including those that are suppressed or turned off.
    pub invalidating_errors: usize,
    /// Whether one of those errors could change the verdict.
    pub prevents_verdict: bool,
}

/// Adds the rules' diagnostics to those of the parser and the lowering, and decides which are reported.
pub fn check(input: &Input, front_end_diagnostics: Vec<Diagnostic>) -> LintResult {
    let model = Model::new(input);
    let is_readable = front_end_diagnostics.iter().all(|diagnostic| diagnostic.rule.validity() != Validity::Unreadable);
    let [mut diagnostics, accepted] = diagnostics::collect(front_end_diagnostics, |diagnostics| {
        if is_readable {
            run_rules(&model, diagnostics);
        }
    });
    diagnostics.retain(|diagnostic| !is_beside_placeholder(&model, diagnostic));

    let errors = || diagnostics.iter().flat_map(Diagnostic::rules).filter(|rule| rule.makes_invalid());
    let invalidating_errors = errors().count();
    let prevents_verdict = errors().any(|rule| rule.validity() != Validity::InvalidTerm);

    // A wrong guess about what to delete would lose data. An update with a syntax error deletes nothing yet.
    for diagnostic in diagnostics.iter_mut().filter(|diagnostic| diagnostic.rule != Rule::SyntaxError) {
        let is_risky = |fix: &mut Fix| !fix.safe && fix.edits.iter().any(|edit| may_change_deletion(&model, edit.span));
        diagnostic.fix.take_if(is_risky);
    }
    suppression::apply(&model, &mut diagnostics, &accepted);
    levels::apply(model.settings, &mut diagnostics);
    keep_one_for_each_cause(&mut diagnostics);
    debug_assert_eq!(diagnostics.iter().find(|diagnostic| !is_fix_declared(diagnostic)), None);
    LintResult { diagnostics, invalidating_errors, prevents_verdict }
}

/// A rule that has a `check` function, with what the table says about it.
struct Runnable {
    rule: Rule,
    check: rules::Check,
    requirements: &'static [Requirement],
    runs_when_off: bool,
}

/// The rules that find invalid queries come first, so that other diagnostics cannot use up the limit.
static RUNNABLE: LazyLock<Vec<Runnable>> = LazyLock::new(|| {
    let runnable = |&rule: &Rule| {
        // An invalid query gets no verdict, whatever is reported. `non-portable` can be selected by its base rules.
        let runs_when_off = rule.makes_invalid() || rule == Rule::NonPortable;
        Some(Runnable { rule, check: rules::check_function(rule)?, requirements: rule.requirements(), runs_when_off })
    };
    Rule::ALL.iter().sorted_by_key(|rule| !rule.makes_invalid()).filter_map(runnable).collect()
});

fn run_rules(model: &Model, diagnostics: &mut Diagnostics) {
    for runnable in RUNNABLE.iter() {
        if runnable.requirements.iter().all(|requirement| model.meets(*requirement))
            && (runnable.runs_when_off || levels::is_enabled(model.settings, runnable.rule))
        {
            (runnable.check)(model, diagnostics);
        }
    }
}

/// A placeholder in an EXISTS, a MINUS or a template hides the bindings there, and nowhere else.
fn is_beside_placeholder(model: &Model, diagnostic: &Diagnostic) -> bool {
    diagnostic.rules().any(|rule| rule.requirements().contains(&Requirement::AllBindings))
        && !model.sees_bindings_at(diagnostic.span)
}

/// Also puts the diagnostics in the order of the text.
fn keep_one_for_each_cause(diagnostics: &mut Vec<Diagnostic>) {
    if diagnostics.len() < 2 {
        return;
    }
    diagnostics.sort_by_key(|diagnostic| diagnostic.rule.priority());
    let mut shown: FxHashMap<Cause, (Rule, Severity)> = FxHashMap::default();
    diagnostics.retain(|diagnostic| {
        let causes = || diagnostic.causes.iter().copied().chain([Cause::Text(diagnostic.span)]);
        let is_new = !causes().filter_map(|cause| shown.get(&cause)).any(|earlier| is_covered(diagnostic, *earlier));
        if is_new {
            shown.extend(causes().map(|cause| (cause, (diagnostic.rule, diagnostic.severity))));
        }
        is_new
    });
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
}

/// Whether the diagnostic adds nothing to an earlier one with the same cause.
fn is_covered(diagnostic: &Diagnostic, (rule, severity): (Rule, Severity)) -> bool {
    // Unrelated diagnostics about the whole file share an empty span.
    let is_empty_span = diagnostic.span.range().is_empty();
    let is_more_severe = diagnostic.severity == Severity::Error && severity == Severity::Warning;
    diagnostic.rule == rule || !(is_empty_span || is_more_severe || diagnostic.rule.makes_invalid())
}

/// Whether the table of rules lists the kind of fix that this diagnostic has.
fn is_fix_declared(diagnostic: &Diagnostic) -> bool {
    let Some(fix) = &diagnostic.fix else { return true };
    match diagnostic.rule.fix_availability() {
        FixAvailability::None => false,
        FixAvailability::Safe => fix.safe,
        FixAvailability::Unsafe => !fix.safe,
        FixAvailability::Mixed => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Span;

    fn kept(span: Span, rules: &[Rule]) -> Vec<Rule> {
        let mut diagnostics = rules.iter().map(|rule| Diagnostic::new(*rule, span, "")).collect();
        keep_one_for_each_cause(&mut diagnostics);
        diagnostics.iter().map(|diagnostic| diagnostic.rule).collect()
    }

    #[test]
    fn priority_decides_between_diagnostics_on_one_span() {
        let rules = [Rule::CartesianProduct, Rule::UnboundVariable];
        assert_eq!(kept(Span::new(0, 2), &rules), [Rule::UnboundVariable]);
    }

    #[test]
    fn errors_and_diagnostics_about_the_whole_file_are_not_duplicates() {
        let rules = [Rule::FallibleSubject, Rule::ReboundVariable];
        assert_eq!(kept(Span::new(0, 2), &rules), rules);
        let rules = [Rule::ByteOrderMark, Rule::EmptyFile];
        assert_eq!(kept(Span::at(0), &rules), rules);
    }
}
