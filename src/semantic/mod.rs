//! The facts about a query. Rules only ask for them, and each has one owner here.
//!
//! | Question | Files |
//! |---|---|
//! | What is bound where? | `scopes`, `reads`, `aliases`, `optionals`, `unions`, `portability` |
//! | What can a value be? | `inference`, over `signatures` and `properties` |
//! | What is connected? | `connections` |
//! | Which name was meant? | `spelling`, `prefixes` |
//! | Does it fit the user's vocabularies and data? | `usage` and `declared`, over `conformance` |

pub mod aliases;
pub mod components;
pub mod conformance;
pub mod connections;
pub mod declared;
mod disjoint_sets;
pub mod extensions;
pub mod inference;
pub mod literals;
mod model;
pub mod optionals;
pub mod portability;
pub mod prefixes;
pub mod properties;
pub mod reads;
pub mod regex_calls;
pub mod restrictions;
pub mod scopes;
pub mod signatures;
pub mod spelling;
pub mod unions;
pub mod updates;
pub mod usage;

pub use model::{Input, Model};
