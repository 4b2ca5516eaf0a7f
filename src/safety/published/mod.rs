//! The criterion of Hartig and Pirrò (Definition 5 and Theorem 1), exactly as printed, flaws included.

mod derivation;
mod fragment;
mod paths;

use fixedbitset::FixedBitSet;
use fragment::{Fragment, Pattern, PatternId};
use paths::{End, Ends, Paths};

use crate::algebra::{Document, Triple, Var, Variables};
use crate::text::limits::with_stack_for_level;

/// A feature of the query that is outside the paper's fragment.
#[derive(Debug, PartialEq, Eq)]
pub struct Outside(pub &'static str);

pub struct Criterion<'q> {
    variables: &'q Variables,
    fragment: Fragment<'q>,
    paths: Paths<'q>,
}

pub struct CriterionResult {
    pub holds: bool,
    pub cbv: Vec<Var>,
}

fn union(first: &FixedBitSet, second: &FixedBitSet) -> FixedBitSet {
    first | second
}

impl<'q> Criterion<'q> {
    /// The error names what puts the query outside the paper's fragment.
    pub fn new(document: &'q Document) -> Result<Self, Outside> {
        let mut paths = Paths::default();
        Ok(Self { variables: &document.variables, fragment: Fragment::of(document, &mut paths)?, paths })
    }

    pub fn outcome(&mut self) -> CriterionResult {
        let root = self.fragment.root;
        let cbv = self.cbv(root, &self.parameters());
        CriterionResult { holds: cbv == self.fragment[root].variables, cbv: self.members(&cbv) }
    }

    /// Whether some UNION has a variable that not both of its sides have.
    pub fn has_uneven_union(&self) -> bool {
        let differ = |left, right| self.fragment[left].variables != self.fragment[right].variables;
        self.fragment.patterns().any(|pattern| matches!(pattern, Pattern::Union(left, right) if differ(left, right)))
    }

    /// Whether row 3 was applied.
    pub fn turned_a_star(&self) -> bool {
        self.paths.turned_a_star
    }

    fn parameters(&self) -> FixedBitSet {
        let mut parameters = self.fragment.empty_set();
        parameters.extend(
            self.variables.iter().filter(|(var, _)| self.variables.is_parameter(*var)).map(|(var, _)| var.index()),
        );
        parameters
    }

    fn members(&self, set: &FixedBitSet) -> Vec<Var> {
        self.variables.iter().map(|(var, _)| var).filter(|var| set.contains(var.index())).collect()
    }

    fn ends(triple: &Triple, x: &FixedBitSet) -> Ends {
        let end = |var: Option<Var>| {
            var.map_or(End::Constant, |var| if x.contains(var.index()) { End::Known } else { End::Free })
        };
        let (subject, object) = (triple.subject.var(), triple.object.var());
        Ends { left: end(subject), right: end(object), same: subject.is_some() && subject == object }
    }

    fn is_full(&mut self, id: PatternId, x: &FixedBitSet) -> bool {
        self.cbv(id, x) == self.fragment[id].variables
    }

    fn is_full_after(&mut self, id: PatternId, first: PatternId, x: &FixedBitSet) -> bool {
        self.is_full(id, &union(x, &self.fragment[first].sbv))
    }

    fn cbv(&mut self, id: PatternId, x: &FixedBitSet) -> FixedBitSet {
        let is_full = match self.fragment[id].pattern {
            Pattern::Empty => true,
            Pattern::Path(triple, path) => self.paths.holds(path, Self::ends(triple, x)),
            Pattern::Union(left, right) => return with_stack_for_level(|| &self.cbv(left, x) & &self.cbv(right, x)),
            Pattern::Optional(left, right) => {
                with_stack_for_level(|| self.is_full(left, x) && self.is_full_after(right, left, x))
            }
            // CBV is monotone in X, so once the smaller operand is decided, the larger needs one visit.
            Pattern::And(left, right) => with_stack_for_level(|| {
                let (small, large) =
                    if self.fragment[left].size <= self.fragment[right].size { (left, right) } else { (right, left) };
                if self.is_full(small, x) {
                    self.is_full_after(large, small, x)
                } else {
                    self.is_full(large, x) && self.is_full_after(small, large, x)
                }
            }),
        };
        if is_full { self.fragment[id].variables.clone() } else { self.fragment.empty_set() }
    }
}
