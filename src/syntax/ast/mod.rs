//! Typed views of the nodes of the tree. Each wraps a [`Node`] of the kind with the same name, and names its parts.
//!
//! The parser keeps whatever it could read, so most parts are optional. Tokens stay plain nodes. So do terms, paths
//! and expressions, since each may be a single token: [`CompoundTerm`], [`CompoundPath`] and [`CompoundExpression`]
//! cover those that are not.

mod expression;
mod pattern;
mod query;
mod root;
mod triples;

use super::kind::Kind;
use super::tree::Node;
use crate::text::Span;

/// A typed view of a node.
pub trait AstNode<'t>: Copy {
    /// `None` if the node is of another kind.
    fn cast(node: Node<'t>) -> Option<Self>;

    /// The untyped node.
    fn syntax(self) -> Node<'t>;

    fn span(self) -> Span {
        self.syntax().span()
    }

    /// The first token, which for a clause or a pattern is its keyword.
    fn keyword(self) -> Node<'t> {
        self.syntax().first_token()
    }

    /// The first child that is a placeholder for more than a term.
    fn hole(self) -> Option<Hole<'t>> {
        child(self.syntax())
    }
}

fn children<'t, T: AstNode<'t>>(parent: Node<'t>) -> impl Iterator<Item = T> + Clone {
    parent.children().filter_map(T::cast)
}

fn child<'t, T: AstNode<'t>>(parent: Node<'t>) -> Option<T> {
    children(parent).next()
}

fn child_where(parent: Node<'_>, wanted: impl Fn(Kind) -> bool) -> Option<Node<'_>> {
    parent.children().find(|child| wanted(child.kind()))
}

/// The children after the first, for a node whose first child could be taken for one of the others.
fn tail(parent: Node<'_>) -> super::tree::Children<'_> {
    let mut children = parent.children();
    children.next();
    children
}

/// Declares a wrapper for each kind of node.
macro_rules! node_types {
    ($($name:ident)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name<'t>(Node<'t>);

        impl<'t> AstNode<'t> for $name<'t> {
            fn cast(node: Node<'t>) -> Option<Self> {
                (node.kind() == Kind::$name).then_some(Self(node))
            }

            fn syntax(self) -> Node<'t> {
                self.0
            }
        }
    )*};
}

/// Declares enums of the kinds of node that can stand in one place.
macro_rules! node_enums {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name<'t> {
            $($variant($variant<'t>),)*
        }

        impl<'t> AstNode<'t> for $name<'t> {
            fn cast(node: Node<'t>) -> Option<Self> {
                match node.kind() {
                    $(Kind::$variant => Some(Self::$variant($variant(node))),)*
                    _ => None,
                }
            }

            fn syntax(self) -> Node<'t> {
                match self {
                    $(Self::$variant(node) => node.0,)*
                }
            }
        }
    )*};
}

node_types! {
    Root BaseDeclaration PrefixDeclaration Pragma Operation Hole Error
    Query SelectClause DescribeClause DatasetClause NamedSubquery GroupClause HavingClause OrderClause OrderKey
    LimitClause OffsetClause Alias AliasName
    GroupPattern Template UnionPattern OptionalPattern MinusPattern GraphPattern ServicePattern FilterPattern
    BindPattern IncludePattern ValuesBlock ValuesRow
    Triples Property BlankNode Collection ReifiedTriple TripleTerm Literal Reifier Annotation VendorOptions
    PathAlternative PathSequence PathInverse PathRepeat PathNegation PathGroup
    OrExpression AndExpression Comparison InExpression Arithmetic Unary Bracketed Call ExistsExpression
    LikeExpression ScalarSubquery Backquoted Parameter WordOperation LateralPattern VendorForm
}

node_enums! {
    /// What stands at the top level of a file.
    Item { BaseDeclaration PrefixDeclaration Pragma Hole Query Operation }

    /// The clauses that a query and a subquery have in common.
    Clause {
        SelectClause GroupPattern Template GroupClause HavingClause OrderClause LimitClause OffsetClause ValuesBlock
        VendorOptions VendorForm Hole Error
    }

    /// Statements in braces.
    Block { GroupPattern Template }

    /// What stands in a block. `Query` is a subquery.
    Statement {
        Triples GroupPattern UnionPattern OptionalPattern MinusPattern GraphPattern ServicePattern FilterPattern
        BindPattern IncludePattern ValuesBlock Query VendorOptions LateralPattern Hole
    }

    /// What follows a subject.
    PropertyItem { Property Hole }

    /// What may follow an object, to say something about its triple.
    AnnotationItem { Reifier Annotation }

    /// A term of more than one token.
    CompoundTerm { BlankNode Collection ReifiedTriple TripleTerm Literal Backquoted Parameter }

    /// A path of more than one predicate token.
    #[allow(clippy::enum_variant_names, reason = "each variant is named after its kind of node")]
    CompoundPath { PathAlternative PathSequence PathInverse PathRepeat PathNegation PathGroup }

    /// An expression that is not a term.
    CompoundExpression {
        OrExpression AndExpression Comparison InExpression Arithmetic Unary Bracketed Call ExistsExpression
        LikeExpression ScalarSubquery WordOperation
    }
}

pub use root::{OperationPart, TemplateRole};
pub use triples::{InnerTriple, Object};
