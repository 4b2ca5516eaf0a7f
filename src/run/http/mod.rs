//! The Web over HTTP.
//!
//! `documents` decides which requests a lookup needs, `pages` fetches and parses one URL, `services` batches the calls
//! to a SERVICE, and `protocol` sends one query to an endpoint, with the password from `login`. All of them use
//! `transport`, which adds the cache, the retries and the limits.

mod addresses;
mod batch_query;
mod blank_nodes;
mod cache;
mod client;
mod compression;
mod connections;
mod contexts;
mod documents;
mod error;
mod error_text;
#[cfg(fuzzing)]
mod fuzzing;
mod hosts;
mod login;
mod pages;
mod protocol;
mod redirects;
mod request;
mod response;
mod services;
mod single_flight;
mod sync;
mod transport;

pub use client::Client;
pub use protocol::{Protocol, QueryError, Reply};
pub use response::Truncation;
