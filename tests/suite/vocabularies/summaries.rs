//! A summary never rules out a pattern that matches, and its VoID holds all of it.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;
use crate::support::{Folder, PREFIX};

type Triple = [&'static str; 3];

fn void(summary: &DataSummary) -> String {
    let mut text = Vec::new();
    summary.write_void(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[track_caller]
fn read_back(original: &DataSummary) -> DataSummary {
    let copy = DataSummary::from_reader(void(original).as_bytes()).unwrap();
    assert!(copy == *original, "{}", void(original));
    copy
}

fn lines(triples: &[Triple]) -> String {
    triples.iter().map(|triple| triple.join(" ") + " .\n").collect()
}

fn has_solution(pattern: &[Triple], data: &[Triple], bound: &BTreeMap<&str, &str>) -> bool {
    let Some((first, rest)) = pattern.split_first() else { return true };
    data.iter().any(|triple| {
        let mut bound = bound.clone();
        let matches = first.iter().zip(triple).all(|(term, value)| match term.starts_with('?') {
            true => bound.entry(term).or_insert(value) == value,
            false => term == value,
        });
        matches && has_solution(rest, data, &bound)
    })
}

fn triples(subjects: &[&'static str], count: usize) -> impl Strategy<Value = Vec<Triple>> + use<> {
    let objects = [subjects, &["'x'", "'y'", "'x'@en", "1"]].concat();
    let link = (select(subjects.to_vec()), select(&[":p", ":q", ":r"][..]), select(objects));
    let class = (select(subjects.to_vec()), Just("a"), select(&[":A", ":B", ":C"][..]));
    vec(prop_oneof![3 => link, 1 => class].prop_map(Triple::from), 1..count)
}

#[test]
fn a_pattern_with_a_solution_is_never_reported() {
    let data = triples(&[":a", ":b", ":c", ":d", "_:e"], 25);
    let patterns = vec(triples(&["?x", "?y", "?z", "?x", "?y", ":a", ":b"], 5), 10);
    let config = Config { cases: 200, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    // The patterns with a solution, those without, and those reported.
    let counts = std::cell::RefCell::new([0; 3]);
    let result = runner.run(&(data, patterns), |(mut data, patterns)| {
        let settings = with_data(read_back(&summary(&lines(&data))));
        for pattern in patterns {
            let matches = has_solution(&pattern, &data, &BTreeMap::new());
            let is_reported = !flagged(&settings, &lines(&pattern)).is_empty();
            prop_assert!(!(matches && is_reported), "{}", lines(&pattern));
            counts.borrow_mut()[usize::from(!matches)] += 1;
            counts.borrow_mut()[2] += usize::from(is_reported);
        }
        let in_order = void(&summary(&lines(&data)));
        data.reverse();
        prop_assert_eq!(void(&summary(&lines(&data))), in_order);
        Ok(())
    });
    result.unwrap();
    let [matching, empty, reported] = counts.into_inner();
    assert!(matching > 200 && reported * 4 > empty * 3, "{matching} {empty} {reported}");
}

#[test]
fn past_the_limits_less_is_reported() {
    let classes = (0..3000).map(|number| format!(":r{number} a :C{number} ; :p{} 1 .\n", number % 2));
    let people = (0..11_000).map(|number| format!(":p{number} a :Person ; :name 'n{number}' .\n"));
    let summary = summary(&classes.chain(people).collect::<String>());
    assert!(!void(&summary).contains("n10"));
    let settings = with_data(read_back(&summary));
    assert_eq!(flagged(&settings, "?r a :C7 ; :p1 ?v . :nobody :name 'no name' . ?s a :C8 ; :p1 ?w"), NOTHING);
    assert_eq!(flagged(&settings, "?r a :C7 ; :name ?n . ?p a :Person ; :p1 ?v"), [":name", ":p1"]);
}

#[test]
fn odd_text_in_the_data_stays_text() {
    let odd = r#"<http://example.org/a\u003E\u0020.b> '"\n\u001B\u202E'@EN-gb, <a:\u001B>"#;
    let summary = summary(&format!(":a {odd} . :b {odd} ; a <a:\\u0022> ."));
    assert!(!void(&read_back(&summary)).contains(['\u{1b}', '\u{202E}']));
}

#[test]
fn a_damaged_or_newer_summary_is_refused() {
    let text = void(&summary(DATA));
    let error = |text: &str| DataSummary::from_reader(text.as_bytes()).unwrap_err().message;
    assert!(error(&text[..text.find("\n_:data void:subset _:k3").unwrap()]).contains("a part of it is missing"));
    assert!(error(&text.replace("summary:version 1", "summary:version 2")).contains("has version 2"));
    assert!(error(&text.replace("summary:objects _:k", "summary:objects _:other")).contains("leads to no subset"));
}

#[test]
fn a_summary_of_version_1_keeps_its_meaning() {
    let stored = include_str!("../../released/summary.ttl");
    let settings = with_data(DataSummary::from_reader(stored.as_bytes()).unwrap());
    let pattern =
        ":ada a/rdfs:subClassOf* :Person ; :name 'Ada' ; :worksFor/rdfs:label 'Forschung'@de . ?p :status 'done'";
    assert_eq!(flagged(&settings, pattern), NOTHING);
    assert_eq!(flagged(&settings, ":eve :age ?a . ?p :name 'Eve' . :sales :age ?b"), [":eve", "'Eve'", ":age"]);
}

#[test]
fn void_from_another_tool_tells_classes_and_properties() {
    let description = ":d a void:Dataset ; rdfs:label 'People' ; void:classPartition
        [ void:class :Person ; void:propertyPartition [ void:property :name ], [ void:property :knows ] ],
        [ void:class :Author ; void:propertyPartition [ void:property :name ], [ void:property :wrote ] ],
        [ void:class :Book ] .";
    let settings = with_data(read_back(&summary(description)));
    let fine = "?p a :Author, :Person ; :name 1 . :x :knows [ a :Book ; :name ?n ] FILTER(?n > 1)";
    assert_eq!(flagged(&settings, fine), NOTHING);
    assert_eq!(flagged(&settings, "?p a :Person ; :wrote ?b ; :age ?a . ?r a :Robot"), [":wrote", ":age", ":Robot"]);

    // A dump may start with a description of itself.
    let settings = with_data(summary(&format!("{description} {DATA}")));
    assert_eq!(flagged(&settings, "?p a :Employee ; :age ?a"), NOTHING);
}

#[test]
fn a_summary_does_not_grow_with_classes_times_properties() {
    let wide: String = (0..400).map(|number| format!(":wide a :C{number} ; :p{number} 1 .\n")).collect();
    let folder = Folder::with(&[
        ("data.ttl", &format!("{PREFIX}{wide}:narrow a :Narrow ; :q 1 .")),
        ("good.rq", &format!("{PREFIX}ASK {{ ?s a :C1 ; :p2 ?o }}")),
        ("bad.rq", &format!("{PREFIX}ASK {{ ?s a :C1 ; :q ?o }}")),
    ]);
    let summary = folder.run(&["summarize", "data.ttl"]).exits(0).stdout;
    // Only `:Narrow` lists its properties, which are `:q` and `rdf:type`.
    assert_eq!(summary.matches("\n    void:propertyPartition").count(), 2);
    folder.write("summary.ttl", summary);
    let check = |file| folder.run(&["check", file, "--target", "endpoint", "--deny-warnings", "--data", "summary.ttl"]);
    check("good.rq").exits(0);
    check("bad.rq").exits(1).prints("unmatched-pattern");
}
