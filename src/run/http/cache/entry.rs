//! A stored response, and when it may be used.

use std::time::{Duration, SystemTime};

use http::header::{
    AGE, CACHE_CONTROL, CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE, DATE, ETAG, IF_MODIFIED_SINCE, IF_NONE_MATCH,
    LAST_MODIFIED, SET_COOKIE,
};
use http::{HeaderMap, HeaderValue};
use http_cache_semantics::{BeforeRequest, CacheOptions, CachePolicy};
use url::Url;

use crate::run::http::response::Response;

const OPTIONS: CacheOptions = CacheOptions {
    shared: false,
    // Freshness is never guessed, since a stale document could make an answer wrong.
    cache_heuristic: 0.0,
    immutable_min_time_to_live: Duration::ZERO,
    ignore_cargo_cult: false,
};

pub struct Entry {
    pub url: String,
    pub request_headers: HeaderMap,
    pub response: Response,
    pub received: SystemTime,
    pub is_from_private_address: bool,
}

impl Entry {
    /// `delay` is how long the response took to come, which adds to its age.
    pub fn new(
        url: &Url,
        request_headers: HeaderMap,
        mut response: Response,
        is_from_private_address: bool,
        delay: Duration,
    ) -> Self {
        response.headers.insert(AGE, (response.age() + delay).as_secs().into());
        response.headers.remove(SET_COOKIE);
        Self { url: url.to_string(), request_headers, response, received: SystemTime::now(), is_from_private_address }
    }

    /// Whether HTTP allows storing it, and a later run could use it.
    pub fn is_worth_storing(&self) -> bool {
        let headers = &self.response.headers;
        let has_validator = headers.contains_key(ETAG) || headers.contains_key(LAST_MODIFIED);
        let policy = self.policy();
        policy.is_storable() && (has_validator || !policy.is_stale(self.received))
    }

    /// Whether it answers a request with these headers without asking the server.
    pub fn is_fresh_for(&self, headers: &HeaderMap) -> bool {
        // An entry from the future means that the clock was set back, so its age is not known.
        let now = SystemTime::now();
        self.received <= now && self.policy().before_request(&request(headers), now).satisfies_without_revalidation()
    }

    /// The headers that ask the server whether it is still valid. Empty if it cannot be revalidated.
    pub fn validators_for(&self, headers: &HeaderMap) -> HeaderMap {
        let mut validators = HeaderMap::new();
        let decision = self.policy().before_request(&request(headers), SystemTime::now());
        if let BeforeRequest::Stale { request, matches: true } = decision {
            for name in [IF_NONE_MATCH, IF_MODIFIED_SINCE] {
                if let Some(value) = request.headers.get(&name) {
                    validators.insert(name, value.clone());
                }
            }
        }
        validators
    }

    /// The stored response, updated with the headers of a 304.
    ///
    /// `CachePolicy::after_response` is not used, because it keeps only one of several Link headers.
    pub fn revalidated(self, update: &HeaderMap) -> Response {
        let mut update = update.clone();
        for name in [CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_TYPE] {
            update.remove(name);
        }
        let mut response = self.response;
        response.headers.remove(AGE);
        response.headers.remove(DATE);
        response.headers.extend(update);
        response
    }

    /// Its age when it was received, by section 4.2.3 of RFC 9111.
    fn initial_age(&self) -> Duration {
        let by_date = self.response.date().and_then(|date| self.received.duration_since(date).ok());
        by_date.unwrap_or_default().max(self.response.age())
    }

    fn policy(&self) -> CachePolicy {
        let mut response = http::Response::new(());
        *response.status_mut() = self.response.status;
        let headers = response.headers_mut();
        headers.clone_from(&self.response.headers);
        // The policy takes the age from this header alone, and ignores Date.
        headers.insert(AGE, self.initial_age().as_secs().into());
        for (name, value) in headers.iter_mut() {
            // The policy knows directives in lower case only.
            if name == CACHE_CONTROL
                && let Ok(lower) = HeaderValue::from_bytes(&value.as_bytes().to_ascii_lowercase())
            {
                *value = lower;
            }
        }
        CachePolicy::new_options(&request(&self.request_headers), &response, self.received, OPTIONS)
    }
}

/// A GET for the policy. It has no URL, since an entry is found by its URL.
fn request(headers: &HeaderMap) -> http::Request<()> {
    let mut request = http::Request::new(());
    request.headers_mut().clone_from(headers);
    request
}
