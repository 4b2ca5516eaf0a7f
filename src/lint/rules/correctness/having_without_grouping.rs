use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::reads::may_be_aggregate;
use crate::syntax::Kind;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "HAVING in a query that has neither GROUP BY nor an aggregate.",
    explanation: "HAVING tests groups. Without any, some engines treat it as a FILTER, some put all rows in one \
                  group, and some reject the query.",
    bad: "SELECT * { ?s :age ?age } HAVING(?age > 17)",
    good: "SELECT * { ?s :age ?age FILTER(?age > 17) }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for select in &model.parts.selects {
        let Some(condition) = select.having.first() else { continue };
        if select.is_grouped() || select.is_partial || select.expressions().any(|part| part.any(may_be_aggregate)) {
            continue;
        }
        let Some(clause) = model.root().enclosing(condition.span, Kind::HavingClause) else { continue };
        let diagnostic =
            Diagnostic::new(Rule::HavingWithoutGrouping, clause.span(), "this query has no groups to test")
                .help("write a FILTER in the pattern, or move HAVING to the query that has the GROUP BY");
        diagnostics.push(diagnostic);
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::HavingWithoutGrouping;

    #[test]
    fn an_aggregate_makes_one_group() {
        silent(RULE, "ASK { ?s :age ?age } HAVING(COUNT(*) > 1)");
        silent(RULE, "SELECT (:median(?age) AS ?m) { ?s :age ?age } HAVING(:median(?age) > 1)");
    }
}
