use crate::algebra::{Path, PathKind, Repetition, Triple};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::text::Span;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A `?`, `*` or `+` that stands apart from its property and looks like a slip.",
    explanation: "It still applies to the property. With `?` or `*`, the pattern also matches every node with itself. \
                  A space before `*` or `+` is a common style, so these are reported only if they touch the object \
                  instead, or are on another line.",
    bad: "SELECT * { ?word :plural ? ?form }",
    good: "SELECT * { ?word :plural ?form }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for (_, triple) in model.parts.triples() {
        diagnostics.extend(check_path(model, triple, &triple.path));
    }
}

/// Looks at the last step only, since a modifier before `/` or `|` cannot belong to the object.
fn check_path(model: &Model, triple: &Triple, path: &Path) -> Option<Diagnostic> {
    let (inner, repetition) = match &path.kind {
        PathKind::Repeat(inner, repetition) => (inner, *repetition),
        PathKind::Sequence(parts) | PathKind::Alternative(parts) => return check_path(model, triple, parts.last()?),
        PathKind::Inverse(inner) => return check_path(model, triple, inner),
        PathKind::Link(_) | PathKind::AnyBut(_) => return None,
    };
    let gap = model.text(Span::new(inner.span.end(), path.span.end())).strip_suffix(['?', '*', '+'])?;
    if gap.is_empty() || !gap.trim().is_empty() || model.text(inner.span).ends_with(')') {
        return None;
    }
    let touches_object = path.span.end() == triple.object.span.start();
    if repetition != Repetition::ZeroOrOne && !touches_object && !gap.contains('\n') {
        return None;
    }
    let span = Span::new(path.span.end() - 1, path.span.end());
    let effect =
        if repetition == Repetition::ZeroOrOne { "makes the property optional" } else { "repeats the property" };
    let message = format!("this `{}` {effect}, although it stands apart from it", model.text(span));
    let diagnostic = Diagnostic::new(Rule::DetachedPathModifier, span, message);
    Some(diagnostic.help("remove it; if it is intended, write it directly after the property"))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::DetachedPathModifier;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["SELECT * { ?s :p/:q ??o . ?s :r +?v }"]);
    }

    #[test]
    fn a_spacing_style_is_not_reported() {
        silent(RULE, "SELECT * { ?s :p * ?a ; :q? ?b ; :r ? / :s ?c ; ( :t | :u ) ? ?d ; (:v ?) ?e }");
    }
}
