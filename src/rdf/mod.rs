//! RDF terms, graphs, documents and snapshots. Nothing here does I/O.

pub mod document;
#[cfg(feature = "eval")]
mod graph;
#[cfg(feature = "eval")]
mod lookup;
#[cfg(feature = "eval")]
pub mod results;
#[cfg(feature = "eval")]
mod service;
#[cfg(feature = "eval")]
pub mod snapshot;
#[cfg(feature = "eval")]
mod term;

#[cfg(feature = "eval")]
pub use {
    graph::Graph,
    lookup::{Lookup, document_of},
    service::{Answer, ServiceCall},
    term::Term,
};
