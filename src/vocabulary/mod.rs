//! Facts about well-known namespaces and vendors.

pub mod prefixes;
pub mod terms;
pub mod vendors;

use crate::settings::Dialect;

/// Stands for a base that a placeholder hides.
pub const UNKNOWN_BASE: &str = "http://base.invalid/";

/// The prefixes that a dialect's store declares for every query.
pub fn built_in_prefixes(dialect: Dialect) -> &'static [(&'static str, &'static str)] {
    match dialect {
        Dialect::Standard => &[],
        Dialect::Wikidata => vendors::WIKIDATA_PREFIXES,
        Dialect::Virtuoso => vendors::VIRTUOSO_PREFIXES,
    }
}

pub fn built_in_prefix(dialect: Dialect, name: &str) -> Option<&'static str> {
    built_in_prefixes(dialect).iter().find(|(known, _)| *known == name).map(|(_, namespace)| *namespace)
}

/// Whether a lookup of the IRI is possible at all.
pub fn is_http(iri: &str) -> bool {
    iri.split_once(':')
        .is_some_and(|(scheme, _)| scheme.eq_ignore_ascii_case("http") || scheme.eq_ignore_ascii_case("https"))
}
