//! The style: which separator goes between which tokens, and how they are grouped and indented.
//!
//! Each function writes all the tokens of its node, in order. The caller writes the gap before the node.
//!
//! A second run must change nothing. So a choice may depend on a line break in the input only if the output keeps that
//! line break.

mod expression;
mod lists;
mod pattern;
mod query;
mod triples;

use smallvec::SmallVec;

use super::document::{Document, Element, has_line_break};
use super::writer::{Separator, Writer};
use crate::syntax::{Kind, Node, Tree};
use crate::text::Span;

struct Layout<'t> {
    writer: Writer<'t>,
    text: &'t str,
    tree: &'t Tree,
    /// Whether every brace is doubled, as in a format string whose placeholders are all inside strings.
    has_doubled_braces: bool,
    /// The step of the current path whose modifier stays where it was written.
    doubtful_repeat: Option<Node<'t>>,
}

pub fn lay_out<'t>(text: &'t str, tree: &'t Tree, writer: Writer<'t>) -> Document<'t> {
    let root = tree.root(text);
    let has_doubled_braces = text.contains("{{") && pattern::are_braces_doubled(root);
    let mut layout = Layout { writer, text, tree, has_doubled_braces, doubtful_repeat: None };
    layout.root(root);
    layout.writer.document
}

fn children(node: Node) -> SmallVec<[Node; 8]> {
    node.children().collect()
}

fn gap_between(before: Node, after: Node) -> Span {
    Span::new(before.span().end(), after.span().start())
}

/// Whether the node is a list of operands with operators between them.
fn is_chain(node: Node) -> bool {
    matches!(node.kind(), Kind::OrExpression | Kind::AndExpression | Kind::Arithmetic)
}

impl<'t> Layout<'t> {
    fn node(&mut self, node: Node<'t>) {
        use Kind::*;
        if node.is_token() {
            return self.writer.token();
        }
        match node.kind() {
            Query => self.query(node),
            Operation => self.operation(node),
            SelectClause if node.head().kind() == Word => self.json_clause(node),
            VendorForm => self.vendor_form(node),
            VendorOptions if node.head().kind() == Word => self.spaced(&children(node)),
            SelectClause | DescribeClause | GroupClause | HavingClause | OrderClause => self.clause(node),
            GroupPattern | Template => self.block(node, pattern::OneLine::OneStatement),
            OptionalPattern | MinusPattern | LateralPattern | ExistsExpression => self.keyword_and_block(node),
            UnionPattern => self.union(node),
            ValuesBlock => self.values(node),
            VendorOptions => self.vendor_options(node),
            Triples => self.triples(node),
            Property => self.property(node),
            BlankNode | Annotation => self.bracketed_properties(node),
            Collection | ValuesRow => self.brackets(&children(node), lists::Packing::Fill),
            PathAlternative | PathSequence => self.path(node),
            PathRepeat => self.repeat(node),
            OrExpression | AndExpression | Arithmetic => self.chain(node, 1),
            Alias | Bracketed | ScalarSubquery | Call | InExpression => self.call_or_brackets(node),
            Unary => self.unary(node),
            OrderKey if node.has(Bracketed) => self.joined(node),
            BindPattern | Literal | Backquoted | PathInverse | PathNegation | PathGroup => self.joined(node),
            _ => self.spaced(&children(node)),
        }
    }

    fn gap(&mut self, separator: Separator) {
        self.writer.gap(separator);
    }

    /// The separator for a gap in which the layout wants `usual`. Beside a placeholder for patterns or clauses, the
    /// lines stay as they are, because they show what it stands for.
    fn separator(&self, before: Node, after: Node, usual: Separator) -> Separator {
        if before.kind() != Kind::Hole && after.kind() != Kind::Hole { usual } else { self.as_written() }
    }

    fn as_written(&self) -> Separator {
        if self.writer.at_line_break() { Separator::Newline } else { Separator::Space }
    }

    /// Writes placeholders, each with the gap before it.
    fn holes(&mut self, holes: &[Node<'t>]) {
        for &hole in holes {
            self.gap(self.as_written());
            self.node(hole);
        }
    }

    /// Writes the nodes with the separator that `choose` gives for each two neighbors.
    fn separated(&mut self, nodes: &[Node<'t>], choose: impl Fn(Node, Node) -> Separator) {
        for (index, &node) in nodes.iter().enumerate() {
            if let Some(&before) = nodes[..index].last() {
                self.gap(self.separator(before, node, choose(before, node)));
            }
            self.node(node);
        }
    }

    fn spaced(&mut self, nodes: &[Node<'t>]) {
        self.separated(
            nodes,
            |_, after| if after.kind() == Kind::Comma { Separator::Nothing } else { Separator::Space },
        );
    }

    /// Writes the children with nothing between them.
    fn joined(&mut self, node: Node<'t>) {
        self.separated(&children(node), |before, after| {
            let would_merge = before.kind().is_number() && after.kind().is_number();
            if would_merge { Separator::Space } else { Separator::Nothing }
        });
    }

    /// A group that starts with the next token. The gap before that is not part of it.
    fn group(&mut self, content: impl FnOnce(&mut Self)) {
        self.gap(Separator::Nothing);
        self.group_with_gap(content);
    }

    fn group_with_gap(&mut self, content: impl FnOnce(&mut Self)) {
        self.writer.document.start_group();
        content(self);
        self.writer.document.end_group();
    }

    fn indented(&mut self, content: impl FnOnce(&mut Self)) {
        self.indented_by(1, content);
    }

    fn indented_by(&mut self, levels: usize, content: impl FnOnce(&mut Self)) {
        self.writer.document.push(Element::Indent(levels));
        content(self);
        self.writer.document.push(Element::Dedent(levels));
    }

    /// Whether the input has a line break between any two of these neighbors.
    fn is_written_on_several_lines(&self, nodes: &[Node]) -> bool {
        nodes.windows(2).any(|pair| has_line_break(&self.text[gap_between(pair[0], pair[1]).range()]))
    }
}
