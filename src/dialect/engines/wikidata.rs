//! The Wikidata Query Service, which is Blazegraph with more prefixes and services.

use crate::dialect::feature::Feature::*;
use crate::dialect::profile::{Profile, Word};

/// What every IRI of Blazegraph's own starts with.
pub const BLAZEGRAPH: &str = "http://www.bigdata.com/";
pub const HINTS: &str = "http://www.bigdata.com/queryHints#";
pub const SERVICE_PARAMETER: &str = "http://www.bigdata.com/rdf#serviceParam";

#[rustfmt::skip]
pub const PROFILE: Profile = Profile {
    engine: "Blazegraph",
    prefixes: PREFIXES,
    own_prefixes: &["wd", "wdt", "wikibase", "bd", "hint", "gas", "mwapi"],
    own_keywords: &[("INCLUDE", "%")],
    option_prefixes: &["BIGDATA_QUERY_HINTS"],
    arguments: &[BLAZEGRAPH, "http://wikiba.se/ontology#api"],
    hints: &[HINTS],
    text_searches: &["http://www.bigdata.com/rdf/search#search"],
    unread_words: &[Word::Pattern("LET")],
    features: &[
        NamedSubqueries, LabelService, AliasInHaving, AliasInGroupBy, ComparesDateWithDateTime, JavaRegex,
        ReplacesEmptyMatches,
    ],
    ..Profile::EMPTY
};

const PREFIXES: &[(&str, &str)] = &[
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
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
    ("fn", "http://www.w3.org/2005/xpath-functions#"),
    ("sesame", "http://www.openrdf.org/schema/sesame#"),
    ("bd", "http://www.bigdata.com/rdf#"),
    ("bds", "http://www.bigdata.com/rdf/search#"),
    ("gas", "http://www.bigdata.com/rdf/gas#"),
    ("hint", "http://www.bigdata.com/queryHints#"),
    ("mediawiki", "https://www.mediawiki.org/ontology#"),
    ("mwapi", "https://www.mediawiki.org/ontology#API/"),
];
