use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::Restriction;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::text::{Encoding, Span};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A UTF-8 file that starts with a byte-order mark.",
    explanation: "Some endpoints reject the query if the file is sent unchanged.",
    bad: "⟨EF BB BF⟩ASK {}",
    good: "ASK {}",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    if model.source.has_byte_order_mark()
        && model.source.encoding() == Encoding::Utf8
        && !model.engine().refuses(Restriction::ByteOrderMark)
    {
        let message = "this file starts with a byte-order mark, which some endpoints reject";
        diagnostics
            .push(Diagnostic::new(Rule::ByteOrderMark, Span::at(0), message).help("save it as UTF-8 without one"));
    }
}
