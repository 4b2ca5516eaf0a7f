//! GitLab's Code Quality report.

use std::io::{self, Write};

use serde::Serialize;

use super::file::File;
use super::fingerprint::Fingerprints;
use super::json_writer;
use crate::diagnostic::Severity;

#[derive(Debug, Serialize)]
pub struct Issue {
    description: String,
    check_name: &'static str,
    fingerprint: String,
    severity: &'static str,
    location: Location,
}

#[derive(Debug, Serialize)]
struct Location {
    path: String,
    lines: Lines,
}

#[derive(Debug, Serialize)]
struct Lines {
    begin: usize,
    end: usize,
}

pub fn write_report(issues: &[Issue], out: &mut impl Write) -> io::Result<()> {
    json_writer::write_with_lists(&issues, 1, out)
}

pub fn issues(file: &File) -> Vec<Issue> {
    let mut fingerprints = Fingerprints::new(file);
    let mut issues = Vec::with_capacity(file.analysis.diagnostics().len());
    for diagnostic in file.analysis.diagnostics() {
        let region = file.region(diagnostic.span);
        let lines = Lines { begin: region.start.line, end: region.end.line };
        issues.push(Issue {
            description: file.full_message(diagnostic).replace('\n', "; "),
            check_name: diagnostic.rule.name(),
            fingerprint: fingerprints.assign(diagnostic),
            severity: match diagnostic.severity {
                Severity::Error => "major",
                Severity::Warning => "minor",
            },
            location: Location { path: file.path.to_owned(), lines },
        });
    }
    issues
}
