//! Remote JSON-LD contexts. The parser cannot wait for one, so they are fetched between attempts.

use std::collections::HashMap;
use std::sync::Arc;

use super::error::DocumentError;

/// The contexts fetched so far, by the IRI that they were requested with.
pub type Contexts = HashMap<String, Result<Context, DocumentError>>;

#[derive(Clone)]
pub struct Context {
    /// After redirects.
    pub url: String,
    pub content: Arc<str>,
}

#[cfg(feature = "run")]
impl Context {
    /// Checks the body first, because the JSON-LD parser panics on an invalid context inside another context.
    pub fn new(url: &str, body: &[u8], charset: &str) -> Result<Self, DocumentError> {
        let text = super::encoding::decode(body, charset).text;
        if !text.trim_start().starts_with('{') {
            return Err(DocumentError::NotAContext);
        }
        super::limits::check_json(&text)?;
        let members: HashMap<String, serde::de::IgnoredAny> =
            serde_json::from_str(&text).map_err(DocumentError::syntax)?;
        if !members.contains_key("@context") {
            return Err(DocumentError::NotAContext);
        }
        Ok(Self { url: url.to_owned(), content: text.into() })
    }
}
