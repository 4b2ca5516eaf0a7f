//! The format of a body, from its content.

use oxrdfio::{JsonLdProfileSet, RdfFormat};
use quick_xml::events::Event;

use crate::vocabulary::terms::RDF;

pub const JSON_LD: RdfFormat = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };

/// What the content of a text says about its format.
pub struct Guess {
    /// The formats to try, in order.
    pub formats: &'static [RdfFormat],
    /// Whether the text is clearly meant as RDF, so that a syntax error in it is a failure.
    #[cfg_attr(not(feature = "run"), expect(dead_code, reason = "a file is always meant as RDF"))]
    pub is_rdf: bool,
}

/// `text` must not start with white space.
pub fn guess(text: &str) -> Guess {
    let after = |bracket| text.strip_prefix(bracket).map_or("", str::trim_start);
    if after('{').starts_with(['"', '}']) || after('[').starts_with('{') {
        let is_rdf = text.contains("\"@context\"") || text.contains("\"@id\"");
        return Guess { formats: &[JSON_LD], is_rdf };
    }
    if looks_like_xml(text) {
        let formats: &[RdfFormat] = if text.contains(RDF) { &[RdfFormat::RdfXml] } else { &[] };
        return Guess { formats, is_rdf: text.contains(":RDF") || text.contains("<RDF") };
    }
    let mut lines = text.lines().map(str::trim_start);
    let first_line = lines.find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default();
    let starts = ["@prefix ", "@base ", "PREFIX ", "BASE <", "<http", "_:"];
    Guess {
        formats: &[RdfFormat::TriG, RdfFormat::NQuads],
        is_rdf: starts.iter().any(|start| first_line.starts_with(start)),
    }
}

/// A tag can also be an IRI in Turtle, so a text that starts with one must declare a namespace in it.
fn looks_like_xml(text: &str) -> bool {
    if text.starts_with("<?") || text.starts_with("<!") {
        return true;
    }
    if !text.starts_with('<') {
        return false;
    }
    match quick_xml::Reader::from_str(text).read_event() {
        Ok(Event::Start(tag) | Event::Empty(tag)) => {
            let mut attributes = tag.attributes();
            attributes.with_checks(false).flatten().any(|attribute| attribute.key.as_namespace_binding().is_some())
        }
        _ => false,
    }
}

/// Whether the doctype or the first tag is one of HTML's.
pub fn looks_like_html(text: &str) -> bool {
    const NAMES: [&str; 9] = ["html", "head", "body", "script", "meta", "title", "div", "p", "h1"];
    let is_html_name = |name: &[u8]| NAMES.iter().any(|known| name.eq_ignore_ascii_case(known.as_bytes()));
    if !text.starts_with('<') {
        return false;
    }
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Decl(_) | Event::PI(_) | Event::Comment(_)) => {}
            Ok(Event::Text(text)) if text.trim_ascii().is_empty() => {}
            Ok(Event::DocType(doctype)) => {
                return doctype.split(u8::is_ascii_whitespace).next().is_some_and(is_html_name);
            }
            Ok(Event::Start(tag) | Event::Empty(tag)) => return is_html_name(tag.name().as_ref()),
            _ => return false,
        }
    }
}
