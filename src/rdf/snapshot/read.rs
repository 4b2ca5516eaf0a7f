//! Reads a snapshot from any RDF file.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;
use oxrdf::{BlankNode, GraphName, NamedOrBlankNode, Quad, Triple};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::*;
use crate::rdf::document::{self, DocumentError};
use crate::rdf::lookup::document_of;
use crate::rdf::results::{Results, ResultsError};
use crate::rdf::term::Term;
use crate::text::wording::excerpt;

#[derive(Debug, thiserror::Error)]
pub enum SnapshotError {
    #[error(transparent)]
    Syntax(#[from] DocumentError),
    #[error("it is in version {0} of the format, and this sparqlint reads version {FORMAT_VERSION}; upgrade it")]
    Version(String),
    #[error("the recorded answer of {endpoint} cannot be read: {reason}")]
    Answer { endpoint: String, reason: ResultsError },
    #[error("`{}` is not a valid value of <{predicate}>", excerpt(value))]
    Note { predicate: &'static str, value: String },
}

/// What the notes say about one subject, by predicate.
type Note = HashMap<String, String>;
type ReadResults = fn(&str) -> Result<Results, ResultsError>;

impl Snapshot {
    #[cfg(feature = "run")]
    pub fn parse(text: &str, base: &str) -> Result<Self, SnapshotError> {
        let quads = document::parse_file(text, base)?;
        Self::with_notes(quads, |results| Results::parse(results.as_bytes(), "", &mut |term| term))
    }

    /// Reads only the formats that a snapshot is written in: TriG or N-Quads, with the answers of services in JSON.
    pub fn parse_trig(text: &str, base: &str) -> Result<Self, SnapshotError> {
        Self::with_notes(document::parse_trig(text, base)?, Results::from_json)
    }

    fn with_notes(mut quads: Vec<Quad>, read_results: ReadResults) -> Result<Self, SnapshotError> {
        let mut notes = IndexMap::<NamedOrBlankNode, Note>::new();
        for quad in quads.extract_if(.., |quad| quad.graph_name.as_ref() == NOTES.into()) {
            let value = Term::new(quad.object).literal().map(|literal| literal.value().to_owned());
            notes.entry(quad.subject).or_default().insert(quad.predicate.into_string(), value.unwrap_or_default());
        }
        // A recording has its own labels for each response, and repeats them where two URLs led to one.
        let is_recorded = notes.values().any(|note| note.contains_key(VERSION));
        let mut snapshot = Self::of_quads(quads, (!is_recorded).then(Labels::default));
        for (subject, note) in notes {
            snapshot.add_note(subject, note, read_results)?;
        }
        Ok(snapshot)
    }

    fn of_quads(quads: Vec<Quad>, mut labels: Option<Labels>) -> Self {
        let mut documents = IndexMap::<String, Vec<[Term; 3]>, FxBuildHasher>::default();
        let mut outside_documents = Vec::new();
        let mut about_blank_nodes = Vec::new();
        for Quad { subject, predicate, object, graph_name } in quads {
            let mut triple = Triple::new(subject, predicate, object);
            if let Some(labels) = &mut labels {
                labels.relabel(&mut triple, &graph_name);
            }
            let triple = Term::parts_of(triple);
            if triple[0].rdf().is_blank_node() {
                about_blank_nodes.push(triple.clone());
            }
            let name = match &graph_name {
                GraphName::NamedNode(name) => Some(name.as_str()),
                GraphName::DefaultGraph => triple[0].iri(),
                GraphName::BlankNode(_) => None,
            };
            match name.map(document_of) {
                Some(url) => {
                    let index = documents
                        .get_index_of(url)
                        .unwrap_or_else(|| documents.insert_full(url.to_owned(), Vec::new()).0);
                    documents[index].push(triple);
                }
                None => outside_documents.push(triple),
            }
        }
        let graph = |triples: Vec<[Term; 3]>| Arc::new(Graph::from_iter(triples));
        Self {
            documents: documents.into_iter().map(|(url, triples)| (url, graph(triples))).collect(),
            outside_documents: graph(outside_documents),
            about_blank_nodes: graph(about_blank_nodes),
            ..Self::default()
        }
    }

    fn add_note(
        &mut self,
        subject: NamedOrBlankNode,
        mut note: Note,
        read_results: ReadResults,
    ) -> Result<(), SnapshotError> {
        if let Some(version) = note.remove(VERSION).filter(|version| version != FORMAT_VERSION) {
            return Err(SnapshotError::Version(version));
        }
        if let Some(reason) = note.remove(CUT_SHORT) {
            self.cut_short = Some(reason);
        }
        if let Some((now, seed)) = note.remove(NOW).zip(note.remove(SEED)) {
            self.time_and_seed = Some(TimeAndSeed { now: parse_value(NOW, now)?, seed: parse_value(SEED, seed)? });
        }
        let failure = note.remove(FAILED);
        if let Some((endpoint, query)) = note.remove(ENDPOINT).zip(note.remove(QUERY)) {
            let solutions = |json: String| match read_results(&json) {
                Ok(results) => Ok(Arc::new(results.solutions)),
                Err(reason) => Err(SnapshotError::Answer { endpoint: endpoint.clone(), reason }),
            };
            let answer = match (note.remove(RESULTS), failure) {
                (Some(json), Some(reason)) => Answer::Partial(solutions(json)?, reason),
                (None, Some(reason)) => Answer::Failed(reason),
                (json, None) => Answer::Complete(solutions(json.unwrap_or_default())?),
            };
            self.answers.insert(CallKey { endpoint, query }, answer);
        } else if let (Some(reason), NamedOrBlankNode::NamedNode(document)) = (failure, subject) {
            self.failures.insert(document.into_string(), reason);
        }
        Ok(())
    }
}

fn parse_value<T: std::str::FromStr>(predicate: &'static str, value: String) -> Result<T, SnapshotError> {
    value.parse().map_err(|_| SnapshotError::Note { predicate, value })
}

/// Gives each document its own blank nodes. The default graph counts as one document.
#[derive(Default)]
struct Labels(FxHashMap<(String, BlankNode), usize>);

impl Labels {
    fn relabel(&mut self, triple: &mut Triple, graph_name: &GraphName) {
        if let NamedOrBlankNode::BlankNode(blank) = &mut triple.subject {
            *blank = self.label(blank, graph_name);
        }
        match &mut triple.object {
            oxrdf::Term::BlankNode(blank) => *blank = self.label(blank, graph_name),
            oxrdf::Term::Triple(inner) => self.relabel(inner, graph_name),
            oxrdf::Term::NamedNode(_) | oxrdf::Term::Literal(_) => {}
        }
    }

    fn label(&mut self, blank: &BlankNode, graph_name: &GraphName) -> BlankNode {
        let document = match graph_name {
            GraphName::NamedNode(name) => document_of(name.as_str()).to_owned(),
            other => other.to_string(),
        };
        let next = self.0.len();
        BlankNode::new_unchecked(format!("node{}", self.0.entry((document, blank.clone())).or_insert(next)))
    }
}
