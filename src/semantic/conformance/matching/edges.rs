//! Matches the edges of one block.

use oxrdf::vocab::rdf;

use super::mismatch::Mismatch;
use super::state::{Matcher, State, constant};
use crate::semantic::conformance::blocks::{Block, Edge, End, is_computed};
use crate::semantic::conformance::paths::links;
use crate::vocabulary::schema::Side;
use crate::vocabulary::summary::{Kind, Kinds};

/// A longer VALUES list is not tried.
const MAX_CONSTANTS: usize = 100;

pub fn match_all<'a>(matcher: &Matcher<'a>, block: &Block<'a>, state: &mut State<'a>, found: &mut Vec<Mismatch<'a>>) {
    // Whether such an edge is about the data depends on what the others say of its subject.
    let is_doubtful = |edge: &&Edge| !edge.is_type() && has_property_of_vocabularies(matcher, edge);
    let (doubtful, plain): (Vec<&Edge>, Vec<&Edge>) = block.edges.iter().partition(is_doubtful);
    let mut matched = Vec::new();
    for edge in plain.into_iter().chain(doubtful) {
        if !matcher.walker.charge(0) || !is_about_data(matcher, edge, state) {
            continue;
        }
        if let Some(mismatch) = check(matcher, edge, state).or_else(|| check_constants(matcher, block, edge, state)) {
            if !(block.is_optional && is_only_unfilled(matcher, &mismatch)) {
                found.push(mismatch);
            }
            continue;
        }
        narrow(matcher, edge, state);
        if edge.class().is_none() {
            // What this edge says of a node also tells about that node's neighbors.
            let mut has_changed = true;
            while has_changed && matcher.walker.charge(0) {
                has_changed = matched.iter().rev().fold(false, |any, earlier| narrow(matcher, earlier, state) | any);
            }
            matched.push(*edge);
        }
    }
}

/// Whether these resources just lack a property that others have. That is what OPTIONAL is for.
fn is_only_unfilled(matcher: &Matcher, mismatch: &Mismatch) -> bool {
    let Mismatch::Link { edge, subject, is_backwards: false, .. } = mismatch else { return false };
    let is_resource = |kind| matches!(matcher.data.kinds.get(kind), Some(Kind::Resources(_)));
    subject.kinds.ones().any(is_resource) && matcher.walker.reach(edge.path, &subject.kinds, Side::Object).is_clear()
}

fn has_property_of_vocabularies(matcher: &Matcher, edge: &Edge) -> bool {
    let links = links(edge.path);
    let is_any = links.is_empty() || links.iter().any(|link| link.iri().is_none());
    (is_any && !matcher.includes_vocabularies)
        || links.iter().filter_map(|link| link.iri()).any(|iri| matcher.is_used_by_vocabularies(iri))
}

/// It is not if the store computes it, or if it may match the vocabularies' own triples, such as a class's label.
fn is_about_data<'a>(matcher: &Matcher<'a>, edge: &Edge<'a>, state: &State<'a>) -> bool {
    let is_unknown = |iri: Option<&str>| iri.is_none_or(is_computed);
    if links(edge.path).into_iter().any(|link| link.iri().is_some() && is_unknown(link.final_iri())) {
        return false;
    }
    if let Some(class) = edge.class() {
        return !matcher.is_used_by_vocabularies(class);
    }
    if !has_property_of_vocabularies(matcher, edge) {
        return true;
    }
    let is_typed = |kind: &&Kind| matches!(kind, Kind::Resources(resources) if !resources.classes.is_empty());
    let subjects = matcher.kinds(edge.subject, state);
    !edge.subject.term().is_some_and(|term| matcher.is_in_vocabularies(term))
        && matcher.data.known_kinds(&subjects).is_some_and(|kinds| kinds.iter().all(is_typed))
        && edge.property().is_some()
}

fn check<'a>(matcher: &Matcher<'a>, edge: &Edge<'a>, state: &State<'a>) -> Option<Mismatch<'a>> {
    let data = matcher.data;
    let [subjects, objects] = [edge.subject, edge.object].map(|end| matcher.kinds(end, state));
    let absent = |end: End<'a>, kinds: &Kinds| {
        let term = end.term().filter(|term| term.iri().is_some() && kinds.is_clear())?;
        Some(Mismatch::Value { term, property: None })
    };
    if edge.class().is_some() {
        let instances = instances(matcher, edge, state)?;
        if instances.is_clear() {
            return Some(Mismatch::Term { span: edge.span(), subjects });
        }
        let mismatch = || Mismatch::Class { edge: *edge, subject: matcher.describe(edge.subject, state) };
        return absent(edge.subject, &subjects).or_else(|| subjects.is_disjoint(&instances).then(mismatch));
    }
    // A path of no steps also leads from a term that is not in the data to itself.
    if edge.path.may_be_empty() && (subjects.is_clear() || objects.is_clear()) {
        return None;
    }
    let connects = |from: &Kinds, to: &Kinds| !matcher.walker.reach(edge.path, from, Side::Object).is_disjoint(to);
    if connects(&subjects, &objects) {
        let (property, term) = edge.property().zip(edge.object.term())?;
        return matcher.lacks_value(property, term).then_some(Mismatch::Value { term, property: Some(property) });
    }
    let mut properties = links(edge.path).into_iter();
    if let Some(link) = properties.find(|link| link.iri().is_some_and(|iri| !data.properties.contains_key(iri))) {
        return Some(Mismatch::Term { span: link.span, subjects });
    }
    if let Some(mismatch) = absent(edge.subject, &subjects) {
        return Some(mismatch);
    }
    let has_resources = matcher
        .walker
        .reach(edge.path, &data.all_kinds(), Side::Object)
        .ones()
        .any(|kind| matches!(data.kinds.get(kind), Some(Kind::Resources(_))));
    if let Some(term) = edge.object.term().filter(|term| term.iri().is_some() && objects.is_clear() && has_resources) {
        return Some(Mismatch::Value { term, property: edge.property() });
    }
    Some(Mismatch::Link {
        edge: *edge,
        subject: matcher.describe(edge.subject, state),
        object: matcher.describe(edge.object, state),
        is_backwards: edge.property().is_some() && has_resources && connects(&objects, &subjects),
    })
}

/// If VALUES or BIND gives an end its values, the edge can match only if it does with one of them.
fn check_constants<'a>(
    matcher: &Matcher<'a>,
    block: &Block<'a>,
    edge: &Edge<'a>,
    state: &State<'a>,
) -> Option<Mismatch<'a>> {
    [Side::Subject, Side::Object].into_iter().find_map(|side| {
        let end = if side == Side::Subject { edge.subject } else { edge.object };
        let constants = block.constants.get(&end.term()?.var()?).filter(|all| all.len() <= MAX_CONSTANTS)?;
        let mut first = None;
        for term in constants {
            constant(term)?;
            let edge = match side {
                Side::Subject => Edge { subject: End::Term(term), ..*edge },
                Side::Object => Edge { object: End::Term(term), ..*edge },
            };
            let mismatch = check(matcher, &edge, state).filter(|_| is_about_data(matcher, &edge, state))?;
            first.get_or_insert(mismatch);
        }
        first
    })
}

/// Returns whether anything changed.
fn narrow<'a>(matcher: &Matcher<'a>, edge: &Edge<'a>, state: &mut State<'a>) -> bool {
    let site = edge.span();
    if let Some(class) = edge.class() {
        let Some(instances) = instances(matcher, edge, state) else { return false };
        let has_changed = matcher.narrow(edge.subject, &instances, site, state);
        if let Some(known) = edge.subject.key().and_then(|key| state.get_mut(&key)) {
            (known.class, known.site) = (Some(class), site);
        }
        return has_changed;
    }
    let [subjects, objects] = [edge.subject, edge.object].map(|end| matcher.kinds(end, state));
    if edge.path.may_be_empty() && (edge.subject.iri().is_some() || edge.object.iri().is_some()) {
        // The constant may not be in the data.
        if subjects.is_clear() || objects.is_clear() {
            return false;
        }
    }
    let reached = matcher.walker.reach(edge.path, &subjects, Side::Object);
    let object_changed = matcher.narrow(edge.object, &reached, site, state);
    if let Some(known) = edge.object.key().and_then(|key| state.get_mut(&key)) {
        known.value_of = known.value_of.or(edge.property().filter(|property| *property != rdf::TYPE.as_str()));
    }
    let starts = matcher.walker.reach(edge.path, &objects, Side::Subject);
    matcher.narrow(edge.subject, &starts, site, state) || object_changed
}

/// The kinds that the subject of an edge with a class can have. `None` if the summary does not tell.
fn instances<'a>(matcher: &Matcher<'a>, edge: &Edge<'a>, state: &State<'a>) -> Option<Kinds> {
    let data = matcher.data;
    let class = edge.class()?;
    let instances = if edge.includes_subclasses {
        let subclasses = matcher.walker.charge(0).then(|| data.subclasses(class, matcher.vocabularies))??;
        matcher.walker.charge(100 * (subclasses.len() + data.superclasses.as_ref()?.len()));
        data.kinds_of_classes(subclasses)
    } else {
        data.kinds_of_classes([class])
    };
    let has_class = edge.subject.key().and_then(|key| state.get(&key)).is_some_and(|known| known.class.is_some());
    // Overlapping kinds do not tell which classes go together.
    (!data.kinds_overlap || !has_class || instances.is_clear()).then_some(instances)
}
