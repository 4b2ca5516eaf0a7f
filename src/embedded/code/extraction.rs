//! Turns the strings of a program into fragments.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use tree_sitter::Node;

use super::assembly::Assembly;
use super::language::{Call, Language, Names, Shape, Supply, text_of};
use super::program::{self, Program};
use super::usage::Usage;
use crate::conventions::calls::{expects_value, runs_query};
use crate::conventions::supplied_variables;
use crate::dialect::Dialect;
use crate::embedded::definition::{Extracted, Skipped};
use crate::embedded::fragment::{Evidence, Fragment, OtherPrefixes, Supplied};
use crate::embedded::recognition::starts_like_query;
use crate::syntax::{self, Kind};
use crate::text::Span;

pub fn parses(code: &str, language: &Language) -> bool {
    program::parse(code, language).is_ok()
}

pub fn extract(code: &str, language: &Language) -> Result<Extracted, Skipped> {
    let tree = program::parse(code, language)?;
    let program = Program::new(code, &tree, language);
    let mut extracted = Extracted::default();
    let mut assembled = FxHashSet::default();
    let mut other_strings = Vec::new();
    for &node in &program.strings {
        if assembled.contains(&node.id()) {
            continue;
        }
        let assembly = Assembly::of(node, &program);
        assembled.extend(assembly.nodes.iter().map(Node::id));
        match fragment(node, &assembly, &program) {
            Some(fragment) => extracted.add(fragment)?,
            None => other_strings.extend(assembly.span()),
        }
    }
    let nearby = LazyCell::new(|| Arc::new(prefixes_in(code, &other_strings)));
    for fragment in extracted.fragments.iter_mut().filter(|fragment| fragment.supplied.may_be_extended) {
        fragment.supplied.prefixes_used_nearby = Arc::clone(&nearby);
    }
    extracted.add_comments(code, &program.comments);
    Ok(extracted)
}

/// What stands before the colon of anything that looks like a prefixed name.
fn prefixes_in(code: &str, strings: &[Span]) -> BTreeSet<String> {
    let is_separator = |c: char| !c.is_alphanumeric() && !matches!(c, '_' | '-' | ':');
    let words = strings.iter().flat_map(|span| code[span.range()].split(is_separator));
    words.filter_map(|word| Some(word.split_once(':')?.0.to_owned())).collect()
}

fn fragment<'t>(node: Node<'t>, assembly: &Assembly<'t>, program: &Program<'t>) -> Option<Fragment> {
    assembly.span()?;
    if !starts_like_query(assembly.text(program.code, &assembly.changes).text()) {
        return None;
    }
    let Usage { mut changes, calls, escapes } = Usage::of(node, assembly.changes.clone(), program);
    let is_sent = calls.iter().any(|call| runs_query(call.name));
    if is_docstring(node, program) || (!is_sent && is_expected_value(node, program)) {
        return None;
    }
    let mut supplied = supplied(&calls, is_sent, program);
    supplied.is_rewritten = changes.is_rewritten;
    supplied.may_be_extended = escapes || !is_sent || !calls.iter().all(|call| runs_query(call.name));
    // Unknown bindings have the same effect as a VALUES clause at the end.
    changes.has_text_after |= supplied.has_unknown_parameters || changes.is_rewritten;
    changes.has_text_before |= changes.is_rewritten;
    let builder = assembly.text(program.code, &changes);
    supplied.possible_parameters.extend(dollar_variables(builder.text()));
    if supplied.has_unknown_parameters || changes.is_rewritten {
        supplied.possible_parameters.extend(variables_for_constants(builder.text()));
    }
    let mut fragment = Fragment::new(builder, if is_sent { Evidence::Sent } else { Evidence::Shape }, supplied);
    fragment.anchors.push(node.start_byte());
    for ancestor in program.up_to_statement(node) {
        fragment.anchors.extend([ancestor.start_byte(), ancestor.end_byte()]);
    }
    Some(fragment)
}

fn is_docstring<'t>(string: Node<'t>, program: &Program<'t>) -> bool {
    program.ancestors(string).next().is_some_and(|parent| matches!(program.shape(parent), Shape::Discarded))
}

/// Whether a test compares something with the string, or has a mock return it. Such a text is never run, and a fix of it would break the test.
fn is_expected_value<'t>(string: Node<'t>, program: &Program<'t>) -> bool {
    program.up_to_statement(string).any(|node| match program.shape(node) {
        Shape::Call(call) => expects_value(call.name),
        Shape::Assignment { target } => text_of(target, program.code).to_ascii_lowercase().contains("expected"),
        _ => node.kind() == "assert_statement",
    })
}

/// What the program gives to a query that these calls get.
fn supplied<'t>(calls: &[Call<'t>], is_sent: bool, program: &Program<'t>) -> Supplied {
    let own: Vec<Supply> = calls.iter().filter_map(|call| (program.language.supply)(call, program.code)).collect();
    let own: Vec<Supply> = own.into_iter().filter(|supply| supply.is_for_argument).collect();
    let mut all = program.supplied_to_objects.clone();
    // If the way to its call was not found, any call of the file may be the one.
    let is_prepared = calls.iter().all(|call| call.name.starts_with("prepare"));
    let others = (!is_sent || is_prepared).then_some(&program.supplied_to_arguments);
    for supply in own.iter().chain(others) {
        all.prefixes.extend(&supply.prefixes);
        all.variables.extend(&supply.variables);
    }
    // A helper such as `substitute(query, "name", value)` may bind the variable that it names.
    for argument in calls.iter().flat_map(|call| &call.arguments) {
        all.variables.extend(&Names::if_literal(*argument, program.code));
    }
    // A variable is sure to have a value only if every call gives it one.
    let is_certain = |name: &&String| {
        !own.is_empty() && own.len() == calls.len() && own.iter().all(|supply| supply.variables.listed.contains(*name))
    };
    let other_prefixes = match own.iter().find_map(|supply| supply.other_prefixes) {
        _ if all.prefixes.is_open => OtherPrefixes::Any,
        other_prefixes => other_prefixes.unwrap_or(OtherPrefixes::IfNoneDeclared),
    };
    Supplied {
        parameters: all.variables.listed.iter().filter(is_certain).cloned().collect(),
        possible_parameters: Vec::from_iter(all.variables.listed),
        has_unknown_parameters: all.variables.is_open,
        prefixes: Vec::from_iter(all.prefixes.listed),
        other_prefixes,
        has_placeholders: true,
        ..Supplied::default()
    }
}

/// In a string that otherwise writes `?name`, `$name` is a variable that the program replaces or binds.
fn dollar_variables(text: &str) -> Vec<String> {
    let tokens = syntax::tokens(text);
    let variables = tokens.iter().filter(|token| token.kind == Kind::Variable).map(|token| &text[token.span.range()]);
    supplied_variables(variables).into_iter().map(str::to_owned).collect()
}

/// The variables that stand where only a constant may, as in `LIMIT ?size`.
fn variables_for_constants(text: &str) -> Vec<String> {
    let (tree, _) = syntax::parse(text, Dialect::default(), true);
    let parameters = tree.root(text).descendants().filter(|node| node.kind() == Kind::Parameter);
    parameters.map(|parameter| parameter.text()[1..].to_owned()).collect()
}
