//! Common mistakes that get an error of their own, which says how to correct them.

use super::Parser;
use super::recovery::syntax_error;
use crate::diagnostic::{Diagnostic, Edit, Fix, Text};
use crate::dialect::Feature;
use crate::syntax::Kind::{self, *};
use crate::text::Span;
use crate::text::limits::MAX_DIAGNOSTICS;
use crate::text::wording::excerpt;

impl Parser<'_> {
    /// `FROM {`, where `WHERE {` was meant.
    pub(super) fn recover_from_for_where(&mut self) {
        const FARTHEST: usize = 256;
        let is_sure = !self.tokens[self.position..].iter().take(FARTHEST).any(|token| token.kind == Where);
        let fix = Fix::new_unsafe("Change to `WHERE`", [Edit::replace(self.span(), "WHERE")]);
        self.report(
            syntax_error(self.span(), "a pattern follows WHERE, not FROM")
                .help("write `WHERE { … }`; FROM takes the IRI of a graph")
                .fix(is_sure.then_some(fix)),
        );
        self.reread_as(Where);
    }

    /// Whether WHERE follows the next block. The search ends at the next operation, which keeps parsing linear.
    pub(super) fn has_where_after_block(&self) -> bool {
        let mut depth = 0;
        for ahead in 1.. {
            match self.peek(ahead) {
                OpenBrace => depth += 1,
                CloseBrace if depth == 1 => return self.peek(ahead + 1) == Where,
                CloseBrace => depth -= 1,
                Insert | Delete | End => break,
                _ => {}
            }
        }
        false
    }

    /// The DATA of `INSERT DATA { … } WHERE { … }`.
    pub(super) fn data_with_where(&mut self, verb: Kind) {
        let has_only_spaces = self.text[self.previous().end()..self.span().start()].trim().is_empty();
        let removal = Edit::replace(Span::new(self.previous().end(), self.span().end()), "");
        // Without DATA, a DELETE would remove whatever its pattern matches.
        let fix = (verb == Insert && has_only_spaces).then(|| Fix::new_unsafe("Remove DATA", [removal]));
        let verb = verb.spelling();
        self.report(
            syntax_error(self.span(), format!("{verb} DATA cannot have a WHERE clause"))
                .help(format!("write `{verb} {{ … }} WHERE {{ … }}`, without DATA"))
                .fix(fix),
        );
        self.skip_token();
    }

    fn at_binary_operator(&self) -> bool {
        match self.kind() {
            Ampersands | Bars | In | Star | Slash => true,
            Plus | Dash => !self.at_signed_number(),
            Not => self.peek(1) == In,
            kind => kind.is_comparison(),
        }
    }

    /// The condition after FILTER or HAVING, which may lack its brackets. Returns whether there was one.
    pub(super) fn constraint(&mut self, keyword: &str, is_first: bool) -> bool {
        let start = self.span();
        let errors = self.errors.len();
        if is_first && matches!(self.kind(), Variable | Bang) {
            self.expression();
        } else if !self.condition() {
            return false;
        } else if self.at_binary_operator() {
            self.node(Error, Self::rest_of_expression);
        } else {
            return true;
        }
        let span = start.to(self.previous());
        let is_sure = self.errors.len() == errors && (!self.at_term() || self.starts_line(self.position));
        let edits = [Edit::insert(span.start(), "("), Edit::insert(span.end(), ")")];
        self.report(
            syntax_error(span, format!("{keyword} needs brackets around its whole condition"))
                .help(format!("write `{keyword}({})`", excerpt(&self.text[span.range()])))
                .fix(is_sure.then(|| Fix::new_unsafe("Add the brackets", edits))),
        );
        true
    }

    /// The operators and operands after the first operand.
    fn rest_of_expression(&mut self) {
        while self.at_binary_operator() {
            self.eat(Not);
            if self.eat(In) {
                self.arguments(|_| {});
            } else {
                self.bump();
                self.expression();
            }
        }
    }

    /// `COUNT DISTINCT ?x`, `COUNT ?x` or `COUNT *`, after the name of the aggregate. Virtuoso accepts the first.
    pub(super) fn unbracketed_aggregate(&mut self, name: Span) {
        let start = self.span();
        let is_count = self.text[name.range()].eq_ignore_ascii_case("COUNT");
        let is_distinct = self.eat(Distinct);
        let is_simple = self.eat(Variable) || (is_count && self.eat(Star));
        if !is_simple {
            self.nested(Self::primary);
        }
        // Nothing was read, as in `SUM *`, and that is reported.
        if self.previous() == name {
            return;
        }
        let argument = start.to(self.previous());
        let written = &self.text[name.range()];
        let advice = format!("write `{written}({})`", excerpt(&self.text[argument.range()]));
        let has_only_spaces = self.text[name.end()..argument.start()].trim().is_empty();
        let edits = [Edit::replace(Span::new(name.end(), argument.start()), "("), Edit::insert(argument.end(), ")")];
        let error = syntax_error(name.to(argument), format!("{written} needs brackets around its argument"))
            .fix((is_simple && has_only_spaces).then(|| Fix::new_unsafe("Add the brackets", edits)));
        if is_count && is_distinct {
            self.tolerate(Feature::UnbracketedCount, error, &advice);
        } else {
            self.report(error.help(advice));
        }
    }

    /// Reports the `(?x)` that starts here, as in `SELECT DISTINCT(?x)`.
    pub(super) fn report_bracketed_variable(&mut self) {
        let open = self.span();
        let close = self.token(2).span;
        let space_if = |touches: bool| if touches { " " } else { "" };
        let edits = [
            Edit::replace(open, space_if(self.previous().end() == open.start())),
            Edit::replace(close, space_if(close.end() == self.token(3).span.start())),
        ];
        let error = syntax_error(open.to(close), "a projected variable cannot be in brackets")
            .fix(Fix::new_unsafe("Remove the brackets", edits));
        self.tolerate(Feature::BracketedVariable, error, "remove them, or write `(?x AS ?name)`");
    }

    /// Whether the `(` here starts `(expression AS ?name)`, and not a collection.
    pub(super) fn at_alias(&self) -> bool {
        const FARTHEST: usize = 64;
        let mut depth = 0;
        for ahead in 0..FARTHEST {
            match self.peek(ahead) {
                OpenParen => depth += 1,
                CloseParen if depth == 1 => return false,
                CloseParen => depth -= 1,
                As => return depth == 1,
                OpenBrace | CloseBrace | End => return false,
                _ => {}
            }
        }
        false
    }

    /// `(expression AS ?name)` among patterns.
    pub(super) fn alias_in_pattern(&mut self) {
        self.report(
            syntax_error(self.span(), "inside a pattern, `(… AS ?name)` needs BIND before it")
                .help("write `BIND(expression AS ?name)`, or move it to SELECT"),
        );
        self.node(Error, Self::assignment);
    }

    /// The error for a name such as `ex:Pot.ex:shop` just before here, whose dot was meant to end a triple.
    pub(super) fn joined_names(&self) -> std::option::Option<Diagnostic> {
        let previous = self.tokens[self.position.checked_sub(1)?];
        let name = &self.text[previous.span.range()];
        let (_, local) = name.split_once(':')?;
        let (before_colon, _) = local.split_once(':')?;
        if previous.kind != PrefixedName || !before_colon.contains('.') {
            return None;
        }
        let message = format!("`{}` is read as one name, because a `.` can be part of the name", excerpt(name));
        Some(syntax_error(previous.span, message).help("to end the triple at the `.`, put a space after it"))
    }

    /// Whether the token at this index is a `.` that touches the prefixed name before it.
    pub(super) fn is_dot_after_name(&self, index: usize) -> bool {
        let Some(name) = index.checked_sub(1).map(|previous| self.tokens[previous]) else { return false };
        let dot = self.tokens[index];
        dot.kind == Dot && name.kind == PrefixedName && name.span.end() == dot.span.start()
    }

    /// The `.` of `dbr:Apple_Inc. :p ?o`. If a whole triple follows, the name is a stray term instead.
    pub(super) fn dot_after_subject(&mut self) {
        self.position += 1;
        let terms = self.terms_in_a_row(false);
        self.position -= 1;
        if terms == 2 {
            self.report(self.expectation("a predicate"));
            self.skip_token();
        }
    }

    /// Help for a missing bracket, if a comment just before the current token holds it.
    pub(super) fn bracket_in_comment(&self, bracket: &str) -> std::option::Option<Text> {
        let between = &self.text[self.previous().end()..self.span().start()];
        let comment = between.lines().next()?.trim_start().strip_prefix('#')?;
        let count = |mark: &str| comment.matches(mark).count();
        let is_unpaired = match bracket {
            "{" => count("{") > count("}"),
            ")" => count(")") > count("("),
            _ => false,
        };
        is_unpaired
            .then(|| format!("the `{bracket}` is inside a comment, which runs from `#` to the end of the line").into())
    }

    /// The error for a comment after code that holds the `}` of the `{` at `opening`.
    pub(super) fn brace_in_comment(&self, opening: usize) -> std::option::Option<Diagnostic> {
        if self.errors.len() > MAX_DIAGNOSTICS {
            return None;
        }
        let opener = self.tokens[opening].span;
        let first = self.comments.partition_point(|comment| comment.start() < opener.start());
        // The braces of a block that is commented out pair up among the comments.
        let mut depth = 0_usize;
        for comment in self.comments[first..].iter().take_while(|comment| comment.start() < self.span().start()) {
            let before = self.text[..comment.start()].trim_end_matches([' ', '\t']);
            let follows_code = !before.ends_with(['\n', '\r']);
            for (offset, brace) in self.text[comment.range()].match_indices(['{', '}']) {
                if brace == "{" {
                    depth += 1;
                } else if depth == 0 && follows_code {
                    let start = comment.start() + offset;
                    let error =
                        syntax_error(Span::new(start, start + 1), "this `}` is inside a comment, so it closes nothing")
                            .related(opener, "this `{` is still open")
                            .help("a comment runs from `#` to the end of the line; start a new line after it");
                    return Some(error);
                } else {
                    depth = depth.saturating_sub(1);
                }
            }
        }
        None
    }
}
