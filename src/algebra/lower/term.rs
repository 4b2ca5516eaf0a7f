//! Constants and paths.

use oxrdf::BaseDirection;
use oxrdf::vocab::{rdf, xsd};
use spargebra::term::Literal;

use super::Lowerer;
use super::escapes::Quoted;
use super::placeholders::has_placeholder_inside;
use crate::algebra::{Iri, Path, PathKind, Repetition, Term, TermKind};
use crate::syntax::ast::{self, AstNode, CompoundPath, CompoundTerm};
use crate::syntax::{Kind, Node};

impl<'t> Lowerer<'t> {
    /// Any term that stands for no triples of its own.
    pub(super) fn simple_term(&mut self, node: Node<'t>) -> Term {
        let kind = match node.kind() {
            Kind::Variable if !self.is_placeholder(node) => {
                let named = self.variable(node);
                self.check_variable(named);
                TermKind::Variable(named.var)
            }
            Kind::PrefixedName => self.prefixed_name(node),
            Kind::Iri if !self.is_placeholder(node) => self.full_iri(node),
            Kind::A => TermKind::Iri(Iri::constant(rdf::TYPE)),
            Kind::BlankLabel => TermKind::Variable(self.labeled_blank_node(node)),
            Kind::Iri | Kind::Variable | Kind::Placeholder => {
                self.placeholder(node);
                TermKind::Opaque
            }
            _ => match CompoundTerm::cast(node) {
                Some(CompoundTerm::BlankNode(blank)) => return self.anonymous_blank_node("[]", blank.span()),
                Some(CompoundTerm::TripleTerm(term)) => self.inner_triple(term.triple(), &mut Vec::new()),
                Some(CompoundTerm::Literal(literal)) => literal_term(self.compound_literal(literal)),
                Some(CompoundTerm::Backquoted(backquoted)) => {
                    self.backquoted(backquoted);
                    TermKind::Opaque
                }
                Some(CompoundTerm::Parameter(parameter)) => {
                    self.parameter(parameter);
                    TermKind::Opaque
                }
                Some(CompoundTerm::Collection(_) | CompoundTerm::ReifiedTriple(_)) => TermKind::Opaque,
                None => literal_term(self.literal_token(node)),
            },
        };
        Term { span: node.span(), is_final: self.is_final(node, &kind), kind }
    }

    /// A placeholder such as `ex:{{ name }}` uses its prefix.
    fn placeholder(&mut self, token: Node<'t>) {
        self.gap(token.span());
        if let Some((prefix, _)) = token.text().split_once(':')
            && !prefix.contains(['<', '{', '%', '@'])
        {
            self.use_prefix(prefix, token.span());
        }
    }

    fn literal_token(&mut self, token: Node<'t>) -> Option<Literal> {
        match token.kind() {
            Kind::Boolean => Some(token.text().eq_ignore_ascii_case("true").into()),
            Kind::String => self.string(token).map(Literal::new_simple_literal),
            kind => number(token.text(), kind),
        }
    }

    fn compound_literal(&mut self, literal: ast::Literal<'t>) -> Option<Literal> {
        if let Some(digits) = literal.number() {
            return number(literal.syntax().text(), digits.kind());
        }
        if let Some(tag) = literal.language_tag() {
            if self.is_template && has_placeholder_inside(tag.text()) {
                self.gap(tag.span());
                return None;
            }
            return Some(language_tagged(self.string(literal.string())?, &tag.text()[1..]));
        }
        let datatype = literal.datatype()?;
        // The datatype uses its prefix even if the value is hidden.
        let mut value = self.string(literal.string());
        if self.string_holds_placeholder(literal.string().text(), true) {
            self.gap(literal.span());
            value = None;
        }
        let TermKind::Iri(datatype) = self.simple_term(datatype).kind else { return None };
        Some(Literal::new_typed_literal(value?, datatype.into_named_node()))
    }

    /// The value of a string. `None` if a placeholder hides it, or if it is not closed.
    pub(super) fn string(&mut self, token: Node<'t>) -> Option<String> {
        let text = token.text();
        if token.kind() == Kind::Placeholder || self.string_holds_placeholder(text, false) {
            self.gap(token.span());
            return None;
        }
        let quote = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| text.starts_with(quote))?;
        let content = text[quote.len()..].strip_suffix(quote)?;
        Some(self.unescape(content, token.span().start() + quote.len(), Quoted::String).into_owned())
    }

    pub(super) fn path(&mut self, node: Node<'t>) -> Path {
        let compound = CompoundPath::cast(node).and_then(|path| self.compound_path(path));
        let kind = compound.unwrap_or_else(|| PathKind::Link(self.simple_term(node)));
        Path { span: node.span(), kind }
    }

    /// `None` if a syntax error left it with no operand.
    fn compound_path(&mut self, path: CompoundPath<'t>) -> Option<PathKind> {
        let first = path.operands().next();
        Some(match (path, first) {
            (CompoundPath::PathNegation(_), _) => self.negated_set(path),
            (_, None) => return None,
            (CompoundPath::PathGroup(_), Some(inner)) => self.path(inner).kind,
            (CompoundPath::PathInverse(_), Some(inner)) => PathKind::Inverse(Box::new(self.path(inner))),
            (CompoundPath::PathRepeat(repeat), Some(inner)) => {
                let repetition = match repeat.operator() {
                    Some(Kind::Star) => Repetition::ZeroOrMore,
                    Some(Kind::Plus) => Repetition::OneOrMore,
                    Some(Kind::Question) => Repetition::ZeroOrOne,
                    _ => self.path_range(repeat),
                };
                PathKind::Repeat(Box::new(self.path(inner)), repetition)
            }
            (CompoundPath::PathSequence(_), _) => PathKind::Sequence(self.path_operands(path)),
            (CompoundPath::PathAlternative(_), _) => PathKind::Alternative(self.path_operands(path)),
        })
    }

    fn path_operands(&mut self, path: CompoundPath<'t>) -> Vec<Path> {
        let mut operands = Vec::new();
        // Jena reads `:p^:q` as `:p/^:q`.
        let mut is_inverted = false;
        for child in path.syntax().children() {
            if child.kind().is_path() {
                let operand = self.path(child);
                operands.push(if is_inverted {
                    Path { span: child.span(), kind: PathKind::Inverse(Box::new(operand)) }
                } else {
                    operand
                });
            }
            is_inverted = child.kind() == Kind::Caret;
        }
        operands
    }

    /// `!(a|^b)` is `!a | ^!b`.
    fn negated_set(&mut self, set: CompoundPath<'t>) -> PathKind {
        let path = |kind| Path { span: set.span(), kind };
        let mut forward = Vec::new();
        let mut backward = Vec::new();
        for member in set.operands() {
            match ast::PathInverse::cast(member) {
                Some(inverse) => backward.push(self.simple_term(inverse.operand().unwrap_or(member))),
                None => forward.push(self.simple_term(member)),
            }
        }
        if backward.is_empty() {
            return PathKind::AnyBut(forward);
        }
        let inverse = PathKind::Inverse(Box::new(path(PathKind::AnyBut(backward))));
        if forward.is_empty() {
            return inverse;
        }
        PathKind::Alternative(vec![path(PathKind::AnyBut(forward)), path(inverse)])
    }
}

fn literal_term(literal: Option<Literal>) -> TermKind {
    literal.map_or(TermKind::Opaque, TermKind::Literal)
}

/// `None` if the kind is not that of a number.
fn number(text: &str, kind: Kind) -> Option<Literal> {
    let datatype = match kind {
        Kind::Integer => xsd::INTEGER,
        Kind::Decimal => xsd::DECIMAL,
        Kind::Double => xsd::DOUBLE,
        _ => return None,
    };
    Some(Literal::new_typed_literal(text, datatype))
}

fn language_tagged(value: String, tag: &str) -> Literal {
    match tag.split_once("--") {
        None => Literal::new_language_tagged_literal_unchecked(value, tag.to_ascii_lowercase()),
        Some((language, direction)) => {
            let direction = if direction == "rtl" { BaseDirection::Rtl } else { BaseDirection::Ltr };
            Literal::new_directional_language_tagged_literal_unchecked(value, language.to_ascii_lowercase(), direction)
        }
    }
}
