//! The parts of a run that are the same for every source of documents: the plan, the evaluator and the report.

use super::driver::{Driver, Summary};
use super::{Error, Event, Options, Report, Semantics, Shape, admission, bindings};
use crate::algebra::{Form, Parts, Query, Var};
use crate::analysis::Analysis;
use crate::eval::{self, Documents, Input, MAX_NESTING, Web, stack_levels};
use crate::rdf::Term;
use crate::rdf::snapshot::{Snapshot, TimeAndSeed};
use crate::safety::{Data, Plan};
use crate::text::limits::with_stack_for;

pub const INTERRUPTED: &str = "the run was interrupted";

/// A query that has been admitted and planned.
pub struct Execution<'a> {
    analysis: &'a Analysis,
    options: &'a Options,
    pub parts: Parts<'a>,
    pub query: &'a Query,
    pub parameters: Vec<(Var, Term)>,
    plan: Plan<'a>,
    nesting: usize,
    is_full_web: bool,
}

impl<'a> Execution<'a> {
    /// `has_all_data` says whether the run can see the whole Web at once, as `Semantics::FullWeb` needs.
    pub fn new(analysis: &'a Analysis, options: &'a Options, has_all_data: bool) -> Result<Self, Error> {
        let parts = Parts::of(&analysis.document);
        let query = admission::admit(analysis, &parts)?;
        let parameters = bindings::values(analysis, options)?;
        let is_full_web = options.semantics == Semantics::FullWeb && query.dataset.is_none();
        if is_full_web && !has_all_data {
            let message = "`--semantics full-web` needs all the data at once: `--web FILE` without `--record`, or FROM";
            return Err(Error::Usage(message.to_owned()));
        }
        let proof = analysis.proof(if is_full_web { Data::Dataset } else { Data::Web });
        let plan =
            proof.as_ref().and_then(|proof| proof.plan()).ok_or_else(|| Error::refused("the query has no plan"))?;
        let nesting = eval::nesting(&plan);
        if nesting > MAX_NESTING {
            return Err(Error::refused(format!("its plan is nested more than {MAX_NESTING} levels deep")));
        }
        Ok(Self { analysis, options, parts, query, parameters, plan, nesting, is_full_web })
    }

    pub fn documents<'w>(&'w self, web: &'w dyn Web) -> Documents<'w> {
        Documents::new(web, self.options.max_lookups, self.options.follow_blank_nodes, &self.options.stop)
    }

    /// Announces the shape of the answer, and calls `evaluate` on a stack that is deep enough for the plan.
    pub fn drive(
        &self,
        documents: &Documents,
        snapshot: Option<&Snapshot>,
        time_and_seed: &TimeAndSeed,
        on_event: &mut dyn FnMut(Event),
        evaluate: impl FnOnce(&mut Driver, Input) -> Summary,
    ) -> Summary {
        let Self { analysis, query, plan, parameters, .. } = self;
        let (text, document) = (analysis.text(), &analysis.document);
        let input = Input { text, document, query, plan, parameters, documents, time_and_seed };
        on_event(Event::Start(&shape(analysis, query)));
        let mut driver = Driver { documents, full_web: snapshot.filter(|_| self.is_full_web), on_event };
        with_stack_for(stack_levels(analysis.depth() + self.nesting), || evaluate(&mut driver, input))
    }

    pub fn why_cut_short(&self, documents: &Documents, snapshot: Option<&Snapshot>) -> Option<String> {
        if documents.is_stopped() {
            Some(INTERRUPTED.to_owned())
        } else if documents.has_hit_limit() {
            Some(format!("the limit of {} lookups was reached; `--max-lookups` raises it", self.options.max_lookups))
        } else {
            Some(format!("the recorded run was cut short: {}", snapshot?.cut_short.as_ref()?))
        }
    }

    /// The answer to an ASK is passed on here, when it is known what the run has missed.
    pub fn finish(
        &self,
        documents: &Documents,
        snapshot: Option<&Snapshot>,
        summary: Summary,
        cut_short: Option<String>,
        on_event: &mut dyn FnMut(Event),
    ) -> Report {
        let notes = std::mem::take(&mut *documents.notes());
        let empty_snapshot = snapshot.is_some_and(Snapshot::is_empty).then(|| "the snapshot is empty".to_owned());
        let mut report = Report {
            results: summary.results,
            lookups: documents.finished_lookups(),
            shortfalls: notes.shortfalls().chain(cut_short).collect(),
            may_be_wrong: admission::is_sensitive_to_gaps(&self.parts),
            remarks: empty_snapshot.into_iter().chain(notes.remarks()).chain(summary.why_empty).collect(),
            has_skipped_blank_nodes: notes.has_skipped_blank_nodes(),
            failures: notes.failures.into_iter().collect(),
            ..Report::default()
        };
        if matches!(self.query.form, Form::Ask) {
            report.answer_ask(summary.results > 0, on_event);
        }
        report
    }
}

/// Those that the snapshot recorded, or else fresh ones.
pub fn time_and_seed(snapshot: Option<&Snapshot>) -> TimeAndSeed {
    let fresh = || TimeAndSeed { now: oxsdatatypes::DateTime::now(), seed: rand::random() };
    snapshot.and_then(|snapshot| snapshot.time_and_seed).unwrap_or_else(fresh)
}

pub fn shape(analysis: &Analysis, query: &Query) -> Shape {
    match query.form {
        Form::Select => {
            let name = |var| analysis.document.variables[var].name.to_string();
            Shape::Rows(query.select.projected().into_iter().map(name).collect())
        }
        Form::Ask => Shape::Boolean,
        Form::Construct(_) | Form::Describe(_) => Shape::Graph,
    }
}
