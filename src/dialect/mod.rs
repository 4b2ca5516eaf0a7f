//! What each engine accepts and does. Other code asks a profile for a feature, and never names a dialect.

mod detection;
pub mod engines;
mod feature;
mod profile;

pub use detection::{Detection, detect};
pub use feature::Feature;
use profile::starts_with_any;
pub use profile::{Profile, Word};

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
}

impl Dialect {
    /// Whether the engine is known.
    pub(crate) fn has_engine(self) -> bool {
        self != Self::Standard
    }

    pub(crate) fn with_engines() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|dialect| dialect.has_engine())
    }

    /// The first dialect that has the feature.
    pub(crate) fn with(feature: Feature) -> Option<Self> {
        Self::with_engines().find(|dialect| dialect.profile().has(feature))
    }
}

pub fn engines_where(wanted: impl Fn(&Profile) -> bool) -> impl Iterator<Item = &'static Profile> {
    engines::ALL.iter().copied().filter(move |profile| wanted(profile))
}

#[cfg(feature = "run")]
pub fn any_engine(wanted: impl Fn(&Profile) -> bool) -> bool {
    engines_where(wanted).next().is_some()
}

/// Such as "Jena and Virtuoso".
pub fn names_where(wanted: impl Fn(&Profile) -> bool) -> String {
    list(engines_where(wanted).map(|profile| profile.engine), "and")
}

pub fn names_with(feature: Feature) -> String {
    names_where(|profile| profile.has(feature))
}

// These IRIs and names mean the same whatever the dialect is, since only their own engine would see them.

pub fn is_store_argument(iri: &str) -> bool {
    engines::ALL.iter().any(|profile| starts_with_any(iri, profile.arguments))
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
