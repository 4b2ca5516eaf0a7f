use oxrdf::Literal;

use crate::algebra::Term;
use crate::diagnostic::{Cause, Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::conformance::blocks::{Block, Edge, Key};
use crate::semantic::conformance::comparisons::{Test, alternatives};
use crate::semantic::conformance::describe;
use crate::semantic::declared::{Nodes, Takes, checked_property, each_block, range, takes};
use crate::semantic::usage::usage;
use crate::text::Span;
use crate::text::wording::list;
use crate::vocabulary::datatypes;
use crate::vocabulary::iris::owl;
use crate::vocabulary::schema::Side;
use crate::vocabulary::terms::XSD;
use crate::vocabulary::types::Types;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A value that its property cannot have, such as a string where the vocabulary declares a number.",
    explanation: "`\"36\"` and `36` are different terms, so the pattern or the comparison never matches. Numbers of \
                  different datatypes are accepted, since most stores match them by value.",
    bad: "SELECT * { ?person :age \"36\" }",
    good: "SELECT * { ?person :age 36 }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    if model.settings.vocabularies().is_none() {
        return;
    }
    each_block(model, &mut |block, nodes| {
        let checker = Checker { model, block, nodes };
        let in_edges = block.edges.iter().filter_map(|edge| checker.value(edge).or_else(|| checker.subject(edge)));
        let in_conditions = block.conditions.iter().filter_map(|condition| {
            let wrong: Option<Vec<_>> = alternatives(condition)?.into_iter().map(|test| checker.test(test)).collect();
            wrong?.into_iter().next()
        });
        for diagnostic in in_edges.chain(in_conditions) {
            diagnostics.push(diagnostic);
        }
    });
}

struct Checker<'c, 'a> {
    model: &'c Model<'a>,
    block: &'c Block<'a>,
    nodes: &'c Nodes<'a>,
}

impl<'a> Checker<'_, 'a> {
    fn takes(&self, edge: &Edge<'a>) -> Option<(&'a str, Takes<'a>)> {
        let property = checked_property(self.model, self.block, edge)?;
        Some((property, takes(self.model.settings.vocabularies()?, property, &self.nodes.classes(edge.subject))?))
    }

    /// The first edge of which the node is the value.
    fn source(&self, key: Key<'a>) -> Option<&Edge<'a>> {
        self.nodes.by_key(key)?.edges.iter().find(|(_, side)| *side == Side::Object).map(|(edge, _)| edge)
    }

    fn value(&self, edge: &Edge<'a>) -> Option<Diagnostic> {
        // Many vocabularies say `xsd:string` and mean any text.
        let matches =
            |declared, written| declared == written || (declared == Types::STRING && written == Types::LANGUAGE_STRING);
        self.constant(edge, edge.object.term()?, matches)
    }

    fn test(&self, test: Test<'a>) -> Option<Diagnostic> {
        let edge = self.source(Key::Variable(test.var))?;
        let diagnostic = self.constant(edge, test.constant, Types::is_comparable_with)?;
        Some(diagnostic.related(edge.path.span, "the value comes from here"))
    }

    /// A literal is never a subject.
    fn subject(&self, edge: &Edge<'a>) -> Option<Diagnostic> {
        edge.property().filter(|_| edge.subject.iri().is_none())?;
        let source = self.source(edge.subject.key()?)?;
        let (property, takes @ Takes::Literals(_)) = self.takes(source)? else { return None };
        // Without a range, `owl:DatatypeProperty` is often a slip.
        range(self.model.settings.vocabularies()?, property, &self.nodes.classes(source.subject))?;
        let diagnostic = self.diagnostic(edge.span(), property, &takes, "a resource with properties or a class");
        let diagnostic = diagnostic.related(source.path.span, "the value comes from here").help("use the value itself");
        Some(diagnostic.caused_by([Cause::LiteralValue(source.path.span)]))
    }

    fn constant(&self, edge: &Edge<'a>, term: &Term, fits: impl Fn(Types, Types) -> bool) -> Option<Diagnostic> {
        let names = &usage(self.model).names;
        if term.literal().is_none() && term.final_iri().is_none() {
            return None;
        }
        let (property, takes) = self.takes(edge)?;
        match (&takes, term.literal()) {
            (Takes::Resources(_), None) => None,
            (Takes::Resources(_), Some(_)) => {
                let diagnostic = self.diagnostic(term.span, property, &takes, "a literal");
                Some(diagnostic.help("use the resource's IRI, or match its label in a pattern of its own"))
            }
            // Authors often mean an IRI by `xsd:anyURI`.
            (Takes::Literals(datatypes), None) => (!datatypes.iter().any(|datatype| datatype.ends_with("#anyURI")))
                .then(|| self.diagnostic(term.span, property, &takes, "an IRI").help("write the value as a literal")),
            (Takes::Literals(datatypes), Some(literal)) => {
                let written = Types::of_literal(literal)?;
                if datatypes
                    .iter()
                    .any(|datatype| Types::of_datatype(datatype).is_none_or(|types| fits(types, written)))
                {
                    return None;
                }
                let diagnostic = self.diagnostic(term.span, property, &takes, &describe::literal(names, literal));
                Some(match self.converted(literal, datatypes[0]) {
                    Some(text) => diagnostic.did_you_mean(&text),
                    None => diagnostic.help("write a value of that type"),
                })
            }
        }
    }

    fn diagnostic(&self, span: Span, property: &str, takes: &Takes, found: &str) -> Diagnostic {
        let names = &usage(self.model).names;
        let expected = match takes {
            Takes::Resources(classes) if classes.iter().all(|class| class == owl!("Thing")) => "a resource".to_owned(),
            Takes::Resources(classes) => describe::instances(names, *classes),
            Takes::Literals(datatypes) => list(datatypes.iter().map(|iri| describe::datatype(names, iri)), "or"),
        };
        let message = format!("the value of {} is {expected}, not {found}", names.show(property));
        Diagnostic::new(Rule::WrongDatatype, span, message)
    }

    /// The literal's text with another datatype, if it is valid there.
    fn converted(&self, literal: &Literal, datatype: &str) -> Option<String> {
        let local = datatype.strip_prefix(XSD)?;
        let value = literal.value();
        datatypes::validate(value, local).ok()?;
        let quoted = Literal::new_simple_literal(value).to_string();
        Some(match local {
            "string" => quoted,
            "integer" => value.to_owned(),
            "boolean" if matches!(value, "true" | "false") => value.to_owned(),
            _ => format!("{quoted}^^{}", usage(self.model).names.write(datatype)?),
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::WrongDatatype;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?p :budget ?amount FILTER(?amount > \"1000\") }",
                "ASK { ?p :age \"old\" }",
                "ASK { ?p :worksFor \"Sales\" }",
                "ASK { ?p :email <mailto:ada@example.org> }",
                "ASK { ?p :email/rdfs:label ?label }",
                "INSERT DATA { :apollo a :Project ; :status 1 }",
            ],
        );
    }

    #[test]
    fn values_that_stores_or_authors_treat_alike_are_not_reported() {
        silent(RULE, "ASK { ?p :age 36.0 ; :email 'a'@en ; :name 7, 'seven' ; :hired ?day FILTER(?day != '') }");
        silent(RULE, "ASK { ?p :age ?age FILTER(?age = '36' || ?age = 36) FILTER(STR(?age) = '36') }");
        silent(RULE, "DELETE WHERE { ?p :age '36' }");
    }
}
