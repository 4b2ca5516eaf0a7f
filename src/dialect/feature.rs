//! What some engines accept or do, although the standard does not say so.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    // Syntax. `syntax/parser` has the grammar of each.
    AggregateKeyword,
    Backquotes,
    BareExists,
    /// Any word before `(` is the name of a function.
    BareFunctions,
    BareProjection,
    BindingsKeyword,
    BlankGraphs,
    BlankPredicates,
    BracesInConstruct,
    BracketedVariable,
    ColumnNumbers,
    CommasInLists,
    ComputedSeparator,
    /// `INSERT INTO`, `MODIFY`, and an update without WHERE.
    DraftUpdates,
    EdgeProperties,
    Entailments,
    FromDefault,
    FromInSubquery,
    GraphInConstruct,
    IntegerOperators,
    IriWithBase,
    JsonQueries,
    LanguagePredicates,
    Lateral,
    LeadingSubqueries,
    Let,
    LikeOperator,
    LimitInUpdate,
    LooseSemicolons,
    NamedSubqueries,
    /// Older releases read no backslash in a local name.
    NoEscapesInNames,
    NotFrom,
    OrderedAggregates,
    PathOperators,
    PathQueries,
    PathRanges,
    PathsInTemplates,
    PatternOptions,
    PatternsInShortForm,
    Pragmas,
    /// `<< s p o >>` is a term, as it was before SPARQL 1.2.
    QuotedTriples,
    ScalarSubqueries,
    Semijoins,
    SeparatorAsArgument,
    SqlMarker,
    TextLimit,
    TurtleDeclarations,
    Unfold,
    UnbracketedCount,
    UnnamedColumns,
    Unnest,
    ValidateQueries,
    VirtualGraphs,
    WordOperators,

    // Scopes: where an alias of SELECT, or the variable of a GRAPH, may stand.
    AliasInAggregate,
    AliasInGroupBy,
    AliasInHaving,
    AliasReusesName,
    /// A BIND of a bound variable keeps the rows where both values are equal.
    BindCompares,
    /// `BIND(<< ?s ?p ?o >> AS ?t)` matches stored triples, and binds all four variables.
    BindMatchesTriple,
    GraphNameInside,
    /// A BIND does not end the scope of a blank node label.
    LabelsCrossBind,
    /// Without GROUP BY, the rows are grouped by the columns that have no aggregate.
    ImplicitGrouping,

    // Evaluation.
    AddsStrings,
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
    /// The difference of two dates is a number of days, and arithmetic takes `xsd:duration`.
    SubtractsDatesToDays,
}

/// How well the algebra shows what a form means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Exact,
    /// Well enough for a verdict, but not to evaluate it.
    Close,
    /// Only its scopes are right.
    Scopes,
}

/// A piece of syntax, as messages describe it.
pub struct Form {
    pub name: &'static str,
    /// What to write in standard SPARQL.
    pub advice: &'static str,
    pub meaning: Meaning,
}

impl Feature {
    /// `None` if it is not syntax, or if the parser words its errors case by case.
    #[rustfmt::skip]
    pub fn form(self) -> Option<Form> {
        use {Feature::*, Meaning::*};
        let (name, advice, meaning) = match self {
            AggregateKeyword => ("AGG", "call the aggregate by its IRI alone", Close),
            BareExists => ("EXISTS without FILTER", "write `FILTER EXISTS { … }` or `FILTER NOT EXISTS { … }`", Scopes),
            BindingsKeyword => ("BINDINGS", "write `VALUES (?a ?b) { … }`", Exact),
            BlankGraphs => ("a blank node as the name of a graph", "use an IRI", Close),
            BracesInConstruct => ("a group in a CONSTRUCT template", "remove the braces", Close),
            ComputedSeparator => ("a computed separator", "write a string", Close),
            EdgeProperties => ("a block of edge properties", "write `?s :p ?o {| … |}` in SPARQL 1.2", Close),
            Entailments => ("ENTAILMENTS", "manage inference in the settings of the store", Close),
            FromDefault => ("FROM DEFAULT", "remove all FROM clauses, and use GRAPH for the named graphs", Scopes),
            GraphInConstruct => ("GRAPH in a CONSTRUCT template", "a standard template has only triples", Close),
            IntegerOperators => ("MOD or IDIV as an operator", "compute it with `/` and FLOOR", Close),
            IriWithBase => ("IRI with two arguments", "join the two with CONCAT", Close),
            JsonQueries => ("a JSON query", "use SELECT, and ask for the results as JSON", Close),
            LanguagePredicates => ("a language before a predicate", "test the object with `FILTER(LANG(…) = …)`", Close),
            Lateral => ("LATERAL", "join a subquery that groups by the shared variables", Scopes),
            LeadingSubqueries => ("`WITH %name AS { … }`", "write the subquery in place of each INCLUDE", Exact),
            Let => ("LET", "write `BIND(expression AS ?name)`, or a FILTER if the variable has a value", Close),
            OrderedAggregates => ("ORDER BY in an aggregate", "sort the values in your program", Close),
            PathOperators => ("this operator in a path", "use only `/`, `|`, `*`, `+`, `?`, `!` and a leading `^`", Close),
            PathQueries => ("a PATHS query", "use a property path, and compute the routes in your program", Scopes),
            PathRanges => ("`{n,m}` in a path", "use `*`, `+`, `?` or a sequence with `/`", Close),
            PathsInTemplates => ("a property path in a template", "use one predicate for each triple", Close),
            QuotedTriples => ("`<< … >>` as a value", "a triple term is written `<<( subject predicate object )>>`", Close),
            Semijoins => ("SEMIJOIN or ANTIJOIN", "use FILTER EXISTS or FILTER NOT EXISTS", Scopes),
            TextLimit => ("TEXTLIMIT", "use LIMIT in a subquery", Close),
            Unfold => ("UNFOLD", "split the value in your program, and pass the parts in VALUES", Scopes),
            Unnest => ("UNNEST", "split the value in your program, and pass the parts in VALUES", Scopes),
            ValidateQueries => ("a VALIDATE query", "use a SHACL validator", Scopes),
            VirtualGraphs => ("VIRTUAL GRAPH", "list its graphs, each after FROM", Scopes),
            _ => return None,
        };
        Some(Form { name, advice, meaning })
    }
}
