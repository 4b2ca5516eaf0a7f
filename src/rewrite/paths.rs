//! The ranges and operators that engines add to paths.

use itertools::Itertools;

use super::templates;
use crate::diagnostic::{Edit, Fix};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};

/// A longer range is not written out.
const MAX_STEPS: usize = 8;

/// Jena's `:p^:q` is `:p/^:q`. Its other operators change how often a row is repeated.
pub fn standard_operator(operator: Node) -> Option<Fix> {
    let is_plain = operator.kind() == Kind::Caret && operator.next_sibling()?.kind() != Kind::PathInverse;
    is_plain.then(|| Fix::new_safe("Write `/^`", [Edit::replace(operator.span(), "/^")]))
}

/// `:p{1,3}` becomes `(:p|:p/:p|:p/:p/:p)`, which also gives a row for each route.
pub fn write_out(repeat: ast::PathRepeat) -> Option<Fix> {
    let step = repeat.syntax().head().text();
    let range: String = repeat.range().map(Node::text).collect();
    let range = range.trim_end_matches('}');
    let (least, most) = range.split_once(',').unwrap_or((range, range));
    let bound = |digits: &str| match digits.parse::<usize>() {
        Ok(steps) if steps <= MAX_STEPS => Some(Some(steps)),
        _ if digits.is_empty() => Some(None),
        _ => None,
    };
    if templates::is_positional(step) {
        return None;
    }
    let sequence = |steps: usize| std::iter::repeat_n(step, steps).join("/");
    let path = match (bound(least)?.unwrap_or(0), bound(most)?) {
        (0, None) => format!("{step}*"),
        (least, None) => format!("{}+", sequence(least)),
        (least, Some(most)) if most == 0 || least > most => return None,
        (0, Some(most)) => [format!("{step}?")].into_iter().chain((2..=most).map(sequence)).join("|"),
        (least, Some(most)) => (least..=most).map(sequence).join("|"),
    };
    let is_whole_verb = repeat.syntax().parent().is_some_and(|parent| parent.kind() == Kind::Property);
    let path = if is_whole_verb { path } else { format!("({path})") };
    let is_before_term =
        repeat.syntax().next_sibling().is_some_and(|next| is_whole_verb && next.span().start() == repeat.span().end());
    Some(Fix::new_unsafe(
        "Write out the steps",
        [Edit::replace(repeat.span(), path + if is_before_term { " " } else { "" })],
    ))
}
