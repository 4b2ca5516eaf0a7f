use crate::algebra::{Body, PrefixOrigin};
use crate::diagnostic::{Diagnostic, Fix, Rule};
use crate::dialect::is_option_prefix;
use crate::lint::helpers::edits;
use crate::lint::helpers::prefixes::{declaration, name_with_colon, redeclarations, suggest_prefix};
use crate::lint::{Context, Diagnostics, RuleDocs};
use crate::text::limits::MAX_DIAGNOSTICS;
use crate::text::wording::excerpt;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A prefix that is declared and never used.",
    explanation: "The declaration is not needed, or a name was written with the wrong prefix. The fix removes the \
                  declaration. There is no fix if the file has parameters, because their values may use the prefix.",
    bad: "PREFIX ex: <http://example.com/>\nASK { ?s ?p ?o }",
    good: "ASK { ?s ?p ?o }",
};

pub fn check(context: &Context, diagnostics: &mut Diagnostics) {
    // A file with only declarations is meant to be included in others.
    if !context.used_prefixes.contains(&false) || matches!(context.document.body, Body::Empty) {
        return;
    }
    let prefixes = &context.document.prefixes;
    // `undeclared-prefix` reports a mistyped use, and its fix needs the declaration.
    let used_with_typo: Vec<&str> = prefixes
        .iter()
        .filter(|prefix| prefix.origin == PrefixOrigin::Undeclared)
        .take(MAX_DIAGNOSTICS)
        .filter_map(|prefix| suggest_prefix(context, context.text(prefix.name)))
        .collect();

    let has_parameters = has_parameters(context);
    for (index, prefix) in prefixes.iter().enumerate() {
        let Some(declaration) = declaration(prefix) else { continue };
        let name = context.text(prefix.name);
        // `duplicate-prefix` reports one that is declared again.
        if context.used_prefixes[index] || redeclarations(context)[index].is_some() || used_with_typo.contains(&name) {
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
        let removal = edits::remove_declaration(context.lines(), context.tree, declaration);
        let fix = removal.map(|edit| Fix::new_safe("Remove the declaration", [edit]));
        diagnostics.push(diagnostic.help("remove it").fix(fix));
    }
}

/// A caller may replace a parameter with a prefixed name. `$name` among `?name` variables marks one by convention.
fn has_parameters(context: &Context) -> bool {
    let occurrences = &context.document.occurrences;
    let has_sigil = |sigil| occurrences.iter().any(|occurrence| context.text(occurrence.span).starts_with(sigil));
    let mut variables = context.document.variables.named();
    variables.any(|(var, _)| context.is_parameter(var)) || (has_sigil('$') && has_sigil('?'))
}

#[cfg(test)]
mod tests {
    use crate::diagnostic::Rule;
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
