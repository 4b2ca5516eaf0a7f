//! The settings whose value is one of a few names.

use super::error::{InvalidSetting, SettingError};
use crate::dialect::Dialect;

/// Finds a value by its name. `kind` names the setting in the error.
pub fn choose<T: Copy>(kind: &str, written: &str, choices: &[(&str, T)]) -> Result<T, InvalidSetting> {
    if let Some((_, value)) = choices.iter().find(|(name, _)| *name == written) {
        return Ok(*value);
    }
    let known = choices.iter().map(|(name, _)| (*name).to_owned()).collect();
    Err(SettingError::UnknownName { kind: kind.to_owned(), name: written.to_owned(), known }.into())
}

macro_rules! named_choice {
    ($(#[$doc:meta])* $type:ident $kind:literal { $($(#[$variant_doc:meta])* $variant:ident $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type { $($(#[$variant_doc])* $variant,)* }

        impl $type {
            /// The name used in flags and in `sparqlint.toml`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl std::str::FromStr for $type {
            type Err = InvalidSetting;

            fn from_str(name: &str) -> Result<Self, InvalidSetting> {
                choose($kind, name, &[$(($name, Self::$variant),)*])
            }
        }
    };
}

named_choice! {
    /// Where a query will be evaluated.
    Target "target" {
        /// On the Web of Linked Data, by lookups. The query must be Web-safe.
        Web "web",
        /// In a triple store.
        Endpoint "endpoint",
    }
}

impl std::str::FromStr for Dialect {
    type Err = InvalidSetting;

    fn from_str(name: &str) -> Result<Self, InvalidSetting> {
        choose("dialect", name, &Self::ALL.iter().map(|dialect| (dialect.name(), *dialect)).collect::<Vec<_>>())
    }
}

named_choice! {
    /// How a rule's diagnostics are reported.
    Level "level" {
        /// Not at all.
        Off "off",
        /// As warnings.
        Warning "warning",
        /// As errors.
        Error "error",
    }
}

named_choice! {
    /// How the formatter writes keywords and the names of built-in functions.
    KeywordCase "keyword case" {
        /// `SELECT` and `STR`. A few functions have their usual mixed case, such as `isIRI`.
        Upper "upper",
        /// `select` and `str`.
        Lower "lower",
        /// As they are written.
        Preserve "preserve",
    }
}
