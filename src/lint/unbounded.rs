//! Builds the diagnostic for a variable that must have a value before a lookup, and may have none.

use crate::algebra::{Named, Var, VariableKind};
use crate::diagnostic::{Diagnostic, Rule};
use crate::edits;
use crate::safety::{Cause, Need, Obstacle, Reason, Verdict};
use crate::semantic::Model;
use crate::semantic::spelling::suggest_for_singleton;
use crate::text::wording::excerpt;

/// A query with more causes than this is not searched for typos.
const MAX_CAUSES_FOR_SUGGESTIONS: usize = 20;

/// Says why `var` has no value at the cause, and what would give it one.
///
/// If the query has several unbounded variables, `all_names` lists them for the help.
pub fn diagnostic(model: &Model, rule: Rule, cause: &Cause, var: Var, all_names: Option<&str>) -> Diagnostic {
    let reason = model.reason(cause);
    let mut diagnostic = headline(model, rule, cause, var, reason.is_some());

    if reason.is_none()
        && model.causes(Verdict::Unsafe).len() <= MAX_CAUSES_FOR_SUGGESTIONS
        && let Some(meant) = suggest_for_singleton(model, Named { var, span: cause.demand.span })
    {
        let diagnostic = diagnostic.suggest_variable(model, var, meant);
        let help = diagnostic.help.as_deref().unwrap_or_default();
        let help = format!("{help} If not, {}", supply_help(model, var, all_names));
        return diagnostic.help(help);
    }

    let mut help = None;
    if let Some(Reason { site, obstacle }) = reason {
        diagnostic = diagnostic.related(site, obstacle.label());
        help = restructure_help(model, var, obstacle);
        match obstacle {
            // An OPTIONAL after the pattern is there to extend it, so the pattern does not belong inside.
            Obstacle::Optional(optional) if optional > cause.demand.span => help = None,
            Obstacle::Optional(optional) => {
                diagnostic = diagnostic.fix(edits::move_into_optional(model, var, cause.demand.span, optional));
            }
            Obstacle::NotProjected(select) | Obstacle::NotImported(select) => {
                diagnostic = diagnostic.related(select, "this SELECT does not list it");
            }
            _ => {}
        }
    }
    diagnostic
        .also_at(cause.consequences.iter().map(|consequence| consequence.span), "this depends on it")
        .help(help.unwrap_or_else(|| supply_help(model, var, all_names)))
}

/// The message and the primary label.
fn headline(model: &Model, rule: Rule, cause: &Cause, var: Var, is_bound_elsewhere: bool) -> Diagnostic {
    let (noun, label) = match cause.demand.need {
        Need::Subject => ("subject", "this would need a lookup of every IRI on the Web"),
        Need::InverseSubject => {
            ("subject", "the real subject of the inverse step; it would need a lookup of every IRI on the Web")
        }
        Need::Graph => ("graph", "this would range over every document on the Web"),
        Need::Service => ("service", "this would range over every endpoint on the Web"),
    };
    let variable = model.variable(var);
    let kind = if variable.is_named() { "" } else { "the blank node " };
    let verb = if is_bound_elsewhere { "may be" } else { "is" };
    let message = format!("unbounded {noun}: {kind}`{variable}` {verb} unbound here");
    Diagnostic::new(rule, cause.demand.span, message).label(label)
}

/// How to give the variable a value from outside the pattern.
fn supply_help(model: &Model, var: Var, all_names: Option<&str>) -> String {
    let variable = model.variable(var);
    if variable.kind == VariableKind::BlankNode {
        return "connect it to a known subject, or write an IRI in its place".to_owned();
    }
    let name = excerpt(&variable.name);
    match all_names {
        Some(all) => format!("supply {all}: add `VALUES ?{name} {{ <…> }}`, or pass `--parameter {name}`"),
        None => format!("supply `?{name}`: add `VALUES ?{name} {{ <…> }}`, or pass `--parameter {name}`"),
    }
}

/// How to change the query so that an existing binding reaches the lookup.
fn restructure_help(model: &Model, var: Var, obstacle: Obstacle) -> Option<String> {
    let variable = model.variable(var);
    Some(match obstacle {
        Obstacle::Optional(_) => "move this pattern into the OPTIONAL".to_owned(),
        Obstacle::OneBranch => format!("move this pattern into that branch, or bind `{variable}` in every branch"),
        Obstacle::Undefined => format!("give `{variable}` a value in every row"),
        Obstacle::MaybeCopied => {
            "move the BIND and this pattern to where the copied variable is always bound".to_owned()
        }
        Obstacle::SilentService => "remove SILENT".to_owned(),
        Obstacle::TooLate(keyword) => format!("move the pattern that binds `{variable}` before the {keyword}"),
        Obstacle::OutsideGroup(keyword) => format!("bind `{variable}` in the same group as the {keyword}, before it"),
        Obstacle::SlicedSubquery | Obstacle::GroupedSubquery => format!("bind `{variable}` inside the subquery"),
        Obstacle::NotProjected(_) | Obstacle::NotImported(_) => {
            format!("add `{variable}` to the subquery's SELECT, if both mean the same variable")
        }
        Obstacle::OtherBranch | Obstacle::Confined(_) | Obstacle::Computed | Obstacle::Order => return None,
    })
}
