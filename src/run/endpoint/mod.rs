//! Sends a whole query to a SPARQL endpoint.

mod answer;
mod location;
mod query_text;

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use answer::{Content, Reader};
use query_text::QueryText;

use super::http::{Protocol, QueryError, Reply};
use super::http_options::Endpoint;
use super::{Error, Event, Options, Report, Shape, bindings, execution, live};
use crate::analysis::Analysis;

const TICK: Duration = Duration::from_millis(50);

/// `analysis` is that for a store.
pub fn run(
    analysis: &Analysis,
    endpoint: &Endpoint,
    options: &Options,
    on_event: &mut dyn FnMut(Event),
) -> Result<Report, Error> {
    let query = super::admission::admit_to_endpoint(analysis)?;
    let parameters = bindings::values(analysis, options)?;
    let text = QueryText::new(analysis, query, &parameters)?;
    let shape = execution::shape(analysis, query);

    let protocol = Protocol::for_endpoint(options, endpoint.origin());
    let runtime = live::runtime()?;
    let request = send(&protocol, endpoint, &text.text, &shape);
    let outcome = runtime.block_on(wait(request, options, on_event));
    runtime.shutdown_background();

    let mut report = Report { endpoint: Some(endpoint.to_string()), ..Report::default() };
    if matches!(outcome, Ok(Ok(_))) && protocol.has_unused_password() {
        report.remarks.push("the endpoint did not ask for a password, so it answered without `--user`".to_owned());
    }
    let reader = Reader { analysis, query, parameters: &parameters, aliases: &text.aliases, shape };
    let failure = match outcome {
        Ok(Ok(reply)) => match reader.read(reply, &mut report, on_event) {
            Ok(()) => return Ok(report),
            Err(error) => Some(error.to_string()),
        },
        Ok(Err(error)) => Some(error.to_string()),
        Err(stop) => {
            report.shortfalls.push(stop.describe(options));
            None
        }
    };
    on_event(Event::Start(&reader.shape));
    report.failures.extend(failure.map(|reason| (endpoint.to_string(), reason)));
    Ok(Report { is_unanswered: true, ..report })
}

async fn send(
    protocol: &Protocol,
    endpoint: &Endpoint,
    text: &str,
    shape: &Shape,
) -> Result<Reply<Content>, QueryError> {
    if *shape == Shape::Graph {
        let Reply { content, truncation } = protocol.graph(endpoint.url(), text).await?;
        return Ok(Reply { content: Content::Graph(content), truncation });
    }
    let Reply { content, truncation } = protocol.results(endpoint.url(), text).await?;
    Ok(Reply { content: Content::Results(content), truncation })
}

/// Why the run ended before the endpoint had answered.
enum Stop {
    Interrupted,
    OutOfTime,
}

impl Stop {
    fn describe(&self, options: &Options) -> String {
        match self {
            Self::Interrupted => execution::INTERRUPTED.to_owned(),
            Self::OutOfTime => live::out_of_time(options),
        }
    }
}

async fn wait<T>(
    request: impl Future<Output = T>,
    options: &Options,
    on_event: &mut dyn FnMut(Event),
) -> Result<T, Stop> {
    let start = Instant::now();
    let mut request = std::pin::pin!(request);
    loop {
        if options.stop.load(Ordering::Relaxed) {
            return Err(Stop::Interrupted);
        }
        if start.elapsed() >= options.max_time {
            return Err(Stop::OutOfTime);
        }
        if let Ok(outcome) = tokio::time::timeout(TICK, &mut request).await {
            return Ok(outcome);
        }
        on_event(Event::Waiting);
    }
}
