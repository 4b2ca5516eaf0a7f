//! Matches one triple pattern.

use std::sync::Arc;

use super::notes::Shortfall;
use super::pipeline::{filter_map, later, many};
use super::row::Item;
use super::{Environment, Evaluator, Stream};
use crate::algebra::{self, Path, PathKind, Repetition, TermKind, Triple, Var};
use crate::rdf::{Graph, Term};
use crate::safety::Needs;
use crate::text::Span;

/// The subject is left out, since it may be far away, before a `;`.
pub fn step_span(triple: &Triple) -> Span {
    triple.path.span.to(triple.object.span)
}

impl<'e> Evaluator<'e> {
    /// The value of a term that holds no variable.
    pub(super) fn constant(&self, term: &algebra::Term) -> Option<Term> {
        let iri = || term.iri().map(|iri| Term::new(oxrdf::NamedNode::new_unchecked(iri)));
        let make = || iri().or_else(|| term.literal().cloned().map(Term::new));
        match term.kind {
            TermKind::Triple(_) => self.value_of(term, &|_| None),
            _ => self.constants.borrow_mut().entry(std::ptr::from_ref(term)).or_insert_with(make).clone(),
        }
    }

    /// `None` if a variable in it has no value.
    pub(super) fn value_of(&self, term: &algebra::Term, value: &dyn Fn(Var) -> Option<Term>) -> Option<Term> {
        match &term.kind {
            TermKind::Variable(var) => value(*var),
            TermKind::Triple(triple) => self.instantiate(triple, value).map(Term::new),
            _ => self.constant(term),
        }
    }

    pub(super) fn instantiate(&self, triple: &Triple, value: &dyn Fn(Var) -> Option<Term>) -> Option<oxrdf::Triple> {
        Term::triple([
            &self.value_of(&triple.subject, value)?,
            &self.value_of(triple.path.link()?, value)?,
            &self.value_of(&triple.object, value)?,
        ])
    }

    /// Binds the variables of a term so that it becomes the value. Returns whether it could.
    fn unify(&self, term: &algebra::Term, value: &Term, item: &mut Item) -> bool {
        match (&term.kind, value.rdf()) {
            (TermKind::Variable(var), _) => item.bind(*var, value),
            (TermKind::Triple(pattern), oxrdf::Term::Triple(triple)) => {
                self.unify_triple(pattern, &Term::parts_of((**triple).clone()), item)
            }
            _ => self.constant(term).as_ref() == Some(value),
        }
    }

    fn unify_triple(&self, pattern: &Triple, [subject, predicate, object]: &[Term; 3], item: &mut Item) -> bool {
        let link = pattern.path.link();
        self.unify(&pattern.subject, subject, item)
            && link.is_some_and(|link| self.unify(link, predicate, item))
            && self.unify(&pattern.object, object, item)
    }

    /// No rows, for a computed term that turned out to have no value.
    pub(super) fn unbound(&self, term: &algebra::Term) -> Stream<'e, Item> {
        if let Some(var) = term.var() {
            let variable = self.document.variables[var].to_string();
            self.documents.notes().add_shortfall(Shortfall::FailedExpression { variable });
        }
        many([])
    }

    pub(super) fn match_triple(
        &'e self,
        triple: &'e Triple,
        needs: Option<Needs>,
        item: Item,
        environment: Environment<'e>,
    ) -> Stream<'e, Item> {
        let known = |term| self.value_of(term, &|var| item.known(var).cloned());
        let subject = known(&triple.subject);
        let object = known(&triple.object);
        for (term, value) in
            needs.iter().flat_map(|needs| needs.select((&triple.subject, &subject), (&triple.object, &object)))
        {
            if value.is_none() {
                return self.unbound(term);
            }
        }
        let start = needs.and_then(|needs| needs.select(&subject, &object).next()?.clone());

        let found = if let Some(link) = triple.path.link() {
            let triples = self.triples([subject, known(link), object], &environment);
            filter_map(triples, move |values| {
                let mut item = item.clone();
                self.unify_triple(triple, &values, &mut item).then_some(item)
            })
        } else {
            filter_map(self.path_ends(triple, subject, object, environment), move |(subject, object)| {
                let mut item = item.clone();
                (self.unify(&triple.subject, &subject, &mut item) && self.unify(&triple.object, &object, &mut item))
                    .then_some(item)
            })
        };
        self.tracked(step_span(triple), start.as_ref(), found)
    }

    /// On the Web, a path of no steps matches any known term. In a graph, the standard applies: it matches the nodes of
    /// the graph, and a constant that stands at its end.
    fn path_ends(
        &'e self,
        triple: &'e Triple,
        subject: Option<Term>,
        object: Option<Term>,
        environment: Environment<'e>,
    ) -> Stream<'e, (Term, Term)> {
        let is_foreign = |term: &&Term| environment.graph.as_ref().is_some_and(|graph| !graph.has_node(term));
        let Some(foreign) = subject.iter().chain(&object).find(is_foreign).cloned() else {
            return self.pairs(&triple.path, subject, object, environment);
        };
        let is_constant = |term| self.value_of(term, &|var| environment.constants.get(var).cloned()).is_some();
        let count = empty_matches(&triple.path, is_constant(&triple.subject), is_constant(&triple.object));
        many(std::iter::repeat_n((foreign.clone(), foreign), count).inspect(|_| self.count_work()))
    }

    /// On the Web, only a known subject has triples.
    pub(super) fn triples(&'e self, pattern: [Option<Term>; 3], environment: &Environment) -> Stream<'e, [Term; 3]> {
        self.count_work();
        match (&environment.graph, pattern[0].clone()) {
            (Some(graph), _) => self.search(Arc::clone(graph), &pattern),
            (None, None) => many([]),
            (None, Some(subject)) => later(async move {
                let context = self.documents.context(&subject, &pattern).await;
                context.map_or_else(|| many([]), |graph| self.search(graph, &pattern))
            }),
        }
    }

    fn search(&'e self, graph: Arc<Graph>, pattern: &[Option<Term>; 3]) -> Stream<'e, [Term; 3]> {
        let pattern = pattern.each_ref().map(Option::as_ref);
        let mut found = Arc::clone(&graph).matching(pattern).peekable();
        if found.peek().is_none() {
            self.documents.notes().check_predicate(&graph, pattern);
        }
        many(found.inspect(|_| self.count_work()))
    }
}

/// In how many ways a path joins a term that is not in the graph to itself, given which of its ends are constants.
fn empty_matches(path: &Path, left: bool, right: bool) -> usize {
    match &path.kind {
        _ if !left && !right => 0,
        PathKind::Link(_) | PathKind::AnyBut(_) => 0,
        PathKind::Inverse(inner) => empty_matches(inner, right, left),
        PathKind::Repeat(inner, Repetition::OneOrMore) => empty_matches(inner, left, !left).min(1),
        PathKind::Repeat(..) => 1,
        PathKind::Alternative(choices) => choices.iter().map(|choice| empty_matches(choice, left, right)).sum(),
        // The steps are joined on fresh variables.
        PathKind::Sequence(steps) => {
            let of_step = |(index, step)| empty_matches(step, left && index == 0, right && index + 1 == steps.len());
            steps.iter().enumerate().map(of_step).fold(1, usize::saturating_mul)
        }
    }
}
