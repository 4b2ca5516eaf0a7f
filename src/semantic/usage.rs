//! The file's patterns and their mismatches with the data, which the vocabulary and data rules share.

use super::Model;
use super::conformance::blocks::blocks;
use super::conformance::matching::{Mismatch, find_mismatches};
use super::conformance::names::Names;
use super::conformance::term_uses::Usage;
use super::updates::decides_deletion;

pub fn usage<'m, 'a>(model: &'m Model<'a>) -> &'m Usage<'a> {
    model.cache.usage.get_or_init(|| {
        let text = model.source.text();
        let blocks = blocks(text, model.document, &model.parts, |span| decides_deletion(model, span));
        Usage::new(blocks, Names::new(text, model.document, model.settings))
    })
}

pub fn mismatches<'m, 'a>(model: &'m Model<'a>) -> &'m [Mismatch<'a>] {
    let find = || find_mismatches(&usage(model).blocks, model.settings, model.document.gaps.pattern);
    model.cache.mismatches.get_or_init(find)
}
