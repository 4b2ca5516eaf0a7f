//! What a programming language tells about the nodes of its syntax tree.

use std::collections::BTreeSet;

use tree_sitter::Node;

use crate::embedded::fragment::OtherPrefixes;
use crate::embedded::quoting::{Formats, Quoting};
use crate::text::Span;
use crate::text::limits::{MAX_SUPPLIED_NAME_BYTES, MAX_SUPPLIED_NAMES};

pub struct Language {
    pub grammar: fn() -> tree_sitter::Language,
    pub shape: for<'t> fn(Node<'t>, &'t str) -> Option<Shape<'t>>,
    /// Reads a node whose shape is `Literal`. `None` if it is not text.
    pub literal: for<'t> fn(Node<'t>, &'t str) -> Option<Literal>,
    /// What a call of a SPARQL library gives to a query.
    pub supply: for<'t> fn(&Call<'t>, &'t str) -> Option<Supply>,
}

/// The role of a node in the making or the use of a string.
pub enum Shape<'t> {
    Literal,
    /// An expression inside a literal.
    Interpolation,
    /// Its value is those of its parts, in order. Brackets are a concatenation of one part.
    Concatenation(Vec<Node<'t>>),
    Formatted {
        template: Node<'t>,
        formats: Formats,
    },
    /// `text.replace(marker, …)`
    Replaced {
        text: Node<'t>,
        marker: Node<'t>,
    },
    Assignment {
        target: Node<'t>,
    },
    /// `target += …`
    Append {
        target: Node<'t>,
    },
    Call(Call<'t>),
    /// A variable, or the last part of `self.name`.
    Name(&'t str),
    Comment,
    Function,
    /// An expression whose value is not used, such as a docstring.
    Discarded,
    Other,
}

pub struct Call<'t> {
    /// The last part of the function's name.
    pub name: &'t str,
    pub receiver: Option<Node<'t>>,
    pub arguments: Vec<Node<'t>>,
}

pub struct Literal {
    /// What is between the quotes.
    pub content: Span,
    pub quoting: Quoting,
    pub interpolations: Vec<Span>,
}

#[derive(Clone, Default)]
pub struct Supply {
    pub prefixes: Names,
    pub variables: Names,
    /// Whether it is for the call's own query, and not for an object that may get any query.
    pub is_for_argument: bool,
    /// What else may declare prefixes for the call's own query, if the library is known.
    pub other_prefixes: Option<OtherPrefixes>,
}

#[derive(Clone, Default)]
pub struct Names {
    pub listed: BTreeSet<String>,
    /// Whether there may be more, which are computed.
    pub is_open: bool,
}

impl Names {
    pub const UNKNOWN: Self = Self { listed: BTreeSet::new(), is_open: true };

    /// Adds the name in a string literal. Any other expression may be any name.
    pub fn add(&mut self, expression: Node, code: &str) {
        let written = text_of(expression, code);
        let name = written.trim_matches(['"', '\'']);
        if name.len() + 2 == written.len() {
            self.insert(name.trim_start_matches(['?', '$']).trim_end_matches(':'));
        } else {
            self.is_open = true;
        }
    }

    pub fn insert(&mut self, name: &str) {
        if self.listed.len() == MAX_SUPPLIED_NAMES || name.len() > MAX_SUPPLIED_NAME_BYTES || name.contains(['"', '\''])
        {
            self.is_open = true;
        } else {
            self.listed.insert(name.to_owned());
        }
    }

    pub fn of(expression: Node, code: &str) -> Self {
        let mut names = Self::default();
        names.add(expression, code);
        names
    }

    /// The name in a string literal, and otherwise none.
    pub(super) fn if_literal(expression: Node, code: &str) -> Self {
        Self { is_open: false, ..Self::of(expression, code) }
    }

    pub(super) fn extend(&mut self, other: &Self) {
        self.is_open |= other.is_open;
        for name in &other.listed {
            self.insert(name);
        }
    }
}

impl<'t> Call<'t> {
    /// The shape of a call, which for the common methods of strings is not `Call`.
    pub fn shape(self) -> Shape<'t> {
        match (self.name, self.receiver, self.arguments.as_slice()) {
            ("strip" | "lstrip" | "rstrip" | "trim" | "stripIndent", Some(text), []) => {
                Shape::Concatenation(vec![text])
            }
            ("dedent" | "cleandoc", _, [text]) => Shape::Concatenation(vec![*text]),
            ("concat", Some(first), rest) => Shape::Concatenation([&[first], rest].concat()),
            ("replace" | "replaceAll" | "replaceFirst", Some(text), [marker, _, ..]) => {
                Shape::Replaced { text, marker: *marker }
            }
            _ => Shape::Call(self),
        }
    }
}

pub fn span_of(node: Node) -> Span {
    Span::new(node.start_byte(), node.end_byte())
}

pub fn text_of<'t>(node: Node, code: &'t str) -> &'t str {
    code.get(node.byte_range()).unwrap_or_default()
}

/// The children that are neither punctuation nor comments.
pub fn named_children(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

/// The arguments of a call. `None` for a very long list, which would be read again for each string in it.
pub fn arguments_of(list: Node<'_>) -> Option<Vec<Node<'_>>> {
    const MAX_ARGUMENTS: usize = 100;
    (list.named_child_count() <= MAX_ARGUMENTS).then(|| named_children(list))
}
