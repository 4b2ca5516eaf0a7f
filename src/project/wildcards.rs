//! Expands the wildcards that the shell left alone, as the shells of Windows always do.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf, is_separator};

use globset::{GlobBuilder, GlobSet};
use itertools::Itertools;

use super::discovery::{SKIPPED_FOLDERS, SearchError};

/// For one part of a path. It keeps deep braces from overflowing the stack.
const MAX_PATTERN_BYTES: usize = 255;

/// The sorted paths that an argument stands for. One that exists, or has no wildcard, stands for itself.
pub fn expand(argument: &Path) -> Result<Vec<PathBuf>, SearchError> {
    if argument.components().all(|part| matcher(part).is_none()) || exists(argument) {
        return Ok(vec![argument.to_owned()]);
    }
    let mut paths = vec![PathBuf::new()];
    let mut parts = argument.components().peekable();
    while let Some(part) = parts.next() {
        let matcher = matcher(part);
        let mut matches = Vec::new();
        for folder in paths {
            let literal = folder.join(part);
            match &matcher {
                _ if part.as_os_str() == "**" && parts.peek().is_some() => add_with_subfolders(folder, &mut matches)?,
                Some(matcher) if !exists(&literal) => {
                    let is_match =
                        |name: &OsStr| matcher.is_match(name) && (is_hidden(part.as_ref()) || !is_hidden(name));
                    matches.extend(entries(&folder)?.into_iter().filter(|path| path.file_name().is_some_and(is_match)));
                }
                _ => matches.push(literal),
            }
        }
        matches.sort_unstable_by(|one, other| one.as_os_str().cmp(other.as_os_str()));
        matches.dedup();
        paths = matches;
    }
    let wants_folders = argument.to_string_lossy().ends_with(is_separator);
    paths.retain(|path| if wants_folders { path.is_dir() } else { exists(path) });
    if paths.is_empty() { Err(SearchError::NoMatch(argument.to_owned())) } else { Ok(paths) }
}

/// The paths that the arguments stand for, in their order.
pub fn expand_all(arguments: &[PathBuf]) -> Result<Vec<PathBuf>, SearchError> {
    arguments.iter().map(|argument| expand(argument)).flatten_ok().collect()
}

/// `None` unless the part is a valid pattern with a wildcard.
fn matcher(part: Component) -> Option<GlobSet> {
    let Component::Normal(name) = part else { return None };
    let pattern =
        name.to_str().filter(|name| name.len() <= MAX_PATTERN_BYTES && name.contains(['*', '?', '[', '{']))?;
    let glob = GlobBuilder::new(pattern).case_insensitive(cfg!(windows)).build().ok()?;
    // Unlike a single matcher, a set does not panic on a pattern that is too complex.
    GlobSet::new([glob]).ok()
}

/// Links are not followed, because they may form a cycle.
fn add_with_subfolders(folder: PathBuf, folders: &mut Vec<PathBuf>) -> Result<(), SearchError> {
    let is_searched = |name: &OsStr| !is_hidden(name) && !SKIPPED_FOLDERS.iter().any(|skipped| name == *skipped);
    let is_folder = |path: &PathBuf| path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir());
    let mut pending = vec![folder];
    while let Some(folder) = pending.pop() {
        let searched = entries(&folder)?.into_iter().filter(|path| path.file_name().is_some_and(is_searched));
        pending.extend(searched.filter(is_folder));
        folders.push(folder);
    }
    Ok(())
}

/// There are none unless it is a folder. The empty path is the working folder.
fn entries(folder: &Path) -> Result<Vec<PathBuf>, SearchError> {
    let readable = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let read = || -> io::Result<_> { readable.read_dir()?.map(|entry| Ok(folder.join(entry?.file_name()))).collect() };
    match read() {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(Vec::new()),
        result => result.map_err(|source| SearchError::Unreadable { path: readable.to_owned(), source }),
    }
}

/// A broken link counts, so that it is reported.
fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}
