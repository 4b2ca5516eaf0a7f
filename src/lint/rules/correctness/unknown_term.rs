use std::collections::BTreeMap;

use itertools::Itertools;

use crate::algebra::{IriForm, IriUse};
use crate::conventions::typos::differs_on_purpose;
use crate::diagnostic::{Diagnostic, Edit, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::text::Span;
use crate::text::wording::{excerpt, nearest};
use crate::vocabulary::prefixes;
use crate::vocabulary::terms::{self, VOCABULARIES, Vocabulary};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A term that a well-known vocabulary does not define.",
    explanation: "The engine treats it as an ordinary IRI, which matches nothing in correct data. The \
                  vocabularies are RDF, RDFS, OWL, XSD, SKOS, Dublin Core, FOAF, PROV, VoID, DCAT, GeoSPARQL, SHACL, \
                  schema.org and Wikibase. The last three still grow, so only a near miss of one of their terms is reported.",
    bad: "SELECT * { ?s rdfs:lable ?label }",
    good: "SELECT * { ?s rdfs:label ?label }",
};

struct UnknownTerm {
    vocabulary: &'static Vocabulary,
    /// The span of each IRI that names the term, with the span of its local name.
    uses: BTreeMap<Span, Span>,
}

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let mut unknown = BTreeMap::new();
    for iri in &model.document.iris {
        let Some((vocabulary, local)) = vocabulary_and_local_name(model, iri) else { continue };
        let name = model.text(local);
        if !defines(vocabulary, name) && !is_known_to_user(model, vocabulary, name) {
            let term =
                unknown.entry((vocabulary.name, name)).or_insert(UnknownTerm { vocabulary, uses: BTreeMap::new() });
            term.uses.insert(iri.span, local);
        }
    }
    for ((_, name), UnknownTerm { vocabulary, uses }) in unknown {
        let mut spans = uses.keys().copied();
        let Some(first) = spans.next() else { continue };
        if is_wildcard(model, &uses) {
            continue;
        }
        let message = format!("{} does not define `{}`", vocabulary.name, excerpt(name));
        let mut diagnostic = Diagnostic::new(Rule::UnknownTerm, first, message).also_at(spans, "also used here");

        // An exact match in another vocabulary is more likely than a typo, unless only the case is wrong.
        let other_prefix = prefix_that_defines(name);
        let similar =
            if diagnostics.wants_suggestions() { nearest(name, vocabulary.terms.iter().copied()) } else { None };
        if vocabulary.is_growing
            && similar.is_none_or(|meant| differs_on_purpose(name, meant) && !meant.eq_ignore_ascii_case(name))
        {
            continue;
        }
        if let Some(meant) = similar.filter(|meant| fits_position(model, vocabulary, first, name, meant))
            && (other_prefix.is_none() || vocabulary.is_growing || meant.eq_ignore_ascii_case(name))
        {
            let edits: Vec<Edit> = uses.values().map(|local| Edit::replace(*local, meant)).collect();
            diagnostic = diagnostic.did_you_mean_by(meant, edits);
        } else if let Some(prefix) = other_prefix {
            diagnostic = diagnostic.help(format!("did you mean `{prefix}:{name}`?"));
        } else {
            diagnostic = diagnostic.help("check the spelling and the prefix");
        }
        diagnostics.push(diagnostic);
    }
}

/// `p|!p` matches any predicate, so any name will do for `p`.
fn is_wildcard(model: &Model, uses: &BTreeMap<Span, Span>) -> bool {
    uses.keys().tuple_windows().any(|(left, right)| {
        let between = model.source.text()[left.end()..right.start()].trim();
        let is_left_negated = model.source.text()[..left.start()].trim_end().ends_with('!');
        between.strip_prefix('|').is_some_and(|rest| rest.trim() == if is_left_negated { "" } else { "!" })
    })
}

/// A class starts with a capital and a property does not, so changing that letter must not put one in the other's place.
fn fits_position(model: &Model, vocabulary: &Vocabulary, span: Span, written: &str, meant: &str) -> bool {
    let is_predicate = || model.parts.triples().any(|(_, triple)| triple.path.span.contains(span));
    match (written.starts_with(char::is_uppercase), meant.starts_with(char::is_uppercase)) {
        (false, true) => !is_predicate(),
        // The names of most datatypes start with a small letter too.
        (true, false) => matches!(vocabulary.name, "XSD" | "RDF" | "GeoSPARQL") || is_predicate(),
        _ => true,
    }
}

/// The user's files may have a newer version of the vocabulary, or their data may use the term anyway.
fn is_known_to_user(model: &Model, vocabulary: &Vocabulary, name: &str) -> bool {
    let iri = format!("{}{name}", vocabulary.namespace);
    let vocabularies = model.settings.vocabularies();
    vocabularies.is_some_and(|all| all.mentions(&iri) || all.defines_namespace_of(&iri))
        || model.settings.data().is_some_and(|data| data.has_term(&iri))
}

/// `None` unless the IRI is in a standard vocabulary and its whole local name is written in one place.
fn vocabulary_and_local_name(model: &Model, iri: &IriUse) -> Option<(&'static Vocabulary, Span)> {
    let written = model.text(iri.span);
    match iri.form {
        IriForm::Prefixed(index) => {
            let namespace = model.document.prefixes[index].namespace.as_deref()?;
            let vocabulary = VOCABULARIES.iter().find(|vocabulary| vocabulary.namespace == namespace)?;
            let local_start = iri.span.start() + written.find(':')? + 1;
            Some((vocabulary, Span::new(local_start, iri.span.end())))
        }
        IriForm::Full => {
            let (vocabulary, local) = terms::split(written.strip_prefix('<')?.strip_suffix('>')?)?;
            let local_end = iri.span.end() - ">".len();
            Some((vocabulary, Span::new(local_end - local.len(), local_end)))
        }
        IriForm::Unresolved => None,
    }
}

fn defines(vocabulary: &Vocabulary, local: &str) -> bool {
    // RDF defines `rdf:_1`, `rdf:_2` and so on. Queries compare with `rdf:_` to find them all.
    let is_container_member = vocabulary.name == "RDF"
        && local.strip_prefix('_').is_some_and(|number| number.bytes().all(|b| b.is_ascii_digit()));
    vocabulary.defines(local) || local.is_empty() || is_container_member || local.contains(['/', '.'])
}

/// The usual prefix of a vocabulary that has this term.
fn prefix_that_defines(name: &str) -> Option<&'static str> {
    let vocabulary = VOCABULARIES.iter().find(|vocabulary| !vocabulary.is_growing && vocabulary.defines(name))?;
    let (prefix, _) = prefixes::all().find(|(_, namespace)| *namespace == vocabulary.namespace)?;
    Some(prefix)
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnknownTerm;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?s rdfs:subclassOf/<http://www.w3.org/2000/01/rdf-schema#subclassOf> ?o }",
                "ASK { ?s rdf:label ?o }",
                "ASK { ?s owl:birthday ?o }",
            ],
        );
    }

    #[test]
    fn a_class_is_not_suggested_for_a_property_or_the_reverse() {
        has_no_fix(RULE, "ASK { ?s schema:place ?o }");
        has_no_fix(RULE, "ASK { ?s a schema:Award }");
        assert_eq!(fixed(RULE, "ASK { ?s a schema:place }"), "ASK { ?s a schema:Place }");
        assert_eq!(fixed(RULE, "ASK { ?s schema:Award ?o }"), "ASK { ?s schema:award ?o }");
        assert_eq!(fixed(RULE, "ASK { ?s ?p 'a'^^xsd:String }"), "ASK { ?s ?p 'a'^^xsd:string }");
    }

    #[test]
    fn any_name_makes_a_wildcard() {
        silent(RULE, "ASK { :a (rdf:any|!rdf:any)*/(! rdf:other | rdf:other) ?o }");
        flags(RULE, "ASK { :a !rdfs:lable ?o }", &["rdfs:lable"]);
    }

    #[test]
    fn common_vocabularies_are_known() {
        let terms = ["dct:titel", "dc:created", "foaf:email", "sh:minCuont", "prov:wasGeneratedby", "schema:birthdate"];
        flags(RULE, &format!("ASK {{ ?s {} ?o }}", terms.join("/")), &terms);
        silent(RULE, "ASK { ?s ?p ?o FILTER STRSTARTS(STR(?p), STR(rdf:_)) }");
        silent(RULE, "ASK { ?s dcat:inSeries/void:triples/geo:asWKT/schema:birthDate/schema:someNewProperty ?o }");
        silent(RULE, "ASK FROM <http://schema.org/version/latest/all.ttl> { ?s ?p ?o }");
    }

    #[test]
    fn a_bare_namespace_is_not_reported() {
        silent(RULE, "ASK { ?s ?p ?o FILTER(STRSTARTS(STR(?p), STR(owl:))) }");
    }
}
