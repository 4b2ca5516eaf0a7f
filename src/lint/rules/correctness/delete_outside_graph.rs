use crate::algebra::{Body, Group, Parts, ScopeKind, Term, Triple};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::scopes::is_inside;
use crate::semantic::updates::decides_deletion;
use crate::syntax::Kind;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A triple that WHERE matches in a named graph, but that DELETE removes from the default graph.",
    explanation: "By the standard, the triples that were matched stay where they are. Some stores, such as GraphDB and \
                  Blazegraph, delete them from every graph instead.",
    bad: "DELETE { ?s :price ?price } WHERE { GRAPH :stock { ?s :price ?price } }",
    good: "DELETE { GRAPH :stock { ?s :price ?price } } WHERE { GRAPH :stock { ?s :price ?price } }",
};

/// How many triples of a template are searched for in the pattern.
const MAX_TRIPLES: usize = 50;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let Body::Update(operations) = &model.document.body else { return };
    for operation in operations {
        let (Some(pattern), Some(template)) = (&operation.pattern, operation.templates.first()) else { continue };
        let Some(node) = model.root().enclosing(template.span, Kind::Operation) else { continue };
        // WITH, and Virtuoso's DELETE FROM and MODIFY, name the graph of the template.
        let names_graph = [Kind::With, Kind::From, Kind::Modify].into_iter().any(|keyword| node.has(keyword));
        if !names_graph && decides_deletion(model, template.span) {
            diagnostics.extend(check_template(model, template, pattern, node.has(Kind::DatasetClause)));
        }
    }
}

fn check_template(model: &Model, template: &Group, pattern: &Group, has_using: bool) -> Option<Diagnostic> {
    let parts = Parts::of_group(pattern);
    template.triples().take(MAX_TRIPLES).find_map(|deleted| {
        let matches = parts.triples().filter(|(group, triple)| {
            let is_only_tested =
                |kind| matches!(kind, ScopeKind::Exists | ScopeKind::Minus | ScopeKind::Service { .. });
            is_same_triple(model, deleted, triple) && !is_inside(model, group, is_only_tested)
        });
        let mut first = None;
        for (group, triple) in matches {
            if !has_using && !is_inside(model, group, |kind| kind == ScopeKind::Graph) {
                return None;
            }
            first.get_or_insert(triple);
        }
        let message = "this triple is deleted from the default graph, but matched in a named graph";
        let diagnostic = Diagnostic::new(Rule::DeleteOutsideGraph, deleted.span(), message)
            .related(first?.span(), "matched here")
            .help("put it in the same GRAPH in the template, or name the graph with WITH");
        Some(diagnostic)
    })
}

fn is_same_triple(model: &Model, left: &Triple, right: &Triple) -> bool {
    let is_same = |left: &Term, right: &Term| match (left.var(), left.iri()) {
        (Some(var), _) => right.var() == Some(var),
        (_, Some(iri)) => right.iri() == Some(iri),
        _ => model.text(left.span) == model.text(right.span),
    };
    is_same(&left.subject, &right.subject)
        && is_same(&left.object, &right.object)
        && left.path.link().zip(right.path.link()).is_some_and(|(left, right)| is_same(left, right))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::DeleteOutsideGraph;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["DELETE { ?s a :Old } USING :stock WHERE { ?s rdf:type :Old }"]);
    }

    #[test]
    fn other_uses_of_two_graphs_are_not_reported() {
        silent(RULE, "WITH :g DELETE { ?s :p ?o } WHERE { GRAPH :g { ?s :p ?o } }");
        silent(RULE, "DELETE { ?s :p ?o } WHERE { ?s :p ?o GRAPH :g { ?s :p ?o } }");
        silent(RULE, "DELETE { ?s :p ?o } WHERE { GRAPH :g { ?s :withdrawn ?o } }");
        silent(RULE, "INSERT { ?s :p ?o } WHERE { GRAPH :g { ?s :p ?o } }");
    }
}
