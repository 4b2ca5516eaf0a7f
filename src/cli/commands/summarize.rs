//! `sparqlint summarize`.

use std::io;
use std::path::{Path, PathBuf};

use crate::cli::{Exit, Failure, print};
use crate::project::wildcards;
use crate::vocabulary::summary::DataSummary;

#[derive(clap::Args)]
pub struct Arguments {
    /// RDF files in any format, optionally gzipped, or - for standard input
    #[arg(required = true, value_name = "DUMP")]
    dumps: Vec<PathBuf>,
}

pub fn main(arguments: &Arguments) -> Result<Exit, Failure> {
    let summary = if arguments.dumps == [Path::new("-")] {
        DataSummary::from_named_reader(io::stdin().lock(), Path::new("<stdin>"))?
    } else {
        DataSummary::load(wildcards::expand_all(&arguments.dumps)?)?
    };
    print(|out| summary.write_void(out))?;
    Ok(Exit::Success)
}
