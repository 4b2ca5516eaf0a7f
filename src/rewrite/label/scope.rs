//! Where the variables of a lookup are bound, apart from the label service. They are compared by name.

use crate::algebra::{Certainty, Element, ElementKind, Group, Occurrence, ScopeId, ScopeKind, Select};
use crate::semantic::Model;
use crate::semantic::scopes::{group_of, select_of};

/// The query or subquery that a group belongs to.
pub fn query_of<'a>(model: &Model<'a>, group: &Group) -> Option<&'a Select> {
    model.document.scopes.outwards(group.scope).find_map(|scope| select_of(model, scope))
}

/// The scope and those around it, inside its query.
pub fn outwards(model: &Model, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
    model.document.scopes.outwards(scope).take_while(|scope| select_of(model, *scope).is_none())
}

/// How certainly the element binds the variable.
pub fn certainty(model: &Model, element: &Element, name: &str) -> Option<Certainty> {
    let mut found = None;
    element.each_binding(&mut |var, binding| {
        if model.variable(var).name == name {
            found = found.max(Some(binding.certainty));
        }
    });
    let is_real = match element.kind {
        ElementKind::Vendor(_) => false,
        ElementKind::Group(_) | ElementKind::Optional(_) | ElementKind::Union(_) if found == Some(Certainty::Maybe) => {
            element.groups().iter().any(|group| certainty_in(model, group, name).is_some())
        }
        _ => true,
    };
    found.filter(|_| is_real)
}

pub fn certainty_in(model: &Model, group: &Group, name: &str) -> Option<Certainty> {
    group.elements.iter().filter_map(|element| certainty(model, element, name)).max()
}

/// Whether something that the group is joined with binds the variable.
pub fn is_bound_around(model: &Model, select: &Select, group: &Group, name: &str) -> bool {
    let around = outwards(model, group.scope).skip(1).filter_map(|scope| group_of(model, scope));
    let mut others = around.flat_map(|outer| &outer.elements).filter(|element| !element.span.contains(group.span));
    let mut listed = select.values.iter().flat_map(|values| &values.columns);
    others.any(|element| certainty(model, element, name).is_some())
        || listed.any(|column| model.variable(column.var).name == name)
}

/// Whether two scopes are in different branches of one UNION, so that no row comes from both.
pub fn are_alternatives(model: &Model, one: ScopeId, other: ScopeId) -> bool {
    let Some((left, entered)) = model.document.scopes.route(one, other) else { return false };
    [left, entered].iter().all(|scopes| scopes.last().is_some_and(|scope| scope.kind == ScopeKind::Branch))
}

/// The places in the query's pattern where the variable is written, except those that a subquery keeps to itself.
pub fn mentions<'a>(model: &Model<'a>, select: &Select, name: &str) -> Vec<&'a Occurrence> {
    let occurrences = model.document.occurrences.iter();
    let named: Vec<&Occurrence> = occurrences
        .filter(|occurrence| !occurrence.span.range().is_empty() && model.variable(occurrence.var).name == name)
        .collect();
    let is_in_query = |occurrence: &&&Occurrence| {
        let mut scopes = model.document.scopes.outwards(occurrence.scope);
        scopes.find_map(|scope| select_of(model, scope)).is_some_and(|owner| std::ptr::eq(owner, select))
    };
    let bound = select.pattern.bindings.iter().map(|(var, _)| var).find(|var| model.variable(*var).name == name);
    let var = named.iter().find(is_in_query).map(|occurrence| occurrence.var).or(bound);
    named
        .into_iter()
        .filter(|occurrence| Some(occurrence.var) == var && select.pattern.span.contains(occurrence.span))
        .collect()
}
