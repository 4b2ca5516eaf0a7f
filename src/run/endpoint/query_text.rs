//! The text that an endpoint is sent: the file's own, with its prefixes declared and its parameters filled in.
//!
//! No line is added, so the line numbers in the endpoint's errors are those of the file.

use std::fmt::Write;

use itertools::Itertools;

use crate::algebra::{Parts, PrefixOrigin, Query, Role, Var};
use crate::analysis::{Analysis, analyze};
use crate::diagnostic::{Edit, apply};
use crate::dialect;
use crate::rdf::Term;
use crate::run::Error;
use crate::syntax::Kind;
use crate::text::Span;
use crate::vocabulary::wikidata::LABEL_SUFFIXES;

pub struct QueryText {
    pub text: String,
    /// The variables that were added to stand for a parameter in SELECT or GROUP BY, each with that parameter.
    pub aliases: Vec<(String, Var)>,
}

impl QueryText {
    pub fn new(analysis: &Analysis, query: &Query, parameters: &[(Var, Term)]) -> Result<Self, Error> {
        check_not_bound_in_query(analysis, parameters)?;
        let value = |var| parameters.iter().find(|(known, _)| *known == var).map(|(_, value)| value.to_sparql());
        let parts = Parts::of(&analysis.document);
        let mut edits = analysis.document.substitutions(Span::new(0, analysis.text().len()), &parts, value);

        let mut aliases = Vec::new();
        let mut unused_names = (0..).map(|number| format!("parameter{number}"));
        let columns = parts.selects.iter().flat_map(|select| select.keys.iter().chain(select.columns()));
        for item in columns.filter(|column| column.assignment().is_none()).map(|column| column.target()) {
            let Some(value) = value(item.var) else { continue };
            let alias = unused_names.find(|name| !has_variable(analysis, name)).unwrap_or_default();
            edits.push(Edit::replace(item.span, format!("({value} AS ?{alias})")));
            aliases.push((alias, item.var));
        }
        edits.extend(values_for_labels(analysis, query, parameters));
        edits.extend(prologue_edits(analysis));

        let text = apply(analysis.text(), [edits.as_slice()]).0;
        if !parameters.is_empty() && analyze(text.as_str(), &analysis.settings).syntax_errors > 0 {
            return Err(Error::Usage("a `--bind` value is a literal where the query needs an IRI".to_owned()));
        }
        Ok(Self { text, aliases })
    }
}

fn has_variable(analysis: &Analysis, name: &str) -> bool {
    analysis.document.variables.named().any(|(_, known)| known == name)
}

fn check_not_bound_in_query(analysis: &Analysis, parameters: &[(Var, Term)]) -> Result<(), Error> {
    for occurrence in &analysis.document.occurrences {
        let is_parameter = parameters.iter().any(|(var, _)| *var == occurrence.var);
        if is_parameter && matches!(occurrence.role, Role::Listed(_) | Role::Assigned { .. }) {
            let variable = &analysis.document.variables[occurrence.var];
            return Err(Error::Usage(format!(
                "`{variable}` cannot be given a value, because the query binds it with VALUES or AS"
            )));
        }
    }
    Ok(())
}

/// Keeps the variable of a parameter bound, where the query asks for its label.
fn values_for_labels(analysis: &Analysis, query: &Query, parameters: &[(Var, Term)]) -> Option<Edit> {
    let mut values = String::new();
    for (var, value) in parameters {
        let name = &analysis.document.variables[*var].name;
        if LABEL_SUFFIXES.iter().any(|suffix| has_variable(analysis, &format!("{name}{suffix}"))) {
            _ = write!(values, " VALUES ?{name} {{ {} }}", value.to_sparql());
        }
    }
    let pattern = analysis.root().enclosing(query.select.pattern.span, Kind::GroupPattern)?;
    let is_needed = !values.is_empty() && analysis.text().contains("label") && !pattern.has(Kind::Query);
    is_needed.then(|| Edit::replace(Span::at(pattern.first_token().span().end()), values))
}

/// Declares what the settings supply, after Virtuoso's DEFINE. The `SPARQL` that its SQL client needs is removed.
fn prologue_edits(analysis: &Analysis) -> Vec<Edit> {
    let mut edits = Vec::new();
    for node in analysis.root().children() {
        if node.text().eq_ignore_ascii_case("sparql") {
            edits.push(Edit::replace(node.span(), ""));
        } else if node.kind() != Kind::Pragma {
            edits.push(Edit::replace(Span::at(node.span().start()), declarations(analysis)));
            break;
        }
    }
    edits
}

fn declarations(analysis: &Analysis) -> String {
    let base = analysis.settings.base.iter().filter(|_| !analysis.root().has(Kind::BaseDeclaration));
    let assumed = analysis.document.prefixes.iter().filter(|prefix| prefix.origin == PrefixOrigin::Assumed);
    let prefixes = assumed.filter_map(|prefix| {
        let name = &analysis.text()[prefix.name.range()];
        let is_reserved = dialect::any_engine(|profile| profile.endpoint.reserved_prefixes.contains(&name));
        let namespace = prefix.namespace.as_ref().filter(|_| !is_reserved)?;
        Some(format!("PREFIX {name}: <{namespace}> "))
    });
    base.map(|base| format!("BASE <{base}> ")).chain(prefixes).join("")
}
