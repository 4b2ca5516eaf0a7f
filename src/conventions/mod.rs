//! Every guess from a name. A guess is the last resort: it makes one project quiet and another blind.
//!
//! Prefer a fact, and then a setting that `init` writes. Keep a guess here only while the ecosystem check shows that
//! several repositories need it. docs/conventions.md lists them for users.

#[cfg(feature = "embedded")]
pub mod calls;
pub mod typos;

/// The names that are written only as `$name`, in a query that also has `?name`. Its caller supplies them.
/// `variables` has the text of each occurrence.
pub fn supplied_variables<'a>(variables: impl Iterator<Item = &'a str> + Clone) -> Vec<&'a str> {
    let mut names: Vec<&str> = variables.clone().filter_map(|variable| variable.strip_prefix('$')).collect();
    if names.is_empty() {
        return Vec::new();
    }
    let others: rustc_hash::FxHashSet<&str> = variables.filter_map(|variable| variable.strip_prefix('?')).collect();
    names.retain(|name| !others.is_empty() && !others.contains(name));
    names.sort_unstable();
    names.dedup();
    names
}

/// Whether the variable is named to have no value, as in `IF(?age > 17, ?age, ?unbound)`.
pub fn is_named_as_unbound(written: &str) -> bool {
    const WORDS: [&str; 10] =
        ["undef", "unbound", "null", "none", "nil", "nothing", "error", "dummy", "empty", "novalue"];
    let is_negated = written.strip_prefix("no").is_some_and(|rest| rest.starts_with(|c: char| !c.is_lowercase()));
    let name = written.to_lowercase();
    is_negated || name.len() <= 1 || WORDS.iter().any(|word| name.contains(word))
}

/// SHACL and SPIN call the resource that a constraint tests `this`.
pub fn is_focus_node(name: &str) -> bool {
    name == "this"
}

/// Whether a word is written as a name to search for and replace, such as `SEARCH_TERM`. It counts only under
/// `templates`, and for the `parameters` that `init` writes.
pub fn is_in_capitals(word: &str) -> bool {
    let capitals = word.bytes().filter(u8::is_ascii_uppercase).count();
    word.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_')
        && (capitals >= 5 || (capitals >= 2 && word.contains('_')))
}

/// Whether a relative IRI is a name to replace, such as `graph_name` or `graphUri`. It counts only under `templates`.
pub fn names_an_iri(relative: &str) -> bool {
    let has_only = |is_letter: fn(&u8) -> bool| relative.bytes().all(|byte| is_letter(&byte) || byte == b'_');
    let is_snake_case =
        relative.contains('_') && (has_only(u8::is_ascii_uppercase) || has_only(u8::is_ascii_lowercase));
    is_snake_case || ["Uri", "URI", "Iri", "IRI", "Url", "URL"].iter().any(|end| relative.ends_with(end))
}

/// Whether a file with this name is kept for its prefixes. `init` then writes it into `prefix-files`.
#[cfg(feature = "cli")]
pub fn is_prefix_file(name: &str) -> bool {
    ["prefix", "namespace", "context"].iter().any(|word| name.to_lowercase().contains(word))
}

/// The ontology tool ROBOT requires every report to select these. `init` writes the last two into `empty-columns`.
#[cfg(feature = "cli")]
pub const REPORT_COLUMNS: [&str; 3] = ["entity", "property", "value"];
