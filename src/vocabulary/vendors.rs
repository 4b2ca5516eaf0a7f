//! What the Wikidata Query Service and Virtuoso build in.

pub const BLAZEGRAPH_HINTS: &str = "http://www.bigdata.com/queryHints#";
/// What every IRI of Blazegraph's own starts with.
pub const BLAZEGRAPH: &str = "http://www.bigdata.com/";
pub const SERVICE_PARAMETER: &str = "http://www.bigdata.com/rdf#serviceParam";
pub const LABEL_SERVICE: &str = "http://wikiba.se/ontology#label";
pub const LABEL_SUFFIXES: &[&str] = &["AltLabel", "Label", "Description"];

pub const VIRTUOSO_AGGREGATES: &[&str] = &[
    "sql:GROUP_CONCAT",
    "sql:GROUP_CONCAT_DISTINCT",
    "sql:GROUP_DIGEST",
    "sql:SAMPLE",
    "sql:VECTOR_AGG",
    "sql:STDDEV",
    "sql:VAR",
];

pub fn is_virtuoso_builtin(iri: &str) -> bool {
    ["bif:", "sql:", "http://www.openlinksw.com/schemas/bif#", "http://www.openlinksw.com/schemas/sql#"]
        .iter()
        .any(|namespace| iri.starts_with(namespace))
}

/// Whether a triple with this subject or predicate passes an argument to the store, and matches no data.
pub fn is_store_argument(iri: &str) -> bool {
    const NAMESPACES: &[&str] = &[
        "http://www.bigdata.com/",
        "http://wikiba.se/ontology#api",
        "http://jena.apache.org/",
        "http://jena.hpl.hp.com/ARQ/",
        "http://www.ontotext.com/owlim/",
        "http://www.ontotext.com/connectors/",
        "http://www.openrdf.org/contrib/",
        "http://spinrdf.org/spif#",
        "http://franz.com/ns/allegrograph/",
        "http://qlever.cs.uni-freiburg.de/",
        "tag:stardog:api:",
        "http://sparql.xyz/facade-x/ns/",
    ];
    is_virtuoso_builtin(iri) || NAMESPACES.iter().any(|namespace| iri.starts_with(namespace))
}

/// Whether the declaration of this prefix sets an option of AllegroGraph or of Blazegraph, so that it needs no use.
pub fn is_option_prefix(name: &str) -> bool {
    name.starts_with("franzOption_") || name == "BIGDATA_QUERY_HINTS"
}

/// Whether the predicate searches a text index. Unlike other arguments to a store, it gives any number of rows.
pub fn is_text_search(iri: &str) -> bool {
    matches!(
        iri,
        "http://jena.apache.org/text#query"
            | "http://jena.hpl.hp.com/ARQ/property#textMatch"
            | "http://www.bigdata.com/rdf/search#search"
            | "tag:stardog:api:property:textMatch"
            | "bif:contains"
    )
}

pub const WIKIDATA_PREFIXES: &[(&str, &str)] = &[
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("wd", "http://www.wikidata.org/entity/"),
    ("wds", "http://www.wikidata.org/entity/statement/"),
    ("wdv", "http://www.wikidata.org/value/"),
    ("wdref", "http://www.wikidata.org/reference/"),
    ("wdt", "http://www.wikidata.org/prop/direct/"),
    ("wdtn", "http://www.wikidata.org/prop/direct-normalized/"),
    ("wdno", "http://www.wikidata.org/prop/novalue/"),
    ("wdata", "http://www.wikidata.org/wiki/Special:EntityData/"),
    ("p", "http://www.wikidata.org/prop/"),
    ("ps", "http://www.wikidata.org/prop/statement/"),
    ("psv", "http://www.wikidata.org/prop/statement/value/"),
    ("psn", "http://www.wikidata.org/prop/statement/value-normalized/"),
    ("pq", "http://www.wikidata.org/prop/qualifier/"),
    ("pqv", "http://www.wikidata.org/prop/qualifier/value/"),
    ("pqn", "http://www.wikidata.org/prop/qualifier/value-normalized/"),
    ("pr", "http://www.wikidata.org/prop/reference/"),
    ("prv", "http://www.wikidata.org/prop/reference/value/"),
    ("prn", "http://www.wikidata.org/prop/reference/value-normalized/"),
    ("wikibase", "http://wikiba.se/ontology#"),
    ("wikibaseqs", "http://wikiba.se/queryService#"),
    ("wdsubgraph", "https://query.wikidata.org/subgraph/"),
    ("schema", "http://schema.org/"),
    ("cc", "http://creativecommons.org/ns#"),
    ("geo", "http://www.opengis.net/ont/geosparql#"),
    ("geof", "http://www.opengis.net/def/geosparql/function/"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("dct", "http://purl.org/dc/terms/"),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("ontolex", "http://www.w3.org/ns/lemon/ontolex#"),
    ("fn", "http://www.w3.org/2005/xpath-functions#"),
    ("sesame", "http://www.openrdf.org/schema/sesame#"),
    ("bd", "http://www.bigdata.com/rdf#"),
    ("bds", "http://www.bigdata.com/rdf/search#"),
    ("gas", "http://www.bigdata.com/rdf/gas#"),
    ("hint", "http://www.bigdata.com/queryHints#"),
    ("mediawiki", "https://www.mediawiki.org/ontology#"),
    ("mwapi", "https://www.mediawiki.org/ontology#API/"),
];

/// Those of a new database of Virtuoso 7.2.5, and the built-in `bif:` and `sql:`.
pub const VIRTUOSO_PREFIXES: &[(&str, &str)] = &[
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
