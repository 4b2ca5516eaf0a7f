//! Finds the queries in a *host*: a file in another language, such as Turtle, Python or Markdown.
//!
//! Each file in `hosts/` turns the text of one host into fragments. A fragment is the text of a query, what the host
//! supplies to it, and a map back to the host. `recognition` then drops the fragments that are not whole queries.

mod code;
mod declarations;
mod definition;
mod escapes;
mod fragment;
mod host;
mod hosts;
mod map;
mod quoting;
mod recognition;
mod shacl;

pub use declarations::Declarations;
pub use definition::{Comment, Extracted, Skipped};
pub use fragment::{Fragment, Origin};
pub use host::Host;
