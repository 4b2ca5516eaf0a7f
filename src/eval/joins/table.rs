//! Evaluates a run of operators as nested loops, and builds its table while that pays off.
//!
//! A table can be far larger than the rows that are ever asked of it, and no size is known in advance. So the loop goes
//! first. The work that it spends without producing rows becomes credit, and the next row with the same key spends that
//! credit on the table. Once the table is complete, rows only probe it. The total stays within a constant factor of the
//! cheaper of the two ways.

use std::cell::{Cell, RefCell};
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::task::Poll;

use futures_util::lock::Mutex;
use futures_util::{StreamExt, stream};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use smallvec::SmallVec;

use super::stage::HashJoin;
use super::value_hash::{ComparedAs, value_hash};
use crate::algebra::Var;
use crate::eval::pipeline::{later, many};
use crate::eval::row::{Item, Row};
use crate::eval::{Environment, Evaluator, Stream};
use crate::rdf::Term;

/// A loop that wastes less work than this is not worth a table.
const LEAST_WASTE: i64 = 32;
/// The work that one row of one operator takes anyway: a search, and a triple.
const WORK_PER_ROW: i64 = 2;
const CREDIT_PER_WASTE: u64 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    Hint,
    Own,
    Constant,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    join_address: usize,
    values: SmallVec<[Option<(Term, Origin)>; 2]>,
    graph_name: Option<Term>,
}

#[derive(Default)]
pub struct Tables<'e>(RefCell<FxHashMap<Key, Rc<Table<'e>>>>);

#[derive(Default)]
struct Table<'e> {
    credit: Cell<u64>,
    /// The rows that are still to come. The lock lets one row at a time take from it.
    source: Mutex<Option<Stream<'e, Item>>>,
    rows: RefCell<Vec<Row>>,
    is_complete: Cell<bool>,
    indexes: RefCell<FxHashMap<ProbeShape, Rc<Index>>>,
}

/// One for each equality.
type Types = SmallVec<[ComparedAs; 4]>;

/// What an index depends on in the rows that probe it.
#[derive(PartialEq, Eq, Hash)]
struct ProbeShape {
    /// The shared variables that have values.
    variables: SmallVec<[Var; 4]>,
    types: Types,
}

/// Positions of rows.
#[derive(Default)]
struct Index {
    by_hash: FxHashMap<u64, SmallVec<[u32; 2]>>,
    /// The types that some row was hashed in.
    types: FxHashSet<Types>,
    /// The rows that leave one of the variables unbound, and so agree with any value.
    partial: Vec<u32>,
}

impl Key {
    fn new(join: &Rc<HashJoin>, item: &Item, environment: &Environment) -> Self {
        let value = |var: &Var| {
            let places = [
                (&*environment.constants, Origin::Constant),
                (&item.row, Origin::Own),
                (&item.frame.hints, Origin::Hint),
            ];
            places.into_iter().find_map(|(row, origin)| Some((row.get(*var)?.clone(), origin)))
        };
        Self {
            join_address: Rc::as_ptr(join).addr(),
            values: join.key.iter().map(value).collect(),
            graph_name: environment.graph_name.clone(),
        }
    }
}

impl<'e> Evaluator<'e> {
    pub(in crate::eval) fn hash_join(
        &'e self,
        join: Rc<HashJoin<'e>>,
        item: Item,
        environment: Environment<'e>,
    ) -> Stream<'e, Item> {
        let key = Key::new(&join, &item, &environment);
        let table = environment.caches().tables.0.borrow().get(&key).cloned();
        let Some(table) = table else { return self.nested_loop(&join, key, item, environment) };
        later(async move {
            self.fill(&table, &join, &key, &environment).await;
            if table.is_complete.get() {
                self.probe(table, &join, item, environment)
            } else {
                self.nested_loop(&join, key, item, environment)
            }
        })
    }

    fn nested_loop(
        &'e self,
        join: &HashJoin<'e>,
        key: Key,
        item: Item,
        environment: Environment<'e>,
    ) -> Stream<'e, Item> {
        let mut items = self.run_stages(environment.caches().planner.loop_stages(join), item, &environment);
        let useful_work = WORK_PER_ROW * join.units.len() as i64;
        let mut waste = 0;
        let poll = move |context: &mut std::task::Context| {
            // Nothing else runs during a poll, so all the work in it is this loop's.
            let before = self.work.get();
            let next = items.poll_next_unpin(context);
            waste += (self.work.get() - before).cast_signed();
            if matches!(next, Poll::Ready(Some(_))) {
                waste -= useful_work;
            }
            if waste >= LEAST_WASTE {
                let table = Rc::clone(environment.caches().tables.0.borrow_mut().entry(key.clone()).or_default());
                table.credit.set(table.credit.get() + CREDIT_PER_WASTE * std::mem::take(&mut waste).unsigned_abs());
            }
            next
        };
        stream::poll_fn(poll).boxed_local()
    }

    /// Adds rows to the table until its credit is spent.
    async fn fill(&'e self, table: &Table<'e>, join: &HashJoin<'e>, key: &Key, environment: &Environment<'e>) {
        let Some(mut source) = table.source.try_lock() else { return };
        let limit = self.work.get() + table.credit.take();
        while !table.is_complete.get() && self.work.get() < limit {
            match source.get_or_insert_with(|| self.table_rows(join, key, environment)).next().await {
                Some(item) => table.rows.borrow_mut().push(item.row),
                None => table.is_complete.set(true),
            }
        }
    }

    /// The rows of the run when only its key is known.
    fn table_rows(&'e self, join: &HashJoin<'e>, key: &Key, environment: &Environment<'e>) -> Stream<'e, Item> {
        let mut constants = Row::clone(&self.parameters);
        let mut own = self.empty_row();
        let mut hints = self.empty_row();
        for (var, entry) in join.key.iter().zip(&key.values) {
            let Some((value, origin)) = entry else { continue };
            let row = match origin {
                Origin::Constant => &mut constants,
                Origin::Own => &mut own,
                Origin::Hint => &mut hints,
            };
            row.set(*var, Some(value.clone()));
        }
        let first = Item::new(own.filled_from(&constants), hints);
        let inner = Environment { constants: Rc::new(constants), ..environment.clone() };
        self.run_stages(environment.caches().planner.table_stages(join), first, &inner)
    }

    fn probe(
        &'e self,
        table: Rc<Table<'e>>,
        join: &HashJoin<'e>,
        item: Item,
        environment: Environment<'e>,
    ) -> Stream<'e, Item> {
        let variables: SmallVec<[Var; 4]> =
            join.shared.iter().copied().filter(|var| item.known(*var).is_some()).collect();
        let outer_values = join
            .equalities
            .iter()
            .map(|equality| self.evaluate_now(equality.outer, &item.seen_by_filter(equality.hinted)));
        // A side that is an error makes its filter false.
        let Some(values) = outer_values.collect::<Option<Vec<Term>>>() else { return many([]) };
        let shape = ProbeShape { variables: variables.clone(), types: types_of(&values).collect() };

        let build = |shape: &ProbeShape| Rc::new(self.index(&table.rows.borrow(), shape, join));
        let index = Rc::clone(table.indexes.borrow_mut().entry(shape).or_insert_with_key(build));
        let hash = |types| hash_of(variables.iter().filter_map(|var| item.known(*var)), &values, types);
        let buckets =
            index.types.iter().map(hash).sorted_unstable().dedup().filter_map(|hash| index.by_hash.get(&hash));
        let positions: Vec<u32> = buckets.flatten().sorted_unstable().chain(&index.partial).copied().collect();
        let joined = many(positions.into_iter().filter_map(move |position| {
            self.count_work();
            let row = &table.rows.borrow()[position as usize];
            item.agrees_with(row).then(|| item.merged(row.clone()))
        }));
        if join.deferred.is_empty() {
            return joined;
        }
        let filters = join.deferred_filters();
        self.fan_out(joined, move |item| self.run_stages(Rc::clone(&filters), item, &environment))
    }

    fn index(&'e self, rows: &[Row], shape: &ProbeShape, join: &HashJoin<'e>) -> Index {
        let mut index = Index::default();
        for (row, position) in rows.iter().zip(0..) {
            let inner_values = join.equalities.iter().map(|equality| self.evaluate_now(equality.inner, row));
            if shape.variables.iter().any(|var| row.get(*var).is_none()) {
                index.partial.push(position);
            } else if let Some(values) = inner_values.collect::<Option<Vec<Term>>>() {
                let types = types_of(&values).zip(&shape.types).map(|(own, outer)| own.max(*outer)).collect();
                let hash = hash_of(shape.variables.iter().filter_map(|var| row.get(*var)), &values, &types);
                index.by_hash.entry(hash).or_default().push(position);
                index.types.insert(types);
            }
        }
        index
    }
}

fn types_of(values: &[Term]) -> impl Iterator<Item = ComparedAs> {
    values.iter().map(|value| ComparedAs::of(value.rdf().as_ref()))
}

fn hash_of<'t>(terms: impl Iterator<Item = &'t Term>, values: &[Term], types: &Types) -> u64 {
    let mut hasher = FxHasher::default();
    for term in terms {
        term.hash(&mut hasher);
    }
    for (value, compared_as) in values.iter().zip(types) {
        (compared_as, value_hash(value.rdf().as_ref(), *compared_as)).hash(&mut hasher);
    }
    hasher.finish()
}
