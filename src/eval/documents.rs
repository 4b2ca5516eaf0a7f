//! The documents of a run: each is looked up once, within the limits, and remembered for the recording.

use std::cell::{Cell, RefCell, RefMut};
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use futures_util::future::join_all;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::notes::{Notes, Remark};
use super::trace::Outcome;
use super::web::Web;
use crate::rdf::snapshot::{CallKey, Snapshot};
use crate::rdf::{Answer, Graph, Lookup, ServiceCall, Term, document_of};

pub struct Documents<'w> {
    web: &'w dyn Web,
    max_lookups: usize,
    follows_blank_nodes: bool,
    stop: &'w AtomicBool,
    /// By URL.
    entries: RefCell<FxHashMap<String, Entry>>,
    answers: RefCell<BTreeMap<CallKey, Answer>>,
    finished_lookups: Cell<usize>,
    /// How often the Web was asked for a document or an answer that was not here yet.
    misses: Cell<usize>,
    has_hit_limit: Cell<bool>,
    notes: RefCell<Notes>,
}

#[derive(Default)]
struct Entry {
    /// `None` while the lookup is under way.
    lookup: Option<Lookup>,
    is_noted: bool,
}

/// The graphs of a query that is not evaluated over contexts.
pub struct Dataset {
    pub default: Arc<Graph>,
    pub named: IndexSet<Term>,
}

impl<'w> Documents<'w> {
    pub fn new(web: &'w dyn Web, max_lookups: usize, follows_blank_nodes: bool, stop: &'w AtomicBool) -> Self {
        Self {
            web,
            max_lookups,
            follows_blank_nodes,
            stop,
            entries: RefCell::default(),
            answers: RefCell::default(),
            finished_lookups: Cell::new(0),
            misses: Cell::new(0),
            has_hit_limit: Cell::new(false),
            notes: RefCell::default(),
        }
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    pub fn follows_blank_nodes(&self) -> bool {
        self.follows_blank_nodes
    }

    pub fn notes(&self) -> RefMut<'_, Notes> {
        self.notes.borrow_mut()
    }

    /// Before the query is evaluated again, which may need fewer of the documents.
    #[cfg(feature = "run")]
    pub fn forget_notes(&self) {
        self.notes.take();
        for entry in self.entries.borrow_mut().values_mut() {
            entry.is_noted = false;
        }
    }

    pub fn finished_lookups(&self) -> usize {
        self.finished_lookups.get()
    }

    #[cfg(feature = "run")]
    pub fn misses(&self) -> usize {
        self.misses.get()
    }

    /// Whether lookups were left out for the limit on their number.
    pub fn has_hit_limit(&self) -> bool {
        self.has_hit_limit.get()
    }

    pub async fn document(&self, name: &Term) -> Option<Arc<Graph>> {
        let url = document_of(name.iri()?);
        if let Some(graph) = self.finished(url) {
            return graph;
        }
        if !self.web.can_look_up(url) || !self.start(url) {
            return None;
        }
        self.misses.set(self.misses.get() + 1);
        let lookup = self.web.look_up(url).await;
        self.finish(url, lookup);
        self.finished(url)?
    }

    /// `None` unless the lookup has ended.
    fn finished(&self, url: &str) -> Option<Option<Arc<Graph>>> {
        let mut entries = self.entries.borrow_mut();
        let entry = entries.get_mut(url)?;
        let lookup = entry.lookup.as_ref()?;
        if !std::mem::replace(&mut entry.is_noted, true) {
            self.notes().add_lookup(url, lookup);
        }
        Some(lookup.graph().cloned())
    }

    /// Returns whether the limit allows the lookup.
    fn start(&self, url: &str) -> bool {
        let mut entries = self.entries.borrow_mut();
        if entries.len() >= self.max_lookups && !entries.contains_key(url) {
            self.has_hit_limit.set(true);
            return false;
        }
        entries.entry(url.to_owned()).or_default();
        true
    }

    /// Several rows may have waited for the same document. The first one's result counts.
    fn finish(&self, url: &str, lookup: Lookup) {
        let mut entries = self.entries.borrow_mut();
        let Some(entry) = entries.get_mut(url).filter(|entry| entry.lookup.is_none()) else { return };
        let outcome = match &lookup {
            Lookup::Found(graph) => Outcome::Found(graph.len()),
            Lookup::Absent(reason) => Outcome::Absent(reason.clone()),
            Lookup::Failed(reason, _) => Outcome::Failed(reason.clone()),
        };
        self.notes().add_trace(url, outcome);
        self.finished_lookups.set(self.finished_lookups.get() + 1);
        entry.lookup = Some(lookup);
    }

    /// A graph in which the triples about the subject are its context. `pattern` is what it is wanted for.
    pub async fn context(&self, subject: &Term, pattern: &[Option<Term>; 3]) -> Option<Arc<Graph>> {
        if let oxrdf::Term::BlankNode(blank) = subject.rdf() {
            let document = self.web.document_of_blank_node(blank)?;
            if self.follows_blank_nodes {
                return Some(document);
            }
            if document.matching(pattern.each_ref().map(Option::as_ref)).next().is_some() {
                self.notes().add_remark(Remark::BlankNodeNotFollowed);
            }
            return None;
        }
        let document = self.document(subject).await?;
        if !document.describes(subject) {
            self.notes().check_subject(&document, subject);
        }
        Some(document)
    }

    pub fn describe_lookup(&self, term: &Term) -> String {
        let entries = self.entries.borrow();
        match term.iri().and_then(|iri| entries.get(document_of(iri))?.lookup.as_ref()) {
            Some(Lookup::Found(graph)) if graph.describes(term) => format!("the document of {term} has no such triple"),
            Some(Lookup::Found(_)) => format!("the document of {term} says nothing about it"),
            Some(Lookup::Absent(reason)) => format!("{term} has no document ({reason})"),
            Some(Lookup::Failed(..)) => format!("the lookup of {term} failed"),
            None if term.rdf().is_blank_node() && self.follows_blank_nodes => {
                "the document of the blank node has no such triple".to_owned()
            }
            None if term.iri().is_none() => format!("{term} is not an IRI, so it cannot be looked up"),
            None => format!("{term} was not looked up"),
        }
    }

    /// The documents that do not exist, with the reasons. Responses without RDF have a note of their own.
    pub fn absent(&self) -> BTreeMap<String, String> {
        let reason = |entry: &Entry| match &entry.lookup {
            Some(lookup @ Lookup::Absent(reason)) if entry.is_noted && !lookup.has_no_rdf() => Some(reason.clone()),
            _ => None,
        };
        self.entries.borrow().iter().filter_map(|(url, entry)| Some((url.clone(), reason(entry)?))).collect()
    }

    pub async fn call_service(&self, call: &ServiceCall, silent: bool) -> Answer {
        let key = Snapshot::key(call);
        let known = self.answers.borrow().get(&key).cloned();
        let answer = match known {
            Some(answer) => answer,
            None => {
                self.misses.set(self.misses.get() + 1);
                let answer = self.web.call_service(call).await;
                self.answers.borrow_mut().entry(key).or_insert(answer).clone()
            }
        };
        if let Some(reason) = answer.failure().map(str::to_owned) {
            let mut notes = self.notes();
            // SILENT covers a failure, but a part of an answer is still not the whole.
            if silent && answer.solutions().is_none() {
                notes.add_remark(Remark::SilentServiceFailed { endpoint: call.endpoint.clone(), reason });
            } else if !notes.failures.contains_key(&call.endpoint) {
                notes.failures.insert(call.endpoint.clone(), reason.clone());
                notes.add_trace(&call.endpoint, Outcome::Failed(reason));
            }
        }
        answer
    }

    pub async fn dataset(&self, default: &IndexSet<Term>, named: IndexSet<Term>) -> Dataset {
        let documents = join_all(default.iter().map(|name| self.document(name))).await;
        let merged = documents.iter().flatten().flat_map(|graph| graph.triples()).collect();
        Dataset { default: Arc::new(merged), named }
    }

    /// All that was looked up.
    #[cfg(feature = "run")]
    pub fn recording(&self) -> Snapshot {
        let mut snapshot = Snapshot::default();
        for (url, entry) in self.entries.borrow().iter() {
            let Some(lookup) = &entry.lookup else { continue };
            if let Some(graph) = lookup.graph() {
                snapshot.documents.insert(url.clone(), Arc::clone(graph));
            }
            if let Lookup::Failed(reason, _) = lookup {
                snapshot.failures.insert(url.clone(), reason.clone());
            }
        }
        snapshot.answers = self.answers.borrow().clone();
        snapshot.outside_documents = Arc::new(self.blank_node_triples_outside(&snapshot));
        snapshot
    }

    /// A plain RDF file serves the triples about its blank nodes from no document, so they are recorded apart.
    #[cfg(feature = "run")]
    fn blank_node_triples_outside(&self, snapshot: &Snapshot) -> Graph {
        let mut pending = Vec::new();
        for graph in snapshot.documents.values() {
            pending.extend(
                graph.triples().flat_map(|[_, _, object]| object.blank_nodes()).filter(|blank| !graph.describes(blank)),
            );
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let mut triples = Vec::new();
        while let Some(subject) = pending.pop() {
            if let oxrdf::Term::BlankNode(blank) = subject.rdf()
                && seen.insert(subject.clone())
                && let Some(document) = self.web.document_of_blank_node(blank)
            {
                for triple in document.matching([Some(&subject), None, None]) {
                    pending.extend(triple[2].blank_nodes());
                    triples.push(triple);
                }
            }
        }
        triples.into_iter().collect()
    }
}
