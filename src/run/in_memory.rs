//! Runs a query on the text of a snapshot, without a thread, a file or the network.

use std::task::{Context, Poll, Waker};

use super::execution::{Execution, time_and_seed};
use super::{Error, Event, Options, Report};
use crate::analysis::Analysis;
use crate::rdf::snapshot::Snapshot;
use crate::text::Source;

/// A snapshot in memory has no URL of its own to resolve relative IRIs against.
const BASE: &str = "file:///snapshot";

pub fn execute(
    analysis: &Analysis,
    snapshot: &str,
    options: &Options,
    on_event: &mut dyn FnMut(Event),
) -> Result<Report, Error> {
    let execution = Execution::new(analysis, options, true)?;
    let source = Source::from(snapshot);
    let snapshot =
        Snapshot::parse_trig(source.text(), BASE).map_err(|error| Error::InvalidSnapshot(error.to_string()))?;
    let documents = execution.documents(&snapshot);
    let time_and_seed = time_and_seed(Some(&snapshot));
    let summary = execution.drive(&documents, Some(&snapshot), &time_and_seed, on_event, |driver, input| {
        poll_until_ready(driver.stream(input, 1))
    });
    let cut_short = execution.why_cut_short(&documents, Some(&snapshot));
    Ok(execution.finish(&documents, Some(&snapshot), summary, cut_short, on_event))
}

/// Nothing waits for I/O, so a future that is pending has only yielded.
fn poll_until_ready<T>(future: impl Future<Output = T>) -> T {
    let mut future = std::pin::pin!(future);
    loop {
        if let Poll::Ready(result) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
    }
}
