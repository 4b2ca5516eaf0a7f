//! `--write-baseline`, `--baseline` and the key `baseline`.

use crate::support::*;

const OLD: &str = "PREFIX a: <a:>\nASK {\n  ?s ?p ?o\n}\n";

/// A project whose baseline has an error and a warning in `q/a.rq`.
fn adopted() -> Folder {
    let folder = Folder::with(&[("sparqlint.toml", "baseline = 'lint/known.json'"), ("q/a.rq", OLD), ("lint/x", "")]);
    folder.run(&["check"]).exits(2).remarks("known.json: cannot read this baseline");
    folder.run(&["check", "--write-baseline", "lint/known.json"]).exits(0).remarks("Recorded 2 problems");
    folder
}

#[test]
fn only_new_diagnostics_are_reported() {
    let folder = adopted();
    folder.run(&["check", "--deny-warnings"]).exits(0).prints("(1 unsafe): no problems").prints("hides 2 known");
    folder.write("q/a.rq", format!("PREFIX b: <b:>\n{OLD}"));
    folder.write("q/copy.rq", OLD);
    let printed = folder.run(&["check", "--format", "concise"]).exits(1).stdout.replace(std::path::MAIN_SEPARATOR, "/");
    let places: Vec<&str> = printed.lines().map(|line| line.split(": ").next().unwrap()).collect();
    assert_eq!(places, ["q/a.rq:1:8", "q/copy.rq:1:8", "q/copy.rq:3:3"]);
}

#[test]
fn it_survives_moved_lines_white_space_and_another_working_folder() {
    let folder = adopted();
    folder.write("q/a.rq", format!("# new\n\n{}", OLD.replace("  ?s ", "\t?s   ")).replace('\n', "\r\n"));
    command(&folder.path("q"), &["check", "--deny-warnings"]).assert().success();
    std::fs::remove_file(folder.path("sparqlint.toml")).unwrap();
    folder.run(&["check"]).exits(1);
    let absolute = folder.path("q/a.rq");
    command(&folder.path("lint"), &["check", "--baseline", "known.json", absolute.to_str().unwrap()])
        .assert()
        .success();
    let mut piped = folder.command(&["check", "--baseline", "lint/known.json", "--stdin-filename", "./q/a.rq"]);
    piped.write_stdin(OLD).assert().success();
}

#[test]
fn equal_diagnostics_are_counted_even_past_the_limit_of_a_report() {
    let query =
        |copies| format!("ASK {{\n{}}}", "<a:s> <a:p> 'x'^^<http://www.w3.org/2001/XMLSchema#int> .\n".repeat(copies));
    let folder = Folder::with(&[("a.rq", &query(250))]);
    let flags = ["check", "--select", "invalid-literal", "--format", "concise"];
    folder.run(&[&flags[..], &["--write-baseline", "b.json"]].concat()).exits(0).remarks("Recorded 250 ");
    folder.write("a.rq", query(251));
    let printed = folder.run(&[&flags[..], &["--baseline", "b.json"]].concat()).prints("a.rq:252:").stdout;
    assert_eq!(printed.lines().count(), 1);
}

#[test]
fn an_invalid_baseline_is_a_failure_that_says_where() {
    for (text, words) in [
        ("", "b.json:1:1: this is not a valid baseline: EOF"),
        ("{\n<<<<<<< HEAD", "b.json:2:1: this is not a valid baseline"),
        (r#"{"version": 1}"#, "missing field `files`"),
        (r#"{"version": 2, "files": 7}"#, "has version 2, and this sparqlint reads only version 1"),
        (&format!(r#"{{"version": 1, "files": {}"#, "[".repeat(100_000)), "not a valid baseline"),
    ] {
        Folder::with(&[("b.json", text), ("a.rq", OLD)])
            .run(&["check", "--baseline", "b.json"])
            .exits(2)
            .remarks(words);
    }
}

#[test]
fn writing_replaces_only_a_baseline_and_only_with_a_complete_one() {
    let folder = adopted();
    folder.run(&["check", "--write-baseline", "q/a.rq"]).exits(2).remarks("was not changed");
    assert_eq!(folder.read("q/a.rq"), OLD);

    let recorded = folder.read("lint/known.json");
    folder.run(&["check", "--write-baseline", "lint/known.json", "gone.rq"]).exits(2).remarks("was not written");
    assert_eq!(folder.read("lint/known.json"), recorded);
    folder.run(&["check", "--write-baseline", "lint/known.json"]).exits(0);
    assert_eq!(folder.read("lint/known.json"), recorded);

    folder.write("q/a.rq", "ASK {}");
    folder.run(&["check", "--write-baseline", "lint/known.json"]).exits(0);
    folder.write("q/a.rq", OLD);
    folder.run(&["check"]).exits(1);
}

#[test]
fn a_stored_baseline_of_version_1_still_matches() {
    let folder = project().join("tests/released/baseline");
    let check =
        |flags: &[&str]| Outcome::from(command(&folder, &["check", "--deny-warnings"]).args(flags).output().unwrap());
    check(&[]).exits(1);
    check(&["--baseline", "baseline.json"]).exits(0).prints("hides 4 known");
}
