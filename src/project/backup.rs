//! A copy of the old content of a file, which outlasts a crash while the file is overwritten.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// How much of the file's name is in the name of its backup. With four bytes each, that stays within 255 bytes.
const MAX_NAME_CHARS: usize = 56;

/// It stays on the disk until it is discarded.
pub struct Backup {
    pub path: PathBuf,
}

impl Backup {
    /// Saves it beside the file, where the user finds it after a crash, or else in the folder for temporary files.
    pub fn save(file: &Path, content: &[u8]) -> io::Result<Self> {
        let name: String =
            file.file_name().unwrap_or_default().to_string_lossy().chars().take(MAX_NAME_CHARS).collect();
        let folder = std::path::absolute(file)?.with_file_name("");
        Self::save_in(&folder, &name, content)
            .or_else(|error| Self::save_in(&std::env::temp_dir(), &name, content).map_err(|_| error))
    }

    /// The copy gets its name only when it is whole, so that nobody restores a part of the text.
    fn save_in(folder: &Path, name: &str, content: &[u8]) -> io::Result<Self> {
        // The full error names the temporary file, which means nothing to the user.
        let mut copy =
            tempfile::Builder::new().prefix(".sparqlint-").tempfile_in(folder).map_err(|error| error.kind())?;
        copy.as_file_mut().write_all(content)?;
        copy.as_file().sync_data()?;
        let mut path = copy.path().as_os_str().to_owned();
        path.push(format!("-{name}.orig"));
        copy.persist(&path)?;
        // This stores the name too. Not every system can do it.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(Self { path: path.into() })
    }

    pub fn discard(self) {
        // The file itself is whole, so a copy that remains does no harm.
        let _ = fs::remove_file(self.path);
    }
}
