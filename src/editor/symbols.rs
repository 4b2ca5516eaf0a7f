//! Variables and prefixes: where each is defined and used.

use crate::algebra::{IriForm, Occurrence, PrefixOrigin, Var};
use crate::analysis::Analysis;
use crate::semantic::prefixes::name_with_colon;
use crate::text::Span;

/// One place where a variable or a prefix is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Reference {
    /// With the `?` of a variable, and without the colon of a prefix.
    pub span: Span,
    /// Whether it binds the variable, or declares the prefix.
    pub defines: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Variable(Var),
    /// By its index in `Document::prefixes`.
    Prefix(usize),
}

/// The occurrences that are in the text. A dialect may add others, for a label or for a column without a name.
pub(super) fn written_occurrences(analysis: &Analysis) -> impl Iterator<Item = &Occurrence> {
    analysis.document.occurrences.iter().filter(|occurrence| {
        let name = analysis.text()[occurrence.span.range()].strip_prefix(['?', '$']);
        name == Some(&analysis.document.variables[occurrence.var].name)
    })
}

pub(super) fn variable_at(analysis: &Analysis, offset: usize) -> Option<&Occurrence> {
    written_occurrences(analysis)
        .filter(|occurrence| occurrence.span.touches(offset))
        .max_by_key(|occurrence| (occurrence.span.start(), occurrence.role.binds()))
}

/// The index of the prefix that is used or declared at the offset.
fn prefix_at(analysis: &Analysis, offset: usize) -> Option<usize> {
    for iri in &analysis.document.iris {
        if let IriForm::Prefixed(index) = iri.form
            && iri.span.touches(offset)
        {
            return Some(index);
        }
    }
    analysis.document.prefixes.iter().position(|prefix| {
        matches!(prefix.origin, PrefixOrigin::File { .. }) && name_with_colon(prefix).touches(offset)
    })
}

pub(super) fn symbol_at(analysis: &Analysis, offset: usize) -> Option<Symbol> {
    match variable_at(analysis, offset) {
        Some(occurrence) => Some(Symbol::Variable(occurrence.var)),
        None => prefix_at(analysis, offset).map(Symbol::Prefix),
    }
}

/// The declaration and the uses of a prefix.
fn prefix_references(analysis: &Analysis, index: usize) -> Vec<Reference> {
    let prefix = &analysis.document.prefixes[index];
    let mut references = Vec::new();
    if matches!(prefix.origin, PrefixOrigin::File { .. }) {
        references.push(Reference { span: prefix.name, defines: true });
    }
    for iri in &analysis.document.iris {
        if iri.form == IriForm::Prefixed(index) {
            let start = iri.span.start();
            references.push(Reference { span: Span::new(start, start + prefix.name.range().len()), defines: false });
        }
    }
    references
}

/// Every place where the variable or prefix at the offset is written, in order.
/// A subquery's private variable is distinct from one with the same name outside it.
pub fn references(analysis: &Analysis, offset: usize) -> Vec<Reference> {
    let Some((query, offset)) = analysis.query_at(offset) else { return Vec::new() };
    let in_file = |reference: Reference| Reference { span: query.span_in_file(reference.span), ..reference };
    references_in_query(query.analysis, offset).into_iter().map(in_file).collect()
}

pub(super) fn references_in_query(analysis: &Analysis, offset: usize) -> Vec<Reference> {
    let mut references = match symbol_at(analysis, offset) {
        None => Vec::new(),
        Some(Symbol::Prefix(index)) => prefix_references(analysis, index),
        Some(Symbol::Variable(var)) => written_occurrences(analysis)
            .filter(|occurrence| occurrence.var == var)
            .map(|occurrence| Reference { span: occurrence.span, defines: occurrence.role.binds() })
            .collect(),
    };
    references.sort();
    references.dedup_by_key(|reference| reference.span);
    references
}

/// The first place that binds the variable at the offset, or the declaration of the prefix there.
pub fn definition(analysis: &Analysis, offset: usize) -> Option<Span> {
    references(analysis, offset).into_iter().find(|reference| reference.defines).map(|reference| reference.span)
}
