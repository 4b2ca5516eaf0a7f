use itertools::Itertools;

use crate::algebra::{Comparison, Expr, Operator};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::inference::{Inference, each_expression};
use crate::semantic::literals::{self, plain_string};
use crate::vocabulary::datatypes;
use crate::vocabulary::types::Types;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A date that is written as a plain string in a comparison, or without quotes.",
    explanation: "A typed date cannot be compared with a string, so the FILTER drops every row. Without quotes, \
                  `2020-01-31` is a subtraction. If your data has its dates as plain strings, write `STR(?date)` to \
                  say so, or turn this rule off.",
    bad: "SELECT * { ?s :born ?date FILTER(?date > \"2020-01-31\") }",
    good: "SELECT * { ?s :born ?date FILTER(?date > \"2020-01-31\"^^xsd:date) }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    use Comparison::*;
    each_expression(model, |inference, expression, _| {
        expression.each(&mut |part| match (&part.operator, part.arguments.as_slice()) {
            (Operator::Compare(Less | LessOrEqual | Greater | GreaterOrEqual), [left, right]) => {
                diagnostics.extend(check_string(inference, left, right));
                diagnostics.extend(check_string(inference, right, left));
            }
            // Data with dates as plain strings is common, but seldom has times in them.
            (Operator::Compare(Equal), [left, right])
                if literals::text(right).is_some_and(|text| text.contains('T')) =>
            {
                diagnostics.extend(check_string(inference, left, right));
            }
            (Operator::Arithmetic(_), [_, _, _]) => diagnostics.extend(check_subtraction(model, part)),
            _ => {}
        });
    });
}

fn check_string(inference: Inference, variable: &Expr, constant: &Expr) -> Option<Diagnostic> {
    variable.var()?;
    let value = plain_string(constant.term()?)?;
    let datatype = ["date", "dateTime"].into_iter().find(|datatype| datatypes::validate(value, datatype).is_ok())?;
    // `impossible-comparison` decides when the type is known.
    if !inference.types(variable).contains(Types::STRING | Types::DATES) {
        return None;
    }
    let diagnostic = Diagnostic::new(Rule::UntypedDate, constant.span, "this is a plain string, not a date")
        .label("a typed date cannot be compared with it")
        .help(format!("add `^^xsd:{datatype}`; if the data has plain strings, wrap the other side in `STR(…)`"));
    Some(diagnostic)
}

fn check_subtraction(model: &Model, arithmetic: &Expr) -> Option<Diagnostic> {
    let numbers = model.text(arithmetic.span).split('-').map(|number| number.trim().parse::<u16>().ok());
    let (Some(year), Some(month), Some(day)) = numbers.collect_tuple()? else { return None };
    let written = format!("{year}-{month:02}-{day:02}");
    datatypes::validate(&written, "date").ok()?;
    let diagnostic = Diagnostic::new(Rule::UntypedDate, arithmetic.span, "this is a subtraction, not a date");
    Some(diagnostic.help(format!("write `\"{written}\"^^xsd:date`")))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UntypedDate;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["ASK { ?s :born ?date FILTER(?date > 2020-01-31) }"]);
    }

    #[test]
    fn a_subtraction_may_have_spaces_and_short_numbers() {
        flags(RULE, "ASK { ?s :p ?o FILTER(?o = xsd:date(2020 - 1 - 31)) }", &["2020 - 1 - 31"]);
    }

    #[test]
    fn strings_may_be_compared_with_strings() {
        silent(RULE, "ASK { ?s :p ?o FILTER(STR(?o) > '2020-01-31' && ?o > '2020' && ?o > 2020 - 30 - 10) }");
        silent(RULE, "ASK { ?s :p ?o BIND(SUBSTR(STR(?o), 1, 10) AS ?day) FILTER(?day > '2020-01-31') }");
        flags(RULE, "ASK { ?s :p ?o FILTER('2020-01-31T10:00:00Z' <= ?o) }", &["'2020-01-31T10:00:00Z'"]);
    }
}
