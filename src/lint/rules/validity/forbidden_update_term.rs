//! The lowering reports this rule.

use crate::lint::RuleDocs;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A variable in INSERT DATA or DELETE DATA, or a blank node in DELETE.",
    explanation: "INSERT DATA and DELETE DATA have no pattern that could bind a variable. A blank node in DELETE \
                  never matches a stored one.",
    bad: "DELETE DATA { :tim :age ?age }",
    good: "DELETE WHERE { :tim :age ?age }",
};

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::ForbiddenUpdateTerm;

    #[test]
    fn data_before_where_is_only_a_syntax_error() {
        let analysis = crate::analyze("INSERT DATA { ?s <a:p> 1 } WHERE { ?s <a:q> 1 }", &crate::Settings::default());
        let rules: Vec<_> = analysis.diagnostics().iter().map(|diagnostic| diagnostic.rule).collect();
        assert_eq!(rules, [Rule::SyntaxError]);
    }

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["DELETE { _:a :p ?o } WHERE { ?s :p ?o }", "DELETE WHERE { << ?s :p ?o >> :q ?z }"]);
    }
}
