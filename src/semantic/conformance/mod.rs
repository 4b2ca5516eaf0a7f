//! Compares a query with the user's vocabularies and data.
//!
//! `blocks` turns the query into lists of edges that must match together. `term_uses` lists its classes and
//! properties, and `matching` runs it on the data's summary.

pub mod blocks;
pub mod comparisons;
pub mod declared;
pub mod describe;
pub mod matching;
pub mod names;
pub mod paths;
pub mod suggestions;
pub mod term_uses;

use matching::{Mismatch, find_mismatches};
use names::Names;
use term_uses::Usage;

use super::Model;
use super::updates::decides_deletion;

pub fn usage<'m, 'a>(model: &'m Model<'a>) -> &'m Usage<'a> {
    model.cache.usage.get_or_init(|| {
        let text = model.source.text();
        let blocks = blocks::blocks(text, model.document, &model.parts, |span| decides_deletion(model, span));
        Usage::new(blocks, Names::new(text, model.document, model.settings))
    })
}

pub fn mismatches<'m, 'a>(model: &'m Model<'a>) -> &'m [Mismatch<'a>] {
    let find = || find_mismatches(&usage(model).blocks, model.settings, model.document.gaps.pattern);
    model.cache.mismatches.get_or_init(find)
}
