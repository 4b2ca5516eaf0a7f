//! `sparqlint init`.

mod dialect;
mod draft;
mod embedded;
mod extensions;
mod folders;
mod habits;
mod include;
mod marks;
mod parameters;
mod prefixes;
mod remaining;
mod survey;
mod target;

use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use draft::Draft;
use embedded::Hosts;
use survey::Survey;

use crate::cli::exit::{Exit, Failure};
use crate::cli::output::{eprint_line, print};
use crate::project::config::Config;
use crate::project::{files, signals};
use crate::text::wording::count;

#[derive(clap::Args)]
pub struct Arguments {
    /// Where to write the file. An existing file is never overwritten
    #[arg(default_value = ".")]
    folder: PathBuf,
}

pub fn main(arguments: &Arguments) -> Result<Exit, Failure> {
    let folder = &arguments.folder;
    if !folder.is_dir() {
        return Err(Failure::NotAFolder(folder.clone()));
    }
    let survey = Survey::of(folder);
    for error in &survey.errors {
        eprint_line(format_args!("warning: {error}"));
    }
    let hosts = Hosts::find(&survey);
    let draft = propose(&survey, &hosts)?;
    let files = hosts.analyze_with_queries(&draft)?;
    let remarks = remaining::describe(&files);
    let text = draft.to_toml();
    print(|out| out.write_all(text.as_bytes()))?;

    let path = folder.join(Config::FILE_NAME);
    signals::defer_all().map_err(Failure::Signal)?;
    match files::create(&path, text.as_bytes()) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::AlreadyExists => return Err(Failure::AlreadyExists(path)),
        Err(source) => return Err(Failure::Write { path, source }),
    }
    eprint_line(format_args!("Wrote this to {}, based on {}.", path.display(), count(files.len(), "file")));
    for line in remarks {
        eprint_line(line);
    }
    Ok(Exit::Success)
}

/// Each step analyzes the queries with the settings of the steps before it.
fn propose(survey: &Survey, hosts: &Hosts) -> Result<Draft, Failure> {
    let mut draft = Draft::default();
    dialect::choose(survey, &mut draft);
    let files = survey.analyze(&draft)?;
    parameters::choose(&files, &mut draft);
    habits::choose_empty_columns(&files, &mut draft);
    prefixes::choose_files(survey, &files, &mut draft);
    prefixes::choose_namespaces(survey, &hosts.analyze_with_queries(&draft)?, &mut draft);
    hosts.choose(&mut draft);
    let files = hosts.analyze_with_queries(&draft)?;
    target::choose(&files, &mut draft);
    habits::choose(&files, &mut draft);
    extensions::choose(&survey.analyze(&draft)?, &mut draft);
    include::choose(survey, &mut draft);
    Ok(draft)
}
