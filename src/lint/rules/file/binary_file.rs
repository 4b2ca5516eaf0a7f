//! `analysis` reports this rule when it cannot decode a file.

use crate::lint::RuleDocs;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A file that is not text in any encoding that sparqlint reads.",
    explanation: "Save it as UTF-8, or exclude it if it is not a query.",
    bad: "⟨1F 8B 08 00 00 00 00 00 00 03⟩",
    good: "ASK {}",
};
