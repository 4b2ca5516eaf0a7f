//! The lowering reports this rule.

use crate::lint::RuleDocs;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A row of VALUES with more or fewer values than there are variables.",
    explanation: "Write UNDEF where a row has no value.",
    bad: "SELECT * { VALUES (?s ?age) { (:tim 70) (:bob) } }",
    good: "SELECT * { VALUES (?s ?age) { (:tim 70) (:bob UNDEF) } }",
};

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::MismatchedValuesRow;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["SELECT * { VALUES (?s) { (:tim 70) } }"]);
    }
}
