//! Chooses `target`.

use itertools::Itertools;

use super::draft::{Draft, string};
use super::folders::{Need, assign, describe};
use super::survey::Analyzed;
use crate::diagnostic::Severity;
use crate::safety::Verdict;
use crate::settings::Target;
use crate::text::wording::count;

/// If at most one query in this many is not Web-safe, those are mistakes in a project for the Web.
const QUERIES_PER_MISTAKE: usize = 25;

pub fn choose(files: &[Analyzed], draft: &mut Draft) {
    let needs = files.iter().map(|file| Need { path: file.path, value: needs_store(file).then_some(Target::Endpoint) });
    let needs = needs.collect_vec();
    let for_store = needs.iter().filter(|need| need.value.is_some()).count();
    let for_web = files.iter().filter(|file| has_verdict(file) && !needs_store(file)).count();
    let endpoint = string(Target::Endpoint.name());
    if !files.is_empty() && for_web * 2 <= files.len() {
        let reason = format!(
            "{for_web} of {} can be answered on the Web, so these seem to be for a triple store.",
            count(files.len(), "file"),
        );
        return draft.top_level().set("target", &endpoint, &reason);
    }
    let assignments =
        if for_store * QUERIES_PER_MISTAKE > for_store + for_web { assign(&needs, None) } else { Vec::new() };
    if !assignments.iter().any(|assignment| assignment.scope.patterns.is_empty()) {
        let reason = "queries must be Web-safe. Use \"endpoint\" if they are sent to a triple store.";
        draft.top_level().set("target", &string(Target::Web.name()), reason);
    }
    for assignment in assignments {
        let reason = format!("a triple store is needed for {}. \"web\" reports those.", describe(&assignment.files));
        draft.section(&assignment.scope).set("target", &endpoint, &reason);
    }
}

fn has_verdict(file: &Analyzed) -> bool {
    file.analysis.queries().any(|query| query.verdict().is_some())
}

fn needs_store(file: &Analyzed) -> bool {
    let analysis = &file.analysis;
    let has_safety_error = analysis
        .all_diagnostics
        .iter()
        .any(|diagnostic| diagnostic.rule.is_about_safety() && diagnostic.severity == Severity::Error);
    has_safety_error || analysis.verdict() == Some(Verdict::Unsafe) || analysis.settings.dialect.has_engine()
}
