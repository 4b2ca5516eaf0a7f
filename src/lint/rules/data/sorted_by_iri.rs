use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::conformance::describe;
use crate::semantic::conformance::matching::Mismatch;
use crate::semantic::usage::{mismatches, usage};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "`ORDER BY DESC` with a LIMIT, on a resource that holds a number and is not one.",
    explanation: "Resources are sorted by the text of their IRIs, so the first rows are not those with the highest \
                  numbers. It is reported only if the resources have exactly one property with numbers.",
    bad: "SELECT ?department { ?person :worksFor ?department } ORDER BY DESC(?department) LIMIT 1",
    good: "SELECT ?department { ?person :worksFor ?department . ?department :budget ?budget } ORDER BY DESC(?budget) LIMIT 1",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let Some(data) = model.settings.data() else { return };
    let names = &usage(model).names;
    for mismatch in mismatches(model) {
        let Mismatch::SortKey { span, var, kinds, number } = mismatch else { continue };
        let kinds = describe::kinds(data, names, kinds);
        let message = format!("in the data, `{}` is {kinds}, so it is sorted by its IRI", model.variable(*var));
        let help = format!("match its {}, and sort by that", names.show(number));
        diagnostics.push(Diagnostic::new(Rule::SortedByIri, *span, message).help(help));
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::SortedByIri;

    #[test]
    fn sorting_for_a_stable_order_is_not_reported() {
        silent(RULE, "SELECT * { ?p :worksFor ?d } ORDER BY ?d LIMIT 10");
        silent(RULE, "SELECT * { ?p :worksFor ?d } ORDER BY DESC(?d)");
        silent(RULE, "SELECT * { ?p :worksFor ?d ; :age ?age } ORDER BY DESC(?age) DESC(?d) LIMIT 1");
        silent(RULE, "SELECT * { ?d a :Department } ORDER BY DESC(?d) LIMIT 1");
        silent(RULE, "SELECT * { ?p :address ?a } ORDER BY DESC(?a) LIMIT 1");
    }
}
