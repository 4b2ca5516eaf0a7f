//! The lexer and the lowering report this rule.

use crate::lint::RuleDocs;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A backslash that does not start a valid escape, or an escape that is not a Unicode character.",
    explanation: "In a string, a backslash that is meant for a regular expression must be doubled.",
    bad: r#"SELECT * { ?s :code ?code FILTER(REGEX(?code, "\d+")) }"#,
    good: r#"SELECT * { ?s :code ?code FILTER(REGEX(?code, "\\d+")) }"#,
};

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::InvalidEscape;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &[r"ASK { ?s :p '\uD83D\uDE00' }"]);
    }
}
