//! The Wikidata Query Service, which is Blazegraph with more prefixes and services.

use super::blazegraph;
use crate::dialect::Profile;

#[rustfmt::skip]
pub const PROFILE: Profile = Profile {
    engine: "Wikidata",
    based_on: blazegraph::PROFILE.engine,
    prefixes: PREFIXES,
    own_prefixes: &["wd", "wdt", "wikibase", "bd", "hint", "gas", "mwapi"],
    own_keywords: &[("INCLUDE", "%")],
    server_marks: &["wikibase/wdqs"],
    library_marks: &["org.wikidata.query.rdf", "wikibase-sdk", "wikidata-sdk", "wikibaseintegrator", "wikidataintegrator"],
    extensions: &[
        blazegraph::NAMESPACE, "http://wikiba.se/ontology#label", "http://wikiba.se/ontology#around",
        "http://wikiba.se/ontology#box", "http://wikiba.se/ontology#mwapi", "http://wikiba.se/ontology#decodeUri",
        "http://wikiba.se/ontology#isSomeValue", "http://www.opengis.net/def/geosparql/function/",
        "https://www.mediawiki.org/ontology#categoryTree", "https://query.wikidata.org/subgraph/",
    ],
    arguments: &[blazegraph::NAMESPACE, "http://wikiba.se/ontology#api"],
    ..blazegraph::PROFILE
};

const PREFIXES: &[(&str, &str)] = &[
    super::RDF,
    super::RDFS,
    super::OWL,
    super::XSD,
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("wd", "http://www.wikidata.org/entity/"),
    ("wds", "http://www.wikidata.org/entity/statement/"),
    ("wdv", "http://www.wikidata.org/value/"),
    ("wdref", "http://www.wikidata.org/reference/"),
    ("wdt", "http://www.wikidata.org/prop/direct/"),
    ("wdtn", "http://www.wikidata.org/prop/direct-normalized/"),
    ("wdno", "http://www.wikidata.org/prop/novalue/"),
    ("wdata", "http://www.wikidata.org/wiki/Special:EntityData/"),
    ("p", "http://www.wikidata.org/prop/"),
    ("ps", "http://www.wikidata.org/prop/statement/"),
    ("psv", "http://www.wikidata.org/prop/statement/value/"),
    ("psn", "http://www.wikidata.org/prop/statement/value-normalized/"),
    ("pq", "http://www.wikidata.org/prop/qualifier/"),
    ("pqv", "http://www.wikidata.org/prop/qualifier/value/"),
    ("pqn", "http://www.wikidata.org/prop/qualifier/value-normalized/"),
    ("pr", "http://www.wikidata.org/prop/reference/"),
    ("prv", "http://www.wikidata.org/prop/reference/value/"),
    ("prn", "http://www.wikidata.org/prop/reference/value-normalized/"),
    ("wikibase", "http://wikiba.se/ontology#"),
    ("wikibaseqs", "http://wikiba.se/queryService#"),
    ("wdsubgraph", "https://query.wikidata.org/subgraph/"),
    ("schema", "http://schema.org/"),
    ("cc", "http://creativecommons.org/ns#"),
    ("geo", "http://www.opengis.net/ont/geosparql#"),
    ("geof", "http://www.opengis.net/def/geosparql/function/"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("dct", "http://purl.org/dc/terms/"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("ontolex", "http://www.w3.org/ns/lemon/ontolex#"),
    super::FN,
    super::SESAME,
    ("bd", "http://www.bigdata.com/rdf#"),
    ("bds", "http://www.bigdata.com/rdf/search#"),
    ("gas", "http://www.bigdata.com/rdf/gas#"),
    ("hint", "http://www.bigdata.com/queryHints#"),
    ("mediawiki", "https://www.mediawiki.org/ontology#"),
    ("mwapi", "https://www.mediawiki.org/ontology#API/"),
];
