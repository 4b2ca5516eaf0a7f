//! Columns of SELECT that lack their brackets or their name.

use super::file::File;
use super::names::FreshNames;
use super::report::Report;
use crate::diagnostic::{Edit, Fix};
use crate::dialect::Feature;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};

pub fn check(file: &File, report: &mut Report) {
    let mut names = FreshNames::new(file);
    for clause in file.all::<ast::SelectClause>() {
        for (position, item) in clause.items().enumerate() {
            check_column(file, report, &mut names, item, position);
        }
    }
}

fn check_column(file: &File, report: &mut Report, names: &mut FreshNames, item: Node, position: usize) {
    let Some(alias) = ast::Alias::cast(item).filter(|_| !item.has(Kind::OpenParen)) else { return };
    let span = alias.span();
    let is_primary = matches!(item.head().kind(), Kind::Bracketed | Kind::Call) && alias.name().is_none();
    if !file.ties(if is_primary { Feature::UnnamedColumns } else { Feature::BareProjection }) {
        return;
    }
    let message = format!("a column without brackets or a name is an extension of {}", file.engine().engine);
    report.fixable(span, message, "write `(expression AS ?name)`", || {
        let brackets = ast::Bracketed::cast(item.head());
        // Replacing a token makes this fix wait for any other that puts text at the same place.
        let first = item.first_token();
        let open = Edit::replace(first.span(), format!("({}", first.text()));
        if alias.name().is_some() {
            return Ok(Fix::new_safe("Add the brackets", [open, Edit::insert(span.end(), ")")]));
        }
        if let Some(variable) =
            brackets.and_then(ast::Bracketed::expression).filter(|inner| inner.kind() == Kind::Variable)
            && item.inner_comments().is_empty()
        {
            let space = if file.source.text()[span.end()..].starts_with(char::is_alphanumeric) { " " } else { "" };
            return Ok(Fix::new_safe("Remove the brackets", [Edit::replace(span, variable.text().to_owned() + space)]));
        }
        // Virtuoso calls the column `callret-1`, and Jena `.1`. Neither is the name of a variable.
        let stem = if file.engine().has(Feature::BareProjection) { "callret_" } else { "column" };
        let name = format!(" {} {}", file.styled("AS"), names.variable(&format!("{stem}{position}")));
        let edits = match brackets.and_then(|brackets| brackets.syntax().child(Kind::CloseParen)) {
            Some(close) => vec![Edit::replace(close.span(), name + ")")],
            None => {
                let last = item.tokens().last().unwrap_or(item);
                let close = Edit::replace(last.span(), format!("{}{name})", last.text()));
                if last == first { vec![Edit::replace(span, format!("({}", close.text))] } else { vec![open, close] }
            }
        };
        Ok(Fix::new_unsafe("Name the column", edits))
    });
}
