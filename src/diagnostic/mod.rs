//! Diagnostics, fixes, and the table of rules.

mod apply;
mod cause;
mod fix;
mod metadata;
mod rule;
mod severity;
mod table;

use std::borrow::Cow;

pub(crate) use apply::apply;
pub(crate) use cause::Cause;
pub use fix::{Edit, Fix};
#[cfg(test)]
pub(crate) use metadata::Category;
pub(crate) use metadata::{FixAvailability, Requirement, Validity};
pub use rule::{Rule, UnknownRule};
pub use severity::Severity;
pub(crate) use table::rule_table;

use crate::text::Span;

pub(crate) type Text = Cow<'static, str>;

/// An error or a warning about one span of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The rule that reported it.
    pub rule: Rule,
    /// Its severity under the settings used.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// Where it is.
    pub span: Span,
    /// What to show under `span`. It may be empty.
    pub label: Text,
    /// Other places that explain it.
    pub related: Vec<Label>,
    /// What to do about it.
    pub help: Option<Text>,
    /// An edit that removes it.
    pub fix: Option<Fix>,
    /// For `non-portable`, the rule that the query breaks by the standard. Its suppressions and its level apply too.
    pub(crate) base_rule: Option<Rule>,
    /// Its causes besides its own text.
    pub(crate) causes: Vec<Cause>,
}

/// A span with a message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Where it points.
    pub span: Span,
    /// What to show there.
    pub message: Text,
}

impl Diagnostic {
    pub(crate) fn new(rule: Rule, span: Span, message: impl Into<String>) -> Self {
        Self {
            rule,
            severity: rule.severity(),
            message: message.into(),
            span,
            label: Text::default(),
            related: Vec::new(),
            help: None,
            fix: None,
            base_rule: None,
            causes: Vec::new(),
        }
    }

    /// A diagnostic for text that breaks `base_rule` by the standard, but that some engines accept.
    pub(crate) fn non_portable(base_rule: Rule, span: Span, message: impl Into<String>) -> Self {
        Self { base_rule: Some(base_rule), ..Self::new(Rule::NonPortable, span, message) }
    }

    /// Its rule, and its base rule if it has one.
    pub(crate) fn rules(&self) -> impl Iterator<Item = Rule> + use<> {
        std::iter::once(self.rule).chain(self.base_rule)
    }

    pub(crate) fn caused_by(mut self, causes: impl IntoIterator<Item = Cause>) -> Self {
        self.causes.extend(causes);
        self
    }

    pub(crate) fn label(mut self, label: impl Into<Text>) -> Self {
        self.label = label.into();
        self
    }

    pub(crate) fn related(mut self, span: Span, message: impl Into<Text>) -> Self {
        self.related.push(Label { span, message: message.into() });
        self
    }

    pub(crate) fn help(mut self, help: impl Into<Text>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub(crate) fn fix(mut self, fix: impl Into<Option<Fix>>) -> Self {
        self.fix = fix.into();
        self
    }

    /// Suggests `meant` in place of the text under the primary label.
    pub(crate) fn did_you_mean(self, meant: &str) -> Self {
        let edit = Edit::replace(self.span, meant);
        self.did_you_mean_by(meant, [edit])
    }

    /// Suggests `meant`, with the edits that write it.
    pub(crate) fn did_you_mean_by(self, meant: &str, edits: impl Into<Vec<Edit>>) -> Self {
        self.help(format!("did you mean `{meant}`?")).fix(Fix::new_unsafe(format!("Change to `{meant}`"), edits))
    }
}
