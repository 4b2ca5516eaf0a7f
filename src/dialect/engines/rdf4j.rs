//! Eclipse RDF4J, and GraphDB, which uses its parser.

use crate::dialect::{Feature::*, Mistake::*, Profile, Restriction::*};

const UNGROUPED: &str = "parses it, but does not compute it over the group";

#[rustfmt::skip]
pub const PROFILE: Profile = Profile {
    engine: "RDF4J",
    prefixes: &[
        super::RDF, super::RDFS, super::OWL, super::XSD, super::FN, super::SESAME,
        ("rdf4j", "http://rdf4j.org/schema/rdf4j#"),
    ],
    server_marks: &["rdf4j-workbench", "rdf4j-server", "tag:rdf4j.org,2023:config/"],
    library_marks: &["org.eclipse.rdf4j", "org.openrdf.sesame"],
    extensions: &[
        super::SESAME.1, "http://rdf4j.org/schema/rdf4j#", "http://rdf4j.org/aggregate#", "http://spinrdf.org/spif#",
        "http://www.openrdf.org/contrib/",
    ],
    arguments: &["http://www.openrdf.org/contrib/", "http://spinrdf.org/spif#"],
    computed: &["http://www.openrdf.org/", "http://rdf4j.org/", "http://spinrdf.org/"],
    aggregates: &["http://rdf4j.org/aggregate#"],
    text_searches: &["http://www.openrdf.org/contrib/lucenesail#matches"],
    features: &[
        BindingsKeyword, BlankGraphs, ComputedSeparator, FromDefault, PathsInTemplates, QuotedTriples, AliasInHaving,
        BindMatchesTriple, LabelsCrossBind, JavaRegex,
    ],
    mistakes: &[
        (AggregateInBind, UNGROUPED),
        (AggregateInFilter, UNGROUPED),
        (AggregateInGroupedFilter, UNGROUPED),
        (AggregateOfAggregates, UNGROUPED),
        (BlankNodeInDeleteData, "reads it as a new node, which matches nothing"),
        (LabelInTwoOperations, "reads the data of each operation by itself"),
        (Reassigned, "assigns it twice"),
        (RepeatedValuesColumn, "keeps one of the two values"),
        (Surrogate, "keeps it in the string"),
        (UngroupedBesideAggregate, "does not check that beside an aggregate"),
    ],
    restrictions: &[
        AliasOfAggregatedVariable, CommentInEmptyBrackets, EmptyCoalesce, EmptyConcat, EmptyNegatedSet, EscapedSyntax,
        EscapeInComment, HavingWithoutGrouping, HugeCount, LiteralSubjectInData, RepeatedPrefix, RepeatedSemicolon,
        SeveralHavingConditions, ShadowedDefault, SignedProduct, ByteOrderMark, PrefixOfEarlierOperation,
        SupplementaryCharacter,
    ],
    ..Profile::EMPTY
};

#[rustfmt::skip]
pub const GRAPHDB: Profile = Profile {
    engine: "GraphDB",
    based_on: PROFILE.engine,
    server_marks: &["ontotext/graphdb", "graphdb-free", "ontotext.com/config/graphdb#", "ontotext.com/trree/", "graphdb.properties"],
    library_marks: &["com.ontotext.graphdb", "\"graphdb\":"],
    // Not all of its host: PROTON, for example, is a plain vocabulary.
    extensions: &[
        "http://www.ontotext.com/explicit", "http://www.ontotext.com/implicit", "http://www.ontotext.com/explain",
        "http://www.ontotext.com/disable-sameAs", "http://www.ontotext.com/skip-redundant-implicit",
        "http://www.ontotext.com/count", "http://www.ontotext.com/distinct", "http://www.ontotext.com/measure",
        "http://www.ontotext.com/at/", "http://www.ontotext.com/fts", "http://www.ontotext.com/owlim/",
        "http://www.ontotext.com/connectors/", "http://www.ontotext.com/plugins/", "http://www.ontotext.com/path#",
        "http://www.ontotext.com/graphdb/", "http://www.ontotext.com/sparql/functions/", "repository:",
        "http://jena.apache.org/ARQ/", super::SESAME.1, "http://rdf4j.org/schema/rdf4j#", "http://rdf4j.org/aggregate#",
        "http://spinrdf.org/spif#",
    ],
    arguments: &[
        "http://www.ontotext.com/fts", "http://www.ontotext.com/owlim/", "http://www.ontotext.com/connectors/",
        "http://www.ontotext.com/plugins/", "http://www.ontotext.com/path#", "http://www.ontotext.com/graphdb/",
    ],
    computed: &["http://www.ontotext.com/"],
    aggregates: &["http://rdf4j.org/aggregate#", "http://jena.apache.org/ARQ/function/aggregate#"],
    text_searches: &["http://www.ontotext.com/fts", "http://www.ontotext.com/connectors/lucene#query"],
    ..PROFILE
};
