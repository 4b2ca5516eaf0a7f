//! The other services, functions and predicates of the Wikidata Query Service. Most have no standard form.

use super::file::{File, service_head};
use super::report::{Obstacle, Report, Rewrite};
use crate::diagnostic::{Edit, Fix};
use crate::syntax::Kind;
use crate::syntax::ast::{self, AstNode};
use crate::text::wording::excerpt;

const TEXT_SEARCH: &str = "use the text search of the new engine, or a FILTER with CONTAINS";
const NEAR: &str = "use the spatial search of the new engine, or a FILTER on GeoSPARQL's `geof:distance`";
const COORDINATE: &str = "take it from the text of the point with REPLACE, unless the new engine has this function";
const CORNER: &str = "compute the corner from the coordinates of the two points";

/// The start of a service's IRI, and what to do instead.
const SERVICES: &[(&str, &str)] = &[
    (
        "http://www.bigdata.com/rdf/gas#",
        "use a path such as `wdt:P279*`, and compute depths and routes in your program",
    ),
    ("http://www.bigdata.com/rdf/search#", TEXT_SEARCH),
    ("http://www.bigdata.com/rdf/fts#", TEXT_SEARCH),
    ("http://www.bigdata.com/rdf/geospatial#", NEAR),
    ("http://www.bigdata.com/rdf#slice", "write a subquery with ORDER BY, OFFSET and LIMIT"),
    ("http://www.bigdata.com/rdf#values", "use VALUES"),
    ("http://wikiba.se/ontology#mwapi", "call the MediaWiki API from your program, and pass its results in VALUES"),
    ("http://wikiba.se/ontology#around", NEAR),
    ("http://wikiba.se/ontology#box", "use the spatial search of the new engine, or GeoSPARQL's `geof:sfWithin`"),
    ("https://www.mediawiki.org/ontology#categoryTree", "use the path `mediawiki:isInCategory*`"),
    (
        "https://query.wikidata.org/subgraph/",
        "write the URL of the endpoint, or drop the SERVICE if one store has both graphs",
    ),
];

const FUNCTIONS: &[(&str, &str)] = &[
    (
        "http://wikiba.se/ontology#decodeUri",
        "decode the text in your program, or read a page's title from `schema:name`",
    ),
    (
        "http://www.opengis.net/def/geosparql/function/distance",
        "use the distance function of the new engine, and check its unit",
    ),
    ("http://www.opengis.net/def/geosparql/function/globe", COORDINATE),
    ("http://www.opengis.net/def/geosparql/function/latitude", COORDINATE),
    ("http://www.opengis.net/def/geosparql/function/longitude", COORDINATE),
    ("http://www.opengis.net/def/geosparql/function/northEast", CORNER),
    ("http://www.opengis.net/def/geosparql/function/southWest", CORNER),
];

const SEARCH_PREDICATE: &str = "http://www.bigdata.com/rdf/search#search";
const IS_SOME_VALUE: &str = "http://wikiba.se/ontology#isSomeValue";
const UNKNOWN_VALUES: &str = "http://www.wikidata.org/.well-known/genid/";
const SOME_VALUE_HELP: &str = "test for a blank node, or for an IRI under `/.well-known/genid/`";

pub fn check(file: &File, report: &mut Report) {
    let message = |name: &str| format!("`{}` is an extension of the Wikidata Query Service", excerpt(name));
    for service in file.all::<ast::ServicePattern>() {
        let Some(name) = service.name() else { continue };
        let Some(iri) = file.iri(name) else { continue };
        if let Some((_, help)) = SERVICES.iter().find(|(start, _)| iri.starts_with(start)) {
            report.unfixable(service_head(service), message(name.text()), help);
        }
    }
    for call in file.all::<ast::Call>() {
        let name = call.name();
        let Some(iri) = file.iri(name) else { continue };
        if iri == IS_SOME_VALUE {
            report.fixable(name.span(), message(name.text()), SOME_VALUE_HELP, || is_some_value(file, call));
        } else if let Some((_, help)) = FUNCTIONS.iter().find(|(function, _)| iri == *function) {
            report.unfixable(name.span(), message(name.text()), help);
        }
    }
    for verb in file.all().map(ast::Property::verb).filter(|verb| file.is_iri(*verb, SEARCH_PREDICATE)) {
        report.unfixable(verb.span(), message(verb.text()), TEXT_SEARCH);
    }
}

/// An unknown value is a blank node in the dumps, and an IRI in the query service.
fn is_some_value(file: &File, call: ast::Call) -> Rewrite {
    let arguments: Vec<_> = call.arguments().collect();
    let [value] = arguments[..] else { return Err(Obstacle(SOME_VALUE_HELP)) };
    if value.kind() != Kind::Variable || !call.syntax().inner_comments().is_empty() {
        return Err(Obstacle(SOME_VALUE_HELP));
    }
    let [is_blank, starts_with] = ["ISBLANK", "STRSTARTS(STR"].map(|name| file.styled(name));
    let test = format!("{is_blank}({0}) || {starts_with}({0}), \"{UNKNOWN_VALUES}\")", value.text());
    let is_bracketed = call.syntax().parent().is_some_and(|parent| parent.kind() == Kind::Bracketed);
    let test = if is_bracketed { test } else { format!("({test})") };
    Ok(Fix::new_unsafe("Test the value itself", [Edit::replace(call.span(), test)]))
}
