//! Repairs the IRIs and language tags of a leniently parsed document, and gives its blank nodes their labels.

use std::borrow::Cow;
use std::collections::HashMap;

use oxrdf::{BlankNode, GraphName, Literal, NamedNode, NamedOrBlankNode, Quad, Term, Triple};

/// The prefix of the labels of anonymous blank nodes, where written labels are kept.
const ANONYMOUS: &str = "anonymous";

pub struct Normalizer<'a> {
    /// `None` for a local file, which keeps its labels.
    blank_prefix: Option<&'a str>,
    blanks: HashMap<BlankNode, usize>,
    /// How many IRIs had to be percent-encoded.
    pub encoded_iris: usize,
}

impl<'a> Normalizer<'a> {
    pub fn new(blank_prefix: Option<&'a str>) -> Self {
        Self { blank_prefix, blanks: HashMap::new(), encoded_iris: 0 }
    }

    pub fn quad(&mut self, quad: Quad) -> Quad {
        let graph_name = match quad.graph_name {
            GraphName::BlankNode(blank) => self.blank(blank).into(),
            other => other,
        };
        self.triple(Triple::new(quad.subject, quad.predicate, quad.object)).in_graph(graph_name)
    }

    pub fn triple(&mut self, triple: Triple) -> Triple {
        let subject: NamedOrBlankNode = match triple.subject {
            NamedOrBlankNode::NamedNode(iri) => self.iri(iri).into(),
            NamedOrBlankNode::BlankNode(blank) => self.blank(blank).into(),
        };
        Triple::new(subject, self.iri(triple.predicate), self.term(triple.object))
    }

    pub fn term(&mut self, term: Term) -> Term {
        match term {
            Term::NamedNode(iri) => self.iri(iri).into(),
            Term::BlankNode(blank) => self.blank(blank).into(),
            Term::Literal(literal) => self.literal(literal).into(),
            Term::Triple(triple) => self.triple(*triple).into(),
        }
    }

    fn iri(&mut self, iri: NamedNode) -> NamedNode {
        match self.repaired(iri.as_str()) {
            Some(repaired) => repaired,
            None => iri,
        }
    }

    /// `None` if the IRI needs no change.
    fn repaired(&mut self, iri: &str) -> Option<NamedNode> {
        // Snapshots may hold a stray `%` in the names of their documents, and must give the same answers as before.
        let encodes_percent = self.blank_prefix.is_some();
        let Cow::Owned(encoded) = encode_illegal(iri, encodes_percent) else { return None };
        self.encoded_iris += 1;
        Some(NamedNode::new_unchecked(encoded))
    }

    fn blank(&mut self, blank: BlankNode) -> BlankNode {
        // The parser gives `[]` a long random label, which would make the order of rows differ from run to run.
        let is_random = blank.as_str().len() > 24 && blank.as_ref().unique_id().is_some();
        let prefix = match self.blank_prefix {
            Some(prefix) => prefix,
            None if is_random => ANONYMOUS,
            // A written label is kept, unless it could be taken for one that is made here.
            None if blank.as_str().starts_with(ANONYMOUS) => {
                return BlankNode::new_unchecked(format!("{ANONYMOUS}_{}", blank.as_str()));
            }
            None => return blank,
        };
        let next = self.blanks.len();
        let number = self.blanks.entry(blank).or_insert(next);
        BlankNode::new_unchecked(format!("{prefix}_{number}"))
    }

    fn literal(&mut self, literal: Literal) -> Literal {
        match literal.language() {
            Some(tag) if is_well_formed_tag(tag) => literal,
            Some(tag) if tag.trim().is_empty() => Literal::new_simple_literal(literal.value()),
            Some(tag) => Literal::new_language_tagged_literal_unchecked(literal.value(), repaired_tag(tag)),
            None => match self.repaired(literal.datatype().as_str()) {
                Some(datatype) => Literal::new_typed_literal(literal.value(), datatype),
                None => literal,
            },
        }
    }
}

fn is_tag_character(c: char) -> bool {
    c.is_ascii_lowercase() || c.is_ascii_digit()
}

fn is_well_formed_tag(tag: &str) -> bool {
    tag.starts_with(|c: char| c.is_ascii_lowercase())
        && tag.split('-').all(|part| !part.is_empty() && part.chars().all(is_tag_character))
}

/// `en_US` becomes `en-us`. A tag that does not start with a letter gets the language `und`, undetermined.
fn repaired_tag(tag: &str) -> String {
    let tag = tag.to_ascii_lowercase();
    let mut parts: Vec<&str> = tag.split(|c| !is_tag_character(c)).filter(|part| !part.is_empty()).collect();
    if !tag.starts_with(|c: char| c.is_ascii_lowercase()) {
        parts.insert(0, "und");
    }
    parts.join("-")
}

/// Percent-encodes what cannot be written between `<` and `>`, and optionally each `%` that starts no escape.
fn encode_illegal(iri: &str, encodes_percent: bool) -> Cow<'_, str> {
    let starts_escape =
        |at: usize| iri.as_bytes().get(at + 1..at + 3).is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit));
    let is_illegal = |(at, c): (usize, char)| match c {
        '%' => encodes_percent && !starts_escape(at),
        ' ' | '<' | '>' | '"' | '{' | '}' | '|' | '^' | '`' | '\\' => true,
        _ => c.is_control(),
    };
    // Nearly every IRI passes this quick test.
    let is_plain = |byte: u8| matches!(byte, b'&'..=b';' | b'?'..=b'[' | b'a'..=b'z' | b'#' | b'=' | b'_');
    if iri.bytes().fold(true, |so_far, byte| so_far & is_plain(byte)) || !iri.char_indices().any(is_illegal) {
        return iri.into();
    }
    let mut encoded = String::new();
    for (at, c) in iri.char_indices() {
        if is_illegal((at, c)) {
            encoded.extend(c.to_string().bytes().map(percent_encoding::percent_encode_byte));
        } else {
            encoded.push(c);
        }
    }
    encoded.into()
}

/// A URL as a base that the parsers accept. URLs allow some characters that IRIs do not.
#[cfg(feature = "run")]
pub fn legal_base(url: &str) -> String {
    let base = encode_illegal(url, true);
    if oxiri::Iri::parse(base.as_ref()).is_ok() {
        return base.into_owned();
    }
    // Brackets are legal only around an IPv6 address, which comes before the third slash.
    let path_start = base.match_indices('/').nth(2).map_or(0, |(at, _)| at);
    let (origin, path) = base.split_at(path_start);
    origin.to_owned() + &path.replace('[', "%5B").replace(']', "%5D")
}

/// Resolves a reference that may be illegal. `base` must be absolute.
pub fn resolve(base: &str, reference: &str) -> String {
    oxiri::Iri::parse_unchecked(base).resolve_unchecked(reference.trim_ascii()).into_inner()
}
