//! The format of a body, from its media type.

use oxrdfio::RdfFormat;

use super::formats::JSON_LD;

/// A syntax that can be read, in order of preference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Syntax {
    Turtle,
    NTriples,
    TriG,
    NQuads,
    RdfXml,
    JsonLd,
    /// Only as far as it is Turtle.
    N3,
}

impl Syntax {
    pub fn from_media_type(media_type: &str) -> Option<Self> {
        match media_type {
            // These are used for much else, so they do not promise RDF.
            "text/plain" | "application/json" | "text/json" | "application/xml" | "text/xml" => return None,
            "text/rdf+n3" | "application/rdf+n3" => return Some(Self::N3),
            _ => {}
        }
        match RdfFormat::from_media_type(media_type)? {
            RdfFormat::Turtle => Some(Self::Turtle),
            RdfFormat::NTriples => Some(Self::NTriples),
            RdfFormat::TriG => Some(Self::TriG),
            RdfFormat::NQuads => Some(Self::NQuads),
            RdfFormat::RdfXml => Some(Self::RdfXml),
            RdfFormat::JsonLd { .. } => Some(Self::JsonLd),
            RdfFormat::N3 => Some(Self::N3),
            _ => None,
        }
    }

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Turtle => "text/turtle",
            Self::NTriples => "application/n-triples",
            Self::TriG => "application/trig",
            Self::NQuads => "application/n-quads",
            Self::RdfXml => "application/rdf+xml",
            Self::JsonLd => "application/ld+json",
            Self::N3 => "text/n3",
        }
    }

    /// The format to parse it as. TriG includes Turtle and N-Triples, and servers mix the three up.
    pub(super) fn parser_format(self) -> RdfFormat {
        match self {
            Self::Turtle | Self::NTriples | Self::TriG | Self::N3 => RdfFormat::TriG,
            Self::NQuads => RdfFormat::NQuads,
            Self::RdfXml => RdfFormat::RdfXml,
            Self::JsonLd => JSON_LD,
        }
    }
}

/// A media type in lower case, without its parameters. Malformed parameters do not hide the type.
pub fn essence(media_type: &str) -> String {
    let without_parameters = media_type.split([';', ',']).next().unwrap_or_default();
    let parsed = without_parameters.trim().parse::<mime::Mime>();
    parsed.map(|parsed| parsed.essence_str().to_owned()).unwrap_or_default()
}

/// Whether the media type is that of an RDF syntax for which there is no parser here.
pub fn is_unsupported_rdf(media_type: &str) -> bool {
    const MEDIA_TYPES: [&str; 9] = [
        "application/ld+yaml",
        "application/owl+xml",
        "application/rdf+json",
        "application/rdf+protobuf",
        "application/rdf+thrift",
        "application/trix",
        "application/vnd.hdt",
        "application/x-binary-rdf",
        "application/x-jelly-rdf",
    ];
    MEDIA_TYPES.contains(&media_type)
}
