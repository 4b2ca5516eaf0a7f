//! The file as a whole, and the clauses of queries and updates.

use super::lists::Packing;
use super::pattern::OneLine;
use super::{Layout, children};
use crate::format::writer::Separator;
use crate::syntax::Kind::{self, *};
use crate::syntax::Node;

fn is_declaration(kind: Kind) -> bool {
    matches!(kind, PrefixDeclaration | BaseDeclaration | VersionDeclaration | Pragma)
}

impl<'t> Layout<'t> {
    pub(super) fn root(&mut self, root: Node<'t>) {
        self.gap(Separator::Newline);
        let nodes = children(root);
        self.separated(&nodes[..nodes.len() - 1], |before, after| match after.kind() {
            Semicolon => Separator::Space,
            Query | Operation | NamedSubquery if is_declaration(before.kind()) => Separator::BlankLine,
            _ => Separator::Newline,
        });
        self.gap(Separator::Newline);
    }

    pub(super) fn query(&mut self, query: Node<'t>) {
        let nodes = children(query);
        let opens_body = nodes.get(1).is_some_and(|next| matches!(next.kind(), Where | GroupPattern));
        if opens_body && matches!(nodes[0].kind(), SelectClause | DescribeClause) {
            self.group(|layout| {
                layout.node(nodes[0]);
                layout.gap(Separator::LineIfBroken);
            });
        } else {
            self.node(nodes[0]);
        }
        self.clauses(&nodes, |before, after| match (before, after) {
            (Where, _) | (Construct | Ask, Template | Where | GroupPattern) => Separator::Space,
            _ => Separator::Newline,
        });
    }

    pub(super) fn operation(&mut self, operation: Node<'t>) {
        let nodes = children(operation);
        self.node(nodes[0]);
        self.clauses(&nodes, |before, after| match (before, after) {
            (Where, _) | (Delete, Where) => Separator::Space,
            (_, Delete | Insert | DatasetClause | Where | GroupPattern | LimitClause | OffsetClause) => {
                Separator::Newline
            }
            _ => Separator::Space,
        });
    }

    fn json_members(&mut self, nodes: &[Node<'t>]) {
        self.separated(nodes, |before, after| match (before.kind(), after.kind()) {
            (_, Comma | Verbatim) => Separator::Nothing,
            (Comma, _) => Separator::Line,
            _ => Separator::Space,
        });
    }

    /// Jena's `JSON { "key": ?value, … }`.
    pub(super) fn json_clause(&mut self, clause: Node<'t>) {
        let nodes = children(clause);
        self.writer.token();
        self.gap(Separator::Space);
        self.padded(Separator::Line, |layout| layout.json_members(&nodes[2..nodes.len() - 1]));
    }

    /// Each part of Stardog's PATHS or VALIDATE starts a line.
    pub(super) fn vendor_form(&mut self, form: Node<'t>) {
        self.separated(&children(form), |_, after| {
            let is_part = ["START", "END", "VIA", "MAX"].iter().any(|word| after.text().eq_ignore_ascii_case(word));
            if is_part || matches!(after.kind(), DatasetClause | Using | Limit) {
                Separator::Newline
            } else {
                Separator::Space
            }
        });
    }

    /// Writes all the nodes but the first.
    fn clauses(&mut self, nodes: &[Node<'t>], choose: fn(Kind, Kind) -> Separator) {
        for pair in nodes.windows(2) {
            let [before, node] = [pair[0], pair[1]];
            self.gap(self.separator(before, node, choose(before.kind(), node.kind())));
            match (before.kind(), node.kind()) {
                (_, GroupPattern) | (Where, Template) => self.block(node, OneLine::Never),
                _ => self.node(node),
            }
        }
    }

    /// Keywords and a list. If the list is not on their line, it is indented below them.
    pub(super) fn clause(&mut self, clause: Node<'t>) {
        let nodes = children(clause);
        if clause.kind() == SelectClause {
            return self.keywords_and_list(&nodes, Packing::Projection);
        }
        // The parser takes a placeholder after the last key for a key, but it usually stands for the next clause.
        let last_key = nodes.iter().rposition(|node| node.kind() != Hole && !node.kind().is_keyword());
        let (list, holes) = nodes.split_at(last_key.map_or(nodes.len(), |index| index + 1));
        self.keywords_and_list(list, Packing::Fill);
        self.holes(holes);
    }

    fn keywords_and_list(&mut self, nodes: &[Node<'t>], packing: Packing) {
        let (keywords, items) = nodes.split_at(nodes.iter().take_while(|node| node.kind().is_keyword()).count());
        if items.len() <= 1 {
            return self.spaced(nodes);
        }
        self.spaced(keywords);
        self.group_with_gap(|layout| {
            layout.indented(|layout| {
                layout.gap(Separator::Line);
                layout.list(items, packing);
            });
        });
    }
}
