//! Turns off the syntax errors of the files that are written for an engine which has no dialect.

use std::path::Path;

use itertools::Itertools;

use super::draft::{Draft, Scope, file_pattern};
use super::folders::describe;
use super::survey::Analyzed;
use crate::diagnostic::Rule;
use crate::dialect::Feature;
use crate::syntax::Kind;

/// In fewer files, another vendor's keyword may be a mistake.
const MIN_FILES_WITH_FOREIGN_SYNTAX: usize = 3;
pub fn choose(files: &[Analyzed], draft: &mut Draft) {
    let owners = files.iter().filter_map(|file| file.analysis.tree.foreign_engine);
    if owners.clone().count() < MIN_FILES_WITH_FOREIGN_SYNTAX {
        return;
    }
    let accepts_turtle = owners.clone().any(|engine| engine.has(Feature::TurtleDeclarations));
    let is_foreign = |file: &&Analyzed| {
        file.analysis.tree.foreign_engine.is_some() || (accepts_turtle && has_turtle_declaration(file))
    };
    let paths: Vec<&Path> = files.iter().filter(is_foreign).map(|file| file.path).collect();
    let reason = format!(
        "syntax that sparqlint cannot read ({}) is in {}. Most rules skip such files.",
        owners.map(|profile| profile.engine).unique().join("; "),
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
