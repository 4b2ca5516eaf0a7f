//! Looks into the files that `include` does not cover, to find queries by their content.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::content::{SAMPLE_BYTES, decode_sample, looks_like_sparql};
use super::paths::has_extension;
use crate::embedded::Host;

/// Programs, documents, data, media, and copies that tools leave behind. They are not opened.
#[rustfmt::skip]
const NEVER_QUERIES: &[&str] = &[
    "c", "cc", "cpp", "cs", "go", "h", "java", "js", "jsx", "kt", "php", "py", "rb", "rs", "scala", "sh", "ts", "tsx",
    "css", "html", "ipynb", "md", "pdf", "rst", "tex",
    "csv", "json", "jsonld", "lock", "nq", "nt", "owl", "rdf", "srj", "srx", "toml", "trig", "tsv", "ttl", "xml", "yaml", "yml",
    "class", "gif", "gz", "ico", "jar", "jpeg", "jpg", "o", "png", "pyc", "so", "svg", "woff", "woff2", "zip",
    "bak", "log", "orig", "rej", "swp",
];
/// After this many files of a folder and an extension without a query, `quick_search` skips the rest of them.
const MAX_MISSES: usize = 20;

/// The start of a file, as text.
pub fn read_sample(path: &Path) -> Option<String> {
    read_start(path, SAMPLE_BYTES).map(|bytes| decode_sample(&bytes))
}

/// At most `limit` bytes of a file.
pub fn read_start(path: &Path, limit: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(SAMPLE_BYTES);
    File::open(path).ok()?.take(limit as u64).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

/// Whether the file is by its name a program, a document or data. It may hold queries, but it is not one.
pub fn is_in_another_language(path: &Path) -> bool {
    has_extension(path, NEVER_QUERIES) || Host::for_path(path).is_some()
}

pub fn is_query(path: &Path) -> bool {
    let is_backup = path.as_os_str().as_encoded_bytes().ends_with(b"~");
    !is_backup && !is_in_another_language(path) && read_sample(path).is_some_and(|text| looks_like_sparql(&text))
}

/// The queries among these files. It gives up on large groups of other files, so that `check` stays fast.
pub fn quick_search(files: &[PathBuf]) -> Vec<PathBuf> {
    let mut queries = Vec::new();
    // `None` once the group has a query.
    let mut misses_by_group = FxHashMap::default();
    for path in files {
        let misses = misses_by_group.entry((path.parent(), path.extension())).or_insert(Some(0));
        if *misses == Some(MAX_MISSES) {
            continue;
        }
        if is_query(path) {
            queries.push(path.clone());
            *misses = None;
        } else if let Some(count) = misses {
            *count += 1;
        }
    }
    queries
}
