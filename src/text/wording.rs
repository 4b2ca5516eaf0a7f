//! Small helpers for the text of messages.

use std::borrow::Cow;
use std::fmt::Display;

use unicode_width::UnicodeWidthStr;

use super::Span;

/// "1 file", "2 files".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "a", "a and b", "a, b and c". A long list ends with the number left out.
pub fn list<T: Display>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    const SHOWN: usize = 12;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    match items.count() {
        0 => {}
        rest => shown.push(format!("{rest} more")),
    }
    match shown.pop() {
        None => String::new(),
        Some(only) if shown.is_empty() => only,
        Some(last) => format!("{} {conjunction} {last}", shown.join(", ")),
    }
}

/// One line of a table. A cell that is too wide pushes the others along.
pub fn columns(cells: &[String], widths: &[usize]) -> String {
    let mut line = String::new();
    for (cell, width) in cells.iter().zip(widths) {
        line.push_str(cell);
        line.push_str(&" ".repeat(width.saturating_sub(cell.width()) + 2));
    }
    line.trim_end().to_owned()
}

/// The user's text, short enough and plain enough to stand inside a one-line message.
pub fn excerpt(text: &str) -> Cow<'_, str> {
    const LONGEST: usize = 60;
    if text.len() <= LONGEST && is_plain_ascii(text) {
        return Cow::Borrowed(text);
    }
    for (index, (offset, c)) in text.char_indices().enumerate() {
        if index == LONGEST || matches!(c, '\n' | '\r') {
            return Cow::Owned(format!("{}…", printable(text[..offset].trim_end())));
        }
    }
    printable(text)
}

/// Text from the query, on one line.
pub fn quote(text: &str, span: Span) -> String {
    let words: Vec<&str> = text[span.range()].split_whitespace().take(40).collect();
    excerpt(&words.join(" ")).into_owned()
}

/// Whether a terminal would obey the character instead of showing it.
pub fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Whether the text is all printable ASCII.
/// It has no early exit, so that the compiler can test many bytes at once.
pub fn is_plain_ascii(text: &str) -> bool {
    text.bytes().fold(true, |so_far, byte| so_far & matches!(byte, b' '..=b'~'))
}

/// The text with its control characters written as escapes.
pub fn printable(text: &str) -> Cow<'_, str> {
    if is_plain_ascii(text) || !text.contains(is_control) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_control(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

/// The edit distance between two words, ignoring case, if it is small enough for a typo.
pub fn typo_distance(written: &str, meant: &str) -> Option<usize> {
    let allowed = match written.len().max(meant.len()) {
        0..=2 => 0,
        3..=7 => 1,
        8..=64 => 2,
        _ => return None,
    };
    if written.len().abs_diff(meant.len()) > allowed {
        return None;
    }
    if written.is_ascii() && meant.is_ascii() && least_distance(written, meant) > allowed {
        return None;
    }
    let distance = strsim::osa_distance(&written.to_lowercase(), &meant.to_lowercase());
    (distance <= allowed).then_some(distance)
}

/// A cheap lower bound on the edit distance of two ASCII words, which rules out most pairs.
/// Each character that only one of them has needs an edit of its own.
fn least_distance(one: &str, other: &str) -> usize {
    let characters = |word: &str| word.bytes().fold(0_u128, |set, byte| set | 1 << byte.to_ascii_lowercase());
    let (one, other) = (characters(one), characters(other));
    (one & !other).count_ones().max((other & !one).count_ones()) as usize
}

/// The candidate that `written` is most likely a typo of.
pub fn nearest<'a>(written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    candidates
        .into_iter()
        .filter(|candidate| *candidate != written)
        .filter_map(|candidate| Some((typo_distance(written, candidate)?, candidate)))
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_read_as_prose() {
        assert_eq!(list(["a"], "and"), "a");
        assert_eq!(list(["a", "b", "c"], "or"), "a, b or c");
        assert_eq!(list(1..=14, "and"), "1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 and 2 more");
    }

    #[test]
    fn excerpts_hold_no_control_character() {
        assert_eq!(excerpt("a\u{1b}[2Jb\nc"), "a\\u{1b}[2Jb…");
    }

    #[test]
    fn the_lower_bound_never_exceeds_the_distance() {
        let words = ["", "a", "ab", "BA", "abc", "acb", "abd", "xbc", "aabb", "name", "Nmae", "names", "page"];
        for (one, other) in itertools::iproduct!(words, words) {
            let distance = strsim::osa_distance(&one.to_lowercase(), &other.to_lowercase());
            assert!(least_distance(one, other) <= distance, "{one} {other}");
        }
        assert_eq!(least_distance("name", "PAGE"), 2);
    }

    #[test]
    fn short_names_are_not_typos_of_each_other() {
        assert_eq!(nearest("x", ["y"]), None);
        assert_eq!(nearest("nmae", ["page", "name"]), Some("name"));
    }
}
