//! `sparqlint explain`.

use std::io::{self, Write};

use super::arguments::Explain;
use super::input::Input;
use super::workspace::Workspace;
use super::{Exit, Failure, print, wants_colour};
use crate::analysis::analyze_bytes;
use crate::explain::{self, Format, Options};
use crate::report::{self, File};

pub fn main(arguments: &Explain) -> Result<Exit, Failure> {
    let input = Input::new(&arguments.file, None);
    let settings = input.settings(&Workspace::new(&arguments.assumptions)?)?;
    let (analysis, name) = (analyze_bytes(input.read()?, &settings).for_the_web(&[]), input.name());
    let file = File::new(&name, &analysis);
    let options =
        Options { format: arguments.format, published: arguments.published, colour: wants_colour(&io::stdout()) };
    print(|out| explain::write(&file, options, out))?;
    let is_invalid = analysis.verdict().is_none() && analysis.faults > 0;
    if is_invalid && arguments.format == Format::Dot {
        _ = io::stderr().write_all(&report::Format::Text.render(&file, wants_colour(&io::stderr()))?);
    }
    Ok(if is_invalid { Exit::QueryError } else { Exit::Success })
}
