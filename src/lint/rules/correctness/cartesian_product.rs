use rustc_hash::FxHashSet;

use crate::algebra::{Certainty, Clause, ElementKind, Form, Group, Named, ScopeKind, Term, Triple, Var};
use crate::diagnostic::{Cause, Diagnostic, Rule};
use crate::dialect::{is_store_argument, is_text_search};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::components::{Component, Connections};
use crate::semantic::connections::connections;
use crate::semantic::reads::clause_of;
use crate::semantic::scopes::is_inside;
use crate::semantic::spelling::suggest_for_singleton;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "Parts of a group that share no variable, so that their rows are multiplied.",
    explanation: "Every match of one part is paired with every match of the other. The usual cause is a mistyped \
                  variable. Parts that start from a constant, have a single row or are connected by an expression \
                  are not reported, nor are parts that each fill their own triples of a template. An OPTIONAL \
                  that shares no variable is reported even beside a constant.",
    bad: "SELECT * { ?person :name ?name . ?persn :age ?age }",
    good: "SELECT * { ?person :name ?name . ?person :age ?age }",
};

const OWL_ONTOLOGY: &str = "http://www.w3.org/2002/07/owl#Ontology";

/// How many components of a group are searched for a typo.
const MAX_COMPONENTS_SEARCHED: usize = 8;
const MAX_READS_SEARCHED: usize = 64;

/// How the templates use each set of connected variables, by its representative.
#[derive(Default)]
struct TemplateUses {
    used: FxHashSet<usize>,
    /// The sets that share a triple with another set. A blank node is a set of its own.
    combined: FxHashSet<usize>,
}

impl TemplateUses {
    fn new(model: &Model, sets: &Connections) -> Self {
        let mut uses = Self::default();
        for element in model.parts.templates.iter().flat_map(|template| &template.elements) {
            let mut in_element = FxHashSet::default();
            match &element.kind {
                ElementKind::Triple(triple) => triple.each_variable(&mut |var, _| {
                    in_element.insert(sets.set_of(var));
                }),
                // The name of a graph is part of every triple in it.
                ElementKind::Graph { name, .. } => uses.combined.extend(name.var().map(|var| sets.set_of(var))),
                _ => {}
            }
            if in_element.len() > 1 {
                uses.combined.extend(&in_element);
            }
            uses.used.extend(in_element);
        }
        uses
    }

    /// If each component fills only triples of its own, the product just repeats triples, which has no effect.
    fn has_own_triples(&self, component: &Component, sets: &Connections) -> bool {
        let own_sets: Vec<usize> = component.variables.iter().map(|var| sets.set_of(*var)).collect();
        own_sets.iter().any(|set| self.used.contains(set)) && !own_sets.iter().any(|set| self.combined.contains(set))
    }
}

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let is_ask = model.document.query().is_some_and(|query| matches!(query.form, Form::Ask));
    let sets = connections(model);
    if is_ask || sets.products.is_empty() {
        return;
    }
    let is_small = small_sets(model, sets);
    let template_uses = TemplateUses::new(model, sets);
    for (group, all) in sets.products.iter().filter(|(group, _)| !is_only_tested(model, group)) {
        // A typo shows that the components were meant to join, however small they are.
        if diagnostics.wants_suggestions()
            && let Some(diagnostic) = report_typo(model, all)
        {
            diagnostics.push(diagnostic);
            continue;
        }
        let is_large = |component: &&Component| !component.variables.iter().any(|var| is_small[sets.set_of(*var)]);
        let components: Vec<&Component> = all.iter().filter(is_large).collect();
        if components.iter().all(|component| template_uses.has_own_triples(component, sets)) {
            continue;
        }
        if let [only] = components[..]
            && let Some(diagnostic) = report_optional(group, only, all[0].first)
        {
            diagnostics.push(diagnostic.caused_by(causes(model, only, &all[0])));
        }
        for component in components.iter().skip(1) {
            let diagnostic = report(component, components[0]).caused_by(causes(model, component, components[0]));
            diagnostics.push(diagnostic.help("join them on a variable, or put them in the branches of a UNION"));
        }
    }
}

/// An unbound variable in an expression about one of the two may be a typo for the one that connects them.
fn causes(model: &Model, component: &Component, other: &Component) -> Vec<Cause> {
    let sets = connections(model);
    let both = [component, other].map(|component| sets.set_of(component.first.var));
    let operands = model.unbound_reads.iter().take(MAX_READS_SEARCHED).filter(|read| {
        matches!(clause_of(read), Some(Clause::Filter | Clause::Bind)) && both.contains(&sets.set_of(read.var))
    });
    operands.map(|read| Cause::Text(read.span)).chain([Cause::Disconnected(component.first.span)]).collect()
}

fn report(component: &Component, other: &Component) -> Diagnostic {
    let message = "this pattern shares no variable with the others in its group";
    Diagnostic::new(Rule::CartesianProduct, component.first.span, message)
        .label("each match of this part")
        .related(other.first.span, "is paired with each match of this one")
}

/// An OPTIONAL is meant to extend the rows before it, even if these start from a constant.
fn report_optional(group: &Group, component: &Component, first_of_group: Named) -> Option<Diagnostic> {
    let element_at = |named: Named| group.elements.iter().find(|element| element.span.contains(named.span));
    let is_optional = component.variables.iter().all(|var| group.bindings.certainty(*var) == Some(Certainty::Maybe))
        && matches!(element_at(component.first)?.kind, ElementKind::Optional(_));
    let matches_data = |triple: &Triple| !triple.is_store_argument();
    if !is_optional || first_of_group.span == component.first.span || !group.triples().any(matches_data) {
        return None;
    }
    let message = "this OPTIONAL shares no variable with the rest of its group";
    let diagnostic = Diagnostic::new(Rule::CartesianProduct, component.first.span, message)
        .label("each match of this part")
        .related(first_of_group.span, "is paired with each match of this one")
        .help("use a variable of the rows that it should extend");
    Some(diagnostic)
}

/// Reports a component whose first variable looks like a typo for a variable of another component.
fn report_typo(model: &Model, components: &[Component]) -> Option<Diagnostic> {
    let [first, second, ..] = components else { return None };
    for component in components.iter().take(MAX_COMPONENTS_SEARCHED).rev() {
        let Some(meant) = suggest_for_singleton(model, component.first) else { continue };
        let has_meant = |other: &Component| other.variables.iter().any(|var| &*model.variable(*var).name == meant);
        if !has_meant(component) && components.iter().any(has_meant) {
            let other = if component.first.span == first.first.span { second } else { first };
            return Some(
                report(component, other)
                    .suggest_variable(model, component.first.var, meant)
                    .caused_by([Cause::Disconnected(component.first.span.max(other.first.span))]),
            );
        }
    }
    None
}

/// Whether the group is inside EXISTS or MINUS, where the number of rows does not matter.
fn is_only_tested(model: &Model, group: &Group) -> bool {
    is_inside(model, group, |kind| matches!(kind, ScopeKind::Exists | ScopeKind::Minus))
}

/// For each set, by its representative, whether it starts from a constant or has a single row.
fn small_sets(model: &Model, sets: &Connections) -> Vec<bool> {
    let variables = &model.document.variables;
    let constants = constant_variables(model);
    let mut is_small = vec![false; variables.count()];
    let mut is_matched = vec![false; variables.count()];
    for element in model.parts.elements() {
        let has_few_rows = match &element.kind {
            ElementKind::Triple(triple) => {
                // `[] a :Settings` is the usual way to match a single resource, and `[]` cannot be a typo.
                let is_fixed = |var| constants.contains(&var) || &*variables[var].name == "[]";
                let predicate = triple.path.link().and_then(Term::iri);
                // An ontology has one header.
                let is_header = triple.object.iri() == Some(OWL_ONTOLOGY);
                let is_argument = predicate.is_some_and(|iri| is_store_argument(iri) && !is_text_search(iri));
                is_header || is_argument || triple.subject.var().is_none_or(is_fixed)
            }
            ElementKind::Subquery(select) => {
                let is_one_group = select.is_grouped() && select.keys.is_empty();
                is_one_group || select.limit.is_some_and(|limit| limit.value <= Some(1))
            }
            _ => continue,
        };
        element.each_binding(&mut |var, _| {
            let set = sets.set_of(var);
            is_small[set] |= has_few_rows;
            is_matched[set] = true;
        });
    }
    for var in constants {
        let set = sets.set_of(var);
        is_small[set] |= !is_matched[set];
    }
    is_small
}

/// The variables whose values are given by the caller or written in the query.
fn constant_variables(model: &Model) -> FxHashSet<Var> {
    let variables = model.document.variables.iter().map(|(var, _)| var);
    let mut constants: FxHashSet<Var> = variables.filter(|var| model.is_parameter(*var)).collect();
    let occurrences = model.document.occurrences.iter();
    let in_template: FxHashSet<Var> =
        occurrences.filter(|read| clause_of(read) == Some(Clause::Template)).map(|read| read.var).collect();
    for element in model.parts.elements() {
        match &element.kind {
            ElementKind::Values(values) => {
                let columns = values.columns.iter().map(|column| column.var);
                // A table that fills in a template is meant to multiply the rows.
                if values.rows.len() <= 1 || columns.clone().any(|var| in_template.contains(&var)) {
                    constants.extend(columns);
                }
            }
            ElementKind::Bind(bind) if !bind.value.any(|part| part.var().is_some()) => {
                constants.insert(bind.target.var);
            }
            _ => {}
        }
    }
    constants
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::CartesianProduct;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["SELECT * { ?a :p ?b . ?c :q ?d . ?e :r ?f }"]);
    }

    #[test]
    fn a_typo_is_found_in_any_kind_of_element() {
        assert_eq!(
            fixed(RULE, "SELECT * { ?person :name ?n OPTIONAL { ?persn :age ?a } }"),
            "SELECT * { ?person :name ?n OPTIONAL { ?person :age ?a } }"
        );
        flags(RULE, "SELECT * { VALUES ?typ { :A :B } ?s a ?type }", &["?typ"]);
        flags(RULE, "SELECT * { VALUES ?c { :a } ?lipid :same ?c . ?x :from ?other }", &["?x"]);
        flags(RULE, "DELETE { ?a :p ?b } WHERE { { ?a :p ?b . ?c :q ?d } }", &["?c"]);
    }

    #[test]
    fn a_connection_may_be_anywhere() {
        silent(RULE, "SELECT * { ?a :p ?b OPTIONAL { ?a :q ?x . ?b :q ?y } }");
        silent(RULE, "SELECT * { ?a :p ?x BIND(IRI(?x) AS ?b) ?b :q ?y }");
        silent(RULE, "SELECT * { ?a :p ?x . ?b :p ?y FILTER NOT EXISTS { ?a :knows ?b } }");
        silent(RULE, "SELECT * { { ?a :p ?x } UNION { ?b :p ?y } }");
        silent(RULE, "SELECT * { GRAPH ?g { ?o a owl:Ontology . ?c a owl:Class } }");
    }

    #[test]
    fn a_typo_is_reported_even_beside_a_constant() {
        flags(RULE, "SELECT * { :tim :knows ?friend . ?freind :name ?name }", &["?freind"]);
        flags(RULE, "SELECT ?s { VALUES ?type { :a } ?s a ?typ }", &["?type"]);
    }

    #[test]
    fn intended_products_are_not_reported() {
        silent(RULE, "INSERT { ?s :tag ?t } WHERE { ?s a :T VALUES ?t { :a :b } }");
        silent(
            RULE,
            "SELECT * { SERVICE wikibase:mwapi { ?item wikibase:apiOutputItem :item . ?n wikibase:apiOrdinal true } }",
        );
    }

    #[test]
    fn a_single_row_is_not_reported() {
        silent(RULE, "SELECT * { VALUES ?c { :a } ?c :name ?n . ?x :from ?y }");
        silent(RULE, "SELECT * { ?x :from ?y OPTIONAL { ?source a owl:Ontology } }");
        silent(RULE, "SELECT * { [] a :Settings ; :url ?url . ?x :from ?y }");
    }

    #[test]
    fn ask_and_exists_are_not_reported() {
        silent(RULE, "ASK { ?a :p ?x . ?b :p ?y }");
        silent(RULE, "SELECT * { ?a :p ?x FILTER EXISTS { ?a :q ?z . ?b :p ?y } }");
    }

    #[test]
    fn parts_that_fill_separate_triples_are_not_reported() {
        silent(RULE, "CONSTRUCT { ?a :r ?b . ?c :s ?d } { ?a :p ?b . ?c :q ?d }");
        flags(RULE, "CONSTRUCT { ?a :r ?d . ?c :s ?d } { ?a :p ?b . ?c :q ?d }", &["?c"]);
        flags(RULE, "CONSTRUCT { [] :r ?b ; :s ?d } { ?a :p ?b . ?c :q ?d }", &["?c"]);
    }

    #[test]
    fn an_optional_must_extend_even_a_constant() {
        flags(RULE, "SELECT * { :a :paper ?paper OPTIONAL { ?other :title ?title } }", &["?other"]);
        silent(RULE, "SELECT * { :a :paper ?paper OPTIONAL { :b :title ?title } }");
    }

    #[test]
    fn a_text_search_has_many_rows() {
        flags(RULE, "SELECT * { ?hit <http://jena.apache.org/text#query> 'a' . ?person :name ?name }", &["?person"]);
    }

    #[test]
    fn a_rename_needs_the_same_role() {
        has_no_fix(RULE, "SELECT * { ?a ?link ?b . ?lnik :q ?d }");
    }
}
