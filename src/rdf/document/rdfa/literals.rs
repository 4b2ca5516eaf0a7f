//! The literals that RDFa makes from dates and from markup.

use oxrdf::NamedNodeRef;
use oxrdf::vocab::xsd;
use oxsdatatypes::{Date, DateTime, Duration, GYear, GYearMonth, Time};

use crate::rdf::document::html::{Content, NodeId, Tree};
use crate::rdf::document::xml::{escape_text, write_attribute};
use crate::text::limits::with_stack_for_level;

/// The elements that have no end tag in HTML.
const VOID_ELEMENTS: [&str; 13] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"];

/// The datatype that the value of `datetime` or `<time>` has by its form.
pub fn temporal_datatype(value: &str) -> Option<NamedNodeRef<'static>> {
    let candidates = [
        (value.parse::<Duration>().is_ok(), xsd::DURATION),
        (value.parse::<DateTime>().is_ok(), xsd::DATE_TIME),
        (value.parse::<Date>().is_ok(), xsd::DATE),
        (value.parse::<Time>().is_ok(), xsd::TIME),
        (value.parse::<GYearMonth>().is_ok(), xsd::G_YEAR_MONTH),
        (value.parse::<GYear>().is_ok(), xsd::G_YEAR),
    ];
    candidates.into_iter().find(|(matches, _)| *matches).map(|(_, datatype)| datatype)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Xml,
    Html,
}

/// The content of an element as markup, for `rdf:XMLLiteral` or `rdf:HTML`.
pub fn inner_markup(tree: &Tree, node: NodeId, markup: Markup) -> String {
    let mut out = String::new();
    write_children(tree, node, markup, "", &mut out);
    out
}

/// `namespace` is the default namespace that the markup written so far has declared.
fn write_children(tree: &Tree, parent: NodeId, markup: Markup, namespace: &str, out: &mut String) {
    let is_script = tree.element(parent).is_some_and(|element| element.is("script") || element.is("style"));
    for child in tree.children(parent) {
        let element = match tree.content(*child) {
            Content::Element(element) => element,
            Content::Text(text) if is_script && markup == Markup::Html => {
                out.push_str(text);
                continue;
            }
            Content::Text(text) => {
                escape_text(text, out);
                continue;
            }
            Content::Other => continue,
        };
        out.extend(["<", &*element.name]);
        if markup == Markup::Xml && &*element.namespace != namespace {
            write_attribute("xmlns", &element.namespace, out);
        }
        for (name, value) in element.attributes.iter().filter(|(name, _)| &**name != "xmlns") {
            write_attribute(name, value, out);
        }
        out.push('>');
        with_stack_for_level(|| write_children(tree, *child, markup, &element.namespace, out));
        if markup == Markup::Xml || !VOID_ELEMENTS.contains(&&*element.name) {
            out.extend(["</", &*element.name, ">"]);
        }
    }
}
