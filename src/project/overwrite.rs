//! Changes the content of a file in place, so that a failure, a signal or a crash does not lose the old content.
//!
//! Renaming a new file over the old one would change its owner, drop its ACL and extended attributes, split its hard
//! links, and succeed even if the user may not write it.

use std::fs::{File, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};

use super::backup::Backup;
use super::files::{describe, read_capped};
use super::replace::check_replaceable;
use super::signals::Writing;

/// Links can lead two threads to one file, and neither may see it half written.
static CONTENT_LOCK: RwLock<()> = RwLock::new(());

#[derive(Debug, thiserror::Error)]
enum OverwriteError {
    #[error("it changed while it was being checked")]
    Changed,
    #[error("cannot save a backup of it: {}", describe(.0))]
    Backup(#[source] io::Error),
    #[error("{}; its old content is in {}", describe(source), backup.display())]
    NotRestored { source: io::Error, backup: PathBuf },
}

/// A failed write, by the state that it left the file in.
enum WriteError {
    Intact(io::Error),
    Damaged(io::Error),
}

/// Reads a file that another thread may be overwriting.
pub fn read_between_writes(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let _guard = CONTENT_LOCK.read().unwrap_or_else(PoisonError::into_inner);
    read_capped(file)
}

/// Writes `new` to a file that holds `old`. After an error the file holds `old`, or the error names a copy of it.
pub fn overwrite(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    check_replaceable(path)?;
    let mut file = OpenOptions::new().read(true).write(true).open(path)?;
    let _writing = Writing::start();
    let backup = Backup::save(path, old).map_err(|error| io::Error::other(OverwriteError::Backup(error)))?;
    let result = match write_if_unchanged(&mut file, old, new) {
        Ok(()) => Ok(()),
        Err(WriteError::Intact(error)) => Err(error),
        Err(WriteError::Damaged(source)) => {
            return Err(io::Error::other(OverwriteError::NotRestored { source, backup: backup.path }));
        }
    };
    backup.discard();
    result
}

fn write_if_unchanged(file: &mut File, old: &[u8], new: &[u8]) -> Result<(), WriteError> {
    let guard = CONTENT_LOCK.write().unwrap_or_else(PoisonError::into_inner);
    let current = read_capped(&mut *file).map_err(WriteError::Intact)?;
    if current == new {
        return Ok(());
    }
    if current != old {
        return Err(WriteError::Intact(io::Error::other(OverwriteError::Changed)));
    }
    let written = set_content(file, new);
    // If the content is whole, the other threads need not wait for the disk too.
    let _guard = written.is_err().then_some(guard);
    let Err(error) = written.and_then(|()| file.sync_data()) else { return Ok(()) };
    match set_content(file, old).and_then(|()| file.sync_data()) {
        Ok(()) => Err(WriteError::Intact(error)),
        Err(_) => Err(WriteError::Damaged(error)),
    }
}

/// The file is not emptied first, so that a full disk still has room for the old content.
fn set_content(file: &mut File, content: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(content)?;
    file.set_len(content.len() as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_in_the_meantime_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.rq");
        std::fs::write(&path, "edited").unwrap();
        let error = overwrite(&path, b"old", b"new").unwrap_err();
        assert_eq!(error.to_string(), "it changed while it was being checked");
        assert_eq!(std::fs::read(&path).unwrap(), b"edited");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
