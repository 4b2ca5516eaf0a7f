//! Collects the diagnostics about extensions.

use crate::diagnostic::{Diagnostic, Fix, Rule};
use crate::text::Span;

pub type Rewrite = Result<Fix, Obstacle>;

/// A help text that says why there is no fix, and what to do instead.
#[derive(Clone, Copy)]
pub struct Obstacle(pub &'static str);

impl From<&'static str> for Obstacle {
    fn from(help: &'static str) -> Self {
        Self(help)
    }
}

/// A fix may take time in proportion to the file, so one round makes only so many.
const MAX_FIXES: usize = 200;

#[derive(Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    attempts: usize,
    /// The text that the fixes remove or replace.
    replaced: Vec<Span>,
}

impl Report {
    /// Reports an extension that has a standard form. `help` describes that form.
    pub fn fixable(
        &mut self,
        span: Span,
        message: impl Into<String>,
        help: &'static str,
        rewrite: impl FnOnce() -> Rewrite,
    ) {
        self.attempts += 1;
        if self.attempts > MAX_FIXES {
            return self.unfixable(span, message, help);
        }
        match rewrite() {
            Ok(fix) => {
                self.replaced.extend(fix.edits.iter().map(|edit| edit.span));
                self.diagnostics.push(Diagnostic::new(Rule::VendorExtension, span, message).help(help).fix(fix));
            }
            Err(Obstacle(help)) => self.unfixable(span, message, help),
        }
    }

    pub fn unfixable(&mut self, span: Span, message: impl Into<String>, help: &'static str) {
        self.diagnostics.push(Diagnostic::new(Rule::VendorExtension, span, message).help(help));
    }

    /// Tells whether a span is in the text that the fixes so far remove or replace.
    pub fn replaced_text(&self) -> impl Fn(Span) -> bool + use<> {
        covered_by(self.replaced.clone())
    }

    /// Tells whether a span is in the text of a diagnostic so far.
    pub fn reported_text(&self) -> impl Fn(Span) -> bool + use<> {
        covered_by(self.diagnostics.iter().map(|diagnostic| diagnostic.span).collect())
    }
}

fn covered_by(mut spans: Vec<Span>) -> impl Fn(Span) -> bool {
    spans.sort_by_key(|span| (span.start(), std::cmp::Reverse(span.end())));
    spans.dedup_by(|later, kept| kept.contains(*later));
    move |span| {
        let after = spans.partition_point(|replaced| replaced.start() <= span.start());
        spans[..after].last().is_some_and(|outer| outer.contains(span))
    }
}
