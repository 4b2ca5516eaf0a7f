//! Looks up an IRI: over HTTP, or in a snapshot.

mod document;
mod graph;
pub mod live;
mod service;
pub mod snapshot;

use std::fmt;
use std::sync::Arc;

pub use graph::Graph;
pub use service::{Answer, ServiceCall};

/// An RDF term. It prints as in N-Triples.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term(Arc<oxrdf::Term>);

impl Term {
    pub(crate) fn new(term: impl Into<oxrdf::Term>) -> Self {
        Self(Arc::new(term.into()))
    }

    pub(crate) fn rdf(&self) -> &oxrdf::Term {
        &self.0
    }

    /// The IRI, if it is one.
    pub fn iri(&self) -> Option<&str> {
        match self.rdf() {
            oxrdf::Term::NamedNode(iri) => Some(iri.as_str()),
            _ => None,
        }
    }

    /// SPARQL's `STR`.
    pub(crate) fn as_string(&self) -> Option<Self> {
        let literal = if let oxrdf::Term::Literal(literal) = self.rdf() { Some(literal.value()) } else { None };
        Some(Self::new(oxrdf::Literal::from(literal.or(self.iri())?)))
    }

    pub(crate) fn parts_of(triple: oxrdf::Triple) -> [Self; 3] {
        [Self::new(triple.subject), Self::new(triple.predicate), Self::new(triple.object)]
    }

    /// `None` where RDF does not allow a term in its place.
    pub(crate) fn triple([subject, predicate, object]: [&Self; 3]) -> Option<oxrdf::Triple> {
        oxrdf::Triple::from_terms(subject.rdf().clone(), predicate.rdf().clone(), object.rdf().clone()).ok()
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// What a lookup gave.
#[derive(Clone, Debug)]
pub enum Lookup {
    Found(Arc<Graph>),
    /// There is no document, which leaves an answer complete.
    Absent(String),
    /// With whatever could be read of it.
    Failed(String, Option<Arc<Graph>>),
}

impl Lookup {
    pub fn failed(reason: impl Into<String>) -> Self {
        Self::Failed(reason.into(), None)
    }

    /// What two documents about one resource say together.
    pub fn merged(self, other: Self) -> Self {
        let graph = match (self.graph(), other.graph()) {
            (Some(one), Some(other)) => Some(Arc::new(one.triples().chain(other.triples()).collect())),
            (one, other) => one.or(other).cloned(),
        };
        match (self, other, graph) {
            (Self::Failed(reason, _), _, graph) | (_, Self::Failed(reason, _), graph) => Self::Failed(reason, graph),
            (absent, _, graph) => graph.map_or(absent, Self::Found),
        }
    }

    pub fn graph(&self) -> Option<&Arc<Graph>> {
        match self {
            Self::Found(graph) => Some(graph),
            Self::Absent(_) => None,
            Self::Failed(_, graph) => graph.as_ref(),
        }
    }
}

/// The name of the document that describes an IRI.
pub fn document_of(iri: &str) -> &str {
    iri.split_once('#').map_or(iri, |(document, _)| document)
}

pub enum Web {
    Live(Arc<live::Client>),
    Snapshot(Box<snapshot::Snapshot>),
}

impl Web {
    /// Whether a lookup could find anything.
    pub fn can_look_up(&self, document: &str) -> bool {
        crate::vocabulary::is_http(document) || matches!(self, Self::Snapshot(snapshot) if snapshot.holds(document))
    }

    pub async fn look_up(&self, document: &str) -> Lookup {
        match self {
            Self::Live(client) => client.look_up(document).await,
            Self::Snapshot(snapshot) => snapshot.look_up(document),
        }
    }

    /// Where the triples about a blank node are.
    pub fn home_of(&self, blank: &oxrdf::BlankNode) -> Option<Arc<Graph>> {
        match self {
            Self::Live(client) => client.home_of(blank),
            Self::Snapshot(snapshot) => Some(snapshot.about_blank_nodes()),
        }
    }

    pub async fn ask(&self, call: &ServiceCall) -> Answer {
        match self {
            Self::Live(client) => client.ask(call).await,
            Self::Snapshot(snapshot) => snapshot.ask(call),
        }
    }
}
