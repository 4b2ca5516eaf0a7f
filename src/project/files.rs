//! Reads files, up to the size limit.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

#[cfg(feature = "cli")]
pub use super::replace::create;
#[cfg(any(feature = "cli", feature = "run"))]
pub use super::replace::replace;
use crate::text::limits::MAX_FILE_BYTES;
use crate::text::{DecodeError, Source};

/// Why a file could not be read as text.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("{}", describe(.0))]
    Io(#[from] io::Error),
    #[error("it is larger than {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error(transparent)]
    Decode(#[from] DecodeError),
}

/// Reads at most one byte more than the limit, which is enough to tell that the input is too large.
pub fn read_capped(input: impl Read) -> io::Result<Vec<u8>> {
    // Most queries fit, so that one system call reads them and no other has to ask for their size.
    let mut bytes = Vec::with_capacity(8 << 10);
    input.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads a text file in any supported encoding.
pub fn read_text(path: &Path) -> Result<Source, ReadError> {
    let bytes = read_capped(File::open(path)?)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    Ok(Source::decode(bytes)?)
}

/// Whether both paths lead to one existing file, even through symbolic links or, on Unix, hard links.
#[cfg(all(feature = "cli", feature = "run"))]
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        path.metadata().map(|metadata| (metadata.dev(), metadata.ino()))
    };
    #[cfg(not(unix))]
    let identity = Path::canonicalize;
    matches!((identity(one), identity(other)), (Ok(one), Ok(other)) if one == other)
}

/// The error as part of a sentence. The common ones read the same on every system, and have no error number.
pub fn describe(error: &io::Error) -> String {
    let description = match error.kind() {
        _ if error.get_ref().is_some() => return error.to_string(),
        ErrorKind::NotFound => "no such file or directory",
        ErrorKind::PermissionDenied => "permission denied",
        ErrorKind::IsADirectory => "is a directory",
        ErrorKind::NotADirectory => "not a directory",
        ErrorKind::ReadOnlyFilesystem => "read-only file system",
        ErrorKind::StorageFull => "no space left on device",
        ErrorKind::FileTooLarge => "the file is too large",
        ErrorKind::InvalidFilename => "the file name is too long or invalid",
        _ => return error.to_string(),
    };
    description.to_owned()
}

#[cfg(all(test, unix, feature = "cli", feature = "run"))]
mod tests {
    use super::*;

    #[test]
    fn links_lead_to_the_same_file_and_copies_do_not() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        std::fs::write(path("file"), "text").unwrap();
        std::fs::copy(path("file"), path("copy")).unwrap();
        std::fs::hard_link(path("file"), path("hard")).unwrap();
        std::os::unix::fs::symlink("file", path("symbolic")).unwrap();
        let is_same = |name| is_same_file(&path("file"), &path(name));
        assert_eq!(["hard", "symbolic", "copy", "missing"].map(is_same), [true, true, false, false]);
    }
}
