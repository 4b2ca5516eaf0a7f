//! Suggests the variable that a mistyped one was meant to be. It must be in scope, and have the same role.

use super::scopes::{can_join, can_see};
use crate::algebra::{Clause, ElementKind, Named, Occurrence, Role, Var};
use crate::conventions::typos::{differs_on_purpose, is_clear_typo};
use crate::semantic::Model;
use crate::syntax::Kind;
use crate::text::Span;
use crate::text::wording::{nearest, typo_distance};

/// How many occurrences are searched for a suggestion. The limit keeps a huge file from taking quadratic time.
const MAX_CANDIDATES: usize = 400;

/// The name of a bound variable that this read is probably a typo for, and that would make sense in its place.
pub fn suggest_for_read<'a>(model: &Model<'a>, read: &Occurrence) -> Option<&'a str> {
    similar_name(model, read.var, |binding| can_see(model, read, binding.var) && fits_clause(model, read, binding))
}

/// If the variable of a pattern is written only once, the name that it is probably a typo for.
pub fn suggest_for_singleton<'a>(model: &Model<'a>, named: Named) -> Option<&'a str> {
    if !is_singleton(model, named.var) || !model.variable(named.var).is_named() {
        return None;
    }
    let occurrences = &model.document.occurrences;
    let usage = &occurrences[occurrences.binary_search_by_key(&named.span, |occurrence| occurrence.span).ok()?];
    similar_name(model, named.var, |binding| can_join(model, usage, binding) && has_same_role(model, usage, binding))
}

/// The occurrences that suggestions are taken from.
pub fn candidates<'a>(model: &Model<'a>) -> impl Iterator<Item = &'a Occurrence> + use<'a> {
    model.document.occurrences.iter().take(MAX_CANDIDATES)
}

fn fits_clause(model: &Model, read: &Occurrence, binding: &Occurrence) -> bool {
    // In `(COUNT(?counts) AS ?count)`, `?count` is not in scope yet.
    if let Some(alias) = model.root().enclosing(read.span, Kind::Alias) {
        return !alias.span().contains(binding.span);
    }
    match read.role {
        // In `SELECT ?label ?labels`, `?label` is already listed.
        Role::Read { clause: list @ (Clause::Select | Clause::GroupBy), .. } => !candidates(model).any(|other| {
            let is_listed = match other.role {
                Role::Read { clause, .. } => clause == list && !is_in_alias(model, other),
                role => list == Clause::Select && matches!(role, Role::Assigned { .. }) && other.span > read.span,
            };
            other.var == binding.var && other.scope == read.scope && is_listed
        }),
        Role::Read { clause: Clause::Template, .. } => fits_template(model, read, binding),
        _ => true,
    }
}

fn is_in_alias(model: &Model, occurrence: &Occurrence) -> bool {
    model.root().enclosing(occurrence.span, Kind::Alias).is_some()
}

/// An unbound variable in a template is often left from a pattern that was removed, so a similar name is weak evidence.
fn fits_template(model: &Model, read: &Occurrence, binding: &Occurrence) -> bool {
    let is_likely = is_singleton(model, binding.var)
        || is_clear_typo(&model.variable(read.var).name, &model.variable(binding.var).name);
    is_likely && has_same_role(model, read, binding) && !has_unbound_neighbor(model, read)
}

/// Whether another variable of the same subject's triples is unbound too.
fn has_unbound_neighbor(model: &Model, read: &Occurrence) -> bool {
    let Some(triples) = model.root().enclosing(read.span, Kind::Triples) else { return false };
    let reads = &model.unbound_reads;
    let first = reads.partition_point(|other| other.span.start() < triples.span().start());
    let mut neighbors = reads[first..].iter().take(MAX_CANDIDATES);
    neighbors.any(|other| other.var != read.var && triples.span().contains(other.span))
}

/// Whether both are predicates or neither is. BIND and VALUES can give a value for either role.
fn has_same_role(model: &Model, usage: &Occurrence, binding: &Occurrence) -> bool {
    let has_role = |occurrence: &Occurrence| matches!(occurrence.role, Role::Matched | Role::Read { .. });
    !has_role(usage) || !has_role(binding) || is_predicate(model, usage.span) == is_predicate(model, binding.span)
}

fn is_predicate(model: &Model, span: Span) -> bool {
    let spans = model.cache.predicate_spans.get_or_init(|| {
        let groups = model.parts.groups.iter().chain(&model.parts.templates);
        let predicates = groups.flat_map(|group| &group.elements).filter_map(|element| match &element.kind {
            ElementKind::Triple(triple) => triple.path.link(),
            _ => None,
        });
        predicates.map(|predicate| predicate.span).collect()
    });
    spans.contains(&span)
}

/// Whether the variable is written only once.
pub fn is_singleton(model: &Model, var: Var) -> bool {
    let counts = model.cache.occurrence_counts.get_or_init(|| {
        let mut counts = vec![0; model.document.variables.count()];
        for occurrence in &model.document.occurrences {
            counts[occurrence.var.index()] += 1;
        }
        counts
    });
    counts[var.index()] == 1
}

/// Whether a placeholder mentions the name, beside its `uses` as a variable. The placeholder may then bind or use it.
pub fn is_written_elsewhere(model: &Model, name: &str, uses: usize) -> bool {
    let words = || model.source.text().split(|c: char| !c.is_alphanumeric() && c != '_');
    model.document.gaps.first.is_some() && words().filter(|word| *word == name).count() > uses
}

fn similar_name<'a>(model: &Model<'a>, var: Var, is_allowed: impl Fn(&Occurrence) -> bool) -> Option<&'a str> {
    let written = &*model.variable(var).name;
    let mut names = Vec::new();
    for binding in candidates(model).filter(|occurrence| occurrence.role.binds()) {
        let variable = model.variable(binding.var);
        let name = &*variable.name;
        let is_similar = typo_distance(written, name).is_some() && !differs_on_purpose(written, name);
        if variable.is_named() && is_similar && !names.contains(&name) && is_allowed(binding) {
            names.push(name);
        }
    }
    nearest(written, names)
}
