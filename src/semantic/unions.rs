//! Finds the branches of a UNION that leave a variable of a neighboring pattern free.
//!
//! In `{ ?a :p ?x } UNION { ?a :q ?y } ?x :name ?name`, the rows of the second branch have no `?x`, so each is paired
//! with every name. In `?a :r ?x { ?x :p 1 } UNION { ?a :q 2 }` that does not happen: `?a` leads to `?x`.

use super::connections::{connect_by_expressions, connect_by_patterns};
use super::disjoint_sets::DisjointSets;
use crate::algebra::{Certainty, Element, ElementKind, Group, Named, Parts, Var};
use crate::semantic::Model;
use crate::text::Span;

/// How many joins of a file are examined. Each takes time in proportion to the file.
const MAX_EXAMINED: usize = 16;

/// How many elements and branches of a group are searched.
const MAX_SEARCHED: usize = 64;

pub struct PartialJoin {
    /// The variable in the neighboring pattern.
    pub join: Named,
    /// Where one branch binds it.
    pub site: Span,
    /// A branch that is not connected to it.
    pub branch: Span,
}

pub fn partial_joins(model: &Model) -> Vec<PartialJoin> {
    let mut found = Vec::new();
    let mut examined = 0;
    for group in model.parts.groups.iter().filter(|group| group.elements.len() > 1) {
        for union in group.elements.iter().take(MAX_SEARCHED) {
            let ElementKind::Union(branches) = &union.kind else { continue };
            let branches = &branches[..branches.len().min(MAX_SEARCHED)];
            let joins = joins_on_some_branches(group, union, branches);
            if joins.is_empty() || examined == MAX_EXAMINED {
                continue;
            }
            examined += 1;
            let mut sets = DisjointSets::new(model.document.variables.count());
            connect_by_patterns(model, &mut sets, Some(union.span));
            connect_by_expressions(model, &mut sets);
            let mut joins = joins.into_iter().take(MAX_EXAMINED);
            found.extend(joins.find_map(|join| check_join(model, union, branches, join, &mut sets)));
        }
    }
    found
}

/// Where the later elements of the group match a variable that only some branches bind.
fn joins_on_some_branches(group: &Group, union: &Element, branches: &[Group]) -> Vec<Named> {
    let mut joins = Vec::new();
    let mut bound_earlier: Vec<Var> = Vec::new();
    let is_partial = |var| {
        let binds = |branch: &Group| branch.bindings.contains(var);
        branches.iter().any(binds) && !branches.iter().all(binds)
    };
    for element in group.elements.iter().take(MAX_SEARCHED) {
        let is_later = element.span.start() >= union.span.end();
        let is_pattern = !matches!(
            element.kind,
            ElementKind::Union(_) | ElementKind::Bind(_) | ElementKind::Values(_) | ElementKind::Vendor(_)
        );
        if element.span == union.span || (is_later && !is_pattern) {
            continue;
        }
        let mut own = Vec::new();
        let mut is_anchored = false;
        element.each_binding(&mut |var, binding| {
            if !is_partial(var) {
                is_anchored |= branches[0].bindings.certainty(var) == Some(Certainty::Always);
            } else if is_later {
                own.push(Named { var, span: binding.site });
            } else if bound_earlier.len() < MAX_SEARCHED {
                bound_earlier.push(var);
            }
        });
        if !is_anchored {
            joins.extend(own.into_iter().filter(|join| !bound_earlier.contains(&join.var)));
        }
    }
    joins
}

fn check_join(
    model: &Model,
    union: &Element,
    branches: &[Group],
    join: Named,
    sets: &mut DisjointSets,
) -> Option<PartialJoin> {
    let set = sets.find(join.var.index());
    if starts_from_constant(model, union, set, sets) {
        return None;
    }
    let branch = branches.iter().find(|branch| {
        let parts = Parts::of_group(branch);
        // A branch with no triple, such as `{}`, is there to keep the other pattern's rows as they are.
        parts.triples().next().is_some() && !parts.variables().iter().any(|var| sets.find(var.index()) == set)
    })?;
    let site = branches.iter().find_map(|branch| branch.bindings.get(join.var))?.site;
    Some(PartialJoin { join, site, branch: branch.span })
}

/// Whether something outside the UNION limits the variables of the set to a few values.
fn starts_from_constant(model: &Model, union: &Element, set: usize, sets: &mut DisjointSets) -> bool {
    let mut is_limited = false;
    for element in model.parts.elements().filter(|element| !union.span.contains(element.span)) {
        let is_constant = match &element.kind {
            ElementKind::Triple(triple) => triple.subject.var().is_none() || triple.is_store_argument(),
            ElementKind::Values(_) => true,
            _ => continue,
        };
        element.each_binding(&mut |var, _| {
            is_limited |= (is_constant || model.is_parameter(var)) && sets.find(var.index()) == set;
        });
    }
    is_limited
}
