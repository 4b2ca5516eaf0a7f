use std::borrow::Cow;

use crate::algebra::{Clause, Occurrence, Role, Visibility};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::safety::{Obstacle, Reason};
use crate::semantic::Model;
use crate::semantic::aliases::alias_for;
use crate::semantic::portability::NonPortableRead;
use crate::semantic::reads::{clause_of, effect_of_unbound, group_reads, is_projected, suspicious_reads};
use crate::semantic::scopes::{group_of, select_of};
use crate::syntax::Kind;
use crate::text::Span;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A variable that is bound, but is out of scope in the FILTER, BIND or SELECT that uses it.",
    explanation: "Groups are evaluated from the inside out. A FILTER sees only the variables of its own group, and a \
                  BIND only those that precede it there. Outside a subquery, only the variables that it projects are \
                  in scope.",
    bad: "SELECT * { ?s :age ?age { ?s :child ?child FILTER(?age > 60) } }",
    good: "SELECT * { ?s :age ?age { ?s :child ?child } FILTER(?age > 60) }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let out_of_scope = suspicious_reads(model)
        .iter()
        .filter(|suspicious| suspicious.hidden_binding.is_some())
        .map(|suspicious| suspicious.read)
        .filter(|read| binding_to_report(model, read).is_some());
    for reads in group_reads(out_of_scope, |read| read.var) {
        let first = reads[0];
        let Some(clause) = clause_of(first) else { continue };
        let Some(binding) = binding_to_report(model, first) else { continue };
        let (label, help) = label_and_help(model, first, clause, binding);
        let message = format!("this {} cannot see `{}`", clause_name(clause), model.variable(first.var));
        let diagnostic = Diagnostic::new(Rule::OutOfScopeVariable, first.span, message)
            .label(effect_of_unbound(first))
            .related(binding.site, label)
            .also_at(reads[1..].iter().map(|read| read.span), "also used here")
            .help(help);
        diagnostics.push(diagnostic);
    }
}

/// The binding that the read was probably meant to see. `None` if the read is acceptable as it is.
fn binding_to_report(model: &Model, read: &Occurrence) -> Option<Reason> {
    if NonPortableRead::of(model, read).is_some() || is_ungrouped_column(model, read) {
        return None;
    }
    let reasons = model.reasons();
    let in_pattern = reasons.find(read.var, read.scope, |site| is_own_alias(model, read, site));
    let binding = in_pattern.or_else(|| reasons.find(read.var, read.scope, |_| false))?;
    if is_empty_graph_column(model, read, binding) {
        return None;
    }
    if matches!(binding.obstacle, Obstacle::OtherBranch | Obstacle::Confined(_)) {
        return outer_binding(model, read).or(Some(binding));
    }
    Some(binding)
}

/// The label for the binding, and the help.
fn label_and_help(
    model: &Model,
    read: &Occurrence,
    clause: Clause,
    binding: Reason,
) -> (Cow<'static, str>, &'static str) {
    let Reason { site, obstacle } = binding;
    if matches!(read.role, Role::Read { sees: Visibility::Ungrouped, .. }) {
        return ("bound here, but the grouping drops it".into(), "add it to GROUP BY, or put it inside an aggregate");
    }
    match obstacle {
        Obstacle::NotProjected(_) => return (obstacle.label().into(), "add it to the subquery's SELECT"),
        Obstacle::Confined(_) | Obstacle::OtherBranch => {
            return (obstacle.label().into(), "bind it in the group where it is used");
        }
        _ => {}
    }
    let (label, help) = if is_graph_name(model, site) && site < read.span {
        ("bound here, but only after the pattern inside has matched", "move it after the GRAPH's closing brace")
    } else if is_own_alias(model, read, site) {
        if !is_aggregate_alias(model, site) {
            ("defined here, which is evaluated later", "repeat the expression, or name it earlier with BIND")
        } else if clause == Clause::Filter {
            ("defined here, after the rows are grouped", "test the aggregate itself, in HAVING")
        } else {
            ("defined here, which is evaluated later", "repeat the aggregate")
        }
    } else if clause == Clause::Bind && is_later_in_group(model, read, site) {
        ("bound here, after the BIND", "move the BIND after the pattern that binds it")
    } else if matches!(clause, Clause::Filter | Clause::Bind) {
        (
            "bound here, outside its group",
            "move both into one group; a subquery or `{ … }` cannot see the variables around it",
        )
    } else {
        ("bound here, outside the subquery", "bind it inside the subquery")
    };
    (label.into(), help)
}

/// Whether the site is in the SELECT clause of the query that contains the read.
fn is_own_alias(model: &Model, read: &Occurrence, site: Span) -> bool {
    let query = model.root().enclosing(read.span, Kind::Query);
    query.is_some_and(|query| query.head().span().contains(site))
}

fn is_aggregate_alias(model: &Model, site: Span) -> bool {
    let Some(alias) = model.root().enclosing(site, Kind::Alias) else { return false };
    let mut aggregates = model.parts.selects.iter().flat_map(|select| &select.aggregates);
    aggregates.any(|aggregate| alias.span().contains(aggregate.span))
}

/// Whether the site is the variable after GRAPH.
fn is_graph_name(model: &Model, site: Span) -> bool {
    let parent = model.root().path_to(site).filter(|node| node.span() != site).last();
    parent.is_some_and(|parent| parent.kind() == Kind::GraphPattern)
}

/// `SELECT ?g … MINUS { GRAPH ?g { … } }` lists triples that are only in the default graph, with `?g` empty on purpose.
fn is_empty_graph_column(model: &Model, read: &Occurrence, binding: Reason) -> bool {
    is_projected(read) && matches!(binding.obstacle, Obstacle::Confined(_)) && is_graph_name(model, binding.site)
}

fn is_later_in_group(model: &Model, read: &Occurrence, site: Span) -> bool {
    site > read.span && model.document.scopes[read.scope].span.contains(site)
}

/// The binding in the nearest group around the read, unless it is in another branch of a UNION.
fn outer_binding(model: &Model, read: &Occurrence) -> Option<Reason> {
    model.document.scopes.outwards(read.scope).find_map(|scope| {
        let outer = group_of(model, scope)?.bindings.get(read.var)?;
        let reason = model.reasons().find(read.var, read.scope, |site| site != outer.site)?;
        if reason.obstacle == Obstacle::OtherBranch { None } else { Some(reason) }
    })
}

/// In `SELECT ?name (COUNT(*) AS ?n) { … } ORDER BY ?name`, `ungrouped-variable` already reports `?name`.
fn is_ungrouped_column(model: &Model, read: &Occurrence) -> bool {
    matches!(read.role, Role::Read { sees: Visibility::Ungrouped, .. })
        && select_of(model, read.scope).is_some_and(|select| select.bindings.contains(read.var))
        && alias_for(model, read).is_none()
}

fn clause_name(clause: Clause) -> &'static str {
    match clause {
        Clause::Filter => "FILTER",
        Clause::Bind => "BIND",
        Clause::Service => "SERVICE",
        Clause::GroupBy => "GROUP BY",
        Clause::Aggregate => "aggregate",
        Clause::Having => "HAVING",
        Clause::Select => "SELECT",
        Clause::OrderBy => "ORDER BY",
        Clause::Template => "template",
        Clause::Describe => "DESCRIBE",
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::OutOfScopeVariable;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT * { BIND(STR(?o) AS ?t) ?s :p ?o }",
                "SELECT ?o { { SELECT ?s { ?s :p ?o } } }",
                "SELECT ?o { ?s :p ?x FILTER EXISTS { ?s :q ?o } }",
                "SELECT (COUNT(*) AS ?n) (SUM(?n) AS ?all) { ?s :p ?o } GROUP BY ?s",
                "SELECT * { ?s :p ?o { FILTER(isIRI(?o)) } UNION { ?o a :Box } }",
                "SELECT (COUNT(*) AS ?n) { ?s :p ?o FILTER(?n > 1) }",
                "SELECT (STR(?o) AS ?text) { ?s :p ?o FILTER(?text != '') }",
                "SELECT ?s { ?s :p ?o } GROUP BY ?s ORDER BY ?o",
                "SELECT * { GRAPH ?g { { ?s :p ?o FILTER(?g != :a) } } }",
                "SELECT * { ?s :p ?o { SELECT ?s { ?s :q ?v } ORDER BY ?o } }",
            ],
        );
    }

    #[test]
    fn a_graph_column_may_be_empty_for_the_default_graph() {
        silent(RULE, "SELECT ?g ?s { ?s :p ?o MINUS { GRAPH ?g { ?s :p ?o } } }");
    }

    #[test]
    fn an_exists_sees_the_row_at_any_depth() {
        silent(RULE, "SELECT * { ?s :p ?o FILTER EXISTS { { ?s :q ?v FILTER(?v > ?o) } } }");
    }

    #[test]
    fn an_ungrouped_column_is_not_reported_again_in_order_by() {
        let query = "SELECT ?s (COUNT(*) AS ?n) { ?s :p ?o } ORDER BY ?s";
        assert_eq!(all_diagnostics(query), [(Rule::UngroupedVariable, "?s".into())]);
    }

    #[test]
    fn virtuoso_also_groups_by_what_it_orders_by() {
        let query = "SELECT ?s (SAMPLE(?o) AS ?any) { ?s :p ?o ; :q ?rank }";
        assert_eq!(rules_in(Dialect::Virtuoso, &format!("{query} ORDER BY ?rank ?any DESC(COUNT(?o))")), []);
        assert_eq!(rules_in(Dialect::Virtuoso, &format!("{query} GROUP BY ?s ORDER BY ?rank")), [RULE]);
    }
}
