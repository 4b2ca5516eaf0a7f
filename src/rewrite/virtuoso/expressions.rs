//! Operators, aggregates and functions.

use super::super::file::File;
use super::super::report::{Obstacle, Report, Rewrite};
use crate::diagnostic::{Edit, Fix};
use crate::dialect::engines::virtuoso;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::Span;
use crate::text::wording::excerpt;

const SEPARATOR_HELP: &str = "write `GROUP_CONCAT(?x; SEPARATOR = \", \")`, with a constant separator";

pub fn check(file: &File, report: &mut Report) {
    for &node in &file.nodes {
        let span = node.span();
        match node.kind() {
            kind @ (Kind::Ampersands | Kind::Bars) if node.text() != kind.spelling() => {
                report.fixable(
                    span,
                    format!("only Virtuoso has `{}`", node.text()),
                    "write `&&` for AND, and `||` for OR",
                    || {
                        Ok(Fix::new_safe(
                            format!("Change to `{}`", kind.spelling()),
                            [Edit::replace(span, kind.spelling())],
                        ))
                    },
                );
            }
            Kind::ScalarSubquery => {
                let help = "use EXISTS, or join the subquery to the pattern and use its variable";
                report.unfixable(span, "only Virtuoso allows a subquery in an expression", help);
            }
            Kind::Backquoted => {
                let help = "name the value with BIND, and use the variable";
                report.unfixable(span, "only Virtuoso allows an expression in backquotes", help);
            }
            _ => {}
        }
    }
    for call in file.all::<ast::Call>() {
        if call.name().kind() == Kind::Builtin {
            check_aggregate(file, report, call);
        } else if let Some(iri) = file.iri(call.name()).filter(|iri| virtuoso::PROFILE.is_built_in(iri)) {
            let message = format!("only Virtuoso has `{}`", excerpt(call.name().text()));
            let name = iri.rsplit([':', '#']).next().unwrap_or_default().to_ascii_uppercase();
            if matches!(name.as_str(), "SAMPLE" | "GROUP_CONCAT" | "GROUP_CONCAT_DISTINCT") {
                report.fixable(call.name().span(), message, "use the standard aggregate", || {
                    standard_aggregate(file, call, &name)
                });
            }
        }
    }
}

fn check_aggregate(file: &File, report: &mut Report, call: ast::Call) {
    let node = call.syntax();
    let name = call.name();
    if let Some(distinct) = node.child(Kind::Distinct).filter(|distinct| name.next_sibling() == Some(*distinct)) {
        const HELP: &str = "write `COUNT(DISTINCT …)`";
        report.fixable(name.span(), "only Virtuoso has COUNT without brackets", HELP, || {
            let last = node.tokens().last().filter(|_| node.inner_comments().is_empty()).ok_or(HELP)?;
            let open = Edit::replace(Span::new(name.span().end(), distinct.span().start()), "(");
            Ok(Fix::new_safe("Add the brackets", [open, Edit::replace(last.span(), format!("{})", last.text()))]))
        });
    } else if let Some(comma) = node.child(Kind::Comma).filter(|_| name.text().eq_ignore_ascii_case("GROUP_CONCAT")) {
        report.fixable(comma.span(), "only Virtuoso takes the separator as an argument", SEPARATOR_HELP, || {
            Ok(Fix::new_safe("Write `; SEPARATOR =`", [name_separator(file, call)?]))
        });
    }
}

fn name_separator(file: &File, call: ast::Call) -> Result<Edit, Obstacle> {
    let comma = call.syntax().child(Kind::Comma).ok_or(SEPARATOR_HELP)?;
    let separator = comma.next_sibling().filter(|next| next.kind() == Kind::String && call.arguments().count() == 2);
    let has_space = separator.map(Node::span).ok_or(SEPARATOR_HELP)?.start() > comma.span().end();
    Ok(Edit::replace(comma.span(), file.styled(if has_space { "; SEPARATOR =" } else { "; SEPARATOR = " })))
}

/// `name` is that of an aggregate in `sql:`.
fn standard_aggregate(file: &File, call: ast::Call, name: &str) -> Rewrite {
    let open = call.syntax().child(Kind::OpenParen).ok_or(SEPARATOR_HELP)?;
    let mut edits = vec![Edit::replace(call.name().span(), file.styled(name.trim_end_matches("_DISTINCT")))];
    if name.ends_with("_DISTINCT") && !call.is_distinct() {
        edits.push(Edit::replace(open.span(), file.styled("(DISTINCT ")));
    }
    if name != "SAMPLE" {
        edits.push(name_separator(file, call)?);
    }
    Ok(Fix::new_unsafe("Use the standard aggregate", edits))
}
