//! The vocabularies whose terms are fixed by a standard.

pub struct Vocabulary {
    pub name: &'static str,
    pub namespace: &'static str,
    pub terms: &'static [&'static str],
}

pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// The closed vocabulary that an IRI is in, and its local name there.
pub fn split(iri: &str) -> Option<(&'static Vocabulary, &str)> {
    VOCABULARIES.iter().find_map(|vocabulary| Some((vocabulary, iri.strip_prefix(vocabulary.namespace)?)))
}

#[rustfmt::skip]
pub const VOCABULARIES: &[Vocabulary] = &[
    Vocabulary { name: "RDF", namespace: RDF, terms: &[
        "type", "Property", "Statement", "subject", "predicate", "object", "Bag", "Seq", "Alt", "value", "List",
        "first", "rest", "nil", "XMLLiteral", "HTML", "JSON", "langString", "dirLangString", "PlainLiteral",
        "langRange", "CompoundLiteral", "language", "direction", "reifies",
    ] },
    Vocabulary { name: "RDFS", namespace: "http://www.w3.org/2000/01/rdf-schema#", terms: &[
        "Resource", "Class", "subClassOf", "subPropertyOf", "comment", "label", "domain", "range", "seeAlso",
        "isDefinedBy", "Literal", "Container", "ContainerMembershipProperty", "member", "Datatype", "Proposition",
    ] },
    Vocabulary { name: "OWL", namespace: "http://www.w3.org/2002/07/owl#", terms: &[
        "AllDifferent", "AllDisjointClasses", "AllDisjointProperties", "Annotation", "AnnotationProperty",
        "AsymmetricProperty", "Axiom", "Class", "DataRange", "DatatypeProperty", "DeprecatedClass",
        "DeprecatedProperty", "FunctionalProperty", "InverseFunctionalProperty", "IrreflexiveProperty",
        "NamedIndividual", "NegativePropertyAssertion", "Nothing", "ObjectProperty", "Ontology", "OntologyProperty",
        "ReflexiveProperty", "Restriction", "SymmetricProperty", "Thing", "TransitiveProperty", "allValuesFrom",
        "annotatedProperty", "annotatedSource", "annotatedTarget", "assertionProperty", "backwardCompatibleWith",
        "bottomDataProperty", "bottomObjectProperty", "cardinality", "complementOf", "datatypeComplementOf",
        "deprecated", "differentFrom", "disjointUnionOf", "disjointWith", "distinctMembers", "equivalentClass",
        "equivalentProperty", "hasKey", "hasSelf", "hasValue", "imports", "incompatibleWith", "intersectionOf",
        "inverseOf", "maxCardinality", "maxQualifiedCardinality", "members", "minCardinality",
        "minQualifiedCardinality", "onClass", "onDataRange", "onDatatype", "oneOf", "onProperties", "onProperty",
        "priorVersion", "propertyChainAxiom", "propertyDisjointWith", "qualifiedCardinality", "rational", "real",
        "sameAs", "someValuesFrom", "sourceIndividual", "targetIndividual", "targetValue", "topDataProperty",
        "topObjectProperty", "unionOf", "versionInfo", "versionIRI", "withRestrictions",
    ] },
    Vocabulary { name: "XSD", namespace: XSD, terms: &[
        "string", "boolean", "decimal", "integer", "double", "float", "date", "time", "dateTime", "dateTimeStamp",
        "gYear", "gMonth", "gDay", "gYearMonth", "gMonthDay", "duration", "yearMonthDuration", "dayTimeDuration",
        "byte", "short", "int", "long", "unsignedByte", "unsignedShort", "unsignedInt", "unsignedLong",
        "positiveInteger", "nonNegativeInteger", "negativeInteger", "nonPositiveInteger", "hexBinary", "base64Binary",
        "anyURI", "language", "normalizedString", "token", "NMTOKEN", "NMTOKENS", "Name", "NCName", "QName",
        "NOTATION", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "anyType", "anySimpleType", "anyAtomicType",
        "length", "minLength", "maxLength", "pattern", "enumeration", "whiteSpace", "minInclusive", "maxInclusive",
        "minExclusive", "maxExclusive", "totalDigits", "fractionDigits", "explicitTimezone",
    ] },
    Vocabulary { name: "SKOS", namespace: "http://www.w3.org/2004/02/skos/core#", terms: &[
        "Collection", "Concept", "ConceptScheme", "OrderedCollection", "altLabel", "broadMatch", "broader",
        "broaderTransitive", "changeNote", "closeMatch", "definition", "editorialNote", "exactMatch", "example",
        "hasTopConcept", "hiddenLabel", "historyNote", "inScheme", "mappingRelation", "member", "memberList",
        "narrowMatch", "narrower", "narrowerTransitive", "notation", "note", "prefLabel", "related", "relatedMatch",
        "scopeNote", "semanticRelation", "topConceptOf",
    ] },
];
