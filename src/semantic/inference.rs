//! Infers the types of variables and expressions, on demand.
//!
//! A variable gets its types from the elements that bind it. Those that always bind it narrow the types; if there are
//! none, the others add to them.
//!
//! ```sparql
//! { ?s rdfs:label ?x } UNION { BIND(STRLEN("a") AS ?x) }   # a string or a number
//! OPTIONAL { ?s :code ?x }                                 # no change: ?x has its value already
//! BIND(IF(?long, ?x, ?s) AS ?y)                            # a string, a number or an IRI
//! ```

use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::algebra::{AggregateFunction, Function};

use super::properties::values_of;
use super::scopes::{group_of, is_inside};
use super::signatures::signature;
use crate::algebra::{
    Certainty, Column, Element, ElementKind, Expr, Group, Operator, Path, PathKind, Repetition, ScopeKind, Select,
    Term, TermKind, Triple, Values, Var,
};
use crate::diagnostic::Diagnostic;
use crate::dialect::is_store_argument;
use crate::semantic::Model;
use crate::text::Span;
use crate::vocabulary::types::Types;

/// How many elements and expressions are examined in one file. After that, every type is unknown.
const MAX_STEPS: usize = 500_000;

/// How many definitions are followed from one variable to the next.
const MAX_DEPTH: u8 = 24;

#[derive(Clone, Copy)]
pub struct Inferred {
    pub types: Types,
    /// For a variable, the text that decides its types.
    pub source: Option<Span>,
}

impl From<Types> for Inferred {
    fn from(types: Types) -> Self {
        Self { types, source: None }
    }
}

impl Inferred {
    fn at(types: Types, source: Span) -> Self {
        Self { types, source: Some(source) }
    }

    fn or(self, other: Self) -> Self {
        Self { types: self.types | other.types, source: self.source.or(other.source) }
    }

    fn and(self, other: Self) -> Self {
        let source = if self.types == Types::ANY { other.source } else { self.source };
        Self { types: self.types & other.types, source }
    }
}

impl Diagnostic {
    /// Shows where a variable gets its type.
    pub fn with_source(self, inferred: Inferred) -> Self {
        match inferred.source {
            Some(source) if source != self.span => {
                self.related(source, format!("this makes it {}", inferred.types.description()))
            }
            _ => self,
        }
    }
}

/// Where an expression stands, which decides the bindings that it sees.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    /// After this many elements of the group.
    Group(&'a Group, usize),
    Clauses(&'a Select),
}

impl<'a> Place<'a> {
    pub fn after(group: &'a Group) -> Self {
        Self::Group(group, group.elements.len())
    }
}

#[derive(Clone, Copy)]
pub struct Inference<'c, 'a> {
    model: &'c Model<'a>,
    place: Place<'a>,
    depth: u8,
}

/// Visits each expression that is not part of another, and says whether it is the condition of a FILTER or HAVING.
pub fn each_expression<'c, 'a>(model: &'c Model<'a>, mut visit: impl FnMut(Inference<'c, 'a>, &'a Expr, bool)) {
    if model.parts.expressions.is_empty() {
        return;
    }
    for &group in &model.parts.groups {
        for filter in &group.filters {
            visit(Inference::new(model, Place::after(group)), filter, true);
        }
        for (index, element) in group.elements.iter().enumerate() {
            if let ElementKind::Bind(bind) = &element.kind {
                visit(Inference::new(model, Place::Group(group, index)), &bind.value, false);
            }
        }
    }
    for &select in &model.parts.selects {
        for expression in select.expressions() {
            let is_condition = select.having.binary_search_by_key(&expression.span, |having| having.span).is_ok();
            visit(Inference::new(model, Place::Clauses(select)), expression, is_condition);
        }
    }
}

impl<'c, 'a> Inference<'c, 'a> {
    pub fn new(model: &'c Model<'a>, place: Place<'a>) -> Self {
        Self { model, place, depth: 0 }
    }

    /// `None` if the definitions are nested too deeply.
    fn moved_to(self, place: Place<'a>) -> Option<Self> {
        (self.depth < MAX_DEPTH).then_some(Self { place, depth: self.depth + 1, ..self })
    }

    /// Returns whether the limit allows the steps.
    fn charge(self, steps: usize) -> bool {
        let total = &self.model.cache.inference_steps;
        total.set(total.get().saturating_add(steps));
        total.get() <= MAX_STEPS
    }

    pub fn types(self, expression: &Expr) -> Types {
        self.of(expression).types
    }

    pub fn of(self, expression: &Expr) -> Inferred {
        if !self.charge(1) {
            return Types::ANY.into();
        }
        let arguments = &expression.arguments;
        let any_of = |choices: &[Expr]| choices.iter().map(|choice| self.types(choice)).collect();
        let types = match &expression.operator {
            Operator::Term(term) => return self.of_term(term),
            Operator::Or | Operator::And | Operator::Not | Operator::In | Operator::Compare(_) => Types::BOOLEAN,
            Operator::Bound | Operator::Exists(_) => Types::BOOLEAN,
            Operator::If => any_of(arguments.get(1..).unwrap_or_default()),
            Operator::Coalesce => any_of(arguments),
            Operator::Arithmetic(_) | Operator::Plus | Operator::Minus => self.of_arithmetic(arguments),
            Operator::Function(function) => self.of_call(function, arguments),
            Operator::Aggregate(result) => self.of_aggregate(*result),
        };
        types.into()
    }

    pub fn of_term(self, term: &Term) -> Inferred {
        match term.var() {
            Some(var) => self.of_variable(var).unwrap_or(Types::ANY.into()),
            None => of_constant(term).into(),
        }
    }

    /// Many engines also calculate with dates and durations, and Jena adds strings.
    fn of_arithmetic(self, operands: &[Expr]) -> Types {
        let mut result = Types::LITERAL;
        for operand in operands {
            let types = self.types(operand);
            if types.is_never(Types::NUMBER) {
                return Types::LITERAL;
            }
            if types == Types::NUMBER {
                result = Types::NUMBER;
            }
        }
        result
    }

    fn of_call(self, function: &Function, arguments: &[Expr]) -> Types {
        let is_plain = |argument: &Expr| self.types(argument) == Types::STRING;
        match (function, signature(function).1) {
            (Function::StrDt, any) => {
                arguments.get(1).and_then(|datatype| Types::of_datatype(datatype.term()?.iri()?)).unwrap_or(any)
            }
            (Function::Concat, _) if arguments.iter().any(is_plain) => Types::STRING,
            (Function::Concat, text) => text,
            (_, Types::TEXT) if arguments.first().is_some_and(is_plain) => Types::STRING,
            (_, result) => result,
        }
    }

    fn of_aggregate(self, result: Var) -> Types {
        use AggregateFunction::*;
        let Place::Clauses(select) = self.place else { return Types::ANY };
        // Each aggregate gets a new variable, so they are sorted.
        let Ok(index) = select.aggregates.binary_search_by_key(&result, |aggregate| aggregate.result) else {
            return Types::ANY;
        };
        let aggregate = &select.aggregates[index];
        match (&aggregate.function, &aggregate.argument) {
            (Count | Sum | Avg, _) => Types::NUMBER,
            (GroupConcat { .. }, _) => Types::TEXT,
            (Min | Max | Sample, Some(argument)) => {
                self.moved_to(Place::after(&select.pattern)).map_or(Types::ANY, |inner| inner.types(argument))
            }
            _ => Types::ANY,
        }
    }

    /// `None` if nothing is known.
    fn of_variable(self, var: Var) -> Option<Inferred> {
        // With the `if` and `else` of a template, the elements of a group may never be in one query.
        if !self.model.tree.control_tags.is_empty() {
            return None;
        }
        let (group, count) = match self.place {
            Place::Clauses(select) => return self.in_select(select, var),
            Place::Group(group, count) => (group, count),
        };
        let scopes = &self.model.document.scopes;
        let scope = scopes[group.scope];
        let sees_parent = match scope.kind {
            ScopeKind::Exists | ScopeKind::Lateral => true,
            ScopeKind::Optional => count == group.elements.len(),
            _ => false,
        };
        match group.bindings.certainty(var) {
            Some(Certainty::Maybe) if sees_parent => None,
            Some(_) => self.in_group(group, count, var),
            None if sees_parent => self.moved_to(Place::after(group_of(self.model, scope.parent?)?))?.of_variable(var),
            None => None,
        }
    }

    fn in_select(self, select: &'a Select, var: Var) -> Option<Inferred> {
        if !self.charge(select.keys.len() + select.columns().len()) {
            return None;
        }
        let mut aliases = select.keys.iter().chain(select.columns()).filter_map(Column::assignment);
        match aliases.find(|alias| alias.target.var == var) {
            // An alias that reuses a name of the pattern could mean either.
            Some(_) if select.pattern.bindings.contains(var) => None,
            Some(alias) => {
                Some(Inferred::at(self.moved_to(Place::Clauses(select))?.types(&alias.value), alias.value.span))
            }
            None => self.in_group(&select.pattern, select.pattern.elements.len(), var),
        }
    }

    fn in_group(self, group: &'a Group, count: usize, var: Var) -> Option<Inferred> {
        if !group.bindings.contains(var) || !self.charge(count) {
            return None;
        }
        let mut required: Option<Inferred> = None;
        let mut optional: Option<Inferred> = None;
        let mut as_subject = None;
        for (index, element) in group.elements[..count].iter().enumerate() {
            if let ElementKind::Triple(triple) = &element.kind {
                as_subject = as_subject.or_else(|| resource_position(triple, var));
            }
            match self.in_element(element, Place::Group(group, index), var) {
                Some((inferred, true)) => required = Some(required.map_or(inferred, |so_far| so_far.and(inferred))),
                Some((inferred, false)) => optional = Some(optional.map_or(inferred, |so_far| so_far.or(inferred))),
                None => {}
            }
        }
        // The position counts last, so that a literal in the place of a subject keeps its type and can be reported.
        if let Some(position) = as_subject
            && required.is_none_or(|inferred| inferred.types.contains(Types::RESOURCE))
        {
            return Some(Inferred::at(Types::RESOURCE, position));
        }
        let may_come_from_outside = self.model.is_parameter(var) || !self.model.sees_bindings_at(group.span);
        if may_come_from_outside { required } else { required.or(optional) }
    }

    /// The types that the element gives the variable, and whether it binds it in every row.
    fn in_element(self, element: &'a Element, place: Place<'a>, var: Var) -> Option<(Inferred, bool)> {
        let or_unknown = |inferred: Option<Inferred>| inferred.unwrap_or(Types::ANY.into());
        let in_group = |group: &'a Group| {
            let certainty = group.bindings.certainty(var)?;
            Some((or_unknown(self.in_group(group, group.elements.len(), var)), certainty != Certainty::Maybe))
        };
        match &element.kind {
            ElementKind::Triple(triple) if triple.object.var() == Some(var) => {
                let types = match place {
                    Place::Group(group, _) if !is_type_tested(self.model, var) => {
                        ends_of(self.model, group, &triple.path)
                    }
                    _ => Types::ANY,
                };
                Some((Inferred::at(types, triple.path.span), true))
            }
            ElementKind::Triple(triple) if !has_triple_term(triple) => {
                let is_used = triple.subject.var() == Some(var) || triple.path.link().and_then(Term::var) == Some(var);
                is_used.then_some((Types::ANY.into(), true))
            }
            ElementKind::Triple(triple) => {
                let mut is_used = false;
                triple.each_variable(&mut |used, _| is_used |= used == var);
                is_used.then_some((Types::ANY.into(), true))
            }
            ElementKind::Bind(bind) if bind.target.var == var => {
                let types = self.moved_to(place).map_or(Types::ANY, |before| before.types(&bind.value));
                Some((Inferred::at(types, bind.value.span), true))
            }
            ElementKind::Values(values) => self.in_values(values, var),
            ElementKind::Graph { name, .. } if name.var() == Some(var) => {
                Some((Inferred::at(Types::RESOURCE, name.span), true))
            }
            ElementKind::Group(group) | ElementKind::Graph { pattern: group, .. } => in_group(group),
            ElementKind::Service { pattern, silent, .. } => {
                in_group(pattern).map(|(inferred, is_required)| (inferred, is_required && !silent))
            }
            ElementKind::Optional(group) => in_group(group).map(|(inferred, _)| (inferred, false)),
            ElementKind::Union(branches) if self.charge(branches.len()) => {
                let is_in_all = branches.iter().all(|branch| branch.bindings.contains(var));
                let (inferred, is_required) = branches
                    .iter()
                    .filter_map(in_group)
                    .reduce(|left, right| (left.0.or(right.0), left.1 && right.1))?;
                Some((inferred, is_required && is_in_all))
            }
            ElementKind::Union(_) => Some((Types::ANY.into(), false)),
            ElementKind::Subquery(select) => {
                let certainty = select.bindings.certainty(var)?;
                Some((or_unknown(self.in_select(select, var)), certainty != Certainty::Maybe))
            }
            ElementKind::Vendor(bound) => {
                let may_bind = !self.charge(bound.len()) || bound.iter().any(|named| named.var == var);
                may_bind.then_some((Types::ANY.into(), false))
            }
            ElementKind::Bind(_) | ElementKind::Minus(_) => None,
        }
    }

    fn in_values(self, values: &Values, var: Var) -> Option<(Inferred, bool)> {
        if !self.charge(values.columns.len()) {
            return Some((Types::ANY.into(), false));
        }
        let column = values.columns.iter().position(|column| column.var == var)?;
        if !self.charge(values.rows.len()) {
            return Some((Types::ANY.into(), false));
        }
        let cells = || values.rows.iter().map(|row| row[column].as_ref());
        let types = cells().flatten().map(of_constant).collect();
        let source = cells().flatten().next().map(|first| first.span);
        Some((Inferred { types, source }, cells().all(|cell| cell.is_some())))
    }
}

/// What a path of the group leads to.
pub fn ends_of(model: &Model, group: &Group, path: &Path) -> Types {
    match &path.kind {
        PathKind::Link(predicate) => predicate.iri().map_or(Types::ANY, |property| {
            let has_schema = model.settings.data().is_some() || model.settings.vocabularies().is_some();
            values_of(model.settings, property, has_schema && reads_own_data(model, group))
        }),
        PathKind::Sequence(steps) => steps.last().map_or(Types::ANY, |last| ends_of(model, group, last)),
        PathKind::Alternative(choices) => choices.iter().map(|choice| ends_of(model, group, choice)).collect(),
        PathKind::Repeat(inner, Repetition::OneOrMore) => ends_of(model, group, inner),
        PathKind::Repeat(..) | PathKind::Inverse(_) | PathKind::AnyBut(_) => Types::ANY,
    }
}

/// A SERVICE reads other data, and an update may be there to repair the user's.
fn reads_own_data(model: &Model, group: &Group) -> bool {
    model.document.query().is_some() && !is_inside(model, group, |kind| matches!(kind, ScopeKind::Service { .. }))
}

fn of_constant(term: &Term) -> Types {
    match term.literal() {
        Some(literal) => Types::of_literal(literal).unwrap_or(Types::LITERAL),
        // A program may replace a relative IRI such as `<PATTERN>` with any term.
        None => term.final_iri().map_or(Types::ANY, |_| Types::RESOURCE),
    }
}

fn has_triple_term(triple: &Triple) -> bool {
    [&triple.subject, &triple.object].iter().any(|term| matches!(term.kind, TermKind::Triple(_)))
}

/// Where the triple has the variable as its subject or predicate.
fn resource_position(triple: &Triple, var: Var) -> Option<Span> {
    let predicate = triple.path.link()?;
    let term = [&triple.subject, predicate].into_iter().find(|term| term.var() == Some(var))?;
    // Stores allow a literal as the subject of a predicate that they compute, such as `bif:contains`.
    if predicate.iri().is_some_and(is_store_argument) { None } else { Some(term.span) }
}

/// A query that tests the type of a value expects data that breaks the definition of its property.
fn is_type_tested(model: &Model, var: Var) -> bool {
    use Function::*;
    let tested: &FxHashSet<Var> = model.cache.type_tested.get_or_init(|| {
        let is_test = |call: &&&Expr| {
            matches!(call.operator, Operator::Function(IsIri | IsBlank | IsLiteral | IsNumeric | Datatype))
        };
        model.parts.expressions.iter().filter(is_test).filter_map(|test| test.arguments.first()?.var()).collect()
    });
    tested.contains(&var)
}

/// The expression that a variable stands for, if one BIND or alias is all that binds it. Otherwise, the expression.
pub fn definition<'a>(model: &Model<'a>, expression: &'a Expr) -> &'a Expr {
    let Some(var) = expression.var() else { return expression };
    let definitions = model.cache.definitions.get_or_init(|| {
        let binds = model.parts.elements().filter_map(|element| match &element.kind {
            ElementKind::Bind(bind) => Some(bind),
            _ => None,
        });
        let aliases = model.parts.selects.iter().flat_map(|select| select.columns()).filter_map(Column::assignment);
        let mut by_var = FxHashMap::default();
        by_var.extend(binds.chain(aliases).map(|assignment| (assignment.target.var, assignment)));
        for binding in model.document.occurrences.iter().filter(|occurrence| occurrence.role.binds()) {
            if by_var.get(&binding.var).is_some_and(|assignment| assignment.target.span != binding.span) {
                by_var.remove(&binding.var);
            }
        }
        by_var
    });
    definitions.get(&var).map_or(expression, |assignment| &assignment.value)
}
