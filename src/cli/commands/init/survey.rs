//! What a folder holds: its queries, and the files that declare prefixes for them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::draft::Draft;
use crate::analysis::{Analysis, analyze_bytes};
use crate::cli::exit::Failure;
use crate::cli::input::Input;
use crate::conventions;
use crate::diagnostic::Rule;
use crate::project::config::{self, Config};
use crate::project::content::{decode_sample, has_only_declarations, is_rack_file};
use crate::project::paths::{has_extension, relative_to};
use crate::project::workspace::Workspace;
use crate::project::{discovery, other_files};
use crate::settings::{Layer, Settings};

/// RDF that starts with declarations of prefixes.
const TURTLE_EXTENSIONS: [&str; 3] = ["ttl", "trig", "n3"];

/// All paths but `folder` are relative to `folder`.
#[derive(Default)]
pub struct Survey {
    pub folder: PathBuf,
    pub queries: Vec<Query>,
    pub prefix_files: Vec<PrefixFile>,
    /// The files that are not queries.
    pub other_files: Vec<PathBuf>,
    pub errors: Vec<Failure>,
}

pub struct Query {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

pub struct PrefixFile {
    pub path: PathBuf,
    pub namespaces: BTreeMap<String, String>,
}

/// A query with its analysis.
pub struct Analyzed<'a> {
    pub path: &'a Path,
    pub analysis: Analysis,
}

impl Analyzed<'_> {
    pub fn has(&self, rule: Rule) -> bool {
        self.analysis.all_diagnostics.iter().any(|diagnostic| diagnostic.rule == rule)
    }
}

impl Survey {
    /// Ignores any existing `sparqlint.toml`.
    pub fn of(folder: &Path) -> Self {
        let workspace = Arc::new(Workspace::new(Layer::default(), Some(Config::default())));
        let found = discovery::search(folder, &workspace);
        let errors = found.errors.into_iter().map(Failure::from).collect();
        let mut survey = Self { folder: folder.to_owned(), errors, ..Self::default() };
        for file in found.files {
            survey.add_sparql_file(&file.path);
        }
        let are_queries: Vec<bool> = found.other_files.par_iter().map(|path| other_files::is_query(path)).collect();
        for (path, is_query) in found.other_files.iter().zip(are_queries) {
            if is_query {
                survey.add_sparql_file(path);
                continue;
            }
            survey.other_files.push(relative_to(path, folder).to_owned());
            if is_named_for_prefixes(path) {
                survey.add_prefix_file(path);
            }
        }
        survey
    }

    fn add_sparql_file(&mut self, path: &Path) {
        let bytes = match Input::file(path.to_owned()).read() {
            Ok(bytes) => bytes,
            Err(failure) => return self.errors.push(failure),
        };
        let relative = relative_to(path, &self.folder).to_owned();
        let is_prefix_file = has_only_declarations(&decode_sample(&bytes)) && self.add_prefix_file(path);
        if is_prefix_file || is_rack_file(path, &bytes) {
            self.other_files.push(relative);
        } else {
            self.queries.push(Query { path: relative, bytes });
        }
    }

    /// Returns whether `prefix-files` accepts the file.
    fn add_prefix_file(&mut self, path: &Path) -> bool {
        let mut settings = Settings::default();
        if config::add_prefixes(path, &mut settings).is_err() {
            return false;
        }
        let namespaces = settings.prefixes().map(|(name, namespace)| (name.to_owned(), namespace.to_owned())).collect();
        self.prefix_files.push(PrefixFile { path: relative_to(path, &self.folder).to_owned(), namespaces });
        true
    }

    /// The Turtle files, each with the text at its start.
    pub fn turtle_samples(&self) -> impl Iterator<Item = (&Path, String)> {
        let paths = self.other_files.iter().filter(|path| has_extension(path, &TURTLE_EXTENSIONS));
        paths.filter_map(|path| Some((path.as_path(), other_files::read_sample(&self.folder.join(path))?)))
    }

    /// Analyzes the queries as `check` would with the draft as its `sparqlint.toml`.
    pub fn analyze(&self, draft: &Draft) -> Result<Vec<Analyzed<'_>>, Failure> {
        let config = Config::with_text(&self.folder.join(Config::FILE_NAME), &draft.to_toml())?;
        let analyses = self.queries.par_iter().map(|query| {
            let settings = config.settings_for(&self.folder.join(&query.path));
            Analyzed { path: &query.path, analysis: analyze_bytes(query.bytes.clone(), &settings) }
        });
        Ok(analyses.collect())
    }
}

fn is_named_for_prefixes(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_data = path.extension().is_none()
        || has_extension(path, &TURTLE_EXTENSIONS)
        || has_extension(path, &["txt", "json", "jsonld", "inc", "arq", "prefixes"]);
    is_data && conventions::is_prefix_file(&name)
}
