//! Moves the statements of a group.

use super::removal::removal;
use crate::algebra::Var;
use crate::diagnostic::{Edit, Fix};
use crate::semantic::Model;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::{LineIndex, Span};

/// A statement with the dot after it, even if a comment lies between them.
pub fn with_dot(statement: Node) -> Span {
    statement.span().to(dot_after(statement).unwrap_or(statement).span())
}

fn dot_after(statement: Node) -> Option<Node> {
    statement.next_sibling().filter(|next| next.kind() == Kind::Dot)
}

/// A statement with its dot, the comments on the lines just above it, and the one after it on its line.
fn with_comments(statement: Node) -> Span {
    let trailing = dot_after(statement).unwrap_or(statement).trailing_comment();
    trailing.into_iter().fold(with_leading_comments(statement).to(with_dot(statement)), Span::to)
}

pub fn with_leading_comments(node: Node) -> Span {
    node.leading_comments().iter().copied().fold(node.span(), Span::to)
}

/// The dot that the triples before a statement need once it is gone.
pub fn separating_dot(statement: Node) -> Option<Edit> {
    let previous = statement.parent()?.child_before(statement.span().start())?;
    let mut later = std::iter::successors(dot_after(statement).or(Some(statement)), |node| node.next_sibling());
    (previous.kind() == Kind::Triples
        && later.by_ref().skip(1).any(|node| matches!(node.kind(), Kind::Triples | Kind::Hole)))
    .then(|| Edit::insert(previous.span().end(), " ."))
}

/// Moves statements, with their comments and in their order, to after another one.
pub fn move_after(lines: &LineIndex, statements: &[Node], target: Node) -> Vec<Edit> {
    move_to(lines, statements, with_comments(target).end(), &separator(lines, target.span().start()))
}

/// `space` goes before each statement, unless a comment needs a new line. The last edit is the insertion.
fn move_to(lines: &LineIndex, statements: &[Node], offset: usize, space: &str) -> Vec<Edit> {
    let text = lines.text();
    let new_line = format!("{}{}", lines.ending(), lines.indentation(offset));
    let ends_in_comment = |end| statements.first().is_some_and(|node| node.tree().is_in_comment(end));
    let mut edits: Vec<Edit> = Vec::new();
    let mut removed: Vec<Span> = Vec::new();
    let mut moved = String::new();
    let mut is_in_comment = ends_in_comment(offset);
    for &statement in statements {
        let whole = with_comments(statement);
        let needs_line = is_in_comment || whole.start() < statement.span().start();
        moved.push_str(if needs_line && space == " " { &new_line } else { space });
        moved.push_str(&text[whole.range()]);
        is_in_comment = ends_in_comment(whole.end());
        edits.extend(separating_dot(statement));
        match removed.last_mut() {
            Some(last) if text[last.end()..whole.start()].trim().is_empty() => *last = last.to(whole),
            _ => removed.push(whole),
        }
    }
    if is_in_comment && !text[offset..lines.line_span_at(offset).end()].trim().is_empty() {
        moved.push_str(&new_line);
    }
    edits.extend(removed.into_iter().map(|span| removal(lines, span)));
    edits.push(Edit::insert(offset, moved));
    edits
}

/// The whitespace to put between a new statement and the one at `offset`.
pub fn separator(lines: &LineIndex, offset: usize) -> String {
    if lines.starts_line(offset) { format!("{}{}", lines.ending(), lines.indentation(offset)) } else { " ".to_owned() }
}

/// Moves the statement that holds `usage` to the end of an OPTIONAL before it.
pub fn move_into_optional(model: &Model, var: Var, usage: Span, optional: Span) -> Option<Fix> {
    if has_fallback(model, var, usage, optional) {
        return None;
    }
    let lines = model.lines();
    let root = model.root();
    let optional = ast::OptionalPattern::cast(root.covering(optional))?;
    let statement = movable_statement(usage, optional)?;
    let group = optional.group()?;
    let last = group.last_element()?;
    let last_start = group.last_statement()?.span().start();
    // A statement that had its own line keeps one, so that an OPTIONAL on one line does not grow without limit.
    let space = if !lines.starts_line(last_start) && lines.starts_line(statement.span().start()) {
        separator(lines, statement.span().start()) + "  "
    } else {
        separator(lines, last_start)
    };
    let end = last.trailing_comment().unwrap_or(last.span()).end();
    let mut edits = move_to(lines, &[statement], end, &space);
    if last.kind() == Kind::Triples {
        match edits.last_mut().filter(|insertion| insertion.span.start() == last.span().end()) {
            Some(insertion) => insertion.text.insert_str(0, " ."),
            None => edits.push(Edit::insert(last.span().end(), " .")),
        }
    }
    edits.sort_by_key(|edit| edit.span);
    Some(Fix::new_unsafe("Move the pattern into the OPTIONAL", edits))
}

/// Whether something between the OPTIONAL and the usage binds the variable too. A moved pattern would lose its values.
fn has_fallback(model: &Model, var: Var, usage: Span, optional: Span) -> bool {
    const OCCURRENCES_TRIED: usize = 200;
    let occurrences = &model.document.occurrences;
    let first_after = occurrences.partition_point(|other| other.span.start() < optional.end());
    occurrences[first_after..]
        .iter()
        .take(OCCURRENCES_TRIED)
        .take_while(|other| other.span < usage)
        .any(|other| other.var == var && other.role.binds())
}

/// The statement that holds `usage`, in the innermost group that also holds the OPTIONAL, and after that OPTIONAL.
fn movable_statement(usage: Span, optional: ast::OptionalPattern) -> Option<Node> {
    for node in optional.syntax().ancestors() {
        // Inside anything else, the pattern could be matched in another graph or service.
        if !matches!(node.kind(), Kind::GroupPattern | Kind::OptionalPattern) {
            return None;
        }
        if node.span().contains(usage) {
            let statement = node.path_to(usage).find(|inner| inner.parent() == Some(node))?;
            // A UNION or a VALUES may be meant to restrict the rows, which it could not do inside the OPTIONAL.
            let may_restrict = matches!(statement.kind(), Kind::UnionPattern | Kind::ValuesBlock);
            let is_after = statement.span().start() >= optional.span().end();
            return (is_after && !may_restrict).then_some(statement);
        }
    }
    None
}
