//! A parsed program, with an index of its strings, names and calls.

use std::ops::ControlFlow;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use tree_sitter::{Node, ParseOptions, ParseState, Parser, Tree};

use super::language::{Call, Language, Names, Shape, Supply, span_of};
use crate::embedded::definition::{Skipped, without_lone_returns};
use crate::text::Span;
use crate::text::limits::MAX_CODE_BYTES;

pub struct Program<'t> {
    pub code: &'t str,
    pub language: &'t Language,
    /// The expressions that may build a string, outer ones first.
    pub strings: Vec<Node<'t>>,
    pub comments: Vec<Span>,
    /// What the calls give to objects, which may then get any query.
    pub supplied_to_objects: Supply,
    /// What the calls give to their own queries.
    pub supplied_to_arguments: Supply,
    /// The uses of each name, in order.
    names: FxHashMap<&'t str, Vec<Node<'t>>>,
    /// tree-sitter finds a parent by searching from the root, which is slow in a long concatenation.
    parents: FxHashMap<usize, Node<'t>>,
}

/// The tree of a program that has no syntax error.
pub fn parse(code: &str, language: &Language) -> Result<Tree, Skipped> {
    if code.len() > MAX_CODE_BYTES {
        return Err(Skipped::TooMuchCode);
    }
    let mut parser = Parser::new();
    parser.set_language(&(language.grammar)()).expect("the grammar is made for this version of tree-sitter");
    // The parser reports every hundred steps. Real code takes about one step for each byte.
    let mut reports_left = 100 + code.len() / 10;
    let mut error_offset = None;
    let mut report = |state: &ParseState| {
        reports_left = reports_left.saturating_sub(1);
        // Recovery from errors can take quadratic time, and its result is of no use here.
        if state.has_error() {
            error_offset = Some(state.current_byte_offset());
        }
        if reports_left == 0 || state.has_error() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let normalized = without_lone_returns(code);
    let bytes = normalized.as_bytes();
    let options = ParseOptions::new().progress_callback(&mut report);
    let tree = parser.parse_with_options(&mut |offset, _| bytes.get(offset..).unwrap_or_default(), None, Some(options));
    match (tree, error_offset) {
        (Some(tree), _) if tree.root_node().has_error() => Err(Skipped::syntax_at(code, first_error(&tree))),
        (Some(tree), _) => Ok(tree),
        (None, Some(offset)) => Err(Skipped::syntax_at(code, offset)),
        (None, None) => Err(Skipped::TooComplex),
    }
}

fn first_error(tree: &Tree) -> usize {
    let mut cursor = tree.walk();
    while !cursor.node().is_error() && cursor.goto_first_child() {
        while !cursor.node().has_error() && cursor.goto_next_sibling() {}
    }
    cursor.node().start_byte()
}

impl<'t> Program<'t> {
    pub fn new(code: &'t str, tree: &'t Tree, language: &'t Language) -> Self {
        let mut program = Self {
            code,
            language,
            strings: Vec::new(),
            comments: Vec::new(),
            supplied_to_objects: Supply::default(),
            supplied_to_arguments: Supply::default(),
            names: FxHashMap::default(),
            parents: FxHashMap::default(),
        };
        let mut cursor = tree.walk();
        let mut pending = vec![tree.root_node()];
        while let Some(node) = pending.pop() {
            program.index(node);
            let first_child = pending.len();
            for child in node.named_children(&mut cursor) {
                program.parents.insert(child.id(), node);
                pending.push(child);
            }
            pending[first_child..].reverse();
        }
        for uses in program.names.values_mut() {
            uses.sort_by_key(Node::start_byte);
        }
        program
    }

    fn index(&mut self, node: Node<'t>) {
        match self.shape(node) {
            Shape::Literal | Shape::Concatenation(_) | Shape::Formatted { .. } | Shape::Replaced { .. } => {
                self.strings.push(node);
            }
            Shape::Name(name) => self.names.entry(name).or_default().push(node),
            Shape::Comment => self.comments.push(span_of(node)),
            Shape::Call(call) => {
                self.index_helper(&call);
                let Some(supply) = (self.language.supply)(&call, self.code) else { return };
                let all = if supply.is_for_argument {
                    &mut self.supplied_to_arguments
                } else {
                    &mut self.supplied_to_objects
                };
                all.prefixes.extend(&supply.prefixes);
                all.variables.extend(&supply.variables);
            }
            _ => {}
        }
    }

    /// Many projects and clients have their own functions, such as `bindToUri("name", value)` and `add_prefixes(all)`.
    fn index_helper(&mut self, call: &Call) {
        let function = call.name.to_ascii_lowercase();
        let has_any = |words: &[&str]| words.iter().any(|word| function.contains(word));
        let supplied = &mut self.supplied_to_objects;
        if has_any(&["prefix", "namespace"]) && ["add", "set", "register"].iter().any(|verb| function.starts_with(verb))
        {
            match call.arguments[..] {
                [name, _] => supplied.prefixes.add(name, self.code),
                _ => supplied.prefixes.is_open = true,
            }
        } else if let [name, _, ..] = call.arguments[..]
            && has_any(&["bind", "param", "subst"])
        {
            supplied.variables.extend(&Names::if_literal(name, self.code));
        }
    }

    pub fn shape(&self, node: Node<'t>) -> Shape<'t> {
        (self.language.shape)(node, self.code).unwrap_or(Shape::Other)
    }

    /// The nodes around this one, innermost first. Their number is limited.
    pub fn ancestors(&self, node: Node<'t>) -> impl Iterator<Item = Node<'t>> {
        const FARTHEST: usize = 64;
        std::iter::successors(Some(node), |node| self.parents.get(&node.id()).copied()).skip(1).take(FARTHEST)
    }

    /// The nodes around this one, up to and including its statement.
    pub fn up_to_statement(&self, node: Node<'t>) -> impl Iterator<Item = Node<'t>> {
        self.ancestors(node).take_while_inclusive(|ancestor| !is_statement(*ancestor))
    }

    /// The uses of a name that start in the span.
    pub fn uses(&self, name: &str, span: Span) -> &[Node<'t>] {
        let all = self.names.get(name).map_or(&[][..], Vec::as_slice);
        let first = all.partition_point(|node| node.start_byte() < span.start());
        &all[first..all.partition_point(|node| node.start_byte() < span.end())]
    }
}

/// The three grammars name their statements alike.
pub fn is_statement(node: Node) -> bool {
    node.kind().ends_with("_statement") || node.kind().ends_with("_declaration")
}
