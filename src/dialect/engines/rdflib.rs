//! RDFLib, for Python. It has no syntax of its own, and enforces few of the standard's rules.

use crate::dialect::{Feature::*, Mistake::*, Profile, Restriction::*};

const FAILS: &str = "raises an exception when it runs the query";
const DELETES_NOTHING: &str = "deletes nothing for this triple";

#[rustfmt::skip]
pub const PROFILE: Profile = Profile {
    engine: "RDFLib",
    prefixes: PREFIXES,
    library_marks: &["rdflib", "pyshacl"],
    extensions: &["urn:x-rdflib:"],
    features: &[AliasReusesName, LabelsCrossBind],
    mistakes: &[
        (AggregateInBind, FAILS),
        (AggregateInFilter, FAILS),
        (AggregateInGroupedFilter, FAILS),
        (AggregateOfAggregates, FAILS),
        (BlankNodeInDelete, DELETES_NOTHING),
        (BlankNodeInDeleteData, DELETES_NOTHING),
        (GroupByAlias, "groups as if this key had no value"),
        (LabelInTwoBlocks, "joins the two like a variable"),
        (LabelInTwoOperations, "uses one node for both"),
        (LongRow, "drops the extra values"),
        (Reassigned, "overwrites the value"),
        (ReboundByAlias, "keeps the last value"),
        (ReboundByBind, "overwrites the value"),
        (RepeatedKey, FAILS),
        (RepeatedValuesColumn, "keeps the last value"),
        (ShortRow, "leaves the remaining variables unbound"),
        (StarWithGrouping, "returns rows without values"),
        (StarWithGroupingInSubquery, "returns rows without values"),
        (Surrogate, "keeps it in the string"),
        (UngroupedBesideAggregate, "takes it from any row of the group"),
        (UngroupedColumn, "takes it from any row of the group"),
        (UngroupedWithoutAggregate, "takes it from any row of the group"),
        (VariableInDeleteData, DELETES_NOTHING),
        (VariableInInsertData, "stores the variable itself as a term"),
    ],
    restrictions: &[
        DescribeStar, DoubleNegation, EmptyNegatedSet, EmptyShortConstruct, EscapedOtherQuote, EscapedSyntax,
        EscapeBeforeDigits, NegativeDecimal, NestedService, ReifiedTriples, ShadowedDefault, ShadowedPrefix,
        SpaceInLiteral, Sparql12, ByteOrderMark,
    ],
    ..Profile::EMPTY
};

/// Those of a new `Graph` of RDFLib 7.
const PREFIXES: &[(&str, &str)] = &[
    super::RDF,
    super::RDFS,
    super::OWL,
    super::XSD,
    ("brick", "https://brickschema.org/schema/Brick#"),
    ("csvw", "http://www.w3.org/ns/csvw#"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcam", "http://purl.org/dc/dcam/"),
    ("dcat", "http://www.w3.org/ns/dcat#"),
    ("dcmitype", "http://purl.org/dc/dcmitype/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("doap", "http://usefulinc.com/ns/doap#"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("geo", "http://www.opengis.net/ont/geosparql#"),
    ("odrl", "http://www.w3.org/ns/odrl/2/"),
    ("org", "http://www.w3.org/ns/org#"),
    ("prof", "http://www.w3.org/ns/dx/prof/"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("qb", "http://purl.org/linked-data/cube#"),
    ("schema", "https://schema.org/"),
    ("sh", "http://www.w3.org/ns/shacl#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("sosa", "http://www.w3.org/ns/sosa/"),
    ("ssn", "http://www.w3.org/ns/ssn/"),
    ("time", "http://www.w3.org/2006/time#"),
    ("vann", "http://purl.org/vocab/vann/"),
    ("void", "http://rdfs.org/ns/void#"),
    ("wgs", "https://www.w3.org/2003/01/geo/wgs84_pos#"),
    ("xml", "http://www.w3.org/XML/1998/namespace"),
];
