//! Placeholders that resemble SPARQL: `@name`, `%s`, `%(name)s`, `{name}`, `<NAME>`, `SOME_NAME` and `<%= code %>`.
//!
//! They are called markers here. The lexer looks for them only in a text that does not parse without them.

use super::tags::{holds_placeholder, output_tag_length};
use super::{Kind, Lexer, Placeholders, php, word_kind};

/// Bounds each search for the end of a marker, which keeps lexing linear.
const LONGEST_NAME: usize = 80;
const LONGEST_CODE: usize = 512;

/// After `@`, these are far more often a misplaced language tag than a placeholder.
const LANGUAGES: [&str; 12] = ["en", "de", "fr", "es", "nl", "it", "pt", "ru", "ja", "zh", "pl", "sv"];

/// The letters, digits and underscores that start the text.
fn leading_name(text: &str) -> &str {
    let is_name_byte = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    &text[..text.bytes().take(LONGEST_NAME).take_while(is_name_byte).count()]
}

fn is_upper_case(name: &str) -> bool {
    name.len() > 1
        && name.trim_start_matches('_').starts_with(|c: char| c.is_ascii_uppercase())
        && !name.contains(|c: char| c.is_ascii_lowercase())
}

/// `%s`, `%d`, `%.2f`, `%1$s` or `%(name)s`. The `%d0` of an encoded IRI is none.
fn printf_length(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('%')?;
    let rest = match rest.strip_prefix('(') {
        Some(named) => named[leading_name(named).len()..].strip_prefix(')')?,
        None if rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2 => return None,
        None => rest,
    };
    let flags = rest.bytes().take(8).take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'$')).count();
    let rest = rest[flags..].strip_prefix(['s', 'd', 'i', 'f', 'r'])?;
    Some(text.len() - rest.len())
}

/// `%name%`. The `%C3%` of an encoded IRI is none.
fn percent_length(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('%')?;
    let name = leading_name(inner);
    let is_encoded_byte = name.len() == 2 && name.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_name = name.len() > 1 && name.starts_with(char::is_alphabetic) && !is_encoded_byte;
    (is_name && inner[name.len()..].starts_with('%')).then_some(name.len() + 2)
}

/// `%NAME`. The `%C3` of an encoded IRI is none.
fn percent_word_length(text: &str) -> Option<usize> {
    let name = leading_name(text.strip_prefix('%')?);
    let is_encoded_byte = name.bytes().take(2).all(|byte| byte.is_ascii_hexdigit());
    (is_upper_case(name) && !is_encoded_byte).then_some(1 + name.len())
}

/// The length of an upper-case name between two marks, as in `<NAME>` and `@NAME@`.
fn upper_case_length(text: &str, open: char, close: char) -> Option<usize> {
    let inner = text.strip_prefix(open)?;
    let name = leading_name(inner);
    (is_upper_case(name) && inner[name.len()..].starts_with(close)).then_some(name.len() + 2)
}

/// A name between marks that scripts search for, as in `%%name%%` or `#name#`.
fn delimited_length(text: &str) -> Option<usize> {
    const MARKS: [(&str, &str); 7] =
        [("%%", "%%"), ("$$", "$$"), ("$", "$"), ("$(", ")"), ("#", "#"), ("#{", "}"), ("<", "/>")];
    MARKS.into_iter().find_map(|(open, close)| {
        let inner = text.strip_prefix(open)?;
        let name = leading_name(inner);
        (name.len() > 1 && inner[name.len()..].starts_with(close)).then_some(open.len() + name.len() + close.len())
    })
}

/// `$name`. SHACL's `$this` and `$value` are variables.
fn dollar_name_length(text: &str) -> Option<usize> {
    let name = leading_name(text.strip_prefix('$')?);
    (!name.is_empty() && !matches!(name, "this" | "value")).then_some(1 + name.len())
}

/// `?name?`. `?a?b` is two variables.
fn question_marks_length(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('?')?;
    let name = leading_name(inner);
    let after = inner[name.len()..].strip_prefix('?')?;
    let starts_variable = after.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    (name.len() > 1 && !starts_variable).then_some(name.len() + 2)
}

/// `__name__`.
fn underscored_length(text: &str) -> Option<usize> {
    let name = leading_name(text);
    let inner = name.strip_prefix("__")?.strip_suffix("__")?;
    (!inner.is_empty()).then_some(name.len())
}

/// `{name}`, `{item.name}` or `{0}`.
fn braced_length(text: &str) -> Option<usize> {
    let inner = text.strip_prefix('{')?;
    let is_field_byte = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-');
    let name = &inner[..inner.bytes().take(LONGEST_NAME).take_while(is_field_byte).count()];
    let is_value = matches!(word_kind(name), Some(Kind::Boolean | Kind::Undef));
    let is_field = !leading_name(name).is_empty() && !is_value;
    (is_field && inner[name.len()..].starts_with('}')).then_some(name.len() + 2)
}

/// The length of an ERB or EJS tag that starts with `open`.
fn code_length(text: &str, open: &str) -> Option<usize> {
    let code = text.strip_prefix(open)?.as_bytes();
    Some(open.len() + memchr::memmem::find(&code[..code.len().min(LONGEST_CODE)], b"%>")? + 2)
}

/// The length of a `<% code %>` tag, which writes no text itself.
pub(super) fn control_tag_length(text: &str) -> Option<usize> {
    ["<% ", "<%- ", "<%\n", "<%\r", "<%#"].into_iter().find_map(|open| code_length(text, open))
}

/// The length of a tag that writes a value: `<%= code %>` or `<?= code ?>`.
fn code_output_length(text: &str) -> Option<usize> {
    code_length(text, "<%=").or_else(|| php::output_tag_length(text))
}

/// Whether the text of a token starts with a tag of code, and not with the bracket of an IRI.
pub(super) fn starts_with_code(token: &str) -> bool {
    code_output_length(token).is_some()
}

/// `@name` or `@NAME@`.
fn at_sign_length(text: &str) -> Option<usize> {
    let name = leading_name(text.strip_prefix('@')?);
    let after = &text[1 + name.len()..];
    if after.starts_with('@') {
        return upper_case_length(text, '@', '@');
    }
    let is_turtle = ["prefix", "base"].iter().any(|word| name.eq_ignore_ascii_case(word));
    (!name.is_empty() && !is_turtle && !LANGUAGES.contains(&name)).then_some(1 + name.len())
}

/// Whether a word that SPARQL does not know is a name such as `PERSON_URI`. `GROUP_BY` is a mistake instead.
pub(super) fn is_bare_marker(word: &str) -> bool {
    word.contains('_') && is_upper_case(word) && !word.split('_').all(|part| word_kind(part).is_some())
}

/// Whether the text of an IRI token is `<NAME>`, `<@name>` or `<?=$name?>`.
pub fn is_angle_marker(iri: &str) -> bool {
    upper_case_length(iri, '<', '>').is_some()
        || iri.strip_prefix('<').and_then(at_sign_length) == Some(iri.len() - 2)
        || starts_with_code(iri)
}

/// Whether an IRI holds `%s` or the like, which no valid IRI does.
pub(super) fn holds_printf(iri: &str) -> bool {
    iri.match_indices('%').any(|(start, _)| printf_length(&iri[start..]).is_some())
}

/// The length of the marker that starts the content of a string.
fn length_in_string(text: &str) -> Option<usize> {
    let is_named = text.as_bytes().get(1).is_some_and(|byte| !byte.is_ascii_digit());
    let braced = if is_named { braced_length(text) } else { None };
    braced
        .or_else(|| printf_length(text))
        .or_else(|| upper_case_length(text, '<', '>'))
        .or_else(|| code_output_length(text))
}

/// Whether the content of a string is one marker and nothing else.
pub fn is_marker(content: &str) -> bool {
    length_in_string(content) == Some(content.len())
}

/// Whether a valid value looks like part of a template, as `${date}`, `$date`, `%s` and `%%date%%` do.
pub fn may_be_template(value: &str) -> bool {
    if !value.bytes().any(|byte| matches!(byte, b'$' | b'%' | b'{' | b'<' | b'@' | b'#' | b'_')) {
        return false;
    }
    let is_whole =
        [delimited_length, underscored_length, percent_length].iter().any(|length| length(value) == Some(value.len()));
    let has_dollar_name = value.split('$').skip(1).any(|after| after.starts_with(char::is_alphabetic));
    is_whole || has_dollar_name || holds_placeholder(value) || may_hold_marker(value)
}

/// Whether the content of a string holds `{name}`. The `{L}` of the regular expression `\p{L}` is none.
pub fn holds_braced_marker(content: &str) -> bool {
    let is_unicode_class = |start: usize| content[..start].ends_with("\\p") || content[..start].ends_with("\\P");
    content
        .match_indices('{')
        .any(|(start, _)| length_in_string(&content[start..]).is_some() && !is_unicode_class(start))
}

/// Whether the content of a string may hold a marker. Ordinary text can look the same.
pub fn may_hold_marker(content: &str) -> bool {
    at_sign_length(content) == Some(content.len())
        || holds_braced_marker(content)
        || content.match_indices(['%', '<']).any(|(start, _)| length_in_string(&content[start..]).is_some())
}

/// Whether the text of a placeholder token starts with the placeholder, and so may stand for more than a term.
pub fn starts_with_placeholder(token: &str) -> bool {
    token.starts_with(['{', '$', '%', '@', '#'])
        || starts_with_code(token)
        || upper_case_length(token, '<', '>').is_some()
        || leading_name(token).len() == token.len()
}

impl Lexer<'_> {
    /// The length of the marker that starts `ahead` bytes from here.
    pub(super) fn marker_length(&self, ahead: usize) -> Option<usize> {
        let start = self.position + ahead;
        let text = &self.text[start..];
        match text.as_bytes().first()? {
            b'%' if self.expects_subquery_name(text) => None,
            b'%' => percent_length(text)
                .or_else(|| printf_length(text))
                .or_else(|| delimited_length(text))
                .or_else(|| percent_word_length(text)),
            b'<' => code_output_length(text)
                .or_else(|| upper_case_length(text, '<', '>'))
                .or_else(|| delimited_length(text)),
            b'$' if self.mode.placeholders == Placeholders::DollarNames => {
                delimited_length(text).or_else(|| dollar_name_length(text))
            }
            b'$' | b'#' => delimited_length(text),
            b'?' => question_marks_length(text),
            b'_' => underscored_length(text),
            b'{' if self.byte(ahead + 1) == b'%' => output_tag_length(text),
            b'@' if self.expects_language_tag(start) => None,
            b'@' => at_sign_length(text),
            // Elsewhere, `{}` is an empty group.
            b'{' if self.byte(ahead + 1) == b'}' && self.mode.placeholders == Placeholders::FormatString => Some(2),
            b'{' if self.byte(ahead + 1).is_ascii_digit() && self.expects_number_in_braces(start) => None,
            b'{' => braced_length(text),
            _ => None,
        }
    }

    /// The kind of an earlier token. The latest is 0.
    pub(super) fn earlier_kind(&self, back: usize) -> Option<Kind> {
        self.out.tokens.iter().nth_back(back).map(|token| token.kind)
    }

    fn expects_subquery_name(&self, text: &str) -> bool {
        let is_declaration = self.earlier_kind(0) == Some(Kind::As) && self.earlier_kind(1) == Some(Kind::CloseBrace);
        !text.starts_with("%(") && (is_declaration || self.earlier_kind(0) == Some(Kind::Include))
    }

    /// An `@` is a placeholder only after a space, a bracket, an operator or a part of a name.
    fn expects_language_tag(&self, start: usize) -> bool {
        let before = &self.text[..start];
        self.earlier_kind(0) == Some(Kind::String)
            || before.ends_with(|c: char| c.is_alphanumeric() || matches!(c, '}' | '>'))
    }

    /// `{2}` is SPARQL in `VALUES ?n {2}`, and a vendor's path in `:p{2}`.
    fn expects_number_in_braces(&self, start: usize) -> bool {
        self.earlier_kind(1) == Some(Kind::Values)
            || self.text[..start].ends_with(|c: char| c.is_alphanumeric() || c == ')')
    }
}
