//! The elements and text of a page.

use html5ever::tendril::StrTendril;
use html5ever::{LocalName, Namespace};

use crate::rdf::document::error::DocumentError;
use crate::rdf::document::limits::{MAX_HTML_NESTING, MAX_HTML_NODES};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(usize);

pub enum Content {
    Element(Element),
    Text(StrTendril),
    /// The document itself, a comment, or the content of a template.
    Other,
}

pub struct Element {
    pub name: LocalName,
    #[cfg_attr(not(feature = "run"), expect(dead_code, reason = "only RDFa reads it"))]
    pub namespace: Namespace,
    /// Each name is as it is written, with its prefix.
    pub attributes: Vec<(LocalName, StrTendril)>,
}

impl Element {
    pub fn is(&self, name: &str) -> bool {
        &*self.name == name
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(known, _)| &**known == name).map(|(_, value)| &**value)
    }
}

struct Node {
    content: Content,
    parent: Option<NodeId>,
    children: Vec<NodeId>,
    /// At the time when it was inserted.
    depth: usize,
}

pub struct Tree {
    nodes: Vec<Node>,
    attribute_count: usize,
    deepest: usize,
}

impl Tree {
    pub const DOCUMENT: NodeId = NodeId(0);

    pub fn new() -> Self {
        let mut tree = Self { nodes: Vec::new(), attribute_count: 0, deepest: 0 };
        tree.create(Content::Other);
        tree
    }

    pub fn content(&self, node: NodeId) -> &Content {
        &self.nodes[node.0].content
    }

    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.nodes[node.0].children
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.nodes[node.0].parent
    }

    pub fn element(&self, node: NodeId) -> Option<&Element> {
        match self.content(node) {
            Content::Element(element) => Some(element),
            _ => None,
        }
    }

    /// A node and all that it contains, in document order.
    pub fn descendants(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let mut pending = vec![node];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.children(node).iter().rev());
            Some(node)
        })
    }

    /// The elements with this name, in document order.
    pub fn elements_named(&self, name: &str) -> impl Iterator<Item = (NodeId, &Element)> {
        let elements = self.descendants(Self::DOCUMENT).filter_map(|node| Some((node, self.element(node)?)));
        elements.filter(move |(_, element)| element.is(name))
    }

    /// All the text inside a node.
    #[cfg(feature = "run")]
    pub fn text(&self, node: NodeId) -> String {
        let mut text = String::new();
        for node in self.descendants(node) {
            if let Content::Text(part) = self.content(node) {
                text.push_str(part);
            }
        }
        text
    }

    pub(super) fn check_limits(&self) -> Result<(), DocumentError> {
        if self.nodes.len() + self.attribute_count > MAX_HTML_NODES {
            return Err(DocumentError::TooManyNodes(MAX_HTML_NODES));
        }
        if self.deepest > MAX_HTML_NESTING {
            return Err(DocumentError::TooDeep(MAX_HTML_NESTING));
        }
        Ok(())
    }

    /// Makes a node that has no parent yet.
    pub(super) fn create(&mut self, mut content: Content) -> NodeId {
        if let Content::Element(element) = &mut content {
            self.attribute_count += element.attributes.len();
            // The parser copies unclosed elements, so memory could run out before the next check of the limits.
            if self.attribute_count > MAX_HTML_NODES {
                element.attributes = Vec::new();
            }
        }
        self.nodes.push(Node { content, parent: None, children: Vec::new(), depth: 0 });
        NodeId(self.nodes.len() - 1)
    }

    /// Moves `child` into `parent`, before `sibling` or else at the end.
    pub(super) fn insert(&mut self, parent: NodeId, child: NodeId, sibling: Option<NodeId>) {
        self.detach(child);
        let children = &mut self.nodes[parent.0].children;
        let position = sibling.and_then(|sibling| children.iter().rposition(|node| *node == sibling));
        children.insert(position.unwrap_or(children.len()), child);
        let depth = self.nodes[parent.0].depth + 1;
        self.nodes[child.0].parent = Some(parent);
        self.nodes[child.0].depth = depth;
        self.deepest = self.deepest.max(depth);
    }

    pub(super) fn append_text(&mut self, parent: NodeId, text: StrTendril) {
        if let Some(last) = self.children(parent).last().copied()
            && let Content::Text(previous) = &mut self.nodes[last.0].content
        {
            previous.push_tendril(&text);
            return;
        }
        let node = self.create(Content::Text(text));
        self.insert(parent, node, None);
    }

    pub(super) fn detach(&mut self, node: NodeId) {
        let Some(parent) = self.nodes[node.0].parent.take() else { return };
        let siblings = &mut self.nodes[parent.0].children;
        if let Some(position) = siblings.iter().rposition(|sibling| *sibling == node) {
            siblings.remove(position);
        }
    }

    pub(super) fn move_children(&mut self, from: NodeId, to: NodeId) {
        for child in std::mem::take(&mut self.nodes[from.0].children) {
            self.insert(to, child, None);
        }
    }

    pub(super) fn add_attribute_if_missing(&mut self, node: NodeId, name: LocalName, value: StrTendril) {
        if let Content::Element(element) = &mut self.nodes[node.0].content
            && element.attribute(&name).is_none()
        {
            element.attributes.push((name, value));
            self.attribute_count += 1;
        }
    }
}
