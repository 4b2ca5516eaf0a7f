//! The fields of the JSON that the commands print.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Outcome, assert_none, command, project};

/// The fields whose values a program compares with fixed words.
const CHOICES: &str = "action category default_level fix kind level problem severity verdict version";

/// Adds the path of each value with its type, or with the value itself if that is one of a fixed set.
fn add_fields(path: &str, value: &Value, fields: &mut BTreeSet<String>) {
    let is_choice = CHOICES.split(' ').any(|name| path.ends_with(&format!(".{name}")));
    let description = match value {
        Value::Array(items) => return items.iter().for_each(|item| add_fields(&format!("{path}[]"), item, fields)),
        Value::Object(map) => {
            return map.iter().for_each(|(key, item)| add_fields(&format!("{path}.{key}"), item, fields));
        }
        Value::Bool(_) => "boolean".to_owned(),
        Value::Number(_) if !is_choice => "number".to_owned(),
        Value::String(_) if !is_choice => "string".to_owned(),
        _ => value.to_string(),
    };
    fields.insert(format!("{path} {description}"));
}

#[test]
fn every_field_is_still_printed() {
    let folder = project().join("tests/released/json");
    let recorded = std::fs::read_to_string(folder.join("fields.txt")).unwrap();
    let mut printed = BTreeSet::new();
    let mut missing = Vec::new();
    for group in recorded.split("\n\n") {
        let (lines, fields): (Vec<&str>, Vec<&str>) = group.lines().partition(|line| line.starts_with("sparqlint "));
        printed.clear();
        for line in &lines {
            let arguments: Vec<&str> = line.split(' ').skip(1).collect();
            add_fields("", &Outcome::from(command(&folder, &arguments).output().unwrap()).json(), &mut printed);
        }
        let lost = fields.iter().filter(|field| !printed.contains(**field));
        missing.extend(lost.map(|field| format!("{}: {field}", lines[0])));
    }
    assert_none(&missing);
}
