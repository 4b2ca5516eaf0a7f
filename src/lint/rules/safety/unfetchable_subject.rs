use crate::algebra::TermKind;
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::vocabulary::is_http;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A subject that cannot be looked up: a literal, a triple term, or an IRI that is not HTTP.",
    explanation: "It has no document, so on the Web the pattern matches nothing.",
    bad: "SELECT * { <urn:isbn:0451450523> :title ?title }",
    good: "SELECT * { <http://example.org/isbn/0451450523> :title ?title }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for start in model.proof.iter().flat_map(|proof| &proof.starts) {
        let description = match &start.kind {
            // `relative-iri` reports an IRI without a scheme.
            TermKind::Iri(iri) if !is_http(iri.as_str()) && iri.as_str().contains(':') => {
                "an IRI that is not http or https"
            }
            TermKind::Literal(_) => "a literal",
            TermKind::Triple(_) => "a triple term",
            _ => continue,
        };
        let message = format!("{description} cannot be looked up, so this pattern matches nothing");
        let diagnostic = Diagnostic::new(Rule::UnfetchableSubject, start.span, message)
            .label("has no document")
            .help("start from an http or https IRI");
        diagnostics.push(diagnostic);
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnfetchableSubject;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["SELECT * { 'tim' :name ?name }", "SELECT * { ?s ^:says <<( :a :p :b )>> }"]);
    }

    #[test]
    fn it_flags_what_would_be_looked_up() {
        flags(RULE, "SELECT * { 'a' :p ?x ; :q ?y . ?z ^:p <mailto:a@b> }", &["'a'", "<mailto:a@b>"]);
        silent(RULE, "SELECT * { <urn:a> :p* ?x . :a :p <urn:b> GRAPH :g { <urn:c> :p ?y } }");
    }
}
