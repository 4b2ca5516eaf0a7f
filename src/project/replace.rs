//! Creates or replaces a file atomically.

use std::fs::{self, Permissions};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::signals::Writing;

/// Why a file must not be replaced.
#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("it is not a regular file")]
    NotRegular,
    #[error("it is read-only")]
    ReadOnly,
}

/// Creates or replaces a file atomically. It keeps its permissions, and a symbolic link to it stays a link.
pub fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let permissions = check_replaceable(&path)?;
    let _writing = Writing::start();
    write_beside(&path, permissions, write)?.persist(&path)?;
    Ok(())
}

/// Creates a file atomically. It fails with `AlreadyExists` if the name is taken.
#[cfg(feature = "cli")]
pub fn create(path: &Path, content: &[u8]) -> io::Result<()> {
    let path = std::path::absolute(path)?;
    let check_absent = || path.symlink_metadata().map_or(Ok(()), |_| Err(io::ErrorKind::AlreadyExists));
    check_absent()?;
    let _writing = Writing::start();
    if let Err(failure) = write_beside(&path, None, |out| out.write_all(content))?.persist_noclobber(&path) {
        // Some file systems have only the kind of rename that replaces a file.
        check_absent()?;
        failure.file.persist(&path)?;
    }
    Ok(())
}

/// A temporary file whose content is on the disk.
fn write_beside(
    path: &Path,
    permissions: Option<Permissions>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<NamedTempFile> {
    let mut temporary = temporary_file_beside(path)?;
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions)?;
    }
    let mut buffered = BufWriter::new(temporary.as_file_mut());
    write(&mut buffered)?;
    buffered.into_inner()?.sync_all()?;
    Ok(temporary)
}

/// Fails unless the user may write the file. Returns its permissions, or `None` if it does not exist yet.
pub(super) fn check_replaceable(path: &Path) -> io::Result<Option<Permissions>> {
    let Ok(metadata) = fs::metadata(path) else { return Ok(None) };
    if !metadata.is_file() {
        return Err(io::Error::other(Refusal::NotRegular));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other(Refusal::ReadOnly));
    }
    // Only the system knows whether the owner and the ACL let this user write.
    fs::OpenOptions::new().write(true).open(path)?;
    Ok(Some(metadata.permissions()))
}

fn temporary_file_beside(path: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".sparqlint");
    // A new file gets the usual permissions, not the private ones of a temporary file.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let folder = path.parent().unwrap_or(path);
    // The full error names the temporary file, which means nothing to the user.
    builder.tempfile_in(folder).map_err(|error| error.kind().into())
}
