//! What could be typed next.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::vocabulary::{Candidate, about_term, all_terms, fitting_terms};
use crate::algebra::{Group, Parts, PrefixOrigin, Var};
use crate::analysis::Analysis;
use crate::diagnostic::Edit;
use crate::edits::declare_prefix;
use crate::semantic::conformance::names::{Names, is_plain_local_name};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::kind::KEYWORDS;
use crate::syntax::{Kind, builtins};
use crate::text::limits::with_stack_for;
use crate::text::wording::printable;
use crate::text::{LineIndex, Span};
use crate::vocabulary::{prefixes, terms};

/// Something to put in the place of the word that is being typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// The text.
    pub text: String,
    /// What it is.
    pub kind: CompletionKind,
    /// The IRI that it stands for.
    pub detail: Option<String>,
    /// The declaration that it needs.
    pub declaration: Option<Edit>,
    /// Plain text about it, from the vocabularies and the data.
    pub documentation: Option<String>,
}

/// What a completion is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CompletionKind {
    /// A variable in scope.
    Variable,
    /// A keyword.
    Keyword,
    /// A function or an aggregate.
    Function,
    /// A prefix.
    Prefix,
    /// A term of a standard vocabulary.
    Term,
    /// A class of the vocabularies or the data.
    Class,
    /// A property of the vocabularies or the data.
    Property,
}

impl Completion {
    fn new(kind: CompletionKind, text: impl Into<String>) -> Self {
        Self { text: text.into(), kind, detail: None, declaration: None, documentation: None }
    }
}

/// The word that ends at the offset, and what could replace it.
pub fn completions(analysis: &Analysis, offset: usize) -> (Span, Vec<Completion>) {
    let Some((query, own_offset)) = analysis.query_at(offset) else { return (Span::at(offset), Vec::new()) };
    let (word, mut found) = completions_in_query(query.analysis, own_offset);
    for completion in &mut found {
        let edits = completion.declaration.take().and_then(|declaration| query.edits_in_file(vec![declaration]));
        completion.declaration = edits.and_then(|mut edits| edits.pop());
    }
    (if word.range().is_empty() { Span::at(offset) } else { query.span_in_file(word) }, found)
}

fn completions_in_query(analysis: &Analysis, offset: usize) -> (Span, Vec<Completion>) {
    let before = analysis.text().get(..offset).unwrap_or_default();
    let word = last_word(before);
    let around = analysis.root().covering(Span::new(offset.saturating_sub(1), offset + 1));
    if matches!(around.kind(), Kind::String | Kind::Iri) || analysis.tree.is_in_comment(offset) {
        return (word, Vec::new());
    }
    let typed = &before[word.range()];
    let previous_word = before[..word.start()].split_whitespace().next_back().unwrap_or_default();
    let found = if let Some(sigil @ ('?' | '$')) = typed.chars().next() {
        variables(analysis, word, sigil)
    } else if let Some((prefix, _)) = typed.split_once(':') {
        let known = known_prefixes(analysis).into_iter().find(|known| known.text.strip_suffix(':') == Some(prefix));
        known.map(|prefix| terms_under(analysis, word, prefix)).unwrap_or_default()
    } else if previous_word.eq_ignore_ascii_case("prefix") {
        declarations()
    } else {
        let own = own_terms(analysis, fitting_terms(analysis, word).unwrap_or_default(), typed, None);
        [own, variables(analysis, word, '?'), keywords_and_functions(), known_prefixes(analysis)].concat()
    };
    (word, found)
}

/// The name that the text ends with, and its `?` or `$`.
fn last_word(text: &str) -> Span {
    let before_name = text.trim_end_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | ':'));
    let before_sigil = before_name.strip_suffix(['?', '$']).unwrap_or(before_name);
    Span::new(before_sigil.len(), text.len())
}

/// What may follow the keyword PREFIX.
fn declarations() -> Vec<Completion> {
    prefixes::all()
        .map(|(name, namespace)| Completion::new(CompletionKind::Prefix, format!("{name}: <{namespace}>")))
        .collect()
}

fn keywords_and_functions() -> Vec<Completion> {
    let standard = KEYWORDS.iter().filter(|keyword| !keyword.is_vendor_keyword());
    let keywords = standard.map(|keyword| Completion::new(CompletionKind::Keyword, keyword.spelling()));
    let functions = builtins::NAMES.iter().map(|name| Completion::new(CompletionKind::Function, *name));
    keywords.chain(functions).collect()
}

/// The named variables in scope, except one that is written only in the word being typed.
fn variables(analysis: &Analysis, word: Span, sigil: char) -> Vec<Completion> {
    let document = &analysis.document;
    let elsewhere: FxHashSet<Var> =
        document.occurrences.iter().filter(|other| other.span.start() != word.start()).map(|other| other.var).collect();
    with_stack_for(analysis.depth(), || variables_in_scope(analysis, word.start()))
        .into_iter()
        .filter(|var| elsewhere.contains(var) && document.variables[*var].is_named())
        .map(|var| document.variables[var].name.as_str())
        .sorted()
        .dedup()
        .map(|name| Completion::new(CompletionKind::Variable, format!("{sigil}{name}")))
        .collect()
}

/// The parameters, and the variables of the innermost query at the offset, which hides the others.
fn variables_in_scope(analysis: &Analysis, offset: usize) -> Vec<Var> {
    let variables = &analysis.document.variables;
    let parts = Parts::of(&analysis.document);
    let select = parts.selects.iter().rfind(|select| select.span.touches(offset)).or(parts.selects.first());
    let pattern = match select {
        Some(select) => Some(&select.pattern),
        None => pattern_of_operation(analysis, &parts, offset),
    };
    // The groups of MINUS and EXISTS have variables that the whole pattern does not bind.
    let is_around =
        |group: &&Group| group.span.touches(offset) && select.is_none_or(|select| select.span.contains(group.span));
    let mut found = Vec::new();
    for group in parts.groups.iter().copied().filter(is_around).chain(pattern) {
        found.extend(group.bindings.iter().map(|(var, _)| var));
    }
    if let Some(select) = select {
        found.extend(select.projected());
    }
    found.extend(variables.iter().map(|(var, _)| var).filter(|var| variables.is_parameter(*var)));
    found
}

/// The pattern of the last update operation that starts at or before the offset.
fn pattern_of_operation<'a>(analysis: &Analysis, parts: &Parts<'a>, offset: usize) -> Option<&'a Group> {
    let operations = ast::Root::of(analysis.root()).operations();
    let operation = operations.take_while(|operation| operation.span().start() <= offset).last()?;
    parts.groups.iter().copied().find(|group| operation.span().contains(group.span))
}

/// The prefixes of the file and of the settings, then the well-known ones, which come with their declaration.
fn known_prefixes(analysis: &Analysis) -> Vec<Completion> {
    let lines = LineIndex::new(analysis.text());
    let completion = |name: &str, namespace: &str, declaration| Completion {
        detail: Some(namespace.to_owned()),
        declaration,
        ..Completion::new(CompletionKind::Prefix, format!("{name}:"))
    };
    // Of two declarations of a name, the later one counts.
    let in_file = analysis.document.prefixes.iter().rev().filter(|prefix| prefix.origin != PrefixOrigin::Undeclared);
    let in_file =
        in_file.map(|prefix| (&analysis.text()[prefix.name.range()], prefix.namespace.as_deref().unwrap_or_default()));
    let mut seen = FxHashSet::default();
    let mut found = Vec::new();
    for (name, namespace) in in_file.chain(analysis.settings.prefixes()) {
        if seen.insert(name) {
            found.push(completion(name, namespace, None));
        }
    }
    for (name, namespace) in prefixes::all() {
        if seen.insert(name) {
            found.push(completion(name, namespace, Some(declare_prefix(&lines, analysis.root(), name, namespace))));
        }
    }
    found
}

/// The user's terms that fit and have this prefix, and the built-in ones.
fn terms_under(analysis: &Analysis, word: Span, prefix: Completion) -> Vec<Completion> {
    let typed = analysis.text()[word.range()].split_once(':').map_or("", |(_, local)| local);
    let candidates = fitting_terms(analysis, word).unwrap_or_else(|| all_terms(analysis));
    let own = own_terms(analysis, candidates, typed, Some(&prefix));
    let built_in = terms_of(prefix).into_iter().filter(|term| own.is_empty() || term.kind == CompletionKind::Term);
    own.iter().cloned().chain(built_in).unique_by(|term| term.text.clone()).collect()
}

/// The candidates as the file would write them, or those of them that can be written with `prefix`.
fn own_terms(
    analysis: &Analysis,
    mut candidates: Vec<Candidate>,
    typed: &str,
    prefix: Option<&Completion>,
) -> Vec<Completion> {
    const MAX_TERMS: usize = 2000;
    let namespace = prefix.and_then(|prefix| prefix.detail.as_deref()).unwrap_or_default();
    candidates.retain(|candidate| candidate.iri.starts_with(namespace));
    if candidates.is_empty() {
        return Vec::new();
    }
    // The editor filters a short list itself.
    if candidates.len() > MAX_TERMS {
        let typed = typed.to_lowercase();
        candidates.retain(|candidate| candidate.iri[namespace.len()..].to_lowercase().contains(&typed));
    }
    let names = Names::new(analysis.text(), &analysis.document, &analysis.settings);
    let completion = |Candidate { iri, is_class }| {
        let local = Some(&iri[namespace.len()..]).filter(|local| is_plain_local_name(local));
        Some(Completion {
            text: match prefix {
                Some(prefix) => format!("{}{}", prefix.text, local?),
                None => names.write(iri)?,
            },
            kind: if is_class { CompletionKind::Class } else { CompletionKind::Property },
            detail: Some(printable(iri).into_owned()),
            declaration: prefix.and_then(|prefix| prefix.declaration.clone()),
            documentation: Some(about_term(analysis, &names, iri).join("\n\n")).filter(|text| !text.is_empty()),
        })
    };
    candidates.into_iter().filter_map(completion).take(MAX_TERMS).collect()
}

/// The terms of a prefix's vocabulary, or the prefix itself if its terms are not known.
fn terms_of(prefix: Completion) -> Vec<Completion> {
    let namespace = prefix.detail.as_deref().unwrap_or_default();
    let Some(vocabulary) = terms::VOCABULARIES.iter().find(|vocabulary| vocabulary.namespace == namespace) else {
        return vec![prefix];
    };
    let completion = |term| Completion {
        detail: Some(format!("{namespace}{term}")),
        declaration: prefix.declaration.clone(),
        ..Completion::new(CompletionKind::Term, format!("{}{term}", prefix.text))
    };
    vocabulary.terms.iter().map(completion).collect()
}
