use crate::algebra::{Body, Dataset, Element, ElementKind, Group, Parts, ScopeKind, Term};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::{self, Feature};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::scopes::is_inside;
use crate::syntax::Kind;
use crate::text::Span;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A pattern that reads a graph which FROM and FROM NAMED leave out.",
    explanation: "These clauses replace the whole dataset. With FROM alone there are no named graphs, so GRAPH \
                  matches nothing. With FROM NAMED alone the default graph is empty. USING does the same in an update. \
                  Virtuoso fills the missing part with all its graphs, so under its dialect only a graph that is \
                  missing from FROM NAMED is reported.",
    bad: "SELECT * FROM :stock { GRAPH ?g { ?s ?p ?o } }",
    good: "SELECT * FROM NAMED :stock { GRAPH ?g { ?s ?p ?o } }",
};

/// A longer list of FROM NAMED is not searched.
const MAX_NAMED_GRAPHS: usize = 100;

/// Which parts of the dataset a query or an operation defines.
#[derive(Clone, Copy)]
struct Clauses {
    keyword: &'static str,
    has_default: bool,
    has_named: bool,
}

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    match &model.document.body {
        Body::Query(query) => {
            let Some(dataset) = &query.dataset else { return };
            let is_open =
                |(feature, _): &(Feature, Span)| matches!(feature, Feature::FromDefault | Feature::VirtualGraphs);
            if dataset.default.iter().chain(&dataset.named).any(is_pseudo_graph)
                || model.tree.extensions.iter().any(is_open)
            {
                return;
            }
            let clauses = Clauses {
                keyword: "FROM",
                has_default: !dataset.default.is_empty(),
                has_named: !dataset.named.is_empty(),
            };
            diagnostics.extend(check_missing_part(model, &model.parts, clauses));
            diagnostics.extend(check_names(model, dataset));
        }
        Body::Update(operations) => {
            for pattern in operations.iter().filter_map(|operation| operation.pattern.as_ref()) {
                if let Some(clauses) = using_clauses(model, pattern) {
                    diagnostics.extend(check_missing_part(model, &Parts::of_group(pattern), clauses));
                }
            }
        }
        Body::Empty => {}
    }
}

/// Such a name is a switch of the engine, or stands for many graphs.
fn is_pseudo_graph(name: &Term) -> bool {
    name.iri().is_some_and(dialect::is_extension)
}

fn using_clauses(model: &Model, pattern: &Group) -> Option<Clauses> {
    let operation = model.root().enclosing(pattern.span, Kind::Operation)?;
    let clauses = || operation.all(Kind::DatasetClause);
    let using = clauses().count();
    let named = clauses().filter(|clause| clause.has(Kind::Named)).count();
    let has_default = using > named || operation.has(Kind::With);
    (using > 0).then_some(Clauses { keyword: "USING", has_default, has_named: named > 0 })
}

/// The elements that are matched against the dataset, and not sent to a SERVICE.
fn local_elements<'a>(model: &Model, parts: &Parts<'a>) -> impl Iterator<Item = (&'a Group, &'a Element)> {
    let groups =
        parts.groups.iter().filter(|group| !is_inside(model, group, |kind| matches!(kind, ScopeKind::Service { .. })));
    groups.flat_map(|&group| group.elements.iter().map(move |element| (group, element)))
}

fn graph_name(element: &Element) -> Option<&Term> {
    match &element.kind {
        ElementKind::Graph { name, .. } if !is_pseudo_graph(name) => Some(name),
        _ => None,
    }
}

fn check_missing_part(model: &Model, parts: &Parts, clauses: Clauses) -> Option<Diagnostic> {
    if model.engine().has(Feature::FillsDataset) {
        return None;
    }
    let keyword = clauses.keyword;
    let mut elements = local_elements(model, parts);
    if !clauses.has_named {
        let (element, name) = elements.find_map(|(_, element)| Some((element, graph_name(element)?)))?;
        let message = format!("with {keyword} and no {keyword} NAMED, there are no named graphs");
        let diagnostic = report(Span::new(element.span.start(), name.span.end()), message);
        return Some(diagnostic.help(format!("add {keyword} NAMED for each graph that GRAPH should read")));
    }
    if clauses.has_default {
        return None;
    }
    let (_, triple) = elements.find(|(group, element)| {
        let ElementKind::Triple(triple) = &element.kind else { return false };
        let is_argument = triple.is_store_argument();
        !is_argument && !is_inside(model, group, |kind| kind == ScopeKind::Graph)
    })?;
    let message = format!("with {keyword} NAMED and no {keyword}, the default graph is empty");
    Some(report(triple.span, message).help(format!("put the pattern in a GRAPH, or write {keyword} without NAMED")))
}

fn check_names(model: &Model, dataset: &Dataset) -> Option<Diagnostic> {
    let listed: Vec<&str> = dataset.named.iter().map(Term::iri).collect::<Option<_>>()?;
    if listed.is_empty() || listed.len() > MAX_NAMED_GRAPHS {
        return None;
    }
    let mut names = local_elements(model, &model.parts).filter_map(|(_, element)| graph_name(element));
    let missing = names.find(|name| name.iri().is_some_and(|iri| !listed.contains(&iri)))?;
    Some(report(missing.span, "no FROM NAMED lists this graph".to_owned()).help("add a FROM NAMED for it"))
}

fn report(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Rule::GraphOutsideDataset, span, message)
        .label("so this matches nothing, except on engines that relax the standard")
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::GraphOutsideDataset;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT * FROM NAMED :a { ?s ?p ?o }",
                "SELECT * FROM :b FROM NAMED :a { GRAPH :b { ?s ?p ?o } }",
                "INSERT { ?s ?p ?o } USING :a WHERE { GRAPH :b { ?s ?p ?o } }",
            ],
        );
    }

    #[test]
    fn graphs_of_the_dataset_or_of_a_service_are_fine() {
        silent(RULE, "SELECT * FROM :a FROM NAMED :b { ?s ?p ?o GRAPH :b { ?s ?q ?v FILTER EXISTS { ?v ?q ?s } } }");
        silent(RULE, "SELECT * FROM :a { ?s ?p ?o SERVICE :e { GRAPH ?g { ?s ?q ?v } } }");
        silent(RULE, "SELECT * { ?s ?p ?o GRAPH ?g { ?s ?q ?v } }");
        silent(RULE, "WITH :a INSERT { ?s ?p ?o } WHERE { GRAPH :b { ?s ?p ?o } }");
        assert_eq!(rules_in(Dialect::Virtuoso, "SELECT * FROM :a { GRAPH ?g { ?s ?p ?o } }"), []);
    }
}
