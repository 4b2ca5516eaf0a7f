use rustc_hash::FxHashMap;

use crate::algebra::{Path, PathKind, ScopeId, ScopeKind, Term, Triple, Var};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::prefixes::has_name_starting_with;
use crate::text::Span;
use crate::text::wording::excerpt;
use crate::vocabulary::wikidata::{self, Namespace, NodeKind, ends_of, id_letter};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A pattern that cannot match under Wikidata's data model.",
    explanation: "`wd:` names entities, and is never a predicate. `wdt:` leads from an entity to a value. `p:` leads \
                  to a statement, from which `ps:` gives the value of the same property and `pq:` a qualifier. Only \
                  identifiers that start with `P` exist in the namespaces of properties.",
    bad: "SELECT * { ?item wdt:P31 wdt:Q5 }",
    good: "SELECT * { ?item wdt:P31 wd:Q5 }",
};

/// What one step of a pattern says about a node.
#[derive(Clone, Copy)]
struct NodeUse<'a> {
    kind: NodeKind,
    /// For a statement, its property if the step tells it.
    property: Option<&'a str>,
    /// The step, or the constant.
    span: Span,
}

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    if !has_name_starting_with(model, wikidata::ROOT) {
        return;
    }
    model.parts.each_term(&mut |term| diagnostics.extend(check_identifier(term)));

    let mut first_uses: FxHashMap<Var, (NodeUse, ScopeId)> = FxHashMap::default();
    for (group, triple) in model.parts.triples() {
        triple.path.each(&mut |path| diagnostics.extend(check_step(model, path)));
        diagnostics.extend(check_property_as_node(triple));
        for (term, usage) in
            [(&triple.subject, end_of(&triple.path, false)), (&triple.object, end_of(&triple.path, true))]
        {
            let Some(usage) = usage else { continue };
            let earlier = match term.var() {
                Some(var) => {
                    let (first, scope) = *first_uses.entry(var).or_insert((usage, group.scope));
                    are_joined(model, scope, group.scope).then_some(first)
                }
                None => constant_use(term),
            };
            diagnostics.extend(earlier.and_then(|earlier| check_uses(earlier, usage)));
        }
    }
}

/// Names that do not look like an identifier at all, such as `wd:QID`, are left for a program to fill in.
fn check_identifier(term: &Term) -> Option<Diagnostic> {
    let (namespace, id) = wikidata::split(term.final_iri()?)?;
    let is_identifier = id.contains(|c: char| c.is_ascii_digit()) && !id.contains(['_', '%']);
    // A sense, a form or a statement has a second part after a hyphen.
    let first_part = id.split('-').next().filter(|_| is_identifier)?;
    let has_leading_zero =
        first_part.get(1..).is_some_and(|number| number.starts_with('0') && number.contains(|c| c != '0'));
    let letter = id_letter(first_part).filter(|_| !has_leading_zero).unwrap_or_default();
    let (message, help) = match (namespace, letter) {
        (Namespace::Entity, "Q" | "P" | "L" | "M" | "E") | (_, "P") => return None,
        (Namespace::Entity, _) => {
            ("is not an identifier of Wikidata", "an item is written as `wd:Q42`, with a capital")
        }
        (_, "Q" | "L") => ("is not a property, so it exists only under `wd:`", "write `wd:` for an entity"),
        _ => ("is not the identifier of a property", "a property is written as `P31`, with a capital"),
    };
    Some(Diagnostic::new(Rule::WikidataMismatch, term.span, format!("`{}` {message}", excerpt(id))).help(help))
}

fn check_step(model: &Model, path: &Path) -> Option<Diagnostic> {
    match &path.kind {
        PathKind::Link(predicate) => {
            let (namespace, _) = wikidata::split(predicate.iri()?)?;
            if namespace != Namespace::Entity {
                return check_identifier(predicate);
            }
            // Other datasets do use entities as predicates.
            let diagnostic =
                Diagnostic::new(Rule::WikidataMismatch, path.span, "an entity of Wikidata is never a predicate");
            model
                .is_for_wikidata()
                .then(|| diagnostic.help("write `wdt:` and a property for a value, or `p:` for a statement"))
        }
        PathKind::Sequence(steps) => {
            steps.windows(2).find_map(|pair| check_uses(end_of(&pair[0], true)?, end_of(&pair[1], false)?))
        }
        _ => None,
    }
}

/// `wdt:P31` is only a predicate. Its label and its statements belong to `wd:P31`.
fn check_property_as_node(triple: &Triple) -> Option<Diagnostic> {
    let predicate = triple.path.link()?.iri()?;
    if wikidata::split(predicate).is_none() && predicate != "http://www.w3.org/2000/01/rdf-schema#label" {
        return None;
    }
    [&triple.subject, &triple.object].into_iter().find_map(|term| {
        let (namespace, id) = wikidata::split(term.iri()?)?;
        (namespace != Namespace::Entity && id_letter(id) == Some("P")).then(|| {
            Diagnostic::new(Rule::WikidataMismatch, term.span, "this form of a property is only used as a predicate")
                .help(format!("write `wd:{id}` for the property as an entity"))
        })
    })
}

/// What the path says about the node at its start or at its end.
fn end_of(path: &Path, is_end: bool) -> Option<NodeUse<'_>> {
    match &path.kind {
        PathKind::Link(predicate) => {
            let iri = predicate.iri()?;
            let (start, end) = ends_of(iri)?;
            let kind = if is_end { end } else { start };
            let names_statement =
                |namespace| matches!(namespace, Namespace::Claim | Namespace::Statement | Namespace::StatementValue);
            let property = wikidata::split(iri)
                .filter(|(namespace, _)| kind == NodeKind::Statement && names_statement(*namespace));
            Some(NodeUse {
                kind,
                property: property.map(|(_, id)| id).filter(|id| id_letter(id).is_some()),
                span: path.span,
            })
        }
        PathKind::Inverse(inner) => end_of(inner, !is_end),
        PathKind::Sequence(steps) => end_of(if is_end { steps.last()? } else { steps.first()? }, is_end),
        PathKind::Repeat(..) | PathKind::Alternative(_) | PathKind::AnyBut(_) => None,
    }
}

fn constant_use(term: &Term) -> Option<NodeUse<'_>> {
    let is_entity = term
        .iri()
        .and_then(wikidata::split)
        .is_some_and(|(namespace, id)| namespace == Namespace::Entity && id_letter(id).is_some());
    (is_entity || term.literal().is_some()).then_some(NodeUse {
        kind: NodeKind::Entity,
        property: None,
        span: term.span,
    })
}

/// Whether a variable has the same value in both scopes. In two branches or two OPTIONALs, it need not.
fn are_joined(model: &Model, first: ScopeId, second: ScopeId) -> bool {
    let Some((left, _)) = model.document.scopes.route(first, second) else { return false };
    left.iter().all(|scope| {
        matches!(
            scope.kind,
            ScopeKind::Group | ScopeKind::Graph | ScopeKind::Service { .. } | ScopeKind::Subquery { .. }
        )
    })
}

fn check_uses(earlier: NodeUse, later: NodeUse) -> Option<Diagnostic> {
    if earlier.kind != later.kind {
        let help = match (earlier.kind, later.kind) {
            (NodeKind::Entity, NodeKind::Statement) | (NodeKind::Statement, NodeKind::Entity) => {
                "`wdt:` gives a value, and `p:` a statement; `ps:` and `pq:` start from a statement"
            }
            (NodeKind::Reference, _) | (_, NodeKind::Reference) => {
                "`prov:wasDerivedFrom` leads from a statement to a reference"
            }
            _ => "`psv:` and `pqv:` lead from a statement to a value node",
        };
        let message =
            format!("this needs {}, but the node is {}", later.kind.description(), earlier.kind.description());
        let diagnostic = Diagnostic::new(Rule::WikidataMismatch, later.span, message);
        return Some(
            diagnostic.related(earlier.span, format!("this makes it {}", earlier.kind.description())).help(help),
        );
    }
    let (first, second) = earlier.property.zip(later.property).filter(|(first, second)| first != second)?;
    let diagnostic = Diagnostic::new(
        Rule::WikidataMismatch,
        later.span,
        format!("a statement of {first} has no value for {second}"),
    );
    Some(
        diagnostic
            .related(earlier.span, format!("this makes it a statement of {first}"))
            .help("use the same property for `p:` and `ps:`, or `pq:` for a qualifier"),
    )
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::WikidataMismatch;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT * { ?s wd:P31 wd:q5 ; wdt:P279 wdt:P31 }",
                &format!("{PREFIXES} SELECT * {{ ?s wdt:P39 ?a . ?a pq:P580 ?t . ?s p:P39/ps:P31 ?b }}"),
            ],
        );
    }

    const PREFIXES: &str = "PREFIX p: <http://www.wikidata.org/prop/>\nPREFIX ps: <http://www.wikidata.org/prop/statement/>\nPREFIX pq: <http://www.wikidata.org/prop/qualifier/>\n";

    #[test]
    fn each_kind_of_node_has_its_properties() {
        for pattern in [
            "?s p:P31 wd:Q5",
            "wd:Q5 ps:P31 ?o",
            "?s p:P39 ?st OPTIONAL { ?st wdt:P580 ?t }",
            "?s p:P39 [ ps:P580 ?t ]",
            "?s p:P569/ps:P569/wikibase:timePrecision ?o",
            "?s p:P854 ?st . ?st pr:P854 ?url",
            "?s wdt:P31 wd:Q05",
            "?s wdt:PP31 ?o",
            "?s p:P39 ?st . ?st rdfs:label ?l",
            "?s wdt:31/wdt:P279* ?o",
        ] {
            assert_eq!(rules_in(Dialect::Wikidata, &format!("SELECT * {{ {pattern} }}")), [RULE], "{pattern}");
        }
    }

    #[test]
    fn the_model_allows_these() {
        for pattern in [
            "?s p:P39 [ ps:P39/wdt:P279* wd:Q5 ; pq:P580 ?t ; wikibase:rank ?r ; prov:wasDerivedFrom/pr:P854 ?u ]",
            "?s p:P569/psv:P569 [ wikibase:timeValue ?t ]",
            "{ ?s p:P1 ?x . ?x ps:P1 ?v } UNION { ?s p:P2 ?x . ?x ps:P2 ?v } UNION { ?s wdt:P3 ?x }",
            "?s p:P1|p:P2 ?x OPTIONAL { ?x ps:P1 ?v } OPTIONAL { ?x ps:P2 ?v }",
            "?p wikibase:directClaim wdt:P31 ; wdt:P1647 wd:P279, wd:L1-S1, wd:QID",
            "?v ^ps:P1/^p:P1 ?s",
        ] {
            assert_eq!(rules_in(Dialect::Wikidata, &format!("SELECT * {{ {pattern} }}")), [], "{pattern}");
        }
    }
}
