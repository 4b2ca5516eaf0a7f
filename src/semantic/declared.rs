//! Walks the patterns of a file with what the query and the vocabularies say about each node.

use rustc_hash::FxHashMap;

use super::usage::usage;
use crate::semantic::Model;
use crate::semantic::conformance::blocks::{Block, Edge, End, Key, Purpose};
use crate::text::Span;
use crate::vocabulary::iris::rdfs;
use crate::vocabulary::schema::{Definition, Side, Vocabularies};

/// How many edges, and copies of what is known of a node, one file may cost.
const MAX_WORK: usize = 200_000;
/// How many classes and properties are remembered for one node.
const MAX_FACTS: usize = 8;

#[derive(Clone, Default)]
pub struct Node<'a> {
    /// The classes that the query gives it, each with its place.
    pub classes: Vec<(&'a str, Span)>,
    /// The edges with a property that end here, each with the side that is here.
    pub edges: Vec<(Edge<'a>, Side)>,
}

#[derive(Clone, Default)]
pub struct Nodes<'a>(FxHashMap<Key<'a>, Node<'a>>);

impl<'a> Nodes<'a> {
    pub fn get(&self, end: End<'a>) -> Option<&Node<'a>> {
        self.by_key(end.key()?)
    }

    pub fn by_key(&self, key: Key<'a>) -> Option<&Node<'a>> {
        self.0.get(&key)
    }

    pub fn classes(&self, end: End<'a>) -> Vec<&'a str> {
        self.get(end).into_iter().flat_map(|node| &node.classes).map(|(class, _)| *class).collect()
    }

    pub fn add(&mut self, edge: &Edge<'a>) {
        for (end, side) in [(edge.subject, Side::Subject), (edge.object, Side::Object)] {
            let Some(key) = end.key().filter(|_| edge.property().is_some()) else { continue };
            let node = self.0.entry(key).or_default();
            match edge.class() {
                Some(class) if side == Side::Subject && node.classes.len() < MAX_FACTS => {
                    node.classes.push((class, edge.span()));
                }
                None if node.edges.len() < MAX_FACTS => node.edges.push((*edge, side)),
                _ => {}
            }
        }
    }
}

/// Visits each block that is meant to agree with the vocabularies, with its nodes and those of the blocks around it.
pub fn each_block<'a>(model: &Model<'a>, visit: &mut impl FnMut(&Block<'a>, &Nodes<'a>)) {
    let mut work = 0;
    for block in &usage(model).blocks {
        walk(block, Nodes::default(), !model.document.gaps.pattern, &mut work, visit);
    }
}

/// `is_joined` is false if a template's placeholders may choose between the edges.
fn walk<'a>(
    block: &Block<'a>,
    mut nodes: Nodes<'a>,
    is_joined: bool,
    work: &mut usize,
    visit: &mut impl FnMut(&Block<'a>, &Nodes<'a>),
) {
    if block.purpose <= Purpose::Write {
        block.edges.iter().filter(|_| is_joined).for_each(|edge| nodes.add(edge));
        *work += block.edges.len();
        visit(block, &nodes);
    }
    for child in block.children() {
        *work += nodes.0.len();
        if *work < MAX_WORK {
            // A template often gives a resource the classes and properties of another vocabulary.
            let inherited = if child.purpose == Purpose::Write { Nodes::default() } else { nodes.clone() };
            walk(child, inherited, is_joined, work, visit);
        }
    }
}

/// The property of an edge, unless the data has it. The data knows better than a vocabulary how it is used.
pub fn checked_property<'a>(model: &Model, block: &Block, edge: &Edge<'a>) -> Option<&'a str> {
    let data = model.settings.data().filter(|_| block.reads_data);
    edge.property().filter(|iri| !edge.is_type() && !data.is_some_and(|data| data.properties.contains_key(*iri)))
}

/// The classes or datatypes that the values of a property have, for a subject with these classes.
pub fn range<'v>(vocabularies: &'v Vocabularies, property: &str, classes: &[&'v str]) -> Option<&'v [String]> {
    let term = vocabularies.get(property)?;
    let shapes = classes.iter().flat_map(|class| vocabularies.ancestors(class)).filter_map(|iri| vocabularies.get(iri));
    let mut of_classes = shapes.filter_map(|class| class.properties.get(property)?.classes());
    // Shapes say nothing about other subjects, unless the property was made for them.
    let of_any_shape = term.shape_range.classes().filter(|_| vocabularies.defines_namespace_of(property));
    of_classes.next().or_else(|| vocabularies.allowed(property, Side::Object)).or(of_any_shape)
}

/// What the values of a property are.
pub enum Takes<'v> {
    /// Instances of these classes, or any resources if there are none.
    Resources(&'v [String]),
    /// Literals of these datatypes.
    Literals(Vec<&'v str>),
}

/// `None` if the vocabularies do not tell, or contradict themselves.
pub fn takes<'v>(vocabularies: &'v Vocabularies, property: &str, classes: &[&'v str]) -> Option<Takes<'v>> {
    let Definition { is_object_property, is_datatype_property, .. } = *vocabularies.get(property)?;
    let range = range(vocabularies, property, classes).unwrap_or_default();
    let kinds: Vec<Option<bool>> = range.iter().map(|class| vocabularies.is_datatype(class)).collect();
    let all_are = |wanted| !kinds.is_empty() && kinds.iter().all(|kind| *kind == Some(wanted));
    let takes_resources = is_object_property || kinds.contains(&Some(false));
    let takes_literals = is_datatype_property || kinds.contains(&Some(true));
    match (takes_resources, takes_literals) {
        (true, false) if is_object_property || all_are(false) => Some(Takes::Resources(range)),
        (false, true) if all_are(true) => Some(Takes::Literals(range.iter().map(String::as_str).collect())),
        (false, true) if is_datatype_property => Some(Takes::Literals(vec![rdfs!("Literal")])),
        _ => None,
    }
}
