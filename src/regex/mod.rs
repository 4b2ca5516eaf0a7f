//! XPath regular expressions, for the rules and the evaluator. Rust's regex crates accept a different set.

mod parser;

use std::ops::Range;

pub use parser::parse;

use crate::dialect::{Feature, Profile};

#[derive(Default)]
pub struct Regex {
    pub pieces: Vec<Piece>,
    /// How many groups capture.
    pub groups: usize,
    /// If there are any, the pieces do not tell all that it means.
    pub extensions: Vec<Extension>,
}

#[cfg_attr(not(feature = "eval"), expect(dead_code, reason = "only the evaluator reads the details"))]
pub enum Piece {
    Character(char),
    /// Only inside a class.
    Range(char, char),
    /// `\d` and the like, by its letter.
    Set(char),
    Category {
        name: String,
        is_negated: bool,
    },
    /// Each level is subtracted from the one before it. It has members, and may be negated.
    Class(Vec<(bool, Vec<Piece>)>),
    Any,
    Start,
    End,
    Open {
        captures: bool,
    },
    Close,
    Or,
    Repeat {
        least: usize,
        most: Option<usize>,
        is_reluctant: bool,
    },
    BackReference(usize),
    Extended,
}

#[derive(Clone, Copy, Default)]
#[cfg_attr(not(feature = "eval"), expect(dead_code, reason = "only the evaluator reads the details"))]
pub struct Flags {
    pub dot_matches_all: bool,
    pub is_multiline: bool,
    pub ignores_case: bool,
    pub ignores_spaces: bool,
    pub is_literal: bool,
}

impl Flags {
    /// The flags, and the first letter that is none.
    pub fn read(letters: &str) -> (Self, Option<char>) {
        let [dot_matches_all, is_multiline, ignores_case, ignores_spaces, is_literal] =
            ['s', 'm', 'i', 'x', 'q'].map(|flag| letters.contains(flag));
        let unknown = letters.chars().find(|letter| !"smixq".contains(*letter));
        (Self { dot_matches_all, is_multiline, ignores_case, ignores_spaces, is_literal }, unknown)
    }
}

impl Regex {
    /// Whether the pieces say all that it means.
    pub fn is_understood(&self) -> bool {
        self.extensions.iter().all(|extension| extension.kind == ExtensionKind::NeedlessEscape)
    }

    pub fn matches_empty(&self) -> bool {
        // For each open group: whether an earlier branch can be empty, all of this one before its last atom, and that.
        const START: [bool; 3] = [false, true, true];
        let can_be_empty = |[earlier, before, last]: [bool; 3]| earlier || (before && last);
        let mut outer_levels = Vec::new();
        let mut level = START;
        for piece in &self.pieces {
            match piece {
                Piece::Open { .. } => outer_levels.push(std::mem::replace(&mut level, START)),
                Piece::Close => {
                    let [earlier, before, last] = outer_levels.pop().unwrap_or(START);
                    level = [earlier, before && last, can_be_empty(level)];
                }
                Piece::Or => level = [can_be_empty(level), true, true],
                Piece::Repeat { least, .. } => level[2] |= *least == 0,
                atom => level = [level[0], level[1] && level[2], matches!(atom, Piece::Start | Piece::End)],
            }
        }
        can_be_empty(level)
    }
}

/// Syntax that XPath does not have, but Java or PCRE does.
#[derive(Debug, PartialEq, Eq)]
pub struct Extension {
    pub kind: ExtensionKind,
    pub support: Support,
    /// Where it is in the pattern.
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExtensionKind {
    /// `\/`, where the character needs no escape.
    NeedlessEscape,
    /// `\pL`.
    CategoryWithoutBraces,
    /// `(?i)`.
    InlineFlags,
    /// `(?<name>`.
    NamedGroup,
    /// One that XPath has no short equivalent for, such as look-ahead or `\b`.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    Java,
    Pcre,
    JavaAndPcre,
}

impl Support {
    pub fn includes(self, engine: &Profile) -> bool {
        (self != Self::Pcre && engine.has(Feature::JavaRegex)) || (self != Self::Java && engine.has(Feature::PcreRegex))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RegexError {
    #[error("this regular expression has a `)` with no matching `(`")]
    UnopenedGroup,
    #[error("this regular expression has a `(` that is never closed")]
    UnclosedGroup,
    #[error("this regular expression has a `(?` that starts no known kind of group")]
    UnsupportedGroup,
    #[error("this regular expression has a `{0}` with nothing to repeat")]
    NothingToRepeat(char),
    #[error("this regular expression has a `{{` that does not start a count such as `{{2}}` or `{{2,5}}`")]
    InvalidCount,
    #[error("this regular expression ends in a backslash")]
    TrailingBackslash,
    #[error("this regular expression has a `\\p` that names no Unicode category or block")]
    UnknownCategory,
    #[error("this regular expression refers to group {0}, which does not come before it")]
    UnknownGroup(usize),
    #[error("this regular expression has `\\{0}`, which is not an escape")]
    UnsupportedEscape(char),
    #[error("this regular expression has a `[` that is never closed")]
    UnclosedClass,
    #[error("this regular expression has an empty `[]`")]
    EmptyClass,
    #[error("this regular expression has a range whose end is before its start")]
    ReversedRange,
}

impl RegexError {
    /// Java reads the others in some way.
    pub fn is_error_in_java(&self) -> bool {
        use RegexError::*;
        matches!(self, UnopenedGroup | UnclosedGroup | InvalidCount | TrailingBackslash | UnclosedClass | ReversedRange)
    }
    pub fn help(&self) -> &'static str {
        match self {
            Self::UnopenedGroup
            | Self::UnclosedGroup
            | Self::InvalidCount
            | Self::TrailingBackslash
            | Self::UnclosedClass
            | Self::EmptyClass => r"to match the character itself, put `\\` before it",
            Self::UnsupportedGroup => "write `(?:` for a group that does not capture",
            Self::UnsupportedEscape(_) => "remove the backslash, or double it to match a backslash",
            Self::NothingToRepeat(_) => r"write `.*` for any text; to match the character itself, put `\\` before it",
            Self::UnknownCategory => r"write it as `\\p{Lu}` or `\\p{IsGreek}`",
            Self::UnknownGroup(_) => "groups are numbered in the order of their `(`",
            Self::ReversedRange => "to match `-` itself, put it last",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::RegexError::*;
    use super::{Extension, Flags, RegexError, parse};

    fn validate(pattern: &str) -> Result<Vec<Extension>, RegexError> {
        parse(pattern, Flags::default()).map(|regex| regex.extensions)
    }

    #[test]
    fn valid_patterns_are_accepted() {
        for pattern in
            [r"^(a|b)*?\1$", r"(?:a){2,}[^\-\]a-z-[aeiou]]", r"\p{IsBasicLatin}\P{Lu}\i\c\$", "[+-]", "[-a]", "a|", ""]
        {
            assert_eq!(validate(pattern), Ok(Vec::new()), "{pattern}");
        }
    }

    #[test]
    fn invalid_patterns_get_the_right_error() {
        for (pattern, error) in [
            ("a)", UnopenedGroup),
            ("(a", UnclosedGroup),
            ("*a", NothingToRepeat('*')),
            ("a**", NothingToRepeat('*')),
            ("[a", UnclosedClass),
            ("[]", EmptyClass),
            ("[z-a]", ReversedRange),
            ("a{2,1}", InvalidCount),
            ("a{", InvalidCount),
            (r"\1(a)", UnknownGroup(1)),
            (r"(a)[\1]", UnsupportedEscape('1')),
            (r"a\", TrailingBackslash),
            (r"\yx", UnsupportedEscape('y')),
            (r"\/(", UnclosedGroup),
            ("(?a)", UnsupportedGroup),
            ("(?<a)", UnsupportedGroup),
            (r"\p{Foo}", UnknownCategory),
            (r"\pQ", UnknownCategory),
        ] {
            assert_eq!(validate(pattern), Err(error), "{pattern}");
        }
    }

    #[test]
    fn extensions_are_found() {
        for (pattern, expected) in [
            (r"é\/[\é]", [r"\/", r"\é"]),
            (r"(?i)a(?<!b)", ["(?i)", "(?<!"]),
            (r"(?<n>a)\1\pL", ["(?<n>", r"\pL"]),
            (r"\Q(\Ea{2}+", [r"\Q(\E", "}+"]),
            (r"[\x41-\x{5A}]", [r"\x41", r"\x{5A}"]),
            (r"\b\p{Alpha}", [r"\b", r"\p{Alpha}"]),
        ] {
            let extensions = validate(pattern).unwrap();
            let found: Vec<&str> = extensions.into_iter().map(|extension| &pattern[extension.range]).collect();
            assert_eq!(found, expected);
        }
    }
}
