//! What a run tells the user beside its answer. Notes of one kind are grouped, so that many lookups give few lines.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::similar::{similar_subject, with_other_scheme};
use super::trace::{Outcome, Trace};
use crate::rdf::{Graph, Lookup, Term};
use crate::text::wording::{count, excerpt, list};

/// How many members of a group are named.
const EXAMPLES: usize = 3;

/// Why an answer may be incomplete, apart from lookups that failed.
#[derive(Debug, thiserror::Error)]
pub enum Shortfall {
    #[error("the expression for {variable} failed in some row, so it would range over the whole Web")]
    FailedExpression { variable: String },
    #[error(
        "a filter limits {variable} to {literal}, which is not an IRI, so other terms of equal value were not tried"
    )]
    PinnedToLiteral { variable: String, literal: Term },
    #[error(
        "the regular expression `{}` hit the limit on backtracking or size, so some of its results are unknown",
        excerpt(pattern)
    )]
    RegexLimit { pattern: String },
}

/// What may surprise, although the answer is right.
#[derive(Debug, thiserror::Error)]
pub enum Remark {
    #[error(
        "a blank node cannot be looked up, so what its document says about it was not used; `--follow-blank-nodes` uses it"
    )]
    BlankNodeNotFollowed,
    #[error("{url} has {}; the illegal characters were percent-encoded", count(*number, "illegal IRI"))]
    EncodedIris { url: String, number: usize },
    #[error("a call of REGEX or REPLACE failed: {reason}")]
    InvalidRegex { reason: String },
    #[error("the SILENT service {endpoint} failed, and so added nothing: {reason}")]
    SilentServiceFailed { endpoint: String, reason: String },
}

#[derive(Default)]
pub struct Notes {
    /// Those that have not been passed on yet.
    pub traces: Vec<Trace>,
    /// Reasons, by URL.
    pub failures: BTreeMap<String, String>,
    /// The first of each kind.
    shortfalls: IndexMap<Discriminant<Shortfall>, Shortfall>,
    remarks: IndexMap<Discriminant<Remark>, Remark>,
    without_rdf: BTreeSet<String>,
    undescribed: FxHashSet<Term>,
    /// The IRIs that were looked up, each with the similar one that its document describes instead.
    similar_subjects: BTreeMap<String, Term>,
    /// For each predicate that has failed to match, the same IRI with the other scheme.
    other_schemes: FxHashMap<Term, Option<Term>>,
    similar_predicates: BTreeMap<String, Term>,
}

impl Notes {
    pub fn add_shortfall(&mut self, shortfall: Shortfall) {
        self.shortfalls.entry(discriminant(&shortfall)).or_insert(shortfall);
    }

    pub fn add_remark(&mut self, remark: Remark) {
        self.remarks.entry(discriminant(&remark)).or_insert(remark);
    }

    /// Notes what the answer now depends on.
    pub(super) fn add_lookup(&mut self, url: &str, lookup: &Lookup) {
        if let Some(graph) = lookup.graph().filter(|graph| graph.encoded_iris > 0) {
            self.add_remark(Remark::EncodedIris { url: url.to_owned(), number: graph.encoded_iris });
        }
        if lookup.has_no_rdf() {
            self.without_rdf.insert(url.to_owned());
        }
        if let Lookup::Failed(reason, _) = lookup {
            self.failures.insert(url.to_owned(), reason.clone());
        }
    }

    pub(super) fn add_trace(&mut self, url: &str, outcome: Outcome) {
        self.traces.push(Trace { url: url.to_owned(), outcome });
    }

    /// For an IRI whose document says nothing about it.
    pub(super) fn check_subject(&mut self, document: &Graph, subject: &Term) {
        if let Some(iri) = subject.iri()
            && self.undescribed.insert(subject.clone())
            && let Some(similar) = similar_subject(document, iri)
        {
            self.similar_subjects.insert(subject.to_string(), similar);
        }
    }

    /// For a pattern that matched nothing.
    pub(super) fn check_predicate(&mut self, graph: &Arc<Graph>, [subject, predicate, object]: [Option<&Term>; 3]) {
        let Some(predicate) = predicate else { return };
        let other = self.other_schemes.entry(predicate.clone()).or_insert_with(|| with_other_scheme(predicate.iri()?));
        if let Some(other) = other
            && Arc::clone(graph).matching([subject, Some(other), object]).next().is_some()
        {
            self.similar_predicates.insert(predicate.to_string(), other.clone());
        }
    }

    pub fn has_skipped_blank_nodes(&self) -> bool {
        self.remarks.contains_key(&discriminant(&Remark::BlankNodeNotFollowed))
    }

    pub fn shortfalls(&self) -> impl Iterator<Item = String> {
        self.shortfalls.values().map(Shortfall::to_string)
    }

    pub fn remarks(&self) -> Vec<String> {
        let mut remarks: Vec<String> = self.remarks.values().map(Remark::to_string).collect();
        if !self.without_rdf.is_empty() {
            let urls = examples(self.without_rdf.iter().cloned());
            remarks.push(format!("{} found no RDF: {urls}", count(self.without_rdf.len(), "lookup")));
        }
        let mut subjects = self.similar_subjects.iter();
        if let Some((iri, similar)) = subjects.next() {
            let mut remark = format!(
                "the document of {iri} says nothing about it, but describes {similar}; IRIs must match exactly"
            );
            if subjects.len() > 0 {
                let number = count(subjects.len(), "more IRI");
                let pairs = examples(subjects.map(|(iri, similar)| format!("{similar} instead of {iri}")));
                remark.push_str(&format!(". It is the same for {number}: {pairs}"));
            }
            remarks.push(remark);
        }
        if !self.similar_predicates.is_empty() {
            let pairs =
                examples(self.similar_predicates.iter().map(|(iri, other)| format!("{other} instead of {iri}")));
            let number = count(self.similar_predicates.len(), "predicate");
            remarks.push(format!("{number} matched nothing where the data has the other scheme: {pairs}"));
        }
        remarks
    }
}

pub(super) fn examples(members: impl ExactSizeIterator<Item = String>) -> String {
    let rest = members.len().checked_sub(EXAMPLES).filter(|rest| *rest > 0).map(|rest| format!("{rest} more"));
    list(members.take(EXAMPLES).chain(rest), "and")
}
