//! Queries, subqueries and their clauses.

use std::mem;

use super::expression::{Aggregates, Place};
use super::variables::NameTable;
use super::{Lowerer, Position};
use crate::algebra::{
    Assignment, Certainty, Column, Count, Dataset, Duplicates, Form, Gaps, Named, OrderKey, Query, Select, Var,
    VariableKind,
};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::{Feature, Mistake};
use crate::syntax::ast::{self, AstNode, Clause};
use crate::syntax::{Kind, Node};
use crate::text::Span;

impl<'t> Lowerer<'t> {
    pub(super) fn query(&mut self, query: ast::Query<'t>) -> Query {
        let dataset = self.dataset(query);
        let template = query.construct_template().map(|template| self.template(template, Position::Template));
        let described = match query.describe_clause() {
            Some(clause) => clause.terms().map(|term| self.simple_term(term)).collect(),
            None => Vec::new(),
        };
        let select = self.select(query, template.is_none());
        let form = match query.keyword().kind() {
            // The other words are JSON, PATHS and VALIDATE.
            Kind::Select | Kind::Word => Form::Select,
            Kind::Describe => Form::Describe(described),
            // In `CONSTRUCT WHERE { … }`, the pattern is the template too.
            Kind::Construct => Form::Construct(template.unwrap_or_else(|| select.pattern.clone())),
            _ => Form::Ask,
        };
        if let Form::Construct(template) = &form {
            self.note_extended_template(template);
        }
        Query { form, dataset, select }
    }

    fn dataset(&mut self, query: ast::Query<'t>) -> Option<Dataset> {
        let mut dataset: Option<Dataset> = None;
        for clause in query.datasets() {
            let graph = clause.graph().map(|graph| self.simple_term(graph));
            if clause.is_negated() || self.subquery_depth > 0 {
                self.note_vendor_feature(clause.span(), "Virtuoso's NOT FROM, or FROM in a subquery");
                continue;
            }
            let dataset = dataset.get_or_insert_default();
            let graphs = if clause.is_named() { &mut dataset.named } else { &mut dataset.default };
            graphs.extend(graph);
        }
        dataset
    }

    pub(super) fn subquery(&mut self, query: ast::Query<'t>) -> Select {
        let outer_names = self.shared_names(query).map(|shared| mem::replace(&mut self.names.variables, shared));
        self.subquery_depth += 1;
        self.dataset(query);
        let select = self.select(query, false);
        self.subquery_depth -= 1;
        if let Some(outer_names) = outer_names {
            self.names.variables = outer_names;
        }
        select
    }

    /// The names that mean the same inside a subquery as outside it: those it projects. `None` if all of them may.
    fn shared_names(&mut self, subquery: ast::Query<'t>) -> Option<NameTable<'t>> {
        let mut shared = NameTable::default();
        if let Some(clause) = subquery.select_clause() {
            if clause.star().is_some() || clause.hole().is_some() {
                return None;
            }
            for variable in clause.projected_variables() {
                let name = &variable.text()[1..];
                shared.insert(name, self.variable_named(name));
            }
        }
        Some(shared)
    }

    fn select(&mut self, query: ast::Query<'t>, template_is_pattern: bool) -> Select {
        let mut select = Select { span: query.span(), head: query.head().span(), ..Select::default() };
        select.pattern.span = Span::at(query.span().end());
        let outer_aggregates = mem::replace(&mut self.aggregates, Aggregates::Collected(Vec::new()));
        let outer_has_label_service = mem::take(&mut self.has_label_service);

        let outer_has_group_clause = mem::replace(&mut self.has_group_clause, query.syntax().has(Kind::GroupClause));
        self.declare_named_subqueries(query);
        for clause in query.clauses() {
            if template_is_pattern || !matches!(clause, Clause::Template(_)) {
                self.clause(clause, &mut select);
            }
        }
        if query.hole().is_some() && query.pattern().is_none() {
            self.unknown_pattern();
        }
        self.lower_unused_named_subqueries(query);
        self.has_group_clause = outer_has_group_clause;

        if let Aggregates::Collected(aggregates) = mem::replace(&mut self.aggregates, outer_aggregates) {
            select.aggregates = aggregates;
        }
        if mem::replace(&mut self.has_label_service, outer_has_label_service) {
            self.bind_labels(&mut select);
        }
        self.group_implicitly(&mut select);
        if select.is_grouped()
            && let Some(star) = query.select_clause().and_then(ast::SelectClause::star)
        {
            self.report_mistake(
                if self.subquery_depth > 0 { Mistake::StarWithGroupingInSubquery } else { Mistake::StarWithGrouping },
                Diagnostic::new(
                    Rule::UngroupedVariable,
                    star.span(),
                    "`SELECT *` cannot be used when rows are grouped",
                )
                .help("list the variables of GROUP BY, and aggregates of the others"),
            );
        }
        select
    }

    fn clause(&mut self, clause: Clause<'t>, select: &mut Select) {
        match clause {
            Clause::SelectClause(clause) => self.projection(clause, select),
            Clause::GroupPattern(pattern) => select.pattern = self.group(pattern.into()),
            Clause::Template(template) => select.pattern = self.group(template.into()),
            Clause::GroupClause(clause) => {
                select.group_clause = Some(clause.span());
                select.keys.extend(clause.keys().map(|key| self.group_key(key)));
                self.note_clause_hole(clause.hole(), select);
            }
            Clause::HavingClause(clause) => {
                select.having.extend(clause.conditions().map(|condition| self.expression(condition)));
                self.note_clause_hole(clause.hole(), select);
            }
            Clause::OrderClause(clause) => {
                select.order.extend(clause.keys().map(|key| self.order_key(key)));
                self.note_clause_hole(clause.hole(), select);
            }
            Clause::LimitClause(clause) => select.limit = Some(self.count(clause.number(), clause.span())),
            Clause::OffsetClause(clause) => select.offset = Some(self.count(clause.number(), clause.span())),
            Clause::ValuesBlock(block) => select.values = Some(self.values(block)),
            Clause::VendorOptions(options) => {
                self.vendor_options(options);
            }
            Clause::VendorForm(form) => select.pattern = self.vendor_form(form),
            Clause::Hole(hole) => self.note_clause_hole(Some(hole), select),
            Clause::Error(_) => select.is_partial = true,
        }
    }

    fn note_clause_hole(&mut self, hole: Option<ast::Hole<'t>>, select: &mut Select) {
        if let Some(hole) = hole {
            // Right after ORDER BY or HAVING it is an expression. Anywhere else it could be a VALUES.
            let previous = hole
                .syntax()
                .parent()
                .and_then(|clause| Some((clause.kind(), clause.child_before(hole.span().start())?.kind())));
            let gaps = self.gap_in_clauses(hole.span(), select);
            gaps.clauses = true;
            gaps.bindings |= !matches!(previous, Some((Kind::OrderClause, Kind::By) | (_, Kind::Having)))
                || hole.syntax().next_sibling().is_some();
        }
    }

    /// The clauses of a subquery are part of the outer pattern, so a gap in them is a gap in that too.
    fn gap_in_clauses(&mut self, span: Span, select: &mut Select) -> &mut Gaps {
        select.is_partial = true;
        self.document.gaps.pattern |= self.subquery_depth > 0;
        self.gap(span)
    }

    fn projection(&mut self, clause: ast::SelectClause<'t>, select: &mut Select) {
        select.duplicates = match clause.modifier() {
            Some(Kind::Distinct) => Duplicates::Distinct,
            Some(Kind::Reduced) => Duplicates::Reduced,
            _ => Duplicates::Kept,
        };
        // Jena's JSON has constants among its variables.
        for constant in clause.syntax().children_where(|kind| kind == Kind::Literal || kind.is_iri()) {
            self.simple_term(constant);
        }
        let mut columns = Vec::with_capacity(clause.items().count());
        for item in clause.items() {
            match item.kind() {
                Kind::Variable => columns.push(Column::Variable(self.variable(item))),
                Kind::Alias => {
                    // Virtuoso names such a column by its position.
                    let position = columns.len();
                    columns.push(self.column(item, |this| {
                        this.document.variables.add(&format!("callret{position}"), VariableKind::Named)
                    }));
                }
                Kind::Hole => self.gap_in_clauses(item.span(), select).bindings = true,
                _ => select.is_partial = true,
            }
        }
        select.projection = clause.star().is_none().then_some(columns);
    }

    /// Lowers an alias or an expression. `unnamed` makes a variable for an expression that has no AS.
    fn column(&mut self, node: Node<'t>, unnamed: impl FnOnce(&mut Self) -> Var) -> Column {
        let (value, name) = match ast::Alias::cast(node) {
            Some(alias) => (self.expression_in(alias, alias.expression()), self.alias_target(alias)),
            None => (self.expression(node), None),
        };
        let target = match (name, value.var()) {
            (Some(name), _) => name,
            (None, Some(var)) => return Column::Variable(Named { var, span: value.span }),
            (None, None) => Named { var: unnamed(self), span: node.span() },
        };
        Column::Computed(Assignment { target, value, certainty: Certainty::Maybe })
    }

    fn group_key(&mut self, key: Node<'t>) -> Column {
        self.without_aggregates(Place::GroupBy, |this| this.column(key, |this| this.hidden_variable(key)))
    }

    fn order_key(&mut self, node: Node<'t>) -> OrderKey {
        let key = match ast::OrderKey::cast(node) {
            Some(key) => OrderKey { value: self.expression_in(key, key.expression()), descending: key.is_descending() },
            None => OrderKey { value: self.expression(node), descending: false },
        };
        if self.settings.engine().has(Feature::ColumnNumbers) && node.covering(key.value.span).kind() == Kind::Integer {
            self.note_vendor_feature(node.span(), "the number of a column in ORDER BY");
        }
        key
    }

    /// A number too large to hold counts as the largest.
    fn count(&mut self, number: Option<Node<'t>>, clause: Span) -> Count {
        let value = match number {
            Some(placeholder) if placeholder.kind() != Kind::Integer => {
                self.simple_term(placeholder);
                None
            }
            Some(digits) => Some(digits.text().parse().unwrap_or(usize::MAX)),
            None => None,
        };
        Count { value, span: clause }
    }
}
