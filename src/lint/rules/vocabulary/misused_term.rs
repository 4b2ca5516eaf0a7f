use crate::diagnostic::{Diagnostic, Rule};
use crate::edits::replace_with;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::conformance::blocks::Purpose;
use crate::semantic::conformance::suggestions::suggest;
use crate::semantic::conformance::term_uses::{Role, TermUse};
use crate::semantic::usage::usage;
use crate::vocabulary::iris::split;
use crate::vocabulary::schema::Definition;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A class that is used as a property, or a property that is used as a class.",
    explanation: "The pattern matches nothing in data that follows the vocabulary.",
    bad: "SELECT * { ?person :Department ?department }",
    good: "SELECT * { ?person :worksFor ?department }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let Some(vocabularies) = model.settings.vocabularies() else { return };
    let usage = usage(model);
    let is_in_data = |found: &TermUse| {
        model.settings.data().is_some_and(|data| match found.role {
            Role::Class => data.classes.contains_key(found.iri),
            _ => data.properties.contains_key(found.iri),
        })
    };
    let misused = usage.grouped(|found| {
        let is_misused = vocabularies.get(found.iri).is_some_and(|term| is_only_the_other(term, found.role));
        is_misused && found.purpose != Purpose::Clean && !is_in_data(found)
    });
    for uses in misused {
        let TermUse { iri, role, span, .. } = uses[0];
        let other = if role == Role::Class { Role::Property } else { Role::Class };
        let message = format!("{} is a {}, not a {}", usage.names.show(iri), other.noun(), role.noun());
        let diagnostic = Diagnostic::new(Rule::MisusedTerm, span, message)
            .also_at(uses[1..].iter().map(|found| found.span), "also used here");
        let fitting = vocabularies.terms(split(iri).0).filter(|(_, term)| is_only_the_other(term, other));
        let meant = diagnostics.wants_suggestions().then(|| suggest(iri, fitting.map(|(iri, _)| iri))).flatten();
        diagnostics.push(match meant {
            Some(meant) => replace_with(diagnostic, usage, iri, role, meant.iri),
            None if role == Role::Class => diagnostic.help("a property stands between a subject and its value"),
            None => diagnostic.help("a class stands after `a`; use a property that leads to its instances"),
        });
    }
}

/// A term that is declared as both, or that the vocabulary itself uses in such a role, is accepted.
fn is_only_the_other(term: &Definition, role: Role) -> bool {
    !term.is_used
        && match role {
            Role::Class => term.is_property && !term.is_class,
            Role::Property => term.is_class && !term.is_property,
            Role::Value => false,
        }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::MisusedTerm;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["ASK { ?a :Manager ?b }", "ASK { ?a a :worksFor }"]);
    }

    #[test]
    fn a_query_about_the_vocabulary_is_not_reported() {
        silent(RULE, "ASK { :worksFor rdfs:domain ?d . :Person rdfs:label ?l . ?p rdfs:subPropertyOf :name }");
    }
}
