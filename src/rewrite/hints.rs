//! The query hints of Blazegraph and Neptune.

use super::file::File;
use super::report::{Obstacle, Report};
use super::templates;
use crate::diagnostic::Fix;
use crate::dialect::{self, Profile};
use crate::rewrite::templates::remove_statement;
use crate::syntax::ast::{self, AstNode};

pub fn is_hint<'a>(file: &File<'_, 'a>, triples: ast::Triples<'a>) -> bool {
    reader(file, triples).is_some()
}

/// The first engine that takes the triples for a hint.
fn reader<'a>(file: &File<'_, 'a>, triples: ast::Triples<'a>) -> Option<&'static Profile> {
    let subject = file.iri(triples.subject())?;
    dialect::engines_where(|engine| engine.is_hint(&subject)).next()
}

pub fn check(file: &File, report: &mut Report) {
    for hint in file.all::<ast::Triples>() {
        let Some(reader) = reader(file, hint).filter(|reader| reader.hints != file.settings.destination().hints) else {
            continue;
        };
        let help = "remove it; another engine looks for it in the data, and finds no rows";
        report.fixable(hint.span(), format!("only {} reads this query hint", reader.engine), help, || {
            if templates::is_positional(hint.syntax().text()) {
                return Err(Obstacle(templates::IN_THE_WAY));
            }
            Ok(Fix::new_unsafe("Remove the hint", remove_statement(file, hint.syntax())?))
        });
    }
}
