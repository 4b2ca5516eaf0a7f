//! Tells which engine a query was written for, from its tokens. Comments and strings are no evidence.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Detection {
    pub dialect: Dialect,
    /// Whether the query is invalid without it. Otherwise it only uses one of the engine's namespaces.
    pub is_needed: bool,
}

/// `tokens` has the text of each token.
pub fn detect<'a>(tokens: impl Iterator<Item = &'a str>) -> Option<Detection> {
    let mut declared: FxHashMap<&str, &str> = FxHashMap::default();
    let mut suggested = None;
    for (previous, token, next) in [""].into_iter().chain(tokens).chain([""]).tuple_windows() {
        let prefix = token.split_once(':').map(|(prefix, _)| prefix);
        if previous.eq_ignore_ascii_case("PREFIX") {
            declared.extend(prefix.zip(Some(next.trim_matches(['<', '>']))));
            continue;
        }
        for dialect in Dialect::with_engines() {
            let profile = dialect.profile();
            let is_keyword = |(word, start): &(&str, &str)| token.eq_ignore_ascii_case(word) && next.starts_with(start);
            let own = prefix.filter(|prefix| profile.own_prefixes.contains(prefix));
            let namespace = own.and_then(|prefix| declared.get(prefix).copied());
            if profile.own_keywords.iter().any(is_keyword) || (own.is_some() && namespace.is_none()) {
                return Some(Detection { dialect, is_needed: true });
            }
            let is_own =
                |iri| profile.is_built_in(iri) || own.and_then(|prefix| profile.namespace(prefix)) == Some(iri);
            if namespace.or(token.strip_prefix('<')).is_some_and(is_own) {
                suggested.get_or_insert(Detection { dialect, is_needed: false });
            }
        }
    }
    suggested
}

#[cfg(test)]
mod tests {
    use crate::syntax::detect_dialect;

    #[test]
    fn only_tokens_count() {
        for (text, expected) in [
            ("ASK { ?s wdt:P31 ?o }", Some(("wikidata", true))),
            ("PREFIX wd: <http://www.wikidata.org/entity/> ASK { wd:Q1 ?p ?o }", Some(("wikidata", false))),
            ("DEFINE input:inference 'x' ASK {}", Some(("virtuoso", true))),
            ("ASK { ?s <bif:contains> 'x' }", Some(("virtuoso", false))),
            ("PREFIX hint: <http://aws.amazon.com/neptune/> ASK { hint:Query ?p ?o }", None),
            ("PREFIX wd: <http://www.wikidata.org/entity/> ASK {}", None),
            ("ASK { ?s ?p 'wd:Q5' OPTION { } } # bif:contains", None),
        ] {
            assert_eq!(detect_dialect(text).map(|found| (found.dialect.name(), found.is_needed)), expected, "{text}");
        }
    }
}
