//! The record of each lookup, and of how far rows got in the plan.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::rdf::Term;
use crate::text::Span;

/// One lookup, or one call to a SERVICE that failed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// The document.
    pub url: String,
    /// Its result.
    pub outcome: Outcome,
}

/// The result of a lookup.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// A document with this many triples.
    Found(usize),
    /// There is no document, for this reason. The answer is still complete.
    Absent(String),
    /// There may be a document, but it could not be read, for this reason.
    Failed(String),
}

/// Which steps were tried and which matched, by their place in the query.
#[derive(Default)]
pub struct Progress(RefCell<FxHashMap<Span, Attempt>>);

struct Attempt {
    has_matched: bool,
    first_subject: Option<Term>,
}

impl Progress {
    /// Returns whether the step has matched before.
    pub fn note_attempt(&self, step: Span, subject: Option<&Term>) -> bool {
        let first = || Attempt { has_matched: false, first_subject: subject.cloned() };
        self.0.borrow_mut().entry(step).or_insert_with(first).has_matched
    }

    pub fn note_match(&self, step: Span) {
        if let Some(attempt) = self.0.borrow_mut().get_mut(&step) {
            attempt.has_matched = true;
        }
    }

    /// Whether the step was tried, and never matched.
    pub fn is_unmatched(&self, step: Span) -> bool {
        self.0.borrow().get(&step).is_some_and(|attempt| !attempt.has_matched)
    }

    /// The first term that the step looked up.
    pub fn first_subject(&self, step: Span) -> Option<Term> {
        self.0.borrow().get(&step)?.first_subject.clone()
    }
}
