//! `syntax::directives` reports this rule.

use crate::lint::RuleDocs;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A `# sparqlint:` comment that is not a valid directive.",
    explanation: "It has no effect. The directives are `ignore`, `ignore-file`, `parameters`, `target` and `format`.",
    bad: "# sparqlint: parameter ?s\nSELECT * { ?s :name ?name }",
    good: "# sparqlint: parameters ?s\nSELECT * { ?s :name ?name }",
};

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::InvalidDirective;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["# sparqlint: target moon\nASK {}"]);
    }
}
