//! Paths, predicates and templates.

use super::super::file::File;
use super::super::names::{FreshNames, expand_star};
use super::super::report::{Obstacle, Report, Rewrite};
use crate::diagnostic::{Edit, Fix};
use crate::syntax::ast::{self, AstNode, Block, Statement};
use crate::syntax::{Kind, Node};

const PREDICATE_HELP: &str = "use a variable";

pub fn check(file: &File, report: &mut Report) {
    let mut names = FreshNames::new(file);
    for verb in file.all().map(ast::Property::verb) {
        if matches!(verb.kind(), Kind::BlankNode | Kind::BlankLabel) {
            let message = "only Virtuoso allows a blank node as a predicate";
            report.fixable(verb.span(), message, PREDICATE_HELP, || name_predicate(file, &mut names, verb));
        }
    }
    for options in file.all::<ast::VendorOptions>() {
        let help = "use a property path in place of TRANSITIVE, and remove the options that only tune the engine";
        report.unfixable(options.keyword().span(), "only Virtuoso has OPTION", help);
    }
    for template in file.all::<ast::Template>() {
        // `forms` reports a GRAPH.
        let is_standard = |statement: &Statement| {
            matches!(statement, Statement::Triples(_) | Statement::Hole(_) | Statement::GraphPattern(_))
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
