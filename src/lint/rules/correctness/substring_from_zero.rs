use spargebra::algebra::Function;

use crate::algebra::Operator;
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::literals;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "SUBSTR from position 0.",
    explanation: "The first character is at position 1. From 0, the standard gives one character less than the length \
                  asks for, and other engines give the full length or an error. There is no fix, because the length \
                  may already make up for it. Cutting a text to 25 characters or more is not reported.",
    bad: "SELECT * { ?s :code ?code BIND(SUBSTR(?code, 0, 4) AS ?year) }",
    good: "SELECT * { ?s :code ?code BIND(SUBSTR(?code, 1, 4) AS ?year) }",
};

/// A text is cut to this length or more only to be shown, and one character does not matter then.
const MIN_TRUNCATION: f64 = 25.0;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for call in &model.parts.expressions {
        let (Operator::Function(Function::SubStr), [_, start, rest @ ..]) = (&call.operator, call.arguments.as_slice())
        else {
            continue;
        };
        let is_truncation = rest.first().and_then(literals::number).is_some_and(|length| length >= MIN_TRUNCATION);
        if literals::number(start) != Some(0.0) || is_truncation {
            continue;
        }
        let label = match rest.first().map(literals::number) {
            Some(Some(length)) if length >= 1.0 => {
                format!("by the standard, the result has a length of {}", length - 1.0)
            }
            Some(_) => "by the standard, the result is one character short".to_owned(),
            None => "some engines raise an error".to_owned(),
        };
        let diagnostic =
            Diagnostic::new(Rule::SubstringFromZero, start.span, "positions in SUBSTR start at 1, not at 0");
        diagnostics.push(diagnostic.label(label).help("start at 1, and give the number of characters that you want"));
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::SubstringFromZero;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &["SELECT * { ?s :p ?o BIND(SUBSTR(?o, 0, STRLEN(?o)) AS ?x) BIND(SUBSTR(?o, 0) AS ?y) }"],
        );
    }

    #[test]
    fn other_positions_are_not_reported() {
        silent(
            RULE,
            "SELECT * { ?s :p ?o BIND(CONCAT(SUBSTR(?o, 1, 0), SUBSTR(?o, 0, 80), SUBSTR(?o, STRLEN(?o))) AS ?x) }",
        );
    }
}
