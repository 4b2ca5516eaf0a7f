//! What the rewrites need to know about the file: what its names mean, and how it is written.

use std::borrow::Cow;
use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::{IriForm, Prefix};
use crate::dialect::Feature;
use crate::semantic::Model;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::Span;

pub struct File<'c, 'a> {
    model: &'c Model<'a>,
    /// Every node and token, in the order of the text.
    pub nodes: Vec<Node<'a>>,
    /// The namespace of each prefixed name.
    namespaces: FxHashMap<Span, &'a str>,
    variable_names: FxHashSet<&'a str>,
    has_lower_case_keywords: bool,
    /// Whether it is a format string, where `{{` stands for `{`.
    pub has_doubled_braces: bool,
}

impl<'a> Deref for File<'_, 'a> {
    type Target = Model<'a>;

    fn deref(&self) -> &Model<'a> {
        self.model
    }
}

impl<'c, 'a> File<'c, 'a> {
    pub fn new(model: &'c Model<'a>) -> Self {
        let nodes: Vec<Node> = model.root().descendants().collect();
        let document = model.document;
        let mut namespaces = FxHashMap::default();
        for iri in &document.iris {
            if let IriForm::Prefixed(index) = iri.form
                && let Some(namespace) = &document.prefixes[index].namespace
            {
                namespaces.insert(iri.span, namespace.as_str());
            }
        }
        let of_kind = |kind| nodes.iter().filter(move |node| node.kind() == kind).map(|node| node.text());
        let variable_names = of_kind(Kind::Variable).map(|variable| &variable[1..]).collect();
        let has_doubled_braces = model.tree.is_template && are_braces_doubled(model.source.text(), &nodes);
        let keywords = nodes.iter().filter(|node| node.kind().is_keyword());
        let (lower, other): (Vec<&Node>, Vec<&Node>) =
            keywords.partition(|keyword| keyword.text().starts_with(char::is_lowercase));
        let has_lower_case_keywords = lower.len() > other.len();
        Self { model, nodes, namespaces, variable_names, has_lower_case_keywords, has_doubled_braces }
    }

    /// Whether the feature ties the query to its engine, because the engine that it moves to lacks it.
    pub fn ties(&self, feature: Feature) -> bool {
        !self.settings.destination().has(feature)
    }

    /// Every node of a type.
    pub fn all<T: AstNode<'a>>(&self) -> impl Iterator<Item = T> {
        self.nodes.iter().filter_map(|node| T::cast(*node))
    }

    /// The IRI that a token stands for.
    pub fn iri(&self, token: Node<'a>) -> Option<Cow<'a, str>> {
        match token.kind() {
            Kind::Iri => Some(token.text().trim_matches(['<', '>']).into()),
            Kind::PrefixedName => {
                let (_, local) = token.text().split_once(':')?;
                Some(format!("{}{local}", self.namespaces.get(&token.span())?).into())
            }
            _ => None,
        }
    }

    pub fn is_iri(&self, token: Node<'a>, iri: &str) -> bool {
        self.iri(token).is_some_and(|own| own == iri)
    }

    /// The calls of one service.
    pub fn services(&self, iri: &str) -> impl Iterator<Item = ast::ServicePattern<'a>> {
        self.all()
            .filter(move |service: &ast::ServicePattern| service.name().is_some_and(|name| self.is_iri(name, iri)))
    }

    /// The last prefix of that name which the query declares or uses.
    fn prefix(&self, name: &str) -> Option<&'a Prefix> {
        self.document.prefixes.iter().rfind(|known| self.text(known.name) == name)
    }

    /// The namespace that a prefix has in the query.
    pub fn namespace(&self, prefix: &str) -> Option<&'a str> {
        match self.prefix(prefix) {
            Some(known) => known.namespace.as_deref(),
            None => self.settings.namespace(prefix),
        }
    }

    /// An IRI with its usual prefix if the query has that prefix, and otherwise in full.
    pub fn write_iri(&self, prefix: &str, namespace: &str, local: &str) -> String {
        // No fix declares a prefix where a placeholder may do so.
        let is_known = !self.document.gaps.prologue || self.prefix(prefix).is_some();
        if is_known && self.namespace(prefix) == Some(namespace) {
            format!("{prefix}:{local}")
        } else {
            format!("<{namespace}{local}>")
        }
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.variable_names.contains(name)
    }

    pub fn has_parameter(&self, name: &str) -> bool {
        self.settings.is_parameter(name) || self.directives.parameters.iter().any(|declared| declared == name)
    }

    /// Writes upper-case keywords and braces as the file does. `text` must hold nothing of the user's.
    pub fn styled(&self, text: &str) -> String {
        let text = if self.has_lower_case_keywords { text.to_lowercase() } else { text.to_owned() };
        if self.has_doubled_braces { text.replace('{', "{{").replace('}', "}}") } else { text }
    }

    pub fn spans_lines(&self, span: Span) -> bool {
        self.lines().line_of(span.start()) != self.lines().line_of(span.end())
    }
}

/// Where `{{` also makes sense as two groups, the parser takes it for two tokens.
fn are_braces_doubled(text: &str, nodes: &[Node]) -> bool {
    let mut starts = nodes.iter().filter(|node| node.kind() == Kind::OpenBrace).map(|brace| brace.span().start());
    starts.all(|start| text[start..].starts_with("{{") || text[..start].ends_with('{'))
}

/// The head of a SERVICE, without its block.
pub fn service_head(service: ast::ServicePattern) -> Span {
    service.keyword().span().to(service.name().unwrap_or(service.keyword()).span())
}

/// The quote and the content of a string on one line that has no escapes. It may have a tag or a datatype.
pub fn plain_string(term: Node<'_>) -> Option<(char, &str)> {
    let token = term.first_token();
    let quote = token.text().chars().next().filter(|_| token.kind() == Kind::String)?;
    let content = token.text().trim_matches(quote);
    (!content.contains(['\\', quote, '\n', '\r'])).then_some((quote, content))
}
