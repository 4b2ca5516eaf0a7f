//! A response, and what its status and headers mean.

use std::num::IntErrorKind;
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use http::header::{AGE, AsHeaderName, CONTENT_TYPE, DATE, LINK, LOCATION, RETRY_AFTER, SERVER, VARY};
use http::{HeaderMap, StatusCode};
use percent_encoding::{AsciiSet, percent_encode};
use regex::Regex;
use url::Url;

use super::error::HttpError;
use crate::dialect::{self, Feature};
use crate::rdf::document::{Link, essence};

#[derive(Clone)]
pub struct Response {
    pub status: StatusCode,
    pub headers: HeaderMap,
    /// Decompressed. Empty where it was not worth reading.
    pub body: Vec<u8>,
}

/// How a response says that its body is only a part of what was asked for.
#[derive(Debug, thiserror::Error)]
pub enum Truncation {
    #[error("the server stopped at its limit of {0} rows (X-SPARQL-MaxRows)")]
    RowLimit(String),
    #[error("the server stopped at its time limit (X-SQL-State S1TAT)")]
    TimeLimit,
    #[error("the server says that the answer is partial (HTTP 206)")]
    Partial,
    #[error("the response is one page of several (Link with rel=next)")]
    Paged,
    #[error("the graph has reached the server's limit of {0} triples (ResultSetMaxRows)")]
    TripleLimit(String),
    #[error("Virtuoso cuts a graph at a limit without saying so, and the query to find that limit failed")]
    UnknownLimit,
    #[error("the server canceled the query while it sent the answer")]
    Canceled,
}

impl Response {
    fn header(&self, name: impl AsHeaderName) -> Option<String> {
        self.headers.get(name).map(|value| String::from_utf8_lossy(value.as_bytes()).trim().to_owned())
    }

    /// The target of a redirect, or `None` if the body is the answer. Any other status is an error.
    pub fn redirect(&self, url: &Url) -> Result<Option<Url>, HttpError> {
        match self.status {
            StatusCode::ACCEPTED => Err(HttpError::NotReady),
            StatusCode::PARTIAL_CONTENT if self.is_out_of_time() => Ok(None),
            StatusCode::PARTIAL_CONTENT | StatusCode::IM_USED => Err(HttpError::Status(self.status)),
            status if status.is_success() => Ok(None),
            status if status.is_redirection() => {
                let location = self.header(LOCATION).and_then(|location| url.join(&location).ok());
                let mut target = location.ok_or(HttpError::NoLocation(status))?;
                target.set_fragment(None);
                Ok(Some(target))
            }
            status => Err(HttpError::Status(status)),
        }
    }

    /// In lower case, without parameters. Empty if there is none.
    pub fn media_type(&self) -> String {
        essence(&self.header(CONTENT_TYPE).unwrap_or_default())
    }

    /// Empty if there is none.
    pub fn charset(&self) -> String {
        let content_type = self.header(CONTENT_TYPE).and_then(|value| value.parse::<mime::Mime>().ok());
        content_type.and_then(|parsed| Some(parsed.get_param(mime::CHARSET)?.to_string())).unwrap_or_default()
    }

    /// Whether the body is an image or the like, which holds no RDF that can be read.
    pub fn is_media(&self) -> bool {
        let media_type = self.media_type();
        ["image/", "audio/", "video/", "font/", "application/pdf", "application/zip"]
            .iter()
            .any(|start| media_type.starts_with(start))
    }

    /// Whether the server says that it has other formats.
    pub fn varies_by_accept(&self) -> bool {
        let values = self.headers.get_all(VARY).iter().filter_map(|value| value.to_str().ok());
        values.flat_map(|value| value.split(',')).any(|name| name.trim().eq_ignore_ascii_case("accept"))
    }

    /// When the server made it.
    pub fn date(&self) -> Option<SystemTime> {
        httpdate::parse_http_date(&self.header(DATE)?).ok()
    }

    /// How long other caches have kept it. An invalid Age counts as none.
    pub fn age(&self) -> Duration {
        let value = self.header(AGE).unwrap_or_default();
        let seconds = match value.split(',').next().unwrap_or_default().trim().parse::<u32>() {
            Ok(seconds) => seconds,
            Err(error) if *error.kind() == IntErrorKind::PosOverflow => u32::MAX,
            Err(_) => 0,
        };
        Duration::from_secs(seconds.into())
    }

    pub fn retry_after(&self) -> Option<Duration> {
        // Far enough for any run, and small enough to add to the clock.
        const LONGEST: Duration = Duration::from_secs(u32::MAX as u64);
        let value = self.header(RETRY_AFTER)?;
        if let Ok(seconds) = value.parse::<f64>() {
            return Duration::try_from_secs_f64(seconds.clamp(0.0, LONGEST.as_secs_f64())).ok();
        }
        let until = httpdate::parse_http_date(&value).ok()?;
        // The server's clock may differ from ours.
        Some(until.duration_since(self.date().unwrap_or_else(SystemTime::now)).unwrap_or_default().min(LONGEST))
    }

    /// Virtuoso announces a partial result in headers of its own, for documents as well as for queries.
    pub fn truncation(&self, url: &Url) -> Option<Truncation> {
        if self.is_out_of_time() {
            return Some(Truncation::TimeLimit);
        }
        if let Some(limit) = self.header("x-sparql-maxrows") {
            return Some(Truncation::RowLimit(limit));
        }
        if self.status == StatusCode::PARTIAL_CONTENT {
            return Some(Truncation::Partial);
        }
        // In HTML, `next` leads to another resource, such as the next article.
        if !self.media_type().contains("html") && self.links(url).iter().any(|link| link.rel == "next") {
            return Some(Truncation::Paged);
        }
        None
    }

    fn is_out_of_time(&self) -> bool {
        self.header("x-sql-state").is_some_and(|state| state == "S1TAT")
    }

    /// Fuseki ends an answer with this comment when it runs out of time.
    pub fn cancellation_in_body(&self) -> Option<Truncation> {
        let end = String::from_utf8_lossy(&self.body[self.body.len().saturating_sub(256)..]);
        end.lines().any(|line| line.starts_with("##  Query cancelled")).then_some(Truncation::Canceled)
    }

    /// Whether the headers show that an engine with this feature sent it.
    pub fn is_from_engine_with(&self, feature: Feature) -> bool {
        dialect::engines_where(|profile| profile.has(feature)).any(|profile| {
            self.header(SERVER).is_some_and(|server| server.starts_with(profile.engine))
                || profile.endpoint.own_header.is_some_and(|name| self.headers.contains_key(name))
        })
    }

    pub fn links_to_rdf(&self, url: &Url) -> Vec<Link> {
        let to_rdf = |link: &http_link::Link| {
            let media_type = link.attributes.iter().find(|attribute| attribute.name == "type");
            Link::new(&link.rel, media_type.map(|attribute| attribute.value.as_str()), link.target.as_str())
        };
        self.links(url).iter().filter_map(to_rdf).collect()
    }

    /// The JSON-LD context that a Link header gives to plain JSON.
    pub fn linked_context(&self, url: &Url) -> Option<String> {
        if self.media_type() == "application/ld+json" {
            return None;
        }
        let link = self.links(url).into_iter().find(|link| link.rel == "http://www.w3.org/ns/json-ld#context")?;
        Some(link.target.into())
    }

    /// The links that are about `url`, and not about an `anchor` elsewhere.
    fn links(&self, url: &Url) -> Vec<http_link::Link> {
        let mut links = Vec::new();
        for value in self.headers.get_all(LINK) {
            // The parser takes ASCII only.
            let value = percent_encode(value.as_bytes(), &AsciiSet::EMPTY).to_string();
            links.extend(parse_links(&value, url));
        }
        links.retain(|link| link.context[..url::Position::AfterQuery] == url[..url::Position::AfterQuery]);
        links
    }
}

/// If the header as a whole is malformed, its links are parsed one by one, so that a bad link hides no other.
fn parse_links(header: &str, base: &Url) -> Vec<http_link::Link> {
    static SEPARATOR: LazyLock<Regex> = LazyLock::new(|| Regex::new("(?:^|,) *<").expect("the pattern is valid"));
    // The parser needs a character after a last parameter without a value, such as `crossorigin`.
    let parse =
        |text: &str| http_link::parse_link_header(&format!("{} ", text.trim_end_matches([',', ';', ' '])), base);
    parse(header).unwrap_or_else(|_| {
        SEPARATOR.split(header).flat_map(|link| parse(&format!("<{link}")).unwrap_or_default()).collect()
    })
}
