//! The smallest sets of parameters that would make a query safe.

use itertools::Itertools;

use super::Explanation;
use crate::algebra::VariableKind;
use crate::safety::Verdict;

const SETS_LISTED: usize = 10;
/// Each candidate is tried by analysing the query again. This many bytes may be analysed in all.
const BUDGET: usize = 16 << 20;

/// Best first: those that are blamed, then in the order of the text.
pub fn parameters<'a>(explanation: &'a Explanation) -> Vec<Vec<&'a str>> {
    let (analysis, variables) = (explanation.analysis, &explanation.document.variables);
    let causes = explanation.proof.causes();
    let is_open = |var: &_| variables[*var].kind == VariableKind::Named;
    let blamed: Vec<&str> = causes
        .iter()
        .filter_map(|cause| cause.demand.var)
        .filter(is_open)
        .map(|var| &*variables[var].name)
        .unique()
        .collect();
    let others = variables.iter().map(|(var, _)| var).filter(is_open).map(|var| &*variables[var].name);
    let all: Vec<&str> = blamed.iter().copied().chain(others).unique().collect();
    if explanation.verdict == Verdict::Safe || !analysis.is_safe_with(&all) {
        return Vec::new();
    }
    // Where the search would cost too much, the blamed variables are a set that nothing can be dropped from.
    search(explanation, &all, BUDGET / analysis.text().len())
        .unwrap_or_else(|| vec![if analysis.is_safe_with(&blamed) { blamed } else { all }])
}

fn search<'a>(explanation: &Explanation, all: &[&'a str], tries: usize) -> Option<Vec<Vec<&'a str>>> {
    let mut tries = tries.checked_sub(all.len())?;
    let is_safe_with = |names: &[&str]| explanation.analysis.is_safe_with(names);
    let without = |name: &str| all.iter().copied().filter(|other| *other != name).collect::<Vec<_>>();
    let (needed, optional): (Vec<&str>, Vec<&str>) = all.iter().partition(|name| !is_safe_with(&without(name)));
    let mut found = Vec::new();
    for size in 0..=optional.len() {
        for choice in optional.iter().copied().combinations(size) {
            let set = [needed.clone(), choice].concat();
            if is_safe_with(&set) {
                found.push(set);
            }
            tries = tries.saturating_sub(1);
            if tries == 0 || found.len() == SETS_LISTED {
                return (!found.is_empty()).then_some(found);
            }
        }
        if !found.is_empty() {
            break;
        }
    }
    Some(found)
}
