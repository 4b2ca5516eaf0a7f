use crate::diagnostic::{Diagnostic, Rule};
use crate::edits::replace_with;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::conformance::blocks::Purpose;
use crate::semantic::conformance::suggestions::{Suggestion, suggest};
use crate::semantic::conformance::term_uses::{Role, TermUse};
use crate::semantic::usage::usage;
use crate::vocabulary::iris::split;
use crate::vocabulary::schema::{Coverage, Vocabularies};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A class or a property that is missing from the vocabulary of its namespace.",
    explanation: "The engine treats it as an ordinary IRI, which matches nothing in data that follows the vocabulary.",
    bad: "SELECT * { ?person :emial ?address }",
    good: "SELECT * { ?person :email ?address }",
};

/// Each search for a suggestion reads the whole vocabulary.
const MAX_SEARCHES: usize = 100;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let Some(vocabularies) = model.settings.vocabularies() else { return };
    let usage = usage(model);
    // Data often names its resources in the namespace of its vocabulary, so only classes and properties are checked.
    let undefined = usage.grouped(|found| {
        found.role != Role::Value
            && vocabularies.coverage(found.iri).is_some()
            && !vocabularies.mentions(found.iri)
            && !usage.written.contains(found.iri)
            && !model.settings.data().is_some_and(|data| data.has_term(found.iri))
    });
    for (index, mut uses) in undefined.into_iter().enumerate() {
        let TermUse { iri, role, .. } = uses[0];
        let suggestion = if index < MAX_SEARCHES { nearest(vocabularies, iri, role) } else { None };
        let typo_of = suggestion.filter(|suggestion| suggestion.is_typo);
        uses.retain(|found| match found.purpose {
            // CONSTRUCT often makes up terms for a view of the data.
            Purpose::Write if model.document.query().is_some() => typo_of.is_some(),
            Purpose::Find | Purpose::Write if vocabularies.coverage(iri) == Some(Coverage::Complete) => true,
            // A query that has both terms probably replaces one with the other.
            Purpose::Clean => typo_of.is_some_and(|meant| !usage.has(meant.iri)),
            _ => typo_of.is_some(),
        });
        let Some(first) = uses.first() else { continue };
        let message = format!("the vocabulary has no {} {}", role.noun(), usage.names.show(iri));
        let diagnostic = Diagnostic::new(Rule::UndefinedTerm, first.span, message)
            .also_at(uses[1..].iter().map(|found| found.span), "also used here");
        diagnostics.push(match suggestion {
            Some(meant) => replace_with(diagnostic, usage, iri, role, meant.iri),
            None => diagnostic.help("check the spelling and the prefix, or add the term to the vocabulary"),
        });
    }
}

fn nearest<'v>(vocabularies: &'v Vocabularies, iri: &str, role: Role) -> Option<Suggestion<'v>> {
    let fitting = vocabularies
        .terms("")
        .filter(|(_, term)| !term.is_deprecated && if role == Role::Class { term.is_class } else { term.is_property });
    // A bare namespace has no name to correct.
    suggest(iri, fitting.map(|(iri, _)| iri)).filter(|_| !split(iri).1.is_empty())
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UndefinedTerm;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?a a :employee . ?b a <http://example.org/employee> }",
                "ASK { ?a :manager/:name ?b }",
                "ASK { ?a :shoeSize ?b }",
            ],
        );
    }

    #[test]
    fn terms_are_found_in_paths_values_filters_and_templates() {
        flags(RULE, "ASK { ?a ^:owns/(:name|:alias)+ ?b }", &[":owns", ":alias"]);
        flags(RULE, "ASK { VALUES ?c { :Person :Robot } ?a a ?c }", &[":Robot"]);
        flags(RULE, "ASK { ?a ?p ?b FILTER(?p IN (:name, :alias)) }", &[":alias"]);
        flags(RULE, "ASK { ?a a/rdfs:subClassOf* :Robot . ?c rdfs:subClassOf+ :Animal }", &[":Robot", ":Animal"]);
        flags(RULE, "INSERT { ?a :alias ?b } WHERE { ?a :name ?b }", &[":alias"]);
    }

    #[test]
    fn resources_and_other_namespaces_are_not_checked() {
        silent(RULE, "ASK { :nobody :worksFor :nowhere ; foaf:knows ?b ; <http://example.org/other/name> ?c }");
    }

    #[test]
    fn a_term_that_the_file_defines_is_not_reported() {
        silent(RULE, "INSERT DATA { :Robot a owl:Class . :r2 a :Robot }");
    }

    #[test]
    fn only_typos_are_reported_where_a_query_looks_for_bad_data() {
        flags(RULE, "ASK { ?a :name ?n FILTER NOT EXISTS { ?a :emial ?b ; :alias ?c } }", &[":emial"]);
        flags(RULE, "ASK { SERVICE <http://a.example/> { ?a :emial ?b ; :alias ?c } }", &[":emial"]);
        flags(RULE, "CONSTRUCT { ?a :emial ?b ; :alias ?b } { ?a :name ?b }", &[":emial"]);
        silent(RULE, "DELETE WHERE { ?a :alias ?b }");
        silent(RULE, "SELECT * { VALUES (?from ?to) { (:alias :name) } ?a ?from ?b }");
        silent(RULE, "DELETE { ?a :emial ?b } INSERT { ?a :email ?b } WHERE { ?a :emial ?b }");
        silent(RULE, "CONSTRUCT { [] a sh:ValidationResult ; sh:focusNode ?a } { ?a :alias ?b }");
    }
}
