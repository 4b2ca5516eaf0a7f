//! Sends a query to an endpoint by the SPARQL protocol, and reads the response.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};

use http::StatusCode;
use itertools::Itertools;
use url::{Origin, Url};

use super::blank_nodes::BlankNodes;
use super::error::HttpError;
use super::error_text::error_text;
use super::login::{Denial, Login};
use super::redirects::{Redirects, parse_url};
use super::request::{Accept, Request};
use super::response::{Response, Truncation};
use super::sync::lock;
use super::transport::Transport;
use crate::dialect::Feature;
use crate::rdf::document::{Contexts, Normalizer, Received, Syntax};
use crate::rdf::results::{Results, ResultsError};
use crate::rdf::{Graph, Lookup, Term};
use crate::run::options::Options;

pub struct Protocol {
    transport: Arc<Transport>,
    blank_nodes: Arc<BlankNodes>,
    /// `None` for the services of a Web query.
    login: Option<Login>,
    /// For the endpoints that have refused the usual one.
    methods: Mutex<HashMap<Url, Method>>,
    /// The terms in results that have an IRI which had to be percent-encoded.
    repaired: Mutex<HashSet<oxrdf::Term>>,
}

/// How a query is sent.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// The parameters of the URL stay there, since a gateway may not read the form.
    Post,
    /// QLever refuses parameters in the URL of a form.
    PostAllInForm,
    Get,
}

impl Method {
    fn request(self, endpoint: &Url, query: &str, accept: Accept) -> (Url, Request) {
        let query = [("query".to_owned(), query.to_owned())].into_iter();
        let others = endpoint.query_pairs().into_owned().filter(|(name, _)| name != "query");
        let mut url = endpoint.clone();
        let request = match self {
            Self::Post => Request::post(query, accept),
            Self::PostAllInForm => {
                url.set_query(None);
                Request::post(others.chain(query), accept)
            }
            Self::Get => {
                url.query_pairs_mut().clear().extend_pairs(others.chain(query));
                Request::get(accept)
            }
        };
        (url, request)
    }
}

/// What an endpoint has sent.
pub struct Reply<T> {
    pub content: T,
    /// Why that may not be all.
    pub truncation: Option<Truncation>,
}

#[derive(Debug, thiserror::Error)]
pub enum QueryError {
    #[error(transparent)]
    Http(#[from] HttpError),
    /// An error status, with the endpoint's own text.
    #[error("{0}: {1}")]
    Explained(HttpError, String),
    /// The advice comes first, since a long reason is cut when it is printed.
    #[error("{1} ({0})")]
    Denied(Box<QueryError>, Denial),
    #[error(transparent)]
    Results(#[from] ResultsError),
    #[error("the answer is an HTML page; the URL may be that of a query form, not of the endpoint")]
    Page,
    #[error("the answer is not RDF")]
    NotRdf,
    #[error("{0}")]
    BrokenGraph(String),
}

impl QueryError {
    /// Whether the endpoint objects to this query, and so may accept another that means the same.
    pub fn is_refusal(&self) -> bool {
        let (Self::Http(HttpError::Status(status)) | Self::Explained(HttpError::Status(status), _)) = self else {
            return false;
        };
        matches!(status.as_u16(), 400 | 413 | 414 | 422 | 500)
    }
}

impl Protocol {
    pub fn new(transport: Arc<Transport>, blank_nodes: Arc<BlankNodes>) -> Self {
        Self { transport, blank_nodes, login: None, methods: Mutex::default(), repaired: Mutex::default() }
    }

    /// For a run that only sends a query. The origin may be private, since the user named it.
    pub fn for_endpoint(options: &Options, origin: Origin) -> Self {
        let transport = Arc::new(Transport::new(options, HashSet::from([origin.clone()])));
        Self { login: Some(Login::new(origin, options.user.clone())), ..Self::new(transport, Arc::default()) }
    }

    pub fn has_unused_password(&self) -> bool {
        self.login.as_ref().is_some_and(Login::has_unused_password)
    }

    /// Sends a SELECT or an ASK.
    pub async fn results(&self, endpoint: &str, query: &str) -> Result<Reply<Results>, QueryError> {
        let (url, response) = self.send(endpoint, query, Accept::QueryResults).await?;
        let prefix = self.blank_nodes.new_prefix();
        let mut normalizer = Normalizer::new(Some(&prefix));
        let mut normalize = |term| {
            let encoded_before = normalizer.encoded_iris;
            let term = normalizer.term(term);
            if normalizer.encoded_iris > encoded_before {
                lock(&self.repaired).insert(term.clone());
            }
            term
        };
        match Results::parse(&response.body, &response.charset(), &mut normalize) {
            Ok(content) => Ok(Reply { content, truncation: response.truncation(&url) }),
            Err(ResultsError::NotResults) if response.media_type() == "text/html" => Err(QueryError::Page),
            Err(error) => Err(error.into()),
        }
    }

    /// Whether an endpoint sent this term in another, illegal form. No query can name that form.
    pub fn has_repaired(&self, term: &Term) -> bool {
        lock(&self.repaired).contains(term.rdf())
    }

    /// Sends a CONSTRUCT or a DESCRIBE.
    pub async fn graph(&self, endpoint: &str, query: &str) -> Result<Reply<Arc<Graph>>, QueryError> {
        let (url, response) = self.send(endpoint, query, Accept::QueryGraph).await?;
        let mut truncation = response.truncation(&url).or_else(|| response.cancellation_in_body());
        let may_be_cut = response.is_from_engine_with(Feature::CutsGraphsSilently);
        let content = self.parse_graph(&url, response)?;
        if truncation.is_none() && may_be_cut && !content.is_empty() {
            truncation = self.silent_limit(endpoint, content.len()).await;
        }
        Ok(Reply { content, truncation })
    }

    fn parse_graph(&self, url: &Url, response: Response) -> Result<Arc<Graph>, QueryError> {
        let received = Received {
            media_type: response.media_type(),
            charset: response.charset(),
            body: response.body,
            linked_context: None,
            blank_prefix: self.blank_nodes.new_prefix(),
        };
        let parsed = received.parse(url.as_str(), &Contexts::new()).map_err(|_| QueryError::NotRdf)?;
        let is_declared_rdf = Syntax::from_media_type(&received.media_type).is_some();
        match parsed.lookup {
            _ if parsed.is_html => Err(QueryError::Page),
            Lookup::Found(graph) => Ok(graph),
            Lookup::Failed(reason, _) => Err(QueryError::BrokenGraph(reason)),
            Lookup::Absent(_) if is_declared_rdf || received.body.trim_ascii().is_empty() => Ok(Arc::default()),
            Lookup::Absent(_) => Err(QueryError::NotRdf),
        }
    }

    /// For an engine that cuts a graph at its row limit without saying so. It does say so for rows, so this asks for as many.
    async fn silent_limit(&self, endpoint: &str, triples: usize) -> Option<Truncation> {
        let digits =
            (0..=triples.ilog10()).map(|place| format!("VALUES ?d{place} {{ 0 1 2 3 4 5 6 7 8 9 }}")).join(" ");
        match self.results(endpoint, &format!("SELECT ?d0 {{ {digits} }} LIMIT {triples}")).await {
            Ok(Reply { truncation: Some(Truncation::RowLimit(limit)), .. }) => Some(Truncation::TripleLimit(limit)),
            Ok(Reply { truncation: None, content }) if content.solutions.len() == triples => None,
            _ => Some(Truncation::UnknownLimit),
        }
    }

    /// Follows redirects to a successful response.
    async fn send(&self, endpoint: &str, query: &str, accept: Accept) -> Result<(Url, Response), QueryError> {
        let endpoint = parse_url(endpoint)?;
        let mut method = lock(&self.methods).get(&endpoint).copied().unwrap_or(Method::Post);
        let (start, mut request) = method.request(&endpoint, query, accept);
        let mut redirects = Redirects::new(start);
        let mut has_query_in_url = method == Method::Get;
        // What the endpoint said while the parameters were in the URL.
        let mut refusal = None;
        loop {
            let url = redirects.url().clone();
            let response = match &self.login {
                Some(login) => login.send(&self.transport, &url, &request).await?,
                None => self.transport.send(&url, &request, &|| true).await?,
            };
            // No range was asked for, so a 206 has whole results that are only a part of the answer.
            let is_partial = response.status == StatusCode::PARTIAL_CONTENT;
            let is_first_post = method == Method::Post && request.form.is_some();
            let target;
            (target, request) = match if is_partial { Ok(None) } else { response.redirect(&url) } {
                Ok(None) => {
                    if refusal.is_some() {
                        lock(&self.methods).insert(endpoint, method);
                    }
                    return Ok((url, response));
                }
                // A 303 points to the answer. Other redirects point to the endpoint, which needs the query again.
                Ok(Some(answer)) if response.status == StatusCode::SEE_OTHER => {
                    has_query_in_url = false;
                    (answer, Request::get(accept))
                }
                Ok(Some(moved)) if has_query_in_url => Method::Get.request(&moved, query, accept),
                Ok(Some(moved)) => (moved, request),
                Err(_) if is_first_post && response.status == StatusCode::METHOD_NOT_ALLOWED => {
                    (method, has_query_in_url) = (Method::Get, true);
                    lock(&self.methods).insert(endpoint.clone(), method);
                    method.request(&url, query, accept)
                }
                Err(error) if is_first_post && response.status == StatusCode::BAD_REQUEST && url.query().is_some() => {
                    (method, refusal) = (Method::PostAllInForm, Some(self.explain(error, &url, &response)));
                    method.request(&url, query, accept)
                }
                Err(error) => {
                    // A server that misses its parameters says so with these, and its first text is the useful one.
                    let first = refusal.filter(|_| matches!(response.status.as_u16(), 401..=405));
                    return Err(first.unwrap_or_else(|| self.explain(error, &url, &response)));
                }
            };
            redirects.follow(target)?;
        }
    }

    /// Adds the endpoint's own text, and what to do about a 401.
    fn explain(&self, error: HttpError, url: &Url, response: &Response) -> QueryError {
        let error = match error_text(response) {
            Some(text) if response.status.as_u16() >= 400 => QueryError::Explained(error, text),
            _ => error.into(),
        };
        match self.login.as_ref().and_then(|login| login.denial(url, response)) {
            Some(denial) => QueryError::Denied(Box::new(error), denial),
            None => error,
        }
    }
}
