//! Chooses `dialect` and `templates`, from the project's files and by analyzing each query with each of their values.

use std::cmp::Reverse;
use std::path::Path;

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::draft::{Draft, Scope, file_pattern, string};
use super::folders::{Need, assign, describe};
use super::marks::{self, Mark};
use super::survey::{Query, Survey};
use crate::analysis::{Analysis, analyze_bytes};
use crate::diagnostic::{Rule, Severity};
use crate::dialect::{Dialect, Feature};
use crate::settings::{Settings, Target};
use crate::syntax::{Kind, Node, detect_dialect, parse};

/// A dialect also accepts some common mistakes, so that counts only if this many files depend on it.
const MIN_FILES_WITH_LENIENT_SYNTAX: usize = 3;

/// Other stores accept some of that syntax too. It points to the vendor only if one file in this many has it.
const FILES_PER_LENIENT_FILE: usize = 5;

/// Engines are compared on a sample of this many files.
const MAX_FILES_COMPARED: usize = 100;

/// Why a file seems to be written for an engine.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    #[default]
    None,
    /// It is invalid in standard SPARQL and valid in the dialect, perhaps by accident.
    LenientSyntax,
    /// It uses syntax, a prefix or a namespace of the engine on purpose.
    Extension,
}

#[derive(Default)]
struct Observation {
    is_template: bool,
    /// The dialects with the strongest evidence.
    dialects: Vec<Dialect>,
    evidence: Evidence,
}

pub fn choose(survey: &Survey, draft: &mut Draft) {
    let observations: Vec<Observation> = survey.queries.par_iter().map(observe).collect();
    let files = || survey.queries.iter().zip(&observations);
    let mark = best_mark(survey, &observations);
    // Of the dialects that accept a file, it gets the one that most other files need.
    let support = |dialect: Dialect| {
        let files = observations.iter().filter(|found| found.dialects.contains(&dialect));
        let counts = (files.clone().filter(|found| found.dialects.len() == 1).count(), files.count());
        (counts, Reverse((counts.1 > 0).then(|| total_faults(survey, &observations, dialect))))
    };
    let ranking = Dialect::with_engines().sorted_by_cached_key(|dialect| Reverse(support(*dialect))).collect_vec();
    let chosen = |found: &Observation| ranking.iter().copied().find(|dialect| found.dialects.contains(dialect));
    let mut needs = Vec::new();
    let mut lenient: Vec<(Dialect, &Path)> = Vec::new();
    for (query, found) in files() {
        let own = chosen(found);
        let marked = mark.as_ref().map(|mark| mark.dialect).filter(|marked| {
            own.is_some_and(|own| own == *marked || faults(query, found, *marked) <= faults(query, found, own))
        });
        let value = marked.or(own.filter(|_| found.evidence == Evidence::Extension));
        lenient.extend(own.filter(|_| value.is_none()).map(|dialect| (dialect, query.path.as_path())));
        needs.push(Need { path: &query.path, value });
    }
    for dialect in Dialect::with_engines() {
        let paths = lenient.iter().filter(|(own, _)| *own == dialect).map(|(_, path)| *path).collect_vec();
        let is_repeated = paths.len() >= MIN_FILES_WITH_LENIENT_SYNTAX;
        let is_common = is_repeated && paths.len() * FILES_PER_LENIENT_FILE >= needs.len();
        if is_common || needs.iter().any(|need| need.value == Some(dialect)) {
            let paths = FxHashSet::from_iter(paths);
            for need in needs.iter_mut().filter(|need| paths.contains(&need.path)) {
                need.value = Some(dialect);
            }
        } else if is_repeated {
            // It comes after the overrides for folders.
            let scope = Scope { depth: usize::MAX, patterns: paths.into_iter().map(file_pattern).collect() };
            let reason = "these files are valid only in this dialect. Remove this if your store refuses them.";
            draft.section(&scope).set("dialect", &string(dialect.name()), reason);
        }
    }
    // If most queries that show an engine show another, the project only sends them there.
    let shown = needs
        .iter()
        .filter_map(|need| need.value)
        .counts_by(|dialect| Some(dialect) == mark.as_ref().map(|mark| mark.dialect));
    let mark = mark.filter(|_| shown.get(&false) <= shown.get(&true));
    if let Some(Mark { dialect, file }) = &mark {
        draft.top_level().set("dialect", &string(dialect.name()), &format!("{} names this engine.", file.display()));
    }
    for assignment in assign(&needs, mark.as_ref().map(|mark| &mark.dialect)) {
        let reason = format!("syntax, services or prefixes of this vendor are in {}.", describe(&assignment.files));
        let mut scope = assignment.scope;
        if mark.is_some() && scope.patterns.is_empty() {
            scope = Scope { depth: usize::MAX, patterns: assignment.files.into_iter().map(file_pattern).collect() };
        }
        draft.section(&scope).set("dialect", &string(assignment.value.name()), &reason);
    }
    let templates = files().map(|(query, found)| Need { path: &query.path, value: found.is_template.then_some(true) });
    for assignment in assign(&templates.collect_vec(), None) {
        let reason = format!("there are placeholders in {}.", describe(&assignment.files));
        draft.section(&assignment.scope).set("templates", "true", &reason);
    }
}

/// Of the engines that the project names, the one that fits its queries best.
///
/// `None` if it fits them worse than the standard does, or if several fit equally well.
fn best_mark<'a>(survey: &'a Survey, observations: &[Observation]) -> Option<Mark<'a>> {
    let total = |dialect| total_faults(survey, observations, dialect);
    let best =
        marks::find(survey).into_iter().map(|mark| (total(mark.dialect), mark)).min_set_by_key(|(faults, _)| *faults);
    let (faults, mark) = best.into_iter().exactly_one().ok()?;
    (faults <= total(Dialect::default())).then_some(mark)
}

fn total_faults(survey: &Survey, observations: &[Observation], dialect: Dialect) -> usize {
    let step = survey.queries.len().div_ceil(MAX_FILES_COMPARED).max(1);
    survey.queries.par_iter().zip(observations).step_by(step).map(|(query, found)| faults(query, found, dialect)).sum()
}

fn analyze_as(query: &Query, dialect: Dialect, templates: bool) -> Analysis {
    let mut settings = Settings::with_target(Target::Endpoint);
    settings.dialect = dialect;
    settings.templates = templates;
    analyze_bytes(query.bytes.clone(), &settings)
}

/// How much speaks against the query being written for the dialect.
fn faults(query: &Query, found: &Observation, dialect: Dialect) -> usize {
    let analysis = analyze_as(query, dialect, found.is_template);
    analysis.count(Severity::Error) + count(&analysis, Rule::ForeignExtension)
}

fn observe(query: &Query) -> Observation {
    let mut standard = analyze_as(query, Dialect::default(), false);
    let is_clean = standard.all_diagnostics.iter().all(|diagnostic| diagnostic.rule == Rule::UnusedPrefix);
    let mut is_template = false;
    if !is_clean {
        let as_template = analyze_as(query, Dialect::default(), true);
        // `<NAME>` is valid SPARQL, but only as a relative IRI.
        let diagnostics = |analysis| (errors(analysis), count(analysis, Rule::RelativeIri));
        is_template = diagnostics(&as_template) < diagnostics(&standard);
        if is_template {
            standard = as_template;
        }
    }
    let detected = detect_dialect(standard.text());
    // A namespace counts only if it ties the query to the engine. Inside a SERVICE, it is for a remote one.
    let is_used = || {
        let mut settings = standard.settings.clone();
        settings.select(&[Rule::VendorExtension]);
        count(&analyze_bytes(query.bytes.clone(), &settings), Rule::VendorExtension) > 0
    };
    if let Some(found) = detected.filter(|found| found.is_needed || is_used()) {
        return Observation { is_template, dialects: vec![found.dialect], evidence: Evidence::Extension };
    }
    if errors(&standard) == (0, 0) {
        return Observation { is_template, ..Observation::default() };
    }
    let evidence_for = |dialect| (dialect, evidence(&standard, &analyze_as(query, dialect, is_template)));
    // Parsing alone is much faster, and rules out most dialects.
    let may_help = |dialect: &Dialect| {
        standard.syntax_errors == 0 || parse(standard.text(), *dialect, is_template).1.len() < standard.syntax_errors
    };
    let best =
        Dialect::with_engines().filter(may_help).map(evidence_for).filter(|(_, evidence)| *evidence != Evidence::None);
    let best = best.max_set_by_key(|(_, evidence)| *evidence);
    let evidence = best.first().map_or(Evidence::None, |(_, evidence)| *evidence);
    Observation { is_template, dialects: best.into_iter().map(|(dialect, _)| dialect).collect(), evidence }
}

fn evidence(standard: &Analysis, in_dialect: &Analysis) -> Evidence {
    let engine = in_dialect.settings.engine();
    let is_own = |node: Node| match node.kind() {
        Kind::Call => engine.has_keyword_function(node.head().text()),
        kind => kind == Kind::ReifiedTriple && engine.has(Feature::QuotedTriples),
    };
    let has_extension = !in_dialect.document.vendor_features.is_empty() || in_dialect.root().descendants().any(is_own);
    match errors(in_dialect) {
        fewer if fewer >= errors(standard) => Evidence::None,
        (0, _) if has_extension => Evidence::Extension,
        // An engine that takes any word for a function would explain every typo.
        (0, 0) if !engine.has(Feature::BareFunctions) => Evidence::LenientSyntax,
        _ => Evidence::None,
    }
}

/// The syntax errors, and then all that makes it invalid but undeclared prefixes, which a dialect would hide.
///
/// A mistake that an engine runs is no sign of that engine, so it counts although it is only a warning there.
fn errors(analysis: &Analysis) -> (usize, usize) {
    let accepted = count(analysis, Rule::NonPortable) + count(analysis, Rule::UndeclaredPrefix);
    (analysis.syntax_errors, analysis.invalidating_errors.saturating_sub(accepted))
}

fn count(analysis: &Analysis, rule: Rule) -> usize {
    analysis.all_diagnostics.iter().filter(|diagnostic| diagnostic.rule == rule).count()
}
