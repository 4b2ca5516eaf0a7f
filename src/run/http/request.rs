//! What is asked of a server.

use http::HeaderValue;
use url::form_urlencoded::Serializer;

use crate::rdf::document::Syntax;

/// The formats that a request accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Accept {
    /// Any RDF, or else a page.
    Rdf,
    /// For servers that cannot handle a list.
    Only(Syntax),
    JsonLdContext,
    QueryResults,
    /// The answer to a CONSTRUCT or a DESCRIBE.
    QueryGraph,
}

impl Accept {
    pub fn header(self) -> &'static str {
        match self {
            Self::Rdf => {
                "text/turtle, application/n-triples;q=0.9, application/trig;q=0.9, application/n-quads;q=0.9, \
                 application/rdf+xml;q=0.8, application/ld+json;q=0.7, text/html;q=0.2, */*;q=0.1"
            }
            Self::Only(syntax) => syntax.media_type(),
            Self::JsonLdContext => "application/ld+json, application/json;q=0.9, */*;q=0.1",
            Self::QueryResults => "application/sparql-results+json, application/sparql-results+xml;q=0.9",
            Self::QueryGraph => "text/turtle, application/n-triples;q=0.9, application/rdf+xml;q=0.8",
        }
    }
}

#[derive(Clone)]
pub struct Request {
    pub accept: Accept,
    /// The URL-encoded body of a POST. Without it, the request is a GET.
    pub form: Option<String>,
    /// The answer to a challenge.
    pub authorization: Option<HeaderValue>,
}

impl Request {
    pub fn get(accept: Accept) -> Self {
        Self { accept, form: None, authorization: None }
    }

    pub fn post(fields: impl Iterator<Item = (String, String)>, accept: Accept) -> Self {
        Self { form: Some(Serializer::new(String::new()).extend_pairs(fields).finish()), ..Self::get(accept) }
    }

    /// Whether it goes to an endpoint.
    pub fn is_query(&self) -> bool {
        matches!(self.accept, Accept::QueryResults | Accept::QueryGraph)
    }
}
