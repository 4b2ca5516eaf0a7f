//! Keeps the last result of each step, so that a binary that did not change need not run again.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::PathBuf;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// A file that holds one value, and a hash of everything that the value depends on.
pub struct Slot {
    pub path: PathBuf,
    key: String,
}

impl Slot {
    pub fn new(path: PathBuf, inputs: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        inputs.hash(&mut hasher);
        Self { path, key: format!("{:x}\n", hasher.finish()) }
    }

    pub fn load<T: DeserializeOwned>(&self) -> Option<T> {
        serde_json::from_str(fs::read_to_string(&self.path).ok()?.strip_prefix(&self.key)?).ok()
    }

    pub fn store(&self, value: &impl Serialize) -> io::Result<()> {
        let folder = self.path.with_file_name("");
        fs::create_dir_all(&folder)?;
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        write!(file, "{}{}", self.key, serde_json::to_string(value)?)?;
        file.persist(&self.path)?;
        Ok(())
    }
}
