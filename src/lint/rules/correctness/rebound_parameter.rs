use crate::algebra::Role;
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "`AS ?x` where `?x` is a parameter.",
    explanation: "The caller has already given it a value. Depending on how that is done, the query becomes invalid, \
                  ignores the caller's value, or drops the rows in which the two values differ.",
    bad: "# sparqlint: parameters ?person\nSELECT * { ?s :owner ?owner BIND(?owner AS ?person) }",
    good: "# sparqlint: parameters ?person\nSELECT * { ?s :owner ?person }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for occurrence in &model.document.occurrences {
        // `rebound-variable` reports a variable that is in scope already.
        if matches!(occurrence.role, Role::Assigned { earlier: None, .. }) && model.is_parameter(occurrence.var) {
            let message = format!("`{}` is a parameter, so it already has a value", model.variable(occurrence.var));
            let diagnostic = Diagnostic::new(Rule::ReboundParameter, occurrence.span, message);
            diagnostics.push(diagnostic.help("compare the two values in a FILTER, or give this one another name"));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::ReboundParameter;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["# sparqlint: parameters ?n\nSELECT (COUNT(*) AS ?n) { ?s :p ?o }"]);
    }

    #[test]
    fn values_may_limit_a_parameter() {
        silent(RULE, "# sparqlint: parameters ?p\nSELECT * { VALUES ?p { :a :b } ?s ?p ?o BIND(?p AS ?q) }");
    }
}
