//! Wildcards that the shell left alone.

use crate::check::paths;
use crate::support::*;

const QUERY: &str = "ask{}";

#[test]
fn a_pattern_names_what_a_shell_would_name() {
    let names = "a.rq b.rq c.txt .hidden.rq [a].rq q/d.rq q/in/e.rq q/[id]/f.rq .cache/g.rq node_modules/x/h.rq";
    let folder = Folder::with(&names.split(' ').map(|name| (name, QUERY)).collect::<Vec<_>>());
    for (arguments, expected) in [
        ("*.rq", "[a].rq a.rq b.rq"),
        ("./?.*", "a.rq b.rq c.txt"),
        ("[ab].rq", "a.rq b.rq"),
        ("{b,c}.*", "b.rq c.txt"),
        ("[a].rq", "[a].rq"),
        (".*.rq", ".hidden.rq"),
        ("b.rq ?.rq", "b.rq a.rq"),
        ("*/*.rq", "q/d.rq"),
        ("*/d.rq", "q/d.rq"),
        ("q/[id]/*.rq", "q/[id]/f.rq"),
        ("q/*/", "q/[id]/f.rq q/in/e.rq"),
        ("**/?.rq", "a.rq b.rq q/[id]/f.rq q/d.rq q/in/e.rq"),
    ] {
        let arguments: Vec<&str> = ["check", "--format", "json"].into_iter().chain(arguments.split(' ')).collect();
        assert_eq!(paths(&folder.run(&arguments).exits(0)).join(" "), expected, "{arguments:?}");
    }
    let absolute = folder.path("q/in/*.rq");
    folder.run(&["check", absolute.to_str().unwrap()]).exits(0).prints("Checked 1 file");
}

#[test]
fn a_pattern_that_matches_nothing_is_an_error() {
    let folder = Folder::with(&[("a.rq", QUERY)]);
    folder.run(&["check", "a.rq", "*.ru"]).exits(2).prints("Checked 1 file").remarks("no file matches *.ru");
    folder.run(&["summarize", "dumps/*.nt"]).exits(2).remarks("no file matches dumps/*.nt");
    for depth in [127, 1000] {
        folder.run(&["check", &format!("{}a{}", "{".repeat(depth), "}".repeat(depth))]).exits(2);
    }
    folder.run(&["check", "[a"]).exits(2).remarks("cannot read [a");
}

#[cfg(unix)]
#[test]
fn a_cycle_of_links_is_not_followed() {
    let folder = Folder::with(&[("q/a.rq", QUERY)]);
    std::os::unix::fs::symlink("..", folder.path("q/up")).unwrap();
    folder.run(&["check", "**/**/*.rq"]).exits(0).prints("Checked 1 file");
}

#[test]
fn every_list_of_files_takes_patterns() {
    let folder = Folder::with(&[
        ("a.rq", "ask{?s ex:p ?o.?o ex:q ?v}"),
        (
            "1.ttl",
            "@prefix ex: <http://w.example/> . ex:a ex:p ex:b . ex:p a <http://www.w3.org/2002/07/owl#ObjectProperty> .",
        ),
        (
            "2.ttl",
            "@prefix ex: <http://w.example/> . ex:b ex:q ex:c . ex:q a <http://www.w3.org/2002/07/owl#ObjectProperty> .",
        ),
    ]);
    folder.run(&["format", "*.rq"]).exits(0).prints("1 file reformatted");
    folder.run(&["summarize", "*.ttl"]).exits(0).prints("void:triples 4");
    let line = "check --target endpoint --deny-warnings --prefixes *.ttl --vocabulary *.ttl --data *.ttl";
    folder.run(&line.split(' ').collect::<Vec<_>>()).exits(0);
}
