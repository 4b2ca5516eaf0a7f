//! Relaxes the errors for what the project's store seems to accept, where no dialect covers that store.

use std::path::Path;

use itertools::Itertools;

use super::draft::{Draft, Scope, file_pattern};
use super::folders::{Need, assign, describe};
use super::survey::Analyzed;
use crate::diagnostic::{Rule, Severity};
use crate::dialect::Feature;
use crate::settings::Target;
use crate::syntax::Kind;

/// In fewer files, another vendor's keyword may be a mistake.
const MIN_FILES_WITH_FOREIGN_SYNTAX: usize = 3;
/// What the standard forbids, but engines such as RDFLib run. Stores with RDF-star can delete `<< … >>`.
const TOLERATED: [Rule; 3] = [Rule::UngroupedVariable, Rule::ReboundVariable, Rule::ForbiddenUpdateTerm];
const MIN_FILES_WITH_TOLERATED: usize = 2;
/// If at most one file in this many breaks such a rule, those are mistakes.
const FILES_PER_MISTAKE: usize = 25;

pub fn choose(files: &[Analyzed], draft: &mut Draft) {
    skip_foreign_syntax(files, draft);
    for rule in TOLERATED {
        tolerate(rule, files, draft);
    }
}

fn skip_foreign_syntax(files: &[Analyzed], draft: &mut Draft) {
    let owners = files.iter().map(|file| &file.analysis.tree.foreign_engines).filter(|engines| !engines.is_empty());
    if owners.clone().count() < MIN_FILES_WITH_FOREIGN_SYNTAX {
        return;
    }
    let accepts_turtle = owners.clone().flatten().any(|engine| engine.has(Feature::TurtleDeclarations));
    let is_foreign = |file: &&Analyzed| {
        !file.analysis.tree.foreign_engines.is_empty() || (accepts_turtle && has_turtle_declaration(file))
    };
    let paths: Vec<&Path> = files.iter().filter(is_foreign).map(|file| file.path).collect();
    let reason = format!(
        "syntax that sparqlint cannot read ({}) is in {}. Most rules skip such files.",
        owners.map(|engines| engines.iter().map(|profile| profile.engine).join(" and ")).unique().join("; "),
        describe(&paths),
    );
    // It comes after the overrides for folders.
    let scope = Scope { depth: usize::MAX, patterns: paths.into_iter().map(file_pattern).collect() };
    let section = draft.section(&scope);
    section.explain(Rule::SyntaxError.name(), &reason);
    section.set_in_table("rules", Rule::SyntaxError.name(), "off");
}

fn has_turtle_declaration(file: &Analyzed) -> bool {
    let mut nodes = file.analysis.root().descendants();
    nodes.any(|node| node.kind() == Kind::PrefixDeclaration && node.text().starts_with('@'))
}

fn tolerate(rule: Rule, files: &[Analyzed], draft: &mut Draft) {
    let breaks_rule = |file: &Analyzed| {
        let settings = &file.analysis.settings;
        let is_for_unknown_store = settings.target == Some(Target::Endpoint) && !settings.dialect.has_engine();
        let mut diagnostics = file.analysis.all_diagnostics.iter();
        is_for_unknown_store && diagnostics.any(|found| found.rule == rule && found.severity == Severity::Error)
    };
    let affected = files.iter().filter(|file| breaks_rule(file)).count();
    if affected < MIN_FILES_WITH_TOLERATED || affected * FILES_PER_MISTAKE <= files.len() {
        return;
    }
    let needs = files.iter().map(|file| Need { path: file.path, value: breaks_rule(file).then_some("warning") });
    for assignment in assign(&needs.collect_vec(), None) {
        let files = describe(&assignment.files);
        let reason = format!("it is broken in {files}. Some engines accept that. Remove this if yours does not.");
        let section = draft.section(&assignment.scope);
        section.explain(rule.name(), &reason);
        section.set_in_table("rules", rule.name(), assignment.value);
    }
}
