//! `explain --format json`.

use std::io::{self, Write};

use serde::Serialize;

use super::explanation::Explanation;
use super::graph::{self, Graph};
use super::narration::{Action, Sentence};
use super::{missing, patterns};
use crate::report::json::{DiagnosticEntry, diagnostic_entries};
use crate::report::{File, json_writer};
use crate::safety::Verdict;
use crate::safety::published::Criterion;
use crate::text::LineIndex;

const VERSION: u32 = 1;

#[derive(Default, Serialize)]
struct Output<'a> {
    version: u32,
    verdict: Option<Verdict>,
    variables: Vec<&'a str>,
    sbv: Vec<&'a str>,
    cbv: Vec<&'a str>,
    missing_parameters: Vec<Vec<&'a str>>,
    plan: Vec<PlanEntry<'a>>,
    published: Option<Published<'a>>,
    diagnostics: Vec<DiagnosticEntry>,
    #[serde(skip_serializing_if = "Option::is_none")]
    witness: WitnessField,
    #[serde(flatten)]
    details: Option<Details>,
}

/// What `--details` adds. Both are empty without a verdict.
#[derive(Default, Serialize)]
struct Details {
    graph: Graph,
    patterns: Vec<patterns::Entry>,
}

/// The field is absent unless a witness was asked for, and then `null` if there is none.
type WitnessField = Option<Option<serde_json::Value>>;

/// A heading has neither `step` nor `line`.
#[derive(Serialize)]
struct PlanEntry<'a> {
    step: Option<usize>,
    depth: usize,
    action: Action,
    text: &'a str,
    line: Option<usize>,
    binds: Vec<&'a str>,
}

#[derive(Serialize)]
struct Published<'a> {
    holds: bool,
    cbv: Vec<&'a str>,
}

pub fn write(explanation: &Explanation, witness: WitnessField, details: bool, out: &mut impl Write) -> io::Result<()> {
    let outline = &explanation.outline;
    let lines = LineIndex::new(explanation.analysis.text());
    let output = Output {
        version: VERSION,
        verdict: Some(explanation.verdict),
        variables: explanation.names(&outline.variables),
        sbv: explanation.names(&outline.sbv),
        cbv: explanation.names(&outline.cbv),
        missing_parameters: missing::parameters(explanation),
        plan: explanation.plan.iter().map(|sentence| plan_entry(explanation, sentence, &lines)).collect(),
        published: published(explanation),
        diagnostics: diagnostic_entries(explanation.file),
        witness,
        details: details.then(|| Details {
            graph: graph::build(explanation, &lines),
            patterns: patterns::entries(explanation, &lines),
        }),
    };
    json_writer::write(&output, out)
}

pub fn write_without_verdict(
    file: &File,
    witness: WitnessField,
    details: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    let details = details.then(Details::default);
    let output =
        Output { version: VERSION, diagnostics: diagnostic_entries(file), witness, details, ..Output::default() };
    json_writer::write(&output, out)
}

fn plan_entry<'a>(explanation: &'a Explanation, sentence: &'a Sentence, lines: &LineIndex) -> PlanEntry<'a> {
    PlanEntry {
        step: sentence.number,
        depth: sentence.depth,
        action: sentence.kind,
        text: &sentence.text,
        line: sentence.number.map(|_| lines.line_of(sentence.span.start()) + 1),
        binds: explanation.names(&sentence.binds),
    }
}

/// `None` if the query is outside the paper's fragment.
fn published<'a>(explanation: &'a Explanation) -> Option<Published<'a>> {
    let result = Criterion::new(explanation.document).ok()?.outcome();
    Some(Published { holds: result.holds, cbv: explanation.names(&result.cbv) })
}
