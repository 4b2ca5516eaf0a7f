//! Keeps joins from taking quadratic time.
//!
//! The steps of a plan form nested loops. That is fast while each step starts from a value of the row, and slow when
//! a run of steps does the same work again for every row:
//!
//! ```sparql
//! :root :member ?y .     # for each ?y,
//! :root :banned ?x .     #   for each ?x,
//! ?x :knows ?y .         #     test one link
//! ```
//!
//! The last two steps need nothing from the row, and only meet it on `?y`. So they are evaluated once, without `?y`,
//! into a table that each row then probes. A run that does need some variables has a table for each of their values.
//!
//! `usage` says what each step needs and binds, `ordering` puts connected steps next to each other, `planner` finds the
//! runs, and `table` builds a table once the nested loop has cost as much as the table would.

mod operator;
mod ordering;
mod planner;
mod stage;
mod table;
mod usage;
mod value_hash;

pub use operator::{Operator, Pin, nesting};
pub use planner::Planner;
pub use stage::Stage;
pub use table::Tables;
