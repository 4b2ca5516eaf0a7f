//! Diagnostics as the protocol has them.

use lsp_types::*;
use sparqlint::{ConfigError, Rule, Severity};

use crate::document::View;

/// An error that the library did not place.
pub fn at(position: Position, code: Option<&str>, message: &str) -> Diagnostic {
    Diagnostic {
        range: Range::new(position, position),
        severity: Some(DiagnosticSeverity::ERROR),
        code: code.map(|code| NumberOrString::String(code.to_owned())),
        source: Some("sparqlint".to_owned()),
        message: message.to_owned(),
        ..Diagnostic::default()
    }
}

pub fn of_config(error: &ConfigError) -> Diagnostic {
    let position = error.position.map(|position| {
        Position::new(position.line.saturating_sub(1) as u32, position.column.saturating_sub(1) as u32)
    });
    at(position.unwrap_or_default(), None, &error.message)
}

pub fn one(view: &View, found: &sparqlint::Diagnostic) -> Diagnostic {
    let related = found.related.iter().map(|label| DiagnosticRelatedInformation {
        location: Location::new(view.uri.clone(), view.range(label.span)),
        message: label.message.to_string(),
    });
    let help = found.help.as_ref().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
    Diagnostic {
        range: view.range(found.span),
        severity: Some(if found.severity == Severity::Error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        related_information: (!found.related.is_empty()).then(|| related.collect()),
        tags: matches!(found.rule, Rule::UnusedPrefix | Rule::UnusedSuppression)
            .then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..at(Position::default(), Some(found.rule.name()), &format!("{}{help}", found.message))
    }
}

pub fn all(view: &View) -> Vec<Diagnostic> {
    let (shown, omitted) = (view.analysis.diagnostics(), view.analysis.omitted());
    let rest = shown
        .last()
        .filter(|_| omitted > 0)
        .map(|last| at(view.position(last.span.end()), None, &format!("{omitted} more diagnostics are not shown")));
    shown
        .iter()
        .map(|found| one(view, found))
        .chain(rest.map(|rest| Diagnostic { severity: Some(DiagnosticSeverity::INFORMATION), ..rest }))
        .collect()
}
