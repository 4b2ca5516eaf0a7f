//! Names and strings with punctuation that needs a backslash, such as `dbr:Mercury_(planet)` and `'Cook's Bay'`.
//!
//! The lexer looks for them only in a text that does not parse.

use super::{Lexer, word_kind};
use crate::diagnostic::{Diagnostic, Edit, Fix, Rule};
use crate::text::Span;
use crate::text::limits::MAX_FINDINGS;

/// Bounds the search for the end of a name, which keeps lexing linear.
const LONGEST_PART: usize = 128;

const MARKS: [char; 6] = ['(', ')', ',', '\'', '&', '!'];

/// The start of the text, as far as it could belong to a name.
fn leading_part<'a>(text: &'a str, marks: &[char]) -> &'a str {
    let belongs = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.') || marks.contains(&c);
    let end = text.char_indices().find(|&(index, c)| index > LONGEST_PART || !belongs(c));
    &text[..end.map_or(text.len(), |(index, _)| index)]
}

/// How much of `rest` continues the local name before it, starting with a punctuation mark.
fn continuation(local: &str, rest: &str) -> Option<usize> {
    if let Some(inner) = rest.strip_prefix('(') {
        let part = leading_part(inner, &[',', '\'', '&']);
        // The name of a function rarely starts with a capital.
        let is_title = local.starts_with(char::is_uppercase);
        let is_word = part.starts_with(char::is_alphabetic) && word_kind(part).is_none();
        let is_in_name = !part.is_empty() && (local.ends_with('_') || (is_title && is_word));
        return (is_in_name && inner[part.len()..].starts_with(')')).then_some(part.len() + 2);
    }
    let inner = rest.strip_prefix([',', '\'', '&', '!'])?;
    let part = leading_part(inner, &[]);
    let is_word = part.starts_with(|c: char| c.is_alphabetic() || c == '_') && word_kind(part).is_none();
    let starts_term =
        inner[part.len()..].starts_with(':') || (rest.starts_with('\'') && inner[part.len()..].starts_with('\''));
    (is_word && !starts_term).then_some(1)
}

/// Whether the text after a quote goes on with a word that is no token of SPARQL.
fn continues_string(rest: &str) -> bool {
    let after_spaces = rest.trim_start_matches(' ');
    let word = leading_part(after_spaces, &[]).trim_end_matches('.');
    let touches = after_spaces.len() == rest.len();
    word.starts_with(char::is_alphabetic)
        && !after_spaces[word.len()..].starts_with(':')
        && (touches || word_kind(word).is_none())
}

impl Lexer<'_> {
    /// Extends the short string that starts at `start` over the quotes inside it, and reports it.
    pub(super) fn unescaped_quotes(&mut self, start: usize) {
        let quote = self.text.as_bytes()[start];
        let mut end = self.position;
        let mut edits = Vec::new();
        while continues_string(&self.text[end..]) {
            let mut line = self.text[end..].bytes().take(LONGEST_PART).take_while(|byte| !b"\n\r\\".contains(byte));
            let Some(distance) = line.position(|byte| byte == quote) else { return };
            edits.push(Edit::insert(end - 1, "\\"));
            end += distance + 1;
        }
        self.position = end;
        if edits.is_empty() || self.out.unescaped_names.len() >= MAX_FINDINGS {
            return;
        }
        let (name, others) = if quote == b'"' { ("a quote", "single") } else { ("an apostrophe", "double") };
        let error = self
            .error_since(start, format!("{name} inside this string ends it early"))
            .help(format!("escape it as `\\{}`, or put the string in {others} quotes", char::from(quote)))
            .fix(Fix::new_unsafe("Escape it", edits));
        self.out.unescaped_names.push(error);
    }
    /// Extends the prefixed name that starts at `start` over such punctuation, and reports it.
    /// Its local name starts at `local`.
    pub(super) fn unescaped_marks(&mut self, start: usize, local: usize) {
        let first = self.position;
        let mut edits = Vec::new();
        while let Some(length) = continuation(&self.text[local..self.position], self.rest()) {
            for (offset, _) in self.rest()[..length].match_indices(MARKS) {
                edits.push(Edit::insert(self.position + offset, "\\"));
            }
            self.position += length;
            self.skip_name_tail();
        }
        if edits.is_empty() || self.out.unescaped_names.len() >= MAX_FINDINGS {
            return;
        }
        let name = &self.text[start..self.position];
        let mark = &self.text[first..first + 1];
        // Without an underscore, `:a,b` may as well be two terms, and a final dot may belong to the name.
        let is_sure = (name.contains('_') || mark == "'") && !self.rest().starts_with('.');
        let message = format!("a prefixed name cannot contain `{mark}` without an escape");
        self.out.unescaped_names.push(
            Diagnostic::new(Rule::SyntaxError, Span::new(start, self.position), message)
                .help(format!("write `\\{mark}`, or the whole IRI in angle brackets"))
                .fix(is_sure.then(|| Fix::new_unsafe("Escape the punctuation", edits))),
        );
    }
}
