//! Stardog. The facts are from its manual and from the grammar of its editor; it was never run.

use crate::dialect::{Feature::*, Mistake::*, Profile, Restriction::*};

const NAMESPACE: &str = "tag:stardog:api:";

#[rustfmt::skip]
pub const PROFILE: Profile = Profile {
    engine: "Stardog",
    prefixes: &[super::RDF, super::RDFS, super::OWL, super::XSD, ("stardog", NAMESPACE)],
    server_marks: &["stardog/stardog", "stardog.properties", "STARDOG_HOME"],
    library_marks: &["com.complexible.stardog", "com.stardog", "pystardog", "\"stardog\":"],
    extensions: &[
        NAMESPACE, "query://", "db://", "virtual://", "http://jena.hpl.hp.com/ARQ/function#",
        "http://www.dotnetrdf.org/leviathan#",
    ],
    arguments: &[NAMESPACE],
    text_searches: &["tag:stardog:api:property:textMatch"],
    features: &[
        BareFunctions, EdgeProperties, GraphInConstruct, PathQueries, PathRanges, QuotedTriples, Unnest,
        ValidateQueries, BindMatchesTriple, JavaRegex,
    ],
    mistakes: &[(UndeclaredPrefix, "looks it up among the namespaces of the database")],
    restrictions: &[Sparql12],
    ..Profile::EMPTY
};
