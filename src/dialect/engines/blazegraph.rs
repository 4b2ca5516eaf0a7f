//! Blazegraph, and Amazon Neptune, which descends from it. Neither was run.

use crate::dialect::{Feature::*, Mistake::*, Profile, Restriction::*};

/// What every IRI of Blazegraph's own starts with.
pub const NAMESPACE: &str = "http://www.bigdata.com/";
pub const HINTS: &str = "http://www.bigdata.com/queryHints#";
pub const SERVICE_PARAMETER: &str = "http://www.bigdata.com/rdf#serviceParam";

const UNGROUPED: &str = "parses it, but has no group to compute it over";
const COMPARES: &str = "keeps only the rows where both values are equal";

#[rustfmt::skip]
pub const PROFILE: Profile = Profile {
    engine: "Blazegraph",
    prefixes: &[
        super::RDF, super::RDFS, super::OWL, super::XSD, super::FN, super::SESAME,
        ("foaf", "http://xmlns.com/foaf/0.1/"),
        ("dc", "http://purl.org/dc/elements/1.1/"),
        ("hint", HINTS),
        ("bd", "http://www.bigdata.com/rdf#"),
        ("bds", "http://www.bigdata.com/rdf/search#"),
    ],
    own_prefixes: &["bds"],
    server_marks: &["/blazegraph", "blazegraph.jar", "com.bigdata."],
    library_marks: &["com.blazegraph"],
    option_prefixes: &["BIGDATA_QUERY_HINTS"],
    extensions: &[NAMESPACE],
    arguments: &[NAMESPACE],
    hints: &[HINTS],
    functions: &["SHA224"],
    text_searches: &["http://www.bigdata.com/rdf/search#search"],
    features: &[
        BindingsKeyword, ComputedSeparator, Entailments, FromDefault, Let, NamedSubqueries, QuotedTriples,
        VirtualGraphs, AliasInHaving, AliasInGroupBy, AliasReusesName, BindCompares, BindMatchesTriple,
        ComparesDateWithDateTime, JavaRegex, ReplacesEmptyMatches, SubtractsDatesToDays,
    ],
    mistakes: &[
        (AggregateInBind, UNGROUPED),
        (AggregateInFilter, UNGROUPED),
        (AggregateInGroupedFilter, UNGROUPED),
        (Reassigned, COMPARES),
        (ReboundByBind, COMPARES),
    ],
    restrictions: &[
        DoubleNegation, EmptyCoalesce, ModifierOnAsk, RepeatedColumn, RepeatedPrefix, RepeatedSemicolon,
        SeveralHavingConditions, SignedProduct, Sparql12, UnbracketedAggregate,
    ],
    ..Profile::EMPTY
};

/// Its manual names no syntax beyond SPARQL 1.1. Blazegraph's other refusals are not assumed.
#[rustfmt::skip]
pub const NEPTUNE: Profile = Profile {
    engine: "Neptune",
    prefixes: &[super::RDF, super::RDFS, super::OWL, super::XSD],
    server_marks: &["AWS::Neptune::", "aws_neptune_cluster", "neptune.amazonaws.com"],
    library_marks: &["amazon-neptune-sparql", "client-neptunedata"],
    extensions: &["http://aws.amazon.com/neptune/vocab/"],
    arguments: &["http://aws.amazon.com/neptune/vocab/"],
    hints: &["http://aws.amazon.com/neptune/vocab/v01/QueryHints#"],
    computed: &["http://aws.amazon.com/neptune/"],
    features: &[AliasInHaving, AliasInGroupBy, AliasReusesName, JavaRegex],
    mistakes: PROFILE.mistakes,
    restrictions: &[DoubleNegation, ReifiedTriples, Sparql12],
    ..Profile::EMPTY
};
