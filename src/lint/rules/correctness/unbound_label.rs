use crate::algebra::{Clause, Column, Element, ElementKind, Group, Named, Occurrence, Role, Select, Visibility};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::reads::{clause_of, effect_of_unbound};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::wording::excerpt;
use crate::vocabulary::wikidata::LABEL_SUFFIXES;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A variable such as `?itemLabel` in a place where Wikidata's label service does not bind it.",
    explanation: "By itself, the service binds only the labels that SELECT lists as plain variables, and it does so \
                  after FILTER and BIND have run. Once its block names one label, it binds only those that it names.",
    bad: "SELECT (SAMPLE(?itemLabel) AS ?name) {\n  ?item wdt:P31 wd:Q5\n  SERVICE wikibase:label { }\n}",
    good: "SELECT (SAMPLE(?itemLabel) AS ?name) {\n  ?item wdt:P31 wd:Q5\n  SERVICE wikibase:label { ?item rdfs:label ?itemLabel }\n}",
};

/// How many labels of a query are examined.
const MAX_LABELS: usize = 100;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for select in &model.parts.selects {
        // The lowering adds the automatic labels as a last element that has no text.
        let Some((Element { span, kind: ElementKind::Vendor(labels) }, written)) = select.pattern.elements.split_last()
        else {
            continue;
        };
        // The hint `runLast` changes when the service runs.
        if !span.range().is_empty() || select.projection.is_none() || model.text(select.span).contains("runLast") {
            continue;
        }
        let is_automatic = has_automatic_service(model, &select.pattern);
        for label in labels.iter().take(MAX_LABELS) {
            let mut is_bound_in_text = model.is_parameter(label.var);
            for element in written {
                element.each_binding(&mut |var, _| is_bound_in_text |= var == label.var);
            }
            if !is_bound_in_text {
                diagnostics.extend(check_label(model, select, *label, is_automatic));
            }
        }
    }
}

/// Whether a call of the service in this group, or below it but outside subqueries, names no label.
fn has_automatic_service(model: &Model, group: &Group) -> bool {
    group.elements.iter().any(|element| match &element.kind {
        ElementKind::Vendor(_) => names_no_label(model.root().covering(element.span)),
        ElementKind::Subquery(_) => false,
        _ => element.groups().iter().any(|inner| has_automatic_service(model, inner)),
    })
}

/// Whether the node is a SERVICE that has only parameters, such as the list of languages.
fn names_no_label(service: Node) -> bool {
    let mut triples = service.descendants().filter_map(ast::Triples::cast);
    service.kind() == Kind::ServicePattern && triples.all(|triples| triples.subject().text().contains("serviceParam"))
}

fn check_label(model: &Model, select: &Select, label: Named, is_automatic: bool) -> Option<Diagnostic> {
    let is_listed =
        select.columns().iter().any(|column| matches!(column, Column::Variable(named) if named.var == label.var));
    let reason = |read: &Occurrence| match clause_of(read)? {
        // An unbound key does no harm.
        Clause::GroupBy => None,
        _ if !is_automatic => Some("its block names other labels, and then it binds only those"),
        Clause::Filter | Clause::Bind => Some("it runs after FILTER and BIND"),
        _ if !is_listed => Some("it binds only the labels that SELECT lists as plain variables"),
        _ => None,
    };
    // `out-of-scope-variable` reports the other reads.
    let sees_label = |read: &&Occurrence| matches!(read.role, Role::Read { sees: Visibility::Bound(_), .. });
    let reads =
        model.document.occurrences.iter().filter(|read| read.var == label.var && select.span.contains(read.span));
    let (read, reason) = reads.filter(sees_label).find_map(|read| Some((read, reason(read)?)))?;

    let variable = model.variable(label.var);
    let (stem, suffix) =
        LABEL_SUFFIXES.iter().find_map(|suffix| Some((variable.name.strip_suffix(suffix)?, *suffix)))?;
    let property = match suffix {
        "AltLabel" => "skos:altLabel",
        "Description" => "schema:description",
        _ => "rdfs:label",
    };
    let message = format!("the label service does not bind `{variable}` here: {reason}");
    let diagnostic =
        Diagnostic::new(Rule::UnboundLabel, read.span, message).label(effect_of_unbound(read)).help(format!(
            "match `?{} {property} {variable}` in the pattern, or name every label in that way inside the SERVICE",
            excerpt(stem)
        ));
    Some(diagnostic)
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnboundLabel;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT ?aLabel { ?a :p ?b SERVICE wikibase:label { } FILTER(?aLabel != 'x') }",
                "SELECT ?aLabel ?bDescription { ?a :p ?b SERVICE wikibase:label { ?a rdfs:label ?aLabel } }",
            ],
        );
    }

    #[test]
    fn labels_that_are_bound_are_not_reported() {
        const SERVICE: &str = "SERVICE wikibase:label { }";
        for query in [
            "SELECT ?aLabel { ?a :p ?b SERVICE wikibase:label { :serviceParam wikibase:language ?_lang } }".to_owned(),
            format!("SELECT ?aLabel (UCASE(?aLabel) AS ?u) {{ ?a :p ?b {SERVICE} }} ORDER BY ?aLabel"),
            format!("SELECT ?aLabel (COUNT(*) AS ?n) {{ ?a :p ?b {SERVICE} }} GROUP BY ?aLabel ?bLabel"),
            format!("SELECT ?a {{ ?a rdfs:label ?aLabel {SERVICE} FILTER(?aLabel != 'x') }}"),
            format!(
                "SELECT ?a {{ {{ SELECT ?a ?aLabel {{ ?a :p ?b {SERVICE} }} }} {SERVICE} FILTER(?aLabel != 'x') }}"
            ),
            format!("SELECT ?aLabel ?l {{ ?a :p ?b {SERVICE} SERVICE wikibase:label {{ ?b rdfs:label ?l }} }}"),
        ] {
            silent(RULE, &query);
        }
    }
}
