//! `--fix` and `--diff` for one file.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::arguments::Arguments;
use crate::analysis::{Analysis, Fixed};
use crate::cli::exit::Failure;
use crate::cli::input::Input;
use crate::cli::patch;
use crate::project::overwrite::overwrite;

pub struct FixResult {
    /// The analysis of the text after the fixes.
    pub analysis: Analysis,
    pub applied: usize,
    /// A patch, or the fixed text of standard input.
    pub output: Vec<u8>,
    /// Why the file could not be written. Then no fix was applied.
    pub failure: Option<Failure>,
}

pub fn fix(
    input: &Input,
    original: Vec<u8>,
    analyze: impl Fn(Vec<u8>) -> Analysis,
    arguments: &Arguments,
) -> FixResult {
    let Fixed { analysis, applied } = analyze(original.clone()).fix(arguments.fixes());
    let fixed = if applied > 0 { analysis.source().encode() } else { None };
    if input.is_stdin {
        return FixResult { analysis, applied, output: fixed.unwrap_or(original), failure: None };
    }
    if let Some(fixed) = fixed
        && let Err(source) = overwrite(&input.path, &original, &fixed)
    {
        let failure = Some(Failure::Fix { path: input.path.clone(), source });
        return FixResult { analysis: analyze(original), applied: 0, output: Vec::new(), failure };
    }
    FixResult { analysis, applied, output: Vec::new(), failure: None }
}

/// `path` names the file in the patch.
pub fn diff(path: &Path, original: Vec<u8>, analyze: impl Fn(Vec<u8>) -> Analysis, arguments: &Arguments) -> FixResult {
    let before = analyze(original.clone());
    let old_text = before.text().to_owned();
    let Fixed { analysis, applied } = before.fix(arguments.fixes());
    let output = if applied == 0 {
        Vec::new()
    } else if io::stdout().is_terminal() {
        patch::readable(path, &old_text, analysis.text())
    } else {
        patch::exact(path, &original, analysis.source().encode().as_deref().unwrap_or(&original))
    };
    FixResult { analysis, applied, output, failure: None }
}
