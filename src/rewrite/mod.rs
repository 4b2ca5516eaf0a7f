//! Rewrites an engine's extensions in standard SPARQL. Each module finds one kind, and writes its standard form.
//!
//! A fix may leave work for the next round. The label service is replaced with names such as `rdfs:label`, for
//! example, and the next round declares their prefix.

mod aliases;
mod builtins;
mod file;
mod hints;
mod label;
mod leniency;
mod names;
mod prefixes;
mod report;
mod sample;
mod subqueries;
mod templates;
mod virtuoso;

use file::File;
use report::Report;

use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;
use crate::semantic::Model;

/// A diagnostic for each extension, with its standard form as the fix.
pub fn extensions(model: &Model) -> Vec<Diagnostic> {
    let file = File::new(model);
    let mut report = Report::default();
    label::check(&file, &mut report);
    subqueries::check(&file, &mut report);
    hints::check(&file, &mut report);
    sample::check(&file, &mut report);
    builtins::check(&file, &mut report);
    aliases::check(&file, &mut report);
    leniency::check(&file, &mut report);
    if model.settings.dialect == Dialect::Virtuoso {
        virtuoso::check(&file, &mut report);
    }
    // It comes last, to leave out the prefixes of the text that the other fixes remove.
    prefixes::check(&file, &mut report);
    report.diagnostics
}
