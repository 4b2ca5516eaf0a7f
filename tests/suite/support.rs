//! What the tests share: a folder to work in, the command, and the cases.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::{Child, Output, Stdio};

use assert_cmd::Command;
use serde_json::Value;

pub const PREFIX: &str = "PREFIX : <http://w.example/>\n";

pub struct Folder(tempfile::TempDir);

pub struct Outcome {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, content)| folder.write(name, content));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        command(self.0.path(), arguments)
    }

    /// Starts the command, with pipes from its outputs.
    pub fn spawn(&self, arguments: &[&str]) -> Child {
        process(self.0.path(), arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        self.command(arguments).output().unwrap().into()
    }
}

/// The command as a user without a proxy or a taste in colours has it.
fn process(folder: &Path, arguments: &[&str]) -> std::process::Command {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sparqlint"));
    for name in ["HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY", "NO_PROXY", "NO_COLOR", "CLICOLOR_FORCE"] {
        command.env_remove(name).env_remove(name.to_lowercase());
    }
    command.current_dir(folder).args(arguments);
    command
}

pub fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::from_std(process(folder, arguments));
    command.timeout(std::time::Duration::from_secs(120));
    command
}

/// Runs the command on a query that comes on standard input.
pub fn piped(arguments: &[&str], query: impl Into<Vec<u8>>) -> Outcome {
    Folder::with(&[]).command(arguments).arg("-").write_stdin(query).output().unwrap().into()
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code().expect("an exit code"),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Outcome {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr))
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, words: &str) -> Self {
        assert!(self.stdout.contains(words), "no `{words}` in:\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub fn remarks(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no `{words}` in:\n{}", self.stderr);
        self
    }
}

/// The paths in a JSON report, with `/` on every system.
pub fn paths_in(report: &Value) -> Vec<String> {
    let files = report["files"].as_array().unwrap();
    files.iter().map(|file| file["path"].as_str().unwrap().replace(MAIN_SEPARATOR, "/")).collect()
}

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The SPARQL code blocks of a page of the docs.
pub fn examples_in(page: &str) -> Vec<String> {
    let text = std::fs::read_to_string(project().join(page)).unwrap().replace("\r\n", "\n");
    text.split("```sparql\n").skip(1).map(|rest| rest.split_once("```").unwrap().0.to_owned()).collect()
}

pub fn number_from_env(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

pub fn cases(name: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(project().join("tests/cases").join(name)).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn strings(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().map(|item| item.as_str().unwrap()).collect()
}

/// A part of the material that is kept outside the project.
pub fn shared(part: &str) -> PathBuf {
    let folder =
        std::env::var_os("SPARQLINT_SHARED").expect("SPARQLINT_SHARED names the folder that holds w3c/ and corpus/");
    Path::new(&folder).canonicalize().unwrap().join(part)
}

/// The rows of a table of two columns, without its header.
pub fn table(path: &Path) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines()
        .skip(1)
        .map(|line| line.split_once('\t').unwrap())
        .map(|(file, value)| (file.to_owned(), value.to_owned()))
        .collect()
}

#[track_caller]
pub fn assert_none(failures: &[String]) {
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures[..failures.len().min(20)].join("\n"));
}
