//! Parses text into a lossless tree. Parsing never fails: it returns a tree, and errors beside it.

pub mod ast;
pub mod builtins;
mod comments;
pub mod directives;
pub mod kind;
mod lexer;
mod parser;
mod reading;
mod resemblance;
mod tree;

pub use kind::Kind;
#[cfg(feature = "embedded")]
pub use lexer::tokens_and_comments;
pub use lexer::{
    holds_braced_marker, holds_placeholder, is_angle_marker, is_marker, may_be_template, may_hold_marker,
    starts_with_placeholder, tokens,
};
pub use reading::{detect_dialect, parse};
pub use resemblance::looks_like_sparql;
pub use tree::{Node, Tree};

#[cfg(test)]
mod tests;
