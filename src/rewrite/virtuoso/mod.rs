//! Virtuoso's syntax and functions. The standard forms were compared with Virtuoso 7.2.5.

mod clauses;
mod expressions;
mod like;
mod patterns;
mod updates;

use super::file::File;
use super::report::Report;

pub fn check(file: &File, report: &mut Report) {
    clauses::check(file, report);
    expressions::check(file, report);
    like::check(file, report);
    patterns::check(file, report);
    updates::check(file, report);
}
