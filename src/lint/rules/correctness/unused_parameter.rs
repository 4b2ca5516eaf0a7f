use crate::algebra::{Clause, Occurrence};
use crate::conventions::is_focus_node;
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::reads::{clause_of, group_reads};
use crate::syntax::Kind;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A parameter that is only projected, and so does not affect which rows match.",
    explanation: "The query gives the same rows for every value of the parameter. Usually the pattern uses another \
                  name by mistake. In a query with the parameter `$this`, as in SHACL, only `$this` is checked, \
                  because the others are often projected to be shown in a message.",
    bad: "# sparqlint: parameters ?person\nSELECT ?person ?name { ?s :name ?name }",
    good: "# sparqlint: parameters ?person\nSELECT ?person ?name { ?person :name ?name }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let variables = &model.document.variables;
    let parameters = || variables.named().filter(|(var, _)| variables.is_parameter(*var));
    // Without a pattern, a query only reports the values that it is given.
    if parameters().next().is_none() || model.parts.triples().next().is_none() {
        return;
    }
    let has_this = parameters().any(|(_, name)| is_focus_node(name));
    let uses = model.document.occurrences.iter().filter(|occurrence| model.is_parameter(occurrence.var));
    for uses in group_reads(uses, |occurrence| occurrence.var) {
        let variable = model.variable(uses[0].var);
        if (has_this && !is_focus_node(&variable.name)) || !uses.iter().all(|usage| is_only_listed(model, usage)) {
            continue;
        }
        // In `SELECT ?s $from WHERE`, a template puts a clause there.
        if model.settings.templates && model.text(uses[0].span).starts_with('$') {
            continue;
        }
        let message = format!("the parameter `{variable}` is in no pattern and in no expression");
        let diagnostic = Diagnostic::new(Rule::UnusedParameter, uses[0].span, message)
            .label("so its value does not affect which rows match")
            .help("use it in the pattern, in place of the variable that it should fix");
        diagnostics.push(diagnostic);
    }
}

fn is_only_listed(model: &Model, usage: &Occurrence) -> bool {
    matches!(clause_of(usage), Some(Clause::Select | Clause::GroupBy))
        && model.root().enclosing(usage.span, Kind::Alias).is_none()
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnusedParameter;

    #[test]
    fn any_other_use_counts() {
        for query in [
            "SELECT ?p { ?s :age ?age FILTER(?age > ?p) }",
            "SELECT (?age * ?p AS ?x) { ?s :age ?age }",
            "INSERT { ?p :knows ?s } WHERE { ?s a :Person }",
            "SELECT $this ?p { $this :age ?age }",
            "SELECT ?s { ?s :age ?age }",
        ] {
            silent(RULE, &format!("# sparqlint: parameters ?p ?this\n{query}"));
        }
    }
}
