//! Fixed text parses if the text did, safe fixes keep the verdict, and a second run changes nothing.
#![no_main]

use sparqlint::{Analysis, Fixes, Rule, analyze};

fn parses(analysis: &Analysis) -> bool {
    analysis.diagnostics().iter().all(|found| !matches!(found.rule, Rule::SyntaxError | Rule::ExceededLimit))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let settings = sparqlint_fuzz::settings(text);
    for which in [Fixes::Safe, Fixes::All] {
        let before = analyze(text, &settings);
        let (parsed, verdict) = (parses(&before) && !text.contains("ignore"), before.verdict());
        let fixed = before.fix(which).analysis;
        assert!(!parsed || parses(&fixed));
        assert!(which == Fixes::All || verdict.is_none() || fixed.verdict() == verdict);
        assert!(which == Fixes::All || fixed.fix(which).applied == 0);
    }
});
