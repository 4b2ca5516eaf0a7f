//! The backslash escapes of strings and IRIs.

use std::borrow::Cow;

use super::Lowerer;
use crate::diagnostic::{Diagnostic, Edit, Fix, Rule};
use crate::dialect::Mistake;
use crate::text::Span;
use crate::text::wording::excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quoted {
    String,
    Iri,
}

/// The escape that a text starts with.
struct Escape {
    /// In bytes, with its backslash.
    length: usize,
    value: Result<char, EscapeError>,
}

/// Each message follows the text of the escape.
#[derive(Clone, Copy, Debug, thiserror::Error)]
enum EscapeError {
    /// Holds the character that the pair stands for in UTF-16.
    #[error("is a surrogate pair, which is not allowed in SPARQL")]
    SurrogatePair(char),
    #[error("is a lone surrogate, not a character")]
    LoneSurrogate,
    #[error("is outside the Unicode range")]
    OutOfRange,
    #[error("is missing its hexadecimal digits")]
    MissingDigits,
    #[error("is not an escape in an IRI")]
    UnknownInIri,
    #[error("is not an escape in a string")]
    UnknownInString,
}

impl EscapeError {
    /// `start` is the offset of the escape in the file.
    fn diagnostic(self, written: &str, start: usize) -> Diagnostic {
        let span = Span::new(start, start + written.len());
        let error = Diagnostic::new(Rule::InvalidEscape, span, format!("`{}` {self}", excerpt(written)));
        match self {
            Self::SurrogatePair(c) => error.did_you_mean(&format!("\\U{:08X}", u32::from(c))),
            Self::LoneSurrogate => error.help("write the whole character with `\\U` and eight digits"),
            Self::OutOfRange => error,
            Self::MissingDigits => error.help("`\\u` takes four hexadecimal digits, and `\\U` eight"),
            Self::UnknownInIri => error.help("write a backslash as `%5C`"),
            Self::UnknownInString => error
                .help("for a backslash, as in a regular expression, write two: `\\\\`")
                .fix(Fix::new_unsafe("Double the backslash", [Edit::insert(start, "\\")])),
        }
    }
}

impl Lowerer<'_> {
    /// `start` is the offset of `text` in the file. An invalid escape stays as it is written.
    pub(super) fn unescape<'a>(&mut self, text: &'a str, start: usize, quoted: Quoted) -> Cow<'a, str> {
        if memchr::memchr(b'\\', text.as_bytes()).is_none() {
            return Cow::Borrowed(text);
        }
        let mut value = String::with_capacity(text.len());
        let mut rest = text;
        // One string gets one diagnostic, whose fix covers the later escapes too.
        let mut first_error: Option<Diagnostic> = None;
        let mut is_fix_sure = true;
        let mut has_only_surrogates = true;
        while let Some(backslash) = rest.find('\\') {
            value.push_str(&rest[..backslash]);
            rest = &rest[backslash..];
            let escape = read_escape(rest, quoted);
            let written = &rest[..escape.length];
            is_fix_sure &= !makes_doubling_doubtful(written);
            match escape.value {
                Ok(c) => value.push(c),
                Err(error) => {
                    value.push_str(written);
                    has_only_surrogates &= matches!(error, EscapeError::SurrogatePair(_) | EscapeError::LoneSurrogate);
                    let error = error.diagnostic(written, start + text.len() - rest.len());
                    match &mut first_error {
                        Some(first) => extend_fix(first, error),
                        None => first_error = Some(error),
                    }
                }
            }
            rest = &rest[escape.length..];
        }
        if let Some(mut error) = first_error {
            if !is_fix_sure {
                error.fix = None;
            }
            if has_only_surrogates { self.report_mistake(Mistake::Surrogate, error) } else { self.report(error) }
        }
        Cow::Owned(value + rest)
    }
}

/// `\/` and `\_` are usually meant as the bare character. In `C:\dir\temp` and `\d\b`, the valid escape is a mistake too.
fn makes_doubling_doubtful(escape: &str) -> bool {
    matches!(escape, r"\/" | r"\_" | r"\ " | r"\" | r"\t" | r"\b" | r"\n" | r"\r" | r"\f")
}

fn extend_fix(first: &mut Diagnostic, later: Diagnostic) {
    if let (Some(fix), Some(later_fix)) = (&mut first.fix, later.fix) {
        fix.edits.extend(later_fix.edits);
    }
}

/// `text` starts with a backslash.
fn read_escape(text: &str, quoted: Quoted) -> Escape {
    if let Some(escape) = read_unicode_escape(text) {
        return escape;
    }
    let next = text[1..].chars().next().filter(|c| !matches!(c, '\n' | '\r'));
    let value = match next {
        Some('u' | 'U') => Err(EscapeError::MissingDigits),
        _ if quoted == Quoted::Iri => Err(EscapeError::UnknownInIri),
        Some('t') => Ok('\t'),
        Some('b') => Ok('\u{8}'),
        Some('n') => Ok('\n'),
        Some('r') => Ok('\r'),
        Some('f') => Ok('\u{C}'),
        Some(c @ ('"' | '\'' | '\\')) => Ok(c),
        _ => Err(EscapeError::UnknownInString),
    };
    Escape { length: 1 + next.map_or(0, char::len_utf8), value }
}

fn read_unicode_escape(text: &str) -> Option<Escape> {
    const LAST_SURROGATE: u32 = 0xDFFF;
    let (number, length) = code_point(text)?;
    if let Some(c) = char::from_u32(number) {
        return Some(Escape { length, value: Ok(c) });
    }
    if let Some((low, low_length)) = code_point(&text[length..])
        && let Some(c) = join_surrogates(number, low)
    {
        return Some(Escape { length: length + low_length, value: Err(EscapeError::SurrogatePair(c)) });
    }
    let error = if number <= LAST_SURROGATE { EscapeError::LoneSurrogate } else { EscapeError::OutOfRange };
    Some(Escape { length, value: Err(error) })
}

/// The number in a leading `\uXXXX` or `\UXXXXXXXX`, and the length of the escape.
fn code_point(text: &str) -> Option<(u32, usize)> {
    let length = match text.as_bytes() {
        [b'\\', b'u', ..] => 6,
        [b'\\', b'U', ..] => 10,
        _ => return None,
    };
    let digits = text.get(2..length).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    Some((u32::from_str_radix(digits, 16).ok()?, length))
}

fn join_surrogates(high: u32, low: u32) -> Option<char> {
    let units = [u16::try_from(high).ok()?, u16::try_from(low).ok()?];
    char::decode_utf16(units).next()?.ok()
}
