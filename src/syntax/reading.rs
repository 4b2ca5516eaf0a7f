//! Chooses how to read a text. One that parses is read once; the other ways are tried only after an error.

use super::lexer::{self, Lexed, Mode, Placeholders};
use super::{Kind, Tree, parser};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::{self, Detection, Dialect, Feature};
use crate::text::Span;
use crate::text::wording::excerpt;

/// The result of reading a text in one way.
struct Reading {
    placeholders: Placeholders,
    first_placeholder: Option<Span>,
    tree: Tree,
    errors: Vec<Diagnostic>,
}

impl Reading {
    fn new(text: &str, lexed: Lexed, placeholders: Placeholders, dialect: Dialect) -> Self {
        let first_placeholder = lexed.first_placeholder;
        let (mut tree, errors) = parser::parse(text, lexed, dialect);
        tree.is_template = first_placeholder.is_some();
        Self { placeholders, first_placeholder, tree, errors }
    }
}

pub fn detect_dialect(text: &str) -> Option<Detection> {
    dialect::detect(lexer::tokens(text).iter().map(|token| &text[token.span.range()]))
}

/// Without `templates`, a text that parses better as a template is still read as one, and an error says so.
pub fn parse(text: &str, dialect: Dialect, templates: bool) -> (Tree, Vec<Diagnostic>) {
    let placeholders = if templates { Placeholders::Tags } else { Placeholders::None };
    let first = Reading::new(text, lexer::lex(text, placeholders.into()), placeholders, dialect);
    if first.errors.iter().all(|error| error.rule == Rule::ExceededLimit) {
        return (first.tree, first.errors);
    }
    let best = with_unescaped_names(text, dialect, as_template(text, dialect, first));
    let mut errors = best.errors;
    remove_doubtful_fixes(text, &mut errors);
    if !templates && let Some(placeholder) = best.first_placeholder {
        let written = excerpt(&text[placeholder.range()]);
        let message = format!("this file looks like a template, not plain SPARQL: `{written}` is a placeholder");
        errors.push(
            Diagnostic::new(Rule::SyntaxError, placeholder, message)
                .help("pass `--templates`, or set `templates = true` in sparqlint.toml"),
        );
    }
    (best.tree, errors)
}

/// A template read as SPARQL gives many errors with one cause. This is the reading with the fewest.
fn as_template(text: &str, dialect: Dialect, mut best: Reading) -> Reading {
    for placeholders in [Placeholders::Tags, Placeholders::TagsAndMarkers, Placeholders::FormatString] {
        let is_useless = placeholders == Placeholders::FormatString && !text.contains("{{");
        if best.errors.is_empty() || placeholders == best.placeholders || is_useless {
            continue;
        }
        let lexed = lexer::lex(text, placeholders.into());
        if lexed.first_placeholder.is_none() {
            continue;
        }
        let reading = Reading::new(text, lexed, placeholders, dialect);
        if reading.errors.len() < best.errors.len() {
            best = reading;
        }
    }
    if best.errors.is_empty() { best } else { with_dollar_names(text, dialect).unwrap_or(best) }
}

/// Reads `$name` as a placeholder, as Velocity and Python's `Template` do, if that leaves no error.
fn with_dollar_names(text: &str, dialect: Dialect) -> Option<Reading> {
    if !text.contains('$') {
        return None;
    }
    let lexed = lexer::lex(text, Placeholders::DollarNames.into());
    // Some authors write every variable with `$`. Their mistakes must not pass for templates.
    let has_other_variables = lexed.tokens.iter().any(|token| token.kind == Kind::Variable);
    let needs_no_variables = lexed.tokens.iter().any(|token| token.kind == Kind::Data);
    if lexed.first_placeholder.is_none() || !(has_other_variables || needs_no_variables) {
        return None;
    }
    Some(Reading::new(text, lexed, Placeholders::DollarNames, dialect)).filter(|reading| reading.errors.is_empty())
}

/// Reads `:Mercury_(planet)` or `'Cook's Bay'` as one token with one error, if that removes another error.
fn with_unescaped_names(text: &str, dialect: Dialect, best: Reading) -> Reading {
    if best.errors.is_empty() {
        return best;
    }
    let mut lexed = lexer::lex(text, Mode { placeholders: best.placeholders, unescaped_names: true });
    let mut names = std::mem::take(&mut lexed.unescaped_names);
    if names.is_empty() {
        return best;
    }
    let mut reading = Reading::new(text, lexed, best.placeholders, dialect);
    if reading.errors.len() >= best.errors.len() {
        return best;
    }
    if dialect.profile().has(Feature::NoEscapesInNames) {
        let help =
            format!("write the whole IRI in angle brackets; {} reads no escape in a name", dialect.profile().engine);
        for error in names.iter_mut().filter(|error| !text[error.span.range()].starts_with(['"', '\''])) {
            error.help = Some(help.clone().into());
            error.fix = None;
        }
    }
    reading.errors.append(&mut names);
    reading
}

/// A guess was probably wrong if the next error is on the same line and has no fix.
fn remove_doubtful_fixes(text: &str, errors: &mut [Diagnostic]) {
    errors.sort_by_key(|error| error.span);
    for index in 1..errors.len() {
        let next = &errors[index];
        let between = &text[errors[index - 1].span.start()..next.span.start()];
        if next.fix.is_none() && !between.contains(['\n', '\r']) {
            errors[index - 1].fix.take_if(|fix| !fix.safe);
        }
    }
}
