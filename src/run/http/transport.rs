//! Gets the response to one request: from the cache, or from the server with retries and within the limits.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use http::header::{ACCEPT, ACCEPT_ENCODING, AUTHORIZATION, CONTENT_ENCODING, CONTENT_TYPE, USER_AGENT};
use http::{HeaderMap, HeaderValue, StatusCode};
use itertools::Itertools;
use url::{Origin, Url};

use super::addresses::is_private;
use super::cache::{Cache, Entry};
use super::compression::{ACCEPTED_ENCODINGS, BodyError, decompress};
use super::connections::{Connections, Route, classify};
use super::error::HttpError;
use super::hosts::{Hosts, MAX_PAUSE};
use super::request::{Accept, Request};
use super::response::Response;
use crate::rdf::document::limits::MAX_DOCUMENT_BYTES;
use crate::run::http_options::Header;
use crate::run::options::Options;

const DEFAULT_USER_AGENT: &str = concat!(
    "sparqlint/",
    env!("CARGO_PKG_VERSION"),
    " (SPARQL link traversal; looks up only the IRIs that a query needs)"
);
const ATTEMPTS: u32 = 3;
const ATTEMPTS_WHEN_BUSY: u32 = 5;
/// It doubles with each attempt.
const FIRST_DELAY: Duration = Duration::from_millis(200);

pub struct Transport {
    connections: Connections,
    hosts: Hosts,
    cache: Option<Cache>,
    timeout: Duration,
    user_agent: String,
    headers: Vec<Header>,
}

/// A request that is ready to be sent.
struct Outgoing<'a> {
    url: &'a Url,
    request: &'a Request,
    route: Route,
    headers: HeaderMap,
}

/// A response from the network.
struct Incoming {
    response: Response,
    is_from_private_address: bool,
    /// Since the request was sent.
    delay: Duration,
}

/// What to do after an attempt.
enum Retry {
    No,
    /// The failure may be transient.
    Soon,
    /// The server is busy, so all requests to it wait.
    AfterPause(Option<Duration>),
}

impl Transport {
    /// `named` are the origins that the query names. They may be private, as may those that a header is for.
    pub fn new(options: &Options, mut named: HashSet<Origin>) -> Self {
        named.extend(options.headers.iter().map(|header| header.origin.clone()));
        Self {
            connections: Connections::new(options.allow_private, named),
            hosts: Hosts::new(options.concurrency, options.per_host),
            cache: options.cache.as_deref().map(Cache::new),
            timeout: options.timeout,
            user_agent: options.user_agent.as_deref().unwrap_or(DEFAULT_USER_AGENT).to_owned(),
            headers: options.headers.clone(),
        }
    }

    /// The last response, whatever its status. Redirects are not followed.
    ///
    /// `is_wanted` is asked before each attempt, since a request may wait long for a free slot.
    pub async fn send(
        &self,
        url: &Url,
        request: &Request,
        is_wanted: &(dyn Fn() -> bool + Sync),
    ) -> Result<Response, HttpError> {
        let route = self.connections.route(url).await?;
        let mut outgoing = Outgoing { url, request, route, headers: self.headers_for(url, request)? };
        let Some(cache) = self.cache_for(url, request) else {
            return Ok(self.send_with_retries(&outgoing, is_wanted).await?.response);
        };

        let request_headers = outgoing.headers.clone();
        let mut stored = cache.load(url, request.accept).await;
        // An earlier run may have been allowed to reach an address that this one is not.
        stored.take_if(|entry| route == Route::Guarded && entry.is_from_private_address);
        if let Some(entry) = stored.take_if(|entry| entry.is_fresh_for(&request_headers)) {
            return Ok(entry.response);
        }
        let validators = stored.as_ref().map(|entry| entry.validators_for(&request_headers)).unwrap_or_default();
        stored.take_if(|_| validators.is_empty());
        outgoing.headers.extend(validators);

        let Incoming { mut response, is_from_private_address, delay } =
            self.send_with_retries(&outgoing, is_wanted).await?;
        if let Some(entry) = stored
            && response.status == StatusCode::NOT_MODIFIED
        {
            response = entry.revalidated(&response.headers);
        }
        let entry = Entry::new(url, request_headers, response.clone(), is_from_private_address, delay);
        cache.update(request.accept, entry).await;
        Ok(response)
    }

    /// Any header from the user may be a credential, so such a request does not use the cache.
    fn cache_for(&self, url: &Url, request: &Request) -> Option<&Cache> {
        let has_credentials = request.authorization.is_some()
            || !url.username().is_empty()
            || url.password().is_some()
            || self.headers.iter().any(|header| header.origin == url.origin());
        if has_credentials || request.form.is_some() { None } else { self.cache.as_ref() }
    }

    fn headers_for(&self, url: &Url, request: &Request) -> Result<HeaderMap, HttpError> {
        let user_agent = HeaderValue::from_str(&self.user_agent)
            .map_err(|_| HttpError::Setup("the user agent contains a control character".to_owned()))?;
        let mut headers = HeaderMap::new();
        headers.insert(ACCEPT, HeaderValue::from_static(request.accept.header()));
        headers.insert(ACCEPT_ENCODING, HeaderValue::from_static(ACCEPTED_ENCODINGS));
        headers.insert(USER_AGENT, user_agent);
        if request.form.is_some() {
            headers.insert(CONTENT_TYPE, HeaderValue::from_static("application/x-www-form-urlencoded"));
        }
        // The user's headers replace ours.
        let mut from_user = HeaderMap::new();
        for header in self.headers.iter().filter(|header| header.origin == url.origin()) {
            from_user.append(header.name.clone(), header.value.clone());
        }
        headers.extend(from_user);
        if let Some(authorization) = &request.authorization {
            headers.insert(AUTHORIZATION, authorization.clone());
        }
        Ok(headers)
    }

    async fn send_with_retries(
        &self,
        outgoing: &Outgoing<'_>,
        is_wanted: &(dyn Fn() -> bool + Sync),
    ) -> Result<Incoming, HttpError> {
        let host = self.hosts.get(outgoing.url);
        let mut attempts = 0;
        loop {
            let permit = self.hosts.acquire(&host).await?;
            if !is_wanted() {
                return Err(HttpError::Canceled);
            }
            let delay = FIRST_DELAY * (1 << attempts);
            attempts += 1;
            let client = self.connections.client(outgoing.route)?;
            let result = tokio::time::timeout(self.timeout, exchange(client, outgoing)).await;
            let result = result.unwrap_or(Err(HttpError::TimedOut(self.timeout)));
            match retry_for(&result, outgoing.request) {
                Retry::AfterPause(asked) => {
                    let is_last = attempts >= ATTEMPTS_WHEN_BUSY;
                    // The pause starts before the permit is dropped, so that no waiting request slips through.
                    if asked.is_some() || !is_last {
                        host.pause(asked.unwrap_or(delay));
                    }
                    if let Some(asked) = asked.filter(|asked| *asked > MAX_PAUSE) {
                        return Err(HttpError::RetryLater(result?.response.status, asked));
                    }
                    if is_last {
                        return result;
                    }
                }
                Retry::Soon if attempts < ATTEMPTS => {
                    drop(permit);
                    tokio::time::sleep(delay).await;
                }
                Retry::Soon | Retry::No => return result,
            }
        }
    }
}

fn retry_for(result: &Result<Incoming, HttpError>, request: &Request) -> Retry {
    let response = match result {
        Ok(incoming) => &incoming.response,
        Err(HttpError::Connection(_)) => return Retry::Soon,
        Err(_) => return Retry::No,
    };
    let asked = response.retry_after();
    match response.status {
        // Stores and their proxies report a query that took too long with these, and it would take as long again.
        status if request.is_query() && asked.is_none() && matches!(status.as_u16(), 408 | 429 | 503 | 504 | 524) => {
            Retry::No
        }
        StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => Retry::AfterPause(asked),
        // Some servers enforce their rate limit with 403.
        status if asked.is_some() && (status == StatusCode::FORBIDDEN || status.is_server_error()) => {
            Retry::AfterPause(asked)
        }
        // A request for one format is itself a second try.
        StatusCode::INTERNAL_SERVER_ERROR if matches!(request.accept, Accept::Only(_)) => Retry::No,
        // An endpoint that explains a 500 has judged the query, which may have cost it much.
        StatusCode::INTERNAL_SERVER_ERROR if !response.body.is_empty() => Retry::No,
        status if status.is_server_error() || status == StatusCode::REQUEST_TIMEOUT => Retry::Soon,
        _ => Retry::No,
    }
}

async fn exchange(client: &reqwest::Client, outgoing: &Outgoing<'_>) -> Result<Incoming, HttpError> {
    let builder = match &outgoing.request.form {
        Some(form) => client.post(outgoing.url.clone()).body(form.clone()),
        None => client.get(outgoing.url.clone()),
    };
    let sent = Instant::now();
    let stream = builder.headers(outgoing.headers.clone()).send().await.map_err(classify)?;
    // Behind a proxy, this is the address of the proxy.
    let is_from_private_address =
        outgoing.route == Route::Direct && stream.remote_addr().is_none_or(|address| is_private(address.ip()));
    let mut response = Response { status: stream.status(), headers: stream.headers().clone(), body: Vec::new() };
    if response.status.is_success() && !response.is_media() {
        response.body = read_body(stream).await?;
    } else if response.status.as_u16() >= 400 && outgoing.request.is_query() {
        // An endpoint explains its errors in the body.
        response.body = read_body(stream).await.unwrap_or_default();
    }
    Ok(Incoming { response, is_from_private_address, delay: sent.elapsed() })
}

async fn read_body(mut stream: reqwest::Response) -> Result<Vec<u8>, HttpError> {
    let values = stream.headers().get_all(CONTENT_ENCODING).iter();
    let encodings = values.map(|value| String::from_utf8_lossy(value.as_bytes())).join(",");
    let mut body = Vec::new();
    while let Some(chunk) = stream.chunk().await.map_err(classify)? {
        body.extend_from_slice(&chunk);
        if body.len() > MAX_DOCUMENT_BYTES {
            return Err(BodyError::TooLarge.into());
        }
    }
    Ok(decompress(body, &encodings)?)
}
