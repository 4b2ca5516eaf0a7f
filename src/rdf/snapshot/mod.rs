//! A Web in a file. `docs/snapshots.md` describes the format.

mod read;
#[cfg(feature = "run")]
mod write;

use std::collections::BTreeMap;
use std::sync::Arc;

use oxrdf::NamedNodeRef;
use oxsdatatypes::DateTime;
#[cfg(feature = "run")]
pub use {read::SnapshotError, write::Syntax};

use super::graph::Graph;
use super::lookup::Lookup;
use super::service::{Answer, ServiceCall};

/// The graph that says how the recorded run went, and the predicates in it.
const NOTES: NamedNodeRef = NamedNodeRef::new_unchecked("urn:sparqlint:snapshot");
const VERSION: &str = "urn:sparqlint:version";
const CUT_SHORT: &str = "urn:sparqlint:cutShort";
const NOW: &str = "urn:sparqlint:now";
const SEED: &str = "urn:sparqlint:seed";
const FAILED: &str = "urn:sparqlint:failed";
const ENDPOINT: &str = "urn:sparqlint:endpoint";
const QUERY: &str = "urn:sparqlint:query";
const RESULTS: &str = "urn:sparqlint:results";
const FORMAT_VERSION: &str = "1";

/// What an answer depends on beside the Web.
#[derive(Clone, Copy)]
pub struct TimeAndSeed {
    /// The value of NOW.
    pub now: DateTime,
    /// For RAND, UUID, STRUUID and BNODE.
    pub seed: u128,
}

/// A call to a SERVICE.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct CallKey {
    endpoint: String,
    query: String,
}

#[derive(Default)]
pub struct Snapshot {
    pub documents: BTreeMap<String, Arc<Graph>>,
    /// The triples that no document serves: those of the default graph that are about blank nodes, and those of
    /// graphs that have no IRI.
    pub outside_documents: Arc<Graph>,
    /// All triples about blank nodes. No two documents share a label unless they came from one response.
    about_blank_nodes: Arc<Graph>,
    pub failures: BTreeMap<String, String>,
    pub answers: BTreeMap<CallKey, Answer>,
    /// Why the recorded run stopped early.
    pub cut_short: Option<String>,
    /// Recorded only for a query that depends on them.
    pub time_and_seed: Option<TimeAndSeed>,
}

impl Snapshot {
    pub fn is_empty(&self) -> bool {
        self.documents.is_empty()
            && self.outside_documents.is_empty()
            && self.failures.is_empty()
            && self.answers.is_empty()
    }

    pub fn holds(&self, document: &str) -> bool {
        self.documents.contains_key(document)
    }

    pub fn document(&self, document: &str) -> Lookup {
        match (self.failures.get(document), self.documents.get(document).cloned()) {
            (Some(reason), graph) => Lookup::Failed(reason.clone(), graph),
            (None, Some(graph)) => Lookup::Found(graph),
            (None, None) => Lookup::Absent("not in the snapshot".to_owned()),
        }
    }

    pub fn about_blank_nodes(&self) -> Arc<Graph> {
        Arc::clone(&self.about_blank_nodes)
    }

    pub fn union(&self) -> Graph {
        self.documents.values().chain([&self.outside_documents]).flat_map(|graph| graph.triples()).collect()
    }

    pub fn key(call: &ServiceCall) -> CallKey {
        CallKey { endpoint: call.endpoint.clone(), query: call.canonical_query() }
    }

    pub fn ask(&self, call: &ServiceCall) -> Answer {
        let answer = self.answers.get(&Self::key(call)).cloned();
        answer.unwrap_or_else(|| Answer::Failed("the snapshot has no recorded answer from this service".to_owned()))
    }
}
