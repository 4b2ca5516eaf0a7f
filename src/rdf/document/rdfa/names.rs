//! Expands the terms, CURIEs and IRIs in attributes (RDFa Core, section 7.4).

use std::collections::HashMap;

use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode};

use super::initial_context::{PREFIXES, TERMS, XHTML_VOCABULARY};
use crate::rdf::document::html::Element;
use crate::rdf::document::normalize::resolve;
use crate::vocabulary::has_scheme;

pub struct Names<'a> {
    base: &'a str,
    /// The namespaces that a prefix has had in the open elements, the current one last.
    prefixes: HashMap<String, Vec<&'a str>>,
    blank_nodes: HashMap<String, BlankNode>,
}

impl<'a> Names<'a> {
    pub fn new(base: &'a str) -> Self {
        let prefixes = PREFIXES.iter().map(|(prefix, namespace)| (prefix.to_string(), vec![*namespace])).collect();
        Self { base, prefixes, blank_nodes: HashMap::new() }
    }

    /// Declares the prefixes of an element, and returns them for `undeclare`.
    pub fn declare(&mut self, element: &'a Element) -> Vec<String> {
        let mut declarations: Vec<(&str, &str)> = Vec::new();
        for (name, namespace) in &element.attributes {
            if let Some(prefix) = name.strip_prefix("xmlns:") {
                declarations.push((prefix, namespace.trim_ascii()));
            }
        }
        let mut words = element.attribute("prefix").unwrap_or_default().split_ascii_whitespace();
        while let Some(word) = words.next() {
            if let Some(prefix) = word.strip_suffix(':')
                && let Some(namespace) = words.next()
            {
                declarations.push((prefix, namespace));
            }
        }
        let mut declared = Vec::new();
        for (prefix, namespace) in declarations {
            let prefix = prefix.to_lowercase();
            self.prefixes.entry(prefix.clone()).or_default().push(namespace);
            declared.push(prefix);
        }
        declared
    }

    pub fn undeclare(&mut self, prefixes: Vec<String>) {
        for prefix in prefixes {
            self.prefixes.entry(prefix).or_default().pop();
        }
    }

    /// The value of `href`, `src` or `vocab`.
    pub fn iri(&self, reference: &str) -> NamedNode {
        NamedNode::new_unchecked(resolve(self.base, reference))
    }

    /// The value of `about` or `resource`. A CURIE in brackets that cannot be expanded is ignored.
    pub fn resource(&mut self, value: &str) -> Option<NamedOrBlankNode> {
        let value = value.trim_ascii();
        match value.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')) {
            Some(curie) => self.curie(curie),
            None => self.curie(value).or_else(|| Some(self.iri(value).into())),
        }
    }

    /// One word of `typeof`.
    pub fn class(&mut self, word: &str, vocabulary: Option<&str>) -> Option<NamedOrBlankNode> {
        if !word.contains(':') {
            return term(word, vocabulary).map(Into::into);
        }
        match self.curie(word) {
            None if has_scheme(word) => Some(NamedNode::new_unchecked(word).into()),
            expanded => expanded,
        }
    }

    /// One word of `property`, `rel` or `rev`, or a `datatype`.
    pub fn predicate(&mut self, word: &str, vocabulary: Option<&str>) -> Option<NamedNode> {
        match self.class(word, vocabulary)? {
            NamedOrBlankNode::NamedNode(iri) => Some(iri),
            NamedOrBlankNode::BlankNode(_) => None,
        }
    }

    fn curie(&mut self, curie: &str) -> Option<NamedOrBlankNode> {
        let (prefix, reference) = curie.split_once(':')?;
        let namespace = match prefix {
            "_" => return Some(self.blank_nodes.entry(reference.to_owned()).or_default().clone().into()),
            "" => XHTML_VOCABULARY,
            // `http://example.org` is an IRI even where `http` is a prefix.
            _ if reference.starts_with("//") => return None,
            _ => self.prefixes.get(&prefix.to_lowercase())?.last()?,
        };
        let expanded = format!("{namespace}{reference}");
        Some(if has_scheme(&expanded) { NamedNode::new_unchecked(expanded) } else { self.iri(&expanded) }.into())
    }
}

fn term(word: &str, vocabulary: Option<&str>) -> Option<NamedNode> {
    let is_term = word.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && word.chars().all(|c| !c.is_ascii() || c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.' | '/'));
    if !is_term {
        return None;
    }
    if let Some(vocabulary) = vocabulary {
        return Some(NamedNode::new_unchecked(format!("{vocabulary}{word}")));
    }
    let (_, iri) = TERMS.iter().find(|(term, _)| term.eq_ignore_ascii_case(word))?;
    Some(NamedNode::new_unchecked(*iri))
}
