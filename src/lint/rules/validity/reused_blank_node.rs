//! The lowering reports this rule.

use crate::lint::RuleDocs;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A blank node label that is used in two basic graph patterns, or in two operations.",
    explanation: "The scope of a label is one basic graph pattern. To join across patterns, use a variable.",
    bad: "SELECT * { _:p :name ?name OPTIONAL { _:p :age ?age } }",
    good: "SELECT * { ?p :name ?name OPTIONAL { ?p :age ?age } }",
};

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::ReusedBlankNode;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["INSERT DATA { _:a :p 1 } ; INSERT DATA { _:a :p 2 }"]);
    }
}
