//! The forms of INSERT and DELETE that come from the drafts of SPARQL Update.
//!
//! `INTO <g>`, `FROM <g>` and `MODIFY <g>` name the graph to change. Unlike WITH, they do not affect the pattern.

use itertools::Itertools;

use super::super::file::File;
use super::super::report::{Obstacle, Report, Rewrite};
use super::super::templates;
use crate::diagnostic::{Edit, Fix};
use crate::edits::remove;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::Span;

const HELP: &str =
    "write `DELETE { GRAPH <g> { … } } INSERT { GRAPH <g> { … } } WHERE { … }`, or use DATA for fixed triples";

/// A graph with the keywords before it, such as `INTO GRAPH <g>`.
#[derive(Clone, Copy)]
struct Target<'a> {
    keyword: Node<'a>,
    graph: Node<'a>,
}

/// An INSERT or a DELETE with its template.
struct Change<'a> {
    verb: Node<'a>,
    target: Option<Target<'a>>,
    template: Node<'a>,
}

struct Modification<'a> {
    node: Node<'a>,
    /// WITH or MODIFY.
    default: Option<Target<'a>>,
    changes: Vec<Change<'a>>,
    pattern: Option<Node<'a>>,
    /// Whether it is INSERT DATA, DELETE DATA or DELETE WHERE, which have no pattern.
    is_short: bool,
}

pub fn check(file: &File, report: &mut Report) {
    check_semicolons(file, report);
    for load in file.all::<ast::Operation>().filter(|operation| operation.keyword().kind() == Kind::Load) {
        let Some(into) = load.syntax().child(Kind::Into).filter(|_| !load.syntax().has(Kind::Graph)) else { continue };
        report.fixable(into.span(), "only Virtuoso needs no GRAPH after INTO", "add it", || {
            Ok(Fix::new_safe("Add GRAPH", [Edit::insert(into.span().end(), file.styled(" GRAPH"))]))
        });
    }
    for modification in file.all::<ast::Operation>().filter_map(|operation| Modification::read(operation.syntax())) {
        if let Some(span) = modification.first_extension() {
            report.fixable(span, "only Virtuoso has this form of update", HELP, || modification.rewrite(file));
        }
        if let Some(clause) =
            modification.node.children_where(|kind| matches!(kind, Kind::LimitClause | Kind::OffsetClause)).next()
        {
            let help = "put it in a subquery: `WHERE { SELECT * { … } LIMIT 10 }`";
            report.unfixable(clause.span(), "only Virtuoso limits the rows of an update", help);
        }
    }
}

fn check_semicolons(file: &File, report: &mut Report) {
    for (previous, next) in file.root().children().tuple_windows() {
        match (previous.kind(), next.kind()) {
            (Kind::Operation, Kind::Operation) => {
                let last = previous.tokens().last().unwrap_or(previous);
                report.fixable(last.span(), "only Virtuoso needs no `;` between two operations", "add it", || {
                    // In `INSERT { … } DELETE { … } WHERE { … }`, the author may have meant one operation.
                    if Modification::read(previous)
                        .is_some_and(|first| first.lacks_pattern() && first.has(Kind::Variable))
                    {
                        return Err(Obstacle("add it, or put DELETE before INSERT if they are to share one WHERE"));
                    }
                    Ok(Fix::new_safe("Add the `;`", [Edit::replace(last.span(), format!("{} ;", last.text()))]))
                });
            }
            (Kind::Semicolon, Kind::Semicolon) => {
                report.fixable(next.span(), "only Virtuoso allows an empty operation", "remove the `;`", || {
                    Ok(Fix::new_safe("Remove the `;`", [remove(file, next.span())]))
                });
            }
            _ => {}
        }
    }
}

impl Target<'_> {
    fn span(self) -> Span {
        self.keyword.span().to(self.graph.span())
    }
}

impl<'a> Modification<'a> {
    /// `None` for the other operations.
    fn read(node: Node<'a>) -> Option<Self> {
        let mut modification = Self { node, default: None, changes: Vec::new(), pattern: None, is_short: false };
        let mut keyword = None;
        let mut verb = None;
        let mut target = None;
        for child in node.children() {
            match child.kind() {
                Kind::With | Kind::Modify | Kind::Into | Kind::In | Kind::From => keyword = Some(child),
                Kind::Insert | Kind::Delete => verb = Some(child),
                Kind::Data | Kind::Where if modification.changes.is_empty() => modification.is_short = true,
                Kind::Template => {
                    modification.changes.push(Change { verb: verb?, target: target.take(), template: child })
                }
                Kind::GroupPattern => modification.pattern = Some(child),
                kind if kind.is_iri() && verb.is_none() => {
                    modification.default = Some(Target { keyword: keyword?, graph: child })
                }
                kind if kind.is_iri() => target = Some(Target { keyword: keyword?, graph: child }),
                _ => {}
            }
        }
        (!modification.changes.is_empty()).then_some(modification)
    }

    /// Whether one of its templates has a node of this kind.
    fn has(&self, kind: Kind) -> bool {
        self.changes.iter().any(|change| change.template.descendants().any(|node| node.kind() == kind))
    }

    fn lacks_pattern(&self) -> bool {
        !self.is_short && self.pattern.is_none() && !self.node.has(Kind::Hole)
    }

    fn draft_datasets(&self) -> impl Iterator<Item = Node<'a>> {
        self.node.all(Kind::DatasetClause).filter_map(|clause| clause.child(Kind::From))
    }

    fn first_extension(&self) -> Option<Span> {
        let is_standard = |with: &Target| {
            with.keyword.kind() == Kind::With && with.keyword.next_sibling() == Some(with.graph) && !self.is_short
        };
        let mut targets = self
            .default
            .filter(|with| !is_standard(with))
            .into_iter()
            .chain(self.changes.iter().filter_map(|change| change.target));
        let lacks_where = self.lacks_pattern() || (self.pattern.is_some() && !self.node.has(Kind::Where));
        let keyword = self.draft_datasets().next().or(lacks_where.then_some(self.changes[0].verb));
        targets.next().map(Target::span).or(keyword.map(Node::span))
    }

    fn rewrite(&self, file: &File) -> Rewrite {
        let has_target = self.changes.iter().any(|change| change.target.is_some());
        // Virtuoso reads `DELETE FROM <g> { … } INSERT INTO <h> { … } WHERE { … }` as two operations.
        if (has_target && self.changes.len() > 1) || (self.lacks_pattern() && self.has(Kind::Variable)) {
            return Err(Obstacle(HELP));
        }
        let mut edits: Vec<Edit> =
            self.draft_datasets().map(|from| Edit::replace(from.span(), file.styled("USING"))).collect();
        let becomes_data = self.lacks_pattern() && self.changes.len() == 1 && !self.node.has(Kind::DatasetClause);
        let mut inherited = None;
        if let Some(default) = self.default {
            check_movable(file, default)?;
            if default.keyword.kind() == Kind::Modify || self.is_short || becomes_data {
                inherited = Some(default);
                edits.push(remove(file, default.span()));
            } else {
                edits.push(Edit::replace(Span::new(default.keyword.span().end(), default.graph.span().start()), " "));
            }
        }
        for change in &self.changes {
            if becomes_data {
                edits.push(Edit::insert(change.verb.span().end(), file.styled(" DATA")));
            }
            if let Some(target) = change.target {
                check_movable(file, target)?;
                edits.push(remove(file, target.span()));
            }
            if let Some(target) = change.target.or(inherited) {
                edits.extend(put_in_graph(file, change.template, target.graph)?);
            }
        }
        match self.pattern {
            Some(pattern) if !self.node.has(Kind::Where) => {
                edits.push(Edit::insert(pattern.span().start(), file.styled("WHERE ")))
            }
            None if self.lacks_pattern() && !becomes_data => {
                let last = self.node.tokens().last().ok_or(HELP)?;
                edits.push(Edit::replace(last.span(), format!("{} {}", last.text(), file.styled("WHERE { }"))));
            }
            _ => {}
        }
        Ok(Fix::new_safe("Write the standard form", edits))
    }
}

fn check_movable(file: &File, target: Target) -> Result<(), Obstacle> {
    let is_plain = file.tree.comments_in(target.span()).is_empty() && !templates::has_tags(file, target.span());
    if is_plain { Ok(()) } else { Err(Obstacle(HELP)) }
}

/// Puts `GRAPH <g> { … }` around the triples of a template.
fn put_in_graph(file: &File, template: Node, graph: Node) -> Result<[Edit; 2], Obstacle> {
    let close = template.child(Kind::CloseBrace).ok_or(templates::IN_THE_WAY)?;
    let has_two_templates = template.parent().is_some_and(|operation| operation.all(Kind::Template).count() > 1);
    if template.has(Kind::GraphPattern) || (has_two_templates && templates::is_positional(graph.text())) {
        return Err(Obstacle(HELP));
    }
    let open = format!("{} {} {}", file.styled("{ GRAPH"), graph.text(), file.styled("{"));
    Ok([Edit::replace(template.head().span(), open), Edit::replace(close.span(), file.styled("} }"))])
}
