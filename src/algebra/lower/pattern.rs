//! Groups and their elements.

use rustc_hash::FxHashMap;

use super::expression::Place;
use super::{Lowerer, Position};
use crate::algebra::{Assignment, Certainty, Element, ElementKind, Expr, Group, Named, Term, TermKind, Values};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::{Feature, Mistake};
use crate::syntax::ast::{self, AstNode, Block, Statement};
use crate::syntax::{Kind, Node};
use crate::text::Span;
use crate::text::wording::count;

impl<'t> Lowerer<'t> {
    /// The block of `owner`, or an empty group if a syntax error left it with none.
    pub(super) fn group_in(&mut self, owner: impl AstNode<'t>, block: Option<impl Into<Block<'t>>>) -> Group {
        match block {
            Some(block) => self.group(block.into()),
            None => Group { span: Span::at(owner.span().end()), ..Group::default() },
        }
    }

    pub(super) fn template(&mut self, template: ast::Template<'t>, position: Position) -> Group {
        self.names.template_labels.clear();
        self.names.block = template.span();
        self.position = position;
        let group = self.group(template.into());
        self.position = Position::Pattern;
        group
    }

    pub(super) fn group(&mut self, block: Block<'t>) -> Group {
        // A statement and its dot are two children, and give at least one element.
        let elements = Vec::with_capacity(block.syntax().children().len() / 2);
        let mut group = Group { span: block.span(), elements, ..Group::default() };
        let outer_block = self.names.block;
        // The first triples of the current basic graph pattern. Any element but a FILTER ends that pattern.
        let mut first_triples = None;
        for statement in block.statements() {
            match statement {
                Statement::Triples(triples) => {
                    if self.position == Position::Pattern {
                        self.names.block = *first_triples.get_or_insert(triples.span());
                    }
                    self.triples(triples, &mut group.elements);
                }
                Statement::FilterPattern(filter) => group.filters.extend(self.filter(filter)),
                Statement::Hole(hole) => self.hidden_text(hole.span()),
                Statement::BindPattern(bind) => {
                    self.bind(bind, &mut group.elements);
                    first_triples = first_triples.filter(|_| self.settings.engine().has(Feature::LabelsCrossBind));
                }
                _ => {
                    if let Some(kind) = self.element(statement) {
                        group.elements.push(Element { span: statement.span(), kind });
                        first_triples = None;
                    }
                }
            }
        }
        self.names.block = outer_block;
        group
    }

    /// Virtuoso's DELETE WHERE may hold FILTER and MINUS, whose triples it only matches.
    fn as_pattern<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.position, Position::Pattern);
        let lowered = lower(self);
        self.position = outer;
        lowered
    }

    fn filter(&mut self, filter: ast::FilterPattern<'t>) -> Option<Expr> {
        self.note_hole(filter);
        let written = filter.condition()?;
        let condition = self.as_pattern(|this| this.without_aggregates(Place::Filter, |this| this.expression(written)));
        if self.settings.templates {
            // A placeholder that is a whole condition could set a variable to a constant.
            condition.each_conjunct(&mut |conjunct| {
                if matches!(conjunct.term(), Some(Term { kind: TermKind::Opaque, .. })) {
                    self.hidden_text(conjunct.span);
                }
            });
        }
        Some(condition)
    }

    /// `None` for a statement that is not one element, or that an error left incomplete.
    fn element(&mut self, statement: Statement<'t>) -> Option<ElementKind> {
        Some(match statement {
            Statement::GroupPattern(group) => ElementKind::Group(self.group(group.into())),
            Statement::OptionalPattern(optional) => ElementKind::Optional(self.group_in(optional, optional.group())),
            Statement::MinusPattern(minus) => {
                ElementKind::Minus(self.as_pattern(|this| this.group_in(minus, minus.group())))
            }
            Statement::UnionPattern(union) => {
                self.note_hole(union);
                ElementKind::Union(union.branches().map(|branch| self.group(branch.into())).collect())
            }
            Statement::GraphPattern(graph) => ElementKind::Graph {
                name: self.source_name(graph, graph.name()),
                pattern: self.group_in(graph, graph.block()),
            },
            Statement::ServicePattern(service) => self.service(service),
            Statement::LateralPattern(lateral) => {
                ElementKind::Group(Group { is_lateral: true, ..self.group_in(lateral, lateral.group()) })
            }
            Statement::ValuesBlock(block) => ElementKind::Values(self.values(block)),
            Statement::Query(query) => ElementKind::Subquery(Box::new(self.subquery(query))),
            Statement::IncludePattern(include) => ElementKind::Group(self.include(include)?),
            Statement::VendorOptions(options) => self.vendor_options(options).kind,
            Statement::Triples(_) | Statement::FilterPattern(_) | Statement::BindPattern(_) | Statement::Hole(_) => {
                return None;
            }
        })
    }

    fn service(&mut self, service: ast::ServicePattern<'t>) -> ElementKind {
        let name = self.source_name(service, service.name());
        if self.is_label_service(&name) {
            return self.label_service(service);
        }
        ElementKind::Service { name, pattern: self.group_in(service, service.group()), silent: service.is_silent() }
    }

    /// The name after GRAPH or SERVICE.
    fn source_name(&mut self, owner: impl AstNode<'t>, name: Option<Node<'t>>) -> Term {
        match name {
            Some(name) => self.simple_term(name),
            None => Term::new(owner.keyword().span(), TermKind::Opaque),
        }
    }

    pub(super) fn assignment(&mut self, alias: ast::Alias<'t>) -> Option<Assignment> {
        let value = self.without_aggregates(Place::Bind, |this| this.expression_in(alias, alias.expression()));
        Some(Assignment { target: self.alias_target(alias)?, value, certainty: Certainty::Maybe })
    }

    pub(super) fn alias_target(&mut self, alias: ast::Alias<'t>) -> Option<Named> {
        let name = alias.name()?;
        self.note_hole(name);
        Some(self.variable(name.variable()?))
    }

    pub(super) fn values(&mut self, block: ast::ValuesBlock<'t>) -> Values {
        self.note_hole(block);
        self.values_blocks.push(block.span());
        let columns: Vec<Named> = block.variables().map(|variable| self.variable(variable)).collect();
        self.check_columns(&columns);
        let mut rows = Vec::new();
        let mut mismatched = Vec::new();
        for row in block.rows() {
            let bracketed = ast::ValuesRow::cast(row);
            let mut cells: Vec<Option<Term>> = match bracketed {
                Some(row) => row.cells().map(|cell| self.cell(cell)).collect(),
                None => vec![self.cell(row)],
            };
            if cells.len() != columns.len() {
                // Rows of several values that the caller writes may hold UNDEF.
                if row.kind() == Kind::Parameter || row.has(Kind::Parameter) {
                    self.unknown_pattern();
                }
                if bracketed.is_some_and(ast::ValuesRow::is_complete) && !self.document.gaps.pattern {
                    mismatched.push((row.span(), cells.len()));
                }
                if !self.charge_budget(columns.len() * size_of::<Term>(), row.span()) {
                    break;
                }
                let is_padded = self.settings.engine().effect_of(Mistake::ShortRow).is_some();
                cells.resize(columns.len(), (!is_padded).then(|| Term::new(row.span(), TermKind::Opaque)));
            }
            rows.push(cells);
        }
        let (short, long): (Vec<_>, Vec<_>) = mismatched.into_iter().partition(|(_, width)| *width < columns.len());
        for (mistake, rows) in [(Mistake::ShortRow, short), (Mistake::LongRow, long)] {
            if let Some(error) = mismatched_rows(block, &columns, &rows) {
                self.report_mistake(mistake, error);
            }
        }
        Values { span: block.span(), columns, rows }
    }

    fn check_columns(&mut self, columns: &[Named]) {
        if columns.len() < 2 {
            return;
        }
        let mut seen = FxHashMap::default();
        for column in columns {
            if let Some(earlier) = seen.insert(column.var, column.span) {
                let message = format!("`{}` is listed twice in this VALUES", self.document.variables[column.var]);
                let error = Diagnostic::new(Rule::ReboundVariable, column.span, message);
                self.report_mistake(Mistake::RepeatedValuesColumn, error.related(earlier, "first listed here"));
            }
        }
    }

    /// `None` for UNDEF.
    fn cell(&mut self, node: Node<'t>) -> Option<Term> {
        (node.kind() != Kind::Undef).then(|| self.simple_term(node))
    }
}

/// One error for all the rows of a block, each with its width.
fn mismatched_rows(block: ast::ValuesBlock, columns: &[Named], rows: &[(Span, usize)]) -> Option<Diagnostic> {
    let (&(row, width), others) = rows.split_first()?;
    let mut message = format!("this row has {} for {}", count(width, "value"), count(columns.len(), "variable"));
    if !others.is_empty() {
        let kind = if width < columns.len() { "few" } else { "many" };
        message.push_str(&format!(", and there are too {kind} in {}", count(others.len(), "later row")));
    }
    let header = columns.iter().map(|column| column.span).reduce(Span::to).unwrap_or(block.keyword().span());
    let error = Diagnostic::new(Rule::MismatchedValuesRow, row, message).related(header, "the variables");
    Some(error.help("give one value for each variable, and UNDEF where there is none"))
}
