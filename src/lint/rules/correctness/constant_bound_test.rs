use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::algebra::{Certainty, ElementKind, Expr, Occurrence, Operator, Role, Var, Visibility};
use crate::diagnostic::{Cause, Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::scopes::group_of;
use crate::semantic::spelling::candidates;
use crate::text::Span;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "BOUND of a variable that is always bound.",
    explanation: "The test is always true, and its negation removes every row. Usually an OPTIONAL is missing, or \
                  the FILTER is inside the OPTIONAL and should come after it. A test that only protects another \
                  expression is not reported.",
    bad: "SELECT * { ?s a :Person OPTIONAL { ?s :email ?email FILTER(!BOUND(?email)) } }",
    good: "SELECT * { ?s a :Person OPTIONAL { ?s :email ?email } FILTER(!BOUND(?email)) }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let harmless = LazyCell::new(|| harmless_tests(model));
    let copies = LazyCell::new(|| copies_of_parameters(model));
    for read in &model.document.occurrences {
        let is_constant =
            matches!(read.role, Role::Read { tested: true, sees: Visibility::Bound(Certainty::Always), .. });
        if !is_constant || model.is_parameter(read.var) {
            continue;
        }
        if harmless.contains(&read.span) || copies.contains(&read.var) {
            continue;
        }
        let message = format!("`{}` is always bound here", model.variable(read.var));
        let diagnostic = Diagnostic::new(Rule::ConstantBoundTest, read.span, message)
            .label("so BOUND is always true")
            .help("to test for a missing value, bind it in an OPTIONAL and test after that; otherwise remove the test");
        diagnostics.push(diagnostic.caused_by(join_on_optional(model, read).map(Cause::Text)));
    }
}

/// The variables of the tests that only protect another expression, as in `IF(BOUND(?n), STR(?n), "")` and
/// `BOUND(?n) && ?n > 1`. They are needless, but the query does what the author meant.
fn harmless_tests(model: &Model) -> FxHashSet<Span> {
    let mut spans = FxHashSet::default();
    for expression in &model.parts.expressions {
        match (&expression.operator, expression.arguments.as_slice()) {
            (Operator::If, [condition, if_true, if_false]) => {
                let (test, if_bound) = match (&condition.operator, condition.arguments.first()) {
                    (Operator::Not, Some(negated)) => (negated, if_false),
                    _ => (condition, if_true),
                };
                let is_used = |tested: &&Expr| if_bound.any(|part| part.var() == tested.var());
                spans.extend(tested_variable(test).filter(is_used).map(|tested| tested.span));
            }
            (Operator::And, conditions) if conditions.iter().any(|other| tested_variable(other).is_none()) => {
                spans.extend(conditions.iter().filter_map(tested_variable).map(|tested| tested.span));
            }
            _ => {}
        }
    }
    spans
}

/// The targets of `BIND(?parameter AS ?copy)`. BOUND of the copy tests whether the caller has supplied the parameter.
fn copies_of_parameters(model: &Model) -> FxHashSet<Var> {
    let copy = |kind: &ElementKind| match kind {
        ElementKind::Bind(bind) if model.is_parameter(bind.value.var()?) => Some(bind.target.var),
        _ => None,
    };
    model.parts.elements().filter_map(|element| copy(&element.kind)).collect()
}

/// The argument of BOUND.
fn tested_variable(test: &Expr) -> Option<&Expr> {
    if matches!(test.operator, Operator::Bound) { test.arguments.first() } else { None }
}

/// The required pattern that binds the variable after an OPTIONAL or a branch has. The test was meant to guard it.
fn join_on_optional(model: &Model, read: &Occurrence) -> Option<Span> {
    let join = group_of(model, read.scope)?.bindings.get(read.var)?.site;
    let first = candidates(model).find(|other| other.var == read.var && other.role.binds())?;
    (first.span < join).then_some(join)
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::ConstantBoundTest;

    #[test]
    fn only_a_variable_that_is_always_bound_counts() {
        flags(RULE, "SELECT * { { ?s :p ?o } UNION { ?s :q ?v } FILTER(BOUND(?s) && BOUND(?o)) }", &["?s"]);
        silent(RULE, "SELECT * { ?s :p ?o BIND(?o + 1 AS ?n) FILTER(BOUND(?n)) }");
        silent(RULE, "# sparqlint: parameters ?min\nSELECT * { ?s :p ?o FILTER(!BOUND(?min) || ?o > ?min) }");
    }

    #[test]
    fn a_test_that_protects_another_expression_is_harmless() {
        silent(RULE, "SELECT * { ?s :p ?o BIND(IF(BOUND(?o), STR(?o), '') AS ?text) }");
        silent(RULE, "SELECT * { ?s :p ?o BIND(IF(!BOUND(?o), 0, ?o) AS ?size) }");
        silent(RULE, "SELECT * { ?s :p ?o FILTER(BOUND(?o) && ?o > 1) }");
        flags(RULE, "SELECT * { ?s :p ?o BIND(IF(BOUND(?o), 'yes', 'no') AS ?has) }", &["?o"]);
        flags(RULE, "SELECT * { ?s :p ?o FILTER(!BOUND(?o) && ?s != :a) }", &["?o"]);
    }

    #[test]
    fn a_copy_of_a_parameter_may_be_tested() {
        silent(RULE, "# sparqlint: parameters ?min\nSELECT * { BIND(?min AS ?copy) FILTER(!BOUND(?copy)) }");
        flags(RULE, "SELECT * { ?s :p ?o BIND(?o AS ?copy) FILTER(!BOUND(?copy)) }", &["?copy"]);
    }
}
