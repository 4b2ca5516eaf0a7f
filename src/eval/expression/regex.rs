//! REGEX and REPLACE, as XPath defines them.

use std::cell::RefCell;
use std::rc::Rc;

use fancy_regex::{Captures, Regex, RegexBuilder};
use oxrdf::Literal;
use oxrdf::vocab::xsd;
use rustc_hash::FxHashMap;

use super::regex_syntax::translate;
use super::terms::simple_string;
use crate::eval::notes::{Notes, Remark, Shortfall};
use crate::rdf::Term;
use crate::regex::{self, Flags, RegexError};

const MAX_BACKTRACKS: usize = 1_000_000;
const MAX_COMPILED_BYTES: usize = 16 << 20;
const MAX_RESULT_BYTES: usize = 64 << 20;
/// Patterns may come from the data, so the cache is emptied when it has this many.
const MAX_CACHED: usize = 256;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("an argument is not a string")]
    Type,
    #[error("the pattern `{pattern}` is not valid in XPath: {source}")]
    Pattern { pattern: String, source: RegexError },
    #[error("the pattern `{pattern}` is not valid in XPath, which has no `{extension}`")]
    Extension { pattern: String, extension: String },
    #[error("`{0}` is not a flag of a regular expression")]
    Flag(char),
    #[error("the pattern `{0}` matches the empty string, which REPLACE does not allow")]
    MatchesEmpty(String),
    #[error("the replacement `{0}` has a `\\` or a `$` that must be escaped")]
    Replacement(String),
    /// The call is valid, but its value is unknown.
    #[error("the pattern `{0}` is too costly to match")]
    Limit(String),
}

impl Error {
    pub fn report(&self, notes: &mut Notes) {
        match self {
            Self::Type => {}
            Self::Limit(pattern) => notes.add_shortfall(Shortfall::RegexLimit { pattern: pattern.clone() }),
            _ => notes.add_remark(Remark::InvalidRegex { reason: self.to_string() }),
        }
    }
}

struct Compiled {
    pattern: String,
    regex: Regex,
    flags: Flags,
    /// Once the limit is hit the answer is incomplete anyway, and each further row would take as long.
    limits_hit: std::cell::Cell<usize>,
}

const MAX_LIMITS_HIT: usize = 100;

impl Compiled {
    fn new(pattern: &str, flags: &str) -> Result<Self, Error> {
        let invalid = |source| Error::Pattern { pattern: pattern.to_owned(), source };
        let (flags, unknown) = Flags::read(flags);
        unknown.map_or(Ok(()), |letter| Err(Error::Flag(letter)))?;
        let parsed = regex::parse(pattern, flags).map_err(invalid)?;
        if let Some(first) = parsed.extensions.first() {
            return Err(Error::Extension {
                pattern: pattern.to_owned(),
                extension: pattern[first.range.clone()].to_owned(),
            });
        }
        let regex = RegexBuilder::new(&translate(&parsed.pieces, flags).map_err(invalid)?)
            .backtrack_limit(MAX_BACKTRACKS)
            .delegate_size_limit(MAX_COMPILED_BYTES)
            .build()
            .map_err(|_| Error::Limit(pattern.to_owned()))?;
        Ok(Self { pattern: pattern.to_owned(), regex, flags, limits_hit: Default::default() })
    }

    fn limit_error(&self) -> Error {
        self.limits_hit.set(self.limits_hit.get() + 1);
        Error::Limit(self.pattern.clone())
    }

    fn is_match(&self, text: &str) -> Result<bool, Error> {
        if self.limits_hit.get() >= MAX_LIMITS_HIT {
            return Err(self.limit_error());
        }
        self.regex.is_match(text).map_err(|_| self.limit_error())
    }
}

type Compilation = Result<Rc<Compiled>, Error>;

/// By the pattern and the flags.
#[derive(Default)]
pub struct Cache(RefCell<FxHashMap<(Term, Option<Term>), Compilation>>);

impl Cache {
    fn compile(&self, pattern: &Term, flags: Option<&Term>) -> Compilation {
        let text = simple_string(pattern).ok_or(Error::Type)?;
        let letters = flags.map_or(Some(""), simple_string).ok_or(Error::Type)?;
        let mut cache = self.0.borrow_mut();
        if cache.len() >= MAX_CACHED {
            cache.clear();
        }
        cache
            .entry((pattern.clone(), flags.cloned()))
            .or_insert_with(|| Compiled::new(text, letters).map(Rc::new))
            .clone()
    }

    pub fn matches(&self, arguments: &[Term]) -> Result<bool, Error> {
        let [text, pattern, flags @ ..] = arguments else { return Err(Error::Type) };
        self.compile(pattern, flags.first())?.is_match(string(text)?.value())
    }

    pub fn replace(&self, arguments: &[Term]) -> Result<Term, Error> {
        let [text, pattern, replacement, flags @ ..] = arguments else { return Err(Error::Type) };
        let literal = string(text)?;
        let replacement = simple_string(replacement).ok_or(Error::Type)?;
        let compiled = self.compile(pattern, flags.first())?;
        if compiled.is_match("")? {
            return Err(Error::MatchesEmpty(compiled.pattern.clone()));
        }
        let pieces = if compiled.flags.is_literal {
            vec![Piece::Text(replacement)]
        } else {
            parse_replacement(replacement, compiled.regex.captures_len() - 1)
                .ok_or_else(|| Error::Replacement(replacement.to_owned()))?
        };

        let text = literal.value();
        let mut result = String::with_capacity(text.len());
        let mut copied = 0;
        for captures in compiled.regex.captures_iter(text) {
            let captures = captures.map_err(|_| compiled.limit_error())?;
            let Some(whole) = captures.get(0) else { continue };
            result.push_str(&text[copied..whole.start()]);
            for piece in &pieces {
                result.push_str(piece.text(&captures));
                if result.len() > MAX_RESULT_BYTES {
                    return Err(compiled.limit_error());
                }
            }
            copied = whole.end();
        }
        result.push_str(&text[copied..]);
        Ok(Term::new(with_language_of(literal, result)))
    }
}

/// A string, with or without a language tag.
fn string(term: &Term) -> Result<&Literal, Error> {
    term.literal()
        .filter(|literal| literal.datatype() == xsd::STRING || literal.language().is_some())
        .ok_or(Error::Type)
}

fn with_language_of(original: &Literal, text: String) -> Literal {
    match (original.language(), original.direction()) {
        (Some(language), Some(direction)) => {
            Literal::new_directional_language_tagged_literal_unchecked(text, language, direction)
        }
        (Some(language), None) => Literal::new_language_tagged_literal_unchecked(text, language),
        (None, _) => Literal::new_simple_literal(text),
    }
}

enum Piece<'r> {
    Text(&'r str),
    Group(usize),
}

impl<'r> Piece<'r> {
    fn text(&self, captures: &Captures<'r, str>) -> &'r str {
        match self {
            Self::Text(text) => text,
            Self::Group(number) => captures.get(*number).map_or("", |group| group.as_str()),
        }
    }
}

/// `None` if a `\` or a `$` is out of place.
fn parse_replacement(replacement: &str, groups: usize) -> Option<Vec<Piece<'_>>> {
    let mut pieces = Vec::new();
    let mut rest = replacement;
    while let Some(start) = rest.find(['\\', '$']) {
        pieces.push(Piece::Text(&rest[..start]));
        let after = &rest[start + 1..];
        let length = if rest[start..].starts_with('\\') {
            pieces.push(Piece::Text(after.get(..1).filter(|escaped| ["\\", "$"].contains(escaped))?));
            1
        } else {
            // With three groups, `$12` is group 1 and then the digit 2.
            let digits = after.bytes().take_while(u8::is_ascii_digit).count().min(18);
            let (length, number) = (1..=digits)
                .rev()
                .filter_map(|length| Some((length, after[..length].parse::<usize>().ok()?)))
                .find(|(_, number)| *number <= groups.max(9))?;
            pieces.push(Piece::Group(number));
            length
        };
        rest = &after[length..];
    }
    pieces.push(Piece::Text(rest));
    Some(pieces)
}
