//! New variables: their names, and keeping them out of the results.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::file::File;
use super::templates;
use crate::algebra::{Select, Var};
use crate::diagnostic::Edit;
use crate::rewrite::report::Obstacle;
use crate::syntax::Kind;
use crate::text::Span;

/// Gives out names that the file does not use.
pub struct FreshNames<'f, 'a> {
    file: &'f File<'f, 'a>,
    taken: FxHashSet<String>,
}

impl<'f, 'a> FreshNames<'f, 'a> {
    pub fn new(file: &'f File<'f, 'a>) -> Self {
        Self { file, taken: FxHashSet::default() }
    }

    /// A variable, with its `?`, that is named `wanted` or nearly so.
    pub fn variable(&mut self, wanted: &str) -> String {
        let stem = wanted.replace(|c: char| !c.is_alphanumeric(), "_");
        let mut name = stem.clone();
        let mut number = 1;
        while self.file.has_variable(&name) || self.file.has_parameter(&name) || self.taken.contains(&name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        self.taken.insert(name.clone());
        format!("?{name}")
    }
}

/// Where the variable is written inside a span.
pub fn uses(file: &File, var: Var, within: Span) -> Vec<Span> {
    let occurrences = &file.document.occurrences;
    let first = occurrences.partition_point(|occurrence| occurrence.span.start() < within.start());
    let inside = occurrences[first..].iter().take_while(|occurrence| occurrence.span.start() < within.end());
    // The labels that the service binds by itself have no text.
    let written = inside.filter(|occurrence| occurrence.var == var && !occurrence.span.range().is_empty());
    written.map(|occurrence| occurrence.span).collect()
}

/// Replaces the `*` of a query with its variables, so that it does not project new ones. `None` if there is no `*`.
pub fn expand_star(file: &File, select: &Select) -> Result<Option<Edit>, Obstacle> {
    const OBSTACLE: &str = "list the variables in place of `*` first, because the standard form adds some";
    let head = file.root().covering(select.head);
    let Some(star) = head.child(Kind::Star) else { return Ok(None) };
    let first_use = |var: &Var| uses(file, *var, select.span).first().copied();
    let written = select.projected().into_iter().filter_map(|var| Some((first_use(&var)?, var)));
    let variables = written.sorted().map(|(span, _)| file.text(span)).join(" ");
    if variables.is_empty() || templates::hides_patterns(file, select.span) {
        return Err(Obstacle(OBSTACLE));
    }
    let text = file.source.text();
    let before = if text[..star.span().start()].ends_with(char::is_whitespace) { "" } else { " " };
    let after = if text[star.span().end()..].starts_with(char::is_alphabetic) { " " } else { "" };
    Ok(Some(Edit::replace(star.span(), format!("{before}{variables}{after}"))))
}
