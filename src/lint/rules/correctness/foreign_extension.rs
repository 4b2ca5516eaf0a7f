use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::extensions::{ExtensionUse, extension_uses};
use crate::syntax::Kind;
use crate::text::wording::excerpt;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A function, predicate, service or graph of another engine than that of the dialect.",
    explanation: "The engine takes it for an ordinary IRI. It looks for such a predicate or graph in the data and \
                  finds no rows, and a call of such a function fails. The rule needs a dialect, and does not look \
                  inside a SERVICE. If you have added the extension to your engine, turn the rule off. The example is for \
                  `wikidata`.",
    bad: "SELECT ?item { ?item <http://jena.apache.org/text#query> \"mill\" }",
    good: "SELECT ?item { ?item rdfs:label ?name FILTER(CONTAINS(?name, \"mill\")) }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    if !model.settings.dialect.has_engine() {
        return;
    }
    let engine = model.engine();
    for ExtensionUse { token, iri } in extension_uses(model) {
        if engine.has_extension(&iri) || model.settings.destination().has_extension(&iri) {
            continue;
        }
        let owners = dialect::names_where(|other| other.has_extension(&iri));
        let message = format!("`{}` is an extension of {owners}, not of {}", excerpt(token.text()), engine.engine);
        let label = match token.parent().map(|parent| parent.kind()) {
            Some(Kind::Call) => "so the call fails",
            Some(Kind::ServicePattern) => "so it is taken for a remote endpoint",
            _ => "so it is looked for in the data",
        };
        let help = "use what your engine has instead, or set the dialect of the engine that runs this query";
        diagnostics.push(Diagnostic::new(Rule::ForeignExtension, token.span(), message).label(label).help(help));
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const SEARCH: &str = "?s <http://jena.apache.org/text#query> 'mill'";

    #[test]
    fn diagnostics() {
        assert_snapshot(Rule::ForeignExtension, &["SELECT * FROM <http://www.ontotext.com/explicit> { ?s :p ?o }"]);
    }

    #[test]
    fn only_another_engine_lacks_it() {
        let query = format!("SELECT ?s {{ {SEARCH} }}");
        assert_eq!(rules_in(Dialect::Oxigraph, &query), [Rule::ForeignExtension]);
        assert_eq!(rules_in(Dialect::Jena, &query), []);
        assert_eq!(rules_in(Dialect::Standard, &query), []);
    }

    #[test]
    fn a_service_may_have_it_and_data_may_name_it() {
        assert_eq!(rules_in(Dialect::Oxigraph, &format!("SELECT ?s {{ SERVICE :fuseki {{ {SEARCH} }} }}")), []);
        assert_eq!(rules_in(Dialect::Oxigraph, "SELECT ?s { ?s :calls <http://jena.apache.org/text#query> }"), []);
    }
}
