//! Fixes and the edits that they consist of.

use std::borrow::Cow;

use crate::text::Span;

/// Edits that are applied together to remove a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What the edits do, in the imperative.
    pub title: Cow<'static, str>,
    /// Whether the query is guaranteed to keep its meaning.
    pub safe: bool,
    /// The edits, which do not overlap.
    pub edits: Vec<Edit>,
    /// What `safe` would be if the text that was seen were the whole query.
    pub(crate) is_safe_as_seen: bool,
}

/// A replacement of one span.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What to remove. It is empty for an insertion.
    pub span: Span,
    /// What to put there.
    pub text: String,
}

impl Fix {
    fn new(safe: bool, title: impl Into<Cow<'static, str>>, edits: impl Into<Vec<Edit>>) -> Self {
        Self { title: title.into(), safe, edits: edits.into(), is_safe_as_seen: safe }
    }

    pub(crate) fn new_safe(title: impl Into<Cow<'static, str>>, edits: impl Into<Vec<Edit>>) -> Self {
        Self::new(true, title, edits)
    }

    pub(crate) fn new_unsafe(title: impl Into<Cow<'static, str>>, edits: impl Into<Vec<Edit>>) -> Self {
        Self::new(false, title, edits)
    }
}

impl Edit {
    pub(crate) fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub(crate) fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::at(offset), text)
    }

    pub(crate) fn delete(span: Span) -> Self {
        Self::replace(span, "")
    }
}
