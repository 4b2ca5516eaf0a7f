use crate::diagnostic::{Diagnostic, Rule};
use crate::edits::replace_with;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::conformance::blocks::Purpose;
use crate::semantic::conformance::term_uses::Role;
use crate::semantic::usage::usage;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A term that its vocabulary has deprecated.",
    explanation: "Newer data will not have it. A query that also uses the replacement is not reported, since it is \
                  written for both.",
    bad: "SELECT * { ?person :mail ?address }",
    good: "SELECT * { ?person :email ?address }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let Some(vocabularies) = model.settings.vocabularies() else { return };
    let usage = usage(model);
    let is_deprecated = |iri| vocabularies.get(iri).is_some_and(|term| term.is_deprecated);
    let deprecated = usage.grouped(|found| {
        found.purpose <= Purpose::Write && is_deprecated(found.iri) && !usage.written.contains(found.iri)
    });
    for uses in deprecated {
        let Some(term) = vocabularies.get(uses[0].iri) else { continue };
        let replacement = vocabularies.replacement(term);
        if term.replacements.iter().map(String::as_str).chain(replacement).any(|iri| usage.has(iri)) {
            continue;
        }
        let message = format!("{} is deprecated", usage.names.show(uses[0].iri));
        let diagnostic = Diagnostic::new(Rule::DeprecatedTerm, uses[0].span, message)
            .also_at(uses[1..].iter().map(|found| found.span), "also used here");
        diagnostics.push(match replacement {
            Some(iri) if diagnostics.wants_suggestions() => {
                replace_with(diagnostic, usage, uses[0].iri, Role::Value, iri)
                    .help(format!("use {} instead", usage.names.show(iri)))
            }
            Some(_) => diagnostic,
            None if term.replacements.is_empty() => diagnostic.help("the vocabulary names no replacement"),
            None => diagnostic.help(format!("it is replaced by {}", usage.names.list(&term.replacements, "or"))),
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::DeprecatedTerm;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["INSERT DATA { :ada a :Intern }"]);
    }

    #[test]
    fn migrations_and_queries_for_both_terms_are_not_reported() {
        silent(RULE, "DELETE { ?a :mail ?b } INSERT { ?a :email ?b } WHERE { ?a :mail ?b }");
        silent(RULE, "DELETE WHERE { ?a a :Intern }");
        silent(RULE, "ASK { ?a :email|:mail ?b }");
        silent(RULE, "ASK { ?a :name ?b MINUS { ?a a :Intern } }");
    }
}
