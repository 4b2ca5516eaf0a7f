//! What each step of a plan does to a row.

use std::cell::Cell;
use std::rc::Rc;

use futures_util::StreamExt;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::joins::{Operator, Pin, Stage};
use super::notes::Shortfall;
use super::order::has_equal_terms;
use super::pipeline::{filter_map, join, later, many, one};
use super::row::{Item, Row};
use super::{Environment, Evaluator, Stream};
use crate::algebra::{self, Assignment, Expr, Values, Var};
use crate::rdf::Term;
use crate::safety::{Probe, Step};

impl<'e> Evaluator<'e> {
    /// The solutions of the steps that agree with the hints.
    pub(super) fn solutions(
        &'e self,
        steps: &'e [Step<'e>],
        hints: Row,
        environment: &Environment<'e>,
    ) -> Stream<'e, Row> {
        let stages = environment.caches().planner.stages(steps, &hints, &environment.constants);
        let first = Item::new(Row::clone(&environment.constants), hints);
        self.run_stages(stages, first, environment).map(|item| item.row).boxed_local()
    }

    pub(super) fn run_stages(
        &'e self,
        stages: Rc<[Stage<'e>]>,
        first: Item,
        environment: &Environment<'e>,
    ) -> Stream<'e, Item> {
        let environment = environment.clone();
        self.pipeline(first, stages.len(), move |index, item| match &stages[index] {
            Stage::Plain(Operator::Step(step)) => self.step(step, item, environment.clone()),
            Stage::Plain(Operator::Group(steps)) => {
                let rows = self.solutions(steps, item.all_known(), &environment);
                join(item, rows)
            }
            Stage::Plain(Operator::Pin(pin)) => self.pin(*pin, item, environment.clone()),
            Stage::Plain(Operator::Probe(probe, steps)) => {
                let candidates = self.candidates(probe, &item, &environment);
                self.for_each_candidate(probe.var, candidates, steps, item, environment.clone())
            }
            Stage::Plain(Operator::Candidates(probe)) => {
                let var = probe.var;
                filter_map(self.candidates(probe, &item, &environment), move |candidate| {
                    let mut item = item.clone();
                    item.bind(var, &candidate).then_some(item)
                })
            }
            Stage::HashJoin(hash_join) => self.hash_join(Rc::clone(hash_join), item, environment.clone()),
        })
    }

    fn step(&'e self, step: &'e Step<'e>, item: Item, environment: Environment<'e>) -> Stream<'e, Item> {
        match step {
            Step::Match(triple, needs) => self.match_triple(triple, *needs, item, environment),
            Step::Values(values) => self.values(values, item),
            Step::Union(branches) => {
                let hints = item.all_known();
                let branch_rows = move |branch: &'e Vec<Step>| self.solutions(branch, hints.clone(), &environment);
                join(item, self.fan_out(many(branches), branch_rows))
            }
            Step::Optional(steps) => self.optional(steps, item, &environment),
            Step::Minus(steps, variables) => later(self.minus(steps, variables, item, environment)),
            Step::Bind(assignment) => later(self.bind(assignment, item, environment)),
            Step::Filter { condition, hinted } => later(self.filter(condition, hinted, item, environment)),
            Step::Graph(name, steps) => self.graph(name, steps, item, environment),
            Step::Service { name, pattern, silent } => self.service(name, pattern, *silent, item, environment),
            Step::Subquery(plan) if plan.select.is_sliced() => {
                self.cached_subquery(plan, item, environment, Self::select)
            }
            Step::Subquery(plan) => {
                let rows = self.select(plan, self.subquery_hints(plan, &item), &environment);
                join(item, rows)
            }
            Step::Aggregate(plan) => self.cached_subquery(plan, item, environment, Self::groups),
            Step::Nothing(condition) => {
                self.progress.note_attempt(condition.span, None);
                many([])
            }
            // The planner turns the first four into operators, and `run` refuses a vendor's features.
            Step::Pin(..) | Step::Probe(_) | Step::Open | Step::Close | Step::Vendor(_) => one(item),
        }
    }

    fn optional(&'e self, steps: &'e [Step<'e>], item: Item, environment: &Environment<'e>) -> Stream<'e, Item> {
        let has_matched = Rc::new(Cell::new(false));
        let flag = Rc::clone(&has_matched);
        let matches = self.solutions(steps, item.row.clone(), environment).inspect(move |_| flag.set(true));
        let unmatched = filter_map(one(item.clone()), move |item| (!has_matched.get()).then_some(item));
        join(item, matches.boxed_local()).chain(unmatched).boxed_local()
    }

    async fn minus(
        &'e self,
        steps: &'e [Step<'e>],
        variables: &[Var],
        item: Item,
        environment: Environment<'e>,
    ) -> Stream<'e, Item> {
        // A constant has replaced its variable, so the two sides do not share that one.
        let is_shared = |var: &Var| item.row.get(*var).is_some() && environment.constants.get(*var).is_none();
        let shared: Vec<Var> = variables.iter().copied().filter(is_shared).collect();
        if shared.is_empty() {
            return one(item);
        }
        let removes = |other: Row| std::future::ready(shared.iter().any(|var| other.get(*var).is_some()));
        let is_removed = self.solutions(steps, item.row.clone(), &environment).any(removes).await;
        many((!is_removed).then_some(item))
    }

    async fn bind(
        &'e self,
        assignment: &'e Assignment,
        mut item: Item,
        environment: Environment<'e>,
    ) -> Stream<'e, Item> {
        let solution = self.identify([&assignment.value], &item.row, &item.frame.occurrences, &environment);
        let value = self.evaluate(&assignment.value, &item.row, solution, &environment).await;
        let agrees = value.is_none_or(|value| item.bind(assignment.target.var, &value));
        many(agrees.then_some(item))
    }

    async fn filter(
        &'e self,
        condition: &'e Expr,
        hinted: &[Var],
        item: Item,
        environment: Environment<'e>,
    ) -> Stream<'e, Item> {
        self.progress.note_attempt(condition.span, None);
        let row = item.seen_by_filter(hinted);
        let solution = self.identify([condition], &row, &item.frame.occurrences, &environment);
        if !self.holds(condition, &row, solution, &environment).await {
            return many([]);
        }
        self.progress.note_match(condition.span);
        one(item)
    }

    fn values(&'e self, values: &'e Values, item: Item) -> Stream<'e, Item> {
        many(values.rows.iter().filter_map(move |cells| {
            self.count_work();
            let mut item = item.clone();
            for (column, cell) in values.columns.iter().zip(cells) {
                if let Some(value) = cell.as_ref().and_then(|cell| self.constant(cell))
                    && !item.bind(column.var, &value)
                {
                    return None;
                }
            }
            Some(item)
        }))
    }

    /// Each listed IRI is only a hint. A row that does not bind the variable itself fails the filter afterwards.
    fn pin(&'e self, pin: Pin<'e>, item: Item, environment: Environment<'e>) -> Stream<'e, Item> {
        let hints = item.all_known();
        let value = |iri: &&algebra::Term| self.value_of(iri, &|var| hints.get(var).cloned());
        let mut candidates: Vec<Term> = pin.iris.iter().filter_map(value).unique().collect();
        if let Some(known) = hints.get(pin.var) {
            let may_pass = candidates.contains(known) || has_equal_terms(known);
            candidates = Vec::from_iter(may_pass.then(|| known.clone()));
        } else if !pin.is_subject()
            && let Some(literal) = candidates.iter().find(|candidate| has_equal_terms(candidate))
        {
            let variable = self.document.variables[pin.var].to_string();
            self.documents.notes().add_shortfall(Shortfall::PinnedToLiteral { variable, literal: literal.clone() });
        }
        self.for_each_candidate(pin.var, many(candidates), pin.steps, item, environment)
    }

    /// Every solution that counts binds the variable, so each is found for exactly one candidate.
    fn for_each_candidate(
        &'e self,
        var: Var,
        candidates: Stream<'e, Term>,
        steps: &'e [Step<'e>],
        item: Item,
        environment: Environment<'e>,
    ) -> Stream<'e, Item> {
        let hints = item.all_known();
        let rows = self.fan_out(candidates, move |candidate| {
            let mut hints = hints.clone();
            hints.set(var, Some(candidate));
            self.solutions(steps, hints, &environment)
        });
        join(item, rows)
    }

    /// Each value that the variable of a probe may have, once.
    fn candidates(&'e self, probe: &'e Probe<'e>, item: &Item, environment: &Environment<'e>) -> Stream<'e, Term> {
        if let Some(known) = item.known(probe.var) {
            return one(known.clone());
        }
        let passed = self.empty_row().with(&probe.passed, |var| item.known(var));
        let mut seen = FxHashSet::default();
        let new_value = move |row: Row| row.get(probe.var).cloned().filter(|value| seen.insert(value.clone()));
        filter_map(self.solutions(&probe.steps, passed, environment), new_value)
    }

    fn graph(
        &'e self,
        name: &'e algebra::Term,
        steps: &'e [Step<'e>],
        item: Item,
        environment: Environment<'e>,
    ) -> Stream<'e, Item> {
        let given = self.value_of(name, &|var| item.known(var).cloned());
        self.progress.note_attempt(name.span, given.as_ref());
        let names = match (given, self.dataset) {
            (Some(given), Some(dataset)) => many(dataset.named.get(&given).cloned()),
            (None, Some(dataset)) => many(dataset.named.iter().cloned()),
            (Some(given), None) => one(given),
            (None, None) => return self.unbound(name),
        };
        self.fan_out(names, move |graph_name| {
            let mut item = item.clone();
            let environment = environment.clone();
            later(async move {
                self.count_work();
                let Some(graph) = self.documents.document(&graph_name).await else { return many([]) };
                self.progress.note_match(name.span);
                if let Some(var) = name.var() {
                    item.row.set(var, Some(graph_name.clone()));
                }
                let inner = Environment { graph: Some(graph), graph_name: Some(graph_name), ..environment };
                let rows = self.solutions(steps, item.all_known(), &inner);
                join(item, rows)
            })
        })
    }
}
