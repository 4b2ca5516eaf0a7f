//! Applies fixes repeatedly until none is left, and skips those that would make the file worse.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::analysis::Analysis;
use crate::diagnostic::{Fix, apply};

/// Which fixes to apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fixes {
    /// Those that keep the query's meaning.
    Safe,
    /// Also those that may change it, which should be reviewed.
    All,
}

/// The result of fixing a file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fixed {
    /// The analysis of the new text. Its source has the same encoding as the old one.
    pub analysis: Analysis,
    /// How many fixes were applied.
    pub applied: usize,
}

/// Each round analyzes the file again. Real files need two or three.
const MAX_ROUNDS: usize = 100;

/// Which of the available fixes a round applies.
#[derive(Clone, Copy)]
enum Selection {
    Batch,
    /// Only the fix at this index. After a batch is rejected, this finds the fixes that do no harm.
    Single(usize),
}

impl Analysis {
    /// Applies the diagnostics' fixes, and those of the result, until nothing changes.
    pub fn fix(self, which: Fixes) -> Fixed {
        let mut fixed = Fixed { analysis: self, applied: 0 };
        // Hashes of the texts so far, which stop two fixes from undoing each other forever.
        let mut seen = FxHashSet::default();
        let mut selection = Selection::Batch;
        for _ in 0..MAX_ROUNDS {
            let current = &fixed.analysis;
            let fixes = select_fixes(current, which, selection);
            let (text, applied) = apply(current.text(), fixes.iter().map(|fix| fix.edits.as_slice()));
            if applied == 0 {
                break;
            }
            let next = current.with_text(text);
            let all_safe = fixes.iter().all(|fix| fix.safe);
            if is_no_worse(&next, current, all_safe) && seen.insert(FxBuildHasher.hash_one(next.text())) {
                fixed = Fixed { analysis: next, applied: fixed.applied + applied };
            } else {
                selection = match selection {
                    Selection::Batch => Selection::Single(0),
                    Selection::Single(index) => Selection::Single(index + 1),
                };
            }
        }
        fixed
    }
}

fn select_fixes(analysis: &Analysis, which: Fixes, selection: Selection) -> Vec<&Fix> {
    let mut available = analysis
        .all_diagnostics
        .iter()
        .filter_map(|diagnostic| diagnostic.fix.as_ref())
        .filter(|fix| fix.safe || which == Fixes::All);
    match selection {
        Selection::Single(index) => available.nth(index).into_iter().collect(),
        Selection::Batch => {
            // Unsafe fixes go first, because a safe fix may remove something that they need, such as an unused prefix.
            let (safe_fixes, unsafe_fixes): (Vec<_>, Vec<_>) = available.partition(|fix| fix.is_safe_as_seen);
            if unsafe_fixes.is_empty() { safe_fixes } else { unsafe_fixes }
        }
    }
}

fn is_no_worse(next: &Analysis, current: &Analysis, must_keep_verdict: bool) -> bool {
    let mut pairs = next.queries().zip(current.queries());
    next.queries().count() == current.queries().count()
        && pairs.all(|(next, current)| is_query_no_worse(next.analysis, current.analysis, must_keep_verdict))
        && next.source().encode().is_some()
}

fn is_query_no_worse(next: &Analysis, current: &Analysis, must_keep_verdict: bool) -> bool {
    // Fixing a syntax error may reveal other errors, so the syntax errors are compared first.
    let error_counts = |analysis: &Analysis| (analysis.syntax_errors, analysis.invalidating_errors);
    let adds_errors = error_counts(next) > error_counts(current);
    let keeps_comments = next.tree.comments.len() == current.tree.comments.len();
    let keeps_verdict = current.verdict().is_none() || next.verdict() == current.verdict();
    !adds_errors && keeps_comments && (keeps_verdict || !must_keep_verdict)
}
