//! How the groups of a file nest, and what each occurrence of a variable does and sees.

use std::ops::Index;

use super::bindings::Certainty;
use super::term::Var;
use crate::text::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ScopeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// The clauses of a query, or an operation of an update.
    Outermost,
    Subquery {
        sliced: bool,
        grouped: bool,
    },
    Group,
    Optional,
    Minus,
    Exists,
    /// It is joined like a group, and sees what precedes it like an EXISTS.
    Lateral,
    Union,
    Branch,
    Graph,
    Service {
        silent: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Scope {
    pub kind: ScopeKind,
    /// With its keyword; for a subquery, its SELECT clause alone.
    pub span: Span,
    pub parent: Option<ScopeId>,
    /// What an EXISTS lets in from around it, or an OPTIONAL lets in for its filters.
    pub lets_in: Option<View>,
}

/// The bindings that an expression sees: the first `count` of a group, or of the clauses of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct View {
    pub scope: ScopeId,
    pub count: u32,
    pub is_filter: bool,
}

/// How the groups of a file nest. A scope comes after its parent.
#[derive(Debug, Default)]
pub struct Scopes(Vec<Scope>);

impl Scopes {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }

    pub(super) fn add(&mut self, scope: Scope) -> ScopeId {
        self.0.push(scope);
        ScopeId(self.0.len() as u32 - 1)
    }

    /// The scope itself, then those around it.
    pub fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| self[scope].parent)
    }

    /// The view, and those that an OPTIONAL or an EXISTS around it lets in.
    pub fn views(&self, view: View) -> impl Iterator<Item = View> {
        std::iter::successors(Some(view), |view| {
            let is_open = |id: &ScopeId| {
                matches!(self[*id].kind, ScopeKind::Exists | ScopeKind::Lateral)
                    || (*id == view.scope && view.is_filter)
            };
            self.outwards(view.scope).filter(is_open).find_map(|scope| self[scope].lets_in)
        })
    }

    /// The scopes to leave, innermost first, and then to enter, innermost first, on the way
    /// between two scopes. `None` if they are in different operations.
    pub fn route(&self, mut from: ScopeId, mut to: ScopeId) -> Option<(Vec<Scope>, Vec<Scope>)> {
        let mut left = Vec::new();
        let mut entered = Vec::new();
        // The later of two scopes cannot be around the earlier, so it is the one to step out of.
        while from != to {
            if from > to {
                left.push(self[from]);
                from = self[from].parent?;
            } else {
                entered.push(self[to]);
                to = self[to].parent?;
            }
        }
        Some((left, entered))
    }
}

impl Index<ScopeId> for Scopes {
    type Output = Scope;

    fn index(&self, id: ScopeId) -> &Scope {
        &self.0[id.0 as usize]
    }
}

/// One place where a variable is written.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub var: Var,
    pub span: Span,
    pub scope: ScopeId,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// In a triple pattern, or after GRAPH.
    Matched,
    /// A column of VALUES, or bound by a vendor's feature.
    Listed(Certainty),
    /// After AS. `earlier` is where it was in scope already.
    Assigned { certainty: Certainty, earlier: Option<Span> },
    /// In an expression or a template. `tested` marks the argument of BOUND.
    Read { clause: Clause, sees: Visibility, tested: bool, view: View },
}

impl Role {
    pub fn binds(self) -> bool {
        !matches!(self, Self::Read { .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clause {
    Filter,
    Bind,
    Service,
    GroupBy,
    Aggregate,
    Having,
    Select,
    OrderBy,
    Template,
    Describe,
}

/// What a use of a variable can see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Bound(Certainty),
    /// The pattern binds it, but the grouping has dropped it.
    Ungrouped,
    Nothing,
}
