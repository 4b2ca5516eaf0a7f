use std::cell::LazyCell;

use crate::algebra::{IriForm, Prefix, PrefixOrigin};
use crate::diagnostic::{Diagnostic, Edit, Fix, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::text::Span;
use crate::text::wording::excerpt;
use crate::vocabulary::namespaces::{self, namespace_of};
use crate::vocabulary::wikidata;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A namespace that differs slightly from a well-known one, lacks its final `#` or `/`, or has `//` in its path.",
    explanation: "IRIs must match exactly, so no name in this namespace matches data that uses the usual form. Typical \
                  mistakes are https for http, the wrong case, and the address of a page about a thing in place of \
                  the thing's IRI. Full IRIs are checked as well as prefixes.",
    bad: "PREFIX foaf: <https://xmlns.com/foaf/0.1/>\nSELECT * { ?s foaf:name ?name }",
    good: "PREFIX foaf: <http://xmlns.com/foaf/0.1/>\nSELECT * { ?s foaf:name ?name }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for iri in model.document.iris.iter().filter(|iri| iri.form == IriForm::Full) {
        diagnostics.extend(check_full_iri(model, iri.span));
    }

    let first_local_names = LazyCell::new(|| first_local_names(model));
    for (index, prefix) in model.document.prefixes.iter().enumerate() {
        if model.used_prefixes[index] {
            diagnostics.extend(check_prefix(model, prefix, || first_local_names[index]));
        }
    }
}

fn check_full_iri(model: &Model, span: Span) -> Option<Diagnostic> {
    let written = model.text(span).strip_prefix('<')?.strip_suffix('>')?;
    let namespace = namespace_of(written);
    let local_name = &written[namespace.len()..];
    let start = span.start() + "<".len();
    if let Some(meant) = meant_namespace(model, namespace, || Some(local_name)) {
        // An IRI with a file extension names a document, which may be served under either scheme.
        let is_term = !local_name.is_empty() && (!local_name.contains('.') || meant.contains("dbpedia"));
        return is_term.then(|| report(span, meant, Edit::replace(Span::new(start, start + namespace.len()), meant)));
    }
    if let Some(meant) = entity_of_property_page(model, written) {
        return Some(report(span, namespace_of(&meant), Edit::replace(span, format!("<{meant}>"))));
    }
    check_slashes(span, written)
}

/// `local_name` gives the first local name that the prefix is used with. A prefix that is only used bare, as in
/// `FROM owl:`, may name the vocabulary's document.
fn check_prefix<'a>(model: &Model, prefix: &Prefix, local_name: impl Fn() -> Option<&'a str>) -> Option<Diagnostic> {
    let PrefixOrigin::File { iri, .. } = prefix.origin else { return None };
    let namespace = prefix.namespace.as_deref()?;
    let diagnostic = match meant_namespace(model, namespace, &local_name) {
        Some(meant) => report(iri, meant, Edit::replace(iri, format!("<{meant}>"))),
        None => check_slashes(iri, namespace).or_else(|| check_separator(iri, namespace, &local_name))?,
    };
    let is_built_in = model.engine().prefixes.iter().any(|(_, built_in)| *built_in == namespace);
    (!is_built_in && local_name().is_some()).then_some(diagnostic)
}

fn meant_namespace<'a>(
    model: &Model,
    namespace: &str,
    local_name: impl Fn() -> Option<&'a str>,
) -> Option<&'static str> {
    if is_wikidata_page(namespace) {
        return (wikidata::id_letter(local_name()?).is_some() && model.is_for_wikidata()).then_some(WIKIDATA_ENTITIES);
    }
    namespaces::similar(namespace)
}

const WIKIDATA_ENTITIES: &str = "http://www.wikidata.org/entity/";

fn is_wikidata_page(namespace: &str) -> bool {
    namespace.ends_with("wikidata.org/wiki/")
}

fn entity_of_property_page(model: &Model, iri: &str) -> Option<String> {
    let namespace = namespace_of(iri);
    let (_, id) = iri[namespace.len()..].split_once(':').filter(|_| is_wikidata_page(namespace))?;
    (wikidata::id_letter(id).is_some() && model.is_for_wikidata()).then(|| format!("{WIKIDATA_ENTITIES}{id}"))
}

fn report(span: Span, meant: &str, edit: Edit) -> Diagnostic {
    let message = format!("this looks like a mistyped form of the namespace <{meant}>");
    Diagnostic::new(Rule::SuspiciousNamespace, span, message)
        .label("so its names match nothing in data that uses the usual form")
        .help(format!("write it as <{meant}>"))
        .fix(Fix::new_unsafe("Correct the namespace", [edit]))
}

fn check_slashes(span: Span, iri: &str) -> Option<Diagnostic> {
    let rest = iri.strip_prefix("http:").or_else(|| iri.strip_prefix("https:"))?;
    let message = match rest.strip_prefix("//") {
        None if rest.starts_with('/') => "this IRI has one `/` before its host, in place of two",
        Some(after) if after.starts_with('/') => "this IRI has three `/` before its host, in place of two",
        // A later `//` may be part of a name, or of a URL inside the IRI.
        Some(after) if after.split_once('/')?.1.starts_with('/') => "this IRI has `//` after its host",
        Some(after) if after.ends_with("//") && !after.ends_with("://") => "this IRI ends in `//`",
        _ => return None,
    };
    let diagnostic = Diagnostic::new(Rule::SuspiciousNamespace, span, message);
    Some(diagnostic.help("correct the slashes, unless the data has the same mistake"))
}

/// Namespaces such as `…/GO_` and `…/P` end inside an identifier on purpose.
fn check_separator<'a>(span: Span, namespace: &str, local_name: impl Fn() -> Option<&'a str>) -> Option<Diagnostic> {
    const MIN_WORD: usize = 3;
    if !namespace.ends_with(|c: char| c.is_ascii_lowercase() || c.is_ascii_digit()) || !namespace.starts_with("http") {
        return None;
    }
    let last_segment = &namespace[namespace_of(namespace).len()..];
    let local_name = local_name().filter(|name| name.starts_with(char::is_alphabetic))?;
    let is_word = last_segment.len() >= MIN_WORD || last_segment.contains(|c: char| c.is_ascii_digit());
    if !is_word || namespace.contains(['#', '?']) {
        return None;
    }
    let diagnostic = Diagnostic::new(Rule::SuspiciousNamespace, span, "this namespace does not end in `/` or `#`")
        .label(format!("so a name expands to <…/{}{}>", excerpt(last_segment), excerpt(local_name)))
        .help("add the separator that the data uses");
    Some(diagnostic)
}

/// For each prefix, the first local name that it is used with.
fn first_local_names<'a>(model: &Model<'a>) -> Vec<Option<&'a str>> {
    let mut names = vec![None; model.document.prefixes.len()];
    for iri in &model.document.iris {
        if let IriForm::Prefixed(index) = iri.form
            && let Some((_, local_name)) = model.text(iri.span).split_once(':')
            && !local_name.is_empty()
        {
            names[index].get_or_insert(local_name);
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::SuspiciousNamespace;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "PREFIX x: <http://www.w3.org/2001/XMLschema/> ASK { ?s ?p x:int }",
                "ASK { ?s <https://xmlns.com/foaf/0.1/name> ?o }",
                "PREFIX shop: <http://example.org/shop> PREFIX p: <http://example.org//p/> ASK { ?s shop:a/p:b ?o }",
                "ASK { ?s wdt:P31 <https://www.wikidata.org/wiki/Q5> }",
            ],
        );
    }

    #[test]
    fn the_iri_of_a_vocabulary_document_is_not_reported() {
        silent(RULE, "PREFIX o: <http://www.w3.org/2002/07/owl> ASK FROM <https://xmlns.com/foaf/0.1/> { o: ?p ?o }");
    }

    #[test]
    fn full_iris_are_checked_like_prefixes() {
        for iri in [
            "<http://www.w3.org/2002/07/owl/sameAs>",
            "<https://www.wikidata.org/prop/direct/P31>",
            "<http://dbpedia.org/page/Berlin>",
            "<http:/example.org/a>",
        ] {
            flags(RULE, &format!("ASK {{ ?s :p/^{iri}* ?o }}"), &[iri]);
        }
    }

    #[test]
    fn unusual_namespaces_may_be_right() {
        silent(
            RULE,
            "PREFIX c: <http://example.org/chembl> PREFIX u: <urn:x> ASK { c:25 u:p <http://a.example/b/http://c> }",
        );
        silent(RULE, "ASK { ?s :sameAs <https://www.wikidata.org/wiki/Q5>, <https://schema.org/Person> }");
    }

    #[test]
    fn no_fix_changes_what_is_deleted() {
        has_no_fix(RULE, "PREFIX f: <https://xmlns.com/foaf/0.1/> DELETE WHERE { ?s f:name ?o }");
    }
}
