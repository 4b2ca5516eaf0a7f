//! Corrects a name. The fix changes every occurrence of it, or nothing.

use itertools::Itertools;

use crate::algebra::Var;
use crate::diagnostic::{Diagnostic, Edit, Fix};
use crate::semantic::Model;
use crate::semantic::conformance::term_uses::{Role, Usage};
use crate::semantic::spelling::is_written_elsewhere;
use crate::text::Span;
use crate::vocabulary::terms::VOCABULARIES;
use crate::vocabulary::wikidata::LABEL_SUFFIXES;

/// Adds a fix that writes `meant` in place of `iri` throughout the file.
pub fn replace_with(diagnostic: Diagnostic, usage: &Usage, iri: &str, role: Role, meant: &str) -> Diagnostic {
    match usage.names.write(meant).zip(usage.places_to_rename(iri, role)) {
        Some((text, places)) => {
            let edits: Vec<Edit> = places.into_iter().map(|span| Edit::replace(span, &text)).collect();
            diagnostic.did_you_mean_by(&text, edits)
        }
        None => diagnostic.help(format!("did you mean {}?", usage.names.show(meant))),
    }
}

impl Diagnostic {
    /// Suggests `similar` in place of the variable, or the reverse if `similar` seems to be the typo.
    pub fn suggest_variable(self, model: &Model, var: Var, similar: &str) -> Self {
        let written = &*model.variable(var).name;
        let [own, others] = [written, similar].map(|name| places_of(model, name));
        if let Some(&first) = others.first()
            && (evidence_for(model, written), own.len() > 1) > (evidence_for(model, similar), others.len() > 1)
        {
            let title = format!("Rename `?{similar}` to `?{written}`");
            let fix = rename(model, similar, &others, written).map(|edits| Fix::new_unsafe(title, edits));
            let diagnostic = self.related(first, "this looks like a typo");
            return diagnostic.help(format!("did you mean `?{written}` in place of `?{similar}`?")).fix(fix);
        }
        match rename(model, written, &own, similar) {
            Some(edits) => self.did_you_mean_by(&format!("?{similar}"), edits),
            None => self.help(format!("did you mean `?{similar}`?")),
        }
    }
}

fn places_of(model: &Model, name: &str) -> Vec<Span> {
    let spans = model.document.occurrences.iter().map(|occurrence| occurrence.span);
    spans.filter(|span| model.text(*span).strip_prefix(['?', '$']) == Some(name)).dedup().collect()
}

/// How likely a name is to be spelled right: whether an IRI of the file has it, and whether a vocabulary has.
fn evidence_for(model: &Model, name: &str) -> (bool, bool) {
    let mut iris = model.document.iris.iter().map(|iri| model.text(iri.span).trim_end_matches('>'));
    let is_in_iri =
        iris.any(|iri| iri.rsplit([':', '/', '#']).next().is_some_and(|local| local.eq_ignore_ascii_case(name)));
    let mut terms = VOCABULARIES.iter().flat_map(|vocabulary| vocabulary.terms);
    (is_in_iri, terms.any(|term| term.eq_ignore_ascii_case(name)))
}

/// `None` if something else depends on the name, or if it stands for several variables, which may be meant to differ.
fn rename(model: &Model, name: &str, places: &[Span], new_name: &str) -> Option<Vec<Edit>> {
    let named = |wanted| model.document.variables.named().filter(move |(_, other)| *other == wanted);
    let (var, _) = named(name).exactly_one().ok()?;
    let has_label = model
        .document
        .variables
        .named()
        .any(|(_, other)| other.strip_prefix(name).is_some_and(|suffix| LABEL_SUFFIXES.contains(&suffix)));
    if model.is_parameter(var) || has_label || is_written_elsewhere(model, name, places.len()) {
        return None;
    }
    Some(places.iter().map(|place| Edit::replace(Span::new(place.start() + 1, place.end()), new_name)).collect())
}
