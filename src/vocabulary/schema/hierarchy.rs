//! Subclasses, superclasses, and whether two classes can share an instance.

use std::collections::BTreeSet;

use super::Coverage;
use super::Vocabularies;
use super::definition::Definition;
use crate::vocabulary::iris::{owl, rdfs, split};

/// A search through the hierarchy stops after this many classes.
const MAX_VISITED: usize = 2000;

/// How two classes are related. The better for a query, the earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// One includes the other, or they have a common subclass.
    Overlapping,
    /// The vocabularies do not tell.
    Unknown,
    /// Neither includes the other, but a class above one overlaps a class above the other.
    Cousins,
    /// The vocabularies define both, and nothing connects them.
    Unrelated,
    Disjoint,
}

impl Vocabularies {
    /// The class and its superclasses.
    pub(crate) fn ancestors<'a>(&'a self, class: &'a str) -> BTreeSet<&'a str> {
        self.reachable([class], |term| &term.parents)
    }

    fn reachable<'a>(
        &'a self,
        start: impl IntoIterator<Item = &'a str>,
        next: fn(&Definition) -> &BTreeSet<String>,
    ) -> BTreeSet<&'a str> {
        let mut found = BTreeSet::new();
        let mut pending: Vec<&str> = start.into_iter().collect();
        while let Some(class) = pending.pop()
            && found.len() < MAX_VISITED
        {
            if found.insert(class)
                && let Some(term) = self.get(class)
            {
                pending.extend(next(term).iter().take(MAX_VISITED).map(String::as_str));
            }
        }
        found
    }

    pub(crate) fn relation(&self, one: &str, other: &str) -> Relation {
        let above = [one, other].map(|class| self.ancestors(class));
        if above[0].contains(other) || above[1].contains(one) {
            return Relation::Overlapping;
        }
        let below = [one, other].map(|class| self.reachable([class], |term| &term.children));
        if !below[0].is_disjoint(&below[1]) {
            return Relation::Overlapping;
        }
        if above.iter().chain(&below).any(|classes| classes.len() >= MAX_VISITED) {
            return Relation::Unknown;
        }
        let mut excluded = above[0].iter().filter_map(|class| self.get(class)).flat_map(|term| &term.disjoint);
        if excluded.any(|class| above[1].contains(class.as_str())) {
            return Relation::Disjoint;
        }
        let is_fully_known = |class: &str| {
            self.coverage(class) == Some(Coverage::Complete)
                && self.get(class).is_some_and(|term| term.is_class && !term.has_expression)
        };
        if !is_fully_known(one) || !is_fully_known(other) || names_suggest_overlap(one, other) {
            return Relation::Unknown;
        }
        let families = above.map(|classes| {
            let named = classes.into_iter().filter(|class| !matches!(*class, owl!("Thing") | rdfs!("Resource")));
            self.reachable(named, |term| &term.children)
        });
        let is_cut_short = families.iter().any(|classes| classes.len() >= MAX_VISITED);
        if is_cut_short || !families[0].is_disjoint(&families[1]) { Relation::Cousins } else { Relation::Unrelated }
    }

    /// The best relation between any class of one list and any of the other.
    pub(crate) fn closest_relation(&self, ones: &[impl AsRef<str>], others: &[impl AsRef<str>]) -> Relation {
        let mut closest = None;
        for (one, other) in itertools::iproduct!(ones, others) {
            let relation = self.relation(one.as_ref(), other.as_ref());
            if relation == Relation::Overlapping {
                return relation;
            }
            closest = Some(relation.min(closest.unwrap_or(relation)));
        }
        closest.unwrap_or(Relation::Unknown)
    }
}

/// Authors often leave out `rdfs:subClassOf` where the names make it obvious: under a catch-all such as `Agent`, or
/// between a `DateRule` and a `ServiceRule`.
fn names_suggest_overlap(one: &str, other: &str) -> bool {
    const CATCH_ALLS: [&str; 8] = ["Actor", "Agent", "Entity", "Item", "Object", "Party", "Resource", "Thing"];
    let names = [one, other].map(|class| split(class).1);
    let last_words = names.map(|name| &name[name.rfind(char::is_uppercase).unwrap_or(0)..]);
    names.iter().any(|name| CATCH_ALLS.contains(name)) || (last_words[0] == last_words[1] && last_words[0].len() > 2)
}
