//! `sparqlint check`: files, exit codes and reports for people.

use crate::support::*;

pub const SAFE: &str = "ASK { <http://w.example/a> ?p ?o }\n";
pub const UNSAFE: &str = "ASK { ?s ?p ?o }\n";
const UNUSED: &str = "PREFIX a: <a:>\nASK {}\n";

pub fn paths(outcome: &Outcome) -> Vec<String> {
    paths_in(&outcome.json())
}

#[test]
fn folders_are_searched_in_a_fixed_order() {
    let names = ["z.rq", "b/é ü.RQ", "a.ru", ".github/c.sparql", "notes.txt", "built/d.rq", "node_modules/e.rq"];
    let folder = Folder::with(&names.map(|name| (name, SAFE)));
    folder.write(".gitignore", "built/\n");
    assert_eq!(
        paths(&folder.run(&["check", "--format", "json"]).exits(0)),
        [".github/c.sparql", "a.ru", "b/é ü.RQ", "z.rq"]
    );
    assert_eq!(
        paths(&folder.run(&["check", "--format", "json", "notes.txt", "built/d.rq", "b", "./notes.txt"])),
        ["notes.txt", "built/d.rq", "b/é ü.RQ"]
    );
}

#[test]
fn exit_codes_tell_errors_from_failures() {
    let folder = Folder::with(&[("unsafe.rq", UNSAFE), ("unused.rq", UNUSED), ("none/readme.md", "")]);
    folder.run(&["check", "unsafe.rq"]).exits(1);
    folder.run(&["check", "unsafe.rq", "--target", "endpoint"]).exits(0);
    folder.run(&["check", "unused.rq"]).exits(0);
    folder.run(&["check", "unused.rq", "--deny-warnings"]).exits(1);
    folder
        .run(&["check", "missing.rq", "unsafe.rq"])
        .exits(2)
        .remarks("cannot read missing.rq")
        .prints("unbounded-subject");
    folder.run(&["check", "none"]).exits(0).remarks("no .rq, .ru or .sparql file");
    folder.run(&["check", "--select", "unused-prefx"]).exits(2).remarks("did you mean `unused-prefix`?");
}

#[test]
fn the_other_target_is_mentioned_once_unless_one_was_chosen() {
    let folder = Folder::with(&[("a.rq", UNSAFE), ("b.rq", UNSAFE)]);
    assert_eq!(folder.run(&["check"]).stdout.matches("--target endpoint").count(), 1);
    assert!(!folder.run(&["check", "--target", "web"]).stdout.contains("--target endpoint"));
}

#[test]
fn json_counts_characters_and_lists_every_file() {
    let report = piped(
        &["check", "--format", "json", "--stdin-filename", "q.rq"],
        "ASK {\r\n\t<http://w.example/😀> ?p 1 . ?é ?p ?o }",
    )
    .exits(1)
    .json();
    let (file, found) = (&report["files"][0], &report["files"][0]["diagnostics"][0]);
    assert_eq!((&report["version"], &file["path"], &file["verdict"]), (&1.into(), &"q.rq".into(), &"unsafe".into()));
    assert_eq!(
        format!("{} {} {} {}", found["rule"], found["severity"], found["start"], found["end"]),
        r#""unbounded-subject" "error" {"line":2,"column":30} {"line":2,"column":32}"#
    );
    for query in ["CLEAR ALL", "ASK { ?s", "# sparqlint: target endpoint\nASK {}"] {
        assert!(piped(&["check", "--format", "json"], query).json()["files"][0]["verdict"].is_null());
    }
}

#[test]
fn suppression_and_selection_change_no_verdict() {
    for (flags, query) in [
        (&["--ignore", "unbounded-subject"][..], UNSAFE),
        (&["--select", "unused-prefix"], UNSAFE),
        (&[], "ASK { ?s ?p ?o } # sparqlint: ignore unbounded-subject"),
    ] {
        assert_eq!(
            piped(&[&["check", "--format", "json"], flags].concat(), query).exits(0).json()["files"][0]["verdict"],
            "unsafe"
        );
    }
    piped(&["check", "--select", "unused-prefix"], "ASK {").exits(1).prints("syntax-error");
}

#[test]
fn non_portable_can_be_ignored_when_its_base_rule_is_selected() {
    let query = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o } HAVING(?n > 1)";
    let select = ["check", "--target", "endpoint", "--deny-warnings", "--select", "out-of-scope-variable"];
    piped(&select, query).exits(1).prints("non-portable");
    piped(&[&select[..], &["--ignore", "non-portable"]].concat(), query).exits(0);
}

#[test]
fn one_mistake_gets_one_error() {
    for query in [
        "ASK { ?s http://w.example/a ?o }",
        r#"ASK { ?s ?p ?o FILTER(REGEX(?o, "\d+\.\d+")) }"#,
        "INSERT DATA { ?s <a:p> ?o . ?s <a:q> ?o }",
    ] {
        piped(&["check", "--target", "endpoint"], query).exits(1).prints(": 1 error.");
    }
}

#[test]
fn statistics_count_each_rule() {
    let folder = Folder::with(&[("a.rq", UNSAFE), ("b.rq", UNSAFE), ("c.rq", UNUSED)]);
    folder
        .run(&["check", "--statistics"])
        .exits(1)
        .prints("     2  unbounded-subject\n     1  unused-prefix\nChecked 3 files");
}

#[test]
fn color_is_for_terminals_and_users_text_stays_text() {
    let folder = Folder::with(&[("a.rq", "ASK { ?s ?p '\u{1B}[2J\u{202E}' }")]);
    let printed = |variables: &[(&str, &str)]| {
        Outcome::from(folder.command(&["check"]).envs(variables.iter().copied()).output().unwrap()).stdout
    };
    assert!(!printed(&[]).contains(['\u{1B}', '\u{202E}']));
    assert!(printed(&[("CLICOLOR_FORCE", "1")]).contains("\u{1B}[0m"));
    assert_eq!(printed(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]), printed(&[]));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::with(&[]);
    (0..600).for_each(|number| folder.write(&format!("{number}.rq"), UNSAFE));
    let mut child = folder.spawn(&["check"]);
    drop(child.stdout.take());
    assert_eq!(Outcome::from(child.wait_with_output().unwrap()).exits(1).stderr, "");
}

#[test]
fn however_a_file_was_saved_the_diagnostics_are_the_same() {
    let clean = "# é\nSELECT ?nmae {\n\t?s <http://w.example/é> ?name }\n";
    let utf16 = |text: String, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let diagnostics = |bytes: Vec<u8>| piped(&["check", "--format", "concise"], bytes).exits(1).stdout;
    for (bytes, warning) in [
        (clean.replace('\n', "\r\n").into_bytes(), None),
        (clean.replace('\n', "\r").into_bytes(), None),
        (format!("\u{FEFF}{clean}").into_bytes(), Some("byte-order-mark")),
        (utf16(format!("\u{FEFF}{clean}"), u16::to_le_bytes), None),
        (utf16(clean.to_owned(), u16::to_be_bytes), None),
        (clean.chars().map(|c| c as u8).collect(), Some("legacy-encoding")),
    ] {
        let printed = diagnostics(bytes);
        let rest = warning.map_or(printed.as_str(), |rule| {
            printed.split_once('\n').filter(|(first, _)| first.contains(rule)).unwrap().1
        });
        assert_eq!(rest, diagnostics(clean.into()));
    }
    piped(&["check"], "").exits(0).prints("warning[empty-file]");
    assert_eq!(
        piped(&["check"], *b"\x1F\x8B\x08\0\0\0").exits(1).stdout,
        "<stdin>:1:1: error[binary-file]: this is a binary file, not text\nChecked 1 file: 1 error.\n"
    );
}

#[test]
fn rules_are_listed_and_explained() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run(&["rule"]).exits(0).stdout.lines().count(), sparqlint::Rule::ALL.len());
    folder.run(&["rule", "disjoint-minus"]).exits(0).prints("Bad:").prints("MINUS { ?s a :Student }");
    folder.run(&["rule", "cartesian"]).exits(2).remarks("cartesian-product");
}

#[test]
fn every_command_has_an_example_and_completions() {
    let folder = Folder::with(&[]);
    folder.run(&["--version"]).exits(0).prints(env!("CARGO_PKG_VERSION"));
    for name in ["check", "explain", "run", "rule", "init", "completions"] {
        folder.run(&[name, "--help"]).exits(0).prints(&format!("\n  sparqlint {name}"));
    }
    folder.run(&["completions", "bash"]).exits(0).prints("--deny-warnings");
}

#[test]
fn every_file_is_checked_in_order_even_after_the_pipe_closes() {
    // More files than are checked in one batch. Only the last has a fix.
    let mut names: Vec<String> = (0..1100).map(|number| format!("{number:04}.rq")).collect();
    let folder = Folder::with(&[("last.rq", UNUSED)]);
    for name in &names {
        folder.write(name, UNSAFE);
    }
    names.push("last.rq".to_owned());
    assert_eq!(paths(&folder.run(&["check", "--format", "json"])), names);

    let mut child = folder.spawn(&["check", "--fix"]);
    drop(child.stdout.take());
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(folder.read("last.rq"), "ASK {}\n");
}
