//! Rewrites RDF/XML into the subset that the RDF/XML parser reads correctly.
//!
//! The result has no DTD, comments or CDATA sections. Each `xml:base` is absolute, the unqualified attributes of the
//! 1999 syntax are in the RDF namespace, and each `rdf:parseType="Literal"` is a literal with a datatype.

use super::literal::{LiteralWriter, escape_text, write_attribute};
use super::reader::{self, Attribute, Event, Tag};
use crate::rdf::document::error::DocumentError;
use crate::rdf::document::limits::Budget;
use crate::rdf::document::normalize::resolve;
use crate::vocabulary::has_scheme;
use crate::vocabulary::terms::RDF;

/// The prefix for the attributes that are added here. The document may have none for the RDF namespace.
const RDF_PREFIX: &str = "sparqlint-rdf";
const UNQUALIFIED_ATTRIBUTES: [&str; 7] = ["about", "ID", "resource", "parseType", "type", "nodeID", "datatype"];

/// After an error, `out` holds what came before it.
pub fn simplify_rdf_xml(text: &str, base: &str, out: &mut String) -> Result<(), DocumentError> {
    let mut rewriter = Rewriter { out, base, bases: Vec::new(), literal: None };
    let mut budget = Budget::default();
    let mut charged = 0;
    reader::read(
        text,
        |_| None,
        |event| {
            rewriter.write(event)?;
            // A long namespace or base can be repeated on every element.
            let size = rewriter.out.len() + rewriter.literal.as_ref().map_or(0, |literal| literal.text().len());
            budget.charge(size.saturating_sub(charged))?;
            charged = size;
            Ok(())
        },
    )
}

struct Rewriter<'a> {
    out: &'a mut String,
    base: &'a str,
    /// The `xml:base` of each open element that has one.
    bases: Vec<Option<String>>,
    /// The XML literal that is being read.
    literal: Option<LiteralWriter>,
}

impl Rewriter<'_> {
    fn write(&mut self, event: Event) -> Result<(), DocumentError> {
        if let Some(literal) = &mut self.literal {
            if !(matches!(event, Event::End(_)) && literal.is_balanced()) {
                literal.write(&event);
                return Ok(());
            }
            escape_text(literal.text(), self.out);
            self.literal = None;
        }
        match event {
            Event::Start(tag) => self.start(&tag)?,
            Event::End(name) => {
                self.bases.pop();
                self.out.extend(["</", name, ">"]);
            }
            Event::Text(text) => escape_text(text, self.out),
            Event::Comment(_) => {}
        }
        Ok(())
    }

    fn start(&mut self, tag: &Tag) -> Result<(), DocumentError> {
        let has_resource = tag.attributes.iter().any(|attribute| is_rdf_attribute(attribute, "resource"));
        if has_resource && tag.attributes.iter().any(starts_literal) {
            return Err(DocumentError::syntax("an XML literal cannot have rdf:resource"));
        }
        self.out.extend(["<", tag.name.written]);
        if self.bases.is_empty() {
            write_attribute(&format!("xmlns:{RDF_PREFIX}"), RDF, self.out);
        }
        let mut own_base = None;
        for attribute in &tag.attributes {
            let name = attribute.name.written;
            if name == "xml:base" {
                let base = self.absolute(&attribute.value);
                write_attribute(name, &base, self.out);
                own_base = Some(base);
            } else if starts_literal(attribute) {
                write_attribute(&format!("{RDF_PREFIX}:datatype"), &format!("{RDF}XMLLiteral"), self.out);
                self.literal = Some(LiteralWriter::default());
            } else if UNQUALIFIED_ATTRIBUTES.contains(&name) {
                write_attribute(&format!("{RDF_PREFIX}:{name}"), &attribute.value, self.out);
            } else {
                write_attribute(name, &attribute.value, self.out);
            }
        }
        self.out.push('>');
        self.bases.push(own_base);
        Ok(())
    }

    fn absolute(&self, reference: &str) -> String {
        let base = self.bases.iter().flatten().next_back().map_or(self.base, String::as_str);
        if has_scheme(base) { resolve(base, reference) } else { reference.to_owned() }
    }
}

/// A parse type that is not known counts as `Literal`.
fn starts_literal(attribute: &Attribute) -> bool {
    is_rdf_attribute(attribute, "parseType")
        && !matches!(attribute.value.as_str(), "Resource" | "Collection" | "Triple")
}

fn is_rdf_attribute(attribute: &Attribute, local: &str) -> bool {
    let name = &attribute.name;
    name.written == local || (name.local() == local && name.namespace.as_deref() == Some(RDF))
}
