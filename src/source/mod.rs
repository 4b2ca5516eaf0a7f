//! Bytes to text, and places in that text.

mod decode;
mod lines;
mod span;

pub use decode::{DecodeError, Encoding, Source};
pub use lines::{LineIndex, Position};
pub use span::Span;
