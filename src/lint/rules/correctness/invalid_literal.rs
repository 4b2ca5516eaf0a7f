use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::algebra::{Comparison, Operator};
use crate::diagnostic::{Diagnostic, Edit, Fix, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::updates;
use crate::syntax::Kind;
use crate::text::Span;
use crate::text::wording::excerpt;
use crate::vocabulary::datatypes::{self, InvalidValue};
use crate::vocabulary::terms::XSD;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A literal whose value is not valid for its XSD datatype.",
    explanation: "Comparing it raises an error, which a FILTER treats as false, so rows are dropped without any \
                  message. A literal that an update deletes is not reported, and neither is a placeholder such as \
                  `TIMESTAMP` or `$date`.",
    bad: "SELECT * { ?s :born ?born FILTER(?born > \"2020-01-01\"^^xsd:dateTime) }",
    good: "SELECT * { ?s :born ?born FILTER(?born > \"2020-01-01T00:00:00\"^^xsd:dateTime) }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let range_limits = LazyCell::new(|| range_limits(model));
    model.parts.each_term(&mut |term| {
        let Some(literal) = term.final_literal() else { return };
        let Some(datatype) = literal.datatype().as_str().strip_prefix(XSD) else { return };
        let value = literal.value();
        let Err(InvalidValue { expected }) = datatypes::validate(value, datatype) else { return };
        if is_deleted(model, term.span) {
            return;
        }
        let message = format!("`{}` is not a valid xsd:{datatype}", excerpt(value));
        let help = match fitting_type(value, datatype) {
            Some(other) => format!("write {expected}, or change the type to xsd:{other}"),
            None => format!("write {expected}"),
        };
        let mut diagnostic = Diagnostic::new(Rule::InvalidLiteral, term.span, message).help(help);
        // Midnight is a good limit for a range, but a poor guess at a value that must match exactly.
        if datatype == "dateTime" && is_plain_date(value) && range_limits.contains(&term.span) {
            diagnostic = diagnostic.fix(add_time(model, term.span, value));
        }
        diagnostics.push(diagnostic);
    });
}

/// An update that removes an invalid literal from the data has to spell it that way.
fn is_deleted(model: &Model, literal: Span) -> bool {
    let is_compared = || model.root().enclosing(literal, Kind::FilterPattern).is_some();
    updates::decides_deletion(model, literal) && !is_compared()
}

/// The operands of `<`, `<=`, `>` and `>=`.
fn range_limits(model: &Model) -> FxHashSet<Span> {
    use Comparison::*;
    let expressions = model.parts.expressions.iter();
    let comparisons = expressions
        .filter(|part| matches!(part.operator, Operator::Compare(Less | LessOrEqual | Greater | GreaterOrEqual)));
    comparisons.flat_map(|comparison| &comparison.arguments).filter_map(|operand| Some(operand.term()?.span)).collect()
}

/// For a date or a time, a related type for which the value is valid.
fn fitting_type(value: &str, datatype: &str) -> Option<&'static str> {
    const DATE_TYPES: [&str; 4] = ["dateTime", "date", "gYearMonth", "gYear"];
    if !DATE_TYPES.contains(&datatype) {
        return None;
    }
    DATE_TYPES.into_iter().find(|other| datatypes::validate(value, other).is_ok())
}

fn is_plain_date(value: &str) -> bool {
    value.len() == "2020-01-31".len() && datatypes::validate(value, "date").is_ok()
}

fn add_time(model: &Model, literal: Span, date: &str) -> Option<Fix> {
    let date_start = literal.start() + model.text(literal).find(date)?;
    Some(Fix::new_unsafe("Add a time", [Edit::insert(date_start + date.len(), "T00:00:00")]))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::InvalidLiteral;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?s :p '2020-01-01T00:00:00'^^xsd:date }",
                "ASK { ?s :p '2023-02-29'^^xsd:date, '128'^^xsd:byte, 'True'^^xsd:boolean }",
            ],
        );
    }

    #[test]
    fn values_are_checked_against_their_types() {
        for literal in ["'1.0'^^xsd:integer", "'inf'^^xsd:double", "'-1'^^xsd:nonNegativeInteger"] {
            flags(RULE, &format!("ASK {{ ?s :p {literal} }}"), &[literal]);
        }
        silent(
            RULE,
            "ASK { ?s :p '2024-02-29'^^xsd:date, '.5'^^xsd:decimal, 1.e3, -7, '-INF'^^xsd:float, '2020-01-01T24:00:00Z'^^xsd:dateTime }",
        );
        silent(
            RULE,
            "ASK { ?s :p '-13798000000-01-01T00:00:00Z'^^xsd:dateTime, 0.1234567890123456789012345678901234567890 }",
        );
    }

    #[test]
    fn no_time_is_added_to_a_date_that_must_match() {
        has_no_fix(RULE, "ASK { ?s :p '2020-01-01'^^xsd:dateTime }");
        has_no_fix(RULE, "ASK { ?s :p ?o FILTER(?o = '2020-01-01'^^xsd:dateTime) }");
        has_no_fix(RULE, "DELETE { ?s :p ?o } WHERE { ?s :p ?o FILTER(?o < '2020-01-01'^^xsd:dateTime) }");
    }

    #[test]
    fn an_update_may_replace_an_invalid_literal() {
        let query = "DELETE { ?s :p 'x'^^xsd:int } INSERT { ?s :p 'y'^^xsd:int } WHERE { ?s :p 'x'^^xsd:int }";
        flags(RULE, query, &["'y'^^xsd:int"]);
    }

    #[test]
    fn a_name_that_a_program_replaces_is_no_value() {
        silent(RULE, "ASK { ?s :p 'START_TIME'^^xsd:dateTime, '$day'^^xsd:date, '%%size%%'^^xsd:integer }");
        flags(
            RULE,
            "ASK { ?s :p 'TRUE'^^xsd:boolean, '$5'^^xsd:decimal }",
            &["'TRUE'^^xsd:boolean", "'$5'^^xsd:decimal"],
        );
    }
}
