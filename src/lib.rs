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
//! let finding = &analysis.diagnostics()[0];
//! assert_eq!((finding.rule, &query[finding.span.range()]), (Rule::UnboundedSubject, "?fan"));
//!
//! settings.add_parameter("fan")?;
//! assert_eq!(analyze(query, &settings).verdict(), Some(Verdict::Safe));
//! # Ok::<(), sparqlint::InvalidSetting>(())
//! ```
//!
//! The default features are `cli`, the command, and `run`, the evaluator with its HTTP stack.
//! Turn them off to embed the analyzer alone.

// Parts of the plan and of the reports serve only the command or the evaluator.
#![cfg_attr(not(all(feature = "cli", feature = "run")), allow(dead_code, unused_imports))]

mod algebra;
mod analysis;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod config;
mod diagnostic;
mod directives;
pub mod editor;
#[cfg(feature = "run")]
mod eval;
#[cfg(feature = "cli")]
mod explain;
mod files;
mod fix;
mod limits;
mod narration;
#[cfg(feature = "cli")]
mod report;
mod rules;
#[cfg(feature = "run")]
pub mod run;
mod safety;
mod settings;
mod source;
mod syntax;
mod vocabulary;
#[cfg(feature = "run")]
mod web;
mod wording;

pub use analysis::{Analysis, analyze, analyze_bytes};
pub use config::{Config, ConfigError};
pub use diagnostic::{Diagnostic, Edit, Fix, Label, Rule, Severity, UnknownRule};
pub use fix::{Fixed, Fixes};
pub use rules::Documentation;
pub use safety::Verdict;
pub use settings::{Dialect, InvalidSetting, Level, Settings, Target};
pub use source::{DecodeError, Encoding, LineIndex, Position, Source, Span};
