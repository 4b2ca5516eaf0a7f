use itertools::Itertools;
use oxrdf::{Literal, NamedNodeRef, TermRef};
use rustc_hash::FxHashSet;

use crate::algebra::{Term, Triple};
use crate::diagnostic::{Diagnostic, Edit, Rule};
use crate::edits::replace_with;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::conformance::matching::Mismatch;
use crate::semantic::conformance::term_uses::Role;
use crate::semantic::usage::{mismatches, usage};
use crate::text::Span;
use crate::text::wording::{is_control, list, typo_distance};
use crate::vocabulary::iris::split;
use crate::vocabulary::summary::Values;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "An IRI or a string that the data does not have, or does not have as a value of the property.",
    explanation: "The pattern or the comparison matches nothing. Turn this rule off if the data is only a sample, or \
                  if the values in your queries are examples that a program replaces.",
    bad: "SELECT * { ?project :status \"Active\" }",
    good: "SELECT * { ?project :status \"active\" }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let Some(data) = model.settings.data() else { return };
    let names = &usage(model).names;
    let mut reported = FxHashSet::default();
    for mismatch in mismatches(model) {
        let Mismatch::Value { term, property } = mismatch else { continue };
        let Some(value) = as_rdf(term).filter(|value| reported.insert((*value, *property))) else { continue };
        let shown = names.show_term(value);
        let message = match property {
            Some(property) => format!("in the data, {} never has the value {shown}", names.show(property)),
            None => format!("the data has no resource {shown}"),
        };
        let diagnostic = Diagnostic::new(Rule::AbsentValue, term.span, message);
        let values = property.and_then(|property| data.properties.get(property)).map(|property| &property.values);
        let Some(Values::Listed(listed)) = values else {
            diagnostics.push(diagnostic.help(match value {
                TermRef::Literal(_) => "a string must match exactly, in its case and its language tag too",
                _ => "check the IRI, or find the resource by one of its properties",
            }));
            continue;
        };
        let distances = listed.iter().filter_map(|other| Some((distance(value, other.as_ref())?, other)));
        diagnostics.push(match distances.min_by_key(|(distance, _)| *distance).map(|(_, meant)| (value, meant)) {
            _ if !diagnostics.wants_suggestions() => diagnostic,
            Some((TermRef::NamedNode(iri), oxrdf::Term::NamedNode(meant))) => {
                replace_with(diagnostic, usage(model), iri.as_str(), Role::Value, meant.as_str())
            }
            Some((_, meant)) if !meant.to_string().contains(is_control) => {
                let meant = meant.to_string();
                let edits = same_values(model, term, *property).map(|span| Edit::replace(span, &meant));
                diagnostic.did_you_mean_by(&meant, edits.collect_vec())
            }
            _ => {
                let all = list(listed.iter().map(|value| names.show_term(value.as_ref())), "and");
                diagnostic.help(format!("it has {all}"))
            }
        });
    }
}

/// Wherever the file has this literal, except as the value of another property.
fn same_values(model: &Model, literal: &Term, property: Option<&str>) -> impl Iterator<Item = Span> {
    let groups = model.parts.groups.iter().chain(&model.parts.templates);
    let has_other_property =
        |triple: &&Triple| triple.path.link().and_then(Term::iri).is_some_and(|iri| Some(iri) != property);
    let others: FxHashSet<Span> =
        groups.flat_map(|group| group.triples()).filter(has_other_property).map(|triple| triple.object.span).collect();
    let mut spans = vec![literal.span];
    model.parts.each_term(&mut |term| {
        spans.extend((term.literal() == literal.literal() && !others.contains(&term.span)).then_some(term.span));
    });
    spans.into_iter().sorted().dedup()
}

fn as_rdf(term: &Term) -> Option<TermRef<'_>> {
    term.literal()
        .map(Literal::as_ref)
        .map(TermRef::from)
        .or(term.iri().map(|iri| NamedNodeRef::new_unchecked(iri).into()))
}

/// `None` unless one could be a typo of the other.
fn distance(written: TermRef, other: TermRef) -> Option<usize> {
    let (written, other) = match (written, other) {
        (TermRef::NamedNode(written), TermRef::NamedNode(other)) => {
            (split(written.as_str()).1, split(other.as_str()).1)
        }
        (TermRef::Literal(written), TermRef::Literal(other)) => (written.value(), other.value()),
        _ => return None,
    };
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    typo_distance(written, other).filter(|_| digits(written) == digits(other))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::AbsentValue;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { :adda :name ?n }",
                "ASK { ?p :worksFor :sale }",
                "ASK { ?p :name \"Ada Lovelace\" }",
                "ASK { ?p :status ?s FILTER(?s IN (\"paused\", \"late\")) }",
            ],
        );
    }

    #[test]
    fn a_list_is_reported_only_if_none_of_its_values_is_there() {
        flags(RULE, "ASK { VALUES ?p { :nobody :noone } ?p :name ?n }", &[":nobody"]);
        silent(RULE, "ASK { VALUES ?p { :nobody :ada } ?p :name ?n }");
        silent(RULE, "ASK { VALUES ?p { :nobody UNDEF } ?p :name ?n }");
        silent(RULE, "ASK { ?p :status ?s FILTER(?s = 'paused' || ?s = 'active') FILTER(?s != 'late') }");
    }

    #[test]
    fn numbers_placeholders_and_paths_of_no_steps_are_not_reported() {
        silent(RULE, "ASK { ?p :age 99 ; :name '%s', '{name}' . <PERSON> :name ?n . :nobody :hasManager* ?m }");
    }
}
