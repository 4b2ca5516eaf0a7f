//! `sparqlint.toml`: finding it, and what it says about a file.

mod pattern_index;
mod prefix_file;
mod rdf_inputs;
mod reader;

use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;

use ignore::gitignore::Gitignore;
#[cfg(feature = "cli")]
pub(crate) use prefix_file::add_prefixes;
use reader::{Contents, NamedFiles, Override};

use super::baseline::Baseline;
pub use super::config_error::ConfigError;
use super::files::{self, ReadError};
pub(crate) use super::paths::absolute;
use super::paths::{has_extension, normalize};
use crate::settings::Settings;
use crate::text::Source;
use crate::text::limits::MAX_FILE_BYTES;

/// The extensions of the files that are checked, unless `include` is set.
pub(crate) const EXTENSIONS: [&str; 3] = ["rq", "ru", "sparql"];

/// A `sparqlint.toml`. The default is an empty one.
#[derive(Debug, Default)]
pub struct Config {
    /// The absolute path that its patterns are relative to. `None` if it was not read from a file.
    folder: Option<PathBuf>,
    contents: Contents,
    sources: Vec<PathBuf>,
    /// It is read on first use, because most commands do not need it, and one has to create it.
    baseline: OnceLock<Result<Baseline, ConfigError>>,
}

impl Config {
    /// The name of the file.
    pub const FILE_NAME: &str = "sparqlint.toml";

    /// The nearest `sparqlint.toml` in a folder or above it.
    pub fn find(folder: &Path) -> Option<PathBuf> {
        absolute(folder).ancestors().find_map(Self::find_in)
    }

    /// The `sparqlint.toml` in this very folder. A broken link counts, so that it is reported.
    pub(crate) fn find_in(folder: &Path) -> Option<PathBuf> {
        let path = folder.join(Self::FILE_NAME);
        path.symlink_metadata().is_ok().then_some(path)
    }

    /// Reads a `sparqlint.toml` and the files of prefixes that it names.
    pub fn load(path: &Path) -> Result<Self, ConfigError> {
        let source = files::read_text(path).map_err(|error| ConfigError::new(path, None, error))?;
        Self::with_text(path, source.text())
    }

    /// The config that the file at this path would give if it had this text.
    pub(crate) fn with_text(path: &Path, text: &str) -> Result<Self, ConfigError> {
        let contents = reader::read(path, text, NamedFiles::Read)?;
        let mut sources = vec![path.to_owned()];
        sources.extend_from_slice(&contents.prefix_files);
        sources.extend(contents.baseline.clone());
        sources.extend_from_slice(&contents.rdf_files);
        Ok(Self { folder: Some(absolute(&path.join(".."))), contents, sources, baseline: OnceLock::new() })
    }

    /// Parses the text of a `sparqlint.toml`.
    ///
    /// Neither this function nor the result touches the file system, so the keys that name files are errors.
    /// Give the result paths that are relative to the root of the project.
    ///
    /// ```
    /// use std::path::Path;
    ///
    /// use sparqlint::{Config, Dialect, Target};
    ///
    /// let config = Config::parse("dialect = 'wikidata'\n[[overrides]]\npaths = ['store/']\ntarget = 'endpoint'")?;
    /// assert_eq!(config.settings_for(Path::new("a.rq")).dialect, Dialect::Wikidata);
    /// assert_eq!(config.settings_for(Path::new("store/a.rq")).target, Some(Target::Endpoint));
    /// # Ok::<(), sparqlint::ConfigError>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, ConfigError> {
        let path = Path::new(Self::FILE_NAME);
        if text.len() > MAX_FILE_BYTES {
            return Err(ConfigError::new(path, None, ReadError::TooLarge));
        }
        let contents = reader::read(path, Source::from(text).text(), NamedFiles::Refuse)?;
        Ok(Self { contents, ..Self::default() })
    }

    /// The baseline that it names, if any. The file is read on the first call.
    pub fn baseline(&self) -> Result<Option<&Baseline>, ConfigError> {
        let Some(path) = &self.contents.baseline else { return Ok(None) };
        self.baseline.get_or_init(|| Baseline::load(path)).as_ref().map(Some).map_err(ConfigError::clone)
    }

    /// The files that it was read from, and its baseline, vocabularies and data.
    pub fn sources(&self) -> &[PathBuf] {
        &self.sources
    }

    /// The settings for a file, with the overrides that match it, but without the vocabularies and the data.
    pub fn settings_for(&self, file: &Path) -> Settings {
        let mut settings = Settings::default();
        self.contents.layer.apply(&mut settings);
        for entry in self.overrides_for(file) {
            entry.layer.apply(&mut settings);
        }
        settings
    }

    /// Adds the vocabularies and the data for a file to settings that have none yet. Each list is read only once.
    #[cfg(feature = "rdf")]
    pub fn load_vocabularies_and_data(&self, file: &Path, settings: &mut Settings) -> Result<(), ConfigError> {
        if self.contents.rdf_files.is_empty() {
            return Ok(());
        }
        let overrides = self.overrides_for(file).into_iter().rev();
        let keys: Vec<_> = overrides.map(|entry| &entry.rdf).chain([&self.contents.rdf]).collect();
        if settings.vocabularies().is_none()
            && let Some(files) = keys.iter().find_map(|keys| keys.vocabularies.as_ref())
            && let Some(vocabularies) = files.get(crate::vocabulary::schema::Vocabularies::load)?
        {
            settings.set_vocabularies(vocabularies);
        }
        if settings.data().is_none()
            && let Some(files) = keys.iter().find_map(|keys| keys.data.as_ref())
            && let Some(data) = files.get(crate::vocabulary::summary::DataSummary::load)?
        {
            settings.set_data(data);
        }
        Ok(())
    }

    /// Whether this file or folder is skipped when a folder is searched.
    pub fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        self.contents.exclude.as_ref().is_some_and(|patterns| self.matches(patterns, path, is_folder))
    }

    /// Whether this file counts as SPARQL when a folder is searched.
    pub fn includes(&self, file: &Path) -> bool {
        match &self.contents.include {
            Some(patterns) => self.matches(patterns, file, false),
            None => has_extension(file, &EXTENSIONS),
        }
    }

    /// Whether this file is searched for embedded queries when its folder is searched.
    pub fn searches_inside(&self, file: &Path) -> bool {
        let choice = self.overrides_for(file).iter().rev().find_map(|entry| entry.layer.embedded);
        choice.or(self.contents.layer.embedded).unwrap_or(false)
    }

    /// The overrides that match a file, in their order.
    fn overrides_for(&self, file: &Path) -> Vec<&Override> {
        let Contents { overrides, override_index, .. } = &self.contents;
        if overrides.is_empty() {
            return Vec::new();
        }
        let path = self.relative(file);
        let candidates = override_index.candidates(&path).into_iter().map(|number| &overrides[number]);
        candidates.filter(|entry| entry.paths.matched_path_or_any_parents(&path, false).is_ignore()).collect()
    }

    fn matches(&self, patterns: &Gitignore, path: &Path, is_folder: bool) -> bool {
        patterns.matched_path_or_any_parents(self.relative(path), is_folder).is_ignore()
    }

    /// The path that patterns are matched against. It is never absolute, because the matcher would panic.
    fn relative(&self, path: &Path) -> PathBuf {
        let Some(folder) = &self.folder else { return without_root(&normalize(path)) };
        let path = absolute(path);
        if let Ok(relative) = path.strip_prefix(folder) {
            return relative.to_owned();
        }
        // `--config` may name a file that is not above the queries. Then patterns are relative to the working folder.
        let working_folder = std::env::current_dir().unwrap_or_default();
        without_root(path.strip_prefix(working_folder).unwrap_or(&path))
    }
}

fn without_root(path: &Path) -> PathBuf {
    path.components().filter(|component| matches!(component, Component::Normal(_))).collect()
}
