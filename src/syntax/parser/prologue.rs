//! The file as a whole, and the declarations that open it.

use super::recovery::syntax_error;
use super::{Parser, brace_balance, query, update};
use crate::diagnostic::{Edit, Fix};
use crate::dialect;
use crate::syntax::Kind::{self, *};
use crate::text::Span;
use crate::text::wording::excerpt;

const DECLARATIONS: [Kind; 4] = [Prefix, Base, Version, Define];

fn opens_body(kind: Kind) -> bool {
    query::FORMS.contains(&kind) || update::OPERATIONS.contains(&kind)
}

impl Parser<'_> {
    /// ```text
    /// QueryUnit ::= Prologue Query
    /// UpdateUnit ::= Prologue Update
    /// ```
    pub(super) fn document(&mut self) {
        self.prologue();
        while self.at(With) && self.peek(1) == SubqueryName {
            self.leading_subquery();
        }
        if query::FORMS.contains(&self.kind()) || self.at_form_hole() || self.at_json_query() || self.at_stardog_query()
        {
            self.query();
            // A query that is sent as SQL ends like any SQL statement.
            if self.at(Semicolon) && self.text[self.tokens[0].span.range()].eq_ignore_ascii_case("sparql") {
                self.bump();
            }
        } else {
            self.update();
        }
        if !self.at(End) {
            let error = match self.kind() {
                CloseBrace => {
                    syntax_error(self.span(), "this `}` has no matching `{`").help("remove it, or add the missing `{`")
                }
                kind if opens_body(kind) || DECLARATIONS.contains(&kind) => self
                    .expectation("the end of the query")
                    .help("a file holds one query; move the next one to a separate file"),
                _ if self.unclosed_braces < 0 => {
                    self.expectation("the end of the query").help("an extra `}` closed the pattern before this")
                }
                _ => self.expectation("the end of the query"),
            };
            let error = self.foreign_word(|word| dialect::Word::Definition(word)).unwrap_or(error);
            self.fail(error);
            self.skip_until(|_| false);
        }
    }

    /// ```text
    /// Prologue ::= ( BaseDecl | PrefixDecl | VersionDecl )*
    /// BaseDecl ::= 'BASE' IRIREF
    /// ```
    ///
    /// Stops at a query, an update operation or the end.
    pub(super) fn prologue(&mut self) {
        loop {
            if self.at(Word) {
                self.recover_keyword(&[&DECLARATIONS[..], &query::FORMS, &update::OPERATIONS].concat());
            }
            if DECLARATIONS.contains(&self.kind()) || opens_body(self.kind()) {
                self.recovering = false;
            }
            match self.kind() {
                Prefix => self.led_node(PrefixDeclaration, Self::prefix_and_namespace),
                Base => self.led_node(BaseDeclaration, Self::full_iri),
                Version => self.led_node(VersionDeclaration, Self::version),
                Define => self.pragma(),
                LanguageTag if matches!(&*self.token_text().to_lowercase(), "@prefix" | "@base") => {
                    self.turtle_declaration()
                }
                Placeholder if self.at_form_hole() => return,
                Placeholder => self.node(Hole, Self::bump),
                Word if self.token_text().eq_ignore_ascii_case("sparql") => self.sql_marker(),
                kind if kind == End || opens_body(kind) => return,
                Dot | Semicolon if self.position > 0 && self.tokens[self.position - 1].kind == Iri => {
                    self.mark_after_declaration()
                }
                Word if self.at_json_query() || self.at_stardog_query() || self.at_entailments() => return,
                _ => {
                    match self.foreign_word(|word| dialect::Word::Form(word)) {
                        Some(error) => self.fail(error),
                        None => self.expected("a query (SELECT, CONSTRUCT, ASK, DESCRIBE) or an update"),
                    }
                    self.skip_to_next_opening();
                }
            }
        }
    }

    fn mark_after_declaration(&mut self) {
        let mark = self.token_text();
        let fix = Fix::new_safe(format!("Remove the `{mark}`"), [self.removal_of_mark()]);
        let error = syntax_error(self.span(), format!("a SPARQL declaration cannot end in `{mark}`"));
        self.report(error.help("remove it").fix(fix));
        self.skip_token();
    }

    /// Deletes the current token, and any spaces between it and the previous one.
    fn removal_of_mark(&self) -> Edit {
        let gap = &self.text[self.previous().end()..self.span().start()];
        let start = if gap.trim_matches(' ').is_empty() { self.previous().end() } else { self.span().start() };
        Edit::delete(Span::new(start, self.span().end()))
    }

    /// Skips to where a declaration, a query or an update may start.
    /// Words such as "with" and "add" are keywords only where a line begins.
    fn skip_to_next_opening(&mut self) {
        self.node(Error, |p| {
            let mut depth = 0;
            loop {
                depth += brace_balance(p.kind());
                p.bump();
                let kind = p.kind();
                let opens =
                    matches!(kind, Prefix | Select | Construct) || (opens_body(kind) && p.starts_line(p.position));
                if kind == End || (opens && depth <= 0) {
                    return;
                }
            }
        });
    }

    /// `PrefixDecl ::= 'PREFIX' PNAME_NS IRIREF`
    fn prefix_and_namespace(&mut self) {
        let text = self.token_text();
        let bare_word = self.at(Word) || self.at(Builtin) || self.at(A) || self.kind().is_keyword();
        if self.at(Placeholder)
            || (self.at(PrefixedName) && text.bytes().position(|byte| byte == b':') == Some(text.len() - 1))
        {
            self.bump();
        } else if bare_word && self.peek(1) == Iri {
            self.report(syntax_error(self.span(), "a prefix must end in `:`").did_you_mean(&format!("{text}:")));
            self.bump_as(PrefixedName);
        } else if bare_word && &self.text[self.token(1).span.range()] == ":" {
            let span = self.span().to(self.token(1).span);
            self.report(
                syntax_error(span, "a space is not allowed before the `:` of a prefix")
                    .did_you_mean(&format!("{text}:")),
            );
            self.bump_as(PrefixedName);
            self.skip_token();
        } else {
            self.expected("a prefix with one `:`, at its end, such as `foaf:`");
            return;
        }
        self.full_iri();
    }

    /// `IRIREF`
    fn full_iri(&mut self) {
        if !self.eat(Iri) && !self.eat(Placeholder) {
            self.expected("an IRI in angle brackets, such as `<http://example.org/>`");
        }
    }

    /// `VersionDecl ::= 'VERSION' ( STRING_LITERAL1 | STRING_LITERAL2 )`
    fn version(&mut self) {
        let is_long = self.token_text().starts_with("\"\"\"") || self.token_text().starts_with("'''");
        if is_long || !self.eat(String) {
            self.expected("a version in a short string, such as `\"1.2\"`");
        }
    }

    /// Turtle's `'@prefix' PNAME_NS IRIREF '.'` or `'@base' IRIREF '.'`, which is an error in SPARQL.
    fn turtle_declaration(&mut self) {
        let keyword = self.span();
        let written = self.token_text();
        let meant = if written.eq_ignore_ascii_case("@prefix") { Prefix } else { Base };
        self.reread_as(meant);
        match meant {
            Prefix => self.led_node(PrefixDeclaration, Self::prefix_and_namespace),
            _ => self.led_node(BaseDeclaration, Self::full_iri),
        }
        let mut edits = vec![Edit::replace(keyword, meant.spelling())];
        if self.at(Dot) {
            edits.push(self.removal_of_mark());
            self.skip_token();
        }
        self.report(
            syntax_error(keyword, format!("`{}` is Turtle, not SPARQL", excerpt(written)))
                .help(format!("write `{}`, with no `.` at the end", meant.spelling()))
                .fix(Fix::new_safe(format!("Write `{}`", meant.spelling()), edits)),
        );
    }
}
