//! The reads that the standard leaves unbound, but that some engines give a value.

use itertools::Itertools;

use super::aliases::{alias_for, has_aggregate};
use super::scopes::select_of;
use crate::algebra::{Assignment, Clause, Occurrence, Role, ScopeKind};
use crate::dialect::Feature;
use crate::semantic::Model;
use crate::syntax::{Kind, Node};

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
    pub fn of(model: &Model<'a>, read: &Occurrence) -> Option<Self> {
        let Role::Read { clause, .. } = read.role else { return None };
        let kind = match clause {
            Clause::Having => Self::AliasInHaving(alias_for(model, read)?),
            Clause::Aggregate => Self::alias_in_aggregate(model, read)?,
            Clause::Filter | Clause::Bind => Self::graph_name(model, read)?,
            _ => return None,
        };
        (!model.settings.dialect.has_engine() || model.engine().has(kind.feature())).then_some(kind)
    }

    pub fn feature(self) -> Feature {
        match self {
            Self::AliasInHaving(_) => Feature::AliasInHaving,
            Self::AliasInAggregate(_) => Feature::AliasInAggregate,
            Self::GraphName { .. } => Feature::GraphNameInside,
        }
    }

    fn alias_in_aggregate(model: &Model<'a>, read: &Occurrence) -> Option<Self> {
        let alias = alias_for(model, read)?;
        let is_in_select = select_of(model, read.scope)?.head.contains(read.span);
        if !is_in_select || alias.target.span > read.span || has_aggregate(alias) {
            return None;
        }
        Some(Self::AliasInAggregate(alias))
    }

    fn graph_name(model: &Model<'a>, read: &Occurrence) -> Option<Self> {
        let scopes = &model.document.scopes;
        let mut outwards = scopes.outwards(read.scope).map(|scope| scopes[scope]);
        let graph = outwards.find(|scope| scope.kind != ScopeKind::Optional)?;
        if graph.kind != ScopeKind::Graph {
            return None;
        }
        let pattern = model.root().enclosing(read.span, Kind::GraphPattern)?;
        let name = pattern.child(Kind::Variable)?;
        if name.text()[1..] != *model.variable(read.var).name {
            return None;
        }
        Some(Self::GraphName { pattern, name })
    }
}

/// Those of `reads` that are not portable, grouped by variable and kind, in the order of the text.
pub fn non_portable_reads<'a, 'r>(
    model: &Model<'a>,
    reads: impl Iterator<Item = &'r Occurrence>,
) -> Vec<(NonPortableRead<'a>, Vec<&'r Occurrence>)> {
    let is_in_having = |read: &Occurrence| matches!(read.role, Role::Read { clause: Clause::Having, .. });
    let reads = reads.filter(|read| NonPortableRead::of(model, read).is_some());
    let groups = reads.into_group_map_by(|read| (read.var, is_in_having(read))).into_values();
    let groups = groups.sorted_by_key(|reads| reads[0].span);
    groups.filter_map(|reads| Some((NonPortableRead::of(model, reads[0])?, reads))).collect()
}
