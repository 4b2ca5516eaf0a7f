//! Wikidata's data model: its namespaces, and the kinds of node that their properties connect.
//!
//! An entity has each value twice: `wd:Q1 wdt:P1 ?value`, and `wd:Q1 p:P1 ?statement . ?statement ps:P1 ?value`.
//! Only the statement has qualifiers, references and a rank.

pub const ROOT: &str = "http://www.wikidata.org/";
pub const LABEL_SERVICE: &str = "http://wikiba.se/ontology#label";
/// What the label service adds to the name of a variable.
pub const LABEL_SUFFIXES: &[&str] = &["AltLabel", "Label", "Description"];

pub const NAMESPACES: [(&str, Namespace); 13] = [
    ("http://www.wikidata.org/entity/", Namespace::Entity),
    ("http://www.wikidata.org/prop/direct/", Namespace::Direct),
    ("http://www.wikidata.org/prop/direct-normalized/", Namespace::Direct),
    ("http://www.wikidata.org/prop/", Namespace::Claim),
    ("http://www.wikidata.org/prop/statement/", Namespace::Statement),
    ("http://www.wikidata.org/prop/statement/value/", Namespace::StatementValue),
    ("http://www.wikidata.org/prop/statement/value-normalized/", Namespace::StatementValue),
    ("http://www.wikidata.org/prop/qualifier/", Namespace::Qualifier),
    ("http://www.wikidata.org/prop/qualifier/value/", Namespace::QualifierValue),
    ("http://www.wikidata.org/prop/qualifier/value-normalized/", Namespace::QualifierValue),
    ("http://www.wikidata.org/prop/reference/", Namespace::Reference),
    ("http://www.wikidata.org/prop/reference/value/", Namespace::ReferenceValue),
    ("http://www.wikidata.org/prop/reference/value-normalized/", Namespace::ReferenceValue),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Entity,
    Direct,
    Claim,
    Statement,
    StatementValue,
    Qualifier,
    QualifierValue,
    Reference,
    ReferenceValue,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// An entity, or any other simple value.
    Entity,
    Statement,
    Reference,
    /// A quantity, a time or a coordinate, with its unit or precision.
    FullValue,
}

impl NodeKind {
    pub fn description(self) -> &'static str {
        match self {
            Self::Entity => "an entity or a simple value",
            Self::Statement => "a statement",
            Self::Reference => "a reference",
            Self::FullValue => "a value node",
        }
    }
}

/// The namespace of an IRI, and the identifier in it.
pub fn split(iri: &str) -> Option<(Namespace, &str)> {
    let (start, id) = iri.split_at(ROOT.len() + iri.strip_prefix(ROOT)?.rfind('/')? + 1);
    NAMESPACES.iter().find(|(known, _)| *known == start).map(|(_, namespace)| (*namespace, id))
}

/// The kinds of the subject and of the object of a property.
pub fn ends_of(property: &str) -> Option<(NodeKind, NodeKind)> {
    use NodeKind::*;
    match property.strip_prefix("http://wikiba.se/ontology#") {
        Some("rank") => return Some((Statement, Entity)),
        Some("timeValue" | "timePrecision" | "quantityAmount" | "quantityUnit" | "geoLatitude" | "geoLongitude") => {
            return Some((FullValue, Entity));
        }
        _ => {}
    }
    if property == "http://www.w3.org/2000/01/rdf-schema#label" {
        return Some((Entity, Entity));
    }
    match split(property)?.0 {
        Namespace::Entity => None,
        Namespace::Direct => Some((Entity, Entity)),
        Namespace::Claim => Some((Entity, Statement)),
        Namespace::Statement | Namespace::Qualifier => Some((Statement, Entity)),
        Namespace::StatementValue | Namespace::QualifierValue => Some((Statement, FullValue)),
        Namespace::Reference => Some((Reference, Entity)),
        Namespace::ReferenceValue => Some((Reference, FullValue)),
    }
}

/// The letter of an identifier such as `Q42`. It is empty for a bare number. `None` if the text has another shape.
pub fn id_letter(id: &str) -> Option<&str> {
    let letter = id.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_id = letter.len() < id.len() && letter.len() <= 1 && letter.bytes().all(|byte| byte.is_ascii_alphabetic());
    is_id.then_some(letter)
}

/// Whether the values of the property are dates. It knows only the common ones.
pub fn is_time_property(iri: &str) -> bool {
    const NUMBERS: &[u32] = &[
        569, 570, 571, 574, 575, 576, 577, 580, 582, 585, 606, 619, 620, 621, 622, 729, 730, 746, 813, 1191, 1249,
        1317, 1319, 1326, 1619, 1636, 2031, 2032, 2669, 2754, 2960, 3999, 4602, 5017,
    ];
    let number = split(iri).and_then(|(_, id)| id.strip_prefix('P')?.parse().ok());
    number.is_some_and(|number| NUMBERS.contains(&number))
        || ["http://wikiba.se/ontology#timeValue", "http://schema.org/dateModified"].contains(&iri)
}
