//! Runs the JSON-LD parser, and drops the triples that it keeps although JSON-LD does not.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use oxrdf::{GraphName, NamedOrBlankNode, Quad, Term};
use oxrdfio::{LoadedDocument, RdfParser};
use serde_json::{Map, Value};

use super::contexts::Contexts;
use super::error::DocumentError;
use super::formats::JSON_LD;
use super::limits::{self, Budget};
use crate::vocabulary::has_scheme;

type Results = Vec<Result<Quad, DocumentError>>;

/// The quads up to the first error, and then that error.
pub fn parse(parser: &RdfParser, text: &str, contexts: &Contexts) -> Results {
    let mut results = run(parser, text, contexts);
    // A key that maps to no IRI must be dropped with all that is inside it. The parser does so only for a key that is
    // mapped to null, so the document is read again with such a mapping.
    let unmapped = unmapped_keys(&results);
    if !unmapped.is_empty() && results.iter().all(Result::is_ok) {
        let context: Map<String, Value> = unmapped.into_iter().map(|key| (key.to_owned(), Value::Null)).collect();
        let has_default_graph_only = results.iter().flatten().all(|quad| quad.graph_name.is_default_graph());
        results = run(parser, &with_context(text, &context.into()), contexts);
        // A `@graph` that is no longer at the top level names a graph.
        if has_default_graph_only {
            for quad in results.iter_mut().flatten() {
                quad.graph_name = GraphName::DefaultGraph;
            }
        }
    }
    results.retain(|result| result.as_ref().map_or(true, is_absolute));
    results
}

/// Wraps a document, so that `context` applies before its own.
pub fn with_context(text: &str, context: &Value) -> String {
    format!(r#"{{"@context":{context},"@graph":{text}}}"#)
}

fn run(parser: &RdfParser, text: &str, contexts: &Contexts) -> Results {
    if let Err(error) = limits::check_json(text) {
        return vec![Err(error)];
    }
    let context_error = Arc::new(OnceLock::new());
    let loader_error = Arc::clone(&context_error);
    let contexts = contexts.clone();
    let mut parser = parser.clone().for_reader(text.as_bytes()).with_document_loader(move |iri| {
        let error = match contexts.get(iri) {
            Some(Ok(context)) => return Ok(loaded(&context.url, &context.content)),
            Some(Err(error)) => error.clone(),
            None => DocumentError::MissingContext(iri.to_owned()),
        };
        loader_error.get_or_init(|| error);
        // The parser panics if a nested context fails to load. It gets an empty one, and its output is dropped.
        Ok(loaded(iri, r#"{"@context": {}}"#))
    });
    let mut budget = Budget::default();
    let results = std::iter::from_fn(|| {
        let result = parser.next();
        if let Some(error) = context_error.get() {
            return Some(Err(error.clone()));
        }
        Some(result?.map_err(DocumentError::syntax).and_then(|quad| {
            budget.charge(limits::size_of_triple(quad.as_ref().into()))?;
            Ok(quad)
        }))
    });
    results.take_while_inclusive(Result::is_ok).collect()
}

fn loaded(url: &str, content: &str) -> LoadedDocument {
    LoadedDocument { url: url.to_owned(), content: content.as_bytes().to_vec(), format: JSON_LD }
}

/// The keys that hold an object but map to no IRI.
fn unmapped_keys(results: &Results) -> BTreeSet<&str> {
    let mut keys = BTreeSet::new();
    for quad in results.iter().flatten().filter(|quad| !quad.object.is_literal()) {
        let key = quad.predicate.as_str();
        if !key.is_empty() && !key.contains(':') && !key.starts_with('@') {
            keys.insert(key);
        }
    }
    // Elsewhere in the document, `@vocab` may map the same word. Mapping it to null would lose those triples.
    let longest = keys.iter().map(|key| key.len()).max().unwrap_or(0);
    for iri in results.iter().flatten().flat_map(iris).filter(|iri| has_scheme(iri)) {
        for (start, _) in iri.char_indices().rev().take(longest) {
            keys.remove(&iri[start..]);
        }
    }
    keys
}

/// JSON-LD drops what does not expand to an absolute IRI, but the lenient parser keeps it.
fn is_absolute(quad: &Quad) -> bool {
    iris(quad).all(has_scheme)
}

fn iris(quad: &Quad) -> impl Iterator<Item = &str> {
    let subject = match &quad.subject {
        NamedOrBlankNode::NamedNode(iri) => Some(iri.as_str()),
        NamedOrBlankNode::BlankNode(_) => None,
    };
    let object = match &quad.object {
        Term::NamedNode(iri) => Some(iri.as_str()),
        Term::Literal(literal) => Some(literal.datatype().as_str()),
        Term::BlankNode(_) | Term::Triple(_) => None,
    };
    let graph = match &quad.graph_name {
        GraphName::NamedNode(iri) => Some(iri.as_str()),
        GraphName::BlankNode(_) | GraphName::DefaultGraph => None,
    };
    [subject, Some(quad.predicate.as_str()), object, graph].into_iter().flatten()
}
