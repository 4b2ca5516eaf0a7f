//! The query as a graph of its terms, for `explain --format json --details`.
//!
//! An edge leads from what must be known to what is then found. So `:tim ^:knows ?fan` is an edge from `?fan` to
//! `:tim`, as `?fan :knows :tim` is.

mod builder;

pub use builder::build;

use serde::Serialize;

use crate::report::Region;

#[derive(Default, Serialize)]
pub struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

#[derive(Serialize)]
struct Node {
    text: String,
    kind: NodeKind,
    /// `None` unless it is a cause of the verdict.
    problem: Option<Problem>,
    /// Where it is first written, or where it causes the verdict.
    #[serde(flatten)]
    region: Region,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum NodeKind {
    Variable,
    Parameter,
    /// A blank node, or a resource inside a path.
    Unnamed,
    Iri,
    /// A literal, a triple term or a placeholder.
    Constant,
    /// An origin of values that is not a term, such as VALUES.
    Origin,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Problem {
    Unbounded,
    Computed,
}

#[derive(Serialize)]
struct Edge {
    /// Indexes of nodes.
    from: usize,
    to: usize,
    text: String,
    kind: EdgeKind,
    /// The numbers of its steps in the plan. A probe can make it part of several.
    steps: Vec<usize>,
    /// Whether it cannot be evaluated.
    blocked: bool,
    /// Whether `to` has to be looked up too.
    both_ends: bool,
    /// What encloses it, from the outside in, such as `OPTIONAL`.
    within: Vec<String>,
    #[serde(flatten)]
    region: Region,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum EdgeKind {
    /// A triple pattern that is matched by looking up IRIs.
    Lookup,
    /// A triple pattern that is matched in a given graph, or by a service.
    Match,
    /// From the name of a GRAPH or a SERVICE to where its pattern starts.
    Source,
    /// Any other way to get a value.
    Binding,
}
