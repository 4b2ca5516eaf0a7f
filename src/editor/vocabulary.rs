//! Completion and hover text from the user's vocabularies and data.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::algebra::{self, Parts};
use crate::analysis::Analysis;
use crate::semantic::conformance::blocks::{Block, Edge, blocks};
use crate::semantic::conformance::names::Names;
use crate::syntax;
use crate::text::Span;
use crate::text::limits::{MAX_FILE_BYTES, with_stack_for};
use crate::text::wording::{count, is_control};
use crate::vocabulary::schema::{Definition, Relation, Side, Vocabularies};
use crate::vocabulary::summary::{DataSummary, Kinds};

/// Stands for the word that is being typed, so that the pattern around it can be parsed.
const CURSOR: &str = "urn:sparqlint:cursor";
/// Of a longer label or comment, only the start is shown.
const MAX_TEXT_CHARS: usize = 2000;

/// A class or a property that can stand at the cursor.
pub struct Candidate<'a> {
    pub iri: &'a str,
    pub is_class: bool,
}

/// What the other patterns say about the node whose class or property is being typed.
#[derive(Default)]
struct Subject {
    classes: Vec<String>,
    /// The properties that end at it, each with its side.
    properties: Vec<(String, Side)>,
    iri: Option<String>,
}

/// The classes or properties that fit in the place of `word`. `None` if neither is expected there.
pub fn fitting_terms(analysis: &Analysis, word: Span) -> Option<Vec<Candidate<'_>>> {
    let (vocabularies, data) = (analysis.settings.vocabularies(), analysis.settings.data());
    if vocabularies.is_none() && data.is_none() {
        return None;
    }
    let (subject, is_class) = subject_at(analysis, word)?;
    let mut iris = BTreeSet::new();
    if let Some(vocabularies) = vocabularies {
        iris.extend(from_vocabularies(vocabularies, &subject, is_class));
    }
    if let Some(data) = data {
        iris.extend(from_data(data, &subject, is_class));
    }
    Some(iris.into_iter().map(|iri| Candidate { iri, is_class }).collect())
}

/// Every class and property, for a place where any term may stand.
pub fn all_terms(analysis: &Analysis) -> Vec<Candidate<'_>> {
    let declared = analysis.settings.vocabularies().into_iter().flat_map(|vocabularies| vocabularies.terms(""));
    let declared = declared.filter(|(_, term)| (term.is_class || term.is_property) && !term.is_deprecated);
    let mut all: Vec<_> = declared.map(|(iri, term)| Candidate { iri, is_class: term.is_class }).collect();
    if let Some(data) = analysis.settings.data() {
        all.extend(data.classes.keys().map(|iri| Candidate { iri, is_class: true }));
        all.extend(data.properties.keys().map(|iri| Candidate { iri, is_class: false }));
    }
    all.into_iter().unique_by(|candidate| candidate.iri).collect()
}

/// The subject, and whether its class is being typed and not a property.
fn subject_at(analysis: &Analysis, word: Span) -> Option<(Subject, bool)> {
    let text = analysis.text();
    let rest = text[word.end()..].trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | ':' | '-'));
    // A predicate needs an object and a class does not. The parser keeps the triple if more follows.
    let repaired = format!("{}<{CURSOR}> [] . {rest}", &text[..word.start()]);
    let as_class = format!("{}<{CURSOR}> {rest}", &text[..word.start()]);
    [as_class, repaired].iter().filter(|text| text.len() <= MAX_FILE_BYTES).find_map(|text| {
        let settings = &analysis.settings;
        let (tree, _) = syntax::parse(text, settings.dialect, settings.templates);
        with_stack_for(tree.nesting, || {
            let (document, _) = algebra::lower(text, &tree, settings, &[]);
            let mut edges = Vec::new();
            for root in &blocks(text, &document, &Parts::of(&document), |_| false) {
                if let Some(path) = path_to_cursor(root) {
                    edges.extend(path.into_iter().flat_map(|block| block.edges.iter().copied()));
                }
            }
            subject_among(&edges)
        })
    })
}

fn is_at_cursor(edge: &Edge) -> bool {
    edge.property() == Some(CURSOR) || edge.class() == Some(CURSOR)
}

/// The block with the cursor, and the blocks around it.
fn path_to_cursor<'b, 'a>(block: &'b Block<'a>) -> Option<Vec<&'b Block<'a>>> {
    let is_here = block.edges.iter().any(is_at_cursor);
    let mut path = if is_here { Vec::new() } else { block.children().find_map(path_to_cursor)? };
    path.push(block);
    Some(path)
}

fn subject_among(edges: &[Edge]) -> Option<(Subject, bool)> {
    let typed = edges.iter().find(|edge| is_at_cursor(edge))?;
    let mut subject = Subject { iri: typed.subject.iri().map(str::to_owned), ..Subject::default() };
    let key = typed.subject.key();
    for edge in edges.iter().filter(|edge| !is_at_cursor(edge) && key.is_some()) {
        for (end, side) in [(edge.subject, Side::Subject), (edge.object, Side::Object)] {
            match (edge.class(), edge.property()) {
                _ if end.key() != key => {}
                (Some(class), _) if side == Side::Subject => subject.classes.push(class.to_owned()),
                (None, Some(property)) => subject.properties.push((property.to_owned(), side)),
                _ => {}
            }
        }
    }
    Some((subject, typed.class() == Some(CURSOR)))
}

fn from_vocabularies<'v>(vocabularies: &'v Vocabularies, subject: &Subject, is_class: bool) -> Vec<&'v str> {
    let expected = |property: &str, side| {
        vocabularies.allowed(property, side).or_else(|| vocabularies.get(property)?.usual(side).classes())
    };
    let implied = subject.properties.iter().find_map(|(property, side)| expected(property, *side));
    let classes = if subject.classes.is_empty() { implied.unwrap_or_default() } else { &subject.classes };
    let fits = |others: &[String]| vocabularies.closest_relation(classes, others) < Relation::Cousins;
    let is_wanted = |iri: &str, term: &Definition| match is_class {
        true => term.is_class && fits(&[iri.to_owned()]),
        false => term.is_property && expected(iri, Side::Subject).is_none_or(fits),
    };
    let terms = vocabularies.terms("").filter(|(iri, term)| !term.is_deprecated && is_wanted(iri, term));
    terms.map(|(iri, _)| iri).collect()
}

fn from_data<'d>(data: &'d DataSummary, subject: &Subject, is_class: bool) -> Vec<&'d str> {
    let all = data.all_kinds();
    let of_classes = subject.classes.iter().map(|class| {
        data.kinds_of_classes(data.subclasses(class, None).unwrap_or_else(|| BTreeSet::from([class.as_str()])))
    });
    let of_properties = subject.properties.iter().filter_map(|(property, side)| {
        let property = data.properties.get(property)?;
        Some(if *side == Side::Subject { data.subjects(property, &all) } else { data.objects(property, &all) })
    });
    let of_iri = subject.iri.iter().map(|iri| data.kinds_of_iri(iri));
    // A pattern that can match nothing is skipped.
    let narrow = |kinds: Kinds, other: Kinds| if kinds.is_disjoint(&other) { kinds } else { &kinds & &other };
    let kinds = of_classes.chain(of_iri).chain(of_properties).fold(all.clone(), narrow);
    if !is_class {
        return data.properties_of(&kinds);
    }
    let classes = data.classes.iter().filter(|(_, class)| class.kinds.iter().any(|kind| kinds.contains(*kind)));
    classes.map(|(iri, _)| iri.as_str()).collect()
}

/// Paragraphs of plain text about a term. There are none if the vocabularies and the data say nothing.
pub fn about_term(analysis: &Analysis, names: &Names, iri: &str) -> Vec<String> {
    let mut paragraphs = Vec::new();
    if let Some(vocabularies) = analysis.settings.vocabularies()
        && let Some(term) = vocabularies.get(iri)
    {
        paragraphs.extend([&term.label, &term.comment].into_iter().flatten().map(|text| plain(&text.value)));
        let mut facts = Vec::new();
        if term.is_deprecated {
            facts.push(match vocabularies.replacement(term) {
                Some(replacement) => format!("Deprecated: use {}.", names.show(replacement)),
                None => "Deprecated.".to_owned(),
            });
        }
        for (title, side) in [("Domain", Side::Subject), ("Range", Side::Object)] {
            let classes = vocabularies.allowed(iri, side).or(term.usual(side).classes());
            facts.extend(classes.map(|classes| format!("{title}: {}.", names.list(classes, "or"))));
        }
        let parents = term.parents.difference(&term.equivalents).collect_vec();
        if term.is_class && !parents.is_empty() {
            facts.push(format!("Subclass of {}.", names.list(parents, "and")));
        }
        paragraphs.push(facts.join(" ").replace('`', ""));
    }
    if let Some(data) = analysis.settings.data() {
        let instances = data.classes.get(iri).map(|class| (class.instances, "instance"));
        let triples = data.properties.get(iri).map(|property| (property.triples(), "triple"));
        let counts = instances.into_iter().chain(triples).filter(|(number, _)| *number > 0);
        paragraphs.extend(counts.map(|(number, noun)| format!("The data has {}.", count(number as usize, noun))));
    }
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs
}

/// Keeps line breaks, and no other control character.
fn plain(text: &str) -> String {
    let kept = text.trim().chars().filter(|c| *c != '\r').map(|c| if c != '\n' && is_control(c) { ' ' } else { c });
    kept.take(MAX_TEXT_CHARS).collect()
}
