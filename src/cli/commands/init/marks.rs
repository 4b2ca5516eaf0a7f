//! Finds the engines that a project names in its build, compose and server files.

use std::path::Path;

use itertools::Itertools;

use super::survey::Survey;
use crate::dialect::{Dialect, Profile};
use crate::project::other_files::read_start;
use crate::project::paths::has_extension;

/// Dependencies stand near the start of such a file. A longer one is read only this far.
const MAX_BYTES: usize = 256 << 10;

/// How the names of the files start that list packages.
#[rustfmt::skip]
const BUILD_FILES: &[&str] = &[
    "pom.xml", "build.gradle", "libs.versions.toml", "build.sbt", "deps.edn", "project.clj", "requirements",
    "pyproject.toml", "setup.py", "setup.cfg", "Pipfile", "environment.y", "package.json", "Cargo.toml",
];
const SERVER_FILES: &[&str] = &["Dockerfile", "docker-compose", "compose.", "Qleverfile", "virtuoso.ini"];
const SERVER_EXTENSIONS: &[&str] = &["properties", "tf", "ttl"];

/// An engine, and the outermost file that names it.
pub struct Mark<'a> {
    pub dialect: Dialect,
    pub file: &'a Path,
}

/// The servers, or if there are none, the libraries. A library is often only the client of a server.
pub fn find(survey: &Survey) -> Vec<Mark<'_>> {
    let mut marks = find_in(survey, SERVER_FILES, SERVER_EXTENSIONS, |engine| engine.server_marks);
    if marks.is_empty() {
        marks = find_in(survey, BUILD_FILES, &[], |engine| engine.library_marks);
        // A package in a folder of its own has little to do with the queries outside it.
        marks.retain(|mark| {
            let folder = mark.file.parent().unwrap_or(mark.file);
            survey.queries.iter().filter(|query| query.path.starts_with(folder)).count() * 2 >= survey.queries.len()
        });
    }
    // GraphDB's files also name RDF4J.
    let bases: Vec<&str> = marks.iter().map(|mark| mark.dialect.profile().based_on).collect();
    marks.retain(|mark| !bases.contains(&mark.dialect.profile().engine));
    marks
}

fn find_in<'a>(
    survey: &'a Survey,
    names: &[&str],
    extensions: &[&str],
    words: impl Fn(&Profile) -> &[&str],
) -> Vec<Mark<'a>> {
    let mut marks: Vec<Mark> = Vec::new();
    for file in survey.other_files.iter().sorted_by_key(|file| file.components().count()) {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let is_named = names.iter().any(|start| name.starts_with(start));
        if !is_named && !has_extension(file, extensions) {
            continue;
        }
        // A Turtle file that configures a server shows it in its prefixes.
        let limit = if is_named { MAX_BYTES } else { 4 << 10 };
        let bytes = read_start(&survey.folder.join(file), limit).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        let lines = text.lines().filter(|line| !line.trim_start().starts_with(['#', '/']) && is_setting(&name, line));
        let lines: Vec<&str> = lines.chain([&*name]).collect();
        for dialect in Dialect::with_engines() {
            let is_marked = words(dialect.profile()).iter().any(|word| lines.iter().any(|line| line.contains(word)));
            if is_marked && marks.iter().all(|mark| mark.dialect != dialect) {
                marks.push(Mark { dialect, file });
            }
        }
    }
    marks
}

/// Data may speak of any engine, and npm's `rdflib` is another library than Python's.
fn is_setting(file_name: &str, line: &str) -> bool {
    match file_name.rsplit('.').next() {
        Some("ttl") => {
            line.trim_start().trim_start_matches('@').get(..6).is_some_and(|word| word.eq_ignore_ascii_case("prefix"))
        }
        Some("json") => !line.contains("rdflib"),
        _ => true,
    }
}
