//! `sparqlint run`.

mod arguments;
mod credentials;
mod escape;
mod format;
mod interrupt;
mod printer;
mod progress;
mod table;

use std::sync::Arc;
use std::sync::atomic::Ordering;

pub use arguments::Arguments;
use format::Format;
use printer::Printer;
use progress::Progress;

use crate::analysis::{analyze_bytes, analyze_bytes_for_web};
use crate::cli::exit::{Exit, Failure};
use crate::cli::input::Input;
use crate::cli::output::{eprint_diagnostics, eprint_error, eprint_line};
use crate::report::File;
use crate::run::{Error, Event, Report, run};

const FAILURES_LISTED: usize = 50;

pub fn main(arguments: &Arguments) -> Result<Exit, Failure> {
    let input = Input::from_argument(&arguments.file, None);
    let settings = input.settings(&arguments.settings.workspace(None)?)?;
    let uses_endpoint = arguments.uses_endpoint(&settings);
    let analysis = if uses_endpoint {
        analyze_bytes(input.read_query()?, &settings).for_a_store(&arguments.bound_names())
    } else {
        analyze_bytes_for_web(input.read_query()?, &settings, &arguments.bound_names())
    };
    let options = arguments.options(&settings, &analysis)?;
    if uses_endpoint {
        eprint_diagnostics(&File::new(&input.name(), &analysis))?;
    }
    let format = Format::choose(arguments.format, &analysis)?;
    interrupt::stop_on_interrupt(Arc::clone(&options.stop)).map_err(Failure::Signal)?;

    let mut printer = Printer::new(format, arguments.exact);
    let mut progress = Progress::new(arguments.trace);
    let result = run(&analysis, &options, |event| {
        progress.handle(&event);
        printer.handle(&event);
        if printer.is_full() || (matches!(event, Event::Waiting) && printer.has_output()) {
            progress.suspend(|| printer.flush());
        }
        if printer.has_failed() {
            options.stop.store(true, Ordering::Relaxed);
        }
    });
    drop(progress);

    match result {
        Ok(report) => finish(printer, &report),
        Err(Error::Refused { reason, analysis }) => {
            if let Some(analysis) = analysis.filter(|_| !uses_endpoint) {
                eprint_diagnostics(&File::new(&input.name(), &analysis))?;
            }
            eprint_error(format_args!("{} was not run: {reason}", input.name()));
            Ok(Exit::QueryError)
        }
        Err(error) => Err(error.into()),
    }
}

fn finish(printer: Printer, report: &Report) -> Result<Exit, Failure> {
    let results = printer.describe(report.results);
    // A heading without rows would read as an empty answer.
    let has_reader = !report.has_answer() || printer.finish()?;
    if !has_reader {
        return Ok(Exit::Success);
    }
    eprint_details(report);
    eprint_line(report.conclusion(&results));
    if let Some(error) = &report.unsaved {
        eprint_error(error);
        return Ok(Exit::Failure);
    }
    Ok(if report.is_complete() { Exit::Success } else { Exit::Incomplete })
}

fn eprint_details(report: &Report) {
    for text in &report.remarks {
        eprint_line(format_args!("note: {text}"));
    }
    for (url, reason) in report.failures.iter().take(FAILURES_LISTED) {
        eprint_line(format_args!("failed: {url}: {}", progress::shortened(reason)));
    }
    let unlisted = report.failures.len().saturating_sub(FAILURES_LISTED);
    if unlisted > 0 {
        eprint_line(format_args!("failed: {unlisted} more; `--trace` lists them all"));
    }
    for text in &report.shortfalls {
        eprint_line(format_args!("incomplete: {text}"));
    }
}
