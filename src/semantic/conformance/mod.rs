//! Compares a query with the user's vocabularies and data.
//!
//! `blocks` turns the query into lists of edges that must match together. `term_uses` lists its classes and
//! properties, and `matching` runs it on the data's summary.

pub mod blocks;
pub mod comparisons;
pub mod describe;
pub mod matching;
pub mod names;
pub mod paths;
pub mod suggestions;
pub mod term_uses;
