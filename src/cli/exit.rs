//! How a command ends.

use std::io;
use std::path::PathBuf;

use crate::embedded::Host;
use crate::project::config::ConfigError;
use crate::project::discovery::SearchError;
use crate::project::files::describe;
use crate::settings::InvalidSetting;
use crate::text::limits::MAX_FILE_BYTES;
use crate::text::wording::excerpt;

/// The exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    QueryError = 1,
    Failure = 2,
    #[cfg(feature = "run")]
    Incomplete = 3,
}

/// Why a command could not do its job. It leads to [`Exit::Failure`].
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Config(#[from] ConfigError),
    #[error(transparent)]
    Setting(#[from] InvalidSetting),
    #[error(transparent)]
    Search(#[from] SearchError),
    #[error("`--prefix {}` should be NAME=IRI", excerpt(.0))]
    MalformedPrefix(String),
    #[error("cannot read {}: {}", path.display(), describe(source))]
    Read { path: PathBuf, source: io::Error },
    #[error("{} is a {} file, and only `check` reads the queries inside one", path.display(), host.name())]
    NotAQueryFile { path: PathBuf, host: Host },
    #[error("cannot write {}: {}", path.display(), describe(source))]
    Write { path: PathBuf, source: io::Error },
    #[error("cannot fix {}: {}", path.display(), describe(source))]
    Fix { path: PathBuf, source: io::Error },
    #[error("cannot fix {}: it is larger than {} MiB", .0.display(), MAX_FILE_BYTES >> 20)]
    TooLargeToFix(PathBuf),
    #[error("cannot format {}: it is larger than {} MiB", .0.display(), MAX_FILE_BYTES >> 20)]
    TooLargeToFormat(PathBuf),
    #[error("{} is not a valid baseline, and was not changed; delete it first if it should be replaced", .0.display())]
    NotABaseline(PathBuf),
    #[error("{} was not written, because some files could not be checked", .0.display())]
    IncompleteBaseline(PathBuf),
    #[error("cannot write the output: {}", describe(.0))]
    Output(#[source] io::Error),
    #[error("{} is not a folder", .0.display())]
    NotAFolder(PathBuf),
    #[error("{} already exists, and was not changed", .0.display())]
    AlreadyExists(PathBuf),
    #[cfg(feature = "run")]
    #[error(transparent)]
    Run(#[from] crate::run::Error),
    #[cfg(feature = "run")]
    #[error("this query does not return a graph; use the format table, json, xml, csv or tsv")]
    NeedsResultsFormat,
    #[cfg(feature = "run")]
    #[error("this query returns a graph; use the format turtle or ntriples")]
    NeedsGraphFormat,
    #[error("cannot handle Ctrl-C: {}", describe(.0))]
    Signal(#[source] io::Error),
}
