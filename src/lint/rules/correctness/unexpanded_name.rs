use spargebra::algebra::Function;

use crate::algebra::{Comparison, ElementKind, IriForm, Operator, PrefixOrigin, Term};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::literals::plain_string;
use crate::semantic::properties::values_of;
use crate::text::Span;
use crate::text::wording::excerpt;
use crate::vocabulary::types::Types;
use crate::vocabulary::{prefixes, terms};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A prefixed name where it is not expanded: in `<…>`, in quotes, or after another prefix.",
    explanation: "`<rdf:type>` is an IRI with the scheme `rdf`, `\"rdf:type\"` is a string, and `:rdf:type` is a name \
                  in the default namespace. None of them matches `rdf:type`. A string is reported only if it names a \
                  well-known term or resources of the query, and its property is not known to have text.",
    bad: "SELECT * { ?s <rdfs:label> ?label }",
    good: "SELECT * { ?s rdfs:label ?label }",
};

/// Schemes that are also used as prefixes.
const SCHEMES: &[&str] =
    &["http", "https", "urn", "mailto", "tag", "geo", "doi", "info", "tel", "file", "data", "did", "ark", "bif", "sql"];

/// Registries whose local names have the form `prefix:identifier`.
const REGISTRIES: &[&str] = &["identifiers.org", "bio2rdf.org", "bioregistry.io", "n2t.net"];

/// OBO ontologies store prefixed names as strings, in cross-references, sources and subsets.
const OBO: &str = "http://purl.obolibrary.org/obo/";

/// How many declarations are searched for a prefix.
const MAX_PREFIXES: usize = 200;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for iri in model.document.iris.iter().filter(|iri| iri.form == IriForm::Full) {
        diagnostics.extend(check_brackets(model, iri.span));
    }
    for &(span, prefix) in &model.document.names_with_colon {
        diagnostics.extend(check_doubled_prefix(model, span, prefix));
    }
    for element in model.parts.elements() {
        match &element.kind {
            ElementKind::Triple(triple) if triple.object.literal().is_some() => {
                let property = triple.path.link().and_then(Term::iri);
                let types = property.map_or(Types::ANY, |iri| values_of(model.settings, iri, true));
                diagnostics.extend(check_quotes(model, &triple.object, types));
            }
            ElementKind::Values(values) if values.columns.len() == 1 => {
                let mut cells = values.rows.iter().flatten().flatten();
                diagnostics.extend(cells.find_map(|cell| check_quotes(model, cell, Types::ANY)));
            }
            _ => {}
        }
    }
    for expression in &model.parts.expressions {
        let Some((first, others)) = expression.arguments.split_first() else { continue };
        match expression.operator {
            Operator::Compare(Comparison::Equal | Comparison::NotEqual) | Operator::In if first.var().is_some() => {
                diagnostics.extend(others.iter().find_map(|other| check_quotes(model, other.term()?, Types::ANY)));
            }
            Operator::Function(Function::Iri) => {
                diagnostics.extend(first.term().and_then(|term| check_quotes(model, term, Types::RESOURCE)));
            }
            _ => {}
        }
    }
}

/// The namespace of a prefix that the file or the settings declare.
fn declared<'a>(model: &Model<'a>, name: &str) -> Option<&'a str> {
    let mut prefixes = model.document.prefixes.iter().take(MAX_PREFIXES);
    let prefix = prefixes.find(|prefix| prefix.origin != PrefixOrigin::Undeclared && model.text(prefix.name) == name);
    prefix.and_then(|prefix| prefix.namespace.as_deref()).or_else(|| model.settings.namespace(name))
}

/// Splits `prefix:name`, if the local name needs no escape and the prefix is not also a scheme.
fn split_name(text: &str) -> Option<(&str, &str)> {
    let (prefix, local_name) = text.split_at(text.bytes().position(|byte| byte == b':')?);
    let local_name = &local_name[":".len()..];
    let is_plain = local_name.starts_with(char::is_alphabetic)
        && local_name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
    (is_plain && !prefix.is_empty() && !SCHEMES.contains(&prefix)).then_some((prefix, local_name))
}

fn check_brackets(model: &Model, span: Span) -> Option<Diagnostic> {
    let written = model.text(span).strip_prefix('<')?.strip_suffix('>')?;
    let (prefix, _) = split_name(written)?;
    let diagnostic = || Diagnostic::new(Rule::UnexpandedName, span, "a prefixed name in `<…>` is not expanded");
    match declared(model, prefix) {
        // With `PREFIX ex: <ex:>`, both forms mean the same.
        Some(namespace) if written.starts_with(namespace) => None,
        Some(_) => Some(diagnostic().did_you_mean(written)),
        None if prefixes::UNAMBIGUOUS.iter().any(|(known, _)| *known == prefix) => {
            Some(diagnostic().help(format!("remove the brackets, and declare the prefix `{prefix}:`")))
        }
        None => None,
    }
}

fn check_doubled_prefix(model: &Model, span: Span, index: usize) -> Option<Diagnostic> {
    let outer = &model.document.prefixes[index];
    let local_name = model.text(span).get(outer.name.range().len() + ":".len()..)?;
    let is_repeated_colon = local_name.strip_prefix(':').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    if !is_repeated_colon {
        declared(model, split_name(local_name)?.0)?;
    }
    let namespace = outer.namespace.as_deref()?;
    if REGISTRIES.iter().any(|registry| namespace.contains(registry)) || !namespace.starts_with("http") {
        return None;
    }
    let message = format!("this name has two prefixes, so its IRI ends in `{}`", excerpt(local_name));
    Some(Diagnostic::new(Rule::UnexpandedName, span, message).help("remove one of them"))
}

/// `expected` is what a value in its place can be.
fn check_quotes(model: &Model, term: &Term, expected: Types) -> Option<Diagnostic> {
    let text = plain_string(term).filter(|_| expected.contains(Types::RESOURCE))?;
    if !(text.starts_with("<http") && text.ends_with('>') && !text.contains(' ')) {
        let (prefix, local_name) = split_name(text)?;
        let namespace = declared(model, prefix).or_else(|| model.settings.likely_namespace(prefix))?;
        let is_term = terms::split(namespace).is_some_and(|(vocabulary, _)| vocabulary.defines(local_name));
        let mut nodes = model.parts.triples().take(MAX_PREFIXES).flat_map(|(_, it)| [&it.subject, &it.object]);
        let names_resources = nodes.any(|node| node.iri().is_some_and(|iri| iri.starts_with(namespace)));
        if namespace.starts_with(OBO) || !(expected == Types::RESOURCE || is_term || names_resources) {
            return None;
        }
    }
    let diagnostic = Diagnostic::new(Rule::UnexpandedName, term.span, "a name in quotes is a string, not an IRI");
    Some(diagnostic.help(format!("if the value is an IRI, write `{}` without quotes", excerpt(text))))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnexpandedName;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &["ASK { ?s :foaf:name ?name }", "ASK { ?s :range 'xsd:string' BIND(IRI('foaf:Person') AS ?c) }"],
        );
    }

    #[test]
    fn real_schemes_and_identifiers_are_not_reported() {
        silent(RULE, "ASK { <geo:here> <urn:x:p> <mailto:a>, <unknown:a>, dbr:Category:Pots, :obo:1 }");
        silent(RULE, "PREFIX GO: <http://purl.obolibrary.org/obo/GO_> ASK { ?s :source 'GO:curators' }");
        silent(RULE, "PREFIX ex: <ex:> ASK { ?s <ex:p> ex:o }");
        silent(RULE, "ASK { ?s skos:notation 'wd:Q5' ; :p ?curie FILTER(?curie = 'wd:Q5' || STR(?s) = 'note: a') }");
    }
}
