//! Oxigraph.

use crate::dialect::{Feature::*, Mistake::*, Profile, Restriction::*};

#[rustfmt::skip]
pub const PROFILE: Profile = Profile {
    engine: "Oxigraph",
    server_marks: &["oxigraph/oxigraph", "oxigraph serve", "oxigraph-cli"],
    library_marks: &["oxigraph", "pyoxigraph", "oxrdflib"],
    functions: &["ADJUST"],
    features: &[Lateral, GraphNameInside, LabelsCrossBind],
    mistakes: &[
        (AggregateInGroupedFilter, "drops every row"),
        (AggregateOfAggregates, "gives it no value"),
    ],
    restrictions: &[
        AliasAfterAggregate, CommentInEmptyBrackets, DotsInName, EmptyNegatedSet, GroupedAskOrConstruct, HugeCount,
        LateralAssignment, LiteralSubjectInData, MalformedIri, PrefixAfterOperation, RepeatedColumn, UpperCaseBoolean,
        ByteOrderMark, LongLanguageTag, SupplementaryCharacter,
    ],
    ..Profile::EMPTY
};
