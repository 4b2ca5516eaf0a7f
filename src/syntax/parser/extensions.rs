//! The patterns, paths and operators that Jena, RDF4J, QLever, Stardog and their kin add.
//!
//! Where a form has the scopes of a standard one, it gets the kind of node of that one, with its own keyword.

use super::Parser;
use super::term::Inside;
use super::triples::Context;
use crate::dialect::Feature;
use crate::syntax::Kind::*;
use crate::syntax::lexer::Token;
use crate::text::Span;

impl Parser<'_> {
    /// The feature of the pattern that starts here, if it is an engine's own.
    pub(super) fn extension_pattern_here(&self) -> std::option::Option<Feature> {
        Some(match (self.kind(), self.peek(1)) {
            (Exists, OpenBrace) | (Not, Exists) => Feature::BareExists,
            (Word, OpenBrace) if self.at_word("LATERAL") => Feature::Lateral,
            (Word, OpenBrace) if self.at_word("SEMIJOIN") || self.at_word("ANTIJOIN") => Feature::Semijoins,
            (Word, OpenParen) if self.at_word("LET") => Feature::Let,
            (Word, OpenParen) if self.at_word("UNFOLD") => Feature::Unfold,
            (Word, OpenParen) if self.at_word("UNNEST") => Feature::Unnest,
            _ => return None,
        })
    }

    /// ```text
    /// ( 'LATERAL' | 'SEMIJOIN' | 'ANTIJOIN' | 'NOT'? 'EXISTS' ) GroupGraphPattern
    /// 'LET' '(' Var ':=' Expression ')' | 'UNNEST' '(' Expression 'AS' Var ')'
    /// 'UNFOLD' '(' Expression 'AS' Var ( ',' Var )? ')'
    /// ```
    pub(super) fn extension_pattern(&mut self, feature: Feature) {
        self.extension(feature);
        match feature {
            Feature::BareExists => self.node(FilterPattern, Self::primary),
            Feature::Lateral => self.led_node(LateralPattern, Self::group),
            Feature::Semijoins if self.at_word("ANTIJOIN") => self.led_node(MinusPattern, Self::group),
            Feature::Semijoins => self.node(FilterPattern, |p| p.led_node(ExistsExpression, Self::group)),
            Feature::Let => self.led_node(BindPattern, |p| p.bracketed(Alias, CloseParen, Self::let_assignment)),
            Feature::Unfold => self.led_node(BindPattern, |p| p.bracketed(Alias, CloseParen, Self::unfolded)),
            _ => self.led_node(BindPattern, Self::assignment),
        }
    }

    fn let_assignment(&mut self) {
        self.node(AliasName, |p| {
            p.variable();
            let span = p.span().to(p.token(1).span);
            if &p.text[span.range()] != ":=" {
                return p.expected("`:=`");
            }
            // The lexer took it for two tokens. The first becomes empty, so that the second gets its trivia.
            p.tokens[p.position].span = Span::at(p.previous().end());
            p.position += 1;
            p.tokens[p.position] = Token { kind: Verbatim, span };
            p.bump();
        });
        self.expression();
    }

    fn unfolded(&mut self) {
        self.expression();
        self.node(AliasName, |p| {
            p.expect(As);
            p.variable();
            if p.eat(Comma) {
                p.variable();
            }
        });
    }

    /// `QuotedTriple ::= '<<' ( InnerTerm | QuotedTriple ) Verb ( InnerTerm | QuotedTriple ) '>>'`
    pub(super) fn quoted_triple(&mut self, inside: Inside) {
        let part = |p: &mut Self| if p.at(OpenReified) { p.quoted_triple(inside) } else { p.inner_term(inside) };
        self.extension(Feature::QuotedTriples);
        self.bracketed(TripleTerm, CloseReified, |p| {
            part(p);
            p.simple_verb(inside);
            part(p);
        });
    }

    /// Stardog: `'{' PropertyListNotEmpty '}'` between a predicate and its object.
    pub(super) fn edge_properties(&mut self, context: Context) {
        let is_predicate = self.peek(1).is_iri() || matches!(self.peek(1), A | Variable);
        let is_pair = self.peek(2).is_simple_term() && !self.peek(3).is_simple_term();
        if self.at(OpenBrace) && is_predicate && (is_pair || self.dialect.profile().has(Feature::EdgeProperties)) {
            self.extension(Feature::EdgeProperties);
            self.bracketed(Annotation, CloseBrace, |p| p.properties(context));
        }
    }

    /// Jena: `( 'DISTINCT' | 'MULTI' | 'SHORTEST' ) '(' Path ')'`
    pub(super) fn at_path_function(&self) -> bool {
        self.peek(1) == OpenParen && (self.at(Distinct) || self.at_word("MULTI") || self.at_word("SHORTEST"))
    }

    /// QLever: `'@' language '@'` before a predicate.
    pub(super) fn at_language_predicate(&self) -> bool {
        self.at(LanguageTag) && self.token_text().ends_with('@')
    }

    /// Jena: `'MOD' | 'IDIV'`
    pub(super) fn at_integer_operator(&self) -> bool {
        self.at_word("MOD") || self.at_word("IDIV")
    }

    /// Jena: `OrderClause?` after the arguments of an aggregate.
    pub(super) fn aggregate_order(&mut self) {
        if self.at(Order) || (self.at(Semicolon) && self.peek(1) == Order) {
            self.extension(Feature::OrderedAggregates);
            self.eat(Semicolon);
            self.order_clause();
        }
    }

    /// Blazegraph: `( 'CREATE' | 'DROP' | 'ENABLE' | 'DISABLE' ) 'ENTAILMENTS'`
    pub(super) fn at_entailments(&self) -> bool {
        self.peek(1) == Word
            && self.text[self.token(1).span.range()].eq_ignore_ascii_case("ENTAILMENTS")
            && (matches!(self.kind(), Create | Drop) || self.at_word("ENABLE") || self.at_word("DISABLE"))
    }
}
