//! The tree reproduces its text, and errors lie inside it.
#![no_main]

use sparqlint_fuzz::{assert_diagnostics_inside, settings};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut settings = settings(text);
    settings.select(&[]);
    let analysis = sparqlint::analyze(text, &settings);
    assert_eq!(analysis.text_of_tree(), analysis.source().text());
    assert_diagnostics_inside(&analysis);
});
