//! What stands between braces: graph patterns and templates.

use super::recovery::syntax_error;
use super::triples::Context;
use super::{Parser, query, update};
use crate::dialect::Feature;
use crate::syntax::Kind::{self, *};

const PATTERN_KEYWORDS: [Kind; 9] = [Optional, Filter, Bind, Values, Minus, Graph, Service, Union, Include];

fn begins_statement(kind: Kind) -> bool {
    PATTERN_KEYWORDS.contains(&kind) || matches!(kind, OpenBrace | Select)
}

impl Parser<'_> {
    /// `GroupGraphPattern ::= '{' ( SubSelect | Statements ) '}'`
    pub(super) fn group(&mut self) {
        if !self.at(OpenBrace) {
            return self.missing_block(GroupPattern);
        }
        self.bracketed(GroupPattern, CloseBrace, |p| {
            p.recovering = false;
            p.recover_keyword(&[Select]);
            if p.at(Select) {
                p.query();
                if !p.at(CloseBrace) && p.unclosed_braces <= 0 {
                    p.fail(
                        p.expectation("`}` after the subquery")
                            .help("a subquery must be alone in its braces: `{ SELECT … }`"),
                    );
                }
            }
            p.statements(Context::Pattern);
        });
    }

    /// The group after a WHERE whose `{` was forgotten.
    pub(super) fn group_without_opening(&mut self) {
        self.unclosed_braces += 1;
        self.node(GroupPattern, |p| {
            p.nested(|p| p.statements(Context::Pattern));
            p.eat(CloseBrace);
        });
    }

    /// `ConstructTemplate, QuadPattern ::= '{' Statements '}'`
    pub(super) fn template(&mut self, context: Context) {
        if !self.at(OpenBrace) {
            return self.missing_block(Template);
        }
        self.bracketed(Template, CloseBrace, |p| {
            p.recovering = false;
            p.statements(context);
        });
    }

    /// The template of `CONSTRUCT WHERE` or `DELETE WHERE`.
    pub(super) fn short_form(&mut self, context: Context) {
        self.in_short_form = true;
        self.template(context);
        self.in_short_form = false;
    }

    /// A placeholder may stand for a block with its braces.
    fn missing_block(&mut self, kind: Kind) {
        if self.at(Placeholder) { self.node(kind, |p| p.node(Hole, Self::bump)) } else { self.expected("`{`") }
    }

    /// Whether the block is over. A clause that belongs outside ends it only if a `}` is missing.
    pub(super) fn at_block_end(&self) -> bool {
        let kind = self.kind();
        let belongs_outside =
            || kind == Where || query::MODIFIERS.contains(&kind) || update::OPERATIONS.contains(&kind);
        matches!(kind, CloseBrace | End) || (self.unclosed_braces > 0 && belongs_outside())
    }

    /// `Statements ::= ( Statement '.'? )*`
    fn statements(&mut self, context: Context) {
        let mut may_take_dot = false;
        while !self.at_block_end() {
            if self.at(Dot) {
                if !may_take_dot {
                    let help = if self.is_dot_after_name(self.position - 1) {
                        "remove it; if the name before it ends in a dot, write that dot as `\\.`"
                    } else {
                        "remove it"
                    };
                    self.report(syntax_error(self.span(), "unexpected `.`").help(help));
                }
                self.bump();
                may_take_dot = false;
                self.recovering = false;
                continue;
            }
            if begins_statement(self.kind()) {
                self.recovering = false;
            }
            self.statement(context);
            may_take_dot = true;
            if self.recovering {
                self.skip_statement();
            }
        }
        if self.at(CloseBrace) {
            self.recovering = false;
        }
    }

    fn skip_statement(&mut self) {
        self.node(Error, |p| {
            while !p.at_block_end() && !p.at(Dot) && !begins_statement(p.kind()) {
                p.bump();
            }
        });
    }

    /// ```text
    /// Statement ::= TriplesSameSubjectPath | GraphPatternNotTriples | QuadsNotTriples
    /// QuadsNotTriples ::= 'GRAPH' VarOrIri '{' TriplesTemplate? '}'
    /// ```
    fn statement(&mut self, context: Context) {
        self.recover_keyword(&PATTERN_KEYWORDS);
        match self.kind() {
            Placeholder if self.at_pattern_hole() => self.node(Hole, Self::bump),
            OpenParen if self.at_alias() => self.alias_in_pattern(),
            _ if self.at_term() => self.triples(context),
            Option if self.tokens[self.position - 1].kind == CloseBrace && self.peek(1) == OpenParen => {
                self.vendor_options()
            }
            Graph if matches!(context, Context::Quads | Context::Construct) => {
                if context == Context::Construct {
                    self.extension(Feature::GraphInConstruct);
                }
                self.led_node(GraphPattern, |p| {
                    if p.at(BlankLabel) {
                        p.extension(Feature::BlankGraphs);
                        p.bump();
                    } else {
                        p.variable_or_iri();
                    }
                    p.template(Context::Template);
                });
            }
            OpenBrace if context == Context::Construct => {
                self.extension(Feature::BracesInConstruct);
                self.group();
            }
            Graph if context == Context::Template && self.in_short_form => {
                self.extension(Feature::GraphInConstruct);
                self.keyword_statement();
            }
            kind if begins_statement(kind) && context != Context::Pattern && self.in_short_form => {
                let advice = "only triples are allowed here; write the template and the WHERE clause separately";
                self.tolerate(Feature::PatternsInShortForm, self.expectation("a triple"), advice);
                self.keyword_statement();
            }
            kind if begins_statement(kind) && context != Context::Pattern => {
                self.report(
                    self.expectation("a triple")
                        .help("only triples are allowed here; move this pattern to the WHERE clause"),
                );
                self.node(Error, Self::keyword_statement);
            }
            kind if begins_statement(kind) => self.keyword_statement(),
            kind => {
                if let Some(feature) = self.extension_pattern_here().filter(|_| context == Context::Pattern) {
                    return self.extension_pattern(feature);
                }
                let error = self.expectation("a pattern or `}`");
                self.fail(match kind {
                    _ if query::MODIFIERS.contains(&kind) => {
                        error.help(format!("{} belongs after the `}}` that closes the pattern", kind.spelling()))
                    }
                    Not | Exists => error.help("write `FILTER EXISTS { … }` or `FILTER NOT EXISTS { … }`"),
                    Builtin => error.help("write `FILTER(…)` to test a value, or `BIND(… AS ?name)` to name one"),
                    Prefix => error.help("prefixes are declared at the top of the file"),
                    _ => error,
                });
                self.skip_token();
            }
        }
    }

    /// ```text
    /// GraphPatternNotTriples ::= GroupOrUnionGraphPattern
    ///                          | ( 'OPTIONAL' | 'MINUS' ) GroupGraphPattern
    ///                          | ( 'GRAPH' | 'SERVICE' 'SILENT'? ) VarOrIri GroupGraphPattern
    ///                          | 'FILTER' Constraint | Bind | InlineData
    /// ```
    fn keyword_statement(&mut self) {
        match self.kind() {
            Optional => self.led_node(OptionalPattern, Self::group),
            Minus => self.led_node(MinusPattern, Self::group),
            Graph => self.led_node(GraphPattern, |p| {
                p.variable_or_iri();
                p.group();
            }),
            Service => self.led_node(ServicePattern, |p| {
                p.eat(Silent);
                p.variable_or_iri();
                p.group();
            }),
            Filter => self.led_node(FilterPattern, |p| {
                if !p.constraint("FILTER", true) {
                    p.fail(p.expectation("a condition in brackets").help("write `FILTER(…)`"));
                }
            }),
            Bind => self.led_node(BindPattern, Self::assignment),
            Values => self.values(),
            Include => self.include(),
            Select => {
                self.report(syntax_error(self.span(), "a subquery needs its own braces").help("write `{ SELECT … }`"));
                self.node(GroupPattern, |p| p.nested(Self::query));
            }
            Union => {
                self.fail(
                    syntax_error(self.span(), "UNION must follow a group in braces")
                        .help("write `{ … } UNION { … }`, with no `.` between"),
                );
                self.skip_token();
            }
            _ => self.group_or_union(),
        }
    }

    /// `GroupOrUnionGraphPattern ::= GroupGraphPattern ( 'UNION' GroupGraphPattern )*`
    fn group_or_union(&mut self) {
        let mark = self.mark();
        self.group();
        self.recover_keyword(&[Union]);
        if self.at(Union) {
            while self.eat(Union) {
                if !self.holes() {
                    self.group();
                }
                self.recover_keyword(&[Union]);
            }
            self.finish(mark, UnionPattern);
        }
    }

    /// `Bind ::= 'BIND' '(' Expression 'AS' Var ')'`
    pub(super) fn assignment(&mut self) {
        if !self.at(OpenParen) {
            return self.fail(self.expectation("`(`").help("write `BIND(expression AS ?name)`"));
        }
        self.bracketed(Alias, CloseParen, |p| {
            p.expression();
            if !p.alias_name() {
                p.expected("`AS ?name`");
            }
        });
    }
}
