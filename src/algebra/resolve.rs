//! Scope resolution: works out what every pattern binds, and records every occurrence of a variable.
//!
//! SPARQL evaluates from the inside out, so a pattern binds the same variables wherever it stands. One pass over the
//! elements of each group, from left to right, adds up their bindings. An expression sees only some of them:
//!
//! - A BIND sees the elements before it in its group.
//! - A FILTER sees its whole group. Directly inside an OPTIONAL, it also sees the elements before that OPTIONAL.
//! - The expressions inside an EXISTS also see whatever the EXISTS itself sees.
//! - After grouping, HAVING, SELECT and ORDER BY see only the group keys. ORDER BY also sees the names given in SELECT.
//!
//! # Example
//!
//! ```sparql
//! SELECT ?name WHERE {
//!   ?person :age ?age
//!   OPTIONAL { ?person :name ?name FILTER(?age > 17) }
//!   { ?person :city ?city FILTER(?age < 65) }
//! }
//! ```
//!
//! 1. The triple binds `?person` and `?age`, both `Always`.
//! 2. The group of the OPTIONAL binds `?person` and `?name`. Its FILTER also sees step 1, so `?age` is
//!    `Bound(Always)` there. In the outer group `?name` is only `Maybe`, and `?person` stays `Always`.
//! 3. The plain group binds `?person` and `?city`. Its FILTER sees just these, so for `?age` it sees `Nothing`.
//! 4. SELECT sees the whole outer group, so its `?name` is `Bound(Maybe)`.
//!
//! The lowering has already given the private variables of a subquery their own `Var`s, so no names are compared here.

use super::bindings::{Binding, Bindings, Certainty};
use super::document::{Body, Document, Form, Operation, Query};
use super::pattern::{Assignment, Column, Element, ElementKind, Expr, Group, Named, Operator, Select, Values};
use super::scope::{Clause, Occurrence, Role, Scope, ScopeId, ScopeKind, Scopes, View, Visibility};
use super::term::{Term, TermKind, Var, VariableKind, Variables};
use crate::text::Span;

struct Resolver<'a> {
    variables: &'a Variables,
    scopes: &'a mut Scopes,
    occurrences: &'a mut Vec<Occurrence>,
}

/// The bindings that an expression sees: its group's, and those that OPTIONAL or EXISTS let in.
#[derive(Clone, Copy)]
struct Seen<'a> {
    own: &'a Bindings,
    outer: Outer<'a>,
}

impl Seen<'_> {
    fn certainty(&self, var: Var) -> Option<Certainty> {
        let views = std::iter::successors(Some(self), |view| view.outer);
        views.filter_map(|view| view.own.certainty(var)).max()
    }
}

/// What an enclosing OPTIONAL or EXISTS lets in.
type Outer<'a> = Option<&'a Seen<'a>>;

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    clause: Clause,
    scope: ScopeId,
    view: Seen<'a>,
    /// The scope that `view.own` belongs to.
    owner: ScopeId,
    /// What the pattern binds, if the expression comes after a grouping.
    before_grouping: Option<&'a Bindings>,
    /// Whether it is the argument of BOUND.
    tested: bool,
}

impl<'a> Place<'a> {
    fn new(clause: Clause, scope: ScopeId, own: &'a Bindings, outer: Outer<'a>) -> Self {
        Self { clause, scope, view: Seen { own, outer }, owner: scope, before_grouping: None, tested: false }
    }

    /// The view in the form that outlasts the resolution.
    fn kept_view(self) -> View {
        View { scope: self.owner, count: self.view.own.count(), is_filter: self.clause == Clause::Filter }
    }
}

pub fn scopes(document: &mut Document) {
    let Document { body, variables, scopes, occurrences, .. } = document;
    // Enough for most queries, so that the lists do not have to grow.
    *occurrences = Vec::with_capacity(variables.count().max(Variables::USUAL_COUNT) * 3);
    *scopes = Scopes::with_capacity(8);
    let mut resolver = Resolver { variables, scopes, occurrences };
    match body {
        Body::Empty => {}
        Body::Query(query) => resolver.query(query),
        Body::Update(operations) => {
            for operation in operations {
                resolver.operation(operation);
            }
        }
    }
    // A subject is met again for each of its objects, and a named subquery for each INCLUDE.
    occurrences.sort_by_key(|occurrence| (occurrence.span, !occurrence.role.binds()));
    occurrences.dedup_by_key(|occurrence| (occurrence.span, occurrence.var));
}

impl Resolver<'_> {
    fn open(&mut self, kind: ScopeKind, span: Span, parent: Option<ScopeId>) -> ScopeId {
        self.scopes.add(Scope { kind, span, parent, lets_in: None })
    }

    fn record(&mut self, var: Var, span: Span, scope: ScopeId, role: Role) {
        if self.variables[var].kind != VariableKind::Hidden {
            self.occurrences.push(Occurrence { var, span, scope, role });
        }
    }

    fn query(&mut self, query: &mut Query) {
        let scope = self.open(ScopeKind::Outermost, query.select.span, None);
        self.select(&mut query.select, scope, None);
        let place = |clause| Place::new(clause, scope, &query.select.visible, None);
        match &query.form {
            Form::Construct(template) => self.template(template, place(Clause::Template)),
            Form::Describe(terms) => {
                for term in terms {
                    self.read_term(term, place(Clause::Describe));
                }
            }
            Form::Select | Form::Ask => {}
        }
    }

    fn operation(&mut self, operation: &mut Operation) {
        let Some(pattern) = &mut operation.pattern else { return };
        let scope = self.open(ScopeKind::Outermost, pattern.span, None);
        self.plain_group(pattern, scope, None);
        for template in &operation.templates {
            let place = Place::new(Clause::Template, scope, &pattern.bindings, None);
            self.template(template, Place { owner: pattern.scope, ..place });
        }
    }

    fn template(&mut self, template: &Group, place: Place) {
        for element in &template.elements {
            match &element.kind {
                ElementKind::Triple(triple) => triple.each_term(&mut |term| self.read_term(term, place)),
                ElementKind::Graph { name, pattern } => {
                    self.read_term(name, place);
                    self.template(pattern, place);
                }
                ElementKind::Group(group) => self.template(group, place),
                _ => {}
            }
        }
    }

    /// `left` is what precedes an OPTIONAL, which the filters of its group see too.
    fn group(&mut self, group: &mut Group, scope: Scope, left: Option<&Bindings>, outer: Outer) {
        let scope = self.scopes.add(scope);
        let mut bindings = Bindings::default();
        for element in &mut group.elements {
            self.element(element, scope, &bindings, outer);
            bindings.add_element(element);
        }
        let with_left = left.map(|own| Seen { own, outer });
        for filter in &mut group.filters {
            self.read(filter, Place::new(Clause::Filter, scope, &bindings, with_left.as_ref().or(outer)));
        }
        group.scope = scope;
        group.bindings = bindings;
    }

    /// The pattern of a query or of an update operation.
    fn plain_group(&mut self, group: &mut Group, parent: ScopeId, outer: Outer) {
        let scope = Scope { kind: ScopeKind::Group, span: group.span, parent: Some(parent), lets_in: None };
        self.group(group, scope, None, outer);
    }

    /// `before` is what the earlier elements of its group bind.
    fn element(&mut self, element: &mut Element, scope: ScopeId, before: &Bindings, outer: Outer) {
        let span = element.span;
        let inner = |kind| Scope { kind, span, parent: Some(scope), lets_in: None };
        match &mut element.kind {
            ElementKind::Triple(triple) => {
                triple.each_variable(&mut |var, span| self.record(var, span, scope, Role::Matched))
            }
            ElementKind::Group(group) if group.is_lateral => {
                let lets_in = Some(View { scope, count: before.count(), is_filter: false });
                self.group(
                    group,
                    Scope { lets_in, ..inner(ScopeKind::Lateral) },
                    None,
                    Some(&Seen { own: before, outer }),
                );
            }
            ElementKind::Group(group) => self.group(group, inner(ScopeKind::Group), None, outer),
            ElementKind::Optional(group) => {
                group.preceding = before.count();
                let lets_in = Some(View { scope, count: group.preceding, is_filter: false });
                self.group(group, Scope { lets_in, ..inner(ScopeKind::Optional) }, Some(before), outer);
            }
            ElementKind::Minus(group) => {
                group.preceding = before.count();
                self.group(group, inner(ScopeKind::Minus), None, outer);
            }
            ElementKind::Union(branches) => {
                let union = self.open(ScopeKind::Union, span, Some(scope));
                for branch in branches {
                    let scope =
                        Scope { kind: ScopeKind::Branch, span: branch.span, parent: Some(union), lets_in: None };
                    self.group(branch, scope, None, outer);
                }
            }
            ElementKind::Bind(assignment) => self.assign(assignment, Place::new(Clause::Bind, scope, before, outer)),
            ElementKind::Values(values) => self.values(values, scope),
            ElementKind::Subquery(select) => {
                let kind = ScopeKind::Subquery { sliced: select.is_sliced(), grouped: select.is_grouped() };
                let scope = self.open(kind, select.head, Some(scope));
                self.select(select, scope, outer);
            }
            ElementKind::Graph { name, pattern } => {
                name.each_variable(&mut |var, span| self.record(var, span, scope, Role::Matched));
                self.group(pattern, inner(ScopeKind::Graph), None, outer);
            }
            ElementKind::Service { name, pattern, silent } => {
                self.read_term(name, Place::new(Clause::Service, scope, before, outer));
                self.group(pattern, inner(ScopeKind::Service { silent: *silent }), None, outer);
            }
            ElementKind::Vendor(bound) => {
                for named in bound {
                    self.record(named.var, named.span, scope, Role::Listed(Certainty::Maybe));
                }
            }
        }
    }

    fn values(&mut self, values: &Values, scope: ScopeId) {
        values.each_binding(&mut |var, binding| self.record(var, binding.site, scope, Role::Listed(binding.certainty)));
    }

    /// Resolves the clauses in the order in which they apply.
    fn select(&mut self, select: &mut Select, scope: ScopeId, outer: Outer) {
        self.plain_group(&mut select.pattern, scope, outer);
        let is_grouped = select.is_grouped();
        if is_grouped {
            self.grouping(select, scope, outer);
        }
        let before_grouping = is_grouped.then_some(&select.pattern.bindings);
        let mut visible = if is_grouped { select.grouped.clone() } else { select.pattern.bindings.clone() };
        for condition in &mut select.having {
            self.read(condition, Place { before_grouping, ..Place::new(Clause::Having, scope, &visible, outer) });
        }
        if let Some(values) = &select.values {
            self.values(values, scope);
            values.each_binding(&mut |var, binding| visible.add(var, binding));
        }
        for column in select.projection.iter_mut().flatten() {
            if let Column::Computed(assignment) = column {
                self.assign(
                    assignment,
                    Place { before_grouping, ..Place::new(Clause::Select, scope, &visible, outer) },
                );
                visible.add(assignment.target.var, assignment.binding());
            }
        }
        let place = |clause| Place { before_grouping, ..Place::new(clause, scope, &visible, outer) };
        for key in &mut select.order {
            self.read(&mut key.value, place(Clause::OrderBy));
        }
        for column in select.columns() {
            if let Column::Variable(named) = column {
                self.read_variable(named.var, named.span, place(Clause::Select));
            }
        }
        select.bindings = self.projected(select, &visible);
        select.visible = visible;
    }

    /// What is left of `visible` after the projection.
    fn projected(&self, select: &Select, visible: &Bindings) -> Bindings {
        let mut projected = Bindings::default();
        let Some(columns) = &select.projection else {
            for (var, binding) in visible.iter() {
                if self.variables[var].is_named() {
                    projected.add(var, binding);
                }
            }
            return projected;
        };
        for column in columns {
            let Named { var, span } = column.target();
            let unmatched = || Binding { certainty: self.certainty_in(visible, var), site: span };
            projected.add(var, visible.get(var).unwrap_or_else(unmatched));
        }
        projected
    }

    fn grouping(&mut self, select: &mut Select, scope: ScopeId, outer: Outer) {
        let mut input = select.pattern.bindings.clone();
        let owner = select.pattern.scope;
        for key in &mut select.keys {
            let place = Place { owner, ..Place::new(Clause::GroupBy, scope, &input, outer) };
            let Named { var, span } = key.target();
            match key {
                Column::Variable(_) => self.read_variable(var, span, place),
                Column::Computed(assignment) => {
                    self.assign(assignment, place);
                    input.replace(var, assignment.binding());
                }
            }
            select.grouped.replace(var, input.get(var).unwrap_or(Binding { certainty: Certainty::Maybe, site: span }));
        }
        for argument in select.aggregates.iter_mut().filter_map(|aggregate| aggregate.argument.as_mut()) {
            self.read(argument, Place { owner, ..Place::new(Clause::Aggregate, scope, &input, outer) });
        }
    }

    fn certainty_in(&self, bindings: &Bindings, var: Var) -> Certainty {
        if self.variables.is_parameter(var) { Certainty::Always } else { bindings.certainty(var).unwrap_or_default() }
    }

    fn assign(&mut self, assignment: &mut Assignment, place: Place) {
        self.read(&mut assignment.value, place);
        assignment.certainty = match assignment.value.term().map(|term| &term.kind) {
            Some(TermKind::Variable(var)) if self.variables.is_parameter(*var) => Certainty::Always,
            // Inside EXISTS, a variable that the outer row binds is a constant.
            Some(TermKind::Variable(var)) => place.view.certainty(*var).unwrap_or_default(),
            Some(TermKind::Iri(_) | TermKind::Literal(_) | TermKind::Opaque) => Certainty::Always,
            Some(TermKind::Triple(_)) | None => Certainty::Computed,
        };
        let Named { var, span } = assignment.target;
        // The standard lets a group key take the name of a variable of the pattern.
        let earlier = match place.clause {
            Clause::GroupBy => None,
            _ => place.view.own.get(var).map(|binding| binding.site),
        };
        self.record(var, span, place.scope, Role::Assigned { certainty: assignment.certainty, earlier });
    }

    fn read(&mut self, expression: &mut Expr, place: Place) {
        match &mut expression.operator {
            Operator::Term(term) => self.read_term(term, place),
            Operator::Bound => {
                for term in expression.arguments.iter().filter_map(Expr::term) {
                    self.read_term(term, Place { tested: true, ..place });
                }
                return;
            }
            Operator::Exists(group) => {
                let (parent, lets_in) = (Some(place.scope), Some(place.kept_view()));
                let scope = Scope { kind: ScopeKind::Exists, span: expression.span, parent, lets_in };
                self.group(group, scope, None, Some(&place.view));
            }
            _ => {}
        }
        for argument in &mut expression.arguments {
            self.read(argument, place);
        }
    }

    fn read_term(&mut self, term: &Term, place: Place) {
        term.each_variable(&mut |var, span| self.read_variable(var, span, place));
    }

    fn read_variable(&mut self, var: Var, span: Span, place: Place) {
        let sees = match (self.variables[var].kind, place.view.certainty(var)) {
            (VariableKind::BlankNode, _) => return,
            (VariableKind::Parameter, _) => Visibility::Bound(Certainty::Always),
            (_, Some(certainty)) => Visibility::Bound(certainty),
            _ if place.before_grouping.is_some_and(|bindings| bindings.contains(var)) => Visibility::Ungrouped,
            _ => Visibility::Nothing,
        };
        let role = Role::Read { clause: place.clause, sees, tested: place.tested, view: place.kept_view() };
        self.record(var, span, place.scope, role);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_in_the_module_doc_resolves_as_it_says() {
        let text = "PREFIX : <http://example.org/>
            SELECT ?name WHERE {
              ?person :age ?age
              OPTIONAL { ?person :name ?name FILTER(?age > 17) }
              { ?person :city ?city FILTER(?age < 65) }
            }";
        let settings = crate::settings::Settings::default();
        let (tree, _) = crate::syntax::parse(text, settings.dialect, false);
        let (document, _) = crate::algebra::lower(text, &tree, &settings, &[]);
        let reads = document.occurrences.iter().filter_map(|occurrence| match occurrence.role {
            Role::Read { sees, .. } => Some((&text[occurrence.span.range()], sees)),
            _ => None,
        });
        let expected = [
            ("?name", Visibility::Bound(Certainty::Maybe)),
            ("?age", Visibility::Bound(Certainty::Always)),
            ("?age", Visibility::Nothing),
        ];
        assert_eq!(reads.collect::<Vec<_>>(), expected);
    }
}
