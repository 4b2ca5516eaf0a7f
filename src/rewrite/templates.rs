//! What the placeholders and tags of a template keep a fix from doing.

use super::file::File;
use crate::diagnostic::Edit;
use crate::edits::{leave_comments, separating_dot, with_dot};
use crate::rewrite::report::Obstacle;
use crate::syntax::{Kind, Node};
use crate::text::Span;

pub const IN_THE_WAY: &str = "rewrite it by hand, because a placeholder or a tag of the template is in the way";

/// The control tags inside a span. A tag includes the branches that were not parsed.
pub fn tags<'f>(file: &'f File, span: Span) -> &'f [Span] {
    starting_in(&file.tree.control_tags, span)
}

fn starting_in(spans: &[Span], within: Span) -> &[Span] {
    let first = spans.partition_point(|span| span.start() < within.start());
    &spans[first..spans.partition_point(|span| span.start() < within.end())]
}

/// Whether removing the span would lose a tag or a comment of the template.
pub fn has_tags(file: &File, span: Span) -> bool {
    !tags(file, span).is_empty() || !starting_in(&file.tree.template_comments, span).is_empty()
}

/// The placeholders in the span that stand for more than a term, and the tags that hide text with variables.
pub fn hidden_patterns(file: &File, span: Span) -> Vec<Span> {
    if !file.tree.is_template {
        return Vec::new();
    }
    let holes = file.root().covering(span).descendants().filter(|node| node.kind() == Kind::Hole);
    // A placeholder among the rows of VALUES binds no other variable.
    let holes = holes.filter(|hole| hole.parent().is_some_and(|parent| parent.kind() != Kind::ValuesBlock));
    let branches = tags(file, span).iter().copied().filter(|tag| file.text(*tag).contains('?'));
    holes.map(|hole| hole.span()).filter(|hole| span.contains(*hole)).chain(branches).collect()
}

pub fn hides_patterns(file: &File, span: Span) -> bool {
    !hidden_patterns(file, span).is_empty()
}

/// Whether the text has a placeholder such as `%s` or `{}`, which gets another value if it is moved or copied.
pub fn is_positional(text: &str) -> bool {
    let is_field = |rest: &str| {
        let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        // `%dates` is the name of a subquery, and `%d0` is part of an IRI.
        rest.strip_prefix(['s', 'd', 'f', 'i']).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
    };
    text.contains("{}") || text.split('%').skip(1).any(is_field)
}

/// Takes a statement out of its group. The triples before it get a dot if they need one.
/// It fails if a tag would go with it.
pub fn remove_statement(file: &File, statement: Node) -> Result<Vec<Edit>, Obstacle> {
    let whole = with_dot(statement);
    if has_tags(file, whole) {
        return Err(Obstacle(IN_THE_WAY));
    }
    Ok(separating_dot(statement).into_iter().chain([leave_comments(file, whole)]).collect())
}
