//! GitLab's Code Quality report.

use std::io;

use serde_json::json;

use super::{File, fingerprint, json_items};
use crate::diagnostic::Severity;

pub fn issues(file: &File, out: &mut Vec<u8>) -> io::Result<()> {
    let issues = fingerprint::each(file).map(|(diagnostic, fingerprint)| {
        let (start, end) = file.range(diagnostic.span);
        json!({
            "description": file.full_message(diagnostic).replace('\n', "; "),
            "check_name": diagnostic.rule.name(),
            "fingerprint": fingerprint,
            "severity": if diagnostic.severity == Severity::Error { "major" } else { "minor" },
            "location": {"path": file.path, "lines": {"begin": start.line, "end": end.line}},
        })
    });
    json_items(issues, out)
}
