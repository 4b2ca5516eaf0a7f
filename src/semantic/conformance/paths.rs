//! Follows a property path through the summary of the data.

use std::cell::Cell;

use crate::algebra::{Path, PathKind, Repetition, Term};
use crate::vocabulary::schema::Side;
use crate::vocabulary::summary::{DataSummary, Kinds, Property};

/// How many links of the summary are read for one file. After that, every path leads everywhere.
const MAX_WORK: usize = 50_000_000;

/// The predicates that the path follows, without those of a negated set.
pub fn links(path: &Path) -> Vec<&Term> {
    match &path.kind {
        PathKind::Link(term) => vec![term],
        PathKind::AnyBut(_) => Vec::new(),
        PathKind::Inverse(inner) | PathKind::Repeat(inner, _) => links(inner),
        PathKind::Sequence(parts) | PathKind::Alternative(parts) => parts.iter().flat_map(links).collect(),
    }
}

pub struct Walker<'a> {
    pub data: &'a DataSummary,
    work: Cell<usize>,
}

impl<'a> Walker<'a> {
    pub fn new(data: &'a DataSummary) -> Self {
        Self { data, work: Cell::new(0) }
    }

    /// Counts work, and tells whether it may be done.
    pub fn charge(&self, work: usize) -> bool {
        self.work.set(self.work.get().saturating_add(work));
        self.work.get() < MAX_WORK
    }

    /// The kinds that can be at the `side` of the path, if the other side has one of the kinds in `start`.
    pub fn reach(&self, path: &Path, start: &Kinds, side: Side) -> Kinds {
        if !self.charge(100 + self.data.kinds.len() / 16) {
            return self.data.all_kinds();
        }
        match &path.kind {
            PathKind::Link(term) => match term.iri() {
                Some(iri) => self.follow(self.data.properties.get(iri), start, side),
                None => self.follow(self.data.properties.values(), start, side),
            },
            PathKind::AnyBut(_) => self.follow(self.data.properties.values(), start, side),
            PathKind::Inverse(inner) => self.reach(inner, start, side.opposite()),
            PathKind::Sequence(steps) => {
                let step = |reached, step| self.reach(step, &reached, side);
                match side {
                    Side::Object => steps.iter().fold(start.clone(), step),
                    Side::Subject => steps.iter().rev().fold(start.clone(), step),
                }
            }
            PathKind::Alternative(choices) => {
                choices.iter().fold(self.data.no_kinds(), |reached, choice| &reached | &self.reach(choice, start, side))
            }
            PathKind::Repeat(inner, repetition) => {
                let mut reached = self.reach(inner, start, side);
                let mut is_growing = *repetition != Repetition::ZeroOrOne;
                while is_growing {
                    let further = self.reach(inner, &reached, side);
                    is_growing = !further.is_subset(&reached);
                    reached |= further;
                }
                if *repetition == Repetition::OneOrMore { reached } else { &reached | start }
            }
        }
    }

    fn follow(&self, properties: impl IntoIterator<Item = &'a Property>, start: &Kinds, side: Side) -> Kinds {
        let mut reached = self.data.no_kinds();
        for property in properties {
            if !self.charge(50 + property.links.len()) {
                return self.data.all_kinds();
            }
            reached |= match side {
                Side::Object => self.data.objects(property, start),
                Side::Subject => self.data.subjects(property, start),
            };
        }
        reached
    }
}
