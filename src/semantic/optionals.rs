//! Questions about the place of an OPTIONAL.

use super::scopes::group_of;
use crate::algebra::{Certainty, ElementKind, Group, Named, Parts, ScopeKind};
use crate::semantic::Model;

/// For an OPTIONAL that shares no variable with what precedes it, the first of its variables that a later, required
/// pattern binds. In `OPTIONAL { ?s :name ?name } ?s a :Person`, that is the second `?s`.
pub fn later_required_binding(group: &Group, optional: &Group) -> Option<Named> {
    if group.shared_with_earlier(optional).next().is_some() {
        return None;
    }
    let first = first_required_binding(group, optional)?;
    if has_constant_subject(optional) { None } else { Some(first) }
}

/// For an OPTIONAL that shares no variable with what precedes it, the first of its variables that a required pattern
/// binds outside its group. In `?s a :Person GRAPH :g { OPTIONAL { ?s :name ?name } }`, that is the first `?s`.
pub fn outer_required_binding(model: &Model, group: &Group, optional: &Group) -> Option<Named> {
    if group.shared_with_earlier(optional).next().is_some() {
        return None;
    }
    let scopes = &model.document.scopes;
    // These kinds of group are joined with the group around them.
    let joined = scopes.outwards(group.scope).take_while(|scope| {
        use ScopeKind::*;
        matches!(scopes[*scope].kind, Group | Graph | Service { .. } | Branch | Union)
    });
    let mut outer_groups = joined.filter_map(|scope| group_of(model, scopes[scope].parent?));
    let first = outer_groups.find_map(|outer| first_required_binding(outer, optional))?;
    if has_constant_subject(optional) { None } else { Some(first) }
}

fn first_required_binding(group: &Group, optional: &Group) -> Option<Named> {
    let required = optional.bindings.iter().filter_map(|(var, _)| {
        let binding = group.bindings.get(var)?;
        (binding.certainty == Certainty::Always).then_some(Named { var, span: binding.site })
    });
    required.min_by_key(|named| named.span)
}

/// A pattern with a constant subject does not depend on earlier patterns, so its position is probably intended.
pub fn has_constant_subject(group: &Group) -> bool {
    Parts::of_group(group)
        .elements()
        .any(|element| matches!(&element.kind, ElementKind::Triple(triple) if triple.subject.var().is_none()))
}
