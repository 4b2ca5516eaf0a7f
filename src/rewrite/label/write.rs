//! Writes the lookups of one group as OPTIONALs and BINDs.
//!
//! ```sparql
//! BIND(COALESCE(?c, <urn:unbound>) AS ?c_)
//! OPTIONAL { ?c_ rdfs:label ?l FILTER(LANG(?l) = "en") }
//! OPTIONAL { ?c_ rdfs:label ?l FILTER(LANG(?l) = "de") }
//! BIND(COALESCE(?l, REPLACE(STR(?c), "^http://www.wikidata.org/entity/", "")) AS ?cLabel)
//! ```
//!
//! The first line is only for a subject that may be unbound, which would otherwise match every label there is. The
//! languages share a variable, so the first that matches keeps it. The names are short, because a query often has to
//! fit in a URL.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::super::file::File;
use super::super::names::FreshNames;
use super::super::templates;
use super::call::{Call, Lookup, LookupKind, Subject};
use super::layout::{Layout, Line};
use super::placement::Placement;
use crate::algebra::{Group, Term, TermKind, Triple};
use crate::diagnostic::Edit;

/// It stands for a subject that has no value. No data has a triple about it.
const NO_SUBJECT: &str = "<urn:unbound>";
const ENTITIES: &str = "http://www.wikidata.org/entity/";

pub struct Writer<'f, 'a> {
    file: &'f File<'f, 'a>,
    names: FreshNames<'f, 'a>,
    has_added_variables: bool,
    /// The lines so far for the current group.
    lines: Vec<Line>,
    /// The variable that stands for each subject of the current group that may be unbound.
    keys: FxHashMap<&'a str, String>,
}

impl<'f, 'a> Writer<'f, 'a> {
    pub fn new(file: &'f File<'f, 'a>) -> Self {
        Self {
            file,
            names: FreshNames::new(file),
            has_added_variables: false,
            lines: Vec::new(),
            keys: FxHashMap::default(),
        }
    }

    pub fn has_added_variables(&self) -> bool {
        self.has_added_variables
    }

    /// `calls` are those of one group.
    pub fn write(&mut self, calls: &[&Call<'a>], placement: &Placement<'a>) -> Vec<Edit> {
        self.keys.clear();
        let layout = Layout::new(self.file, calls[0], placement.anchor);
        let mut edits = Vec::new();
        for call in calls {
            for lookup in &call.lookups {
                let mut choices = Vec::new();
                if let Some(clash) = placement.clashes.iter().find(|clash| clash.target == lookup.target) {
                    let own = self.variable(&format!("{}_own", lookup.target));
                    edits.extend(clash.uses.iter().map(|span| Edit::replace(*span, &own)));
                    choices.extend(clash.is_bound.then_some(own));
                }
                self.lookup(call, lookup, choices, placement, &layout);
            }
        }
        edits.push(layout.edit(&std::mem::take(&mut self.lines)));
        edits
    }

    fn variable(&mut self, wanted: &str) -> String {
        self.has_added_variables = true;
        self.names.variable(wanted)
    }

    /// `choices` are the values that take precedence over what it finds.
    fn lookup(
        &mut self,
        call: &Call<'a>,
        lookup: &Lookup<'a>,
        mut choices: Vec<String>,
        placement: &Placement,
        layout: &Layout,
    ) {
        let target = format!("?{}", lookup.target);
        let needs_choice = lookup.kind == LookupKind::Label || !choices.is_empty();
        let found = if needs_choice { self.variable("l") } else { target.clone() };
        choices.extend((!call.languages.is_empty()).then(|| found.clone()));
        for language in &call.languages {
            let subject = self.subject(lookup.subject, placement);
            let language = format!("{0}{language}{0}", call.quote);
            if lookup.kind == LookupKind::List {
                self.list(call, lookup, &subject, &language, &found);
            } else {
                let pattern = self.in_language(&subject, &lookup.predicate, &found, &language);
                self.lines.push(Line::new(
                    0,
                    format!("{} {pattern} {}", self.file.styled("OPTIONAL {"), self.file.styled("}")),
                ));
            }
        }
        if lookup.kind == LookupKind::Label {
            choices.push(self.entity_id(lookup.subject, call.quote));
        }
        if needs_choice {
            self.bind_first(&choices, &target, layout);
        }
    }

    /// The term to match. It has a value in every row.
    fn subject(&mut self, subject: Subject<'a>, placement: &Placement) -> String {
        let name = match subject {
            Subject::Variable(name) if !placement.certain.contains(&name) => name,
            _ => return term(subject),
        };
        if let Some(key) = self.keys.get(name) {
            return key.clone();
        }
        let key = self.variable(&format!("{name}_"));
        let [start, keyword] = ["BIND(COALESCE", "AS"].map(|text| self.file.styled(text));
        self.lines.push(Line::new(0, format!("{start}(?{name}, {NO_SUBJECT}) {keyword} {key})")));
        self.keys.insert(name, key.clone());
        key
    }

    fn in_language(&self, subject: &str, predicate: &str, value: &str, language: &str) -> String {
        format!("{subject} {predicate} {value} {}({value}) = {language})", self.file.styled("FILTER(LANG"))
    }

    /// A subquery joins the values, so that each row stays one row.
    fn list(&mut self, call: &Call, lookup: &Lookup, subject: &str, language: &str, found: &str) {
        let file = self.file;
        let styled = |text| file.styled(text);
        let value = self.names.variable(&format!("{}_each", lookup.target));
        let separator = format!("{} = {1}, {1}", styled("SEPARATOR"), call.quote);
        let joined = format!("{}({value}); {separator}), {language})", styled("STRLANG(GROUP_CONCAT(DISTINCT STR"));
        let column = format!("({joined} {} {found})", styled("AS"));
        let mut pattern = self.in_language(subject, &lookup.predicate, &value, language);
        let (columns, modifier) = match lookup.subject {
            Subject::Variable(name) => {
                if let Some(restriction) = restriction(file, call.group, name, subject) {
                    pattern = format!("{restriction} . {pattern}");
                }
                (format!("{subject} {column}"), format!("{} {subject}", styled("GROUP BY")))
            }
            // Without keys, there is a group even if nothing matches.
            Subject::Constant(_) => (column, styled("HAVING(COUNT(*) > 0)")),
        };
        self.lines.extend([
            Line::new(0, styled("OPTIONAL {")),
            Line::new(1, format!("{} {columns}", styled("SELECT"))),
            Line::new(1, format!("{} {pattern} {}", styled("WHERE {"), styled("}"))),
            Line::new(1, modifier),
            Line::new(0, styled("}")),
        ]);
    }

    /// The service gives the text of the subject, without the namespace of the entities.
    fn entity_id(&self, subject: Subject, quote: char) -> String {
        let is_plain = |namespace: &&str| namespace.chars().all(|c| c.is_ascii_alphanumeric() || ":/.-_".contains(c));
        // Another Wikibase has its own `wd:`.
        let own = self.file.namespace("wd").filter(|namespace| namespace.ends_with("/entity/")).filter(is_plain);
        let start = self.file.styled("REPLACE(STR");
        format!("{start}({}), {quote}^{}{quote}, {quote}{quote})", term(subject), own.unwrap_or(ENTITIES))
    }

    fn bind_first(&mut self, choices: &[String], target: &str, layout: &Layout) {
        let start = self.file.styled("BIND(COALESCE(");
        let end = format!(") {} {target})", self.file.styled("AS"));
        let whole = Line::new(0, format!("{start}{}{end}", choices.iter().join(", ")));
        if layout.fits(&whole) {
            return self.lines.push(whole);
        }
        self.lines.push(Line::new(0, start));
        self.lines.extend(layout.fill(1, choices));
        self.lines.push(Line::new(0, end));
    }
}

fn term(subject: Subject) -> String {
    match subject {
        Subject::Variable(name) => format!("?{name}"),
        Subject::Constant(text) => text.to_owned(),
    }
}

/// A triple of the group that links the subject to a constant, written for `subject`.
///
/// A subquery is evaluated first. With this triple, it does not have to read the aliases of every entity.
fn restriction(file: &File, group: &Group, name: &str, subject: &str) -> Option<String> {
    if file.tree.is_template
        && (templates::has_tags(file, group.span) || templates::is_positional(file.text(group.span)))
    {
        return None;
    }
    let is_subject = |term: &Term| term.var().is_some_and(|var| file.variable(var).name == name);
    let is_written_iri =
        |term: &Term| matches!(term.kind, TermKind::Iri(_)) && file.iri(file.root().covering(term.span)).is_some();
    group.triples().find_map(|Triple { subject: from, path, object: to }| {
        let predicate = file.text(path.link().filter(|link| is_written_iri(link))?.span);
        if is_subject(from) && is_written_iri(to) {
            Some(format!("{subject} {predicate} {}", file.text(to.span)))
        } else {
            (is_written_iri(from) && is_subject(to)).then(|| format!("{} {predicate} {subject}", file.text(from.span)))
        }
    })
}
