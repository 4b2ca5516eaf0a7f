//! Expressions. Their aggregates move to the query, and each leaves a variable in its place.

use spargebra::algebra::{AggregateFunction, Function};
use spargebra::term::NamedNode;

use super::Lowerer;
use super::extensions::unknown_operator;
use crate::algebra::{Aggregate, Arithmetic, Comparison, Expr, Operator, Term, TermKind};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::Mistake;
use crate::syntax::ast::{self, AstNode, CompoundExpression};
use crate::syntax::builtins::Callee;
use crate::syntax::{Kind, Node};
use crate::text::Span;

/// What happens to an aggregate in the expression being lowered.
pub(super) enum Aggregates {
    Collected(Vec<Aggregate>),
    Forbidden(Place),
}

/// A place that allows no aggregate.
#[derive(Clone, Copy)]
pub(super) enum Place {
    OutsideQuery,
    Filter,
    Bind,
    GroupBy,
    Aggregate,
}

fn misplaced_aggregate(span: Span, place: Place) -> Diagnostic {
    let name = match place {
        Place::OutsideQuery => "here",
        Place::Filter => "in a FILTER",
        Place::Bind => "in a BIND",
        Place::GroupBy => "in GROUP BY",
        Place::Aggregate => "inside another aggregate",
    };
    let help = match place {
        Place::Filter => "to keep only some groups, write `HAVING(…)` after the pattern",
        _ => "aggregates belong in SELECT, HAVING and ORDER BY; compute this one in a subquery",
    };
    Diagnostic::new(Rule::MisplacedAggregate, span, format!("an aggregate is not allowed {name}")).help(help)
}

fn term_expression(term: Term) -> Expr {
    Expr { span: term.span, operator: Operator::Term(term), arguments: Vec::new() }
}

/// Stands for an expression that a syntax error or a placeholder hides.
pub(super) fn opaque(span: Span) -> Expr {
    term_expression(Term::new(span, TermKind::Opaque))
}

impl<'t> Lowerer<'t> {
    pub(super) fn without_aggregates<T>(&mut self, place: Place, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.aggregates, Aggregates::Forbidden(place));
        let lowered = lower(self);
        self.aggregates = outer;
        lowered
    }

    /// The one expression of `owner`, or an opaque one if it is missing.
    pub(super) fn expression_in(&mut self, owner: impl AstNode<'t>, expression: Option<Node<'t>>) -> Expr {
        self.note_hole(owner);
        match expression {
            Some(expression) => self.expression(expression),
            None => opaque(owner.span()),
        }
    }

    pub(super) fn expression(&mut self, node: Node<'t>) -> Expr {
        let Some(compound) = CompoundExpression::cast(node) else {
            return term_expression(self.simple_term(node));
        };
        let (operator, least_operands) = match compound {
            CompoundExpression::Bracketed(bracketed) => return self.expression_in(bracketed, bracketed.expression()),
            CompoundExpression::Call(call) => return self.call(call),
            CompoundExpression::ScalarSubquery(subquery) => return self.scalar_subquery(subquery),
            CompoundExpression::LikeExpression(like) => (self.like(like), 2),
            CompoundExpression::WordOperation(_) => (unknown_operator("MOD"), 1),
            CompoundExpression::OrExpression(_) => (Operator::Or, 2),
            CompoundExpression::AndExpression(_) => (Operator::And, 2),
            CompoundExpression::InExpression(_) => (Operator::In, 1),
            CompoundExpression::Comparison(node) => (Operator::Compare(comparison(node.operator())), 2),
            CompoundExpression::Arithmetic(node) => {
                let operators: Vec<Arithmetic> = node.operators().map(arithmetic).collect();
                let operands = operators.len() + 1;
                (Operator::Arithmetic(operators), operands)
            }
            CompoundExpression::Unary(node) => (unary(node.operator()), 1),
            CompoundExpression::ExistsExpression(exists) => {
                (Operator::Exists(Box::new(self.group_in(exists, exists.group()))), 0)
            }
        };
        let expression = self.apply(operator, compound, least_operands);
        if compound.is_negated() {
            return Expr { span: expression.span, operator: Operator::Not, arguments: vec![expression] };
        }
        expression
    }

    /// Applies the operator to the operands of `node`. Opaque operands make up for those that are missing.
    fn apply(&mut self, operator: Operator, node: CompoundExpression<'t>, least_operands: usize) -> Expr {
        self.note_hole(node);
        let mut arguments = Vec::with_capacity(least_operands);
        for operand in node.operands() {
            arguments.push(self.expression(operand));
        }
        while arguments.len() < least_operands {
            arguments.push(opaque(node.span()));
        }
        Expr { span: node.span(), operator, arguments }
    }

    fn call(&mut self, call: ast::Call<'t>) -> Expr {
        let (callee, least_arguments) = match call.builtin() {
            Some(builtin) => (builtin.callee, *builtin.arity.start()),
            None => (self.custom_function(call), 0),
        };
        let operator = match callee {
            Callee::Aggregate(function) => return self.aggregate(call, function),
            Callee::Function(function) => Operator::Function(function),
            Callee::Bound => Operator::Bound,
            Callee::If => Operator::If,
            Callee::Coalesce => Operator::Coalesce,
            Callee::SameTerm => Operator::Compare(Comparison::SameTerm),
        };
        let takes_regex = matches!(operator, Operator::Function(Function::Regex | Function::Replace));
        let mut applied = self.apply(operator, CompoundExpression::Call(call), least_arguments);
        if takes_regex && self.regex_holds_placeholder(&applied.arguments[1]) {
            let span = applied.arguments[1].span;
            self.gap(span);
            applied.arguments[1] = opaque(span);
        }
        applied
    }

    fn custom_function(&mut self, call: ast::Call<'t>) -> Callee {
        let name = call.name();
        let iri = if name.kind().is_iri()
            && let TermKind::Iri(iri) = self.simple_term(name).kind
        {
            iri.into_named_node()
        } else {
            NamedNode::new_unchecked(name.text())
        };
        // Only an aggregate may take DISTINCT.
        if call.is_distinct() || self.settings.engine().is_aggregate(iri.as_str()) {
            Callee::Aggregate(AggregateFunction::Custom(iri))
        } else {
            Callee::Function(Function::Custom(iri))
        }
    }

    fn aggregate(&mut self, call: ast::Call<'t>, mut function: AggregateFunction) -> Expr {
        let span = call.span();
        let mut written = call.arguments();
        let first = written.next();
        let argument = first.map(|first| self.without_aggregates(Place::Aggregate, |this| this.expression(first)));
        if let AggregateFunction::GroupConcat { separator } = &mut function {
            match written.next() {
                Some(string) if matches!(string.kind(), Kind::String | Kind::Placeholder) => {
                    *separator = self.string(string)
                }
                Some(computed) => {
                    self.note_vendor_feature(computed.span(), "a computed separator in GROUP_CONCAT");
                    self.expression(computed);
                }
                None => {}
            }
        }
        // The algebra does not keep further arguments, but they may use prefixes or hold errors.
        for further in written {
            self.expression(further);
        }
        if let Some(order) = call.syntax().child(Kind::OrderClause) {
            self.names_in(order);
        }
        let result = self.hidden_variable(call.syntax());
        match self.aggregates {
            Aggregates::Collected(ref mut collected) => {
                collected.push(Aggregate { result, span, function, distinct: call.is_distinct(), argument });
                Expr { span, operator: Operator::Aggregate(result), arguments: Vec::new() }
            }
            Aggregates::Forbidden(place) => {
                let mistake = match place {
                    Place::Filter if self.has_group_clause => Mistake::AggregateInGroupedFilter,
                    Place::Filter | Place::OutsideQuery => Mistake::AggregateInFilter,
                    Place::Bind => Mistake::AggregateInBind,
                    Place::GroupBy | Place::Aggregate => Mistake::AggregateOfAggregates,
                };
                self.report_mistake(mistake, misplaced_aggregate(span, place));
                // The argument stays, so that its variables still count as used.
                Expr { span, operator: Operator::Coalesce, arguments: argument.into_iter().collect() }
            }
        }
    }
}

/// A placeholder in place of the operator is read as `=`.
fn comparison(operator: Option<Kind>) -> Comparison {
    match operator {
        Some(Kind::NotEqual) => Comparison::NotEqual,
        Some(Kind::Less) => Comparison::Less,
        Some(Kind::LessOrEqual) => Comparison::LessOrEqual,
        Some(Kind::Greater) => Comparison::Greater,
        Some(Kind::GreaterOrEqual) => Comparison::GreaterOrEqual,
        _ => Comparison::Equal,
    }
}

fn arithmetic(operator: Kind) -> Arithmetic {
    match operator {
        Kind::Plus => Arithmetic::Add,
        Kind::Dash => Arithmetic::Subtract,
        Kind::Star => Arithmetic::Multiply,
        _ => Arithmetic::Divide,
    }
}

fn unary(operator: Kind) -> Operator {
    match operator {
        Kind::Plus => Operator::Plus,
        Kind::Dash => Operator::Minus,
        _ => Operator::Not,
    }
}
