//! The options of a run.

use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

#[cfg(feature = "run")]
use super::http_options::{Credentials, Endpoint, Header};
use crate::settings::{InvalidSetting, choose};

/// The options of a run. `docs/run.md` gives the defaults.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The name of each parameter, and its value as SPARQL: an IRI, a prefixed name or a literal.
    pub bindings: Vec<(String, String)>,
    /// A file to read the Web from, instead of the network.
    pub snapshot: Option<PathBuf>,
    /// An endpoint to send the whole query to, instead of looking up IRIs. It excludes `snapshot` and `record`.
    #[cfg(feature = "run")]
    pub endpoint: Option<Endpoint>,
    /// A file to save the lookups in, as a snapshot.
    pub record: Option<PathBuf>,
    /// What triple patterns are matched against.
    pub semantics: Semantics,
    /// Whether a blank node's triples in its document count as its context.
    pub follow_blank_nodes: bool,
    /// The maximum number of concurrent requests.
    pub concurrency: usize,
    /// The maximum number of concurrent requests to one host.
    pub per_host: usize,
    /// The maximum number of documents to look up.
    pub max_lookups: usize,
    /// The time limit for one request.
    pub timeout: Duration,
    /// The time limit for the whole run.
    pub max_time: Duration,
    /// Whether links may lead to loopback, private and link-local addresses.
    pub allow_private: bool,
    /// Extra request headers, each for one origin.
    #[cfg(feature = "run")]
    pub headers: Vec<Header>,
    /// What to log in with, if the origin of `endpoint` asks for Basic or Digest authentication.
    #[cfg(feature = "run")]
    pub user: Option<Credentials>,
    /// The User-Agent header, in place of sparqlint's own.
    pub user_agent: Option<String>,
    /// A folder that keeps responses between runs. If it cannot be written, the run goes on without storing them.
    pub cache: Option<PathBuf>,
    /// Set this from any thread to end the run with the results found so far.
    pub stop: Arc<AtomicBool>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            bindings: Vec::new(),
            snapshot: None,
            #[cfg(feature = "run")]
            endpoint: None,
            record: None,
            semantics: Semantics::Context,
            follow_blank_nodes: false,
            concurrency: 64,
            per_host: 8,
            max_lookups: 1_000_000,
            timeout: Duration::from_secs(30),
            max_time: Duration::from_secs(3600),
            allow_private: false,
            #[cfg(feature = "run")]
            headers: Vec::new(),
            #[cfg(feature = "run")]
            user: None,
            user_agent: None,
            cache: None,
            stop: Arc::default(),
        }
    }
}

/// What triple patterns are matched against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// What each IRI's own document says about it.
    Context,
    /// All the triples of a snapshot. This can answer any query, safe or not.
    FullWeb,
}

impl FromStr for Semantics {
    type Err = InvalidSetting;

    fn from_str(name: &str) -> Result<Self, InvalidSetting> {
        choose("semantics", name, &[("context", Self::Context), ("full-web", Self::FullWeb)])
    }
}
