use itertools::Itertools;

use crate::algebra::{Certainty, Element, ElementKind, Group};
use crate::diagnostic::{Diagnostic, Fix, Rule};
use crate::edits;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::optionals::{later_required_binding, outer_required_binding};
use crate::syntax::Kind;
use crate::text::Span;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "An OPTIONAL that comes before the required pattern that it should extend.",
    explanation: "An OPTIONAL extends only what precedes it in its own group. If this one has any match, it \
                  acts as a required pattern, and the rows without a match are lost.",
    bad: "SELECT * { OPTIONAL { ?s :name ?name } ?s a :Person }",
    good: "SELECT * { ?s a :Person OPTIONAL { ?s :name ?name } }",
};

/// The fix does not move an OPTIONAL past more variables than this.
const MAX_OCCURRENCES_PASSED: usize = 200;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for group in &model.parts.groups {
        for (index, element) in group.elements.iter().enumerate() {
            let ElementKind::Optional(optional) = &element.kind else { continue };
            let later = later_required_binding(group, optional);
            let Some(required) = later.or_else(|| outer_required_binding(model, group, optional)) else {
                continue;
            };
            if model.is_parameter(required.var) {
                continue;
            }
            let variable = model.variable(required.var);
            let keyword = element.keyword(Kind::Optional);
            let diagnostic = if later.is_some() {
                let message = format!("this OPTIONAL comes before the pattern that binds `{variable}`");
                let diagnostic = Diagnostic::new(Rule::LeadingOptional, keyword, message)
                    .related(required.span, "bound only here")
                    .help("move the OPTIONAL after that pattern");
                diagnostic.fix(move_after(model, group, &group.elements[index..], required.span))
            } else {
                let message = format!("this OPTIONAL is not in the group that binds `{variable}`");
                Diagnostic::new(Rule::LeadingOptional, keyword, message)
                    .related(required.span, "bound here, outside its group")
                    .help("move the OPTIONAL to that group; a GRAPH or SERVICE can go inside the OPTIONAL")
            };
            let diagnostic = diagnostic.label("so rows that it does not match are dropped");
            diagnostics.push(diagnostic.caused_by(model.unbounded_in(element.span)));
        }
    }
}

/// Moves the OPTIONAL that `elements` start with after the statement that contains `site`.
/// The other OPTIONALs before that statement go with it, since their order matters.
fn move_after(model: &Model, group: &Group, elements: &[Element], site: Span) -> Option<Fix> {
    let root = model.root();
    let target = root.path_to(site).find(|node| !node.span().contains(group.span))?;
    let occurrences = &model.document.occurrences;
    let first = occurrences.partition_point(|other| other.span.start() < elements[0].span.end());
    let passed = occurrences.get(first..occurrences.partition_point(|other| other.span < site))?;
    if passed.len() > MAX_OCCURRENCES_PASSED {
        return None;
    }
    let before_target = elements.iter().take(MAX_OCCURRENCES_PASSED).take_while(|element| element.span < target.span());
    let moved = before_target.filter(|element| matches!(element.kind, ElementKind::Optional(_))).collect_vec();

    // What stays would lose the value of a variable that only the OPTIONALs bind.
    let is_optional = |var| {
        moved.iter().flat_map(|element| element.groups()).any(|optional| optional.bindings.contains(var))
            && group.bindings.certainty(var) != Some(Certainty::Always)
    };
    let stays = |span| !moved.iter().any(|element| element.span.contains(span));
    if passed.iter().any(|other| stays(other.span) && is_optional(other.var)) {
        return None;
    }
    let statements = moved.iter().map(|element| root.covering(element.span)).collect_vec();
    Some(Fix::new_unsafe("Move the OPTIONAL after the pattern", edits::move_after(model.lines(), &statements, target)))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::LeadingOptional;
    const IN_GRAPH: &str = "SELECT * { ?s a :Box GRAPH :g { OPTIONAL { ?s :p ?a } OPTIONAL { ?s :q ?b } } }";

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["SELECT * {\n  OPTIONAL { ?s :name ?name }\n  ?s a :Person .\n}", IN_GRAPH]);
    }

    #[test]
    fn it_is_the_only_diagnostic_and_can_be_fixed() {
        let query = "SELECT * { ?a :p ?b OPTIONAL { ?c :name ?n } ?b :q ?c . }";
        assert_eq!(all_diagnostics(query), [(RULE, "OPTIONAL".into())]);
        assert_eq!(fixed(RULE, query), "SELECT * { ?a :p ?b . ?b :q ?c . OPTIONAL { ?c :name ?n } }");
    }

    #[test]
    fn an_optional_may_extend_values() {
        silent(RULE, "SELECT * { VALUES ?s { :a } OPTIONAL { ?s :name ?n } ?s a :Person }");
    }

    #[test]
    fn only_the_first_optional_of_a_nested_group_is_reported() {
        assert_eq!(all_diagnostics(IN_GRAPH), [(RULE, "OPTIONAL".into())]);
        silent(RULE, "SELECT * { ?s a :Box OPTIONAL { GRAPH :g { OPTIONAL { ?s :p ?a } } } }");
        silent(RULE, "SELECT * { ?s a :Box GRAPH :g { ?s :q ?b OPTIONAL { ?s :p ?a } } }");
    }

    #[test]
    fn no_fix_moves_it_past_a_use_of_its_value() {
        has_no_fix(RULE, "SELECT * { OPTIONAL { ?s :name ?n } BIND(STR(?n) AS ?text) ?s a :Person }");
    }

    #[test]
    fn its_comments_move_with_it() {
        let query = "SELECT * { # all\n  # Not everyone has one.\n  OPTIONAL { ?s :name ?n }\n  ?s a :Person .\n}";
        let moved = "SELECT * { # all\n  ?s a :Person .\n  # Not everyone has one.\n  OPTIONAL { ?s :name ?n }\n}";
        assert_eq!(fixed(RULE, query), moved);
    }
}
