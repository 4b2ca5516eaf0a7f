//! The command line: options, output and the commands.

mod commands;
mod exit;
mod input;
mod options;
mod output;
mod parallel;
mod patch;
mod selection;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use commands::Command;
use exit::{Exit, Failure};
use output::print;

/// Checks SPARQL queries, tells whether they can be answered on the Web of Linked Data, and runs those that can
#[derive(Parser)]
#[command(name = "sparqlint", version, after_help = EXIT_CODES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXIT_CODES: &str = "Exit codes:
  0  No errors
  1  A query has an error, or `format --check` found a file to format
  2  The command failed, for example because a file could not be read
  3  `run` printed an answer that may be incomplete, or none";

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let exit = match Cli::parse().command.run(Cli::command) {
        Ok(exit) => exit,
        Err(failure) => {
            output::eprint_error(failure);
            Exit::Failure
        }
    };
    ExitCode::from(exit as u8)
}
