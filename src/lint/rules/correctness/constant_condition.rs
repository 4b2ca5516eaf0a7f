use itertools::Itertools;
use spargebra::algebra::Function;

use crate::algebra::{Comparison, Expr, Operator};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::inference::{Inference, definition, each_expression};
use crate::semantic::literals::{self, final_text, is_constant};
use crate::vocabulary::types::Types;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A condition that is always true or always false.",
    explanation: "The rule reports `!=` joined by `||`, tests that contradict each other, a variable compared with \
                  itself, a bare constant beside `||` or `&&`, LCASE against capitals or UCASE against small letters, \
                  a type test that cannot succeed, and the language of a STR, which has none.",
    bad: "SELECT * { ?s :color ?color FILTER(?color != :red || ?color != :blue) }",
    good: "SELECT * { ?s :color ?color FILTER(?color != :red && ?color != :blue) }",
};

/// How many tests of one list are compared with each other.
const MAX_TESTS: usize = 32;

/// A comparison with a constant, turned so that the constant is on the right.
#[derive(Clone, Copy)]
struct Test<'a> {
    whole: &'a Expr,
    value: &'a Expr,
    comparison: Comparison,
    constant: &'a Expr,
}

impl<'a> Test<'a> {
    fn of(whole: &'a Expr) -> Option<Self> {
        use Comparison::*;
        if let (Operator::Not, [negated]) = (&whole.operator, whole.arguments.as_slice()) {
            let test = Self::of(negated).filter(|test| test.comparison == Equal)?;
            return Some(Self { whole, comparison: NotEqual, ..test });
        }
        let (Operator::Compare(comparison), [left, right]) = (&whole.operator, whole.arguments.as_slice()) else {
            return None;
        };
        match (is_constant(left), is_constant(right)) {
            (false, true) => Some(Self { whole, value: left, comparison: *comparison, constant: right }),
            (true, false) => {
                let comparison = match *comparison {
                    Less => Greater,
                    LessOrEqual => GreaterOrEqual,
                    Greater => Less,
                    GreaterOrEqual => LessOrEqual,
                    symmetric => symmetric,
                };
                Some(Self { whole, value: right, comparison, constant: left })
            }
            _ => None,
        }
    }

    fn has_same_value(self, model: &Model, other: Self) -> bool {
        model.text(self.value.span) == model.text(other.value.span) && !self.value.any(Expr::is_volatile)
    }

    /// Whether this requires a language of the value that `other` requires to be a string without one.
    fn needs_language_of(self, model: &Model, other: Self) -> bool {
        let (Operator::Function(Function::Lang), [text]) = (&self.value.operator, self.value.arguments.as_slice())
        else {
            return false;
        };
        (self.comparison, other.comparison) == (Comparison::Equal, Comparison::Equal)
            && model.text(text.span) == model.text(other.value.span)
            && final_text(self.constant).is_some_and(|language| !language.is_empty())
            && other.constant.term().and_then(literals::plain_string).is_some()
    }

    /// Whether this is a lower limit, and `other` is an upper limit below it.
    fn is_above(self, other: Self) -> bool {
        use Comparison::*;
        let are_limits = matches!((self.comparison, other.comparison), (Greater | GreaterOrEqual, Less | LessOrEqual));
        let numbers = || literals::number(self.constant).zip(literals::number(other.constant));
        let dates = || month_of(self.constant).zip(month_of(other.constant));
        are_limits && (numbers().is_some_and(|(low, high)| low > high) || dates().is_some_and(|(low, high)| low > high))
    }
}

/// The `2020-01` of a date. Days are left out, because time zones can reorder them.
fn month_of(constant: &Expr) -> Option<&str> {
    let literal = constant.term()?.literal()?;
    let is_date = matches!(literal.datatype().as_str().rsplit('#').next(), Some("date" | "dateTime"));
    literal
        .value()
        .get(..7)
        .filter(|month| is_date && month.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-'))
        .filter(|month| !month.starts_with('-'))
}

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for &expression in &model.parts.expressions {
        let operands = &expression.arguments;
        match &expression.operator {
            Operator::Or => {
                diagnostics.extend(check_unequal_alternatives(model, operands));
                diagnostics.extend(operands.iter().find_map(check_bare_constant));
            }
            Operator::And => {
                diagnostics.extend(check_contradiction(model, operands));
                diagnostics.extend(operands.iter().find_map(check_bare_constant));
            }
            Operator::Compare(_) | Operator::In => diagnostics.extend(check_comparison(model, expression)),
            Operator::Function(function) => diagnostics.extend(check_call(model, function, expression)),
            _ => {}
        }
    }
    if model.parts.expressions.iter().any(|expression| tested_types(expression).is_some()) {
        each_expression(model, |inference, expression, _| check_type_tests(inference, expression, diagnostics));
    }
    // The branches of a template's `if` may hold filters that contradict each other.
    if model.tree.control_tags.is_empty() {
        for group in model.parts.groups.iter().filter(|group| group.filters.len() > 1) {
            diagnostics.extend(check_contradiction(model, &group.filters));
        }
    }
}

fn tested_types(call: &Expr) -> Option<Types> {
    match call.operator {
        Operator::Function(Function::IsIri | Function::IsBlank) => Some(Types::RESOURCE),
        Operator::Function(Function::IsLiteral) => Some(Types::LITERAL),
        Operator::Function(Function::IsNumeric) => Some(Types::NUMBER),
        _ => None,
    }
}

/// A test that is negated, or that chooses a branch of IF, is a guard. It does no harm where it is not needed.
fn check_type_tests(inference: Inference, expression: &Expr, diagnostics: &mut Diagnostics) {
    if matches!(expression.operator, Operator::And | Operator::Or) {
        return expression.arguments.iter().for_each(|operand| check_type_tests(inference, operand, diagnostics));
    }
    let (Some(tested), [argument]) = (tested_types(expression), expression.arguments.as_slice()) else { return };
    let found = inference.of(argument);
    if found.types.is_never(tested) {
        let message = format!("this test is always false, because its argument is {}", found.types.description());
        let diagnostic = Diagnostic::new(Rule::ConstantCondition, expression.span, message);
        diagnostics
            .push(diagnostic.with_source(found).help("test another variable, or the value before its conversion"));
    }
}

fn pairs(operands: &[Expr]) -> impl Iterator<Item = (Test<'_>, Test<'_>)> {
    operands.iter().take(MAX_TESTS).filter_map(Test::of).tuple_combinations()
}

fn check_unequal_alternatives(model: &Model, operands: &[Expr]) -> Option<Diagnostic> {
    let (first, second) = pairs(operands).find(|(first, second)| {
        (first.comparison, second.comparison) == (Comparison::NotEqual, Comparison::NotEqual)
            && first.has_same_value(model, *second)
            && are_different(first.constant, second.constant)
    })?;
    let span = first.whole.span.to(second.whole.span);
    let diagnostic = Diagnostic::new(Rule::ConstantCondition, span, "this condition is always true");
    Some(diagnostic.label("every value differs from one of the two").help("use `&&`, or `NOT IN (…)`"))
}

fn check_contradiction(model: &Model, operands: &[Expr]) -> Option<Diagnostic> {
    pairs(operands).find_map(|(first, second)| {
        let are_equalities = (first.comparison, second.comparison) == (Comparison::Equal, Comparison::Equal);
        let help = if first.needs_language_of(model, second) || second.needs_language_of(model, first) {
            "give the string its language tag, or compare `STR(…)` with it"
        } else if !first.has_same_value(model, second) {
            return None;
        } else if are_equalities && are_different(first.constant, second.constant) {
            "to accept either value, use `||` or `IN (…)`; to require both, match two variables"
        } else if first.is_above(second) || second.is_above(first) {
            "swap the limits, or use `||` for the values outside a range"
        } else {
            return None;
        };
        let diagnostic = Diagnostic::new(Rule::ConstantCondition, second.whole.span, "no value passes both tests");
        Some(diagnostic.related(first.whole.span, "this must be true as well").help(help))
    })
}

/// Whether no value is equal to both constants.
fn are_different(left: &Expr, right: &Expr) -> bool {
    if let Some((left, right)) = literals::number(left).zip(literals::number(right)) {
        return left != right;
    }
    let iris = || left.term()?.final_iri().zip(right.term()?.final_iri());
    final_text(left).zip(final_text(right)).or_else(iris).is_some_and(|(left, right)| left != right)
}

/// Reports the `"b"` of `?x = "a" || "b"`. Generated queries write `true`, `0` and `1` there on purpose.
fn check_bare_constant(operand: &Expr) -> Option<Diagnostic> {
    let is_text = final_text(operand).is_some_and(|text| !text.is_empty());
    let is_number = literals::number(operand).is_some_and(|number| number != 0.0 && number != 1.0);
    (is_text || is_number).then(|| {
        Diagnostic::new(Rule::ConstantCondition, operand.span, "a constant on its own is always true")
            .help("repeat the comparison for each value, or use `IN (…)`")
    })
}

fn check_comparison<'a>(model: &Model<'a>, comparison: &'a Expr) -> Option<Diagnostic> {
    let (left, others) = comparison.arguments.split_first()?;
    let right = others.first()?;
    match comparison.operator {
        Operator::Compare(Comparison::Equal | Comparison::NotEqual | Comparison::SameTerm) | Operator::In => {
            let by_case = others.iter().find_map(|other| check_case(model, left, other));
            by_case.or_else(|| check_case(model, right, left)).or_else(|| check_same_variable(comparison))
        }
        _ => check_same_variable(comparison),
    }
}

/// `?x = ?x` is left alone, because it is a known test for NaN and for a bound variable.
fn check_same_variable(comparison: &Expr) -> Option<Diagnostic> {
    use Comparison::*;
    let [left, right] = comparison.arguments.as_slice() else { return None };
    let is_strict = matches!(comparison.operator, Operator::Compare(NotEqual | Less | Greater));
    (is_strict && left.var().is_some() && left.var() == right.var()).then(|| {
        Diagnostic::new(Rule::ConstantCondition, comparison.span, "a variable is compared with itself")
            .label("so this is never true")
            .help("one side should probably be another variable")
    })
}

fn check_call<'a>(model: &Model<'a>, function: &Function, call: &'a Expr) -> Option<Diagnostic> {
    use Function::*;
    match (function, call.arguments.as_slice()) {
        (Contains | StrStarts | StrEnds, [text, part]) => check_case(model, text, part),
        (Regex, [text, pattern]) => {
            // In an escape, a class or an inline flag, a letter need not stand for itself.
            let is_words = !literals::text(pattern)?.contains(['\\', '[', '?']);
            is_words.then(|| check_case(model, text, pattern))?
        }
        (Lang, [text]) if matches!(definition(model, text).operator, Operator::Function(Str)) => Some(
            Diagnostic::new(Rule::ConstantCondition, call.span, "this is always empty, because STR drops the language")
                .help("apply LANG to the original value"),
        ),
        _ => None,
    }
}

/// Reports a constant with a letter that LCASE or UCASE has removed from the other side.
fn check_case<'a>(model: &Model<'a>, value: &'a Expr, constant: &Expr) -> Option<Diagnostic> {
    let written = final_text(constant)?;
    let mut converted = definition(model, value);
    if let (Operator::Function(Function::Str), [inner]) = (&converted.operator, converted.arguments.as_slice()) {
        converted = inner;
    }
    let (message, help) = match converted.operator {
        Operator::Function(Function::LCase) if written.to_lowercase() != written => {
            ("this string has a capital letter, and the result of LCASE has none", "write it in lower case")
        }
        Operator::Function(Function::UCase) if written.to_uppercase() != written => {
            ("this string has a small letter, and the result of UCASE has none", "write it in upper case")
        }
        _ => return None,
    };
    let diagnostic = Diagnostic::new(Rule::ConstantCondition, constant.span, message);
    Some(diagnostic.label("so it never matches").related(converted.span, "converted here").help(help))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::ConstantCondition;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?s :p ?o FILTER(?o = 'a') FILTER(?o = 'b') }",
                "ASK { ?s :p ?o FILTER(?o > 10 && 5 > ?o || ?o != ?o) }",
                "ASK { ?s :p ?o FILTER(?o = 'a' || 'b') }",
                "ASK { ?s :p ?o BIND(LCASE(?o) AS ?l) FILTER(CONTAINS(?l, 'Tim')) }",
                "ASK { ?s :p ?o FILTER(LANG(STR(?o)) = 'en') }",
                "ASK { ?s :p ?o FILTER(LANG(?o) = 'en' && ?o = 'Paris') }",
                "ASK { ?s :p ?o FILTER(isLiteral(?s)) FILTER(!isLiteral(?s)) FILTER(!(?o = 1) || !(?o = 2)) }",
            ],
        );
    }

    #[test]
    fn a_range_of_dates_can_be_empty() {
        let range = |from, to| format!("ASK {{ ?s :p ?o FILTER(?o >= '{from}'^^xsd:date && ?o < '{to}'^^xsd:date) }}");
        flags(RULE, &range("2021-01-01", "2020-01-01"), &["?o < '2020-01-01'^^xsd:date"]);
        silent(RULE, &range("2020-01-01", "2021-01-01"));
        silent(RULE, &range("-0500-01-01", "-0400-01-01"));
    }

    #[test]
    fn conditions_that_depend_on_the_row_are_not_reported() {
        for condition in [
            "?o != :a || ?s != :b",
            "?o != 1 || ?o != 1.0",
            "?o = 1 && ?o = 1.0",
            "?o >= 5 && ?o <= 5",
            "?o < 5 || ?o > 10",
            "RAND() > 0.6 && RAND() < 0.4",
            "?o = ?o || false || 0",
            "LCASE(?o) = LCASE('Tim') || LCASE(?o) = '$NAME' || UCASE(?o) = 'É1'",
            r"REGEX(LCASE(?o), 'Tim', 'i') || REGEX(LCASE(?o), '\\S')",
        ] {
            silent(RULE, &format!("ASK {{ ?s :p ?o FILTER({condition}) }}"));
        }
    }
}
