use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::restrictions::refused_by;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "Something that the standard's grammar allows, but that the engine of the dialect refuses.",
    explanation: "Each engine has a few such gaps. RDF4J and Blazegraph refuse a prefix that is declared twice, for \
                  example, and Oxigraph a column that is selected twice. The rule needs a dialect. What a newer \
                  release is known to accept is left out, or is a warning. The example is for `wikidata`.",
    bad: "SELECT ?item ?item { ?item wdt:P31 wd:Q146 }",
    good: "SELECT ?item { ?item wdt:P31 wd:Q146 }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for (restriction, span) in refused_by(model, model.engine()) {
        let (message, advice) = restriction.describe(model.engine().engine);
        let mut diagnostic = Diagnostic::new(Rule::RefusedByEngine, span, message).help(advice);
        if let Some(release) = model.engine().lifted_in(restriction) {
            diagnostic.severity = Severity::Warning;
            diagnostic.message.push_str(&format!(", before release {release}"));
        }
        diagnostics.push(diagnostic);
    }
}

// tests/suite/engines.rs compares the rule with the engines themselves.
#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    #[test]
    fn diagnostics() {
        assert_snapshot(Rule::RefusedByEngine, &["ASK { ?s :p ?o } LIMIT 1", "SELECT ?s { ?s :p <<( ?a :q ?b )>> }"]);
    }

    #[test]
    fn what_only_older_releases_refuse_is_a_warning() {
        let query = "SELECT ?s (SAMPLE(?o) AS ?o) { ?s :p ?o } GROUP BY ?s";
        let reported = reported_with(query, |settings| settings.dialect = Dialect::Jena);
        assert_eq!(reported, [(Rule::RefusedByEngine, crate::Severity::Warning)]);
    }

    #[test]
    fn qlever_has_a_fixed_set_of_functions() {
        let call = |function: &str| format!("SELECT ?x {{ ?s :p ?o BIND({function}(?o) AS ?x) }}");
        assert_eq!(rules_in(Dialect::QLever, &call(":f")), [Rule::RefusedByEngine]);
        assert_eq!(rules_in(Dialect::QLever, &call("ql:toEpoch")), []);
        assert_eq!(rules_in(Dialect::QLever, "SELECT ?x { SERVICE :e { ?s :p ?o BIND(:f(?o) AS ?x) } }"), []);
    }
}
