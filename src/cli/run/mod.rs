//! `sparqlint run`.

mod plain;
mod printer;
mod progress;
mod table;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use printer::{Format, Printer};
use progress::Progress;

use super::arguments::Assumptions;
use super::input::Input;
use super::workspace::Workspace;
use super::{Exit, Failure, complain, remark, wants_colour};
use crate::analysis::{Analysis, analyze_bytes};
use crate::config::absolute;
use crate::report::{self, File};
use crate::run::{Error, Event, Options, Report, Semantics, run};
use crate::wording::excerpt;

#[derive(clap::Args)]
pub struct Arguments {
    /// The query, or - for standard input
    file: PathBuf,
    /// How to print the answer [default: table, and turtle for a graph]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write CSV and TSV exactly as the W3C does, even where a spreadsheet would run a value as a formula
    #[arg(long)]
    exact: bool,
    /// A parameter's value: <iri>, a bare IRI, a prefixed name or a literal; repeatable
    #[arg(long, value_name = "NAME=TERM")]
    bind: Vec<String>,
    /// Read the Web from a snapshot, with no network
    #[arg(long, value_name = "FILE")]
    web: Option<PathBuf>,
    /// Save the lookups as a snapshot
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// context, or full-web for all that a snapshot holds
    #[arg(long, default_value = "context")]
    semantics: Semantics,
    /// Count a blank node's triples in the same document as its context
    #[arg(long)]
    follow_blank_nodes: bool,
    /// How many requests may be under way
    #[arg(long, value_name = "N", default_value_t = Options::default().concurrency, value_parser = at_least_one)]
    concurrency: usize,
    /// How many of those may be to one host
    #[arg(long, value_name = "N", default_value_t = Options::default().per_host, value_parser = at_least_one)]
    per_host: usize,
    /// How many documents may be looked up
    #[arg(long, value_name = "N", default_value_t = Options::default().max_lookups)]
    max_lookups: usize,
    /// How long one request may take
    #[arg(long, value_name = "SECONDS", default_value_t = Options::default().timeout.as_secs_f64(), value_parser = seconds)]
    timeout: f64,
    /// How long the whole run may take
    #[arg(long, value_name = "SECONDS", default_value_t = Options::default().max_time.as_secs_f64(), value_parser = seconds)]
    max_time: f64,
    /// Follow links to loopback, private and link-local addresses
    #[arg(long)]
    allow_private: bool,
    /// Send a header to one origin and never to another, as in 'https://pod.example Authorization: Bearer …'; repeatable
    #[arg(long, value_name = "ORIGIN NAME: VALUE")]
    header: Vec<String>,
    /// Tell of each lookup and its outcome
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    assumptions: Assumptions,
}

fn at_least_one(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|number| *number > 0).ok_or("give a whole number from 1 up")
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds| *seconds > 0.0 && *seconds <= 1e9).ok_or("give a number of seconds above 0")
}

impl Arguments {
    fn options(&self) -> Result<Options, Failure> {
        let split = |binding: &String| match binding.split_once('=') {
            Some((name, value)) => Ok((name.to_owned(), value.to_owned())),
            None => Err(Failure(format!("`--bind {}` should be NAME=TERM", excerpt(binding)))),
        };
        let is_read = |path: &PathBuf| {
            [Some(&self.file), self.web.as_ref()].into_iter().flatten().any(|read| absolute(read) == absolute(path))
        };
        if let Some(record) = self.record.as_ref().filter(|record| is_read(record)) {
            return Err(Failure(format!("`--record` would overwrite {}, which this run reads", record.display())));
        }
        Ok(Options {
            bindings: self.bind.iter().map(split).collect::<Result<_, _>>()?,
            snapshot: self.web.clone(),
            record: self.record.clone(),
            semantics: self.semantics,
            follow_blank_nodes: self.follow_blank_nodes,
            concurrency: self.concurrency,
            per_host: self.per_host,
            max_lookups: self.max_lookups,
            timeout: Duration::from_secs_f64(self.timeout),
            max_time: Duration::from_secs_f64(self.max_time),
            allow_private: self.allow_private,
            headers: self.header.iter().map(|header| header.parse()).collect::<Result<_, _>>()?,
            stop: Arc::default(),
        })
    }
}

pub fn main(arguments: &Arguments) -> Result<Exit, Failure> {
    let (options, input) = (arguments.options()?, Input::new(&arguments.file, None));
    let settings = input.settings(&Workspace::new(&arguments.assumptions)?)?;
    let analysis = analyze_bytes(input.read()?, &settings);
    let format = Format::choose(arguments.format, &analysis)?;
    stop_on_interrupt(Arc::clone(&options.stop))?;
    let (mut printer, mut progress) = (Printer::new(format, arguments.exact), Progress::new(arguments.trace));
    let outcome = run(&analysis, &options, |event| {
        progress.note(&event);
        printer.note(&event);
        if (matches!(event, Event::Waiting) || printer.is_full()) && printer.has_output() {
            progress.aside(|| printer.flush());
        }
        options.stop.fetch_or(printer.is_closed(), Ordering::Relaxed);
    });
    drop(progress);
    match outcome {
        Ok(report) => {
            let results = printer.describe(report.results);
            Ok(if printer.finish()? { conclude(&report, &results) } else { Exit::Success })
        }
        Err(Error::Refused { reason, analysis }) => refuse(&input, &reason, analysis.as_deref()),
        Err(error) => Err(error.into()),
    }
}

/// The first Ctrl-C ends the run in good order, and the second ends the process.
fn stop_on_interrupt(stop: Arc<AtomicBool>) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
    let (ready, is_ready) = std::sync::mpsc::channel();
    let listen = async move {
        while tokio::join!(biased; tokio::signal::ctrl_c(), async { ready.send(()) }).0.is_ok() {
            if stop.swap(true, Ordering::Relaxed) {
                std::process::exit(Exit::Incomplete as i32);
            }
        }
    };
    std::thread::Builder::new().spawn(move || runtime.block_on(listen))?;
    _ = is_ready.recv();
    Ok(())
}

fn refuse(input: &Input, reason: &str, analysis: Option<&Analysis>) -> Result<Exit, Failure> {
    if let Some(analysis) = analysis {
        _ = io::stderr()
            .write_all(&report::Format::Text.render(&File::new(&input.name(), analysis), wants_colour(&io::stderr()))?);
    }
    complain(format_args!("{} was not run: {reason}", input.name()));
    Ok(Exit::QueryError)
}

fn conclude(report: &Report, results: &str) -> Exit {
    const FAILURES_LISTED: usize = 50;
    report.remarks.iter().for_each(|text| remark(format_args!("note: {text}")));
    report
        .failures
        .iter()
        .take(FAILURES_LISTED)
        .for_each(|(url, reason)| remark(format_args!("failed: {url}: {}", progress::shortened(reason))));
    if let Some(rest @ 1..) = report.failures.len().checked_sub(FAILURES_LISTED) {
        remark(format_args!("failed: {rest} more; `--trace` lists them all"));
    }
    report.shortfalls.iter().for_each(|text| remark(format_args!("incomplete: {text}")));
    remark(report.conclusion(results));
    report.unsaved.as_ref().map_or(if report.is_complete() { Exit::Success } else { Exit::Incomplete }, complain)
}
