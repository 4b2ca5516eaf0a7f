//! XML with its DTD entities and namespaces, for RDF/XML, XHTML and query results.

mod entities;
mod literal;
mod rdf_xml;
mod reader;

pub use rdf_xml::simplify_rdf_xml;
#[cfg(feature = "run")]
pub use {
    literal::{escape_text, write_attribute},
    reader::{Event, Tag, read},
};
