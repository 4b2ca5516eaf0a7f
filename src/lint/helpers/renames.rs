//! Makes two similar variables one. The fix changes every occurrence of the misspelled one, or nothing.

use itertools::Itertools;

use super::spelling::is_written_elsewhere;
use crate::algebra::Var;
use crate::diagnostic::{Diagnostic, Edit, Fix};
use crate::lint::Context;
use crate::text::Span;
use crate::vocabulary::terms::VOCABULARIES;

impl Diagnostic {
    /// Suggests `similar` in place of the variable, or the reverse if `similar` seems to be the typo.
    pub(in crate::lint) fn suggest_variable(self, context: &Context, var: Var, similar: &str) -> Self {
        let written = &*context.variable(var).name;
        let [own, others] = [written, similar].map(|name| places_of(context, name));
        if let Some(&first) = others.first()
            && evidence_for(context, written, &own) > evidence_for(context, similar, &others)
        {
            let title = format!("Rename `?{similar}` to `?{written}`");
            let fix = rename(context, similar, &others, written).map(|edits| Fix::new_unsafe(title, edits));
            let diagnostic = self.related(first, "this looks like a typo");
            return diagnostic.help(format!("did you mean `?{written}` in place of `?{similar}`?")).fix(fix);
        }
        match rename(context, written, &own, similar) {
            Some(edits) => self.did_you_mean_by(&format!("?{similar}"), edits),
            None => self.help(format!("did you mean `?{similar}`?")),
        }
    }
}

fn places_of(context: &Context, name: &str) -> Vec<Span> {
    let spans = context.document.occurrences.iter().map(|occurrence| occurrence.span);
    spans.filter(|span| context.text(*span).strip_prefix(['?', '$']) == Some(name)).dedup().collect()
}

/// How likely a name is to be spelled right: an IRI of the file has it, a vocabulary has it, or it is repeated.
fn evidence_for(context: &Context, name: &str, places: &[Span]) -> (bool, bool, bool) {
    let mut iris = context.document.iris.iter().map(|iri| context.text(iri.span).trim_end_matches('>'));
    let is_in_iri =
        iris.any(|iri| iri.rsplit([':', '/', '#']).next().is_some_and(|local| local.eq_ignore_ascii_case(name)));
    let mut terms = VOCABULARIES.iter().flat_map(|vocabulary| vocabulary.terms);
    (is_in_iri, terms.any(|term| term.eq_ignore_ascii_case(name)), places.len() > 1)
}

/// `None` if something else depends on the name, or if it stands for several variables, which may be meant to differ.
fn rename(context: &Context, name: &str, places: &[Span], new_name: &str) -> Option<Vec<Edit>> {
    let named = |wanted| context.document.variables.named().filter(move |(_, other)| *other == wanted);
    let (var, _) = named(name).exactly_one().ok()?;
    let has_label = context.document.variables.named().any(|(_, other)| {
        other.strip_prefix(name).is_some_and(|suffix| crate::vocabulary::wikidata::LABEL_SUFFIXES.contains(&suffix))
    });
    if context.is_parameter(var) || has_label || is_written_elsewhere(context, name, places.len()) {
        return None;
    }
    Some(places.iter().map(|place| Edit::replace(Span::new(place.start() + 1, place.end()), new_name)).collect())
}
