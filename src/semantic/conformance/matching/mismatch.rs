//! Why a pattern can match nothing, or an expression does not suit the data.

use crate::algebra::{Term, Var};
use crate::semantic::conformance::blocks::{Edge, End};
use crate::text::Span;
use crate::vocabulary::summary::Kinds;

/// One end of an edge, with what was known of it.
pub struct Described<'a> {
    pub end: End<'a>,
    pub kinds: Kinds,
    /// The class that the query gives it.
    pub class: Option<&'a str>,
    /// The edge that last narrowed it.
    pub site: Option<Span>,
}

pub enum Mismatch<'a> {
    /// The data lacks the class or the property that is written here.
    Term { span: Span, subjects: Kinds },
    /// The data lacks this IRI or string, or lacks it as a value of the property.
    Value { term: &'a Term, property: Option<&'a str> },
    /// The subject never has the class that the edge gives it.
    Class { edge: Edge<'a>, subject: Described<'a> },
    /// The path never leads from the subject to the object.
    Link { edge: Edge<'a>, subject: Described<'a>, object: Described<'a>, is_backwards: bool },
    /// An expression needs the variable to be something that it never is.
    Operand { span: Span, var: Var, kinds: Kinds, site: Span, needed: Needed<'a> },
    /// The rows are ranked by resources, whose only numbers are the values of the property `number`.
    SortKey { span: Span, var: Var, kinds: Kinds, number: &'a str },
}

pub enum Needed<'a> {
    /// Something that can be compared with this constant.
    Like(&'a Term),
    Language(&'a str),
    Number,
    String,
}
