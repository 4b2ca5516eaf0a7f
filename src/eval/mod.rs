//! Executes a plan against a Web.
//!
//! Rows stream through the steps of the plan. A nested pattern must be evaluated without the variables around it, yet
//! it may need their values to know what to look up. So a row in progress has two parts: its *own* bindings, and
//! *hints*, the values of the row that it will be joined with.
//!
//! ```sparql
//! :tim :knows ?friend .
//! { ?friend :age ?age  OPTIONAL { ?age :label ?name } }
//! :tim :name ?name .
//! ```
//!
//! The inner group starts with no own bindings, and with hints such as `?friend = :bob, ?name = "Tim"`. Its first
//! pattern looks up the hint `:bob`, and binds `?friend` and `?age`. The OPTIONAL sees only these two, so it may find
//! another `?name`. Such a row disagrees with the hints and is dropped, as the join would drop it.
//! Had the OPTIONAL seen the hint, it would have found no match and wrongly kept the row.

mod aggregates;
mod closure;
mod documents;
mod empty;
mod expression;
mod forms;
mod joins;
mod matching;
mod modifiers;
mod notes;
mod offline;
mod order;
mod paths;
mod pipeline;
mod row;
mod service;
mod similar;
mod steps;
mod subquery;
mod trace;
mod web;

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;

pub use documents::{Dataset, Documents};
pub use expression::unsupported_function;
pub use forms::Output;
use futures_util::StreamExt;
use futures_util::stream::LocalBoxStream;
pub use joins::nesting;
pub use offline::{Calculator, Offline};
use row::Row;
use rustc_hash::FxHashMap;
pub use trace::{Outcome, Trace};
pub use web::Web;

use crate::algebra::{self, Document, Query, Var};
use crate::rdf::snapshot::TimeAndSeed;
use crate::rdf::{Graph, Term};
use crate::safety::Plan;
use crate::text::Span;

type Stream<'e, T> = LocalBoxStream<'e, T>;

/// A plan nests deeper than its query where a pattern after an OPTIONAL must be evaluated before it.
pub const MAX_NESTING: usize = 2048;

/// Each level of a plan may hold nested runs of hash joins, which take several times the stack of a level of syntax.
pub fn stack_levels(nesting: usize) -> usize {
    32 + 4 * nesting
}

/// A query that is ready to be evaluated.
#[derive(Clone, Copy)]
pub struct Input<'e> {
    pub text: &'e str,
    pub document: &'e Document,
    pub query: &'e Query,
    pub plan: &'e Plan<'e>,
    pub parameters: &'e [(Var, Term)],
    pub documents: &'e Documents<'e>,
    pub time_and_seed: &'e TimeAndSeed,
}

pub struct Evaluator<'e> {
    text: &'e str,
    document: &'e Document,
    query: &'e Query,
    plan: &'e Plan<'e>,
    documents: &'e Documents<'e>,
    dataset: Option<&'e Dataset>,
    /// How many rows may wait for lookups at each step. With 1, rows come in a fixed order.
    window: usize,
    parameters: Rc<Row>,
    functions: expression::Functions,
    constants: RefCell<FxHashMap<*const algebra::Term, Option<Term>>>,
    /// How many triples and rows have been read. It decides when a hash table pays off.
    work: Cell<u64>,
    /// The evaluation stops after this much work.
    max_work: u64,
    progress: trace::Progress,
    /// Whether a row has reached the template of a CONSTRUCT.
    has_used_template: Cell<bool>,
}

/// What stays the same throughout a pattern.
#[derive(Clone)]
struct Environment<'e> {
    /// The parameters and, inside EXISTS, the outer row.
    constants: Rc<Row>,
    /// `None` for the contexts of the Web.
    graph: Option<Arc<Graph>>,
    /// `None` outside GRAPH.
    graph_name: Option<Term>,
    /// Weak, because the caches hold streams, which hold an environment.
    caches: Weak<Caches<'e>>,
}

/// Work that is shared between rows. It lives as long as the answer's stream.
struct Caches<'e> {
    planner: joins::Planner<'e>,
    tables: joins::Tables<'e>,
    subqueries: subquery::Cache<'e>,
    reachability: closure::Cache,
    path_ends: paths::Cache<'e>,
}

impl<'e> Environment<'e> {
    fn caches(&self) -> Rc<Caches<'e>> {
        self.caches.upgrade().expect("the answer's stream owns the caches")
    }
}

impl<'e> Evaluator<'e> {
    /// `dataset` is `None` on the Web.
    pub fn new(input: Input<'e>, dataset: Option<&'e Dataset>, window: usize) -> Self {
        let Input { text, document, query, plan, parameters, documents, time_and_seed } = input;
        let mut row = Row::empty(document.variables.count());
        for (var, value) in parameters {
            row.set(*var, Some(value.clone()));
        }
        Self {
            text,
            document,
            query,
            plan,
            documents,
            dataset,
            window,
            parameters: Rc::new(row),
            functions: expression::Functions::new(time_and_seed),
            constants: RefCell::default(),
            work: Cell::new(0),
            max_work: u64::MAX,
            progress: trace::Progress::default(),
            has_used_template: Cell::new(false),
        }
    }

    pub fn answer(&'e self) -> Stream<'e, Output> {
        let caches = Rc::new(Caches {
            planner: joins::Planner::new(&self.document.variables),
            tables: Default::default(),
            subqueries: Default::default(),
            reachability: Default::default(),
            path_ends: Default::default(),
        });
        let environment = Environment {
            constants: Rc::clone(&self.parameters),
            graph: self.dataset.map(|dataset| Arc::clone(&dataset.default)),
            graph_name: None,
            caches: Rc::downgrade(&caches),
        };
        let keep_caches_alive = move |_: &Output| {
            let _owned = &caches;
        };
        self.outputs(environment).inspect(keep_caches_alive).boxed_local()
    }

    fn empty_row(&self) -> Row {
        Row::empty(self.document.variables.count())
    }

    /// Notes that a step was tried, and whether anything comes of it.
    fn tracked<T: 'e>(&'e self, step: Span, subject: Option<&Term>, found: Stream<'e, T>) -> Stream<'e, T> {
        if self.progress.note_attempt(step, subject) {
            return found;
        }
        found.inspect(move |_| self.progress.note_match(step)).boxed_local()
    }

    fn count_work(&self) {
        self.add_work(1);
    }

    /// Returns whether the work is still within its limit.
    fn add_work(&self, amount: u64) -> bool {
        self.work.set(self.work.get() + amount);
        let is_within_limit = self.work.get() <= self.max_work;
        if !is_within_limit {
            self.documents.stop();
        }
        is_within_limit
    }
}
