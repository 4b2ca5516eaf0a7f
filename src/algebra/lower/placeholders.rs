//! Decides which terms are placeholders or may be replaced, and what a placeholder can bind.

use super::{Lowerer, Position};
use crate::algebra::{Expr, Term, TermKind};
use crate::conventions;
use crate::diagnostic::{Diagnostic, Rule};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{
    Kind, Node, holds_braced_marker, holds_placeholder, is_angle_marker, is_marker, may_be_template, may_hold_marker,
};
use crate::text::Span;
use crate::text::wording::excerpt;
use crate::vocabulary::terms::XSD;
use crate::vocabulary::{UNKNOWN_BASE, has_scheme};

/// `TRUE` and `NULL` are mistakes for values, and a hexadecimal number has capitals too.
fn is_name(value: &str) -> bool {
    let is_word = value.len() > 1 && value.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    (is_word && !["TRUE", "FALSE", "NULL", "NONE", "NAN", "INF"].contains(&value))
        || (value.contains('_') && conventions::is_in_capitals(value))
}

/// Whether the lexer has joined a placeholder to a variable, a blank node label or a language tag.
pub(super) fn has_placeholder_inside(name: &str) -> bool {
    name.bytes().skip(1).any(|byte| matches!(byte, b'{' | b'%' | b'<' | b'@' | b'$' | b'#'))
}

/// Whether a relative IRI is there for a program to fill in, as `<$name>`, `<[name]>` and `<graphUri>` are.
pub(super) fn is_iri_to_fill_in(relative: &str, templates: bool) -> bool {
    relative.starts_with(['%', '$', '@', '['])
        || may_be_template(relative)
        || (templates && conventions::names_an_iri(relative))
}

impl<'t> Lowerer<'t> {
    /// Whether the store will get the term as it is written.
    pub(super) fn is_final(&self, written: Node, term: &TermKind) -> bool {
        match term {
            TermKind::Iri(iri) => {
                let iri = iri.as_str();
                let is_marked = written.kind() == Kind::Iri && memchr::memchr(b'$', iri.as_bytes()).is_some();
                has_scheme(iri) && !iri.starts_with(UNKNOWN_BASE) && !is_marked
            }
            TermKind::Literal(literal) => {
                // Without a sign of its own, a word is a name to replace only in a template, or in place of a value.
                let is_typed = literal.datatype().as_str().strip_prefix(XSD).is_some_and(|name| name != "string");
                let takes_names = is_typed || self.settings.has_named_placeholders();
                !(may_be_template(literal.value()) || (takes_names && is_name(literal.value())))
            }
            _ => true,
        }
    }

    /// Records a placeholder or a tag that stands for more than a term. Its position decides what it can bind.
    pub(super) fn hidden_text(&mut self, span: Span) {
        self.gap(span).pattern = true;
        let mut is_in_expression = false;
        for node in self.root.covering(span).ancestors() {
            let is_template = node.kind() == Kind::Template && self.position == Position::Template;
            match node.kind() {
                Kind::ExistsExpression | Kind::MinusPattern => return self.document.open_regions.push(node.span()),
                _ if is_template => return self.document.open_regions.push(node.span()),
                Kind::FilterPattern => is_in_expression = true,
                kind => is_in_expression |= kind.is_expression() && !node.is_token() && kind != Kind::Hole,
            }
        }
        self.document.gaps.bindings |= !is_in_expression;
    }
    /// Whether a token in place of a term is a placeholder. With a base, `<NAME>` is a relative IRI.
    pub(super) fn is_placeholder(&self, token: Node<'t>) -> bool {
        match token.kind() {
            Kind::Placeholder => true,
            Kind::Iri => self.settings.templates && self.document.base.is_none() && is_angle_marker(token.text()),
            Kind::Variable => {
                matches!(self.position, Position::InsertData | Position::DeleteData) && self.may_be_placeholder(token)
            }
            _ => false,
        }
    }

    /// `$name` is a variable, and also the placeholder of several template languages.
    fn may_be_placeholder(&self, variable: Node<'t>) -> bool {
        self.settings.templates && variable.text().starts_with('$')
    }

    /// Whether a string holds a placeholder. Ordinary text may have `%s` or `{name}` in it, so these count only as
    /// the whole string, in a literal with a datatype, or in a file that has other placeholders.
    pub(super) fn string_holds_placeholder(&self, string: &str, is_typed: bool) -> bool {
        if !self.settings.templates {
            return false;
        }
        let content = string.trim_matches(['"', '\'']);
        holds_placeholder(content) || is_marker(content) || ((is_typed || self.is_template) && may_hold_marker(content))
    }

    /// Whether a regular expression holds `{name}`, which is never valid in one.
    pub(super) fn regex_holds_placeholder(&self, regex: &Expr) -> bool {
        let Some(literal) = regex.term().and_then(Term::literal) else { return false };
        self.settings.templates && holds_braced_marker(literal.value())
    }

    /// A variable in place of a constant. The caller replaces it with text, so it is a placeholder.
    pub(super) fn parameter(&mut self, parameter: ast::Parameter<'t>) {
        let token = parameter.variable();
        let var = self.variable(token).var;
        self.gap(token.span());
        if self.document.variables.is_parameter(var) || self.may_be_placeholder(token) {
            return;
        }
        let expected = match parameter.syntax().parent().map(Node::kind) {
            Some(Kind::LimitClause | Kind::OffsetClause) => "a whole number",
            Some(Kind::DatasetClause) => "an IRI",
            _ => "an IRI, a literal or UNDEF",
        };
        let name = excerpt(token.text());
        self.report(
            Diagnostic::new(Rule::SyntaxError, token.span(), format!("expected {expected}, found `{name}`"))
                .help(format!("if the caller replaces it with text, add `# sparqlint: parameters {name}`")),
        );
    }
}
