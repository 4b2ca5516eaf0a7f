//! Expressions and calls.

use spargebra::algebra::Function;

use super::Parser;
use super::recovery::syntax_error;
use super::term::Inside;
use crate::diagnostic::{Edit, Fix};
use crate::dialect::{self, Feature};
use crate::syntax::Kind::*;
use crate::syntax::builtins::{self, Callee};
use crate::text::wording::{count, excerpt, nearest};

impl Parser<'_> {
    pub(super) fn at_expression(&self) -> bool {
        self.kind().is_simple_term() || matches!(self.kind(), Builtin | Word | OpenParen | Bang | Exists | Not)
    }

    /// ```text
    /// Expression ::= AndExpression ( '||' AndExpression )*
    /// AndExpression ::= RelationalExpression ( '&&' RelationalExpression )*
    /// ```
    pub(super) fn expression(&mut self) {
        self.chain(
            OrExpression,
            |kind| kind == Bars,
            |p| p.chain(AndExpression, |kind| kind == Ampersands, Self::comparison),
        );
        self.holes();
    }

    /// `Constraint ::= BrackettedExpression | BuiltInCall | FunctionCall`
    ///
    /// What FILTER and HAVING take: brackets or a call. Returns whether there was one.
    pub(super) fn condition(&mut self) -> bool {
        let is_call = (self.kind().is_iri() || self.at(Word)) && self.peek(1) == OpenParen;
        let present = is_call || matches!(self.kind(), OpenParen | Builtin | Exists | Not);
        if present {
            self.primary();
        }
        present || self.holes()
    }

    /// `BrackettedExpression ::= '(' Expression ')'`
    pub(super) fn bracketed_expression(&mut self) {
        self.bracketed(Bracketed, CloseParen, Self::expression);
    }

    /// `RelationalExpression ::= Sum ( ( '=' | '!=' | '<' | '>' | '<=' | '>=' ) Sum | 'NOT'? 'IN' ExpressionList )?`
    fn comparison(&mut self) {
        let mark = self.mark();
        self.sum();
        self.recover_comparison();
        // A placeholder between two operands stands for an operator.
        let is_templated = self.at(Placeholder) && self.peek(1) != Placeholder && self.peek(1).is_simple_term();
        if self.kind().is_comparison() || is_templated {
            if !self.holes() {
                self.bump();
            }
            self.sum();
            self.finish(mark, Comparison);
        } else if self.at(In) || (self.at(Not) && self.peek(1) == In) {
            self.eat(Not);
            self.bump();
            self.arguments(|_| {});
            self.finish(mark, InExpression);
        } else if self.at(Like) {
            let error = syntax_error(self.span(), "standard SPARQL has no LIKE");
            self.tolerate(Feature::LikeOperator, error, "use CONTAINS, STRSTARTS, STRENDS or REGEX");
            self.bump();
            self.sum();
            self.finish(mark, LikeExpression);
        }
        self.recover_logical_operator();
    }

    /// `&` and `|` from other languages, and Virtuoso's `AND` and `OR`.
    fn recover_logical_operator(&mut self) {
        let meant = match self.kind() {
            Bar => Bars,
            Unknown if self.token_text() == "&" => Ampersands,
            Word if self.at_word("AND") => Ampersands,
            Word if self.at_word("OR") => Bars,
            _ => return,
        };
        // `?x = :a | :b` is meant as a list of values, which `||` does not give.
        let is_value = self.peek(1).is_simple_term() && self.peek(1) != Variable;
        let is_sure = !is_value || self.peek(2) == OpenParen || self.peek(2).is_comparison();
        let spelling = meant.spelling();
        let fix = Fix::new_unsafe(format!("Change to `{spelling}`"), [Edit::replace(self.span(), spelling)]);
        let error = self.expectation("an operator").fix(is_sure.then_some(fix));
        if self.at(Word) {
            self.tolerate(Feature::WordOperators, error, &format!("write `{spelling}`"));
        } else {
            self.report(error.help(format!("did you mean `{spelling}`?")));
        }
        self.reread_as(meant);
    }

    /// `==` and `<>`, from other languages.
    fn recover_comparison(&mut self) {
        if self.at(Equal) && self.peek(1) == Equal {
            self.report(syntax_error(self.span().to(self.token(1).span), "SPARQL has no `==`").did_you_mean("="));
            self.skip_token();
        } else if self.token_text() == "<>" {
            self.report(syntax_error(self.span(), "SPARQL has no `<>` operator").did_you_mean("!="));
            self.reread_as(NotEqual);
        }
    }

    /// ```text
    /// Sum ::= Product ( ( '+' | '-' ) Product )*
    /// Product ::= UnaryExpression ( ( '*' | '/' ) UnaryExpression )*
    /// ```
    fn sum(&mut self) {
        self.chain(Arithmetic, |kind| matches!(kind, Plus | Dash), Self::product);
    }

    fn product(&mut self) {
        let mark = self.mark();
        self.chain(Arithmetic, |kind| matches!(kind, Star | Slash), Self::unary);
        if self.at(Word) && self.at_integer_operator() {
            self.extension(Feature::IntegerOperators);
            while self.at_integer_operator() || matches!(self.kind(), Star | Slash) {
                self.bump();
                self.unary();
            }
            self.finish(mark, WordOperation);
        }
    }

    /// `UnaryExpression ::= '!' UnaryExpression | ( '+' | '-' )? PrimaryExpression`
    fn unary(&mut self) {
        match self.kind() {
            Bang => self.led_node(Unary, |p| p.nested(Self::unary)),
            Plus | Dash if !self.at_signed_number() => self.led_node(Unary, Self::primary),
            _ => self.primary(),
        }
    }

    /// ```text
    /// PrimaryExpression ::= BrackettedExpression | BuiltInCall | FunctionCall | Var | iri | Literal | TripleTerm
    ///                     | 'NOT'? 'EXISTS' GroupGraphPattern
    /// FunctionCall ::= iri '(' 'DISTINCT'? ( Expression ( ',' Expression )* )? ')'
    /// ```
    pub(super) fn primary(&mut self) {
        let is_called = self.peek(1) == OpenParen;
        match self.kind() {
            OpenParen if matches!(self.peek(1), Select | Ask) => self.scalar_subquery(),
            OpenParen => self.bracketed_expression(),
            Variable => self.bump(),
            Builtin => self.node(Call, Self::builtin_call),
            kind if kind.is_iri() && is_called => self.led_node(Call, |p| {
                p.arguments(|p| {
                    p.eat(Distinct);
                });
            }),
            Word | Version if is_called => self.node(Call, Self::keyword_call),
            Word if self.at_word("AGG") && self.peek(1).is_iri() => {
                self.extension(Feature::AggregateKeyword);
                self.led_node(WordOperation, Self::primary);
            }
            Not if is_called => {
                self.report(syntax_error(self.span(), "NOT can only be used with EXISTS and IN").did_you_mean("!"));
                self.reread_as(Bang);
                self.unary();
            }
            Not | Exists => self.node(ExistsExpression, |p| {
                p.eat(Not);
                p.expect(Exists);
                p.group();
            }),
            OpenTriple => self.triple_term(Inside::Expression),
            OpenReified => self.quoted_triple(Inside::Pattern),
            _ if self.constant() => {}
            _ => self.expected("an expression"),
        }
    }

    /// `ExpressionList ::= '(' ( Expression ( ',' Expression )* )? ')'`
    ///
    /// `opening` parses what may come just after the `(`. Returns the number of expressions.
    pub(super) fn arguments(&mut self, opening: impl FnOnce(&mut Self)) -> usize {
        let mut given = 0;
        self.call_brackets(|p| {
            opening(p);
            while !p.at(CloseParen) || given > 0 {
                p.expression();
                given += 1;
                if !p.eat(Comma) {
                    break;
                }
            }
            p.aggregate_order();
            if p.at_expression() {
                p.expected("`,` or `)`");
            }
        });
        given
    }

    fn call_brackets(&mut self, parse: impl FnOnce(&mut Self)) {
        if self.at(OpenParen) { self.between(CloseParen, parse) } else { self.expected("`(`") }
    }

    /// A word that is not a built-in, with arguments.
    fn keyword_call(&mut self) {
        let name = self.token_text();
        let engine = self.dialect.profile();
        if engine.has(Feature::BareFunctions) {
            self.reread_as(Verbatim);
        } else if dialect::any_engine(|other| other.has_keyword_function(name)) {
            self.require_engine(|other| other.has_keyword_function(name), &name.to_uppercase(), None);
            self.reread_as(Word);
        } else {
            self.unknown_function(name);
        }
        self.bump();
        self.arguments(|p| {
            p.eat(Distinct);
            p.eat(Star);
        });
    }

    fn unknown_function(&mut self, name: &str) {
        let error = syntax_error(self.span(), format!("SPARQL has no function `{}`", excerpt(name)));
        // SIN is no misspelling of MIN, nor SHA224 of SHA384.
        let may_be_typo = name.len() > 4 && !name.contains(|c: char| c.is_ascii_digit());
        let mistyped = || nearest(name, builtins::NAMES.iter().copied()).filter(|_| may_be_typo);
        let error = match super::sql::equivalent_function(name).or_else(mistyped) {
            Some(meant) => error.did_you_mean(meant),
            None => error.help("an extension function is named by an IRI, such as `ex:name(…)`"),
        };
        self.report(error);
    }

    /// `BuiltInCall ::= 'BOUND' '(' Var ')' | Aggregate | name ExpressionList`
    fn builtin_call(&mut self) {
        let name = self.span();
        let written = self.token_text();
        self.bump();
        let Some(builtin) = builtins::by_name(written) else { return };
        let (least, most) = builtin.arity.clone().into_inner();
        match builtin.callee {
            Callee::Bound => self.call_brackets(Self::variable),
            Callee::Aggregate(_) if matches!(self.kind(), Distinct | Variable | Star) => {
                self.unbracketed_aggregate(name)
            }
            Callee::Aggregate(_) => self.call_brackets(|p| p.aggregate_arguments(written)),
            _ => {
                let start = self.position;
                let given = self.arguments(|_| {});
                let has_placeholder =
                    || self.tokens[start..self.position].iter().any(|token| token.kind == Placeholder);
                if given == 2
                    && builtin.callee == Callee::Function(Function::Iri)
                    && self.dialect.profile().has(Feature::IriWithBase)
                {
                    self.extensions.push((Feature::IriWithBase, name));
                } else if !(builtin.arity.contains(&given) || (given < least && has_placeholder())) {
                    let taken =
                        if least == most { count(least, "argument") } else { format!("{least} or {most} arguments") };
                    self.report(syntax_error(name, format!("{} takes {taken}, not {given}", written.to_uppercase())));
                }
            }
        }
    }

    /// ```text
    /// Aggregate ::= name '(' 'DISTINCT'? Expression ')'
    ///             | 'COUNT' '(' 'DISTINCT'? '*' ')'
    ///             | 'GROUP_CONCAT' '(' 'DISTINCT'? Expression ';' 'SEPARATOR' '=' String ')'
    /// ```
    fn aggregate_arguments(&mut self, name: &str) {
        self.recover_keyword(&[Distinct]);
        self.eat(Distinct);
        if !(name.eq_ignore_ascii_case("COUNT") && self.eat(Star)) {
            self.expression();
        }
        if !name.eq_ignore_ascii_case("GROUP_CONCAT") {
            return;
        }
        if self.at(Comma) {
            let is_named = self.peek(1) == Separator;
            let edit = Edit::replace(self.span(), if is_named { ";" } else { "; SEPARATOR =" });
            let is_sure = is_named || (self.peek(1) == String && self.peek(2) == CloseParen);
            let fix = is_sure.then(|| Fix::new_unsafe("Write `; SEPARATOR =`", [edit]));
            let error = self.expectation("`; SEPARATOR = \"…\"`").fix(fix);
            let advice = "write `GROUP_CONCAT(?x; SEPARATOR = \", \")`";
            if !is_named {
                self.tolerate(Feature::SeparatorAsArgument, error, advice);
                self.bump();
                return self.expression();
            }
            self.report(error.help(advice));
            self.bump();
            self.bump();
            self.eat(Equal);
        } else if self.peek(1) == Order || !(self.eat(Semicolon) && self.expect(Separator) && self.expect(Equal)) {
            return self.aggregate_order();
        }
        if matches!(self.kind(), String | Placeholder) && matches!(self.peek(1), CloseParen | Semicolon) {
            self.bump();
        } else if self.at_expression() && (!self.at(String) || self.dialect.profile().has(Feature::ComputedSeparator)) {
            self.extension(Feature::ComputedSeparator);
            self.expression();
        } else if !self.eat(String) {
            self.expected("a string");
        }
        self.aggregate_order();
    }
}
