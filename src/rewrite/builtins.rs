//! The functions, predicates, services and graphs that the engine gives a meaning. Most have no standard form.

use super::file::File;
use super::report::{Obstacle, Report, Rewrite};
use crate::diagnostic::{Edit, Fix};
use crate::dialect;
use crate::semantic::extensions::{ExtensionUse, extension_uses};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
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

const IS_SOME_VALUE: &str = "http://wikiba.se/ontology#isSomeValue";
const UNKNOWN_VALUES: &str = "http://www.wikidata.org/.well-known/genid/";
const SOME_VALUE_HELP: &str = "test for a blank node, or for an IRI under `/.well-known/genid/`";

/// It leaves out what the other modules have reported.
pub fn check(file: &File, report: &mut Report) {
    let is_reported = report.reported_text();
    for ExtensionUse { token, iri } in extension_uses(file) {
        // With a dialect, `foreign-extension` reports those of other engines.
        let is_own = file.engine().has_extension(&iri) || !file.settings.dialect.has_engine();
        if !is_own || file.settings.destination().has_extension(&iri) || is_reported(token.span()) {
            continue;
        }
        let owners = dialect::names_where(|engine| engine.has_extension(&iri));
        let message = format!("`{}` is an extension of {owners}", excerpt(token.text()));
        match token.parent().and_then(ast::Call::cast).filter(|_| iri == IS_SOME_VALUE) {
            Some(call) => report.fixable(token.span(), message, SOME_VALUE_HELP, || is_some_value(file, call)),
            None => report.unfixable(token.span(), message, advice(token, &iri)),
        }
    }
}

fn advice(token: Node, iri: &str) -> &'static str {
    if let Some((_, help)) = SERVICES.iter().chain(FUNCTIONS).find(|(start, _)| iri.starts_with(start)) {
        return help;
    }
    match token.parent().map(Node::kind) {
        _ if dialect::is_text_search(iri) => TEXT_SEARCH,
        Some(Kind::Call) => "use a standard function, or one of the new engine",
        Some(Kind::DatasetClause | Kind::GraphPattern) => {
            "name real graphs, and get its effect from the settings of the new engine"
        }
        _ => "use what the new engine has instead; by the standard, this IRI is only a name",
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
