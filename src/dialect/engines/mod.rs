//! The profiles. An engine that has no dialect has a short one, so that messages can name it.

pub mod blazegraph;
pub mod jena;
pub mod oxigraph;
pub mod qlever;
pub mod rdf4j;
pub mod rdflib;
pub mod stardog;
pub mod virtuoso;
pub mod wikidata;

use super::feature::Feature;
use super::profile::Profile;
use super::profile::Word::*;

/// In the order in which messages list them.
#[rustfmt::skip]
pub static ALL: &[&Profile] = &[
    &jena::PROFILE, &rdf4j::PROFILE, &rdf4j::GRAPHDB, &rdflib::PROFILE, &blazegraph::PROFILE, &wikidata::PROFILE,
    &virtuoso::PROFILE, &oxigraph::PROFILE, &qlever::PROFILE, &stardog::PROFILE, &blazegraph::NEPTUNE, &ALLEGROGRAPH,
    &CORESE, &SPARQL_ANYTHING, &SPARQL_GENERATE,
];

const RDF: (&str, &str) = ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#");
const RDFS: (&str, &str) = ("rdfs", "http://www.w3.org/2000/01/rdf-schema#");
const OWL: (&str, &str) = ("owl", "http://www.w3.org/2002/07/owl#");
const XSD: (&str, &str) = ("xsd", "http://www.w3.org/2001/XMLSchema#");
const FN: (&str, &str) = ("fn", "http://www.w3.org/2005/xpath-functions#");
const SESAME: (&str, &str) = ("sesame", "http://www.openrdf.org/schema/sesame#");

const ALLEGROGRAPH: Profile = Profile {
    engine: "AllegroGraph",
    option_prefixes: &["franzOption_"],
    extensions: &["http://franz.com/ns/allegrograph/"],
    arguments: &["http://franz.com/ns/allegrograph/"],
    computed: &["http://franz.com/ns/"],
    ..Profile::EMPTY
};

const CORESE: Profile = Profile {
    engine: "Corese",
    unread_words: &[Form("TEMPLATE"), Definition("FUNCTION")],
    features: &[Feature::TurtleDeclarations],
    ..Profile::EMPTY
};

const SPARQL_ANYTHING: Profile =
    Profile { engine: "SPARQL Anything", arguments: &["http://sparql.xyz/facade-x/ns/"], ..Profile::EMPTY };

const SPARQL_GENERATE: Profile =
    Profile { engine: "SPARQL-Generate", unread_words: &[Form("GENERATE")], ..Profile::EMPTY };
