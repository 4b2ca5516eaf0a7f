//! Entry points for the fuzz targets, compiled only by `cargo fuzz`.
//!
//! They are methods of `Options` because the modules that they test are private.

use std::sync::LazyLock;

use http::{HeaderMap, HeaderValue, StatusCode};
use url::Url;

use super::cache::format;
use super::compression::decompress;
use super::error_text::error_text;
use super::login::Challenge;
use super::request::{Accept, Request};
use super::response::Response;
use crate::rdf::document::{Context, Contexts, MissingContext, Normalizer, Received};
use crate::rdf::results::{Results, solutions_as_json};
use crate::run::options::Options;

static URL: LazyLock<Url> = LazyLock::new(|| Url::parse("http://example.org/a/b").expect("the URL is valid"));

#[doc(hidden)]
impl Options {
    /// Reads a document. Each remote context that it needs is given `context` as its body.
    pub fn fuzz_document(media_type: &str, body: &[u8], context: &[u8]) {
        let received = Received {
            body: body.to_vec(),
            media_type: media_type.to_owned(),
            charset: String::new(),
            linked_context: None,
            blank_prefix: "r0".to_owned(),
        };
        let mut contexts = Contexts::new();
        while let Err(MissingContext(iri)) = received.parse(URL.as_str(), &contexts) {
            let loaded = Context::new(&iri, context, "");
            assert!(contexts.insert(iri, loaded).is_none(), "a context was requested twice");
            if contexts.len() > 2 {
                return;
            }
        }
    }

    /// Reads a body as query results, and as an endpoint's explanation of an error.
    pub fn fuzz_results(body: &[u8]) {
        let mut normalizer = Normalizer::new(Some("r0"));
        if let Ok(results) = Results::parse(body, "", &mut |term| normalizer.term(term)) {
            solutions_as_json(&results.solutions).expect("solutions can be written");
        }
        let response = Response { status: StatusCode::BAD_REQUEST, headers: HeaderMap::new(), body: body.to_vec() };
        assert!(!error_text(&response).unwrap_or_default().contains(char::is_control));
    }

    /// Reads `value` as each header that is parsed, and `body` in each compression.
    pub fn fuzz_response(value: &[u8], body: &[u8]) {
        for encoding in ["gzip", "deflate", "br", "zstd"] {
            decompress(body.to_vec(), encoding).ok();
        }
        let Ok(value) = HeaderValue::from_bytes(value) else { return };
        let mut headers = HeaderMap::new();
        for name in ["age", "content-type", "date", "link", "location", "retry-after", "vary", "www-authenticate"] {
            headers.insert(name, value.clone());
        }
        let response = Response { status: StatusCode::FOUND, headers, body: Vec::new() };
        response.redirect(&URL).ok();
        response.charset();
        response.retry_after();
        response.varies_by_accept();
        response.links_to_rdf(&URL);
        response.truncation(&URL);
        response.age();
        response.date();
        if let Some(challenge) = Challenge::of(&Response { status: StatusCode::UNAUTHORIZED, ..response }) {
            let credentials = "name:password".parse().expect("the credentials are valid");
            challenge.answer(&credentials, &URL, &Request::get(Accept::QueryResults));
        }
    }

    /// Reads a cache entry. `content` is what follows the checksum, which a fuzzer cannot guess.
    pub fn fuzz_cache_entry(content: &[u8]) {
        format::decode(content);
        let Some(entry) = format::decode_content(content) else { return };
        entry.is_worth_storing();
        entry.is_fresh_for(&entry.request_headers);
        entry.validators_for(&entry.request_headers);
        let file = format::encode(&entry).expect("an entry can be written");
        let again = format::decode(&file).expect("a written entry can be read");
        assert_eq!((again.response.headers, again.response.body), (entry.response.headers, entry.response.body));
    }
}
