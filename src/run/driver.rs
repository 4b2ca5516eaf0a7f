//! Takes the answer from the evaluator, and passes it and the lookups on as events.

use std::task::Poll;

use futures_util::{FutureExt, StreamExt};
use indexmap::IndexSet;

use super::Event;
use crate::algebra;
use crate::eval::{Dataset, Documents, Evaluator, Input, Output};
use crate::rdf::Term;
use crate::rdf::snapshot::Snapshot;

pub struct Driver<'a> {
    pub documents: &'a Documents<'a>,
    /// The snapshot whose union is the dataset, under `--semantics full-web`.
    pub full_web: Option<&'a Snapshot>,
    pub on_event: &'a mut dyn FnMut(Event),
}

#[derive(Default)]
pub struct Summary {
    pub results: usize,
    pub why_empty: Vec<String>,
}

impl Driver<'_> {
    /// Passes each part of the answer on as soon as it is found.
    pub async fn stream(&mut self, input: Input<'_>, window: usize) -> Summary {
        self.evaluate(input, window, Self::emit).await
    }

    /// Gives the answer that a replay will give, also where that depends on the order of the rows.
    ///
    /// The first pass makes the lookups concurrently. The others take the rows in the order of a replay, until one of
    /// them has not had to wait for the Web.
    #[cfg(feature = "run")]
    pub async fn as_replayed(&mut self, input: Input<'_>, window: usize) -> Summary {
        self.evaluate(input, window, |_, _| {}).await;
        loop {
            let misses = self.documents.misses();
            self.documents.forget_notes();
            let mut outputs = Vec::new();
            let summary = self.evaluate(input, 1, |_, output| outputs.push(output)).await;
            if self.documents.misses() == misses || self.documents.is_stopped() {
                for output in outputs {
                    self.emit(output);
                }
                return summary;
            }
        }
    }

    async fn evaluate(&mut self, input: Input<'_>, window: usize, mut take: impl FnMut(&mut Self, Output)) -> Summary {
        let dataset = dataset(input.query, self.full_web, self.documents);
        let Some(dataset) = self.wait(dataset).await else { return Summary::default() };
        let evaluator = Evaluator::new(input, dataset.as_ref(), window);
        let mut answer = evaluator.answer();
        let mut results = 0;
        while let Some(output) = self.wait(answer.next()).await.flatten() {
            results += usize::from(!matches!(output, Output::Boolean(false)));
            take(self, output);
        }
        let is_empty = results == 0 && !self.documents.is_stopped();
        Summary { results, why_empty: if is_empty { evaluator.why_empty() } else { Vec::new() } }
    }

    fn emit(&mut self, output: Output) {
        (self.on_event)(match &output {
            Output::Row(row) => Event::Row(row),
            // Only the report can tell whether it is the answer.
            Output::Boolean(_) => return,
            Output::Triple(triple) => Event::Triple(triple),
        });
    }

    /// Passes on what happens meanwhile. `None` if the run is stopped and the future still has nothing.
    async fn wait<T>(&mut self, future: impl Future<Output = T>) -> Option<T> {
        let mut future = std::pin::pin!(future);
        std::future::poll_fn(|context| {
            let was_stopped = self.documents.is_stopped();
            let result = future.poll_unpin(context);
            let traces = std::mem::take(&mut self.documents.notes().traces);
            for trace in &traces {
                (self.on_event)(Event::Lookup(trace));
            }
            if result.is_pending() {
                if was_stopped {
                    return Poll::Ready(None);
                }
                (self.on_event)(Event::Waiting);
            }
            result.map(Some)
        })
        .await
    }
}

/// `None` if the query is evaluated over contexts.
async fn dataset(query: &algebra::Query, full_web: Option<&Snapshot>, documents: &Documents<'_>) -> Option<Dataset> {
    let name = |iri: &str| Term::new(oxrdf::NamedNode::new_unchecked(iri));
    if let Some(listed) = &query.dataset {
        let names =
            |terms: &[algebra::Term]| terms.iter().filter_map(algebra::Term::iri).map(name).collect::<IndexSet<_>>();
        return Some(documents.dataset(&names(&listed.default), names(&listed.named)).await);
    }
    let snapshot = full_web?;
    documents.notes().failures.extend(snapshot.failures.clone());
    Some(Dataset { default: snapshot.union().into(), named: snapshot.documents.keys().map(|url| name(url)).collect() })
}
