use crate::algebra::{Certainty, Expr, Form, Group, Operator, Parts, ScopeKind, Var};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::scopes::group_of;
use crate::syntax::Kind;
use crate::text::Span;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A FILTER EXISTS or NOT EXISTS that shares no variable with the rows that it tests.",
    explanation: "Its result is the same for every row, so it keeps all of them or none. A test that starts from a \
                  constant or a parameter is not reported. In ASK, CONSTRUCT and updates, where a global test is \
                  common, neither is one that looks for a constant object.",
    bad: "SELECT ?s { ?s a :Person FILTER NOT EXISTS { ?person :died ?date } }",
    good: "SELECT ?s { ?s a :Person FILTER NOT EXISTS { ?s :died ?date } }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for &group in &model.parts.groups {
        for filter in &group.filters {
            filter.each_conjunct(&mut |condition| {
                if let Some(pattern) = tested_pattern(condition)
                    && let Some(diagnostic) = check_pattern(model, group, condition, pattern)
                {
                    diagnostics.push(diagnostic.caused_by(model.unbounded_in(condition.span)));
                }
            });
        }
    }
}

fn tested_pattern(condition: &Expr) -> Option<&Group> {
    match (&condition.operator, condition.arguments.as_slice()) {
        (Operator::Exists(pattern), _) => Some(pattern),
        (Operator::Not, [inner]) => tested_pattern(inner),
        _ => None,
    }
}

fn check_pattern(model: &Model, group: &Group, condition: &Expr, pattern: &Group) -> Option<Diagnostic> {
    // The usual case needs no search.
    if pattern.bindings.iter().any(|(var, _)| group.bindings.contains(var)) {
        return None;
    }
    let scopes = &model.document.scopes;
    let around = || scopes.outwards(group.scope);
    // Inside another EXISTS it sees the outer row, and inside `GRAPH ?g` it may test each graph.
    let graph = model.root().enclosing(condition.span, Kind::GraphPattern);
    if around().any(|scope| scopes[scope].kind == ScopeKind::Exists)
        || graph.is_some_and(|graph| graph.has(Kind::Variable))
    {
        return None;
    }
    let parts = Parts::of_group(pattern);
    let variables = parts.variables();
    let own = scopes[group.scope];
    let left_of_optional =
        own.parent.filter(|_| own.kind == ScopeKind::Optional).and_then(|scope| group_of(model, scope));
    let is_shared = |var: &Var| {
        model.may_be_supplied(*var)
            || [Some(group), left_of_optional].iter().flatten().any(|seen| seen.bindings.contains(*var))
    };
    if variables.is_empty() || variables.iter().any(is_shared) {
        return None;
    }

    let keywords = model.source.text()[condition.span.start()..pattern.span.start()].trim_end();
    let span = Span::new(condition.span.start(), condition.span.start() + keywords.len());
    let diagnostic =
        Diagnostic::new(Rule::DisjointExists, span, "this test shares no variable with the rows of its group")
            .label("so it keeps every row or none");
    let mut outer_groups = around().filter_map(|scope| group_of(model, scope));
    let is_required =
        |outer: &Group, var| outer.bindings.get(var).filter(|binding| binding.certainty == Certainty::Always);
    if let Some(hidden) = outer_groups.find_map(|outer| variables.iter().find_map(|var| is_required(outer, *var))) {
        let diagnostic = diagnostic.related(hidden.site, "bound here, outside its group");
        return Some(
            diagnostic.help("move the FILTER to the group that binds the variable, or repeat that pattern here"),
        );
    }
    let is_select = model.document.query().is_some_and(|query| matches!(query.form, Form::Select));
    let has_rows = group.triples().next().is_some();
    let has_constant_subject = parts.triples().any(|(_, triple)| triple.subject.var().is_none());
    // `FILTER NOT EXISTS { ?any :id 7 }` is the usual way to insert something only once.
    let has_constant_object = parts.triples().any(|(_, triple)| triple.object.var().is_none());
    ((is_select || !has_constant_object) && has_rows && !has_constant_subject)
        .then(|| diagnostic.help("use a variable of the rows that it should test"))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::DisjointExists;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["SELECT * { ?s a :Pot { ?s :size 1 } UNION { FILTER NOT EXISTS { ?s :size ?n } } }"]);
    }

    #[test]
    fn any_shared_variable_counts() {
        silent(RULE, "SELECT * { ?s :size ?n FILTER NOT EXISTS { ?t :size ?m FILTER(?m > ?n) } }");
        silent(RULE, "SELECT * { ?s a :Pot OPTIONAL { ?t a :Lid FILTER EXISTS { ?s :open true } } }");
        silent(RULE, "SELECT * { ?s a :Pot FILTER NOT EXISTS { ?s :lid ?l FILTER NOT EXISTS { ?s :size ?n } } }");
    }

    #[test]
    fn a_global_test_is_not_reported() {
        silent(RULE, "SELECT * { ?s a :Pot FILTER NOT EXISTS { :shop :closed ?when } }");
        silent(RULE, "SELECT ?missing { BIND(true AS ?missing) FILTER NOT EXISTS { ?o a owl:Ontology } }");
        silent(RULE, "INSERT { ?s :first true } WHERE { ?s a :Pot FILTER NOT EXISTS { ?t :first true } }");
        silent(RULE, "SELECT * { ?s a :Pot FILTER NOT EXISTS { $this :broken true } }");
    }
}
