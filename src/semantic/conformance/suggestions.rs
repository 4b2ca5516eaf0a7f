//! Finds the term that a wrong IRI was meant to be.

use crate::text::wording::typo_distance;
use crate::vocabulary::iris::split;

#[derive(Clone, Copy)]
pub struct Suggestion<'a> {
    pub iri: &'a str,
    /// Whether the written IRI looks like a slip of the keyboard, and not like another term.
    pub is_typo: bool,
}

/// In order of preference: a typo in the same namespace, the same name in another namespace, and the same name with
/// or without `has` or `is`.
pub fn suggest<'a>(written: &str, candidates: impl Iterator<Item = &'a str>) -> Option<Suggestion<'a>> {
    let (namespace, name) = split(written);
    let own_words = without_verb(name);
    let own_digits = digits(name);
    let rank = |candidate: &str| {
        let (other_namespace, other) = split(candidate);
        if other_namespace != namespace {
            return (other == name && !name.is_empty()).then_some((1, 0));
        }
        // `P31` is no typo of `P32`.
        let distance = typo_distance(name, other).filter(|_| digits(other) == own_digits);
        distance.map(|distance| (0, distance)).or_else(|| (without_verb(other) == own_words).then_some((2, 0)))
    };
    let ranked = candidates.filter(|candidate| *candidate != written).filter_map(|iri| Some((rank(iri)?, iri)));
    let ((rank, _), iri) = ranked.min()?;
    // Related terms often differ at the end, as `hasPart` and `hasParty` do.
    let differs_at_end = iri.starts_with(written) || written.starts_with(iri);
    Some(Suggestion { iri, is_typo: rank == 0 && !differs_at_end })
}

fn digits(name: &str) -> String {
    name.chars().filter(char::is_ascii_digit).collect()
}

/// `hasPart`, `has_part` and `part` all give `part`.
fn without_verb(name: &str) -> String {
    let starts_word = |rest: &&str| rest.starts_with(|c: char| c.is_uppercase() || c == '_');
    let rest = ["has", "is"].iter().find_map(|verb| name.strip_prefix(verb).filter(starts_word));
    rest.unwrap_or(name).chars().filter(|c| !matches!(c, '_' | '-')).flat_map(char::to_lowercase).collect()
}
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typo_is_preferred_and_numbers_are_not_typos() {
        let candidates = ["a:name", "b:nmae", "a:hasPart", "a:P31", "b:title"];
        let found = |written| suggest(written, candidates.into_iter()).map(|found| (found.iri, found.is_typo));
        assert_eq!(found("a:nmae"), Some(("a:name", true)));
        assert_eq!(found("a:title"), Some(("b:title", false)));
        assert_eq!(found("a:part"), Some(("a:hasPart", false)));
        assert_eq!(found("a:P32"), None);
    }
}
