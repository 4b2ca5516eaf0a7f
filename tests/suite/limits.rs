//! Large and deep files are decided or refused. How fast is for the benchmarks to say.

use sparqlint::{Rule, Settings, Verdict, analyze};

use crate::support::*;

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

fn shapes(depth: usize) -> Vec<String> {
    let patterns = [
        nested("{ :a :p ?x OPTIONAL ", "{ }", "}", depth),
        nested("{ SELECT * ", "{ :a :p ?x }", "}", depth),
        nested("{ :a :p ?x FILTER EXISTS ", "{ }", "}", depth),
        nested("{ :a :p ?x { :b :q ?y } UNION ", "{ }", "}", depth),
        format!("{{ :a :p ?x FILTER({}) }}", nested("REPLACE(", "?x", ", 'a', 'b')", depth)),
        format!("{{ :a {} ?x }}", nested("(", ":p", ")+", depth)),
        format!("{{ :a :p {} }}", nested("[ :p ", "?x", "]", depth)),
        format!("{{ :a :p {} }}", nested("<<( :a :p ", "?x", ")>>", depth)),
    ];
    patterns.map(|pattern| format!("{PREFIX}ASK {pattern}")).into()
}

#[test]
fn nesting_within_the_limit_is_checked_explained_and_run() {
    for query in shapes(250) {
        let folder = Folder::with(&[("q.rq", &query), ("web.ttl", &format!("{PREFIX}:a :p :b ."))]);
        assert_eq!(analyze(query, &Settings::default()).verdict(), Some(Verdict::Safe));
        folder.run(&["explain", "q.rq", "--published"]).exits(0);
        folder.run(&["run", "q.rq", "--web", "web.ttl"]).exits(0);
    }
}

#[test]
fn past_the_limits_there_is_one_clear_refusal() {
    let brackets =
        ["{", "(", "[", "<<", "!(", "<<("].map(|bracket| format!("ASK {{ FILTER {}", bracket.repeat(1_000_000)));
    for query in shapes(300).into_iter().chain(brackets).chain(["#".repeat(33 << 20), "?a ".repeat(1_100_000)]) {
        let analysis = analyze(query.as_str(), &Settings::default());
        assert_eq!(
            analysis.diagnostics().iter().map(|found| found.rule).collect::<Vec<_>>(),
            [Rule::ExceededLimit],
            "{}",
            &query[..60]
        );
    }
}

#[test]
fn a_long_chain_is_decided_in_any_order() {
    for stride in [1, 9_999, 7_919] {
        let links: String = (0..10_000)
            .map(|index| index * stride % 10_000)
            .map(|link| format!("?v{link} :p ?v{} .\n", link + 1))
            .collect();
        let unbounded = format!("{PREFIX}ASK {{ {links} }}");
        let blamed: Vec<_> = analyze(unbounded.as_str(), &Settings::default())
            .diagnostics()
            .iter()
            .map(|found| &unbounded[found.span.range()])
            .collect();
        assert_eq!(blamed, ["?v0"]);
        assert_eq!(
            analyze(format!("{PREFIX}ASK {{ {links} :a :p ?v0 }}"), &Settings::default()).verdict(),
            Some(Verdict::Safe)
        );
    }
}

#[test]
fn diagnostics_are_capped_errors_first_and_long_lines_are_cut() {
    let unused: String = (0..300).map(|number| format!("PREFIX p{number}: <a:> ")).collect();
    let outcome = piped(&["check"], format!("{unused} ASK {{ ?s ?p ?o }}"))
        .exits(1)
        .prints("101 more diagnostics not shown")
        .prints("error[unbounded-subject]")
        .prints("1 error and 300 warnings");
    assert!(outcome.stdout.lines().all(|line| line.chars().count() < 200));
}
