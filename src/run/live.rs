//! Runs a query with a clock, the network and files.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use spargebra::algebra::Function;
use tokio::runtime::Runtime;
use tokio::time::{Instant, interval_at};
use url::{Origin, Url};

use super::execution::{Execution, time_and_seed};
use super::http::Client;
use super::{Error, Event, Options, Report, snapshot_file};
use crate::algebra::{Document, ElementKind, Form, Operator, Parts, Query, Var};
use crate::analysis::Analysis;
use crate::eval::Web;
use crate::rdf::Term;

/// Enough rows wait at a step to fill a batch for a SERVICE.
const LEAST_WINDOW: usize = 128;
const TICK: Duration = Duration::from_millis(50);

pub fn execute(analysis: &Analysis, options: &Options, on_event: &mut dyn FnMut(Event)) -> Result<Report, Error> {
    let has_all_data = options.snapshot.is_some() && options.record.is_none();
    let execution = Execution::new(analysis, options, has_all_data)?;
    let Execution { parts, query, parameters, .. } = &execution;

    let snapshot = options.snapshot.as_deref().map(snapshot_file::load).transpose()?;
    let client;
    let web: &dyn Web = match &snapshot {
        Some(snapshot) => snapshot,
        None => {
            client = Client::new(options, named_origins(&analysis.document, query, parts, parameters));
            &client
        }
    };
    if let Some(path) = &options.record {
        snapshot_file::check_writable(path)?;
    }
    let runtime = runtime()?;
    let is_late = stop_when_late(&runtime, options);

    let documents = execution.documents(web);
    let time_and_seed = time_and_seed(snapshot.as_ref());
    let summary = execution.drive(&documents, snapshot.as_ref(), &time_and_seed, on_event, |driver, input| {
        let window = options.concurrency.saturating_mul(2).max(LEAST_WINDOW);
        if snapshot.is_some() {
            runtime.block_on(with_ticks(driver.stream(input, 1)))
        } else if options.record.is_some() && depends_on_order(parts) {
            runtime.block_on(with_ticks(driver.as_replayed(input, window)))
        } else {
            runtime.block_on(with_ticks(driver.stream(input, window)))
        }
    });
    runtime.shutdown_background();

    let cut_short = if is_late.load(Ordering::Relaxed) {
        Some(out_of_time(options))
    } else {
        execution.why_cut_short(&documents, snapshot.as_ref())
    };
    let mut unsaved = None;
    if let Some(path) = &options.record {
        let mut recording = documents.recording();
        recording.cut_short.clone_from(&cut_short);
        recording.time_and_seed = uses_time_or_seed(parts).then_some(time_and_seed);
        unsaved = snapshot_file::save(path, &recording).err().map(|error| error.to_string());
    }
    Ok(Report { unsaved, ..execution.finish(&documents, snapshot.as_ref(), summary, cut_short, on_event) })
}

/// Polls the future at every tick too, so that it reports `Event::Waiting` and notices when it is stopped.
async fn with_ticks<T>(future: impl Future<Output = T>) -> T {
    let mut future = std::pin::pin!(tokio::task::unconstrained(future));
    let mut ticks = interval_at(Instant::now() + TICK, TICK);
    std::future::poll_fn(|context| {
        let result = future.as_mut().poll(context);
        while result.is_pending() && ticks.poll_tick(context).is_ready() {}
        result
    })
    .await
}

/// Requests get a thread of their own, so that neither a slow reader nor a long computation makes them time out.
pub fn runtime() -> Result<Runtime, Error> {
    let runtime =
        tokio::runtime::Builder::new_multi_thread().worker_threads(1).thread_stack_size(16 << 20).enable_all().build();
    runtime.map_err(|error| Error::Usage(format!("cannot start the run: {error}")))
}

/// Returns a flag that tells whether the run was stopped for its time limit.
fn stop_when_late(runtime: &Runtime, options: &Options) -> Arc<AtomicBool> {
    let is_late = Arc::new(AtomicBool::new(false));
    let flags = [Arc::clone(&is_late), Arc::clone(&options.stop)];
    let max_time = options.max_time;
    runtime.spawn(async move {
        tokio::time::sleep(max_time).await;
        for flag in flags {
            flag.store(true, Ordering::Relaxed);
        }
    });
    is_late
}

pub fn out_of_time(options: &Options) -> String {
    let seconds = options.max_time.as_secs_f64();
    format!("the limit of {seconds} s on the whole run was reached; `--max-time` raises it")
}

/// The origins in the query and its parameters, and those that headers are meant for.
fn named_origins(document: &Document, query: &Query, parts: &Parts, parameters: &[(Var, Term)]) -> HashSet<Origin> {
    let mut texts: Vec<&str> = parameters.iter().filter_map(|(_, value)| value.iri()).collect();
    texts.extend(document.base.as_deref());
    texts.extend(document.prefixes.iter().filter_map(|prefix| prefix.namespace.as_deref()));
    // A string counts, since an IRI may be computed from it.
    parts.each_term(&mut |term| texts.extend(term.iri().or(term.literal().map(|literal| literal.value()))));
    let described = if let Form::Describe(terms) = &query.form { terms.as_slice() } else { &[] };
    let graphs = query.dataset.iter().flat_map(|dataset| dataset.default.iter().chain(&dataset.named));
    texts.extend(graphs.chain(described).filter_map(|term| term.iri()));
    texts
        .into_iter()
        .filter_map(|text| Url::parse(text).ok())
        .map(|url| url.origin())
        .filter(Origin::is_tuple)
        .collect()
}

fn uses_time_or_seed(parts: &Parts) -> bool {
    parts
        .expressions
        .iter()
        .any(|call| call.is_volatile() || matches!(call.operator, Operator::Function(Function::Now)))
}

/// Whether the order of the rows can change the answer, or which calls to a SERVICE a replay will need.
fn depends_on_order(parts: &Parts) -> bool {
    parts.selects.iter().any(|select| select.is_sliced() || select.is_grouped())
        || parts.elements().any(|element| matches!(element.kind, ElementKind::Service { .. }))
}
