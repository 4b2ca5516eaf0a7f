//! The JSON of `check`, and how the diagnostics of two reports are paired. Unknown fields are ignored.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct CheckReport {
    pub files: Vec<CheckedFile>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct CheckedFile {
    pub path: String,
    verdict: Option<String>,
    #[serde(default)]
    queries: Vec<EmbeddedQuery>,
    #[serde(default)]
    omitted: usize,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Serialize, Deserialize)]
struct EmbeddedQuery {
    start: Position,
    verdict: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub rule: String,
    severity: String,
    message: String,
    help: Option<String>,
    pub start: Position,
    end: Position,
    related: Vec<Label>,
    fix: Option<Fix>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Label {
    message: String,
    start: Position,
    end: Position,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Fix {
    title: String,
    safe: bool,
    edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Edit {
    text: String,
    start: Position,
    end: Position,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

impl CheckedFile {
    /// What the report says about the file apart from its diagnostics, one fact on each line.
    pub fn describe(&self) -> String {
        let mut text = format!("checked, verdict: {}\n", self.verdict.as_deref().unwrap_or("none"));
        for query in &self.queries {
            text += &format!("query at {}, verdict: {}\n", query.start, query.verdict.as_deref().unwrap_or("none"));
        }
        if self.omitted > 0 {
            text += &format!("{} diagnostics omitted\n", self.omitted);
        }
        text
    }
}

impl Diagnostic {
    /// All its fields, on several lines. The first has the message.
    pub fn describe(&self) -> Vec<String> {
        let mut lines = vec![format!("{}-{} {}: {}", self.start, self.end, self.severity, self.message)];
        lines.extend(self.related.iter().map(|label| format!("  {}-{} {}", label.start, label.end, label.message)));
        lines.extend(self.help.iter().map(|help| format!("  help: {help}")));
        if let Some(fix) = &self.fix {
            lines.push(format!("  {} fix: {}", if fix.safe { "safe" } else { "unsafe" }, fix.title));
            lines.extend(fix.edits.iter().map(|edit| format!("    {}-{} {:?}", edit.start, edit.end, edit.text)));
        }
        lines
    }
}

#[derive(Debug, PartialEq)]
pub enum Change {
    Came(Diagnostic),
    Went(Diagnostic),
    Changed { old: Box<Diagnostic>, new: Diagnostic },
}

impl Change {
    /// The newest form of the diagnostic.
    pub fn diagnostic(&self) -> &Diagnostic {
        match self {
            Self::Came(diagnostic) | Self::Went(diagnostic) | Self::Changed { new: diagnostic, .. } => diagnostic,
        }
    }
}

/// The differences between the diagnostics of one file. Two that differ are one that changed if they have the same
/// rule and start on the same line.
pub fn changes(old: &[Diagnostic], new: &[Diagnostic]) -> Vec<Change> {
    let (mut old, mut new): (Vec<_>, Vec<_>) = (old.iter().collect(), new.iter().collect());
    take_pairs(&mut old, &mut new, |one, other| one == other);
    let mut pairs = take_pairs(&mut old, &mut new, |one, other| one.rule == other.rule && one.start == other.start);
    pairs.extend(take_pairs(&mut old, &mut new, |one, other| {
        one.rule == other.rule && one.start.line == other.start.line
    }));
    let mut changes: Vec<_> = old.into_iter().cloned().map(Change::Went).collect();
    changes.extend(new.into_iter().cloned().map(Change::Came));
    changes
        .extend(pairs.into_iter().map(|(old, new)| Change::Changed { old: Box::new(old.clone()), new: new.clone() }));
    changes.sort_by_key(|change| change.diagnostic().start);
    changes
}

fn take_pairs<T: Copy>(old: &mut Vec<T>, new: &mut Vec<T>, belong_together: impl Fn(T, T) -> bool) -> Vec<(T, T)> {
    let mut pairs = Vec::new();
    old.retain(|&one| {
        let partner = new.iter().position(|&other| belong_together(one, other));
        pairs.extend(partner.map(|index| (one, new.remove(index))));
        partner.is_none()
    });
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(rule: &str, line: usize, column: usize) -> Diagnostic {
        Diagnostic { rule: rule.to_owned(), start: Position { line, column }, ..Diagnostic::default() }
    }

    #[test]
    fn order_does_not_count_but_a_repetition_does() {
        let (one, other) = (at("a", 1, 1), at("a", 1, 5));
        assert_eq!(changes(&[one.clone(), other.clone()], &[other, one.clone()]), []);
        assert_eq!(changes(&[one.clone(), one.clone()], std::slice::from_ref(&one)), [Change::Went(one)]);
    }

    #[test]
    fn a_diagnostic_is_paired_by_its_start_before_its_line() {
        let reworded = Diagnostic { help: Some("help".to_owned()), ..at("a", 1, 5) };
        assert_eq!(
            changes(&[at("a", 1, 1), at("a", 1, 5)], std::slice::from_ref(&reworded)),
            [Change::Went(at("a", 1, 1)), Change::Changed { old: Box::new(at("a", 1, 5)), new: reworded }]
        );
    }

    #[test]
    fn another_rule_or_line_is_another_diagnostic() {
        assert_eq!(
            changes(&[at("a", 1, 1)], &[at("b", 1, 1), at("a", 2, 1)]),
            [Change::Went(at("a", 1, 1)), Change::Came(at("b", 1, 1)), Change::Came(at("a", 2, 1))]
        );
    }
}
