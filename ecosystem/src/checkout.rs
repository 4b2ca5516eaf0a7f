//! The files of a repository. They are only ever read.

use std::fs::{self, Metadata};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use walkdir::WalkDir;

use crate::error::{At, Error};

pub const CONFIG: &str = "sparqlint.toml";

pub struct Checkout {
    pub name: String,
    pub folder: PathBuf,
    /// The files that the binaries get to see.
    pub files: Vec<(PathBuf, Stamp)>,
    /// The number of files that are left out for their size.
    pub too_large: usize,
}

/// It changes when a file is written.
#[derive(Hash, PartialEq)]
pub struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        Self { size: metadata.len(), modified: metadata.modified().ok() }
    }
}

impl Checkout {
    pub fn list(name: &str, folder: PathBuf, max_file_size: u64) -> Result<Self, Error> {
        let mut files = list_files(&folder)?;
        // `init` does not overwrite a configuration.
        files.retain(|(path, _)| path != Path::new(CONFIG));
        let all = files.len();
        files.retain(|(_, stamp)| stamp.size <= max_file_size);
        Ok(Self { name: name.to_owned(), folder, too_large: all - files.len(), files })
    }

    /// The text of a file, which is empty if the repository does not have it.
    pub fn text(&self, path: &str) -> Result<String, Error> {
        match read_text(&self.folder.join(path)) {
            Err(Error::Io { source, .. }) if source.kind() == ErrorKind::NotFound => Ok(String::new()),
            result => result,
        }
    }
}

/// The relative paths of the regular files. Links are left out, because a fix would write through them.
pub fn list_files(folder: &Path) -> Result<Vec<(PathBuf, Stamp)>, Error> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| entry.file_name() != ".git")
    {
        let entry = entry?;
        if entry.file_type().is_file() {
            let path = entry.path().strip_prefix(folder).expect("the walk stays in the folder");
            files.push((path.to_owned(), Stamp::of(&entry.metadata()?)));
        }
    }
    Ok(files)
}

/// Bytes that are not UTF-8 become escapes such as `\xe9`, so that a change of encoding is a difference too.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let bytes = fs::read(path).at(path)?;
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
        let chunks = error.as_bytes().utf8_chunks();
        chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
    }))
}
