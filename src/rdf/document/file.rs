//! Reads a local RDF file.

use itertools::Itertools;
use oxrdf::Quad;
use oxttl::{NQuadsParser, TriGParser, TurtleSyntaxError};

use super::error::DocumentError;
use super::limits;
use super::normalize::Normalizer;

/// Reads a file in any format, without the network. Any error in it is fatal.
///
/// Blank nodes keep their labels, so that a replay prints and orders them as the recorded run did.
#[cfg(feature = "run")]
pub fn parse_file(text: &str, base: &str) -> Result<Vec<Quad>, DocumentError> {
    use super::{Contexts, formats, quads};

    let terms = limits::widest_object(text.as_bytes());
    limits::with_stack_for_terms(terms, || match formats::guess(text.trim_start()).formats.first() {
        Some(oxrdfio::RdfFormat::TriG) => parse_trig(text, base),
        Some(format) => collect(quads::parse(text, *format, base, &Contexts::new())),
        None => Err(DocumentError::NotRdf),
    })
}

/// Reads TriG or N-Quads, and so Turtle or N-Triples.
///
/// A program that calls only this does not link the other parsers, which would make the WebAssembly module too large.
pub fn parse_trig(text: &str, base: &str) -> Result<Vec<Quad>, DocumentError> {
    limits::check_triple_terms(text)?;
    let trig = TriGParser::new().lenient();
    let trig = trig.clone().with_base_iri(base).unwrap_or(trig);
    collect(trig.for_slice(text)).or_else(|as_trig| {
        collect(NQuadsParser::new().lenient().for_slice(text)).map_err(|as_quads| {
            // The text is meant as the format whose parser got further.
            let offset = |error: &TurtleSyntaxError| error.location().start.offset;
            DocumentError::syntax(if offset(&as_quads) > offset(&as_trig) { as_quads } else { as_trig })
        })
    })
}

fn collect<E>(quads: impl Iterator<Item = Result<Quad, E>>) -> Result<Vec<Quad>, E> {
    let mut normalizer = Normalizer::new(None);
    quads.map_ok(|quad| normalizer.quad(quad)).collect()
}
