//! A static analyzer for SPARQL, which tells whether a query can be answered on the Web of Linked Data.
//!
//! ```
//! use sparqlint::{Rule, Settings, Verdict, analyze};
//!
//! let query = "SELECT * { ?fan <http://example.org/knows> <http://example.org/tim> }";
//! let mut settings = Settings::default();
//!
//! let analysis = analyze(query, &settings);
//! assert_eq!(analysis.verdict(), Some(Verdict::Unsafe));
//! let diagnostic = &analysis.diagnostics()[0];
//! assert_eq!((diagnostic.rule, &query[diagnostic.span.range()]), (Rule::UnboundedSubject, "?fan"));
//!
//! settings.add_parameter("fan")?;
//! assert_eq!(analyze(query, &settings).verdict(), Some(Verdict::Safe));
//! # Ok::<(), sparqlint::InvalidSetting>(())
//! ```
//!
//! [`report`] writes diagnostics in the formats of `sparqlint check`, [`explain`] explains a verdict, and [`editor`]
//! answers an editor's requests. [`format()`] formats a query. [`Config`] reads a `sparqlint.toml` from a file or from
//! text.
//!
//! The default features are `cli`, the command; `embedded`, the parsers behind [`analyze_host`]; and `run`, the
//! evaluator with its HTTP stack. Turn them off to embed the analyzer alone. The feature `eval` is the evaluator
//! without HTTP: it answers queries on a snapshot in memory, finds witnesses, and compiles to WebAssembly.
//!
//! With [`Vocabularies`] or a [`DataSummary`] in the settings, a query is also checked against those. Reading them needs
//! the feature `rdf`, which `cli`, `eval` and `run` include.

mod algebra;
mod analysis;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod conventions;
mod diagnostic;
mod dialect;
#[cfg(test)]
#[path = "../tests/differential/mod.rs"]
mod differential;
pub mod editor;
mod edits;
#[cfg_attr(not(feature = "embedded"), path = "embedded/absent.rs")]
mod embedded;
#[cfg(feature = "eval")]
mod eval;
pub mod explain;
mod format;
mod lint;
mod project;
#[cfg(feature = "rdf")]
mod rdf;
mod regex;
pub mod report;
mod rewrite;
#[cfg(feature = "eval")]
pub mod run;
mod safety;
mod semantic;
mod settings;
mod syntax;
mod text;
mod vocabulary;
#[cfg(feature = "eval")]
mod witness;

pub use analysis::{Analysis, Fixed, Fixes, Query, analyze, analyze_bytes, analyze_host, format};
pub use diagnostic::{Diagnostic, Edit, Fix, Label, Rule, Severity, UnknownRule};
pub use dialect::Dialect;
pub use embedded::Host;
pub use format::FormatError;
pub use lint::Documentation;
pub use project::baseline::Baseline;
pub use project::config::{Config, ConfigError};
pub use project::config_cache::ConfigCache;
pub use project::content::is_rack_file;
pub use safety::Verdict;
pub use settings::options::UserOptions;
pub use settings::{FormatOptions, Indent, InvalidSetting, KeywordCase, Level, Settings, Target};
pub use text::{DecodeError, Encoding, LineIndex, Position, Source, Span};
pub use vocabulary::schema::Vocabularies;
pub use vocabulary::summary::DataSummary;
