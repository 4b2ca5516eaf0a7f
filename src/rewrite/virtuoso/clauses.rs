//! The clauses of a query, and what stands around it.

use itertools::Itertools;

use super::super::file::File;
use super::super::report::{Obstacle, Report, Rewrite};
use super::super::templates;
use crate::algebra::{Column, Select};
use crate::diagnostic::{Edit, Fix};
use crate::edits::remove;
use crate::edits::separator;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};

pub fn check(file: &File, report: &mut Report) {
    for &node in &file.nodes {
        let parent = node.parent().map(Node::kind);
        match (node.kind(), parent) {
            (Kind::VersionDeclaration, _) if node.head().kind() != Kind::Version => {
                check_sql_marker(file, report, node)
            }
            (Kind::Pragma, _) => {
                let help = "remove it, and get its effect from the query or from the settings of the new engine";
                report.unfixable(node.span(), "only Virtuoso has DEFINE", help);
            }
            (Kind::Comma, Some(Kind::SelectClause | Kind::GroupClause | Kind::HavingClause | Kind::OrderClause)) => {
                check_comma(file, report, node);
            }
            (Kind::Integer, _) if is_order_key(node) => {
                let message = "only Virtuoso orders by the number of a column";
                report.fixable(node.span(), message, NAME_THE_COLUMN, || name_column(node));
            }
            (Kind::DatasetClause, Some(Kind::Query)) => check_dataset(report, node),
            _ => {}
        }
    }
    for select in file.parts.selects.iter().filter(|select| select.group_clause.is_none() && !select.keys.is_empty()) {
        let message = "only Virtuoso groups by the columns that have no aggregate";
        report.fixable(select.aggregates[0].span, message, "add GROUP BY", || group_by(file, select));
    }
}

fn check_sql_marker(file: &File, report: &mut Report, marker: Node) {
    report.fixable(marker.span(), "only Virtuoso's SQL interface needs the word SPARQL", "remove it", || {
        let root = ast::Root::of(marker);
        let end = root.query().and(root.syntax().child(Kind::Semicolon));
        let edits = [marker].into_iter().chain(end).map(|node| remove(file, node.span())).collect_vec();
        Ok(Fix::new_unsafe("Remove it", edits))
    });
}

fn check_comma(file: &File, report: &mut Report, comma: Node) {
    report.fixable(comma.span(), "only Virtuoso allows commas in this list", "remove the comma", || {
        let text = file.source.text();
        let has_space_before = text[..comma.span().start()].ends_with(char::is_whitespace);
        let edit = if has_space_before {
            remove(file, comma.span())
        } else {
            let has_space_after = text[comma.span().end()..].starts_with(char::is_whitespace);
            Edit::replace(comma.span(), if has_space_after { "" } else { " " })
        };
        Ok(Fix::new_safe("Remove the comma", [edit]))
    });
}

const NAME_THE_COLUMN: &str = "write the variable of that column";

/// Whether the number is a whole key, as in `2`, `DESC 2` and `DESC(2)`.
fn is_order_key(number: Node) -> bool {
    let owner = number.ancestors().skip(1).find(|node| node.kind() != Kind::Bracketed);
    owner.is_some_and(|owner| matches!(owner.kind(), Kind::OrderClause | Kind::OrderKey))
}

fn name_column(number: Node) -> Rewrite {
    let query = number.ancestors().find_map(ast::Query::cast).ok_or(NAME_THE_COLUMN)?;
    let clause = query.select_clause().filter(|clause| clause.hole().is_none()).ok_or(NAME_THE_COLUMN)?;
    let index = number.text().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    let item = index.and_then(|index| clause.items().nth(index)).ok_or(NAME_THE_COLUMN)?;
    let variable = match ast::Alias::cast(item) {
        Some(alias) => alias.name().and_then(ast::AliasName::variable).ok_or(NAME_THE_COLUMN)?,
        None => item,
    };
    let edit = match number.parent().filter(|parent| parent.kind() == Kind::OrderKey) {
        Some(key) if key.inner_comments().is_empty() => {
            Edit::replace(key.span(), format!("{}({})", key.head().text(), variable.text()))
        }
        Some(_) => return Err(Obstacle(NAME_THE_COLUMN)),
        None => Edit::replace(number.span(), variable.text()),
    };
    Ok(Fix::new_safe("Write the variable", [edit]))
}

fn check_dataset(report: &mut Report, clause: Node) {
    let is_in_subquery = clause.ancestors().filter(|node| node.kind() == Kind::Query).count() > 1;
    if clause.has(Kind::Not) {
        let help = "list the other graphs with FROM, or match `GRAPH ?g` and filter `?g`";
        report.unfixable(clause.span(), "only Virtuoso has NOT FROM", help);
    } else if is_in_subquery {
        report.unfixable(
            clause.span(),
            "only Virtuoso allows FROM in a subquery",
            "put GRAPH around the subquery's pattern",
        );
    }
}

fn group_by(file: &File, select: &Select) -> Rewrite {
    if select.is_partial || templates::has_tags(file, select.head) {
        return Err(Obstacle(templates::IN_THE_WAY));
    }
    let keys = select.keys.iter().map(Column::target).map(|key| file.text(key.span)).join(" ");
    let lines = file.lines();
    let pattern = file.root().covering(select.pattern.span);
    let space = if file.spans_lines(select.span) && lines.starts_line(select.span.start()) {
        separator(lines, select.span.start())
    } else {
        " ".to_owned()
    };
    let end = pattern.trailing_comment().filter(|_| space != " ").unwrap_or(pattern.span()).end();
    Ok(Fix::new_safe("Add GROUP BY", [Edit::insert(end, format!("{space}{} {keys}", file.styled("GROUP BY")))]))
}
