//! Blazegraph's arithmetic on dates. Other engines give a duration where it gives a number of days.

use oxrdf::vocab::xsd;
use rustc_hash::FxHashSet;
use spargebra::algebra::Function;

use super::file::File;
use super::report::{Obstacle, Report, Rewrite};
use super::templates;
use crate::algebra::{Arithmetic, ElementKind, Expr, Operator, PathKind, Var};
use crate::diagnostic::{Edit, Fix};
use crate::dialect::Feature;
use crate::dialect::engines::qlever;
use crate::semantic::inference::{Inference, definition, each_expression};
use crate::syntax::Kind;
use crate::vocabulary::types::Types;
use crate::vocabulary::wikidata::is_time_property;

const DAYS_HELP: &str =
    "subtract `YEAR(…)`, `MONTH(…)` and `DAY(…)` of the two; with `--to qlever`, the fix counts exact days";
const DURATION_HELP: &str = "use `xsd:dayTimeDuration`, with a number of days in place of years and months";

pub fn check(file: &File, report: &mut Report) {
    if !file.engine().has(Feature::SubtractsDatesToDays) || !file.ties(Feature::SubtractsDatesToDays) {
        return;
    }
    let dates = date_variables(file);
    let mut seen = FxHashSet::default();
    each_expression(file, |inference, whole, _| {
        let mut divided_into_years = FxHashSet::default();
        whole.each(&mut |part| match (&part.operator, part.arguments.as_slice()) {
            (Operator::Arithmetic(operators), [left, right, ..]) => {
                let divisor = right.term().and_then(|term| term.literal()?.value().parse::<f64>().ok());
                if operators[0] == Arithmetic::Divide && divisor.is_some_and(|days| days >= 360.0) {
                    divided_into_years.insert(left.span);
                }
                let sides = [left, right].map(|side| is_date(file, inference, &dates, side));
                let is_difference = sides.contains(&Some(true)) && !sides.contains(&Some(false));
                if operators[0] == Arithmetic::Subtract && is_difference && seen.insert(part.span) {
                    let message = format!(
                        "{} subtracts dates into a number of days, and other engines into a duration",
                        file.engine().engine
                    );
                    let in_years = divided_into_years.contains(&part.span);
                    report.fixable(part.span, message, DAYS_HELP, || count_days(file, part, in_years));
                }
            }
            (Operator::Term(term), _)
                if term.literal().is_some_and(|value| value.datatype() == xsd::DURATION) && seen.insert(part.span) =>
            {
                let message = "other engines, such as QLever, do not calculate with `xsd:duration`";
                report.fixable(part.span, message, DURATION_HELP, || narrow_duration(file, part));
            }
            _ => {}
        });
    });
}

/// The variables that a property of time binds, or that the query takes a year, a month or a day from.
fn date_variables(file: &File) -> FxHashSet<Var> {
    let matched = file.parts.elements().filter_map(|element| {
        let ElementKind::Triple(triple) = &element.kind else { return None };
        let last = match &triple.path.kind {
            PathKind::Sequence(steps) => steps.last()?,
            _ => &triple.path,
        };
        triple.object.var().filter(|_| last.link().and_then(|link| link.iri()).is_some_and(is_time_property))
    });
    let is_part =
        |call: &&&Expr| matches!(call.operator, Operator::Function(Function::Year | Function::Month | Function::Day));
    matched
        .chain(file.parts.expressions.iter().filter(is_part).filter_map(|call| call.arguments.first()?.var()))
        .collect()
}

/// `None` if nothing shows what it is.
fn is_date<'a>(file: &File<'_, 'a>, inference: Inference, dates: &FxHashSet<Var>, side: &'a Expr) -> Option<bool> {
    let types = inference.types(side);
    let mut has_date = side.var().is_some_and(|var| dates.contains(&var));
    // MIN, MAX, COALESCE and IF pass a date on.
    let value = definition(file, side);
    let aggregates = file.parts.selects.iter().flat_map(|select| &select.aggregates);
    let aggregated =
        aggregates.filter(|aggregate| aggregate.span == value.span).filter_map(|aggregate| aggregate.argument.as_ref());
    let chosen = value.arguments.iter().filter(|_| matches!(value.operator, Operator::Coalesce | Operator::If));
    has_date |= aggregated.chain(chosen).any(|inner| inner.var().is_some_and(|var| dates.contains(&var)));
    let is_duration = value.term().and_then(|term| term.literal()).is_some_and(|value| value.value().contains('P'));
    if types.is_never(Types::DATES) || is_duration {
        return Some(false);
    }
    (has_date || types.is_always(Types::DATES)).then_some(true)
}

fn count_days(file: &File, difference: &Expr, in_years: bool) -> Rewrite {
    let node = file.root().covering(difference.span);
    let (Some(first), Some(second)) = (node.children().next(), node.children().nth(2)) else {
        return Err(Obstacle(DAYS_HELP));
    };
    let span = first.span().to(second.span());
    if !file.tree.comments_in(span).is_empty()
        || templates::has_tags(file, span)
        || templates::is_positional(file.text(span))
    {
        return Err(Obstacle(DAYS_HELP));
    }
    let subtract = |function: &str| format!("{function}({}) - {function}({})", first.text(), second.text());
    let days = if file.settings.destination().is_built_in(qlever::FUNCTIONS) {
        format!("({}) / 86400", subtract(&file.write_iri("ql", qlever::FUNCTIONS, "toEpoch")))
    } else if in_years {
        // It is at most three days off, and gives whole years exactly on an anniversary.
        let [years, months, days] = ["YEAR", "MONTH", "DAY"].map(|name| subtract(&file.styled(name)));
        format!("({years}) * 365.25 + ({months}) * 30.4375 + {days}")
    } else {
        return Err(Obstacle(DAYS_HELP));
    };
    Ok(Fix::new_unsafe("Count the days", [Edit::replace(span, days)]))
}

fn narrow_duration(file: &File, duration: &Expr) -> Rewrite {
    let literal = file.root().covering(duration.span);
    let datatype =
        literal.children().next_back().filter(|datatype| datatype.kind() != Kind::Placeholder).ok_or(DURATION_HELP)?;
    let date_part = literal.head().text().split('T').next().unwrap_or_default();
    if date_part.contains(['Y', 'M']) {
        return Err(Obstacle(DURATION_HELP));
    }
    let (namespace, end) = datatype.text().rsplit_once("duration").ok_or(DURATION_HELP)?;
    Ok(Fix::new_unsafe(
        "Change to `xsd:dayTimeDuration`",
        [Edit::replace(datatype.span(), format!("{namespace}dayTimeDuration{end}"))],
    ))
}
