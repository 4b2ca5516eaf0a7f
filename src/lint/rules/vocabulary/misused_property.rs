use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::conformance::blocks::{Edge, End};
use crate::semantic::conformance::describe::instances;
use crate::semantic::conformance::names::Names;
use crate::semantic::declared::{Nodes, checked_property, each_block, range};
use crate::semantic::usage::usage;
use crate::text::Span;
use crate::vocabulary::schema::{Relation, Side, Vocabularies};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A property that is used against its domain or its range, or backwards.",
    explanation: "The pattern matches only a resource that has two classes which the vocabulary keeps apart. If that \
                  is meant, give the variable both classes.",
    bad: "SELECT * { ?department a :Department ; :worksFor ?person }",
    good: "SELECT * { ?department a :Department . ?person :worksFor ?department }",
};

/// Each edge costs several searches through the hierarchy.
const MAX_EDGES: usize = 2000;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let Some(vocabularies) = model.settings.vocabularies() else { return };
    let names = &usage(model).names;
    let mut checked = 0;
    each_block(model, &mut |block, nodes| {
        for edge in &block.edges {
            if let Some(property) = checked_property(model, block, edge)
                && checked < MAX_EDGES
            {
                checked += 1;
                let checker = Checker { vocabularies, names, nodes, edge, property };
                if let Some(diagnostic) = checker.check() {
                    diagnostics.push(diagnostic);
                }
            }
        }
    });
}

/// The classes that a node has, by its `a` or by the domain or range of an earlier property.
struct Evidence<'a> {
    classes: Vec<&'a str>,
    site: Span,
    /// Whether it comes from `a`.
    is_stated: bool,
}

struct Checker<'c, 'a> {
    vocabularies: &'a Vocabularies,
    names: &'c Names<'a>,
    nodes: &'c Nodes<'a>,
    edge: &'c Edge<'a>,
    property: &'a str,
}

impl<'a> Checker<'_, 'a> {
    fn check(&self) -> Option<Diagnostic> {
        let term = self.vocabularies.get(self.property)?;
        let shown = self.names.show(self.property);
        for side in [Side::Subject, Side::Object] {
            let (allowed, is_strict) = match self.allowed(self.edge, side) {
                Some(allowed) => (allowed, true),
                None => (term.usual(side).classes().unwrap_or_default(), false),
            };
            let Some((conflict, relation)) = self.conflict(side, allowed) else { continue };
            // Ranges are often too narrow, and one resource often has two classes of the same family.
            let is_clear = relation > Relation::Cousins || (side == Side::Subject && conflict.is_stated);
            let other = side.opposite();
            let allowed_opposite = self.allowed(self.edge, other).or(term.usual(other).classes());
            let is_backwards = allowed_opposite.is_some_and(|classes| {
                self.vocabularies.closest_relation(&conflict.classes, classes) == Relation::Overlapping
                    && self.conflict(other, allowed).is_none()
            }) && self.end(other).term().is_none_or(|term| term.literal().is_none());
            let [expected, found] = [instances(self.names, allowed), instances(self.names, &conflict.classes)];
            let role = if side == Side::Subject { "subject" } else { "value" };
            let diagnostic = if is_backwards {
                self.diagnostic(format!("{shown} is used backwards: its {role} is {expected}, not {found}"))
                    .help("swap the subject and the object")
            } else if is_strict && is_clear {
                self.diagnostic(format!("the {role} of {shown} is {expected}, not {found}"))
                    .help("use another property, or a path that leads there")
            } else {
                continue;
            };
            return Some(diagnostic.related(conflict.site, format!("this makes it {found}")));
        }
        self.check_closed_shape()
    }

    fn check_closed_shape(&self) -> Option<Diagnostic> {
        self.nodes.get(self.edge.subject)?.classes.iter().find_map(|(class, site)| {
            let shape = self.vocabularies.get(class).filter(|class| class.is_closed)?;
            if shape.properties.contains_key(self.property) {
                return None;
            }
            let label = format!("this makes it {}", instances(self.names, [class]));
            let [class, property] = [class, self.property].map(|iri| self.names.show(iri));
            let diagnostic = self.diagnostic(format!("the closed shape of {class} does not allow {property}"));
            let help = format!("it allows {}", self.names.list(shape.properties.keys(), "and"));
            Some(diagnostic.related(*site, label).help(help))
        })
    }

    fn diagnostic(&self, message: String) -> Diagnostic {
        Diagnostic::new(Rule::MisusedProperty, self.edge.path.span, message)
    }

    fn end(&self, side: Side) -> End<'a> {
        if side == Side::Subject { self.edge.subject } else { self.edge.object }
    }

    fn allowed(&self, edge: &Edge<'a>, side: Side) -> Option<&'a [String]> {
        match side {
            Side::Subject => self.vocabularies.allowed(edge.property()?, side),
            Side::Object => range(self.vocabularies, edge.property()?, &self.nodes.classes(edge.subject)),
        }
    }

    /// What keeps one end of the edge from having any of these classes.
    fn conflict(&self, side: Side, allowed: &[String]) -> Option<(Evidence<'a>, Relation)> {
        let conflict = self.evidence(self.end(side))?;
        let relation = self.vocabularies.closest_relation(&conflict.classes, allowed);
        if relation < Relation::Cousins {
            return None;
        }
        // A restriction or a shape may give the property to a class that is outside its domain.
        let classes = conflict.classes.iter().flat_map(|class| self.vocabularies.ancestors(class));
        let mut classes = classes.filter_map(|class| self.vocabularies.get(class));
        let is_given = side == Side::Subject && classes.any(|class| class.properties.contains_key(self.property));
        (!is_given).then_some((conflict, relation))
    }

    fn evidence(&self, end: End<'a>) -> Option<Evidence<'a>> {
        let node = self.nodes.get(end)?;
        // With several classes, one that fits is enough.
        if let Some((_, site)) = node.classes.first() {
            return Some(Evidence { classes: self.nodes.classes(end), site: *site, is_stated: true });
        }
        // Only the first property is used, so that a wrong one does not put the blame on all that follow it.
        let mut earlier = node.edges.iter().filter(|(edge, _)| edge.path.span.start() < self.edge.path.span.start());
        earlier.find_map(|(edge, side)| {
            let classes = self.allowed(edge, *side)?.iter().map(String::as_str).collect();
            Some(Evidence { classes, site: edge.path.span, is_stated: false })
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::MisusedProperty;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?d a :Department ; :email ?e }",
                "ASK { ?p :worksFor ?d . ?d a :Project }",
                "ASK { ?p :worksFor/:email ?e }",
                "ASK { ?p a :Project ; :age ?a }",
                "ASK { ?p a :Project ; :nickname ?n }",
                "ASK { ?p a :Project ; :contributesTo ?q }",
            ],
        );
    }

    #[test]
    fn inverse_paths_and_templates_are_checked() {
        flags(RULE, "ASK { ?p a :Person ; ^:worksFor ?d }", &[":worksFor"]);
        silent(RULE, "ASK { ?d a :Department ; ^:worksFor/:email ?e }");
        flags(RULE, "CONSTRUCT { ?d a :Department ; :email ?e } { ?d :name ?e }", &[":email"]);
    }

    #[test]
    fn subclasses_superclasses_unions_and_several_classes_fit() {
        silent(RULE, "ASK { ?m a :Manager ; :email ?e . ?p a :Person ; :worksFor ?d }");
        silent(RULE, "ASK { ?d a :Department ; :budget ?b . ?p a :Project ; :budget ?b }");
        silent(RULE, "ASK { ?x a :Department, :Person ; :email ?e }");
        silent(RULE, "ASK { { ?x a :Department } UNION { ?x a :Person } ?x :email ?e }");
    }

    #[test]
    fn what_the_vocabulary_leaves_open_is_not_reported() {
        silent(RULE, "ASK { ?x a foaf:Agent ; :email ?e }");
        silent(RULE, "ASK { ?d a :Department ; :contributesTo ?p }");
    }

    #[test]
    fn a_search_for_bad_data_is_not_reported() {
        silent(RULE, "ASK { ?d a :Department FILTER NOT EXISTS { ?d :email ?e } }");
        silent(RULE, "DELETE { ?d :email ?e } WHERE { ?d a :Department ; :email ?e }");
        silent(RULE, "SELECT $this { $this a :Department ; :email ?e }");
    }
}
