//! Limits on what a document may cost. The parsers have none, so these checks come before them.

use oxrdf::{NamedOrBlankNodeRef, Quad, TermRef, TripleRef};

use super::error::DocumentError;
use crate::text::limits::grow_stack;

/// After decompression.
pub const MAX_DOCUMENT_BYTES: usize = 64 << 20;
/// With prefixes and abbreviations written out.
const MAX_TRIPLE_BYTES: usize = 512 << 20;
/// A thousand errors use up the budget, which ends the reading.
#[cfg(feature = "run")]
pub const COST_OF_AN_ERROR: usize = MAX_TRIPLE_BYTES / 1000;
/// Of JSON, XML and triple terms.
pub const MAX_NESTING: usize = 128;
/// Higher than `MAX_NESTING`, because each unclosed tag in a page adds a level.
pub const MAX_HTML_NESTING: usize = 4096;
pub const MAX_HTML_NODES: usize = 4_000_000;
const MAX_MEMBERS: usize = 50_000;

/// Counts the bytes that the triples of a document take.
#[derive(Default)]
pub struct Budget {
    used: usize,
}

impl Budget {
    pub fn charge(&mut self, bytes: usize) -> Result<(), DocumentError> {
        self.used = self.used.saturating_add(bytes);
        if self.used > MAX_TRIPLE_BYTES {
            return Err(DocumentError::TriplesTooLarge(MAX_TRIPLE_BYTES));
        }
        Ok(())
    }
}

pub fn size_of_triple(triple: TripleRef) -> usize {
    let subject = match triple.subject {
        NamedOrBlankNodeRef::NamedNode(iri) => iri.as_str().len(),
        NamedOrBlankNodeRef::BlankNode(blank) => blank.as_str().len(),
    };
    let object = match triple.object {
        TermRef::NamedNode(iri) => iri.as_str().len(),
        TermRef::BlankNode(blank) => blank.as_str().len(),
        TermRef::Literal(literal) => {
            literal.value().len() + literal.datatype().as_str().len() + literal.language().map_or(0, str::len)
        }
        TermRef::Triple(triple) => size_of_triple(triple.as_ref()),
    };
    size_of::<Quad>() + subject + triple.predicate.as_str().len() + object
}

pub fn check_depth(depth: usize) -> Result<(), DocumentError> {
    if depth > MAX_NESTING {
        return Err(DocumentError::TooDeep(MAX_NESTING));
    }
    Ok(())
}

pub fn check_json(text: &str) -> Result<(), DocumentError> {
    let mut depth = 0_usize;
    for byte in outside_strings(text.as_bytes()) {
        match byte {
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        check_depth(depth)?;
    }
    if widest_object(text.as_bytes()) > MAX_MEMBERS {
        return Err(DocumentError::TooManyMembers(MAX_MEMBERS));
    }
    Ok(())
}

/// Only the object of a triple term can be a triple term, so the closing brackets of nested ones are adjacent.
pub fn check_triple_terms(text: &str) -> Result<(), DocumentError> {
    let is_blank_or_comment = |line: &str| line.trim_start().chars().next().is_none_or(|first| first == '#');
    let mut depth = 0;
    for after_bracket in text.split(")>>").skip(1) {
        depth += 1;
        check_depth(depth)?;
        if !after_bracket.lines().all(is_blank_or_comment) {
            depth = 0;
        }
    }
    Ok(())
}

/// An upper bound on the number of members of any JSON object in the text.
pub fn widest_object(text: &[u8]) -> usize {
    let mut open = Vec::new();
    let mut widest = 0;
    for byte in outside_strings(text) {
        match byte {
            b'{' if open.len() <= MAX_NESTING => open.push(0),
            b'}' => {
                open.pop();
            }
            b':' => {
                if let Some(members) = open.last_mut() {
                    *members += 1;
                    widest = widest.max(*members);
                }
            }
            _ => {}
        }
    }
    widest
}

/// The JSON-LD parser recurses through terms that are defined by one another.
pub fn with_stack_for_terms<T>(terms: usize, work: impl FnOnce() -> T) -> T {
    const BYTES_PER_TERM: usize = if cfg!(debug_assertions) { 16 << 10 } else { 2 << 10 };
    let needed = (1 << 20) + terms.min(MAX_MEMBERS) * BYTES_PER_TERM;
    grow_stack(needed, needed, work)
}

/// The bytes that are not inside a JSON string. A line break ends a string, so that a stray quote hides little.
fn outside_strings(text: &[u8]) -> impl Iterator<Item = u8> {
    let mut in_string = false;
    let mut is_escaped = false;
    text.iter().copied().filter(move |&byte| {
        match byte {
            b'"' if !is_escaped => in_string = !in_string,
            b'\n' => in_string = false,
            _ => {}
        }
        is_escaped = byte == b'\\' && !is_escaped;
        !in_string
    })
}
