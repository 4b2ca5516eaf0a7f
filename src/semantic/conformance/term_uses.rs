//! Where a file uses an IRI as a class or as a property.

use std::collections::BTreeMap;

use itertools::Itertools;
use oxrdf::vocab::{rdf, rdfs};
use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::{Block, Edge, Purpose, is_computed};
use super::names::Names;
use super::{comparisons, paths};
use crate::algebra::{Term, Var};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Class,
    Property,
    /// Any other subject or object.
    Value,
}

impl Role {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Class => "class",
            Self::Property => "property",
            Self::Value => "resource",
        }
    }
}

#[derive(Clone, Copy)]
pub struct TermUse<'a> {
    pub iri: &'a str,
    pub span: Span,
    pub role: Role,
    pub purpose: Purpose,
    /// Whether it is looked for in the data, as a predicate or as the class of an instance.
    pub reads_data: bool,
}

/// The patterns of a file, and the IRIs in them.
pub struct Usage<'a> {
    pub blocks: Vec<Block<'a>>,
    /// In the order of the text.
    pub uses: Vec<TermUse<'a>>,
    pub names: Names<'a>,
    iris: FxHashSet<&'a str>,
    /// The subjects of the templates. The file itself may define them.
    pub written: FxHashSet<&'a str>,
}

impl<'a> Usage<'a> {
    pub fn new(blocks: Vec<Block<'a>>, names: Names<'a>) -> Self {
        let mut collector = Collector::default();
        for block in &blocks {
            block.each(&mut |block| collector.add_constants(block));
            block.each(&mut |block| block.edges.iter().for_each(|edge| collector.add_edge(block, edge)));
        }
        let Collector { mut uses, written, .. } = collector;
        uses.sort_by_key(|found| (found.span, found.role, found.purpose));
        uses.dedup_by_key(|found| (found.span, found.role));
        let iris = uses.iter().map(|found| found.iri).collect();
        Self { blocks, uses, names, iris, written }
    }

    pub fn has(&self, iri: &str) -> bool {
        self.iris.contains(iri)
    }

    /// Where a rename of the IRI must write, which is wherever it does not have the opposite role.
    /// `None` if a SERVICE uses it too, since the other store may know it by this name.
    pub fn places_to_rename(&self, iri: &str, role: Role) -> Option<Vec<Span>> {
        let uses = || self.uses.iter().filter(|found| found.iri == iri);
        if uses().any(|found| found.purpose == Purpose::Remote) {
            return None;
        }
        let is_opposite =
            |other| matches!((role, other), (Role::Class, Role::Property) | (Role::Property, Role::Class));
        let (kept, renamed): (Vec<&TermUse>, Vec<&TermUse>) = uses().partition(|found| is_opposite(found.role));
        let kept: FxHashSet<Span> = kept.iter().map(|found| found.span).collect();
        let places = self.names.places_of(iri).chain(renamed.iter().map(|found| found.span));
        Some(places.filter(|span| !kept.contains(span)).sorted().dedup().collect())
    }

    /// The wanted uses of each IRI in each role.
    pub fn grouped(&self, wanted: impl Fn(&TermUse<'a>) -> bool) -> Vec<Vec<TermUse<'a>>> {
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for found in self.uses.iter().filter(|found| wanted(found)) {
            groups.entry((found.iri, found.role)).or_default().push(*found);
        }
        groups.into_values().collect()
    }
}

#[derive(Default)]
struct Collector<'a> {
    uses: Vec<TermUse<'a>>,
    written: FxHashSet<&'a str>,
    /// The constants that VALUES, BIND or a filter gives to each variable.
    constants: FxHashMap<Var, Vec<&'a Term>>,
    mapped: FxHashSet<Var>,
    /// Each constant is added once for a role, however often its variable is used.
    expanded: FxHashSet<(Var, u8)>,
}

impl<'a> Collector<'a> {
    fn add_constants(&mut self, block: &Block<'a>) {
        for (var, constants) in &block.constants {
            self.constants.entry(*var).or_default().extend(constants);
        }
        self.mapped.extend(&block.mapped);
        let tests = block.conditions.iter().flat_map(|condition| comparisons::alternatives(condition));
        for test in tests.flatten().filter(|test| test.is_equality) {
            self.constants.entry(test.var).or_default().push(test.constant);
        }
    }

    fn add_edge(&mut self, block: &Block, edge: &Edge<'a>) {
        let links = paths::links(edge.path);
        let has_link = |iri: &str| links.iter().any(|link| link.iri() == Some(iri));
        let is_hierarchy = links.iter().all(|link| link.iri() == Some(rdfs::SUB_CLASS_OF.as_str()));
        let is_hierarchy = is_hierarchy && has_link(rdfs::SUB_CLASS_OF.as_str());
        for link in &links {
            self.add(block, link, Role::Property, true);
        }
        if let Some(subject) = edge.subject.term() {
            self.add(block, subject, if is_hierarchy { Role::Class } else { Role::Value }, false);
            self.written.extend(subject.final_iri().filter(|_| block.purpose == Purpose::Write));
        }
        if let Some(object) = edge.object.term() {
            let is_type = edge.property() == Some(rdf::TYPE.as_str());
            self.add(block, object, if is_type || is_hierarchy { Role::Class } else { Role::Value }, is_type);
        }
    }

    fn add(&mut self, block: &Block, term: &'a Term, role: Role, is_looked_for: bool) {
        let is_new = |var: &Var| self.expanded.insert((*var, role as u8));
        let constants = term.var().filter(is_new).and_then(|var| self.constants.get(&var));
        let is_mapped = term.var().is_some_and(|var| self.mapped.contains(&var));
        let purpose = if is_mapped { block.purpose.max(Purpose::Exclude) } else { block.purpose };
        for term in constants.into_iter().flatten().copied().chain([term]) {
            if let Some(iri) = term.final_iri().filter(|iri| !is_computed(iri)) {
                let reads_data = block.reads_data && is_looked_for;
                self.uses.push(TermUse { iri, span: term.span, role, purpose, reads_data });
            }
        }
    }
}
