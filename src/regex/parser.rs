//! The one parser of regular expressions. It reads XPath's syntax, and skips the extensions of Java and PCRE.

use super::RegexError::{self, *};
use super::{Extension, ExtensionKind, Flags, Piece, Regex, Support};

const UNICODE_CATEGORIES: &str =
    "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";
/// The common ones.
const PCRE_SCRIPTS: &str = "Arabic Cyrillic Devanagari Greek Han Hangul Hebrew Hiragana Katakana Latin Thai";
const JAVA_CATEGORIES: &str = "Lower Upper ASCII Alpha Digit Alnum Punct Graph Print Blank Cntrl XDigit Space";

pub fn parse(pattern: &str, flags: Flags) -> Result<Regex, RegexError> {
    let skips_spaces = flags.ignores_spaces;
    let mut parser = Parser { pattern, rest: pattern, skips_spaces, open_groups: Vec::new(), regex: Regex::default() };
    if flags.is_literal {
        parser.regex.pieces.extend(pattern.chars().map(Piece::Character));
    } else {
        parser.pattern()?;
    }
    Ok(parser.regex)
}

struct Parser<'a> {
    pattern: &'a str,
    rest: &'a str,
    /// Under the flag `x`, outside character classes.
    skips_spaces: bool,
    /// The numbers of the groups that are not closed yet, or `None` for one that does not capture.
    open_groups: Vec<Option<usize>>,
    regex: Regex,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        if self.skips_spaces {
            self.rest = self.rest.trim_start_matches([' ', '\t', '\n', '\r']);
        }
        self.rest.chars().next()
    }

    fn next(&mut self) -> Option<char> {
        let next = self.peek()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn offset(&self) -> usize {
        self.pattern.len() - self.rest.len()
    }

    /// Records the text from `start` to the current position.
    fn extension(&mut self, start: usize, kind: ExtensionKind, support: Support) {
        self.regex.extensions.push(Extension { kind, support, range: start..self.offset() });
    }

    fn pattern(&mut self) -> Result<(), RegexError> {
        let mut can_repeat = false;
        while let Some(c) = self.next() {
            let piece = match c {
                '*' | '+' | '?' | '{' if can_repeat => self.quantifier(c)?,
                '*' | '+' | '?' | '{' => return Err(NothingToRepeat(c)),
                '(' => self.open_group()?,
                ')' => self.open_groups.pop().map(|_| Piece::Close).ok_or(UnopenedGroup)?,
                '|' => Piece::Or,
                '.' => Piece::Any,
                '^' => Piece::Start,
                '$' => Piece::End,
                '[' => self.class()?,
                '\\' if matches!(self.peek(), Some('1'..='9')) => self.back_reference()?,
                '\\' => self.escape()?,
                _ => Piece::Character(c),
            };
            self.regex.pieces.push(piece);
            can_repeat = !matches!(c, '(' | '|' | '*' | '+' | '?' | '{');
        }
        if self.open_groups.is_empty() { Ok(()) } else { Err(UnclosedGroup) }
    }

    fn quantifier(&mut self, first: char) -> Result<Piece, RegexError> {
        let (least, most) = match first {
            '*' => (0, None),
            '+' => (1, None),
            '?' => (0, Some(1)),
            _ => {
                let least = self.number().ok_or(InvalidCount)?;
                let most = if self.eat(",") { self.number() } else { Some(least) };
                if most.is_some_and(|most| most < least) || !self.eat("}") {
                    return Err(InvalidCount);
                }
                (least, most)
            }
        };
        let start = self.offset() - 1;
        let is_reluctant = self.eat("?");
        if !is_reluctant && self.eat("+") {
            self.extension(start, ExtensionKind::Other, Support::JavaAndPcre);
        }
        Ok(Piece::Repeat { least, most, is_reluctant })
    }

    fn digit(&mut self) -> Option<usize> {
        Some(self.peek()?.to_digit(10)? as usize)
    }

    fn number(&mut self) -> Option<usize> {
        let mut number = None::<usize>;
        while let Some(digit) = self.digit() {
            self.next();
            number = Some(number.unwrap_or(0).saturating_mul(10).saturating_add(digit));
        }
        number
    }

    /// Reads what follows a `(`.
    fn open_group(&mut self) -> Result<Piece, RegexError> {
        let start = self.offset() - 1;
        let captures = !self.eat("?") || (!self.eat(":") && self.extended_group(start)?);
        self.regex.groups += usize::from(captures);
        self.open_groups.push(captures.then_some(self.regex.groups));
        Ok(Piece::Open { captures })
    }

    /// Reads what follows a `(?`. Returns whether the group captures.
    fn extended_group(&mut self, start: usize) -> Result<bool, RegexError> {
        if ["=", "!", "<=", "<!", ">"].iter().any(|mark| self.eat(mark)) {
            self.extension(start, ExtensionKind::Other, Support::JavaAndPcre);
            return Ok(false);
        }
        let names = [("<", Support::JavaAndPcre), ("P<", Support::Pcre)];
        if let Some((_, support)) = names.into_iter().find(|(mark, _)| self.eat(mark)) {
            let after_name = self.rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
            self.rest = after_name.strip_prefix('>').ok_or(UnsupportedGroup)?;
            self.extension(start, ExtensionKind::NamedGroup, support);
            return Ok(true);
        }
        let (flags, rest) = self.rest.split_at(self.rest.find(|c| !"imsxudU-".contains(c)).ok_or(UnsupportedGroup)?);
        let support = if flags.contains(['u', 'd']) { Support::Java } else { Support::JavaAndPcre };
        self.rest = rest;
        if !flags.is_empty() && rest.starts_with(')') {
            // The caller reads the `)`.
            let range = start..self.offset() + 1;
            self.regex.extensions.push(Extension { kind: ExtensionKind::InlineFlags, support, range });
        } else if self.eat(":") {
            self.extension(start, ExtensionKind::Other, support);
        } else {
            return Err(UnsupportedGroup);
        }
        Ok(false)
    }

    /// It takes as many digits as still name a group.
    fn back_reference(&mut self) -> Result<Piece, RegexError> {
        let mut number = 0;
        while let Some(longer) = self.digit().map(|digit| number * 10 + digit)
            && (number == 0 || longer <= self.regex.groups)
        {
            self.next();
            number = longer;
        }
        let is_closed = number <= self.regex.groups && !self.open_groups.contains(&Some(number));
        if is_closed { Ok(Piece::BackReference(number)) } else { Err(UnknownGroup(number)) }
    }

    /// Reads what follows a `\`.
    fn escape(&mut self) -> Result<Piece, RegexError> {
        let start = self.offset() - 1;
        Ok(match self.next().ok_or(TrailingBackslash)? {
            'n' => Piece::Character('\n'),
            'r' => Piece::Character('\r'),
            't' => Piece::Character('\t'),
            c @ ('p' | 'P') => Piece::Category { name: self.category(start)?, is_negated: c == 'P' },
            c if r"\|.?*+(){}-[]^$".contains(c) => Piece::Character(c),
            c if "sSiIcCdDwW".contains(c) => Piece::Set(c),
            c if c.is_ascii_alphanumeric() => self.extended_escape(start, c)?,
            c => {
                self.extension(start, ExtensionKind::NeedlessEscape, Support::JavaAndPcre);
                Piece::Character(c)
            }
        })
    }

    /// Reads what follows the letter of an escape that XPath does not have.
    fn extended_escape(&mut self, start: usize, letter: char) -> Result<Piece, RegexError> {
        match letter {
            'Q' => self.rest = self.rest.split_once(r"\E").map_or("", |(_, rest)| rest),
            'x' if self.eat("{") => self.rest = self.rest.split_once('}').ok_or(InvalidCount)?.1,
            'x' | '0' | 'u' => {
                let digits = self.rest.bytes().take(if letter == 'u' { 4 } else { 2 });
                self.rest = &self.rest[digits.take_while(u8::is_ascii_hexdigit).count()..];
            }
            _ if "AbBGzZaefhHvVRXkK".contains(letter) => {}
            _ => return Err(UnsupportedEscape(letter)),
        }
        let support = match letter {
            'u' => Support::Java,
            'K' => Support::Pcre,
            _ => Support::JavaAndPcre,
        };
        self.extension(start, ExtensionKind::Other, support);
        Ok(Piece::Extended)
    }

    /// Reads what follows a `\p`: a category such as `{Lu}`, or a block such as `{IsGreek}`.
    fn category(&mut self, start: usize) -> Result<String, RegexError> {
        if !self.eat("{") {
            let letter = self.next().filter(|letter| "LMNPZSC".contains(*letter)).ok_or(UnknownCategory)?;
            self.extension(start, ExtensionKind::CategoryWithoutBraces, Support::JavaAndPcre);
            return Ok(letter.to_string());
        }
        let mut name = String::new();
        while !self.eat("}") {
            name.push(self.next().ok_or(UnknownCategory)?);
        }
        let is_in = |list: &str| list.split(' ').any(|category| category == name);
        if is_in(JAVA_CATEGORIES) || name.starts_with("In") || name.starts_with("java") || name.contains('=') {
            self.extension(start, ExtensionKind::Other, Support::Java);
        } else if is_in(PCRE_SCRIPTS) {
            self.extension(start, ExtensionKind::Other, Support::Pcre);
        } else if !name.starts_with("Is") && !is_in(UNICODE_CATEGORIES) {
            return Err(UnknownCategory);
        }
        Ok(name)
    }

    /// Reads what follows a `[`, with any subtracted classes as in `[a-z-[aeiou]]`.
    fn class(&mut self) -> Result<Piece, RegexError> {
        let skips_spaces = std::mem::replace(&mut self.skips_spaces, false);
        let mut levels = Vec::new();
        while levels.is_empty() || self.eat("-[") {
            let is_negated = self.eat("^");
            let mut members = Vec::new();
            while !self.rest.starts_with(']') && (members.is_empty() || !self.rest.starts_with("-[")) {
                members.push(self.class_member()?);
            }
            if members.is_empty() {
                return Err(EmptyClass);
            }
            levels.push((is_negated, members));
        }
        for _ in &levels {
            // For Java, a nested class is one more member, so others may follow it.
            let start = self.offset();
            while !self.eat("]") {
                self.class_member()?;
            }
            if self.offset() > start + 1 {
                self.extension(start, ExtensionKind::Other, Support::Java);
            }
        }
        self.skips_spaces = skips_spaces;
        Ok(Piece::Class(levels))
    }

    fn class_member(&mut self) -> Result<Piece, RegexError> {
        let start = self.offset();
        let first = self.class_character()?;
        let Piece::Character(first) = first else { return Ok(first) };
        if self.rest.starts_with("-]") || self.rest.starts_with("-[") || !self.eat("-") {
            return Ok(Piece::Character(first));
        }
        match self.class_character()? {
            Piece::Character(last) if last < first => Err(ReversedRange),
            Piece::Character(last) => Ok(Piece::Range(first, last)),
            Piece::Extended => Ok(Piece::Extended),
            _ => {
                self.extension(start, ExtensionKind::Other, Support::Pcre);
                Ok(Piece::Extended)
            }
        }
    }

    fn class_character(&mut self) -> Result<Piece, RegexError> {
        match self.next().ok_or(UnclosedClass)? {
            '\\' => self.escape(),
            c => Ok(Piece::Character(c)),
        }
    }
}
