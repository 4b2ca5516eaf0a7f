//! Code that several rules share, and parsers that the rules use.

pub(super) mod aliases;
pub(super) mod connections;
pub(super) mod declared;
pub(super) mod disjoint_sets;
pub mod edits;
pub(super) mod groups;
pub(super) mod inference;
pub(super) mod literals;
pub(super) mod portability;
pub(super) mod prefixes;
pub(super) mod reads;
pub(super) mod regex_calls;
pub(super) mod renames;
pub(super) mod scopes;
pub(super) mod spelling;
pub(super) mod types;
pub(super) mod typos;
pub(super) mod unbounded;
pub(super) mod unions;
pub(super) mod updates;
pub(super) mod usage;
pub(super) mod xpath_regex;
pub(super) mod xsd;
