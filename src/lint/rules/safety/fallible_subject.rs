use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::safety::Verdict;
use crate::semantic::Model;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A lookup of a computed value, which makes the query only conditionally Web-safe.",
    explanation: "If the expression fails, the variable stays unbound and ranges over the whole Web. `run` then \
                  reports that its answer may be incomplete.",
    bad: "SELECT * { :tim :id ?id BIND(IRI(CONCAT(\"http://example.org/\", ?id)) AS ?page) ?page :title ?title }",
    good: "SELECT * { :tim :page ?page . ?page :title ?title }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for cause in model.causes(Verdict::Conditional) {
        let Some(var) = cause.demand.var else { continue };
        let message = format!("`{}` can be looked up only if its expression succeeds", model.variable(var));
        let diagnostic = Diagnostic::new(Rule::FallibleSubject, cause.demand.span, message)
            .label("if the expression fails, this ranges over the whole Web")
            .also_at(model.reason(cause).map(|reason| reason.site), "computed here")
            .help("`run` checks each value, and says if the answer may be incomplete");
        diagnostics.push(diagnostic);
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::FallibleSubject;

    #[test]
    fn only_the_computed_subject_is_flagged() {
        flags(RULE, "SELECT * { BIND(IRI('http://e/') AS ?x) ?x :p ?y . ?y :p ?z }", &["?x"]);
        silent(RULE, "SELECT * { BIND(:a AS ?x) ?x :p ?y }");
        silent(RULE, "SELECT * { BIND(IRI('http://e/') AS ?x) ?x :p ?y . :a :p ?x }");
    }
}
