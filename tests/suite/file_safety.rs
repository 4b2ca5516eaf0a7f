//! `check` loses no text and misses no file.

use std::process::Command;

use crate::check::{SAFE, UNSAFE, paths};
use crate::support::*;

const UNUSED: &str = "PREFIX a: <a:>\nASK {}\n";
const FIXED: &str = "ASK {}\n";
const RACK: &str = "# Start the app.\nrequire_relative 'config/environment'\nrun Rails.application\n";

fn fix_stdin(folder: &Folder, name: &str, flags: &[&str], input: &[u8]) -> std::process::Output {
    let mut command = folder.command(&["check", "--fix", "-", "--stdin-filename", name]);
    command.args(flags).write_stdin(input).output().unwrap()
}

#[test]
fn standard_input_that_is_not_checked_comes_back_whole() {
    let folder = Folder::with(&[("sparqlint.toml", "exclude = ['old/']")]);
    for (name, input, code) in [
        ("old/a.rq", UNUSED.as_bytes(), 0),
        ("config.ru", RACK.as_bytes(), 0),
        ("a.rq", b"\x1F\x8B\x08\0\0\0", 1),
        ("a.rq", b"\xFF\xFEa\0b", 1),
        ("a.rq", "(".repeat(1000).as_bytes(), 1),
    ] {
        for format in ["text", "json", "junit"] {
            let output = fix_stdin(&folder, name, &["--force-exclude", "--format", format], input);
            assert_eq!((output.status.code(), &output.stdout[..]), (Some(code), input), "{name} {format}");
        }
    }
}

#[test]
fn a_failure_to_fix_standard_input_prints_nothing() {
    let folder = Folder::with(&[("broken/sparqlint.toml", "target = "), ("lost/sparqlint.toml", "baseline = 'gone'")]);
    let huge = format!("{UNUSED}{}", " ".repeat(32 << 20));
    for (name, input) in [("broken/a.rq", UNUSED), ("lost/a.rq", UNUSED), ("a.rq", &huge)] {
        for format in ["text", "json", "junit"] {
            let result = Outcome::from(fix_stdin(&folder, name, &["--format", format], input.as_bytes()));
            assert_eq!(result.exits(2).remarks("error: ").stdout, "", "{name} {format}");
        }
    }
}

#[test]
fn a_gitignore_above_a_repository_has_no_effect_on_it() {
    let folder = Folder::with(&[
        (".gitignore", "*.rq"),
        ("outside.rq", SAFE),
        ("repo/.git/HEAD", ""),
        ("repo/.gitignore", "built.rq"),
        ("repo/q/a.rq", SAFE),
        ("repo/q/built.rq", SAFE),
    ]);
    for path in [".", "repo", "repo/q"] {
        assert_eq!(paths(&folder.run(&["check", "--format", "json", path])), ["repo/q/a.rq"], "{path}");
    }
    folder.write(".git/HEAD", "");
    assert_eq!(paths(&folder.run(&["check", "--format", "json", "repo/q"])), ["repo/q/a.rq"]);
}

#[test]
fn rack_files_are_not_updates() {
    let folder = Folder::with(&[("config.ru", RACK), ("admin.ru", RACK), ("store/config.ru", "CLEAR ALL")]);
    assert_eq!(paths(&folder.run(&["check", "--format", "json"]).exits(0)), ["store/config.ru"]);
    let as_the_hook =
        folder.run(&["check", "--force-exclude", "--fix", "--format", "json", "config.ru", "store/config.ru"]);
    assert_eq!(paths(&as_the_hook.exits(0)), ["store/config.ru"]);
    folder.run(&["check", "config.ru"]).exits(0).remarks("Rack");
}

#[test]
fn queries_that_are_not_included_get_a_warning() {
    let folder = Folder::with(&[("a.rq", SAFE), ("q/b.arq", UNSAFE), ("q/c", UNSAFE), ("d.sql", "SELECT * FROM t")]);
    folder.run(&["check"]).exits(0).remarks("b.arq and 1 other file look like SPARQL, but were not checked");
    folder.run(&["check", ".", "q/c"]).remarks("b.arq looks like SPARQL");
    folder.write("sparqlint.toml", "exclude = ['q/']");
    assert_eq!(folder.run(&["check"]).exits(0).stderr, "");
}

#[test]
#[ignore = "needs git"]
fn git_applies_the_diff_however_a_file_was_saved() {
    let text = "PREFIX a: <a:>\n# é\n\n\n\n\n\n\n\n\nPREFIX b: <b:>\nASK {}\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{FEFF}{text}").encode_utf16().flat_map(order).collect();
    let files: [(&str, Vec<u8>); 9] = [
        ("bom.rq", format!("\u{FEFF}{text}").into()),
        ("in/windows 1252.rq", text.chars().map(|c| c as u8).collect()),
        ("cr.rq", text.replace('\n', "\r").into()),
        ("crlf.rq", text.replace('\n', "\r\n").into()),
        ("mixed.rq", text.replacen('\n', "\r", 3).into()),
        ("no-newline.rq", text.trim_end().into()),
        ("utf-16le.rq", utf16(u16::to_le_bytes)),
        ("utf-16be.rq", utf16(u16::to_be_bytes)),
        (if cfg!(unix) { "é \"quoted\"\t.rq" } else { "é.rq" }, text.into()),
    ];
    let patched = Folder::with(&[]);
    let fixed = Folder::with(&[]);
    for (name, bytes) in &files {
        patched.write(name, bytes);
        fixed.write(name, bytes);
    }
    fixed.run(&["check", "--fix"]).exits(0);
    patched.write("fixes.patch", patched.command(&["check", "--diff"]).output().unwrap().stdout);
    let git = Command::new("git").args(["apply", "-p0", "fixes.patch"]).current_dir(patched.path("")).output();
    Outcome::from(git.unwrap()).exits(0);
    for (name, original) in &files {
        let result = std::fs::read(patched.path(name)).unwrap();
        assert_ne!(&result, original, "{name}");
        assert_eq!(result, std::fs::read(fixed.path(name)).unwrap(), "{name}");
    }
}

#[test]
fn the_diff_has_the_bytes_of_the_file() {
    let output =
        Folder::with(&[]).command(&["check", "--diff", "-"]).write_stdin(*b"PREFIX a: <a:>\r#\xE9\rASK {}").output();
    let end = "\n\\ No newline at end of file\n".as_bytes();
    let expected =
        [b"--- <stdin>\n+++ <stdin>\n@@ -1 +1 @@\n-PREFIX a: <a:>\r#\xE9\rASK {}", end, b"+#\xE9\rASK {}", end];
    assert_eq!(output.unwrap().stdout, expected.concat());
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    use std::os::unix::process::CommandExt;

    use super::*;

    const OTHER_USER: u32 = 54321;

    fn is_root(folder: &Folder) -> bool {
        folder.path("").metadata().unwrap().uid() == 0
    }

    /// The ACL and the extended attributes belong to the inode, so they stay with it.
    #[test]
    fn a_fixed_file_keeps_its_inode_its_owner_and_its_links() {
        let folder = Folder::with(&[("0.rq", UNUSED)]);
        for number in 1..20 {
            fs::hard_link(folder.path("0.rq"), folder.path(&format!("{number}.rq"))).unwrap();
        }
        if is_root(&folder) {
            chown(folder.path("0.rq"), Some(OTHER_USER), Some(OTHER_USER)).unwrap();
        }
        let identity = || folder.path("0.rq").metadata().map(|file| (file.ino(), file.uid(), file.gid(), file.nlink()));
        let before = identity().unwrap();
        folder.run(&["check", "--fix"]).exits(0);
        assert_eq!(identity().unwrap(), before);
        assert_eq!(folder.read("19.rq"), FIXED);
        assert_eq!(folder.path("").read_dir().unwrap().count(), 20);
    }

    #[test]
    fn the_permissions_of_the_file_decide_and_not_those_of_its_folder() {
        let folder = Folder::with(&[("open/locked.rq", UNUSED), ("locked/open.rq", UNUSED)]);
        let set_mode = |name, mode| fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
        // Only the group may write `locked.rq`. That covers neither its owner nor the other user.
        for (name, mode) in
            [("", 0o755), ("open", 0o777), ("open/locked.rq", 0o464), ("locked/open.rq", 0o666), ("locked", 0o555)]
        {
            set_mode(name, mode);
        }
        let mut command = Command::new(env!("CARGO_BIN_EXE_sparqlint"));
        if is_root(&folder) {
            // Root may write every file, and the other user may not be able to reach the build folder.
            assert!(
                Command::new("cp").arg(command.get_program()).arg(folder.path("command")).status().unwrap().success()
            );
            command = Command::new(folder.path("command"));
            command.uid(OTHER_USER).gid(OTHER_USER).env("TMPDIR", folder.path("open"));
        }
        let output = command.current_dir(folder.path("")).args(["check", "--fix", "open", "locked"]).output();
        set_mode("locked", 0o755);
        Outcome::from(output.unwrap()).exits(2).remarks("cannot fix open/locked.rq: permission denied");
        assert_eq!([folder.read("open/locked.rq"), folder.read("locked/open.rq")], [UNUSED, FIXED]);
    }

    #[cfg(target_os = "linux")]
    #[test]
    #[ignore = "needs git"]
    fn git_applies_the_diff_of_a_file_whose_name_is_not_utf8() {
        use std::os::unix::ffi::OsStrExt;

        for (command, old) in [("check", UNUSED), ("format", "ask{}")] {
            let folder = Folder::with(&[]);
            let path = folder.path("").join(std::ffi::OsStr::from_bytes(b"caf\xE9 \xC3\xA9.rq"));
            fs::write(&path, old).unwrap();
            let patch = folder.run(&[command, "--diff"]).exits(1).prints("--- \"caf\\351 é.rq\"\n").stdout;
            folder.write("patch", patch);
            let git = Command::new("git").args(["apply", "-p0", "patch"]).current_dir(folder.path("")).output();
            Outcome::from(git.unwrap()).exits(0);
            assert_ne!(fs::read_to_string(path).unwrap(), old);
            folder.run(&[command, "--diff"]).exits(0);
        }
    }

    /// Runs the command with a limit on the size of files, which counts blocks of 512 or 1,024 bytes, by the shell.
    fn with_size_limit(folder: &Folder, blocks: u32, line: &str) -> Outcome {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {line}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_sparqlint")]).current_dir(folder.path(""));
        shell.output().unwrap().into()
    }

    #[test]
    fn a_new_file_that_cannot_be_written_is_not_left_behind() {
        let folder = Folder::with(&[("a.rq", UNUSED)]);
        for line in ["init", "check --write-baseline b.json"] {
            with_size_limit(&folder, 0, line).exits(2).remarks("the file is too large");
            assert_eq!(folder.path("").read_dir().unwrap().count(), 1, "{line}");
        }
    }

    #[test]
    fn a_summary_that_was_cut_off_is_refused() {
        let triples: String = (0..50).map(|number| format!("<a:s> <a:p{number}> 1 .")).collect();
        let folder = Folder::with(&[("a.rq", FIXED), ("data.ttl", &triples)]);
        for blocks in [0, 1] {
            with_size_limit(&folder, blocks, "summarize data.ttl > cut.ttl")
                .exits(2)
                .remarks("cannot write the output");
            folder.run(&["check", "--data", "cut.ttl"]).exits(2).remarks("cut.ttl");
        }
    }

    #[test]
    fn a_file_with_the_longest_name_gets_its_backup() {
        let name = format!("{}.rq", "😀".repeat(63));
        let folder = Folder::with(&[(&name, UNUSED)]);
        folder.run(&["check", "--fix"]).exits(0);
        assert_eq!(folder.read(&name), FIXED);
    }

    #[test]
    fn a_write_that_fails_leaves_the_old_text() {
        // The fix takes the first file past the limit; the others are past it.
        let names = "rdf:a rdfs:a owl:a . xsd:a skos:a foaf:a . prov:a dcat:a sh:a . void:a rdf:a dcterms:a";
        for padding in [400, 2000, 5000] {
            let text = format!("#{}\nINSERT DATA {{ {names} }}", "x".repeat(padding));
            let folder = Folder::with(&[("a.ru", &text)]);
            with_size_limit(&folder, 1, "check --fix --unsafe-fixes").exits(2).remarks("the file is too large");
            assert_eq!(folder.read("a.ru"), text);
            assert_eq!(folder.path("").read_dir().unwrap().count(), 1);
        }
    }
}
