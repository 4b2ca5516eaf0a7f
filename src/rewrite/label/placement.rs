//! Finds where the lookups of one group can stand.
//!
//! Blazegraph moves the service behind the patterns that bind its subjects. The OPTIONALs must stand there too, and
//! before any BIND that reads their results.

use super::super::file::File;
use super::super::templates;
use super::call::{Call, Lookup, Subject};
use super::scope::{self, certainty};
use crate::algebra::{Certainty, Element, ElementKind, Group, Select};
use crate::rewrite::report::Obstacle;
use crate::syntax::ast::AstNode;
use crate::syntax::{Kind, Node};
use crate::text::Span;
use crate::vocabulary::wikidata::LABEL_SERVICE;

const READ_TOO_EARLY: &str = "a label is used before its subject is bound; move that BIND or pattern down first";

#[derive(Clone, Copy)]
pub enum Anchor<'a> {
    /// In place of this call.
    Replace(Node<'a>),
    /// Before this statement.
    Before(Node<'a>),
    /// Before this closing brace.
    End(Node<'a>),
}

pub struct Placement<'a> {
    pub anchor: Anchor<'a>,
    /// The variable subjects that have a value in every row there.
    pub certain: Vec<&'a str>,
    pub clashes: Vec<Clash<'a>>,
}

/// A target that the group also uses for something else. Those uses get another name.
pub struct Clash<'a> {
    pub target: &'a str,
    pub uses: Vec<Span>,
    /// Whether they may give it a value, which then takes precedence over the lookup.
    pub is_bound: bool,
}

impl<'a> Placement<'a> {
    pub fn replaced_statement(&self) -> Option<Node<'a>> {
        match self.anchor {
            Anchor::Replace(statement) => Some(statement),
            Anchor::Before(_) | Anchor::End(_) => None,
        }
    }
}

impl Anchor<'_> {
    fn offset(self) -> usize {
        let (Self::Replace(node) | Self::Before(node) | Self::End(node)) = self;
        node.span().start()
    }
}

/// `calls` are those of one group, and `services` are the spans of all the calls of the query.
pub fn find<'a>(
    file: &File<'_, 'a>,
    select: &Select,
    calls: &[&Call<'a>],
    services: &[Span],
) -> Result<Placement<'a>, Obstacle> {
    let group = calls[0].group;
    let mut clashes = Vec::new();
    let mut readers = Vec::new();
    let mut subjects = Vec::new();
    for call in calls {
        for lookup in &call.lookups {
            let uses = other_uses(file, select, call, lookup, services)?;
            match clash(file, call, lookup, &uses, services)? {
                Some(clash) => clashes.push(clash),
                None => readers.extend(uses),
            }
            if let Subject::Variable(name) = lookup.subject {
                subjects.push(name);
            }
        }
    }

    let is_service = |element: &&Element| element.span.range().is_empty() || services.contains(&element.span);
    let elements: Vec<&Element> = group.elements.iter().filter(|element| !is_service(element)).collect();
    let hidden = templates::hidden_patterns(file, group.span);
    let surroundings = Surroundings { file, group, elements, hidden };
    let reader = surroundings.elements.iter().find(|element| readers.iter().any(|read| element.span.contains(*read)));
    let is_settled = |anchor: &Anchor| {
        let offset = anchor.offset();
        subjects.iter().all(|name| surroundings.is_certain(name, offset) || !surroundings.may_bind_after(name, offset))
            && clashes.iter().all(|clash| !surroundings.may_bind_after(clash.target, offset))
    };
    let anchor = surroundings.anchors(calls, reader.copied()).into_iter().find(is_settled).ok_or(READ_TOO_EARLY)?;
    subjects.retain(|name| surroundings.is_certain(name, anchor.offset()));
    Ok(Placement { anchor, certain: subjects, clashes })
}

/// Where the group mentions the target outside the calls.
fn other_uses(
    file: &File,
    select: &Select,
    call: &Call,
    lookup: &Lookup,
    services: &[Span],
) -> Result<Vec<Span>, Obstacle> {
    const UNSEEN: &str = "FILTER and BIND do not see the labels that the service finds by itself; name them in its \
                          block first, as in `?item rdfs:label ?itemLabel`";
    let mut mentions = scope::mentions(file, select, lookup.target);
    mentions.retain(|mention| {
        !services.iter().any(|service| service.contains(mention.span))
            && !scope::are_alternatives(file, mention.scope, call.group.scope)
    });
    let is_inside = |span: Span| call.group.span.contains(span);
    let is_own_variable = mentions.iter().any(|mention| mention.role.binds())
        || scope::certainty_in(file, call.group, lookup.target).is_some();
    if call.is_automatic && mentions.iter().any(|mention| !is_own_variable || !is_inside(mention.span)) {
        return Err(Obstacle(UNSEEN));
    }
    Ok(mentions.iter().map(|mention| mention.span).filter(|span| is_inside(*span)).collect())
}

fn clash<'a>(
    file: &File,
    call: &Call,
    lookup: &Lookup<'a>,
    uses: &[Span],
    services: &[Span],
) -> Result<Option<Clash<'a>>, Obstacle> {
    let group = call.group;
    let binds = |element: &&Element| certainty(file, element, lookup.target).is_some();
    let binders: Vec<&Element> = group.elements.iter().filter(binds).collect();
    if binders.is_empty() && (uses.is_empty() || !call.is_automatic) {
        return Ok(None);
    }
    let is_pending = |span: Span| group.span.contains(span) && !services.iter().any(|own| own.contains(span));
    let has_include = file.root().covering(group.span).descendants().any(|node| node.kind() == Kind::IncludePattern);
    if has_include || file.services(LABEL_SERVICE).any(|service| is_pending(service.span())) {
        return Err(Obstacle("rewrite the named subqueries, and the label services of the subqueries, first"));
    }
    if templates::hides_patterns(file, group.span) {
        return Err(Obstacle(templates::IN_THE_WAY));
    }
    let is_in_earlier_binder =
        |span: &Span| *span < call.statement.span() && binders.iter().any(|binder| binder.span.contains(*span));
    if !call.is_automatic && !uses.iter().all(is_in_earlier_binder) {
        return Err(Obstacle("both the pattern and the service bind a label; give one of the two another name first"));
    }
    Ok(Some(Clash { target: lookup.target, uses: uses.to_vec(), is_bound: !binders.is_empty() }))
}

/// The rest of the group.
struct Surroundings<'f, 'a> {
    file: &'f File<'f, 'a>,
    group: &'a Group,
    elements: Vec<&'a Element>,
    /// What a template may put there.
    hidden: Vec<Span>,
}

impl<'a> Surroundings<'_, 'a> {
    /// The places to try, best first. `reader` is the first element that uses a label.
    fn anchors(&self, calls: &[&Call<'a>], reader: Option<&Element>) -> Vec<Anchor<'a>> {
        let root = self.file.root();
        let before_reader = |statement: &Node| reader.is_none_or(|reader| statement.span() < reader.span);
        let in_place = calls.iter().map(|call| call.statement).rfind(before_reader);
        if let Some(reader) = reader {
            let is_statement = |node: &Node| node.parent().is_some_and(|parent| parent.span() == self.group.span);
            let may_precede = in_place.is_some() || matches!(reader.kind, ElementKind::Bind(_));
            let statement = root.covering(reader.span).ancestors().find(is_statement).filter(|_| may_precede);
            return in_place.map(Anchor::Replace).into_iter().chain(statement.map(Anchor::Before)).collect();
        }
        // An engine evaluates an OPTIONAL where it stands, so the patterns that drop rows should come first.
        let drops_rows = |element: &Element| !matches!(element.kind, ElementKind::Optional(_) | ElementKind::Bind(_));
        let is_late = |statement: &Node| {
            !self.elements.iter().any(|element| element.span > statement.span() && drops_rows(element))
        };
        let end = root.covering(self.group.span).child(Kind::CloseBrace);
        in_place.filter(is_late).map(Anchor::Replace).into_iter().chain(end.map(Anchor::End)).collect()
    }

    fn is_certain(&self, name: &str, offset: usize) -> bool {
        // A tag may leave out the pattern that binds it. The tags that write rows of VALUES do not.
        let root = self.file.root();
        let mut tags = templates::tags(self.file, self.group.span).iter();
        let has_choice = tags.any(|tag| root.enclosing(*tag, Kind::ValuesBlock).is_none());
        let mut earlier = self.elements.iter().filter(|element| element.span.end() <= offset);
        self.file.has_parameter(name)
            || (!has_choice && earlier.any(|element| certainty(self.file, element, name) == Some(Certainty::Always)))
    }

    fn may_bind_after(&self, name: &str, offset: usize) -> bool {
        let mut later = self.elements.iter().filter(|element| element.span.end() > offset);
        later.any(|element| certainty(self.file, element, name).is_some())
            || self.hidden.iter().any(|span| span.end() > offset)
    }
}
