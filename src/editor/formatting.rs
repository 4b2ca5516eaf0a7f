//! The formatter's result as small edits, so that the cursor stays in place and a part can be formatted alone.

use crate::analysis::{Analysis, format};
use crate::diagnostic::{Edit, apply};
use crate::format::FormatError;
use crate::text::{LineIndex, Span};

/// The edits that format the file, or only the lines that `range` touches. There are none for a host file.
pub fn format_edits(analysis: &Analysis, range: Option<Span>) -> Result<Vec<Edit>, FormatError> {
    if analysis.host().is_some() {
        return Ok(Vec::new());
    }
    let text = analysis.text();
    let formatted = format(analysis.source().clone(), &analysis.settings)?;
    let edits = differences(text, formatted.text());
    let Some(range) = range else {
        return Ok(edits.unwrap_or_else(|| vec![Edit::replace(Span::new(0, text.len()), formatted.text())]));
    };

    let lines = whole_lines(text, range);
    let mut edits = edits.unwrap_or_default();
    edits.retain(|edit| lines.contains(edit.span));
    // A dot may move past a comment, and half of that move would change the query.
    let (partly_formatted, _) = apply(text, [edits.as_slice()]);
    let is_same_query =
        format(partly_formatted, &analysis.settings).is_ok_and(|again| again.text() == formatted.text());
    if is_same_query { Ok(edits) } else { Err(FormatError::WouldChange(lines)) }
}

/// A range that ends at the start of a line does not include that line.
fn whole_lines(text: &str, range: Span) -> Span {
    let lines = LineIndex::new(text);
    let last_offset = range.end().saturating_sub(1).max(range.start());
    lines.line_span_at(range.start()).to(lines.line_span_at(last_offset))
}

/// `None` unless the texts differ only in whitespace, dots and the case of letters.
fn differences(old: &str, new: &str) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    let mut offset = 0;
    let mut new = new;
    while offset < old.len() || !new.is_empty() {
        let (old_gap, old_word) = gap_and_word(&old[offset..]);
        let (new_gap, new_word) = gap_and_word(new);
        // One text may have a gap where the other has none.
        let length = old_word.len().min(new_word.len());
        let (old_word, new_word) = (old_word.get(..length)?, new_word.get(..length)?);
        if !old_word.eq_ignore_ascii_case(new_word) || old_gap.len() + new_gap.len() + length == 0 {
            return None;
        }
        replace_gap(offset, old_gap, new_gap, &mut edits);
        offset += old_gap.len();
        replace(offset, old_word, new_word, &mut edits);
        offset += length;
        new = &new[new_gap.len() + length..];
    }
    Some(edits)
}

/// The whitespace and dots at the start of the text, and then one word or one other character.
fn gap_and_word(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches([' ', '\t', '\r', '\n', '.']);
    let word_length = rest.bytes().take_while(u8::is_ascii_alphabetic).take(64).count();
    let length = if word_length > 0 { word_length } else { rest.chars().next().map_or(0, char::len_utf8) };
    (&text[..text.len() - rest.len()], &rest[..length])
}

/// The end of one line and the indentation of the next get separate edits, since a range may hold only one of them.
fn replace_gap(offset: usize, old: &str, new: &str, edits: &mut Vec<Edit>) {
    let (Some(old_parts), Some(new_parts)) = (split_at_line_breaks(old), split_at_line_breaks(new)) else {
        return replace(offset, old, new, edits);
    };
    let mut offset = offset;
    for (old, new) in old_parts.into_iter().zip(new_parts) {
        replace(offset, old, new, edits);
        offset += old.len();
    }
}

/// What is before the first line break, what is after the last, and all between.
fn split_at_line_breaks(gap: &str) -> Option<[&str; 3]> {
    let first = gap.find(['\r', '\n'])?;
    let after_last = gap.rfind(['\r', '\n'])? + 1;
    Some([&gap[..first], &gap[first..after_last], &gap[after_last..]])
}

fn replace(offset: usize, old: &str, new: &str, edits: &mut Vec<Edit>) {
    if old != new {
        edits.push(Edit::replace(Span::new(offset, offset + old.len()), new));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Settings, analyze};

    const QUERY: &str = "select * {\r\n?s ?p 'é . x'\r\n\r\n\r\n      filter(?s!=?p).\r\n?s   ?q 1.5}";

    fn formatted(range: Option<Span>) -> String {
        let edits = format_edits(&analyze(QUERY, &Settings::default()), range).unwrap();
        assert!(edits.iter().all(|edit| edit.span.range().len() < 10));
        apply(QUERY, [edits.as_slice()]).0
    }

    #[test]
    fn the_edits_give_the_formatted_text() {
        assert_eq!(formatted(None), format(QUERY, &Settings::default()).unwrap().text());
    }

    #[test]
    fn a_range_changes_only_its_lines() {
        let filter = QUERY.find("filter").unwrap();
        let expected = QUERY.replace("      filter(?s!=?p).", "  FILTER (?s != ?p)");
        assert_eq!(formatted(Some(Span::at(filter))), expected);
    }
}
