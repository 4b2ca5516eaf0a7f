//! The flat steps of a plan, with those between `Open` and `Close` taken together.

use crate::algebra::{Term, Var};
use crate::safety::{Plan, Probe, Step};

#[derive(Clone, Copy)]
pub enum Operator<'e> {
    Step(&'e Step<'e>),
    /// Steps that are evaluated separately, with the row as their hints.
    Group(&'e [Step<'e>]),
    Pin(Pin<'e>),
    /// Steps that are evaluated once for each value that the probe finds.
    Probe(&'e Probe<'e>, &'e [Step<'e>]),
    /// Binds the variable of a probe to each value that it finds. The next operator binds that variable too.
    Candidates(&'e Probe<'e>),
}

/// A group that is evaluated once for each IRI that a filter allows.
#[derive(Clone, Copy)]
pub struct Pin<'e> {
    pub var: Var,
    pub iris: &'e [&'e Term],
    pub steps: &'e [Step<'e>],
}

impl Pin<'_> {
    /// Whether every solution has the variable as the subject of a triple, so that it cannot be a literal.
    pub fn is_subject(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Match(triple, _) if triple.subject.var() == Some(self.var) && triple.path.link().is_some()))
    }
}

fn depth_change(step: &Step) -> isize {
    match step {
        Step::Open | Step::Pin(..) | Step::Probe(_) => 1,
        Step::Close => -1,
        _ => 0,
    }
}

/// The depth after each step.
fn depths(steps: &[Step]) -> impl Iterator<Item = isize> {
    steps.iter().scan(0, |depth, step| {
        *depth += depth_change(step);
        Some(*depth)
    })
}

pub fn operators<'e>(mut steps: &'e [Step<'e>]) -> impl Iterator<Item = Operator<'e>> {
    std::iter::from_fn(move || {
        let first = steps.first()?;
        let last = depths(steps).position(|depth| depth == 0)?;
        let operator = match first {
            Step::Open => Operator::Group(&steps[1..last]),
            Step::Pin(var, iris) => Operator::Pin(Pin { var: *var, iris, steps: &steps[1..last] }),
            Step::Probe(probe) => Operator::Probe(probe, &steps[1..last]),
            step => Operator::Step(step),
        };
        steps = &steps[last + 1..];
        Some(operator)
    })
}

/// How many levels the order of evaluation adds to those of the query's own brackets.
pub fn nesting(plan: &Plan) -> usize {
    plan.steps_of_all_exists().map(nesting_of).max().unwrap_or(0) + nesting_of(&plan.query.steps)
}

fn nesting_of(steps: &[Step]) -> usize {
    let inner = |step: &Step| match step {
        Step::Union(branches) => branches.iter().map(|branch| nesting_of(branch)).max().unwrap_or(0),
        Step::Optional(steps) | Step::Minus(steps, _) | Step::Graph(_, steps) => nesting_of(steps),
        Step::Probe(probe) => 1 + nesting_of(&probe.steps),
        Step::Subquery(plan) | Step::Aggregate(plan) => nesting_of(&plan.steps),
        _ => 0,
    };
    steps.iter().zip(depths(steps)).map(|(step, depth)| depth.unsigned_abs() + inner(step)).max().unwrap_or(0)
}
