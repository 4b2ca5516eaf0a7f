//! Lays out new statements like those around them.

use itertools::Itertools;

use super::super::file::File;
use super::call::Call;
use super::placement::Anchor;
use crate::diagnostic::Edit;
use crate::edits::{comment_lines, with_dot};
use crate::syntax::ast::{AstNode, Statement};
use crate::text::Span;

/// A longer list of choices is broken into lines.
const LINE_WIDTH: usize = 120;

pub struct Line {
    /// How many steps it is indented beyond the statements of the group.
    depth: usize,
    text: String,
}

impl Line {
    pub fn new(depth: usize, text: String) -> Self {
        Self { depth, text }
    }
}

pub struct Layout<'f, 'a> {
    file: &'f File<'f, 'a>,
    anchor: Anchor<'a>,
    /// That of the group's statements. `None` if the whole group is on one line, and stays there.
    indentation: Option<String>,
    step: &'a str,
}

impl<'f, 'a> Layout<'f, 'a> {
    pub fn new(file: &'f File<'f, 'a>, call: &Call<'a>, anchor: Anchor<'a>) -> Self {
        let lines = file.lines();
        let group = call.group.span;
        let outer = lines.indentation(group.start());
        let statements = file.root().covering(group).children().filter_map(Statement::cast);
        let last_first = statements.map(|statement| statement.span().start()).collect_vec().into_iter().rev();
        let own = match anchor {
            Anchor::Replace(statement) | Anchor::Before(statement) => Some(statement.span().start()),
            Anchor::End(_) => None,
        };
        let model = own.into_iter().chain(last_first).find(|start| lines.starts_line(*start));
        let inner = model.map(|start| lines.indentation(start));
        let step = inner
            .and_then(|inner| inner.strip_prefix(outer))
            .filter(|step| (1..=4).contains(&step.len()))
            .unwrap_or("  ");
        let indentation = file.spans_lines(group).then(|| inner.map_or(format!("{outer}{step}"), str::to_owned));
        Self { file, anchor, indentation, step }
    }

    pub fn fits(&self, line: &Line) -> bool {
        let width = |indentation: &String| indentation.len() + line.depth * self.step.len() + line.text.len();
        self.indentation.as_ref().is_none_or(|indentation| width(indentation) <= LINE_WIDTH)
    }

    /// The items with commas between them, on as few lines as they fit on.
    pub fn fill(&self, depth: usize, items: &[String]) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let item = if index + 1 < items.len() { format!("{item},") } else { item.clone() };
            let longer = lines.last().map(|last| Line::new(depth, format!("{} {item}", last.text)));
            if let Some(longer) = longer.filter(|line| self.fits(line)) {
                lines.pop();
                lines.push(longer);
            } else {
                lines.push(Line::new(depth, item));
            }
        }
        lines
    }

    /// Puts the lines at the anchor.
    pub fn edit(&self, new_lines: &[Line]) -> Edit {
        let lines = self.file.lines();
        let separator =
            self.indentation.as_ref().map_or(" ".to_owned(), |indentation| format!("{}{indentation}", lines.ending()));
        let step = if self.indentation.is_some() { self.step } else { "" };
        let text = new_lines.iter().map(|line| format!("{}{}", step.repeat(line.depth), line.text)).join(&separator);
        let indentation = self.indentation.as_deref().unwrap_or_default();
        match self.anchor {
            Anchor::Replace(statement) => {
                let span = with_dot(statement);
                let comments = comment_lines(self.file, self.file.tree.comments_in(span), indentation);
                self.on_new_line(span, &separator, comments + &text)
            }
            Anchor::Before(statement) => {
                self.on_new_line(Span::at(statement.span().start()), &separator, text + &separator)
            }
            Anchor::End(brace) if lines.starts_line(brace.span().start()) => {
                let line_start = lines.line_span_at(brace.span().start()).start();
                Edit::insert(line_start, format!("{indentation}{text}{}", lines.ending()))
            }
            Anchor::End(brace) => self.on_new_line(Span::at(brace.span().start()), &separator, text + " "),
        }
    }

    /// Replaces the span, and puts `separator` before the text unless it starts a line already.
    fn on_new_line(&self, span: Span, separator: &str, text: String) -> Edit {
        if self.file.lines().starts_line(span.start()) {
            return Edit::replace(span, text);
        }
        let start = self.file.source.text()[..span.start()].trim_end_matches([' ', '\t']).len();
        Edit::replace(Span::new(start, span.end()), format!("{separator}{text}"))
    }
}
