//! A temporary copy of a checkout, which the binaries may change.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

use crate::checkout::{CONFIG, Checkout, Stamp, list_files, read_text};
use crate::error::{At, Error};

pub struct Scratch<'a> {
    pub checkout: &'a Checkout,
    /// It is made on first use, so a repository whose results are cached is not copied.
    folder: Option<TempDir>,
}

impl<'a> Scratch<'a> {
    pub fn new(checkout: &'a Checkout) -> Self {
        Self { checkout, folder: None }
    }

    /// Runs `work` in the copy, with this `sparqlint.toml`. Returns its result and the text of each file that it
    /// wrote or removed, and then undoes those changes.
    pub fn with<T>(
        &mut self,
        config: Option<&str>,
        work: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<(T, BTreeMap<String, String>), Error> {
        let temporary = match self.folder.take() {
            Some(folder) => folder,
            None => self.copy_all()?,
        };
        let folder = temporary.path();
        if let Some(config) = config {
            fs::write(folder.join(CONFIG), config).at(folder)?;
        }
        let mut before: BTreeMap<PathBuf, Stamp> = list_files(folder)?.into_iter().collect();
        let result = work(folder)?;

        let mut written = BTreeMap::new();
        let mut touched = Vec::new();
        for (path, stamp) in list_files(folder)? {
            let is_changed = before.remove(&path) != Some(stamp);
            if is_changed {
                written.insert(with_slashes(&path), read_text(&folder.join(&path))?);
            }
            if is_changed || path == Path::new(CONFIG) {
                fs::remove_file(folder.join(&path)).at(&path)?;
                touched.push(path);
            }
        }
        for removed in before.into_keys() {
            written.insert(with_slashes(&removed), String::new());
            touched.push(removed);
        }
        for path in touched.iter().filter(|path| self.checkout.files.binary_search_by(|one| one.0.cmp(path)).is_ok()) {
            self.copy(path, folder).at(path)?;
        }
        self.folder = Some(temporary);
        Ok((result, written))
    }

    fn copy_all(&self) -> Result<TempDir, Error> {
        let folder = tempfile::tempdir().at(std::env::temp_dir())?;
        // With this, a `.gitignore` above the copy has no effect on it.
        fs::create_dir(folder.path().join(".git")).at(folder.path())?;
        for (path, _) in &self.checkout.files {
            self.copy(path, folder.path()).at(self.checkout.folder.join(path))?;
        }
        Ok(folder)
    }

    /// The copy is writable, and dated long ago so that any write changes its stamp.
    fn copy(&self, path: &Path, folder: &Path) -> io::Result<()> {
        let target = folder.join(path);
        fs::create_dir_all(target.parent().unwrap_or(folder))?;
        let mut copy = File::create(target)?;
        io::copy(&mut File::open(self.checkout.folder.join(path))?, &mut copy)?;
        copy.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000))
    }
}

fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
