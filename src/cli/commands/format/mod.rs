//! `sparqlint format`.

mod arguments;
mod file;
mod refusal;

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

pub use arguments::Arguments;
use file::Status;
use itertools::Itertools;
use refusal::Refusal;

use crate::cli::exit::{Exit, Failure};
use crate::cli::output::{eprint_error, eprint_line, print};
use crate::cli::parallel;
use crate::cli::selection::{self, Selection};
use crate::project::signals;
use crate::text::wording::{count, list};

#[derive(Default)]
struct Summary {
    changed: usize,
    unchanged: usize,
    refusals: Vec<Refusal>,
}

pub fn main(arguments: &Arguments) -> Result<Exit, Failure> {
    if !arguments.is_dry_run() {
        signals::defer_all().map_err(Failure::Signal)?;
    }
    let workspace = Arc::new(arguments.settings.workspace(None)?);
    let Selection { files, mut failures, has_excluded, has_named_files, .. } =
        selection::select(&arguments.files, &workspace);
    let mut summary = Summary::default();
    print(|stdout| {
        parallel::for_each(
            &files,
            |selected| file::format(selected, arguments, &workspace),
            |result| match result {
                Ok(result) => {
                    summary.add(result.status);
                    stdout.write_all(&result.output)
                }
                Err(failure) => {
                    failures.push(failure);
                    Ok(())
                }
            },
        )
    })?;

    summary.refusals.iter().for_each(eprint_error);
    // An invalid sparqlint.toml fails once for each file. Report each line once.
    failures.iter().map(Failure::to_string).unique().for_each(eprint_error);
    let reads_stdin = arguments.files.inputs().contains(&Path::new("-"));
    match summary.line(arguments) {
        Some(line) if arguments.diff => eprint_line(line),
        Some(_) if reads_stdin => {}
        Some(line) => print(|stdout| writeln!(stdout, "{line}"))?,
        None if failures.is_empty() && !has_excluded => warn_of_no_files(arguments, has_named_files),
        None => {}
    }
    Ok(if failures.is_empty() { summary.exit_code(arguments) } else { Exit::Failure })
}

impl Summary {
    fn add(&mut self, status: Status) {
        match status {
            Status::Changed => self.changed += 1,
            Status::Unchanged => self.unchanged += 1,
            Status::Skipped => {}
            Status::Refused(refusal) => self.refusals.push(refusal),
        }
    }

    /// `None` if there was no file to format.
    fn line(&self, arguments: &Arguments) -> Option<String> {
        let changed = if arguments.is_dry_run() { "would be reformatted" } else { "reformatted" };
        let parts = [
            (self.changed, changed),
            (self.unchanged, "already formatted"),
            (self.refusals.len(), "could not be formatted"),
        ];
        let parts = parts.iter().filter(|(number, _)| *number > 0);
        let line = parts.map(|(number, state)| format!("{} {state}", count(*number, "file"))).join(", ");
        (!line.is_empty()).then(|| line + ".")
    }

    fn exit_code(&self, arguments: &Arguments) -> Exit {
        if !self.refusals.iter().all(Refusal::is_query_error) {
            Exit::Failure
        } else if !self.refusals.is_empty() || (arguments.is_dry_run() && self.changed > 0) {
            Exit::QueryError
        } else {
            Exit::Success
        }
    }
}

fn warn_of_no_files(arguments: &Arguments, has_named_files: bool) {
    if has_named_files {
        return eprint_line("warning: nothing was formatted, because `format` skips files in other languages");
    }
    let folders = list(arguments.files.paths.iter().map(|path| path.display()), "or");
    eprint_line(format_args!(
        "warning: no .rq, .ru or .sparql file was found in {folders}; name a file, or set `include` in sparqlint.toml"
    ));
}
