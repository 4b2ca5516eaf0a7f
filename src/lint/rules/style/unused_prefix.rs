use crate::algebra::{Body, PrefixOrigin};
use crate::diagnostic::{Diagnostic, Fix, Rule};
use crate::dialect::is_option_prefix;
use crate::edits;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::prefixes::{declaration, name_with_colon, redeclarations, suggest_prefix};
use crate::text::limits::MAX_DIAGNOSTICS;
use crate::text::wording::excerpt;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A prefix that is declared and never used.",
    explanation: "The declaration is not needed, or a name was written with the wrong prefix. The fix removes the \
                  declaration. There is no fix if the file has parameters, because their values may use the prefix.",
    bad: "PREFIX ex: <http://example.com/>\nASK { ?s ?p ?o }",
    good: "ASK { ?s ?p ?o }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    // A file with only declarations is meant to be included in others.
    if !model.used_prefixes.contains(&false) || matches!(model.document.body, Body::Empty) {
        return;
    }
    let prefixes = &model.document.prefixes;
    // `undeclared-prefix` reports a mistyped use, and its fix needs the declaration.
    let used_with_typo: Vec<&str> = prefixes
        .iter()
        .filter(|prefix| prefix.origin == PrefixOrigin::Undeclared)
        .take(MAX_DIAGNOSTICS)
        .filter_map(|prefix| suggest_prefix(model, model.text(prefix.name)))
        .collect();

    // A caller may replace a parameter with a prefixed name.
    let has_parameters = model.document.variables.named().any(|(var, _)| model.may_be_supplied(var));
    for (index, prefix) in prefixes.iter().enumerate() {
        let Some(declaration) = declaration(prefix) else { continue };
        let name = model.text(prefix.name);
        // `duplicate-prefix` reports one that is declared again.
        if model.used_prefixes[index] || redeclarations(model)[index].is_some() || used_with_typo.contains(&name) {
            continue;
        }
        if is_option_prefix(name) {
            continue;
        }
        let message = format!("the prefix `{}:` is never used", excerpt(name));
        let diagnostic = Diagnostic::new(Rule::UnusedPrefix, name_with_colon(prefix), message);
        if has_parameters {
            diagnostics.push(diagnostic.help("remove it, unless the value of a parameter uses it"));
            continue;
        }
        let removal = edits::remove_declaration(model.lines(), model.tree, declaration);
        let fix = removal.map(|edit| Fix::new_safe("Remove the declaration", [edit]));
        diagnostics.push(diagnostic.help("remove it").fix(fix));
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnusedPrefix;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["PREFIX a: # why\n  <a:>\nASK {}"]);
    }

    #[test]
    fn the_fix_removes_the_line_but_keeps_comments() {
        assert_eq!(fixed(RULE, "  PREFIX a: <a:>\r\nASK {}"), "ASK {}");
        assert_eq!(fixed(RULE, "PREFIX a: <a:> # why\nASK {}"), "# why\nASK {}");
    }

    #[test]
    fn a_mistyped_use_gets_one_diagnostic() {
        assert_eq!(
            all_diagnostics("PREFIX core: <a:> ASK { ?s croe:p ?o }"),
            [(Rule::UndeclaredPrefix, "croe".into())]
        );
    }

    #[test]
    fn every_kind_of_use_counts() {
        silent(
            RULE,
            "PREFIX a: <a:> PREFIX b: <b:> PREFIX c: <c:> PREFIX d: <d:> ASK FROM a:g { ?s !b:p '1'^^c:t FILTER(d:f()) }",
        );
        silent(
            RULE,
            "PREFIX a: <a:> PREFIX b: <b:> PREFIX c: <c:> LOAD a:d INTO GRAPH b:g ; WITH c:g DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }",
        );
    }

    #[test]
    fn there_is_no_fix_if_a_parameter_could_use_the_prefix() {
        has_no_fix(RULE, "# sparqlint: parameters ?s\nPREFIX a: <a:>\nASK { ?s ?p ?o }");
        has_no_fix(RULE, "PREFIX a: <a:>\nASK { $this ?p ?o }");
        assert_eq!(fixed(RULE, "PREFIX a: <a:>\nASK { $s $p $o }"), "ASK { $s $p $o }");
    }

    #[test]
    fn a_parameter_of_a_query_for_the_web_prevents_the_fix_too() {
        has_no_fix(RULE, "# sparqlint: target web\n# sparqlint: parameters ?s\nPREFIX a: <a:>\nASK { ?s ?p ?o }");
    }
}
