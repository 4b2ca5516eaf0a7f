//! `explain --published`: the paper's derivation, and why the verdict may differ from it.

use std::io::{self, Write};

use super::explanation::Explanation;
use super::narration::Action;
use super::table;
use crate::safety::Verdict;
use crate::safety::published::{Criterion, Outside};

pub fn write(explanation: &Explanation, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\nThe published criterion (Hartig and Pirrò 2015, Definition 5)")?;
    let mut criterion = match Criterion::new(explanation.document) {
        Ok(criterion) => criterion,
        Err(Outside(feature)) => {
            return writeln!(out, "It does not apply: the query has {feature}, which is outside the paper's fragment.");
        }
    };
    let holds = criterion.outcome().holds;
    write_derivation(&mut criterion, explanation.analysis.text(), out)?;

    let result = if holds { "holds: CBV(P|X) = V(P)" } else { "fails: CBV(P|X) is not all of V(P)" };
    let reason = match (holds, explanation.verdict == Verdict::Safe) {
        (true, false) => why_it_accepts(explanation),
        (false, true) => why_it_rejects(explanation, &criterion),
        _ => return writeln!(out, "The criterion {result}, which agrees with the verdict."),
    };
    writeln!(out, "The criterion {result}. The verdict differs, because {reason}.")
}

fn write_derivation(criterion: &mut Criterion, text: &str, out: &mut impl Write) -> io::Result<()> {
    let (lines, is_truncated) = criterion.derivation(text);
    let mut rows = vec![["Pattern", "By", "X", "CBV"].map(str::to_owned)];
    for line in lines {
        let pattern = format!("{}{}", "  ".repeat(line.depth), line.pattern);
        let row = line.row.map(|row| format!("row {row}")).unwrap_or_default();
        rows.push([pattern, row, table::set(line.x.into_iter()), table::set(line.cbv.into_iter())]);
    }
    table::write(&rows, out)?;
    if is_truncated {
        writeln!(out, "… and more rows than can be shown.")?;
    }
    writeln!(out)
}

/// Why the criterion holds for a query that is not safe.
fn why_it_accepts(explanation: &Explanation) -> &'static str {
    if explanation.proof.causes().iter().any(|cause| cause.demand.var.is_none()) {
        "a path with no variables has CBV = ∅ = V(P), whether or not lookups can follow it"
    } else {
        "rows 15 and 16 let bindings from outside into the right side of OPTIONAL, which must be evaluated without them"
    }
}

/// Why the criterion fails for a query that is safe.
fn why_it_rejects(explanation: &Explanation, criterion: &Criterion) -> &'static str {
    if explanation.plan.iter().any(|sentence| sentence.kind == Action::FilterConstants) {
        "a FILTER limits the subject to listed IRIs, and the paper has no filters"
    } else if criterion.has_uneven_union() {
        "row 14 keeps only the variables of both sides of a UNION, although each side can be evaluated in full"
    } else if criterion.turned_a_star() {
        "row 3 always reverses a starred path, although it can be followed from its subject"
    } else {
        "the paper's AND takes two operands at a time in the written order, while a join can be evaluated in any order"
    }
}
