//! A subject with its predicates and objects.

use super::Parser;
use super::recovery::syntax_error;
use crate::diagnostic::{Edit, Fix};
use crate::dialect::Feature;
use crate::syntax::Kind::*;
use crate::text::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// A WHERE clause: paths and every kind of pattern.
    Pattern,
    /// Triples alone.
    Template,
    /// The template of CONSTRUCT. Virtuoso allows GRAPH in it.
    Construct,
    /// Triples, and GRAPH around triples.
    Quads,
}

impl Parser<'_> {
    /// ```text
    /// TriplesSameSubjectPath ::= VarOrTerm PropertyListPathNotEmpty
    ///                          | ( TriplesNodePath | ReifiedTriple ) PropertyListPathNotEmpty?
    /// ```
    pub(super) fn triples(&mut self, context: Context) {
        self.node(Triples, |p| {
            let stands_alone = match (p.kind(), p.peek(1)) {
                (OpenSquare, CloseSquare) | (OpenParen, CloseParen) => false,
                (kind, _) => matches!(kind, OpenSquare | OpenParen | OpenReified),
            };
            p.graph_node(context);
            if p.at(Dot) && p.is_dot_after_name(p.position) && (p.peek(1).is_iri() || matches!(p.peek(1), A | Variable))
            {
                p.dot_after_subject();
            }
            if !stands_alone || p.at_verb() {
                p.properties(context);
            }
        });
        if self.at_term() && !self.at_pattern_hole() && !self.recovering {
            if self.at(OpenParen) && self.at_alias() {
                return;
            }
            let is_sure = self.terms_in_a_row(true) == 3 || self.terms_in_a_row(false) == 3;
            self.missing_separator(".", "the next triple has its own subject, so end this one with `.`", is_sure);
        } else if !self.at(Dot)
            && self.previous().end() == self.span().start()
            && matches!(self.kind(), Slash | Dash | Unknown | SubqueryName)
        {
            self.expected("`.`, `;` or `}`");
        }
    }

    fn missing_separator(&mut self, mark: &str, help: &'static str, is_sure: bool) {
        let previous = self.previous();
        let fix = Fix::new_unsafe(format!("Insert `{mark}`"), [Edit::insert(previous.end(), format!(" {mark}"))]);
        let error = syntax_error(previous, format!("a `{mark}` is missing after this triple"))
            .label(format!("expected `{mark}` after this"));
        self.report(error.help(help).fix(is_sure.then_some(fix)));
    }

    fn at_verb(&self) -> bool {
        self.kind().is_iri()
            || matches!(self.kind(), Variable | A | Caret | Bang | OpenParen)
            || (self.at(Word) && self.extension_pattern_here().is_none())
            || self.at_path_function()
            || self.at_language_predicate()
    }

    /// `PropertyListPathNotEmpty ::= Property ( ';' Property? )*`
    pub(super) fn properties(&mut self, context: Context) {
        // The latest `;`, which errors point at.
        let mut semicolon = None;
        loop {
            if semicolon.is_some() && self.at_property_hole() {
                self.holes();
                if self.at_verb() {
                    continue;
                }
            } else {
                self.node(Property, |p| p.property(context, semicolon.is_none()));
            }
            if self.recovering {
                return;
            }
            if self.at(Semicolon) {
                let span = self.span();
                semicolon = Some(span);
                while self.eat(Semicolon) {}
                // With three terms, the blank node is the subject of the next triple.
                let continues = self.at_verb() || (self.at_blank_predicate() && self.terms_in_a_row(true) < 3);
                if !continues {
                    return self.check_subject_after(span);
                }
            } else if !self.recover_missing_punctuation(semicolon) {
                return;
            }
        }
    }

    /// Whether the placeholder here stands for whole properties, and is not the predicate of one.
    fn at_property_hole(&self) -> bool {
        self.at(Placeholder) && self.terms_in_a_row(true) == 1 && self.terms_in_a_row(false) != 2
    }

    /// Reports a term that follows a `;` and cannot be a predicate.
    fn check_subject_after(&mut self, semicolon: Span) {
        if self.at_term() {
            self.fail(self.expectation("a predicate").related(semicolon, "`;` continues the same subject"));
        }
    }

    /// Guesses the missing punctuation from the terms that follow an object. Returns whether another property follows.
    fn recover_missing_punctuation(&mut self, semicolon: std::option::Option<Span>) -> bool {
        if !(self.at_term() || self.at(A)) || self.at(Placeholder) {
            return false;
        }
        if self.at(OpenParen) && self.at_alias() {
            return false;
        }
        if let Some(error) = self.joined_names() {
            self.fail(error);
            return false;
        }
        let on_new_line = self.starts_line(self.position);
        let terms = match self.terms_in_a_row(true) {
            1 if on_new_line => self.terms_in_a_row(false),
            terms => terms,
        };
        match (terms, semicolon) {
            (2, _) if self.at_verb() => {
                // Two terms may also be further objects, or a triple that lacks a term.
                let is_sure = on_new_line && !self.at(Variable) && self.terms_in_a_row(false) != 3;
                self.missing_separator(
                    ";",
                    "a predicate and an object follow, so continue the subject with `;`",
                    is_sure,
                );
                return true;
            }
            (1, Some(semicolon)) if !on_new_line => self.fail(
                self.expectation("`.`, `;` or `,`")
                    .related(semicolon, "only a predicate and an object can follow this `;`")
                    .help("if a new subject follows, write `.` in place of that `;`"),
            ),
            (1 | 2, _) => {
                let error = self.expectation("`.`, `;` or `,`");
                self.fail(if error.help.is_some() {
                    error
                } else {
                    error.help("a triple has three terms; further objects are separated by `,`")
                });
            }
            _ => {}
        }
        false
    }

    /// ```text
    /// Property ::= ( Path | Var ) ObjectPath ( ',' ObjectPath )*
    /// ObjectPath ::= GraphNodePath AnnotationPath
    /// ```
    fn property(&mut self, context: Context, is_first: bool) {
        let verb = self.mark();
        let is_simple = match self.kind() {
            Variable => self.eat(Variable),
            _ if (self.at_verb() && !self.at(Word)) || self.at_path_function() => self.path(),
            _ if self.at_blank_predicate() => {
                self.blank_predicate();
                true
            }
            _ => return self.expected("a predicate"),
        };
        let verb = self.span_since(verb);
        let is_constructed = context == Context::Construct || (context == Context::Template && self.in_short_form);
        if !is_simple && is_constructed && self.dialect.profile().has(Feature::PathsInTemplates) {
            self.extensions.push((Feature::PathsInTemplates, verb));
        } else if !is_simple && context != Context::Pattern {
            self.report(
                syntax_error(verb, "a property path is not allowed in a template")
                    .help("use one predicate for each triple"),
            );
        }
        self.edge_properties(context);
        loop {
            if !self.at_term() {
                let mut error = self.expectation("an object");
                if is_first && matches!(self.kind(), Dot | Semicolon | CloseBrace) {
                    error = error.help(
                        "a triple has three terms; to reuse the previous subject, end the previous triple with `;`",
                    );
                } else if matches!(self.kind(), Slash | Bar | Star | Plus)
                    && self.text[verb.range()].starts_with(['?', '$'])
                {
                    error = error.help("a variable cannot be part of a property path");
                }
                return self.fail(error);
            }
            self.graph_node(context);
            self.annotations(context, (!is_simple).then_some(verb));
            if !self.eat(Comma) {
                return;
            }
        }
    }

    /// `AnnotationPath ::= ( Reifier | '{|' PropertyListPathNotEmpty '|}' )*`
    ///
    /// `path` is the verb, if it is more than one predicate and so cannot be annotated.
    fn annotations(&mut self, context: Context, mut path: std::option::Option<Span>) {
        while matches!(self.kind(), Tilde | OpenAnnotation) {
            if let Some(path) = path.take() {
                self.report(
                    syntax_error(self.span(), "only a triple can be annotated, not a path")
                        .related(path, "this is a path"),
                );
            }
            if self.at(Tilde) {
                self.reifier();
            } else {
                self.bracketed(Annotation, CloseAnnotation, |p| p.properties(context));
            }
        }
        if self.at(Option) {
            self.vendor_options();
        }
    }

    /// `GraphNodePath ::= VarOrTerm | ReifiedTriple | '[' PropertyListPathNotEmpty? ']' | '(' GraphNodePath* ')'`
    fn graph_node(&mut self, context: Context) {
        match self.kind() {
            OpenSquare => self.bracketed(BlankNode, CloseSquare, |p| {
                if !p.at(CloseSquare) {
                    p.properties(context);
                }
            }),
            OpenParen => self.bracketed(Collection, CloseParen, |p| {
                while p.at_term() {
                    p.graph_node(context);
                }
            }),
            _ => self.term(),
        }
    }
}
