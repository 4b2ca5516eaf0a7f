//! What differs between the two binaries on one repository.

use std::collections::{BTreeMap, BTreeSet};

use crate::checkout::Checkout;
use crate::error::Error;
use crate::findings::{Change, CheckReport, CheckedFile, Position, changes};
use crate::runner::{Failure, Outcome, Side, Step};

/// How many characters of a source line are shown on each side of a diagnostic's start.
const CONTEXT: usize = 100;

#[derive(Default)]
pub struct Comparison {
    pub repository: String,
    pub files_too_large: usize,
    /// The number of files that the new binary checked.
    pub files_checked: usize,
    /// The number of diagnostics of each rule, from the old and from the new binary.
    pub totals: BTreeMap<String, [usize; 2]>,
    pub findings: Vec<Finding>,
    pub texts: Vec<TextDifference>,
    pub failures: Vec<(Step, Side, Failure)>,
}

/// A diagnostic that came, went or changed.
pub struct Finding {
    pub path: String,
    pub source_line: String,
    pub change: Change,
}

/// A file that a step left with different texts. For `check`, the texts describe the file's verdicts.
pub struct TextDifference {
    pub step: Step,
    pub path: String,
    pub old: String,
    pub new: String,
}

impl Comparison {
    pub fn new(checkout: &Checkout) -> Self {
        Self { repository: checkout.name.clone(), files_too_large: checkout.too_large, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.findings.is_empty() && self.texts.is_empty() && self.failures.is_empty()
    }

    pub fn add_failure(&mut self, step: Step, side: Side, outcome: &Outcome) {
        self.failures.extend(outcome.failure.clone().map(|failure| (step, side, failure)));
    }

    pub fn add_differences(
        &mut self,
        step: Step,
        old: &Outcome,
        new: &Outcome,
        checkout: &Checkout,
    ) -> Result<(), Error> {
        // After a crash, everything would seem to differ.
        if !old.is_complete() || !new.is_complete() {
            return Ok(());
        }
        if let (Some(old), Some(new)) = (&old.report, &new.report) {
            self.add_reports(old, new, checkout)?;
        }
        for path in old.written.keys().chain(new.written.keys()).collect::<BTreeSet<_>>() {
            let text = |outcome: &Outcome| outcome.written.get(path).cloned().map_or_else(|| checkout.text(path), Ok);
            self.add_texts(step, path, text(old)?, text(new)?);
        }
        Ok(())
    }

    fn add_reports(&mut self, old: &CheckReport, new: &CheckReport, checkout: &Checkout) -> Result<(), Error> {
        self.files_checked = new.files.len();
        let mut files: BTreeMap<&str, [Option<&CheckedFile>; 2]> = BTreeMap::new();
        for (side, report) in [old, new].into_iter().enumerate() {
            for file in &report.files {
                files.entry(&file.path).or_default()[side] = Some(file);
                for diagnostic in &file.diagnostics {
                    self.totals.entry(diagnostic.rule.clone()).or_default()[side] += 1;
                }
            }
        }
        for (path, sides) in files {
            let [old, new] = sides.map(|file| file.map(CheckedFile::describe).unwrap_or_default());
            self.add_texts(Step::Check, path, old, new);
            let [old, new] = sides.map(|file| file.map_or(&[][..], |file| &file.diagnostics));
            if old == new {
                continue;
            }
            let text = checkout.text(path)?.replace("\r\n", "\n");
            for change in changes(old, new) {
                let source_line = source_line(&text, change.diagnostic().start);
                self.findings.push(Finding { path: path.to_owned(), source_line, change });
            }
        }
        Ok(())
    }

    fn add_texts(&mut self, step: Step, path: &str, old: String, new: String) {
        if old != new {
            self.texts.push(TextDifference { step, path: path.to_owned(), old, new });
        }
    }
}

fn source_line(text: &str, position: Position) -> String {
    let line = text.split(['\n', '\r']).nth(position.line.saturating_sub(1)).unwrap_or_default();
    let shown: String = line.chars().skip(position.column.saturating_sub(CONTEXT)).take(2 * CONTEXT).collect();
    shown.trim().to_owned()
}
