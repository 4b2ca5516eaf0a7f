//! Questions about reads: the uses of a variable that do not bind it, as in FILTER, SELECT or ORDER BY.

use std::hash::Hash;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::algebra::Function;

use super::aliases::is_in_grouping_alias;
use super::spelling::suggest_for_read;
use crate::algebra::{Clause, Expr, Occurrence, Operator, Role, ScopeId, Select, Visibility};
use crate::lint::Context;
use crate::lint::context::SuspiciousRead;
use crate::text::Span;
use crate::vocabulary::terms::XSD;

/// Words in the name of a variable that is unbound on purpose.
const UNBOUND_WORDS: &[&str] =
    &["undef", "unbound", "null", "none", "nil", "nothing", "error", "dummy", "empty", "novalue"];

/// How many bindings are examined to tell whether a file writes `?name` or `$name`.
const SIGIL_SAMPLE: usize = 8;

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

/// The queries that group their rows, by the scope of their clauses.
pub fn grouped_selects<'a>(context: &Context<'a>) -> FxHashMap<ScopeId, &'a Select> {
    let scopes = &context.document.scopes;
    let grouped = context.parts.selects.iter().filter(|select| select.is_grouped());
    grouped.filter_map(|select| Some((scopes[select.pattern.scope].parent?, *select))).collect()
}

/// The reads of ungrouped variables inside calls of unknown functions, which may be an engine's own aggregates.
pub fn reads_in_custom_aggregates(context: &Context) -> FxHashSet<Span> {
    let is_ungrouped = |read: &&&Occurrence| matches!(read.role, Role::Read { sees: Visibility::Ungrouped, .. });
    let ungrouped: FxHashSet<Span> = context.unbound_reads.iter().filter(is_ungrouped).map(|read| read.span).collect();
    let mut reads = FxHashSet::default();
    if ungrouped.is_empty() {
        return reads;
    }
    for call in context.parts.expressions.iter().filter(|expression| may_be_aggregate(expression)) {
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
pub(in crate::lint) fn suspicious_reads<'c, 'a>(context: &'c Context<'a>) -> &'c [SuspiciousRead<'a>] {
    if context.unbound_reads.is_empty() {
        return &[];
    }
    context.cache.suspicious_reads.get_or_init(|| {
        let grouped = grouped_selects(context);
        let branches = conditional_branches(context);
        let aggregated = reads_in_custom_aggregates(context);
        let mut suspicious = Vec::new();
        for &read in &context.unbound_reads {
            if aggregated.contains(&read.span) {
                continue;
            }
            let is_ungrouped = is_projected(read) && grouped.contains_key(&read.scope);
            // `IF(?age > 17, ?age, ?unbound)` is the usual way to leave a value out.
            let is_intentional = branches.contains(&read.span) && is_named_as_unbound(context, read);
            let is_convention = is_robot_column(context, read) || is_dollar_parameter(context, read);
            if is_ungrouped || is_intentional || is_convention || is_in_grouping_alias(context, read) {
                continue;
            }
            let hidden_binding = context.reasons().find(read.var, read.scope, |_| false);
            suspicious.push(SuspiciousRead { read, hidden_binding });
        }
        suspicious
    })
}

/// The arguments of IF and COALESCE after the first.
fn conditional_branches(context: &Context) -> FxHashSet<Span> {
    let expressions = context.parts.expressions.iter();
    let conditionals =
        expressions.filter(|expression| matches!(expression.operator, Operator::If | Operator::Coalesce));
    conditionals.flat_map(|conditional| conditional.arguments.iter().skip(1)).map(|branch| branch.span).collect()
}

fn is_named_as_unbound(context: &Context, read: &Occurrence) -> bool {
    let written = &context.variable(read.var).name;
    // `?noDate` and `?no_date`.
    let is_negated = written.strip_prefix("no").is_some_and(|rest| rest.starts_with(|c: char| !c.is_lowercase()));
    let name = written.to_lowercase();
    is_negated || name.len() <= 1 || UNBOUND_WORDS.iter().any(|word| name.contains(word))
}

/// The ontology tool ROBOT requires every report to select `?entity ?property ?value`, even if it binds only the first.
fn is_robot_column(context: &Context, read: &Occurrence) -> bool {
    let Some(query) = context.document.query() else { return false };
    let columns = query.select.columns();
    let names = columns.iter().map(|column| &*context.variable(column.target().var).name);
    names.eq(["entity", "property", "value"]) && columns[1..].iter().any(|column| column.target().span == read.span)
}

/// In a file that otherwise writes `?name`, `$name` by convention marks a variable that the caller binds.
fn is_dollar_parameter(context: &Context, read: &Occurrence) -> bool {
    let has_dollar = |occurrence: &Occurrence| context.text(occurrence.span).starts_with('$');
    if !has_dollar(read) || is_projected(read) {
        return false;
    }
    let bindings = context.document.occurrences.iter().filter(|occurrence| occurrence.role.binds());
    let uses_question_marks = bindings.take(SIGIL_SAMPLE).any(|binding| !has_dollar(binding));
    uses_question_marks && suggest_for_read(context, read).is_none()
}
