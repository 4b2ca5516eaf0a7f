//! Which queries are run.

use super::{Error, Options, Semantics};
use crate::algebra::{Element, ElementKind, Operator, Parts, Query};
use crate::analysis::Analysis;
use crate::eval::unsupported_function;
use crate::safety::Verdict;
use crate::text::wording::quote;
use crate::text::{LineIndex, Span};

const HAS_ERRORS: &str = "the query has errors";
const IS_UPDATE: &str = "this is an update, and only queries are run";

pub fn refusal_with_diagnostics(analysis: &Analysis, options: &Options) -> Option<&'static str> {
    let has_unbounded_service =
        || analysis.proof(crate::safety::Data::Dataset).is_some_and(|proof| proof.verdict() == Verdict::Unsafe);
    match analysis.verdict() {
        _ if analysis.invalidating_errors > 0 => Some(HAS_ERRORS),
        _ if analysis.is_update() => Some(IS_UPDATE),
        Some(Verdict::Unsafe) if options.semantics == Semantics::Context || has_unbounded_service() => {
            Some("the query is not Web-safe, so lookups could not complete its answer")
        }
        _ => None,
    }
}

fn line_of(analysis: &Analysis, span: Span) -> usize {
    LineIndex::new(analysis.text()).position(span.start()).line
}

fn query_without_placeholders(analysis: &Analysis) -> Result<&Query, Error> {
    if let Some(placeholder) = analysis.document.gaps.first {
        let (text, line) = (quote(analysis.text(), placeholder), line_of(analysis, placeholder));
        let is_parameter = text.strip_prefix(['?', '$']).is_some_and(|name| name.starts_with(char::is_alphanumeric));
        let advice = if is_parameter {
            "`--bind` cannot fill it in, so write its value in the query"
        } else {
            "fill in the template, or use a parameter with `--bind`"
        };
        return Err(Error::refused(format!("`{text}` on line {line} is a placeholder; {advice}")));
    }
    analysis.document.query().ok_or_else(|| Error::refused("the file contains no query"))
}

/// The query, unless it has something that no standard gives a meaning.
pub fn admit<'a>(analysis: &'a Analysis, parts: &Parts) -> Result<&'a Query, Error> {
    let query = query_without_placeholders(analysis)?;
    let service_span = |element: &Element| match &element.kind {
        ElementKind::Service { pattern, .. } => Some(pattern.span),
        _ => None,
    };
    let remote: Vec<Span> = parts.elements().filter_map(service_span).collect();
    let is_remote = |span| remote.iter().any(|pattern| pattern.contains(span));
    if let Some((span, feature)) = analysis.document.vendor_features.iter().find(|(span, _)| !is_remote(*span)) {
        let line = line_of(analysis, *span);
        return Err(Error::refused(format!("{feature}, on line {line}, only works on that store")));
    }
    if let Some((span, name)) = unsupported_function(parts, is_remote) {
        let line = line_of(analysis, span);
        return Err(Error::refused(format!("the function {name}, on line {line}, is not part of SPARQL")));
    }
    Ok(query)
}

/// Whether data that is missing can make results wrong, and not only leave some out.
pub fn is_sensitive_to_gaps(parts: &Parts) -> bool {
    let is_optional_or_minus =
        |element: &Element| matches!(element.kind, ElementKind::Optional(_) | ElementKind::Minus(_));
    parts.elements().any(is_optional_or_minus)
        || parts.expressions.iter().any(|expression| matches!(expression.operator, Operator::Exists(_)))
        || parts.selects.iter().any(|select| select.is_grouped() || (select.is_sliced() && !select.order.is_empty()))
}

/// Which queries are sent to an endpoint.
#[cfg(feature = "run")]
pub fn admit_to_endpoint(analysis: &Analysis) -> Result<&Query, Error> {
    // An error that is suppressed is left to the endpoint. A syntax error is not, as the skipped text could be an update.
    let mut errors = analysis.all_diagnostics.iter().filter(|diagnostic| diagnostic.severity == crate::Severity::Error);
    if analysis.syntax_errors > 0 || errors.any(|error| error.rule.makes_invalid()) {
        return Err(Error::refused(HAS_ERRORS));
    }
    if analysis.is_update() {
        return Err(Error::refused(IS_UPDATE));
    }
    query_without_placeholders(analysis)
}
