//! Says why an answer is empty.
//!
//! Only a step that every row must pass can be the cause. So an OPTIONAL never is, and a UNION only if all its branches are.

use super::Evaluator;
use super::matching::step_span;
use super::notes::examples;
use crate::algebra::{self, Expr, Operator, Path, PathKind, Repetition, Triple};
use crate::rdf::{Term, document_of};
use crate::safety::{SelectPlan, Step};
use crate::text::wording::{count, quote};
use crate::text::{LineIndex, Span};

/// A UNION has one cause for each branch.
const MAX_CAUSES: usize = 3;

struct Cause {
    text: String,
    /// A term that was looked up in vain.
    subject: Option<Term>,
}

impl Evaluator<'_> {
    /// Notes for an answer that has turned out to be empty.
    pub fn why_empty(&self) -> Vec<String> {
        let causes = Search { evaluator: self, lines: LineIndex::new(self.text) }.causes();
        let mut absent = self.documents.absent();
        for iri in causes.iter().filter_map(|cause| cause.subject.as_ref()?.iri()) {
            absent.remove(document_of(iri));
        }
        let describe = |Cause { text, subject }| match subject {
            Some(subject) => format!("{text}; {}", self.documents.describe_lookup(&subject)),
            None => text,
        };
        let mut notes: Vec<String> = causes.into_iter().map(describe).collect();
        if !absent.is_empty() {
            let urls = examples(absent.iter().map(|(url, reason)| format!("{url} ({reason})")));
            notes.push(format!("{} found no document: {urls}", count(absent.len(), "lookup")));
        }
        notes
    }
}

struct Search<'s, 'e> {
    evaluator: &'s Evaluator<'e>,
    lines: LineIndex<'s>,
}

impl Search<'_, '_> {
    fn causes(&self) -> Vec<Cause> {
        let head = self.evaluator.query.select.head;
        if self.evaluator.has_used_template.get() {
            return plain(
                "the pattern has rows, but a term of each triple in the template is unbound or not allowed there",
            );
        }
        // A DESCRIBE looks up its resources.
        if self.evaluator.progress.is_unmatched(head) {
            return vec![self.unmatched(head)];
        }
        self.in_select(&self.evaluator.plan.query)
            .unwrap_or_else(|| plain("no row is left after the joins, negations and modifiers"))
    }

    fn in_select(&self, plan: &SelectPlan) -> Option<Vec<Cause>> {
        if plan.select.limit.is_some_and(|limit| limit.value == Some(0)) {
            return Some(plain("LIMIT 0 leaves no row"));
        }
        self.in_steps(&plan.steps)
    }

    fn in_steps(&self, steps: &[Step]) -> Option<Vec<Cause>> {
        let if_unmatched = |span| self.evaluator.progress.is_unmatched(span).then_some(span);
        steps.iter().find_map(|step| match step {
            Step::Match(triple, _) => if_unmatched(step_span(triple)).map(|_| vec![self.in_triple(triple)]),
            Step::Filter { condition, .. } | Step::Nothing(condition) => {
                if_unmatched(condition.span).map(|_| self.in_condition(condition))
            }
            Step::Union(branches) => {
                let causes: Option<Vec<_>> = branches.iter().map(|branch| self.in_steps(branch)).collect();
                Some(causes?.into_iter().flatten().take(MAX_CAUSES).collect())
            }
            Step::Graph(name, steps) => {
                if_unmatched(name.span).map(|_| vec![self.in_graph_name(name)]).or_else(|| self.in_steps(steps))
            }
            Step::Service { name, .. } => if_unmatched(name.span)
                .map(|span| plain(format!("the service {} gave no row that fits", self.cite(span)))),
            Step::Probe(probe) => self.in_steps(&probe.steps),
            Step::Subquery(plan) => self.in_select(plan),
            // Without keys, there is a row even if the pattern has none.
            Step::Aggregate(plan) if !plan.select.keys.is_empty() => self.in_steps(&plan.steps),
            _ => None,
        })
    }

    fn in_condition(&self, condition: &Expr) -> Vec<Cause> {
        let in_pattern = match &condition.operator {
            Operator::Exists(pattern) => self.in_steps(self.evaluator.plan.steps_of_exists(pattern)),
            _ => None,
        };
        in_pattern.unwrap_or_else(|| vec![self.unmatched(condition.span)])
    }

    fn in_graph_name(&self, name: &algebra::Term) -> Cause {
        let mut cause = self.unmatched(name.span);
        let Some(dataset) = self.evaluator.dataset else { return cause };
        match cause.subject.take_if(|graph| !dataset.named.contains(graph)) {
            Some(graph) => cause.text += &format!("; the dataset has no graph {graph}"),
            None if dataset.named.is_empty() => cause.text += "; the dataset has no named graphs",
            None => {}
        }
        cause
    }

    fn in_triple(&self, triple: &Triple) -> Cause {
        let cause = self.unmatched(step_span(triple));
        if triple.path.link().is_some() {
            return cause;
        }
        // If each step matched somewhere, no one document is to blame.
        let Some((part, step)) = self.dead_end(&triple.path) else { return Cause { subject: None, ..cause } };
        let text = if part == triple.path.span {
            cause.text
        } else {
            format!("{}, where the path stops at `{}`", cause.text, quote(self.evaluator.text, part))
        };
        Cause { text, subject: self.evaluator.progress.first_subject(step) }
    }

    /// The part of a path that is needed and never matched, and the first step of it that shows so.
    fn dead_end(&self, path: &Path) -> Option<(Span, Span)> {
        match &path.kind {
            PathKind::Link(_) | PathKind::AnyBut(_) => {
                self.evaluator.progress.is_unmatched(path.span).then_some((path.span, path.span))
            }
            PathKind::Inverse(inner) | PathKind::Repeat(inner, Repetition::OneOrMore) => self.dead_end(inner),
            PathKind::Repeat(..) => None,
            PathKind::Sequence(steps) => steps.iter().find_map(|step| self.dead_end(step)),
            PathKind::Alternative(choices) => {
                let ends: Vec<_> = choices.iter().map(|choice| self.dead_end(choice)).collect::<Option<_>>()?;
                Some((path.span, ends.first()?.1))
            }
        }
    }

    fn unmatched(&self, step: Span) -> Cause {
        Cause {
            text: format!("no row matched {}", self.cite(step)),
            subject: self.evaluator.progress.first_subject(step),
        }
    }

    fn cite(&self, span: Span) -> String {
        format!("`{}` on line {}", quote(self.evaluator.text, span), self.lines.position(span.end()).line)
    }
}

fn plain(text: impl Into<String>) -> Vec<Cause> {
    vec![Cause { text: text.into(), subject: None }]
}
