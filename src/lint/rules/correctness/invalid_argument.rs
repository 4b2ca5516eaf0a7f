use spargebra::algebra::{AggregateFunction, Function};

use crate::algebra::{Arithmetic, Expr, Operator};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::Feature;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::inference::{Inference, Inferred, Place, each_expression};
use crate::semantic::literals;
use crate::semantic::signatures::{CONDITION, IRI_OR_TEXT, OPERAND, expected_by};
use crate::text::wording::excerpt;
use crate::vocabulary::types::Types;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A function or an operator whose argument never has a type that it accepts.",
    explanation: "SPARQL does not convert types. The expression raises an error, so a FILTER drops the row and a BIND \
                  leaves its variable unbound. Examples are arithmetic on a string, CONCAT of a number, YEAR of a \
                  string, an IRI as a condition, and CONTAINS with a language tag that its first argument lacks. \
                  Arithmetic on the empty string, such as `1 + \"\"`, is a known way to raise an error and is not \
                  reported. Virtuoso converts most arguments, so under its dialect only arithmetic is checked.",
    bad: "SELECT * { ?s :born ?date BIND(CONCAT(\"born in \", YEAR(?date)) AS ?text) }",
    good: "SELECT * { ?s :born ?date BIND(CONCAT(\"born in \", STR(YEAR(?date))) AS ?text) }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let converts_arguments = model.engine().has(Feature::ConvertsArguments);
    let adds_strings = model.engine().has(Feature::AddsStrings);
    each_expression(model, |inference, expression, is_condition| {
        if is_condition && !converts_arguments {
            diagnostics.extend(check_argument(inference, expression, CONDITION));
        }
        expression.each(&mut |call| {
            if is_deliberate_error(call) || (adds_strings && may_join_strings(inference, call)) {
                return;
            }
            let mut arguments = call.arguments.iter().enumerate();
            let first_error = arguments.find_map(|(position, argument)| {
                let expected = expected_by(&call.operator, position)?;
                let is_checked = !converts_arguments || expected == OPERAND;
                is_checked.then(|| check_argument(inference, argument, expected))?
            });
            diagnostics
                .extend(first_error.or_else(|| check_languages(inference, call).filter(|_| !converts_arguments)));
        });
    });
    for select in &model.parts.selects {
        for aggregate in &select.aggregates {
            if let (AggregateFunction::Sum | AggregateFunction::Avg, Some(argument)) =
                (&aggregate.function, &aggregate.argument)
                && !converts_arguments
            {
                let inference = Inference::new(model, Place::after(&select.pattern));
                diagnostics.extend(check_argument(inference, argument, Types::NUMBER));
            }
        }
    }
}

fn may_join_strings(inference: Inference, call: &Expr) -> bool {
    matches!(&call.operator, Operator::Arithmetic(operators) if operators.iter().all(|operator| *operator == Arithmetic::Add))
        && !call.arguments.iter().any(|operand| inference.types(operand).is_never(Types::TEXT))
}

/// `1 + ""` and `?x + ""` are written to raise an error, as in the branch of an IF that should leave no value.
fn is_deliberate_error(call: &Expr) -> bool {
    matches!(call.operator, Operator::Arithmetic(_) | Operator::Plus | Operator::Minus)
        && call.arguments.iter().any(|operand| literals::text(operand) == Some(""))
}

fn check_argument(inference: Inference, argument: &Expr, expected: Types) -> Option<Diagnostic> {
    let found = inference.of(argument);
    if !found.types.is_never(expected) {
        return None;
    }
    let (needed, help) = advice(expected, found.types);
    let message = format!("this is {}, where {} is needed", found.types.description(), needed);
    Some(report(argument, found, message).help(help))
}

/// What is needed, and how to get it.
fn advice(expected: Types, found: Types) -> (&'static str, &'static str) {
    match expected {
        OPERAND if found.is_text() => {
            ("a number", "join strings with CONCAT, since only Jena adds them; convert a string with `xsd:decimal(…)`")
        }
        OPERAND | Types::NUMBER if found == Types::BOOLEAN => ("a number", "write `IF(…, 1, 0)`"),
        OPERAND | Types::NUMBER => ("a number", "convert it to a number, as in `xsd:decimal(STR(…))`"),
        CONDITION => ("a condition", "compare it with something; to test for one of several values, use `IN (…)`"),
        Types::TIMES => ("a date", "convert it with `xsd:dateTime(…)`"),
        Types::LITERAL => ("a literal", "use the variable that holds the literal"),
        Types::RESOURCE => ("an IRI", "write the datatype as an IRI, without quotes"),
        IRI_OR_TEXT => ("a string", "wrap it in `STR(…)`"),
        _ => (expected.description(), "wrap it in `STR(…)`"),
    }
}

fn report(argument: &Expr, found: Inferred, message: String) -> Diagnostic {
    Diagnostic::new(Rule::InvalidArgument, argument.span, message)
        .label("so by the standard, the expression fails")
        .with_source(found)
}

/// The second string of CONTAINS and its kin may have a language tag only if the first has the same one.
fn check_languages(inference: Inference, call: &Expr) -> Option<Diagnostic> {
    use Function::*;
    if let (Operator::Function(LangMatches), [tag, _]) = (&call.operator, call.arguments.as_slice()) {
        let found = inference.of(tag);
        let message = "LANGMATCHES takes a language tag, and this is a text".to_owned();
        let is_text = found.types == Types::TEXT && tag.var().is_some();
        return is_text
            .then(|| report(tag, found, message).label("so it compares the text").help("wrap it in `LANG(…)`"));
    }
    let (Operator::Function(Contains | StrStarts | StrEnds | StrBefore | StrAfter), [first, second]) =
        (&call.operator, call.arguments.as_slice())
    else {
        return None;
    };
    let found = inference.of(second);
    if found.types != Types::LANGUAGE_STRING {
        return None;
    }
    let message = match (language_of(first), language_of(second)) {
        (Some(left), Some(right)) if left != right => {
            format!("this string is in `{}`, but the first argument is in `{}`", excerpt(right), excerpt(left))
        }
        _ if inference.types(first) == Types::STRING => {
            "this string has a language tag, but the first argument has none".to_owned()
        }
        _ => return None,
    };
    Some(report(second, found, message).help("remove the language tag, or wrap it in `STR(…)`"))
}

fn language_of(expression: &Expr) -> Option<&str> {
    expression.term()?.literal()?.language()
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::InvalidArgument;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT * { ?s :code ?c BIND('item-' + ?c AS ?x) }",
                "ASK { ?s :role ?r FILTER(?r = :a || :b) }",
                "ASK { ?s :p ?o FILTER(CONTAINS(STR(?o), 'a'@en)) }",
                "ASK { ?s rdfs:label ?label FILTER(LANGMATCHES(?label, 'en')) }",
                "SELECT (SUM(?n) AS ?total) { ?s rdfs:label ?n }",
            ],
        );
    }

    #[test]
    fn each_position_has_its_type() {
        for (expression, flagged) in [
            ("YEAR(STR(?o))", "STR(?o)"),
            ("SUBSTR(?o, '1')", "'1'"),
            ("STRLEN(NOW())", "NOW()"),
            ("LANG(?s)", "?s"),
            ("MD5(?s)", "?s"),
            ("STRDT(?o, 'xsd:int')", "'xsd:int'"),
            ("STRLANG('a'@en, 'fr')", "'a'@en"),
            ("IRI(1 + ?o)", "1 + ?o"),
            ("IF(?s, 1, 2)", "?s"),
            ("STRSTARTS('a'@fr, 'a'@en)", "'a'@en"),
            ("2 * (?o > 1)", "?o > 1"),
        ] {
            flags(RULE, &format!("SELECT * {{ ?s :p ?o BIND({expression} AS ?x) }}"), &[flagged]);
        }
    }

    #[test]
    fn what_can_succeed_is_not_reported() {
        for expression in [
            "NOW() - ?o",
            "?o + 'P1D'^^xsd:duration",
            "CONCAT(?o, 'a'@en, IF(?o, 1, 'b'))",
            "CONTAINS(?o, 'a'@en)",
            "YEAR('2020'^^xsd:gYear)",
            "IF(STRLEN(?o), 1, 1 + '')",
            "STRLEN(:custom(?o))",
        ] {
            silent(RULE, &format!("SELECT * {{ ?s :p ?o BIND({expression} AS ?x) }}"));
        }
    }

    #[test]
    fn virtuoso_converts_arguments() {
        assert_eq!(rules_in(Dialect::Virtuoso, "SELECT * { ?s :p ?o BIND(CONCAT(?o, 1) AS ?x) }"), []);
    }
}
