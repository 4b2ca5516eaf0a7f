//! What the name of a function in a program suggests about a string that it gets.

/// It makes the string a part of a longer text.
pub fn builds_text(name: &str) -> bool {
    ["append", "insert", "join", "push", "unshift", "write", "format", "formatted", "substitute"].contains(&name)
}

/// It only shows the string.
pub fn displays(name: &str) -> bool {
    const WORDS: [&str; 9] = ["print", "log", "debug", "info", "warn", "error", "trace", "exception", "assert"];
    let name = name.to_ascii_lowercase();
    WORDS.iter().any(|word| name.starts_with(word) || name.ends_with(word)) && !name.ends_with("query")
}

/// It takes a whole query.
pub fn runs_query(name: &str) -> bool {
    const VERBS: [&str; 6] = ["prepare", "exec", "run", "set", "create", "query"];
    let lower = name.to_ascii_lowercase();
    let has_noun = ["query", "update", "sparql"].iter().any(|noun| lower.contains(noun));
    matches!(name, "update" | "create") || (has_noun && VERBS.iter().any(|verb| lower.starts_with(verb)))
}

/// It is a comparison or a mock in a test.
#[rustfmt::skip]
pub fn expects_value(name: &str) -> bool {
    const STARTS: [&str; 12] = [
        "assertEqual", "assertIn", "toBe", "toEqual", "toStrictEqual", "toMatch", "toContain", "equal", "strictEqual",
        "thenReturn", "mockReturn", "mockResolved",
    ];
    STARTS.iter().any(|start| name.starts_with(start))
}
