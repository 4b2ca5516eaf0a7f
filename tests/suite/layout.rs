//! The rules on imports that docs/architecture.md states. Test-only code is exempt.
//!
//! The checks read paths in the source. They do not see a method that is called on a value whose type is not named.

mod modules;
mod tokens;

use std::collections::BTreeSet;

use modules::{Crate, Segments};

use crate::support::{Folder, assert_none, project};

/// A folder of `src/` may import only from those before it.
const ORDER: &[&str] = &[
    "text",
    "diagnostic",
    "vocabulary",
    "conventions",
    "dialect",
    "regex",
    "settings",
    "syntax",
    "format",
    "algebra",
    "rdf",
    "safety",
    "semantic",
    "edits",
    "rewrite",
    "lint",
    "embedded",
    "analysis",
    "eval",
    "witness",
    "report",
    "explain",
    "editor",
    "project",
    "run",
    "cli",
];

/// What the folders before `project` must not use.
const IO_PATHS: &[&str] = &["std::fs", "std::net", "tokio", "reqwest", "clap"];

fn rank(folder: &str) -> Option<usize> {
    ORDER.iter().position(|known| *known == folder)
}

fn order_violations(code: &Crate) -> Vec<String> {
    let mut violations = Vec::new();
    for module in code.modules.keys() {
        if let [folder] = module.as_slice()
            && rank(folder).is_none()
        {
            violations.push(format!("{folder} is not listed in ORDER"));
        }
    }
    for ((user, used), path) in code.dependencies() {
        let ranks = [&user, &used].map(|module| rank(module.first()?));
        if let [Some(user_rank), Some(used_rank)] = ranks
            && user_rank < used_rank
        {
            violations.push(format!("{} uses {path}", user.join("::")));
        }
    }
    violations
}

/// The imports that lie on a cycle among the files and folders of one folder.
fn cycle_violations(code: &Crate) -> Vec<String> {
    let mut edges = Vec::new();
    for ((user, used), path) in code.dependencies() {
        // Nothing differs when one module contains the other, so items of a `mod.rs` do not count in its own folder.
        if let Some(level) = user.iter().zip(&used).position(|(left, right)| left != right) {
            let description = format!("{} uses {path} from {}", user.join("::"), used.join("::"));
            edges.push(Edge { from: user[..=level].to_vec(), to: used[..=level].to_vec(), description });
        }
    }
    let on_cycles = edges.iter().filter(|edge| reaches(&edges, &edge.to, &edge.from));
    on_cycles.map(|edge| edge.description.clone()).collect()
}

struct Edge {
    from: Segments,
    to: Segments,
    description: String,
}

fn reaches(edges: &[Edge], start: &Segments, goal: &Segments) -> bool {
    let mut seen = BTreeSet::new();
    let mut pending = vec![start];
    while let Some(module) = pending.pop() {
        if seen.insert(module) {
            pending.extend(edges.iter().filter(|edge| edge.from == *module).map(|edge| &edge.to));
        }
    }
    seen.contains(goal)
}

/// The category and the name of the rule that a module belongs to.
fn rule_of(module: &[String]) -> Option<&[String]> {
    let path = module.get(..4)?;
    (path[..2] == ["lint", "rules"]).then_some(&path[2..])
}

fn rule_violations(code: &Crate) -> Vec<String> {
    let mut violations = Vec::new();
    for ((user, used), path) in code.dependencies() {
        if let (Some(user_rule), Some(used_rule)) = (rule_of(&user), rule_of(&used))
            && user_rule != used_rule
        {
            violations.push(format!("{} uses {path}", user.join("::")));
        }
    }
    violations
}

/// Other code asks a profile for a feature, so that a new engine inherits nothing by accident.
fn dialect_violations(code: &Crate) -> Vec<String> {
    let is_variant = |name: &str| name.starts_with(char::is_uppercase) && name != "ALL";
    let names_dialect =
        |pair: &[String]| (pair[0] == "Dialect" && is_variant(&pair[1])) || pair == ["dialect", "engines"];
    let mut violations = Vec::new();
    for (name, module) in &code.modules {
        if name.first().is_none_or(|folder| folder != "dialect" && folder != "rewrite") {
            let paths = module.paths.iter().filter(|path| path.windows(2).any(names_dialect));
            violations.extend(paths.map(|path| format!("{} uses {}", name.join("::"), path.join("::"))));
        }
    }
    violations
}

fn io_violations(code: &Crate) -> Vec<String> {
    let mut violations = Vec::new();
    for (name, module) in &code.modules {
        if name.first().is_none_or(|folder| rank(folder) >= rank("project")) {
            continue;
        }
        for io_path in IO_PATHS {
            let prefix: Segments = io_path.split("::").map(str::to_owned).collect();
            if module.paths.iter().any(|path| path.starts_with(&prefix)) {
                violations.push(format!("{} uses {io_path}", name.join("::")));
            }
        }
    }
    violations
}

fn library() -> Crate {
    let mut library = Crate::read(&project().join("src"));
    library.add_rules(&project().join("src/lint/rules"));
    library
}

#[test]
fn a_folder_imports_only_from_those_before_it() {
    assert_none(&order_violations(&library()));
}

#[test]
fn the_library_has_no_import_cycle() {
    assert_none(&cycle_violations(&library()));
}

#[test]
fn the_language_server_has_no_import_cycle() {
    assert_none(&cycle_violations(&Crate::read(&project().join("lsp/src"))));
}

#[test]
fn no_rule_imports_another_rule() {
    let library = library();
    assert!(library.modules.keys().any(|module| rule_of(module).is_some()), "no rules in src/lint/rules");
    assert_none(&rule_violations(&library));
}

#[test]
fn the_folders_before_project_do_no_io() {
    assert_none(&io_violations(&library()));
}

#[test]
fn only_the_profiles_and_the_rewrites_name_a_dialect() {
    assert_none(&dialect_violations(&library()));
    let code = planted(&[
        ("lib.rs", "mod lint; mod rewrite;"),
        ("lint.rs", "fn f(d: Dialect) -> bool { d == Dialect::Virtuoso || d == Dialect::default() }"),
        ("rewrite.rs", "const D: Dialect = Dialect::Virtuoso;"),
    ]);
    assert_eq!(dialect_violations(&code), ["lint uses Dialect::Virtuoso"]);
}

fn planted(files: &[(&str, &str)]) -> Crate {
    let folder = Folder::with(files);
    Crate::read(&folder.path(""))
}

#[test]
fn finds_an_import_from_a_later_folder() {
    let code = planted(&[
        ("lib.rs", "mod text; mod syntax; mod lint; mod misc; pub use lint::Context;"),
        ("text.rs", "fn f<'a>(_: &'a str) { let _ = ('\"', \"\\\"\"); crate::syntax::parse(); }"),
        ("syntax.rs", "use crate::{text::{self, f as g,}, Context}; pub fn parse() {}"),
        ("lint.rs", "use crate::syntax::parse; pub struct Context;"),
        ("misc.rs", ""),
    ]);
    let expected = ["misc is not listed in ORDER", "syntax uses crate::Context", "text uses crate::syntax::parse"];
    assert_eq!(order_violations(&code), expected);
}

#[test]
fn ignores_comments_strings_and_test_code() {
    let text = r##"
        // crate::lint::check
        /* std::fs */
        const A: &str = "crate::lint::check";
        const B: &str = r#"" std::fs::read"#;
        #[cfg(test)] mod testing;
        #[cfg(test)] use crate::lint::{check};
        #[cfg(all(test, feature = "run"))] mod tests { use crate::lint::check; use std::fs; }
        use std::net::IpAddr;
    "##;
    let code = planted(&[("lib.rs", "mod text; mod lint;"), ("text.rs", text), ("lint.rs", "pub fn check() {}")]);
    assert_none(&order_violations(&code));
    assert_eq!(io_violations(&code), ["text uses std::net"]);
}

#[test]
fn finds_a_cycle_through_reexports() {
    let code = planted(&[
        ("main.rs", "mod safety;"),
        ("safety/mod.rs", "mod a; mod b; mod c; mod d; pub use a::A; pub use b::*; pub struct Shared(d::D);"),
        ("safety/a.rs", "use super::{B, Shared}; pub struct A;"),
        ("safety/b.rs", "pub struct B(crate::safety::c::C);"),
        ("safety/c/mod.rs", "mod inner; pub struct C;"),
        ("safety/c/inner.rs", "use crate::safety::*; fn f(_: A) {}"),
        ("safety/d.rs", "use super::{A, Shared}; pub struct D;"),
    ]);
    let expected = [
        "safety::a uses super::B from safety::b",
        "safety::b uses crate::safety::c::C from safety::c",
        "safety::c::inner uses A from safety::a",
    ];
    assert_eq!(cycle_violations(&code), expected);
}

#[test]
fn finds_a_rule_that_imports_another() {
    let code = planted(&[
        ("lib.rs", "mod lint { mod helpers; mod rules { mod style { mod a; mod b; } } }"),
        ("lint/helpers.rs", "pub fn shared() {}"),
        ("lint/rules/style/a.rs", "use super::b::check; use crate::lint::helpers::shared;"),
        ("lint/rules/style/b/mod.rs", "mod part; pub fn check() { part::f() }"),
        ("lint/rules/style/b/part.rs", "pub fn f() {}"),
    ]);
    assert_eq!(rule_violations(&code), ["lint::rules::style::a uses super::b::check"]);
}

#[test]
fn finds_io_before_project() {
    let code = planted(&[
        ("lib.rs", "mod eval; mod report; mod project;"),
        ("eval.rs", "use std::{fmt, fs}; async fn f() { tokio::task::yield_now().await }"),
        ("report.rs", "#[derive(clap::ValueEnum)] enum Format {}"),
        ("project.rs", "use std::fs;"),
    ]);
    assert_eq!(io_violations(&code), ["eval uses std::fs", "eval uses tokio", "report uses clap"]);
}
