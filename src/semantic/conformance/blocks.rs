//! The patterns of a file, as blocks of edges that must match together.

use oxrdf::vocab::{rdf, rdfs};
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::algebra::AggregateFunction;

use crate::algebra::{
    Bindings, Body, Document, ElementKind, Expr, Form, Group, Occurrence, Operator, Parts, Path, PathKind, Repetition,
    Select, Term, Triple, Values, Var,
};
use crate::conventions::is_focus_node;
use crate::dialect;
use crate::text::Span;
use crate::vocabulary::iris::sh;

/// Standard predicates that a store computes, so that no dump has them.
const COMPUTED: &[&str] = &[
    "http://www.w3.org/2000/01/rdf-schema#member",
    "http://www.opengis.net/ont/geosparql#sf",
    "http://www.opengis.net/ont/geosparql#eh",
    "http://www.opengis.net/ont/geosparql#rcc8",
];

/// Why a pattern is written. An inner block has the purpose of the outer one, if that is later in this list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    /// It is expected to match.
    #[default]
    Find,
    /// A template of CONSTRUCT or INSERT.
    Write,
    /// Under NOT EXISTS or MINUS, where it may well match nothing.
    Exclude,
    /// It deletes or reports what should not be there.
    Clean,
    /// Under SERVICE, where it matches other data.
    Remote,
}

#[derive(Default)]
pub struct Block<'a> {
    pub purpose: Purpose,
    /// Whether it is matched against the user's data as it is now.
    pub reads_data: bool,
    /// Whether it is inside an OPTIONAL.
    pub is_optional: bool,
    /// For the pattern of an EXISTS, the variables of its group. It sees no others.
    pub scope: Option<&'a Bindings>,
    /// Those that give a class come first.
    pub edges: Vec<Edge<'a>>,
    /// The conditions that must all hold.
    pub conditions: Vec<&'a Expr>,
    /// The expressions of BIND and of a query's clauses.
    pub computed: Vec<&'a Expr>,
    /// The arguments of SUM and AVG.
    pub summed: Vec<&'a Expr>,
    /// The first key of ORDER BY, if it is descending and a LIMIT follows.
    pub ranked_by: Option<&'a Expr>,
    /// The variables that VALUES or BIND limits to some constants.
    pub constants: FxHashMap<Var, Vec<&'a Term>>,
    /// Those of them that come from a table of several columns, which often maps old terms to new ones.
    pub mapped: Vec<Var>,
    pub subqueries: Vec<(Block<'a>, &'a Select)>,
    pub unions: Vec<Vec<Block<'a>>>,
    /// The blocks that see this one's variables but do not restrict them, such as OPTIONAL and templates.
    pub dependents: Vec<Block<'a>>,
}

/// A triple pattern, or one step of its path. The path is neither a sequence nor an inverse.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub subject: End<'a>,
    pub path: &'a Path,
    pub object: End<'a>,
    /// Whether it stands for `a/rdfs:subClassOf*`.
    pub includes_subclasses: bool,
}

#[derive(Clone, Copy)]
pub enum End<'a> {
    Term(&'a Term),
    /// The node between two steps of a path, with a number of its own.
    Between(usize),
}

/// Two ends with the same key stand for the same node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Variable(Var),
    Iri(&'a str),
    Between(usize),
}

pub fn is_computed(iri: &str) -> bool {
    dialect::is_computed(iri) || COMPUTED.iter().any(|start| iri.starts_with(start))
}

impl<'a> End<'a> {
    pub fn term(self) -> Option<&'a Term> {
        match self {
            Self::Term(term) => Some(term),
            Self::Between(_) => None,
        }
    }

    pub fn iri(self) -> Option<&'a str> {
        self.term()?.final_iri()
    }

    pub fn key(self) -> Option<Key<'a>> {
        match self {
            Self::Term(term) => term.var().map(Key::Variable).or_else(|| term.final_iri().map(Key::Iri)),
            Self::Between(number) => Some(Key::Between(number)),
        }
    }
}

impl<'a> Edge<'a> {
    /// The predicate, if the path is a single IRI.
    pub fn property(&self) -> Option<&'a str> {
        self.path.link()?.final_iri()
    }

    pub fn is_type(&self) -> bool {
        self.property() == Some(rdf::TYPE.as_str())
    }

    /// The class that it gives to its subject.
    pub fn class(&self) -> Option<&'a str> {
        self.object.iri().filter(|_| self.is_type())
    }

    /// The class for an edge that gives one, and otherwise the predicate.
    pub fn span(&self) -> Span {
        self.object.term().filter(|_| self.class().is_some()).map_or(self.path.span, |class| class.span)
    }
}

impl<'a> Block<'a> {
    fn new(purpose: Purpose, reads_data: bool) -> Self {
        Self { purpose, reads_data, ..Self::default() }
    }

    fn inner(&self, purpose: Purpose) -> Self {
        let is_matched = !matches!(purpose, Purpose::Write | Purpose::Remote);
        Self { is_optional: self.is_optional, ..Self::new(self.purpose.max(purpose), self.reads_data && is_matched) }
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let subqueries = self.subqueries.iter().map(|(block, _)| block);
        subqueries.chain(self.unions.iter().flatten()).chain(&self.dependents)
    }

    /// Visits it and the blocks in it, outer ones first.
    pub fn each<'b>(&'b self, visit: &mut impl FnMut(&'b Self)) {
        visit(self);
        for child in self.children() {
            child.each(visit);
        }
    }
}

/// A block for the query, or for each operation of the update. `deletes` tells the patterns and templates of a DELETE.
pub fn blocks<'a>(
    text: &str,
    document: &'a Document,
    parts: &Parts<'a>,
    deletes: impl Fn(Span) -> bool,
) -> Vec<Block<'a>> {
    let mut builder = Builder { text, tested: unbound_tests(parts), steps: 0 };
    let mut roots = Vec::new();
    match &document.body {
        Body::Empty => {}
        Body::Query(query) => {
            let purpose = if is_validation(text, document, parts) { Purpose::Clean } else { Purpose::Find };
            let mut root = builder.select(&query.select, Block::new(purpose, true));
            // The template of CONSTRUCT WHERE is the pattern again.
            if let Form::Construct(template) = &query.form
                && template.span != query.select.pattern.span
            {
                root.dependents.push(builder.block(template, root.inner(Purpose::Write)));
            }
            roots.push(root);
        }
        Body::Update(operations) => {
            // An operation sees what the earlier ones have added.
            let mut reads_data = true;
            for operation in operations {
                let mut root = Block::new(Purpose::Find, reads_data);
                if let Some(pattern) = &operation.pattern {
                    root.purpose = if deletes(pattern.span) { Purpose::Clean } else { Purpose::Find };
                    root = builder.block(pattern, root);
                }
                for template in &operation.templates {
                    let purpose = if deletes(template.span) { Purpose::Clean } else { Purpose::Write };
                    reads_data &= purpose == Purpose::Clean;
                    root.dependents.push(builder.block(template, Block::new(purpose, false)));
                }
                // LOAD has neither a pattern nor a template.
                reads_data &= operation.pattern.is_some() || !operation.templates.is_empty();
                roots.push(root);
            }
        }
    }
    roots
}

/// Whether the query is a SHACL or SPIN constraint, or writes a validation report.
fn is_validation(text: &str, document: &Document, parts: &Parts) -> bool {
    let mut is_report = false;
    for template in &parts.templates {
        Parts::of_group(template).each_term(&mut |term| {
            is_report |= matches!(
                term.iri(),
                Some(sh!("ValidationResult") | sh!("focusNode") | "http://spinrdf.org/spin#ConstraintViolation")
            );
        });
    }
    // A plain `?this` is an ordinary variable.
    let is_supplied =
        |found: &Occurrence| document.variables.is_parameter(found.var) || text[found.span.range()].starts_with('$');
    is_report
        || document
            .occurrences
            .iter()
            .any(|found| is_focus_node(&document.variables[found.var].name) && is_supplied(found))
}

/// The variables in `!BOUND(…)`. An OPTIONAL that binds one is a negation.
fn unbound_tests(parts: &Parts) -> FxHashSet<Var> {
    let negated = parts.expressions.iter().filter(|expression| matches!(expression.operator, Operator::Not));
    let tests = negated.flat_map(|not| &not.arguments).filter(|inner| matches!(inner.operator, Operator::Bound));
    tests.flat_map(|bound| &bound.arguments).filter_map(Expr::var).collect()
}

struct Builder<'t> {
    text: &'t str,
    tested: FxHashSet<Var>,
    steps: usize,
}

impl Builder<'_> {
    fn select<'a>(&mut self, select: &'a Select, block: Block<'a>) -> Block<'a> {
        let mut block = self.block(&select.pattern, block);
        for expression in select.expressions() {
            self.add_computed(expression, &mut block);
        }
        let is_sum = |function: &AggregateFunction| matches!(function, AggregateFunction::Sum | AggregateFunction::Avg);
        let sums = select.aggregates.iter().filter(|aggregate| is_sum(&aggregate.function));
        block.summed.extend(sums.filter_map(|sum| sum.argument.as_ref()));
        block.ranked_by =
            select.order.first().filter(|key| key.descending && select.limit.is_some()).map(|key| &key.value);
        if let Some(values) = &select.values {
            add_values(values, &mut block);
        }
        block
    }

    fn block<'a>(&mut self, group: &'a Group, mut block: Block<'a>) -> Block<'a> {
        self.add_group(group, &mut block);
        block.edges.sort_by_key(|edge| edge.class().is_none());
        block
    }

    fn add_group<'a>(&mut self, group: &'a Group, block: &mut Block<'a>) {
        for element in &group.elements {
            match &element.kind {
                ElementKind::Triple(triple) if self.matches_data(triple) => {
                    self.add_path(End::Term(&triple.subject), &triple.path, End::Term(&triple.object), block);
                }
                ElementKind::Triple(_) | ElementKind::Vendor(_) => {}
                ElementKind::Group(inner) | ElementKind::Graph { pattern: inner, .. } => self.add_group(inner, block),
                ElementKind::Union(branches) => {
                    let branches = branches.iter().map(|branch| self.block(branch, block.inner(Purpose::Find)));
                    let branches = branches.collect();
                    block.unions.push(branches);
                }
                ElementKind::Optional(inner) => {
                    let is_negation = inner.bindings.iter().any(|(var, _)| self.tested.contains(&var));
                    let purpose = if is_negation { Purpose::Exclude } else { Purpose::Find };
                    let inner = self.block(inner, Block { is_optional: true, ..block.inner(purpose) });
                    block.dependents.push(inner);
                }
                ElementKind::Minus(inner) => self.add_dependent(inner, Purpose::Exclude, block),
                ElementKind::Service { pattern, .. } => self.add_dependent(pattern, Purpose::Remote, block),
                ElementKind::Bind(assignment) => {
                    self.add_computed(&assignment.value, block);
                    if let Some(constant) = assignment.value.term().filter(|term| term.var().is_none()) {
                        block.constants.insert(assignment.target.var, vec![constant]);
                    }
                }
                ElementKind::Values(values) => add_values(values, block),
                ElementKind::Subquery(select) => {
                    let inner = self.select(select, block.inner(Purpose::Find));
                    block.subqueries.push((inner, select));
                }
            }
        }
        for filter in &group.filters {
            filter.each_conjunct(&mut |condition| {
                block.conditions.push(condition);
                let is_required = matches!(condition.operator, Operator::Exists(_));
                let purpose = if is_required { Purpose::Find } else { Purpose::Exclude };
                condition.each_exists(&mut |inner| {
                    let inner = self.block(inner, Block { scope: Some(&group.bindings), ..block.inner(purpose) });
                    block.dependents.push(inner);
                });
            });
        }
    }

    fn add_dependent<'a>(&mut self, group: &'a Group, purpose: Purpose, block: &mut Block<'a>) {
        let inner = self.block(group, block.inner(purpose));
        block.dependents.push(inner);
    }

    fn add_computed<'a>(&mut self, expression: &'a Expr, block: &mut Block<'a>) {
        block.computed.push(expression);
        expression.each_exists(&mut |inner| self.add_dependent(inner, Purpose::Exclude, block));
    }

    /// A list in brackets usually holds the arguments of a property function.
    fn matches_data(&self, triple: &Triple) -> bool {
        let is_list = |term: &Term| self.text[term.span.range()].starts_with('(');
        let is_type = triple.path.link().and_then(Term::iri) == Some(rdf::TYPE.as_str());
        let mut named = [Some(&triple.subject), triple.path.link(), is_type.then_some(&triple.object)].into_iter();
        !is_list(&triple.subject)
            && !is_list(&triple.object)
            && !named.any(|term| term.and_then(Term::iri).is_some_and(is_computed))
    }

    fn add_path<'a>(&mut self, subject: End<'a>, path: &'a Path, object: End<'a>, block: &mut Block<'a>) {
        match &path.kind {
            PathKind::Inverse(inner) => self.add_path(object, inner, subject, block),
            PathKind::Sequence(steps) => self.add_steps(subject, steps, object, block),
            _ => block.edges.push(Edge { subject, path, object, includes_subclasses: false }),
        }
    }

    fn add_steps<'a>(&mut self, mut subject: End<'a>, mut steps: &'a [Path], object: End<'a>, block: &mut Block<'a>) {
        loop {
            match steps {
                [] => return,
                [last] => return self.add_path(subject, last, object, block),
                [path, next] if object.iri().is_some() && is_type_with_subclasses(path, next) => {
                    return block.edges.push(Edge { subject, path, object, includes_subclasses: true });
                }
                [first, rest @ ..] => {
                    self.steps += 1;
                    let between = End::Between(self.steps);
                    self.add_path(subject, first, between, block);
                    (subject, steps) = (between, rest);
                }
            }
        }
    }
}

fn is_type_with_subclasses(first: &Path, second: &Path) -> bool {
    let PathKind::Repeat(repeated, Repetition::ZeroOrMore) = &second.kind else { return false };
    first.link().and_then(Term::iri) == Some(rdf::TYPE.as_str())
        && repeated.link().and_then(Term::iri) == Some(rdfs::SUB_CLASS_OF.as_str())
}

fn add_values<'a>(values: &'a Values, block: &mut Block<'a>) {
    for (index, column) in values.columns.iter().enumerate() {
        let cells: Option<Vec<&Term>> = values.rows.iter().map(|row| row[index].as_ref()).collect();
        if let Some(cells) = cells.filter(|cells| !cells.is_empty()) {
            block.constants.insert(column.var, cells);
            block.mapped.extend((values.columns.len() > 1).then_some(column.var));
        }
    }
}
