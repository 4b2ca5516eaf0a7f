//! Finds the files to check in a folder.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};

use ignore::{DirEntry, WalkBuilder};

use super::config::{Config, ConfigError};
use super::files::describe;
use super::workspace::Workspace;
use crate::embedded::Host;

/// Folders of version control and of dependencies.
pub(super) const SKIPPED_FOLDERS: [&str; 6] = [".git", ".hg", ".svn", ".venv", "node_modules", "site-packages"];

#[derive(Default)]
pub struct SearchResult {
    /// The files that `include` or `embedded` covers, sorted by path.
    pub files: Vec<FoundFile>,
    /// The files that they do not cover, sorted by path.
    pub other_files: Vec<PathBuf>,
    pub errors: Vec<SearchError>,
}

pub struct FoundFile {
    pub path: PathBuf,
    pub config: Arc<Config>,
    /// Whether only `embedded` covers it, so that it counts only if it holds a query.
    pub is_optional: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum SearchError {
    #[error(transparent)]
    Config(#[from] ConfigError),
    #[error("cannot read {}: {}", path.display(), describe(source))]
    Unreadable { path: PathBuf, source: io::Error },
    #[error("no file matches {}", .0.display())]
    NoMatch(PathBuf),
}

/// Finds the files in a folder, except those that `.gitignore` or `exclude` skips.
pub fn search(folder: &Path, workspace: &Arc<Workspace>) -> SearchResult {
    let mut result = SearchResult::default();
    let is_in_repository = folder.canonicalize().is_ok_and(|folder| folder.ancestors().any(is_repository));
    walk(folder, is_in_repository, workspace, &mut result);
    result.files.sort_unstable_by(|one, other| one.path.as_os_str().cmp(other.path.as_os_str()));
    result.other_files.sort_unstable_by(|one, other| one.as_os_str().cmp(other.as_os_str()));
    result
}

/// A `.gitignore` counts even outside a repository, but never for a repository below it.
///
/// The walker stops at a repository's root only with `require_git`, so each repository gets a walk of its own.
fn walk(folder: &Path, is_in_repository: bool, workspace: &Arc<Workspace>, result: &mut SearchResult) {
    let shared = Arc::clone(workspace);
    let (found_repository, repositories) = mpsc::channel();
    let should_visit = move |entry: &DirEntry| {
        if !entry.file_type().is_some_and(|kind| kind.is_dir()) {
            return true;
        }
        if is_skipped_folder(entry, &shared) {
            return false;
        }
        if !is_in_repository && is_repository(entry.path()) {
            found_repository.send(entry.path().to_owned()).expect("the receiver outlives the walk");
            return false;
        }
        true
    };
    let mut builder = WalkBuilder::new(folder);
    builder.hidden(false).require_git(is_in_repository).git_global(false).filter_entry(should_visit);
    for entry in builder.build() {
        match entry {
            Ok(entry) if is_file(&entry) => result.add(entry.into_path(), workspace),
            Ok(_) => {}
            Err(error) => result.errors.extend(read_error(&error, folder)),
        }
    }
    for repository in repositories.try_iter() {
        walk(&repository, true, workspace, result);
    }
}

impl SearchResult {
    fn add(&mut self, path: PathBuf, workspace: &Workspace) {
        let config = match workspace.config_for(&path) {
            Ok(config) => config,
            Err(error) => return self.errors.push(error.into()),
        };
        let rooted = workspace.rooted(&path);
        if config.excludes(&rooted, false) {
            return;
        }
        if config.includes(&rooted) {
            self.files.push(FoundFile { path, config, is_optional: false });
        } else if workspace.searches_inside(&config, &rooted) && searched_host(&path).is_some() {
            self.files.push(FoundFile { path, config, is_optional: true });
        } else {
            self.other_files.push(path);
        }
    }
}

/// The host of a file that a search takes. It skips minified code, and the copies that Jupyter keeps.
pub fn searched_host(path: &Path) -> Option<Host> {
    let is_minified = path.file_stem()?.as_encoded_bytes().ends_with(b".min");
    let is_copy = path.parent().is_some_and(|folder| folder.ends_with(".ipynb_checkpoints"));
    Host::for_path(path).filter(|_| !is_minified && !is_copy)
}

/// In a worktree or a submodule, `.git` is a file.
fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

fn is_skipped_folder(entry: &DirEntry, workspace: &Workspace) -> bool {
    if SKIPPED_FOLDERS.iter().any(|name| entry.file_name() == *name) {
        return true;
    }
    workspace.config_for(entry.path()).is_ok_and(|config| config.excludes(&workspace.rooted(entry.path()), true))
}

fn is_file(entry: &DirEntry) -> bool {
    match entry.file_type() {
        // A broken link counts as a file, so that it is reported as unreadable.
        Some(kind) if kind.is_symlink() => entry.path().metadata().map_or(true, |target| target.is_file()),
        Some(kind) => kind.is_file(),
        None => false,
    }
}

/// `None` for an invalid pattern in a `.gitignore`, which git ignores too.
fn read_error(error: &ignore::Error, path: &Path) -> Option<SearchError> {
    match error {
        ignore::Error::WithPath { path, err } => read_error(err, path),
        ignore::Error::WithDepth { err, .. } => read_error(err, path),
        // The full error repeats the path.
        _ => Some(SearchError::Unreadable { path: path.to_owned(), source: error.io_error()?.kind().into() }),
    }
}
