use fixedbitset::FixedBitSet;

use crate::algebra::{Body, Column, ElementKind, Form, Group, ScopeKind, Term, TermKind, Triple};
use crate::diagnostic::{Cause, Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::inference::{Inference, Inferred, Place, ends_of};
use crate::semantic::scopes::group_of;
use crate::semantic::updates::decides_deletion;
use crate::vocabulary::iris::rdf;
use crate::vocabulary::ranges::range_of;
use crate::vocabulary::types::Types;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A value that is always a literal, in a position that needs an IRI.",
    explanation: "A subject, a predicate and the name of a graph are never literals. Such a pattern matches nothing, \
                  and such a triple of a template is silently left out. The rule also reports a literal as the class \
                  after `a`, or as the value of a property such as `rdfs:subClassOf`. A common cause is a missing `IRI(…)` around CONCAT.",
    bad: "CONSTRUCT { ?page :about ?s } { ?s :id ?id BIND(CONCAT(\"http://example.org/\", ?id) AS ?page) }",
    good: "CONSTRUCT { ?page :about ?s } { ?s :id ?id BIND(IRI(CONCAT(\"http://example.org/\", ?id)) AS ?page) }",
};

const RDF_TYPE: &str = rdf!("type");
const CLASS: &str = "a class";
const VALUE: &str = "a value of this property";

/// How many groups around a pattern are searched for the binding of a variable.
const MAX_LEVELS: usize = 4;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let Some(mut candidates) = possible_literals(model) else { return };
    for (group, triple) in model.parts.triples() {
        each_iri_position(triple, &mut |term, position| {
            if is_candidate(term, &candidates)
                && let Some(found) = literal_in_pattern(model, group, term)
                && !may_be_computed(triple)
                // An update that removes wrong data has to match it as it is.
                && !(matches!(position, CLASS | VALUE) && decides_deletion(model, term.span))
            {
                diagnostics.push(report(term, position, found).label("so this pattern matches nothing"));
                dismiss(&mut candidates, term);
            }
        });
    }

    let mut check_template = |template, place| {
        each_template_position(template, &mut |term, position| {
            if !is_candidate(term, &candidates) {
                return;
            }
            let found = Inference::new(model, place).of_term(term);
            if found.types.is_always(Types::LITERAL) {
                let is_stored = matches!(position, CLASS | VALUE);
                if is_stored && decides_deletion(model, term.span) {
                    return;
                }
                let label = if is_stored { "so the triple links to nothing" } else { "so the triple is left out" };
                diagnostics.push(report(term, position, found).label(label));
                dismiss(&mut candidates, term);
            }
        });
    };
    match &model.document.body {
        Body::Query(query) => {
            if let Form::Construct(template) = &query.form {
                check_template(template, Place::Clauses(&query.select));
            }
        }
        Body::Update(operations) => {
            for operation in operations {
                let Some(pattern) = &operation.pattern else { continue };
                for template in &operation.templates {
                    check_template(template, Place::after(pattern));
                }
            }
        }
        Body::Empty => {}
    }
}

/// A store may compute a predicate for a literal, as in a text search. One whose IRI is unknown may be of that kind.
fn may_be_computed(triple: &Triple) -> bool {
    triple.is_store_argument() || triple.path.link().is_some_and(|link| matches!(link.kind, TermKind::Opaque))
}

/// Removes a variable from the candidates, so that it is reported once.
fn dismiss(candidates: &mut FixedBitSet, term: &Term) {
    if let Some(var) = term.var() {
        candidates.remove(var.index());
    }
}

/// The variables whose types are worth inferring. `None` if, as in most queries, there is nothing to examine.
fn possible_literals(model: &Model) -> Option<FixedBitSet> {
    let mut used_as_iri = FixedBitSet::with_capacity(model.document.variables.count());
    let mut has_constant = false;
    for group in model.parts.groups.iter().chain(&model.parts.templates) {
        each_template_position(group, &mut |term, _| match term.var() {
            Some(var) => used_as_iri.insert(var.index()),
            None => has_constant |= term.literal().is_some(),
        });
    }
    let mut candidates = FixedBitSet::with_capacity(used_as_iri.len());
    for (group, element) in model.parts.groups.iter().flat_map(|group| group.elements.iter().map(move |it| (group, it)))
    {
        match &element.kind {
            ElementKind::Triple(triple) => {
                let Some(object) = triple.object.var().filter(|var| used_as_iri[var.index()]) else { continue };
                if ends_of(model, group, &triple.path).is_always(Types::LITERAL) {
                    candidates.insert(object.index());
                }
            }
            ElementKind::Bind(bind) => candidates.insert(bind.target.var.index()),
            ElementKind::Values(values) => {
                let cells = values.columns.iter().zip(values.rows.first().into_iter().flatten());
                for (column, _) in cells.filter(|(_, cell)| cell.as_ref().is_none_or(|cell| cell.iri().is_none())) {
                    candidates.insert(column.var.index());
                }
            }
            _ => {}
        }
    }
    let aliases = model.parts.selects.iter().flat_map(|select| select.columns()).filter_map(Column::assignment);
    candidates.extend(aliases.map(|alias| alias.target.var.index()));
    candidates.intersect_with(&used_as_iri);
    (has_constant || !candidates.is_clear()).then_some(candidates)
}

fn is_candidate(term: &Term, candidates: &FixedBitSet) -> bool {
    match term.var() {
        Some(var) => candidates[var.index()],
        None => term.final_literal().is_some(),
    }
}

fn each_iri_position<'a>(triple: &'a Triple, visit: &mut impl FnMut(&'a Term, &'static str)) {
    let Some(predicate) = triple.path.link() else { return };
    visit(&triple.subject, "a subject");
    match predicate.iri() {
        Some(RDF_TYPE) => visit(&triple.object, CLASS),
        Some(iri) if triple.object.literal().is_some() && range_of(iri) == Some(Types::RESOURCE) => {
            visit(&triple.object, VALUE);
        }
        Some(_) => {}
        None => visit(predicate, "a predicate"),
    }
}

fn each_template_position<'a>(template: &'a Group, visit: &mut impl FnMut(&'a Term, &'static str)) {
    for element in &template.elements {
        match &element.kind {
            ElementKind::Triple(triple) => each_iri_position(triple, visit),
            ElementKind::Graph { name, pattern } => {
                visit(name, "the name of a graph");
                pattern.triples().for_each(|triple| each_iri_position(triple, visit));
            }
            _ => {}
        }
    }
}

/// Looks in the group of the pattern, and then in the groups that it is joined with.
fn literal_in_pattern<'a>(model: &Model<'a>, group: &'a Group, term: &Term) -> Option<Inferred> {
    let scopes = &model.document.scopes;
    let mut current = group;
    for _ in 0..MAX_LEVELS {
        let found = Inference::new(model, Place::after(current)).of_term(term);
        if found.types.is_always(Types::LITERAL) {
            return Some(found);
        }
        let scope = scopes[current.scope];
        if !matches!(scope.kind, ScopeKind::Optional | ScopeKind::Exists | ScopeKind::Minus) {
            return None;
        }
        current = group_of(model, scope.parent?)?;
    }
    None
}

fn report(term: &Term, position: &str, found: Inferred) -> Diagnostic {
    let message = format!("this is {}, which cannot be {position}", found.types.description());
    let help = match term.var() {
        Some(_) => "make an IRI from it with `IRI(…)`, or check the direction of the triple",
        None => "write an IRI in `<…>` or a prefixed name, without quotes",
    };
    Diagnostic::new(Rule::MisplacedLiteral, term.span, message)
        .with_source(found)
        .help(help)
        .caused_by(found.source.map(Cause::LiteralValue))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::MisplacedLiteral;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "CONSTRUCT { ?name :of ?s } { ?s rdfs:label ?name }",
                "SELECT * { VALUES ?s { 'http://example.org/a' } ?s :p ?o ; :q ?v }",
                "SELECT * { ?s a 'Person' }",
                "INSERT { GRAPH ?g { ?s :p 1 } } WHERE { ?s :q ?o BIND(STR(?o) AS ?g) }",
            ],
        );
    }

    #[test]
    fn the_binding_may_be_outside_an_optional() {
        flags(RULE, "SELECT * { ?s rdfs:label ?l OPTIONAL { ?l :p ?o } }", &["?l"]);
    }

    #[test]
    fn wrong_data_may_be_deleted() {
        flags(RULE, "ASK { ?s rdfs:subClassOf 'Pot' }", &["'Pot'"]);
        silent(RULE, "DELETE { ?s a 'Pot' } INSERT { ?s a :Pot } WHERE { ?s a 'Pot' }");
    }

    #[test]
    fn a_value_that_may_be_an_iri_is_not_reported() {
        silent(RULE, "CONSTRUCT { ?x :of ?s } { { ?s rdfs:label ?x } UNION { ?s :page ?x } }");
        silent(RULE, "SELECT * { { ?s rdfs:label ?x } UNION { ?x :p ?s } }");
        silent(RULE, "SELECT * { ?s rdfs:label ?l . ?l <bif:contains> 'a' . 'a' ^rdfs:label ?t }");
        silent(RULE, "SELECT * { ?s rdfs:label ?l . ?l :p ?o FILTER(isIRI(?l)) }");
        silent(RULE, "SELECT * { ?s rdfs:label ?l . ?l bds:search 'a' }");
    }
}
