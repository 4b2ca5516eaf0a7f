//! Puts kinds of term into words.

use std::cmp::Reverse;

use itertools::Itertools;
use oxrdf::Literal;

use super::names::Names;
use crate::text::wording::{excerpt, list};
use crate::vocabulary::iris::{rdf, rdfs};
use crate::vocabulary::summary::{DataSummary, Kind, Kinds, Resources};
use crate::vocabulary::terms::XSD;
use crate::vocabulary::types::Types;

/// Such as "a `:Person` or a string".
pub fn kinds(data: &DataSummary, names: &Names, kinds: &Kinds) -> String {
    let mut resources = Vec::new();
    let mut datatypes = Vec::new();
    let mut languages = Vec::new();
    for kind in kinds.ones().filter_map(|index| data.kinds.get(index)) {
        match kind {
            Kind::Resources(kind) => resources.push(kind),
            Kind::Literals(kind) => match &kind.language {
                Some(language) => languages.push(language.as_str()),
                None => datatypes.push(datatype(names, &kind.datatype)),
            },
        }
    }
    resources.sort_by_key(|kind| Reverse(kind.count));
    let classes = resources.into_iter().map(|kind| main_class(data, kind)).unique();
    let classes =
        classes.map(|class| class.map_or("a resource without a class".to_owned(), |iri| instance(names, iri)));
    let tagged = (!languages.is_empty()).then(|| in_languages(&languages));
    list(classes.chain(datatypes).chain(tagged), "or")
}

/// The rarest class says the most.
fn main_class<'a>(data: &DataSummary, kind: &'a Resources) -> Option<&'a str> {
    let instances = |class: &&String| data.classes.get(*class).map(|class| class.instances);
    kind.classes.iter().min_by_key(instances).map(String::as_str)
}

pub fn instance(names: &Names, class: &str) -> String {
    let shown = names.show(class);
    let first_letter = shown.chars().find(|c| c.is_alphabetic()).unwrap_or_default();
    let article = if "aeio".contains(first_letter.to_ascii_lowercase()) { "an" } else { "a" };
    format!("{article} {shown}")
}

pub fn instances(names: &Names, classes: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    list(classes.into_iter().map(|class| instance(names, class.as_ref())), "or")
}

/// The properties that these subjects have, the most frequent first, and without `rdf:type`.
pub fn properties(data: &DataSummary, names: &Names, subjects: &Kinds) -> String {
    match names.list(data.properties_of(subjects).into_iter().filter(|iri| *iri != rdf!("type")), "and") {
        none if none.is_empty() => "no properties".to_owned(),
        some => some,
    }
}

pub fn datatype(names: &Names, datatype: &str) -> String {
    match Types::of_datatype(datatype) {
        Some(Types::LANGUAGE_STRING) => "a string with a language tag".to_owned(),
        _ if datatype == oxrdf::vocab::xsd::STRING.as_str() => "a plain string".to_owned(),
        _ if datatype == rdfs!("Literal") => "a literal".to_owned(),
        _ if datatype.starts_with(XSD) => format!("an {}", names.show(datatype)),
        _ => format!("a literal of type {}", names.show(datatype)),
    }
}

pub fn literal(names: &Names, literal: &Literal) -> String {
    match literal.language() {
        Some(language) => in_languages(&[language]),
        None => datatype(names, literal.datatype().as_str()),
    }
}

pub fn in_languages(languages: &[&str]) -> String {
    format!("a string tagged {}", list(languages.iter().map(|tag| format!("`@{}`", excerpt(tag))), "or"))
}
