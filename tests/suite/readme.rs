//! The examples in the README and the docs print what they show.

use crate::support::*;

#[test]
fn every_console_block_is_real() {
    let pages = std::fs::read_dir(project().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([project().join("README.md")]);
    let text: String = pages.map(|page| std::fs::read_to_string(page).unwrap().replace("\r\n", "\n")).collect();
    let examples: Vec<&str> =
        text.split("```console\n$ sparqlint ").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    for example in &examples {
        let (line, shown) = example.split_once('\n').unwrap();
        let outcome = Outcome::from(command(project(), &line.split(' ').collect::<Vec<_>>()).output().unwrap());
        let trimmed = |text: &str| text.lines().map(|line| format!("{}\n", line.trim_end())).collect::<String>();
        assert_eq!(trimmed(&(outcome.stdout + &outcome.stderr)).trim_end(), shown.trim_end(), "{line}");
    }
    assert!(examples.len() >= 4);
}

#[test]
fn each_sample_opens_with_its_verdict() {
    let report =
        Outcome::from(command(project(), &["check", "samples", "--format", "json"]).output().unwrap()).exits(1).json();
    for file in report["files"].as_array().unwrap() {
        let text = std::fs::read_to_string(project().join(file["path"].as_str().unwrap())).unwrap().to_lowercase();
        assert!(
            text.starts_with(&format!("# {}", file["verdict"].as_str().unwrap_or("for a triple store"))),
            "{}",
            file["path"]
        );
    }
}
