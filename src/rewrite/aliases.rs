//! `AS ?x` where the query already has a `?x`.
//!
//! The earlier variable gets the new name, so that the columns of the results keep theirs.

use itertools::Itertools;

use super::file::File;
use super::names::{FreshNames, expand_star, uses};
use super::report::{Obstacle, Report, Rewrite};
use super::templates;
use crate::algebra::{
    Assignment, Bindings, Certainty, Column, ElementKind, Expr, Group, Operator, ScopeKind, Select, Var,
};
use crate::diagnostic::{Edit, Fix};
use crate::dialect::{Feature, Restriction};
use crate::edits::{move_into_key, remove_key};
use crate::semantic::aliases::{has_aggregate, key_for};
use crate::semantic::scopes::select_of;
use crate::syntax::Kind;
use crate::syntax::ast::AstNode;
use crate::text::Span;
use crate::vocabulary::wikidata::LABEL_SERVICE;

const HELP: &str = "give one of the two another name";

pub fn check(file: &File, report: &mut Report) {
    if !file.settings.dialect.has_engine() {
        return;
    }
    let message =
        |var| format!("`{}` is already bound, and other engines do not let AS bind it again", file.variable(var));
    for select in file.parts.selects.iter().unique_by(|select| select.span) {
        for alias in select.columns().iter().filter_map(Column::assignment) {
            if is_reused(file, select, alias) {
                let destination = file.settings.destination();
                let is_hidden = select.is_grouped() && !select.grouped.contains(alias.target.var);
                let accepts_hidden =
                    file.settings.to.is_some() && !destination.refuses(Restriction::AliasOfHiddenVariable);
                if !file.ties(Feature::AliasReusesName) || (is_hidden && accepts_hidden) {
                    continue;
                }
                report.fixable(alias.target.span, message(alias.target.var), HELP, || {
                    rename_for_column(file, select, alias)
                });
            } else if let Some(key) = key_for(select, alias).filter(|_| file.ties(Feature::AliasInGroupBy)) {
                check_key(file, report, select, alias, key);
            }
        }
    }
    if file.engine().has(Feature::BindCompares) && file.ties(Feature::BindCompares) {
        for group in file.parts.groups.iter().unique_by(|group| group.span) {
            for (statement, bind) in rebindings(group) {
                report.fixable(bind.target.span, message(bind.target.var), HELP, || {
                    rewrite_bind(file, group, statement, bind)
                });
            }
        }
    }
}

/// The standard allows this after a grouping that drops the variable, but QLever does not.
pub fn is_reused(file: &File, select: &Select, alias: &Assignment) -> bool {
    let var = alias.target.var;
    let is_computed_key = |key: &Column| key.assignment().is_some_and(|key| key.target.var == var);
    (select.pattern.bindings.contains(var) || select.keys.iter().any(is_computed_key)) && !file.is_parameter(var)
}

fn check_key(file: &File, report: &mut Report, select: &Select, alias: &Assignment, key: &Column) {
    // The lowering adds the keys of Virtuoso's implicit grouping.
    if select.group_clause.is_none() {
        return;
    }
    const HELP: &str = "remove it from GROUP BY, or move its expression there";
    let key = key.target();
    let message = format!("other engines do not let GROUP BY list the alias `{}`", file.variable(key.var));
    report.fixable(key.span, message, HELP, || {
        // Virtuoso groups by the value of the alias. Without an aggregate, that is the same as naming it in GROUP BY.
        let is_needed = alias.value.any(|part| part.var().is_some_and(|var| !select.grouped.contains(var)));
        let fix = if is_needed && !has_aggregate(alias) {
            move_into_key(file, alias, key)
        } else {
            remove_key(file, select, key)
        };
        fix.ok_or(Obstacle(HELP))
    });
}

fn rename_for_column(file: &File, select: &Select, alias: &Assignment) -> Rewrite {
    let var = alias.target.var;
    let is_implicitly_grouped = select.group_clause.is_none() && !select.keys.is_empty();
    if select.columns().iter().filter(|column| column.target().var == var).count() > 1 || is_implicitly_grouped {
        return Err(Obstacle(HELP));
    }
    check_all_uses_are_visible(file, select.span)?;
    let is_key = select.grouped.contains(var);
    let is_aggregated = |span: Span| select.aggregates.iter().any(|aggregate| aggregate.span.contains(span));
    let is_in_having = |span: Span| select.having.iter().any(|condition| condition.span.contains(span));
    let is_in_order = |span: Span| select.order.iter().any(|key| key.value.span.contains(span));

    let mut earlier = Vec::new();
    for span in uses(file, var, select.span) {
        let follows_alias =
            (select.head.contains(span) && span > alias.target.span) || is_in_order(span) || is_in_having(span);
        // Virtuoso reads the alias even inside an aggregate, and the engines differ on a key in HAVING.
        let is_ambiguous = if is_aggregated(span) {
            file.engine().has(Feature::AliasInAggregate)
        } else {
            is_key && is_in_having(span)
        };
        if follows_alias && is_ambiguous {
            return Err(Obstacle(HELP));
        }
        if span != alias.target.span && (!follows_alias || is_aggregated(span)) {
            earlier.push(span);
        }
    }
    Ok(rename(file, var, earlier))
}

/// Each BIND of a variable that its group has bound before, with the span of the statement.
fn rebindings(group: &Group) -> Vec<(Span, &Assignment)> {
    let mut bound = Bindings::default();
    let mut found = Vec::new();
    for element in &group.elements {
        if let ElementKind::Bind(bind) = &element.kind
            && bound.contains(bind.target.var)
        {
            found.push((element.span, bind));
        }
        bound.add_element(element);
    }
    found
}

/// Blazegraph does not replace the value. It drops the row if the new one differs.
fn rewrite_bind(file: &File, group: &Group, statement: Span, bind: &Assignment) -> Rewrite {
    let var = bind.target.var;
    if let Some(fix) = as_values(file, group, statement, bind) {
        return Ok(fix);
    }
    if !keeps_value(&bind.value, var) {
        return Err(Obstacle(
            "use another name, or a FILTER if the two values must be equal, which is what Blazegraph tests",
        ));
    }
    let scopes = &file.document.scopes;
    let select = scopes.outwards(group.scope).find_map(|scope| select_of(file, scope)).ok_or(HELP)?;
    check_all_uses_are_visible(file, select.span)?;
    let is_outside = |span: &Span| select.pattern.span.contains(*span) && !group.span.contains(*span);
    let is_in_exists = scopes.outwards(group.scope).any(|scope| scopes[scope].kind == ScopeKind::Exists);
    if is_in_exists || uses(file, var, select.span).iter().any(|span| is_outside(span) && *span < statement) {
        return Err(Obstacle(HELP));
    }
    // The filters of the group apply after the BIND, wherever they stand.
    let is_earlier =
        |span: &Span| *span < bind.target.span && !group.filters.iter().any(|filter| filter.span.contains(*span));
    let mut fix = rename(file, var, uses(file, var, group.span).into_iter().filter(is_earlier).collect());
    fix.edits.extend(expand_star(file, select)?);
    Ok(fix)
}

/// `?x :p ?o BIND(:a AS ?x)` keeps the rows where `?x` is `:a`, as VALUES does.
fn as_values(file: &File, group: &Group, statement: Span, bind: &Assignment) -> Option<Fix> {
    bind.value.term()?.iri()?;
    let mut earlier = Bindings::default();
    for element in group.elements.iter().take_while(|element| element.span != statement) {
        earlier.add_element(element);
    }
    let is_certain = earlier.certainty(bind.target.var) == Some(Certainty::Always);
    if !is_certain || !file.tree.comments_in(statement).is_empty() || templates::has_tags(file, statement) {
        return None;
    }
    let [keyword, open, close] = ["VALUES", "{", "}"].map(|text| file.styled(text));
    let values = format!("{keyword} {} {open} {} {close}", file.text(bind.target.span), file.text(bind.value.span));
    Some(Fix::new_unsafe("Change to VALUES", [Edit::replace(statement, values)]))
}

/// Whether the expression gives the value of the variable whenever it has one, as in `COALESCE(?x, 0)`.
fn keeps_value(value: &Expr, var: Var) -> bool {
    let is_var = |part: &Expr| part.var() == Some(var);
    let is_bound = |part: &Expr| matches!(part.operator, Operator::Bound) && part.arguments.iter().all(is_var);
    match (&value.operator, value.arguments.as_slice()) {
        (Operator::Coalesce, [first, ..]) => is_var(first),
        (Operator::If, [test, then, _]) if is_bound(test) => is_var(then),
        (Operator::If, [test, _, otherwise]) => {
            matches!(test.operator, Operator::Not) && test.arguments.iter().all(is_bound) && is_var(otherwise)
        }
        _ => is_var(value),
    }
}

/// A label depends on the name of its variable, and a named subquery is outside the text of the query that uses it.
fn check_all_uses_are_visible(file: &File, span: Span) -> Result<(), Obstacle> {
    let has_include = file.root().covering(span).descendants().any(|node| node.kind() == Kind::IncludePattern);
    if has_include || file.services(LABEL_SERVICE).any(|service| span.contains(service.span())) {
        return Err(Obstacle(
            "rewrite the label service and the named subqueries first, and then give one of the two another name",
        ));
    }
    if templates::hides_patterns(file, span) { Err(Obstacle(templates::IN_THE_WAY)) } else { Ok(()) }
}

fn rename(file: &File, var: Var, spans: Vec<Span>) -> Fix {
    let name = FreshNames::new(file).variable(&format!("{}_", file.variable(var).name));
    let edits: Vec<Edit> = spans.into_iter().map(|span| Edit::replace(span, &name)).collect();
    Fix::new_unsafe(format!("Rename the earlier variable to `{name}`"), edits)
}
