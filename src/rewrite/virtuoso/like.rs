//! `text LIKE "pattern"`.
//!
//! Virtuoso matches the whole text of any term. `%` and `*` stand for any text, `_` for one byte, and `[…]` for one of
//! a set. A backslash takes the special meaning from the next character.

use super::super::file::File;
use super::super::report::{Obstacle, Report, Rewrite};
use crate::algebra::{Expr, Operator};
use crate::diagnostic::{Edit, Fix};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::Span;

const HELP: &str = "use CONTAINS, STRSTARTS, STRENDS or REGEX";

#[derive(PartialEq)]
enum Part {
    Text(String),
    AnyText,
    /// One character, as a regular expression.
    Character(String),
}

pub fn check(file: &File, report: &mut Report) {
    for like in file.all::<ast::LikeExpression>().map(AstNode::syntax) {
        let keyword = like.child(Kind::Like).unwrap_or(like);
        report.fixable(keyword.span(), "only Virtuoso has LIKE", HELP, || rewrite(file, like));
    }
}

fn rewrite(file: &File, like: Node) -> Rewrite {
    let operand = like.head();
    let written = like.children().next_back().filter(|last| last.kind() == Kind::String).ok_or(HELP)?;
    let tail = Span::new(operand.span().end(), like.span().end());
    let is_pattern = |part: &&&Expr| part.span == written.span() && matches!(part.operator, Operator::Term(_));
    let term = file.parts.expressions.iter().find(is_pattern).and_then(|part| part.term()).ok_or(HELP)?;
    // `%word%` looks like a placeholder, but here it is the usual pattern.
    let pattern = term.literal().map(|literal| literal.value());
    let pattern = pattern.filter(|pattern| term.is_final || !pattern.contains(['{', '$'])).ok_or(HELP)?;
    if !file.tree.comments_in(tail).is_empty() {
        return Err(Obstacle(HELP));
    }

    let quote = written.text().chars().next().unwrap_or('"');
    let call = |name: &str, text: &str| (format!("{name}(STR("), format!("), {})", string(text, quote)));
    let (before, after) = match parse(pattern).ok_or(HELP)?.as_slice() {
        [Part::Text(text)] => ("STR(".to_owned(), format!(") = {}", string(text, quote))),
        [Part::Text(text), Part::AnyText] => call("STRSTARTS", text),
        [Part::AnyText, Part::Text(text)] => call("STRENDS", text),
        [Part::AnyText, Part::Text(text), Part::AnyText] => call("CONTAINS", text),
        parts => ("REGEX(STR(".to_owned(), format!("), {}, {quote}s{quote})", string(&regex(parts), quote))),
    };
    let first = operand.first_token();
    let edits = [Edit::replace(first.span(), file.styled(&before) + first.text()), Edit::replace(tail, after)];
    Ok(Fix::new_unsafe("Use a standard function", edits))
}

/// `None` for the forms that have no simple counterpart.
fn parse(pattern: &str) -> Option<Vec<Part>> {
    // These start an approximate match.
    if pattern.contains("**") || pattern.starts_with('@') {
        return None;
    }
    let mut parts = Vec::new();
    let mut rest = pattern.chars();
    while let Some(next) = rest.next() {
        match next {
            '%' | '*' if parts.last() == Some(&Part::AnyText) => {}
            '%' | '*' => parts.push(Part::AnyText),
            '_' => parts.push(Part::Character(".".to_owned())),
            '[' => {
                let (set, after) = rest.as_str().split_once(']')?;
                let is_range = |range: &str| {
                    !range.is_empty() && range.chars().all(|c| c.is_ascii_alphanumeric() || " .,_".contains(c))
                };
                if !set.strip_prefix('^').unwrap_or(set).split('-').all(is_range) {
                    return None;
                }
                parts.push(Part::Character(format!("[{set}]")));
                rest = after.chars();
            }
            _ => {
                let literal = if next == '\\' { rest.next()? } else { next };
                match parts.last_mut() {
                    Some(Part::Text(text)) => text.push(literal),
                    _ => parts.push(Part::Text(literal.to_string())),
                }
            }
        }
    }
    Some(parts)
}

fn regex(parts: &[Part]) -> String {
    let mut regex = String::from("^");
    for part in parts {
        match part {
            Part::AnyText => regex.push_str(".*"),
            Part::Character(class) => regex.push_str(class),
            Part::Text(text) => {
                for c in text.chars() {
                    if r"\.?*+{}()[]|^$".contains(c) {
                        regex.push('\\');
                    }
                    regex.push(c);
                }
            }
        }
    }
    regex + "$"
}

fn string(value: &str, quote: char) -> String {
    let escaped =
        value.replace('\\', r"\\").replace(quote, &format!("\\{quote}")).replace('\n', r"\n").replace('\r', r"\r");
    format!("{quote}{escaped}{quote}")
}
