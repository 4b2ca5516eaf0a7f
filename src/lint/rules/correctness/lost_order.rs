use crate::algebra::{Form, ScopeKind, Select};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::scopes::select_of;
use crate::syntax::Kind;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "ORDER BY in a subquery that has no LIMIT, while the outer query has no order of its own.",
    explanation: "The rows of a subquery have no order, so the results may come in any order, and an outer LIMIT may \
                  keep any of them. Two common idioms are not reported: sorting before GROUP_CONCAT or SAMPLE, and \
                  paging with OFFSET around a sorted subquery.",
    bad: "SELECT ?s { { SELECT ?s { ?s :size ?size } ORDER BY DESC(?size) } } LIMIT 3",
    good: "SELECT ?s { { SELECT ?s { ?s :size ?size } ORDER BY DESC(?size) LIMIT 3 } }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for select in &model.parts.selects {
        let Some(first_key) = select.order.first() else { continue };
        if select.is_sliced() || select.is_partial {
            continue;
        }
        let Some(outer) = query_that_needs_order(model, select) else { continue };
        let Some(clause) = model.root().enclosing(first_key.value.span, Kind::OrderClause) else { continue };
        let diagnostic = Diagnostic::new(Rule::LostOrder, clause.span(), "the order of a subquery is not kept");
        diagnostics.push(match outer.limit {
            Some(limit) => diagnostic
                .related(limit.span, "so this may keep any rows")
                .help("put ORDER BY and LIMIT in the same query"),
            None => diagnostic.label("so the results may come in any order").help("move it to the outer query"),
        });
    }
}

/// The nearest query around a subquery that limits its rows or shows them, unless something else decides the order.
fn query_that_needs_order<'a>(model: &Model<'a>, subquery: &Select) -> Option<&'a Select> {
    let scopes = &model.document.scopes;
    // The first two scopes are the subquery's pattern and its own clauses.
    for scope in scopes.outwards(subquery.pattern.scope).skip(2) {
        if matches!(scopes[scope].kind, ScopeKind::Exists | ScopeKind::Minus) {
            return None;
        }
        let Some(outer) = select_of(model, scope) else { continue };
        if !outer.order.is_empty() || outer.is_grouped() || outer.offset.is_some() || outer.is_partial {
            return None;
        }
        let is_shown = scopes[scope].parent.is_none() && matches!(model.document.query()?.form, Form::Select);
        // A later subquery adds columns to rows whose order is already decided.
        let starts_rows = outer.pattern.elements.first().is_some_and(|first| first.span.contains(subquery.span));
        if outer.limit.is_some() || (is_shown && starts_rows) {
            return Some(outer);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::LostOrder;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["SELECT * { { SELECT ?s { ?s :size ?n } ORDER BY ?n } ?s :name ?name }"]);
    }

    #[test]
    fn idioms_are_not_reported() {
        let sorted = "{ { SELECT * { ?s :size ?n } ORDER BY ?n } }";
        silent(RULE, &format!("SELECT (GROUP_CONCAT(?n) AS ?all) {sorted}"));
        silent(RULE, &format!("SELECT * {sorted} LIMIT 10 OFFSET 0"));
        silent(RULE, &format!("SELECT * {sorted} ORDER BY ?s"));
        silent(RULE, &format!("CONSTRUCT {{ ?s :p ?n }} {sorted}"));
        silent(RULE, &format!("SELECT * {{ ?s a :Pot {sorted} }}"));
        silent(RULE, "SELECT * { ?s :size ?n } ORDER BY ?n");
    }
}
