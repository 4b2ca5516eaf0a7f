use spargebra::algebra::Function;

use crate::algebra::{Comparison, Expr, Operator};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::{Feature, Profile};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::inference::{Inference, definition, each_expression};
use crate::semantic::literals::{self, is_constant};
use crate::vocabulary::types::Types;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A comparison between kinds of term that are never equal, such as an IRI and a string.",
    explanation: "The result is the same for every row. The type of a variable comes from its position, from BIND, \
                  VALUES, aliases and subqueries, and from well-known properties such as `rdfs:label`. The rule also \
                  reports a language that is compared with something that is not a language tag, and a string \
                  function such as REGEX on an IRI; apply STR first.",
    bad: "SELECT * { ?s :name ?name FILTER(?s = \"http://example.org/tim\") }",
    good: "SELECT * { ?s :name ?name FILTER(?s = <http://example.org/tim>) }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    each_expression(model, |inference, expression, _| {
        expression.each(&mut |part| {
            if let Some(diagnostic) = check_operator(model, inference, part) {
                diagnostics.push(diagnostic);
            }
        });
    });
}

fn check_operator<'a>(model: &Model<'a>, inference: Inference, expression: &'a Expr) -> Option<Diagnostic> {
    use Function::*;
    let (first, others) = expression.arguments.split_first()?;
    let compare = |other, comparison| check_comparison(model, inference, [first, other], comparison);
    match &expression.operator {
        Operator::Compare(comparison) => compare(others.first()?, *comparison),
        Operator::In => others.iter().find_map(|member| compare(member, Comparison::Equal)),
        Operator::Function(LangMatches) => check_language_tag(model, first, others.first()?, true),
        Operator::Function(
            Regex | Contains | StrStarts | StrEnds | StrBefore | StrAfter | Replace | StrLen | SubStr | LCase | UCase
            | Concat,
        ) if !model.engine().has(Feature::ConvertsArguments) => {
            let mut arguments = expression.arguments.iter().map(|argument| (argument, inference.of(argument)));
            let (iri, inferred) = arguments.find(|(_, inferred)| inferred.types == Types::RESOURCE)?;
            let message = "this function takes strings, and always fails on an IRI";
            let diagnostic = Diagnostic::new(Rule::ImpossibleComparison, iri.span, message);
            Some(diagnostic.label("an IRI").with_source(inferred).help("wrap it in `STR(…)`"))
        }
        _ => None,
    }
}

fn check_comparison<'a>(
    model: &Model<'a>,
    inference: Inference,
    [left, right]: [&'a Expr; 2],
    comparison: Comparison,
) -> Option<Diagnostic> {
    // The diagnostic points at the constant, which is usually the side to change.
    let (other, flagged) = if is_constant(left) && !is_constant(right) { (right, left) } else { (left, right) };
    // A comparison of two constants usually comes from a template that was filled in.
    if is_constant(other) {
        return None;
    }
    if let Some(diagnostic) = check_language_tag(model, other, flagged, false) {
        return Some(diagnostic);
    }
    // `?x != ""` is a common guard, and does no harm where it is always true.
    if comparison == Comparison::NotEqual && other.var().is_some() && literals::text(flagged) == Some("") {
        return None;
    }
    let flagged_side = inference.of(flagged);
    if flagged_side.types == Types::ANY {
        return None;
    }
    let other_side = inference.of(other);
    let (other_types, flagged_types) = (other_side.types, flagged_side.types);
    if flagged_types.is_empty() || !other_types.is_never(comparable_with(flagged_types, model.engine())) {
        return None;
    }

    let relation = match comparison {
        Comparison::Equal | Comparison::NotEqual | Comparison::SameTerm => "is never equal to",
        _ => "cannot be compared with",
    };
    let message = format!("{} {relation} {}", other_types.description(), flagged_types.description());
    let diagnostic = Diagnostic::new(Rule::ImpossibleComparison, flagged.span, message)
        .label(flagged_types.description())
        .related(other.span, other_types.description())
        .with_source(other_side)
        .with_source(flagged_side)
        .help(help(other_types, flagged_types));
    Some(diagnostic)
}

fn comparable_with(types: Types, engine: &Profile) -> Types {
    let mut comparable = types;
    if types.intersects(Types::TIMES) {
        comparable |= if types.contains(Types::YEAR) { Types::TIMES } else { Types::YEAR };
    }
    if engine.has(Feature::ComparesDateWithDateTime) && types.intersects(Types::DATES) {
        comparable |= Types::DATES;
    }
    if engine.has(Feature::BooleansAreNumbers) && types.intersects(Types::NUMBER | Types::BOOLEAN) {
        comparable |= Types::NUMBER | Types::BOOLEAN;
    }
    comparable
}

fn help(other: Types, flagged: Types) -> &'static str {
    match (other, flagged) {
        (Types::RESOURCE, Types::STRING) => "write the IRI in `<…>`, or compare `STR(…)` of the other side",
        (Types::STRING, Types::RESOURCE) => "compare both as IRIs, without STR, or both as strings",
        (Types::STRING, Types::LANGUAGE_STRING) => "remove the language tag",
        (Types::NUMBER, Types::STRING) => "write the number without quotes",
        _ if other | flagged == Types::DATES => "use xsd:dateTime on both sides; only some engines convert a date",
        (_, Types::NUMBER) if other.is_always(Types::DATES) => "compare `YEAR(…)` with the number",
        (_, Types::STRING) if other.is_always(Types::DATES) => "give the string a type, such as `^^xsd:dateTime`",
        _ => "convert one side, so that both have the same type",
    }
}

/// Reports a string that `LANG(…)` can never be equal to. `is_range` is set for LANGMATCHES, which accepts `*`.
fn check_language_tag<'a>(model: &Model<'a>, call: &'a Expr, tag: &Expr, is_range: bool) -> Option<Diagnostic> {
    let written = literals::text(tag)?;
    let is_list = || written.contains(',') && written.chars().all(|c| c.is_ascii_alphabetic() || " ,-".contains(c));
    let (message, help) = if written.starts_with('@') && !written[1..].contains('@') {
        ("LANG returns a language tag without its `@`", "remove the `@`")
    } else if written.contains("[AUTO_LANGUAGE]") {
        ("`[AUTO_LANGUAGE]` is not a language tag", "name a language; only Wikidata's web form replaces this text")
    } else if is_list() {
        ("a list of languages is not a language tag", r#"write `LANG(…) IN ("en", "fr")`"#)
    } else if written == "*" && !is_range {
        ("`*` is not a language tag", r#"write `LANGMATCHES(LANG(…), "*")`"#)
    } else {
        return None;
    };
    let is_language = matches!(definition(model, call).operator, Operator::Function(Function::Lang));
    is_language.then(|| Diagnostic::new(Rule::ImpossibleComparison, tag.span, message).help(help))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::ImpossibleComparison;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?s ?p ?o FILTER(YEAR(?o) > '2020') }",
                "ASK { ?s ?p ?o FILTER(STR(?o) = :a || STR(?o) = 'a'@en || STRLEN(?o) = true) }",
                "ASK { ?s ?p ?o FILTER(REGEX(?s, 'a')) }",
                "ASK { ?s ?p ?o FILTER(LANG(?o) = '@en') }",
            ],
        );
    }

    #[test]
    fn it_points_at_the_constant() {
        flags(
            RULE,
            "ASK { ?s ?p ?o FILTER('a' != ?p) FILTER(YEAR(?o) > '2020') FILTER(DATATYPE(?o) IN (xsd:int, 'xsd:long')) }",
            &["'a'", "'2020'", "'xsd:long'"],
        );
    }

    #[test]
    fn a_variable_that_may_be_a_literal_is_not_reported() {
        silent(RULE, "ASK { ?s :p* ?o FILTER(?s = 'a') }");
        silent(RULE, "ASK { { ?s :p ?o } UNION { ?o :p ?s } FILTER(?s = 'a') }");
        silent(RULE, "ASK { ?s :p ?o . ?o <bif:contains> 'a' FILTER(?o != 'a') }");
        silent(RULE, "ASK { ?s :p ?o FILTER(LCASE(?o) = 'a'@en) }");
    }

    #[test]
    fn a_relative_iri_may_be_a_placeholder() {
        silent(RULE, "ASK { ?s :p ?o FILTER(REGEX(?o, <WANTED_TEXT>)) }");
    }

    #[test]
    fn types_pass_through_bindings() {
        for pattern in [
            "?s :p ?o BIND(STRLEN(?o) AS ?a) BIND(?a + 1 AS ?x)",
            "VALUES ?x { 1 2.5 }",
            "{ SELECT (COUNT(*) AS ?x) { ?s :p ?o } }",
            "{ SELECT (MAX(?c) AS ?x) { ?s a ?c } }",
            "{ ?x :p ?o } UNION { BIND(1 AS ?x) }",
            "?s :p ?o OPTIONAL { ?s :q/rdf:type ?x }",
            "GRAPH ?x { ?s :p ?o }",
            "?s :p ?o BIND(COALESCE(xsd:integer(?o), IF(?o, 1, 2)) AS ?x)",
        ] {
            flags(RULE, &format!("ASK {{ {pattern} FILTER(?x = 'a') }}"), &["'a'"]);
        }
        flags(RULE, "ASK { ?s rdfs:label ?x OPTIONAL { ?s :p ?o FILTER(?x = :a) } }", &[":a"]);
        flags(RULE, "SELECT ?s { ?s :p ?o } GROUP BY ?s HAVING(COUNT(?o) > '1')", &["'1'"]);
    }

    #[test]
    fn one_binding_of_an_unknown_type_is_enough_for_silence() {
        for pattern in [
            "?s :p ?o OPTIONAL { ?s a ?x } OPTIONAL { ?s :kind ?x }",
            "?s :p ?x OPTIONAL { ?x :q ?o }",
            "VALUES ?x { 1 UNDEF } ?s :p ?x",
            "{ ?x :p ?o } UNION { ?s :q ?o } ?s :r ?x",
            "?s :p ?o BIND(IF(?o, 1, ?o) AS ?x)",
            "?s a ?x FILTER(isLiteral(?x))",
            "?s :p ?x MINUS { ?x :q ?o }",
        ] {
            silent(RULE, &format!("ASK {{ {pattern} FILTER(?x = 'a') }}"));
        }
    }

    #[test]
    fn a_date_and_a_date_with_a_time_compare_only_in_a_dialect() {
        let query = "ASK { ?s :p ?o FILTER(NOW() > '2020-01-01'^^xsd:date) }";
        assert_eq!(rules_in(Dialect::Standard, query), [RULE]);
        assert_eq!(rules_in(Dialect::Wikidata, query), []);
    }

    #[test]
    fn a_language_is_one_tag() {
        flags(RULE, "ASK { ?s :p ?o FILTER(LANG(?o) = 'en,fr' || LANGMATCHES(LANG(?o), '*')) }", &["'en,fr'"]);
        silent(RULE, "ASK { ?s :p ?o FILTER(LANG(?o) IN ('', 'en-GB', '$lang', '@@lang@@') || STR(?o) = 'a,b') }");
    }

    #[test]
    fn a_long_chain_of_definitions_ends_in_silence() {
        let binds: String = (0..2000).map(|n| format!("BIND(COALESCE(?v{n}, ?v{n}) AS ?v{}) ", n + 1)).collect();
        silent(RULE, &format!("ASK {{ BIND(1 AS ?v0) {binds} FILTER(?v2000 = 'a') }}"));
    }
}
