//! Union-find over the numbers below a fixed size.

pub struct DisjointSets {
    parents: Vec<usize>,
}

impl DisjointSets {
    /// Puts each number below `size` in a set of its own.
    pub fn new(size: usize) -> Self {
        Self { parents: (0..size).collect() }
    }

    /// The representative of the member's set.
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    /// Merges the sets of all these members.
    pub fn union(&mut self, members: impl IntoIterator<Item = usize>) {
        let mut members = members.into_iter();
        let Some(first) = members.next() else { return };
        let representative = self.find(first);
        for member in members {
            let other = self.find(member);
            self.parents[other] = representative;
        }
    }
}
