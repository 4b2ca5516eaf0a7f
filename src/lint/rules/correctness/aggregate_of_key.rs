use spargebra::algebra::{AggregateFunction, Function};

use crate::algebra::{Aggregate, Operator, Var};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::syntax::Kind;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "An aggregate of a variable that GROUP BY lists.",
    explanation: "The variable has one value in each group, so there is nothing to collect or to compare. `COUNT(?key)` \
                  and `SAMPLE(?key)` are not reported, because they are common ways to count the rows and to rename \
                  the key.",
    bad: "SELECT ?s (GROUP_CONCAT(?tag) AS ?tags) { ?s :tag ?tag } GROUP BY ?s ?tag",
    good: "SELECT ?s (GROUP_CONCAT(?tag) AS ?tags) { ?s :tag ?tag } GROUP BY ?s",
};

/// How many keys are searched for each aggregate.
const MAX_KEYS: usize = 200;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for select in model.parts.selects.iter().filter(|select| select.group_clause.is_some()) {
        for aggregate in &select.aggregates {
            let Some(var) = aggregated_variable(aggregate).filter(|var| select.grouped.contains(*var)) else {
                continue;
            };
            let Some(effect) = effect(model, aggregate) else { continue };
            let Some(key) = select.keys.iter().take(MAX_KEYS).find(|key| key.target().var == var) else { continue };
            let variable = model.variable(var);
            let message = format!("`{variable}` is a key of GROUP BY, so it has one value in each group");
            let diagnostic = Diagnostic::new(Rule::AggregateOfKey, aggregate.span, message)
                .label(effect)
                .related(key.target().span, "listed here")
                .help(format!("remove `{variable}` from GROUP BY, or aggregate another variable"));
            diagnostics.push(diagnostic);
        }
    }
}

/// The `?x` of `MAX(?x)`, or of a conversion such as `MAX(STR(?x))`.
fn aggregated_variable(aggregate: &Aggregate) -> Option<Var> {
    let argument = aggregate.argument.as_ref()?;
    match (&argument.operator, argument.arguments.as_slice()) {
        (Operator::Function(Function::Str | Function::Custom(_)), [inner]) => inner.var(),
        _ => argument.var(),
    }
}

fn effect(model: &Model, aggregate: &Aggregate) -> Option<&'static str> {
    use AggregateFunction::*;
    let is_argument = || model.root().covering(aggregate.span).parent().is_some_and(|node| node.kind() == Kind::Call);
    match aggregate.function {
        // Inside a function call, these are used as SAMPLE is.
        Min | Max if is_argument() => None,
        Count if aggregate.distinct => Some("so this is never more than 1"),
        Min | Max | Avg => Some("so this is just that value"),
        GroupConcat { .. } | Sum if aggregate.distinct => Some("so this is just that value"),
        GroupConcat { .. } => Some("so this only repeats that value"),
        Sum => Some("so this never adds different values"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::AggregateOfKey;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &["SELECT ?s (COUNT(DISTINCT ?s) AS ?n) (MAX(STR(?o)) AS ?m) { ?s :p ?o } GROUP BY ?s ?o"],
        );
    }

    #[test]
    fn idioms_are_not_reported() {
        silent(RULE, "SELECT (CONCAT(MAX(?s), MAX(?o)) AS ?text) { ?s :p ?o } GROUP BY ?s");
        silent(RULE, "SELECT ?s (COUNT(?s) AS ?n) (SAMPLE(?s) AS ?t) (SUM(?o * ?s) AS ?m) { ?s :p ?o } GROUP BY ?s");
    }
}
