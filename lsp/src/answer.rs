//! The answer to a query, collected for the editor.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use serde::Serialize;
use sparqlint::Analysis;
use sparqlint::run::{Error, Event, Options, Report, Shape, Term, run};

use crate::progress::Progress;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(200);

/// The result of the command `sparqlint.run`.
#[derive(Default, Serialize)]
pub struct Answer {
    columns: Vec<String>,
    rows: Vec<Vec<Option<String>>>,
    pub complete: bool,
    conclusion: String,
    notes: Vec<String>,
    #[serde(skip)]
    is_truncated: bool,
}

impl Answer {
    /// Runs the query, and stops it if it has more than `max_rows`. It blocks.
    pub fn collect(
        analysis: &Analysis,
        options: &Options,
        max_rows: usize,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut answer = Self::default();
        let mut lookups = 0;
        let mut reported_at = Instant::now();
        let report = run(analysis, options, |event| match event {
            Event::Start(Shape::Rows(variables)) => answer.columns.clone_from(variables),
            Event::Start(Shape::Graph) => answer.columns = ["subject", "predicate", "object"].map(String::from).into(),
            Event::Row(_) | Event::Triple(_) if answer.rows.len() == max_rows => {
                answer.notes = vec![format!("only the first {max_rows} rows are shown; `sparqlint run` prints all")];
                answer.is_truncated = true;
                options.stop.store(true, Ordering::Relaxed);
            }
            Event::Row(row) => answer.rows.push(row.iter().map(|value| value.as_ref().map(Term::to_string)).collect()),
            Event::Triple(triple) => answer.rows.push(triple.iter().map(|term| Some(term.to_string())).collect()),
            Event::Boolean(value) => {
                answer.columns = vec!["answer".to_owned()];
                answer.rows = vec![vec![Some(value.to_string())]];
            }
            Event::Lookup(_) => lookups += 1,
            _ if reported_at.elapsed() > PROGRESS_INTERVAL && !options.stop.load(Ordering::Relaxed) => {
                progress.report(format!("{} rows, {lookups} lookups", answer.rows.len()));
                reported_at = Instant::now();
            }
            _ => {}
        })?;
        answer.add_report(report);
        Ok(answer)
    }

    fn add_report(&mut self, mut report: Report) {
        let rows = match self.rows.len() {
            1 => "1 row".to_owned(),
            count => format!("{count} rows"),
        };
        // The run may have ended by itself just as it was stopped.
        if self.is_truncated && report.is_complete() {
            report.shortfalls.push("the rows were cut off".to_owned());
        }
        if !report.has_answer() {
            self.columns.clear();
        }
        self.complete = report.is_complete();
        self.conclusion = report.conclusion(&rows);
        self.notes.extend(report.failures.iter().map(|(url, reason)| format!("{url}: {reason}")));
        self.notes.extend(report.shortfalls);
        self.notes.extend(report.remarks);
    }

    /// The answer as a message, with at most `limit` rows and `limit` notes.
    pub fn text(&self, limit: usize) -> String {
        let mut lines = vec![self.conclusion.clone()];
        if !self.columns.is_empty() {
            lines.push(self.columns.join("  "));
        }
        for row in self.rows.iter().take(limit) {
            let cells: Vec<&str> = row.iter().map(|value| value.as_deref().unwrap_or("")).collect();
            lines.push(cells.join("  "));
        }
        if self.rows.len() > limit {
            lines.push("… the other rows are in the server's log".to_owned());
        }
        lines.extend(self.notes.iter().take(limit).cloned());
        as_message(lines.iter().map(String::as_str))
    }
}

/// These values come from the Web, and editors show `[text](target)` in a message as a link.
pub fn as_message<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let escaped = lines.map(|line| line.replace(char::is_control, "\u{FFFD}").replace("](", "] ("));
    escaped.collect::<Vec<_>>().join("\n")
}
