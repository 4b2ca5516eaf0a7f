//! Strings and IRIs. Their escapes are checked when they are lowered.

use super::byte_set::ByteSet;
use super::{Kind, Lexer};
use crate::diagnostic::{Edit, Fix};
use crate::text::Span;

const FORBIDDEN_IN_IRI: ByteSet = ByteSet::EMPTY.with_range(0, b' ').with(b"<>\"{}|^`");

impl Lexer<'_> {
    pub(super) fn string(&mut self) -> Kind {
        let start = self.position;
        let quote = self.byte(0);
        let long = self.byte(1) == quote && self.byte(2) == quote;
        let delimiter = &self.text[start..start + if long { 3 } else { 1 }];
        self.position += delimiter.len();
        loop {
            self.skip_while(|byte| byte != quote && !matches!(byte, b'\\' | b'\n' | b'\r' | b'{'));
            if self.rest().starts_with(delimiter) {
                self.position += delimiter.len();
                if self.mode.unescaped_names && !long {
                    self.unescaped_quotes(start);
                }
                return Kind::String;
            }
            match self.byte(0) {
                _ if self.position == self.text.len() => break,
                b'\n' | b'\r' if !long => break,
                b'\\' if self.byte(1).is_ascii_graphic() => self.position += 2,
                b'{' => self.position += self.placeholder_length(0).unwrap_or(1),
                _ => self.position += 1,
            }
        }
        if !long && self.string_with_line_break(start, delimiter) {
            return Kind::String;
        }
        if !long {
            // Punctuation at the end of the line most likely belongs to the query, not to the string.
            let content =
                self.text[start + 1..self.position].trim_end_matches([' ', '\t', '.', ';', ',', ')', ']', '}']);
            self.position = start + 1 + content.len();
        }
        let help = if long {
            format!("end it with `{delimiter}`")
        } else {
            format!("end it with `{delimiter}` on this line; for a multi-line string, use `{}`", delimiter.repeat(3))
        };
        self.report(self.error_since(start, "this string is never closed").help(help));
        Kind::String
    }

    /// Reads on from the end of the line, if a later line evidently closes the short string at `start`.
    fn string_with_line_break(&mut self, start: usize, quote: &str) -> bool {
        // These bounds keep lexing linear.
        const FARTHEST: usize = 4096;
        const MOST_QUOTES: usize = 8;
        let mut length = self.rest().len().min(FARTHEST);
        while !self.rest().is_char_boundary(length) {
            length -= 1;
        }
        let rest = &self.rest()[..length];
        let mut quotes = rest.match_indices(quote).take(MOST_QUOTES).map(|(index, _)| index);
        let Some(end) = quotes.find(|&index| !rest[..index].ends_with('\\')) else { return false };
        let after = &rest[end + 1..];
        let line = &after[..after.find(['\n', '\r']).unwrap_or(after.len())];
        let ends_term = line.is_empty() || line.starts_with([' ', '\t', '.', ';', ',', ')', ']', '}', '@', '^']);
        // The other quotes of that line must pair up without this one.
        if !ends_term || !line.matches(quote).count().is_multiple_of(2) {
            return false;
        }
        self.position += end + 1;
        let edits = [Edit::insert(start, quote.repeat(2)), Edit::insert(self.position, quote.repeat(2))];
        // With braces or variables inside, it may be two mistakes with patterns between them.
        let is_sure = !self.text[start..self.position].contains(['{', '}', '?', '#']);
        self.report(
            self.error_since(start, "a short string cannot contain a line break")
                .help(format!("write `\\n`, or put `{}` at both ends", quote.repeat(3)))
                .fix(is_sure.then(|| Fix::new_unsafe("Use triple quotes", edits))),
        );
        true
    }

    /// `None` where the `<` is an operator.
    pub(super) fn iri(&mut self) -> Option<Kind> {
        let start = self.position;
        let mut kind = Kind::Iri;
        self.position += 1;
        loop {
            self.skip_while(|byte| !FORBIDDEN_IN_IRI.contains(byte));
            if self.byte(0) == b'>' {
                self.position += 1;
                return Some(kind);
            }
            if self.text[..self.position].ends_with('$') && self.byte(0) == b'{' {
                self.position -= 1;
            }
            if !self.skip_placeholder() {
                break;
            }
            kind = Kind::Placeholder;
        }
        if self.text[start..self.position].contains("://") {
            self.broken_iri(start);
            return Some(kind);
        }
        self.position = start;
        None
    }

    /// Reads the rest of `http://…`, whose scheme is at `start`. No valid text has `://` outside brackets and strings.
    #[cold]
    pub(super) fn iri_without_brackets(&mut self, start: usize) -> Kind {
        self.skip_while(|byte| !FORBIDDEN_IN_IRI.contains(byte));
        let stop = self.byte(0);
        let whole = &self.text[start..self.position];
        let punctuation: &[char] = if whole.contains('(') { &['.', ',', ';'] } else { &['.', ',', ';', ')', ']'] };
        self.position = start + whole.trim_end_matches(punctuation).len();
        let mut edits = vec![Edit::insert(start, "<")];
        if stop == b'>' {
            self.position = start + whole.len() + 1;
        } else {
            edits.push(Edit::insert(self.position, ">"));
        }
        let is_sure = stop <= b' ' || matches!(stop, b'>' | b'}');
        self.report(
            self.error_since(start, "an IRI needs angle brackets")
                .help("write it in angle brackets: `<http://…>`")
                .fix(is_sure.then(|| Fix::new_unsafe("Add the brackets", edits))),
        );
        Kind::Iri
    }

    /// Reports an IRI that holds a forbidden character here, or that is not closed.
    fn broken_iri(&mut self, start: usize) {
        let stop = self.position;
        self.skip_while(|byte| !matches!(byte, b'<' | b'>' | b'\n' | b'\r'));
        if self.byte(0) != b'>' {
            self.position = stop;
            return self.report(self.error_since(start, "this IRI is never closed").help("end it with `>`"));
        }
        self.position += 1;
        let forbidden = self.text.as_bytes()[stop];
        let name = match forbidden {
            b' ' => "a space".to_owned(),
            0..=31 => "a control character".to_owned(),
            _ => format!("`{}`", forbidden as char),
        };
        let mut error = self.error_since(start, format!("an IRI cannot contain {name}"));
        error.span = Span::new(stop, stop + 1);
        self.report(error.help(format!("remove it, or write it as `%{forbidden:02X}`")));
    }
}
