//! Turns off the rules that would only report how the project writes its files.

use itertools::Itertools;

use super::draft::{Draft, list};
use super::folders::{Need, assign, describe};
use super::survey::Analyzed;
use crate::conventions::REPORT_COLUMNS;
use crate::diagnostic::Rule;

/// The rules whose diagnostics are harmless if they are a habit, each with the fewest files that make one.
const HABITS: [(Rule, usize); 6] = [
    (Rule::ByteOrderMark, 2),
    (Rule::LegacyEncoding, 3),
    (Rule::UnusedPrefix, 5),
    (Rule::DuplicatePrefix, 5),
    (Rule::RelativeIri, 5),
    (Rule::NonPortable, 5),
];

/// Something is a habit if at least a third of the files have it, in the project or in one folder.
pub fn choose(files: &[Analyzed], draft: &mut Draft) {
    let by_folder = files.iter().into_group_map_by(|file| file.path.parent());
    for (rule, min_files) in HABITS {
        let is_habit_in = |files: &[&Analyzed]| {
            let affected = files.iter().filter(|file| file.has(rule)).count();
            affected >= min_files && affected * 3 >= files.len()
        };
        let everywhere = is_habit_in(&files.iter().collect_vec());
        let mut needs = Vec::new();
        for (_, siblings) in by_folder.iter().sorted_by_key(|(folder, _)| **folder) {
            let is_habit = everywhere || is_habit_in(siblings);
            for file in siblings.iter().filter(|file| !everywhere || file.has(rule)) {
                needs.push(Need { path: file.path, value: (is_habit && file.has(rule)).then_some("off") });
            }
        }
        for assignment in assign(&needs, None) {
            let section = draft.section(&assignment.scope);
            section.explain(rule.name(), &format!("it would report a habit, in {}.", describe(&assignment.files)));
            section.set_in_table("rules", rule.name(), assignment.value);
        }
    }
}

/// Allows the columns that a report must select, and need not fill.
pub fn choose_empty_columns(files: &[Analyzed], draft: &mut Draft) {
    let is_report = |file: &Analyzed| {
        let document = &file.analysis.document;
        let columns = document.query().into_iter().flat_map(|query| query.select.columns());
        columns.map(|column| &*document.variables[column.target().var].name).eq(REPORT_COLUMNS)
            && (file.has(Rule::UnboundVariable) || file.has(Rule::OutOfScopeVariable))
    };
    let needs = files.iter().map(|file| Need { path: file.path, value: is_report(file).then_some(()) });
    for assignment in assign(&needs.collect_vec(), None) {
        let reason = format!("a ROBOT report must select these, as in {}.", describe(&assignment.files));
        let names = REPORT_COLUMNS.map(str::to_owned);
        draft.section(&assignment.scope).set("empty-columns", &list(&names[1..]), &reason);
    }
}
