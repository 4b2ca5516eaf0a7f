//! VALUES blocks.

use super::Parser;
use super::term::Inside;
use crate::dialect::Feature;
use crate::syntax::Kind::*;

impl Parser<'_> {
    /// `InlineData ::= 'VALUES' ( Var | '(' Var* ')' ) '{' Entry* '}'`
    pub(super) fn values(&mut self) {
        let is_bindings = self.at(Bindings);
        if is_bindings {
            self.extension(Feature::BindingsKeyword);
        }
        self.led_node(ValuesBlock, |p| {
            let has_rows = is_bindings || p.at(OpenParen);
            if is_bindings {
                while p.eat(Variable) {}
            } else if has_rows {
                p.between(CloseParen, |p| while p.eat(Variable) || p.holes() {});
            } else if !p.holes() {
                p.variable();
            }
            if !p.at(OpenBrace) {
                // A placeholder such as `{rows}` may have taken the braces.
                if !p.holes() && !p.ends_with_hole() {
                    p.expected("`{`");
                }
                return;
            }
            p.between(CloseBrace, |p| {
                while !p.at_block_end() {
                    let start = p.position;
                    p.values_entry(has_rows);
                    if p.position == start {
                        p.skip_token();
                    }
                }
            });
        });
    }

    /// `Entry ::= DataBlockValue | '(' DataBlockValue* ')'`
    fn values_entry(&mut self, has_rows: bool) {
        if !has_rows {
            self.data_value();
        } else if self.at(OpenParen) {
            self.recovering = false;
            self.bracketed(ValuesRow, CloseParen, |p| {
                while !matches!(p.kind(), CloseParen | OpenParen) && !p.at_block_end() && !p.recovering {
                    p.data_value();
                }
            });
        } else if !self.eat(Placeholder) && !self.parameter() {
            self.fail(
                self.expectation("a row in brackets").help("when the variables are in brackets, each row must be too"),
            );
        }
    }

    /// `DataBlockValue ::= iri | Literal | 'UNDEF' | TripleTermData`
    fn data_value(&mut self) {
        self.recover_keyword(&[Undef]);
        match self.kind() {
            Undef => self.bump(),
            OpenTriple => self.triple_term(Inside::Data),
            OpenReified => self.quoted_triple(Inside::Data),
            Comma => self.fail(self.expectation("a value").help("separate values with spaces, not commas")),
            _ if self.constant() || self.parameter() => {}
            _ => self.expected("an IRI, a literal or UNDEF"),
        }
    }
}
