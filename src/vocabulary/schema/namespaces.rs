//! Decides which namespaces the files define.
//!
//! An ontology often declares a few terms of other vocabularies, such as `foaf:name`. That must not make it the
//! definition of FOAF.

use std::collections::{BTreeMap, BTreeSet};

use oxrdf::TermRef;

use super::Coverage;
use crate::vocabulary::graph::{self, Graph};
use crate::vocabulary::iris::{owl, rdf, split};
use crate::vocabulary::prefixes;

const PREFERRED_NAMESPACE: &str = "http://purl.org/vocab/vann/preferredNamespaceUri";
/// With fewer terms, a file probably only borrows from a namespace.
const MANY_TERMS: usize = 15;

#[derive(Default)]
pub struct Claims {
    files: Vec<FileClaims>,
    /// The IRIs of the ontologies that were read.
    ontologies: BTreeSet<String>,
}

struct FileClaims {
    namespaces: Vec<(String, Coverage)>,
    imports: Vec<String>,
}

impl Claims {
    /// `defined` are the terms that the file declares, and `described` those that its shapes or partitions name.
    pub fn add_file(&mut self, graph: &Graph, defined: &BTreeSet<&str>, described: &BTreeSet<&str>) {
        let typed = graph.pairs(rdf!("type")).filter(|(_, class)| graph::iri(*class) == Some(owl!("Ontology")));
        let ontologies: Vec<TermRef> = typed.map(|(ontology, _)| ontology).collect();
        let mut announced = BTreeSet::new();
        for &ontology in &ontologies {
            let preferred = graph.objects(ontology, PREFERRED_NAMESPACE);
            announced.extend(preferred.filter_map(|value| graph::iri(value).or(graph::text(value))).map(bare));
            announced.extend(graph::iri(ontology).map(bare));
            let names = graph::iri(ontology).into_iter().chain(graph.iris(ontology, owl!("versionIRI")));
            self.ontologies.extend(names.map(|name| bare(name).to_owned()));
        }

        let terms: BTreeSet<&str> = defined.union(described).copied().collect();
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        for term in &terms {
            *counts.entry(split(term).0).or_default() += 1;
        }
        let mut own: Vec<&str> = counts.keys().copied().filter(|name| announced.contains(bare(name))).collect();
        if own.is_empty() {
            // Shapes for a well-known vocabulary cover only a part of it.
            let is_nearly_all = |namespace: &str| {
                let count = defined.iter().filter(|term| split(term).0 == namespace).count();
                ontologies.is_empty() && count >= MANY_TERMS && count * 2 > terms.len()
            };
            let candidates = counts.iter().filter(|(name, _)| !is_well_known(name) || is_nearly_all(name));
            own.extend(candidates.max_by_key(|(_, count)| **count).map(|(name, _)| *name));
        }

        let mut namespaces = Vec::new();
        for (namespace, count) in counts {
            if own.contains(&namespace) {
                namespaces.push((namespace.to_owned(), Coverage::Complete));
            } else if count >= MANY_TERMS && !is_well_known(namespace) {
                namespaces.push((namespace.to_owned(), Coverage::Partial));
            }
        }
        let imports = graph.pairs(owl!("imports")).filter_map(|(_, import)| graph::iri(import));
        self.files.push(FileClaims { namespaces, imports: imports.map(|import| bare(import).to_owned()).collect() });
    }

    pub fn finish(self) -> BTreeMap<String, Coverage> {
        let mut all: BTreeMap<String, Coverage> = BTreeMap::new();
        let mut incomplete = Vec::new();
        for FileClaims { namespaces, imports } in self.files {
            let missing = imports.iter().filter(|import| !self.ontologies.contains(*import));
            let missing_hosts: BTreeSet<&str> = missing.filter_map(|import| host(import)).collect();
            for (namespace, coverage) in namespaces {
                // Another module of the same publisher may add terms to the namespace.
                if host(&namespace).is_some_and(|host| missing_hosts.contains(host)) {
                    incomplete.push(namespace.clone());
                }
                let known = all.entry(namespace).or_insert(coverage);
                *known = coverage.max(*known);
            }
        }
        all.extend(incomplete.into_iter().map(|namespace| (namespace, Coverage::Partial)));
        all
    }
}

fn bare(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

fn host(iri: &str) -> Option<&str> {
    iri.split('/').nth(2)
}

fn is_well_known(namespace: &str) -> bool {
    let without_scheme = |iri| str::split_once(iri, ':').map(|(_, rest)| rest);
    prefixes::all().any(|(_, known)| without_scheme(known) == without_scheme(namespace))
}
