//! Answers a Web-safe query, by looking up IRIs over HTTP or in a snapshot. It can also send any query to an
//! endpoint. With only the feature `eval`, there is [`run_on_snapshot`] and no `run`.
//!
//! ```
//! use sparqlint::run::{Event, Options, run};
//!
//! let mut options = Options::default();
//! options.snapshot = Some("samples/web.trig".into());
//! options.bindings.push(("person".into(), "<http://example.org/tim>".into()));
//!
//! let query = "SELECT ?name { ?person <http://xmlns.com/foaf/0.1/name> ?name }";
//! let mut names = Vec::new();
//! let report = run(&sparqlint::analyze(query, &Default::default()), &options, |event| {
//!     if let Event::Row([Some(name)]) = event {
//!         names.push(name.to_string());
//!     }
//! })?;
//! assert_eq!(names, ["\"Tim\""]);
//! assert!(report.is_complete());
//! # Ok::<(), sparqlint::run::Error>(())
//! ```

mod admission;
mod bindings;
mod driver;
#[cfg(feature = "run")]
mod endpoint;
mod execution;
#[cfg(feature = "run")]
mod http;
#[cfg(feature = "run")]
mod http_options;
mod in_memory;
#[cfg(feature = "run")]
mod live;
mod options;
mod report;
#[cfg(feature = "run")]
mod snapshot_file;

use std::path::PathBuf;

#[cfg(feature = "run")]
pub use http_options::{Credentials, Endpoint, Header};
pub use options::{Options, Semantics};
pub use report::Report;

use crate::analysis::Analysis;
pub use crate::eval::{Outcome, Trace};
pub use crate::rdf::Term;
use crate::text::limits::with_stack_for;

/// What happens during a run, in order.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The query was accepted, and its answer will have this shape.
    Start(&'a Shape),
    /// A row of a SELECT, with `None` for what is unbound.
    Row(&'a [Option<Term>]),
    /// The answer to an ASK. It does not come if the answer is not known: see [`Report::has_answer`].
    Boolean(bool),
    /// A triple of a CONSTRUCT or a DESCRIBE.
    Triple(&'a [Term; 3]),
    /// A lookup has ended.
    Lookup(&'a Trace),
    /// Nothing more is ready. This comes at least ten times a second while the run waits.
    Waiting,
}

/// The kind of answer that a query has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Rows, with these variables, named without `?`.
    Rows(Vec<String>),
    /// True or false.
    Boolean,
    /// Triples.
    Graph,
}

/// Why a query was not run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The query is invalid or not Web-safe, or needs something that is missing. No request was made.
    #[error("{reason}")]
    Refused {
        /// Why.
        reason: String,
        /// The analysis whose diagnostics tell more, if they do.
        analysis: Option<Box<Analysis>>,
    },
    /// The options cannot be used.
    #[error("{0}")]
    Usage(String),
    /// A snapshot cannot be read or written.
    #[error("cannot {action} the snapshot {}: {reason}", path.display())]
    Snapshot {
        /// `read` or `write`.
        action: &'static str,
        /// The file.
        path: PathBuf,
        /// Why not.
        reason: String,
    },
    /// The text of a snapshot is not valid, for this reason.
    #[error("cannot read the snapshot: {0}")]
    InvalidSnapshot(String),
}

impl Error {
    fn refused(reason: impl Into<String>) -> Self {
        Self::Refused { reason: reason.into(), analysis: None }
    }
}

/// Answers the query, and passes each part of the answer to `on_event` as it is found.
///
/// It blocks, and so must not be called on a thread that runs async tasks. The target, the levels of
/// rules and suppressions have no effect on which queries it accepts, except that an endpoint is also sent a query
/// whose errors are suppressed.
#[cfg(feature = "run")]
pub fn run(analysis: &Analysis, options: &Options, mut on_event: impl FnMut(Event)) -> Result<Report, Error> {
    bindings::check_names(analysis, options)?;
    if let Some(endpoint) = &options.endpoint {
        if options.snapshot.is_some() || options.record.is_some() {
            return Err(Error::Usage("a run at an endpoint cannot read or record a snapshot".to_owned()));
        }
        let for_store = analysis.for_a_store(&options.bound_names());
        let result = with_stack_for(for_store.depth(), || endpoint::run(&for_store, endpoint, options, &mut on_event));
        return result.map_err(|error| match error {
            Error::Refused { reason, .. } => Error::Refused { reason, analysis: Some(Box::new(for_store)) },
            other => other,
        });
    }
    if options.user.is_some() {
        return Err(Error::Usage("`--user` needs `--endpoint`; on the Web, use `--header` with an origin".to_owned()));
    }
    if_web_safe(analysis, options, |for_web| live::execute(for_web, options, &mut on_event))
}

/// Answers the query as `run` does with a snapshot file, but from the snapshot's text: TriG, N-Quads, Turtle or
/// N-Triples.
///
/// It starts no thread, and uses neither files nor the network. Of the options, only `bindings`, `semantics`,
/// `follow_blank_nodes`, `max_lookups` and `stop` apply.
///
/// ```
/// use sparqlint::run::{Event, Options, run_on_snapshot};
///
/// let query = sparqlint::analyze("ASK { <http://example.org/tim> a ?class }", &Default::default());
/// let snapshot = "<http://example.org/tim> a <http://example.org/Person> .";
/// let report = run_on_snapshot(&query, snapshot, &Options::default(), |_: Event| {})?;
/// assert_eq!((report.results, report.lookups), (1, 1));
/// # Ok::<(), sparqlint::run::Error>(())
/// ```
pub fn run_on_snapshot(
    analysis: &Analysis,
    snapshot: &str,
    options: &Options,
    mut on_event: impl FnMut(Event),
) -> Result<Report, Error> {
    bindings::check_names(analysis, options)?;
    if_web_safe(analysis, options, |for_web| in_memory::execute(for_web, snapshot, options, &mut on_event))
}

/// Calls `execute` with the analysis for the Web, unless that refuses the query.
fn if_web_safe(
    analysis: &Analysis,
    options: &Options,
    execute: impl FnOnce(&Analysis) -> Result<Report, Error>,
) -> Result<Report, Error> {
    let bound = options.bound_names();
    let reanalyzed = (!analysis.is_for_the_web(&bound)).then(|| analysis.for_the_web(&bound));
    let for_web = reanalyzed.as_ref().unwrap_or(analysis);
    if let Some(reason) = admission::refusal_with_diagnostics(for_web, options) {
        let analysis = reanalyzed.unwrap_or_else(|| analysis.for_the_web(&bound));
        return Err(Error::Refused { reason: reason.to_owned(), analysis: Some(Box::new(analysis)) });
    }
    with_stack_for(for_web.depth(), || execute(for_web))
}
