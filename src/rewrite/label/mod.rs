//! Wikidata's label service.
//!
//! For each row, the service looks up a property of a subject in a list of languages, and binds a target variable.
//! It never adds or drops a row, it skips a subject that has no value, and it keeps a target that has one.
//!
//! 1. `call` reads what each SERVICE asks for.
//! 2. `lookups` decides which of those lookups the query needs.
//! 3. `placement` finds where they can stand in their group.
//! 4. `write` writes them, and `layout` indents them.
//!
//! One fix replaces all the calls of a query or subquery, because they share its variables.

mod call;
mod layout;
mod lookups;
mod placement;
mod scope;
mod write;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::call::Call;
pub use self::call::languages_without_mul;
use self::write::Writer;
use super::file::{File, service_head};
use super::names::expand_star;
use super::report::{Obstacle, Report, Rewrite};
use crate::algebra::{Element, ElementKind, Group, Select};
use crate::diagnostic::Fix;
use crate::rewrite::templates::remove_statement;
use crate::syntax::ast::AstNode;
use crate::text::Span;
use crate::vocabulary::wikidata::LABEL_SERVICE;

/// How many calls one query or subquery may have.
const MAX_CALLS: usize = 50;

const HELP: &str =
    "match each label in an OPTIONAL, with a FILTER on its language; to fall back on `mul`, turn on `missing-mul`";

pub fn check(file: &File, report: &mut Report) {
    let mut groups = FxHashMap::<Span, &Group>::default();
    for &group in &file.parts.groups {
        let is_vendor = |element: &&Element| matches!(element.kind, ElementKind::Vendor(_));
        for element in group.elements.iter().filter(is_vendor) {
            // A named subquery is in the algebra once for each INCLUDE.
            groups.entry(element.span).or_insert(group);
        }
    }
    let located = file.services(LABEL_SERVICE).map(|service| (service, groups.get(&service.span()).copied()));
    let by_query = located
        .into_group_map_by(|(_, group)| group.and_then(|group| scope::query_of(file, group)).map(|select| select.span));

    for (_, services) in by_query.into_iter().sorted_by_key(|(span, _)| *span) {
        let mut shared: Option<Rewrite> = None;
        let rewrite_all = || {
            let select = services[0].1.and_then(|group| scope::query_of(file, group)).ok_or(HELP)?;
            if services.len() > MAX_CALLS {
                return Err(Obstacle(HELP));
            }
            let calls = services.iter().map(|(service, group)| Call::read(file, select, *service, group.ok_or(HELP)?));
            rewrite(file, select, calls.try_collect()?)
        };
        for (service, _) in &services {
            let message = "only the Wikidata Query Service has the label service";
            report.fixable(service_head(*service), message, HELP, || shared.get_or_insert_with(rewrite_all).clone());
        }
    }
}

fn rewrite<'a>(file: &File<'_, 'a>, select: &'a Select, mut calls: Vec<Call<'a>>) -> Rewrite {
    lookups::keep_needed(file, select, &mut calls)?;
    let services: Vec<Span> = calls.iter().map(|call| call.statement.span()).collect();
    let mut writer = Writer::new(file);
    let mut edits = Vec::new();
    let by_group = calls.iter().into_group_map_by(|call| call.group.span);
    for (_, calls) in by_group.into_iter().sorted_by_key(|(span, _)| *span) {
        let mut replaced = None;
        if calls.iter().any(|call| !call.lookups.is_empty()) {
            let placement = placement::find(file, select, &calls, &services)?;
            replaced = placement.replaced_statement();
            edits.extend(writer.write(&calls, &placement));
        }
        for call in calls.iter().filter(|call| Some(call.statement) != replaced) {
            edits.extend(remove_statement(file, call.statement)?);
        }
    }
    if writer.has_added_variables() {
        edits.extend(expand_star(file, select)?);
    }
    // Two calls on one line may both claim the space between them.
    edits.sort_by_key(|edit| edit.span);
    for index in 1..edits.len() {
        let start = edits[index].span.start().max(edits[index - 1].span.end());
        edits[index].span = Span::new(start, edits[index].span.end());
    }
    Ok(Fix::new_unsafe("Look up the labels with OPTIONAL", edits))
}
