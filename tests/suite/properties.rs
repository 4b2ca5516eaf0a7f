//! What holds for every query.

use proptest::prelude::*;
use sparqlint::{Rule, Settings, Verdict, analyze};

use crate::generated::*;
use crate::support::PREFIX;

fn verdict(group: &Group, parameters: &[&str]) -> Verdict {
    let mut settings = Settings::default();
    parameters.iter().for_each(|name| settings.add_parameter(name).unwrap());
    analyze(format!("{PREFIX}SELECT * {group}"), &settings).verdict().unwrap()
}

/// Turns each run of triples, at any depth.
fn reorder(group: &mut Group, turn: usize) {
    for block in group.0.split_mut(|element| !matches!(element, Element::Triple(..))).filter(|block| !block.is_empty())
    {
        block.reverse();
        block.rotate_left(turn % block.len());
    }
    for element in &mut group.0 {
        match element {
            Element::Group(inner) | Element::Optional(inner) | Element::Minus(inner) | Element::Subquery(_, inner) => {
                reorder(inner, turn)
            }
            Element::Union(left, right) => [left, right].into_iter().for_each(|branch| reorder(branch, turn)),
            _ => {}
        }
    }
}

#[test]
fn the_order_of_triples_changes_no_verdict() {
    check(1500, (proptest::collection::vec(triple(), 0..4), group(), 0..6_usize), |(triples, group, turn)| {
        let mut group = Group([triples, group.0].concat());
        let before = verdict(&group, &[]);
        reorder(&mut group, turn);
        prop_assert_eq!(verdict(&group, &[]), before, "{}", group);
        Ok(())
    });
}

#[test]
fn a_parameter_never_makes_a_query_unsafe() {
    check(1500, (group(), among(&VARIABLES), among(&VARIABLES)), |(group, first, second)| {
        let is_safe =
            [&[][..], &[first], &[first, second]].map(|parameters| verdict(&group, parameters) == Verdict::Safe);
        prop_assert!(is_safe.is_sorted(), "{}", group);
        Ok(())
    });
}

#[test]
fn supplying_what_is_blamed_makes_a_query_safe() {
    check(1500, group(), |group| {
        let query = format!("{PREFIX}SELECT * {group}");
        let analysis = analyze(query.as_str(), &Settings::default());
        let blamed: Vec<&str> = analysis
            .diagnostics()
            .iter()
            .filter(|found| found.rule == Rule::UnboundedSubject)
            .map(|found| &query[found.span.range()])
            .collect();
        prop_assert_eq!(blamed.is_empty(), analysis.verdict() == Some(Verdict::Safe));
        prop_assert!(
            blamed.iter().any(|text| !text.starts_with('?')) || verdict(&group, &blamed) == Verdict::Safe,
            "{}",
            query
        );
        Ok(())
    });
}
