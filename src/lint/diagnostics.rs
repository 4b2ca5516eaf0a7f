//! The list that rules add their diagnostics to.

use crate::diagnostic::Diagnostic;
use crate::text::Span;
use crate::text::limits::{MAX_DIAGNOSTICS, MAX_FINDINGS};

/// How many related spans of one kind a diagnostic shows.
const MAX_RELATED: usize = 4;

/// A rule can add to it, but not read it.
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    accepted: Vec<Diagnostic>,
}

/// Returns `list` with what `add` has added to it, and the accepted diagnostics.
pub fn collect(list: Vec<Diagnostic>, add: impl FnOnce(&mut Diagnostics)) -> [Vec<Diagnostic>; 2] {
    let mut diagnostics = Diagnostics { list, accepted: Vec::new() };
    add(&mut diagnostics);
    [diagnostics.list, diagnostics.accepted]
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        if self.list.len() < 4 * MAX_FINDINGS {
            self.list.push(diagnostic);
        }
    }

    pub fn extend(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            self.push(diagnostic);
        }
    }

    /// Adds a diagnostic that is not reported, as when the dialect accepts it. A suppression of it counts as used.
    pub fn push_accepted(&mut self, diagnostic: Diagnostic) {
        if self.accepted.len() < MAX_FINDINGS {
            self.accepted.push(diagnostic);
        }
    }

    /// Whether a rule should still search for a suggestion. Far past the limit on diagnostics, few would be shown.
    pub fn wants_suggestions(&self) -> bool {
        self.list.len() <= 2 * MAX_DIAGNOSTICS
    }
}

impl Diagnostic {
    /// Adds the first few of `spans` as related spans.
    pub(super) fn also_at(mut self, spans: impl IntoIterator<Item = Span>, message: &'static str) -> Self {
        for span in spans.into_iter().take(MAX_RELATED) {
            self = self.related(span, message);
        }
        self
    }
}
