//! Queries, subqueries and their clauses.

use super::expression::Aggregates;

use super::*;

impl<'t> Lowerer<'t> {
    pub(super) fn query(&mut self, node: Node<'t>) -> Query {
        let mut dataset = None::<Dataset>;
        for clause in node.all(Kind::DatasetClause) {
            let dataset = dataset.get_or_insert_default();
            let graphs = if clause.has(Kind::Named) { &mut dataset.named } else { &mut dataset.default };
            graphs.extend(clause.children_where(Kind::is_iri).map(|graph| self.simple_term(graph)));
        }
        let head = node.head();
        // In `CONSTRUCT WHERE { … }`, the only block comes after WHERE.
        let template = node
            .children()
            .take_while(|child| child.kind() != Kind::Where)
            .find(|child| child.kind() == Kind::Template);
        let template = template.map(|template| self.template(template, Position::Template));
        let described = head.children_where(|kind| head.kind() == Kind::DescribeClause && kind.is_term());
        let described = described.map(|term| self.simple_term(term)).collect();
        let select = self.select(node, template.is_none());
        let form = match head.kind() {
            Kind::SelectClause => Form::Select,
            Kind::DescribeClause => Form::Describe(described),
            Kind::Construct => Form::Construct(template.unwrap_or_else(|| select.pattern.clone())),
            _ => Form::Ask,
        };
        Query { form, dataset, select }
    }

    /// Only the projected names mean the same inside a subquery as outside it.
    pub(super) fn subquery(&mut self, node: Node<'t>) -> Select {
        let head = node.head();
        let outer = (!head.has(Kind::Star) && !head.has(Kind::Hole)).then(|| {
            let names = head.children().filter_map(projected_name).map(|name| &name.text()[1..]);
            let shared = names.map(|name| (name, self.variable_named(name))).collect();
            std::mem::replace(&mut self.names.frame, shared)
        });
        self.subquery_depth += 1;
        let select = self.select(node, false);
        self.subquery_depth -= 1;
        if let Some(outer) = outer {
            self.names.frame = outer;
        }
        select
    }

    fn select(&mut self, node: Node<'t>, template_is_pattern: bool) -> Select {
        let head = node.head();
        let mut select = Select { span: node.span(), head: head.span(), ..Select::default() };
        select.pattern.span = Span::at(node.span().end());
        let outer_aggregates = std::mem::replace(&mut self.aggregates, Aggregates::Collected(Vec::new()));
        let outer_label_services = std::mem::take(&mut self.label_services);
        self.declare_named_subqueries(node);
        for clause in node.children() {
            match clause.kind() {
                Kind::SelectClause => self.projection(clause, &mut select),
                Kind::GroupPattern => select.pattern = self.group(clause),
                Kind::Template if template_is_pattern => select.pattern = self.group(clause),
                Kind::Hole => self.clause_gap(clause, &mut select),
                Kind::Error => select.is_partial = true,
                _ => self.modifier(clause, &mut select),
            }
        }
        self.document.gaps.pattern |= node.has(Kind::Hole) && !node.has(Kind::GroupPattern);
        self.lower_unused_named_subqueries(node);
        if let Aggregates::Collected(aggregates) = std::mem::replace(&mut self.aggregates, outer_aggregates) {
            select.aggregates = aggregates;
        }
        if std::mem::replace(&mut self.label_services, outer_label_services) > 0 {
            self.bind_labels(&mut select);
        }
        self.group_implicitly(&mut select);
        if let Some(star) = head.child(Kind::Star).filter(|_| head.kind() == Kind::SelectClause && select.is_grouped())
        {
            self.report(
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

    fn clause_gap(&mut self, hole: Node<'t>, select: &mut Select) {
        select.is_partial = true;
        let in_subquery = self.subquery_depth > 0;
        let gaps = self.gap(hole.span());
        (gaps.clauses, gaps.pattern) = (true, gaps.pattern || in_subquery);
    }

    fn projection(&mut self, clause: Node<'t>, select: &mut Select) {
        let mut columns = Vec::with_capacity(clause.children().len());
        for item in clause.children() {
            match item.kind() {
                Kind::Distinct => select.duplicates = Duplicates::Distinct,
                Kind::Reduced => select.duplicates = Duplicates::Reduced,
                Kind::Variable => columns.push(Column::Variable(self.variable(item))),
                Kind::Alias => {
                    let number = columns.len();
                    columns.push(self.column(item, |this| {
                        this.document.variables.add(&format!("callret{number}"), VariableKind::Named)
                    }));
                }
                Kind::Hole => {
                    select.is_partial = true;
                    let in_subquery = self.subquery_depth > 0;
                    let gaps = self.gap(item.span());
                    (gaps.projection, gaps.pattern) = (true, gaps.pattern || in_subquery);
                }
                Kind::Error => select.is_partial = true,
                _ => {}
            }
        }
        select.projection = (!clause.has(Kind::Star)).then_some(columns);
    }

    /// `unnamed` makes a variable for an expression that has no AS.
    fn column(&mut self, node: Node<'t>, unnamed: impl FnOnce(&mut Self) -> Var) -> Column {
        let value = if node.kind() == Kind::Alias { self.operand(node) } else { self.expression(node) };
        let target = match (self.alias_target(node), value.var()) {
            (Some(target), _) => target,
            (None, Some(var)) => return Column::Variable(Named { var, span: value.span }),
            (None, None) => Named { var: unnamed(self), span: node.span() },
        };
        Column::Computed(Assignment { target, value, certainty: Certainty::Maybe })
    }

    fn modifier(&mut self, clause: Node<'t>, select: &mut Select) {
        let items = clause.children_where(|kind| kind.is_expression() || matches!(kind, Kind::Alias | Kind::OrderKey));
        match clause.kind() {
            Kind::GroupClause => {
                select.group_clause = Some(clause.span());
                for key in items {
                    select.keys.push(
                        self.without_aggregates("in GROUP BY", |this| {
                            this.column(key, |this| this.hidden_variable(key))
                        }),
                    );
                }
            }
            Kind::HavingClause => select.having.extend(items.map(|condition| self.expression(condition))),
            Kind::OrderClause => select.order.extend(items.map(|key| match key.kind() {
                Kind::OrderKey => OrderKey { value: self.operand(key), descending: key.has(Kind::Desc) },
                _ => OrderKey { value: self.expression(key), descending: false },
            })),
            Kind::LimitClause => return select.limit = Some(self.count(clause)),
            Kind::OffsetClause => return select.offset = Some(self.count(clause)),
            Kind::ValuesBlock => return select.values = Some(self.values(clause)),
            Kind::VendorOptions => return drop(self.vendor_options(clause)),
            _ => return,
        }
        if let Some(hole) = clause.child(Kind::Hole) {
            self.clause_gap(hole, select);
        }
    }

    fn count(&mut self, clause: Node<'t>) -> Count {
        if let Some(placeholder) = clause.child(Kind::Placeholder) {
            self.gap(placeholder.span());
        }
        Count {
            value: clause.child(Kind::Integer).map(|number| number.text().parse().unwrap_or(usize::MAX)),
            span: clause.span(),
        }
    }
}

/// The variable that an item of SELECT projects.
fn projected_name(item: Node) -> Option<Node> {
    match item.kind() {
        Kind::Variable => Some(item),
        Kind::Alias | Kind::Bracketed => match item.child(Kind::AliasName) {
            Some(name) => name.child(Kind::Variable),
            None => projected_name(item.children_where(Kind::is_expression).next()?),
        },
        _ => None,
    }
}
