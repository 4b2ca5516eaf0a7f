//! What can be done about a diagnostic.

use crate::analysis::{Analysis, Fixes};
use crate::diagnostic::{Diagnostic, Edit, Rule};
use crate::edits::separator;
use crate::syntax::{Kind, Node, directives};
use crate::text::{LineIndex, Span};

/// Edits that deal with one diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action {
    /// What it does, as a command.
    pub title: String,
    /// How it deals with it.
    pub kind: ActionKind,
    /// The edits, which do not overlap.
    pub edits: Vec<Edit>,
}

/// How an action deals with a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionKind {
    /// It keeps the query's meaning.
    SafeFix,
    /// It may change the query's meaning, so the user should review it.
    Fix,
    /// It only hides the diagnostic.
    Suppression,
}

/// Stands where the user is to write an IRI.
const EXAMPLE_IRI: &str = "<http://example.org/replace-me>";

impl Action {
    fn new(kind: ActionKind, title: String, edit: Edit) -> Self {
        Self { title, kind, edits: vec![edit] }
    }
}

/// The actions for one of the analysis's diagnostics, best first.
pub fn actions(analysis: &Analysis, diagnostic: &Diagnostic) -> Vec<Action> {
    if analysis.host().is_none() {
        return actions_in_query(analysis, diagnostic, "file");
    }
    for query in analysis.queries().filter(|query| query.span().contains(diagnostic.span)) {
        let is_same =
            |own: &&Diagnostic| own.rule == diagnostic.rule && query.span_in_file(own.span) == diagnostic.span;
        if let Some(own) = query.analysis.all_diagnostics.iter().find(is_same) {
            let in_file = |action: Action| Some(Action { edits: query.edits_in_file(action.edits)?, ..action });
            return actions_in_query(query.analysis, own, "query").into_iter().filter_map(in_file).collect();
        }
    }
    // It is about a comment of the host.
    fix_action(diagnostic).into_iter().collect()
}

fn fix_action(diagnostic: &Diagnostic) -> Option<Action> {
    let fix = diagnostic.fix.as_ref()?;
    let kind = if fix.safe { ActionKind::SafeFix } else { ActionKind::Fix };
    Some(Action { title: fix.title.to_string(), kind, edits: fix.edits.clone() })
}

/// `whole` is what a title calls the text of the query.
fn actions_in_query(analysis: &Analysis, diagnostic: &Diagnostic, whole: &str) -> Vec<Action> {
    let lines = LineIndex::new(analysis.text());
    let rule = diagnostic.rule;
    let mut actions = Vec::from_iter(fix_action(diagnostic));
    if let Some(name) = analysis.text()[diagnostic.span.range()].strip_prefix(['?', '$']) {
        let is_unbounded = matches!(rule, Rule::UnboundedSubject | Rule::UnboundedSource);
        if is_unbounded && let Some(edit) = insert_values(analysis, &lines, diagnostic.span, name) {
            actions.push(Action::new(ActionKind::Fix, format!("Bind `?{name}` with VALUES"), edit));
        }
        if is_unbounded || rule == Rule::UnboundVariable {
            let edit = insert_file_directive(&lines, &format!("parameters ?{name}"));
            actions.push(Action::new(ActionKind::Fix, format!("Declare `?{name}` as a parameter"), edit));
        }
    }
    if !rule.stops_parsing() {
        if let Some(edit) = suppress_line(analysis, &lines, diagnostic) {
            actions.push(Action::new(ActionKind::Suppression, format!("Ignore `{rule}` on this line"), edit));
        }
        let edit = insert_file_directive(&lines, &format!("ignore-file {rule}"));
        actions.push(Action::new(ActionKind::Suppression, format!("Ignore `{rule}` in this {whole}"), edit));
    }
    actions
}

fn insert_file_directive(lines: &LineIndex, directive: &str) -> Edit {
    Edit::insert(0, format!("# sparqlint: {directive}{}", lines.ending()))
}

/// The VALUES goes just before the statement that needs the value, where it is in scope whatever surrounds it.
fn insert_values(analysis: &Analysis, lines: &LineIndex, usage: Span, name: &str) -> Option<Edit> {
    let values = format!("VALUES ?{name} {{ {EXAMPLE_IRI} }}");
    let variable = analysis.root().covering(usage);
    let is_statement = |node: &Node| node.parent().is_some_and(|parent| parent.kind() == Kind::GroupPattern);
    if let Some(statement) = variable.ancestors().find(is_statement) {
        let start = statement.span().start();
        return Some(Edit::insert(start, values + &separator(lines, start)));
    }
    // `CONSTRUCT WHERE` takes only triples, so the VALUES goes after the query.
    let query = variable.ancestors().find(|node| node.kind() == Kind::Query)?;
    Some(Edit::insert(query.span().end(), format!("{}{values}", lines.ending())))
}

/// `None` if the line starts inside a long string, or is a directive itself.
fn suppress_line(analysis: &Analysis, lines: &LineIndex, diagnostic: &Diagnostic) -> Option<Edit> {
    let offset = diagnostic.span.start();
    let line = lines.line_span_at(offset);
    let line_break = Span::new(line.start().saturating_sub(1), line.start());
    let is_inside_string = analysis.root().covering(line_break).kind() == Kind::String;
    let is_directive = directives::content(lines.text()[line.range()].trim_start()).is_some();
    if is_inside_string || is_directive {
        return None;
    }
    let comment = format!("{}# sparqlint: ignore {}{}", lines.indentation(offset), diagnostic.rule, lines.ending());
    Some(Edit::insert(line.start(), comment))
}

/// All the fixes that keep the query's meaning, as one edit.
pub fn fix_all(analysis: &Analysis) -> Option<Edit> {
    let mut fixes = analysis.all_diagnostics.iter().filter_map(|diagnostic| diagnostic.fix.as_ref());
    if !fixes.any(|fix| fix.safe) {
        return None;
    }
    let fixed = analysis.with_text(analysis.text().to_owned()).fix(Fixes::Safe).analysis;
    let old = analysis.text();
    let new = fixed.text();
    if old == new {
        return None;
    }
    // The edit leaves out the lines at each end that do not change.
    let head = common_length(old.split_inclusive('\n'), new.split_inclusive('\n'));
    let tail = common_length(old[head..].split_inclusive('\n').rev(), new[head..].split_inclusive('\n').rev());
    Some(Edit::replace(Span::new(head, old.len() - tail), &new[head..new.len() - tail]))
}

/// The number of bytes in the lines that both lists start with.
fn common_length<'a>(old: impl Iterator<Item = &'a str>, new: impl Iterator<Item = &'a str>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}
