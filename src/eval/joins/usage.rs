//! Which variables an operator needs, reads and binds.

use std::cell::RefCell;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::operator::{Operator, operators};
use crate::algebra::{self, Certainty, Expr, Parts, Triple, Var, Variables};
use crate::safety::{Needs, Probe, SelectPlan, Step};

/// By `Var::index`. Parameters are in no set, since they are the same everywhere.
pub type VarSet = FixedBitSet;

/// A known value of a variable in none of the three `needs` sets is only joined with the operator's rows. It can be
/// left out of the evaluation and checked afterwards.
#[derive(Clone, Default)]
pub struct Usage {
    pub mentioned: VarSet,
    pub may_bind: VarSet,
    pub always_binds: VarSet,
    /// Needed from the row or its hints, mostly to be looked up.
    pub needs: VarSet,
    /// Needed from the row's own bindings.
    pub needs_own: VarSet,
    /// Needed if they are constants, as they are inside EXISTS.
    pub needs_constant: VarSet,
    /// It has a random function that depends on the whole row before it.
    pub is_volatile: bool,
    /// It calls a SERVICE, which must get the same bindings however the query is evaluated.
    pub has_service: bool,
    /// It may do much more work than it has rows.
    pub is_costly: bool,
}

pub struct Unit<'e> {
    pub operator: Operator<'e>,
    pub usage: Usage,
}

/// A list of steps. Its usage is as seen from outside, where nothing is its own binding yet.
pub struct Sequence<'e> {
    pub units: Vec<Rc<Unit<'e>>>,
    pub usage: Usage,
}

/// A list of steps, by its address and its length.
pub type SequenceId = (usize, usize);

pub fn sequence_id(steps: &[Step]) -> SequenceId {
    (steps.as_ptr().addr(), steps.len())
}

pub struct Usages<'e> {
    variables: &'e Variables,
    sequences: RefCell<FxHashMap<SequenceId, Rc<Sequence<'e>>>>,
}

pub fn without(set: &VarSet, removed: &VarSet) -> VarSet {
    let mut rest = set.clone();
    rest.difference_with(removed);
    rest
}

impl Usage {
    /// Takes in what an inner part reads and binds, but not what it always binds.
    fn include(&mut self, inner: &Self) {
        self.mentioned.union_with(&inner.mentioned);
        self.may_bind.union_with(&inner.may_bind);
        self.needs.union_with(&inner.needs);
        self.needs_constant.union_with(&inner.needs_constant);
        self.has_service |= inner.has_service;
        self.is_costly |= inner.is_costly;
    }
}

impl<'e> Usages<'e> {
    pub fn new(variables: &'e Variables) -> Self {
        Self { variables, sequences: RefCell::default() }
    }

    pub fn of_steps(&self, steps: &'e [Step<'e>]) -> Rc<Sequence<'e>> {
        if let Some(known) = self.sequences.borrow().get(&sequence_id(steps)) {
            return Rc::clone(known);
        }
        let mut total = Usage::default();
        let mut units = Vec::new();
        for operator in operators(steps) {
            let flattened = match operator {
                Operator::Probe(probe, steps) if total.may_bind.is_clear() => self.flatten(probe, steps),
                _ => None,
            };
            for unit in flattened.unwrap_or_else(|| vec![self.unit(operator)]) {
                let usage = &unit.usage;
                total.include(&Usage { needs: without(&usage.needs, &total.always_binds), ..usage.clone() });
                // A sequence starts from a row that holds only the constants.
                total.needs_constant.union_with(&without(&usage.needs_own, &total.always_binds));
                total.always_binds.union_with(&usage.always_binds);
                units.push(unit);
            }
        }
        total.is_costly |= units.len() > 1;
        let sequence = Rc::new(Sequence { units, usage: total });
        self.sequences.borrow_mut().insert(sequence_id(steps), Rc::clone(&sequence));
        sequence
    }

    fn unit(&self, operator: Operator<'e>) -> Rc<Unit<'e>> {
        Rc::new(Unit { operator, usage: self.of_operator(operator) })
    }

    /// The steps of a probe, with its candidates right before the unit that needs them.
    ///
    /// Probes around the same steps would give every combination of their candidates. As units, they are joined like
    /// any other. `None` if a unit could tell a candidate from a hint.
    fn flatten(&self, probe: &'e Probe<'e>, steps: &'e [Step<'e>]) -> Option<Vec<Rc<Unit<'e>>>> {
        let sequence = self.of_steps(steps);
        let needs = |unit: &Unit| unit.usage.needs.contains(probe.var.index());
        let binds = |unit: &Unit| unit.usage.always_binds.contains(probe.var.index());
        let first = sequence.units.iter().position(|unit| needs(unit) || binds(unit))?;
        if sequence.usage.has_service || !binds(&sequence.units[first]) {
            return None;
        }
        let mut units = sequence.units.clone();
        if needs(&units[first]) {
            units.insert(first, self.unit(Operator::Candidates(probe)));
        }
        Some(units)
    }

    pub fn set(&self, variables: impl IntoIterator<Item = Var>) -> VarSet {
        variables.into_iter().filter(|var| !self.variables.is_parameter(*var)).map(Var::index).collect()
    }

    fn of_terms<'t>(&self, terms: impl IntoIterator<Item = &'t algebra::Term>) -> VarSet {
        let mut found = Vec::new();
        for term in terms {
            term.each_variable(&mut |var, _| found.push(var));
        }
        self.set(found)
    }

    pub fn variables_in(&self, expression: &Expr) -> VarSet {
        let mut found = Parts::of_expression(expression).variables();
        expression.each(&mut |part| {
            if let algebra::Operator::Aggregate(result) = part.operator {
                found.push(result);
            }
        });
        self.set(found)
    }

    fn of_operator(&self, operator: Operator<'e>) -> Usage {
        match operator {
            Operator::Step(step) => self.of_step(step),
            Operator::Group(steps) => self.of_steps(steps).usage.clone(),
            Operator::Probe(probe, steps) => {
                let mut usage = self.of_steps(steps).usage.clone();
                usage.needs.difference_with(&self.set([probe.var]));
                usage.include(&self.of_operator(Operator::Candidates(probe)));
                usage
            }
            Operator::Candidates(probe) => {
                let probed = self.of_steps(&probe.steps).usage.mentioned.clone();
                Usage {
                    may_bind: self.set([probe.var]),
                    always_binds: self.set([probe.var]),
                    needs: self.set(probe.passed.iter().copied()),
                    needs_constant: probed.clone(),
                    mentioned: probed,
                    is_costly: true,
                    ..Usage::default()
                }
            }
            Operator::Pin(pin) => {
                let mut usage = self.of_steps(pin.steps).usage.clone();
                // The variables among the IRIs are constants of an EXISTS.
                let listed = self.of_terms(pin.iris.iter().copied());
                usage.needs.difference_with(&self.set([pin.var]));
                usage.needs_constant.union_with(&listed);
                usage.mentioned.union_with(&listed);
                Usage { is_costly: true, ..usage }
            }
        }
    }

    fn of_step(&self, step: &'e Step<'e>) -> Usage {
        match step {
            Step::Match(triple, needs) => self.of_triple(triple, *needs),
            Step::Values(values) => {
                let columns = self.set(values.columns.iter().map(|column| column.var));
                let mut always = Vec::new();
                values.each_binding(&mut |var, binding| {
                    always.extend((binding.certainty == Certainty::Always).then_some(var))
                });
                Usage {
                    mentioned: columns.clone(),
                    may_bind: columns,
                    always_binds: self.set(always),
                    is_costly: true,
                    ..Usage::default()
                }
            }
            Step::Union(branches) => {
                let branches: Vec<_> = branches.iter().map(|branch| self.of_steps(branch)).collect();
                let always =
                    branches.iter().map(|branch| branch.usage.always_binds.clone()).reduce(|one, other| &one & &other);
                let mut usage = Usage { always_binds: always.unwrap_or_default(), ..Usage::default() };
                for branch in &branches {
                    usage.include(&branch.usage);
                }
                usage
            }
            Step::Optional(steps) => {
                let inner = self.of_steps(steps).usage.clone();
                Usage { needs_own: inner.mentioned.clone(), needs: VarSet::new(), always_binds: VarSet::new(), ..inner }
            }
            Step::Minus(steps, _) => {
                let Usage { mentioned, has_service, is_costly, .. } = self.of_steps(steps).usage.clone();
                Usage {
                    needs_own: mentioned.clone(),
                    needs_constant: mentioned.clone(),
                    mentioned,
                    has_service,
                    is_costly,
                    ..Usage::default()
                }
            }
            Step::Bind(assignment) => {
                let mut usage = self.of_expression(&assignment.value);
                usage.may_bind = self.set([assignment.target.var]);
                usage.mentioned.union_with(&usage.may_bind);
                usage
            }
            Step::Filter { condition, hinted } => {
                Usage { needs: self.set(hinted.iter().copied()), ..self.of_expression(condition) }
            }
            Step::Graph(name, steps) => self.of_graph(name, steps),
            Step::Service { name, pattern, .. } => {
                let mentioned = &self.set(Parts::of_group(pattern).variables()) | &self.of_terms([*name]);
                let may_bind = self.set(pattern.bindings.iter().map(|(var, _)| var));
                Usage {
                    needs: mentioned.clone(),
                    needs_constant: mentioned.clone(),
                    mentioned,
                    may_bind,
                    has_service: true,
                    ..Usage::default()
                }
            }
            Step::Subquery(plan) => self.of_select(plan, self.set(plan.select.projected()), plan.select.is_sliced()),
            Step::Aggregate(plan) => {
                let keys = plan.select.keys.iter().map(|key| key.target().var);
                let results = plan.select.aggregates.iter().map(|aggregate| aggregate.result);
                self.of_select(plan, self.set(keys.chain(results)), true)
            }
            Step::Pin(..) | Step::Probe(_) | Step::Nothing(_) | Step::Open | Step::Close | Step::Vendor(_) => {
                Usage::default()
            }
        }
    }

    fn of_triple(&self, triple: &Triple, needs: Option<Needs>) -> Usage {
        let ends = [&triple.subject, &triple.object];
        let mentioned = self.of_terms(ends.into_iter().chain(triple.path.link()));
        let has_triple_term = ends.iter().any(|end| matches!(end.kind, algebra::TermKind::Triple(_)));
        Usage {
            needs: self.of_terms(needs.into_iter().flat_map(|needs| needs.select(&triple.subject, &triple.object))),
            // In a graph, a path of no steps matches a constant even if the graph does not have it.
            needs_constant: if needs.is_none() && triple.path.may_be_empty() {
                mentioned.clone()
            } else {
                VarSet::new()
            },
            is_costly: triple.path.link().is_none() || has_triple_term,
            may_bind: mentioned.clone(),
            always_binds: mentioned.clone(),
            mentioned,
            ..Usage::default()
        }
    }

    fn of_expression(&self, expression: &Expr) -> Usage {
        let parts = Parts::of_expression(expression);
        let mentioned = self.variables_in(expression);
        Usage {
            needs_own: mentioned.clone(),
            mentioned,
            is_volatile: parts.expressions.iter().any(|part| part.is_volatile()),
            has_service: parts.elements().any(|element| matches!(element.kind, algebra::ElementKind::Service { .. })),
            is_costly: !parts.groups.is_empty(),
            ..Usage::default()
        }
    }

    fn of_graph(&self, name: &algebra::Term, steps: &'e [Step<'e>]) -> Usage {
        let mut usage = self.of_steps(steps).usage.clone();
        let name = self.of_terms([name]);
        for set in [&mut usage.mentioned, &mut usage.may_bind, &mut usage.always_binds, &mut usage.needs] {
            set.union_with(&name);
        }
        usage.is_costly |= !name.is_clear();
        usage
    }

    /// `is_whole` is whether each of its rows may depend on all the rows of its pattern.
    pub fn of_select(&self, plan: &'e SelectPlan<'e>, output: VarSet, is_whole: bool) -> Usage {
        let mut usage = self.of_steps(&plan.steps).usage.clone();
        for expression in plan.select.expressions() {
            let of_expression = self.of_expression(expression);
            usage.needs_constant.union_with(&of_expression.mentioned);
            usage.include(&of_expression);
        }
        usage.mentioned.union_with(&output);
        usage.mentioned.union_with(&self.set(plan.select.keys.iter().map(|key| key.target().var)));
        // A constant also changes which rows are distinct, and which are in the slice or the group.
        if is_whole || plan.select.duplicates != algebra::Duplicates::Kept {
            usage.needs_constant = usage.mentioned.clone();
        }
        let passed = self.set(plan.passed.iter().copied());
        Usage {
            needs: &usage.needs & &passed,
            always_binds: &usage.always_binds & &passed,
            may_bind: output,
            is_costly: true,
            ..usage
        }
    }
}
