//! Why the comparison could not be made.

use std::io;
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    #[error(transparent)]
    Walk(#[from] walkdir::Error),
    #[error("{}: {source}", path.display())]
    List { path: PathBuf, source: toml::de::Error },
    #[error("{0:?} is not of the form OWNER/NAME")]
    Name(String),
    #[error("the commit of {0} must have 40 hexadecimal digits")]
    Commit(String),
    #[error("cannot fetch {url}: {stderr}")]
    Fetch { url: String, stderr: String },
    #[error("no repository has {0:?} in its name")]
    NoMatch(String),
    #[error("there are no repositories to compare on")]
    NoRepositories,
}

/// Adds the path to an I/O error.
pub trait At<T> {
    fn at(self, path: impl AsRef<Path>) -> Result<T, Error>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, path: impl AsRef<Path>) -> Result<T, Error> {
        self.map_err(|source| Error::Io { path: path.as_ref().to_owned(), source })
    }
}
