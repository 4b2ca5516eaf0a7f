//! A whole file: its declarations, and its query or update.

use super::pattern::{Group, Select};
use super::scope::{Clause, Occurrence, Role, Scopes};
use super::term::{Term, Variables};
use crate::text::Span;

#[derive(Debug, Default)]
pub struct Document {
    pub body: Body,
    pub base: Option<oxiri::Iri<String>>,
    pub prefixes: Vec<Prefix>,
    /// Every IRI and prefixed name outside the declarations of prefixes.
    pub iris: Vec<IriUse>,
    /// The prefixed names that have a `:` in their local name, each with the index of its prefix.
    pub names_with_colon: Vec<(Span, usize)>,
    pub variables: Variables,
    pub scopes: Scopes,
    pub occurrences: Vec<Occurrence>,
    pub gaps: Gaps,
    /// The EXISTS, MINUS and templates that hold a placeholder, which binds nothing outside them. They are in order.
    pub open_regions: Vec<Span>,
    /// How much of `MAX_EXPANDED_BYTES` is used.
    pub expanded_bytes: usize,
    /// The uses of features that only one vendor defines, each with its name.
    pub vendor_features: Vec<(Span, &'static str)>,
}

/// Where placeholders stand for text that the analysis cannot see.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gaps {
    /// Among the declarations.
    pub prologue: bool,
    /// Among patterns or conditions, or in a subquery's clauses.
    pub pattern: bool,
    /// Among the clauses around the outermost pattern, where FROM or VALUES could stand.
    pub clauses: bool,
    /// Where it could bind a variable that the rest of the query sees.
    pub bindings: bool,
    /// Not a placeholder, but an engine's form of which the algebra shows only the scopes.
    pub meaning: bool,
    /// The first placeholder of any kind.
    pub first: Option<Span>,
}

#[derive(Debug, Default)]
pub enum Body {
    #[default]
    Empty,
    Query(Box<Query>),
    Update(Vec<Operation>),
}

#[derive(Debug)]
pub struct Query {
    pub form: Form,
    pub dataset: Option<Dataset>,
    pub select: Select,
}

#[derive(Debug)]
pub enum Form {
    Select,
    Ask,
    Construct(Group),
    /// Empty for `DESCRIBE *`.
    Describe(Vec<Term>),
}

#[derive(Debug, Default)]
pub struct Dataset {
    pub default: Vec<Term>,
    pub named: Vec<Term>,
}

/// An operation of an update. Those that only name graphs have neither templates nor a pattern.
#[derive(Debug, Default)]
pub struct Operation {
    pub templates: Vec<Group>,
    pub pattern: Option<Group>,
}

#[derive(Debug)]
pub struct Prefix {
    /// The name without its colon, where it is declared or else first used.
    pub name: Span,
    /// `None` if nothing declares it, or a placeholder hides it.
    pub namespace: Option<String>,
    pub origin: PrefixOrigin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrefixOrigin {
    File {
        declaration: Span,
        iri: Span,
    },
    /// The settings or the dialect.
    Assumed,
    Undeclared,
}

#[derive(Clone, Copy, Debug)]
pub struct IriUse {
    pub span: Span,
    pub form: IriForm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IriForm {
    Full,
    /// Relative, with no base to resolve it against, and not a placeholder.
    Unresolved,
    /// With the prefix at this index of `Document::prefixes`.
    Prefixed(usize),
}

impl Document {
    pub fn has_variable_service(&self) -> bool {
        self.occurrences.iter().any(|occurrence| matches!(occurrence.role, Role::Read { clause: Clause::Service, .. }))
    }

    pub fn query(&self) -> Option<&Query> {
        match &self.body {
            Body::Query(query) => Some(query),
            _ => None,
        }
    }
}
