//! Fetches and parses one URL with one Accept header, at most once in a run.

use std::sync::Arc;
use std::time::Duration;

use http::StatusCode;
use url::Url;

use super::blank_nodes::BlankNodes;
use super::contexts::ContextLoader;
use super::error::HttpError;
use super::redirects::{Redirects, parse_url};
use super::request::{Accept, Request};
use super::response::{Response, Truncation};
use super::single_flight::{IsWanted, SingleFlight};
use super::transport::Transport;
use crate::rdf::Lookup;
use crate::rdf::document::{
    Contexts, DocumentError, Link, MissingContext, Parsed, Received, Syntax, is_unsupported_rdf,
};

const MAX_CONTEXTS: usize = 16;
const MAX_PARSING_TIME: Duration = Duration::from_secs(120);
/// A smaller body is parsed at once, which is faster than handing it to another thread.
const SMALL_BODY_BYTES: usize = 64 << 10;

pub struct Pages {
    transport: Arc<Transport>,
    blank_nodes: Arc<BlankNodes>,
    contexts: ContextLoader,
    responses: SingleFlight<(Url, Accept), Step>,
}

#[derive(Clone)]
enum Step {
    Redirect { target: Url, status: StatusCode },
    Page(Arc<Page>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A document in an RDF syntax, even if it is empty or broken.
    Rdf,
    Html,
    Other,
}

/// A successful response, parsed.
#[derive(Clone)]
pub struct Page {
    pub lookup: Lookup,
    pub kind: Kind,
    /// From its Link headers and `<link>` elements.
    pub links: Vec<Link>,
    pub varies_by_accept: bool,
    /// Kept if an IRI may spell the URL in another way, since the body is then parsed again.
    source: Option<Arc<Source>>,
}

/// What a page is parsed from.
struct Source {
    received: Arc<Received>,
    /// Why the body is only a part of the document.
    truncation: Option<Truncation>,
}

/// The end of a chain of redirects.
pub struct Fetched {
    pub page: Result<Arc<Page>, HttpError>,
    /// Whether one of the redirects was of the kind that content negotiation uses.
    pub was_negotiated: bool,
}

impl Pages {
    pub fn new(transport: Arc<Transport>, blank_nodes: Arc<BlankNodes>) -> Arc<Self> {
        let contexts = ContextLoader::new(Arc::clone(&transport));
        Arc::new(Self { transport, blank_nodes, contexts, responses: SingleFlight::default() })
    }

    /// `written` is the IRI of the document that is being looked up, as the query or the data spells it.
    pub async fn get(self: &Arc<Self>, start: &Url, accept: Accept, written: &str) -> Fetched {
        let mut was_negotiated = false;
        let page = self.follow(start, accept, written, &mut was_negotiated).await;
        Fetched { page, was_negotiated }
    }

    async fn follow(
        self: &Arc<Self>,
        start: &Url,
        accept: Accept,
        written: &str,
        was_negotiated: &mut bool,
    ) -> Result<Arc<Page>, HttpError> {
        let mut redirects = Redirects::new(start.clone());
        loop {
            let url = redirects.url().clone();
            let is_respelled = url.as_str() != written && parse_url(written).is_ok_and(|parsed| parsed == url);
            let keeps_source = is_respelled || url.path() == "/" || url.as_str().contains('%');
            let start = |is_wanted| Arc::clone(self).fetch(url.clone(), accept, keeps_source, is_wanted);
            match self.responses.get((url.clone(), accept), start).await? {
                Step::Redirect { target, status } => {
                    *was_negotiated |=
                        !matches!(status, StatusCode::MOVED_PERMANENTLY | StatusCode::PERMANENT_REDIRECT);
                    redirects.follow(target)?;
                }
                // A URL is percent-encoded, but `<#me>` in its document should mean the IRI as it was written.
                Step::Page(page) => match &page.source {
                    Some(source) if is_respelled => {
                        let lookup = self.parse(source, written).await?.lookup;
                        return Ok(Arc::new(Page { lookup, ..Page::clone(&page) }));
                    }
                    _ => return Ok(page),
                },
            }
        }
    }

    async fn fetch(
        self: Arc<Self>,
        url: Url,
        accept: Accept,
        keeps_source: bool,
        is_wanted: IsWanted,
    ) -> Result<Step, HttpError> {
        let response = self.transport.send(&url, &Request::get(accept), &is_wanted).await?;
        if let Some(target) = response.redirect(&url)? {
            return Ok(Step::Redirect { target, status: response.status });
        }
        let mut links = response.links_to_rdf(&url);
        let varies_by_accept = response.varies_by_accept();
        let source = self.source(&url, response);
        let Received { media_type, blank_prefix, .. } = &*source.received;

        let Parsed { mut lookup, is_html, links: links_in_body } = self.parse(&source, url.as_str()).await?;
        links.extend(links_in_body);
        if let Some(graph) = lookup.graph() {
            self.blank_nodes.register(blank_prefix, graph);
        }
        let is_declared_rdf = Syntax::from_media_type(media_type).is_some();
        let kind = if is_html {
            Kind::Html
        } else if is_unsupported_rdf(media_type) && !has_named_subject(&lookup) {
            lookup = Lookup::failed(HttpError::UnsupportedFormat(media_type.clone()).to_string());
            Kind::Other
        } else if !lookup.has_no_rdf() || (is_declared_rdf && links.is_empty()) {
            Kind::Rdf
        } else {
            Kind::Other
        };
        let source = if keeps_source { Some(Arc::new(source)) } else { None };
        Ok(Step::Page(Arc::new(Page { lookup, kind, links, varies_by_accept, source })))
    }

    fn source(&self, url: &Url, response: Response) -> Source {
        let truncation = response.truncation(url);
        let received = Received {
            media_type: response.media_type(),
            charset: response.charset(),
            linked_context: response.linked_context(url),
            blank_prefix: self.blank_nodes.prefix_for(url, &response.body),
            body: response.body,
        };
        Source { received: Arc::new(received), truncation }
    }

    /// The parser cannot wait for a remote context, so it starts again when that has been fetched.
    async fn parse(&self, source: &Source, base: &str) -> Result<Parsed, HttpError> {
        let mut contexts = Contexts::new();
        let mut parsed = loop {
            match parse_with(&source.received, base, &contexts).await? {
                Ok(parsed) => break parsed,
                Err(_) if contexts.len() == MAX_CONTEXTS => return Err(HttpError::TooManyContexts(MAX_CONTEXTS)),
                Err(MissingContext(iri)) => {
                    let context = self.contexts.load(&iri).await;
                    let context = context
                        .map_err(|error| DocumentError::FailedContext { iri: iri.clone(), reason: error.to_string() });
                    contexts.insert(iri, context);
                }
            }
        };
        match &source.truncation {
            // Many APIs that have nothing to do with RDF are paged too.
            Some(Truncation::Paged) if parsed.lookup.has_no_rdf() => {}
            Some(truncation) => parsed.lookup = parsed.lookup.merged(Lookup::failed(truncation.to_string())),
            None => {}
        }
        Ok(parsed)
    }
}

/// The declared format may be wrong. But RDF/JSON that is misread as JSON-LD has only blank subjects.
fn has_named_subject(lookup: &Lookup) -> bool {
    matches!(lookup, Lookup::Found(graph) if graph.triples().any(|[subject, ..]| subject.iri().is_some()))
}

async fn parse_with(
    received: &Arc<Received>,
    base: &str,
    contexts: &Contexts,
) -> Result<Result<Parsed, MissingContext>, HttpError> {
    if received.body.len() < SMALL_BODY_BYTES && contexts.is_empty() {
        return Ok(received.parse(base, contexts));
    }
    let received = Arc::clone(received);
    let base = base.to_owned();
    let contexts = contexts.clone();
    let task = tokio::task::spawn_blocking(move || received.parse(&base, &contexts));
    match tokio::time::timeout(MAX_PARSING_TIME, task).await {
        Ok(result) => result.map_err(|_| HttpError::ParserPanicked),
        Err(_) => Err(HttpError::ParsingTimedOut(MAX_PARSING_TIME)),
    }
}
