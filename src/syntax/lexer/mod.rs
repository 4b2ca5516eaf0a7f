//! Splits text into tokens. It is written by hand because placeholders and pasted characters occur inside tokens.

mod byte_set;
mod freemarker;
mod markers;
mod names;
mod pasted;
mod php;
mod quoted;
mod tags;
mod template;
mod unescaped;

pub use markers::{
    holds_braced_marker, is_angle_marker, is_marker, may_be_template, may_hold_marker, starts_with_placeholder,
};
pub use tags::holds_placeholder;

use super::{Kind, builtins};
use crate::diagnostic::{Diagnostic, Rule};
use crate::text::Span;
use crate::text::limits::{MAX_FINDINGS, MAX_TOKENS};

/// Most queries have fewer tokens. Buffers of one size let the allocator reuse the same memory for each file.
const USUAL_TOKENS: usize = 256;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// Which placeholders the lexer looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placeholders {
    None,
    /// Those that cannot be taken for SPARQL, such as `{{ name }}` and `${name}`.
    Tags,
    /// Tags, and those that resemble SPARQL, such as `@name`, `%s` and `{name}`.
    TagsAndMarkers,
    /// Markers in a format string, where `{{` and `}}` stand for single braces.
    FormatString,
    /// Tags, markers, and `$name`, which is otherwise a variable.
    DollarNames,
}

/// How a text is read.
#[derive(Clone, Copy)]
pub struct Mode {
    pub placeholders: Placeholders,
    /// Whether a prefixed name or a string goes on over punctuation that lacks its backslash.
    pub unescaped_names: bool,
}

impl From<Placeholders> for Mode {
    fn from(placeholders: Placeholders) -> Self {
        Self { placeholders, unescaped_names: false }
    }
}

#[derive(Default)]
pub struct Lexed {
    /// Always ends with `Kind::End`.
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub control_tags: Vec<Span>,
    pub template_comments: Vec<Span>,
    /// The first placeholder or tag of a template.
    pub first_placeholder: Option<Span>,
    pub errors: Vec<Diagnostic>,
    pub too_many_tokens: bool,
    /// An error for each token that `Mode::unescaped_names` extended.
    pub unescaped_names: Vec<Diagnostic>,
}

struct Lexer<'a> {
    text: &'a str,
    position: usize,
    mode: Mode,
    /// No `#}` lies beyond this offset. It is found on first use.
    last_comment_end: Option<usize>,
    out: Lexed,
}

pub fn lex(text: &str, mode: Mode) -> Lexed {
    // Few queries have more than one token in four bytes.
    let tokens = Vec::with_capacity((text.len() / 4).clamp(USUAL_TOKENS, MAX_TOKENS));
    let out = Lexed { tokens, ..Lexed::default() };
    let mut lexer = Lexer { text, position: 0, mode, last_comment_end: None, out };
    while lexer.skip_trivia() {
        let start = lexer.position;
        let kind = lexer.token();
        lexer.out.tokens.push(Token { kind, span: Span::new(start, lexer.position) });
    }
    lexer.out.tokens.push(Token { kind: Kind::End, span: Span::at(text.len()) });
    lexer.out
}

/// The tokens of a text that is not a query, such as a term on the command line.
pub fn tokens(text: &str) -> Vec<Token> {
    lex(text, Placeholders::None.into()).tokens
}

/// The tokens and the comments of a Turtle file. `None` if there are too many.
#[cfg(feature = "embedded")]
pub fn tokens_and_comments(text: &str) -> Option<(Vec<Token>, Vec<Span>)> {
    let lexed = lex(text, Placeholders::None.into());
    (!lexed.too_many_tokens).then_some((lexed.tokens, lexed.comments))
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// Zero past the end of the text.
    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.position + ahead).copied().unwrap_or(0)
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let bytes = self.text.as_bytes();
        let mut position = self.position;
        while position < bytes.len() && wanted(bytes[position]) {
            position += 1;
        }
        self.position = position;
    }

    fn line_length(&self) -> usize {
        memchr::memchr2(b'\n', b'\r', self.rest().as_bytes()).unwrap_or(self.rest().len())
    }

    fn report(&mut self, error: Diagnostic) {
        if self.out.errors.len() < MAX_FINDINGS {
            self.out.errors.push(error);
        }
    }

    fn error_since(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Rule::SyntaxError, Span::new(start, self.position), message)
    }

    /// Returns whether a token follows.
    fn skip_trivia(&mut self) -> bool {
        loop {
            self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'));
            if self.position == self.text.len() {
                return false;
            }
            let tags = self.out.control_tags.len() + self.out.template_comments.len();
            if self.out.tokens.len() + self.out.comments.len() + tags >= MAX_TOKENS {
                self.out.too_many_tokens = true;
                return false;
            }
            let skipped = match self.byte(0) {
                b'#' if self.reads_markers() && self.marker_length(0).is_some() => false,
                b'#' => {
                    let start = self.position;
                    self.position += self.line_length();
                    self.out.comments.push(Span::new(start, self.position));
                    true
                }
                b'{' => self.skip_template_tag(),
                b'<' => self.reads_markers() && self.skip_code_tag(),
                0x0B | 0x0C | 0x80.. => self.skip_odd_spaces(),
                _ => false,
            };
            if !skipped {
                return true;
            }
        }
    }

    fn token(&mut self) -> Kind {
        let start = self.position;
        if self.mode.placeholders == Placeholders::None {
            return self.plain_token();
        }
        let kind = self.marker_token().unwrap_or_else(|| self.plain_token());
        self.with_placeholders(start, kind)
    }

    fn plain_token(&mut self) -> Kind {
        use Kind::*;
        let kind = match (self.byte(0), self.byte(1)) {
            (b'{' | b'$', b'{') if self.skip_placeholder() => return Placeholder,
            (b'$', b' ') if self.skip_spaced_placeholder() => return Placeholder,
            (b'"' | b'\'', _) => return self.string(),
            (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => return self.number(),
            (b'?' | b'$', _) if self.variable() => return Variable,
            (b'_', b':') if self.blank_label() => return BlankLabel,
            (b'@', b'a'..=b'z' | b'A'..=b'Z') => return self.language_tag(),
            (b'%', b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') => return self.sigil_and_word(SubqueryName, b'_'),
            (b'<', b'<') if self.byte(2) == b'(' => OpenTriple,
            (b'<', b'<') => OpenReified,
            (b'<', next) => match self.iri() {
                Some(kind) => return kind,
                None if next == b'=' => LessOrEqual,
                None => Less,
            },
            (b')', b'>') if self.byte(2) == b'>' => CloseTriple,
            (b'>', b'>') => CloseReified,
            (b'>', b'=') => GreaterOrEqual,
            (b'{', b'|') => OpenAnnotation,
            (b'|', b'}') => CloseAnnotation,
            (b'|', b'|') => Bars,
            (b'&', b'&') => Ampersands,
            (b'^', b'^') => Carets,
            (b'!', b'=') => NotEqual,
            (b'{', _) => OpenBrace,
            (b'}', _) => CloseBrace,
            (b'(', _) => OpenParen,
            (b')', _) => CloseParen,
            (b'[', _) => OpenSquare,
            (b']', _) => CloseSquare,
            (b'.', _) => Dot,
            (b';', _) => Semicolon,
            (b',', _) => Comma,
            (b'*', _) => Star,
            (b'/', _) => Slash,
            (b'+', _) => Plus,
            (b'-', _) => Dash,
            (b'!', _) => Bang,
            (b'?', _) => Question,
            (b'^', _) => Caret,
            (b'|', _) => Bar,
            (b'~', _) => Tilde,
            (b'=', _) => Equal,
            (b'`', _) => Backquote,
            (b'>', _) => Greater,
            _ if self.at_name() => return self.name(),
            _ => return self.curly_string().unwrap_or_else(|| self.unknown()),
        };
        self.position += kind.spelling().len();
        kind
    }

    /// A formatter that reads `${name}` as SPARQL turns it into `$ { name}`.
    fn skip_spaced_placeholder(&mut self) -> bool {
        const LONGEST: usize = 80;
        let Some(end) = self.rest().bytes().take(LONGEST).position(|byte| byte == b'}') else { return false };
        let name = self.rest()[1..end].trim_start().strip_prefix('{').unwrap_or_default().trim();
        if name.is_empty() || !name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            return false;
        }
        let start = self.position;
        self.position += end + 1;
        self.report(
            self.error_since(start, "a placeholder cannot have a space after its `$`")
                .did_you_mean(&format!("${{{name}}}")),
        );
        true
    }

    fn unknown(&mut self) -> Kind {
        self.position += self.rest().chars().next().map_or(0, char::len_utf8);
        Kind::Unknown
    }

    /// QLever's `@en@` before a predicate is one token too.
    fn language_tag(&mut self) -> Kind {
        let kind = self.sigil_and_word(Kind::LanguageTag, b'-');
        self.position += usize::from(self.byte(0) == b'@');
        kind
    }

    fn sigil_and_word(&mut self, kind: Kind, joiner: u8) -> Kind {
        self.position += 1;
        self.skip_while(|byte| byte.is_ascii_alphanumeric() || byte == joiner);
        kind
    }

    /// A sign is a token of its own: only the parser can tell `?a -1` from `:p -1`.
    fn number(&mut self) -> Kind {
        let digit = |byte: u8| byte.is_ascii_digit();
        let mut kind = Kind::Integer;
        self.skip_while(digit);
        if self.byte(0) == b'.' && (digit(self.byte(1)) || self.exponent_head(1).is_some()) {
            self.position += 1;
            self.skip_while(digit);
            kind = Kind::Decimal;
        }
        if let Some(length) = self.exponent_head(0) {
            self.position += length;
            self.skip_while(digit);
            kind = Kind::Double;
        }
        kind
    }

    /// The length of the `e` and any sign, if an exponent starts `ahead` bytes from here.
    fn exponent_head(&self, ahead: usize) -> Option<usize> {
        let length = 1 + usize::from(matches!(self.byte(ahead + 1), b'+' | b'-'));
        (matches!(self.byte(ahead), b'e' | b'E') && self.byte(ahead + length).is_ascii_digit()).then_some(length)
    }
}

/// `None` for a word that SPARQL does not know.
fn word_kind(word: &str) -> Option<Kind> {
    if word == "a" {
        return Some(Kind::A);
    }
    match builtins::upper_case(word).as_str() {
        "TRUE" | "FALSE" => Some(Kind::Boolean),
        upper => Kind::keyword(upper).or_else(|| builtins::by_upper_case(upper).map(|_| Kind::Builtin)),
    }
}
