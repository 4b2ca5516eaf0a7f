use crate::diagnostic::{Diagnostic, Edit, Fix, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::rewrite;
use crate::semantic::Model;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A call of Wikidata's label service whose languages lack `mul`.",
    explanation: "Wikidata stores a name that is the same in many languages once, under `mul`. Without it, such an \
                  item shows its ID. If this rule is on, the fix of `vendor-extension` also looks up `mul`.",
    bad: "SELECT ?itemLabel {\n  ?item wdt:P31 wd:Q5\n  \
          SERVICE wikibase:label { bd:serviceParam wikibase:language \"en\" }\n}",
    good: "SELECT ?itemLabel {\n  ?item wdt:P31 wd:Q5\n  \
           SERVICE wikibase:label { bd:serviceParam wikibase:language \"en,mul\" }\n}",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for list in rewrite::languages_without_mul(model) {
        let fix = Fix::new_unsafe("Add `mul`", [Edit::insert(list.end() - 1, ",mul")]);
        let diagnostic = Diagnostic::new(Rule::MissingMul, list, "these languages lack `mul`")
            .label("so an item that has only a label for all languages shows its ID");
        diagnostics.push(diagnostic.help("add `mul` as the last language").fix(fix));
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(Rule::MissingMul, &[]);
    }

    #[test]
    fn any_list_or_a_placeholder_may_have_it() {
        for lists in ["'en', 'mul'", "'[AUTO_LANGUAGE],mul,en'", "'{{ languages }}'"] {
            let query = format!(
                "SELECT ?sLabel {{ ?s :p ?o SERVICE wikibase:label {{ bd:serviceParam wikibase:language {lists} }} }}"
            );
            silent(Rule::MissingMul, &query);
        }
    }
}
