//! The result of looking up a document.

use std::sync::Arc;

use super::Graph;

const NO_RDF: &str = "no RDF";

/// The result of looking up a document.
#[derive(Clone, Debug)]
pub enum Lookup {
    Found(Arc<Graph>),
    /// There is no document, for this reason. The answer is still complete.
    Absent(String),
    /// The reason, and the part of the document that could be read.
    Failed(String, Option<Arc<Graph>>),
}

impl Lookup {
    #[cfg(feature = "run")]
    pub fn failed(reason: impl Into<String>) -> Self {
        Self::Failed(reason.into(), None)
    }

    /// The result for a response that holds no RDF.
    #[cfg(feature = "run")]
    pub fn no_rdf() -> Self {
        Self::Absent(NO_RDF.to_owned())
    }

    /// Whether the server sent a response, but one without RDF. A 404 is not such a response.
    pub fn has_no_rdf(&self) -> bool {
        matches!(self, Self::Absent(reason) if reason == NO_RDF)
    }

    /// What two documents about one resource say together. It is a failure if either is.
    #[cfg(feature = "run")]
    pub fn merged(self, other: Self) -> Self {
        let graph = match (self.graph(), other.graph()) {
            (Some(one), Some(other)) => Some(merge(one, other)),
            (one, other) => one.or(other).cloned(),
        };
        match (self, other) {
            (Self::Failed(reason, _), _) | (_, Self::Failed(reason, _)) => Self::Failed(reason, graph),
            (first, _) => graph.map_or(first, Self::Found),
        }
    }

    /// Keeps what could be read, for a failure that another document has made up for.
    #[cfg(feature = "run")]
    pub fn without_failure(self) -> Self {
        match self {
            Self::Failed(_, Some(graph)) if !graph.is_empty() => Self::Found(graph),
            Self::Failed(..) => Self::no_rdf(),
            other => other,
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

/// A graph that only repeats the other is left out, or each of its blank nodes would be counted twice.
#[cfg(feature = "run")]
fn merge(one: &Arc<Graph>, other: &Arc<Graph>) -> Arc<Graph> {
    if repeats(other, one) {
        return Arc::clone(one);
    }
    if repeats(one, other) {
        return Arc::clone(other);
    }
    let mut union: Graph = one.triples().chain(other.triples()).collect();
    union.encoded_iris = one.encoded_iris + other.encoded_iris;
    Arc::new(union)
}

/// Whether `whole` has each triple of `part` at least as often, when all blank nodes are taken as equal.
#[cfg(feature = "run")]
fn repeats(part: &Graph, whole: &Graph) -> bool {
    let count_shapes = |graph: &Graph| {
        let erase_blank = |term: super::Term| if term.rdf().is_blank_node() { None } else { Some(term) };
        itertools::Itertools::counts(graph.triples().map(|triple| triple.map(erase_blank)))
    };
    if part.len() > whole.len() {
        return false;
    }
    let available = count_shapes(whole);
    count_shapes(part).iter().all(|(shape, count)| available.get(shape).is_some_and(|found| found >= count))
}

/// The name of the document that describes an IRI.
pub fn document_of(iri: &str) -> &str {
    iri.split_once('#').map_or(iri, |(document, _)| document)
}
