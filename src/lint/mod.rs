//! Runs the rules on an analyzed file.
//!
//! `engine` decides which rules run and which diagnostics are reported. `rules/` has one file for each rule, with its
//! documentation, its check, its fix and its tests. Rules never import each other; they ask `semantic` for facts.
//! The table of rules is in `diagnostic/table.rs`.

mod diagnostics;
mod documentation;
mod engine;
mod levels;
#[cfg(test)]
mod reference_page;
mod rule_docs;
mod rules;
mod suppression;
#[cfg(test)]
mod testing;
mod unbounded;

use diagnostics::Diagnostics;
pub use documentation::Documentation;
pub use engine::check;
#[cfg(feature = "embedded")]
pub use levels::apply as apply_levels;
use rule_docs::RuleDocs;
#[cfg(feature = "embedded")]
pub use suppression::suppressed_rules;
