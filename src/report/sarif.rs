//! SARIF 2.1.0, with what GitHub code scanning requires. The types have the names that the standard uses.
//!
//! Only the results have types of their own, because there may be many and a `Value` is much larger.

use std::io::{self, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use serde_json::{Value, json};

use super::file::File;
use super::fingerprint::Fingerprints;
use super::json_writer;
use super::line_hash::line_hashes;
use crate::diagnostic::{Diagnostic, Label, Rule, Severity};
use crate::text::Span;

const SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";
const ESCAPED_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

#[derive(Serialize)]
struct Log<'a> {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run<'a>; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Run<'a> {
    tool: Value,
    invocations: [Value; 1],
    column_kind: &'static str,
    newline_sequences: [&'static str; 3],
    results: &'a [SarifResult],
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SarifResult {
    rule_id: &'static str,
    rule_index: usize,
    level: Severity,
    message: Message,
    locations: [Location; 1],
    related_locations: Vec<RelatedLocation>,
    partial_fingerprints: PartialFingerprints,
}

#[derive(Debug, Serialize)]
struct Message {
    text: String,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Location {
    physical_location: PhysicalLocation,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct RelatedLocation {
    id: usize,
    physical_location: PhysicalLocation,
    message: Message,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct PhysicalLocation {
    artifact_location: ArtifactLocation,
    region: Region,
}

#[derive(Debug, Serialize)]
struct ArtifactLocation {
    uri: String,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Region {
    start_line: usize,
    start_column: usize,
    end_line: usize,
    end_column: usize,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct PartialFingerprints {
    #[serde(skip_serializing_if = "Option::is_none")]
    primary_location_line_hash: Option<String>,
    /// Unlike GitHub's hash, it differs for each diagnostic, and does not depend on the lines that follow.
    #[serde(rename = "sparqlint/v1")]
    sparqlint: String,
}

/// `failures` say which files could not be checked.
pub fn write_log(results: &[SarifResult], failures: &[String], out: &mut impl Write) -> io::Result<()> {
    let rules: Vec<Value> = Rule::ALL.iter().copied().map(descriptor).collect();
    let driver = json!({ "name": "sparqlint", "semanticVersion": env!("CARGO_PKG_VERSION"), "rules": rules });
    let notification = |failure: &String| json!({ "level": Severity::Error, "message": message(failure) });
    let notifications: Vec<Value> = failures.iter().map(notification).collect();
    let run = Run {
        tool: json!({ "driver": driver }),
        invocations: [
            json!({ "executionSuccessful": failures.is_empty(), "toolExecutionNotifications": notifications }),
        ],
        column_kind: "unicodeCodePoints",
        newline_sequences: ["\r\n", "\n", "\r"],
        results,
    };
    json_writer::write_with_lists(&Log { schema: SCHEMA, version: "2.1.0", runs: [run] }, 2, out)
}

pub fn results(file: &File) -> Vec<SarifResult> {
    let related_location = |(index, label): (usize, &Label)| RelatedLocation {
        id: index + 1,
        physical_location: physical_location(file, label.span),
        message: message(&label.message),
    };
    let mut fingerprints = Fingerprints::new(file);
    let start_line = |diagnostic: &Diagnostic| file.lines.line_of(diagnostic.span.start()) + 1;
    let lines: Vec<usize> = itertools::sorted(file.analysis.diagnostics().iter().map(start_line)).collect();
    let line_hashes = line_hashes(file.analysis.source(), &lines);
    let mut results = Vec::with_capacity(file.analysis.diagnostics().len());
    for diagnostic in file.analysis.diagnostics() {
        results.push(SarifResult {
            rule_id: diagnostic.rule.name(),
            rule_index: diagnostic.rule.index(),
            level: diagnostic.severity,
            message: message(&file.full_message(diagnostic)),
            locations: [Location { physical_location: physical_location(file, diagnostic.span) }],
            related_locations: diagnostic.related.iter().enumerate().map(related_location).collect(),
            partial_fingerprints: PartialFingerprints {
                primary_location_line_hash: line_hashes.get(&start_line(diagnostic)).cloned(),
                sparqlint: fingerprints.assign(diagnostic),
            },
        });
    }
    results
}

fn descriptor(rule: Rule) -> Value {
    let documentation = rule.documentation();
    json!({
        "id": rule.name(),
        "shortDescription": message(documentation.summary),
        "fullDescription": message(&format!("{} {}", documentation.summary, documentation.explanation)),
        "help": { "text": message(documentation.explanation).text, "markdown": escape_braces(&rule.markdown()) },
        "defaultConfiguration": { "level": rule.severity() },
    })
}

fn physical_location(file: &File, span: Span) -> PhysicalLocation {
    let region = file.region(span);
    PhysicalLocation {
        artifact_location: ArtifactLocation { uri: uri(file.path) },
        region: Region {
            start_line: region.start.line,
            start_column: region.start.column,
            end_line: region.end.line,
            end_column: region.end.column,
        },
    }
}

/// A `file:` URI for an absolute path of any system, and otherwise a relative reference.
fn uri(path: &str) -> String {
    let encode = |path: &str| utf8_percent_encode(path, ESCAPED_IN_PATH).to_string();
    let windows_path = path.replace('\\', "/");
    let windows_path = match windows_path.strip_prefix("//?/") {
        Some(verbatim) => verbatim.strip_prefix("UNC/").map_or(verbatim.to_owned(), |share| format!("//{share}")),
        None => windows_path,
    };
    match windows_path.as_bytes() {
        [drive, b':', b'/', ..] if drive.is_ascii_alphabetic() => {
            format!("file:///{}:{}", char::from(*drive), encode(&windows_path[2..]))
        }
        [b'/', b'/', server, ..] if *server != b'/' => format!("file:{}", encode(&windows_path)),
        _ if path.starts_with('/') => format!("file://{}", encode(path)),
        _ => encode(path),
    }
}

fn message(text: &str) -> Message {
    let mut text = escape_braces(text);
    // SARIF reads `[text](target)` as a link.
    if text.contains("](") {
        text = text.replace('[', "\\[").replace(']', "\\]");
    }
    Message { text }
}

/// SARIF reads single braces as placeholders.
fn escape_braces(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

#[cfg(test)]
mod tests {
    use super::uri;

    #[test]
    fn absolute_paths_of_every_system_become_file_uris() {
        for (path, expected) in [
            ("q/a b.rq", "q/a%20b.rq"),
            ("c:a.rq", "c%3Aa.rq"),
            (r"/q/a\b.rq", "file:///q/a%5Cb.rq"),
            ("C:/q/a b.rq", "file:///C:/q/a%20b.rq"),
            (r"d:\q\é.rq", "file:///d:/q/%C3%A9.rq"),
            ("//server/share/a.rq", "file://server/share/a.rq"),
            (r"\\server\share\a.rq", "file://server/share/a.rq"),
            (r"\\?\C:\a.rq", "file:///C:/a.rq"),
            ("//?/UNC/server/share/a.rq", "file://server/share/a.rq"),
        ] {
            assert_eq!(uri(path), expected);
        }
    }
}
