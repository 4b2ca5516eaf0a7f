//! The lowering reports this rule.

use crate::lint::RuleDocs;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "An aggregate outside SELECT, HAVING and ORDER BY, or inside another aggregate.",
    explanation: "Rows are grouped only after the pattern has been matched. To filter on an aggregate, use HAVING.",
    bad: "SELECT ?s { ?s :knows ?o FILTER(COUNT(?o) > 5) } GROUP BY ?s",
    good: "SELECT ?s { ?s :knows ?o } GROUP BY ?s HAVING(COUNT(?o) > 5)",
};

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::MisplacedAggregate;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["SELECT (MAX(COUNT(?o)) AS ?n) { ?s :p ?o }"]);
    }
}
