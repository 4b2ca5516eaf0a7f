//! SELECT, ASK, CONSTRUCT and DESCRIBE.

use std::cell::RefCell;
use std::rc::Rc;

use futures_util::StreamExt;
use oxrdf::BlankNode;
use rustc_hash::FxHashSet;

use super::pipeline::{filter_map, later, many, one};
use super::row::Row;
use super::{Environment, Evaluator, Stream};
use crate::algebra::{self, ElementKind, Form, Group, Var, VariableKind};
use crate::rdf::Term;

pub enum Output {
    Row(Vec<Option<Term>>),
    Boolean(bool),
    Triple([Term; 3]),
}

impl<'e> Evaluator<'e> {
    pub(super) fn outputs(&'e self, environment: Environment<'e>) -> Stream<'e, Output> {
        let mut rows = self.select(&self.plan.query, self.empty_row(), &environment);
        let triples = match &self.query.form {
            Form::Select => {
                let columns = self.query.select.projected();
                return rows
                    .map(move |row| Output::Row(columns.iter().map(|var| row.get(*var).cloned()).collect()))
                    .boxed_local();
            }
            Form::Ask => return later(async move { one(Output::Boolean(rows.next().await.is_some())) }),
            Form::Construct(template) => rows
                .enumerate()
                .flat_map(move |(number, row)| many(self.construct(template, &row, number)))
                .boxed_local(),
            Form::Describe(terms) => self.describe(terms, rows, environment),
        };
        let mut seen = FxHashSet::default();
        filter_map(triples, move |triple| seen.insert(triple.clone()).then_some(Output::Triple(triple)))
    }

    fn construct(&self, template: &Group, row: &Row, row_number: usize) -> Vec<[Term; 3]> {
        self.has_used_template.set(true);
        let value = |var: Var| match self.document.variables[var].kind {
            VariableKind::BlankNode => {
                Some(Term::new(BlankNode::new_unchecked(format!("made{row_number}x{}", var.index()))))
            }
            _ => row.get(var).cloned(),
        };
        let triples = template.elements.iter().filter_map(|element| match &element.kind {
            ElementKind::Triple(pattern) => self.instantiate(pattern, &value),
            _ => None,
        });
        triples.map(Term::parts_of).collect()
    }

    fn describe(
        &'e self,
        terms: &'e [algebra::Term],
        rows: Stream<'e, Row>,
        environment: Environment<'e>,
    ) -> Stream<'e, [Term; 3]> {
        let variables: Vec<Var> = match terms {
            [] => self.query.select.projected(),
            terms => terms.iter().filter_map(algebra::Term::var).collect(),
        };
        let mut resources = many(terms.iter().filter_map(|term| self.constant(term)));
        if !variables.is_empty() {
            let values =
                move |row: Row| many(variables.iter().filter_map(|var| row.get(*var).cloned()).collect::<Vec<_>>());
            resources = resources.chain(rows.flat_map(values)).boxed_local();
        }
        let seen = Rc::new(RefCell::new(FxHashSet::default()));
        self.fan_out(resources, move |resource| {
            later(self.description(resource, Rc::clone(&seen), environment.clone()))
        })
    }

    /// The resource's context and, where blank nodes are followed, theirs.
    async fn description(
        &'e self,
        resource: Term,
        seen: Rc<RefCell<FxHashSet<Term>>>,
        environment: Environment<'e>,
    ) -> Stream<'e, [Term; 3]> {
        // On the Web, the lookup of a blank node itself decides whether it is followed.
        let follows = environment.graph.is_none() || self.documents.follows_blank_nodes();
        let mut pending = vec![resource];
        let mut triples = Vec::new();
        while let Some(subject) = pending.pop() {
            if !seen.borrow_mut().insert(subject.clone()) {
                continue;
            }
            self.progress.note_attempt(self.query.select.head, Some(&subject));
            let found: Vec<[Term; 3]> = self.triples([Some(subject), None, None], &environment).collect().await;
            if follows {
                pending.extend(
                    found.iter().map(|[_, _, object]| object).filter(|object| object.rdf().is_blank_node()).cloned(),
                );
            }
            triples.extend(found);
        }
        many(triples)
    }
}
