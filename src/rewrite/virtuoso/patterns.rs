//! Paths, predicates and templates.

use itertools::Itertools;

use super::super::file::File;
use super::super::names::{FreshNames, expand_star};
use super::super::report::{Obstacle, Report, Rewrite};
use super::super::templates;
use crate::diagnostic::{Edit, Fix};
use crate::dialect::engines::virtuoso;
use crate::syntax::ast::{self, AstNode, Block, Statement};
use crate::syntax::{Kind, Node};
use crate::text::wording::excerpt;

pub const TEXT_SEARCH: &str = "use the text search of the new engine, or a FILTER with CONTAINS or REGEX";

const RANGE_HELP: &str = "use `*`, `+`, `?`, or sequences with `/`";
const PREDICATE_HELP: &str = "use a variable";

/// A longer range is not written out.
const MAX_STEPS: usize = 8;

pub fn check(file: &File, report: &mut Report) {
    let mut names = FreshNames::new(file);
    for verb in file.all().map(ast::Property::verb) {
        if matches!(verb.kind(), Kind::BlankNode | Kind::BlankLabel) {
            let message = "only Virtuoso allows a blank node as a predicate";
            report.fixable(verb.span(), message, PREDICATE_HELP, || name_predicate(file, &mut names, verb));
        } else if file.iri(verb).is_some_and(|iri| virtuoso::PROFILE.is_built_in(&iri)) {
            report.unfixable(verb.span(), format!("only Virtuoso has `{}`", excerpt(verb.text())), TEXT_SEARCH);
        }
    }
    for repeat in file.all::<ast::PathRepeat>().filter(|repeat| repeat.operator() == Some(Kind::CloseBrace)) {
        report.fixable(repeat.span(), "only Virtuoso has `{n,m}` in a path", RANGE_HELP, || write_out(repeat));
    }
    for options in file.all::<ast::VendorOptions>() {
        let help = "use a property path in place of TRANSITIVE, and remove the options that only tune the engine";
        report.unfixable(options.keyword().span(), "only Virtuoso has OPTION", help);
    }
    for template in file.all::<ast::Template>() {
        let is_in_update = template.syntax().ancestors().any(|node| node.kind() == Kind::Operation);
        let is_standard = |statement: &Statement| match statement {
            Statement::GraphPattern(_) => is_in_update,
            statement => matches!(statement, Statement::Triples(_) | Statement::Hole(_)),
        };
        if let Some(statement) = Block::from(template).statements().find(|statement| !is_standard(statement)) {
            let help = "write a template with only triples, and put the rest in a WHERE clause of its own";
            report.unfixable(statement.keyword().span(), "the standard does not allow this in a template", help);
        }
    }
}

fn name_predicate(file: &File, names: &mut FreshNames, verb: Node) -> Rewrite {
    let is_shared =
        verb.kind() == Kind::BlankLabel && file.nodes.iter().filter(|node| node.text() == verb.text()).count() > 1;
    let is_in_template = verb.ancestors().any(|node| node.kind() == Kind::Template);
    if is_shared || is_in_template || !verb.inner_comments().is_empty() {
        return Err(Obstacle(PREDICATE_HELP));
    }
    let is_before_word = file.source.text()[verb.span().end()..].starts_with(char::is_alphanumeric);
    let mut edits =
        vec![Edit::replace(verb.span(), names.variable("predicate") + if is_before_word { " " } else { "" })];
    let around = file.parts.selects.iter().filter(|select| select.span.contains(verb.span()));
    if let Some(select) = around.max_by_key(|select| select.span.start()) {
        edits.extend(expand_star(file, select)?);
    }
    Ok(Fix::new_unsafe("Use a variable", edits))
}

/// `:p{1,3}` becomes `(:p|:p/:p|:p/:p/:p)`, which also gives a row for each route.
fn write_out(repeat: ast::PathRepeat) -> Rewrite {
    let step = repeat.syntax().head().text();
    let range: String = repeat.range().map(Node::text).collect();
    let range = range.trim_end_matches('}');
    let (least, most) = range.split_once(',').unwrap_or((range, range));
    let bound = |digits: &str| match digits.parse::<usize>() {
        Ok(steps) if steps <= MAX_STEPS => Ok(Some(steps)),
        _ if digits.is_empty() => Ok(None),
        _ => Err(Obstacle(RANGE_HELP)),
    };
    if !repeat.syntax().inner_comments().is_empty() || templates::is_positional(step) {
        return Err(Obstacle(RANGE_HELP));
    }
    let sequence = |steps: usize| std::iter::repeat_n(step, steps).join("/");
    let path = match (bound(least)?.unwrap_or(0), bound(most)?) {
        (0, None) => format!("{step}*"),
        (least, None) => format!("{}+", sequence(least)),
        (least, Some(most)) if most == 0 || least > most => return Err(Obstacle(RANGE_HELP)),
        (0, Some(most)) => [format!("{step}?")].into_iter().chain((2..=most).map(sequence)).join("|"),
        (least, Some(most)) => (least..=most).map(sequence).join("|"),
    };
    let is_whole_verb = repeat.syntax().parent().is_some_and(|parent| parent.kind() == Kind::Property);
    let path = if is_whole_verb { path } else { format!("({path})") };
    let is_before_term =
        repeat.syntax().next_sibling().is_some_and(|next| is_whole_verb && next.span().start() == repeat.span().end());
    Ok(Fix::new_unsafe(
        "Write out the steps",
        [Edit::replace(repeat.span(), path + if is_before_term { " " } else { "" })],
    ))
}
