use smallvec::SmallVec;

use crate::algebra::{Group, ScopeKind, Term, Triple};
use crate::conventions::typos::{differs_on_purpose, is_slip};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::text::wording::excerpt;
use crate::vocabulary::iris::rdf;
use crate::vocabulary::namespaces::namespace_of;
use crate::vocabulary::terms;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "One class or property that is written in two ways in the patterns of a file.",
    explanation: "The names differ only in case, in an underscore or a hyphen, or by one letter that is added or swapped, so one of \
                  them probably matches nothing. Two spellings that are tried as alternatives, with `|`, UNION or \
                  OPTIONAL, are not reported.",
    bad: "SELECT * { ?a a :Place ; :near ?b . ?b a :place }",
    good: "SELECT * { ?a a :Place ; :near ?b . ?b a :Place }",
};

const RDF_TYPE: &str = rdf!("type");

/// How many names of a file are compared with each other.
const MAX_NAMES: usize = 200;

/// Shorter names, such as `:x` and `:X`, often differ in case on purpose.
const MIN_LENGTH: usize = 3;

/// How many more underscores or hyphens one spelling may have.
const MAX_SEPARATORS: usize = 3;

#[derive(Clone, Copy)]
struct Name<'a> {
    term: &'a Term,
    iri: &'a str,
    is_class: bool,
    triple: &'a Triple,
    group: &'a Group,
    /// In lower case. Two spellings have the same one, which rules out most pairs at once.
    last_letter: u8,
}

pub fn check<'a>(model: &Model<'a>, diagnostics: &mut Diagnostics) {
    let mut names: SmallVec<[Name; 24]> = SmallVec::new();
    for (group, triple) in model.parts.triples().take(MAX_NAMES) {
        let mut add = |term: &'a Term, is_class| {
            if let Some(iri) = term.iri()
                && let Some(last) = iri.bytes().next_back()
            {
                names.push(Name { term, iri, last_letter: last.to_ascii_lowercase(), is_class, triple, group });
            }
        };
        let mut add_step = |predicate: &'a Term| match predicate.iri() {
            Some(RDF_TYPE) => add(&triple.object, true),
            _ => add(predicate, false),
        };
        match triple.path.link() {
            Some(predicate) => add_step(predicate),
            None => triple.path.each(&mut |path| path.link().into_iter().for_each(&mut add_step)),
        }
    }
    names.truncate(MAX_NAMES);
    let mut reported: Vec<&str> = Vec::new();
    for (index, later) in names.iter().enumerate() {
        let is_other_spelling = |earlier: &&Name| {
            (earlier.last_letter, earlier.is_class) == (later.last_letter, later.is_class)
                && are_spellings(earlier.iri, later.iri)
        };
        let Some(earlier) = names[..index].iter().find(is_other_spelling) else { continue };
        if reported.contains(&later.iri) {
            continue;
        }
        reported.extend([earlier.iri, later.iri]);
        if !are_alternatives(model, earlier, later) {
            diagnostics.push(report(model, &names, earlier, later));
        }
    }
}

fn local_name(iri: &str) -> &str {
    &iri[namespace_of(iri).len()..]
}

fn are_spellings(left: &str, right: &str) -> bool {
    if left.len().abs_diff(right.len()) > MAX_SEPARATORS || left == right {
        return false;
    }
    let namespace = namespace_of(left);
    let (left, Some(right)) = (local_name(left), right.strip_prefix(namespace)) else { return false };
    let starts_alike = left.get(..1).zip(right.get(..1)).is_some_and(|(left, right)| left.eq_ignore_ascii_case(right));
    if !starts_alike || left.len() < MIN_LENGTH {
        return false;
    }
    let letters = |name: &str| -> SmallVec<[u8; 32]> {
        name.bytes().filter(|byte| !matches!(byte, b'_' | b'-')).map(|byte| byte.to_ascii_lowercase()).collect()
    };
    // One changed letter often gives a related name, as in `xPosition` and `yPosition`.
    let has_changed_letter =
        || left.len() == right.len() && left.chars().zip(right.chars()).filter(|(a, b)| a != b).count() == 1;
    let is_typo = || is_slip(left, right) && !differs_on_purpose(left, right) && !has_changed_letter();
    // `unknown-term` checks well-known vocabularies. DBpedia has each property in the spellings of its infoboxes.
    let is_exempt = || terms::split(namespace).is_some() || namespace.ends_with("dbpedia.org/property/");
    (letters(left) == letters(right) || is_typo()) && !is_exempt()
}

fn are_alternatives(model: &Model, earlier: &Name, later: &Name) -> bool {
    let Some((left, entered)) = model.document.scopes.route(earlier.group.scope, later.group.scope) else {
        // One operation of an update may repair what another matches.
        return true;
    };
    let is_conditional = left.iter().chain(&entered).any(|scope| scope.kind != ScopeKind::Group);
    let has_same_subject = model.text(earlier.triple.subject.span) == model.text(later.triple.subject.span);
    earlier.triple.path.span == later.triple.path.span || (is_conditional && has_same_subject)
}

/// Points at the spelling that breaks the convention for its role, or else at the rarer one.
fn report(model: &Model, names: &[Name], earlier: &Name, later: &Name) -> Diagnostic {
    let merit = |name: &Name| {
        let is_capitalized = local_name(name.iri).starts_with(char::is_uppercase);
        (is_capitalized == name.is_class, names.iter().filter(|other| other.iri == name.iri).count())
    };
    let (flagged, other) = if merit(earlier) < merit(later) { (earlier, later) } else { (later, earlier) };
    let role = if flagged.is_class { "class" } else { "property" };
    let message = format!("this {role} is also written as `{}`", excerpt(model.text(other.term.span)));
    Diagnostic::new(Rule::InconsistentName, flagged.term.span, message)
        .related(other.term.span, "the other spelling")
        .help("IRIs must match exactly; use the spelling that the data has")
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::InconsistentName;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &["SELECT * { ?a :birthDate ?x ; :knows ?b . ?b :birth_date ?y ; :knows/:brithDate ?z }"],
        );
    }

    #[test]
    fn different_roles_and_identifiers_are_different_names() {
        silent(RULE, "SELECT * { ?a :place ?b . ?b a :Place ; :P123456 ?c ; :P124356 ?d ; :form ?e ; :from ?f }");
        silent(RULE, "SELECT * { ?a :binds_at ?b ; :located_at ?c ; :locates_at ?d }");
    }

    #[test]
    fn alternatives_are_not_reported() {
        silent(RULE, "SELECT * { ?a :birthDate|:birthdate ?x }");
        silent(RULE, "SELECT * { { ?a a :Place } UNION { ?a a :place } }");
        silent(RULE, "DELETE { ?a a :place } INSERT { ?a a :Place } WHERE { ?a a :place }");
    }
}
