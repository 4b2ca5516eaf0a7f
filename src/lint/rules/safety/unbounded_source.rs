use crate::diagnostic::{Rule, Severity};
use crate::lint::unbounded;
use crate::lint::{Diagnostics, RuleDocs};
use crate::safety::{Need, Verdict};
use crate::semantic::Model;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A variable after GRAPH or SERVICE that may be unbound.",
    explanation: "It would range over every document or endpoint on the Web. Under `--target endpoint` only SERVICE is reported, as a warning.",
    bad: "SELECT * { GRAPH ?g { ?s :name ?name } }",
    good: "SELECT * { :tim :seeAlso ?g GRAPH ?g { ?s :name ?name } }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for cause in model.causes(Verdict::Unsafe) {
        if !matches!(cause.demand.need, Need::Graph | Need::Service) {
            continue;
        }
        let Some(var) = cause.demand.var else { continue };
        let mut diagnostic = unbounded::diagnostic(model, Rule::UnboundedSource, cause, var, None);
        if !model.is_for_web {
            diagnostic.severity = Severity::Warning;
        }
        diagnostics.push(diagnostic);
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnboundedSource;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT * { :tim :endpoint ?endpoint SERVICE ?endpiont { ?s :p ?o } }",
                "SELECT * { OPTIONAL { :tim :seeAlso ?g } GRAPH ?g { ?s :p ?o } }",
            ],
        );
    }

    #[test]
    fn a_store_knows_its_graphs_but_not_the_endpoints() {
        assert_eq!(
            all_diagnostics("SELECT * { GRAPH ?g { ?s ?p ?o } SERVICE ?e { ?s ?q ?z } }"),
            [(RULE, "?e".into())]
        );
        assert_eq!(all_diagnostics("SELECT * { SERVICE ?e { ?s ?q ?z } ?s :endpoint ?e }"), []);
    }

    #[test]
    fn from_named_bounds_the_graph_variable() {
        silent(RULE, "SELECT * FROM NAMED :g { GRAPH ?g { ?s ?p ?o } }");
    }
}
