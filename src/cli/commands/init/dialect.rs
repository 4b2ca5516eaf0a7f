//! Chooses `dialect` and `templates`, by analyzing each query with each of their values.

use std::path::Path;

use itertools::Itertools;
use rayon::prelude::*;

use super::draft::{Draft, Scope, file_pattern, string};
use super::folders::{Need, assign, describe};
use super::survey::{Query, Survey};
use crate::analysis::{Analysis, analyze_bytes};
use crate::diagnostic::{Rule, Severity};
use crate::dialect::Dialect;
use crate::settings::{Settings, Target};
use crate::syntax::detect_dialect;
/// A dialect also accepts some common mistakes, so that counts only if this many files depend on it.
const MIN_FILES_WITH_LENIENT_SYNTAX: usize = 3;
/// Other stores accept some of that syntax too. It points to the vendor only if one file in this many has it.
const FILES_PER_LENIENT_FILE: usize = 5;

/// Why a file seems to be written for a vendor.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// It is invalid in standard SPARQL, and valid in the dialect.
    LenientSyntax,
    /// It uses an extension on purpose, but other stores may have that too, as they have `{n,m}` in paths.
    Extension,
    /// It uses a keyword or a built-in prefix of that vendor alone.
    Feature,
}

#[derive(Default)]
struct Observation {
    is_template: bool,
    /// The vendors with the strongest evidence.
    vendors: Vec<(Dialect, Evidence)>,
}

pub fn choose(survey: &Survey, draft: &mut Draft) {
    let observations: Vec<Observation> = survey.queries.par_iter().map(observe).collect();
    let files = || survey.queries.iter().map(|query| query.path.as_path()).zip(&observations);
    let files_with = |dialect: Dialect, evidence: Evidence| -> Vec<&Path> {
        files().filter(|(_, observation)| observation.vendors == [(dialect, evidence)]).map(|(path, _)| path).collect()
    };
    let mut confirmed = Vec::new();
    for dialect in Dialect::with_engines() {
        let extended = files_with(dialect, Evidence::Extension);
        let mut lenient = files_with(dialect, Evidence::LenientSyntax);
        lenient.extend(&extended);
        let is_repeated = lenient.len() >= MIN_FILES_WITH_LENIENT_SYNTAX;
        let is_common = is_repeated && lenient.len() * FILES_PER_LENIENT_FILE >= observations.len();
        let has_feature = observations.iter().any(|found| found.vendors.contains(&(dialect, Evidence::Feature)));
        if is_common || has_feature {
            confirmed.push(dialect);
        } else if is_repeated || !extended.is_empty() {
            // These are valid in several dialects, so they are no evidence for this one, but they need one.
            let shared = files().filter(|(_, observation)| {
                observation.vendors.len() > 1 && observation.vendors.contains(&(dialect, Evidence::LenientSyntax))
            });
            lenient.extend(shared.map(|(path, _)| path));
            // It comes after the overrides for folders.
            let scope = Scope { depth: usize::MAX, patterns: lenient.into_iter().map(file_pattern).collect() };
            let reason = "these files are valid only in this dialect. Remove this if your store refuses them.";
            draft.section(&scope).set("dialect", &string(dialect.name()), reason);
        }
    }

    let mut dialects = Vec::new();
    let mut templates = Vec::new();
    for (path, observation) in files() {
        let dialect = observation.vendors.iter().map(|(dialect, _)| *dialect).find(|found| confirmed.contains(found));
        dialects.push(Need { path, value: dialect });
        templates.push(Need { path, value: observation.is_template.then_some(true) });
    }
    for assignment in assign(&dialects, None) {
        let reason = format!("syntax, services or prefixes of this vendor are in {}.", describe(&assignment.files));
        draft.section(&assignment.scope).set("dialect", &string(assignment.value.name()), &reason);
    }
    for assignment in assign(&templates, None) {
        let reason = format!("there are placeholders in {}.", describe(&assignment.files));
        draft.section(&assignment.scope).set("templates", "true", &reason);
    }
}

fn observe(query: &Query) -> Observation {
    let analyze_as = |dialect: Dialect, templates: bool| {
        let mut settings = Settings::with_target(Target::Endpoint);
        settings.dialect = dialect;
        settings.templates = templates;
        analyze_bytes(query.bytes.clone(), &settings)
    };
    let mut standard = analyze_as(Dialect::default(), false);
    if standard.all_diagnostics.iter().all(|diagnostic| diagnostic.rule == Rule::UnusedPrefix) {
        return Observation::default();
    }
    let as_template = analyze_as(Dialect::default(), true);
    // `<NAME>` is valid SPARQL, but only as a relative IRI.
    let diagnostics = |analysis| (errors(analysis), count(analysis, Rule::RelativeIri));
    let is_template = diagnostics(&as_template) < diagnostics(&standard);
    if is_template {
        standard = as_template;
    }
    if let Some(found) = detect_dialect(standard.text()).filter(|found| found.is_needed) {
        return Observation { is_template, vendors: vec![(found.dialect, Evidence::Feature)] };
    }
    let evidence_for = |dialect| Some((dialect, evidence(&standard, &analyze_as(dialect, is_template))?));
    let vendors = Dialect::with_engines().filter_map(evidence_for).max_set_by_key(|(_, evidence)| *evidence);
    Observation { is_template, vendors }
}

fn evidence(standard: &Analysis, in_dialect: &Analysis) -> Option<Evidence> {
    let has_feature = !in_dialect.document.vendor_features.is_empty();
    let has_fewer_errors = errors(in_dialect) < errors(standard);
    if has_feature && has_fewer_errors {
        return Some(Evidence::Extension);
    }
    (has_fewer_errors && errors(in_dialect) == (0, 0)).then_some(Evidence::LenientSyntax)
}

/// The syntax errors, and then all errors but undeclared prefixes, which a dialect would hide.
fn errors(analysis: &Analysis) -> (usize, usize) {
    let others = analysis.count(Severity::Error).saturating_sub(count(analysis, Rule::UndeclaredPrefix));
    (analysis.syntax_errors, others)
}

fn count(analysis: &Analysis, rule: Rule) -> usize {
    analysis.all_diagnostics.iter().filter(|diagnostic| diagnostic.rule == rule).count()
}
