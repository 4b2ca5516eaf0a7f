use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, Rule};
use crate::edits::replace_with;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::conformance::blocks::Purpose;
use crate::semantic::conformance::describe;
use crate::semantic::conformance::matching::Mismatch;
use crate::semantic::conformance::suggestions::{Suggestion, suggest};
use crate::semantic::conformance::term_uses::{Role, TermUse};
use crate::semantic::usage::{mismatches, usage};
use crate::vocabulary::iris::split;
use crate::vocabulary::prefixes;
use crate::vocabulary::summary::DataSummary;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A class that has no instance in the data, or a property that the data does not use.",
    explanation: "The pattern matches nothing. Where a query can still have results, as in NOT EXISTS or in one branch \
                  of a UNION, only a likely typo is reported.",
    bad: "SELECT * { ?person a :Person }",
    good: "SELECT * { ?person a/rdfs:subClassOf* :Person }",
};

/// Each search for a suggestion reads all classes or properties.
const MAX_SEARCHES: usize = 100;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let Some(data) = model.settings.data() else { return };
    let usage = usage(model);
    // The terms without which a pattern cannot match, each with the kinds of its subject.
    let mut needed = FxHashMap::default();
    for mismatch in mismatches(model) {
        if let Mismatch::Term { span, subjects } = mismatch {
            needed.insert(*span, subjects);
        }
    }
    let absent = usage.grouped(|found| found.reads_data && !is_present(data, found.iri, found.role));
    for (index, mut uses) in absent.into_iter().enumerate() {
        let TermUse { iri, role, .. } = uses[0];
        let suggestion = if index < MAX_SEARCHES { nearest(data, iri, role) } else { None };
        let is_real = is_real_term(model, iri);
        let typo_of = suggestion.filter(|suggestion| suggestion.is_typo && !is_real);
        uses.retain(|found| {
            let is_renamed = |meant: Suggestion| found.purpose == Purpose::Clean && usage.has(meant.iri);
            needed.contains_key(&found.span) || typo_of.is_some_and(|meant| !is_renamed(meant))
        });
        let Some(first) = uses.first() else { continue };
        let names = &usage.names;
        let message = match role {
            Role::Class => format!("the data has no instance of {}", names.show(iri)),
            _ => format!("the data has no property {}", names.show(iri)),
        };
        let diagnostic = Diagnostic::new(Rule::AbsentTerm, first.span, message)
            .also_at(uses[1..].iter().map(|found| found.span), "also used here");
        let subclasses = if index < MAX_SEARCHES { subclasses(model, data, iri, role) } else { Vec::new() };
        diagnostics.push(if !subclasses.is_empty() {
            let subclasses = names.list(subclasses, "and");
            diagnostic.help(format!("it has instances of {subclasses}; `a/rdfs:subClassOf*` includes subclasses"))
        } else if let Some(meant) = suggestion {
            replace_with(diagnostic, usage, iri, role, meant.iri)
        } else if index >= MAX_SEARCHES {
            diagnostic
        } else if role == Role::Class {
            let classes = data.classes.iter().sorted_by_key(|(_, class)| Reverse(class.instances));
            let classes = names.list(classes.map(|(iri, _)| iri), "and");
            diagnostic.help(if classes.is_empty() { "it has no classes".into() } else { format!("it has {classes}") })
        } else {
            let subjects =
                needed.get(&first.span).filter(|kinds| !kinds.is_clear() && data.known_kinds(kinds).is_some());
            diagnostic.help(match subjects {
                Some(kinds) => format!("this subject has {}", describe::properties(data, names, kinds)),
                None => format!("it has {}", describe::properties(data, names, &data.all_kinds())),
            })
        });
    }
}

fn is_present(data: &DataSummary, iri: &str, role: Role) -> bool {
    if role == Role::Class { data.classes.contains_key(iri) } else { data.properties.contains_key(iri) }
}

/// Whether the term exists, although not in this data. `skos:broader` is then no typo of `skos:broadMatch`.
fn is_real_term(model: &Model, iri: &str) -> bool {
    let namespace = split(iri).0;
    prefixes::all().any(|(_, known)| known == namespace)
        || model.settings.vocabularies().is_some_and(|vocabularies| vocabularies.mentions(iri))
}

fn nearest<'d>(data: &'d DataSummary, iri: &str, role: Role) -> Option<Suggestion<'d>> {
    match role {
        Role::Class => suggest(iri, data.classes.keys().map(String::as_str)),
        _ => suggest(iri, data.properties.keys().map(String::as_str)),
    }
}

/// The subclasses that have instances.
fn subclasses<'a>(model: &Model<'a>, data: &'a DataSummary, iri: &'a str, role: Role) -> Vec<&'a str> {
    let all = (role == Role::Class).then(|| data.subclasses(iri, model.settings.vocabularies())).flatten();
    all.into_iter().flatten().filter(|class| data.classes.contains_key(*class)).collect()
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::AbsentTerm;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?p :emial ?e OPTIONAL { ?q :emial ?e } }",
                "ASK { ?p foaf:name ?n }",
                "ASK { ?d a :Department ; :floor ?f }",
                "ASK { ?r a :Robot }",
            ],
        );
    }

    #[test]
    fn a_term_is_reported_if_the_pattern_needs_it() {
        flags(RULE, "ASK { ?p :name ?n OPTIONAL { ?p :floor ?f } }", &[":floor"]);
        flags(
            RULE,
            "ASK { ?p :worksFor/:floor+ ?f FILTER EXISTS { ?p a/rdfs:subClassOf* :Robot } }",
            &[":floor", ":Robot"],
        );
        flags(RULE, "ASK { { ?p :floor ?f } UNION { ?p :room ?f } }", &[":floor", ":room"]);
        flags(RULE, "ASK { VALUES ?c { :Robot :Animal } ?p a ?c }", &[":Robot"]);
        flags(RULE, "INSERT { ?p :room ?f } WHERE { GRAPH ?g { ?p :floor ?f } }", &[":floor"]);
    }

    #[test]
    fn elsewhere_only_a_typo_is_reported() {
        flags(RULE, "ASK { ?p :name|:floor|:emial ?v ; :room* ?r }", &[":emial"]);
        flags(RULE, "ASK { { ?p :name ?v } UNION { ?p :floor ?v } UNION { ?p :emial ?v } }", &[":emial"]);
        flags(RULE, "ASK { ?p :name ?n MINUS { ?p :floor ?f ; :emial ?e } }", &[":emial"]);
        silent(RULE, "ASK { VALUES ?c { :Robot :Manager } ?p a ?c }");
        silent(RULE, "ASK { ?p :name ?n OPTIONAL { ?p :floor ?f } FILTER(!BOUND(?f)) }");
        silent(RULE, "DELETE WHERE { ?p :floor ?f }");
    }

    #[test]
    fn patterns_that_do_not_read_this_data_are_not_reported() {
        silent(RULE, "ASK { SERVICE <http://a.example/> { ?p :emial ?e ; a :Robot } }");
        silent(RULE, "CONSTRUCT { ?p a :Robot ; :emial ?e } { ?p :email ?e }");
        silent(RULE, "INSERT DATA { :ada :floor 1 } ; INSERT { ?p :room ?f } WHERE { ?p :floor ?f }");
        silent(RULE, "ASK { ?p <http://jena.apache.org/text#query> 'ada' . (?p ?score) :search (:name 'ada') }");
    }
}
