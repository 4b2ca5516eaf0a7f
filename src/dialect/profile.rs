//! What is known of one engine.

use super::feature::Feature;

/// The starts of IRIs.
type Namespaces = &'static [&'static str];

#[derive(Debug)]
pub struct Profile {
    /// Its name in messages.
    pub engine: &'static str,
    /// The prefixes that it declares for every query.
    pub prefixes: &'static [(&'static str, &'static str)],
    /// Those of them that give it away. Others, such as `rdfs:` or `p:`, may just have been forgotten.
    pub own_prefixes: &'static [&'static str],
    /// The keywords that give it away, each with the start of the next token.
    pub own_keywords: &'static [(&'static str, &'static str)],
    /// How the prefixes start whose declarations set its options, and so need no use.
    pub option_prefixes: &'static [&'static str],
    /// A triple with such a subject or predicate passes an argument to the engine, and matches no data.
    pub arguments: Namespaces,
    /// A triple with such a subject only tunes the engine.
    pub hints: Namespaces,
    /// Further predicates that it computes, so that no dump has them.
    pub computed: Namespaces,
    /// Its functions and predicates that need no declaration.
    pub built_in: Namespaces,
    /// Its functions that are never aggregates.
    pub plain_functions: Namespaces,
    pub aggregates: &'static [&'static str],
    /// The predicates that search a text index. Unlike other arguments, they give any number of rows.
    pub text_searches: &'static [&'static str],
    /// Its keywords that the parser has no grammar for.
    pub unread_words: &'static [Word<'static>],
    pub features: &'static [Feature],
    pub endpoint: Endpoint,
}

/// How an engine departs from the SPARQL protocol.
#[derive(Debug)]
pub struct Endpoint {
    /// A header that only it sends. It tells the engine where a proxy has replaced the Server header.
    pub own_header: Option<&'static str>,
    /// It answers an ASK with this column, which has no row for false.
    pub ask_column: Option<&'static str>,
    /// Its column for a `SELECT *` that has no variable.
    pub filler_column: Option<&'static str>,
    /// It refuses a declaration of these prefixes.
    pub reserved_prefixes: &'static [&'static str],
}

/// A keyword in capitals, by what it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word<'a> {
    Form(&'a str),
    Pattern(&'a str),
    Function(&'a str),
    /// Something after the query.
    Definition(&'a str),
}

impl Profile {
    pub(super) const EMPTY: Self = Self {
        engine: "",
        prefixes: &[],
        own_prefixes: &[],
        own_keywords: &[],
        option_prefixes: &[],
        arguments: &[],
        hints: &[],
        computed: &[],
        built_in: &[],
        plain_functions: &[],
        aggregates: &[],
        text_searches: &[],
        unread_words: &[],
        features: &[],
        endpoint: Endpoint { own_header: None, ask_column: None, filler_column: None, reserved_prefixes: &[] },
    };

    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    pub fn namespace(&self, prefix: &str) -> Option<&'static str> {
        self.prefixes.iter().find(|(known, _)| *known == prefix).map(|(_, namespace)| *namespace)
    }

    pub fn is_built_in(&self, iri: &str) -> bool {
        starts_with_any(iri, self.built_in)
    }

    pub fn is_hint(&self, iri: &str) -> bool {
        starts_with_any(iri, self.hints)
    }
}

pub(super) fn starts_with_any(text: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| text.starts_with(start))
}
