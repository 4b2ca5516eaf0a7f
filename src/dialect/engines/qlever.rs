//! QLever. The facts are from its source; it was never run.

use crate::dialect::{Feature::*, Mistake::*, Profile, Restriction::*};

pub const FUNCTIONS: &str = "http://qlever.cs.uni-freiburg.de/builtin-functions/";
const OWN: &[&str] = &["http://qlever.cs.uni-freiburg.de/", "https://qlever.cs.uni-freiburg.de/"];
const UNGROUPED: &str = "parses it, but has no group to compute it over";

#[rustfmt::skip]
pub const PROFILE: Profile = Profile {
    engine: "QLever",
    prefixes: &[("ql", FUNCTIONS)],
    own_prefixes: &["ql"],
    server_marks: &["adfreiburg/qlever", "Qleverfile"],
    library_marks: &["qlever"],
    // The same host has public endpoints, under `api/`.
    extensions: &[
        FUNCTIONS, "https://qlever.cs.uni-freiburg.de/pathSearch/", "https://qlever.cs.uni-freiburg.de/spatialSearch/",
        "https://qlever.cs.uni-freiburg.de/textSearch/", "https://qlever.cs.uni-freiburg.de/external-values/",
        "https://qlever.cs.uni-freiburg.de/materializedView/", "max-distance-in-meters:", "nearest-neighbors:",
    ],
    arguments: OWN,
    built_in: &[FUNCTIONS],
    plain_functions: &[
        FUNCTIONS, "http://www.w3.org/2005/xpath-functions/math#", "http://www.opengis.net/def/function/geosparql/",
    ],
    aggregates: &["STDEV"],
    text_searches: &["http://qlever.cs.uni-freiburg.de/builtin-functions/contains-word"],
    implicit_variables: &["ql_score_", "ql_matchingword_"],
    features: &[
        LanguagePredicates, LeadingSubqueries, PathRanges, TextLimit, AliasInGroupBy, AliasInHaving, BooleansAreNumbers,
        ComparesDateWithDateTime,
    ],
    mistakes: &[
        (AggregateInBind, UNGROUPED),
        (AggregateInFilter, UNGROUPED),
        (AggregateInGroupedFilter, UNGROUPED),
        (LabelInTwoBlocks, "joins the two like a variable"),
    ],
    restrictions: &[
        AliasOfHiddenVariable, DoubleNegation, HavingWithoutGrouping, HugeCount, ReifiedTriples, ServiceVariable,
        Sparql12, UnknownFunction, UpperCaseBoolean,
    ],
    ..Profile::EMPTY
};
