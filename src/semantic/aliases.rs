//! Questions about the aliases of a SELECT clause: `(expression AS ?name)`.

use super::scopes::select_of;
use crate::algebra::{Assignment, Column, Occurrence, Operator, Select, Var};
use crate::semantic::Model;

/// How many columns and keys are searched. The limit keeps a huge query from taking quadratic time.
const MAX_COLUMNS: usize = 200;

/// The alias that defines the variable, if the occurrence is in a clause of the same query.
pub fn alias_for<'a>(model: &Model<'a>, occurrence: &Occurrence) -> Option<&'a Assignment> {
    alias_in(select_of(model, occurrence.scope)?, occurrence.var)
}

pub fn alias_in(select: &Select, var: Var) -> Option<&Assignment> {
    aliases(select).find(|alias| alias.target.var == var)
}

pub fn has_aggregate(alias: &Assignment) -> bool {
    alias.value.any(|part| matches!(part.operator, Operator::Aggregate(_)))
}

/// The key of GROUP BY that is only the name of this alias, as the second `?n` in `(COUNT(*) AS ?n) … GROUP BY ?n`.
pub fn key_for<'a>(select: &'a Select, alias: &Assignment) -> Option<&'a Column> {
    let var = alias.target.var;
    if select.pattern.bindings.contains(var) {
        return None;
    }
    select.keys.iter().take(MAX_COLUMNS).find(|key| matches!(key, Column::Variable(named) if named.var == var))
}

/// Whether the read is in a key that names an alias, or in an alias that a key names and that has no aggregate.
/// `rebound-variable` reports both.
pub fn is_in_grouping_alias(model: &Model, read: &Occurrence) -> bool {
    let Some(select) = select_of(model, read.scope) else { return false };
    let is_key = |alias| key_for(select, alias).is_some_and(|key| key.target().span == read.span);
    let is_in_value = |alias: &Assignment| {
        alias.value.span.contains(read.span)
            && select.pattern.bindings.contains(read.var)
            && !has_aggregate(alias)
            && key_for(select, alias).is_some()
    };
    alias_in(select, read.var).is_some_and(is_key) || aliases(select).any(is_in_value)
}

fn aliases(select: &Select) -> impl Iterator<Item = &Assignment> {
    select.columns().iter().take(MAX_COLUMNS).filter_map(Column::assignment)
}
