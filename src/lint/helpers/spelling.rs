//! Suggests the variable that a mistyped one was meant to be. It must be in scope, and have the same role.

use super::scopes::{can_join, can_see};
use super::typos::{differs_on_purpose, is_clear_typo};
use crate::algebra::{Clause, ElementKind, Named, Occurrence, Role, Var};
use crate::lint::Context;
use crate::syntax::Kind;
use crate::text::Span;
use crate::text::wording::{nearest, typo_distance};

/// How many occurrences are searched for a suggestion. The limit keeps a huge file from taking quadratic time.
const MAX_CANDIDATES: usize = 400;

/// The name of a bound variable that this read is probably a typo for, and that would make sense in its place.
pub fn suggest_for_read<'a>(context: &Context<'a>, read: &Occurrence) -> Option<&'a str> {
    similar_name(context, read.var, |binding| can_see(context, read, binding) && fits_clause(context, read, binding))
}

/// If the variable of a pattern is written only once, the name that it is probably a typo for.
pub fn suggest_for_singleton<'a>(context: &Context<'a>, named: Named) -> Option<&'a str> {
    if !is_singleton(context, named.var) || !context.variable(named.var).is_named() {
        return None;
    }
    let occurrences = &context.document.occurrences;
    let usage = &occurrences[occurrences.binary_search_by_key(&named.span, |occurrence| occurrence.span).ok()?];
    similar_name(context, named.var, |binding| {
        can_join(context, usage, binding) && has_same_role(context, usage, binding)
    })
}

/// The occurrences that suggestions are taken from.
pub fn candidates<'a>(context: &Context<'a>) -> impl Iterator<Item = &'a Occurrence> + use<'a> {
    context.document.occurrences.iter().take(MAX_CANDIDATES)
}

fn fits_clause(context: &Context, read: &Occurrence, binding: &Occurrence) -> bool {
    // In `(COUNT(?counts) AS ?count)`, `?count` is not in scope yet.
    if let Some(alias) = context.root().enclosing(read.span, Kind::Alias) {
        return !alias.span().contains(binding.span);
    }
    match read.role {
        // In `SELECT ?label ?labels`, `?label` is already listed.
        Role::Read { clause: list @ (Clause::Select | Clause::GroupBy), .. } => !candidates(context).any(|other| {
            let is_in_list = matches!(other.role, Role::Read { clause, .. } if clause == list);
            is_in_list && other.var == binding.var && other.scope == read.scope && !is_in_alias(context, other)
        }),
        Role::Read { clause: Clause::Template, .. } => fits_template(context, read, binding),
        _ => true,
    }
}

fn is_in_alias(context: &Context, occurrence: &Occurrence) -> bool {
    context.root().enclosing(occurrence.span, Kind::Alias).is_some()
}

/// An unbound variable in a template is often left from a pattern that was removed, so a similar name is weak evidence.
fn fits_template(context: &Context, read: &Occurrence, binding: &Occurrence) -> bool {
    let is_likely = is_singleton(context, binding.var)
        || is_clear_typo(&context.variable(read.var).name, &context.variable(binding.var).name);
    is_likely && has_same_role(context, read, binding) && !has_unbound_neighbor(context, read)
}

/// Whether another variable of the same subject's triples is unbound too.
fn has_unbound_neighbor(context: &Context, read: &Occurrence) -> bool {
    let Some(triples) = context.root().enclosing(read.span, Kind::Triples) else { return false };
    let reads = &context.unbound_reads;
    let first = reads.partition_point(|other| other.span.start() < triples.span().start());
    let mut neighbors = reads[first..].iter().take(MAX_CANDIDATES);
    neighbors.any(|other| other.var != read.var && triples.span().contains(other.span))
}

/// Whether both are predicates or neither is. BIND and VALUES can give a value for either role.
fn has_same_role(context: &Context, usage: &Occurrence, binding: &Occurrence) -> bool {
    let has_role = |occurrence: &Occurrence| matches!(occurrence.role, Role::Matched | Role::Read { .. });
    !has_role(usage) || !has_role(binding) || is_predicate(context, usage.span) == is_predicate(context, binding.span)
}

fn is_predicate(context: &Context, span: Span) -> bool {
    let spans = context.cache.predicate_spans.get_or_init(|| {
        let groups = context.parts.groups.iter().chain(&context.parts.templates);
        let predicates = groups.flat_map(|group| &group.elements).filter_map(|element| match &element.kind {
            ElementKind::Triple(triple) => triple.path.link(),
            _ => None,
        });
        predicates.map(|predicate| predicate.span).collect()
    });
    spans.contains(&span)
}

/// Whether the variable is written only once.
pub fn is_singleton(context: &Context, var: Var) -> bool {
    let counts = context.cache.occurrence_counts.get_or_init(|| {
        let mut counts = vec![0; context.document.variables.count()];
        for occurrence in &context.document.occurrences {
            counts[occurrence.var.index()] += 1;
        }
        counts
    });
    counts[var.index()] == 1
}

/// Whether a placeholder mentions the name, beside its `uses` as a variable. The placeholder may then bind or use it.
pub fn is_written_elsewhere(context: &Context, name: &str, uses: usize) -> bool {
    let words = || context.source.text().split(|c: char| !c.is_alphanumeric() && c != '_');
    context.document.gaps.first.is_some() && words().filter(|word| *word == name).count() > uses
}

fn similar_name<'a>(context: &Context<'a>, var: Var, is_allowed: impl Fn(&Occurrence) -> bool) -> Option<&'a str> {
    let written = &*context.variable(var).name;
    let mut names = Vec::new();
    for binding in candidates(context).filter(|occurrence| occurrence.role.binds()) {
        let variable = context.variable(binding.var);
        let name = &*variable.name;
        let is_similar = typo_distance(written, name).is_some() && !differs_on_purpose(written, name);
        if variable.is_named() && is_similar && !names.contains(&name) && is_allowed(binding) {
            names.push(name);
        }
    }
    nearest(written, names)
}
