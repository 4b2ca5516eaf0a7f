//! Apache Jena and Fuseki, with the syntax of ARQ.

use crate::dialect::{Feature::*, Mistake::*, Profile, Restriction::*};

#[rustfmt::skip]
pub const PROFILE: Profile = Profile {
    engine: "Jena",
    server_marks: &["fuseki", "jena.hpl.hp.com/2005/11/Assembler#"],
    library_marks: &["org.apache.jena"],
    extensions: &[
        "http://jena.apache.org/ARQ/", "http://jena.hpl.hp.com/ARQ/", "http://jena.apache.org/text#query",
        "http://jena.apache.org/spatial#", "http://jena.apache.org/function/", "java:", "urn:x-arq:",
        "http://www.dotnetrdf.org/leviathan#", "http://w3id.org/awslabs/neptune/SPARQL-CDTs/",
    ],
    arguments: &["http://jena.apache.org/", "http://jena.hpl.hp.com/ARQ/", "java:"],
    plain_functions: &["http://jena.apache.org/ARQ/function#", "http://jena.hpl.hp.com/ARQ/function#"],
    functions: &["ADJUST", "CALL", "EBV", "IDIV", "MOD", "SAMEVALUE", "VERSION"],
    aggregates: &[
        "FOLD", "MEDIAN", "MODE", "STDEV", "STDEV_POP", "STDEV_SAMP", "VARIANCE", "VAR_POP", "VAR_SAMP",
        "http://jena.apache.org/ARQ/function/aggregate#",
    ],
    text_searches: &["http://jena.apache.org/text#query", "http://jena.hpl.hp.com/ARQ/property#textMatch"],
    features: &[
        AggregateKeyword, BareExists, BlankGraphs, BracesInConstruct, BracketedVariable, GraphInConstruct,
        IntegerOperators, IriWithBase, JsonQueries, Lateral, Let, OrderedAggregates, PathOperators, PathRanges,
        QuotedTriples, Semijoins, Unfold, UnnamedColumns, AliasInGroupBy, AliasInHaving, LabelsCrossBind,
        AddsStrings, JavaRegex,
    ],
    mistakes: &[
        (ReboundInExists, "does not check that inside EXISTS"),
        (StarWithGrouping, "returns only the keys of GROUP BY"),
        (Surrogate, "keeps it in the string"),
    ],
    restrictions: &[
        AliasReadEarlier, AliasSelectedAgain, BrokenRegex, EmptyNegatedSet, HugeCount, LateralAssignment,
        LiteralSubjectInData, MalformedIri,
    ],
    lifted_restrictions: &[(AliasOfHiddenVariable, "6.2")],
    ..Profile::EMPTY
};
