//! What is known of one engine.

use super::feature::Feature;
use super::mistake::Mistake;
use super::restriction::Restriction;

/// The starts of IRIs.
type Namespaces = &'static [&'static str];

#[derive(Debug)]
pub struct Profile {
    /// Its name in messages.
    pub engine: &'static str,
    /// The engine whose parser it uses. A message that names that one leaves this one out.
    pub based_on: &'static str,
    /// The prefixes that it declares for every query.
    pub prefixes: &'static [(&'static str, &'static str)],
    /// Those of them that give it away. Others, such as `rdfs:` or `p:`, may just have been forgotten.
    pub own_prefixes: &'static [&'static str],
    /// The keywords that give it away, each with the start of the next token.
    pub own_keywords: &'static [(&'static str, &'static str)],
    /// The words that show in a project's compose and server files that it runs this engine.
    pub server_marks: &'static [&'static str],
    /// The names of its packages. A project that has one may still send its queries elsewhere.
    pub library_marks: &'static [&'static str],
    /// The functions, predicates, services and graphs that it gives a meaning, and most other engines do not.
    pub extensions: Namespaces,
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
    /// The functions that it calls by a keyword.
    pub functions: &'static [&'static str],
    /// Keywords, IRIs, and namespaces that end in `#`.
    pub aggregates: &'static [&'static str],
    /// How the variables start that it binds without a pattern naming them.
    pub implicit_variables: &'static [&'static str],
    /// The predicates that search a text index. Unlike other arguments, they give any number of rows.
    pub text_searches: &'static [&'static str],
    /// Its keywords that the parser has no grammar for.
    pub unread_words: &'static [Word<'static>],
    pub features: &'static [Feature],
    /// The invalid queries that it accepts, each with what it does then.
    pub mistakes: &'static [(Mistake, &'static str)],
    pub restrictions: &'static [Restriction],
    /// The common forms that most installations still refuse, each with the first release that accepts it.
    pub lifted_restrictions: &'static [(Restriction, &'static str)],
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
    /// Something after the query.
    Definition(&'a str),
}

impl Profile {
    pub(super) const EMPTY: Self = Self {
        engine: "",
        based_on: "",
        server_marks: &[],
        library_marks: &[],
        extensions: &[],
        functions: &[],
        implicit_variables: &[],
        mistakes: &[],
        restrictions: &[],
        lifted_restrictions: &[],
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

    pub fn is_based_on(&self, base: &Self) -> bool {
        self.based_on == base.engine
    }

    pub fn refuses(&self, restriction: Restriction) -> bool {
        self.restrictions.contains(&restriction) || self.lifted_in(restriction).is_some()
    }

    pub fn lifted_in(&self, restriction: Restriction) -> Option<&'static str> {
        self.lifted_restrictions.iter().find(|(known, _)| *known == restriction).map(|(_, release)| *release)
    }

    /// What it does with the mistake. `None` if it refuses the query.
    pub fn effect_of(&self, mistake: Mistake) -> Option<&'static str> {
        self.mistakes.iter().find(|(known, _)| *known == mistake).map(|(_, effect)| *effect)
    }

    pub fn has_extension(&self, iri: &str) -> bool {
        starts_with_any(iri, self.extensions)
    }

    /// Whether it is known to have a function or an aggregate with this keyword.
    pub fn has_keyword_function(&self, word: &str) -> bool {
        self.functions.iter().chain(self.aggregates).any(|name| name.eq_ignore_ascii_case(word))
    }

    /// `name` is a keyword or an IRI.
    pub fn is_aggregate(&self, name: &str) -> bool {
        self.aggregates
            .iter()
            .any(|own| own.eq_ignore_ascii_case(name) || (own.ends_with('#') && name.starts_with(own)))
    }

    pub fn binds_implicitly(&self, variable: &str) -> bool {
        starts_with_any(variable, self.implicit_variables)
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
