//! What the user's RDFS, OWL, SHACL and VoID files say about classes and properties.

mod definition;
mod hierarchy;
#[cfg(feature = "rdf")]
mod namespaces;
#[cfg(feature = "rdf")]
mod ontology;
#[cfg(feature = "rdf")]
mod shapes;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

pub use definition::{Allowed, Definition, Definitions, Side};
pub use hierarchy::Relation;

use super::iris::{owl, rdf, rdfs, split};
use super::terms::XSD;

/// The classes and properties that a set of RDFS, OWL, SHACL and VoID files defines.
///
/// Pass it to [`Settings::set_vocabularies`](crate::Settings::set_vocabularies).
pub struct Vocabularies {
    definitions: Definitions,
    namespaces: BTreeMap<String, Coverage>,
    /// The predicates and the types of the files' own triples.
    pub(crate) used: BTreeSet<String>,
}

impl fmt::Debug for Vocabularies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Vocabularies").field("namespaces", &self.namespaces).finish_non_exhaustive()
    }
}

/// How much of a namespace the files define.
#[cfg_attr(not(feature = "rdf"), expect(dead_code, reason = "only the readers of RDF make one"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Coverage {
    /// The files have enough of its terms to recognize a typo, but there may be others.
    Partial,
    Complete,
}

/// Merges the files of a [`Vocabularies`].
#[cfg(feature = "rdf")]
#[derive(Default)]
pub struct Builder {
    definitions: Definitions,
    claims: namespaces::Claims,
}

#[cfg(feature = "rdf")]
impl Builder {
    pub fn add_file(&mut self, triples: &[oxrdf::Triple]) {
        let graph = super::graph::Graph::new(triples);
        let mut defined = BTreeSet::new();
        ontology::read(&graph, &mut self.definitions, &mut defined);
        let mut described = BTreeSet::new();
        shapes::read_shacl(&graph, &mut self.definitions, &mut described);
        shapes::read_void(&graph, &mut self.definitions, &mut described);
        self.claims.add_file(&graph, &defined, &described);
    }

    pub fn finish(mut self) -> Vocabularies {
        self.definitions.0.sort_unstable_keys();
        let used = self.definitions.0.iter().filter(|(_, term)| term.is_used).map(|(iri, _)| iri.clone()).collect();
        Vocabularies { definitions: self.definitions, namespaces: self.claims.finish(), used }
    }
}

impl Vocabularies {
    pub(crate) fn get(&self, iri: &str) -> Option<&Definition> {
        self.definitions.get(iri)
    }

    /// Whether the IRI occurs anywhere in the files.
    pub(crate) fn mentions(&self, iri: &str) -> bool {
        self.get(iri).is_some()
    }

    pub(crate) fn uses(&self, iri: &str) -> bool {
        self.used.contains(iri)
    }

    /// How much of the IRI's namespace the files define.
    pub(crate) fn coverage(&self, iri: &str) -> Option<Coverage> {
        self.namespaces.get(split(iri).0).copied()
    }

    pub(crate) fn defines_namespace_of(&self, iri: &str) -> bool {
        self.coverage(iri) == Some(Coverage::Complete)
    }

    /// The IRIs that start with `start`, in order.
    pub(crate) fn terms<'a>(&'a self, start: &str) -> impl Iterator<Item = (&'a str, &'a Definition)> {
        let first = self.definitions.0.partition_point(|iri, _| iri.as_str() < start);
        let from_start = self.definitions.0[first..].iter();
        from_start.take_while(move |(iri, _)| iri.starts_with(start)).map(|(iri, term)| (iri.as_str(), term))
    }

    /// The term to use instead of a deprecated one.
    pub(crate) fn replacement<'a>(&'a self, deprecated: &'a Definition) -> Option<&'a str> {
        let is_current = |iri: &&String| self.get(iri).is_none_or(|term| !term.is_deprecated);
        let candidates =
            if deprecated.replacements.is_empty() { &deprecated.equivalents } else { &deprecated.replacements };
        match candidates.iter().filter(is_current).collect::<Vec<_>>()[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The domain or the range of a property: its own, that of its inverse, or that of a superproperty.
    pub(crate) fn allowed(&self, property: &str, side: Side) -> Option<&[String]> {
        const MAX_LEVELS: usize = 8;
        let mut term = self.get(property)?;
        for _ in 0..MAX_LEVELS {
            let inverse = term.inverse.as_ref().and_then(|inverse| self.get(inverse));
            match (term.allowed(side), inverse.map(|inverse| inverse.allowed(side.opposite()))) {
                (Allowed::OneOf(classes), _) | (Allowed::Unstated, Some(Allowed::OneOf(classes))) => {
                    return Some(classes);
                }
                (Allowed::Anything, _) => return None,
                (Allowed::Unstated, _) => term = self.get(term.parents.first()?)?,
            }
        }
        None
    }

    /// Whether the instances of a class are literals. `None` if the files do not tell.
    pub(crate) fn is_datatype(&self, class: &str) -> Option<bool> {
        let is_builtin = |iri: &str| {
            iri.starts_with(XSD)
                || matches!(iri, rdfs!("Literal") | rdf!("langString") | rdf!("PlainLiteral"))
                || matches!(iri, rdf!("HTML") | rdf!("XMLLiteral") | rdf!("JSON") | owl!("real") | owl!("rational"))
        };
        let is_declared = |iri: &str| self.get(iri).is_some_and(|term| term.is_datatype);
        if self.ancestors(class).iter().any(|ancestor| is_builtin(ancestor) || is_declared(ancestor)) {
            return Some(true);
        }
        (class == owl!("Thing") || self.get(class)?.is_class).then_some(false)
    }
}
