//! Reads the calls of REGEX and REPLACE.

use spargebra::algebra::Function;

use crate::algebra::{Expr, Operator};
use crate::regex::{self, Flags, Regex, RegexError};
use crate::text::Span;

/// An argument that is a final literal.
#[derive(Clone, Copy)]
pub struct Constant<'a> {
    pub value: &'a str,
    pub span: Span,
}

pub struct RegexCall<'a> {
    pub pattern: Option<Constant<'a>>,
    pub flags: Option<Constant<'a>>,
    /// The third argument of REPLACE.
    pub replacement: Option<&'a Expr>,
    pub last_argument: Span,
}

impl<'a> Constant<'a> {
    pub fn of(argument: &'a Expr) -> Option<Self> {
        Some(Self { value: argument.term()?.final_literal()?.value(), span: argument.span })
    }
}

impl<'a> RegexCall<'a> {
    /// `None` also if the flags are computed, since they could change the syntax of the pattern.
    pub fn of(call: &'a Expr) -> Option<Self> {
        let (replacement, flags) = match call.operator {
            Operator::Function(Function::Regex) => (None, call.arguments.get(2)),
            Operator::Function(Function::Replace) => (call.arguments.get(2), call.arguments.get(3)),
            _ => return None,
        };
        let flags = match flags {
            Some(argument) => Some(Constant::of(argument)?),
            None => None,
        };
        let pattern = call.arguments.get(1).and_then(Constant::of);
        Some(Self { pattern, flags, replacement, last_argument: call.arguments.last()?.span })
    }

    /// The flags, and the first letter that is none.
    pub fn read_flags(&self) -> (Flags, Option<char>) {
        Flags::read(self.flags.map_or("", |flags| flags.value))
    }

    /// `None` if the pattern is not a constant.
    pub fn parse(&self) -> Option<(Constant<'a>, Result<Regex, RegexError>)> {
        self.pattern.map(|pattern| (pattern, regex::parse(pattern.value, self.read_flags().0)))
    }
}
