//! What some engines accept or do, although the standard does not say so.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    // Syntax. `syntax/parser` has the grammar of each.
    Backquotes,
    BareProjection,
    BindingsKeyword,
    BlankPredicates,
    BracketedVariable,
    ColumnNumbers,
    CommasInLists,
    /// `INSERT INTO`, `MODIFY`, and an update without WHERE.
    DraftUpdates,
    FromDefault,
    FromInSubquery,
    GraphInConstruct,
    LanguagePredicates,
    LikeOperator,
    LimitInUpdate,
    LooseSemicolons,
    NamedSubqueries,
    NoEscapesInNames,
    NotFrom,
    PathQueries,
    PathRanges,
    PatternOptions,
    PatternsInShortForm,
    Pragmas,
    ScalarSubqueries,
    SeparatorAsArgument,
    SqlMarker,
    TurtleDeclarations,
    UnbracketedCount,
    WordOperators,

    // Scopes: where an alias of SELECT, or the variable of a GRAPH, may stand.
    AliasInAggregate,
    AliasInGroupBy,
    AliasInHaving,
    AliasReusesName,
    GraphNameInside,
    /// Without GROUP BY, the rows are grouped by the columns that have no aggregate.
    ImplicitGrouping,
    LabelService,

    // Evaluation.
    BooleansAreNumbers,
    ComparesDateWithDateTime,
    /// A function converts an argument of the wrong type.
    ConvertsArguments,
    /// The server cuts a graph at its limit on rows, and does not say so.
    CutsGraphsSilently,
    /// FROM without FROM NAMED, or the reverse, leaves all graphs in the other part of the dataset.
    FillsDataset,
    JavaRegex,
    PcreRegex,
    ReplacesEmptyMatches,
}
