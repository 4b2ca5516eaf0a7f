//! The reads that the standard leaves unbound, but that some engines give a value.

use itertools::Itertools;

use super::aliases::{alias_for, alias_in, has_aggregate};
use super::edits;
use super::scopes::select_of;
use crate::algebra::{Assignment, Clause, Occurrence, Operator, Role, ScopeKind};
use crate::diagnostic::{Edit, Fix};
use crate::dialect::Feature;
use crate::lint::Context;
use crate::syntax::{Kind, Node};

/// A longer expression is not repeated by a fix.
const MAX_REPEATED_BYTES: usize = 500;

#[derive(Clone, Copy)]
pub enum NonPortableRead<'a> {
    /// `SELECT (COUNT(*) AS ?n) … HAVING(?n > 1)`.
    AliasInHaving(&'a Assignment),
    /// `SELECT (?a + 1 AS ?b) (SUM(?b) AS ?sum)`.
    AliasInAggregate(&'a Assignment),
    /// `GRAPH ?g { … FILTER(?g != :old) }`, with the whole GRAPH pattern and its variable.
    GraphName { pattern: Node<'a>, name: Node<'a> },
}

impl<'a> NonPortableRead<'a> {
    /// `None` also if the engine of the dialect gives it no value, since the query is then wrong.
    pub fn of(context: &Context<'a>, read: &Occurrence) -> Option<Self> {
        let Role::Read { clause, .. } = read.role else { return None };
        let kind = match clause {
            Clause::Having => Self::AliasInHaving(alias_for(context, read)?),
            Clause::Aggregate => Self::alias_in_aggregate(context, read)?,
            Clause::Filter | Clause::Bind => Self::graph_name(context, read)?,
            _ => return None,
        };
        (!context.settings.dialect.has_engine() || context.engine().has(kind.feature())).then_some(kind)
    }

    pub fn feature(self) -> Feature {
        match self {
            Self::AliasInHaving(_) => Feature::AliasInHaving,
            Self::AliasInAggregate(_) => Feature::AliasInAggregate,
            Self::GraphName { .. } => Feature::GraphNameInside,
        }
    }

    /// Gives the reads, which are all of one variable, a value by the standard.
    pub fn fix(self, context: &Context, reads: &[&Occurrence]) -> Option<Fix> {
        match self {
            Self::AliasInHaving(alias) | Self::AliasInAggregate(alias) => repeat_expression(context, alias, reads),
            Self::GraphName { pattern, .. } => move_filter_after(context, pattern, reads),
        }
    }

    fn alias_in_aggregate(context: &Context<'a>, read: &Occurrence) -> Option<Self> {
        let alias = alias_for(context, read)?;
        let is_in_select = select_of(context, read.scope)?.head.contains(read.span);
        if !is_in_select || alias.target.span > read.span || has_aggregate(alias) {
            return None;
        }
        Some(Self::AliasInAggregate(alias))
    }

    fn graph_name(context: &Context<'a>, read: &Occurrence) -> Option<Self> {
        let scopes = &context.document.scopes;
        let mut outwards = scopes.outwards(read.scope).map(|scope| scopes[scope]);
        let graph = outwards.find(|scope| scope.kind != ScopeKind::Optional)?;
        if graph.kind != ScopeKind::Graph {
            return None;
        }
        let pattern = context.root().enclosing(read.span, Kind::GraphPattern)?;
        let name = pattern.child(Kind::Variable)?;
        if name.text()[1..] != *context.variable(read.var).name {
            return None;
        }
        Some(Self::GraphName { pattern, name })
    }
}

/// Those of `reads` that are not portable, grouped by variable and kind, in the order of the text.
pub fn non_portable_reads<'a, 'r>(
    context: &Context<'a>,
    reads: impl Iterator<Item = &'r Occurrence>,
) -> Vec<(NonPortableRead<'a>, Vec<&'r Occurrence>)> {
    let is_in_having = |read: &Occurrence| matches!(read.role, Role::Read { clause: Clause::Having, .. });
    let reads = reads.filter(|read| NonPortableRead::of(context, read).is_some());
    let groups = reads.into_group_map_by(|read| (read.var, is_in_having(read))).into_values();
    let groups = groups.sorted_by_key(|reads| reads[0].span);
    groups.filter_map(|reads| Some((NonPortableRead::of(context, reads[0])?, reads))).collect()
}

/// Replaces each read with the expression of the alias.
fn repeat_expression(context: &Context, alias: &Assignment, reads: &[&Occurrence]) -> Option<Fix> {
    let select = select_of(context, reads[0].scope)?;
    let expression =
        context.root().enclosing(alias.target.span, Kind::Alias)?.children_where(Kind::is_expression).next()?;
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
fn move_filter_after(context: &Context, pattern: Node, reads: &[&Occurrence]) -> Option<Fix> {
    let filter = context.root().enclosing(reads[0].span, Kind::FilterPattern)?;
    let is_directly_inside = filter.parent()?.parent()? == pattern;
    // Outside, an EXISTS would be matched in another graph.
    let has_exists = filter.tokens().any(|token| token.kind() == Kind::Exists);
    if !is_directly_inside || has_exists || !reads.iter().all(|read| filter.span().contains(read.span)) {
        return None;
    }
    Some(Fix::new_unsafe("Move the FILTER after the GRAPH", edits::move_after(context.lines(), &[filter], pattern)))
}
