//! The options of the npm package's functions.

use serde::Deserialize;
use serde_json::{Map, Value};
use sparqlint::Settings;

use crate::error::Error;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
    pub path: Option<String>,
    pub witness: bool,
    pub details: bool,
    pub unsafe_fixes: bool,
    /// The keys of `sparqlint::UserOptions`. Flattened here, that type would not reject an unknown key.
    #[serde(flatten)]
    settings: Map<String, Value>,
}

impl Options {
    pub fn settings(&self) -> Result<Settings, Error> {
        Ok(sparqlint::UserOptions::deserialize(&self.settings)?.settings()?)
    }
}
