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
    let mut found = Vec::new();
    let mut is_namespace = false;
    for (previous, token, next) in [""].into_iter().chain(tokens).chain([""]).tuple_windows() {
        let name = token.split_once(':').filter(|_| !token.starts_with(['<', '"', '\'']));
        // A namespace that is only declared is no evidence.
        if std::mem::take(&mut is_namespace) {
            continue;
        }
        if previous.eq_ignore_ascii_case("PREFIX") {
            is_namespace = true;
            declared.extend(name.map(|(prefix, _)| (prefix, next.trim_matches(['<', '>']))));
            continue;
        }
        let namespace = name.and_then(|(prefix, _)| declared.get(prefix).copied());
        for dialect in Dialect::with_engines() {
            let profile = dialect.profile();
            let is_keyword = |(word, start): &(&str, &str)| token.eq_ignore_ascii_case(word) && next.starts_with(start);
            let own = name.map(|(prefix, _)| prefix).filter(|prefix| profile.own_prefixes.contains(prefix));
            let is_needed = profile.own_keywords.iter().any(is_keyword) || (own.is_some() && namespace.is_none());
            if is_needed || own.is_some_and(|prefix| profile.namespace(prefix) == namespace) {
                found.push(Detection { dialect, is_needed });
            }
        }
        let expanded = namespace.zip(name).map(|(namespace, (_, local))| [namespace, local].concat());
        let owner = expanded.as_deref().or(token.strip_prefix('<')).and_then(owner_of);
        found.extend(owner.map(|dialect| Detection { dialect, is_needed: false }));
    }
    // Wikidata has all that Blazegraph has.
    let is_implied = |base: Dialect| found.iter().any(|other| other.dialect.profile().is_based_on(base.profile()));
    let dialects: Vec<Dialect> = Dialect::with_engines().filter(|dialect| !is_implied(*dialect)).collect();
    found.into_iter().filter(|found| dialects.contains(&found.dialect)).min_by_key(|found| !found.is_needed)
}

/// The dialect that has this extension. Another may have it only by being based on that one.
fn owner_of(iri: &str) -> Option<Dialect> {
    let owners: Vec<Dialect> = Dialect::with_engines().filter(|dialect| dialect.profile().has_extension(iri)).collect();
    let is_derived = |dialect: Dialect| owners.iter().any(|base| dialect.profile().is_based_on(base.profile()));
    owners.iter().copied().filter(|dialect| !is_derived(*dialect)).exactly_one().ok()
}
