//! `run` on a loopback Web whose documents have five links each.

mod support;

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use axum::extract::Path;
use support::*;

const AT_A_TIME: usize = 64;

#[derive(Clone, Copy)]
struct Web {
    documents: usize,
    links: usize,
    latency: u64,
}

impl Web {
    fn links_of(self, document: usize) -> impl Iterator<Item = usize> {
        (1..=self.links).map(move |link| (self.links * document + link) % self.documents)
    }

    /// In milliseconds: each breadth-first level takes as many rounds as it has batches of requests.
    fn latency_floor(self) -> f64 {
        let mut seen = HashSet::from([0]);
        let next = |level: &Vec<usize>| {
            Some(
                level
                    .iter()
                    .flat_map(|document| self.links_of(*document))
                    .filter(|link| seen.insert(*link))
                    .collect::<Vec<_>>(),
            )
        };
        let rounds: usize = std::iter::successors(Some(vec![0]), next)
            .map(|level| level.len().div_ceil(AT_A_TIME))
            .take_while(|rounds| *rounds > 0)
            .sum();
        rounds as f64 * self.latency as f64
    }

    /// The cost, and the number of requests.
    fn run(self, pattern: &str, modifiers: &str) -> (Cost, usize) {
        let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
        let (query, requests) = (tempfile::NamedTempFile::new().unwrap(), Arc::new(AtomicUsize::new(0)));
        std::fs::write(
            &query,
            format!("BASE <http://{}/> SELECT ?name {{ {pattern} }} {modifiers}", listener.local_addr().unwrap()),
        )
        .unwrap();
        let counter = Arc::clone(&requests);
        let document = async move |Path(number): Path<usize>| {
            counter.fetch_add(1, Ordering::Relaxed);
            if self.latency > 0 {
                tokio::time::sleep(Duration::from_millis(self.latency)).await;
            }
            let links: String = self.links_of(number).map(|link| format!("; <knows> <{link}> ")).collect();
            ([("content-type", "text/turtle")], format!("<> <name> 'Person {number}' {links}."))
        };
        runtime.spawn(
            axum::serve(listener, axum::Router::new().route("/{number}", axum::routing::get(document))).into_future(),
        );
        let cost = measure(sparqlint(&["run", "--per-host", &AT_A_TIME.to_string()]).arg(query.path()));
        (cost, requests.load(Ordering::Relaxed))
    }
}

fn main() {
    let (web, star) = (Web { documents: 2000, links: 5, latency: 50 }, "<0> <knows>*/<name> ?name");
    for (name, web, pattern, modifiers, rounds) in [
        ("two hops and a name", web, "<0> <knows> ?a . ?a <knows> ?b . ?b <name> ?name", "", 3),
        ("knows*/name LIMIT 5", web, star, "LIMIT 5", 3),
        ("knows*/name", web, star, "", 3),
        ("knows*/name, ten times the Web", Web { documents: 20_000, ..web }, star, "", 1),
        ("knows*/name, a chain", Web { documents: 100_000, links: 1, latency: 0 }, star, "", 1),
    ] {
        let (costs, requests): (Vec<Cost>, Vec<usize>) = (0..rounds).map(|_| web.run(pattern, modifiers)).unzip();
        let (cost, requests) = (median(costs.into_iter()), requests.into_iter().max().unwrap());
        let against_floor = (requests == web.documents && web.latency > 0)
            .then(|| format!("{:.2}× the latency floor", cost.milliseconds / web.latency_floor()));
        println!(
            "{name:<32} {requests:>6} requests {:>7.0} ms {:>4.0} MB  {}",
            cost.milliseconds,
            cost.megabytes,
            against_floor.unwrap_or_default()
        );
    }
}
