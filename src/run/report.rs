//! How a run went.

use super::Event;
use crate::text::wording::count;

/// How a run went.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// How many rows or triples the answer has. For an ASK, 1 if it is true.
    pub results: usize,
    /// How many documents were looked up.
    pub lookups: usize,
    /// The URLs that failed, each with the reason.
    pub failures: Vec<(String, String)>,
    /// Whatever else may have left the answer incomplete, such as a limit that was reached.
    pub shortfalls: Vec<String>,
    /// Whether missing data could have made results wrong, and not only left some out.
    pub may_be_wrong: bool,
    /// What may surprise, although the answer is right.
    pub remarks: Vec<String>,
    /// Why the snapshot could not be saved, if it was asked for and could not.
    pub unsaved: Option<String>,
    /// The endpoint that the whole query was sent to, if it was.
    pub endpoint: Option<String>,
    pub(super) is_unanswered: bool,
    /// Whether a pattern would have matched triples about a blank node that was not followed.
    pub(super) has_skipped_blank_nodes: bool,
}

impl Report {
    /// Whether the answer is sure to be complete.
    pub fn is_complete(&self) -> bool {
        self.failures.is_empty() && self.shortfalls.is_empty()
    }

    /// False if the endpoint gave no answer, or if missing data could change the answer to an ASK. Then no part of an
    /// answer was passed on, and `results` means neither "no rows" nor "false".
    pub fn has_answer(&self) -> bool {
        !self.is_unanswered
    }

    /// The counts, and whether the answer is complete. `results` is how the answer is described, such as `3 rows`.
    /// It is left out if there is no answer.
    pub fn conclusion(&self, results: &str) -> String {
        let counts = format!("{}, {}", count(self.lookups, "lookup"), count(self.failures.len(), "failure"));
        match &self.endpoint {
            Some(endpoint) if self.has_answer() => format!("{results} from {endpoint}. {}", self.verdict()),
            Some(endpoint) if self.failures.is_empty() => format!("There is no answer from {endpoint}."),
            Some(endpoint) => format!("The request to {endpoint} failed, so there is no answer."),
            None if self.has_answer() => format!("{results}, {counts}. {}", self.verdict()),
            None => format!("{counts}. There is no answer, since it may depend on data that is missing."),
        }
    }

    fn verdict(&self) -> &'static str {
        if self.is_complete() && self.has_skipped_blank_nodes {
            "Triples about blank nodes were skipped, so the answer may differ with `--follow-blank-nodes`."
        } else if self.is_complete() {
            "The answer is complete."
        } else if self.results == 0 && !self.failures.is_empty() {
            "The answer may be incomplete: a request failed, which may be why it is empty."
        } else if self.may_be_wrong {
            "The answer may be incomplete, and since the query has OPTIONAL, negation, an aggregate or a slice, its rows may be wrong too."
        } else {
            "The answer may be incomplete."
        }
    }

    /// Passes on what an ASK has found, unless missing data could change it. The failures must all be known.
    pub(super) fn answer_ask(&mut self, is_true: bool, on_event: &mut dyn FnMut(Event)) {
        let is_certain = self.is_complete() || (is_true && !self.may_be_wrong);
        self.is_unanswered = !is_certain;
        self.results = usize::from(is_certain && is_true);
        if is_certain {
            on_event(Event::Boolean(is_true));
        }
    }
}
