//! Property paths.

use super::Parser;
use crate::dialect::Feature;
use crate::syntax::Kind::{self, *};

impl Parser<'_> {
    /// ```text
    /// Path ::= PathSequence ( '|' PathSequence )*
    /// PathSequence ::= PathEltOrInverse ( '/' PathEltOrInverse )*
    /// ```
    ///
    /// Returns whether the path is a single predicate.
    pub(super) fn path(&mut self) -> bool {
        let start = self.position;
        self.chain(
            PathAlternative,
            |kind| kind == Bar,
            |p| p.chain(PathSequence, |kind| matches!(kind, Slash | Caret), Self::path_step),
        );
        self.position == start + 1
    }

    /// `operand ( operator operand )*`
    ///
    /// It makes one flat node however many operands there are, and no node for a single one.
    pub(super) fn chain(&mut self, node: Kind, is_operator: impl Fn(Kind) -> bool, operand: impl Fn(&mut Self)) {
        let mark = self.mark();
        operand(self);
        if is_operator(self.kind()) {
            while is_operator(self.kind()) {
                self.bump();
                operand(self);
            }
            self.finish(mark, node);
        }
    }

    /// `PathEltOrInverse ::= '^'? PathElt`
    fn path_step(&mut self) {
        if self.at(Caret) {
            self.led_node(PathInverse, Self::repeated_step)
        } else {
            self.repeated_step()
        }
        // Jena reads `:p^:q` as `:p/^:q`.
        if self.at(Caret) {
            self.extension(Feature::PathOperators);
        }
    }

    /// `PathElt ::= ( iri | 'a' | '!' PathNegatedPropertySet | '(' Path ')' ) ( '?' | '*' | '+' )?`
    fn repeated_step(&mut self) {
        let mark = self.mark();
        match self.kind() {
            OpenParen => self.bracketed(PathGroup, CloseParen, |p| {
                p.path();
            }),
            Bang => self.led_node(PathNegation, Self::negated_set),
            _ if self.at_path_function() => {
                self.extension(Feature::PathOperators);
                self.led_node(PathGroup, |p| {
                    p.between(CloseParen, |p| {
                        p.path();
                    });
                });
            }
            _ if self.at_language_predicate() => {
                self.extension(Feature::LanguagePredicates);
                self.led_node(PathGroup, Self::predicate);
            }
            _ => self.predicate(),
        }
        if matches!(self.kind(), Star | Plus | Question) && !self.at_signed_number() {
            self.bump();
            self.finish(mark, PathRepeat);
        } else if self.at(OpenBrace)
            && matches!(self.peek(1), Integer | Comma | Star | Plus)
            && matches!(self.peek(2), Integer | Comma | CloseBrace | Placeholder)
        {
            self.path_range();
            self.finish(mark, PathRepeat);
        }
    }

    /// `iri | 'a'`
    fn predicate(&mut self) {
        match self.kind() {
            kind if kind == A || kind.is_iri() => self.bump(),
            Variable => self.fail(self.expectation("an IRI").help("a variable cannot be part of a property path")),
            _ => self.expected("a predicate"),
        }
    }

    /// ```text
    /// PathNegatedPropertySet ::= Member | '(' ( Member ( '|' Member )* )? ')'
    /// Member ::= '^'? ( iri | 'a' )
    /// ```
    fn negated_set(&mut self) {
        let member = |p: &mut Self| if p.at(Caret) { p.led_node(PathInverse, Self::predicate) } else { p.predicate() };
        if !self.at(OpenParen) {
            return member(self);
        }
        self.between(CloseParen, |p| {
            if !p.at(CloseParen) {
                member(p);
                while p.eat(Bar) {
                    member(p);
                }
            }
        });
    }
}
