//! The terms of the commonest vocabularies.

mod lists;
mod schema_org;

pub struct Vocabulary {
    pub name: &'static str,
    pub namespace: &'static str,
    /// Sorted.
    pub terms: &'static [&'static str],
    /// Whether new releases add terms, so that a term which is missing here may still exist.
    pub is_growing: bool,
}

impl Vocabulary {
    pub fn defines(&self, local_name: &str) -> bool {
        self.terms.binary_search(&local_name).is_ok()
    }
}

pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// The vocabulary that an IRI is in, and its local name there.
pub fn split(iri: &str) -> Option<(&'static Vocabulary, &str)> {
    VOCABULARIES.iter().find_map(|vocabulary| Some((vocabulary, iri.strip_prefix(vocabulary.namespace)?)))
}

const fn fixed(name: &'static str, namespace: &'static str, terms: &'static [&'static str]) -> Vocabulary {
    Vocabulary { name, namespace, terms, is_growing: false }
}

const fn growing(name: &'static str, namespace: &'static str, terms: &'static [&'static str]) -> Vocabulary {
    Vocabulary { name, namespace, terms, is_growing: true }
}

pub const VOCABULARIES: &[Vocabulary] = &[
    fixed("RDF", RDF, lists::RDF),
    fixed("RDFS", "http://www.w3.org/2000/01/rdf-schema#", lists::RDFS),
    fixed("OWL", "http://www.w3.org/2002/07/owl#", lists::OWL),
    fixed("XSD", XSD, lists::XSD),
    fixed("SKOS", "http://www.w3.org/2004/02/skos/core#", lists::SKOS),
    fixed("DCMI Terms", "http://purl.org/dc/terms/", lists::DCTERMS),
    fixed("Dublin Core 1.1", "http://purl.org/dc/elements/1.1/", lists::DC),
    fixed("FOAF", "http://xmlns.com/foaf/0.1/", lists::FOAF),
    fixed("PROV", "http://www.w3.org/ns/prov#", lists::PROV),
    fixed("VoID", "http://rdfs.org/ns/void#", lists::VOID),
    fixed("DCAT", "http://www.w3.org/ns/dcat#", lists::DCAT),
    fixed("GeoSPARQL", "http://www.opengis.net/ont/geosparql#", lists::GEOSPARQL),
    growing("SHACL", "http://www.w3.org/ns/shacl#", lists::SHACL),
    growing("Wikibase", "http://wikiba.se/ontology#", lists::WIKIBASE),
    growing("schema.org", "http://schema.org/", schema_org::TERMS),
    growing("schema.org", "https://schema.org/", schema_org::TERMS),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_terms_of_version_1_2_are_defined() {
        let shacl = "http://www.w3.org/ns/shacl#";
        for (namespace, names) in [
            (RDF, "PropositionForm propositionFormSubject propositionFormPredicate propositionFormObject version-1.2"),
            (shacl, "ShapesGraph DataGraph TripleTerm RuleSet usedShapesGraph uniqueValuesFor nodeByExpression"),
        ] {
            let (vocabulary, _) = split(namespace).unwrap();
            assert!(names.split(' ').all(|name| vocabulary.defines(name)), "{names}");
        }
    }

    #[test]
    fn every_list_is_sorted() {
        for vocabulary in VOCABULARIES {
            assert!(vocabulary.terms.is_sorted(), "{}", vocabulary.name);
        }
    }
}
