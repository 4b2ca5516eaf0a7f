//! The `Rule` enum, generated from the table of rules.

use std::fmt;
use std::str::FromStr;

use super::Severity;
use super::metadata::{Category, DefaultLevel, FixAvailability, Metadata, Requirement, Validity, category_of_folder};
use super::table::rule_table;
use crate::text::wording;

macro_rules! requirements {
    (-) => {
        &[]
    };
    ([$($requirement:ident),*]) => {
        &[$(Requirement::$requirement),*]
    };
}

macro_rules! define_rule {
    ($(
        $variant:ident $name:literal $folder:ident::$module:ident
        $level:ident $priority:literal $validity:ident $fix:ident $needs:tt;
    )*) => {
        /// A kind of diagnostic. [`Rule::documentation`] explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
        }

        static METADATA: &[Metadata] = &[$(Metadata {
            name: $name,
            category: category_of_folder!($folder),
            level: DefaultLevel::$level,
            priority: $priority,
            validity: Validity::$validity,
            fix: FixAvailability::$fix,
            requirements: requirements!($needs),
        },)*];
    };
}

rule_table!(define_rule);

impl Rule {
    /// The name used in reports, flags, comments and `sparqlint.toml`.
    pub fn name(self) -> &'static str {
        self.metadata().name
    }

    /// The severity of its diagnostics unless the settings choose another.
    pub fn severity(self) -> Severity {
        self.default_level().severity()
    }

    /// Its position in [`Rule::ALL`].
    pub(crate) fn index(self) -> usize {
        self as usize
    }

    pub(crate) fn category(self) -> Category {
        self.metadata().category
    }

    pub(crate) fn default_level(self) -> DefaultLevel {
        self.metadata().level
    }

    pub(crate) fn is_on_by_default(self) -> bool {
        self.default_level() != DefaultLevel::Off
    }

    /// Of two diagnostics with one cause, the one with the lower number is kept.
    pub(crate) fn priority(self) -> u16 {
        self.metadata().priority
    }

    pub(crate) fn validity(self) -> Validity {
        self.metadata().validity
    }

    pub(crate) fn fix_availability(self) -> FixAvailability {
        self.metadata().fix
    }

    pub(crate) fn requirements(self) -> &'static [Requirement] {
        self.metadata().requirements
    }

    /// Whether it is about Web-safeness.
    pub(crate) fn is_about_safety(self) -> bool {
        self.category() == Category::Safety
    }

    /// Whether its diagnostics mean that some of the file could not be read.
    pub(crate) fn stops_parsing(self) -> bool {
        matches!(self.validity(), Validity::InvalidSyntax | Validity::Unreadable)
    }

    /// Whether its diagnostics mean that the file is not valid SPARQL.
    pub(crate) fn makes_invalid(self) -> bool {
        self.validity() != Validity::Valid
    }

    fn metadata(self) -> &'static Metadata {
        &METADATA[self.index()]
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A name that no rule has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownRule {
    name: String,
    pub(crate) nearest: Option<&'static str>,
}

impl fmt::Display for UnknownRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "there is no rule `{}`; ", wording::excerpt(&self.name))?;
        match self.nearest {
            Some(nearest) => write!(f, "did you mean `{nearest}`?"),
            None => f.write_str("`sparqlint rule` lists them"),
        }
    }
}

impl std::error::Error for UnknownRule {}

impl FromStr for Rule {
    type Err = UnknownRule;

    fn from_str(name: &str) -> Result<Self, UnknownRule> {
        match Self::ALL.iter().find(|rule| rule.name() == name) {
            Some(rule) => Ok(*rule),
            None => Err(UnknownRule { name: name.to_owned(), nearest: similar_rule_name(name) }),
        }
    }
}

/// The rule name that `name` is a typo for, or the start of.
fn similar_rule_name(name: &str) -> Option<&'static str> {
    const MIN_ABBREVIATION: usize = 4;
    let mut names = Rule::ALL.iter().map(|rule| rule.name());
    let nearest = wording::nearest(name, names.clone());
    if nearest.is_some() || name.len() < MIN_ABBREVIATION {
        return nearest;
    }
    names.find(|known| known.starts_with(name))
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    /// The rules of version 0.1.0, in order.
    const RELEASED: &str = "\
        unbounded-subject unbounded-source fallible-subject unfetchable-subject syntax-error undeclared-prefix \
        invalid-escape ungrouped-variable misplaced-aggregate rebound-variable mismatched-values-row \
        reused-blank-node forbidden-update-term exceeded-limit binary-file byte-order-mark legacy-encoding \
        empty-file invalid-directive unbound-variable out-of-scope-variable leading-optional maybe-unbound-join \
        disjoint-minus cartesian-product constant-bound-test invalid-literal impossible-comparison invalid-regex \
        unknown-term suspicious-namespace unused-prefix duplicate-prefix relative-iri offset-without-order \
        unused-suppression";

    #[test]
    fn released_rules_keep_their_positions_and_discriminants() {
        for (position, name) in RELEASED.split(' ').enumerate() {
            let rule = Rule::ALL[position];
            assert_eq!((rule.name(), rule as usize), (name, position), "add new rules at the end of the table");
        }
    }

    #[test]
    fn names_are_unique_and_match_the_variants() {
        assert!(Rule::ALL.iter().map(|rule| rule.name()).all_unique());
        for rule in Rule::ALL {
            assert_eq!(rule.name().replace('-', ""), format!("{rule:?}").to_lowercase());
        }
    }
}
