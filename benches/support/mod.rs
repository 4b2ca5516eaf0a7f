//! Runs a command and takes its time and its peak memory.

use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Cost {
    pub milliseconds: f64,
    pub megabytes: f64,
}

pub fn sparqlint(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sparqlint"));
    command.args(arguments).env("NO_PROXY", "*").env("no_proxy", "*");
    command
}

/// The output is read through a pipe, as a CI runner would read it.
pub fn measure(command: &mut Command) -> Cost {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    std::io::copy(&mut child.stdout.take().unwrap(), &mut std::io::sink()).unwrap();
    let usage = child.wait4().unwrap();
    assert!(matches!(usage.status.code(), Some(0 | 1)), "{command:?}: {}", usage.status);
    Cost { milliseconds: start.elapsed().as_secs_f64() * 1e3, megabytes: usage.rusage.maxrss as f64 / 1e6 }
}

pub fn median(costs: impl Iterator<Item = Cost>) -> Cost {
    let mut costs: Vec<Cost> = costs.collect();
    costs.sort_by(|one, other| one.milliseconds.total_cmp(&other.milliseconds));
    costs[costs.len() / 2]
}
