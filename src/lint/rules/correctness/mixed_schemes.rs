use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::algebra::{ElementKind, Expr, Operator, Term};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::prefixes::has_name_starting_with;
use crate::text::Span;
use crate::text::wording::excerpt;
use crate::vocabulary::namespaces::{self, namespace_of};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "One namespace that is written with both http and https in the patterns of a file.",
    explanation: "These are different IRIs, and the data usually has only one form. The rule is silent if one name \
                  is written in both forms, or if the query reads several sources with SERVICE or GRAPH, since both \
                  forms are then probably intended. Schema.org is published in both forms, and is not reported.",
    bad: "SELECT * { ?s <http://example.org/name> ?name ; <https://example.org/age> ?age }",
    good: "SELECT * { ?s <http://example.org/name> ?name ; <http://example.org/age> ?age }",
};

/// The uses of one namespace under one scheme.
#[derive(Default)]
struct Uses<'a> {
    first: Option<Span>,
    local_names: FxHashSet<&'a str>,
}

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    if !has_name_starting_with(model, "https:") || has_several_sources(model) {
        return;
    }
    // For each namespace without its scheme, the uses with http and with https.
    let mut uses: BTreeMap<&str, [Uses; 2]> = BTreeMap::new();
    each_matched_term(model, &mut |term| {
        let Some((scheme @ ("http" | "https"), rest)) = term.iri().and_then(|iri| iri.split_once(':')) else { return };
        let (namespace, local_name) = rest.split_at(namespace_of(rest).len());
        let entry = &mut uses.entry(namespace).or_default()[usize::from(scheme == "https")];
        entry.first.get_or_insert(term.span);
        entry.local_names.insert(local_name);
    });
    for (namespace, [http, https]) in uses {
        let (Some(with_http), Some(with_https)) = (http.first, https.first) else { continue };
        // `suspicious-namespace` knows which form of a well-known namespace is right.
        let is_well_known =
            namespace == "//schema.org/" || namespaces::similar(&format!("https:{namespace}")).is_some();
        if is_well_known || namespace == "//" || !http.local_names.is_disjoint(&https.local_names) {
            continue;
        }
        let is_http_rarer = http.local_names.len() < https.local_names.len();
        let (rarer, commoner) = if is_http_rarer { (with_http, with_https) } else { (with_https, with_http) };
        let message = format!("`{}` is written with both http and https", excerpt(namespace.trim_start_matches('/')));
        let diagnostic = Diagnostic::new(Rule::MixedSchemes, rarer, message)
            .related(commoner, "the other form")
            .help("use the form that the data has");
        diagnostics.push(diagnostic);
    }
}

fn has_several_sources(model: &Model) -> bool {
    let kinds = || model.parts.elements().map(|element| &element.kind);
    kinds().any(|kind| matches!(kind, ElementKind::Service { .. }))
        || kinds().filter(|kind| matches!(kind, ElementKind::Graph { .. })).count() > 1
}

/// Leaves out templates and BIND, which may convert one form to the other, and the names of graphs.
fn each_matched_term<'a>(model: &Model<'a>, visit: &mut impl FnMut(&'a Term)) {
    for group in &model.parts.groups {
        for element in &group.elements {
            match &element.kind {
                ElementKind::Triple(triple) => {
                    visit(&triple.subject);
                    triple.path.each(&mut |path| path.link().into_iter().for_each(&mut *visit));
                    visit(&triple.object);
                }
                // A table with several columns often maps one form to the other.
                ElementKind::Values(values) if values.columns.len() == 1 => {
                    values.rows.iter().flatten().flatten().for_each(&mut *visit);
                }
                _ => {}
            }
        }
        for filter in &group.filters {
            filter.each(&mut |part| {
                if matches!(part.operator, Operator::Compare(_) | Operator::In) {
                    part.arguments.iter().filter_map(Expr::term).for_each(&mut *visit);
                }
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::MixedSchemes;

    #[test]
    fn the_rarer_form_is_reported() {
        flags(RULE, "PREFIX v: <https://example.org/> ASK { ?s v:a/:b/v:c ?o }", &[":b"]);
    }

    #[test]
    fn both_forms_may_be_intended() {
        for query in [
            "ASK { ?s v:name|:name ?o ; :age 1 }",
            "ASK { ?s v:a ?o SERVICE <urn:e> { ?s :b ?v } }",
            "ASK { ?s :b ?o FILTER(STRSTARTS(STR(?s), STR(v:draft_))) }",
            "CONSTRUCT { ?s v:a ?o } { ?s :b ?o }",
        ] {
            silent(RULE, &format!("PREFIX v: <https://example.org/> {query}"));
        }
    }
}
