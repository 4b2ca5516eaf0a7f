//! The stage that reaches a limit reports this rule.

use crate::lint::RuleDocs;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A file that is too large or too deeply nested to check.",
    explanation: "The limits are far above the size of handwritten queries. They stop a broken or hostile file from \
                  using too much memory or time.",
    bad: "ASK ⟨300 × {⟩ ⟨300 × }⟩",
    good: "ASK ⟨200 × {⟩ ⟨200 × }⟩",
};
