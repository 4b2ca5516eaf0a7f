//! What each engine accepts and does. Other code asks a profile for a feature, and never names a dialect.

mod detection;
pub mod engines;
mod feature;
mod mistake;
mod profile;
mod restriction;

pub use detection::{Detection, detect};
pub use feature::{Feature, Meaning};
pub use mistake::Mistake;
use profile::starts_with_any;
pub use profile::{Profile, Word};
pub use restriction::Restriction;

use crate::text::wording::list;

macro_rules! dialects {
    ($($(#[$attribute:meta])* $variant:ident $name:literal $profile:expr;)*) => {
        /// Which vendor's extensions to SPARQL are accepted.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Dialect { $($(#[$attribute])* $variant,)* }

        impl Dialect {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name used in flags and in `sparqlint.toml`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub(crate) fn profile(self) -> &'static Profile {
                match self { $(Self::$variant => &$profile,)* }
            }
        }
    };
}

dialects! {
    /// Only SPARQL 1.1 and 1.2.
    #[default]
    Standard "standard" Profile::EMPTY;
    /// The Wikidata Query Service.
    Wikidata "wikidata" engines::wikidata::PROFILE;
    /// OpenLink Virtuoso.
    Virtuoso "virtuoso" engines::virtuoso::PROFILE;
    /// Apache Jena and Fuseki.
    Jena "jena" engines::jena::PROFILE;
    /// Eclipse RDF4J.
    Rdf4j "rdf4j" engines::rdf4j::PROFILE;
    /// Ontotext GraphDB.
    GraphDb "graphdb" engines::rdf4j::GRAPHDB;
    /// RDFLib, for Python.
    RdfLib "rdflib" engines::rdflib::PROFILE;
    /// Oxigraph.
    Oxigraph "oxigraph" engines::oxigraph::PROFILE;
    /// QLever.
    QLever "qlever" engines::qlever::PROFILE;
    /// Stardog.
    Stardog "stardog" engines::stardog::PROFILE;
    /// Blazegraph, without Wikidata's prefixes and services.
    Blazegraph "blazegraph" engines::blazegraph::PROFILE;
    /// Amazon Neptune.
    Neptune "neptune" engines::blazegraph::NEPTUNE;
}

impl Dialect {
    /// Whether the engine is known.
    pub(crate) fn has_engine(self) -> bool {
        self != Self::Standard
    }

    /// Those that are based on another come last.
    pub(crate) fn with_engines() -> impl Iterator<Item = Self> {
        let all = Self::ALL.iter().copied().filter(|dialect| dialect.has_engine());
        let is_base = |dialect: &Self| dialect.profile().based_on.is_empty();
        all.clone().filter(is_base).chain(all.filter(move |dialect| !is_base(dialect)))
    }
}

/// Such as "`--dialect jena` or `--dialect qlever`". `None` if no dialect is wanted.
pub fn flags_where(wanted: impl Fn(&Profile) -> bool) -> Option<String> {
    let names: Vec<&str> =
        Dialect::with_engines().filter(|dialect| wanted(dialect.profile())).map(Dialect::name).collect();
    let flag = |(index, name): (usize, &&str)| {
        if index == 0 || names.len() == 2 { format!("`--dialect {name}`") } else { format!("`{name}`") }
    };
    (!names.is_empty()).then(|| list(names.iter().enumerate().map(flag), "or"))
}

pub fn engines_where(wanted: impl Fn(&Profile) -> bool) -> impl Iterator<Item = &'static Profile> {
    engines::ALL.iter().copied().filter(move |profile| wanted(profile))
}

pub fn any_engine(wanted: impl Fn(&Profile) -> bool) -> bool {
    engines_where(wanted).next().is_some()
}

/// Such as "Jena and Virtuoso".
pub fn names_where(wanted: impl Fn(&Profile) -> bool) -> String {
    let engines: Vec<&Profile> = engines_where(wanted).collect();
    let is_implied = |profile: &Profile| engines.iter().any(|base| profile.is_based_on(base));
    list(engines.iter().filter(|profile| !is_implied(profile)).map(|profile| profile.engine), "and")
}

pub fn names_with(feature: Feature) -> String {
    names_where(|profile| profile.has(feature))
}

// These IRIs and names mean the same whatever the dialect is, since only their own engine would see them.

pub fn is_store_argument(iri: &str) -> bool {
    engines::ALL.iter().any(|profile| starts_with_any(iri, profile.arguments))
}

pub fn is_extension(iri: &str) -> bool {
    engines::ALL.iter().any(|profile| profile.has_extension(iri))
}

pub fn is_computed(iri: &str) -> bool {
    is_store_argument(iri) || engines::ALL.iter().any(|profile| starts_with_any(iri, profile.computed))
}

pub fn is_text_search(iri: &str) -> bool {
    engines::ALL.iter().any(|profile| profile.text_searches.contains(&iri))
}

pub fn is_plain_function(iri: &str) -> bool {
    engines::ALL.iter().any(|profile| starts_with_any(iri, profile.plain_functions))
}

pub fn is_option_prefix(name: &str) -> bool {
    engines::ALL.iter().any(|profile| starts_with_any(name, profile.option_prefixes))
}
