//! A recursive descent parser. This file holds the cursor and builds the tree.
//!
//! Above each function stands the production that it parses. The names are those of the SPARQL 1.2 grammar, and small
//! productions are merged into their users. The functions also accept placeholders and common errors.

mod causes;
mod expression;
mod extensions;
mod foreign;
mod forms;
mod lookahead;
mod mistakes;
mod path;
mod pattern;
mod prologue;
mod query;
mod recovery;
mod sql;
mod term;
mod triples;
mod update;
mod values;
mod vendor;

use super::lexer::{Lexed, Token};
use super::tree::{Content, Element};
use super::{Kind, Tree};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::{Dialect, Feature, Profile};
use crate::text::Span;
use crate::text::limits::{MAX_NESTING, MAX_TOKENS, MAX_TOTAL_DEPTH, with_stack_for};

struct Parser<'a> {
    text: &'a str,
    dialect: Dialect,
    tokens: Vec<Token>,
    comments: Vec<Span>,
    position: usize,
    /// Finished elements whose parent is not finished yet.
    open: Vec<Element>,
    elements: Vec<Element>,
    errors: Vec<Diagnostic>,
    /// An error was reported and no new statement has begun, so any further error would only follow from it.
    recovering: bool,
    /// How many more `{` than `}` there are, less those already reported.
    unclosed_braces: isize,
    /// The flags that the errors so far have suggested. Each is suggested once, since it accepts all the uses.
    suggested_flags: Vec<String>,
    extensions: Vec<(Feature, Span)>,
    foreign_engine: Option<&'static Profile>,
    /// Inside `CONSTRUCT WHERE` or `DELETE WHERE`, whose template is the pattern too.
    in_short_form: bool,
    /// How many brackets are open.
    depth: usize,
    deepest: usize,
    /// The sum of the depths of the tokens consumed.
    total_depth: usize,
    /// The first limit that was exceeded. It replaces all other errors.
    exceeded: Option<Diagnostic>,
}

/// Where a node starts among the open elements.
#[derive(Clone, Copy)]
struct Mark(usize);

pub fn parse(text: &str, lexed: Lexed, dialect: Dialect) -> (Tree, Vec<Diagnostic>) {
    let unclosed_braces = lexed.tokens.iter().map(|token| brace_balance(token.kind)).sum();
    let mut parser = Parser {
        text,
        dialect,
        position: 0,
        open: Vec::with_capacity(64),
        elements: Vec::with_capacity(lexed.tokens.len() * 2),
        tokens: lexed.tokens,
        comments: lexed.comments,
        errors: lexed.errors,
        recovering: false,
        unclosed_braces,
        suggested_flags: Vec::new(),
        extensions: Vec::new(),
        foreign_engine: None,
        in_short_form: false,
        depth: 0,
        deepest: 0,
        total_depth: 0,
        exceeded: None,
    };
    let root = parser.mark();
    if lexed.too_many_tokens {
        parser.give_up(format!("this file has more than {MAX_TOKENS} tokens"), "split it into smaller files");
    }
    parser.document();
    // The `End` token holds the trivia after the last real one.
    parser.push_token();
    parser.finish(root, Kind::Root);
    let mut elements = parser.elements;
    elements.push(parser.open[0]);
    let mut tree = Tree::new(elements, parser.comments, lexed.control_tags, parser.deepest);
    tree.template_comments = lexed.template_comments;
    tree.foreign_engine = parser.foreign_engine;
    tree.extensions = parser.extensions;
    (tree, parser.exceeded.map_or(parser.errors, |exceeded| vec![exceeded]))
}

/// How a token changes the number of open braces.
fn brace_balance(kind: Kind) -> isize {
    isize::from(kind == Kind::OpenBrace) - isize::from(kind == Kind::CloseBrace)
}

impl<'a> Parser<'a> {
    fn token(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    fn kind(&self) -> Kind {
        self.tokens[self.position].kind
    }

    fn peek(&self, ahead: usize) -> Kind {
        self.token(ahead).kind
    }

    fn span(&self) -> Span {
        self.tokens[self.position].span
    }

    fn token_text(&self) -> &'a str {
        &self.text[self.span().range()]
    }

    /// The span of the token just consumed.
    fn previous(&self) -> Span {
        self.position.checked_sub(1).map_or(Span::at(0), |index| self.tokens[index].span)
    }

    fn at(&self, kind: Kind) -> bool {
        self.kind() == kind
    }

    fn push_token(&mut self) {
        let Token { kind, span } = self.tokens[self.position];
        let trivia_start = self.previous().end() as u32;
        self.open.push(Element { kind, span, content: Content::Token { trivia_start } });
    }

    /// Consumes the current token, unless it is the end.
    fn bump(&mut self) {
        if !self.at(Kind::End) {
            self.push_token();
            self.position += 1;
            self.total_depth += self.depth;
        }
    }

    /// Consumes the token as the kind that was meant.
    fn bump_as(&mut self, kind: Kind) {
        self.reread_as(kind);
        self.bump();
    }

    /// Changes the kind of the current token to the one that was meant.
    fn reread_as(&mut self, kind: Kind) {
        if !self.at(Kind::End) {
            self.tokens[self.position].kind = kind;
        }
    }

    /// Consumes the current token if it is of this kind.
    fn eat(&mut self, kind: Kind) -> bool {
        let present = self.at(kind);
        if present {
            self.bump();
        }
        present
    }

    fn mark(&self) -> Mark {
        Mark(self.open.len())
    }

    /// The text consumed since `mark`.
    fn span_since(&self, mark: Mark) -> Span {
        self.open.get(mark.0).map_or(Span::at(self.previous().end()), |first| first.span.to(self.previous()))
    }

    /// Wraps everything since `mark`, if there is anything, in a node.
    fn finish(&mut self, mark: Mark, kind: Kind) {
        let children = &self.open[mark.0..];
        if let (Some(first), Some(last)) = (children.first(), children.last()) {
            let span = first.span.to(last.span);
            let content = Content::Children { first: self.elements.len() as u32, count: children.len() as u32 };
            self.elements.extend_from_slice(children);
            self.open.truncate(mark.0);
            self.open.push(Element { kind, span, content });
        }
    }

    fn node(&mut self, kind: Kind, parse: impl FnOnce(&mut Self)) {
        let mark = self.mark();
        parse(self);
        self.finish(mark, kind);
    }

    /// A node that starts with the current token.
    fn led_node(&mut self, kind: Kind, parse: impl FnOnce(&mut Self)) {
        self.node(kind, |p| {
            p.bump();
            parse(p);
        });
    }

    /// Every cycle in the grammar passes through here, which bounds the depth of the tree.
    fn nested(&mut self, parse: impl FnOnce(&mut Self)) {
        if self.depth >= MAX_NESTING {
            return self.give_up(format!("brackets are nested more than {MAX_NESTING} deep"), "flatten the query");
        }
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        // A check of the stack takes time, so each one makes room for several levels.
        const LEVELS_PER_CHECK: usize = 16;
        let levels = if self.depth.is_multiple_of(LEVELS_PER_CHECK) { LEVELS_PER_CHECK + 1 } else { 0 };
        with_stack_for(levels, || parse(self));
        self.depth -= 1;
        if self.total_depth > MAX_TOTAL_DEPTH {
            self.give_up("this query is too large for how deeply it is nested".to_owned(), "flatten it, or split it");
        }
    }

    /// A node between the current token and `close`.
    fn bracketed(&mut self, kind: Kind, close: Kind, parse: impl FnOnce(&mut Self)) {
        self.node(kind, |p| p.between(close, parse));
    }

    /// Parses the current token, then the content, then `close`.
    fn between(&mut self, close: Kind, parse: impl FnOnce(&mut Self)) {
        self.nested(|p| {
            let opening = p.position;
            p.bump();
            parse(p);
            p.close(opening, close);
        });
    }

    /// Reports an exceeded limit, and skips the rest of the file.
    fn give_up(&mut self, message: String, help: &'static str) {
        let error = Diagnostic::new(Rule::ExceededLimit, self.span(), message).help(help);
        self.exceeded.get_or_insert(error);
        self.skip_until(|_| false);
    }
}
