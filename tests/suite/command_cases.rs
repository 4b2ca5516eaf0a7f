//! The cases of tests/cases/commands.jsonl: a folder, some commands, and what they must print and leave behind.

use regex::Regex;
use serde_json::Value;

use crate::support::*;

fn entries(table: &Value) -> impl Iterator<Item = (&str, &str)> {
    table.as_object().into_iter().flatten().map(|(name, text)| (name.as_str(), text.as_str().unwrap()))
}

fn matches(pattern: &str, text: &str) -> bool {
    Regex::new(pattern).unwrap().is_match(text)
}

fn failure(case: &Value) -> Option<String> {
    let folder = Folder::with(&entries(&case["files"]).collect::<Vec<_>>());
    let mut outcomes: Vec<Outcome> = case["run"].as_array()?.iter().map(|line| folder.run(&strings(line))).collect();
    let last = outcomes.pop().unwrap();
    let output = last.stdout + &last.stderr;
    let (field, _) = case.as_object()?.iter().find(|(field, expected)| match field.as_str() {
        "topic" | "name" | "files" | "run" => false,
        "exit" => **expected != last.code,
        "says" => !matches(expected.as_str().unwrap(), &output),
        "never_says" => matches(expected.as_str().unwrap(), &output),
        "most_lines" => output.lines().count() as u64 > expected.as_u64().unwrap(),
        "has" => !entries(expected).all(|(file, pattern)| matches(pattern, &folder.read(file))),
        "lacks" => entries(expected).any(|(file, pattern)| matches(pattern, &folder.read(file))),
        _ => panic!("unknown field `{field}`"),
    })?;
    Some(format!("{} fails `{field}`:\n{output}", case["name"]))
}

#[test]
fn commands() {
    assert_none(&cases("commands.jsonl").iter().filter_map(failure).collect::<Vec<_>>());
}
