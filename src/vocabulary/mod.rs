//! Facts about terms: built in for well-known namespaces, or from the user's vocabularies and data.

pub mod datatypes;
#[cfg(feature = "rdf")]
mod graph;
pub mod iris;
pub mod namespaces;
pub mod prefixes;
pub mod ranges;
pub mod schema;
pub mod summary;
pub mod terms;
pub mod types;
pub mod wikidata;

/// Stands for a base that a placeholder hides.
pub const UNKNOWN_BASE: &str = "http://base.invalid/";

/// Whether a lookup of the IRI is possible at all.
pub fn is_http(iri: &str) -> bool {
    iri.split_once(':')
        .is_some_and(|(scheme, _)| scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https"))
}

pub fn has_scheme(iri: &str) -> bool {
    let is_scheme_byte = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
    iri.starts_with(|c: char| c.is_ascii_alphabetic()) && iri.bytes().find(|byte| !is_scheme_byte(byte)) == Some(b':')
}
