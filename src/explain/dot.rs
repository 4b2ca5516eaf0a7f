//! `explain --format dot`: how bindings flow, from what is looked up to what it binds.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::explanation::Explanation;
use super::narration::path_text;
use crate::algebra::{Element, ElementKind, Parts, Term, Triple, Var};
use crate::safety::{Needs, Verdict};
use crate::text::Span;
use crate::text::wording::quote;

/// The origin of a step of a path that has no known subject.
const ANYTHING: &str = "anything";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    Variable(Var),
    Constant(String),
    /// An origin of values that is not a term, with its label. The span tells two of the same kind apart.
    Origin(Span, &'static str),
}

#[derive(Clone, Copy)]
enum Flow {
    /// A triple pattern, drawn as a solid line.
    Lookup,
    /// Any other way to get a value, drawn as a dashed line.
    Binding,
}

struct Edge {
    from: usize,
    to: usize,
    label: String,
    flow: Flow,
}

struct Graph<'a> {
    text: &'a str,
    /// The nodes, numbered in the order that they first appear.
    numbers: BTreeMap<Node, usize>,
    edges: Vec<Edge>,
}

pub fn write(explanation: &Explanation, out: &mut impl Write) -> io::Result<()> {
    let graph = Graph::new(explanation);
    writeln!(out, "digraph bindings {{\n  rankdir=LR;\n  label={};", quoted(explanation.verdict.name()))?;
    write_nodes(explanation, &graph, out)?;
    for Edge { from, to, label, flow } in &graph.edges {
        let style = match flow {
            Flow::Lookup => "solid",
            Flow::Binding => "dashed",
        };
        writeln!(out, "  n{from} -> n{to} [label={}, style={style}];", quoted(label))?;
    }
    writeln!(out, "}}")
}

pub fn write_without_verdict(out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph bindings {{}}")
}

fn write_nodes(explanation: &Explanation, graph: &Graph, out: &mut impl Write) -> io::Result<()> {
    let variables = &explanation.document.variables;
    // `None` stands for a subject that is not a variable.
    let causes: FxHashSet<Option<Var>> = explanation.proof.causes().iter().map(|cause| cause.demand.var).collect();
    let (remark, color) = match explanation.verdict {
        Verdict::Unsafe => ("unbounded", "red"),
        Verdict::Safe | Verdict::Conditional => ("computed", "darkorange"),
    };
    for (node, number) in &graph.numbers {
        let (label, shape) = match node {
            Node::Variable(var) if variables.is_parameter(*var) => (variables[*var].to_string(), "box"),
            Node::Variable(var) => (variables[*var].to_string(), "ellipse"),
            Node::Constant(text) => (text.clone(), "box"),
            Node::Origin(_, origin) => ((*origin).to_owned(), "note"),
        };
        let is_cause = match node {
            Node::Variable(var) => causes.contains(&Some(*var)),
            Node::Origin(_, ANYTHING) => causes.contains(&None),
            _ => false,
        };
        write!(out, "  n{number} [label={}, shape={shape}", quoted(&label))?;
        if is_cause {
            write!(out, ", color={color}, fontcolor={color}, penwidth=2, xlabel=\"{remark}\"")?;
        }
        writeln!(out, "];")?;
    }
    Ok(())
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}

impl<'a> Graph<'a> {
    fn new(explanation: &'a Explanation) -> Self {
        let mut graph = Self { text: explanation.analysis.text(), numbers: BTreeMap::new(), edges: Vec::new() };
        let parts = Parts::of(explanation.document);
        for element in parts.elements() {
            graph.add_element(element);
        }
        for values in parts.selects.iter().filter_map(|select| select.values.as_ref()) {
            let origin = Node::Origin(values.span, "VALUES");
            for column in &values.columns {
                graph.add_edge(&origin, &Node::Variable(column.var), "", Flow::Binding);
            }
        }
        graph
    }

    fn add_element(&mut self, element: &Element) {
        let source = |name: &Term| name.var().map_or(Node::Origin(name.span, "source"), Node::Variable);
        match &element.kind {
            ElementKind::Triple(triple) => self.add_triple(triple),
            ElementKind::Values(values) => self.add_bindings(&Node::Origin(values.span, "VALUES"), element, ""),
            ElementKind::Graph { name, .. } => self.add_bindings(&source(name), element, "GRAPH"),
            ElementKind::Service { name, .. } => self.add_bindings(&source(name), element, "SERVICE"),
            ElementKind::Bind(bind) => {
                let inputs = Parts::of_expression(&bind.value).variables();
                if inputs.is_empty() {
                    self.add_bindings(&Node::Origin(element.span, "constant"), element, "BIND");
                }
                for var in inputs {
                    self.add_bindings(&Node::Variable(var), element, "BIND");
                }
            }
            _ => {}
        }
    }

    fn add_triple(&mut self, triple: &Triple) {
        let subject = self.node(&triple.subject);
        let object = self.node(&triple.object);
        let path = path_text(self.text, triple);
        match Needs::of(&triple.path) {
            Ok(needs) => {
                for (from, to) in needs.select((&subject, &object), (&object, &subject)) {
                    self.add_edge(from, to, &path, Flow::Lookup);
                }
            }
            Err(step) => {
                let anything = Node::Origin(step, ANYTHING);
                self.add_edge(&anything, &subject, &path, Flow::Lookup);
                self.add_edge(&anything, &object, &path, Flow::Lookup);
            }
        }
    }

    /// Adds an edge to each variable that the element binds.
    fn add_bindings(&mut self, from: &Node, element: &Element, label: &str) {
        let mut bound = Vec::new();
        element.each_binding(&mut |var, _| bound.push(Node::Variable(var)));
        bound.sort();
        for to in bound.iter().filter(|to| *to != from) {
            self.add_edge(from, to, label, Flow::Binding);
        }
    }

    fn add_edge(&mut self, from: &Node, to: &Node, label: &str, flow: Flow) {
        let from = self.number(from);
        let to = self.number(to);
        self.edges.push(Edge { from, to, label: label.to_owned(), flow });
    }

    fn number(&mut self, node: &Node) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(node.clone()).or_insert(next)
    }

    fn node(&self, term: &Term) -> Node {
        match term.var() {
            Some(var) => Node::Variable(var),
            None => Node::Constant(quote(self.text, term.span)),
        }
    }
}
