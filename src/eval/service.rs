//! SERVICE. The pattern is sent as it is written, so the endpoint gets what its author meant.

use itertools::Itertools;
use oxrdf::Variable;

use super::pipeline::{later, many};
use super::row::{Item, Row};
use super::{Environment, Evaluator, Stream};
use crate::algebra::{self, Certainty, ElementKind, Group, Parts, Var};
use crate::diagnostic::{Edit, apply};
use crate::rdf::results::Solution;
use crate::rdf::{ServiceCall, Term};
use crate::text::Span;

/// No query can name a blank node, and none of ours is one of the endpoint's.
const NO_SUCH_TERM: &str = "<urn:sparqlint:blank-node>";

fn can_be_sent(term: &Term) -> bool {
    term.blank_nodes().is_empty()
}

impl<'e> Evaluator<'e> {
    pub(super) fn service(
        &'e self,
        name: &'e algebra::Term,
        pattern: &'e Group,
        silent: bool,
        item: Item,
        environment: Environment<'e>,
    ) -> Stream<'e, Item> {
        let Some(endpoint) = self.value_of(name, &|var| item.known(var).cloned()) else { return self.unbound(name) };
        let call = self.service_call(&endpoint, pattern, &item, &environment.constants);
        later(async move {
            self.progress.note_attempt(name.span, None);
            let answer = self.documents.call_service(&call, silent).await;
            let Some(solutions) = answer.solutions().cloned() else {
                return self.tracked(name.span, None, many(silent.then_some(item)));
            };
            many((0..solutions.len()).filter_map(move |index| {
                let joined = self.joined(item.clone(), pattern, &solutions[index])?;
                self.progress.note_match(name.span);
                Some(joined)
            }))
        })
    }

    /// The variables of the pattern that have a name, with those names.
    fn named_variables(&self, pattern: &Group) -> impl Iterator<Item = (Var, &str)> {
        let variables = pattern.bindings.iter().map(|(var, _)| (var, &self.document.variables[var]));
        variables.filter(|(_, variable)| variable.is_named()).map(|(var, variable)| (var, variable.name.as_str()))
    }

    fn joined(&self, mut item: Item, pattern: &Group, solution: &Solution) -> Option<Item> {
        for (name, value) in solution {
            if let Some((var, _)) = self.named_variables(pattern).find(|(_, known)| *known == name.as_str())
                && !item.bind(var, value)
            {
                return None;
            }
        }
        Some(item)
    }

    fn service_call(&self, endpoint: &Term, pattern: &Group, item: &Item, constants: &Row) -> ServiceCall {
        let mut sent = Vec::new();
        for (var, _) in self.named_variables(pattern).sorted() {
            if pattern.bindings.certainty(var) == Some(Certainty::Always)
                && constants.get(var).is_none()
                && let Some(value) = item.known(var).filter(|value| can_be_sent(value))
            {
                sent.push((var, value));
            }
        }
        let parts = Parts::of_group(pattern);
        let sent_value = |var| sent.iter().find(|(known, _)| *known == var).map(|(_, value)| *value);
        let can_inline = !sent.is_empty()
            && has_path(&parts)
            && sent.iter().all(|(var, value)| value.iri().is_some() && self.document.can_substitute(pattern, *var));
        ServiceCall {
            endpoint: endpoint.iri().map_or_else(|| endpoint.to_string(), str::to_owned),
            prologue: self.prologue(),
            pattern: self.filled_in(pattern, &parts, |var| constants.get(var)),
            variables: sent
                .iter()
                .map(|(var, _)| Variable::new_unchecked(&*self.document.variables[*var].name))
                .collect(),
            values: sent.iter().map(|(_, value)| (*value).clone()).collect(),
            inlined: can_inline.then(|| self.filled_in(pattern, &parts, |var| constants.get(var).or(sent_value(var)))),
        }
    }

    fn prologue(&self) -> String {
        let base = self.document.base.iter().map(|base| format!("BASE <{base}>\n"));
        let last_of_each = self.document.prefixes.iter().rev().unique_by(|prefix| &self.text[prefix.name.range()]);
        let prefixes = last_of_each.filter_map(|prefix| {
            Some(format!("PREFIX {}: <{}>\n", &self.text[prefix.name.range()], prefix.namespace.as_ref()?))
        });
        base.chain(prefixes.sorted()).collect()
    }

    /// The text of the pattern, with values in the places of their variables.
    fn filled_in<'v>(&self, pattern: &Group, parts: &Parts, value: impl Fn(Var) -> Option<&'v Term>) -> String {
        let written = |value: &Term| if can_be_sent(value) { value.to_sparql() } else { NO_SUCH_TERM.to_owned() };
        let start = pattern.span.start();
        let edits = self.document.substitutions(pattern.span, parts, |var| value(var).map(written));
        let within_pattern =
            |edit: Edit| Edit::replace(Span::new(edit.span.start() - start, edit.span.end() - start), edit.text);
        let edits = edits.into_iter().map(within_pattern).collect_vec();
        apply(&self.text[pattern.span.range()], [edits.as_slice()]).0
    }
}

fn has_path(parts: &Parts) -> bool {
    parts.elements().any(|element| matches!(&element.kind, ElementKind::Triple(triple) if triple.path.link().is_none()))
}
