//! Tells a typing error from a name that differs on purpose. Both names are assumed to be similar.

use itertools::Itertools;

/// What is left of two names without their common start and end, ignoring case.
struct Difference {
    common_start: usize,
    common_end: usize,
    characters: Vec<char>,
}

impl Difference {
    fn of(left: &str, right: &str) -> Self {
        let is_same = |(a, b): &(&char, &char)| a.eq_ignore_ascii_case(b);
        let left: Vec<char> = left.chars().collect();
        let right: Vec<char> = right.chars().collect();
        let common_start = left.iter().zip(&right).take_while(is_same).count();
        let left = &left[common_start..];
        let right = &right[common_start..];
        let common_end = left.iter().rev().zip(right.iter().rev()).take_while(is_same).count();
        let characters = [&left[..left.len() - common_end], &right[..right.len() - common_end]].concat();
        Self { common_start, common_end, characters }
    }
}

/// Common words that are one slip apart.
#[rustfmt::skip]
const NEAR_WORDS: [[&str; 2]; 6] = [
    ["form", "from"], ["content", "context"], ["county", "country"], ["trail", "trial"], ["casual", "causal"],
    ["latitude", "altitude"],
];

fn has_near_word(left: &str, right: &str) -> bool {
    let (left, right) = (left.to_lowercase(), right.to_lowercase());
    NEAR_WORDS.iter().any(|[one, other]| left.replacen(one, other, 1) == right.replacen(one, other, 1) && left != right)
}

/// Names that differ in a digit or a capital, such as `?a1` and `?a2` or `?itemL` and `?itemp`, are different names.
pub fn differs_on_purpose(left: &str, right: &str) -> bool {
    let Difference { characters, common_start, common_end } = Difference::of(left, right);
    let has_final_underscore = common_end == 0 && characters.contains(&'_');
    let has_digit = characters.iter().any(char::is_ascii_digit);
    let has_capital = characters.iter().any(char::is_ascii_uppercase) && characters.len() <= 2;
    let is_all_capitals = !left.contains(char::is_lowercase) && !right.contains(char::is_lowercase);
    let is_other_short_word = left.len() == 3 && right.len() == 3 && characters.len() == 2 && common_end == 0;
    // Two slips side by side are rare, as in `?minPrice` and `?maxPrice`, and so are two at the start.
    let is_other_word = !is_reordered(&characters)
        && ((characters.len() == 4 && left.len() == right.len())
            || (common_start == 0 && (characters.len() > 2 || left.len().abs_diff(right.len()) == 2)));
    has_final_underscore
        || is_other_short_word
        || is_other_word
        || has_near_word(left, right)
        || has_digit
        || (has_capital && (common_end == 0 || !is_all_capitals))
        || (!is_all_capitals && has_other_word(left, right))
        || has_leading_word(left, right)
        || has_leading_word(right, left)
}

/// Whether `longer` is `shorter` with a word before it, as `?inGraph` is for `?graph`.
fn has_leading_word(longer: &str, shorter: &str) -> bool {
    let split = longer.len().checked_sub(shorter.len()).and_then(|index| longer.split_at_checked(index));
    split.is_some_and(|(word, rest)| {
        let starts_word = word.ends_with('_') || rest.starts_with(char::is_uppercase);
        word.starts_with(char::is_lowercase) && starts_word && rest.eq_ignore_ascii_case(shorter)
    })
}

/// Whether the names start to differ at the first letter of a later word, as `?agencyName` and `?agencyPage` do.
fn has_other_word(left: &str, right: &str) -> bool {
    let Difference { common_start, characters, .. } = Difference::of(left, right);
    let starts_word = |name: &str| {
        let mut pairs = name.chars().tuple_windows();
        let pair = common_start.checked_sub(1).and_then(|previous| pairs.nth(previous));
        pair.is_some_and(|(previous, first)| previous == '_' || first.is_uppercase())
    };
    characters.len() > 2 && !is_reordered(&characters) && starts_word(left) && starts_word(right)
}

fn is_reordered(characters: &[char]) -> bool {
    characters.iter().map(char::to_ascii_lowercase).counts().values().all(|count| count % 2 == 0)
}

/// Whether the names differ only in case, in the order of their letters, or inside a word.
/// Related names usually differ at one end, as `?res`, `?resp` and `?reso` do.
pub fn is_clear_typo(written: &str, meant: &str) -> bool {
    const MIN_WORD: usize = 4;
    let letters = |name: &str| name.to_lowercase().chars().sorted().collect::<String>();
    if letters(written) == letters(meant) {
        return true;
    }
    let Difference { common_start, common_end, .. } = Difference::of(written, meant);
    common_start > 0 && common_end > 0 && written.len().max(meant.len()) >= MIN_WORD
}

/// Whether one slip of the fingers turns `meant` into `written`: the wrong case, two letters swapped, or a letter
/// added, dropped or changed inside the word. This is stricter than `is_clear_typo`, for use without other evidence.
pub fn is_slip(written: &str, meant: &str) -> bool {
    /// Shorter words are often one letter away from another word.
    const MIN_SWAPPED: usize = 4;
    const MIN_ADDED: usize = 6;
    const MIN_CHANGED: usize = 8;
    let first_letters = written.bytes().next().zip(meant.bytes().next());
    let starts_alike = first_letters.is_some_and(|(left, right)| left.eq_ignore_ascii_case(&right));
    if written.len().abs_diff(meant.len()) > 1 || !starts_alike || written.len() < 3 || written == meant {
        return false;
    }
    let Difference { common_start, common_end, characters } = Difference::of(written, meant);
    // The letter after an underscore often is a word of its own, as in `?gene_h_name`.
    if common_start > 0 && written.chars().nth(common_start - 1) == Some('_') && characters.len() <= 2 {
        return false;
    }
    let length = written.len().max(meant.len());
    match characters[..] {
        [] => true,
        [_] => common_end > 0 && length >= MIN_ADDED,
        [_, _] => common_end > 0 && length >= MIN_CHANGED,
        [a, b, c, d] => a == d && b == c && length >= MIN_SWAPPED,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_and_capitals_mark_different_names() {
        for (left, right) in [("a1x", "a2x"), ("nameA", "nameB"), ("boxL", "boxp"), ("boxWo", "boxo"), ("n_", "n")] {
            assert!(differs_on_purpose(left, right), "{left} {right}");
        }
        for (left, right) in [("Age", "age"), ("nmae", "name"), ("firsNtame", "firstName"), ("LABL", "LABEL")] {
            assert!(!differs_on_purpose(left, right), "{left} {right}");
        }
    }

    #[test]
    fn a_difference_at_either_end_is_not_a_clear_typo() {
        for (written, meant) in [("rfds", "rdfs"), ("persn", "person"), ("X", "x")] {
            assert!(is_clear_typo(written, meant), "{written} {meant}");
        }
        for (written, meant) in [("boxpp", "boxp"), ("boxo", "boxp"), ("vol", "bvol"), ("pt", "plt")] {
            assert!(!is_clear_typo(written, meant), "{written} {meant}");
        }
    }

    #[test]
    fn two_common_words_are_different_names() {
        assert!(differs_on_purpose("father", "mother"));
        assert!(differs_on_purpose("subject_type", "object_type"));
        assert!(differs_on_purpose("maxPrice", "minPrice"));
        assert!(differs_on_purpose("doc", "doi"));
        assert!(!differs_on_purpose("contxet", "context"));
    }

    #[test]
    fn another_word_marks_a_different_name() {
        assert!(differs_on_purpose("agencyName", "agencyPage"));
        assert!(differs_on_purpose("start_date", "start_rule"));
        assert!(differs_on_purpose("vocabulary", "inVocabulary"));
        assert!(differs_on_purpose("p_parent", "parent"));
        assert!(!differs_on_purpose("pparent", "parent"));
        assert!(!differs_on_purpose("first_anme", "first_name"));
        assert!(!differs_on_purpose("first_ame", "first_name"));
    }
}
