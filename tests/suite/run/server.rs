//! A real HTTP server on loopback, which records its requests.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use axum::http::{HeaderMap, HeaderValue, Method, Response, Uri};

use crate::support::{Outcome, piped};

#[derive(Clone)]
pub struct Request {
    /// Such as `GET /path?parameters`.
    pub line: String,
    pub path: String,
    /// What follows the `?` of the URL.
    pub parameters: String,
    pub headers: HeaderMap,
    pub body: String,
    /// How many requests for the same path came before.
    pub earlier: usize,
    pub at: Instant,
}

impl Request {
    /// Empty if the request does not have it.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    /// The SPARQL query in the form or the URL. Empty if there is none.
    pub fn sparql(&self) -> String {
        let encoded = if self.body.is_empty() { &self.parameters } else { &self.body };
        let query = url::form_urlencoded::parse(encoded.as_bytes()).find(|(name, _)| name == "query");
        query.map(|(_, query)| query.into_owned()).unwrap_or_default()
    }

    /// The origin of the server, without a slash at its end.
    pub fn origin(&self) -> String {
        format!("http://{}", self.header("host"))
    }
}

pub struct Reply {
    status: u16,
    headers: Vec<(String, String)>,
    body: Vec<u8>,
    delay: Duration,
}

pub fn status(status: u16) -> Reply {
    Reply { status, headers: Vec::new(), body: Vec::new(), delay: Duration::ZERO }
}

pub fn untyped(body: impl Into<Vec<u8>>) -> Reply {
    Reply { body: body.into(), ..status(200) }
}

pub fn typed(media_type: &str, body: impl Into<Vec<u8>>) -> Reply {
    untyped(body).with("content-type", media_type)
}

/// In the text, `:` is the namespace of the tests' predicates.
pub fn turtle(text: impl std::fmt::Display) -> Reply {
    typed("text/turtle; charset=utf-8", format!("{}{text}", crate::support::PREFIX))
}

pub fn redirect(code: u16, to: impl ToString) -> Reply {
    status(code).with("location", to)
}

impl Reply {
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.headers.push((name.to_owned(), value.to_string()));
        self
    }

    pub fn body(self, body: impl Into<Vec<u8>>) -> Self {
        Self { body: body.into(), ..self }
    }

    pub fn after(self, milliseconds: u64) -> Self {
        Self { delay: Duration::from_millis(milliseconds), ..self }
    }
}

#[derive(Default)]
struct Log {
    requests: Mutex<Vec<Request>>,
    open: AtomicUsize,
    most_open: AtomicUsize,
}

pub struct Server {
    /// Without a slash at its end.
    pub origin: String,
    log: Arc<Log>,
    _runtime: tokio::runtime::Runtime,
}

impl Server {
    pub fn start(answer: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let log = Arc::new(Log::default());
        let answer = Arc::new(answer);
        let shared_log = Arc::clone(&log);
        let handler = move |method: Method, uri: Uri, headers: HeaderMap, body: String| {
            let log = Arc::clone(&shared_log);
            let path = uri.path().to_owned();
            let mut requests = log.requests.lock().unwrap();
            let earlier = requests.iter().filter(|other| other.path == path).count();
            let parameters = uri.query().unwrap_or_default().to_owned();
            let request = Request {
                line: format!("{method} {uri}"),
                earlier,
                path,
                parameters,
                headers,
                body,
                at: Instant::now(),
            };
            let reply = answer(&request);
            requests.push(request);
            drop(requests);
            async move {
                log.most_open.fetch_max(log.open.fetch_add(1, Ordering::SeqCst) + 1, Ordering::SeqCst);
                tokio::time::sleep(reply.delay).await;
                log.open.fetch_sub(1, Ordering::SeqCst);
                let mut response = Response::builder().status(reply.status);
                for (name, value) in &reply.headers {
                    response = response.header(name, HeaderValue::from_bytes(value.as_bytes()).unwrap());
                }
                response.body(axum::body::Body::from(reply.body)).unwrap()
            }
        };
        runtime.spawn(axum::serve(listener, axum::Router::new().fallback(handler)).into_future());
        Self { origin, log, _runtime: runtime }
    }

    /// As `127.0.0.1:port`.
    pub fn address(&self) -> &str {
        self.origin.trim_start_matches("http://")
    }

    pub fn requests(&self) -> Vec<Request> {
        self.log.requests.lock().unwrap().clone()
    }

    /// Sorted.
    pub fn paths(&self) -> Vec<String> {
        itertools::sorted(self.requests().into_iter().map(|request| request.path)).collect()
    }

    pub fn most_at_once(&self) -> usize {
        self.log.most_open.load(Ordering::SeqCst)
    }

    /// The query with this server as its base.
    pub fn query(&self, body: &str) -> String {
        format!("BASE <{}/>\n{}{body}", self.origin, crate::support::PREFIX)
    }

    /// Runs a query, for CSV unless the flags ask for another format.
    pub fn run(&self, flags: &[&str], query: &str) -> Outcome {
        let format: &[&str] = if flags.contains(&"--format") { &[] } else { &["--format", "csv"] };
        piped(&[&["run"], format, flags].concat(), self.query(query))
    }
}

/// Documents `/0` to `/{size - 1}`, each with a name and with links to the next five of a tree.
pub fn tree(size: usize, delay: u64) -> Server {
    Server::start(move |request| {
        let number: usize = request.path[1..].parse().unwrap();
        let links: String = (1..=5).map(|child| format!("; :knows <{}> ", (5 * number + child) % size)).collect();
        turtle(format!("<> :name 'n{number}' {links}.")).after(delay)
    })
}
