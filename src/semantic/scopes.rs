//! Finds the group or the query of a scope, and the variables that a read can see.

use crate::algebra::{Group, Occurrence, Role, ScopeId, ScopeKind, Select, Var};
use crate::semantic::Model;

pub fn group_of<'a>(model: &Model<'a>, scope: ScopeId) -> Option<&'a Group> {
    let groups = model.parts.groups.iter();
    let by_scope = model.cache.groups_by_scope.get_or_init(|| groups.map(|group| (group.scope, *group)).collect());
    by_scope.get(&scope).copied()
}

/// Whether the group's own scope, or one around it, is of a wanted kind.
pub fn is_inside(model: &Model, group: &Group, wanted: impl Fn(ScopeKind) -> bool) -> bool {
    let scopes = &model.document.scopes;
    scopes.outwards(group.scope).any(|scope| wanted(scopes[scope].kind))
}

/// The query whose clauses are in this scope.
pub fn select_of<'a>(model: &Model<'a>, scope: ScopeId) -> Option<&'a Select> {
    let scopes = &model.document.scopes;
    let selects = model.parts.selects.iter();
    let by_scope = model
        .cache
        .selects_by_scope
        .get_or_init(|| selects.filter_map(|select| Some((scopes[select.pattern.scope].parent?, *select))).collect());
    by_scope.get(&scope).copied()
}

/// Whether the variable would have a value in the place of `read`.
pub fn can_see(model: &Model, read: &Occurrence, var: Var) -> bool {
    let Role::Read { view, .. } = read.role else { return false };
    model.document.scopes.views(view).any(|view| {
        let of_group = group_of(model, view.scope).map(|group| &group.bindings);
        let bindings = of_group.or_else(|| Some(&select_of(model, view.scope)?.visible));
        bindings.is_some_and(|bindings| bindings.had(var, view.count))
    })
}

/// Whether a pattern in the place of `usage` would join with the variable of `binding`.
pub fn can_join(model: &Model, usage: &Occurrence, binding: &Occurrence) -> bool {
    let Some((left, entered)) = model.document.scopes.route(binding.scope, usage.scope) else { return false };
    let is_in_other_branch = entered.last().is_some_and(|outermost| outermost.kind == ScopeKind::Branch);
    let enters_subquery = entered.iter().any(|scope| matches!(scope.kind, ScopeKind::Subquery { .. }));
    let mut around_usage = model.document.scopes.outwards(usage.scope);
    let is_visible = left.is_empty() || around_usage.any(|scope| binds(model, scope, binding.var));
    is_visible && !is_in_other_branch && !enters_subquery
}

fn binds(model: &Model, scope: ScopeId, var: Var) -> bool {
    group_of(model, scope).is_some_and(|group| group.bindings.contains(var))
}
