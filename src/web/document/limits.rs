//! What a document may cost. These checks come before the parsers, which have none.

use std::collections::HashMap;

use oxrdf::{Quad, Term};
use oxrdfio::RdfFormat;

/// After decompression.
pub const MAX_DOCUMENT_BYTES: usize = 64 << 20;
/// With prefixes and abbreviations written out.
pub const MAX_EXPANDED_BYTES: usize = 512 << 20;
/// So that a thousand errors end the reading.
pub const COST_OF_AN_ERROR: usize = MAX_EXPANDED_BYTES / 1000;
const MAX_NESTING: usize = 128;

pub fn too_large_expanded() -> String {
    format!("written out, it takes more than {} MiB", MAX_EXPANDED_BYTES >> 20)
}

pub fn size_of_quad(quad: &Quad) -> usize {
    let subject = if let oxrdf::NamedOrBlankNode::NamedNode(iri) = &quad.subject { iri.as_str().len() } else { 0 };
    let object = match &quad.object {
        Term::NamedNode(iri) => iri.as_str().len(),
        Term::Literal(literal) => literal.value().len() + literal.datatype().as_str().len(),
        Term::BlankNode(_) | Term::Triple(_) => quad.object.to_string().len(),
    };
    size_of::<Quad>() + subject + quad.predicate.as_str().len() + object
}

pub fn check(text: &str, format: RdfFormat) -> Result<(), String> {
    match format {
        RdfFormat::RdfXml => check_entities(text).and_then(|()| within_limit(xml_depths(text))),
        RdfFormat::JsonLd { .. } => within_limit(json_depths(text)),
        _ => within_limit(triple_term_depths(text)),
    }
}

/// For JSON, XML or tab-separated terms.
pub fn check_nesting(text: &str) -> Result<(), String> {
    match text.trim_start().bytes().next() {
        Some(b'{' | b'[') => within_limit(json_depths(text)),
        Some(b'<') => within_limit(xml_depths(text)),
        _ => within_limit(triple_term_depths(text)),
    }
}

fn within_limit(mut depths: impl Iterator<Item = usize>) -> Result<(), String> {
    if depths.any(|depth| depth > MAX_NESTING) {
        Err(format!("it is nested more than {MAX_NESTING} levels deep"))
    } else {
        Ok(())
    }
}

fn running_depth(changes: impl Iterator<Item = isize>) -> impl Iterator<Item = usize> {
    changes.scan(0_usize, |depth, change| {
        *depth = depth.saturating_add_signed(change);
        Some(*depth)
    })
}

/// The bytes that are not inside double quotes, with their offsets.
fn unquoted(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut in_string, mut escaped) = (false, false);
    text.bytes().enumerate().filter(move |&(_, byte)| {
        in_string = (in_string != (byte == b'"' && !escaped)) && byte != b'\n';
        escaped = byte == b'\\' && !escaped;
        !in_string
    })
}

fn json_depths(text: &str) -> impl Iterator<Item = usize> {
    running_depth(
        unquoted(text)
            .map(|(_, byte)| isize::from(matches!(byte, b'{' | b'[')) - isize::from(matches!(byte, b'}' | b']'))),
    )
}

/// Only objects nest in a triple term, so the innermost are all closed in one run.
fn triple_term_depths(text: &str) -> impl Iterator<Item = usize> {
    let only_closes =
        |between: &str| between.lines().all(|line| line.trim_start().chars().next().is_none_or(|first| first == '#'));
    let pieces = text.split(")>>").skip(1);
    pieces.scan(0, move |run, between| {
        let depth = *run + 1;
        *run = if only_closes(between) { depth } else { 0 };
        Some(depth)
    })
}

/// The depth after each tag.
pub fn xml_depths(text: &str) -> impl Iterator<Item = usize> {
    let mut rest = text;
    running_depth(std::iter::from_fn(move || {
        rest = &rest[rest.find('<')? + 1..];
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>"), ("!", "")]
            .into_iter()
            .find(|(start, _)| rest.starts_with(start));
        if let Some((_, end)) = skipped {
            rest = &rest[rest.find(end)?..];
            return Some(0);
        }
        let mut quote = None;
        let end = rest.bytes().position(|byte| {
            quote = if quote.is_none() {
                matches!(byte, b'"' | b'\'').then_some(byte)
            } else {
                quote.filter(|opened| *opened != byte)
            };
            quote.is_none() && byte == b'>'
        })?;
        let tag;
        (tag, rest) = rest.split_at(end);
        Some(if tag.starts_with('/') { -1 } else { isize::from(!tag.ends_with('/')) })
    }))
}

fn check_entities(text: &str) -> Result<(), String> {
    const LONGEST_NAME: usize = 256;
    let expansion = |text: &str, sizes: &HashMap<&str, usize>| {
        let names = text.split('&').skip(1).filter_map(|rest| rest.split_once(';'));
        names.filter_map(|(name, _)| sizes.get(name).copied()).fold(text.len(), usize::saturating_add)
    };
    let mut sizes = HashMap::new();
    for declaration in text.split("<!ENTITY").skip(1) {
        let (name, rest) = declaration
            .trim_start_matches(|c: char| c == '%' || c.is_whitespace())
            .split_once(|c: char| c.is_ascii_whitespace())
            .unwrap_or_default();
        let size = if name.len() > LONGEST_NAME {
            usize::MAX
        } else {
            expansion(rest.split('"').nth(1).unwrap_or_default(), &sizes)
        };
        sizes.entry(name).and_modify(|known| *known = size.max(*known)).or_insert(size);
    }
    let total = sizes.values().fold(expansion(text, &sizes) - text.len(), |total, size| total.saturating_add(*size));
    if total > MAX_DOCUMENT_BYTES {
        Err(format!("its XML entities expand to more than {} MiB", MAX_DOCUMENT_BYTES >> 20))
    } else {
        Ok(())
    }
}
