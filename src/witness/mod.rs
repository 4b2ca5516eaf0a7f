//! Searches for a witness: a small Web on which documents that no client can find change the answer to a query.
//!
//! Each attempt sketches a Web from the query's own patterns (`instantiate`), chooses terms that pass its filters
//! (`solve`), and hides what nothing links to (`web`). These steps only guess. A Web counts once `judge` has evaluated
//! the query on it both ways.

mod budget;
mod choices;
mod guesses;
mod instantiate;
mod judge;
mod names;
mod regex_sample;
mod sketch;
mod solve;
mod trig;
mod web;

use budget::Budget;
use choices::Choices;
use instantiate::{Builder, counts_in};
use itertools::Itertools;
use judge::{Answers, Finding, Judge};
use names::Names;
use solve::Solver;
pub use trig::Writer;
pub use web::Web;

use crate::algebra::{ElementKind, Operator, Parts};
use crate::analysis::Analysis;
use crate::eval::{self, Offline};
use crate::rdf::snapshot::Snapshot;
use crate::safety::{Data, Proof};
use crate::text::Span;
use crate::text::limits::with_stack_for;

const MAX_ATTEMPTS: usize = 400;
/// The work for finding a Web, and the work for making it minimal.
const SEARCH_WORK: u64 = 400_000;
const SHRINKING_WORK: u64 = 2_000_000;

/// It has no triple that could be left out.
pub struct Witness {
    pub web: Web,
    pub answers: Answers,
}

/// Why there is no witness.
#[derive(Debug, thiserror::Error)]
pub enum NoWitness {
    #[error("the search ended without one")]
    NotFound,
    #[error("the answer of a SERVICE does not follow from documents")]
    Service,
    #[error("the query has a placeholder, so it cannot be evaluated")]
    Placeholder,
    #[error("the query has a function or a feature that is not part of SPARQL, so it cannot be evaluated")]
    Extension,
}

/// `proof` is that of an unsafe query.
pub fn find(analysis: &Analysis, proof: &Proof) -> Result<Witness, NoWitness> {
    let document = &analysis.document;
    let parts = Parts::of(document);
    if parts.elements().any(|element| matches!(element.kind, ElementKind::Service { .. })) {
        return Err(NoWitness::Service);
    }
    if document.gaps.first.is_some() {
        return Err(NoWitness::Placeholder);
    }
    if !document.vendor_features.is_empty() || eval::unsupported_function(&parts, |_| false).is_some() {
        return Err(NoWitness::Extension);
    }
    let on_dataset = analysis.proof(Data::Dataset);
    let plan = on_dataset.as_ref().and_then(Proof::plan).ok_or(NoWitness::NotFound)?;
    let offline = Offline::new(analysis.text(), document, &plan).ok_or(NoWitness::NotFound)?;
    let nesting = eval::nesting(&plan);
    if nesting > eval::MAX_NESTING {
        return Err(NoWitness::NotFound);
    }
    let causes = proof.causes();
    let consequences = causes.iter().flat_map(|cause| &cause.consequences);
    let blamed = causes.iter().map(|cause| &cause.demand).chain(consequences).map(|demand| demand.span).collect_vec();
    let stack = eval::stack_levels(analysis.depth() + nesting);
    with_stack_for(stack, || search(&offline, &parts, &blamed)).ok_or(NoWitness::NotFound)
}

fn search(offline: &Offline, parts: &Parts, blamed: &[Span]) -> Option<Witness> {
    let document = offline.document;
    let mut texts = vec![offline.text];
    texts.extend(document.prefixes.iter().filter_map(|prefix| prefix.namespace.as_deref()));
    texts.extend(document.base.as_deref());
    parts.each_term(&mut |term| texts.extend(term.iri().or(term.literal().map(|literal| literal.value()))));
    let unused_names = Names::avoiding(texts);
    let comparisons = parts.expressions.iter().filter(|part| matches!(part.operator, Operator::Compare(_)));
    let counts = counts_in(comparisons.copied());

    let (budget, shrinking) = (Budget::new(SEARCH_WORK), Budget::new(SHRINKING_WORK));
    offline.with_calculator(|calculator| {
        (0..MAX_ATTEMPTS).take_while(|_| !budget.is_spent() && !shrinking.is_spent()).find_map(|attempt| {
            let mut choices = Choices::new(attempt);
            // Now and then no pattern is forced to match.
            let blamed = if choices.percent(15) { Span::at(0) } else { *choices.among(blamed)? };
            let builder = Builder { sketch: Default::default(), choices: &mut choices, blamed, counts: &counts };
            let sketch = builder.build(offline.query, &document.variables);
            budget.spend(sketch.size() + offline.text.len() / 64);
            if sketch.is_too_large() {
                return None;
            }
            let mut names = unused_names.clone();
            let mut web =
                Solver::new(&sketch, &document.variables, &mut names, calculator, &budget).solve(&mut choices);
            web.hide_unlinked(&names);
            let Finding::Differ(answers) = (Judge { offline, budget: &budget }).compare(&web) else { return None };
            let witness = shrink(Witness { web, answers }, &Judge { offline, budget: &shrinking })?;
            can_be_read_back(&witness.web, offline).then_some(witness)
        })
    })
}

/// Removes triples, many at a time at first, until none can be left out. `None` if that cannot be shown.
fn shrink(mut witness: Witness, judge: &Judge) -> Option<Witness> {
    let mut length = witness.web.quads.len().div_ceil(4);
    loop {
        let before = witness.web.quads.len();
        let mut is_certain = true;
        for start in (0..before).step_by(length).rev() {
            let web = witness.web.without(start..witness.web.quads.len().min(start + length));
            match judge.compare(&web) {
                Finding::Differ(answers) => witness = Witness { web, answers },
                Finding::Same => {}
                Finding::Unknown if judge.budget.is_spent() => return None,
                Finding::Unknown => is_certain = false,
            }
        }
        if length == 1 && witness.web.quads.len() == before {
            return is_certain.then_some(witness);
        }
        length = length.div_ceil(4);
    }
}

/// A query may have terms that a snapshot cannot hold, such as a relative IRI.
fn can_be_read_back(web: &Web, offline: &Offline) -> bool {
    let text = Writer::new(offline.text, offline.document).web(web);
    let Ok(snapshot) = Snapshot::parse_trig(&text, "file:///witness.trig") else { return false };
    // Each document gets its own blank nodes, so only one may have any.
    let with_blank_node = web.quads.iter().filter(|quad| !quad.triple[2].blank_nodes().is_empty());
    with_blank_node.map(|quad| &quad.document).all_equal()
        && web.quads.iter().all(|quad| {
            let pattern = quad.triple.each_ref().map(|term| term.blank_nodes().is_empty().then_some(term));
            snapshot.documents.get(&quad.document).is_some_and(|graph| graph.clone().matching(pattern).next().is_some())
        })
}
