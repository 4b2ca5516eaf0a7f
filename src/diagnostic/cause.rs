//! Why a diagnostic appears. Of those with one cause, only the first in priority is shown.

use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    /// The text there is wrong. Every diagnostic has this cause for its own span.
    Text(Span),
    /// The patterns that start there share no variable with those before them.
    Disconnected(Span),
    /// The property there gives literals, and the query uses one as a resource.
    LiteralValue(Span),
}
