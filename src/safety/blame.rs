//! Tells the causes of an unsafe verdict from their consequences.

use rustc_hash::{FxHashMap, FxHashSet};

use super::circuit::{State, Time};
use super::{Demand, Proof, Verdict};
use crate::algebra::Var;

/// A variable, or a step of a path, that nothing supplies even when all other causes are.
#[derive(Debug)]
pub struct Cause {
    pub demand: Demand,
    /// The other places that need the same variable in vain.
    pub repeats: Vec<Demand>,
    /// The places that would have their value if this one had.
    pub consequences: Vec<Demand>,
}

/// Supplying a variable supplies it everywhere, as a parameter would.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Root {
    Variable(Var),
    Step(usize),
}

struct Search<'p, 'q> {
    proof: &'p Proof<'q>,
    start: &'p State,
    stuck: FxHashMap<Root, Vec<&'p Demand>>,
}

/// A root that was supplied, with the demands that were still waiting for it.
struct Supplied<'p> {
    root: Root,
    waiting: Vec<&'p Demand>,
    since: Time,
}

/// How many gates and wires the search for needless roots may visit.
const PRUNING_BUDGET: usize = 2_000_000;

impl Proof<'_> {
    /// In the order of the text. For a conditional query, these are the values taken on trust.
    pub fn causes(&self) -> Vec<Cause> {
        let start = match self.verdict() {
            Verdict::Safe => return Vec::new(),
            Verdict::Conditional => &self.strict,
            Verdict::Unsafe => self.state(),
        };
        let mut search = Search { proof: self, start, stuck: FxHashMap::default() };
        let mut candidates = Vec::new();
        for (index, demand) in self.demands.iter().enumerate().filter(|(_, demand)| !start.is_open(demand.gate)) {
            let root = demand.var.map_or(Root::Step(index), Root::Variable);
            let demands = search.stuck.entry(root).or_default();
            if demands.is_empty() {
                candidates.push(root);
            }
            demands.push(demand);
        }
        candidates.sort_by_key(|root| matches!(root, Root::Variable(_)));
        search.causes(candidates)
    }
}

impl<'p> Search<'p, '_> {
    fn causes(&self, candidates: Vec<Root>) -> Vec<Cause> {
        // Going forwards drops what an earlier root supplies, and going back, what a later one does.
        let (mut supplied, mut state) = self.supply(candidates.into_iter());
        if supplied.len() > 1 {
            (supplied, state) = self.supply(supplied.iter().rev().map(|supplied| supplied.root));
        }
        if supplied.len() > 1 && supplied.len() * self.proof.circuit.size() <= PRUNING_BUDGET {
            // What is left may still follow from two other roots together. The last one cannot.
            let mut roots: Vec<Root> = supplied.iter().map(|supplied| supplied.root).collect();
            for candidate in supplied.iter().map(|supplied| supplied.root).take(roots.len() - 1).collect::<Vec<_>>() {
                let (others, without) = self.supply(roots.iter().copied().filter(|root| *root != candidate));
                if without.is_open(self.proof.ok) {
                    roots.retain(|root| *root != candidate);
                    (supplied, state) = (others, without);
                }
            }
        }
        self.describe(&supplied, &state)
    }

    /// Supplies, in turn, each root that is still needed.
    fn supply(&self, roots: impl Iterator<Item = Root>) -> (Vec<Supplied<'p>>, State) {
        let mut state = self.start.clone();
        let mut supplied = Vec::new();
        for root in roots {
            let waiting: Vec<&Demand> =
                self.stuck[&root].iter().copied().filter(|demand| !state.is_open(demand.gate)).collect();
            if !waiting.is_empty() {
                let since = state.now();
                self.proof.circuit.open(&mut state, waiting.iter().map(|demand| demand.gate));
                supplied.push(Supplied { root, waiting, since });
            }
        }
        (supplied, state)
    }

    fn describe(&self, supplied: &[Supplied], state: &State) -> Vec<Cause> {
        let mut causes: Vec<Cause> = (supplied.iter())
            .map(|Supplied { waiting, .. }| {
                let repeats = waiting.windows(2).filter(|pair| pair[0].span != pair[1].span).map(|pair| *pair[1]);
                Cause { demand: *waiting[0], repeats: repeats.collect(), consequences: Vec::new() }
            })
            .collect();
        let mut seen: FxHashSet<Option<Var>> = causes.iter().map(|cause| cause.demand.var).collect();
        for demand in self.proof.demands.iter().filter(|demand| !self.start.is_open(demand.gate)) {
            let last_before = supplied.partition_point(|root| root.since <= state.time(demand.gate)).checked_sub(1);
            if let Some(cause) = last_before.filter(|_| seen.insert(demand.var)) {
                causes[cause].consequences.push(*demand);
            }
        }
        causes.sort_by_key(|cause| cause.demand.span);
        causes
    }
}
