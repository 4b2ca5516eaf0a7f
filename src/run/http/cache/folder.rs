//! The files of the cache. Each is replaced atomically, so several runs can share the folder without locks.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tokio::task::spawn_blocking;
use url::Url;

use super::entry::Entry;
use super::format::{self, MAX_FILE_BYTES, VERSION_FOLDER};
use crate::run::http::request::Accept;

pub struct Cache {
    folder: PathBuf,
}

impl Cache {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.join(VERSION_FOLDER) }
    }

    /// Accept is part of the name, because many servers choose by it without saying so in Vary.
    fn path(&self, url: &str, accept: Accept) -> PathBuf {
        let hash = format::sha256_hex(format!("{url}\n{}", accept.header()).as_bytes());
        self.folder.join(&hash[..2]).join(&hash[2..])
    }

    /// An entry that cannot be read counts as missing.
    pub async fn load(&self, url: &Url, accept: Accept) -> Option<Entry> {
        let path = self.path(url.as_str(), accept);
        let entry = spawn_blocking(move || read(&path)).await.ok()??;
        if entry.url == url.as_str() { Some(entry) } else { None }
    }

    /// Stores a new response, or removes the entry that it makes obsolete. A failure only costs a later request.
    pub async fn update(&self, accept: Accept, entry: Entry) {
        let path = self.path(&entry.url, accept);
        let change = move || {
            if entry.is_worth_storing() {
                write(&path, &entry)
            } else if entry.response.status.is_server_error() {
                Ok(())
            } else {
                fs::remove_file(&path)
            }
        };
        spawn_blocking(change).await.ok();
    }
}

fn read(path: &Path) -> Option<Entry> {
    // Opening a named pipe would block.
    if !path.is_file() {
        return None;
    }
    let mut bytes = Vec::new();
    File::open(path).ok()?.take(MAX_FILE_BYTES as u64).read_to_end(&mut bytes).ok()?;
    format::decode(&bytes)
}

fn write(path: &Path, entry: &Entry) -> io::Result<()> {
    let folder = path.parent().ok_or(io::ErrorKind::InvalidInput)?;
    fs::create_dir_all(folder)?;
    let _writing = crate::project::signals::Writing::start();
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(&format::encode(entry)?)?;
    file.persist(path)?;
    Ok(())
}
