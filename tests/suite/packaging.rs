//! The scripts behind the pre-commit hooks and the GitHub Action, with a release server on loopback.
//!
//! Each sparqlint here is a script that prints where it came from, and its arguments.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::run::server::*;
use crate::support::*;

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The PATH has only these, so that no real sparqlint or Cargo is found.
const TOOLS: &str = "bash cp curl cut dirname git grep gzip mkdir mktemp mv printf rm sed sha256sum tar uname xargs";

/// A checkout in `checkout/`, and the programs of the PATH in `bin/`.
struct Machine {
    folder: Folder,
}

impl Machine {
    fn new() -> Self {
        let machine = Self { folder: Folder::with(&[("bin/.keep", ""), ("github-path", "")]) };
        let path = std::env::var_os("PATH").unwrap();
        for tool in TOOLS.split(' ') {
            let found = std::env::split_paths(&path).map(|folder| folder.join(tool)).find(|file| file.is_file());
            symlink(found.expect(tool), machine.folder.path("bin").join(tool)).unwrap();
        }
        machine.shell(&format!(
            "git init -q checkout && cd checkout && cp -R '{0}/packaging' '{0}/Cargo.toml' . && git add . &&
             git -c user.name=test -c user.email=test@w.example commit -qm test",
            project().display()
        ));
        machine
    }

    fn command(&self, script: &str) -> Command {
        let mut command = Command::new(self.folder.path("bin/bash"));
        command.args(["-c", script]).current_dir(self.folder.path("")).env_clear().env("PATH", self.folder.path("bin"));
        command
    }

    fn shell(&self, script: &str) -> String {
        Outcome::from(self.command(script).output().unwrap()).exits(0).stdout
    }

    fn add_script(&self, path: &str, body: &str) {
        self.folder.write(path, format!("#!/usr/bin/env bash\n{body}\n"));
        std::fs::set_permissions(self.folder.path(path), PermissionsExt::from_mode(0o755)).unwrap();
    }

    fn add_sparqlint(&self, path: &str, origin: &str, version: &str) {
        let body = format!(
            "[[ $1 == --version ]] && echo 'sparqlint {version}' && exit\nprintf '{origin}'; printf ' [%s]' \"$@\"; exit 1"
        );
        self.add_script(path, &body);
    }

    fn add_cargo(&self) {
        self.add_sparqlint("built", "built", VERSION);
        let built = self.folder.path("built");
        self.add_script(
            "bin/cargo",
            &format!("while [[ $1 != --root ]]; do shift; done\ncp {built:?} \"$2/bin/sparqlint\""),
        );
    }

    fn commit(&self) -> String {
        self.shell("git -C checkout rev-parse HEAD").trim().to_owned()
    }

    /// Becomes the origin of the checkout. Its release is of the `tagged` commit, and has what `release/` holds.
    fn start_host(&self, tagged: &str) -> Server {
        self.add_sparqlint("release/sparqlint", "released", VERSION);
        self.shell("cd release && tar -czf archive sparqlint && sha256sum archive > checksum");
        let release = self.folder.path("release");
        let references = format!("{}\trefs/tags/v{VERSION}\n{tagged}\trefs/tags/v{VERSION}^{{}}\n", "1".repeat(40));
        let archive = format!("/owner/name/releases/download/v{VERSION}/sparqlint-{}-", std::env::consts::ARCH);
        let server = Server::start(move |request| {
            if request.path == "/owner/name.git/info/refs" || request.path == "/owner/name/info/refs" {
                return typed("text/plain", references.clone());
            }
            let name = if request.path.ends_with(".sha256") { "checksum" } else { "archive" };
            match std::fs::read(release.join(name)) {
                Ok(bytes) if request.path.starts_with(&archive) => untyped(bytes),
                _ => status(404),
            }
        });
        self.shell(&format!("git -C checkout remote add origin {}/owner/name.git", server.origin));
        server
    }

    fn hook(&self) -> Outcome {
        self.command("checkout/packaging/hook.sh check 'a b.rq'").env("GIT_DIR", "other").output().unwrap().into()
    }

    fn action(&self, host: &Server, revision: &str, arguments: &str) -> Outcome {
        let mut command = self.command("checkout/packaging/action.sh");
        command.env("ACTION_REPOSITORY", format!("{}/owner/name", host.origin)).env("ACTION_REVISION", revision);
        command.env("ACTION_ARGS", arguments).env("GITHUB_PATH", "github-path").output().unwrap().into()
    }
}

#[test]
#[ignore = "needs git and curl"]
fn the_hook_downloads_a_release_once() {
    let machine = Machine::new();
    let host = machine.start_host(&machine.commit());
    machine.add_sparqlint("bin/sparqlint", "on the path", "0.0.1");
    assert_eq!(machine.hook().exits(1).stdout, "released [check] [a b.rq]");
    let requests = host.requests().len();
    machine.hook().exits(1).prints("released");
    assert_eq!(host.requests().len(), requests);
}

#[test]
#[ignore = "needs git and curl"]
fn the_hook_takes_the_same_version_from_the_path() {
    let machine = Machine::new();
    let host = machine.start_host(&machine.commit());
    machine.add_sparqlint("bin/sparqlint", "on the path", VERSION);
    machine.hook().exits(1).prints("on the path");
    assert_eq!(host.requests().len(), 0);
}

#[test]
#[ignore = "needs git and curl"]
fn a_commit_that_is_not_a_release_is_built() {
    let machine = Machine::new();
    let _host = machine.start_host(&"2".repeat(40));
    machine.hook().exits(2).remarks("install Rust");
    machine.add_cargo();
    assert_eq!(machine.hook().exits(1).stdout, "built [check] [a b.rq]");
}

#[test]
#[ignore = "needs git and curl"]
fn a_release_without_a_binary_that_runs_is_built() {
    let replace_binary = "echo 'exit 126' > sparqlint && tar -czf archive sparqlint && sha256sum archive > checksum";
    for damage in ["rm archive", replace_binary] {
        let machine = Machine::new();
        let _host = machine.start_host(&machine.commit());
        machine.shell(&format!("cd release && {damage}"));
        machine.add_cargo();
        machine.hook().exits(1).prints("built");
    }
}

#[test]
#[ignore = "needs git and curl"]
fn a_download_with_a_wrong_checksum_is_not_run() {
    let machine = Machine::new();
    let _host = machine.start_host(&machine.commit());
    machine.shell("echo more >> release/archive");
    assert_eq!(machine.hook().exits(2).remarks("does not match its checksum").stdout, "");
}

#[test]
#[ignore = "needs git and curl"]
fn the_action_takes_a_tag_or_its_commit_and_does_not_expand_arguments() {
    for is_pinned in [false, true] {
        let machine = Machine::new();
        let host = machine.start_host(&machine.commit());
        let revision = if is_pinned { machine.commit() } else { format!("v{VERSION}") };
        assert_eq!(machine.action(&host, &revision, "").exits(0).stdout, "");
        assert!(machine.folder.read("github-path").ends_with("checkout/target/installed/bin\n"));
        let outcome = machine.action(&host, &revision, "check 'a b'\n * $HOME `pwd`").exits(1);
        assert_eq!(outcome.stdout, "released [check] [a b] [*] [$HOME] [`pwd`]");
    }
}

/// Any other revision is built with Cargo on every run.
#[test]
fn the_examples_for_ci_name_the_release() {
    let page = std::fs::read_to_string(project().join("docs/ci.md")).unwrap();
    for start in ["uses: OWNER/sparqlint@", "rev: "] {
        assert!(page.contains(&format!("{start}v{}", env!("CARGO_PKG_VERSION"))), "{start}");
    }
}
