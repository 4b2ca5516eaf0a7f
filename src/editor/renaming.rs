//! Renaming a variable or a prefix.

use rustc_hash::{FxHashMap, FxHashSet};

use super::symbols::{Symbol, references_in_query, symbol_at, written_occurrences};
use crate::algebra::{PrefixOrigin, Var};
use crate::analysis::{Analysis, analyze};
use crate::diagnostic::{Edit, apply};
use crate::settings::{InvalidSetting, Settings};
use crate::syntax::Kind;
use crate::text::Span;
use crate::text::wording::excerpt;

/// Why a rename was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct RenameError(RenameErrorKind);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum RenameErrorKind {
    #[error("only a variable or a prefix can be renamed")]
    NoSymbol,
    #[error("the program computes a part of this name")]
    Unwritable,
    #[error(transparent)]
    InvalidPrefixName(InvalidSetting),
    #[error("this prefix is not declared in this file")]
    UndeclaredPrefix,
    #[error("`{}:` is already in use", excerpt(.0))]
    PrefixInUse(String),
    #[error("`{}` cannot be the name of a variable", excerpt(.0))]
    InvalidVariableName(String),
    #[error("`?{}` is already the name of another variable in this scope", excerpt(.0))]
    VariableInUse(String),
    #[error("the settings or the dialect give `?{}` or `?{}` a special meaning", excerpt(.old), excerpt(.new))]
    SpecialMeaning { old: String, new: String },
}

fn without_sigil(span: Span) -> Span {
    Span::new(span.start() + 1, span.end())
}

/// The name that a rename at the offset would replace there.
pub fn rename_target(analysis: &Analysis, offset: usize) -> Option<Span> {
    let (query, offset) = analysis.query_at(offset)?;
    let analysis = query.analysis;
    let here =
        references_in_query(analysis, offset).into_iter().rfind(|reference| reference.span.start() <= offset)?.span;
    match symbol_at(analysis, offset)? {
        Symbol::Variable(_) => Some(query.span_in_file(without_sigil(here))),
        Symbol::Prefix(_) => Some(query.span_in_file(here)),
    }
}

/// The edits that rename the variable or prefix at the offset, unless the query would then mean something else.
pub fn rename(analysis: &Analysis, offset: usize, new_name: &str) -> Result<Vec<Edit>, RenameError> {
    let (query, offset) = analysis.query_at(offset).ok_or(RenameError(RenameErrorKind::NoSymbol))?;
    let analysis = query.analysis;
    let spans = references_in_query(analysis, offset).into_iter().map(|reference| reference.span).collect();
    let result = match symbol_at(analysis, offset) {
        Some(Symbol::Variable(var)) => rename_variable(analysis, var, spans, new_name),
        Some(Symbol::Prefix(index)) => rename_prefix(analysis, index, spans, new_name),
        None => Err(RenameErrorKind::NoSymbol),
    };
    result.and_then(|edits| query.edits_in_file(edits).ok_or(RenameErrorKind::Unwritable)).map_err(RenameError)
}

fn rename_prefix(
    analysis: &Analysis,
    index: usize,
    spans: Vec<Span>,
    name: &str,
) -> Result<Vec<Edit>, RenameErrorKind> {
    let name = name.strip_suffix(':').unwrap_or(name);
    Settings::default().add_prefix(name, "urn:any").map_err(RenameErrorKind::InvalidPrefixName)?;
    let prefixes = &analysis.document.prefixes;
    if !matches!(prefixes[index].origin, PrefixOrigin::File { .. }) {
        return Err(RenameErrorKind::UndeclaredPrefix);
    }
    for (other, prefix) in prefixes.iter().enumerate() {
        if other != index && &analysis.text()[prefix.name.range()] == name {
            return Err(RenameErrorKind::PrefixInUse(name.to_owned()));
        }
    }
    Ok(spans.into_iter().map(|span| Edit::replace(span, name)).collect())
}

fn rename_variable(analysis: &Analysis, var: Var, spans: Vec<Span>, name: &str) -> Result<Vec<Edit>, RenameErrorKind> {
    let name = name.strip_prefix(['?', '$']).unwrap_or(name);
    if oxrdf::Variable::new(name).is_err() {
        return Err(RenameErrorKind::InvalidVariableName(name.to_owned()));
    }
    let variables = &analysis.document.variables;
    let old_name = variables[var].name.as_str();
    let mut names: Vec<Span> = spans.into_iter().map(without_sigil).collect();
    names.extend(unresolved_names(analysis, old_name));
    names.extend(analysis.directives.parameter_names.iter().filter(|span| &analysis.text()[span.range()] == old_name));
    names.sort();
    let edits: Vec<Edit> = names.into_iter().map(|span| Edit::replace(span, name)).collect();

    let (text, _) = apply(analysis.text(), [edits.as_slice()]);
    if binding_structure(analysis) == binding_structure(&analyze(text, &analysis.settings)) {
        Ok(edits)
    } else if variables.named().any(|(_, other)| other == name) {
        Err(RenameErrorKind::VariableInUse(name.to_owned()))
    } else {
        Err(RenameErrorKind::SpecialMeaning { old: old_name.to_owned(), new: name.to_owned() })
    }
}

/// Where the name is written as a variable in text that the analysis skipped, such as a half-typed pattern.
fn unresolved_names(analysis: &Analysis, name: &str) -> Vec<Span> {
    let resolved: FxHashSet<Span> = written_occurrences(analysis).map(|occurrence| occurrence.span).collect();
    analysis
        .root()
        .tokens()
        .filter(|token| token.kind() == Kind::Variable && &token.text()[1..] == name)
        .filter(|token| !resolved.contains(&token.span()))
        .map(|token| without_sigil(token.span()))
        .collect()
}

/// For each occurrence, the index of the first one of its variable, and whether that is a parameter.
/// A rename keeps the meaning of the query if it keeps this.
fn binding_structure(analysis: &Analysis) -> Vec<(usize, bool)> {
    let document = &analysis.document;
    let mut first = FxHashMap::default();
    let variables = document.occurrences.iter().map(|occurrence| occurrence.var).enumerate();
    variables.map(|(index, var)| (*first.entry(var).or_insert(index), document.variables.is_parameter(var))).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_column_without_a_name_is_no_variable_to_rename() {
        let analysis = crate::analyze("SELECT “a” {}", &Default::default());
        assert!(super::rename(&analysis, 7, "x").is_err());
    }
}
