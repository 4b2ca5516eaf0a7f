//! What the standard forbids and some engines run, although seldom as it was meant.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    AggregateInBind,
    /// In a FILTER of a query that has GROUP BY.
    AggregateInGroupedFilter,
    AggregateInFilter,
    /// In GROUP BY, or in another aggregate.
    AggregateOfAggregates,
    BlankNodeInDelete,
    /// `[]`, which has no label.
    BlankNodeInDeleteData,
    /// GROUP BY lists an alias, whose value is not computed from the other keys.
    GroupByAlias,
    LabelInTwoBlocks,
    LabelInTwoOperations,
    LongRow,
    ReboundByAlias,
    /// A BIND of a variable that a pattern binds.
    ReboundByBind,
    ReboundInExists,
    /// A BIND of a variable that another BIND or a VALUES gives a value.
    Reassigned,
    /// A column repeats an expression of GROUP BY that has no name.
    RepeatedKey,
    RepeatedValuesColumn,
    ShortRow,
    StarWithGrouping,
    StarWithGroupingInSubquery,
    Surrogate,
    UndeclaredPrefix,
    /// As in `(?x + COUNT(*) AS ?n)`.
    UngroupedBesideAggregate,
    UngroupedColumn,
    /// An ungrouped column in a query that has no aggregate.
    UngroupedWithoutAggregate,
    VariableInDeleteData,
    VariableInInsertData,
}
