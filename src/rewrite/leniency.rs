//! What `non-portable` leaves out because the engine of the dialect accepts it.

use super::aliases::is_reused;
use super::file::File;
use super::report::{Obstacle, Report};
use crate::algebra::{Assignment, Column, Occurrence};
use crate::edits;
use crate::regex::Regex;
use crate::semantic::portability::{NonPortableRead, non_portable_reads};
use crate::semantic::regex_calls::RegexCall;
use crate::semantic::scopes::select_of;
use crate::text::wording::excerpt;

pub fn check(file: &File, report: &mut Report) {
    if file.settings.dialect.has_engine() {
        check_reads(file, report);
        check_regular_expressions(file, report);
    }
}

fn check_reads(file: &File, report: &mut Report) {
    for (kind, reads) in non_portable_reads(file, file.unbound_reads.iter().copied()) {
        if !file.ties(kind.feature()) {
            continue;
        }
        let (place, help) = match kind {
            NonPortableRead::AliasInHaving(_) => ("in HAVING", "repeat the expression"),
            NonPortableRead::AliasInAggregate(_) => ("in an aggregate", "repeat the expression, or name it with BIND"),
            NonPortableRead::GraphName { .. } => ("inside its GRAPH", "move it after the GRAPH's closing brace"),
        };
        let message = format!("by the standard, `{}` has no value {place}", file.variable(reads[0].var));
        report.fixable(reads[0].span, message, help, || {
            if awaits_renaming(file, reads[0]) {
                return Err(Obstacle(help));
            }
            edits::give_value(file, kind, &reads).ok_or(Obstacle(help))
        });
    }
}

/// A copy of an expression would keep the old name of a variable that another fix renames.
fn awaits_renaming(file: &File, read: &Occurrence) -> bool {
    select_of(file, read.scope).is_some_and(|select| {
        let is_renamed = |alias: &Assignment| is_reused(file, select, alias);
        select.columns().iter().filter_map(Column::assignment).any(is_renamed)
    })
}

fn check_regular_expressions(file: &File, report: &mut Report) {
    const HELP: &str = "use only the regular expressions of XPath";
    for call in file.parts.expressions.iter().copied().filter_map(RegexCall::of) {
        if let Some((pattern, Ok(Regex { extensions, .. }))) = call.parse()
            && let Some(first) = extensions.iter().find(|found| !found.support.includes(file.settings.destination()))
        {
            let message =
                format!("`{}` in a regular expression is not standard", excerpt(&pattern.value[first.range.clone()]));
            report.fixable(pattern.span, message, HELP, || {
                edits::standard_regex(file, &call, &extensions).ok_or(Obstacle(HELP))
            });
        }
    }
}
