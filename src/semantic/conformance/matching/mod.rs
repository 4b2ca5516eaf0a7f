//! Runs the patterns of a file on the summary of the data, to find those that can match nothing.
//!
//! Each variable has a set of kinds, which every edge narrows. The edge that would leave a set empty is reported and
//! then left out, so that one mistake gives one diagnostic.

mod conditions;
mod edges;
mod mismatch;
mod state;

pub use mismatch::{Described, Mismatch, Needed};
use state::{Matcher, State};

use super::blocks::{Block, Key, Purpose};
use super::paths::Walker;
use crate::algebra::Certainty;
use crate::settings::Settings;

/// `has_gaps` tells that placeholders stand among the patterns.
pub fn find_mismatches<'a>(blocks: &[Block<'a>], settings: &'a Settings, has_gaps: bool) -> Vec<Mismatch<'a>> {
    let Some(data) = settings.data() else { return Vec::new() };
    let vocabularies = settings.vocabularies();
    let includes_vocabularies = vocabularies.is_none_or(|all| all.used.iter().all(|iri| data.has_term(iri)));
    let matcher = Matcher { data, vocabularies, includes_vocabularies, walker: Walker::new(data), narrows: !has_gaps };
    let mut found = Vec::new();
    for block in blocks {
        match_block(&matcher, block, State::default(), &mut found);
    }
    found
}

/// Returns what is known of the block's variables, or `None` if a part of it that must match cannot.
fn match_block<'a>(
    matcher: &Matcher<'a>,
    block: &Block<'a>,
    mut state: State<'a>,
    found: &mut Vec<Mismatch<'a>>,
) -> Option<State<'a>> {
    if !block.reads_data || block.purpose != Purpose::Find {
        return Some(state);
    }
    if let Some(scope) = block.scope {
        state.retain(|key, _| !matches!(key, Key::Variable(var) if scope.certainty(*var) != Some(Certainty::Always)));
    }
    let mut can_match = true;
    for (inner, select) in &block.subqueries {
        let Some(mut inner) = match_block(matcher, inner, State::default(), found) else {
            // An aggregate gives a row even so.
            can_match &= select.is_grouped();
            continue;
        };
        for key in select.projected().into_iter().map(Key::Variable) {
            if let Some(known) = inner.remove(&key) {
                state.entry(key).or_insert(known);
            }
        }
    }
    let before = found.len();
    edges::match_all(matcher, block, &mut state, found);
    conditions::check_all(matcher, block, &state, found);
    can_match &= found.len() == before;

    let match_inner = |inner, found: &mut _| {
        !matcher.walker.charge(100 * state.len()) || match_block(matcher, inner, state.clone(), found).is_some()
    };
    for branches in &block.unions {
        // A branch that cannot match is often there for other data. It is reported only if no branch can match.
        let mut in_dead_branches = Vec::new();
        let mut has_live_branch = false;
        for branch in branches {
            let mut in_branch = Vec::new();
            let is_live = match_inner(branch, &mut in_branch);
            has_live_branch |= is_live;
            if is_live { &mut *found } else { &mut in_dead_branches }.append(&mut in_branch);
        }
        if !has_live_branch {
            found.append(&mut in_dead_branches);
            can_match = false;
        }
    }
    for dependent in &block.dependents {
        let is_required = dependent.scope.is_some();
        can_match &= match_inner(dependent, found) || !is_required;
    }
    conditions::check_computed(matcher, block, &state, found);
    can_match.then_some(state)
}
