//! The lexer and the parser report this rule.

use crate::lint::RuleDocs;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "Text that the grammar of SPARQL 1.1 and 1.2 does not allow.",
    explanation: "A conforming engine rejects the query. If the text is vendor syntax or a template placeholder, the \
                  message names the setting that accepts it.",
    bad: "SELECT * { ?s :name ?name ?s :age ?age }",
    good: "SELECT * { ?s :name ?name . ?s :age ?age }",
};

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::SyntaxError;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT ?s, ?o { ?s :p ?o }",
                "SELECT * { ?s :p ?o FILTER(?o == 1) }",
                "SELECT * { ?s :p ?o",
                "SELCT * { ?s :p ?o }",
            ],
        );
    }
}
