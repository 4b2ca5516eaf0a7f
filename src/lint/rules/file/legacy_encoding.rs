use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::text::{Encoding, Span};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A file that is not Unicode, and was read as Windows-1252.",
    explanation: "An endpoint expects UTF-8, and will reject or misread every character outside ASCII.",
    bad: "ASK { ?s :name \"Ren⟨E9⟩\" }",
    good: "ASK { ?s :name \"René\" }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    if model.source.encoding() != Encoding::Windows1252 {
        return;
    }
    let span = match model.source.text().char_indices().find(|(_, c)| !c.is_ascii()) {
        Some((start, c)) => Span::new(start, start + c.len_utf8()),
        None => Span::at(0),
    };
    let diagnostic =
        Diagnostic::new(Rule::LegacyEncoding, span, "this file is not UTF-8, and was read as Windows-1252")
            .label("an endpoint would misread this character")
            .help("save it as UTF-8");
    diagnostics.push(diagnostic);
}
