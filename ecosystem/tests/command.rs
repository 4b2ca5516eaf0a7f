//! Runs the tool on shell scripts that stand in for sparqlint.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const QUERY: &str = "SELECT ?x {\n  ?s ?p ?o\n}\n";

/// A folder with one checkout in `checkouts/owner+name`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("checkouts/owner+name/q.rq", QUERY);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// Returns the report, followed by standard error.
    #[track_caller]
    fn run(&self, binaries: [&str; 2], arguments: &[&str], exit: i32) -> String {
        let stand_ins = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stand-ins");
        let mut command = Command::new(env!("CARGO_BIN_EXE_sparqlint-ecosystem"));
        command.args(binaries.map(|name| stand_ins.join(name))).args(arguments);
        let output = command.current_dir(self.0.path()).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(exit), "{printed}");
        printed
    }

    #[track_caller]
    fn compare(&self, new: &str, arguments: &[&str], exit: i32) -> String {
        self.run(["old.sh", new], &[&["--checkouts=checkouts"], arguments].concat(), exit)
    }
}

#[test]
fn the_report_shows_each_kind_of_difference() {
    insta::assert_snapshot!(Folder::new().compare("new.sh", &[], 1));
}

#[test]
fn the_report_shows_each_kind_of_failure() {
    insta::assert_snapshot!(Folder::new().compare("broken.sh", &["--timeout=5"], 1));
}

#[test]
fn a_binary_does_not_differ_from_itself() {
    assert!(Folder::new().compare("old.sh", &[], 0).contains("Nothing differs."));
}

#[test]
fn the_checkout_is_not_changed_and_links_and_large_files_are_not_copied() {
    let folder = Folder::new();
    folder.write("checkouts/owner+name/sparqlint.toml", "its own");
    folder.write("checkouts/owner+name/large.ttl", &"#".repeat(1025));
    std::os::unix::fs::symlink("q.rq", folder.path("checkouts/owner+name/link.rq")).unwrap();
    let report = folder.compare("new.sh", &["--max-file-size=1"], 1);
    assert!(report.contains("+files: q.rq sparqlint.toml\n") && report.contains("for their size: 1\n"), "{report}");
    assert_eq!(fs::read_to_string(folder.path("checkouts/owner+name/q.rq")).unwrap(), QUERY);
    assert_eq!(fs::read_to_string(folder.path("checkouts/owner+name/sparqlint.toml")).unwrap(), "its own");
}

#[test]
fn the_steps_decide_which_configuration_the_new_binary_gets() {
    let folder = Folder::new();
    let compare = |arguments| folder.compare("new.sh", arguments, 1);
    assert!(compare(&["--steps=init,unsafe-fix"]).contains("-# fixed\n+target = \"endpoint\"\n+files"));
    assert!(compare(&["--steps=unsafe-fix"]).contains("-# fixed\n+target = \"web\"\n+files"));
    assert!(compare(&["--steps=unsafe-fix", "--no-config"]).contains("-# fixed\n+files"));
}

#[test]
fn a_result_is_reused_until_the_checkout_or_the_binary_changes() {
    let folder = Folder::new();
    let log = folder.path("log");
    let script = format!("#!/bin/sh\necho >>'{}'\n", log.display());
    folder.write("source.sh", &script);
    // If this process wrote the program, a child of another test could still have it open when it starts.
    let install = || {
        let mut command = Command::new("install");
        assert!(command.args(["source.sh", "counting.sh"]).current_dir(folder.path("")).status().unwrap().success());
    };
    let runs = || {
        folder.compare(folder.path("counting.sh").to_str().unwrap(), &["--steps=fix"], 0);
        fs::read_to_string(&log).unwrap().len()
    };
    install();
    assert_eq!((runs(), runs()), (1, 1));
    folder.write("checkouts/owner+name/q.rq", "ASK {}");
    assert_eq!(runs(), 2);
    folder.write("source.sh", &format!("{script}# changed\n"));
    install();
    assert_eq!(runs(), 3);
}

#[test]
fn repositories_are_selected_by_a_part_of_their_name() {
    let folder = Folder::new();
    folder.write("checkouts/other/q.rq", QUERY);
    assert!(folder.compare("old.sh", &[], 0).contains("Repositories: 2"));
    assert!(folder.compare("old.sh", &["--only=Owner/name"], 0).contains("Repositories: 1"));
    assert!(folder.compare("old.sh", &["--only=owner,typo"], 2).contains("no repository has \"typo\""));
    assert!(folder.compare("missing.sh", &[], 2).contains("missing.sh"));
}

#[test]
#[ignore = "needs git"]
fn the_pinned_commit_is_fetched_once() {
    let folder = Folder::new();
    folder.write("remote/owner/name/q.rq", "SELECT ?pinned {\n}\n");
    let git = |arguments: &str| {
        let mut command = Command::new("git");
        command.args(["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]);
        let output = command.args(arguments.split(' ')).current_dir(folder.path("remote/owner/name")).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    git("init");
    git("add .");
    git("commit -m first");
    let pinned = git("rev-parse HEAD");
    folder.write("remote/owner/name/q.rq", QUERY);
    git("commit -am second");

    let remote = format!("--remote={}", folder.path("remote").display());
    let compare = |commit: &str, exit| {
        folder.write("list.toml", &format!("['owner/name']\ncommit = '{commit}'"));
        folder.run(["old.sh", "new.sh"], &["--list=list.toml", &remote], exit)
    };
    assert!(compare(&"1".repeat(40), 2).contains("cannot fetch"));
    assert!(compare(pinned.trim(), 1).contains("| SELECT ?pinned {"));
    fs::remove_dir_all(folder.path("remote")).unwrap();
    assert!(compare(pinned.trim(), 1).contains("| SELECT ?pinned {"));
}
