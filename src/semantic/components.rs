//! The parts of a group that share no variable.

use crate::algebra::{Group, Named, Var};

/// Elements of one group that are connected to each other, and not to the rest.
pub struct Component {
    /// The variable that is written first.
    pub first: Named,
    pub variables: Vec<Var>,
}

#[derive(Default)]
pub struct Connections<'a> {
    /// The groups whose elements are not all connected, with their components.
    pub products: Vec<(&'a Group, Vec<Component>)>,
    /// For each variable, the representative of its set. It is empty if there is no product.
    pub(super) sets: Vec<usize>,
}

impl Connections<'_> {
    pub fn set_of(&self, var: Var) -> usize {
        self.sets[var.index()]
    }
}
