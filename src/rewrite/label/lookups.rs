//! Drops the lookups that bind nothing, and checks that the others do not depend on Blazegraph's order of evaluation.

use itertools::Itertools;

use super::super::file::File;
use super::super::templates;
use super::call::{Call, Lookup, LookupKind, Subject};
use super::scope::{self, certainty_in, is_bound_around};
use crate::algebra::{Certainty, ScopeKind, Select};
use crate::rewrite::report::Obstacle;

/// How many lookups one query or subquery may have, and how many OPTIONALs they may need together.
const MAX_LOOKUPS: usize = 200;
const MAX_OPTIONALS: usize = 5000;

const MOVE_OUT: &str = "move it to the outermost group first, or into the group that binds all the variables it labels";

pub fn keep_needed(file: &File, select: &Select, calls: &mut [Call]) -> Result<(), Obstacle> {
    let lookups: usize = calls.iter().map(|call| call.lookups.len()).sum();
    let optionals: usize = calls.iter().map(|call| call.lookups.len() * call.languages.len()).sum();
    if lookups > MAX_LOOKUPS || optionals > MAX_OPTIONALS {
        return Err(Obstacle("ask for fewer labels or languages first, because each pair of them needs an OPTIONAL"));
    }
    drop_repeated(file, select, calls);
    let targets: Vec<&str> = calls.iter().flat_map(|call| &call.lookups).map(|lookup| lookup.target).collect();
    for call in calls.iter_mut() {
        let mut needed = Vec::new();
        for lookup in std::mem::take(&mut call.lookups) {
            if matches!(lookup.subject, Subject::Variable(name) if targets.contains(&name)) {
                return Err(Obstacle("remove the lookup whose subject is itself a label first"));
            }
            if is_needed(file, select, call, &lookup)? {
                needed.push(lookup);
            }
        }
        call.lookups = needed;
    }
    check_targets_differ(file, calls)
}

/// A call in the outermost group labels every row, so an equal lookup elsewhere adds nothing.
fn drop_repeated(file: &File, select: &Select, calls: &mut [Call]) {
    let services: Vec<_> = calls.iter().map(|call| call.statement.span()).collect();
    let is_unmentioned = |target: &str| {
        let mentions = scope::mentions(file, select, target);
        mentions.iter().all(|mention| services.iter().any(|service| service.contains(mention.span)))
    };
    for (first, other) in (0..calls.len()).cartesian_product(0..calls.len()) {
        let is_outermost = |index: usize| std::ptr::eq(calls[index].group, &select.pattern);
        let is_in_same_group = std::ptr::eq(calls[first].group, calls[other].group);
        let covers = if is_in_same_group { first < other } else { is_outermost(first) };
        if covers && calls[first].languages == calls[other].languages {
            let done = calls[first].lookups.clone();
            let is_automatic = calls[other].is_automatic;
            calls[other]
                .lookups
                .retain(|lookup| !(done.contains(lookup) && (is_automatic || is_unmentioned(lookup.target))));
        }
    }
}

fn is_needed(file: &File, select: &Select, call: &Call, lookup: &Lookup) -> Result<bool, Obstacle> {
    let group = call.group;
    let kinds = || scope::outwards(file, group.scope).map(|scope| file.document.scopes[scope].kind);
    // No value leaves a MINUS or an EXISTS.
    let is_hidden = call.is_automatic && kinds().any(|kind| matches!(kind, ScopeKind::Minus | ScopeKind::Exists));
    let has_no_language = call.languages.is_empty() && lookup.kind != LookupKind::Label;
    if is_hidden || has_no_language || certainty_in(file, group, lookup.target) == Some(Certainty::Always) {
        return Ok(false);
    }
    if let Subject::Variable(name) = lookup.subject
        && !file.has_parameter(name)
    {
        let certainty = certainty_in(file, group, name);
        // Blazegraph passes values into a group, and the standard does not.
        if certainty != Some(Certainty::Always) && is_bound_around(file, select, group, name) {
            let is_outermost = std::ptr::eq(group, &select.pattern);
            return Err(Obstacle(if is_outermost {
                "move the VALUES after the query into its pattern first"
            } else {
                MOVE_OUT
            }));
        }
        if certainty.is_none() && !templates::hides_patterns(file, group.span) {
            return Ok(false);
        }
    }
    if is_bound_around(file, select, group, lookup.target)
        || file.has_parameter(lookup.target)
        || kinds().any(|kind| kind == ScopeKind::Graph)
    {
        return Err(Obstacle(MOVE_OUT));
    }
    Ok(true)
}

/// If two lookups have one target, the first to run wins, and that is not always the first in the text.
fn check_targets_differ(file: &File, calls: &[Call]) -> Result<(), Obstacle> {
    let targets = calls.iter().flat_map(|call| call.lookups.iter().map(|lookup| (lookup.target, call.group.scope)));
    for ((target, scope), (other_target, other_scope)) in targets.tuple_combinations() {
        if target == other_target && !scope::are_alternatives(file, scope, other_scope) {
            return Err(Obstacle("two lookups bind the same variable; merge them into one call first"));
        }
    }
    Ok(())
}
