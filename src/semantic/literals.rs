//! Reads the constants in expressions.

use oxrdf::vocab::xsd;

use crate::algebra::{Expr, Term};
use crate::vocabulary::types::Types;

pub fn is_constant(expression: &Expr) -> bool {
    expression.term().is_some_and(|term| term.var().is_none())
}

/// The value of a string that has neither a language tag nor another datatype.
pub fn plain_string(term: &Term) -> Option<&str> {
    term.literal().filter(|literal| literal.datatype() == xsd::STRING).map(|literal| literal.value())
}

/// The value of a string, with or without a language tag.
pub fn text(expression: &Expr) -> Option<&str> {
    expression
        .term()?
        .literal()
        .filter(|literal| Types::of_literal(literal).is_some_and(Types::is_text))
        .map(|literal| literal.value())
}

pub fn number(expression: &Expr) -> Option<f64> {
    expression
        .term()?
        .literal()
        .filter(|literal| Types::of_literal(literal) == Some(Types::NUMBER))?
        .value()
        .parse()
        .ok()
}

/// As `text`, unless a program may replace it.
pub fn final_text(expression: &Expr) -> Option<&str> {
    text(expression).filter(|_| expression.term().is_some_and(|term| term.is_final))
}
