//! Property paths, with the standard's multiplicities: `/` and `|` count every way, and `?`, `*` and `+` count once.

use std::cell::RefCell;
use std::rc::Rc;

use futures_util::future::{LocalBoxFuture, Shared};
use futures_util::{FutureExt, StreamExt};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::closure::{Direction, Traversal};
use super::pipeline::{filter_map, later, many, one};
use super::{Environment, Evaluator, Stream};
use crate::algebra::{Path, PathKind, Repetition};
use crate::rdf::Term;
use crate::safety::Needs;

/// The terms that some steps lead to, each with the number of ways.
type Ends = Rc<IndexMap<Term, usize, FxBuildHasher>>;
type SharedEnds<'e> = Shared<LocalBoxFuture<'e, Ends>>;

/// For a part of a sequence, by its address: the last term that it was followed from, and where that led.
#[derive(Default)]
pub struct Cache<'e>(RefCell<FxHashMap<usize, (Term, SharedEnds<'e>)>>);

impl<'e> Evaluator<'e> {
    /// The pairs of terms that the path joins. An end that is given matches a path of no steps.
    pub(super) fn pairs(
        &'e self,
        path: &'e Path,
        left: Option<Term>,
        right: Option<Term>,
        environment: Environment<'e>,
    ) -> Stream<'e, (Term, Term)> {
        match (left, right) {
            (Some(left), Some(right)) => self
                .ways(path, left.clone(), right.clone(), &environment)
                .map(move |()| (left.clone(), right.clone()))
                .boxed_local(),
            (Some(left), None) => {
                let ends = self.follow(path, left.clone(), Traversal::new(Direction::Forward, environment));
                ends.map(move |right| (left.clone(), right)).boxed_local()
            }
            (None, Some(right)) => {
                let ends = self.follow(path, right.clone(), Traversal::new(Direction::Backward, environment));
                ends.map(move |left| (left, right.clone())).boxed_local()
            }
            (None, None) => {
                let nodes = environment.graph.as_ref().map(|graph| graph.nodes()).unwrap_or_default();
                self.fan_out(many(nodes), move |node| self.pairs(path, Some(node), None, environment.clone()))
            }
        }
    }

    /// The terms that the path leads to from a term.
    pub(super) fn follow(&'e self, path: &'e Path, from: Term, traversal: Traversal<'e>) -> Stream<'e, Term> {
        let is_forward = traversal.direction == Direction::Forward;
        let far_end = move |[subject, _, object]: [Term; 3]| if is_forward { object } else { subject };
        match &path.kind {
            PathKind::Link(_) | PathKind::AnyBut(_) => {
                let (subject, object) = if is_forward { (Some(from), None) } else { (None, Some(from)) };
                self.links(path, subject, object, &traversal.environment).map(far_end).boxed_local()
            }
            PathKind::Inverse(inner) => self.follow(inner, from, traversal.reversed()),
            PathKind::Sequence(steps) => self.follow_steps(steps, from, traversal),
            PathKind::Alternative(choices) => {
                self.fan_out(many(choices), move |choice| self.follow(choice, from.clone(), traversal.clone()))
            }
            PathKind::Repeat(inner, repetition) => self.closure(inner, *repetition, from, traversal),
        }
    }

    /// The triples that match a path of one step.
    fn links(
        &'e self,
        step: &'e Path,
        subject: Option<Term>,
        object: Option<Term>,
        environment: &Environment<'e>,
    ) -> Stream<'e, [Term; 3]> {
        let looked_up = subject.clone().filter(|_| environment.graph.is_none());
        let predicate = step.link().and_then(|link| self.constant(link));
        let mut triples = self.triples([subject, predicate, object], environment);
        if let PathKind::AnyBut(excluded) = &step.kind {
            let is_allowed = |predicate: &Term| excluded.iter().all(|link| link.iri() != predicate.iri());
            triples = filter_map(triples, move |triple| is_allowed(&triple[1]).then_some(triple));
        }
        self.tracked(step.span, looked_up.as_ref(), triples)
    }

    fn follow_steps(&'e self, steps: &'e [Path], from: Term, traversal: Traversal<'e>) -> Stream<'e, Term> {
        self.pipeline(from, steps.len(), move |index, node| {
            let index = if traversal.direction == Direction::Forward { index } else { steps.len() - 1 - index };
            self.follow(&steps[index], node, traversal.clone())
        })
    }

    /// One item for each way from `left` to `right`.
    fn ways(&'e self, path: &'e Path, left: Term, right: Term, environment: &Environment<'e>) -> Stream<'e, ()> {
        let environment = environment.clone();
        match &path.kind {
            PathKind::Link(_) | PathKind::AnyBut(_) => {
                self.links(path, Some(left), Some(right), &environment).map(drop).boxed_local()
            }
            PathKind::Inverse(inner) => self.ways(inner, right, left, &environment),
            PathKind::Alternative(choices) => {
                self.fan_out(many(choices), move |choice| self.ways(choice, left.clone(), right.clone(), &environment))
            }
            PathKind::Repeat(_, Repetition::ZeroOrOne | Repetition::ZeroOrMore) if left == right => one(()),
            PathKind::Repeat(inner, Repetition::ZeroOrOne) => {
                self.ways(inner, left, right, &environment).take(1).boxed_local()
            }
            PathKind::Repeat(inner, _) => {
                let (start, goal, direction) = match needs(path, &environment) {
                    Needs::Right => (right, left, Direction::Backward),
                    Needs::Left | Needs::Both => (left, right, Direction::Forward),
                };
                let search = self.reaches(inner, start, goal, Traversal::new(direction, environment));
                later(search.map(|is_reached| many(is_reached.then_some(()))))
            }
            PathKind::Sequence(steps) => self.ways_through(steps, left, right, environment),
        }
    }

    /// The steps are followed from both ends, up to the first one that cannot be followed from the left alone.
    fn ways_through(
        &'e self,
        steps: &'e [Path],
        left: Term,
        right: Term,
        environment: Environment<'e>,
    ) -> Stream<'e, ()> {
        let meeting = steps.iter().position(|step| needs(step, &environment) != Needs::Left);
        let meeting = meeting.unwrap_or(steps.len() - 1);
        if meeting > 0 && needs(&steps[meeting], &environment) == Needs::Right {
            return later(self.common_ends(steps.split_at(meeting), left, right, environment));
        }
        let forward = Traversal::new(Direction::Forward, environment.clone());
        self.fan_out(self.follow_steps(&steps[..meeting], left, forward), move |before| {
            let environment = environment.clone();
            let backward = Traversal::new(Direction::Backward, environment.clone());
            let afters = self.follow_steps(&steps[meeting + 1..], right.clone(), backward);
            self.fan_out(afters, move |after| self.ways(&steps[meeting], before.clone(), after, &environment))
        })
    }

    /// For `left a/^b right`. One end is often the same in every row, so each side keeps its last result.
    async fn common_ends(
        &'e self,
        (first, second): (&'e [Path], &'e [Path]),
        left: Term,
        right: Term,
        environment: Environment<'e>,
    ) -> Stream<'e, ()> {
        let from_left = self.ends(first, left, Traversal::new(Direction::Forward, environment.clone())).await;
        if from_left.is_empty() {
            return many([]);
        }
        let from_right = self.ends(second, right, Traversal::new(Direction::Backward, environment)).await;
        let (fewer, more) =
            if from_left.len() < from_right.len() { (from_left, from_right) } else { (from_right, from_left) };
        let ways = fewer.iter().filter_map(|(term, count)| Some(count.saturating_mul(*more.get(term)?)));
        many(std::iter::repeat_n((), ways.fold(0, usize::saturating_add)))
    }

    fn ends(&'e self, steps: &'e [Path], from: Term, traversal: Traversal<'e>) -> SharedEnds<'e> {
        let caches = traversal.environment.caches();
        let mut cache = caches.path_ends.0.borrow_mut();
        let address = steps.as_ptr().addr();
        if let Some((start, ends)) = cache.get(&address)
            && *start == from
        {
            return ends.clone();
        }
        let mut terms = self.follow_steps(steps, from.clone(), traversal);
        let count = async move {
            let mut counts = IndexMap::default();
            while let Some(term) = terms.next().await {
                *counts.entry(term).or_default() += 1;
            }
            Rc::new(counts)
        };
        let ends = count.boxed_local().shared();
        cache.insert(address, (from, ends.clone()));
        ends
    }
}

/// In a graph, every path can be followed from the left.
fn needs(path: &Path, environment: &Environment) -> Needs {
    if environment.graph.is_some() { Needs::Left } else { Needs::of(path).unwrap_or(Needs::Left) }
}
