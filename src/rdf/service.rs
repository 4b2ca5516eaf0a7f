//! A call to a SERVICE, and its answer.

use std::sync::Arc;

use itertools::Itertools;
use oxrdf::Variable;

use super::Term;
use super::results::Solution;

#[derive(Clone, Debug)]
pub enum Answer {
    Complete(Arc<Vec<Solution>>),
    /// The solutions that came, and why there may be more.
    Partial(Arc<Vec<Solution>>, String),
    Failed(String),
}

impl Answer {
    pub fn solutions(&self) -> Option<&Arc<Vec<Solution>>> {
        match self {
            Self::Complete(solutions) | Self::Partial(solutions, _) => Some(solutions),
            Self::Failed(_) => None,
        }
    }

    /// Why it is not complete.
    pub fn failure(&self) -> Option<&str> {
        match self {
            Self::Complete(_) => None,
            Self::Partial(_, reason) | Self::Failed(reason) => Some(reason),
        }
    }

    #[cfg(feature = "run")]
    pub fn filter_map(&self, change: impl FnMut(&Solution) -> Option<Solution>) -> Self {
        let changed = |solutions: &[Solution]| Arc::new(solutions.iter().filter_map(change).collect());
        match self {
            Self::Complete(solutions) => Self::Complete(changed(solutions)),
            Self::Partial(solutions, reason) => Self::Partial(changed(solutions), reason.clone()),
            Self::Failed(_) => self.clone(),
        }
    }
}

/// A request for the solutions of a pattern that have given values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ServiceCall {
    pub endpoint: String,
    pub prologue: String,
    /// A group, with its braces.
    pub pattern: String,
    /// Variables that every solution binds, so that the answer to several calls can be shared out.
    pub variables: Vec<Variable>,
    pub values: Vec<Term>,
    /// The pattern with the values in the places of their variables, if that means the same and may be needed.
    pub inlined: Option<String>,
}

impl ServiceCall {
    /// The call as a query. Snapshots find their answers by this text, so it must never change.
    pub fn canonical_query(&self) -> String {
        let Self { prologue, pattern, variables, values, .. } = self;
        if variables.is_empty() {
            return format!("{prologue}SELECT * WHERE {pattern}\n");
        }
        let names = variables.iter().join(" ");
        let row = values.iter().map(Term::to_sparql).join(" ");
        format!("{prologue}SELECT * WHERE {{\n  VALUES ({names}) {{\n    ({row})\n  }}\n  {pattern}\n}}\n")
    }

    #[cfg(feature = "run")]
    pub fn accepts(&self, solution: &Solution) -> bool {
        let mut wanted = self.variables.iter().zip(&self.values);
        wanted.all(|(variable, value)| solution.iter().any(|(name, term)| name == variable && term == value))
    }
}
