//! The files under `vocabularies` and `data`. They are read on first use, because only `check` and the server need them.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crate::project::config_error::ConfigError;
use crate::text::Position;
use crate::vocabulary::schema::Vocabularies;
use crate::vocabulary::summary::DataSummary;

/// The two keys, at the top level or in one override.
#[derive(Debug, Default)]
pub struct RdfKeys {
    pub vocabularies: Option<RdfInputs<Vocabularies>>,
    pub data: Option<RdfInputs<DataSummary>>,
}

/// One list of files, and what they hold.
#[cfg_attr(not(feature = "rdf"), expect(dead_code, reason = "the keys are accepted, but their files are not read"))]
#[derive(Debug)]
pub struct RdfInputs<T> {
    /// The `sparqlint.toml` that has the list.
    config: PathBuf,
    /// Each with the place where it is named.
    files: Vec<(PathBuf, Position)>,
    loaded: OnceLock<Result<Arc<T>, ConfigError>>,
}

impl<T> RdfInputs<T> {
    pub fn new(config: PathBuf, files: Vec<(PathBuf, Position)>) -> Self {
        Self { config, files, loaded: OnceLock::new() }
    }
}

#[cfg(feature = "rdf")]
impl<T> RdfInputs<T> {
    /// `None` for an empty list.
    pub fn get(
        &self,
        load: impl FnOnce(Vec<PathBuf>) -> Result<T, ConfigError>,
    ) -> Result<Option<Arc<T>>, ConfigError> {
        if self.files.is_empty() {
            return Ok(None);
        }
        let paths = self.files.iter().map(|(path, _)| path.clone());
        self.loaded
            .get_or_init(|| load(paths.collect()).map(Arc::new).map_err(|error| self.locate(error)))
            .clone()
            .map(Some)
    }

    /// An error about a whole file is shown where the file is named.
    fn locate(&self, error: ConfigError) -> ConfigError {
        match self.files.iter().find(|(path, _)| *path == error.path && error.position.is_none()) {
            Some((_, position)) => ConfigError::new(&self.config, Some(*position), error),
            None => error,
        }
    }
}
