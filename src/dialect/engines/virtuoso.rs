//! OpenLink Virtuoso.

use crate::dialect::feature::Feature::*;
use crate::dialect::profile::{Endpoint, Profile, Word};

const BUILT_IN: &[&str] =
    &["bif:", "sql:", "http://www.openlinksw.com/schemas/bif#", "http://www.openlinksw.com/schemas/sql#"];

#[rustfmt::skip]
pub const PROFILE: Profile = Profile {
    engine: "Virtuoso",
    prefixes: PREFIXES,
    own_prefixes: &["bif", "sql", "virtrdf"],
    own_keywords: &[
        ("OPTION", "("), ("DEFINE", "input:"), ("DEFINE", "output:"), ("DEFINE", "get:"), ("DEFINE", "sql:"),
    ],
    arguments: BUILT_IN,
    built_in: BUILT_IN,
    plain_functions: &["bif:"],
    aggregates: &[
        "sql:GROUP_CONCAT", "sql:GROUP_CONCAT_DISTINCT", "sql:GROUP_DIGEST", "sql:SAMPLE", "sql:VECTOR_AGG",
        "sql:STDDEV", "sql:VAR",
    ],
    text_searches: &["bif:contains"],
    unread_words: &[Word::Function("ISREF")],
    features: &[
        Pragmas, SqlMarker, PatternOptions, CommasInLists, BareProjection, BracketedVariable, UnbracketedCount,
        PathRanges, BlankPredicates, Backquotes, ScalarSubqueries, GraphInConstruct, PatternsInShortForm,
        BindingsKeyword, LikeOperator, WordOperators, SeparatorAsArgument, NotFrom, FromInSubquery, ColumnNumbers,
        LooseSemicolons, DraftUpdates, LimitInUpdate, NoEscapesInNames, ImplicitGrouping, AliasInAggregate,
        AliasInGroupBy, AliasReusesName, GraphNameInside, FillsDataset, ConvertsArguments, ComparesDateWithDateTime,
        BooleansAreNumbers, PcreRegex, CutsGraphsSilently,
    ],
    endpoint: Endpoint {
        own_header: Some("x-sparql-default-graph"),
        ask_column: Some("__ASK_RETVAL"),
        filler_column: Some("_star_fake"),
        reserved_prefixes: &["bif", "sql"],
    },
    ..Profile::EMPTY
};

/// Those of a new database of Virtuoso 7.2.5, and the built-in `bif:` and `sql:`.
const PREFIXES: &[(&str, &str)] = &[
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("bif", "bif:"),
    ("sql", "sql:"),
    ("dawgt", "http://www.w3.org/2001/sw/DataAccess/tests/test-dawg#"),
    ("dbpedia", "http://dbpedia.org/resource/"),
    ("dbpprop", "http://dbpedia.org/property/"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("fn", "http://www.w3.org/2005/xpath-functions/#"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("geo", "http://www.w3.org/2003/01/geo/wgs84_pos#"),
    ("go", "http://purl.org/obo/owl/GO#"),
    ("ldp", "http://www.w3.org/ns/ldp#"),
    ("math", "http://www.w3.org/2000/10/swap/math#"),
    ("mesh", "http://purl.org/commons/record/mesh/"),
    ("mf", "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"),
    ("nci", "http://ncicb.nci.nih.gov/xml/owl/EVS/Thesaurus.owl#"),
    ("obo", "http://www.geneontology.org/formats/oboInOwl#"),
    ("ogc", "http://www.opengis.net/"),
    ("ogcgml", "http://www.opengis.net/ont/gml#"),
    ("ogcgs", "http://www.opengis.net/ont/geosparql#"),
    ("ogcgsf", "http://www.opengis.net/def/function/geosparql/"),
    ("ogcgsr", "http://www.opengis.net/def/rule/geosparql/"),
    ("ogcsf", "http://www.opengis.net/ont/sf#"),
    ("product", "http://www.buy.com/rss/module/productV2/"),
    ("protseq", "http://purl.org/science/protein/bysequence/"),
    ("rdfa", "http://www.w3.org/ns/rdfa#"),
    ("rdfdf", "http://www.openlinksw.com/virtrdf-data-formats#"),
    ("sc", "http://purl.org/science/owl/sciencecommons/"),
    ("scovo", "http://purl.org/NET/scovo#"),
    ("sd", "http://www.w3.org/ns/sparql-service-description#"),
    ("sioc", "http://rdfs.org/sioc/ns#"),
    ("vcard", "http://www.w3.org/2001/vcard-rdf/3.0#"),
    ("vcard2006", "http://www.w3.org/2006/vcard/ns#"),
    ("virtcxml", "http://www.openlinksw.com/schemas/virtcxml#"),
    ("virtrdf", "http://www.openlinksw.com/schemas/virtrdf#"),
    ("void", "http://rdfs.org/ns/void#"),
    ("xf", "http://www.w3.org/2004/07/xpath-functions"),
    ("xml", "http://www.w3.org/XML/1998/namespace"),
    ("xsl10", "http://www.w3.org/XSL/Transform/1.0"),
    ("xsl1999", "http://www.w3.org/1999/XSL/Transform"),
    ("xslwd", "http://www.w3.org/TR/WD-xsl"),
    ("yago", "http://dbpedia.org/class/yago/"),
];
