//! Variables, terms, paths and triple patterns.

use std::borrow::Cow;
use std::fmt;
use std::ops::Index;

use compact_str::CompactString;
use oxrdf::NamedNodeRef;
use spargebra::term::{Literal, NamedNode};

use crate::dialect;
use crate::text::Span;
use crate::text::wording::excerpt;

/// A variable. A subquery's private `?x` is a different `Var` from the `?x` around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Named,
    /// Named, and the caller supplies its value.
    Parameter,
    BlankNode,
    /// Holds the value of an aggregate, or of a group key that has no name.
    Hidden,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Without its `?`. For a blank node, how it is written.
    pub name: CompactString,
    pub kind: VariableKind,
}

impl Variable {
    pub fn is_named(&self) -> bool {
        matches!(self.kind, VariableKind::Named | VariableKind::Parameter)
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_named() { "?" } else { "" })?;
        f.write_str(&excerpt(&self.name))
    }
}

#[derive(Debug)]
pub struct Variables(Vec<Variable>);

impl Default for Variables {
    fn default() -> Self {
        Self(Vec::with_capacity(Self::USUAL_COUNT))
    }
}

impl Variables {
    /// Room for the variables of most queries, so that their tables do not have to grow.
    pub(super) const USUAL_COUNT: usize = 14;

    pub(super) fn add(&mut self, name: &str, kind: VariableKind) -> Var {
        self.0.push(Variable { name: name.into(), kind });
        Var(self.0.len() as u32 - 1)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Var, &Variable)> + Clone {
        (0..).map(Var).zip(&self.0)
    }

    pub fn named(&self) -> impl Iterator<Item = (Var, &str)> + Clone {
        self.iter().filter(|(_, variable)| variable.is_named()).map(|(var, variable)| (var, &*variable.name))
    }

    pub fn is_parameter(&self, var: Var) -> bool {
        self[var].kind == VariableKind::Parameter
    }
}

impl Index<Var> for Variables {
    type Output = Variable;

    fn index(&self, var: Var) -> &Variable {
        &self.0[var.index()]
    }
}

/// An IRI, expanded and resolved, but not validated. A constant one, such as `rdf:type`, needs no allocation.
#[derive(Clone, Debug)]
pub struct Iri(Cow<'static, str>);

impl Iri {
    pub(super) fn new(iri: String) -> Self {
        Self(Cow::Owned(iri))
    }

    pub(super) fn constant(iri: NamedNodeRef<'static>) -> Self {
        Self(Cow::Borrowed(iri.as_str()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub(super) fn into_named_node(self) -> NamedNode {
        NamedNode::new_unchecked(self.0)
    }
}

impl fmt::Display for Iri {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.0)
    }
}

#[derive(Clone, Debug)]
pub struct Term {
    pub span: Span,
    pub kind: TermKind,
    /// False for a constant that a program may replace, or that depends on a base which is not known.
    pub is_final: bool,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    /// A variable or a blank node.
    Variable(Var),
    Iri(Iri),
    Literal(Literal),
    Triple(Box<Triple>),
    /// A constant whose value is not in the text: a placeholder, or a term with an error.
    Opaque,
}

impl Term {
    pub(super) fn new(span: Span, kind: TermKind) -> Self {
        Self { span, kind, is_final: true }
    }

    pub fn final_iri(&self) -> Option<&str> {
        self.iri().filter(|_| self.is_final)
    }

    pub fn final_literal(&self) -> Option<&Literal> {
        self.literal().filter(|_| self.is_final)
    }
    pub fn var(&self) -> Option<Var> {
        match self.kind {
            TermKind::Variable(var) => Some(var),
            _ => None,
        }
    }

    pub fn iri(&self) -> Option<&str> {
        match &self.kind {
            TermKind::Iri(iri) => Some(iri.as_str()),
            _ => None,
        }
    }

    pub fn literal(&self) -> Option<&Literal> {
        match &self.kind {
            TermKind::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    /// Visits the term, or the terms inside it if it is a triple term.
    // Inlined so that only a triple term pays for the recursion.
    #[inline(always)]
    pub fn each_leaf<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        match &self.kind {
            TermKind::Triple(triple) => triple.each_term(visit),
            _ => visit(self),
        }
    }

    #[inline(always)]
    pub fn each_variable(&self, visit: &mut impl FnMut(Var, Span)) {
        match &self.kind {
            TermKind::Variable(var) => visit(*var, self.span),
            TermKind::Triple(triple) => each_variable_of_triple_term(triple, visit),
            TermKind::Iri(_) | TermKind::Literal(_) | TermKind::Opaque => {}
        }
    }
}

/// Keeps the recursion out of the functions that are inlined.
#[cold]
#[inline(never)]
fn each_variable_of_triple_term(triple: &Triple, visit: &mut impl FnMut(Var, Span)) {
    triple.each_variable(visit);
}

#[derive(Clone, Debug)]
pub struct Path {
    pub span: Span,
    pub kind: PathKind,
}

#[derive(Clone, Debug)]
pub enum PathKind {
    /// An IRI or, as a whole predicate, a variable.
    Link(Term),
    /// Any predicate but these, forwards. Inverse members are lowered to an inverse of this.
    AnyBut(Vec<Term>),
    Inverse(Box<Path>),
    Sequence(Vec<Path>),
    Alternative(Vec<Path>),
    Repeat(Box<Path>, Repetition),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    ZeroOrOne,
    ZeroOrMore,
    OneOrMore,
}

impl Path {
    pub fn link(&self) -> Option<&Term> {
        match &self.kind {
            PathKind::Link(term) => Some(term),
            _ => None,
        }
    }

    /// Whether the path leads from any term to itself, in no steps.
    pub fn may_be_empty(&self) -> bool {
        match &self.kind {
            PathKind::Link(_) | PathKind::AnyBut(_) => false,
            PathKind::Inverse(inner) | PathKind::Repeat(inner, Repetition::OneOrMore) => inner.may_be_empty(),
            PathKind::Repeat(..) => true,
            PathKind::Sequence(steps) => steps.iter().all(Self::may_be_empty),
            PathKind::Alternative(choices) => choices.iter().any(Self::may_be_empty),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Triple {
    pub subject: Term,
    pub path: Path,
    pub object: Term,
}

impl Triple {
    pub fn span(&self) -> Span {
        self.subject.span.to(self.path.span).to(self.object.span)
    }

    /// Whether its predicate passes an argument to the store, so that it matches no data.
    pub fn is_store_argument(&self) -> bool {
        self.path.link().and_then(Term::iri).is_some_and(dialect::is_store_argument)
    }

    /// Visits the subject, a simple predicate and the object, looking inside triple terms.
    pub fn each_term<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        self.subject.each_leaf(visit);
        if let Some(predicate) = self.path.link() {
            visit(predicate);
        }
        self.object.each_leaf(visit);
    }

    #[inline(always)]
    pub fn each_variable(&self, visit: &mut impl FnMut(Var, Span)) {
        self.subject.each_variable(visit);
        if let Some(predicate) = self.path.link() {
            predicate.each_variable(visit);
        }
        self.object.each_variable(visit);
    }
}
