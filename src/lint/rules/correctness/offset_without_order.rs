use crate::algebra::{ElementKind, Group};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "OFFSET without ORDER BY.",
    explanation: "Without ORDER BY, the order of the rows is undefined, so pages may repeat or miss rows.",
    bad: "SELECT * { ?s :name ?name } LIMIT 100 OFFSET 100",
    good: "SELECT * { ?s :name ?name } ORDER BY ?s ?name LIMIT 100 OFFSET 100",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for select in &model.parts.selects {
        let Some(offset) = select.offset else { continue };
        let may_be_ordered = !select.order.is_empty() || select.is_partial || is_ordered_subquery(&select.pattern);
        if offset.value == Some(0) || may_be_ordered {
            continue;
        }
        let message = "without ORDER BY, this OFFSET may skip different rows on each run";
        diagnostics.push(Diagnostic::new(Rule::OffsetWithoutOrder, offset.span, message).help("add ORDER BY"));
    }
}

/// Paging around an ordered subquery is the usual way to avoid Virtuoso's limit on sorted rows.
fn is_ordered_subquery(group: &Group) -> bool {
    let [only] = group.elements.as_slice() else { return false };
    match &only.kind {
        ElementKind::Subquery(select) => !select.order.is_empty(),
        ElementKind::Group(inner) => is_ordered_subquery(inner),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::OffsetWithoutOrder;

    #[test]
    fn only_an_offset_that_can_go_wrong_is_flagged() {
        flags(RULE, "SELECT * { { SELECT * { ?s ?p ?o } OFFSET 5 } } ORDER BY ?s", &["OFFSET 5"]);
        silent(RULE, "SELECT * { ?s ?p ?o } OFFSET 0");
        silent(RULE, "SELECT * { { SELECT * { ?s ?p ?o } ORDER BY ?s } } OFFSET 5");
    }
}
