//! Blazegraph's query hints.

use super::file::File;
use super::report::{Obstacle, Report};
use super::templates;
use crate::diagnostic::Fix;
use crate::dialect::engines::wikidata::HINTS;
use crate::rewrite::templates::remove_statement;
use crate::syntax::ast::{self, AstNode};

pub fn is_hint<'a>(file: &File<'_, 'a>, triples: ast::Triples<'a>) -> bool {
    file.iri(triples.subject()).is_some_and(|subject| subject.starts_with(HINTS))
}

pub fn check(file: &File, report: &mut Report) {
    for hint in file.all().filter(|triples| is_hint(file, *triples)) {
        let help = "remove it; another engine looks for it in the data, and finds no rows";
        report.fixable(hint.span(), "only Blazegraph reads query hints", help, || {
            if templates::is_positional(hint.syntax().text()) {
                return Err(Obstacle(templates::IN_THE_WAY));
            }
            Ok(Fix::new_unsafe("Remove the hint", remove_statement(file, hint.syntax())?))
        });
    }
}
