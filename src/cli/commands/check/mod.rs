//! `sparqlint check`.

mod analyzer;
mod arguments;
mod checker;
mod fixing;
mod pipeline;
mod recording;
mod summary;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use analyzer::Analyzer;
pub use arguments::Arguments;
use checker::Checker;
use itertools::Itertools;
use summary::Summary;

use crate::cli::exit::{Exit, Failure};
use crate::cli::output::{eprint_bytes, eprint_error, eprint_line, print, wants_color};
use crate::cli::selection::{self, SelectedFile, Selection};
use crate::project::baseline::Baseline;
use crate::project::workspace::Workspace;
use crate::project::{signals, wildcards};
use crate::report;
use crate::text::wording::{count, list};
use crate::vocabulary::schema::Vocabularies;
use crate::vocabulary::summary::DataSummary;

pub fn main(arguments: &Arguments) -> Result<Exit, Failure> {
    if arguments.fix || arguments.write_baseline.is_some() {
        signals::defer_all().map_err(Failure::Signal)?;
    }
    let mut workspace = arguments.settings.workspace(arguments.target)?;
    if arguments.embedded {
        workspace.search_embedded();
    }
    let workspace = Arc::new(workspace);
    let mut new_baseline = arguments.write_baseline.as_deref().map(recording::start).transpose()?;
    let baseline = match &arguments.baseline {
        Some(path) if new_baseline.is_none() => Some(Baseline::load(path)?),
        _ => None,
    };
    let expand = |paths: &[PathBuf]| wildcards::expand_all(paths).map(|paths| (!paths.is_empty()).then_some(paths));
    let vocabularies = expand(&arguments.vocabulary)?.map(Vocabularies::load).transpose()?.map(Arc::new);
    let data = expand(&arguments.data)?.map(DataSummary::load).transpose()?.map(Arc::new);
    let Selection { files, mut failures, has_excluded, has_named_files, missed_queries } =
        selection::select(&arguments.files, &workspace);

    // If a patch or a fixed query goes to standard output, the report goes to standard error.
    let prints_fixes = arguments.prints_fixes();
    let color = if prints_fixes { wants_color(&io::stderr()) } else { wants_color(&io::stdout()) };
    let report_options = report::Options { format: arguments.format, color };
    let analyzer = Analyzer::new(&files);
    let checker = Checker { arguments, workspace: &workspace, analyzer, report_options, baseline, vocabularies, data };
    let summary = if prints_fixes {
        let mut report = Vec::new();
        let summary = print(|stdout| check(&checker, &files, &mut failures, &mut new_baseline, &mut report, stdout))?;
        if !arguments.diff {
            eprint_bytes(&report);
        }
        summary
    } else {
        print(|stdout| check(&checker, &files, &mut failures, &mut new_baseline, stdout, &mut io::sink()))?
    };

    if arguments.statistics && !arguments.shows_only_statistics() {
        for line in summary.statistics() {
            eprint_line(line);
        }
    }
    let summary_is_part_of_report = arguments.format == report::Format::Text && !prints_fixes;
    print_summary(&summary.lines(arguments), summary_is_part_of_report)?;
    if !missed_queries.is_empty() {
        warn_of_missed_queries(&missed_queries, &workspace);
    } else if summary.files == 0 && failures.is_empty() && !has_excluded {
        warn_of_no_files(arguments, has_named_files, files.iter().any(|file| file.is_optional));
    }
    if let (Some(baseline), Some(path)) = (&new_baseline, &arguments.write_baseline) {
        if failures.is_empty() {
            recording::finish(baseline, path)?;
            eprint_line(format_args!("Recorded {} in {}.", count(summary.in_baseline, "problem"), path.display()));
        } else {
            failures.push(Failure::IncompleteBaseline(path.clone()));
        }
    }
    for failure in &failures {
        eprint_error(failure);
    }
    Ok(if failures.is_empty() { exit_code(&summary, arguments) } else { Exit::Failure })
}

/// Checks the files, writes the report and the output of the fixes, and adds to `failures` and `new_baseline`.
fn check(
    checker: &Checker,
    files: &[SelectedFile],
    failures: &mut Vec<Failure>,
    new_baseline: &mut Option<Baseline>,
    report_out: &mut impl Write,
    fix_out: &mut impl Write,
) -> io::Result<Summary> {
    let mut report = report::Writer::new(report_out, checker.report_options)?;
    let mut summary = Summary::default();
    checker.check_all(files, |result| {
        summary.merge(&result.summary);
        failures.extend(result.failure);
        if let Some(note) = &result.note {
            eprint_line(format_args!("note: {note}"));
        }
        if let (Some(baseline), Some((path, entries))) = (new_baseline.as_mut(), result.to_record) {
            baseline.add(&path, entries);
        }
        if let Some(part) = result.report {
            report.add_part(part)?;
        }
        fix_out.write_all(&result.fix_output)
    })?;
    // An invalid sparqlint.toml or baseline fails once for each file. Report each line once.
    *failures = failures.drain(..).unique_by(Failure::to_string).collect();
    for failure in failures {
        report.add_failure(&failure.to_string());
    }
    let report_out = report.finish()?;
    if checker.arguments.shows_only_statistics() {
        for line in summary.statistics() {
            writeln!(report_out, "{line}")?;
        }
    }
    Ok(summary)
}

fn print_summary(lines: &[String], to_stdout: bool) -> Result<(), Failure> {
    for line in lines {
        if to_stdout {
            print(|out| writeln!(out, "{line}"))?;
        } else {
            eprint_line(line);
        }
    }
    Ok(())
}

fn exit_code(summary: &Summary, arguments: &Arguments) -> Exit {
    let fails = if arguments.diff {
        summary.fixed > 0
    } else {
        summary.errors > 0 || (arguments.deny_warnings && summary.warnings > 0)
    };
    if fails { Exit::QueryError } else { Exit::Success }
}

fn warn_of_missed_queries(paths: &[PathBuf], workspace: &Workspace) {
    let first = workspace.relative(&paths[0]);
    let subject = match paths.len() - 1 {
        0 => format!("{} looks like SPARQL, but was", first.display()),
        others => format!("{} and {} look like SPARQL, but were", first.display(), count(others, "other file")),
    };
    eprint_line(format_args!(
        "warning: {subject} not checked; set `include` or `exclude` in sparqlint.toml, or run `sparqlint init`"
    ));
}

fn warn_of_no_files(arguments: &Arguments, has_named_files: bool, has_searched_hosts: bool) {
    if has_named_files {
        return eprint_line("warning: nothing was checked, because a configuration of Ruby's Rack is not SPARQL");
    }
    let folders = list(arguments.files.paths.iter().map(|path| path.display()), "or");
    if has_searched_hosts || arguments.embedded {
        return eprint_line(format_args!("warning: no query was found in {folders}"));
    }
    eprint_line(format_args!(
        "warning: no .rq, .ru or .sparql file was found in {folders}; name a file, pass `--embedded`, or set `include` \
         in sparqlint.toml"
    ));
}
