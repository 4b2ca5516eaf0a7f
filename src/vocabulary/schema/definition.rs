//! What the vocabularies say about one IRI.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// An end of a triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Subject,
    Object,
}

impl Side {
    pub fn opposite(self) -> Self {
        match self {
            Self::Subject => Self::Object,
            Self::Object => Self::Subject,
        }
    }
}

/// The classes or datatypes that one end of a property may have.
#[cfg_attr(not(feature = "rdf"), expect(dead_code, reason = "only the readers of RDF make one"))]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Allowed {
    #[default]
    Unstated,
    OneOf(Vec<String>),
    /// Also stands for a class expression that is not understood.
    Anything,
}

impl Allowed {
    /// Adds alternatives. RDFS reads two domains as an intersection, but most authors mean a union.
    #[cfg(feature = "rdf")]
    pub fn widen(&mut self, other: Self) {
        const MAX_CLASSES: usize = 200;
        match (&mut *self, other) {
            (_, Self::Unstated) | (Self::Anything, _) => {}
            (Self::OneOf(classes), Self::OneOf(more)) => {
                for class in more {
                    if !classes.contains(&class) {
                        classes.push(class);
                    }
                }
            }
            (_, other) => *self = other,
        }
        if self.classes().is_some_and(|classes| classes.is_empty() || classes.len() > MAX_CLASSES) {
            *self = Self::Anything;
        }
    }

    #[cfg(feature = "rdf")]
    pub fn one(class: &str) -> Self {
        Self::OneOf(vec![class.to_owned()])
    }

    pub fn classes(&self) -> Option<&[String]> {
        match self {
            Self::OneOf(classes) => Some(classes),
            Self::Unstated | Self::Anything => None,
        }
    }
}

#[derive(Debug, Default)]
pub struct Definition {
    pub is_class: bool,
    pub is_datatype: bool,
    pub is_property: bool,
    pub is_object_property: bool,
    pub is_datatype_property: bool,
    /// Whether the files themselves use it as a predicate or as a type.
    pub is_used: bool,
    pub label: Option<Text>,
    pub comment: Option<Text>,

    pub is_deprecated: bool,
    pub replacements: BTreeSet<String>,
    pub equivalents: BTreeSet<String>,

    /// Its direct superclasses or superproperties, and its equivalents.
    pub parents: BTreeSet<String>,
    pub children: BTreeSet<String>,
    pub disjoint: BTreeSet<String>,
    /// Whether a class expression says what belongs to it, so that the hierarchy does not tell.
    pub has_expression: bool,
    /// The properties that SHACL shapes, OWL restrictions or VoID give to its instances, with their values.
    pub properties: BTreeMap<String, Allowed>,
    /// Whether a closed shape allows only those properties.
    pub is_closed: bool,

    pub inverse: Option<String>,
    pub domain: Allowed,
    pub range: Allowed,
    /// The classes that it is meant for, by `schema:domainIncludes` or a shape. Others are not ruled out.
    pub usual_domain: Allowed,
    pub usual_range: Allowed,
    /// The values that the SHACL shapes allow, for any target.
    pub shape_range: Allowed,
}

impl Definition {
    pub fn allowed(&self, side: Side) -> &Allowed {
        match side {
            Side::Subject => &self.domain,
            Side::Object => &self.range,
        }
    }

    pub fn usual(&self, side: Side) -> &Allowed {
        match side {
            Side::Subject => &self.usual_domain,
            Side::Object => &self.usual_range,
        }
    }
}

/// A label or a comment.
#[derive(Debug)]
pub struct Text {
    pub value: String,
    /// Of several, the one with the lowest rank is kept.
    #[cfg(feature = "rdf")]
    pub rank: u8,
}

/// By IRI. A finished `Vocabularies` has them sorted.
#[derive(Default)]
pub struct Definitions(pub(super) IndexMap<String, Definition, FxBuildHasher>);

impl Definitions {
    pub fn get(&self, iri: &str) -> Option<&Definition> {
        self.0.get(iri)
    }

    #[cfg(feature = "rdf")]
    pub fn entry(&mut self, iri: &str) -> &mut Definition {
        self.0.entry(iri.to_owned()).or_default()
    }

    #[cfg(feature = "rdf")]
    pub fn add_parent(&mut self, child: &str, parent: &str) {
        self.entry(child).parents.insert(parent.to_owned());
        self.entry(parent).children.insert(child.to_owned());
    }
}
