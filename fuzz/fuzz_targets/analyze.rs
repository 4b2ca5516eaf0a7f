//! The rules, the plan and the editor's questions never panic, and point inside the text.
#![no_main]

use sparqlint::editor;
use sparqlint_fuzz::{assert_diagnostics_inside, assert_inside, settings};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let analysis = sparqlint::analyze(text, &settings(text));
    assert_diagnostics_inside(&analysis);
    let actions = analysis.diagnostics().iter().take(3).flat_map(|found| editor::actions(&analysis, found));
    assert_inside(&analysis, actions.flat_map(|action| action.edits).map(|edit| edit.span));
    assert_inside(&analysis, editor::tokens(&analysis).into_iter().map(|(span, _)| span));
    assert_inside(&analysis, editor::hints(&analysis).into_iter().map(|hint| sparqlint::Span::at(hint.offset)));
    assert_inside(&analysis, editor::headings(&analysis).into_iter().map(|heading| heading.focus));
    if let Some(offset) = analysis.source().text().rfind(['?', ':']) {
        assert_inside(&analysis, editor::hover(&analysis, offset).map(|(span, _)| span));
        assert_inside(&analysis, [editor::completions(&analysis, offset + 1).0]);
        assert_inside(&analysis, editor::rename(&analysis, offset, "x").into_iter().flatten().map(|edit| edit.span));
    }
});
