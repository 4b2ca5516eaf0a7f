use crate::algebra::Body;
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::text::Span;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A file with no query and no update in it.",
    explanation: "The standard treats it as an update that does nothing, which is rarely intended. A list of three \
                  or more prefixes is not reported, and neither is a query that is commented out line by line.",
    bad: "# ASK {}",
    good: "ASK {}",
};

/// A file with this many declarations and nothing else is meant to be included in others.
const MIN_SHARED_PREFIXES: usize = 3;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    if !matches!(model.document.body, Body::Empty) || model.document.prefixes.len() >= MIN_SHARED_PREFIXES {
        return;
    }
    // A single comment may have swallowed a query whose line breaks were lost.
    let comments = model.tree.comments.iter();
    if comments.filter(|comment| model.text(**comment).contains(['{', '}'])).count() > 1 {
        return;
    }
    let message = if model.source.text().trim().is_empty() {
        "this file is empty"
    } else {
        "this file has only comments and declarations"
    };
    diagnostics.push(Diagnostic::new(Rule::EmptyFile, Span::at(0), message));
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::EmptyFile;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &[""]);
    }

    #[test]
    fn a_list_of_prefixes_is_not_reported() {
        silent(RULE, "PREFIX a: <a:> PREFIX b: <b:> PREFIX c: <c:>");
        flags(RULE, "PREFIX a: <a:>", &[""]);
    }

    #[test]
    fn a_query_that_is_commented_out_on_purpose_is_not_reported() {
        silent(RULE, "# ASK {\n#   ?s ?p ?o\n# }");
        flags(RULE, "# All triples ASK { ?s ?p ?o }", &[""]);
    }
}
