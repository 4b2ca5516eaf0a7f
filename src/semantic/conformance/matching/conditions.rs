//! Checks the expressions of one block against what its variables can be.

use itertools::Itertools;
use spargebra::algebra::Function;

use super::mismatch::{Mismatch, Needed};
use super::state::{Known, Matcher, State, constant};
use crate::algebra::{Comparison, Expr, Operator, Var};
use crate::semantic::conformance::blocks::{Block, Key};
use crate::semantic::conformance::comparisons::{Test, alternatives, disjuncts};
use crate::text::Span;
use crate::vocabulary::summary::{Kind, Literals};
use crate::vocabulary::types::Types;

/// Finds the conditions that never hold.
pub fn check_all<'a>(matcher: &Matcher<'a>, block: &Block<'a>, state: &State<'a>, found: &mut Vec<Mismatch<'a>>) {
    let checker = Checker { matcher, state };
    for condition in &block.conditions {
        let mismatches: Option<Vec<_>> = disjuncts(condition).into_iter().map(|part| checker.condition(part)).collect();
        found.extend(mismatches.into_iter().flatten().next());
    }
}

/// Finds the sums and the arithmetic that always fail, and a ranking by IRIs.
pub fn check_computed<'a>(matcher: &Matcher<'a>, block: &Block<'a>, state: &State<'a>, found: &mut Vec<Mismatch<'a>>) {
    let checker = Checker { matcher, state };
    let mut operands = block.summed.clone();
    for expression in block.computed.iter().chain(&block.conditions) {
        arithmetic_operands(expression, &mut operands);
    }
    let may_be_number = |kind: &Kind| literals(kind).is_some_and(|kind| !kind.types().is_some_and(Types::is_text));
    let failing = operands.into_iter().map(|operand| checker.needs(operand, Needed::Number, may_be_number));
    found.extend(failing.flatten());
    found.extend(block.ranked_by.and_then(|key| checker.sort_key(key)));
}

/// IF and COALESCE are skipped, because they may guard against the failure.
fn arithmetic_operands<'a>(expression: &'a Expr, operands: &mut Vec<&'a Expr>) {
    match expression.operator {
        Operator::If | Operator::Coalesce => return,
        Operator::Arithmetic(_) => operands.extend(&expression.arguments),
        _ => {}
    }
    for argument in &expression.arguments {
        arithmetic_operands(argument, operands);
    }
}

fn literals(kind: &Kind) -> Option<&Literals> {
    match kind {
        Kind::Literals(literals) => Some(literals),
        Kind::Resources(_) => None,
    }
}

struct Checker<'c, 'a> {
    matcher: &'c Matcher<'a>,
    state: &'c State<'a>,
}

impl<'a> Checker<'_, 'a> {
    fn condition(&self, condition: &'a Expr) -> Option<Mismatch<'a>> {
        use Function::{Contains, LangMatches, Regex, StrEnds, StrStarts};
        if let Some(tests) = alternatives(condition) {
            let mismatches: Option<Vec<_>> = tests.into_iter().map(|test| self.comparison(test)).collect();
            return mismatches?.into_iter().next();
        }
        match (&condition.operator, &condition.arguments[..]) {
            (Operator::Compare(Comparison::Equal), [left, right]) => {
                self.language(left, right, false).or_else(|| self.language(right, left, false))
            }
            (Operator::Function(LangMatches), [left, right]) => self.language(left, right, true),
            (Operator::Function(Contains | StrStarts | StrEnds | Regex), [text, ..]) => {
                // Some stores apply these to any literal.
                self.needs(without_case_change(text), Needed::String, |kind| literals(kind).is_some())
            }
            _ => None,
        }
    }

    fn comparison(&self, test: Test<'a>) -> Option<Mismatch<'a>> {
        let term = test.constant;
        constant(term)?;
        let fits = |kind: &Kind| match (literals(kind), term.literal()) {
            (None, other) => other.is_none(),
            (Some(_), None) => false,
            (Some(kind), Some(literal)) => match (kind.types(), Types::of_literal(literal)) {
                (Some(own), Some(other)) if test.is_equality && own.is_text() && other.is_text() => {
                    kind.language.as_deref() == literal.language().map(str::to_ascii_lowercase).as_deref()
                }
                (Some(own), Some(other)) => own.is_comparable_with(other),
                _ => true,
            },
        };
        self.never_is(test.var, term.span, Needed::Like(term), fits).or_else(|| {
            let property = self.known(test.var)?.value_of.filter(|_| test.is_equality)?;
            self.matcher.lacks_value(property, term).then_some(Mismatch::Value { term, property: Some(property) })
        })
    }

    /// `LANG(?v) = "en"`, or with `is_range`, `LANGMATCHES(LANG(?v), "en")`.
    fn language(&self, call: &'a Expr, wanted: &'a Expr, is_range: bool) -> Option<Mismatch<'a>> {
        let (Operator::Function(Function::Lang), [argument]) = (&call.operator, &call.arguments[..]) else {
            return None;
        };
        let tag = wanted.term()?.literal()?.value();
        if tag.is_empty() || !tag.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') {
            return None;
        }
        let lower = tag.to_ascii_lowercase();
        let fits = |kind: &Kind| {
            let rest = literals(kind).and_then(|kind| kind.language.as_ref()?.strip_prefix(&lower));
            rest.is_some_and(|rest| rest.is_empty() || (is_range && rest.starts_with('-')))
        };
        self.never_is(argument.var()?, wanted.span, Needed::Language(tag), fits)
    }

    fn sort_key(&self, key: &Expr) -> Option<Mismatch<'a>> {
        let data = self.matcher.data;
        let var = key.var()?;
        let known = self.known(var).filter(|known| known.value_of.is_some())?;
        if data.known_kinds(&known.kinds)?.into_iter().any(|kind| literals(kind).is_some()) {
            return None;
        }
        let is_number = |kind: &Kind| literals(kind).is_some_and(|kind| kind.types() == Some(Types::NUMBER));
        let with_numbers = data.properties.iter().filter(|(_, property)| {
            self.matcher.walker.charge(50 + property.links.len())
                && data.objects(property, &known.kinds).ones().filter_map(|kind| data.kinds.get(kind)).any(is_number)
        });
        let (number, _) = with_numbers.exactly_one().ok()?;
        Some(Mismatch::SortKey { span: key.span, var, kinds: known.kinds.clone(), number })
    }

    fn needs(&self, operand: &Expr, needed: Needed<'a>, fits: impl Fn(&Kind) -> bool) -> Option<Mismatch<'a>> {
        self.never_is(operand.var()?, operand.span, needed, fits)
    }

    fn never_is(&self, var: Var, span: Span, needed: Needed<'a>, fits: impl Fn(&Kind) -> bool) -> Option<Mismatch<'a>> {
        let known = self.known(var)?;
        let kinds = self.matcher.data.known_kinds(&known.kinds)?;
        let is_checked = self.matcher.walker.charge(10 * kinds.len());
        (is_checked && !kinds.into_iter().any(fits)).then(|| Mismatch::Operand {
            span,
            var,
            kinds: known.kinds.clone(),
            site: known.site,
            needed,
        })
    }

    fn known(&self, var: Var) -> Option<&Known<'a>> {
        self.state.get(&Key::Variable(var))
    }
}

fn without_case_change(expression: &Expr) -> &Expr {
    match (&expression.operator, &expression.arguments[..]) {
        (Operator::Function(Function::LCase | Function::UCase), [inner]) => without_case_change(inner),
        _ => expression,
    }
}
