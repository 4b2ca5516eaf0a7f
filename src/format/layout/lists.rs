//! Lists, and the brackets around them.

use super::{Layout, gap_between, is_chain};
use crate::format::writer::Separator;
use crate::syntax::{Kind, Node};

/// How a list that is not on one line is broken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Packing {
    OnePerLine,
    /// As many items on a line as fit.
    Fill,
    /// Variables fill their lines, and each expression has its own.
    Projection,
}

/// Whether the node belongs to the item before it.
fn continues_item(before: Node, node: Node) -> bool {
    use Kind::*;
    match node.kind() {
        // After operators, `AS` would seem to name only the last operand.
        AliasName => !is_chain(before),
        Reifier | Annotation | VendorOptions | Equal => true,
        OrderClause => true,
        // LET has its name first, and Stardog has an annotation before the object.
        _ => matches!(before.kind(), Distinct | Equal | AliasName | Annotation),
    }
}

impl<'t> Layout<'t> {
    /// Writes items, and any commas between them.
    pub(super) fn list(&mut self, nodes: &[Node<'t>], packing: Packing) {
        let Some(&first) = nodes.first() else { return };
        if is_chain(first) {
            // An expression that is alone in its brackets needs no further indentation to stand out.
            self.chain(first, usize::from(nodes.iter().any(|node| node.kind() == Kind::Comma)));
        } else {
            self.node(first);
        }
        let mut comma_starts_line = false;
        for pair in nodes.windows(2) {
            let [before, node] = [pair[0], pair[1]];
            if matches!(node.kind(), Kind::Comma | Kind::Semicolon) {
                // A comma cannot move in front of a comment, so it leads the next item instead.
                comma_starts_line = self.writer.must_break(gap_between(before, node));
                self.gap(if comma_starts_line { Separator::Newline } else { Separator::Nothing });
                self.node(node);
                continue;
            }
            let is_filled = match packing {
                Packing::OnePerLine => false,
                Packing::Fill => true,
                Packing::Projection => before.is_token() && node.is_token(),
            };
            if std::mem::take(&mut comma_starts_line) || continues_item(before, node) {
                self.gap(self.separator(before, node, Separator::Space));
                self.node(node);
            } else if is_filled {
                self.fill(Separator::Line, |layout| layout.node(node));
            } else {
                self.gap(Separator::Line);
                self.node(node);
            }
        }
    }

    /// Starts a new line only if the content does not fit on this one.
    pub(super) fn fill(&mut self, separator: Separator, content: impl FnOnce(&mut Self)) {
        self.group_with_gap(|layout| {
            layout.gap(separator);
            content(layout);
        });
    }

    /// Writes an opening bracket, a list and a closing bracket.
    pub(super) fn brackets(&mut self, nodes: &[Node<'t>], packing: Packing) {
        let items = &nodes[1..nodes.len() - 1];
        if items.is_empty() {
            return self.empty_brackets(Separator::Nothing);
        }
        self.padded(Separator::SoftLine, |layout| layout.list(items, packing));
    }

    /// Writes brackets around the content: on one line with `padding` inside them, or with the content indented.
    pub(super) fn padded(&mut self, padding: Separator, content: impl FnOnce(&mut Self)) {
        self.group(|layout| {
            layout.writer.token();
            layout.indented(|layout| {
                layout.gap(padding);
                content(layout);
                layout.gap(padding);
            });
            layout.writer.token();
        });
    }

    pub(super) fn empty_brackets(&mut self, padding: Separator) {
        self.writer.token();
        self.gap(padding);
        self.writer.token();
    }
}
