//! Recognizes the mistyped forms of well-known namespaces.

use std::sync::LazyLock;

use super::prefixes;
use super::wikidata;

struct KnownNamespace {
    namespace: &'static str,
    normalized: &'static str,
}

/// Sorted by the length of the normalized form, so that a search compares only a few.
static KNOWN: LazyLock<Vec<KnownNamespace>> = LazyLock::new(|| {
    let of_wikidata = wikidata::NAMESPACES.map(|(namespace, _)| namespace);
    // Schema.org data is published under both http and https.
    let namespaces = prefixes::all().map(|(_, namespace)| namespace).chain(of_wikidata).chain(["https://schema.org/"]);
    let mut known: Vec<_> =
        namespaces.map(|namespace| KnownNamespace { namespace, normalized: normalize(namespace) }).collect();
    // A browser shows this address for each resource.
    known.push(KnownNamespace { namespace: "http://dbpedia.org/resource/", normalized: "dbpedia.org/page" });
    known.sort_by_key(|known| known.normalized.len());
    known
});

/// The IRI up to its last `#` or `/`.
pub fn namespace_of(iri: &str) -> &str {
    let end = iri.bytes().rposition(|byte| matches!(byte, b'#' | b'/')).map_or(0, |last| last + 1);
    &iri[..end]
}

/// The well-known namespace that this one resembles. `None` if it is well known itself.
pub fn similar(namespace: &str) -> Option<&'static str> {
    let normalized = normalize(namespace);
    let first = KNOWN.partition_point(|known| known.normalized.len() < normalized.len());
    let mut candidates = KNOWN[first..].iter().take_while(|known| known.normalized.len() == normalized.len());
    if candidates.clone().any(|known| known.namespace == namespace) {
        return None;
    }
    candidates.find(|known| known.normalized.eq_ignore_ascii_case(normalized)).map(|known| known.namespace)
}

/// Removes the parts that are often wrong: the scheme, `www.`, and a final `#` or `/`.
fn normalize(namespace: &str) -> &str {
    let rest = namespace.strip_prefix("http://").or(namespace.strip_prefix("https://")).unwrap_or(namespace);
    rest.strip_prefix("www.").unwrap_or(rest).trim_end_matches(['#', '/'])
}
