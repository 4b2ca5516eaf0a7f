//! The unified diff that `--diff` prints.

use std::path::{MAIN_SEPARATOR, Path};
use std::time::{Duration, Instant};

use similar::{Algorithm, ChangeTag, DiffOp};

use crate::text::wording::is_control;

/// After this time the diff is still correct, but may be longer than needed.
const TIMEOUT: Duration = Duration::from_secs(2);
const CONTEXT_LINES: usize = 3;

/// A patch for `git apply` and `patch`. They compare bytes, and only LF ends a line for them.
pub fn exact(path: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
    if old == new {
        return Vec::new();
    }
    let old_lines: Vec<&[u8]> = old.split_inclusive(|byte| *byte == b'\n').collect();
    let new_lines: Vec<&[u8]> = new.split_inclusive(|byte| *byte == b'\n').collect();
    let deadline = Some(Instant::now() + TIMEOUT);
    let operations = similar::capture_diff_slices_deadline(Algorithm::Myers, &old_lines, &new_lines, deadline);
    let path = quote(path);
    let mut patch = format!("--- {path}\n+++ {path}\n").into_bytes();
    for hunk in similar::group_diff_ops(operations, CONTEXT_LINES) {
        write_hunk(&hunk, &old_lines, &new_lines, &mut patch);
    }
    patch
}

/// A patch to read in a terminal: decoded, and without control characters.
pub fn readable(path: &Path, old: &str, new: &str) -> Vec<u8> {
    let with_line_feeds = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n").into_bytes();
    let patch = exact(path, &with_line_feeds(old), &with_line_feeds(new));
    String::from_utf8_lossy(&patch).replace(|c| is_control(c) && c != '\n' && c != '\t', "\u{FFFD}").into_bytes()
}

fn write_hunk(hunk: &[DiffOp], old_lines: &[&[u8]], new_lines: &[&[u8]], patch: &mut Vec<u8>) {
    patch.extend(format!("{}\n", similar::udiff::UnifiedHunkHeader::new(hunk)).bytes());
    for change in hunk.iter().flat_map(|operation| operation.iter_changes(old_lines, new_lines)) {
        patch.push(match change.tag() {
            ChangeTag::Equal => b' ',
            ChangeTag::Delete => b'-',
            ChangeTag::Insert => b'+',
        });
        patch.extend(change.value());
        if !change.value().ends_with(b"\n") {
            patch.extend(b"\n\\ No newline at end of file\n");
        }
    }
}

/// The path with `/`. It is quoted as git does, if it has a character that would end it or be misread, or is not UTF-8.
fn quote(path: &Path) -> String {
    let escape = |bytes: &[u8]| bytes.iter().map(|byte| format!("\\{byte:03o}")).collect::<String>();
    let mut name = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                MAIN_SEPARATOR => name.push('/'),
                _ if is_control(c) || matches!(c, '"' | '\\' | '\t' | '\n') => {
                    name += &escape(c.to_string().as_bytes())
                }
                _ => name.push(c),
            }
        }
        name += &escape(chunk.invalid());
    }
    if name.contains('\\') {
        format!("\"{name}\"")
    } else if name.contains(' ') {
        // `patch` ends a name at its first space, unless a tab follows the name.
        name + "\t"
    } else {
        name
    }
}
