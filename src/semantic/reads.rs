//! Questions about reads: the uses of a variable that do not bind it, as in FILTER, SELECT or ORDER BY.

use std::hash::Hash;

use itertools::Itertools;
use rustc_hash::FxHashSet;
use spargebra::algebra::Function;

use super::aliases::is_in_grouping_alias;
use super::model::SuspiciousRead;
use super::scopes::select_of;
use super::spelling::suggest_for_read;
use crate::algebra::{Clause, Expr, Occurrence, Operator, Role, Visibility};
use crate::conventions;
use crate::semantic::Model;
use crate::text::Span;
use crate::vocabulary::terms::XSD;

/// The clause that reads the variable. `None` if the occurrence binds it.
pub fn clause_of(occurrence: &Occurrence) -> Option<Clause> {
    match occurrence.role {
        Role::Read { clause, .. } => Some(clause),
        _ => None,
    }
}

pub fn is_projected(read: &Occurrence) -> bool {
    clause_of(read) == Some(Clause::Select)
}

/// The reads of ungrouped variables inside calls of unknown functions, which may be an engine's own aggregates.
pub fn reads_in_custom_aggregates(model: &Model) -> FxHashSet<Span> {
    let is_ungrouped = |read: &&&Occurrence| matches!(read.role, Role::Read { sees: Visibility::Ungrouped, .. });
    let ungrouped: FxHashSet<Span> = model.unbound_reads.iter().filter(is_ungrouped).map(|read| read.span).collect();
    let mut reads = FxHashSet::default();
    if ungrouped.is_empty() {
        return reads;
    }
    for call in model.parts.expressions.iter().filter(|expression| may_be_aggregate(expression)) {
        call.each(&mut |part| {
            if ungrouped.contains(&part.span) {
                reads.insert(part.span);
            }
        });
    }
    reads
}

/// Whether it calls an unknown function that is not a cast.
pub fn may_be_aggregate(expression: &Expr) -> bool {
    let Operator::Function(Function::Custom(iri)) = &expression.operator else { return false };
    !iri.as_str().starts_with(XSD) && !crate::dialect::is_plain_function(iri.as_str())
}

/// Groups reads by a key. The groups are in the order of the text, and none is empty.
pub fn group_reads<'a, K: Eq + Hash>(
    reads: impl IntoIterator<Item = &'a Occurrence>,
    key: impl Fn(&Occurrence) -> K,
) -> Vec<Vec<&'a Occurrence>> {
    let mut groups: Vec<_> = reads.into_iter().into_group_map_by(|read| key(read)).into_values().collect();
    groups.sort_by_key(|reads| reads[0].span);
    groups
}

/// A label that says what happens because the variable is unbound.
pub fn effect_of_unbound(read: &Occurrence) -> &'static str {
    match read.role {
        Role::Read { tested: true, .. } => "so this test is always false",
        Role::Read { clause: Clause::Select, .. } => "so this never has a value",
        Role::Read { clause: Clause::OrderBy, .. } => "so it has no effect on the order",
        Role::Read { clause: Clause::Template, .. } => "so triples with it are never created",
        Role::Read { clause: Clause::Describe, .. } => "so it describes nothing",
        _ => "so it has no value here",
    }
}

/// The reads of unbound variables, except for known idioms and for those that a validity rule reports.
pub fn suspicious_reads<'c, 'a>(model: &'c Model<'a>) -> &'c [SuspiciousRead<'a>] {
    if model.unbound_reads.is_empty() {
        return &[];
    }
    model.cache.suspicious_reads.get_or_init(|| {
        let branches = conditional_branches(model);
        let aggregated = reads_in_custom_aggregates(model);
        let mut suspicious = Vec::new();
        for &read in &model.unbound_reads {
            if aggregated.contains(&read.span) || model.engine().binds_implicitly(&model.variable(read.var).name) {
                continue;
            }
            let is_ungrouped =
                is_projected(read) && select_of(model, read.scope).is_some_and(|select| select.is_grouped());
            // `IF(?age > 17, ?age, ?unbound)` is the usual way to leave a value out.
            let is_intentional =
                branches.contains(&read.span) && conventions::is_named_as_unbound(&model.variable(read.var).name);
            let is_convention = is_empty_column(model, read) || is_dollar_parameter(model, read);
            if is_ungrouped || is_intentional || is_convention || is_in_grouping_alias(model, read) {
                continue;
            }
            let hidden_binding = model.reasons().find(read.var, read.scope, |_| false);
            suspicious.push(SuspiciousRead { read, hidden_binding });
        }
        suspicious
    })
}

/// The arguments of IF and COALESCE after the first.
fn conditional_branches(model: &Model) -> FxHashSet<Span> {
    let expressions = model.parts.expressions.iter();
    let conditionals =
        expressions.filter(|expression| matches!(expression.operator, Operator::If | Operator::Coalesce));
    conditionals.flat_map(|conditional| conditional.arguments.iter().skip(1)).map(|branch| branch.span).collect()
}

fn is_empty_column(model: &Model, read: &Occurrence) -> bool {
    is_projected(read) && model.settings.empty_columns.iter().any(|name| **name == *model.variable(read.var).name)
}

fn is_dollar_parameter(model: &Model, read: &Occurrence) -> bool {
    model.may_be_supplied(read.var) && !is_projected(read) && suggest_for_read(model, read).is_none()
}
