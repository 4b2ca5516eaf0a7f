use spargebra::algebra::{AggregateFunction, Function};

use crate::algebra::{Expr, Operator};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::Feature;
use crate::lint::helpers::inference::{Inference, Inferred, Place, each_expression};
use crate::lint::helpers::literals;
use crate::lint::helpers::types::Types;
use crate::lint::{Context, Diagnostics, RuleDocs};
use crate::text::wording::excerpt;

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

/// What a function or an operator needs in one position.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expected {
    Text,
    PlainString,
    Number,
    /// Many engines also calculate with dates.
    Operand,
    Date,
    Literal,
    Iri,
    IriOrText,
    Condition,
}

impl Expected {
    fn types(self) -> Types {
        match self {
            Self::Text => Types::TEXT,
            Self::PlainString => Types::STRING,
            Self::Number => Types::NUMBER,
            Self::Operand => Types::NUMBER | Types::DATES | Types::OTHER,
            Self::Date => Types::DATES,
            Self::Literal => Types::LITERAL,
            Self::Iri => Types::RESOURCE,
            Self::IriOrText => Types::RESOURCE | Types::TEXT,
            Self::Condition => Types::BOOLEAN | Types::NUMBER | Types::TEXT,
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Operand => "a number",
            Self::Date => "a date",
            Self::IriOrText => "a string",
            Self::Condition => "a condition",
            _ => self.types().description(),
        }
    }

    fn help(self, found: Types) -> &'static str {
        match self {
            Self::Text | Self::PlainString | Self::IriOrText => "wrap it in `STR(…)`",
            Self::Operand if found.is_always(Types::TEXT) => {
                "join strings with CONCAT, since only Jena adds them; convert a string with `xsd:decimal(…)`"
            }
            Self::Operand | Self::Number if found == Types::BOOLEAN => "write `IF(…, 1, 0)`",
            Self::Operand | Self::Number => "convert it to a number, as in `xsd:decimal(STR(…))`",
            Self::Date => "convert it with `xsd:dateTime(…)`",
            Self::Literal => "use the variable that holds the literal",
            Self::Iri => "write the datatype as an IRI, without quotes",
            Self::Condition => "compare it with something; to test for one of several values, use `IN (…)`",
        }
    }
}

fn expected_by(operator: &Operator, position: usize) -> Option<Expected> {
    use Function::*;
    let function = match operator {
        Operator::Or | Operator::And | Operator::Not => return Some(Expected::Condition),
        Operator::If if position == 0 => return Some(Expected::Condition),
        Operator::Arithmetic(_) | Operator::Plus | Operator::Minus => return Some(Expected::Operand),
        Operator::Function(function) => function,
        _ => return None,
    };
    Some(match (function, position) {
        (SubStr, 1..) | (Abs | Ceil | Floor | Round, _) => Expected::Number,
        (Regex | Replace, 1..) | (StrLang, _) | (StrDt, 0) => Expected::PlainString,
        (Concat | Contains | StrStarts | StrEnds | StrBefore | StrAfter | Regex | Replace | SubStr, _) => {
            Expected::Text
        }
        (StrLen | LCase | UCase | EncodeForUri | LangMatches, _) => Expected::Text,
        (Md5 | Sha1 | Sha256 | Sha384 | Sha512, _) => Expected::Text,
        (Year | Month | Day | Hours | Minutes | Seconds | Timezone | Tz, _) => Expected::Date,
        (Lang | Datatype, _) => Expected::Literal,
        (StrDt, _) => Expected::Iri,
        (Iri, _) => Expected::IriOrText,
        _ => return None,
    })
}

pub fn check(context: &Context, diagnostics: &mut Diagnostics) {
    let converts_arguments = context.engine().has(Feature::ConvertsArguments);
    each_expression(context, |inference, expression, is_condition| {
        if is_condition && !converts_arguments {
            diagnostics.extend(check_argument(inference, expression, Expected::Condition));
        }
        expression.each(&mut |call| {
            if is_deliberate_error(call) {
                return;
            }
            let mut arguments = call.arguments.iter().enumerate();
            let first_error = arguments.find_map(|(position, argument)| {
                let expected = expected_by(&call.operator, position)?;
                let is_checked = !converts_arguments || expected == Expected::Operand;
                is_checked.then(|| check_argument(inference, argument, expected))?
            });
            diagnostics
                .extend(first_error.or_else(|| check_languages(inference, call).filter(|_| !converts_arguments)));
        });
    });
    for select in &context.parts.selects {
        for aggregate in &select.aggregates {
            if let (AggregateFunction::Sum | AggregateFunction::Avg, Some(argument)) =
                (&aggregate.function, &aggregate.argument)
                && !converts_arguments
            {
                let inference = Inference::new(context, Place::after(&select.pattern));
                diagnostics.extend(check_argument(inference, argument, Expected::Number));
            }
        }
    }
}

/// `1 + ""` and `?x + ""` are written to raise an error, as in the branch of an IF that should leave no value.
fn is_deliberate_error(call: &Expr) -> bool {
    matches!(call.operator, Operator::Arithmetic(_) | Operator::Plus | Operator::Minus)
        && call.arguments.iter().any(|operand| literals::text(operand) == Some(""))
}

fn check_argument(inference: Inference, argument: &Expr, expected: Expected) -> Option<Diagnostic> {
    let found = inference.of(argument);
    if !found.types.is_never(expected.types()) {
        return None;
    }
    let message = format!("this is {}, where {} is needed", found.types.description(), expected.description());
    Some(report(argument, found, message).help(expected.help(found.types)))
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
    use crate::diagnostic::Rule;
    use crate::dialect::Feature;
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
