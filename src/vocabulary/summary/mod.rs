//! A summary of the user's data: a small graph whose nodes are *kinds* of term.
//!
//! Each term of the data has one kind. Resources with the same classes are one kind, resources without a class are
//! grouped by their properties, and literals by datatype and language. Two kinds are linked by a property if any two
//! of their terms are. So a pattern that does not match the summary cannot match the data. The converse does not hold.

#[cfg(feature = "rdf")]
mod builder;
#[cfg(feature = "rdf")]
mod coarse;
#[cfg(feature = "rdf")]
mod grouping;
#[cfg(feature = "rdf")]
mod loader;
#[cfg(feature = "rdf")]
mod read_void;
#[cfg(feature = "rdf")]
mod tables;
mod values;
mod write_void;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use fixedbitset::FixedBitSet;
#[cfg(feature = "rdf")]
pub use loader::Loader;
use oxrdf::Literal;
use rustc_hash::FxHashMap;
pub use values::{Filter, Values, fingerprint};

use super::schema::Vocabularies;
use super::types::Types;

/// Which classes and properties a dataset has, and what they connect. It does not hold the triples.
///
/// Pass it to [`Settings::set_data`](crate::Settings::set_data).
#[derive(Default, PartialEq, Eq)]
pub struct DataSummary {
    pub(crate) kinds: Vec<Kind>,
    pub(crate) classes: BTreeMap<String, Class>,
    pub(crate) properties: BTreeMap<String, Property>,
    /// The direct superclasses of the classes, and theirs. `None` if they are not known.
    pub(crate) superclasses: Option<BTreeMap<String, BTreeSet<String>>>,
    /// Whether a resource can have several kinds, as in VoID that another tool wrote.
    pub(crate) kinds_overlap: bool,
}

/// A set of indexes of `DataSummary::kinds`.
pub type Kinds = FixedBitSet;

#[cfg_attr(not(feature = "rdf"), expect(dead_code, reason = "only the readers of RDF make one"))]
#[derive(Debug, PartialEq, Eq)]
pub enum Kind {
    Resources(Resources),
    Literals(Literals),
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Resources {
    pub classes: BTreeSet<String>,
    /// Whether several kinds were merged into this one, so that a member may have only some of the classes.
    pub is_mixed: bool,
    pub count: u64,
    /// The IRIs among them. `None` if there are too many.
    pub members: Option<Filter>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literals {
    pub datatype: String,
    /// In lower case.
    pub language: Option<String>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Class {
    pub instances: u64,
    pub kinds: Vec<usize>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Property {
    /// Sorted.
    pub links: Vec<Link>,
    pub values: Values,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link {
    pub subject: usize,
    /// `None` if the objects are not known.
    pub object: Option<usize>,
    pub triples: u64,
}

/// Why triples cannot be summarized, or a summary cannot be read.
#[cfg(feature = "rdf")]
#[derive(Clone, Debug, thiserror::Error)]
pub enum SummaryError {
    #[error("the data has more than {limit} {what}")]
    TooMany { limit: usize, what: &'static str },
    #[error("this summary has version {0}, which this sparqlint does not read; upgrade it")]
    Version(String),
    #[error("this summary is damaged: {0}; write it again with `sparqlint summarize`")]
    Damaged(&'static str),
}

impl fmt::Debug for DataSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut summary = f.debug_struct("DataSummary");
        summary.field("classes", &self.classes.len()).field("properties", &self.properties.len());
        summary.finish_non_exhaustive()
    }
}

impl Property {
    pub fn triples(&self) -> u64 {
        self.links.iter().fold(0, |sum, link| link.triples.saturating_add(sum))
    }
}

impl Literals {
    pub fn types(&self) -> Option<Types> {
        Types::of_datatype(&self.datatype)
    }

    /// Whether some store matches the literal with one of these. Many match numbers by value.
    fn may_match(&self, literal: &Literal) -> bool {
        match (self.language.as_deref(), literal.language()) {
            (Some(own), Some(other)) => own.eq_ignore_ascii_case(other),
            (None, None) => {
                let is_matched_by_value = matches!(self.types(), Some(Types::NUMBER | Types::DATE_TIME));
                self.datatype == literal.datatype().as_str()
                    || (is_matched_by_value && self.types() == Types::of_literal(literal))
            }
            _ => false,
        }
    }
}

impl DataSummary {
    /// Whether the data uses the IRI as a class or as a property.
    pub(crate) fn has_term(&self, iri: &str) -> bool {
        self.classes.contains_key(iri) || self.properties.contains_key(iri)
    }

    pub(crate) fn no_kinds(&self) -> Kinds {
        Kinds::with_capacity(self.kinds.len() + 1)
    }

    /// It has one more index than there are kinds, which stands for the terms that the summary knows nothing of.
    pub(crate) fn all_kinds(&self) -> Kinds {
        let mut kinds = self.no_kinds();
        kinds.insert_range(..);
        kinds
    }

    /// The kinds in a set. `None` if it may hold terms that the summary knows nothing of.
    pub(crate) fn known_kinds(&self, kinds: &Kinds) -> Option<Vec<&Kind>> {
        kinds.ones().map(|index| self.kinds.get(index)).collect()
    }

    fn kinds_where(&self, wanted: impl Fn(&Kind) -> bool) -> Kinds {
        let mut kinds = self.no_kinds();
        kinds.extend(self.kinds.iter().enumerate().filter(|(_, kind)| wanted(kind)).map(|(index, _)| index));
        kinds
    }

    /// The kinds that the IRI may have. There are none if the data certainly lacks it.
    pub(crate) fn kinds_of_iri(&self, iri: &str) -> Kinds {
        let key = fingerprint::of_iri(iri);
        self.kinds_where(|kind| match kind {
            Kind::Resources(resources) => resources.members.as_ref().is_none_or(|members| members.may_contain(key)),
            Kind::Literals(_) => false,
        })
    }

    pub(crate) fn kinds_of_literal(&self, literal: &Literal) -> Kinds {
        let mut kinds =
            self.kinds_where(|kind| matches!(kind, Kind::Literals(literals) if literals.may_match(literal)));
        kinds.insert(self.kinds.len());
        kinds
    }

    /// The kinds of the instances of any of these classes.
    pub(crate) fn kinds_of_classes<'a>(&self, classes: impl IntoIterator<Item = &'a str>) -> Kinds {
        let mut kinds = self.no_kinds();
        for class in classes.into_iter().filter_map(|class| self.classes.get(class)) {
            kinds.extend(class.kinds.iter().copied());
        }
        kinds
    }

    /// The kinds of the objects that the property has for these subjects.
    pub(crate) fn objects(&self, property: &Property, subjects: &Kinds) -> Kinds {
        let mut kinds = self.no_kinds();
        for link in property.links.iter().filter(|link| subjects.contains(link.subject)) {
            match link.object {
                Some(object) => kinds.insert(object),
                None => return self.all_kinds(),
            }
        }
        kinds
    }

    /// The kinds of the subjects that the property has for these objects.
    pub(crate) fn subjects(&self, property: &Property, objects: &Kinds) -> Kinds {
        let mut kinds = self.no_kinds();
        let links = property.links.iter().filter(|link| link.object.is_none_or(|object| objects.contains(object)));
        kinds.extend(links.map(|link| link.subject));
        kinds
    }

    /// The properties that these subjects have, the most frequent first.
    pub(crate) fn properties_of(&self, subjects: &Kinds) -> Vec<&str> {
        let mut found = Vec::new();
        for (iri, property) in &self.properties {
            let links = property.links.iter().filter(|link| subjects.contains(link.subject));
            if let Some(triples) = links.map(|link| link.triples).reduce(u64::saturating_add) {
                found.push((std::cmp::Reverse(triples), iri.as_str()));
            }
        }
        found.sort();
        found.into_iter().map(|(_, iri)| iri).collect()
    }

    /// The class and those below it, by the data or the vocabularies. `None` if the data's hierarchy is not known.
    pub(crate) fn subclasses<'a>(
        &'a self,
        class: &'a str,
        vocabularies: Option<&'a Vocabularies>,
    ) -> Option<BTreeSet<&'a str>> {
        let mut children: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for (child, parents) in self.superclasses.as_ref()? {
            for parent in parents {
                children.entry(parent).or_default().push(child);
            }
        }
        let mut found = BTreeSet::new();
        let mut pending = vec![class];
        while let Some(class) = pending.pop() {
            if found.insert(class) {
                pending.extend(children.get(class).into_iter().flatten());
                let declared = vocabularies.and_then(|vocabularies| vocabularies.get(class));
                pending.extend(declared.into_iter().flat_map(|term| &term.children).map(String::as_str));
            }
        }
        Some(found)
    }

    /// Fills in the kinds of each class.
    #[cfg(feature = "rdf")]
    fn index_classes(&mut self) {
        for (index, kind) in self.kinds.iter().enumerate() {
            let Kind::Resources(resources) = kind else { continue };
            for class in &resources.classes {
                self.classes.entry(class.clone()).or_default().kinds.push(index);
            }
        }
    }
}
