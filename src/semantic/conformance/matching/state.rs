//! What is known of the nodes of a pattern while it is matched.

use oxrdf::TermRef;
use rustc_hash::FxHashMap;

use super::mismatch::Described;
use crate::algebra::Term;
use crate::semantic::conformance::blocks::{End, Key};
use crate::semantic::conformance::paths::Walker;
use crate::text::Span;
use crate::vocabulary::schema::Vocabularies;
use crate::vocabulary::summary::{DataSummary, Kinds};

#[derive(Clone)]
pub struct Known<'a> {
    pub kinds: Kinds,
    /// The edge that last narrowed it.
    pub site: Span,
    pub class: Option<&'a str>,
    /// A property of which it is a value.
    pub value_of: Option<&'a str>,
}

/// A node that is not in it can be anything.
pub type State<'a> = FxHashMap<Key<'a>, Known<'a>>;

pub struct Matcher<'a> {
    pub data: &'a DataSummary,
    pub vocabularies: Option<&'a Vocabularies>,
    /// Whether the data seems to hold the vocabularies' own triples.
    pub includes_vocabularies: bool,
    pub walker: Walker<'a>,
    /// Whether the edges of a block hold together. A template's placeholders may choose between them.
    pub narrows: bool,
}

impl<'a> Matcher<'a> {
    pub fn kinds(&self, end: End<'a>, state: &State<'a>) -> Kinds {
        if let Some(known) = end.key().and_then(|key| state.get(&key)) {
            return known.kinds.clone();
        }
        match end.term().and_then(constant) {
            Some(TermRef::NamedNode(iri)) if self.walker.charge(20 * self.data.kinds.len()) => {
                self.data.kinds_of_iri(iri.as_str())
            }
            Some(TermRef::Literal(literal)) if self.walker.charge(self.data.kinds.len()) => {
                self.data.kinds_of_literal(&literal.into_owned())
            }
            _ => self.data.all_kinds(),
        }
    }

    pub fn describe(&self, end: End<'a>, state: &State<'a>) -> Described<'a> {
        let known = end.key().and_then(|key| state.get(&key));
        let class = known.and_then(|known| known.class);
        Described { end, kinds: self.kinds(end, state), class, site: known.map(|known| known.site) }
    }

    /// Narrows a node to `kinds`, unless that leaves none. Returns whether anything changed.
    pub fn narrow(&self, end: End<'a>, kinds: &Kinds, site: Span, state: &mut State<'a>) -> bool {
        let Some(key) = end.key().filter(|_| self.narrows) else { return false };
        let before = self.kinds(end, state);
        let after = &before & kinds;
        if after.is_clear() || (after == before && state.contains_key(&key)) {
            return false;
        }
        let known = state.entry(key).or_insert(Known { kinds: before, site, class: None, value_of: None });
        known.kinds = after;
        // A class is the clearest reason that a message can point to.
        if known.class.is_none() {
            known.site = site;
        }
        true
    }

    /// Whether the vocabularies' own triples have this predicate or type. A store usually holds them,
    /// even if its dump does not.
    pub fn is_used_by_vocabularies(&self, iri: &str) -> bool {
        !self.includes_vocabularies && self.vocabularies.is_some_and(|vocabularies| vocabularies.uses(iri))
    }

    pub fn is_in_vocabularies(&self, term: &Term) -> bool {
        self.vocabularies.zip(term.iri()).is_some_and(|(vocabularies, iri)| vocabularies.mentions(iri))
    }

    /// Whether the property certainly lacks this constant as a value.
    pub fn lacks_value(&self, property: &str, term: &Term) -> bool {
        let found = self.data.properties.get(property).zip(constant(term));
        found.is_some_and(|(property, value)| !property.values.may_contain(value))
    }
}

/// The term as RDF, if it is a final constant.
pub fn constant(term: &Term) -> Option<TermRef<'_>> {
    let iri = || term.final_iri().map(|iri| oxrdf::NamedNodeRef::new_unchecked(iri).into());
    term.final_literal().map(|literal| literal.as_ref().into()).or_else(iri)
}
