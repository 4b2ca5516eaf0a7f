//! `SERVICE bd:sample`, which gives some of the matches of one triple pattern.

use super::file::{File, plain_string, service_head};
use super::report::{Obstacle, Report, Rewrite};
use super::templates;
use crate::diagnostic::{Edit, Fix};
use crate::dialect::engines::blazegraph::SERVICE_PARAMETER;
use crate::rewrite::templates::remove_statement;
use crate::syntax::ast::{self, AstNode, Block, PropertyItem, Statement};
use crate::syntax::{Kind, Node};

const SERVICE: &str = "http://www.bigdata.com/rdf#sample";
const DEFAULT_LIMIT: &str = "100";
const HELP: &str = "write a subquery with `ORDER BY RAND()` and LIMIT";

pub fn check(file: &File, report: &mut Report) {
    for service in file.services(SERVICE) {
        report.fixable(service_head(service), "only Blazegraph has `bd:sample`", HELP, || rewrite(file, service));
    }
}

pub fn is_sample<'a>(file: &File<'_, 'a>, token: Node<'a>) -> bool {
    file.is_iri(token, SERVICE)
}

fn rewrite<'a>(file: &File<'_, 'a>, service: ast::ServicePattern<'a>) -> Rewrite {
    let group = service.group().ok_or(HELP)?;
    let close = group.syntax().child(Kind::CloseBrace).ok_or(HELP)?;
    let head = service_head(service);
    if !file.tree.comments_in(head).is_empty() || templates::has_tags(file, service.span()) {
        return Err(Obstacle(HELP));
    }

    let mut edits = vec![Edit::replace(head, file.styled("{ SELECT * WHERE"))];
    let mut limit = DEFAULT_LIMIT;
    let mut is_random = true;
    let mut has_pattern = false;
    for statement in Block::from(group).statements() {
        let Statement::Triples(triples) = statement else { return Err(Obstacle(HELP)) };
        if !file.is_iri(triples.subject(), SERVICE_PARAMETER) {
            has_pattern = true;
            continue;
        }
        for item in triples.properties() {
            let PropertyItem::Property(property) = item else { return Err(Obstacle(templates::IN_THE_WAY)) };
            let parameter = file.iri(property.verb()).ok_or(HELP)?;
            let value = property.first_object().ok_or(HELP)?;
            match parameter.strip_prefix(SERVICE) {
                // The limit moves behind the pattern.
                Some(".limit") if has_pattern || !templates::is_positional(value.text()) => {
                    limit = number(file, value).ok_or(HELP)?;
                }
                Some(".sampleType" | ".seed") if templates::is_positional(value.text()) => return Err(Obstacle(HELP)),
                Some(".sampleType") => is_random = !value.text().contains("DENSE"),
                Some(".seed") => {}
                _ => return Err(Obstacle(HELP)),
            }
        }
        edits.extend(remove_statement(file, triples.syntax())?);
    }
    if !has_pattern {
        return Err(Obstacle(HELP));
    }
    let modifiers = file.styled(if is_random { "ORDER BY RAND() LIMIT" } else { "LIMIT" });
    edits.push(Edit::insert(close.span().end(), format!(" {modifiers} {limit} {}", file.styled("}"))));
    Ok(Fix::new_unsafe("Write a subquery", edits))
}

/// The value as it can stand after LIMIT.
fn number<'a>(file: &File, value: Node<'a>) -> Option<&'a str> {
    match value.kind() {
        Kind::Integer | Kind::Placeholder => Some(value.text()),
        Kind::Variable => file.has_parameter(&value.text()[1..]).then(|| value.text()),
        _ => plain_string(value).map(|(_, digits)| digits).filter(|digits| digits.parse::<u32>().is_ok()),
    }
}
