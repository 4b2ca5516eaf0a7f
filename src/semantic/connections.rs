//! Finds the sets of variables that patterns and expressions connect.

use rustc_hash::FxHashMap;

use super::components::{Component, Connections};
use super::disjoint_sets::DisjointSets;
use crate::algebra::{Column, Element, ElementKind, Expr, Group, Named, Operator, Parts, Var};
use crate::semantic::Model;
use crate::text::Span;

pub fn connections<'m, 'a>(model: &'m Model<'a>) -> &'m Connections<'a> {
    model.cache.connections.get_or_init(|| {
        // The sets cover the whole file, because a pattern outside a group can connect two patterns inside it.
        let count = model.document.variables.count();
        let mut sets = DisjointSets::new(count);
        connect_by_patterns(model, &mut sets, None);
        // Patterns alone connect most queries, and reading the expressions costs more.
        if model.parts.groups.iter().all(|group| is_connected(group, &mut sets)) {
            return Connections::default();
        }
        connect_by_expressions(model, &mut sets);
        let groups: Vec<_> = model.parts.groups.iter().filter(|group| !is_connected(group, &mut sets)).collect();
        let products = groups.into_iter().map(|&group| (group, components(group, &mut sets))).collect();
        Connections { products, sets: (0..count).map(|index| sets.find(index)).collect() }
    })
}

/// The elements of a group that can add rows.
fn matching_elements(group: &Group) -> impl Iterator<Item = &Element> {
    group.elements.iter().filter(|element| !matches!(element.kind, ElementKind::Bind(_) | ElementKind::Vendor(_)))
}

/// Whether all variables of the group are in one set.
fn is_connected(group: &Group, sets: &mut DisjointSets) -> bool {
    let mut first_set = None;
    let mut is_connected = true;
    for element in matching_elements(group) {
        element.each_binding(&mut |var, _| {
            let set = sets.find(var.index());
            is_connected &= *first_set.get_or_insert(set) == set;
        });
    }
    is_connected
}

/// The components of a group, in the order of the text.
fn components(group: &Group, sets: &mut DisjointSets) -> Vec<Component> {
    // Two elements are in one component if they have variables in the same set.
    let mut element_sets = DisjointSets::new(group.elements.len());
    let mut first_element_of_set = FxHashMap::default();
    let mut bindings = Vec::new();
    for (index, element) in matching_elements(group).enumerate() {
        element.each_binding(&mut |var, binding| {
            let first_element = *first_element_of_set.entry(sets.find(var.index())).or_insert(index);
            element_sets.union([first_element, index]);
            bindings.push((index, Named { var, span: binding.site }));
        });
    }
    bindings.sort_by_key(|(_, named)| named.span);

    let mut components = FxHashMap::default();
    for (index, named) in bindings {
        let entry = components.entry(element_sets.find(index));
        entry.or_insert(Component { first: named, variables: Vec::new() }).variables.push(named.var);
    }
    let mut components: Vec<Component> = components.into_values().collect();
    components.sort_by_key(|component| component.first.span);
    components
}

fn connect(sets: &mut DisjointSets, variables: impl IntoIterator<Item = Var>) {
    sets.union(variables.into_iter().map(Var::index));
}

/// Ignores the patterns inside `excluded`.
pub(super) fn connect_by_patterns(model: &Model, sets: &mut DisjointSets, excluded: Option<Span>) {
    let mut variables = Vec::new();
    for element in model.parts.elements() {
        if excluded.is_some_and(|excluded| excluded.contains(element.span)) {
            continue;
        }
        match &element.kind {
            ElementKind::Triple(_) | ElementKind::Values(_) => element.each_binding(&mut |var, _| variables.push(var)),
            ElementKind::Graph { name, .. } if name.var().is_some() => {
                element.each_binding(&mut |var, _| variables.push(var));
            }
            ElementKind::Service { name, pattern, .. } if name.var().is_some() => {
                variables.extend(pattern.bindings.iter().map(|(var, _)| var));
                variables.extend(name.var());
            }
            _ => continue,
        }
        connect(sets, variables.drain(..));
    }
    for values in model.parts.selects.iter().filter_map(|select| select.values.as_ref()) {
        connect(sets, values.columns.iter().map(|column| column.var));
    }
}

pub(super) fn connect_by_expressions(model: &Model, sets: &mut DisjointSets) {
    let variables_in = |expression: &Expr| Parts::of_expression(expression).variables();
    for element in model.parts.elements() {
        if let ElementKind::Bind(bind) = &element.kind {
            connect(sets, variables_in(&bind.value).into_iter().chain([bind.target.var]));
        }
    }
    for filter in model.parts.groups.iter().flat_map(|group| &group.filters) {
        filter.each_conjunct(&mut |condition| connect(sets, variables_in(condition)));
    }
    for select in &model.parts.selects {
        for aggregate in &select.aggregates {
            connect(sets, aggregate.argument.iter().flat_map(variables_in).chain([aggregate.result]));
        }
        for assignment in select.keys.iter().chain(select.columns()).filter_map(Column::assignment) {
            let mut variables = vec![assignment.target.var];
            assignment.value.each(&mut |part| match part.operator {
                Operator::Aggregate(result) => variables.push(result),
                _ => variables.extend(part.var()),
            });
            connect(sets, variables);
        }
    }
}
