//! Names for findings that stay the same when lines shift.

use rustc_hash::FxHashMap;

use super::File;
use crate::diagnostic::Diagnostic;

/// FNV-1a. Dashboards compare fingerprints across releases, so this must never change.
fn hash(parts: &[&[u8]]) -> u128 {
    const OFFSET: u128 = 0x6c62272e07bb014262b821756295c58d;
    const PRIME: u128 = 0x1000000000000000000013b;
    parts
        .iter()
        .flat_map(|part| part.iter().chain(&[0xFF]))
        .fold(OFFSET, |hash, byte| (hash ^ u128::from(*byte)).wrapping_mul(PRIME))
}

/// From the path, the rule, the text pointed at and its line, and how many alike came before.
pub fn each<'a>(file: &'a File) -> impl Iterator<Item = (&'a Diagnostic, String)> {
    const BYTES_HASHED: usize = 500;
    let mut seen = FxHashMap::<u128, u32>::default();
    file.analysis.diagnostics().iter().map(move |diagnostic| {
        let [line, pointed] =
            [file.lines.line_span(file.lines.line_of(diagnostic.span.start())), diagnostic.span].map(|span| {
                let bytes = file.lines.text()[span.range()].trim().as_bytes();
                &bytes[..bytes.len().min(BYTES_HASHED)]
            });
        let content = hash(&[file.path.as_bytes(), diagnostic.rule.name().as_bytes(), line, pointed]);
        let earlier = seen.entry(content).and_modify(|count| *count += 1).or_default();
        (diagnostic, format!("{:032x}", hash(&[&earlier.to_le_bytes(), &content.to_le_bytes()])))
    })
}
