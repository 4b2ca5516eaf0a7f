//! Constants and paths.

use oxrdf::BaseDirection;
use oxrdf::vocab::{rdf, xsd};
use spargebra::term::Literal;

use super::escapes::Quoted;
use super::*;
use crate::syntax::holds_placeholder;

impl<'t> Lowerer<'t> {
    /// Any term that stands for no triples of its own.
    pub(super) fn simple_term(&mut self, node: Node<'t>) -> Term {
        let kind = match node.kind() {
            Kind::Variable => {
                let named = self.variable(node);
                self.check_variable(named);
                TermKind::Variable(named.var)
            }
            Kind::PrefixedName => self.prefixed_name(node),
            Kind::Iri => self.full_iri(node),
            Kind::A => TermKind::Iri(rdf::TYPE.into_owned()),
            Kind::BlankLabel => TermKind::Variable(self.labelled(node)),
            Kind::BlankNode => return self.anonymous("[]", node.span()),
            Kind::TripleTerm => self.inner_triple(node, &mut Vec::new()),
            Kind::Placeholder => {
                self.placeholder(node);
                TermKind::Opaque
            }
            _ => self.literal(node).map_or(TermKind::Opaque, TermKind::Literal),
        };
        Term { span: node.span(), kind }
    }

    fn placeholder(&mut self, node: Node<'t>) {
        self.gap(node.span());
        match node.text().split_once(':').filter(|_| !node.text().starts_with('<')) {
            Some((prefix, _)) if !prefix.contains('{') => drop(self.use_prefix(prefix, node.span())),
            _ => {}
        }
    }

    fn literal(&mut self, node: Node<'t>) -> Option<Literal> {
        let last = node.children().last().unwrap_or(node);
        let datatype = match last.kind() {
            Kind::Integer => xsd::INTEGER,
            Kind::Decimal => xsd::DECIMAL,
            Kind::Double => xsd::DOUBLE,
            Kind::Boolean => return Some(node.text().eq_ignore_ascii_case("true").into()),
            Kind::String => return self.string(last).map(Literal::new_simple_literal),
            Kind::LanguageTag => return Some(tagged(self.string(node.head())?, &last.text()[1..])),
            kind if kind.is_iri() => {
                return match (self.string(node.head()), self.simple_term(last).kind) {
                    (Some(value), TermKind::Iri(datatype)) => Some(Literal::new_typed_literal(value, datatype)),
                    _ => None,
                };
            }
            _ => return None,
        };
        Some(Literal::new_typed_literal(node.text(), datatype))
    }

    /// `None` if a placeholder hides the value.
    pub(super) fn string(&mut self, node: Node<'t>) -> Option<String> {
        let text = node.text();
        if node.kind() == Kind::Placeholder || (self.settings.templates && holds_placeholder(text)) {
            self.gap(node.span());
            return None;
        }
        let quote = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| text.starts_with(quote))?;
        let content = text[quote.len()..].strip_suffix(quote)?;
        Some(self.unescape(content, node.span().start() + quote.len(), Quoted::String).into_owned())
    }

    pub(super) fn path(&mut self, node: Node<'t>) -> Path {
        let span = node.span();
        let mut parts = node.children_where(Kind::is_path);
        let kind = match (node.kind(), parts.clone().next()) {
            (Kind::PathGroup, Some(inner)) => self.path(inner).kind,
            (Kind::PathInverse, Some(inner)) => PathKind::Inverse(Box::new(self.path(inner))),
            (Kind::PathRepeat, Some(inner)) => {
                let repetition = match node.children().last().map(Node::kind) {
                    Some(Kind::Star) => Repetition::ZeroOrMore,
                    Some(Kind::Plus) => Repetition::OneOrMore,
                    _ => Repetition::ZeroOrOne,
                };
                PathKind::Repeat(Box::new(self.path(inner)), repetition)
            }
            (Kind::PathSequence, Some(_)) => PathKind::Sequence(parts.map(|step| self.path(step)).collect()),
            (Kind::PathAlternative, Some(_)) => PathKind::Alternative(parts.map(|choice| self.path(choice)).collect()),
            (Kind::PathNegation, _) => self.negated_set(span, &mut parts),
            _ => PathKind::Link(self.simple_term(node)),
        };
        Path { span, kind }
    }

    /// `!(a|^b)` is `!a | ^!b`.
    fn negated_set(&mut self, span: Span, members: &mut dyn Iterator<Item = Node<'t>>) -> PathKind {
        let (mut forward, mut backward) = (Vec::new(), Vec::new());
        for member in members {
            match member.children().last() {
                Some(inverted) => backward.push(self.simple_term(inverted)),
                None => forward.push(self.simple_term(member)),
            }
        }
        if backward.is_empty() {
            return PathKind::AnyBut(forward);
        }
        let inverse = PathKind::Inverse(Box::new(Path { span, kind: PathKind::AnyBut(backward) }));
        if forward.is_empty() {
            return inverse;
        }
        PathKind::Alternative([PathKind::AnyBut(forward), inverse].map(|kind| Path { span, kind }).into())
    }
}

fn tagged(value: String, tag: &str) -> Literal {
    match tag.split_once("--") {
        None => Literal::new_language_tagged_literal_unchecked(value, tag.to_ascii_lowercase()),
        Some((language, direction)) => {
            let direction = if direction == "rtl" { BaseDirection::Rtl } else { BaseDirection::Ltr };
            Literal::new_directional_language_tagged_literal_unchecked(value, language.to_ascii_lowercase(), direction)
        }
    }
}
