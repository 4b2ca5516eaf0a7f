//! Triples, and the terms and paths in them.

use super::*;
use crate::syntax::tree::Children;

impl<'t> Triples<'t> {
    pub fn subject(self) -> Node<'t> {
        self.0.head()
    }

    pub fn properties(self) -> impl Iterator<Item = PropertyItem<'t>> {
        children(self.0)
    }

    pub fn first_property(self) -> Option<Property<'t>> {
        child(self.0)
    }
}

impl<'t> Property<'t> {
    /// A variable or a path.
    pub fn verb(self) -> Node<'t> {
        self.0.head()
    }

    pub fn objects(self) -> impl Iterator<Item = Object<'t>> {
        let mut rest = tail(self.0);
        std::iter::from_fn(move || {
            let term = rest.find(|child| child.kind().is_term())?;
            Some(Object { term, following: rest.clone() })
        })
    }

    /// Stardog's `{ … }` before the object.
    pub fn edge_properties(self) -> Option<Annotation<'t>> {
        Annotation::cast(tail(self.0).next()?)
    }

    pub fn first_object(self) -> Option<Node<'t>> {
        self.objects().next().map(|object| object.term)
    }
}

/// An object of a property, with what is attached to it. It has no node of its own.
pub struct Object<'t> {
    pub term: Node<'t>,
    following: Children<'t>,
}

impl<'t> Object<'t> {
    pub fn annotations(&self) -> impl Iterator<Item = AnnotationItem<'t>> {
        self.following.clone().map_while(AnnotationItem::cast)
    }

    pub fn vendor_options(&self) -> Option<VendorOptions<'t>> {
        self.following.clone().take_while(|node| node.kind() != Kind::Comma).find_map(VendorOptions::cast)
    }

    /// Whether nothing follows it in its property.
    pub fn ends_property(&self) -> bool {
        self.following.len() == 0
    }
}

impl<'t> VendorOptions<'t> {
    pub fn variables(self) -> impl Iterator<Item = Node<'t>> {
        self.0.all(Kind::Variable)
    }
}

impl<'t> Reifier<'t> {
    /// The term after `~`, which may be left out.
    pub fn name(self) -> Option<Node<'t>> {
        child_where(self.0, Kind::is_term)
    }
}

impl<'t> Annotation<'t> {
    pub fn properties(self) -> impl Iterator<Item = PropertyItem<'t>> {
        children(self.0)
    }
}

impl<'t> BlankNode<'t> {
    pub fn has_properties(self) -> bool {
        self.0.has(Kind::Property)
    }

    pub fn properties(self) -> impl Iterator<Item = PropertyItem<'t>> {
        children(self.0)
    }
}

impl<'t> Collection<'t> {
    pub fn members(self) -> impl Iterator<Item = Node<'t>> {
        self.0.children_where(Kind::is_term)
    }
}

/// The three terms inside `<< … >>` or `<<( … )>>`.
#[derive(Clone, Copy)]
pub struct InnerTriple<'t> {
    pub subject: Node<'t>,
    pub verb: Node<'t>,
    pub object: Node<'t>,
}

fn inner_triple(parent: Node<'_>) -> Option<InnerTriple<'_>> {
    let mut parts = parent.children_where(|kind| kind.is_term() || kind == Kind::A);
    Some(InnerTriple { subject: parts.next()?, verb: parts.next()?, object: parts.next()? })
}

impl<'t> ReifiedTriple<'t> {
    pub fn triple(self) -> Option<InnerTriple<'t>> {
        inner_triple(self.0)
    }

    pub fn reifier(self) -> Option<Reifier<'t>> {
        child(self.0)
    }
}

impl<'t> TripleTerm<'t> {
    pub fn triple(self) -> Option<InnerTriple<'t>> {
        inner_triple(self.0)
    }
}

impl<'t> Literal<'t> {
    /// The string before a language tag or a datatype. A placeholder may stand for it.
    pub fn string(self) -> Node<'t> {
        self.0.head()
    }

    /// The digits after a sign.
    pub fn number(self) -> Option<Node<'t>> {
        child_where(self.0, Kind::is_number)
    }

    /// With its `@`.
    pub fn language_tag(self) -> Option<Node<'t>> {
        self.0.child(Kind::LanguageTag)
    }

    pub fn datatype(self) -> Option<Node<'t>> {
        tail(self.0).find(|child| child.kind().is_iri())
    }
}

impl<'t> CompoundPath<'t> {
    /// The paths that it is made of.
    pub fn operands(self) -> impl Iterator<Item = Node<'t>> {
        self.syntax().children_where(Kind::is_path)
    }
}

impl<'t> PathInverse<'t> {
    /// The path after `^`.
    pub fn operand(self) -> Option<Node<'t>> {
        child_where(self.0, Kind::is_path)
    }
}

impl<'t> Parameter<'t> {
    pub fn variable(self) -> Node<'t> {
        self.0.head()
    }
}

impl<'t> PathRepeat<'t> {
    /// What follows the `{` of Virtuoso's `{n,m}`.
    pub fn range(self) -> impl Iterator<Item = Node<'t>> {
        self.0.children().skip_while(|child| child.kind() != Kind::OpenBrace).skip(1)
    }

    /// `*`, `+`, `?`, or the `}` of a range.
    pub fn operator(self) -> Option<Kind> {
        self.0.children().next_back().map(Node::kind)
    }
}
