//! Turns what an endpoint has sent into events and a report.

use std::sync::Arc;

use itertools::Itertools;
use oxrdf::Variable;

use crate::algebra::{Parts, Query, Var};
use crate::analysis::Analysis;
use crate::dialect;
use crate::rdf::results::Results;
use crate::rdf::{Graph, Term};
use crate::run::http::{Reply, Truncation};
use crate::run::{Event, Report, Shape, admission};

pub enum Content {
    Results(Results),
    Graph(Arc<Graph>),
}

pub struct Reader<'a> {
    pub analysis: &'a Analysis,
    pub query: &'a Query,
    pub parameters: &'a [(Var, Term)],
    pub aliases: &'a [(String, Var)],
    /// What the query's text promises.
    pub shape: Shape,
}

/// Where the values of a column come from.
enum Source<'a> {
    Endpoint(&'a Variable),
    Parameter(&'a Term),
}

/// The endpoint has answered another form of query.
#[derive(Debug, thiserror::Error)]
pub enum WrongShape {
    #[error("the endpoint answered with a boolean, not with rows")]
    Boolean,
    #[error("the endpoint answered with rows, not with a boolean")]
    Rows,
}

impl Reader<'_> {
    /// After an error, there has been no event.
    pub fn read(
        &self,
        reply: Reply<Content>,
        report: &mut Report,
        on_event: &mut dyn FnMut(Event),
    ) -> Result<(), WrongShape> {
        let mut boolean = None;
        match &reply.content {
            Content::Graph(graph) => report.results = emit_triples(graph, on_event),
            Content::Results(results) if self.shape == Shape::Boolean => boolean = Some(read_boolean(results)?),
            Content::Results(results) => report.results = self.emit_rows(results, on_event)?,
        }
        match reply.truncation {
            // Virtuoso also sends its header when the query's own LIMIT is what stopped it.
            Some(Truncation::RowLimit(_)) if self.has_reached_limit(report.results) => {}
            Some(truncation) => {
                let is_sensitive = admission::is_sensitive_to_gaps(&Parts::of(&self.analysis.document));
                report.may_be_wrong = is_sensitive && matches!(truncation, Truncation::TimeLimit | Truncation::Partial);
                report.shortfalls.push(truncation.to_string());
            }
            None => {}
        }
        if let Some(is_true) = boolean {
            on_event(Event::Start(&Shape::Boolean));
            report.answer_ask(is_true, on_event);
        }
        if report.results == 0 && report.is_complete() {
            report.remarks.push("the endpoint found no match in its data".to_owned());
        }
        Ok(())
    }

    fn has_reached_limit(&self, results: usize) -> bool {
        let limit = self.query.select.limit.and_then(|limit| limit.value);
        matches!(self.shape, Shape::Rows(_)) && limit.is_some_and(|limit| results >= limit)
    }

    fn emit_rows(&self, results: &Results, on_event: &mut dyn FnMut(Event)) -> Result<usize, WrongShape> {
        if results.boolean.is_some() {
            return Err(WrongShape::Boolean);
        }
        let (names, sources): (Vec<String>, Vec<Source>) = self.columns(results).into_iter().unzip();
        on_event(Event::Start(&Shape::Rows(names)));
        for solution in &results.solutions {
            let cell = |source: &Source| match source {
                Source::Endpoint(wanted) => {
                    solution.iter().find(|(name, _)| name == *wanted).map(|(_, value)| value.clone())
                }
                Source::Parameter(value) => Some((*value).clone()),
            };
            on_event(Event::Row(&sources.iter().map(cell).collect_vec()));
        }
        Ok(results.solutions.len())
    }

    /// The endpoint names the columns, since its syntax may have some that have no name in the query.
    fn columns<'a>(&'a self, results: &'a Results) -> Vec<(String, Source<'a>)> {
        let projected = self.query.select.projected();
        let parameter = |var: Var| {
            let (_, value) = self.parameters.iter().find(|(known, _)| *known == var && projected.contains(&var))?;
            Some((self.analysis.document.variables[var].name.to_string(), Source::Parameter(value)))
        };
        let in_rows = results.solutions.iter().flatten().map(|(name, _)| name);
        let from_endpoint = results.variables.iter().chain(in_rows).unique().filter_map(|variable| {
            match self.aliases.iter().find(|(alias, _)| alias == variable.as_str()) {
                Some((_, var)) => parameter(*var),
                None if dialect::any_engine(|profile| profile.endpoint.filler_column == Some(variable.as_str())) => {
                    None
                }
                None => Some((variable.as_str().to_owned(), Source::Endpoint(variable))),
            }
        });
        // Under `SELECT *`, the endpoint does not know that the parameters were variables.
        let all_parameters = self.parameters.iter().filter_map(|(var, _)| parameter(*var));
        from_endpoint.chain(all_parameters).unique_by(|(name, _)| name.clone()).collect()
    }
}

fn emit_triples(graph: &Graph, on_event: &mut dyn FnMut(Event)) -> usize {
    on_event(Event::Start(&Shape::Graph));
    for triple in graph.triples() {
        on_event(Event::Triple(&triple));
    }
    graph.len()
}

fn read_boolean(results: &Results) -> Result<bool, WrongShape> {
    match (results.boolean, results.variables.as_slice()) {
        (Some(value), _) => Ok(value),
        (None, [column]) if dialect::any_engine(|profile| profile.endpoint.ask_column == Some(column.as_str())) => {
            Ok(results.solutions.iter().flatten().any(|(_, value)| matches!(value.text(), Some("1" | "true"))))
        }
        _ => Err(WrongShape::Rows),
    }
}
