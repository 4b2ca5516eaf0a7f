//! The types of the columns in the table of rules.

use super::Severity;

/// One row of the table.
#[derive(Clone, Copy)]
pub(super) struct Metadata {
    pub name: &'static str,
    pub category: Category,
    pub level: DefaultLevel,
    pub priority: u16,
    pub validity: Validity,
    pub fix: FixAvailability,
    pub requirements: &'static [Requirement],
}

/// What a rule is about. Each category has a folder in `lint/rules`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Category {
    Safety,
    Validity,
    Correctness,
    Vocabulary,
    Data,
    Style,
    File,
    Directives,
}

/// The category whose rules are in a folder.
#[rustfmt::skip]
macro_rules! category_of_folder {
    (safety) => { Category::Safety };
    (validity) => { Category::Validity };
    (correctness) => { Category::Correctness };
    (vocabulary) => { Category::Vocabulary };
    (data) => { Category::Data };
    (style) => { Category::Style };
    (file) => { Category::File };
    (directives) => { Category::Directives };
}

pub(super) use category_of_folder;

#[cfg(any(test, feature = "cli"))]
impl Category {
    pub fn name(self) -> &'static str {
        match self {
            Self::Safety => "safety",
            Self::Validity => "validity",
            Self::Correctness => "correctness",
            Self::Vocabulary => "vocabulary",
            Self::Data => "data",
            Self::Style => "style",
            Self::File => "file",
            Self::Directives => "directives",
        }
    }
}

/// How a rule is reported if the settings do not mention it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DefaultLevel {
    Error,
    Warning,
    /// The rule runs only if the user turns it on, and is then a warning.
    Off,
}

impl DefaultLevel {
    #[cfg(any(test, feature = "cli"))]
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Off => "off",
        }
    }

    pub(super) fn severity(self) -> Severity {
        match self {
            Self::Error => Severity::Error,
            Self::Warning | Self::Off => Severity::Warning,
        }
    }
}

/// What a diagnostic implies about the query, at whatever level it is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Validity {
    /// The standard allows the query.
    Valid,
    /// One term is invalid. The variables are not affected, so the query still gets a verdict.
    InvalidTerm,
    /// The query is invalid, and gets no verdict.
    Invalid,
    /// The query is invalid, and the parser may have skipped part of it.
    InvalidSyntax,
    /// The file could not be read, so no rule runs on it.
    Unreadable,
}

/// Which fixes a rule offers. A single diagnostic may still have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FixAvailability {
    None,
    Safe,
    Unsafe,
    /// Some of its fixes are safe and some are unsafe.
    Mixed,
}

#[cfg(any(test, feature = "cli"))]
impl FixAvailability {
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Safe => "safe",
            Self::Unsafe => "unsafe",
            Self::Mixed => "mixed",
        }
    }

    /// The name, spelled out for documentation.
    pub fn description(self) -> &'static str {
        if self == Self::Mixed { "safe or unsafe" } else { self.name() }
    }
}

/// A condition without which a rule could give a false warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Requirement {
    /// The parser skipped nothing.
    FullParse,
    /// The parser skipped nothing, and no placeholder can bind a variable.
    AllBindings,
    /// The parser skipped nothing, and no placeholder stands for a pattern, a condition or a clause.
    AllPatterns,
    /// No placeholder can declare a prefix or a base.
    AllDeclarations,
    /// The file has no placeholder at all.
    NoPlaceholders,
    /// The Web-safeness analysis has a result.
    Proof,
    /// The file is a query, and its target is the Web.
    WebQuery,
}
