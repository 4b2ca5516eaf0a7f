//! A signal or a failure at any step of a write loses no text. strace injects them at each system call in turn.

use std::collections::BTreeMap;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitStatus};

use crate::support::*;

const UNUSED: &str = "PREFIX a: <a:>\nASK   {  }\n";
const OLD_BASELINE: &str = r#"{"version": 1, "files": {}}"#;
/// Every call that changes a file or stores it. `?` marks those that some processors lack.
const CALLS: [&str; 6] =
    ["write", "ftruncate", "fdatasync", "fsync", "?rename,?renameat,renameat2", "?unlink,unlinkat"];
const KILL: i32 = 9;

/// The content of each file by its name.
type Files = BTreeMap<String, String>;

/// A command, and the files that it starts with.
struct Scenario {
    line: &'static str,
    before: Files,
}

struct Attempt {
    injection: String,
    status: ExitStatus,
    stderr: String,
    after: Files,
}

fn scenarios() -> Vec<Scenario> {
    let large = format!("{UNUSED}#{}\n", "x".repeat(10_000));
    vec![
        Scenario::new("check --fix", &[("small.rq", UNUSED), ("large.rq", &large)]),
        // With so many files, several threads write.
        Scenario::new(
            "format",
            &[("a.rq", UNUSED), ("b.rq", &large), ("c.rq", "ask{}"), ("d.rq", UNUSED), ("e.rq", UNUSED)],
        ),
        Scenario::new("check --write-baseline b.json", &[("a.rq", UNUSED), ("b.json", OLD_BASELINE)]),
        Scenario::new("init", &[("a.rq", UNUSED)]),
    ]
}

impl Scenario {
    fn new(line: &'static str, files: &[(&str, &str)]) -> Self {
        Self { line, before: files.iter().map(|(name, text)| (name.to_string(), text.to_string())).collect() }
    }

    fn folder(&self) -> Folder {
        Folder::with(&self.before.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect::<Vec<_>>())
    }

    /// Returns `None` if there was nothing to inject into. The folder for temporary files is the command's own.
    fn run(&self, calls: &str, fault: &str) -> Option<Attempt> {
        let folder = self.folder();
        let log = tempfile::NamedTempFile::new().unwrap();
        let injection = format!("inject={calls}:{fault}");
        let mut strace = Command::new("strace");
        strace.args(["-f", "-e", &format!("trace={calls}"), "-e", &injection, "-o"]).arg(log.path());
        strace.arg(env!("CARGO_BIN_EXE_sparqlint")).args(self.line.split(' '));
        let output = strace.current_dir(folder.path("")).env("TMPDIR", folder.path("")).output().unwrap();
        let log = std::fs::read_to_string(log).unwrap();
        assert!(log.contains("+++"), "strace did not run it: {output:?}");
        let stderr = String::from_utf8(output.stderr).unwrap();
        let attempt = Attempt { injection, status: output.status, stderr, after: files_in(&folder) };
        ["--- SIG", "killed by", "(INJECTED)"].iter().any(|sign| log.contains(sign)).then_some(attempt)
    }

    /// One attempt for each system call that the command makes.
    fn attempts(&self, calls: &[&str], fault: &str) -> Vec<Attempt> {
        let each = |calls| (1..).map_while(move |number| self.run(calls, &format!("{fault}:when={number}")));
        let attempts: Vec<Attempt> = calls.iter().copied().flat_map(each).collect();
        assert!(attempts.len() >= 2, "{}: {fault} was not injected", self.line);
        attempts
    }

    /// The files after a run in which nothing goes wrong.
    fn finished(&self) -> Files {
        let folder = self.folder();
        folder.run(&self.line.split(' ').collect::<Vec<_>>()).exits(0);
        files_in(&folder)
    }

    /// The names of the files that hold neither their old text nor their new, or that should not exist.
    fn others<'a>(&self, finished: &Files, attempt: &'a Attempt) -> Vec<&'a str> {
        assert!(self.before.keys().all(|name| attempt.after.contains_key(name)), "{}", attempt.injection);
        let is_whole = |name, text| [&self.before, finished].iter().any(|files| files.get(name) == Some(text));
        attempt.after.iter().filter(|(name, text)| !is_whole(*name, *text)).map(|(name, _)| name.as_str()).collect()
    }

    /// Checks that each damaged file has a backup, and that each backup is whole. Returns the names of those it needs.
    fn needed_backups<'a>(&self, finished: &Files, attempt: &'a Attempt) -> Vec<&'a str> {
        let others = self.others(finished, attempt);
        let mut needed = Vec::new();
        for name in finished.keys() {
            let backup = others.iter().copied().find(|other| other.ends_with(&format!("-{name}.orig")));
            if let Some(backup) = backup {
                assert_eq!(attempt.after[backup], self.before[name], "{}: {}", self.line, attempt.injection);
            }
            if others.contains(&name.as_str()) {
                needed.push(backup.unwrap_or_else(|| panic!("{}: {} lost {name}", self.line, attempt.injection)));
            }
        }
        needed
    }
}

fn files_in(folder: &Folder) -> Files {
    let names = folder.path("").read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.map(|name| (name.clone(), folder.read(&name))).collect()
}

#[test]
#[ignore = "needs strace"]
fn after_a_signal_each_file_is_old_or_new_with_nothing_beside_it() {
    for scenario in scenarios() {
        let finished = scenario.finished();
        for (name, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
            for attempt in scenario.attempts(&CALLS, &format!("signal={name}")) {
                assert_eq!(scenario.others(&finished, &attempt), [""; 0], "{}: {}", scenario.line, attempt.injection);
                assert_eq!(attempt.status.signal(), Some(number), "{}: {}", scenario.line, attempt.injection);
            }
        }
    }
}

#[test]
#[ignore = "needs strace"]
fn after_a_kill_the_old_text_is_recoverable() {
    let mut recovered = 0;
    for scenario in scenarios() {
        let finished = scenario.finished();
        for attempt in scenario.attempts(&CALLS, "signal=KILL") {
            assert_eq!(attempt.status.signal(), Some(KILL));
            recovered += scenario.needed_backups(&finished, &attempt).len();
        }
    }
    assert!(recovered > 0, "no kill came in the middle of a write");
}

#[test]
#[ignore = "needs strace"]
fn a_full_disk_leaves_each_file_old_or_new() {
    for scenario in scenarios() {
        let finished = scenario.finished();
        for attempt in scenario.attempts(&CALLS[..5], "error=ENOSPC") {
            assert_eq!(scenario.others(&finished, &attempt), [""; 0], "{}: {}", scenario.line, attempt.injection);
            let has_told = attempt.status.code() == Some(2) && attempt.stderr.contains("no space left");
            assert!(has_told || attempt.after == finished, "{}: {}", scenario.line, attempt.injection);
        }
    }
}

#[test]
#[ignore = "needs strace"]
fn if_the_old_text_cannot_be_restored_the_error_names_its_backup() {
    let scenario = &scenarios()[0];
    let attempt = scenario.run("ftruncate", "error=EIO").unwrap();
    let backups: Vec<&String> = attempt.after.keys().filter(|name| name.ends_with(".orig")).collect();
    assert_eq!((attempt.status.code(), backups.len()), (Some(2), 2));
    assert!(backups.iter().all(|backup| attempt.stderr.contains(*backup)), "{}", attempt.stderr);
    scenario.needed_backups(&scenario.finished(), &attempt);
}

#[test]
#[ignore = "needs strace"]
fn a_signal_leaves_no_part_of_a_snapshot() {
    let files = [("q.rq", "ASK { <http://w.example/a> ?p ?o }"), ("web.ttl", "<http://w.example/a> <a:p> 1 .")];
    let scenario = Scenario::new("run q.rq --web web.ttl --record copy.trig", &files);
    for attempt in scenario.attempts(&["fsync", "?unlink,unlinkat", CALLS[4]], "signal=TERM") {
        assert!(attempt.after.keys().all(|name| !name.starts_with('.')), "{}", attempt.injection);
        assert_eq!(attempt.status.signal(), Some(15));
    }
}

#[test]
#[ignore = "needs strace"]
fn a_signal_that_was_ignored_stays_ignored() {
    let folder = Folder::with(&[("a.rq", "ask{}")]);
    let mut nohup = Command::new("nohup");
    nohup.args(["strace", "-e", "inject=ftruncate:signal=HUP", env!("CARGO_BIN_EXE_sparqlint"), "format"]);
    Outcome::from(nohup.current_dir(folder.path("")).output().unwrap()).exits(0).remarks("--- SIGHUP");
}
