//! The profiles. An engine that has no dialect yet has a short one, so that messages can name it.

pub mod virtuoso;
pub mod wikidata;

use super::feature::Feature::*;
use super::profile::Profile;
use super::profile::Word::*;

/// In the order in which messages list them.
#[rustfmt::skip]
pub static ALL: &[&Profile] = &[
    &JENA, &RDF4J, &GRAPHDB, &wikidata::PROFILE, &virtuoso::PROFILE, &OXIGRAPH, &QLEVER, &STARDOG, &NEPTUNE,
    &ALLEGROGRAPH, &CORESE, &SPARQL_ANYTHING, &SPARQL_GENERATE,
];

#[rustfmt::skip]
const JENA: Profile = Profile {
    engine: "Jena",
    arguments: &["http://jena.apache.org/", "http://jena.hpl.hp.com/ARQ/"],
    computed: &["java:"],
    text_searches: &["http://jena.apache.org/text#query", "http://jena.hpl.hp.com/ARQ/property#textMatch"],
    unread_words: &[
        Pattern("LATERAL"), Pattern("LET"), Pattern("UNFOLD"), Form("JSON"), Function("ADJUST"), Function("CALL"),
        Function("FOLD"), Function("MEDIAN"), Function("MODE"), Function("STDEV"), Function("VARIANCE"),
        Function("IDIV"),
    ],
    features: &[GraphInConstruct, AliasInHaving, JavaRegex],
    ..Profile::EMPTY
};

const RDF4J: Profile = Profile {
    engine: "RDF4J",
    arguments: &["http://www.openrdf.org/contrib/"],
    computed: &["http://www.openrdf.org/", "http://rdf4j.org/", "http://spinrdf.org/"],
    features: &[FromDefault, AliasInHaving, JavaRegex],
    ..Profile::EMPTY
};

const GRAPHDB: Profile = Profile {
    engine: "GraphDB",
    arguments: &["http://www.ontotext.com/owlim/", "http://www.ontotext.com/connectors/", "http://spinrdf.org/spif#"],
    computed: &["http://www.ontotext.com/"],
    text_searches: &["http://www.ontotext.com/fts", "http://www.ontotext.com/connectors/lucene#query"],
    features: &[FromDefault],
    ..Profile::EMPTY
};

const OXIGRAPH: Profile = Profile {
    engine: "Oxigraph",
    unread_words: &[Pattern("LATERAL"), Function("ADJUST")],
    features: &[GraphNameInside],
    ..Profile::EMPTY
};

const QLEVER: Profile = Profile {
    engine: "QLever",
    arguments: &["http://qlever.cs.uni-freiburg.de/"],
    unread_words: &[Function("STDEV")],
    features: &[LanguagePredicates],
    ..Profile::EMPTY
};

const STARDOG: Profile = Profile {
    engine: "Stardog",
    arguments: &["tag:stardog:api:"],
    text_searches: &["tag:stardog:api:property:textMatch"],
    features: &[PathQueries],
    ..Profile::EMPTY
};

const NEPTUNE: Profile = Profile { engine: "Neptune", computed: &["http://aws.amazon.com/neptune/"], ..Profile::EMPTY };

const ALLEGROGRAPH: Profile = Profile {
    engine: "AllegroGraph",
    option_prefixes: &["franzOption_"],
    arguments: &["http://franz.com/ns/allegrograph/"],
    computed: &["http://franz.com/ns/"],
    ..Profile::EMPTY
};

const CORESE: Profile = Profile {
    engine: "Corese",
    unread_words: &[Form("TEMPLATE"), Definition("FUNCTION")],
    features: &[TurtleDeclarations],
    ..Profile::EMPTY
};

const SPARQL_ANYTHING: Profile =
    Profile { engine: "SPARQL Anything", arguments: &["http://sparql.xyz/facade-x/ns/"], ..Profile::EMPTY };

const SPARQL_GENERATE: Profile =
    Profile { engine: "SPARQL-Generate", unread_words: &[Form("GENERATE")], ..Profile::EMPTY };
