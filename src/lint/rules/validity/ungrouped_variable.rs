use rustc_hash::FxHashMap;

use crate::algebra::{Clause, Column, Expr, Occurrence, Role, ScopeId, Select, Visibility};
use crate::diagnostic::{Diagnostic, Edit, Fix, Rule};
use crate::dialect::{self, Feature, Mistake};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::aliases::{has_aggregate, is_in_grouping_alias};
use crate::semantic::reads::{clause_of, group_reads, is_projected, reads_in_custom_aggregates};
use crate::semantic::scopes::select_of;
use crate::semantic::spelling::suggest_for_read;
use crate::text::wording::excerpt;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A projected variable that is neither in GROUP BY nor inside an aggregate.",
    explanation: "The variable can have many values in one group. Add it to GROUP BY, as the fix does, or pick one \
                  value with SAMPLE. The arguments of a custom function are not reported, because it may be an \
                  aggregate.",
    bad: "SELECT ?s ?name (COUNT(?o) AS ?n) { ?s :name ?name ; :knows ?o } GROUP BY ?s",
    good: "SELECT ?s ?name (COUNT(?o) AS ?n) { ?s :name ?name ; :knows ?o } GROUP BY ?s ?name",
};

/// How many unbound reads are searched for a mistyped GROUP BY key.
const MAX_KEYS_SEARCHED: usize = 16;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    if !model.unbound_reads.iter().any(|read| is_projected(read)) {
        return;
    }
    let is_ungrouped = |read: &&Occurrence| {
        is_projected(read)
            && select_of(model, read.scope).is_some_and(|select| select.is_grouped() && !select.is_partial)
    };
    let ungrouped = model.unbound_reads.iter().copied().filter(is_ungrouped);
    let aggregated = reads_in_custom_aggregates(model);
    let ungrouped = ungrouped.filter(|read| !aggregated.contains(&read.span) && !is_in_grouping_alias(model, read));
    let first_reads: Vec<&Occurrence> =
        group_reads(ungrouped, |read| (read.var, read.scope)).iter().map(|reads| reads[0]).collect();
    let mut by_select = FxHashMap::<ScopeId, Vec<&Occurrence>>::default();
    for &read in &first_reads {
        by_select.entry(read.scope).or_default().push(read);
    }

    for read in first_reads {
        let Some(select) = select_of(model, read.scope) else { continue };
        let missing_keys = &by_select[&read.scope];
        // A missing GROUP BY gets one diagnostic, however many variables it should list.
        if select.group_clause.is_none() && !std::ptr::eq(read, missing_keys[0]) {
            continue;
        }
        let mistake =
            if diagnostics.wants_suggestions() { classify(model, select, read) } else { Mistake::UngroupedColumn };
        if let Some(diagnostic) = mistyped_key(model, read) {
            diagnostics.push(model.settings.judge(mistake, diagnostic));
            continue;
        }

        let variable = model.variable(read.var);
        let message = format!("`{variable}` is projected, but the rows are not grouped by it");
        let mut diagnostic = Diagnostic::new(Rule::UngroupedVariable, read.span, message);
        let is_bound = matches!(read.role, Role::Read { sees: Visibility::Ungrouped, .. });
        if !is_bound
            && diagnostics.wants_suggestions()
            && let Some(meant) = suggest_for_read(model, read)
        {
            diagnostic = diagnostic.label("it is never bound").suggest_variable(model, read.var, meant);
        } else if !is_bound && select.group_clause.is_some() {
            diagnostic = diagnostic.label("it has no value here").help("bind it and add it to GROUP BY, or remove it");
        } else if let Some(clause) = select.group_clause {
            // Without an aggregate, the grouping is there to get one row for each key, and another key would undo that.
            let fix = Fix::new_unsafe("Add to GROUP BY", [Edit::insert(clause.end(), format!(" ?{}", variable.name))]);
            diagnostic = diagnostic
                .related(clause, "grouped here")
                .help(format!("add it to GROUP BY, or pick one value with `SAMPLE({variable})`"))
                .fix((!select.aggregates.is_empty()).then_some(fix));
        } else {
            diagnostic = suggest_group_by(model, diagnostic, select, missing_keys);
        }
        diagnostics.push(model.settings.judge(mistake, diagnostic));
    }
}

fn classify(model: &Model, select: &Select, read: &Occurrence) -> Mistake {
    let mut aliases = select.columns().iter().filter_map(Column::assignment);
    let alias = aliases.find(|alias| alias.value.span.contains(read.span));
    let keys = select.keys.iter().take(MAX_KEYS_SEARCHED).filter_map(Column::assignment);
    let is_key = |part: &Expr| {
        part.span.contains(read.span) && keys.clone().any(|key| model.text(key.value.span) == model.text(part.span))
    };
    match alias {
        _ if select.aggregates.is_empty() => Mistake::UngroupedWithoutAggregate,
        Some(alias) if has_aggregate(alias) => Mistake::UngroupedBesideAggregate,
        Some(alias) if alias.value.any(is_key) => Mistake::RepeatedKey,
        _ => Mistake::UngroupedColumn,
    }
}

/// In `SELECT ?name … GROUP BY ?nme`, the diagnostic belongs on the key.
fn mistyped_key(model: &Model, projected: &Occurrence) -> Option<Diagnostic> {
    let variable = model.variable(projected.var);
    let key = model.unbound_reads.iter().take(MAX_KEYS_SEARCHED).find(|read| {
        clause_of(read) == Some(Clause::GroupBy) && suggest_for_read(model, read) == Some(&variable.name)
    })?;
    let key_variable = model.variable(key.var);
    let message = format!("the rows are grouped by `{key_variable}`, which is never bound, and not by `{variable}`");
    let diagnostic = Diagnostic::new(Rule::UngroupedVariable, key.span, message)
        .related(projected.span, "projected here")
        .suggest_variable(model, key.var, &variable.name);
    Some(diagnostic)
}

fn suggest_group_by(model: &Model, diagnostic: Diagnostic, select: &Select, keys: &[&Occurrence]) -> Diagnostic {
    let mut clause = String::from("GROUP BY");
    for key in keys {
        clause.push_str(" ?");
        clause.push_str(&model.variable(key.var).name);
    }
    let mut help = format!("add `{}`", excerpt(&clause));
    let groups_implicitly = |engine: &dialect::Profile| engine.has(Feature::ImplicitGrouping);
    if let Some(flags) = dialect::flags_where(groups_implicitly).filter(|_| !model.settings.dialect.has_engine()) {
        help.push_str(&format!("; {flags} groups implicitly"));
    }
    diagnostic
        .also_at(select.aggregates.first().map(|aggregate| aggregate.span), "this makes all rows one group")
        .also_at(keys[1..].iter().map(|key| key.span), "also not grouped")
        .help(help)
        .fix(Fix::new_unsafe("Add GROUP BY", [Edit::insert(select.pattern.span.end(), format!(" {clause}"))]))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UngroupedVariable;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT ?a ?b (COUNT(*) AS ?n) { ?a :p ?b } ORDER BY ?n",
                "SELECT ?a (STR(?b) AS ?c) { ?a :p ?b } GROUP BY ?a",
                "SELECT ?name (COUNT(?o) AS ?n) { ?name :p ?o } GROUP BY ?nme",
                "SELECT ?nmae (COUNT(?o) AS ?n) { ?name :p ?o } GROUP BY ?name",
                "SELECT * { ?s :p ?o } GROUP BY ?s",
            ],
        );
    }

    #[test]
    fn a_mistyped_key_gets_one_diagnostic() {
        let query = "SELECT ?name (COUNT(?o) AS ?n) { ?name :p ?o } GROUP BY ?nme";
        assert_eq!(all_diagnostics(query), [(RULE, "?nme".into())]);
    }

    #[test]
    fn an_earlier_alias_may_be_used() {
        silent(RULE, "SELECT (SUM(?b) AS ?n) (?n * 2 AS ?m) { ?a :p ?b }");
    }

    #[test]
    fn no_fix_groups_by_a_variable_without_a_value() {
        has_no_fix(RULE, "SELECT ?s ?color (COUNT(?o) AS ?n) { ?s :p ?o } GROUP BY ?s");
    }

    #[test]
    fn a_custom_function_may_be_an_aggregate() {
        let query = "SELECT ?s (<a:set>(STR(?o)) AS ?all) { ?s :p ?o } GROUP BY ?s HAVING(<a:median>(?o) > 1)";
        assert_eq!(all_diagnostics(query), []);
        flags(RULE, "SELECT ?s (<a:set>(?typo) AS ?all) { ?s :p ?o } GROUP BY ?s", &["?typo"]);
        flags(RULE, "SELECT (<http://www.w3.org/2001/XMLSchema#int>(?o) AS ?n) { ?s :p ?o } GROUP BY ?s", &["?o"]);
    }

    #[test]
    fn virtuoso_groups_by_a_variable_that_an_alias_binds_again() {
        let query = "SELECT (COALESCE(?m, 0) AS ?m) (COUNT(*) AS ?n) { ?s ?p ?m }";
        assert_eq!(rules_in(Dialect::Virtuoso, query), [Rule::NonPortable]);
    }

    #[test]
    fn no_fix_undoes_a_grouping_without_aggregates() {
        has_no_fix(RULE, "SELECT ?s ?name { ?s :name ?name } GROUP BY ?name");
    }
}
