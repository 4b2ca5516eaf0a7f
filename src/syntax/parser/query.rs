//! The four query forms and their clauses.

use super::Parser;
use super::recovery::syntax_error;
use super::term::Inside;
use super::triples::Context;
use crate::diagnostic::{Edit, Fix};
use crate::dialect::Feature;
use crate::syntax::Kind::{self, *};
use crate::text::Span;

pub(super) const FORMS: [Kind; 4] = [Select, Construct, Ask, Describe];
pub(super) const MODIFIERS: [Kind; 5] = [Group, Having, Order, Limit, Offset];

fn opens_body(kind: Kind) -> bool {
    matches!(kind, From | Where | OpenBrace | With)
}

impl Parser<'_> {
    /// ```text
    /// Query ::= SelectClause DatasetClause* WhereClause Modifiers
    ///         | 'CONSTRUCT' ConstructTemplate DatasetClause* WhereClause Modifiers
    ///         | 'CONSTRUCT' DatasetClause* 'WHERE' ConstructTemplate Modifiers
    ///         | DescribeClause DatasetClause* WhereClause? Modifiers
    ///         | 'ASK' DatasetClause* WhereClause Modifiers
    /// ```
    pub(super) fn query(&mut self) {
        self.node(Query, |p| {
            let form = p.kind();
            if p.at_stardog_query() {
                p.stardog_clause();
                return p.modifiers();
            }
            match form {
                Word if p.at_json_query() => p.json_clause(),
                Select => p.led_node(SelectClause, Self::projection),
                Describe => p.led_node(DescribeClause, Self::described),
                Placeholder => p.node(Hole, Self::bump),
                _ => p.bump(),
            }
            let is_short_construct = form == Construct && !p.at(OpenBrace) && !p.at_template_hole();
            if form == Construct && !is_short_construct {
                p.template(Context::Construct);
            }
            p.datasets(From);
            while p.at(With) {
                p.named_subquery();
            }
            if is_short_construct {
                p.expect(Where);
                p.short_form(Context::Template);
            } else if form != Describe || opens_body(p.kind()) {
                p.where_clause();
            }
            p.modifiers();
        });
    }

    /// Whether the placeholder here stands for the template of CONSTRUCT, with its braces.
    fn at_template_hole(&self) -> bool {
        self.at(Placeholder) && self.token_text().starts_with('{') && self.peek(1) == Where
    }

    /// `WhereClause ::= 'WHERE'? GroupGraphPattern`
    pub(super) fn where_clause(&mut self) {
        self.recover_keyword(&[Where]);
        let has_keyword = self.eat(Where);
        if !self.at(OpenBrace) {
            if self.holes() {
                return;
            }
            self.expected(if has_keyword { "`{`" } else { "`WHERE {`" });
            if has_keyword && self.unclosed_braces < 0 {
                return self.group_without_opening();
            }
            self.skip_until(|kind| matches!(kind, OpenBrace | CloseBrace));
        }
        self.group();
    }

    /// ```text
    /// DatasetClause ::= 'FROM' 'NAMED'? iri
    /// UsingClause ::= 'USING' 'NAMED'? iri
    /// ```
    pub(super) fn datasets(&mut self, keyword: Kind) {
        loop {
            self.recover_keyword(&[keyword]);
            if self.at(Placeholder) && self.peek(1) != End {
                self.holes();
            } else if self.at(From) && self.peek(1) == OpenBrace {
                return self.recover_from_for_where();
            } else if self.at(keyword) || (self.at(Not) && self.peek(1) == keyword) {
                if self.at(Not) {
                    self.require(Feature::NotFrom, "NOT FROM");
                } else if self.depth > 0 {
                    let error = syntax_error(self.span(), "a subquery cannot have a FROM clause");
                    self.tolerate(Feature::FromInSubquery, error, "move it to the outer query, or use GRAPH");
                }
                self.node(DatasetClause, |p| {
                    p.eat(Not);
                    p.bump();
                    p.eat(Named);
                    if p.at_word("VIRTUAL") && p.peek(1) == Graph {
                        p.extension(Feature::VirtualGraphs);
                        p.bump();
                        p.bump();
                    }
                    if p.at(Default) {
                        p.extension(Feature::FromDefault);
                        p.bump();
                    } else if !p.parameter() {
                        p.iri();
                    }
                });
            } else {
                return;
            }
        }
    }

    /// `SelectClause ::= 'SELECT' ( 'DISTINCT' | 'REDUCED' )? ( ( Var | Alias )+ | '*' )`
    fn projection(&mut self) {
        self.recover_keyword(&[Distinct, Reduced]);
        if matches!(self.kind(), Distinct | Reduced) {
            self.bump();
        }
        if self.eat(Star) {
            if matches!(self.kind(), Variable | OpenParen) {
                self.fail(
                    self.expectation("`WHERE {` after `SELECT *`")
                        .help("`*` cannot be combined with variables; list every variable instead"),
                );
                self.skip_until(opens_body);
            }
            return;
        }
        let start = self.position;
        loop {
            self.recover_keyword(&[Where, From]);
            let item = self.position;
            match self.kind() {
                Placeholder => self.node(Hole, Self::bump),
                Variable if !matches!(self.peek(1), As | Plus | Dash | Star | Slash) => self.bump(),
                Not if self.peek(1) == From => break,
                OpenParen if matches!(self.peek(1), Select | Ask) => self.bare_projection(),
                OpenParen => self.bracketed_projection(),
                Comma if self.position > start => self.projection_comma(),
                Word if self.peek(1) != OpenParen && !self.at_word("AGG") => self.unexpected_in_projection(),
                _ if self.at_expression() => self.bare_projection(),
                kind if opens_body(kind) || matches!(kind, End | CloseBrace) => break,
                _ => self.unexpected_in_projection(),
            }
            if self.position == item {
                self.unexpected_in_projection();
            }
        }
        if self.position == start {
            self.expected("`*`, a variable or `(… AS ?name)` after SELECT");
        }
    }

    fn unexpected_in_projection(&mut self) {
        self.expected("a variable, `(… AS ?name)` or `WHERE {`");
        self.skip_token();
    }

    /// `Alias ::= '(' Expression 'AS' Var ')'`
    fn bracketed_projection(&mut self) {
        self.node(Alias, |p| {
            let mark = p.mark();
            let mut named = false;
            let is_variable = p.peek(1) == Variable && p.peek(2) == CloseParen && p.peek(3) != As;
            if is_variable {
                p.report_bracketed_variable();
            }
            p.between(CloseParen, |p| {
                p.expression();
                named = p.alias_name();
            });
            if !named {
                p.finish(mark, Bracketed);
            }
            if !named && !is_variable {
                p.unbracketed_name(mark);
            }
        });
    }

    /// `'AS' Var`
    ///
    /// The `AS ?name` after an expression, if it is there or only its `AS` is missing.
    pub(super) fn alias_name(&mut self) -> bool {
        if self.at(Variable) && self.peek(1) == CloseParen {
            let fix = Fix::new_unsafe("Insert `AS`", [Edit::insert(self.span().start(), "AS ")]);
            // `(?a ?b)` may be meant as a list of two variables.
            let is_sure = self.tokens[self.position - 1].kind != Variable;
            self.report(
                syntax_error(self.span(), "`AS` is missing before this variable")
                    .help(self.list_cause().unwrap_or("write `(expression AS ?name)`"))
                    .fix(is_sure.then_some(fix)),
            );
            self.node(AliasName, Self::bump);
            return true;
        }
        let present = self.at(As);
        if present {
            self.led_node(AliasName, Self::variable);
        }
        present
    }

    /// `DescribeClause ::= 'DESCRIBE' ( VarOrIri+ | '*' )`
    fn described(&mut self) {
        let start = self.position;
        if !self.eat(Star) {
            while self.at(Variable) || self.at(OpenReified) || self.kind().is_iri() {
                if self.at(OpenReified) { self.quoted_triple(Inside::Expression) } else { self.bump() }
            }
        }
        if self.position == start {
            self.expected("`*`, a variable or an IRI after DESCRIBE");
        }
    }

    /// ```text
    /// Modifiers ::= GroupClause? HavingClause? OrderClause? LimitOffsetClauses? ValuesClause?
    /// HavingClause ::= 'HAVING' Constraint+
    /// ```
    fn modifiers(&mut self) {
        let mut seen: Vec<(Kind, Span)> = Vec::new();
        loop {
            self.holes();
            self.recover_keyword(&[Group, Having, Order, Limit, Offset, Values]);
            let keyword = if self.at(Bindings) { Values } else { self.kind() };
            if keyword == Option {
                self.vendor_options();
                continue;
            }
            if self.at_word("TEXTLIMIT") {
                self.extension(Feature::TextLimit);
                self.led_node(VendorOptions, Self::whole_number);
                continue;
            }
            if !MODIFIERS.contains(&keyword) && keyword != Values {
                return;
            }
            self.check_order(&seen);
            if seen.iter().all(|(kind, _)| *kind != keyword) {
                seen.push((keyword, self.span()));
            }
            match keyword {
                Group => {
                    self.led_node(GroupClause, |p| p.keys("a variable or an expression to group by", Self::group_key))
                }
                Having => {
                    self.led_node(HavingClause, |p| p.one_or_more("a condition in brackets", Self::having_condition))
                }
                Order => self.order_clause(),
                Limit => self.led_node(LimitClause, Self::whole_number),
                Offset => self.led_node(OffsetClause, Self::whole_number),
                _ => self.values(),
            }
            if self.recovering {
                self.skip_until(|kind| MODIFIERS.contains(&kind) || matches!(kind, Values | CloseBrace));
                self.recovering = self.at(End);
            }
        }
    }

    /// Reports the clause here if it is repeated or comes too late. `seen` has the keywords of the earlier ones.
    fn check_order(&mut self, seen: &[(Kind, Span)]) {
        let rank = |kind| match kind {
            Group => 0,
            Having => 1,
            Order => 2,
            Limit | Offset => 3,
            _ => 4,
        };
        let name =
            |kind: Kind| format!("{}{}", kind.spelling(), if matches!(kind, Group | Order) { " BY" } else { "" });
        let keyword = self.kind();
        if let Some(&(earlier, span)) = seen.iter().find(|(kind, _)| *kind == keyword || rank(*kind) > rank(keyword)) {
            let message = if earlier == keyword {
                format!("a query can have only one {} clause", name(keyword))
            } else {
                format!("{} must come before {}", name(keyword), name(earlier))
            };
            self.report(
                syntax_error(self.span(), message)
                    .related(span, "this comes first")
                    .help("the order is GROUP BY, HAVING, ORDER BY, LIMIT and OFFSET, VALUES"),
            );
        }
    }

    /// ```text
    /// GroupClause ::= 'GROUP' 'BY' GroupCondition+
    /// OrderClause ::= 'ORDER' 'BY' OrderCondition+
    /// ```
    fn keys(&mut self, expected: &str, key: fn(&mut Self) -> bool) {
        self.expect(By);
        self.one_or_more(expected, key);
    }

    pub(super) fn order_clause(&mut self) {
        self.led_node(OrderClause, |p| p.keys("a variable or an expression to order by", Self::order_key));
    }

    /// `item+`
    fn one_or_more(&mut self, expected: &str, item: fn(&mut Self) -> bool) {
        if !item(self) {
            return self.expected(expected);
        }
        loop {
            if self.at(Comma) {
                self.projection_comma();
            }
            if !item(self) {
                return;
            }
        }
    }

    fn having_condition(&mut self) -> bool {
        self.constraint("HAVING", self.tokens[self.position - 1].kind == Having)
    }

    /// `GroupCondition ::= Var | BuiltInCall | FunctionCall | '(' Expression ( 'AS' Var )? ')'`
    fn group_key(&mut self) -> bool {
        if !self.at(OpenParen) {
            return self.eat(Variable) || self.condition();
        }
        self.bracketed(Alias, CloseParen, |p| {
            p.expression();
            p.alias_name();
        });
        true
    }

    /// `OrderCondition ::= ( 'ASC' | 'DESC' ) BrackettedExpression | Constraint | Var`
    fn order_key(&mut self) -> bool {
        if self.at(Integer) && matches!(self.tokens[self.position - 1].kind, By | Comma | Integer) {
            let error = syntax_error(self.span(), "ORDER BY cannot take the number of a column");
            self.tolerate(Feature::ColumnNumbers, error, "write the variable of that column");
            return self.eat(Integer);
        }
        if !matches!(self.kind(), Asc | Desc) {
            return self.eat(Variable) || self.condition();
        }
        if self.peek(1) == Integer {
            self.require(Feature::ColumnNumbers, "ordering by the number of a column");
            self.led_node(OrderKey, Self::bump);
            return true;
        }
        if self.peek(1) == Placeholder {
            self.led_node(OrderKey, |p| p.node(Hole, Self::bump));
            return true;
        }
        if self.peek(1) != OpenParen {
            let keyword = self.kind().spelling();
            self.report(
                syntax_error(self.span(), format!("{keyword} needs brackets around its argument"))
                    .help(format!("write `ORDER BY {keyword}(?key)`")),
            );
            self.skip_token();
            return true;
        }
        self.led_node(OrderKey, Self::bracketed_expression);
        true
    }

    /// ```text
    /// LimitClause ::= 'LIMIT' INTEGER
    /// OffsetClause ::= 'OFFSET' INTEGER
    /// ```
    pub(super) fn whole_number(&mut self) {
        if !self.eat(Integer) && !self.eat(Placeholder) && !self.parameter() {
            self.expected("a whole number");
        }
    }
}
