//! The inputs in tests/cases, against their right answers.

use serde_json::Value;
use sparqlint::{Rule, Settings, Target, Verdict, analyze};

use crate::support::*;

fn check_verdicts(file: &str, expected: usize) {
    let (cases, mut failures) = (cases(file), Vec::new());
    for case in &cases {
        let query = case["query"].as_str().unwrap();
        let mut settings = Settings::default();
        strings(&case["parameters"]).iter().for_each(|name| settings.add_parameter(name).unwrap());
        let analysis = analyze(query, &settings);
        let blames = |rule| matches!(rule, Rule::UnboundedSubject | Rule::UnboundedSource | Rule::FallibleSubject);
        let blame: Vec<&str> = analysis
            .diagnostics()
            .iter()
            .filter(|found| blames(found.rule))
            .map(|found| &query[found.span.range()])
            .collect();
        let is_blame_right = if case["blame"].is_null() {
            blame.is_empty() == (case["verdict"] == "safe")
        } else {
            blame == strings(&case["blame"])
        };
        if analysis.verdict().map(Verdict::name) != case["verdict"].as_str() || !is_blame_right {
            failures.push(format!("{case}: {:?} {blame:?}", analysis.verdict()));
        }
        if !case["published"].is_null() {
            let flags = strings(&case["parameters"]).into_iter().flat_map(|name| ["--parameter", name]);
            let explained = piped(&["explain", "--format", "json"].into_iter().chain(flags).collect::<Vec<_>>(), query)
                .exits(0)
                .json();
            if explained["published"]["holds"] != case["published"] || explained["verdict"] != case["verdict"] {
                failures.push(format!("{case}: {}", explained["published"]));
            }
        }
    }
    assert_none(&failures);
    assert_eq!(cases.len(), expected);
}

#[test]
fn verdicts() {
    check_verdicts("verdicts.jsonl", 78);
}

#[test]
fn generated_verdicts() {
    check_verdicts("verdicts-generated.jsonl", 800);
}

#[test]
fn lints() {
    let is_wrong = |case: &&Value| {
        let (query, rule) = (case["query"].as_str().unwrap(), case["rule"].as_str().unwrap().parse().unwrap());
        let analysis = analyze(query, &Settings::with_target(Target::Endpoint));
        let mut spans = analysis.diagnostics().iter().filter(|found| found.rule == rule).map(|found| found.span);
        match case["at"].as_str() {
            None => spans.next().is_some(),
            Some(at) => !spans.any(|span| {
                query.match_indices(at).any(|(start, _)| start < span.end() && span.start() < start + at.len())
            }),
        }
    };
    assert_none(&cases("lints.jsonl").iter().filter(is_wrong).map(Value::to_string).collect::<Vec<_>>());
}

#[test]
fn forms() {
    let mut failures = Vec::new();
    for case in cases("forms.jsonl") {
        let report = piped(
            &[&["check", "--format", "json"], &strings(&case["flags"])[..]].concat(),
            case["query"].as_str().unwrap(),
        )
        .json();
        let found = report["files"][0]["diagnostics"].as_array().unwrap();
        let mut errors = found.iter().filter(|found| found["severity"] == "error");
        let claims_unbound = |found: &Value| {
            ["unbound-variable", "out-of-scope-variable", "cartesian-product"].iter().any(|rule| found["rule"] == *rule)
        };
        let is_right = match (case["error"].as_str(), case.get("verdict")) {
            (Some(word), _) => errors.any(|error| format!("{} {}", error["message"], error["help"]).contains(word)),
            (_, Some(verdict)) => report["files"][0]["verdict"] == *verdict,
            _ => errors.next().is_none() && !found.iter().any(claims_unbound),
        };
        failures.extend((!is_right).then(|| format!("{case}\n  {report}")));
    }
    assert_none(&failures);
}
