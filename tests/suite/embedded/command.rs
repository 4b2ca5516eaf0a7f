//! Host files in the command: selection, reports, baselines, limits and `init`.

use serde_json::{Value, json};

use crate::support::{Folder, cases, paths_in};

const APP: &str = "import os\nq = \"SELECT\\t?nmae { <http://w.example/a> ?p ?name }\"\n";

/// The text between the `start` and the `end` of a diagnostic that is on one line.
fn text_under(text: &str, diagnostic: &Value) -> String {
    let number = |end: &str, part: &str| diagnostic[end][part].as_u64().unwrap() as usize - 1;
    let line = text.lines().nth(number("start", "line")).unwrap();
    line.chars().take(number("end", "column")).skip(number("start", "column")).collect()
}

#[test]
fn the_cases_get_exactly_their_findings() {
    for case in cases("embedded.jsonl") {
        let (file, text) = (case["file"].as_str().unwrap(), case["text"].as_str().unwrap());
        let arguments = ["check", file, "--target", "endpoint", "--ignore", "unused-prefix", "--format", "json"];
        let report = Folder::with(&[(file, text)]).run(&arguments).json();
        let diagnostics = report["files"][0]["diagnostics"].as_array().unwrap().iter();
        let found: Value =
            diagnostics.map(|found| json!({"rule": found["rule"], "at": text_under(text, found)})).collect();
        assert_eq!(found, case["findings"], "{}", case["name"]);
    }
}

#[test]
fn a_search_takes_hosts_only_if_asked_and_only_with_queries() {
    let files = [
        ("a.rq", "ASK {}"),
        ("app.py", APP),
        ("docs/app.py", APP),
        ("none.py", "a = 1"),
        ("a.min.js", "q='ASK {?s ?p 1}'"),
    ];
    let folder = Folder::with(&files);
    let check = |flags: &[&str]| folder.run(&[&["check", "--format", "json"], flags].concat()).json();
    assert_eq!(paths_in(&check(&[])), ["a.rq"]);
    assert_eq!(paths_in(&check(&["--embedded"])), ["a.rq", "app.py", "docs/app.py"]);
    assert_eq!(check(&["none.py"])["files"][0]["queries"], json!([]));
    assert_eq!(paths_in(&check(&["--embedded", ".", "none.py"])), ["a.rq", "app.py", "docs/app.py", "none.py"]);
    folder.write("sparqlint.toml", "embedded = true\n[[overrides]]\npaths = ['docs/']\nembedded = false");
    assert_eq!(paths_in(&check(&[])), ["a.rq", "app.py"]);
}

#[test]
fn every_format_has_the_positions_of_the_host() {
    let folder = Folder::with(&[("app.py", APP)]);
    let report = |format| folder.run(&["check", "app.py", "--format", format]).exits(0);
    let file = &report("json").json()["files"][0];
    let query = json!({"start": {"line": 2, "column": 6}, "end": {"line": 2, "column": 53}, "verdict": "safe"});
    assert_eq!((&file["verdict"], &file["queries"]), (&Value::Null, &json!([query])));
    assert_eq!(file["diagnostics"][0]["fix"]["edits"][0]["start"], json!({"line": 2, "column": 15}));
    report("text").prints("app.py:2:14").prints("Checked 1 file with 1 embedded query (1 safe): 1 warning.");
    report("concise").prints("app.py:2:14: warning[unbound-variable]");
    report("github").prints("line=2").prints("col=14");
    report("junit").prints("unbound-variable at 2:14");
    let sarif = report("sarif").json();
    assert_eq!(sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["region"]["startColumn"], 14);
    assert_eq!(report("gitlab").json()[0]["location"]["lines"]["begin"], 2);
}

#[test]
fn fixes_keep_the_encoding_and_work_on_standard_input() {
    let utf16 =
        |text: &str| -> Vec<u8> { format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let fixed = APP.replace("nmae", "name");
    let folder = Folder::with(&[]);
    folder.write("app.py", utf16(APP));
    folder.run(&["check", "--embedded", "--fix", "--unsafe-fixes"]).exits(0);
    assert_eq!(std::fs::read(folder.path("app.py")).unwrap(), utf16(&fixed));
    for (input, output) in [(APP, &*fixed), ("def (SELECT ?a", "def (SELECT ?a")] {
        let mut command = folder.command(&["check", "--fix", "--unsafe-fixes", "--stdin-filename", "a.py"]);
        command.write_stdin(input).assert().stdout(output.to_owned());
    }
}

#[test]
fn a_baseline_follows_a_query_that_moves() {
    let folder = Folder::with(&[("app.py", APP), ("sparqlint.toml", "embedded = true")]);
    folder.run(&["check", "--write-baseline", "known.json"]).exits(0);
    folder.write("app.py", format!("new = 'SELECT ?other {{}}'\n{APP}"));
    folder.run(&["check", "--baseline", "known.json"]).prints("?other").prints("1 warning").prints("hides 1");
}

#[test]
fn a_host_that_is_broken_or_over_a_limit_gets_one_note() {
    let shapes = "[] <http://www.w3.org/ns/shacl#select> '''\nSELECT ?a {}''' .\n";
    for (file, text, cause) in [
        ("a.py", format!("{APP}def (:\n"), "as Python: it has a syntax error on line 3"),
        ("a.ttl", format!("{shapes}no:a no:b 1 ."), "as Turtle: it has a syntax error on line 3"),
        ("a.ipynb", "{\"cells\": [\"%%sparql".to_owned(), "as Jupyter: it has a syntax error on line 1"),
        ("a.py", format!("{APP}#{}", "a".repeat(4 << 20)), "it has more than 4 MiB of code"),
        ("a.md", "```rq\n```\n".repeat(10_001), "it has more than 10000 queries"),
    ] {
        let outcome = Folder::with(&[(file, &text)]).run(&["check", file, "--deny-warnings"]).exits(0).remarks(cause);
        assert_eq!(outcome.stderr.lines().count(), 1);
    }
}

#[test]
fn deep_and_long_expressions_do_not_overflow_the_stack() {
    let query = "'SELECT ?nmae { ?s ?p ?name }'";
    let nested = format!("q = {}{query}{}", "(".repeat(20_000), ")".repeat(20_000));
    let long = format!("q = {query}{}", " + ' '".repeat(20_000));
    Folder::with(&[("a.js", &nested), ("b.js", &long)]).run(&["check", "--embedded"]).prints("2 embedded queries");
}

#[test]
fn init_turns_it_on_where_it_finds_queries() {
    let folder = Folder::with(&[("app.py", "q = 'SELECT ?nmae { ?s ?p ?name }'")]);
    folder
        .run(&["init"])
        .exits(0)
        .prints("embedded = true")
        .prints("target = \"endpoint\"")
        .remarks("1 unbound-variable");
    folder.run(&["check"]).exits(0).prints("?nmae");
    let without = Folder::with(&[("a.rq", "ASK {}"), ("app.py", "q = 'SELECT a FROM b'")]).run(&["init"]);
    assert!(!without.stdout.contains("embedded"));
}

#[test]
fn init_finds_the_prefixes_that_embedded_queries_leave_to_the_store() {
    let code = "a = 'PREFIX a: <a:> PREFIX b: <b:> ASK { a:s b:p 1 }'\nb = 'PREFIX a: <a:> ASK { a:s b:p 1 }'";
    Folder::with(&[("app.py", code)]).run(&["init"]).exits(0).prints("b = \"b:\"");
}

#[test]
fn explain_and_run_refuse_a_host_but_not_a_query_with_its_extension() {
    let folder = Folder::with(&[("app.py", APP), ("query.ttl", "SELECT ?nmae {}")]);
    folder.run(&["explain", "app.py"]).exits(2).remarks("app.py is a Python file");
    folder.run(&["run", "app.py"]).exits(2).remarks("app.py is a Python file");
    folder.run(&["explain", "query.ttl"]).exits(0);
    folder.run(&["check", "query.ttl"]).prints("`?nmae` is never bound");
}
