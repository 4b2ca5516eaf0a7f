//! Single terms, triple terms and reified triples.

use super::Parser;
use super::recovery::syntax_error;
use crate::syntax::Kind::*;
use crate::text::wording::excerpt;

/// Where a triple term stands, which limits what it may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inside {
    Pattern,
    Expression,
    Data,
}

fn is_language_tag(tag: &str) -> bool {
    let (language, direction) = tag.split_once("--").unwrap_or((tag, "ltr"));
    let mut parts = language.split('-');
    parts.next().is_some_and(|first| first.bytes().all(|byte| byte.is_ascii_alphabetic()))
        && parts.all(|part| !part.is_empty())
        && matches!(direction, "ltr" | "rtl")
}

impl Parser<'_> {
    pub(super) fn at_term(&self) -> bool {
        self.kind().is_simple_term()
            || matches!(self.kind(), OpenSquare | OpenParen | OpenReified | OpenTriple | Backquote)
            || self.at_signed_number()
    }

    /// `Var ::= VAR1 | VAR2`
    pub(super) fn variable(&mut self) {
        if !self.eat(Variable) && !self.holes() {
            self.expected("a variable");
        }
    }

    /// `iri ::= IRIREF | PrefixedName`
    pub(super) fn iri(&mut self) {
        if self.kind().is_iri() { self.bump() } else { self.expected("an IRI") }
    }

    /// Consumes any variable here, where the grammar wants a constant. The lowering checks that it is a parameter.
    pub(super) fn parameter(&mut self) -> bool {
        let present = self.at(Variable);
        if present {
            self.node(Parameter, Self::bump);
        }
        present
    }

    /// `VarOrIri ::= Var | iri`
    pub(super) fn variable_or_iri(&mut self) {
        if self.at(Variable) || self.kind().is_iri() { self.bump() } else { self.expected("a variable or an IRI") }
    }

    /// `iri | RDFLiteral | NumericLiteral | BooleanLiteral`
    ///
    /// Returns whether there was one.
    pub(super) fn constant(&mut self) -> bool {
        match self.kind() {
            String | Placeholder if matches!(self.peek(1), LanguageTag | Carets) => {
                self.led_node(Literal, Self::literal_suffix)
            }
            _ if self.at_signed_number() => self.led_node(Literal, Self::bump),
            kind if kind.is_simple_term() && !matches!(kind, Variable | BlankLabel) => self.bump(),
            _ => return false,
        }
        true
    }

    /// `RDFLiteral ::= String ( LANG_DIR | '^^' iri )?`
    fn literal_suffix(&mut self) {
        if self.eat(Carets) {
            return self.iri();
        }
        let tag = self.token_text();
        if !is_language_tag(&tag[1..]) && !tag.contains(['{', '%', '<', '$', '#', '_']) {
            self.report(
                syntax_error(self.span(), format!("`{}` is not a language tag", excerpt(tag)))
                    .help("write one like `@en`, `@pt-BR` or `@ar--rtl`"),
            );
        }
        self.bump();
    }

    /// ```text
    /// Term ::= ReifiedTriple | InnerTerm
    /// ReifiedTriple ::= '<<' Term Verb Term Reifier? '>>'
    /// ```
    ///
    /// Any term of a pattern, except a collection or a blank node with properties.
    pub(super) fn term(&mut self) {
        match self.kind() {
            OpenReified => self.bracketed(ReifiedTriple, CloseReified, |p| {
                p.term();
                p.simple_verb(Inside::Pattern);
                p.term();
                if p.at(Tilde) {
                    p.reifier();
                }
            }),
            Backquote => self.backquoted(),
            _ => self.inner_term(Inside::Pattern),
        }
    }

    /// `TripleTerm ::= '<<(' InnerTerm Verb InnerTerm ')>>'`
    pub(super) fn triple_term(&mut self, inside: Inside) {
        self.bracketed(TripleTerm, CloseTriple, |p| {
            if inside != Inside::Pattern && !p.kind().is_iri() && !p.at(Variable) {
                p.expected("an IRI as the subject of this triple term");
            }
            p.inner_term(inside);
            p.simple_verb(inside);
            p.inner_term(inside);
        });
    }

    /// `InnerTerm ::= Var | iri | Literal | BlankNode | TripleTerm`
    pub(super) fn inner_term(&mut self, inside: Inside) {
        match self.kind() {
            OpenTriple => self.triple_term(inside),
            Variable if inside != Inside::Data => self.bump(),
            OpenSquare | BlankLabel if inside == Inside::Pattern && self.blank_node() => {}
            _ if self.constant() => {}
            _ => self.expected(match inside {
                Inside::Pattern => "a variable, an IRI, a literal or a blank node",
                Inside::Expression => "a variable, an IRI or a literal",
                Inside::Data => "an IRI or a literal",
            }),
        }
    }

    /// `BlankNode ::= BLANK_NODE_LABEL | '[' ']'`
    fn blank_node(&mut self) -> bool {
        if self.at(OpenSquare) && self.peek(1) == CloseSquare {
            self.led_node(BlankNode, Self::bump);
            return true;
        }
        self.eat(BlankLabel)
    }

    /// `Verb ::= VarOrIri | 'a'`
    pub(super) fn simple_verb(&mut self, inside: Inside) {
        if self.kind().is_iri() || self.at(A) || (self.at(Variable) && inside != Inside::Data) {
            self.bump();
        } else {
            self.expected("a predicate");
        }
    }

    /// `Reifier ::= '~' ( Var | iri | BlankNode )?`
    pub(super) fn reifier(&mut self) {
        self.led_node(Reifier, |p| {
            if p.at(Variable) || p.kind().is_iri() {
                p.bump();
            } else {
                p.blank_node();
            }
        });
    }
}
