use std::cell::LazyCell;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algebra::{IriForm, PrefixOrigin};
use crate::diagnostic::{Diagnostic, Edit, Fix, Rule};
use crate::dialect::{Dialect, Mistake};
use crate::edits;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::prefixes::suggest_prefix;
use crate::syntax::detect_dialect;
use crate::text::Span;
use crate::text::wording::excerpt;
use crate::vocabulary::prefixes;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A prefix that is used but not declared.",
    explanation: "If your store declares it, tell sparqlint with `--dialect`, `--prefixes FILE` or `[prefixes]` in \
                  sparqlint.toml. The fix corrects a typo or declares a well-known prefix. It is safe if that prefix \
                  has the same namespace everywhere.",
    bad: "SELECT * { ?s rdfs:label ?label }",
    good: "SELECT * { ?s rdfs:label ?label }",
};

/// A second common namespace of a well-known prefix.
struct OtherNamespace {
    prefix: &'static str,
    namespace: &'static str,
    /// Common terms that the usual namespace does not have.
    terms: &'static [&'static str],
}

const OTHER_NAMESPACES: &[OtherNamespace] = &[
    OtherNamespace {
        prefix: "geo",
        namespace: "http://www.w3.org/2003/01/geo/wgs84_pos#",
        terms: &["lat", "long", "alt", "lat_long", "location", "Point", "SpatialThing"],
    },
    OtherNamespace {
        prefix: "dc",
        namespace: "http://purl.org/dc/terms/",
        terms: &[
            "abstract",
            "created",
            "hasPart",
            "isPartOf",
            "issued",
            "license",
            "modified",
            "references",
            "spatial",
        ],
    },
];

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let broken = LazyCell::new(|| broken_declarations(model));
    let dialect = LazyCell::new(|| detect_dialect(model.source.text()).map(|found| found.dialect));
    for (index, prefix) in model.document.prefixes.iter().enumerate() {
        if prefix.origin != PrefixOrigin::Undeclared || broken.contains(model.text(prefix.name)) {
            continue;
        }
        let name = model.text(prefix.name);
        // The empty prefix has only its colon to point at.
        let span = if name.is_empty() { Span::new(prefix.name.start(), prefix.name.end() + 1) } else { prefix.name };
        let message = format!("the prefix `{}:` is not declared", excerpt(name));
        let mut diagnostic = Diagnostic::new(Rule::UndeclaredPrefix, span, message);
        if diagnostics.wants_suggestions() {
            diagnostic = match suggest_prefix(model, name) {
                Some(meant) => suggest_rename(model, diagnostic, index, meant),
                None => {
                    let namespace = likely_namespace(model, index, name);
                    let fix = namespace.map(|namespace| declare_fix(model, name, namespace));
                    diagnostic.help(declare_help(name, namespace, *dialect)).fix(fix)
                }
            };
        }
        diagnostics.push(model.settings.judge(Mistake::UndeclaredPrefix, diagnostic));
    }
}

/// The names after `PREFIX` in a file with syntax errors. If one is undeclared, the error is in its declaration.
fn broken_declarations<'a>(model: &Model<'a>) -> FxHashSet<&'a str> {
    let tokens = model.root().tokens().filter(|_| !model.is_fully_parsed).tuple_windows();
    let names = tokens.filter(|(keyword, _)| keyword.text().trim_start_matches('@').eq_ignore_ascii_case("prefix"));
    names.filter_map(|(_, name)| name.text().split(':').next()).collect()
}

/// Changes every use of the prefix at `index` to `similar`, or the declaration of `similar` if the typo is there.
fn suggest_rename(model: &Model, diagnostic: Diagnostic, index: usize, similar: &str) -> Diagnostic {
    let prefixes = &model.document.prefixes;
    let name = model.text(prefixes[index].name);
    let uses = model.document.iris.iter().filter(|iri| iri.form == IriForm::Prefixed(index));
    let uses = uses.map(|iri| Span::new(iri.span.start(), iri.span.start() + name.len())).unique().collect_vec();

    let declarations = prefixes.iter().zip(&model.used_prefixes);
    if let Ok((declared, false)) = declarations.filter(|(prefix, _)| model.text(prefix.name) == similar).exactly_one()
        && declared
            .namespace
            .as_deref()
            .is_some_and(|namespace| namespace.contains(name) && !namespace.contains(similar))
    {
        let fix = Fix::new_unsafe(format!("Rename `{similar}:` to `{name}:`"), [Edit::replace(declared.name, name)]);
        let diagnostic = diagnostic.related(declared.name, "this looks like a typo");
        return diagnostic.help(format!("declare `{name}:` in place of `{similar}:`")).fix(fix);
    }
    let edits = uses.into_iter().map(|span| Edit::replace(span, similar)).collect_vec();
    let fix = Fix::new_unsafe(format!("Change to `{similar}:`"), edits);
    diagnostic.help(format!("did you mean `{similar}:`? If not, declare it")).fix(fix)
}

/// The usual namespace of the prefix at `index`, or another if the file uses terms that only the other has.
fn likely_namespace(model: &Model, index: usize, name: &str) -> Option<&'static str> {
    if let Some(other) = OTHER_NAMESPACES.iter().find(|other| other.prefix == name) {
        let uses = model.document.iris.iter().filter(|iri| iri.form == IriForm::Prefixed(index));
        let mut local_names = uses.filter_map(|iri| model.text(iri.span).split_once(':')).map(|(_, local)| local);
        if local_names.any(|local| other.terms.contains(&local)) {
            return Some(other.namespace);
        }
    }
    prefixes::all().find(|(known, _)| *known == name).map(|(_, namespace)| namespace)
}

fn declare_help(name: &str, namespace: Option<&str>, detected: Option<Dialect>) -> String {
    if let Some(dialect) = detected.filter(|dialect| dialect.profile().namespace(name).is_some()) {
        return format!("declare it, or pass `--dialect {}`, which has it built in", dialect.name());
    }
    let namespace = namespace.unwrap_or("…");
    format!("add `PREFIX {}: <{namespace}>`; if your store declares it, pass `--prefixes FILE`", excerpt(name))
}

fn declare_fix(model: &Model, name: &str, namespace: &str) -> Fix {
    let new = if prefixes::UNAMBIGUOUS.contains(&(name, namespace)) { Fix::new_safe } else { Fix::new_unsafe };
    let edit = edits::declare_prefix(model.lines(), model.root(), name, namespace);
    new(format!("Declare `{name}:`"), [edit])
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UndeclaredPrefix;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?s wdt:P31 ?o }",
                "ASK { ?s bif:contains ?o }",
                "ASK { ?s schema:name ?o }",
                "ASK { ?s :p ?o }",
                "PREFIX core: <http://e/> ASK { ?s croe:p croe:o }",
            ],
        );
    }

    #[test]
    fn each_prefix_is_reported_once() {
        flags(RULE, "ASK { a:x a:y b:z . :a :b :c }", &["a", "b", ":"]);
    }

    #[test]
    fn the_declaration_goes_after_the_others_and_before_a_suppression() {
        let owl = "PREFIX owl: <http://www.w3.org/2002/07/owl#>";
        assert_eq!(
            fixed(RULE, "PREFIX : <a:> # mine\r\nASK { ?s owl:sameAs :a }"),
            format!("PREFIX : <a:> # mine\r\n{owl}\r\nASK {{ ?s owl:sameAs :a }}")
        );
        let suppressed = "# sparqlint: ignore relative-iri\nASK { ?s owl:sameAs <a> }";
        assert_eq!(fixed(RULE, &format!("# Title\n{suppressed}")), format!("# Title\n{owl}\n{suppressed}"));
    }

    #[test]
    fn a_related_prefix_is_not_a_typo() {
        has_no_fix(RULE, "PREFIX kbq: <a:> ASK { ?s kb:p ?o }");
        has_no_fix(RULE, "PREFIX shopv: <a:> ASK { ?s shop:p shopv:o }");
        has_no_fix(RULE, "PREFIX shop1: <a:> ASK { ?s shop2:p ?o }");
        assert_eq!(fixed(RULE, "PREFIX shop: <a:> ASK { ?s shops:p ?o }"), "PREFIX shop: <a:> ASK { ?s shop:p ?o }");
    }

    #[test]
    fn the_terms_decide_between_two_common_namespaces() {
        assert!(fixed(RULE, "ASK { ?s geo:lat ?o }").contains("wgs84_pos#>"));
        assert!(fixed(RULE, "ASK { ?s geo:asWKT ?o }").contains("geosparql#>"));
        assert!(fixed(RULE, "ASK { ?s dc:title ?o ; dc:created ?d }").contains("/dc/terms/>"));
    }
}
