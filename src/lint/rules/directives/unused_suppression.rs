//! `lint::suppression` reports this rule.

use crate::lint::RuleDocs;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A suppression that has no effect, or does not name a rule.",
    explanation: "It misleads the reader, and it would hide a diagnostic that appears there later.",
    bad: "SELECT * { ?s :name ?name } # sparqlint: ignore cartesian-product",
    good: "SELECT * { ?s :size ?size . ?t :color ?color } # sparqlint: ignore cartesian-product",
};

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnusedSuppression;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "# sparqlint: ignore-file cartesian-prodcut\nSELECT * { ?a :p ?b . ?c :q ?d }",
                "# sparqlint: ignore-file unused-prefix\nASK {}",
                "ASK {} # sparqlint: ignore",
                "ASK {} # sparqlint: ignore because",
            ],
        );
    }

    #[test]
    fn a_comment_on_its_own_line_applies_to_the_next_code() {
        let query = "SELECT * { ?a :p ?b .\n# sparqlint: ignore cartesian-product -- every pair\n\n# why\n?c :q ?d }";
        assert_eq!(all_diagnostics(query), []);
    }

    #[test]
    fn a_comment_at_the_end_of_a_line_does_not_reach_the_next() {
        let query = "SELECT * { ?a :p ?b . # sparqlint: ignore cartesian-product\n?c :q ?d }";
        assert_eq!(all_diagnostics(query), [(RULE, "cartesian-product".into()), (Rule::CartesianProduct, "?c".into())]);
    }

    #[test]
    fn a_suppression_is_not_unused_if_its_rule_did_not_run() {
        silent(RULE, "SELECT * { ?a :p ?b } # sparqlint: ignore unbounded-subject");
    }

    #[test]
    fn a_suppression_is_not_unused_if_a_placeholder_stopped_its_rule() {
        let query = "PREFIX a: <a:> # sparqlint: ignore unused-prefix\nASK { ?s :p ${value} }";
        assert_eq!(reported_with(query, |settings| settings.templates = true), []);
    }
}
