//! The ecosystem check: runs two sparqlint binaries on real projects, and reports what differs.

mod cache;
mod checkout;
mod compare;
mod error;
mod findings;
mod markdown;
mod report;
mod repositories;
mod runner;
mod scratch;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

use checkout::Checkout;
use compare::Comparison;
use error::{At, Error};
use repositories::Repository;
use runner::{Runner, Side, Step};

/// Runs two sparqlint binaries on real projects, and prints the differences as Markdown.
///
/// The exit code is 0 if nothing differs, 1 if something differs or a binary failed, and 2 if this tool failed.
#[derive(Parser)]
struct Arguments {
    /// The binary without the change
    old: PathBuf,
    /// The binary with the change
    new: PathBuf,
    /// The repositories to fetch, each pinned by commit
    #[arg(long, value_name = "FILE", default_value = "ecosystem/repositories.toml")]
    list: PathBuf,
    /// Where to fetch them from
    #[arg(long, value_name = "URL", default_value = "https://github.com")]
    remote: String,
    /// Fetch nothing, and use each folder in this folder as a repository
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["list", "remote"])]
    checkouts: Option<PathBuf>,
    /// Only the repositories whose name contains one of these texts
    #[arg(long, value_name = "TEXT,…", value_delimiter = ',')]
    only: Vec<String>,
    /// What to compare. Without `init`, both binaries use the sparqlint.toml that the old one writes
    #[arg(long, value_name = "STEP,…", value_delimiter = ',', default_value = "init,check,fix,unsafe-fix,format")]
    steps: Vec<Step>,
    /// Do not run `init`, and use the default settings
    #[arg(long)]
    no_config: bool,
    /// Leave out the files that are larger than this
    #[arg(long, value_name = "KIB", default_value_t = 1024)]
    max_file_size: u32,
    /// Stop a command that takes longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = 300)]
    timeout: u32,
    /// Where to keep the fetched repositories and the last results
    #[arg(long, value_name = "FOLDER", default_value = "target/ecosystem")]
    cache: PathBuf,
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(comparisons) if comparisons.iter().all(Comparison::is_empty) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run(arguments: &Arguments) -> Result<Vec<Comparison>, Error> {
    let repositories = select_repositories(arguments)?;
    let timeout = Duration::from_secs(arguments.timeout.into());
    let old = Runner::new(Side::Old, &arguments.old, &arguments.cache, timeout)?;
    let new = Runner::new(Side::New, &arguments.new, &arguments.cache, timeout)?;
    let mut comparisons = Vec::new();
    for (index, repository) in repositories.iter().enumerate() {
        eprintln!("[{}/{}] {}", index + 1, repositories.len(), markdown::printable(&repository.name));
        let folder = repository.folder(&arguments.cache)?;
        let checkout = Checkout::list(&repository.name, folder, u64::from(arguments.max_file_size) * 1024)?;
        comparisons.push(compare_on(&checkout, &old, &new, arguments)?);
    }
    std::io::stdout().write_all(report::render(&comparisons).as_bytes()).at("standard output")?;
    Ok(comparisons)
}

fn select_repositories(arguments: &Arguments) -> Result<Vec<Repository>, Error> {
    let mut repositories = match &arguments.checkouts {
        Some(folder) => repositories::in_folder(folder)?,
        None => repositories::in_list(&arguments.list, &arguments.remote)?,
    };
    if let Some(text) = arguments.only.iter().find(|text| !repositories.iter().any(|one| one.matches(text))) {
        return Err(Error::NoMatch(text.clone()));
    }
    repositories.retain(|one| arguments.only.is_empty() || arguments.only.iter().any(|text| one.matches(text)));
    if repositories.is_empty() { Err(Error::NoRepositories) } else { Ok(repositories) }
}

fn compare_on(checkout: &Checkout, old: &Runner, new: &Runner, arguments: &Arguments) -> Result<Comparison, Error> {
    let mut comparison = Comparison::new(checkout);
    let mut scratch = scratch::Scratch::new(checkout);
    let (mut old_config, mut new_config) = (String::new(), String::new());
    if !arguments.no_config {
        let before = old.run(Step::Init, None, &mut scratch)?;
        let compares_init = arguments.steps.contains(&Step::Init);
        let after = if compares_init { new.run(Step::Init, None, &mut scratch)? } else { before.clone() };
        (old_config, new_config) = (before.config(), after.config());
        comparison.add_failure(Step::Init, Side::Old, &before);
        if compares_init {
            comparison.add_failure(Step::Init, Side::New, &after);
            comparison.add_differences(Step::Init, &before, &after, checkout)?;
        }
    }
    for &step in arguments.steps.iter().filter(|step| **step != Step::Init) {
        let before = old.run(step, Some(&old_config), &mut scratch)?;
        let after = new.run(step, Some(&new_config), &mut scratch)?;
        comparison.add_failure(step, Side::Old, &before);
        comparison.add_failure(step, Side::New, &after);
        comparison.add_differences(step, &before, &after, checkout)?;
    }
    Ok(comparison)
}
