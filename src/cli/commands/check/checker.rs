//! Checks files, in parallel where that is faster.

use std::borrow::Cow;
use std::io;
use std::path::{MAIN_SEPARATOR, PathBuf};
use std::sync::Arc;

use super::analyzer::Analyzer;
use super::arguments::Arguments;
use super::fixing;
use super::pipeline::{Job, run_stage};
use super::summary::Summary;
use crate::analysis::{Analysis, Parsed};
use crate::cli::exit::Failure;
use crate::cli::input::Input;
use crate::cli::parallel;
use crate::cli::selection::SelectedFile;
use crate::project::baseline::{self, Baseline, Entry};
use crate::project::content::is_rack_file;
use crate::project::overwrite::read_between_writes;
use crate::project::workspace::Workspace;
use crate::report::{self, File, Part};
use crate::settings::Settings;
use crate::text::limits::MAX_FILE_BYTES;
use crate::vocabulary::schema::Vocabularies;
use crate::vocabulary::summary::DataSummary;

pub struct Checker<'a> {
    pub arguments: &'a Arguments,
    pub workspace: &'a Workspace,
    pub analyzer: Analyzer<'a>,
    pub report_options: report::Options,
    /// The one that `--baseline` names. It replaces those of the configs.
    pub baseline: Option<Baseline>,
    /// Those of `--vocabulary` and `--data`. They too replace those of the configs.
    pub vocabularies: Option<Arc<Vocabularies>>,
    pub data: Option<Arc<DataSummary>>,
}

#[derive(Default)]
pub struct CheckResult {
    /// `None` if the file could not be read, or if no diagnostics are to be shown.
    pub report: Option<Part>,
    /// A patch, or the fixed text of standard input.
    pub fix_output: Vec<u8>,
    /// The file and its diagnostics, for `--write-baseline`.
    pub to_record: Option<(PathBuf, Vec<Entry>)>,
    pub summary: Summary,
    /// Why a host file was not checked.
    pub note: Option<String>,
    pub failure: Option<Failure>,
}

impl From<Failure> for CheckResult {
    fn from(failure: Failure) -> Self {
        Self { failure: Some(failure), ..Self::default() }
    }
}

/// A query file that has been read.
struct Loaded<'f> {
    file: &'f SelectedFile,
    bytes: Vec<u8>,
    settings: Settings,
}

impl Checker<'_> {
    /// Passes the result of each file to `consume`, in the order of the files.
    pub fn check_all(
        &self,
        files: &[SelectedFile],
        consume: impl FnMut(CheckResult) -> io::Result<()>,
    ) -> io::Result<()> {
        parallel::for_each_in_batches(files, |batch| self.check_batch(batch), consume)
    }

    fn check_batch(&self, files: &[SelectedFile]) -> Vec<CheckResult> {
        let jobs = files.iter().map(Job::Open);
        let jobs = run_stage(
            jobs,
            |file| self.start(file).unwrap_or_else(|failure| Job::Done(Box::new(failure.into()))),
            |loaded| loaded.bytes.len(),
        );
        let jobs = run_stage(
            jobs,
            |Loaded { file, bytes, settings }| Job::Open((file, Parsed::for_check(bytes, &settings))),
            |(_, parsed)| parsed.size(),
        );
        let jobs = run_stage(jobs, |(file, parsed)| Job::Open((file, parsed.lower())), |(_, lowered)| lowered.size());
        let jobs =
            run_stage(jobs, |(file, lowered)| Job::Open((file, lowered.check())), |(_, analysis)| analysis.size());
        let finish = |job: Job<(_, Box<Analysis>), _>| match job {
            Job::Open((file, mut analysis)) => {
                self.finish(file, &mut analysis, CheckResult::default()).unwrap_or_else(Into::into)
            }
            Job::Done(result) => *result,
        };
        let mut results = Vec::with_capacity(files.len());
        results.extend(jobs.map(finish));
        results
    }

    /// Reads the file. A host, or a file to fix, is also checked at once.
    fn start<'f>(&self, file: &'f SelectedFile) -> Result<Job<Loaded<'f>, CheckResult>, Failure> {
        let arguments = self.arguments;
        let input = &file.input;
        // With an invalid baseline, nothing is fixed.
        self.baseline_for(file)?;
        let mut bytes = self.read(input)?;
        let mut result = CheckResult::default();
        if file.is_excluded || is_rack_file(&input.path, &bytes) {
            if self.prints_back(input) {
                result.fix_output = bytes;
            }
            return Ok(Job::Done(Box::new(result)));
        }
        let host = file.host();
        if file.is_optional && host.is_some_and(|host| !host.may_hold_query(&bytes)) {
            return Ok(Job::Done(Box::new(result)));
        }
        let settings = self.settings(file)?;
        let analyze = |bytes| self.analyzer.analyze(file, bytes, &settings);
        let mut analysis = if arguments.fix || arguments.diff {
            let fixed = if arguments.diff {
                fixing::diff(&self.workspace.relative(&input.path), bytes, analyze, arguments)
            } else {
                fixing::fix(input, bytes, analyze, arguments)
            };
            result.fix_output = fixed.output;
            result.summary.fixed = fixed.applied;
            result.failure = fixed.failure;
            fixed.analysis
        } else if host.is_some() {
            analyze(bytes)
        } else {
            // Small buffers keep a whole batch in the cache.
            bytes.shrink_to_fit();
            return Ok(Job::Open(Loaded { file, bytes, settings }));
        };
        Ok(Job::Done(Box::new(self.finish(file, &mut analysis, result)?)))
    }

    /// Adds the report, the counts and the baseline's entries to `result`.
    fn finish(
        &self,
        file: &SelectedFile,
        analysis: &mut Analysis,
        mut result: CheckResult,
    ) -> Result<CheckResult, Failure> {
        let arguments = self.arguments;
        let input = &file.input;
        if let Some((host, cause)) = analysis.host().zip(analysis.skipped()) {
            result.note = Some(format!("{} was not checked as {}: {cause}", input.name(), host.name()));
        }
        if file.is_optional && analysis.queries().next().is_none() {
            return Ok(result);
        }
        if let Some(baseline) = self.baseline_for(file)? {
            result.summary.in_baseline = baseline.filter(&self.workspace.rooted(&input.path), analysis);
        }
        if arguments.write_baseline.is_some() && !analysis.all_diagnostics.is_empty() {
            result.to_record = Some((input.path.clone(), baseline::entries(analysis)));
            result.summary.in_baseline = analysis.all_diagnostics.len();
            analysis.all_diagnostics.clear();
        }
        result.summary.add_file(analysis);
        if !arguments.diff && !arguments.shows_only_statistics() {
            let path = self.path_in_report(&file.input);
            let part = Part::render(&File::new(&path, analysis), self.report_options).map_err(Failure::Output)?;
            result.report = Some(part);
        }
        Ok(result)
    }

    fn baseline_for<'b>(&'b self, file: &'b SelectedFile) -> Result<Option<&'b Baseline>, Failure> {
        if self.baseline.is_some() || self.arguments.write_baseline.is_some() {
            return Ok(self.baseline.as_ref());
        }
        Ok(file.config.baseline()?)
    }

    /// Whether the text goes to standard output. An editor replaces its buffer with that, so it must be all or nothing.
    fn prints_back(&self, input: &Input) -> bool {
        input.is_stdin && self.arguments.fix && !self.arguments.diff
    }

    fn read(&self, input: &Input) -> Result<Vec<u8>, Failure> {
        if self.arguments.fix && !input.is_stdin {
            return read_between_writes(&input.path)
                .map_err(|source| Failure::Read { path: input.path.clone(), source });
        }
        let bytes = input.read()?;
        if self.prints_back(input) && bytes.len() > MAX_FILE_BYTES {
            return Err(Failure::TooLargeToFix(input.path.clone()));
        }
        Ok(bytes)
    }

    fn settings(&self, file: &SelectedFile) -> Result<Settings, Failure> {
        let rooted = self.workspace.rooted(&file.input.path);
        let mut settings = self.workspace.settings(&file.config, &rooted);
        settings.choose_rules(&self.arguments.select, &self.arguments.ignore);
        if let Some(vocabularies) = &self.vocabularies {
            settings.set_vocabularies(Arc::clone(vocabularies));
        }
        if let Some(data) = &self.data {
            settings.set_data(Arc::clone(data));
        }
        file.config.load_vocabularies_and_data(&rooted, &mut settings)?;
        Ok(settings)
    }

    fn path_in_report<'i>(&self, input: &'i Input) -> Cow<'i, str> {
        // The programs that read these formats expect paths relative to the root of the repository.
        if !matches!(self.arguments.format, report::Format::Sarif | report::Format::Github | report::Format::Gitlab) {
            return input.name();
        }
        self.workspace.relative(&input.path).to_string_lossy().replace(MAIN_SEPARATOR, "/").into()
    }
}
