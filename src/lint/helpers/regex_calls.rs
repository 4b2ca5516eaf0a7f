//! Reads the calls of REGEX and REPLACE, and rewrites their patterns without extensions.

use spargebra::algebra::Function;

use super::xpath_regex::{self, Extension, ExtensionKind, RegexError, Shape, Support};
use crate::algebra::{Expr, Operator};
use crate::diagnostic::{Edit, Fix};
use crate::dialect::{Feature, Profile};
use crate::lint::Context;
use crate::syntax::holds_placeholder;
use crate::text::Span;

/// An argument that is a literal without a placeholder.
#[derive(Clone, Copy)]
pub struct Constant<'a> {
    pub value: &'a str,
    pub span: Span,
}

pub struct RegexCall<'a> {
    pub pattern: Option<Constant<'a>>,
    pub flags: Option<Constant<'a>>,
    /// The third argument of REPLACE.
    replacement: Option<&'a Expr>,
    last_argument: Span,
}

impl<'a> Constant<'a> {
    fn of(argument: &'a Expr) -> Option<Self> {
        let value = argument.term()?.literal()?.value();
        if holds_placeholder(value) { None } else { Some(Self { value, span: argument.span }) }
    }
}

impl<'a> RegexCall<'a> {
    /// `None` also if the flags are computed, since they could change the syntax of the pattern.
    pub fn of(call: &'a Expr) -> Option<Self> {
        let (replacement, flags) = match call.operator {
            Operator::Function(Function::Regex) => (None, call.arguments.get(2)),
            Operator::Function(Function::Replace) => (call.arguments.get(2), call.arguments.get(3)),
            _ => return None,
        };
        let flags = match flags {
            Some(argument) => Some(Constant::of(argument)?),
            None => None,
        };
        let pattern = call.arguments.get(1).and_then(Constant::of);
        Some(Self { pattern, flags, replacement, last_argument: call.arguments.last()?.span })
    }

    /// The extensions in the pattern, or its first error.
    pub fn validate(&self) -> Result<Vec<Extension>, RegexError> {
        let flags = self.flags.map_or("", |flags| flags.value);
        match self.pattern {
            // With the `q` flag, the pattern is plain text.
            Some(pattern) if !flags.contains('q') => xpath_regex::validate(pattern.value, flags.contains('x')),
            _ => Ok(Vec::new()),
        }
    }

    /// For REPLACE with a regular expression: the shape of its pattern if that is known, and its replacement.
    pub fn replacement(&self) -> Option<(Option<Shape>, Option<Constant<'a>>)> {
        let flags = self.flags.map_or("", |flags| flags.value);
        let replacement = self.replacement.filter(|_| !flags.contains('q'))?;
        let shape = self.pattern.and_then(|pattern| xpath_regex::shape(pattern.value, flags.contains('x')));
        Some((shape, Constant::of(replacement)))
    }

    /// `None` unless every extension has a standard form.
    pub fn standard_form(&self, context: &Context, extensions: &[Extension]) -> Option<Fix> {
        let pattern = self.pattern?;
        let mut rewritten = String::new();
        let mut inline_flags = "";
        let mut copied_to = 0;
        for extension in extensions {
            rewritten.push_str(&pattern.value[copied_to..extension.range.start]);
            copied_to = extension.range.end;
            let text = &pattern.value[extension.range.clone()];
            match extension.kind {
                ExtensionKind::NeedlessEscape if self.can_unescape(text) => rewritten.push_str(&text[1..]),
                ExtensionKind::CategoryWithoutBraces => {
                    rewritten.push_str(&format!("{}{{{}}}", &text[..2], &text[2..]))
                }
                ExtensionKind::NamedGroup if !self.may_use_group_names() => rewritten.push('('),
                ExtensionKind::InlineFlags if extension.range.start == 0 => inline_flags = &text[2..text.len() - 1],
                _ => return None,
            }
        }
        rewritten.push_str(&pattern.value[copied_to..]);

        let mut edits = vec![replace_value(context, pattern, &rewritten)?];
        if !inline_flags.is_empty() {
            edits.push(self.add_flags(context, inline_flags)?);
        }
        Some(Fix::new_unsafe("Write the standard form", edits))
    }

    /// Some engines read `\<` and `\>` as word boundaries, and some flags give whitespace and `#` another meaning.
    fn can_unescape(&self, escape: &str) -> bool {
        let ignores_whitespace = self.flags.is_some_and(|flags| flags.value.contains('x'));
        !ignores_whitespace && !escape.ends_with(['<', '>', '&'])
    }

    fn may_use_group_names(&self) -> bool {
        self.replacement.is_some_and(|argument| Constant::of(argument).is_none_or(|text| text.value.contains('{')))
    }

    fn add_flags(&self, context: &Context, added: &str) -> Option<Edit> {
        if !added.chars().all(|flag| "ism".contains(flag)) {
            return None;
        }
        let Some(flags) = self.flags else {
            // The span of an argument does not include brackets around it.
            let is_bracketed = context.source.text()[..self.last_argument.start()].trim_end().ends_with('(');
            return if is_bracketed {
                None
            } else {
                Some(Edit::insert(self.last_argument.end(), format!(", \"{added}\"")))
            };
        };
        let missing: String = added.chars().filter(|flag| !flags.value.contains(*flag)).collect();
        replace_value(context, flags, &format!("{}{missing}", flags.value))
    }
}

impl Support {
    pub fn includes(self, engine: &Profile) -> bool {
        (self != Self::Pcre && engine.has(Feature::JavaRegex)) || (self != Self::Java && engine.has(Feature::PcreRegex))
    }
}

/// Replaces the text between the quotes. `None` if the literal has any escape but `\\`, which would be lost.
fn replace_value(context: &Context, literal: Constant, value: &str) -> Option<Edit> {
    let escaped = |text: &str| text.replace('\\', r"\\");
    let written = context.text(literal.span);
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
