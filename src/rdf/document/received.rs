//! Reads the body of a response.

use std::borrow::Cow;
use std::sync::Arc;

use oxrdf::{GraphName, Quad};
use oxrdfio::RdfFormat;

use super::contexts::Contexts;
use super::encoding::{Decoded, decode};
use super::error::DocumentError;
use super::formats::{self, JSON_LD};
use super::html::Page;
use super::limits::{self, Budget};
use super::link::Link;
use super::media_types::Syntax;
use super::normalize::{Normalizer, legal_base};
use super::{json_ld, quads, rdfa};
use crate::rdf::{Graph, Lookup, Term};

/// The body of a response, and what its headers say about it.
pub struct Received {
    pub body: Vec<u8>,
    /// In lower case, without parameters.
    pub media_type: String,
    pub charset: String,
    /// The context that a Link header gives to plain JSON.
    pub linked_context: Option<String>,
    /// The labels of its blank nodes start with this.
    pub blank_prefix: String,
}

/// What a body holds.
pub struct Parsed {
    pub lookup: Lookup,
    pub is_html: bool,
    /// From the `<link>` elements of a page.
    pub links: Vec<Link>,
}

/// The IRI of a remote context that must be fetched before the document can be read.
pub struct MissingContext(pub String);

/// The result of reading a body in one format.
#[derive(Default)]
struct Attempt {
    graph: Graph,
    /// The first one.
    error: Option<DocumentError>,
}

impl Attempt {
    fn is_success(&self) -> bool {
        self.error.is_none() && !self.graph.is_empty()
    }

    /// An error in a text that was never meant as RDF is not a failure.
    fn into_lookup(self, is_meant_as_rdf: bool) -> Lookup {
        let Self { graph, error } = self;
        match error {
            None if !graph.is_empty() => Lookup::Found(Arc::new(graph)),
            Some(error @ DocumentError::FailedContext { .. }) => Lookup::Failed(error.to_string(), Some(graph.into())),
            Some(error) if is_meant_as_rdf || !graph.is_empty() => {
                Lookup::Failed(format!("broken document: {error}"), Some(graph.into()))
            }
            _ => Lookup::no_rdf(),
        }
    }
}

impl Received {
    pub fn parse(&self, base: &str, contexts: &Contexts) -> Result<Parsed, MissingContext> {
        let mut terms = limits::widest_object(&self.body);
        for context in contexts.values().flatten() {
            terms = terms.max(limits::widest_object(context.content.as_bytes()));
        }
        limits::with_stack_for_terms(terms, || self.read(&legal_base(base), contexts))
    }

    fn read(&self, base: &str, contexts: &Contexts) -> Result<Parsed, MissingContext> {
        let Decoded { text, is_binary } = decode(&self.body, &self.charset);
        let text = text.trim_start();
        let guess = formats::guess(text);
        let is_declared_html = matches!(self.media_type.as_str(), "text/html" | "application/xhtml+xml");
        let is_html = formats::looks_like_html(text) || (is_declared_html && !guess.is_rdf && text.contains('<'));

        // `<title> <p> <o> .` is Turtle, so the RDF formats are tried even for a text that looks like a page.
        let declared = Syntax::from_media_type(&self.media_type).map(Syntax::parser_format);
        let mut candidates = Vec::from_iter(declared);
        if !is_binary {
            candidates.extend(guess.formats.iter().filter(|format| Some(**format) != declared));
        }
        if is_html {
            candidates.retain(|format| *format != RdfFormat::RdfXml);
        }
        let attempt = self.best_attempt(text, &candidates, base, contexts)?;

        // Tags in a row can be read as a triple. Other triples show that the text is broken RDF, and not a page.
        let starts_with_tag = text.strip_prefix('<').is_some_and(|tag| tag.starts_with(char::is_alphabetic));
        let is_broken_rdf = !attempt.graph.is_empty() && !starts_with_tag && !text.contains("<script");
        if is_html && !attempt.is_success() && (formats::looks_like_html(text) || !is_broken_rdf) {
            return self.read_page(text, base, contexts);
        }
        let lookup = attempt.into_lookup(declared.is_some() || guess.is_rdf);
        Ok(Parsed { lookup, is_html: false, links: Vec::new() })
    }

    /// The first attempt that succeeds, or else the first of those that read the most triples.
    fn best_attempt(
        &self,
        text: &str,
        formats: &[RdfFormat],
        base: &str,
        contexts: &Contexts,
    ) -> Result<Attempt, MissingContext> {
        let mut best: Option<Attempt> = None;
        for format in formats {
            let text: Cow<str> = match &self.linked_context {
                Some(context) if *format == JSON_LD => json_ld::with_context(text, &context.as_str().into()).into(),
                _ => text.into(),
            };
            let attempt = self.collect(quads::parse(&text, *format, base, contexts))?;
            if attempt.is_success() {
                return Ok(attempt);
            }
            if best.as_ref().is_none_or(|best| attempt.graph.len() > best.graph.len()) {
                best = Some(attempt);
            }
        }
        Ok(best.unwrap_or_default())
    }

    /// Reads the JSON-LD scripts, the RDFa and the links of a page.
    fn read_page(&self, text: &str, address: &str, contexts: &Contexts) -> Result<Parsed, MissingContext> {
        let is_xml = self.media_type.ends_with("xml");
        let page = match Page::parse(text, is_xml) {
            Ok(page) => page,
            Err(error) => {
                let attempt = Attempt { graph: Graph::default(), error: Some(error) };
                return Ok(Parsed { lookup: attempt.into_lookup(true), is_html: true, links: Vec::new() });
            }
        };
        let base = page.base(address);
        let scripts = page.json_ld_scripts();
        let from_scripts = scripts.iter().flat_map(|script| quads::parse(script, JSON_LD, &base, contexts));
        let mut triples = Vec::new();
        let rdfa_error = rdfa::extract(page.tree(), &base, &mut triples).err();
        let from_rdfa = triples.into_iter().map(|triple| Ok(triple.in_graph(GraphName::DefaultGraph)));
        let attempt = self.collect(from_scripts.chain(from_rdfa).chain(rdfa_error.map(Err)))?;
        Ok(Parsed { lookup: attempt.into_lookup(true), is_html: true, links: page.links(&base) })
    }

    /// Puts the triples of all graphs into one graph.
    fn collect(&self, mut quads: impl Iterator<Item = Result<Quad, DocumentError>>) -> Result<Attempt, MissingContext> {
        let mut normalizer = Normalizer::new(Some(&self.blank_prefix));
        let mut budget = Budget::default();
        let mut first_error = None;
        let mut missing = None;
        let triples = std::iter::from_fn(|| {
            loop {
                let quad = quads.next()?;
                let cost = match &quad {
                    Ok(quad) => limits::size_of_triple(quad.as_ref().into()),
                    Err(_) => limits::COST_OF_AN_ERROR,
                };
                if let Err(error) = budget.charge(cost) {
                    first_error.get_or_insert(error);
                    return None;
                }
                match quad {
                    Ok(quad) => return Some(Term::parts_of(normalizer.triple(quad.into()))),
                    Err(DocumentError::MissingContext(iri)) => {
                        missing = Some(iri);
                        return None;
                    }
                    Err(error) => first_error = first_error.take().or(Some(error)),
                }
            }
        });
        let mut graph: Graph = triples.collect();
        graph.encoded_iris = normalizer.encoded_iris;
        match missing {
            Some(iri) => Err(MissingContext(iri)),
            None => Ok(Attempt { graph, error: first_error }),
        }
    }
}
