//! Links from a response to RDF about the same resource.

use super::media_types::{Syntax, essence};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// The same content in another format.
    Alternate,
    /// A description of the resource.
    DescribedBy,
}

/// A `<link>` element or an entry of a Link header that may lead to RDF.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub relation: Relation,
    pub target: String,
    /// `None` if the link names no media type.
    pub syntax: Option<Syntax>,
}

impl Link {
    /// `None` for another relation, or a media type that is not RDF. An alternate must name its media type, since
    /// most alternates are translations or feeds.
    pub fn new(relation: &str, media_type: Option<&str>, target: &str) -> Option<Self> {
        let syntax = match media_type.map(essence).as_deref() {
            None | Some("") => None,
            Some(media_type) => Some(Syntax::from_media_type(media_type)?),
        };
        let relation = match relation.to_ascii_lowercase().as_str() {
            "alternate" if syntax.is_some() => Relation::Alternate,
            "describedby" | "http://www.w3.org/2007/05/powder-s#describedby" => Relation::DescribedBy,
            _ => return None,
        };
        Some(Self { relation, target: target.to_owned(), syntax })
    }
}
