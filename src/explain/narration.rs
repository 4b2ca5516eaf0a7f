//! A plan in words, for `explain` and for the editor.

use rustc_hash::FxHashSet;

use crate::algebra::{Document, Expr, Term, Triple, Var};
use crate::safety::{Needs, Plan, SelectPlan, Step};
use crate::text::Span;
use crate::text::wording::{count, list, quote};
use crate::vocabulary::terms::RDF;

/// A step of a plan, or the heading of some nested steps.
pub struct Sentence {
    pub depth: usize,
    /// `None` for a heading.
    pub number: Option<usize>,
    pub kind: Action,
    pub text: String,
    pub span: Span,
    /// The variables that it is the first to bind.
    pub binds: Vec<Var>,
    /// The triple pattern that it matches. Spans cannot tell apart the triples of a collection.
    pub triple: Option<*const Triple>,
}

/// What a sentence is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// A triple pattern that is matched by looking up IRIs.
    Lookup,
    /// A triple pattern that is matched in data that is already there.
    Match,
    Values,
    /// A variable that gets its values from the IRIs in a FILTER.
    #[serde(rename = "pin")]
    FilterConstants,
    /// The search for the values that a variable can have.
    Probe,
    Bind,
    Filter,
    Graph,
    Service,
    Aggregate,
    Vendor,
    Union,
    Optional,
    Minus,
    Exists,
    Subquery,
}

struct Narrator<'a> {
    text: &'a str,
    document: &'a Document,
    plan: &'a Plan<'a>,
    sentences: Vec<Sentence>,
    depth: usize,
    step_count: usize,
    bound: FxHashSet<Var>,
    /// The members of `bound` in the order that they were added, so that those of a branch can be removed.
    binding_order: Vec<Var>,
}

pub fn narrate<'a>(text: &'a str, document: &'a Document, plan: &'a Plan<'a>) -> Vec<Sentence> {
    let mut narrator = Narrator {
        text,
        document,
        plan,
        sentences: Vec::new(),
        depth: 0,
        step_count: 0,
        bound: FxHashSet::default(),
        binding_order: Vec::new(),
    };
    narrator.select(&plan.query);
    narrator.sentences
}

pub fn term_text(text: &str, document: &Document, term: &Term) -> String {
    match term.var() {
        Some(var) => document.variables[var].to_string(),
        None => quote(text, term.span),
    }
}

/// The path as it is written. A collection or a reified triple has predicates that are not written, such as `rdf:first`.
pub fn path_text(text: &str, triple: &Triple) -> String {
    let written = &text[triple.path.span.range()];
    let is_implied = ["(", "<<", "~", "{|"].iter().any(|start| written.starts_with(start));
    let rdf_name = triple.path.link().and_then(Term::iri).and_then(|iri| iri.strip_prefix(RDF));
    match rdf_name {
        Some(name) if is_implied => format!("rdf:{name}"),
        _ => quote(text, triple.path.span),
    }
}

impl<'a> Narrator<'a> {
    fn select(&mut self, plan: &'a SelectPlan) {
        self.steps(&plan.steps);
        for expression in plan.select.expressions() {
            // The conditions of HAVING are among the steps.
            if !plan.select.having.iter().any(|condition| std::ptr::eq(condition, expression)) {
                self.exists(expression);
            }
        }
    }

    fn steps(&mut self, steps: &'a [Step]) {
        for step in steps {
            self.step(step);
        }
    }

    fn step(&mut self, step: &'a Step) {
        let variables = &self.document.variables;
        match step {
            Step::Match(triple, needs) => self.triple(triple, *needs),
            Step::Values(values) => {
                let columns = values.columns.iter().map(|column| column.var);
                let names = list(columns.clone().map(|var| &variables[var]), "and");
                let text = format!("take {names} from VALUES ({})", count(values.rows.len(), "row"));
                self.add_step(Action::Values, values.span, text, columns);
            }
            Step::Pin(var, iris) => {
                let choices = list(iris.iter().map(|iri| self.term(iri)), "or");
                let text = format!("take {} from the FILTER: {choices}", variables[*var]);
                let span = iris.first().map(|iri| iri.span).unwrap_or_default();
                self.add_step(Action::FilterConstants, span, text, [*var]);
            }
            Step::Probe(probe) => {
                let heading = format!("to list the candidates for {}:", variables[probe.var]);
                self.branch(Action::Probe, &heading, &probe.steps);
                self.binding_order.extend(self.bound.insert(probe.var).then_some(probe.var));
            }
            Step::Nothing(condition) => {
                let text = format!("give no rows, since {} is never true", quote(self.text, condition.span));
                self.add_step(Action::Filter, condition.span, text, []);
            }
            Step::Open | Step::Close => {}
            Step::Union(branches) => {
                for (index, branch) in branches.iter().enumerate() {
                    let heading = if index == 0 { "first branch of the UNION:" } else { "next branch of the UNION:" };
                    self.branch(Action::Union, heading, branch);
                }
            }
            Step::Optional(steps) => self.branch(Action::Optional, "optionally:", steps),
            Step::Minus(steps, _) => self.branch(Action::Minus, "remove the rows that match:", steps),
            Step::Bind(bind) => {
                self.exists(&bind.value);
                let text = format!("compute {} as {}", variables[bind.target.var], quote(self.text, bind.value.span));
                self.add_step(Action::Bind, bind.target.span, text, [bind.target.var]);
            }
            Step::Filter { condition, .. } => {
                self.exists(condition);
                let text = format!("keep the rows where {}", quote(self.text, condition.span));
                self.add_step(Action::Filter, condition.span, text, []);
            }
            Step::Graph(name, steps) => {
                let article = if self.has_many_values(name) { "each" } else { "the" };
                let text = format!("read {article} document {}, and in it:", self.term(name));
                self.add_step(Action::Graph, name.span, text, name.var());
                self.indented(|narrator| narrator.steps(steps));
            }
            Step::Service { name, pattern, .. } => {
                let text = format!("send the pattern, with the bindings so far, to {}", self.each(name));
                self.add_step(Action::Service, name.span, text, pattern.bindings.iter().map(|(var, _)| var));
            }
            Step::Subquery(plan) => {
                self.add_heading(Action::Subquery, "in the subquery:");
                self.indented(|narrator| narrator.select(plan));
            }
            Step::Aggregate(plan) => {
                self.steps(&plan.steps);
                let span = plan.select.group_clause.unwrap_or(plan.select.head);
                self.add_step(Action::Aggregate, span, "group the rows".to_owned(), []);
            }
            Step::Vendor(span) if span.range().is_empty() => {}
            Step::Vendor(span) => {
                let text = format!("leave {} to the store", quote(self.text, *span));
                self.add_step(Action::Vendor, *span, text, []);
            }
        }
    }

    fn triple(&mut self, triple: &Triple, needs: Option<Needs>) {
        let Triple { subject, object, .. } = triple;
        let path = path_text(self.text, triple);
        let text = match needs {
            Some(Needs::Left) => self.lookup(subject, &path, object),
            Some(Needs::Right) => self.lookup(object, &format!("{path} backwards"), subject),
            Some(Needs::Both) => {
                format!("look up {} and {}, check that {path} joins them", self.each(subject), self.each(object))
            }
            None => format!("match {} {path} {}", self.term(subject), self.term(object)),
        };
        let action = if needs.is_some() { Action::Lookup } else { Action::Match };
        let mut variables = Vec::new();
        triple.each_variable(&mut |var, _| variables.push(var));
        self.add_step(action, triple.path.span.to(object.span), text, variables).triple = Some(triple);
    }

    fn lookup(&self, from: &Term, path: &str, to: &Term) -> String {
        let is_unbound = |var| !self.bound.contains(&var) && !self.document.variables.is_parameter(var);
        if to.var().is_some_and(is_unbound) {
            format!("look up {}, follow {path} to {}", self.each(from), self.term(to))
        } else {
            format!("look up {}, check that {path} leads to {}", self.each(from), self.term(to))
        }
    }

    fn exists(&mut self, expression: &Expr) {
        expression.each_exists(&mut |group| {
            let steps = self.plan.steps_of_exists(group);
            self.branch(Action::Exists, "to test EXISTS:", steps);
        });
    }

    /// Nested steps whose variables may be unbound afterwards.
    fn branch(&mut self, action: Action, heading: &str, steps: &'a [Step]) {
        let bound_before = self.binding_order.len();
        self.add_heading(action, heading);
        self.indented(|narrator| narrator.steps(steps));
        for var in self.binding_order.drain(bound_before..) {
            self.bound.remove(&var);
        }
    }

    fn indented(&mut self, narrate: impl FnOnce(&mut Self)) {
        self.depth += 1;
        narrate(self);
        self.depth -= 1;
    }

    fn add_step(
        &mut self,
        kind: Action,
        span: Span,
        text: String,
        variables: impl IntoIterator<Item = Var>,
    ) -> &mut Sentence {
        let binds: Vec<Var> = variables.into_iter().filter(|var| self.bound.insert(*var)).collect();
        self.binding_order.extend(&binds);
        self.step_count += 1;
        let number = Some(self.step_count);
        self.sentences.push(Sentence { depth: self.depth, number, kind, text, span, binds, triple: None });
        self.sentences.last_mut().expect("a sentence was just added")
    }

    fn add_heading(&mut self, kind: Action, text: &str) {
        self.sentences.push(Sentence {
            depth: self.depth,
            number: None,
            kind,
            text: text.to_owned(),
            span: Span::default(),
            binds: Vec::new(),
            triple: None,
        });
    }

    fn term(&self, term: &Term) -> String {
        term_text(self.text, self.document, term)
    }

    /// The term, after "each" if it can have many values.
    fn each(&self, term: &Term) -> String {
        if self.has_many_values(term) { format!("each {}", self.term(term)) } else { self.term(term) }
    }

    fn has_many_values(&self, term: &Term) -> bool {
        term.var().is_some_and(|var| !self.document.variables.is_parameter(var))
    }
}
