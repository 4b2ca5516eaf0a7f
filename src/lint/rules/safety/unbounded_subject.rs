use itertools::Itertools;

use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::unbounded;
use crate::lint::{Diagnostics, RuleDocs};
use crate::safety::{Cause, Need, Verdict};
use crate::semantic::Model;
use crate::text::Span;
use crate::text::wording::{excerpt, list};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A subject that may be unbound when its pattern is evaluated, so that the query is not Web-safe.",
    explanation: "A client on the Web finds triples by looking up their subject. With an unbound subject, it would \
                  have to look up every IRI. Start from a constant, or supply the variable with VALUES or as a \
                  parameter. If the query is meant for a triple store, use `--target endpoint`.",
    bad: "SELECT ?name { OPTIONAL { :tim :knows ?friend } ?friend :name ?name }",
    good: "SELECT ?name { OPTIONAL { :tim :knows ?friend . ?friend :name ?name } }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let causes = model.causes(Verdict::Unsafe);
    let all_names = list_of_names(model, causes);
    for cause in causes {
        if !matches!(cause.demand.need, Need::Subject | Need::InverseSubject) {
            continue;
        }
        diagnostics.push(match cause.demand.var {
            Some(var) => unbounded::diagnostic(model, Rule::UnboundedSubject, cause, var, all_names.as_deref()),
            None => unbounded_path_step(model, cause.demand.span),
        });
    }
}

/// If several variables must be supplied, their names as a phrase.
fn list_of_names(model: &Model, causes: &[Cause]) -> Option<String> {
    if causes.len() < 2 {
        return None;
    }
    let names: Vec<String> = causes
        .iter()
        .filter_map(|cause| cause.demand.var)
        .map(|var| model.variable(var))
        .filter(|variable| variable.is_named())
        .unique_by(|variable| &variable.name)
        .map(|variable| format!("`{variable}`"))
        .collect();
    (names.len() > 1).then(|| list(names, "and"))
}

/// The subject of a step inside a path has no variable, so the diagnostic points at the step.
fn unbounded_path_step(model: &Model, step: Span) -> Diagnostic {
    let message = format!("unbounded subject: the subject of the step `{}` is unknown", excerpt(model.text(step)));
    Diagnostic::new(Rule::UnboundedSubject, step, message)
        .label("finding the links to this term would need a lookup of every IRI on the Web")
        .help("split the path at this step with a variable, and supply that variable")
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnboundedSubject;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT * { ?x :p ?y }",
                "SELECT * { [] :p ?y }",
                "SELECT * { ?x a :P OPTIONAL { ?x :name ?n } }",
                "SELECT * { ?x a :P { ?x :p ?y } UNION { ?x :q ?y } }",
                "SELECT * { ?x a :P { SELECT ?n { ?x :p ?n } } }",
                "SELECT * { ?x a :P OPTIONAL { ?x :p ?y . ?y :q ?x } }",
                "SELECT * { ?x a :P OPTIONAL { ?y :q ?x } }",
                "SELECT * { :a :p ?person . ?persn :name ?n }",
                "SELECT * { ?x :p ?y . ?z :p ?y }",
                "SELECT * { { :a :p ?x } UNION { :a :q ?y } ?x :p ?z }",
                "SELECT * { VALUES ?x { UNDEF } ?x :p ?y }",
                "SELECT * { { SELECT ?y { :a :p ?x , ?y } } ?x :p ?z }",
                "SELECT * { :a :p ?x { SELECT ?y { ?x :p ?y } } }",
                "SELECT * { :a :p ?x { SELECT ?x { ?x :p ?y } LIMIT 1 } }",
                "SELECT * { OPTIONAL { ?x :p ?y } :a :p ?x }",
                "SELECT * { :a :p ?x { :b :q ?z OPTIONAL { ?x :p ?y } } }",
                "SELECT * { SERVICE SILENT :e { ?s :p ?x } ?x :p ?y }",
                "SELECT * { ?x :p ?y . ?y :p ?x }",
                "SELECT * { :a ^:p ?x }",
                "ASK { :a ^:p/:q :b }",
            ],
        );
    }

    #[test]
    fn a_path_step_without_a_variable_is_flagged_itself() {
        flags(RULE, "ASK { :a (:p|^:q)* ?x }", &["^:q"]);
    }

    #[test]
    fn a_variable_that_depends_on_two_causes_is_not_flagged() {
        flags(RULE, "ASK { ?c :p ?d . { ?a :p ?c } UNION { ?b :p ?c } }", &["?a", "?b"]);
        flags(RULE, "ASK { { ?a :p ?c } UNION { ?b :p ?c } ?c :p ?d . ?b :q ?e }", &["?a", "?b"]);
    }

    #[test]
    fn the_fix_moves_the_pattern() {
        let query = "SELECT * {\n  OPTIONAL {\n    :a :p ?x\n  }\n  ?x :q ?y .\n}";
        assert_eq!(fixed(RULE, query), "SELECT * {\n  OPTIONAL {\n    :a :p ?x .\n    ?x :q ?y .\n  }\n}");
    }

    #[test]
    fn no_fix_moves_a_union() {
        has_no_fix(RULE, "SELECT * { OPTIONAL { :a :p ?x } { ?x :q ?y } UNION { :a :r ?y } }");
    }
}
