//! Answers that are easy to get wrong: order, exact terms, blank nodes, random values and regular expressions.

use itertools::Itertools;
use sparqlint::run::Options;

use super::{Solution, solutions_with};
use crate::support::*;

const PROLOGUE: &str = "PREFIX : <http://w.example/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

fn run(web: &str, query: &str, flags: &[&str]) -> Outcome {
    let folder = Folder::with(&[("web.trig", &format!("{PROLOGUE}{web}")), ("q.rq", &format!("{PROLOGUE}{query}"))]);
    folder.run(&[&["run", "q.rq", "--web", "web.trig", "--format", "csv", "--exact"], flags].concat())
}

/// The rows in their order, on one line.
#[track_caller]
fn rows(web: &str, query: &str) -> String {
    run(web, query, &[]).exits(0).stdout.replace("http://w.example/", ":").lines().skip(1).join(" ")
}

/// The values of the expressions, with `error` for one that fails.
#[track_caller]
fn assert_values(cases: &[(&str, &str)]) {
    let branches = cases
        .iter()
        .map(|(expression, _)| format!("{{ BIND(COALESCE(STR({expression}), 'error') AS ?v) }}"))
        .join(" UNION ");
    let answer = run("", &format!("SELECT (CONCAT('[', ?v, ']') AS ?r) {{ {branches} }}"), &[]).exits(0).stdout;
    assert_eq!(answer.lines().count(), cases.len() + 1);
    for ((expression, expected), found) in cases.iter().zip(answer.lines().skip(1)) {
        assert_eq!(found, format!("[{expected}]"), "{expression}");
    }
}

#[test]
fn the_shared_cases_give_their_rows_also_on_replay() {
    for case in cases("answers.jsonl") {
        let folder = Folder::with(&[("web.trig", case["web"].as_str().unwrap())]);
        let mut options = Options::default();
        options.follow_blank_nodes = strings(&case["flags"]).contains(&"--follow-blank-nodes");
        for (web, record) in [("web.trig", "recorded.trig"), ("recorded.trig", "again.nq")] {
            options.snapshot = Some(folder.path(web));
            options.record = Some(folder.path(record));
            let (rows, report) = solutions_with(case["query"].as_str().unwrap(), &options).unwrap();
            assert!(report.is_complete(), "{}", case["name"]);
            match case.get("rows") {
                Some(expected) => {
                    let expected: Vec<Solution> = serde_json::from_value(expected.clone()).unwrap();
                    assert_eq!(rows, expected.into_iter().sorted().collect_vec(), "{}", case["name"]);
                }
                None => assert_eq!(case["count"], rows.len(), "{}", case["name"]),
            }
        }
    }
}

#[test]
fn the_order_is_total_whatever_order_the_values_come_in() {
    let sorted = [
        ":iri",
        "'-INF'^^xsd:double",
        "-2",
        "0.1",
        "'01'^^xsd:int",
        "1",
        "1.0",
        "9007199254740992",
        "9007199254740993",
        "99999999999999999999999",
        "'NaN'^^xsd:double",
        "false",
        "true",
        "'2020-01-01T09:00:00+10:00'^^xsd:dateTime",
        "'2020-01-01'^^xsd:date",
        "'2020-01-01T02:00:00'^^xsd:dateTime",
        "'2020-01-01T03:00:00Z'^^xsd:dateTime",
        "'P30D'^^xsd:duration",
        "'P1M'^^xsd:duration",
        "'P31D'^^xsd:duration",
        "'-0044'^^xsd:gYear",
        "'-0001'^^xsd:gYear",
        "'x'^^xsd:integer",
        "'B'",
        "'a'",
        "'a'@en",
    ];
    let expected = rows("", &format!("SELECT ?v {{ VALUES ?v {{ {} }} }}", sorted.join(" ")));
    for stride in [3, 5, 7, 25] {
        let shuffled = (0..sorted.len()).map(|index| sorted[index * stride % sorted.len()]).join(" ");
        assert_eq!(rows("", &format!("SELECT ?v {{ VALUES ?v {{ {shuffled} }} }} ORDER BY ?v")), expected);
        assert_eq!(
            rows("", &format!("SELECT (MIN(?v) AS ?a) (MAX(?v) AS ?z) {{ VALUES ?v {{ {shuffled} }} }}")),
            ":iri,a"
        );
    }
}

#[test]
fn equal_values_are_ordered_by_the_next_key() {
    assert_eq!(rows("", "SELECT ?k { VALUES (?v ?k) { (1 'c') (1.0 'a') (1e0 'b') } } ORDER BY ?v ?k"), "a b c");
}

#[test]
fn functions_pass_terms_on_unchanged() {
    assert_values(&[
        ("OBJECT(TRIPLE(:a, :p, 1.50))", "1.50"),
        ("OBJECT(OBJECT(<<( :a :p <<( :a :p 01 )>> )>>))", "01"),
        ("DATATYPE(IF(true, '5'^^xsd:int, 0)) = xsd:int", "true"),
        ("sameTerm(COALESCE(1/0, STRDT('05', xsd:byte)), '05'^^xsd:byte)", "true"),
        ("sameTerm(OBJECT(TRIPLE(:a, :p, 1.50)), 1.5)", "false"),
        ("STRLEN(STR(IF(true, 1.50, 0)))", "4"),
        ("STRDT('a'@en, xsd:string)", "error"),
    ]);
    assert_eq!(rows(":a :p 01.50 .", "SELECT (SAMPLE(?v) AS ?s) (MIN(?v) AS ?m) { :a :p ?v }"), "01.50,01.50");
}

#[test]
fn comparisons_follow_the_standard() {
    assert_values(&[
        ("'NaN'^^xsd:double <= 'NaN'^^xsd:double", "false"),
        ("'NaN'^^xsd:double < 1", "false"),
        ("'NaN'^^xsd:double != 1", "true"),
        (":a <= :a", "error"),
        ("99999999999999999999999 > 1.5", "true"),
        ("'2020-01-01'^^xsd:date != '2020-01-01Z'^^xsd:date", "error"),
        ("1/0 IN ()", "false"),
        ("2 IN (1/0, 2)", "true"),
        ("2 NOT IN (1/0, 3)", "error"),
    ]);
}

#[test]
fn regular_expressions_follow_xpath() {
    assert_values(&[
        (r"REPLACE('k7', '^k(.+)$', '$1_x')", "7_x"),
        (r"REPLACE('ab', '(a)', '$12$3$0')", "a2ab"),
        (r"REPLACE('ab', 'a', '\\$\\\\')", r"$\b"),
        (r"REPLACE('ab', 'a', '\\n')", "error"),
        (r"REPLACE('ab', 'a', '$x')", "error"),
        (r"REPLACE('ab', 'x*', '-')", "error"),
        (r"REPLACE('a.b', '.', '$1\\', 'q')", r"a$1\b"),
        (r"LANG(REPLACE('ab'@en, 'a', 'b'))", "en"),
        (r"REGEX('kK', '^(k)\\1$', 'i')", "true"),
        (r"REGEX('b', '^(a)?b\\1$')", "true"),
        (r"REGEX('aa0', '(a)\\10')", "true"),
        (r"REGEX('e', '[a-z-[aeiou]]')", "false"),
        (r"REGEX('f', '[a-z-[aeiou]]')", "true"),
        (r"REGEX('&', '^[a&&b]$')", "true"),
        (r"REGEX('λ', '^\\p{IsGreek}$')", "true"),
        (r"REGEX('é', '[\\p{IsBasicLatin}]')", "false"),
        (r"REGEX('é', '\\P{IsBasicLatin}')", "true"),
        (r"REGEX('_', '\\w')", "false"),
        (r"REGEX('+', '[\\w]')", "true"),
        (r"REGEX('\u00A0', '\\s')", "false"),
        (r"REGEX('a:b', '^\\i\\c*$')", "true"),
        (r"REGEX('\r', '.')", "false"),
        (r"REGEX('a\nb', '^b$', 'm')", "true"),
        (r"REGEX('a\n', '^$', 'm')", "false"),
        (r"REGEX('a #', 'a [ ] #', 'x')", "true"),
        (r"REGEX('a', '\\p{Lu}', 'i')", "false"),
        (r"REGEX('aa', '^*a{2}?$')", "true"),
        (r"REGEX('a', '\\ba')", "error"),
        (r"REGEX('a', '(?i)A')", "error"),
        (r"REGEX('a', 'a', 'g')", "error"),
    ]);
    run("", r"ASK { FILTER(REGEX('a', '\\ba')) }", &[]).exits(0).remarks(r"XPath, which has no `\b`");
}

#[test]
fn too_much_backtracking_makes_the_answer_incomplete() {
    let query = format!(r"ASK {{ FILTER(!REGEX('{}', '^(a|aa)+\\1b$')) }}", "a".repeat(80));
    run("", &query, &[]).exits(3).remarks("limit on backtracking");
}

#[test]
fn a_nested_pattern_has_the_same_random_values_for_every_outer_row() {
    let web = ":a :knows :b, :c, :d . :b :org :o . :c :org :o . :d :org :u . :o :name 'O' . :u :name 'U' .";
    for (pattern, distinct_values) in [
        ("{ SELECT ?o (RAND() AS ?id) { ?o :name ?l } }", "2"),
        ("{ SELECT (BNODE() AS ?id) {} }", "1"),
        ("{ SELECT (BNODE('x') AS ?id) { VALUES ?v { 1 1 } } }", "2"),
        ("{ ?o :name ?l BIND(STRUUID() AS ?id) }", "2"),
        ("OPTIONAL { ?o :name ?l BIND(UUID() AS ?id) }", "2"),
        ("{ SELECT ?o (UUID() AS ?id) { { ?o :name ?l } UNION {} } }", "3"),
        ("{ SELECT ?o (SUM(RAND()) AS ?id) { ?o :name ?l } GROUP BY ?o }", "2"),
        ("{ SELECT ?id { :a :knows ?id } ORDER BY RAND() LIMIT 1 }", "1"),
        ("BIND(UUID() AS ?id)", "3"),
    ] {
        let query = format!("SELECT (COUNT(DISTINCT ?id) AS ?n) {{ :a :knows/:org ?o {pattern} }}");
        assert_eq!(rows(web, &query), distinct_values, "{pattern}");
    }
}

#[test]
fn a_replay_has_the_time_and_the_random_values_of_the_run() {
    let folder = Folder::with(&[
        ("web.ttl", "<a:a> <a:p> 1, 2 ."),
        ("q.rq", "SELECT (NOW() AS ?t) (UUID() AS ?u) (RAND() AS ?r) { <a:a> <a:p> ?v }"),
    ]);
    let run = |flags: &[&str]| folder.run(&[&["run", "q.rq", "--format", "csv"], flags].concat()).exits(0).stdout;
    let recorded = run(&["--web", "web.ttl", "--record", "saved.trig"]);
    assert_eq!(run(&["--web", "saved.trig"]), recorded);
    assert_ne!(run(&["--web", "web.ttl"]), recorded);
}

#[test]
fn documents_share_no_blank_node() {
    let web = ":a { :a :p _:b } :b { :b :p _:b ; :q <<( _:b :p 1 )>> }";
    assert_eq!(rows(web, "SELECT (COUNT(*) AS ?n) { :a :p ?x . :b :p ?x }"), "0");
    assert_eq!(rows(web, "SELECT (COUNT(DISTINCT ?x) AS ?n) FROM :a FROM :b { ?s :p ?x }"), "2");
    assert_eq!(rows(web, "SELECT (COUNT(*) AS ?n) { :b :p ?x ; :q <<( ?x :p 1 )>> }"), "1");
}

#[test]
fn an_empty_answer_says_why() {
    run("", "SELECT * { :a :p ?x }", &[]).exits(0).remarks("the snapshot is empty");
    run(":a :p 1 .", "SELECT * { :a :p ?x MINUS { :a :p ?x } }", &[]).exits(0).remarks("no row is left");
}

#[test]
fn many_similar_iris_give_one_note() {
    let web =
        (0..50).map(|n| format!(":all :has <http://w.example/{n}#me> . <http://w.example/{n}#i> :p 1 .")).join("\n");
    let outcome = run(&web, "SELECT * { :all :has/:p ?v }", &[]).exits(0);
    let outcome =
        outcome.remarks("for 49 more IRIs").remarks("but describes <http://w.example/0#i>").remarks("46 more");
    assert_eq!(outcome.stderr.lines().count(), 3);
}
