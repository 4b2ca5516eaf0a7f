//! Writes a regular expression without the extensions of Java and PCRE.

use crate::diagnostic::{Edit, Fix};
use crate::regex::{Extension, ExtensionKind};
use crate::semantic::Model;
use crate::semantic::regex_calls::{Constant, RegexCall};
use crate::text::Span;

/// `None` unless every extension has a standard form.
pub fn standard_regex(model: &Model, call: &RegexCall, extensions: &[Extension]) -> Option<Fix> {
    let pattern = call.pattern?;
    let mut rewritten = String::new();
    let mut inline_flags = "";
    let mut copied_to = 0;
    for extension in extensions {
        rewritten.push_str(&pattern.value[copied_to..extension.range.start]);
        copied_to = extension.range.end;
        let text = &pattern.value[extension.range.clone()];
        match extension.kind {
            ExtensionKind::NeedlessEscape if can_unescape(call, text) => rewritten.push_str(&text[1..]),
            ExtensionKind::CategoryWithoutBraces => rewritten.push_str(&format!("{}{{{}}}", &text[..2], &text[2..])),
            ExtensionKind::NamedGroup if !may_use_group_names(call) => rewritten.push('('),
            ExtensionKind::InlineFlags if extension.range.start == 0 => inline_flags = &text[2..text.len() - 1],
            _ => return None,
        }
    }
    rewritten.push_str(&pattern.value[copied_to..]);

    let mut edits = vec![replace_value(model, pattern, &rewritten)?];
    if !inline_flags.is_empty() {
        edits.push(add_flags(call, model, inline_flags)?);
    }
    Some(Fix::new_unsafe("Write the standard form", edits))
}

/// Some engines read `\<` and `\>` as word boundaries, and some flags give whitespace and `#` another meaning.
fn can_unescape(call: &RegexCall, escape: &str) -> bool {
    let ignores_whitespace = call.flags.is_some_and(|flags| flags.value.contains('x'));
    !ignores_whitespace && !escape.ends_with(['<', '>', '&'])
}

fn may_use_group_names(call: &RegexCall) -> bool {
    call.replacement.is_some_and(|argument| Constant::of(argument).is_none_or(|text| text.value.contains('{')))
}

fn add_flags(call: &RegexCall, model: &Model, added: &str) -> Option<Edit> {
    if !added.chars().all(|flag| "ism".contains(flag)) {
        return None;
    }
    let Some(flags) = call.flags else {
        // The span of an argument does not include brackets around it.
        let is_bracketed = model.source.text()[..call.last_argument.start()].trim_end().ends_with('(');
        return if is_bracketed {
            None
        } else {
            Some(Edit::insert(call.last_argument.end(), format!(", \"{added}\"")))
        };
    };
    let missing: String = added.chars().filter(|flag| !flags.value.contains(*flag)).collect();
    replace_value(model, flags, &format!("{}{missing}", flags.value))
}

/// Replaces the text between the quotes. `None` if the literal has any escape but `\\`, which would be lost.
fn replace_value(model: &Model, literal: Constant, value: &str) -> Option<Edit> {
    let escaped = |text: &str| text.replace('\\', r"\\");
    let written = model.text(literal.span);
    let old = escaped(literal.value);
    let quotes = written.len().checked_sub(old.len())? / 2;
    if !matches!(quotes, 1 | 3)
        || !written.ends_with(['"', '\''])
        || written.get(quotes..written.len() - quotes)? != old
    {
        return None;
    }
    Some(Edit::replace(Span::new(literal.span.start() + quotes, literal.span.end() - quotes), escaped(value)))
}
