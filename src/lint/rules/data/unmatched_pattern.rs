use rustc_hash::FxHashSet;

use crate::algebra::Term;
use crate::diagnostic::{Cause, Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::conformance::blocks::Edge;
use crate::semantic::conformance::describe;
use crate::semantic::conformance::matching::{Described, Mismatch, Needed};
use crate::semantic::conformance::names::Names;
use crate::semantic::conformance::paths::Walker;
use crate::semantic::usage::{mismatches, usage};
use crate::text::Span;
use crate::text::wording::quote;
use crate::vocabulary::schema::Side;
use crate::vocabulary::summary::{DataSummary, Kind, Kinds};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A pattern whose terms are all in the data, but never together.",
    explanation: "For example, no instance of the class has the property, the property points the other way, or its \
                  values have another datatype or language. A condition or a sum that fails for all these values is \
                  reported too.",
    bad: "SELECT * { ?project a :Project ; :email ?address }",
    good: "SELECT * { ?project a :Project ; :ledBy/:email ?address }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let Some(data) = model.settings.data() else { return };
    let writer = Writer { model, data, names: &usage(model).names, walker: Walker::new(data) };
    let mut operands = FxHashSet::default();
    for mismatch in mismatches(model) {
        if !diagnostics.wants_suggestions() {
            return;
        }
        diagnostics.push(match mismatch {
            Mismatch::Class { edge, subject } => writer.class(edge, subject),
            Mismatch::Link { edge, subject, object, is_backwards } => writer.link(edge, subject, object, *is_backwards),
            // The same sum often stands in SELECT and again in HAVING.
            Mismatch::Operand { var, needed: Needed::Number, .. } if !operands.insert(*var) => continue,
            Mismatch::Operand { span, var, kinds, site, needed } => {
                let (name, actual) = (model.variable(*var), writer.kinds(kinds));
                let message = format!("in the data, `{name}` is never {}", writer.needed(needed));
                new(*span, message).related(*site, format!("this makes it {actual}")).help(advice(needed))
            }
            Mismatch::Term { .. } | Mismatch::Value { .. } | Mismatch::SortKey { .. } => continue,
        });
    }
}

fn new(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Rule::UnmatchedPattern, span, message)
}

fn advice(needed: &Needed) -> &'static str {
    match needed {
        Needed::Like(_) => "compare it with a value of the same type, or convert it first",
        Needed::Language(_) => "ask for a language that is there, or remove the condition",
        Needed::Number => "convert it with a cast such as `xsd:decimal(…)`, or use a property that has numbers",
        Needed::String => "apply STR first, or test the resource's label",
    }
}

struct Writer<'c, 'a> {
    model: &'c Model<'a>,
    data: &'a DataSummary,
    names: &'c Names<'a>,
    walker: Walker<'a>,
}

impl Writer<'_, '_> {
    fn class(&self, edge: &Edge, subject: &Described) -> Diagnostic {
        let class = describe::instance(self.names, edge.class().unwrap_or_default());
        let diagnostic = new(edge.span(), format!("in the data, {} is never {class}", self.node(subject)));
        self.with_origin(diagnostic, subject).help("use one variable for each of the two resources, or another class")
    }

    fn link(&self, edge: &Edge, subject: &Described, object: &Described, is_backwards: bool) -> Diagnostic {
        let path = match edge.property() {
            Some(property) => self.names.show(property),
            None => format!("`{}`", quote(self.model.source.text(), edge.path.span)),
        };
        let all = self.data.all_kinds();
        let reached = self.walker.reach(edge.path, &subject.kinds, Side::Object);
        let [owners, values] = [Side::Subject, Side::Object].map(|side| self.walker.reach(edge.path, &all, side));
        let (diagnostic, help) = if reached.is_clear() {
            let diagnostic = new(edge.path.span, format!("in the data, {} never has {path}", self.node(subject)));
            let own = describe::properties(self.data, self.names, &subject.kinds);
            let help = format!("it has {own}; the subject of {path} is {}", self.kinds(&owners));
            (self.with_origin(diagnostic, subject), help)
        } else {
            let span = object.end.term().filter(|term| term.var().is_none()).map_or(edge.path.span, |term| term.span);
            let is_never_a_value = values.is_disjoint(&object.kinds);
            let of_subject = if is_never_a_value { String::new() } else { format!(" for {}", self.node(subject)) };
            let diagnostic =
                new(span, format!("in the data, the value of {path}{of_subject} is never {}", self.node(object)));
            let diagnostic = if is_never_a_value { diagnostic } else { self.with_origin(diagnostic, subject) };
            (self.with_origin(diagnostic, object), format!("it is {}", self.kinds(&reached)))
        };
        if is_backwards {
            let [owners, values] = [owners, values].map(|kinds| self.kinds(&kinds));
            return diagnostic.help(format!("{path} leads from {owners} to {values}; swap the subject and the object"));
        }
        diagnostic.help(help)
    }

    fn with_origin(&self, diagnostic: Diagnostic, node: &Described) -> Diagnostic {
        match node.site.filter(|_| node.end.iri().is_none()) {
            Some(site) => {
                let is_literal =
                    node.kinds.ones().all(|kind| matches!(self.data.kinds.get(kind), Some(Kind::Literals(_))));
                let diagnostic = diagnostic.related(site, format!("this makes it {}", self.node(node)));
                diagnostic.caused_by(is_literal.then_some(Cause::LiteralValue(site)))
            }
            None => diagnostic,
        }
    }

    fn node(&self, node: &Described) -> String {
        match (node.end.term().and_then(|term| self.constant(term)), node.class) {
            (Some(constant), _) => constant,
            (None, Some(class)) if node.kinds == self.data.kinds_of_classes([class]) => {
                describe::instance(self.names, class)
            }
            _ => self.kinds(&node.kinds),
        }
    }

    fn constant(&self, term: &Term) -> Option<String> {
        let literal = term.literal().map(|literal| describe::literal(self.names, literal));
        literal.or_else(|| term.iri().map(|iri| self.names.show(iri)))
    }

    fn kinds(&self, kinds: &Kinds) -> String {
        match self.data.known_kinds(kinds) {
            Some(_) => describe::kinds(self.data, self.names, kinds),
            None => "any value".to_owned(),
        }
    }

    fn needed(&self, needed: &Needed) -> String {
        match needed {
            Needed::Like(term) if term.iri().is_some() => "an IRI".to_owned(),
            Needed::Like(term) => self.constant(term).unwrap_or_default(),
            Needed::Language(tag) => describe::in_languages(&[tag]),
            Needed::Number => "a number".to_owned(),
            Needed::String => "a string".to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnmatchedPattern;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?d a :Department ; :worksFor ?p }",
                "ASK { ?p :worksFor ?d . ?d a :Project }",
                "ASK { ?x a :Department, :Project }",
                "ASK { ?p :age \"36\" }",
                "ASK { ?d rdfs:label \"Sales\" }",
                "ASK { ?p :email/:name ?n }",
                "ASK { ?d rdfs:label ?l FILTER(LANG(?l) = \"fr\") }",
                "ASK { ?p :age ?age FILTER(?age > \"30\") }",
                "ASK { ?p :worksFor ?d FILTER(CONTAINS(LCASE(?d), \"sales\")) }",
                "SELECT (SUM(?s) AS ?total) { ?p :status ?s }",
            ],
        );
    }

    #[test]
    fn what_one_edge_says_reaches_the_others() {
        flags(RULE, "ASK { ?x :name ?n . ?p :ledBy ?x . ?x :budget ?b }", &[":budget"]);
        flags(RULE, "ASK { { SELECT ?d { ?p :worksFor ?d } } ?d :email ?e }", &[":email"]);
        flags(RULE, "ASK { ?p a/rdfs:subClassOf* :Person ; ^:worksFor ?d }", &[":worksFor"]);
        flags(RULE, "ASK { :sales :hasManager+ ?m }", &[":hasManager+"]);
    }

    #[test]
    fn untyped_and_multi_typed_resources_match() {
        silent(RULE, "ASK { ?p a :Employee, :Manager ; :address/:city ?c }");
        flags(RULE, "ASK { ?a :city ?c ; :email ?e }", &[":email"]);
    }

    #[test]
    fn one_branch_or_alternative_that_matches_is_enough() {
        silent(RULE, "ASK { { ?p :name ?n } UNION { ?p :age ?a FILTER EXISTS { ?p :budget ?b } } }");
        silent(RULE, "ASK { ?d a :Department { ?d :worksFor ?p } UNION { ?p :worksFor ?d } }");
        silent(RULE, "ASK { ?d a :Department ; :worksFor|^:worksFor ?p ; :hasManager* ?m ; !:email ?v ; ?q ?w }");
        silent(RULE, "ASK { ?d rdfs:label ?l FILTER(LANG(?l) = 'fr' || LANGMATCHES(LANG(?l), 'EN')) }");
    }

    #[test]
    fn an_optional_part_does_not_restrict_the_rest() {
        silent(RULE, "ASK { ?x :name ?n OPTIONAL { ?x :budget ?b } OPTIONAL { ?x :email ?e } }");
    }

    #[test]
    fn an_optional_property_may_be_unfilled_but_not_backwards() {
        silent(RULE, "ASK { ?d a :Department OPTIONAL { ?d :name ?n } }");
        flags(RULE, "ASK { ?d a :Department OPTIONAL { ?d :worksFor ?p } }", &[":worksFor"]);
    }

    #[test]
    fn exists_sees_only_the_variables_of_its_group() {
        flags(RULE, "ASK { ?d a :Department FILTER EXISTS { ?d :email ?e } }", &[":email"]);
        silent(RULE, "ASK { ?d a :Department { ?p :name ?n FILTER EXISTS { ?d :email ?e } } }");
    }

    #[test]
    fn numbers_match_by_value_and_negations_are_not_checked() {
        silent(RULE, "ASK { ?p :age 36.0, ?age FILTER(?age * 2 > 1e1) }");
        silent(RULE, "ASK { ?d a :Department FILTER NOT EXISTS { ?d :email ?e } }");
    }
}
