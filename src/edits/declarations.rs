//! Adds and removes declarations.

use super::removal::removal;
use crate::diagnostic::Edit;
use crate::syntax::{Node, Tree, ast, directives};
use crate::text::{LineIndex, Span};

/// `None` if a comment would go with it, or if a directive on its line would then apply to another line.
pub fn remove_declaration(lines: &LineIndex, tree: &Tree, declaration: Span) -> Option<Edit> {
    let text = lines.text();
    if !tree.root(text).covering(declaration).inner_comments().is_empty() {
        return None;
    }
    let rest_of_line = Span::new(declaration.end(), lines.line_span_at(declaration.end()).end());
    if tree.comments_in(rest_of_line).iter().any(|comment| directives::content(&text[comment.range()]).is_some()) {
        return None;
    }
    Some(removal(lines, declaration))
}

/// Adds a PREFIX after the declarations that open the file.
pub fn declare_prefix(lines: &LineIndex, root: Node, name: &str, namespace: &str) -> Edit {
    add_declaration(lines, root, &format!("PREFIX {name}: <{namespace}>"))
}

/// Adds a line after the declarations that open the file.
pub fn add_declaration(lines: &LineIndex, root: Node, declaration: &str) -> Edit {
    match ast::Root::of(root).prologue().last() {
        Some(last) => insert_after(lines, last, declaration),
        None => insert_line_before(lines, root, declaration),
    }
}

/// The addition gets a line of its own, unless code follows the node on its line.
fn insert_after(lines: &LineIndex, node: Node, addition: &str) -> Edit {
    let end = node.trailing_comment().unwrap_or(node.span()).end();
    let line_end = lines.line_span_at(end).end();
    if !lines.text()[end..line_end].trim().is_empty() {
        return Edit::insert(end, format!(" {addition}"));
    }
    Edit::insert(line_end, format!("{}{}{addition}", lines.ending(), lines.indentation(node.span().start())))
}

/// The line goes above any suppression before the node, which must stay with the line that it is about.
fn insert_line_before(lines: &LineIndex, node: Node, line: &str) -> Edit {
    let is_suppression = |comment: &Span| {
        let content = directives::content(&lines.text()[comment.range()]);
        lines.starts_line(comment.start()) && content.is_some_and(|words| words.trim_start().starts_with("ignore "))
    };
    let first = node.leading_comments().iter().copied().find(is_suppression).unwrap_or(node.span());
    Edit::insert(lines.line_span_at(first.start()).start(), format!("{line}{}", lines.ending()))
}
