//! Removes text, and keeps the comments in it.

use super::file::File;
use super::templates;
use crate::diagnostic::Edit;
use crate::lint::helpers::edits;
pub use crate::lint::helpers::edits::with_dot;
use crate::syntax::Node;
use crate::text::Span;

/// The comments, each followed by a line break and the indentation.
pub fn comment_lines(file: &File, comments: &[Span], indentation: &str) -> String {
    let ending = file.lines().ending();
    comments.iter().map(|comment| format!("{}{ending}{indentation}", file.text(*comment))).collect()
}

/// Replaces the span with the comments in it.
pub fn leave_comments(file: &File, span: Span) -> Edit {
    let comments = file.tree.comments_in(span);
    if comments.is_empty() {
        return remove(file, span);
    }
    let lines = file.lines();
    let kept = comment_lines(file, comments, lines.indentation(span.start()));
    let rest_of_line = file.text(Span::new(span.end(), lines.line_span_at(span.end()).end()));
    let replaced = Span::new(span.start(), span.end() + rest_of_line.len() - rest_of_line.trim_start().len());
    Edit::replace(replaced, if rest_of_line.trim().is_empty() { kept.trim_end() } else { &kept })
}

/// Removes the span, its line if that is then empty, and one of two blank lines that would meet.
pub fn remove(file: &File, span: Span) -> Edit {
    let lines = file.lines();
    let edit = edits::removal(lines, span);
    let first = lines.line_of(edit.span.start());
    let next = lines.line_of(edit.span.end());
    let takes_lines =
        lines.line_span(first).start() == edit.span.start() && lines.line_span(next).start() == edit.span.end();
    let is_blank = |line| file.text(lines.line_span(line)).trim().is_empty();
    if takes_lines && first > 0 && is_blank(first - 1) && is_blank(next) {
        return Edit::delete(edit.span.to(lines.line_span_with_ending(next)));
    }
    edit
}

/// Takes a statement out of its group. The triples before it get a dot if they need one.
pub fn remove_statement(file: &File, statement: Node) -> Result<Vec<Edit>, &'static str> {
    let whole = with_dot(statement);
    if templates::has_tags(file, whole) {
        return Err(templates::IN_THE_WAY);
    }
    Ok(edits::separating_dot(statement).into_iter().chain([leave_comments(file, whole)]).collect())
}
