//! Removes text, and keeps the comments in it.

use crate::diagnostic::Edit;
use crate::semantic::Model;
use crate::text::{LineIndex, Span};

const SPACES: [char; 2] = [' ', '\t'];

/// Removes a span, and its line if nothing else is on it.
pub fn removal(lines: &LineIndex, span: Span) -> Edit {
    let text = lines.text();
    let start = text[..span.start()].trim_end_matches(SPACES).len();
    let end = text.len() - text[span.end()..].trim_start_matches(SPACES).len();
    let starts_line = start == 0 || text[..start].ends_with(['\n', '\r']);
    let ends_line = end == text.len() || text[end..].starts_with(['\n', '\r']);
    Edit::delete(match (starts_line, ends_line) {
        (true, true) => Span::new(start, lines.line_span_with_ending(lines.line_of(end)).end()),
        (false, true) => Span::new(start, end),
        (_, false) => Span::new(span.start(), end),
    })
}

/// The comments, each followed by a line break and the indentation.
pub fn comment_lines(model: &Model, comments: &[Span], indentation: &str) -> String {
    let ending = model.lines().ending();
    comments.iter().map(|comment| format!("{}{ending}{indentation}", model.text(*comment))).collect()
}

/// Replaces the span with the comments in it.
pub fn leave_comments(model: &Model, span: Span) -> Edit {
    let comments = model.tree.comments_in(span);
    if comments.is_empty() {
        return remove(model, span);
    }
    let lines = model.lines();
    let kept = comment_lines(model, comments, lines.indentation(span.start()));
    let rest_of_line = model.text(Span::new(span.end(), lines.line_span_at(span.end()).end()));
    let replaced = Span::new(span.start(), span.end() + rest_of_line.len() - rest_of_line.trim_start().len());
    Edit::replace(replaced, if rest_of_line.trim().is_empty() { kept.trim_end() } else { &kept })
}

/// Removes the span, its line if that is then empty, and one of two blank lines that would meet.
pub fn remove(model: &Model, span: Span) -> Edit {
    let lines = model.lines();
    let edit = removal(lines, span);
    let first = lines.line_of(edit.span.start());
    let next = lines.line_of(edit.span.end());
    let takes_lines =
        lines.line_span(first).start() == edit.span.start() && lines.line_span(next).start() == edit.span.end();
    let is_blank = |line| model.text(lines.line_span(line)).trim().is_empty();
    if takes_lines && first > 0 && is_blank(first - 1) && is_blank(next) {
        return Edit::delete(edit.span.to(lines.line_span_with_ending(next)));
    }
    edit
}
