//! Questions about the prefixes of a file.

use rustc_hash::FxHashMap;

use crate::algebra::{IriForm, Prefix, PrefixOrigin};
use crate::conventions::typos::{differs_on_purpose, is_clear_typo};
use crate::dialect::Dialect;
use crate::semantic::Model;
use crate::text::Span;
use crate::text::wording::{nearest, typo_distance};
use crate::vocabulary::prefixes;

/// How many declarations are compared with a mistyped prefix.
const MAX_CANDIDATES: usize = 500;

/// A shorter prefix resembles too many others.
const MIN_ABBREVIATION: usize = 3;

/// The name with its colon, so that the span of the empty prefix is not empty.
pub fn name_with_colon(prefix: &Prefix) -> Span {
    Span::new(prefix.name.start(), prefix.name.end() + 1)
}

/// The span of the prefix's `PREFIX` declaration, if it is in the file.
pub fn declaration(prefix: &Prefix) -> Option<Span> {
    match prefix.origin {
        PrefixOrigin::File { declaration, .. } => Some(declaration),
        PrefixOrigin::Assumed | PrefixOrigin::Undeclared => None,
    }
}

/// For each of `document.prefixes`, the index of the next declaration of the same name.
pub fn redeclarations<'c>(model: &'c Model) -> &'c [Option<usize>] {
    model.cache.redeclarations.get_or_init(|| {
        let prefixes = &model.document.prefixes;
        let mut next = vec![None; prefixes.len()];
        let mut latest = FxHashMap::with_capacity_and_hasher(prefixes.len(), Default::default());
        for (index, prefix) in prefixes.iter().enumerate() {
            if declaration(prefix).is_some()
                && let Some(earlier) = latest.insert(model.text(prefix.name), index)
            {
                next[earlier] = Some(index);
            }
        }
        next
    })
}

/// Whether a full IRI, or the namespace of a prefix that is used, starts with this text.
pub fn has_name_starting_with(model: &Model, start: &str) -> bool {
    let prefixes = model.document.prefixes.iter().zip(&model.used_prefixes);
    let mut namespaces =
        prefixes.filter(|(_, is_used)| **is_used).filter_map(|(prefix, _)| prefix.namespace.as_deref());
    let mut full_iris = model.document.iris.iter().filter(|iri| iri.form == IriForm::Full);
    namespaces.any(|namespace| namespace.starts_with(start))
        || full_iris.any(|iri| model.text(iri.span).trim_start_matches('<').starts_with(start))
}

/// The declared prefix that an undeclared one is probably a typo for.
pub fn suggest_prefix<'a>(model: &Model<'a>, name: &str) -> Option<&'a str> {
    let is_built_in = Dialect::with_engines().any(|dialect| dialect.profile().namespace(name).is_some());
    if is_built_in || prefixes::all().any(|(known, _)| known == name) {
        return None;
    }
    let candidates = model.document.prefixes.iter().enumerate().take(MAX_CANDIDATES);
    let mut names = Vec::new();
    for (index, prefix) in candidates.filter(|(_, prefix)| prefix.origin != PrefixOrigin::Undeclared) {
        let declared = model.text(prefix.name);
        // Related prefixes, such as `pq:` and `pqv:`, differ at one end. That is a typo only if nothing else uses it.
        let is_missed = !model.used_prefixes[index] && name.len() >= MIN_ABBREVIATION;
        let is_similar = typo_distance(name, declared).is_some() && !differs_on_purpose(name, declared);
        if is_similar && (is_missed || is_clear_typo(name, declared)) {
            names.push(declared);
        }
    }
    nearest(name, names)
}
