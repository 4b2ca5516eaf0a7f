//! Writes an IRI as the file would: with one of its prefixes, or else in full.

use itertools::Itertools;
use oxrdf::TermRef;

use crate::algebra::{Document, IriForm, IriUse};
use crate::settings::Settings;
use crate::text::Span;
use crate::text::wording::{excerpt, list, printable};
use crate::vocabulary::iris::{owl, rdf, rdfs};
use crate::vocabulary::terms::XSD;

pub struct Names<'a> {
    text: &'a str,
    document: &'a Document,
    /// Each name with its namespace.
    prefixes: Vec<(&'a str, &'a str)>,
}

impl<'a> Names<'a> {
    pub fn new(text: &'a str, document: &'a Document, settings: &'a Settings) -> Self {
        const MAX_PREFIXES: usize = 5000;
        let in_file = document.prefixes.iter().map(|prefix| (&text[prefix.name.range()], prefix.namespace.as_deref()));
        let in_file = in_file.into_group_map();
        // A name that is declared twice may mean either namespace.
        let declared = in_file.iter().filter_map(|(name, all)| Some((*name, (*all.iter().all_equal_value().ok()?)?)));
        let assumed = settings.prefixes().unique_by(|(name, _)| *name).filter(|(name, _)| !in_file.contains_key(name));
        Self { text, document, prefixes: declared.sorted().chain(assumed).take(MAX_PREFIXES).collect() }
    }

    /// Wherever the file writes the IRI, in full or with a prefix.
    pub fn places_of(&self, iri: &str) -> impl Iterator<Item = Span> {
        let is_wanted = move |found: &&IriUse| {
            let written = &self.text[found.span.range()];
            let IriForm::Prefixed(index) = found.form else { return written.trim_matches(['<', '>']) == iri };
            let local = self.document.prefixes[index].namespace.as_deref().and_then(|start| iri.strip_prefix(start));
            local.is_some() && local == written.split_once(':').map(|(_, local)| local)
        };
        self.document.iris.iter().filter(is_wanted).map(|found| found.span)
    }

    /// The IRI as SPARQL. `None` if it has a character that SPARQL does not allow.
    pub fn write(&self, iri: &str) -> Option<String> {
        let prefixed = self.prefixes.iter().filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)));
        match prefixed.filter(|(_, local)| is_plain_local_name(local)).min_by_key(|(_, local)| local.len()) {
            Some((name, local)) => Some(format!("{name}:{local}")),
            None => oxiri::Iri::parse(iri).is_ok().then(|| format!("<{iri}>")),
        }
    }

    /// The IRI in backticks, for a message.
    pub fn show(&self, iri: &str) -> String {
        const LONGEST: usize = 150;
        let written = self.write(iri).unwrap_or_else(|| format!("<{iri}>"));
        // A reader knows these prefixes even if the file does not declare them.
        let mut familiar = [("rdf", rdf!("")), ("rdfs", rdfs!("")), ("owl", owl!("")), ("xsd", XSD)].into_iter();
        match familiar.find_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?))) {
            Some((name, local)) if written.starts_with('<') => format!("`{name}:{}`", excerpt(local)),
            _ if written.len() > LONGEST => format!("`{}`", excerpt(&written)),
            _ => format!("`{}`", printable(&written)),
        }
    }

    pub fn show_term(&self, term: TermRef) -> String {
        match term {
            TermRef::NamedNode(iri) => self.show(iri.as_str()),
            other => format!("`{}`", excerpt(&other.to_string())),
        }
    }

    pub fn list(&self, iris: impl IntoIterator<Item = impl AsRef<str>>, conjunction: &str) -> String {
        list(iris.into_iter().map(|iri| self.show(iri.as_ref())), conjunction)
    }
}

/// Whether it can follow a prefix without escapes.
pub fn is_plain_local_name(local: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || (c.is_alphabetic() && c >= 'À') || c == '_';
    local.starts_with(is_letter) && !local.ends_with('.') && local.chars().all(|c| is_letter(c) || c == '-' || c == '.')
}
