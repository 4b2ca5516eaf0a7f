//! A query in a host file: its text, what the host supplies to it, and where it comes from.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::map::{Builder, SourceMap};
use crate::diagnostic::{Diagnostic, Edit, Rule};
use crate::dialect::{Detection, Dialect};
use crate::settings::{Level, Settings, Target};
use crate::syntax::{self, Kind};
use crate::text::Span;
use crate::text::limits::MAX_SUPPLIED_NAMES;
use crate::text::wording::{excerpt, nearest};
use crate::vocabulary::prefixes;

pub struct Fragment {
    pub text: String,
    pub origin: Origin,
    pub(super) evidence: Evidence,
    pub(super) supplied: Supplied,
    /// Offsets in the host, such as the start of the statement. A suppression for their lines covers the whole query.
    pub anchors: Vec<usize>,
}

/// Why a text is taken for a query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Evidence {
    /// The host runs it as one, as with `sh:select`.
    Declared,
    /// The host calls it SPARQL, but it may be an excerpt.
    Labeled,
    /// It is a string that is passed to a function such as `query`.
    Sent,
    /// It is any other string.
    Shape,
}

/// What the host gives to a query before it runs.
#[derive(Clone, Default)]
pub(super) struct Supplied {
    pub parameters: Vec<String>,
    /// Variables that may be given a value. A verdict that rests on them could be wrong.
    pub possible_parameters: Vec<String>,
    /// Whether any other variable may be given a value too.
    pub has_unknown_parameters: bool,
    /// The parameters that SHACL's restrictions apply to.
    pub pre_bound: Vec<String>,
    pub namespaces: Arc<BTreeMap<String, String>>,
    /// Prefixes whose namespaces are not known.
    pub prefixes: Vec<String>,
    pub other_prefixes: OtherPrefixes,
    /// Prefixes that the host declares for itself, but not for the query.
    pub host_prefixes: Arc<BTreeMap<String, String>>,
    pub has_placeholders: bool,
    /// Whether the program replaces text in it that is not known.
    pub is_rewritten: bool,
    /// Whether it reaches code that was not seen, which may add text to it.
    pub may_be_extended: bool,
    /// The prefixes in the program's other strings, which may be that text.
    pub prefixes_used_nearby: Arc<BTreeSet<String>>,
    /// Whether it runs on a store whatever the project's other queries do.
    pub is_for_store: bool,
    /// Whether its parameters exist only to make it run.
    pub may_ignore_parameters: bool,
}

/// Whether something out of sight may declare more prefixes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum OtherPrefixes {
    #[default]
    None,
    /// A query that declares some is taken to declare all that it needs.
    IfNoneDeclared,
    /// Any prefix that is not a typo for one of the query's own.
    ExceptTypos,
    Any,
}

/// Where a query's text is in its host.
#[derive(Debug)]
pub struct Origin {
    pub span: Span,
    /// From the query outwards. A string in a notebook has two: to the code of the cell, and from there to the JSON.
    maps: Vec<Arc<SourceMap>>,
    /// Characters that no fix may write, because the text seems to be a template with rules that are not known.
    reserved: Vec<char>,
    has_placeholders: bool,
}

impl Fragment {
    pub(super) fn new(builder: Builder, evidence: Evidence, mut supplied: Supplied) -> Self {
        let (text, map) = builder.finish();
        // A file may supply many names, and each query keeps its settings.
        for names in [&mut supplied.parameters, &mut supplied.possible_parameters, &mut supplied.prefixes] {
            names.retain(|name| text.contains(name.as_str()));
            names.shrink_to_fit();
        }
        let mut reserved = Vec::new();
        if text.contains("{{") {
            reserved.extend(['{', '}']);
        }
        if ["%s", "%d", "%("].iter().any(|field| text.contains(field)) {
            reserved.push('%');
        }
        let origin = Origin {
            span: map.to_host(Span::new(0, text.len())),
            has_placeholders: map.has_placeholders(),
            maps: vec![Arc::new(map)],
            reserved,
        };
        Self { text, origin, evidence, supplied, anchors: Vec::new() }
    }

    /// Moves it to the file that its host is itself embedded in.
    pub(super) fn nest(&mut self, outer: &Arc<SourceMap>) {
        self.origin.span = outer.to_host(self.origin.span);
        self.origin.maps.push(Arc::clone(outer));
        for anchor in &mut self.anchors {
            *anchor = outer.to_host(Span::new(*anchor, *anchor + 1)).start();
        }
    }

    /// The settings of the file, with what the host supplies.
    pub fn settings(&self, of_file: &Settings) -> Settings {
        let supplied = &self.supplied;
        let mut settings = of_file.clone();
        settings.dialect = self.dialect(of_file);
        settings.templates = self.is_template(of_file);
        settings.has_only_host_placeholders = !of_file.templates && !supplied.is_rewritten;
        if supplied.is_for_store {
            settings.target.get_or_insert(Target::Endpoint);
        }
        if supplied.may_ignore_parameters {
            settings.set_level(Rule::UnusedParameter, Level::Off);
        }
        for name in supplied.parameters.iter().chain(&supplied.possible_parameters) {
            settings.add_parameter_name(name);
        }
        settings.pre_bound.extend_from_slice(&supplied.pre_bound);
        settings.add_prefix_table(Arc::clone(&supplied.namespaces));
        // With their namespaces, a misspelled `rdfs:lable` is still found.
        settings.has_likely_prefixes = self.has_open_prefixes();
        let is_assumed = |name: &str| settings.namespace(name).is_none() && self.supplies_prefix(name);
        let well_known = prefixes::UNAMBIGUOUS.iter().filter(|(name, _)| is_assumed(name));
        let well_known = well_known.map(|(name, namespace)| ((*name).to_owned(), (*namespace).to_owned())).collect();
        settings.add_prefix_table(Arc::new(well_known));
        settings
    }

    /// One file may hold queries for several stores, so each is read in the dialect that it shows.
    pub(super) fn dialect(&self, of_file: &Settings) -> Dialect {
        // Against the dialect of the project, only what could not run there counts.
        let is_for_other_store = |found: &Detection| {
            let is_declared = |prefix: &&str| of_file.namespace(prefix).is_some();
            found.is_needed && !found.dialect.profile().own_prefixes.iter().any(is_declared)
        };
        let detected = syntax::detect_dialect(&self.text);
        let detected = detected.filter(|found| !of_file.dialect.has_engine() || is_for_other_store(found));
        detected.map_or(of_file.dialect, |found| found.dialect)
    }

    pub(super) fn is_template(&self, of_file: &Settings) -> bool {
        of_file.templates || self.supplied.has_placeholders || self.origin.has_placeholders
    }

    /// Whether a variable counts as a parameter only because the host may supply it.
    pub fn guesses_parameter(&self, name: &str) -> bool {
        let is_among = |names: &[String]| names.iter().any(|other| other == name);
        is_among(&self.supplied.possible_parameters) && !is_among(&self.supplied.parameters)
    }

    /// Some libraries put a value in place of a variable as text, so it may stand where no variable can.
    pub(super) fn may_replace(&self, name: &str) -> bool {
        self.supplied.has_unknown_parameters || self.supplied.possible_parameters.iter().any(|other| other == name)
    }

    fn supplies_prefix(&self, name: &str) -> bool {
        self.supplied.prefixes.iter().any(|prefix| prefix == name)
    }

    fn has_open_prefixes(&self) -> bool {
        match self.supplied.other_prefixes {
            OtherPrefixes::None => false,
            OtherPrefixes::IfNoneDeclared => self.declared_prefixes().is_empty(),
            OtherPrefixes::ExceptTypos | OtherPrefixes::Any => true,
        }
    }

    fn declared_prefixes(&self) -> Vec<&str> {
        let tokens = syntax::tokens(&self.text);
        let names = tokens.windows(2).filter(|pair| pair[0].kind == Kind::Prefix).take(MAX_SUPPLIED_NAMES);
        names.map(|pair| self.text[pair[1].span.range()].trim_end_matches(':')).collect()
    }

    /// A fix is safe, and a prefix is unused, only if the whole query was seen.
    pub fn allow_for_added_text(&self, diagnostics: &mut Vec<Diagnostic>) {
        if !self.supplied.may_be_extended {
            return;
        }
        diagnostics.retain(|diagnostic| {
            let name = || self.text[diagnostic.span.range()].trim_end_matches(':');
            diagnostic.rule != Rule::UnusedPrefix || !self.supplied.prefixes_used_nearby.contains(name())
        });
        for fix in diagnostics.iter_mut().filter_map(|diagnostic| diagnostic.fix.as_mut()) {
            fix.safe = false;
        }
    }

    /// Removes the diagnostics about prefixes that the host may supply, and corrects the help of the others.
    pub fn review_prefixes(&self, diagnostics: &mut Vec<Diagnostic>) {
        let is_open = LazyCell::new(|| self.has_open_prefixes());
        let declared = LazyCell::new(|| self.declared_prefixes());
        diagnostics.retain_mut(|diagnostic| {
            if diagnostic.rule != Rule::UndeclaredPrefix {
                return true;
            }
            let name = self.text[diagnostic.span.range()].trim_end_matches(':');
            if self.supplied.host_prefixes.contains_key(name) {
                let help = format!("`@prefix` does not apply to a query; add `{}` with `sh:declare`", excerpt(name));
                diagnostic.help = Some(help.into());
                diagnostic.fix = None;
            }
            let is_typo = self.supplied.other_prefixes == OtherPrefixes::ExceptTypos
                && nearest(name, declared.iter().copied()).is_some();
            (is_typo || !*is_open) && !self.supplies_prefix(name)
        });
    }
}

impl Origin {
    pub fn to_host(&self, span: Span) -> Span {
        self.maps.iter().fold(span, |span, map| map.to_host(span))
    }

    /// `None` if the offset of the host is not in the query's own text.
    pub fn to_query(&self, offset: usize) -> Option<usize> {
        self.maps.iter().rev().try_fold(offset, |offset, map| map.to_own(offset))
    }

    /// The edits of the host that make these edits of the query. `None` if one of them cannot be written there.
    pub fn write_back(&self, edits: &[Edit]) -> Option<Vec<Edit>> {
        // A fix that moves text would write our placeholder in place of the host's expression.
        let is_unwritable =
            |text: &str| text.contains(&self.reserved[..]) || (self.has_placeholders && text.contains("${"));
        if edits.iter().any(|edit| is_unwritable(&edit.text)) {
            return None;
        }
        let mut edits = edits.to_vec();
        for map in &self.maps {
            let written: Option<Vec<_>> = edits.iter().map(|edit| map.write_back(edit)).collect();
            edits = written?.concat();
        }
        Some(edits)
    }

    /// The diagnostic with the host's spans. It loses its fix if that cannot be written there.
    pub fn diagnostic_in_host(&self, diagnostic: &Diagnostic) -> Diagnostic {
        let mut moved = diagnostic.clone();
        moved.span = self.to_host(moved.span);
        for label in &mut moved.related {
            label.span = self.to_host(label.span);
        }
        moved.fix = moved.fix.and_then(|mut fix| {
            fix.edits = self.write_back(&fix.edits)?;
            Some(fix)
        });
        moved
    }
}
