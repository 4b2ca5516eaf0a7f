//! Variables, prefixed names, blank node labels and bare words.

use super::byte_set::ByteSet;
use super::markers::is_bare_marker;
use super::{Kind, Lexer, word_kind};
use crate::diagnostic::{Diagnostic, Rule};
use crate::text::Span;

/// The grammar's PN_CHARS_BASE.
fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
        || matches!(c as u32,
            0xC0..=0xD6 | 0xD8..=0xF6 | 0xF8..=0x2FF | 0x370..=0x37D | 0x37F..=0x1FFF | 0x200C..=0x200D
            | 0x2070..=0x218F | 0x2C00..=0x2FEF | 0x3001..=0xD7FF | 0xF900..=0xFDCF | 0xFDF0..=0xFFFD
            | 0x10000..=0xEFFFF)
}

/// The characters outside ASCII that may continue a name of any kind.
fn continues_name(c: char) -> bool {
    is_letter(c) || matches!(c as u32, 0xB7 | 0x300..=0x36F | 0x203F..=0x2040)
}

// The ASCII characters of each kind of name.
const VARIABLE: ByteSet =
    ByteSet::EMPTY.with_range(b'a', b'z').with_range(b'A', b'Z').with_range(b'0', b'9').with(b"_");
const PREFIX_OR_LABEL: ByteSet = VARIABLE.with(b"-.");
const LOCAL_NAME: ByteSet = PREFIX_OR_LABEL.with(b":");

impl Lexer<'_> {
    /// Whether a letter starts `ahead` bytes from here.
    fn at_letter(&self, ahead: usize) -> bool {
        let byte = self.byte(ahead);
        byte.is_ascii_alphabetic() || (!byte.is_ascii() && self.rest()[ahead..].starts_with(is_letter))
    }

    /// Whether a variable's name, a label or a local name can start `ahead` bytes from here.
    fn at_name_start(&self, ahead: usize) -> bool {
        VARIABLE.contains(self.byte(ahead)) || self.at_letter(ahead)
    }

    fn skip_name_characters(&mut self, ascii: &ByteSet) {
        loop {
            self.skip_while(|byte| ascii.contains(byte));
            if self.byte(0).is_ascii() || !self.skip_non_ascii_name_character() {
                return;
            }
        }
    }

    #[cold]
    fn skip_non_ascii_name_character(&mut self) -> bool {
        let Some(c) = self.rest().chars().next().filter(|&c| continues_name(c)) else { return false };
        self.position += c.len_utf8();
        true
    }

    /// A name may hold dots, but not end in one. This goes back over them, but not past `start`.
    fn unread_final_dots(&mut self, start: usize) {
        while self.position > start && self.text.as_bytes()[self.position - 1] == b'.' {
            self.position -= 1;
        }
    }

    fn skip_prefix_or_label(&mut self) {
        let start = self.position;
        self.skip_name_characters(&PREFIX_OR_LABEL);
        self.unread_final_dots(start);
    }

    /// Reads a variable, if a name follows the `?` or `$` here.
    pub(super) fn variable(&mut self) -> bool {
        let is_named = self.at_name_start(1) || self.placeholder_length(1).is_some();
        if is_named {
            self.position += 1;
            self.skip_name_characters(&VARIABLE);
        }
        is_named
    }

    /// Reads a blank node label, if a name follows the `_:` here.
    pub(super) fn blank_label(&mut self) -> bool {
        let is_named = self.at_name_start(2) || self.placeholder_length(2).is_some();
        if is_named {
            self.position += 2;
            self.skip_prefix_or_label();
        }
        is_named
    }

    pub(super) fn at_name(&self) -> bool {
        self.byte(0) == b':' || self.at_letter(0)
    }

    /// A prefixed name or a bare word.
    pub(super) fn name(&mut self) -> Kind {
        let start = self.position;
        self.skip_prefix_or_label();
        if self.byte(0) == b':' {
            self.position += 1;
            if (self.byte(0), self.byte(1)) == (b'/', b'/') && self.position > start + 1 {
                return self.iri_without_brackets(start);
            }
            if self.at_name_start(0) || matches!(self.byte(0), b':' | b'%' | b'\\') {
                let local = self.position;
                self.skip_name_tail();
                if self.mode.unescaped_names {
                    self.unescaped_marks(start, local);
                }
            }
            return Kind::PrefixedName;
        }
        let word = &self.text[start..self.position];
        if let Some(kind) = word_kind(word) {
            return kind;
        }
        if self.reads_markers() && is_bare_marker(word) && self.byte(0) != b'(' {
            self.out.first_placeholder.get_or_insert(Span::new(start, self.position));
            return Kind::Placeholder;
        }
        let Some((kind, length)) = leading_keyword(word) else { return Kind::Word };
        self.position = start + length;
        kind
    }

    /// Skips the rest of a local name, up to any placeholder.
    pub(super) fn skip_name_tail(&mut self) {
        loop {
            let start = self.position;
            self.skip_name_characters(&LOCAL_NAME);
            match self.byte(0) {
                b'%' if self.byte(1).is_ascii_hexdigit() && self.byte(2).is_ascii_hexdigit() => self.position += 3,
                b'\\' if self.byte(1).is_ascii_graphic() => self.local_escape(),
                _ if self.placeholder_length(0).is_some() => return,
                _ => return self.unread_final_dots(start),
            }
        }
    }

    fn local_escape(&mut self) {
        let escaped = self.byte(1) as char;
        if !"_~.-!$&'()*+,;=/?#@%".contains(escaped) {
            let span = Span::new(self.position, self.position + 2);
            self.report(
                Diagnostic::new(
                    Rule::InvalidEscape,
                    span,
                    format!("`\\{escaped}` is not an escape in a prefixed name"),
                )
                .help("write the character itself, or the whole IRI in `<…>`"),
            );
        }
        self.position += 2;
    }
}

/// The kind and length of the keyword that starts a word such as `true.a`, `LIMIT10` or `DISTINCT-1`.
fn leading_keyword(word: &str) -> Option<(Kind, usize)> {
    // The rest of the word is read again, so this bound keeps lexing linear.
    const LONGEST_WORD: usize = 64;
    let rest = word.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    if word.len() > LONGEST_WORD || !rest.starts_with(|c: char| c.is_ascii() && c != '_') {
        return None;
    }
    let length = word.len() - rest.len();
    let kind = word_kind(&word[..length])?;
    (kind.is_keyword() || kind == Kind::Boolean).then_some((kind, length))
}
