//! The values of parameters. Each is read as one term by the query's own parser, and is never put into its text.

use super::{Error, Options};
use crate::algebra::{ElementKind, Var};
use crate::analysis::{Analysis, analyze};
use crate::rdf::Term;
use crate::syntax::{self, Kind};
use crate::text::wording::{excerpt, list, nearest};

fn bare(name: &str) -> &str {
    name.strip_prefix(['?', '$']).unwrap_or(name)
}

impl Options {
    /// The names of the variables that are given values, without `?`.
    pub(crate) fn bound_names(&self) -> Vec<&str> {
        self.bindings.iter().map(|(name, _)| bare(name)).collect()
    }
}

/// Checks that each value is for a variable of the query, and that no variable has two.
pub fn check_names(analysis: &Analysis, options: &Options) -> Result<(), Error> {
    let names = || analysis.document.variables.named().map(|(_, name)| name);
    let mut bound = Vec::new();
    for name in options.bound_names() {
        if bound.contains(&name) {
            return Err(Error::Usage(format!("`?{}` is given two values", excerpt(name))));
        }
        if analysis.syntax_errors == 0 && !names().any(|known| known == name) {
            let advice = nearest(name, names()).map(|meant| format!("; did you mean `?{meant}`?")).unwrap_or_default();
            return Err(Error::Usage(format!("the query has no variable `?{}` to bind{advice}", excerpt(name))));
        }
        bound.push(name);
    }
    Ok(())
}

pub fn values(analysis: &Analysis, options: &Options) -> Result<Vec<(Var, Term)>, Error> {
    let (variables, mut values, mut missing) = (&analysis.document.variables, Vec::new(), Vec::new());
    for (var, name) in variables.named().filter(|(var, _)| variables.is_parameter(*var)) {
        match options.bindings.iter().find(|(given, _)| bare(given) == name) {
            Some((_, text)) => values.push((
                var,
                parse(analysis, text)
                    .map_err(|fault| Error::Usage(format!("the value of `?{}` {fault}", excerpt(name))))?,
            )),
            None => missing.push(excerpt(name)),
        }
    }
    match missing.first() {
        None => Ok(values),
        Some(first) => {
            let reason = format!(
                "no value is given for {}; pass `--bind {first}=TERM`",
                list(missing.iter().map(|name| format!("the parameter `?{name}`")), "or")
            );
            Err(Error::Refused { reason, analysis: None })
        }
    }
}

#[derive(Debug, thiserror::Error)]
enum InvalidValue {
    #[error("is not a valid IRI: {0}")]
    Iri(#[from] oxrdf::IriParseError),
    #[error("is not one term; write <an IRI>, a prefixed:name, a number, or a \"string\" in quotes")]
    NotOneTerm,
    /// With the message of the diagnostic.
    #[error("is not valid: {0}")]
    Term(String),
}

fn parse(analysis: &Analysis, text: &str) -> Result<Term, InvalidValue> {
    let (mut settings, document, text) = (analysis.settings.clone(), &analysis.document, text.trim());
    (settings.templates, settings.base) = (false, document.base.clone());
    for prefix in &document.prefixes {
        _ = settings.add_prefix(&analysis.text()[prefix.name.range()], prefix.namespace.as_deref().unwrap_or_default());
    }
    let has_scheme = |(scheme, rest): (&str, &str)| {
        rest.starts_with("//")
            || (["urn", "mailto", "tag", "did", "doi", "tel"].contains(&scheme) && settings.namespace(scheme).is_none())
    };
    if !text.starts_with(['<', '"', '\'']) && text.split_once(':').is_some_and(has_scheme) {
        return Ok(Term::new(oxrdf::NamedNode::new(text)?));
    }
    let tokens = syntax::tokens(text);
    let is_one_term = match tokens.iter().map(|token| token.kind).collect::<Vec<_>>().as_slice() {
        [Kind::Iri | Kind::PrefixedName | Kind::Boolean | Kind::String, Kind::End]
        | [Kind::String, Kind::LanguageTag, Kind::End] => true,
        [Kind::String, Kind::Carets, Kind::Iri | Kind::PrefixedName, Kind::End] => true,
        [Kind::Dash | Kind::Plus, number, Kind::End] | [number, Kind::End] => number.is_number(),
        _ => false,
    };
    // A comment would be passed over in silence.
    if !is_one_term || tokens[tokens.len() - 2].span.end() != text.len() {
        return Err(InvalidValue::NotOneTerm);
    }
    let parsed = analyze(format!("ASK {{ [] a {text} }}"), &settings).for_the_web(&[]);
    if let Some(fault) = parsed.all_diagnostics.iter().find(|finding| finding.rule.makes_invalid()) {
        return Err(InvalidValue::Term(fault.message.to_string()));
    }
    match parsed.document.query().and_then(|query| query.select.pattern.elements.first()).map(|element| &element.kind) {
        Some(ElementKind::Triple(triple)) => match (triple.object.iri(), triple.object.literal()) {
            (Some(iri), _) => Ok(Term::new(oxrdf::NamedNode::new(iri)?)),
            (_, Some(literal)) => Ok(Term::new(literal.clone())),
            _ => Err(InvalidValue::NotOneTerm),
        },
        _ => Err(InvalidValue::NotOneTerm),
    }
}
