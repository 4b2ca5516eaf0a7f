//! Formats one file.

use std::io::{self, IsTerminal};

use super::arguments::Arguments;
use super::refusal::{Cause, Refusal};
use crate::analysis::format_source;
use crate::cli::exit::Failure;
use crate::cli::input::Input;
use crate::cli::patch;
use crate::cli::selection::SelectedFile;
use crate::format::FormatError;
use crate::project::content::is_rack_file;
use crate::project::other_files::is_in_another_language;
use crate::project::overwrite::{overwrite, read_between_writes};
use crate::project::workspace::Workspace;
use crate::text::limits::MAX_FILE_BYTES;
use crate::text::wording::printable;
use crate::text::{Encoding, Source};

pub enum Status {
    /// It was formatted, or would be.
    Changed,
    Unchanged,
    /// It is excluded, or it is not a query file.
    Skipped,
    Refused(Refusal),
}

pub struct FormatResult {
    pub status: Status,
    /// A line of `--check`, a patch, or the text of standard input.
    pub output: Vec<u8>,
}

struct Change {
    old: Source,
    new: Source,
    bytes: Vec<u8>,
}

pub fn format(file: &SelectedFile, arguments: &Arguments, workspace: &Workspace) -> Result<FormatResult, Failure> {
    let input = &file.input;
    let is_skipped = file.is_excluded || is_in_another_language(&input.path);
    // A file that is skipped need not be read, but one that does not exist is still an error.
    if is_skipped && !input.is_stdin && input.path.exists() {
        return Ok(FormatResult { status: Status::Skipped, output: Vec::new() });
    }
    let original = read(input, arguments)?;
    let status = if is_skipped || is_rack_file(&input.path, &original) {
        Status::Skipped
    } else {
        match change(file, &original, workspace) {
            Ok(Some(change)) => {
                let output = apply(input, &original, change, arguments, workspace)?;
                return Ok(FormatResult { status: Status::Changed, output });
            }
            Ok(None) => Status::Unchanged,
            Err(refusal) => Status::Refused(refusal),
        }
    };
    // An editor replaces its buffer with the output, so that must be the whole text in any case.
    let output = if input.is_stdin && !arguments.is_dry_run() { original } else { Vec::new() };
    Ok(FormatResult { status, output })
}

fn read(input: &Input, arguments: &Arguments) -> Result<Vec<u8>, Failure> {
    let bytes = if input.is_stdin || arguments.is_dry_run() {
        input.read()?
    } else {
        read_between_writes(&input.path).map_err(|source| Failure::Read { path: input.path.clone(), source })?
    };
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Failure::TooLargeToFormat(input.path.clone()));
    }
    Ok(bytes)
}

/// `None` if the file is formatted already.
fn change(file: &SelectedFile, original: &[u8], workspace: &Workspace) -> Result<Option<Change>, Refusal> {
    let path = &file.input.path;
    let old = Source::decode(original.to_vec()).map_err(|error| Refusal::new(path, error))?;
    let settings = workspace.settings(&file.config, &workspace.rooted(path));
    let new = format_source(&old, &settings).map_err(|error| Refusal::at(path, old.text(), error))?;
    if new == old {
        return Ok(None);
    }
    // Without a byte-order mark, the encoding is guessed from the content, and the guess must still be right.
    let reads_back = |bytes: &Vec<u8>| {
        new.encoding() == Encoding::Utf8 || Source::decode(bytes.clone()).is_ok_and(|read| read.text() == new.text())
    };
    let bytes = new.encode().filter(reads_back).ok_or_else(|| Refusal::new(path, Cause::Encoding))?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Refusal::new(path, FormatError::TooLarge));
    }
    Ok(Some(Change { old, new, bytes }))
}

/// Writes the file if the arguments ask for that, and returns what goes to standard output.
fn apply(
    input: &Input,
    original: &[u8],
    change: Change,
    arguments: &Arguments,
    workspace: &Workspace,
) -> Result<Vec<u8>, Failure> {
    if arguments.diff {
        let path = workspace.relative(&input.path);
        return Ok(if io::stdout().is_terminal() {
            patch::readable(&path, change.old.text(), change.new.text())
        } else {
            patch::exact(&path, original, &change.bytes)
        });
    }
    if arguments.check {
        return Ok(format!("Would reformat: {}\n", printable(&input.name())).into_bytes());
    }
    if input.is_stdin {
        return Ok(change.bytes);
    }
    overwrite(&input.path, original, &change.bytes)
        .map_err(|source| Failure::Write { path: input.path.clone(), source })?;
    Ok(Vec::new())
}
