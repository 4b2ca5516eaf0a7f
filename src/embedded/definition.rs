//! What each host provides.

use itertools::Itertools;

use super::declarations::Declarations;
use super::fragment::Fragment;
use crate::syntax::directives;
use crate::text::limits::{MAX_CODE_BYTES, MAX_EMBEDDED_QUERIES, MAX_FILE_BYTES, MAX_TOKENS};
use crate::text::{DecodeError, LineIndex, Span};

pub struct Definition {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// A quick test that rules out most files without parsing them.
    pub may_hold_query: fn(&[u8]) -> bool,
    pub extract: fn(&str, &Declarations) -> Result<Extracted, Skipped>,
    /// For a host whose files declare prefixes for each other.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command reads several files"))]
    pub declarations: Option<fn(&str) -> Declarations>,
}

#[derive(Default)]
pub struct Extracted {
    pub fragments: Vec<Fragment>,
    pub comments: Vec<Comment>,
}

/// A comment of the host that is a `sparqlint:` directive.
#[derive(Clone, Copy)]
pub struct Comment {
    /// Without the host's comment marks.
    pub content: Span,
    /// The line that it is about: its own if that has code, and otherwise the next one with code.
    pub target: Span,
}

/// Why a host file was not checked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Skipped {
    #[error("it has a syntax error on line {line}")]
    Syntax { line: usize },
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error("it is larger than {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("it has more than {} MiB of code", MAX_CODE_BYTES >> 20)]
    TooMuchCode,
    #[error("it takes too many steps to parse")]
    TooComplex,
    #[error("it has more than {MAX_TOKENS} tokens")]
    TooManyTokens,
    #[error("it has more than {MAX_EMBEDDED_QUERIES} queries")]
    TooManyQueries,
}

impl Skipped {
    pub(super) fn syntax_at(text: &str, offset: usize) -> Self {
        Self::Syntax { line: LineIndex::new(text).line_of(offset) + 1 }
    }
}

impl Extracted {
    pub(super) fn add(&mut self, fragment: Fragment) -> Result<(), Skipped> {
        if self.fragments.len() == MAX_EMBEDDED_QUERIES {
            return Err(Skipped::TooManyQueries);
        }
        self.fragments.push(fragment);
        Ok(())
    }

    /// Keeps the directives among the host's comments, which must be in order.
    pub(super) fn add_comments(&mut self, text: &str, comments: &[Span]) {
        if !comments.iter().any(|comment| directive_in(text, *comment).is_some()) {
            return;
        }
        let lines = LineIndex::new(text);
        // Going backwards, a comment takes over the target of the one that directly follows it.
        let mut next: Option<(usize, Span)> = None;
        for &comment in comments.iter().rev() {
            let following = text.len() - text[comment.end()..].trim_start().len();
            let next_code = match next {
                Some((start, target)) if start == following => target,
                _ => lines.line_span_at(following),
            };
            next = Some((comment.start(), next_code));
            if let Some(content) = directive_in(text, comment) {
                let own_line = lines.line_span_at(comment.start());
                // `>` marks a quotation in Markdown.
                let stands_alone = text[own_line.start()..comment.start()].chars().all(|c| " \t>".contains(c));
                self.comments.push(Comment { content, target: if stands_alone { next_code } else { own_line } });
            }
        }
        self.comments.reverse();
    }
}

/// The text with LF in place of each CR that ends a line by itself. The hosts' parsers do not know that ending.
pub(super) fn without_lone_returns(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', "\n")).join("\r\n")
}

/// The content of a comment, if it is a directive.
fn directive_in(text: &str, comment: Span) -> Option<Span> {
    const MARKS: [(&str, &str); 4] = [("#", ""), ("//", ""), ("/*", "*/"), ("<!--", "-->")];
    let written = text[comment.range()].trim_end();
    let (open, close) = MARKS.into_iter().find(|(open, _)| written.starts_with(open))?;
    let content = written[open.len()..].strip_suffix(close)?;
    directives::content(content)?;
    let start = comment.start() + open.len();
    Some(Span::new(start, start + content.len()))
}
