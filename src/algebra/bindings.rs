//! Which variables a pattern binds, and how certainly.

use rustc_hash::FxHashMap;

use super::term::Var;
use crate::text::Span;

/// How certain it is that a variable has a value. The variables that are `Always` bound are the paper's SBV.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    #[default]
    Maybe,
    /// Always, unless an expression fails.
    Computed,
    Always,
}

#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub certainty: Certainty,
    /// The first place that binds it with this certainty.
    pub site: Span,
}

impl Binding {
    /// The same binding, but no more certain than `limit`.
    pub(super) fn at_most(self, limit: Certainty) -> Self {
        Self { certainty: self.certainty.min(limit), site: self.site }
    }
}

/// The variables in scope after a pattern, in the order in which they were added.
#[derive(Clone, Debug, Default)]
pub struct Bindings {
    entries: Vec<(Var, Binding)>,
    /// The position of each variable in `entries`. Only a long list has one, since a short one is faster to scan.
    /// It is boxed to keep every group small.
    positions: Option<Box<FxHashMap<Var, usize>>>,
}

impl Bindings {
    const LONGEST_SCANNED: usize = 32;
    const FIRST_CAPACITY: usize = 8;

    fn position(&self, var: Var) -> Option<usize> {
        match &self.positions {
            Some(positions) => positions.get(&var).copied(),
            None => self.entries.iter().position(|(other, _)| *other == var),
        }
    }

    pub fn get(&self, var: Var) -> Option<Binding> {
        let (_, binding) = self.entries[self.position(var)?];
        Some(binding)
    }

    pub fn certainty(&self, var: Var) -> Option<Certainty> {
        self.get(var).map(|binding| binding.certainty)
    }

    pub fn contains(&self, var: Var) -> bool {
        self.position(var).is_some()
    }

    pub(super) fn count(&self) -> u32 {
        self.entries.len() as u32
    }

    /// Whether the variable was in scope when there were only `count` of them.
    pub fn had(&self, var: Var, count: u32) -> bool {
        self.position(var).is_some_and(|position| position < count as usize)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Var, Binding)> {
        self.entries.iter().copied()
    }

    /// Keeps the earlier binding of the variable, unless this one is more certain.
    pub fn add(&mut self, var: Var, binding: Binding) {
        let Some(position) = self.position(var) else { return self.push(var, binding) };
        let (_, earlier) = &mut self.entries[position];
        if binding.certainty > earlier.certainty {
            *earlier = binding;
        }
    }

    pub(super) fn replace(&mut self, var: Var, binding: Binding) {
        match self.position(var) {
            Some(position) => self.entries[position] = (var, binding),
            None => self.push(var, binding),
        }
    }

    fn push(&mut self, var: Var, binding: Binding) {
        if self.entries.is_empty() {
            self.entries = Vec::with_capacity(Self::FIRST_CAPACITY);
        }
        self.entries.push((var, binding));
        if self.entries.len() > Self::LONGEST_SCANNED {
            let positions = self.positions.get_or_insert_default();
            for (position, (var, _)) in self.entries.iter().enumerate().skip(positions.len()) {
                positions.insert(*var, position);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::term::{VariableKind, Variables};

    #[test]
    fn short_and_long_lists_keep_the_first_most_certain_binding_in_order() {
        for length in [1, Bindings::LONGEST_SCANNED, Bindings::LONGEST_SCANNED + 1, 100] {
            let mut variables = Variables::default();
            let absent = variables.add("absent", VariableKind::Named);
            let mut vars: Vec<Var> = (0..length).map(|_| variables.add("v", VariableKind::Named)).collect();
            vars.reverse();
            let mut bindings = Bindings::default();
            let rounds = [Certainty::Maybe, Certainty::Always, Certainty::Always, Certainty::Computed];
            for (round, certainty) in rounds.into_iter().enumerate() {
                for &var in &vars {
                    bindings.add(var, Binding { certainty, site: Span::at(round) });
                }
            }
            assert_eq!(bindings.iter().map(|(var, _)| var).collect::<Vec<_>>(), vars);
            assert!(vars.iter().all(|&var| bindings.get(var).unwrap().site == Span::at(1)));
            assert!(!bindings.contains(absent));
        }
    }
}
