//! The local names that each vocabulary defines, sorted by their bytes.

#[rustfmt::skip]
pub(super) const RDF: &[&str] = &[
    "Alt", "Bag", "CompoundLiteral", "HTML", "JSON", "List", "PlainLiteral", "Property", "PropositionForm", "Seq",
    "Statement", "XMLLiteral", "dirLangString", "direction", "first", "langRange", "langString", "language", "nil",
    "object", "predicate", "propositionFormObject", "propositionFormPredicate", "propositionFormSubject", "reifies",
    "rest", "subject", "type", "value", "version-1.0", "version-1.1", "version-1.2", "version-1.2-basic",
];

#[rustfmt::skip]
pub(super) const RDFS: &[&str] = &[
    "Class", "Container", "ContainerMembershipProperty", "Datatype", "Literal", "Proposition", "Resource", "comment",
    "domain", "isDefinedBy", "label", "member", "range", "seeAlso", "subClassOf", "subPropertyOf",
];

#[rustfmt::skip]
pub(super) const OWL: &[&str] = &[
    "AllDifferent", "AllDisjointClasses", "AllDisjointProperties", "Annotation", "AnnotationProperty",
    "AsymmetricProperty", "Axiom", "Class", "DataRange", "DatatypeProperty", "DeprecatedClass", "DeprecatedProperty",
    "FunctionalProperty", "InverseFunctionalProperty", "IrreflexiveProperty", "NamedIndividual",
    "NegativePropertyAssertion", "Nothing", "ObjectProperty", "Ontology", "OntologyProperty", "ReflexiveProperty",
    "Restriction", "SymmetricProperty", "Thing", "TransitiveProperty", "allValuesFrom", "annotatedProperty",
    "annotatedSource", "annotatedTarget", "assertionProperty", "backwardCompatibleWith", "bottomDataProperty",
    "bottomObjectProperty", "cardinality", "complementOf", "datatypeComplementOf", "deprecated", "differentFrom",
    "disjointUnionOf", "disjointWith", "distinctMembers", "equivalentClass", "equivalentProperty", "hasKey", "hasSelf",
    "hasValue", "imports", "incompatibleWith", "intersectionOf", "inverseOf", "maxCardinality",
    "maxQualifiedCardinality", "members", "minCardinality", "minQualifiedCardinality", "onClass", "onDataRange",
    "onDatatype", "onProperties", "onProperty", "oneOf", "priorVersion", "propertyChainAxiom", "propertyDisjointWith",
    "qualifiedCardinality", "rational", "real", "sameAs", "someValuesFrom", "sourceIndividual", "targetIndividual",
    "targetValue", "topDataProperty", "topObjectProperty", "unionOf", "versionIRI", "versionInfo", "withRestrictions",
];

#[rustfmt::skip]
pub(super) const XSD: &[&str] = &[
    "ENTITIES", "ENTITY", "ID", "IDREF", "IDREFS", "NCName", "NMTOKEN", "NMTOKENS", "NOTATION", "Name", "QName",
    "anyAtomicType", "anySimpleType", "anyType", "anyURI", "base64Binary", "boolean", "byte", "date", "dateTime",
    "dateTimeStamp", "dayTimeDuration", "decimal", "double", "duration", "enumeration", "explicitTimezone", "float",
    "fractionDigits", "gDay", "gMonth", "gMonthDay", "gYear", "gYearMonth", "hexBinary", "int", "integer", "language",
    "length", "long", "maxExclusive", "maxInclusive", "maxLength", "minExclusive", "minInclusive", "minLength",
    "negativeInteger", "nonNegativeInteger", "nonPositiveInteger", "normalizedString", "pattern", "positiveInteger",
    "short", "string", "time", "token", "totalDigits", "unsignedByte", "unsignedInt", "unsignedLong", "unsignedShort",
    "whiteSpace", "yearMonthDuration",
];

#[rustfmt::skip]
pub(super) const SKOS: &[&str] = &[
    "Collection", "Concept", "ConceptScheme", "OrderedCollection", "altLabel", "broadMatch", "broader",
    "broaderTransitive", "changeNote", "closeMatch", "definition", "editorialNote", "exactMatch", "example",
    "hasTopConcept", "hiddenLabel", "historyNote", "inScheme", "mappingRelation", "member", "memberList", "narrowMatch",
    "narrower", "narrowerTransitive", "notation", "note", "prefLabel", "related", "relatedMatch", "scopeNote",
    "semanticRelation", "topConceptOf",
];

#[rustfmt::skip]
pub(super) const DC: &[&str] = &[
    "contributor", "coverage", "creator", "date", "description", "format", "identifier", "language", "publisher",
    "relation", "rights", "source", "subject", "title", "type",
];

#[rustfmt::skip]
pub(super) const DCTERMS: &[&str] = &[
    "Agent", "AgentClass", "BibliographicResource", "Box", "DCMIType", "DDC", "FileFormat", "Frequency", "IMT",
    "ISO3166", "ISO639-2", "ISO639-3", "Jurisdiction", "LCC", "LCSH", "LicenseDocument", "LinguisticSystem", "Location",
    "LocationPeriodOrJurisdiction", "MESH", "MediaType", "MediaTypeOrExtent", "MethodOfAccrual", "MethodOfInstruction",
    "NLM", "Period", "PeriodOfTime", "PhysicalMedium", "PhysicalResource", "Point", "Policy", "ProvenanceStatement",
    "RFC1766", "RFC3066", "RFC4646", "RFC5646", "RightsStatement", "SizeOrDuration", "Standard", "TGN", "UDC", "URI",
    "W3CDTF", "abstract", "accessRights", "accrualMethod", "accrualPeriodicity", "accrualPolicy", "alternative",
    "audience", "available", "bibliographicCitation", "conformsTo", "contributor", "coverage", "created", "creator",
    "date", "dateAccepted", "dateCopyrighted", "dateSubmitted", "description", "educationLevel", "extent", "format",
    "hasFormat", "hasPart", "hasVersion", "identifier", "instructionalMethod", "isFormatOf", "isPartOf",
    "isReferencedBy", "isReplacedBy", "isRequiredBy", "isVersionOf", "issued", "language", "license", "mediator",
    "medium", "modified", "provenance", "publisher", "references", "relation", "replaces", "requires", "rights",
    "rightsHolder", "source", "spatial", "subject", "tableOfContents", "temporal", "title", "type", "valid",
];

#[rustfmt::skip]
pub(super) const FOAF: &[&str] = &[
    "Agent", "Document", "Group", "Image", "LabelProperty", "OnlineAccount", "OnlineChatAccount",
    "OnlineEcommerceAccount", "OnlineGamingAccount", "Organization", "Person", "PersonalProfileDocument", "Project",
    "account", "accountName", "accountServiceHomepage", "age", "aimChatID", "based_near", "birthday", "currentProject",
    "depiction", "depicts", "dnaChecksum", "familyName", "family_name", "firstName", "focus", "fundedBy", "geekcode",
    "gender", "givenName", "givenname", "holdsAccount", "homepage", "icqChatID", "img", "interest", "isPrimaryTopicOf",
    "jabberID", "knows", "lastName", "logo", "made", "maker", "mbox", "mbox_sha1sum", "member", "membershipClass",
    "msnChatID", "myersBriggs", "name", "nick", "openid", "page", "pastProject", "phone", "plan", "primaryTopic",
    "publications", "schoolHomepage", "sha1", "skypeID", "status", "surname", "theme", "thumbnail", "tipjar", "title",
    "topic", "topic_interest", "weblog", "workInfoHomepage", "workplaceHomepage", "yahooChatID",
];

#[rustfmt::skip]
pub(super) const SHACL: &[&str] = &[
    "AbstractResult", "AndConstraintComponent", "BlankNode", "BlankNodeOrIRI", "BlankNodeOrLiteral", "ByTypes",
    "ClassConstraintComponent", "ClosedConstraintComponent", "ConstraintComponent", "DataGraph",
    "DatatypeConstraintComponent", "Debug", "DisjointConstraintComponent", "EqualsConstraintComponent",
    "ExpressionConstraintComponent", "Function", "Graph", "HasValueConstraintComponent", "IRI", "IRIOrLiteral",
    "InConstraintComponent", "Info", "JSConstraint", "JSConstraintComponent", "JSExecutable", "JSFunction", "JSLibrary",
    "JSRule", "JSTarget", "JSTargetType", "JSValidator", "LanguageInConstraintComponent", "LessThanConstraintComponent",
    "LessThanOrEqualsConstraintComponent", "ListParameterExpression", "ListParameterExpressionFunction", "Literal",
    "MaxCountConstraintComponent", "MaxExclusiveConstraintComponent", "MaxInclusiveConstraintComponent",
    "MaxLengthConstraintComponent", "MaxListLengthConstraintComponent", "MemberShapeConstraintComponent",
    "MinCountConstraintComponent", "MinExclusiveConstraintComponent", "MinInclusiveConstraintComponent",
    "MinLengthConstraintComponent", "MinListLengthConstraintComponent", "NamedParameterExpression",
    "NamedParameterExpressionFunction", "NodeByExpressionConstraintComponent", "NodeConstraintComponent",
    "NodeExpression", "NodeExpressionFunction", "NodeKind", "NodeKindConstraintComponent", "NodeShape",
    "NotConstraintComponent", "OrConstraintComponent", "Parameter", "Parameterizable", "PatternConstraintComponent",
    "PrefixDeclaration", "ProcessorConfiguration", "PropertyConstraintComponent", "PropertyGroup", "PropertyShape",
    "QualifiedMaxCountConstraintComponent", "QualifiedMinCountConstraintComponent", "ReifierShapeConstraintComponent",
    "ResultAnnotation", "RootClassConstraintComponent", "Rule", "RuleSet", "Rules", "RulesEntailment", "RulesGraph",
    "SPARQLAskExecutable", "SPARQLAskValidator", "SPARQLConstraint", "SPARQLConstraintComponent",
    "SPARQLConstructExecutable", "SPARQLDescribeExecutable", "SPARQLExecutable", "SPARQLExprExpression",
    "SPARQLFunction", "SPARQLRule", "SPARQLRuleTemplate", "SPARQLSelectExecutable", "SPARQLSelectValidator",
    "SPARQLTarget", "SPARQLTargetType", "SPARQLUpdateExecutable", "SelectExpression", "Severity", "Shape", "ShapeClass",
    "ShapesGraph", "SingleLineConstraintComponent", "SomeValueConstraintComponent", "SubsetOfConstraintComponent",
    "Target", "TargetType", "Trace", "TripleRule", "TripleTerm", "UniqueLangConstraintComponent",
    "UniqueMembersConstraintComponent", "UniqueValuesForConstraintComponent", "ValidationReport", "ValidationResult",
    "Validator", "Violation", "Warning", "XoneConstraintComponent", "agentInstruction", "alternativePath", "and",
    "annotationProperty", "annotationValue", "annotationVarName", "ask", "bodyExpression", "class", "closed",
    "codeIdentifier", "condition", "conformanceDisallows", "conforms", "conformsToShapesGraph", "construct", "datatype",
    "deactivated", "declare", "defaultValue", "describe", "description", "detail", "disjoint", "entailment", "equals",
    "expectedPredicate", "expression", "filterShape", "flags", "focusNode", "formalized", "group", "hasRule",
    "hasValue", "ignoredProperties", "in", "includesRuleSet", "intent", "intersection", "inversePath", "js",
    "jsFunctionName", "jsLibrary", "jsLibraryURL", "keyParameter", "labelTemplate", "languageIn", "layer", "lessThan",
    "lessThanOrEquals", "maxCount", "maxExclusive", "maxInclusive", "maxLength", "maxListLength", "memberShape",
    "message", "minCount", "minExclusive", "minInclusive", "minLength", "minListLength", "name", "namespace", "node",
    "nodeByExpression", "nodeKind", "nodeValidator", "nodes", "not", "object", "oneOrMorePath", "optional", "or",
    "order", "parameter", "path", "pattern", "predicate", "prefix", "prefixes", "property", "propertyValidator",
    "qualifiedMaxCount", "qualifiedMinCount", "qualifiedValueShape", "qualifiedValueShapesDisjoint",
    "reificationRequired", "reifierShape", "result", "resultAnnotation", "resultMessage", "resultPath",
    "resultSeverity", "returnType", "rootClass", "rule", "ruleProcessor", "runOnce", "select", "severity", "shape",
    "shapesGraph", "shapesGraphWellFormed", "singleLine", "someValue", "sourceConstraint", "sourceConstraintComponent",
    "sourceRule", "sourceShape", "sparql", "sparqlExpr", "subject", "subsetOf", "suggestedShapesGraph", "target",
    "targetClass", "targetNode", "targetObjectsOf", "targetSubjectsOf", "targetWhere", "tempTriple", "this", "union",
    "uniqueLang", "uniqueMembers", "uniqueValuesFor", "unit", "update", "usedConfiguration", "usedDataGraph",
    "usedShapesGraph", "validator", "value", "values", "xone", "zeroOrMorePath", "zeroOrOnePath",
];

#[rustfmt::skip]
pub(super) const PROV: &[&str] = &[
    "Accept", "Activity", "ActivityInfluence", "Agent", "AgentInfluence", "Association", "Attribution", "Bundle",
    "Collection", "Communication", "Contribute", "Contributor", "Copyright", "Create", "Creator", "Delegation",
    "Derivation", "Dictionary", "DirectQueryService", "EmptyCollection", "EmptyDictionary", "End", "Entity",
    "EntityInfluence", "Generation", "Influence", "Insertion", "InstantaneousEvent", "Invalidation", "KeyEntityPair",
    "Location", "Modify", "Organization", "Person", "Plan", "PrimarySource", "Publish", "Publisher", "Quotation",
    "Removal", "Replace", "Revision", "RightsAssignment", "RightsHolder", "Role", "ServiceDescription", "SoftwareAgent",
    "Start", "Submit", "Usage", "actedOnBehalfOf", "activity", "activityOfInfluence", "agent", "agentOfInfluence",
    "alternateOf", "aq", "asInBundle", "atLocation", "atTime", "category", "component", "constraints", "contributed",
    "definition", "derivedByInsertionFrom", "derivedByRemovalFrom", "describesService", "dictionary", "dm",
    "editorialNote", "editorsDefinition", "ended", "endedAtTime", "entity", "entityOfInfluence", "generalizationOf",
    "generated", "generatedAsDerivation", "generatedAtTime", "hadActivity", "hadDelegate", "hadDerivation",
    "hadDictionaryMember", "hadGeneration", "hadInfluence", "hadMember", "hadPlan", "hadPrimarySource", "hadRevision",
    "hadRole", "hadUsage", "has_anchor", "has_provenance", "has_query_service", "influenced", "influencer", "informed",
    "insertedKeyEntityPair", "invalidated", "invalidatedAtTime", "inverse", "locationOf", "mentionOf", "n", "order",
    "pairEntity", "pairKey", "pingback", "provenanceUriTemplate", "qualifiedAssociation", "qualifiedAssociationOf",
    "qualifiedAttribution", "qualifiedAttributionOf", "qualifiedCommunication", "qualifiedCommunicationOf",
    "qualifiedDelegation", "qualifiedDelegationOf", "qualifiedDerivation", "qualifiedDerivationOf", "qualifiedEnd",
    "qualifiedEndOf", "qualifiedForm", "qualifiedGeneration", "qualifiedGenerationOf", "qualifiedInfluence",
    "qualifiedInfluenceOf", "qualifiedInsertion", "qualifiedInvalidation", "qualifiedInvalidationOf",
    "qualifiedPrimarySource", "qualifiedQuotation", "qualifiedQuotationOf", "qualifiedRemoval", "qualifiedRevision",
    "qualifiedSourceOf", "qualifiedStart", "qualifiedStartOf", "qualifiedUsage", "qualifiedUsingActivity", "quotedAs",
    "removedKey", "revisedEntity", "sharesDefinitionWith", "specializationOf", "started", "startedAtTime", "todo",
    "unqualifiedForm", "used", "value", "wasActivityOfInfluence", "wasAssociateFor", "wasAssociatedWith",
    "wasAttributedTo", "wasDerivedFrom", "wasEndedBy", "wasGeneratedBy", "wasInfluencedBy", "wasInformedBy",
    "wasInvalidatedBy", "wasMemberOf", "wasPlanOf", "wasPrimarySourceOf", "wasQuotedFrom", "wasRevisionOf", "wasRoleIn",
    "wasStartedBy", "wasUsedBy", "wasUsedInDerivation",
];

#[rustfmt::skip]
pub(super) const DCAT: &[&str] = &[
    "Catalog", "CatalogRecord", "DataService", "Dataset", "DatasetSeries", "Distribution", "Download", "Feed",
    "Relationship", "Resource", "Role", "WebService", "accessService", "accessURL", "bbox", "byteSize", "bytes",
    "catalog", "centroid", "compressFormat", "contactPoint", "dataDictionary", "dataQuality", "dataset", "distribution",
    "downloadURL", "endDate", "endpointDescription", "endpointURL", "first", "granularity", "hadRole",
    "hasCurrentVersion", "hasVersion", "inCatalog", "inSeries", "isDistributionOf", "isVersionOf", "keyword",
    "landingPage", "last", "mediaType", "next", "nextVersion", "packageFormat", "prev", "previousVersion",
    "qualifiedRelation", "record", "resource", "seriesMember", "servesDataset", "service", "size",
    "spatialResolutionInMeters", "startDate", "temporalResolution", "theme", "themeTaxonomy", "version",
];

#[rustfmt::skip]
pub(super) const VOID: &[&str] = &[
    "Dataset", "DatasetDescription", "Linkset", "TechnicalFeature", "class", "classPartition", "classes", "dataDump",
    "distinctObjects", "distinctSubjects", "documents", "entities", "exampleResource", "feature", "inDataset",
    "linkPredicate", "objectsTarget", "openSearchDescription", "properties", "property", "propertyPartition",
    "rootResource", "sparqlEndpoint", "statItem", "subjectsTarget", "subset", "target", "triples", "uriLookupEndpoint",
    "uriRegexPattern", "uriSpace", "vocabulary",
];

#[rustfmt::skip]
pub(super) const GEOSPARQL: &[&str] = &[
    "Feature", "FeatureCollection", "Geometry", "GeometryCollection", "SpatialObject", "SpatialObjectCollection",
    "asDGGS", "asGML", "asGeoJSON", "asKML", "asWKT", "coordinateDimension", "defaultGeometry", "dggsLiteral",
    "dimension", "ehContains", "ehCoveredBy", "ehCovers", "ehDisjoint", "ehEquals", "ehInside", "ehMeet", "ehOverlap",
    "geoJSONLiteral", "gmlLiteral", "hasArea", "hasBoundingBox", "hasCentroid", "hasDefaultGeometry", "hasGeometry",
    "hasLength", "hasMetricArea", "hasMetricLength", "hasMetricPerimeterLength", "hasMetricSize",
    "hasMetricSpatialAccuracy", "hasMetricSpatialResolution", "hasMetricVolume", "hasPerimeterLength",
    "hasSerialization", "hasSize", "hasSpatialAccuracy", "hasSpatialResolution", "hasVolume", "is3D", "isEmpty",
    "isMeasured", "isSimple", "kmlLiteral", "rcc8dc", "rcc8ec", "rcc8eq", "rcc8ntpp", "rcc8ntppi", "rcc8po", "rcc8tpp",
    "rcc8tppi", "sfContains", "sfCrosses", "sfDisjoint", "sfEquals", "sfIntersects", "sfOverlaps", "sfTouches",
    "sfWithin", "spatialDimension", "wktLiteral",
];

#[rustfmt::skip]
pub(super) const WIKIBASE: &[&str] = &[
    "Article", "BestRank", "CommonsMedia", "DeprecatedRank", "Dump", "Entity", "ExternalId", "Form", "GeoAutoPrecision",
    "GeoShape", "GlobeCoordinate", "GlobecoordinateValue", "Item", "Lexeme", "Math", "Mediainfo", "Monolingualtext",
    "MusicalNotation", "NormalRank", "PreferredRank", "Property", "PropertyType", "Quantity", "QuantityValue", "Rank",
    "Reference", "Sense", "Sitelink", "Statement", "String", "TabularData", "Time", "TimeValue", "Url", "Value",
    "WikibaseEntitySchema", "WikibaseForm", "WikibaseItem", "WikibaseLexeme", "WikibaseProperty", "WikibaseSense",
    "api", "apiOrdinal", "apiOutput", "apiOutputItem", "around", "badge", "box", "center", "claim", "cornerEast",
    "cornerNorthEast", "cornerSouthWest", "cornerWest", "decodeUri", "directClaim", "directClaimNormalized", "distance",
    "endpoint", "geoGlobe", "geoLatitude", "geoLongitude", "geoPrecision", "globe", "grammaticalFeature",
    "hasViolationForConstraint", "identifiers", "isSomeValue", "label", "language", "lemma", "lexicalCategory", "limit",
    "mwapi", "novalue", "propertyType", "qualifier", "qualifierValue", "qualifierValueNormalized", "quantityAmount",
    "quantityLowerBound", "quantityNormalized", "quantityUnit", "quantityUpperBound", "radius", "rank", "reference",
    "referenceValue", "referenceValueNormalized", "sitelinks", "statementProperty", "statementValue",
    "statementValueNormalized", "statements", "timeCalendarModel", "timePrecision", "timeTimezone", "timeValue",
    "timestamp", "wikiGroup",
];
