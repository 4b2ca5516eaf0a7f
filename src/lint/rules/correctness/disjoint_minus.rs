use crate::algebra::{Element, ElementKind, Group, Var};
use crate::diagnostic::{Diagnostic, Edit, Fix, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::syntax::Kind;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A MINUS that shares no variable with what precedes it in its group.",
    explanation: "MINUS removes a row only if both sides bind some variable to the same value, so this one removes \
                  nothing. A parameter does not count as shared, because most callers replace it with its value.",
    bad: "SELECT * { ?s a :Person MINUS { ?t a :Student } }",
    good: "SELECT * { ?s a :Person MINUS { ?s a :Student } }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for group in &model.parts.groups {
        for element in &group.elements {
            let ElementKind::Minus(pattern) = &element.kind else { continue };
            let mut shared = group.shared_with_earlier(pattern);
            let diagnostic = match shared.next() {
                None => report(group, element, pattern),
                Some(first) if model.is_parameter(first) && shared.all(|var| model.is_parameter(var)) => {
                    report_parameter(model, element, first)
                }
                Some(_) => continue,
            };
            diagnostics.push(diagnostic.caused_by(model.unbounded_in(element.span)));
        }
    }
}

fn report_parameter(model: &Model, minus: &Element, parameter: Var) -> Diagnostic {
    let keyword = minus.keyword(Kind::Minus);
    let message = format!("this MINUS shares only the parameter `{}`", model.variable(parameter));
    Diagnostic::new(Rule::DisjointMinus, keyword, message)
        .label("once that is replaced with its value, it removes nothing")
        .help("write FILTER NOT EXISTS")
        .fix(Fix::new_unsafe("Change to FILTER NOT EXISTS", [Edit::replace(keyword, "FILTER NOT EXISTS")]))
}

fn report(group: &Group, minus: &Element, pattern: &Group) -> Diagnostic {
    let keyword = minus.keyword(Kind::Minus);
    let diagnostic =
        Diagnostic::new(Rule::DisjointMinus, keyword, "this MINUS shares no variable with what precedes it")
            .label("so it removes nothing");
    let later_bindings = pattern.bindings.iter().filter_map(|(var, _)| group.bindings.get(var));
    match later_bindings.map(|binding| binding.site).min() {
        Some(site) => diagnostic
            .related(site, "bound only after it")
            .help("move it after that pattern, or write FILTER NOT EXISTS")
            .fix(Fix::new_unsafe("Change to FILTER NOT EXISTS", [Edit::replace(keyword, "FILTER NOT EXISTS")])),
        None => diagnostic.help(
            "move it after the pattern that it should filter, in the same group, and use that pattern's variables",
        ),
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::DisjointMinus;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT * { MINUS { ?s :q ?v } ?s :p ?o }",
                "# sparqlint: parameters ?s\nSELECT * { ?s :p ?o MINUS { ?s :q ?v } }",
            ],
        );
    }

    #[test]
    fn a_parameter_beside_a_shared_variable_is_fine() {
        silent(RULE, "# sparqlint: parameters ?s\nSELECT * { ?s :p ?o MINUS { ?s :q ?o } }");
    }

    #[test]
    fn only_what_precedes_it_in_its_group_counts() {
        flags(RULE, "SELECT * { ?s :p ?o { minus { ?s :q ?v } } }", &["minus"]);
        silent(RULE, "SELECT * { ?s :p ?o OPTIONAL { ?s :r ?w } MINUS { ?w :q ?v } }");
    }
}
