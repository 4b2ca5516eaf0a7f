//! Fixes for a name that is used where the standard gives it no value.

use super::removal::removal;
use super::statements::move_after;
use crate::algebra::{Assignment, Named, Occurrence, Operator, Role, Select};
use crate::diagnostic::{Edit, Fix};
use crate::semantic::Model;
use crate::semantic::aliases::alias_in;
use crate::semantic::portability::NonPortableRead;
use crate::semantic::scopes::select_of;
use crate::syntax::{Kind, Node};

/// A longer expression is not repeated by a fix.
const MAX_REPEATED_BYTES: usize = 500;

/// Swaps the alias and the key.
pub fn move_into_key(model: &Model, alias: &Assignment, key: Named) -> Option<Fix> {
    let alias = model.root().enclosing(alias.target.span, Kind::Alias)?;
    if !alias.has(Kind::OpenParen) || !is_bare_key(model, key) {
        return None;
    }
    // The space keeps the variable apart from a keyword that follows the bracket.
    let is_before_word = model.source.text()[alias.span().end()..].starts_with(char::is_alphabetic);
    let column = format!("{}{}", model.text(key.span), if is_before_word { " " } else { "" });
    let edits = [Edit::replace(alias.span(), column), Edit::replace(key.span, alias.text())];
    Some(Fix::new_unsafe("Move the expression to GROUP BY", edits))
}

/// `None` if no other key would be left, since the author then meant to group by something else.
pub fn remove_key(model: &Model, select: &Select, key: Named) -> Option<Fix> {
    let has_other_key = select.keys.iter().any(|other| alias_in(select, other.target().var).is_none());
    if !has_other_key || !is_bare_key(model, key) {
        return None;
    }
    Some(Fix::new_unsafe("Remove from GROUP BY", [removal(model.lines(), key.span)]))
}

/// Whether the key has no brackets, and the GROUP BY is written in the query.
fn is_bare_key(model: &Model, key: Named) -> bool {
    model.root().covering(key.span).parent().is_some_and(|parent| parent.kind() == Kind::GroupClause)
}

/// Gives the reads, which are all of one variable, a value by the standard.
pub fn give_value(model: &Model, kind: NonPortableRead, reads: &[&Occurrence]) -> Option<Fix> {
    use NonPortableRead::*;
    match kind {
        AliasInHaving(alias) | AliasInAggregate(alias) => repeat_expression(model, alias, reads),
        GraphName { pattern, .. } => move_filter_after(model, pattern, reads),
    }
}

/// Replaces each read with the expression of the alias.
fn repeat_expression(model: &Model, alias: &Assignment, reads: &[&Occurrence]) -> Option<Fix> {
    let select = select_of(model, reads[0].scope)?;
    let expression =
        model.root().enclosing(alias.target.span, Kind::Alias)?.children_where(Kind::is_expression).next()?;
    // BOUND takes only a variable.
    let is_replaceable =
        |read: &&Occurrence| read.scope == reads[0].scope && matches!(read.role, Role::Read { tested: false, .. });
    let uses_alias = alias.value.any(|part| part.var().is_some_and(|var| alias_in(select, var).is_some()));
    let can_repeat = expression.text().len() <= MAX_REPEATED_BYTES
        && expression.inner_comments().is_empty()
        && !alias.value.any(|part| part.is_volatile());
    if uses_alias || !can_repeat || !reads.iter().all(is_replaceable) {
        return None;
    }
    let text = match alias.value.operator {
        Operator::Term(_) | Operator::Aggregate(_) | Operator::Function(_) | Operator::If | Operator::Coalesce => {
            expression.text().to_owned()
        }
        _ => format!("({})", expression.text()),
    };
    let edits: Vec<Edit> = reads.iter().map(|read| Edit::replace(read.span, &text)).collect();
    Some(Fix::new_unsafe("Repeat the expression", edits))
}

/// Moves the FILTER that has all the reads to after the GRAPH pattern.
fn move_filter_after(model: &Model, pattern: Node, reads: &[&Occurrence]) -> Option<Fix> {
    let filter = model.root().enclosing(reads[0].span, Kind::FilterPattern)?;
    let is_directly_inside = filter.parent()?.parent()? == pattern;
    // Outside, an EXISTS would be matched in another graph.
    let has_exists = filter.tokens().any(|token| token.kind() == Kind::Exists);
    if !is_directly_inside || has_exists || !reads.iter().all(|read| filter.span().contains(read.span)) {
        return None;
    }
    Some(Fix::new_unsafe("Move the FILTER after the GRAPH", move_after(model.lines(), &[filter], pattern)))
}
