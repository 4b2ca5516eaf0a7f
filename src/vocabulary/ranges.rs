//! What the values of well-known properties are. A property is listed only if real data keeps to its definition.

use super::namespaces::namespace_of;
use super::types::Types;
use super::wikidata::{self, Namespace};

pub fn range_of(property: &str) -> Option<Types> {
    let (namespace, name) = property.split_at(namespace_of(property).len());
    match namespace {
        "http://www.w3.org/1999/02/22-rdf-syntax-ns#" => (name == "type").then_some(Types::RESOURCE),
        "http://www.w3.org/2000/01/rdf-schema#" => match name {
            "label" | "comment" => Some(Types::TEXT),
            "subClassOf" | "subPropertyOf" | "domain" | "range" => Some(Types::RESOURCE),
            _ => None,
        },
        "http://www.w3.org/2002/07/owl#" => match name {
            "equivalentClass" | "equivalentProperty" | "disjointWith" | "inverseOf" | "onProperty" | "imports"
            | "someValuesFrom" | "allValuesFrom" => Some(Types::RESOURCE),
            _ => None,
        },
        "http://www.w3.org/2004/02/skos/core#" => match name {
            "prefLabel" | "altLabel" | "hiddenLabel" => Some(Types::TEXT),
            "notation" => Some(Types::LITERAL),
            "broader" | "narrower" | "inScheme" | "topConceptOf" | "hasTopConcept" => Some(Types::RESOURCE),
            _ => None,
        },
        "http://xmlns.com/foaf/0.1/" => match name {
            "name" | "givenName" | "familyName" | "firstName" | "lastName" | "nick" => Some(Types::TEXT),
            "knows" => Some(Types::RESOURCE),
            _ => None,
        },
        "http://purl.org/dc/terms/" => match name {
            "title" => Some(Types::TEXT),
            "modified" | "issued" | "created" => Some(Types::LITERAL),
            _ => None,
        },
        "http://schema.org/" | "https://schema.org/" => match name {
            "name" | "givenName" | "familyName" => Some(Types::TEXT),
            "birthDate" | "deathDate" | "datePublished" | "dateModified" => Some(Types::LITERAL),
            _ => None,
        },
        "http://www.w3.org/ns/prov#" => {
            matches!(name, "atTime" | "startedAtTime" | "endedAtTime" | "generatedAtTime").then_some(Types::DATES)
        }
        "http://wikiba.se/ontology#" => match name {
            "timeValue" => Some(Types::DATES),
            "quantityAmount" | "timePrecision" | "sitelinks" | "statements" => Some(Types::NUMBER),
            "rank" | "directClaim" | "claim" | "quantityUnit" => Some(Types::RESOURCE),
            _ => None,
        },
        _ => wikidata_range(property),
    }
}

fn wikidata_range(property: &str) -> Option<Types> {
    match wikidata::split(property)? {
        (Namespace::Claim, _) => Some(Types::RESOURCE),
        (Namespace::Direct | Namespace::Statement | Namespace::Qualifier, id) => match id {
            // Instance of, subclass of, country, citizenship, occupation, sex or gender.
            "P31" | "P279" | "P17" | "P27" | "P106" | "P21" => Some(Types::RESOURCE),
            // Birth, death, inception, publication, start, end, point in time.
            "P569" | "P570" | "P571" | "P577" | "P580" | "P582" | "P585" => Some(Types::DATES),
            _ => None,
        },
        _ => None,
    }
}
