//! Runs one step with one binary.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use wait_timeout::ChildExt;

use crate::cache::Slot;
use crate::checkout::{CONFIG, Stamp, read_text};
use crate::error::{At, Error};
use crate::findings::CheckReport;
use crate::scratch::Scratch;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Step {
    Init,
    Check,
    Fix,
    UnsafeFix,
    Format,
}

impl Step {
    pub fn arguments(self) -> &'static [&'static str] {
        match self {
            Self::Init => &["init"],
            Self::Check => &["check", "--embedded", "--format=json"],
            Self::Fix => &["check", "--embedded", "--format=concise", "--fix"],
            Self::UnsafeFix => &["check", "--embedded", "--format=concise", "--fix", "--unsafe-fixes"],
            Self::Format => &["format"],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Side {
    Old,
    New,
}

/// What a step did.
#[derive(Clone, Serialize, Deserialize)]
pub struct Outcome {
    pub failure: Option<Failure>,
    /// Only `check` has one.
    pub report: Option<CheckReport>,
    /// The new text of each file that it wrote.
    pub written: BTreeMap<String, String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Failure {
    pub kind: FailureKind,
    pub stderr: String,
}

#[derive(Clone, Serialize, Deserialize, thiserror::Error, Debug)]
pub enum FailureKind {
    #[error("exited with 2")]
    Refused,
    #[error("crashed ({0})")]
    Crashed(String),
    #[error("timed out")]
    TimedOut,
    #[error("printed no valid report ({0})")]
    InvalidReport(String),
}

impl Outcome {
    /// The `sparqlint.toml` that it wrote, or an empty one.
    pub fn config(&self) -> String {
        self.written.get(CONFIG).cloned().unwrap_or_default()
    }

    /// Whether it went through all the files. An exit with 2 may be about only one of them.
    pub fn is_complete(&self) -> bool {
        self.failure.as_ref().is_none_or(|failure| matches!(failure.kind, FailureKind::Refused))
    }
}

pub struct Runner {
    binary: PathBuf,
    /// Those of the binary and of this tool.
    stamps: [Stamp; 2],
    results: PathBuf,
    timeout: Duration,
}

impl Runner {
    pub fn new(side: Side, binary: &Path, cache: &Path, timeout: Duration) -> Result<Self, Error> {
        let stamp = |path: &Path| fs::metadata(path).map(|metadata| Stamp::of(&metadata)).at(path);
        Ok(Self {
            binary: std::path::absolute(binary).at(binary)?,
            stamps: [stamp(binary)?, stamp(&std::env::current_exe().at("the path of this tool")?)?],
            results: cache.join("results").join(format!("{side:?}")),
            timeout,
        })
    }

    pub fn run(&self, step: Step, config: Option<&str>, scratch: &mut Scratch) -> Result<Outcome, Error> {
        let checkout = scratch.checkout;
        let path = self.results.join(&checkout.name).join(format!("{step:?}"));
        let slot = Slot::new(path, (&self.binary, &self.stamps, &checkout.files, config));
        if let Some(outcome) = slot.load() {
            return Ok(outcome);
        }
        let (mut outcome, written) = scratch.with(config, |folder| self.execute(step, folder))?;
        outcome.written = written;
        // A failure may be due to the machine, so it is tried again next time.
        if outcome.failure.is_none() {
            slot.store(&outcome).at(&slot.path)?;
        }
        Ok(outcome)
    }

    fn execute(&self, step: Step, folder: &Path) -> Result<Outcome, Error> {
        // Unlike pipes, files need no reader while the command runs.
        let streams = tempfile::tempdir().at(std::env::temp_dir())?;
        let (stdout, stderr) = (streams.path().join("stdout"), streams.path().join("stderr"));
        let mut command = Command::new(&self.binary);
        command.args(step.arguments()).current_dir(folder).stdin(Stdio::null());
        command.stdout(File::create(&stdout).at(&stdout)?).stderr(File::create(&stderr).at(&stderr)?);

        let mut kind = match self.wait_for(command).at(&self.binary)? {
            None => Some(FailureKind::TimedOut),
            Some(status) => match status.code() {
                Some(0 | 1) => None,
                Some(2) => Some(FailureKind::Refused),
                _ => Some(FailureKind::Crashed(status.to_string())),
            },
        };
        let mut report = None;
        if step == Step::Check {
            match serde_json::from_str(&read_text(&stdout)?) {
                Ok(parsed) => report = Some(parsed),
                Err(error) => kind = kind.or(Some(FailureKind::InvalidReport(error.to_string()))),
            }
        }
        let stderr = read_text(&stderr)?;
        Ok(Outcome { failure: kind.map(|kind| Failure { kind, stderr }), report, written: BTreeMap::new() })
    }

    /// `None` if it had to be stopped.
    fn wait_for(&self, mut command: Command) -> std::io::Result<Option<ExitStatus>> {
        let mut child = command.spawn()?;
        let status = child.wait_timeout(self.timeout)?;
        if status.is_none() {
            child.kill()?;
            child.wait()?;
        }
        Ok(status)
    }
}
