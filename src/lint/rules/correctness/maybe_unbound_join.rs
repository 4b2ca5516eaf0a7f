use rustc_hash::FxHashMap;

use crate::algebra::{Binding, Certainty, Element, ElementKind, Group, Named, Var};
use crate::diagnostic::{Diagnostic, Rule};
use crate::edits;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::optionals::{has_constant_subject, later_required_binding, outer_required_binding};
use crate::semantic::scopes::group_of;
use crate::semantic::unions::{PartialJoin, partial_joins};
use crate::text::Span;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A pattern that joins on a variable which only an earlier OPTIONAL, or only some branches of a UNION, bind.",
    explanation: "In the other rows the variable is unbound, so the pattern matches everything in the \
                  data. A second OPTIONAL that gives a fallback value for the same subject is not reported.",
    bad: "SELECT * { ?s a :Person OPTIONAL { ?s :spouse ?spouse } OPTIONAL { ?spouse :name ?name } }",
    good: "SELECT * { ?s a :Person OPTIONAL { ?s :spouse ?spouse OPTIONAL { ?spouse :name ?name } } }",
};

/// Where an OPTIONAL binds a variable that nothing else has bound so far.
#[derive(Clone, Copy)]
struct OptionalBinding {
    site: Span,
    optional: Span,
    /// Whether the OPTIONAL shares a variable with what precedes it.
    extends_rows: bool,
}

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for group in &model.parts.groups {
        check_group(model, group, diagnostics);
    }
    for PartialJoin { join, site, branch } in partial_joins(model) {
        let diagnostic = joins_on_unbound(model, join)
            .related(site, "bound in this branch of the UNION")
            .related(Span::new(branch.start(), branch.start() + "{".len()), "but not in this one")
            .help("use the same variable in every branch, or move this pattern into the branch that binds it");
        diagnostics.push(diagnostic);
    }
}

fn joins_on_unbound(model: &Model, join: Named) -> Diagnostic {
    let message = format!("this pattern joins on `{}`, which may be unbound", model.variable(join.var));
    Diagnostic::new(Rule::MaybeUnboundJoin, join.span, message).label("if it is unbound, it matches anything")
}

fn check_group(model: &Model, group: &Group, diagnostics: &mut Diagnostics) {
    let mut maybe_unbound = FxHashMap::default();
    for (index, element) in group.elements.iter().enumerate() {
        let joins = joins_on(element, &maybe_unbound);
        if let Some(&first) = joins.first()
            && !is_fallback(model, group, element)
        {
            diagnostics.push(report(model, group, element, first, maybe_unbound[&first.var]));
            // Each variable is reported once.
            for join in joins {
                maybe_unbound.remove(&join.var);
            }
            continue;
        }

        let ElementKind::Optional(optional) = &element.kind else { continue };
        // Nothing can join on the variables of the last element.
        if index + 1 == group.elements.len() {
            break;
        }
        let is_earlier = |var| group.bindings.had(var, optional.preceding) || model.is_parameter(var);
        // `leading-optional` reports this case.
        let is_leading = later_required_binding(group, optional).is_some()
            || outer_required_binding(model, group, optional).is_some();
        if is_leading {
            continue;
        }
        let extends_rows = optional.bindings.iter().any(|(var, _)| is_earlier(var)) || has_constant_subject(optional);
        for (var, binding) in optional.bindings.iter() {
            if !is_earlier(var) {
                maybe_unbound.insert(var, OptionalBinding { site: binding.site, optional: element.span, extends_rows });
            }
        }
    }
}

/// Where the element joins on one of these variables, in the order of the text.
fn joins_on(element: &Element, variables: &FxHashMap<Var, OptionalBinding>) -> Vec<Named> {
    let mut joins = Vec::new();
    if variables.is_empty() || matches!(element.kind, ElementKind::Bind(_) | ElementKind::Vendor(_)) {
        return joins;
    }
    element.each_binding(&mut |var, binding| {
        if variables.contains_key(&var) {
            joins.push(Named { var, span: binding.site });
        }
    });
    joins.sort_by_key(|join| (join.span, join.var));
    joins
}

/// Whether the element is an OPTIONAL that only gives another value, as the second one does in
/// `?s a :Person OPTIONAL { ?s :name ?label } OPTIONAL { ?s :nick ?label }`.
fn is_fallback(model: &Model, group: &Group, element: &Element) -> bool {
    let ElementKind::Optional(optional) = &element.kind else { return false };
    let is_sure = |binding: Binding| binding.certainty >= Certainty::Computed && binding.site < element.span;
    let is_bound = |var| group.bindings.get(var).is_some_and(is_sure) || model.is_parameter(var);
    let only_assigns =
        optional.elements.iter().all(|element| matches!(element.kind, ElementKind::Bind(_) | ElementKind::Values(_)));
    only_assigns || optional.bindings.iter().any(|(var, _)| is_bound(var)) || has_constant_subject(optional)
}

fn report(model: &Model, group: &Group, element: &Element, join: Named, binding: OptionalBinding) -> Diagnostic {
    let diagnostic =
        joins_on_unbound(model, join).related(binding.site, "bound here, but only when this OPTIONAL matches");
    if !binding.extends_rows {
        if let Some(outer) = outer_site(model, group, join.var) {
            let diagnostic = diagnostic.related(outer, "bound here too, but outside the group of these OPTIONALs");
            return diagnostic
                .help("put each OPTIONAL directly in the group that binds it, or repeat that pattern first");
        }
        // Both patterns may be meant to extend the same rows, so one does not belong inside the other.
        return diagnostic.help("bind it in a required pattern first, or use UNION");
    }
    let diagnostic = diagnostic.help("move this pattern into the OPTIONAL, or make that pattern required");
    if !describes(element, join.var) {
        return diagnostic;
    }
    diagnostic.fix(edits::move_into_optional(model, join.var, join.span, binding.optional))
}

/// Where a group around this one always binds the variable.
fn outer_site(model: &Model, group: &Group, var: Var) -> Option<Span> {
    let outer_groups = model.document.scopes.outwards(group.scope).skip(1).filter_map(|scope| group_of(model, scope));
    let mut bindings = outer_groups.filter_map(|outer| outer.bindings.get(var));
    bindings.find(|binding| binding.certainty == Certainty::Always).map(|binding| binding.site)
}

/// Whether the element only adds details about the variable. Anything else may be meant to restrict the rows.
fn describes(element: &Element, var: Var) -> bool {
    match &element.kind {
        ElementKind::Optional(_) => true,
        ElementKind::Triple(triple) => triple.subject.var() == Some(var) && triple.object.var().is_some(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::MaybeUnboundJoin;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT * { ?s :p ?o OPTIONAL { ?s :q ?w } ?w :r ?n }",
                "SELECT * { { ?s :p ?a } UNION { ?s :q ?b } ?a a :Topic }",
                "SELECT * { ?s a :A OPTIONAL { OPTIONAL { ?s :p ?a } OPTIONAL { ?s :q ?b } } }",
            ],
        );
    }

    #[test]
    fn a_branch_must_be_connected_to_the_pattern_somehow() {
        let union = "{ ?s :p ?a } UNION { ?s :q ?b }";
        flags(RULE, &format!("SELECT * {{ {union} OPTIONAL {{ ?a :name ?n }} }}"), &["?a"]);
        for rest in ["?s :r ?a", "?a :r ?c . ?c :r ?s", ":x :r ?a", "VALUES ?a { :x }", "?a :r ?c FILTER(?c > ?s)"] {
            silent(RULE, &format!("SELECT * {{ {union} {rest} }}"));
        }
        silent(RULE, "SELECT * { { ?s :p ?a } UNION { BIND(1 AS ?b) } ?a :r ?c }");
    }

    #[test]
    fn no_fix_moves_a_pattern_past_a_fallback_or_into_a_service() {
        has_no_fix(RULE, "SELECT * { ?s a :P OPTIONAL { ?s :a ?l } OPTIONAL { ?s :b ?l } OPTIONAL { ?l :n ?n } }");
        has_no_fix(Rule::UnboundedSubject, "SELECT * { SERVICE :e { OPTIONAL { ?x :p ?y } } ?x :q ?z }");
    }

    #[test]
    fn one_variable_is_reported_once() {
        flags(RULE, "SELECT * { ?s :p ?o OPTIONAL { ?s :q ?w } ?w :r ?n ; :t ?m }", &["?w"]);
    }

    #[test]
    fn fallbacks_are_fine() {
        silent(RULE, "SELECT * { ?s :p ?o OPTIONAL { ?s :a ?w . ?w :name ?n } OPTIONAL { ?s :b ?w . ?w :name ?n } }");
        silent(RULE, "SELECT * { OPTIONAL { :a :name ?n } OPTIONAL { :a :nick ?n } }");
        silent(RULE, "SELECT * { ?s :p ?o OPTIONAL { ?s :name ?n } OPTIONAL { BIND('none' AS ?n) } }");
    }

    #[test]
    fn no_fix_moves_a_restriction_or_nests_independent_optionals() {
        has_no_fix(RULE, "SELECT * { ?s :p ?o OPTIONAL { ?s a ?t } VALUES ?t { :A :B } }");
        has_no_fix(RULE, "SELECT * { ?s :p ?o OPTIONAL { ?s :q ?w } ?w a :Box }");
        has_no_fix(RULE, "SELECT * { ?s :p ?o OPTIONAL { ?s :q ?w } { ?w :r ?n } UNION { ?s :t ?n } }");
        has_no_fix(RULE, "SELECT * { OPTIONAL { ?s :p ?a } OPTIONAL { ?s :q ?b } }");
    }
}
