//! `sparqlint run`, with servers on loopback.

mod cache;
mod connections;
mod documents;
mod empty_answers;
mod endpoints;
mod failures;
mod guards;
mod in_memory;
mod login;
mod missing_answers;
mod negotiation;
mod output;
mod pages;
mod rdf_suites;
mod requests;
mod results;
pub mod server;
mod server_cases;
mod services;
mod snapshots;
mod stores;

use crate::support::*;

impl Outcome {
    /// The lines of CSV or TSV after the heading, sorted.
    pub fn rows(&self) -> Vec<&str> {
        let mut rows: Vec<&str> = self.stdout.lines().skip(1).collect();
        rows.sort_unstable();
        rows
    }
}
