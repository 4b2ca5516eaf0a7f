//! Reads RDF from the body of a response or from a file. The format is detected if the declared one is wrong.

mod contexts;
pub mod dump;
pub mod encoding;
mod error;
#[cfg(feature = "eval")]
mod file;
mod formats;
mod html;
mod json_ld;
pub mod limits;
#[cfg(feature = "run")]
mod link;
#[cfg(feature = "run")]
mod media_types;
mod normalize;
mod quads;
#[cfg(feature = "run")]
mod rdfa;
#[cfg(feature = "run")]
mod received;
pub(super) mod xml;

#[cfg(feature = "eval")]
pub use error::DocumentError;
#[cfg(feature = "eval")]
pub use file::parse_trig;
#[cfg(feature = "run")]
pub use {
    contexts::{Context, Contexts},
    file::parse_file,
    html::text_of_page,
    link::{Link, Relation},
    media_types::{Syntax, essence, is_unsupported_rdf},
    normalize::Normalizer,
    received::{MissingContext, Parsed, Received},
};
