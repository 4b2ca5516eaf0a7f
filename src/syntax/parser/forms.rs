//! The query forms that engines add to SELECT, CONSTRUCT, ASK and DESCRIBE.

use super::Parser;
use crate::dialect::Feature;
use crate::syntax::Kind::*;

impl Parser<'_> {
    pub(super) fn at_json_query(&self) -> bool {
        self.at_word("JSON") && self.peek(1) == OpenBrace
    }

    /// Jena: `'JSON' '{' Member ( ',' Member )* '}'`, where `Member ::= String ':' ( Var | Literal )`
    pub(super) fn json_clause(&mut self) {
        self.extension(Feature::JsonQueries);
        self.led_node(SelectClause, |p| {
            p.between(CloseBrace, |p| {
                loop {
                    if !p.eat(String) || !p.token_text().starts_with(':') {
                        return p.expected("a key in quotes, and then `:`");
                    }
                    // The lexer takes `:1` for a name.
                    let has_value = p.token_text() != ":";
                    p.bump_as(Verbatim);
                    if !has_value && !p.eat(Variable) && !p.constant() {
                        p.expected("a variable or a literal");
                    }
                    if !p.eat(Comma) {
                        return;
                    }
                }
            });
        });
    }

    pub(super) fn at_stardog_query(&self) -> bool {
        ["PATHS", "PATH", "VALIDATE"].iter().any(|word| self.at_word(word))
    }

    pub(super) fn stardog_clause(&mut self) {
        let is_validation = self.at_word("VALIDATE");
        self.extension(if is_validation { Feature::ValidateQueries } else { Feature::PathQueries });
        self.led_node(VendorForm, if is_validation { Self::validation } else { Self::paths });
    }

    /// ```text
    /// 'PATHS' ( 'SHORTEST' | 'ALL' )? 'CYCLIC'? DatasetClause* 'START' End 'END' End
    ///     'VIA' ( GroupGraphPattern | Var | Path ) ( 'MAX' 'LENGTH' INTEGER )?
    /// End ::= Var ( '=' Constant | GroupGraphPattern )?
    /// ```
    fn paths(&mut self) {
        let _ = self.eat(All) || self.eat_word("SHORTEST");
        self.eat_word("CYCLIC");
        self.datasets(From);
        for keyword in ["START", "END"] {
            self.expect_word(keyword);
            self.variable();
            if self.at(OpenBrace) {
                self.group();
            } else if self.eat(Equal) && !self.constant() && !self.eat(Variable) {
                self.expected("an IRI or a literal");
            }
        }
        self.expect_word("VIA");
        if self.at(OpenBrace) {
            self.group();
        } else if !self.eat(Variable) {
            self.path();
        }
        if self.eat_word("MAX") {
            self.expect_word("LENGTH");
            self.whole_number();
        }
    }

    /// ```text
    /// 'VALIDATE' ( 'ALL' | iri* ( 'GRAPH' iri+ )? ) ( 'USING' 'SHAPES' ( 'GRAPH'? iri+ | QuadData ) )?
    ///     ( 'LIMIT' ( 'PER' 'SHAPE' )? INTEGER )*
    /// ```
    fn validation(&mut self) {
        let graphs = |p: &mut Self| {
            while p.kind().is_iri() || matches!(p.kind(), Graph | All) {
                p.bump();
            }
        };
        graphs(self);
        if self.eat(Using) {
            self.expect_word("SHAPES");
            if self.at(OpenBrace) { self.group() } else { graphs(self) }
        }
        while self.eat(Limit) {
            if self.eat_word("PER") {
                self.expect_word("SHAPE");
            }
            self.whole_number();
        }
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let present = self.token_text().eq_ignore_ascii_case(word);
        if present {
            self.bump_as(Word);
        }
        present
    }

    fn expect_word(&mut self, word: &str) {
        if !self.eat_word(word) {
            self.expected(&format!("`{word}`"));
        }
    }
}
