//! Rewrites an engine's extensions in standard SPARQL. Each module finds one kind, and writes its standard form.
//!
//! A fix may leave work for the next round. The label service is replaced with names such as `rdfs:label`, for
//! example, and the next round declares their prefix.

mod aliases;
mod builtins;
mod columns;
mod dates;
mod file;
mod forms;
mod hints;
mod label;
mod leniency;
mod names;
mod paths;
mod prefixes;
mod report;
mod sample;
mod subqueries;
mod templates;
mod virtuoso;

use file::File;
use report::Report;

use crate::diagnostic::Diagnostic;
use crate::dialect::{self, Dialect};
use crate::semantic::Model;
use crate::semantic::restrictions::refused_by;
use crate::text::Span;
use crate::vocabulary::wikidata::LABEL_SERVICE;

/// A diagnostic for each extension, with its standard form as the fix.
pub fn extensions(model: &Model) -> Vec<Diagnostic> {
    let destination = model.settings.destination();
    if model.settings.to == Some(model.settings.dialect) && model.settings.dialect.has_engine() {
        return Vec::new();
    }
    let file = File::new(model);
    let mut report = Report::default();
    if !destination.has_extension(LABEL_SERVICE) {
        label::check(&file, &mut report);
    }
    subqueries::check(&file, &mut report);
    hints::check(&file, &mut report);
    if !destination.has_extension(dialect::engines::blazegraph::NAMESPACE) {
        sample::check(&file, &mut report);
    }
    forms::check(&file, &mut report);
    columns::check(&file, &mut report);
    dates::check(&file, &mut report);
    aliases::check(&file, &mut report);
    leniency::check(&file, &mut report);
    if model.settings.dialect == Dialect::Virtuoso {
        virtuoso::check(&file, &mut report);
    }
    builtins::check(&file, &mut report);
    let is_reported = report.reported_text();
    for (restriction, span) in refused_by(model, destination).into_iter().filter(|(_, span)| !is_reported(*span)) {
        let (message, advice) = restriction.describe(destination.engine);
        report.unfixable(span, message, advice);
    }
    // It comes last, to leave out the prefixes of the text that the other fixes remove.
    prefixes::check(&file, &mut report);
    report.diagnostics
}

/// The last list of languages of each call of the label service that has no `mul`.
pub fn languages_without_mul(model: &Model) -> Vec<Span> {
    label::languages_without_mul(&File::new(model))
}
