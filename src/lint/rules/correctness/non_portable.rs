//! `rebound-variable` also reports this rule, for the invalid queries that some endpoints accept.

use crate::algebra::Occurrence;
use crate::diagnostic::{Diagnostic, Requirement, Rule};
use crate::dialect;
use crate::edits;
use crate::lint::{Diagnostics, RuleDocs};
use crate::regex::{ExtensionKind, Regex};
use crate::semantic::Model;
use crate::semantic::portability::{NonPortableRead, non_portable_reads};
use crate::semantic::reads::suspicious_reads;
use crate::semantic::regex_calls::RegexCall;
use crate::text::wording::excerpt;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "Something that the standard forbids or leaves unbound, but that some engines accept.",
    explanation: "The query works on those engines, and fails or loses rows on others. The rule reports an alias of \
                  SELECT in HAVING or in an aggregate, the variable of a GRAPH inside that GRAPH, and the extensions \
                  of Java and PCRE in a regular expression. It does not report these if the engine of the dialect \
                  accepts them. With a dialect, it also reports two kinds of invalid query if the engine runs them as \
                  they were meant: a needless alias in GROUP BY, and an alias that reuses a name of the pattern. A \
                  suppression or a level for `out-of-scope-variable`, `invalid-regex` or `rebound-variable` also \
                  applies to the matching diagnostics of this rule.",
    bad: "SELECT ?s (COUNT(?o) AS ?n) { ?s :knows ?o } GROUP BY ?s HAVING(?n > 5)",
    good: "SELECT ?s (COUNT(?o) AS ?n) { ?s :knows ?o } GROUP BY ?s HAVING(COUNT(?o) > 5)",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    if model.meets(Requirement::AllBindings) {
        check_reads(model, diagnostics);
    }
    for call in model.parts.expressions.iter().copied().filter_map(RegexCall::of) {
        check_regex(model, &call, diagnostics);
    }
}

fn check_reads(model: &Model, diagnostics: &mut Diagnostics) {
    for (kind, reads) in non_portable_reads(model, suspicious_reads(model).iter().map(|found| found.read)) {
        let diagnostic = report_read(model, kind, &reads);
        if !model.settings.dialect.has_engine() {
            diagnostics.push(diagnostic);
        } else {
            diagnostics.push_accepted(diagnostic);
        }
    }
}

fn report_read(model: &Model, kind: NonPortableRead, reads: &[&Occurrence]) -> Diagnostic {
    let first = reads[0];
    let variable = model.variable(first.var);
    let engines = dialect::names_with(kind.feature());
    let new = |place| {
        let message = format!("`{variable}` has a value {place} on {engines}, but not by the standard");
        Diagnostic::non_portable(Rule::OutOfScopeVariable, first.span, message)
    };
    let diagnostic = match kind {
        NonPortableRead::AliasInHaving(alias) => new("in HAVING")
            .label("Virtuoso rejects this, and Oxigraph leaves it unbound")
            .related(alias.target.span, "by the standard, this is defined after HAVING")
            .help("repeat the expression"),
        NonPortableRead::AliasInAggregate(alias) => new("in an aggregate")
            .label("Oxigraph leaves it unbound")
            .related(alias.target.span, "by the standard, this is defined after the aggregates")
            .help("repeat the expression, or name it earlier with BIND"),
        NonPortableRead::GraphName { name, .. } => new("inside its GRAPH")
            .label("other engines may leave it unbound")
            .related(name.span(), "by the standard, this is bound after the pattern inside has matched")
            .help("move it after the GRAPH's closing brace"),
    };
    diagnostic
        .also_at(reads[1..].iter().map(|read| read.span), "also used here")
        .fix(edits::give_value(model, kind, reads))
}

fn check_regex(model: &Model, call: &RegexCall, diagnostics: &mut Diagnostics) {
    // `invalid-regex` reports the errors.
    let Some((pattern, Ok(Regex { extensions, .. }))) = call.parse() else { return };
    let rejected = extensions.iter().find(|extension| !extension.support.includes(model.engine()));
    let Some(extension) = rejected.or(extensions.first()) else { return };

    let text = excerpt(&pattern.value[extension.range.clone()]);
    let engines = dialect::names_where(|engine| extension.support.includes(engine));
    let message = format!("`{text}` in a regular expression works on {engines}, but is not standard");
    let help = match extension.kind {
        ExtensionKind::NeedlessEscape => "remove the backslash",
        ExtensionKind::CategoryWithoutBraces => "put the category in braces",
        ExtensionKind::InlineFlags => "pass the flags as the last argument",
        ExtensionKind::NamedGroup => "remove the name, and refer to the group by its number",
        ExtensionKind::Other => "XPath has no direct equivalent; use a character class, or a second test",
    };
    let diagnostic = Diagnostic::non_portable(Rule::InvalidRegex, pattern.span, message).help(help);
    if rejected.is_some() {
        diagnostics.push(diagnostic.fix(edits::standard_regex(model, call, &extensions)));
    } else {
        diagnostics.push_accepted(diagnostic);
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostic::Severity;
    use crate::lint::testing::*;
    use crate::settings::{Level, Settings};

    const RULE: Rule = Rule::NonPortable;
    const BASE: Rule = Rule::OutOfScopeVariable;
    const HAVING: &str = "SELECT (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY ?s HAVING(?n > 1)";
    const GRAPH: &str = "SELECT * { GRAPH ?g { ?s :p ?o FILTER(?g != :a) } }";
    const REGEX: &str = r"ASK { ?s :p ?o FILTER(REGEX(?o, '^a\\/b\\pL')) }";

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT (SUM(?o) + 1 AS ?n) { ?s :p ?o } GROUP BY ?s HAVING(?n * 2 > 1 && ?n < 9)",
                "SELECT (STRLEN(?o) AS ?size) (SUM(?size) AS ?total) { ?s :p ?o } GROUP BY ?o",
                GRAPH,
                REGEX,
                "ASK { ?s :p ?o FILTER(REGEX(?o, '(?i)a')) }",
                "ASK { ?s :p ?o FILTER(REPLACE(?o, '(?is)(?P<x>a)', '$1', 'i') = '') }",
                r"ASK { ?s :p ?o FILTER(REGEX(?o, 'a(?!b)') || REGEX(?o, '\\p{Alpha}')) }",
            ],
        );
    }

    #[test]
    fn there_is_no_fix_that_could_change_the_meaning() {
        for query in [
            "SELECT (SUM(?o) AS ?o) { ?s :p ?o } GROUP BY ?s HAVING(BOUND(?o))",
            "SELECT (SUM(?o) AS ?a) (?a + 1 AS ?n) { ?s :p ?o } GROUP BY ?s HAVING(?n > 1)",
            "SELECT (RAND() AS ?n) { ?s :p ?o } GROUP BY ?s HAVING(?n > 0.5)",
            "SELECT * { GRAPH ?g { ?s :p ?o FILTER(?g != :a && EXISTS { ?s :q ?o }) } }",
            "SELECT * { GRAPH ?g { ?s :p ?o OPTIONAL { ?s :q ?v FILTER(?g != :a) } } }",
            r"ASK { ?s :p ?o FILTER(REGEX(?o, 'a\\/\\b')) }",
            r"ASK { ?s :p ?o FILTER(REGEX(?o, 'a\\ b', 'x')) }",
            "ASK { ?s :p ?o FILTER(REGEX(?o, 'a(?i)b')) }",
            "ASK { ?s :p ?o FILTER(REPLACE(?o, '(?<x>a)', '${x}') = '') }",
        ] {
            has_no_fix(RULE, query);
        }
    }

    #[test]
    fn a_dialect_decides_whether_it_works() {
        assert_eq!(rules_in(Dialect::Standard, HAVING), [RULE]);
        assert_eq!(rules_in(Dialect::Wikidata, HAVING), []);
        assert_eq!(rules_in(Dialect::Oxigraph, HAVING), [BASE]);
        assert_eq!(rules_in(Dialect::Virtuoso, HAVING), [Rule::RefusedByEngine]);
        assert_eq!(rules_in(Dialect::Virtuoso, GRAPH), []);
        assert_eq!(rules_in(Dialect::Wikidata, REGEX), []);
        assert_eq!(rules_in(Dialect::Virtuoso, r"ASK { FILTER(REGEX('a', '\\p{Alpha}')) }"), [RULE]);
    }

    #[test]
    fn a_suppression_may_name_either_rule() {
        for dialect in [Dialect::Standard, Dialect::Wikidata] {
            for (query, rule) in [(HAVING, RULE), (HAVING, BASE), (REGEX, Rule::InvalidRegex)] {
                assert_eq!(rules_in(dialect, &format!("{query} # sparqlint: ignore {rule}")), []);
            }
        }
        let query = format!("{HAVING} # sparqlint: ignore invalid-regex");
        assert_eq!(rules_in(Dialect::Standard, &query), [RULE, Rule::UnusedSuppression]);
    }

    #[test]
    fn a_level_may_name_either_rule() {
        let with_levels = |levels: &[(Rule, Level)]| {
            reported_with(HAVING, |settings: &mut Settings| {
                for (rule, level) in levels {
                    settings.set_level(*rule, *level);
                }
            })
        };
        for rule in [RULE, BASE] {
            assert_eq!(with_levels(&[(rule, Level::Off)]), []);
            assert_eq!(with_levels(&[(rule, Level::Error)]), [(RULE, Severity::Error)]);
            assert_eq!(reported_with(HAVING, |settings| settings.select(&[rule])), [(RULE, Severity::Warning)]);
        }
        assert_eq!(with_levels(&[(RULE, Level::Off), (BASE, Level::Error)]), []);
        assert_eq!(with_levels(&[(RULE, Level::Warning), (BASE, Level::Off)]), [(RULE, Severity::Warning)]);
        assert_eq!(with_levels(&[(RULE, Level::Warning), (BASE, Level::Error)]), [(RULE, Severity::Warning)]);
        assert_eq!(reported_with(HAVING, |settings| settings.select(&[Rule::InvalidRegex])), []);
    }

    #[test]
    fn it_can_be_ignored_when_its_base_rule_is_selected() {
        let reported = reported_with(HAVING, |settings| {
            settings.select(&[BASE]);
            settings.set_level(RULE, Level::Off);
        });
        assert_eq!(reported, []);
    }

    #[test]
    fn turning_most_rules_off_is_not_a_selection() {
        let reported = reported_with(HAVING, |settings| {
            for rule in Rule::ALL.iter().filter(|rule| **rule != RULE) {
                settings.set_level(*rule, Level::Off);
            }
        });
        assert_eq!(reported, []);
    }
}
