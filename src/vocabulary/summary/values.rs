//! What a summary keeps of single IRIs and strings.

use oxrdf::{Term, TermRef};

/// Hashes of terms. Summaries store filters made from them, so they must never change.
pub mod fingerprint {
    use oxrdf::TermRef;
    use oxrdf::vocab::xsd;
    use twox_hash::XxHash64;

    /// It is odd, and that of a blank node is even.
    pub fn of_iri(iri: &str) -> u64 {
        XxHash64::oneshot(0, iri.as_bytes()) | 1
    }

    /// Each file has its own blank nodes.
    #[cfg(feature = "rdf")]
    pub fn of_blank_node(label: &str, file: u64) -> u64 {
        XxHash64::oneshot(file, label.as_bytes()) & !1
    }

    #[cfg(feature = "rdf")]
    pub fn is_of_iri(fingerprint: u64) -> bool {
        fingerprint & 1 == 1
    }

    /// `None` unless it is an IRI or a string. Stores match other literals by value, so their text says little.
    pub fn of_value(term: TermRef) -> Option<u64> {
        match term {
            TermRef::NamedNode(iri) => Some(of_iri(iri.as_str())),
            TermRef::Literal(literal) if literal.language().is_some() || literal.datatype() == xsd::STRING => {
                let language = literal.language().unwrap_or_default().bytes();
                let seed = language.fold(1_u64, |seed, byte| seed.rotate_left(7) ^ u64::from(byte | 0x20));
                Some(XxHash64::oneshot(seed, literal.value().as_bytes()))
            }
            _ => None,
        }
    }
}

/// A Bloom filter of fingerprints. It wrongly holds about one in 300 of the others.
#[derive(Debug, PartialEq, Eq)]
pub struct Filter(Vec<u8>);

impl Filter {
    const PROBES: u64 = 8;

    #[cfg(feature = "rdf")]
    pub fn new(keys: impl ExactSizeIterator<Item = u64>) -> Self {
        const BITS_PER_KEY: usize = 12;
        /// A tiny filter would be wrong more often.
        const MIN_BYTES: usize = 12;
        let size = if keys.len() == 0 { 0 } else { (keys.len() * BITS_PER_KEY).div_ceil(8).max(MIN_BYTES) };
        let mut bytes = vec![0; size];
        for (byte, mask) in keys.flat_map(|key| Self::bits(key, size)) {
            bytes[byte] |= mask;
        }
        Self(bytes)
    }

    #[cfg(feature = "rdf")]
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn may_contain(&self, key: u64) -> bool {
        !self.0.is_empty() && Self::bits(key, self.0.len()).all(|(byte, mask)| self.0[byte] & mask != 0)
    }

    fn bits(key: u64, size: usize) -> impl Iterator<Item = (usize, u8)> {
        (0..Self::PROBES).map(move |probe| {
            let bit = twox_hash::XxHash64::oneshot(probe, &key.to_le_bytes()) % (size as u64 * 8);
            ((bit / 8) as usize, 1 << (bit % 8))
        })
    }
}

/// The IRIs and strings that a property has as objects.
#[cfg_attr(not(feature = "rdf"), expect(dead_code, reason = "only the readers of RDF make one"))]
#[derive(Debug, Default, PartialEq, Eq)]
pub enum Values {
    #[default]
    Unknown,
    /// All of them, in the order of their text.
    Listed(Vec<Term>),
    Filtered(Filter),
}

impl Values {
    #[cfg(feature = "rdf")]
    pub fn listed(mut terms: Vec<Term>) -> Self {
        terms.sort_by_cached_key(Term::to_string);
        terms.dedup();
        Self::Listed(terms)
    }

    /// It is false only if the property certainly lacks the value.
    pub fn may_contain(&self, term: TermRef) -> bool {
        let Some(key) = fingerprint::of_value(term) else { return true };
        match self {
            Self::Unknown => true,
            Self::Listed(terms) => terms.iter().any(|listed| fingerprint::of_value(listed.as_ref()) == Some(key)),
            Self::Filtered(filter) => filter.may_contain(key),
        }
    }
}

#[cfg(all(test, feature = "rdf"))]
mod tests {
    use super::*;

    #[test]
    fn a_filter_holds_all_its_keys_and_few_others() {
        let key = |number: u32| fingerprint::of_iri(&format!("http://example.org/{number}"));
        let filter = Filter::new((0..1000).map(key));
        assert!((0..1000).all(|number| filter.may_contain(key(number))));
        let wrongly_held = (1000..31_000).filter(|number| filter.may_contain(key(*number))).count();
        assert!(wrongly_held < 150, "{wrongly_held}");
        assert!(!Filter::new([].into_iter()).may_contain(key(0)));
    }
}
