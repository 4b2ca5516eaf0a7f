//! The kinds of file that can hold queries.

use std::fmt;
use std::path::Path;

use super::declarations::Declarations;
use super::definition::{Definition, Extracted, Skipped};
use super::hosts::ALL;
use super::recognition;
use crate::settings::Settings;

/// A language whose files can hold queries, such as Turtle, Python or Markdown.
#[derive(Clone, Copy)]
pub struct Host(&'static Definition);

impl Host {
    /// The host that a file's extension stands for. Without the feature `embedded`, there is none.
    pub fn for_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let has_extension = |host: &&&Definition| host.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own));
        ALL.iter().find(has_extension).map(|definition| Self(definition))
    }

    /// The name of the language.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// `false` means that the file need not be decoded or parsed.
    #[cfg(feature = "cli")]
    pub(crate) fn may_hold_query(self, bytes: &[u8]) -> bool {
        let may_be_utf16 = bytes.iter().take(2).any(|byte| matches!(byte, 0 | 0xFF));
        may_be_utf16 || (self.0.may_hold_query)(bytes)
    }

    /// Whether its files declare prefixes for each other.
    #[cfg(feature = "cli")]
    pub(crate) fn shares_prefixes(self) -> bool {
        self.0.declarations.is_some()
    }

    /// The prefixes that this file declares for others.
    #[cfg(feature = "cli")]
    pub(crate) fn declarations(self, text: &str) -> Declarations {
        self.0.declarations.map(|read| read(text)).unwrap_or_default()
    }

    /// The whole queries in the text, in order, and the directives in its comments.
    pub(crate) fn extract(self, text: &str, settings: &Settings, shared: &Declarations) -> Result<Extracted, Skipped> {
        if !(self.0.may_hold_query)(text.as_bytes()) {
            return Ok(Extracted::default());
        }
        let mut extracted = (self.0.extract)(text, shared)?;
        extracted.fragments.retain(|fragment| recognition::is_whole_query(fragment, settings));
        extracted.fragments.sort_by_key(|fragment| fragment.origin.span);
        Ok(extracted)
    }
}

impl fmt::Debug for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
