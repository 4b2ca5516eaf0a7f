//! `sparqlint explain`.

use std::io;
use std::path::PathBuf;

use crate::analysis::analyze_bytes_for_web;
use crate::cli::exit::{Exit, Failure};
use crate::cli::input::Input;
use crate::cli::options::{SettingsOptions, one_of};
use crate::cli::output::{eprint_diagnostics, print, wants_color};
use crate::explain::{self, Format};
use crate::report::File;

const FORMATS: &[(&str, Format)] = &[("text", Format::Text), ("json", Format::Json), ("dot", Format::Dot)];

#[derive(clap::Args)]
pub struct Arguments {
    /// The query, or - for standard input
    file: PathBuf,
    /// The output format
    #[arg(long, value_parser = one_of(FORMATS), default_value = "text")]
    format: Format,
    /// Also show the derivation by the published criterion (Hartig and Pirrò 2015, Definition 5)
    #[arg(long)]
    published: bool,
    /// If the query is unsafe, also show a small Web on which no client can be sure of its answer
    #[arg(long)]
    witness: bool,
    /// With --format json, also give the query as a graph, and the bound variables of each pattern
    #[arg(long)]
    details: bool,
    #[command(flatten)]
    settings: SettingsOptions,
}

pub fn main(arguments: &Arguments) -> Result<Exit, Failure> {
    let input = Input::from_argument(&arguments.file, None);
    let settings = input.settings(&arguments.settings.workspace(None)?)?;
    let analysis = analyze_bytes_for_web(input.read_query()?, &settings, &[]);
    let options = explain::Options {
        format: arguments.format,
        published: arguments.published,
        witness: arguments.witness,
        details: arguments.details,
        color: wants_color(&io::stdout()),
    };
    print(|out| explain::write(&input.name(), &analysis, options, out))?;

    let is_invalid = analysis.verdict().is_none() && analysis.invalidating_errors > 0;
    if !is_invalid {
        return Ok(Exit::Success);
    }
    // A graph has no place for the errors.
    if arguments.format == Format::Dot {
        eprint_diagnostics(&File::new(&input.name(), &analysis))?;
    }
    Ok(Exit::QueryError)
}
