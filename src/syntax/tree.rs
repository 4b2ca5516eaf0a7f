//! The lossless tree: every byte of the text belongs to a token, or to the trivia before one.
//!
//! Trivia are whitespace, comments and the control tags of a template. The tree is untyped: [`super::ast`] names
//! the parts of each kind of node, and [`super::comments`] attaches comments to nodes.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

use super::kind::Kind;
use crate::dialect::{Feature, Profile};
use crate::text::Span;

/// A node or a token, as the tree stores it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub kind: Kind,
    pub span: Span,
    pub content: Content,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Content {
    /// The trivia of a token start where the previous token ends.
    Token { trivia_start: u32 },
    /// A node has at least one child.
    Children { first: u32, count: u32 },
}

impl Element {
    fn child_indices(&self) -> Range<usize> {
        match self.content {
            Content::Token { .. } => 0..0,
            Content::Children { first, count } => first as usize..first as usize + count as usize,
        }
    }
}

/// The syntax of one file.
#[derive(Debug)]
pub struct Tree {
    /// The children of a node lie side by side, so the tree is one allocation. The root comes last.
    elements: Vec<Element>,
    /// The index of each element's parent. It is built on first use, which most files never come to.
    parents: OnceLock<Vec<Option<u32>>>,
    /// Every comment, in order, from its `#` to the end of its line.
    pub comments: Vec<Span>,
    /// Template tags that choose or repeat text, and any alternative branches, which are not parsed.
    pub control_tags: Vec<Span>,
    /// A template's `{# … #}` comments.
    pub template_comments: Vec<Span>,
    /// How deep the brackets are nested.
    pub nesting: usize,
    /// Whether the text has a placeholder or a tag outside its strings.
    pub is_template: bool,
    /// The engine that has the first extension of the text that no dialect accepts.
    pub foreign_engine: Option<&'static Profile>,
    /// Each use of a feature that has a `Form`, with its first token.
    pub extensions: Vec<(Feature, Span)>,
}

impl Tree {
    pub(super) fn new(elements: Vec<Element>, comments: Vec<Span>, control_tags: Vec<Span>, nesting: usize) -> Self {
        let template_comments = Vec::new();
        Self {
            elements,
            parents: OnceLock::new(),
            comments,
            control_tags,
            template_comments,
            nesting,
            is_template: false,
            foreign_engine: None,
            extensions: Vec::new(),
        }
    }

    /// `text` is the text that the tree was parsed from.
    pub fn root<'t>(&'t self, text: &'t str) -> Node<'t> {
        Node { tree: self, source: text, index: self.elements.len() - 1 }
    }

    /// How many nodes and tokens it has.
    pub fn size(&self) -> usize {
        self.elements.len()
    }

    /// Whether it has a node or a token of a wanted kind.
    pub fn has(&self, wanted: impl Fn(Kind) -> bool) -> bool {
        self.elements.iter().any(|element| wanted(element.kind))
    }

    fn parents(&self) -> &[Option<u32>] {
        self.parents.get_or_init(|| {
            let mut parents = vec![None; self.elements.len()];
            for (index, element) in self.elements.iter().enumerate() {
                parents[element.child_indices()].fill(Some(index as u32));
            }
            parents
        })
    }
}

/// A node or a token.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(super) tree: &'t Tree,
    pub(super) source: &'t str,
    index: usize,
}

impl<'t> Node<'t> {
    fn element(self) -> &'t Element {
        &self.tree.elements[self.index]
    }

    fn with_index(self, index: usize) -> Node<'t> {
        Node { index, ..self }
    }

    pub fn kind(self) -> Kind {
        self.element().kind
    }

    /// From its first token to its last, without the trivia around them.
    pub fn span(self) -> Span {
        self.element().span
    }

    pub fn text(self) -> &'t str {
        &self.source[self.span().range()]
    }

    pub fn is_token(self) -> bool {
        matches!(self.element().content, Content::Token { .. })
    }

    pub fn tree(self) -> &'t Tree {
        self.tree
    }

    /// The root of the tree that this node is in.
    pub fn root(self) -> Node<'t> {
        self.tree.root(self.source)
    }

    /// `None` for the root.
    pub fn parent(self) -> Option<Node<'t>> {
        let index = self.tree.parents()[self.index]?;
        Some(self.with_index(index as usize))
    }

    /// This node and those around it, innermost first.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'t>> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    /// The next child of this node's parent.
    pub fn next_sibling(self) -> Option<Node<'t>> {
        let siblings = self.parent()?.element().child_indices();
        let next = self.index + 1;
        siblings.contains(&next).then(|| self.with_index(next))
    }

    pub fn children(self) -> Children<'t> {
        Children { parent: self, indices: self.element().child_indices() }
    }

    pub fn children_where(self, wanted: impl Fn(Kind) -> bool + Clone) -> impl Iterator<Item = Node<'t>> + Clone {
        self.children().filter(move |child| wanted(child.kind()))
    }

    /// The children of a kind.
    pub fn all(self, kind: Kind) -> impl Iterator<Item = Node<'t>> + Clone {
        self.children_where(move |other| other == kind)
    }

    /// The first child of a kind.
    pub fn child(self, kind: Kind) -> Option<Node<'t>> {
        self.all(kind).next()
    }

    /// Whether it has a child of a kind.
    pub fn has(self, kind: Kind) -> bool {
        self.child(kind).is_some()
    }

    /// The first child, or the token itself.
    pub fn head(self) -> Node<'t> {
        self.children().next().unwrap_or(self)
    }

    /// The token that this node starts with, or the token itself.
    pub fn first_token(self) -> Node<'t> {
        let mut node = self;
        while !node.is_token() {
            node = node.head();
        }
        node
    }

    /// The index of the first child that ends at or after the offset, or the index after the last child.
    fn first_child_reaching(self, offset: usize) -> usize {
        let indices = self.element().child_indices();
        indices.start + self.tree.elements[indices].partition_point(|child| child.span.end() < offset)
    }

    /// The last child that ends at or before the offset.
    pub fn child_before(self, offset: usize) -> Option<Node<'t>> {
        let mut earlier = self.element().child_indices().start..self.first_child_reaching(offset + 1);
        earlier.next_back().map(|index| self.with_index(index))
    }

    /// This node and those below it that hold the span, outermost first.
    pub fn path_to(self, span: Span) -> impl Iterator<Item = Node<'t>> {
        std::iter::successors(Some(self), move |node| {
            let mut later = node.first_child_reaching(span.end())..node.element().child_indices().end;
            later.next().map(|index| node.with_index(index)).filter(|child| child.span().contains(span))
        })
    }

    /// The innermost node or token that holds the span, or else this node.
    pub fn covering(self, span: Span) -> Node<'t> {
        self.path_to(span).last().unwrap_or(self)
    }

    /// The innermost node of a kind that holds the span.
    pub fn enclosing(self, span: Span, kind: Kind) -> Option<Node<'t>> {
        self.path_to(span).filter(|node| node.kind() == kind).last()
    }

    /// This node and all below it, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Node<'t>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().rev());
            Some(node)
        })
    }

    /// The tokens of this node, in order.
    pub fn tokens(self) -> impl Iterator<Item = Node<'t>> {
        self.descendants().filter(|node| node.is_token())
    }

    /// The trivia before a token, or `None` for a node.
    pub(super) fn trivia(self) -> Option<Span> {
        match self.element().content {
            Content::Token { trivia_start } => Some(Span::new(trivia_start as usize, self.span().start())),
            Content::Children { .. } => None,
        }
    }

    /// A token with the trivia before it, or `None` for a node.
    pub fn token_with_trivia(self) -> Option<&'t str> {
        let span = self.trivia()?.to(self.span());
        Some(&self.source[span.range()])
    }
}

/// Two nodes are equal if they are the same node of the same tree.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.span().range())
    }
}

/// The children of a node, in order.
#[derive(Clone)]
pub struct Children<'t> {
    parent: Node<'t>,
    indices: Range<usize>,
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    fn next(&mut self) -> Option<Node<'t>> {
        self.indices.next().map(|index| self.parent.with_index(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl DoubleEndedIterator for Children<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.indices.next_back().map(|index| self.parent.with_index(index))
    }
}

impl ExactSizeIterator for Children<'_> {}
