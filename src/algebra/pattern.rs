//! Graph patterns, the modifiers of a query, and expressions. They hold each other: a FILTER has an expression, and
//! an EXISTS has a pattern.

use itertools::Itertools;
use spargebra::algebra::{AggregateFunction, Function};

use super::bindings::{Bindings, Certainty};
use super::scope::ScopeId;
use super::term::{Term, Triple, Var};
use crate::syntax::Kind;
use crate::text::Span;

/// The standard's translation of `{ … }`: the elements are folded from the left, each by a join
/// unless it is OPTIONAL, MINUS or BIND, and the filters apply to the result.
#[derive(Clone, Debug, Default)]
pub struct Group {
    pub span: Span,
    pub elements: Vec<Element>,
    pub filters: Vec<Expr>,
    pub scope: ScopeId,
    pub bindings: Bindings,
    /// For an OPTIONAL or a MINUS, how many variables of the group around it are in scope before it.
    pub preceding: u32,
    /// Whether it is evaluated for each row of the elements before it.
    pub is_lateral: bool,
}

impl Group {
    /// The variables of one of its OPTIONALs or MINUSes that an earlier element binds too.
    pub fn shared_with_earlier(&self, inner: &Self) -> impl Iterator<Item = Var> {
        inner.bindings.iter().map(|(var, _)| var).filter(|var| self.bindings.had(*var, inner.preceding))
    }
}

#[derive(Clone, Debug)]
pub struct Element {
    pub span: Span,
    pub kind: ElementKind,
}

#[derive(Clone, Debug)]
pub enum ElementKind {
    Triple(Triple),
    Group(Group),
    Union(Vec<Group>),
    Optional(Group),
    Minus(Group),
    Bind(Assignment),
    Values(Values),
    Subquery(Box<Select>),
    Graph {
        name: Term,
        pattern: Group,
    },
    Service {
        name: Term,
        pattern: Group,
        silent: bool,
    },
    /// Something of a vendor's that has no standard meaning, with the variables it may bind.
    Vendor(Vec<Named>),
}

/// A variable where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Named {
    pub var: Var,
    pub span: Span,
}

/// `expression AS ?target`.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub target: Named,
    pub value: Expr,
    pub certainty: Certainty,
}

#[derive(Clone, Debug)]
pub struct Values {
    pub span: Span,
    pub columns: Vec<Named>,
    /// Each row is as wide as `columns`. `None` is UNDEF.
    pub rows: Vec<Vec<Option<Term>>>,
}

/// An item of SELECT or of GROUP BY.
#[derive(Clone, Debug)]
pub enum Column {
    Variable(Named),
    Computed(Assignment),
}

impl Column {
    pub fn target(&self) -> Named {
        match self {
            Self::Variable(named) => *named,
            Self::Computed(assignment) => assignment.target,
        }
    }

    pub fn assignment(&self) -> Option<&Assignment> {
        match self {
            Self::Variable(_) => None,
            Self::Computed(assignment) => Some(assignment),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Duplicates {
    #[default]
    Kept,
    Reduced,
    Distinct,
}

#[derive(Clone, Debug)]
pub struct OrderKey {
    pub value: Expr,
    pub descending: bool,
}

/// The number of a LIMIT or an OFFSET, and the clause it stands in.
#[derive(Clone, Copy, Debug)]
pub struct Count {
    /// `None` for a placeholder.
    pub value: Option<usize>,
    pub span: Span,
}

/// A pattern with its modifiers, in the order in which they apply. Every query form has one.
#[derive(Clone, Debug, Default)]
pub struct Select {
    pub span: Span,
    /// The SELECT clause, or the keyword of another form.
    pub head: Span,
    pub pattern: Group,
    pub group_clause: Option<Span>,
    pub keys: Vec<Column>,
    pub aggregates: Vec<Aggregate>,
    pub having: Vec<Expr>,
    pub values: Option<Values>,
    /// `None` for `*`, and for the forms that have no projection.
    pub projection: Option<Vec<Column>>,
    pub order: Vec<OrderKey>,
    pub duplicates: Duplicates,
    pub offset: Option<Count>,
    pub limit: Option<Count>,
    /// A placeholder or an error hides part of the clauses.
    pub is_partial: bool,
    /// What is bound after grouping.
    pub grouped: Bindings,
    /// What its last clause sees.
    pub visible: Bindings,
    /// What it projects.
    pub bindings: Bindings,
}

impl Select {
    pub fn is_grouped(&self) -> bool {
        self.group_clause.is_some() || !self.aggregates.is_empty()
    }

    pub fn is_sliced(&self) -> bool {
        self.limit.is_some() || self.offset.is_some()
    }

    pub fn columns(&self) -> &[Column] {
        self.projection.as_deref().unwrap_or_default()
    }

    /// The projected variables, in order and each once.
    pub fn projected(&self) -> Vec<Var> {
        match &self.projection {
            Some(columns) => columns.iter().map(|column| column.target().var).unique().collect(),
            None => self.bindings.iter().map(|(var, _)| var).sorted().collect(),
        }
    }

    /// The expressions of its clauses.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let assigned = self.keys.iter().chain(self.columns()).filter_map(Column::assignment);
        assigned
            .map(|assignment| &assignment.value)
            .chain(self.aggregates.iter().filter_map(|aggregate| aggregate.argument.as_ref()))
            .chain(&self.having)
            .chain(self.order.iter().map(|key| &key.value))
    }
}

impl Element {
    /// The span of the keyword that it starts with.
    pub fn keyword(&self, keyword: Kind) -> Span {
        Span::new(self.span.start(), self.span.start() + keyword.spelling().len())
    }

    /// The groups directly inside it.
    pub fn groups(&self) -> &[Group] {
        use ElementKind::*;
        match &self.kind {
            Group(group)
            | Optional(group)
            | Minus(group)
            | Graph { pattern: group, .. }
            | Service { pattern: group, .. } => std::slice::from_ref(group),
            Union(branches) => branches,
            Subquery(select) => std::slice::from_ref(&select.pattern),
            Triple(_) | Bind(_) | Values(_) | Vendor(_) => &[],
        }
    }

    /// Whether it is joined with its neighbors, so that its place among them does not matter.
    pub fn is_joined(&self) -> bool {
        !matches!(self.kind, ElementKind::Optional(_) | ElementKind::Minus(_) | ElementKind::Bind(_))
    }
}

/// An operator and its arguments.
#[derive(Clone, Debug)]
pub struct Expr {
    pub span: Span,
    pub operator: Operator,
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub enum Operator {
    Term(Term),
    Or,
    And,
    Not,
    Compare(Comparison),
    /// The first argument is looked for among the others.
    In,
    /// What stands between each two arguments, from left to right.
    Arithmetic(Vec<Arithmetic>),
    Plus,
    Minus,
    Function(Function),
    Bound,
    If,
    Coalesce,
    Exists(Box<Group>),
    /// The value of one of the query's aggregates.
    Aggregate(Var),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    SameTerm,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Debug)]
pub struct Aggregate {
    pub result: Var,
    pub span: Span,
    pub function: AggregateFunction,
    pub distinct: bool,
    /// `None` for `COUNT(*)`.
    pub argument: Option<Expr>,
}

impl Expr {
    pub fn term(&self) -> Option<&Term> {
        match &self.operator {
            Operator::Term(term) => Some(term),
            _ => None,
        }
    }

    pub fn var(&self) -> Option<Var> {
        self.term()?.var()
    }

    /// Whether this call gives another value each time.
    pub fn is_volatile(&self) -> bool {
        matches!(
            self.operator,
            Operator::Function(Function::Rand | Function::Uuid | Function::StrUuid | Function::BNode)
        )
    }
}
