//! The placeholders and tags of Jinja, Liquid, Mustache and `${…}` templates.

use super::tags::{BlockPart, LONGEST_TAG, jinja_tag, output_tag_length, rest_of_block};
use super::{Kind, Lexer, Placeholders, freemarker, markers, php, word_kind};
use crate::text::Span;

/// The text between `open` and `close`, which holds no other brace outside quotes.
fn enclosed<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    let inner = text.strip_prefix(open)?;
    let mut quote = None;
    for (index, byte) in inner.bytes().enumerate().take(LONGEST_TAG) {
        match (quote, byte) {
            (Some(opened), _) if opened == byte => quote = None,
            (Some(_), _) => {}
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'{' | b'}') => return inner[index..].starts_with(close).then(|| &inner[..index]),
            _ => {}
        }
    }
    None
}

/// `{{ :a :p ?o }}` and `{{ FILTER(?x) }}` are groups; `{{ graph }}` and `{{ f("?s") }}` are not.
fn reads_as_template(content: &str) -> bool {
    let content = content.trim_start_matches(['-', '+', '&']).trim();
    if content == "." {
        return true;
    }
    let after_word = content.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'));
    let word = &content[..content.len() - after_word.len()];
    if word.is_empty() || after_word.starts_with(':') {
        return false;
    }
    let opens_pattern = word.starts_with(|c: char| c.is_ascii_digit()) || word_kind(word).is_some();
    let is_whole = after_word.is_empty() || after_word.trim_start().starts_with(['|', '[']);
    !opens_pattern || is_whole
}

fn placeholder_length(text: &str) -> Option<usize> {
    [("{{{", "}}}"), ("{{", "}}"), ("${", "}")].into_iter().find_map(|(open, close)| {
        let content = enclosed(text, open, close)?;
        (open == "${" || reads_as_template(content)).then_some(open.len() + content.len() + close.len())
    })
}

/// Whether the condition of a tag puts text only between the iterations of a loop.
fn is_loop_separator(condition: &str) -> bool {
    ["if not loop.last", "if not loop.first", "if loop.index > 1", "if loop.index0 > 0", "unless forloop."]
        .iter()
        .any(|test| condition.contains(test))
}

/// The length of a Mustache section tag, partial or comment.
fn mustache_tag(text: &str) -> Option<usize> {
    if text.starts_with("{{!") {
        // A comment may hold single braces and quotes.
        let end = memchr::memmem::find(&text.as_bytes()[..text.len().min(LONGEST_TAG)], b"}}")?;
        return Some(end + 2);
    }
    let content = enclosed(text, "{{", "}}")?;
    // `{{# a remark` followed by patterns on the next line is SPARQL.
    let is_tag = content.starts_with(['#', '/', '^', '>']) && !content.contains(['\n', '\r']);
    is_tag.then_some(content.len() + 4)
}

impl Lexer<'_> {
    pub(super) fn placeholder_length(&self, ahead: usize) -> Option<usize> {
        let tag = || placeholder_length(&self.rest()[ahead..]);
        match self.mode.placeholders {
            Placeholders::None => None,
            Placeholders::Tags => tag(),
            Placeholders::TagsAndMarkers | Placeholders::DollarNames => tag().or_else(|| self.marker_length(ahead)),
            Placeholders::FormatString => self.marker_length(ahead),
        }
    }

    pub(super) fn reads_markers(&self) -> bool {
        !matches!(self.mode.placeholders, Placeholders::None | Placeholders::Tags)
    }

    /// Reads a token that starts with a marker, or a doubled brace of a format string.
    pub(super) fn marker_token(&mut self) -> Option<Kind> {
        if !self.reads_markers() {
            return None;
        }
        let is_doubled = self.mode.placeholders == Placeholders::FormatString && self.byte(0) == self.byte(1);
        let brace = match self.byte(0) {
            b'{' if is_doubled => Kind::OpenBrace,
            b'}' if is_doubled => Kind::CloseBrace,
            // `<<%= iri %>>` is an IRI.
            b'<' if self.byte(1) == b'<' && self.marker_length(1).is_some() => return self.iri(),
            _ => return self.skip_placeholder().then_some(Kind::Placeholder),
        };
        self.position += 2;
        Some(brace)
    }

    /// Skips a tag of ERB or PHP that writes no text, or a directive of FreeMarker.
    pub(super) fn skip_code_tag(&mut self) -> bool {
        let length = markers::control_tag_length(self.rest())
            .or_else(|| php::control_tag_length(self.rest()))
            .or_else(|| freemarker::directive_length(self.rest()));
        let Some(length) = length else { return false };
        let span = self.skip_template_text(length);
        self.out.control_tags.push(span);
        true
    }

    fn skip_template_text(&mut self, length: usize) -> Span {
        let span = Span::new(self.position, self.position + length);
        self.out.first_placeholder.get_or_insert(span);
        self.position += length;
        span
    }

    pub(super) fn skip_placeholder(&mut self) -> bool {
        let Some(length) = self.placeholder_length(0) else { return false };
        self.skip_template_text(length);
        true
    }

    /// Extends a name over the placeholders that touch it.
    pub(super) fn with_placeholders(&mut self, start: usize, kind: Kind) -> Kind {
        use Kind::*;
        let is_tag_sign = &self.text[start..self.position] == "@";
        let written = &self.text[start..self.position];
        if kind == Iri && markers::holds_printf(written) {
            self.out.first_placeholder.get_or_insert(Span::new(start, self.position));
            return Placeholder;
        }
        let is_bracketed = written.starts_with('<') && !markers::starts_with_code(written);
        // In `PREFIX ex:@namespace`, the placeholder is the IRI.
        let is_declared = kind == PrefixedName && written.ends_with(':') && self.earlier_kind(0) == Some(Prefix);
        let is_name = matches!(kind, PrefixedName | Variable | BlankLabel | LanguageTag | Placeholder | Word | Integer);
        if is_bracketed || is_declared || !(is_name || is_tag_sign) {
            return kind;
        }
        let mut extended = false;
        loop {
            if kind == Placeholder || extended {
                self.skip_name_tail();
            }
            if !self.skip_placeholder() {
                break;
            }
            extended = true;
        }
        match kind {
            _ if !extended => kind,
            Unknown | LanguageTag => LanguageTag,
            Variable | BlankLabel => kind,
            _ => Placeholder,
        }
    }

    /// Skips a template's comment or control tag.
    pub(super) fn skip_template_tag(&mut self) -> bool {
        if matches!(self.mode.placeholders, Placeholders::None | Placeholders::FormatString) {
            return false;
        }
        let rest = &self.text[self.position..];
        if self.reads_markers() && output_tag_length(rest).is_some() {
            return false;
        }
        if rest.starts_with("{#") {
            let last_end = *self.last_comment_end.get_or_insert_with(|| self.text.rfind("#}").unwrap_or(0));
            if last_end <= self.position + 1 {
                return false;
            }
            let Some(length) = jinja_comment_length(rest) else { return false };
            let span = self.skip_template_text(length);
            self.out.template_comments.push(span);
            return true;
        }
        let Some(length) = control_tag_length(rest) else { return false };
        let span = self.skip_template_text(length);
        self.out.control_tags.push(span);
        true
    }
}

/// `text` starts with `{#`. If another `{#` comes before any `#}`, the first is a SPARQL group with a comment.
fn jinja_comment_length(text: &str) -> Option<usize> {
    for offset in memchr::memchr_iter(b'#', &text.as_bytes()[2..]) {
        let hash = offset + 2;
        if text[hash..].starts_with("#}") {
            return Some(hash + 2);
        }
        if text[..hash].ends_with('{') {
            return None;
        }
    }
    None
}

/// The length of the control tag that starts the text, with any block that is skipped along with it.
fn control_tag_length(text: &str) -> Option<usize> {
    const CHOICES: [&str; 4] = ["if", "unless", "for", "case"];
    match jinja_tag(text) {
        Some((_, "else" | "elif" | "elsif")) => Some(jinja_block_length(text, &CHOICES)),
        Some((length, word @ ("macro" | "comment"))) => Some(length + jinja_block_length(&text[length..], &[word])),
        // A loop is read as one iteration, which needs no separator.
        Some((length, word @ ("if" | "unless"))) if is_loop_separator(&text[..length]) => {
            Some(length + jinja_block_length(&text[length..], &[word]))
        }
        Some((length, _)) => Some(length),
        None if text.starts_with("{{else}}") => Some(rest_of_block(text, "{{", mustache_block_part)),
        None => mustache_tag(text).or_else(|| {
            let content = enclosed(text, "{{", "}}")?;
            is_loop_separator(content).then_some(content.len() + 4)
        }),
    }
}

/// The length up to the end of a block of one of these kinds, such as `endif` for `if`.
fn jinja_block_length(text: &str, kinds: &[&str]) -> usize {
    rest_of_block(text, "{%", |text| {
        let (length, word) = jinja_tag(text)?;
        let (kind, part) = word.strip_prefix("end").map_or((word, BlockPart::Start), |kind| (kind, BlockPart::End));
        kinds.contains(&kind).then_some((length, part))
    })
}

fn mustache_block_part(text: &str) -> Option<(usize, BlockPart)> {
    let part = match text.as_bytes().get(2)? {
        b'#' | b'^' => BlockPart::Start,
        b'/' => BlockPart::End,
        _ => return None,
    };
    Some((mustache_tag(text)?, part))
}
