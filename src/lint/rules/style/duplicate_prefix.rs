use crate::algebra::Prefix;
use crate::diagnostic::{Diagnostic, Fix, Requirement, Rule};
use crate::dialect::is_option_prefix;
use crate::edits;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::prefixes::{declaration, name_with_colon, redeclarations};
use crate::text::wording::excerpt;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A prefix that is declared twice.",
    explanation: "The last declaration applies, and some engines reject the query. The fix removes the declaration \
                  that has no effect.",
    bad: "PREFIX ex: <http://example.com/>\nPREFIX ex: <http://example.net/>\nASK { ?s ex:p ?o }",
    good: "PREFIX ex: <http://example.net/>\nASK { ?s ex:p ?o }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    // The branches of a template may each declare the prefix.
    if !model.tree.control_tags.is_empty() {
        return;
    }
    let prefixes = &model.document.prefixes;
    for (index, earlier) in prefixes.iter().enumerate() {
        // Each operation of an update may declare its own prefixes, so a declaration that was used is not redundant.
        if !model.used_prefixes[index]
            && !is_option_prefix(model.text(earlier.name))
            && let Some(later) = redeclarations(model)[index]
        {
            diagnostics.push(report(model, earlier, &prefixes[later]));
        }
    }
}

fn report(model: &Model, earlier: &Prefix, later: &Prefix) -> Diagnostic {
    let name = excerpt(model.text(later.name));
    let is_same_namespace = earlier.namespace.is_some() && earlier.namespace == later.namespace;
    let (message, label, redundant) = if is_same_namespace {
        (format!("the prefix `{name}:` is declared twice"), "first declared here", later)
    } else {
        (format!("the prefix `{name}:` is declared again, with another IRI"), "this has no effect", earlier)
    };
    Diagnostic::new(Rule::DuplicatePrefix, name_with_colon(later), message)
        .related(name_with_colon(earlier), label)
        .help("keep one of the two")
        .fix(remove(model, redundant))
}

fn remove(model: &Model, prefix: &Prefix) -> Option<Fix> {
    // A placeholder may use the declaration.
    if !model.meets(Requirement::NoPlaceholders) {
        return None;
    }
    let edit = edits::remove_declaration(model.lines(), model.tree, declaration(prefix)?)?;
    Some(Fix::new_safe("Remove the redundant declaration", [edit]))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::DuplicatePrefix;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["PREFIX a: <x:>\nPREFIX a: <x:>\nASK { a:s ?p ?o }"]);
    }

    #[test]
    fn each_operation_may_declare_its_own() {
        silent(RULE, "PREFIX a: <x:> CLEAR GRAPH a:g ; PREFIX a: <y:> CLEAR GRAPH a:g");
    }
}
