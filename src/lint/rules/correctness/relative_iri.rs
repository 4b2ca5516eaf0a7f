use rustc_hash::FxHashSet;

use crate::algebra::IriForm;
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::text::wording::excerpt;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A relative IRI in a file without a base.",
    explanation: "Each engine resolves it against its own base, or rejects it. If you know the base of your engine, \
                  pass `--base`.",
    bad: "SELECT * { <tim> :name ?name }",
    good: "BASE <http://example.org/>\nSELECT * { <tim> :name ?name }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let mut reported = FxHashSet::default();
    for iri in model.document.iris.iter().filter(|iri| iri.form == IriForm::Unresolved) {
        let written = model.text(iri.span);
        if !reported.insert(written) {
            continue;
        }
        let message = format!("`{}` is relative, and there is no base to resolve it against", excerpt(written));
        let diagnostic = Diagnostic::new(Rule::RelativeIri, iri.span, message);
        diagnostics.push(diagnostic.help(if has_broken_scheme(written) {
            "start it with `http://` or `https://`"
        } else {
            "write it in full, add a BASE, or pass `--base`"
        }));
    }
}

fn has_broken_scheme(iri: &str) -> bool {
    ["<http/", "<https/", "<http;", "<https;", "<www."].iter().any(|start| iri.starts_with(start))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::RelativeIri;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["ASK { <http//:example.org/a> :p ?o }"]);
    }

    #[test]
    fn a_name_is_a_placeholder_only_in_a_template() {
        let query = "ASK { <page_url> :p <graphUri> }";
        flags(RULE, query, &["<page_url>", "<graphUri>"]);
        assert_eq!(reported_with(query, |settings| settings.templates = true), []);
    }

    #[test]
    fn a_relative_namespace_is_reported_once() {
        flags(RULE, "PREFIX a: <#> ASK { a:s a:p <b>, <b>, <urn:b>, <#id#>, <%%%HERE%%%#a> }", &["<#>", "<b>"]);
        silent(RULE, "ASK { <[scheme]> :p <$type> }");
    }

    #[test]
    fn the_name_of_a_resource_is_no_placeholder() {
        flags(RULE, "ASK { <New_York> :p ?o }", &["<New_York>"]);
    }
}
