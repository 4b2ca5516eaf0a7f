//! Hashes for a join by `=`.
//!
//! `=` converts two numbers to a common type first, so it is not transitive: 16777216 and 16777217 are both equal to
//! one float. No single hash can keep them apart, and so a number is hashed in the type that it is compared in.

use std::hash::{BuildHasher, Hash};

use oxrdf::TermRef;
use oxrdf::vocab::xsd;
use oxsdatatypes::{Decimal, Double, Float};
use rustc_hash::FxBuildHasher;
use spareval::ExpressionTerm as Value;

use crate::eval::order::{SortKey, is_large_number, ordered_bits, value_of};

/// Two values are compared in the greater of their types.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ComparedAs {
    /// Integers, decimals, and all that is not a number.
    Exact,
    Float,
    Double,
}

impl ComparedAs {
    pub fn of(term: TermRef) -> Self {
        match term {
            TermRef::Literal(literal) if literal.datatype() == xsd::FLOAT => Self::Float,
            TermRef::Literal(literal) if literal.datatype() == xsd::DOUBLE => Self::Double,
            TermRef::Triple(triple) => Self::of(triple.object.as_ref()),
            _ => Self::Exact,
        }
    }
}

/// Terms that are `=` in this type have the same hash.
pub fn value_hash(term: TermRef, compared_as: ComparedAs) -> u64 {
    match term {
        TermRef::Literal(literal) if literal.datatype() != xsd::STRING => match value_of(literal) {
            Value::IntegerLiteral(number) => of_exact(number, compared_as),
            Value::DecimalLiteral(number) => of_exact(number, compared_as),
            Value::FloatLiteral(number) => of_double(number.into()),
            Value::DoubleLiteral(number) => of_double(number),
            // These can only be equal to each other.
            _ if is_large_number(literal.value(), literal.datatype()) => {
                hash(literal.value().trim_start_matches(['+', '-', '0']))
            }
            // Different time zones can make different texts of these equal.
            Value::GDayLiteral(_) | Value::GMonthLiteral(_) | Value::GMonthDayLiteral(_) => hash(literal.datatype()),
            _ => hash(SortKey::of_term(term)),
        },
        TermRef::Triple(triple) => {
            hash((&triple.subject, &triple.predicate, value_hash(triple.object.as_ref(), compared_as)))
        }
        _ => hash(term),
    }
}

fn of_exact(number: impl Into<Decimal> + Into<Float> + Into<Double>, compared_as: ComparedAs) -> u64 {
    match compared_as {
        ComparedAs::Exact => hash::<Decimal>(number.into()),
        ComparedAs::Float => of_double(Into::<Float>::into(number).into()),
        ComparedAs::Double => of_double(number.into()),
    }
}

fn of_double(number: Double) -> u64 {
    hash(ordered_bits(number.into()))
}

fn hash<T: Hash>(value: T) -> u64 {
    FxBuildHasher.hash_one(value)
}
