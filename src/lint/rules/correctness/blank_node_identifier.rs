use crate::algebra::{Term, Triple, VariableKind};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::reads::group_reads;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A blank node label that seems to be copied from a result, in order to find that node again.",
    explanation: "In a pattern, a blank node is a variable, whatever its label is. It matches every node. The rule \
                  reports a label that looks generated, unless the pattern uses it to join a subject to an object.",
    bad: "SELECT * { _:b4711 ?property ?value }",
    good: "SELECT * { :tim :address ?address . ?address ?property ?value }",
};

/// People number their own labels with fewer digits.
const MIN_GENERATED_DIGITS: usize = 3;

/// How many labels of a file are examined.
const MAX_LABELS: usize = 50;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let is_numbered_label = |var| {
        let variable = model.variable(var);
        variable.kind == VariableKind::BlankNode && variable.name.starts_with("_:") && digits(&variable.name) > 0
    };
    let labels = model.document.occurrences.iter().filter(|usage| is_numbered_label(usage.var));
    if labels.clone().next().is_none() {
        return;
    }
    for uses in group_reads(labels, |usage| usage.var).into_iter().take(MAX_LABELS) {
        let var = Some(uses[0].var);
        let triples = || model.parts.triples().map(|(_, triple)| triple);
        let as_subject: Vec<&Triple> = triples().filter(|triple| triple.subject.var() == var).collect();
        let as_object = triples().filter(|triple| triple.object.var() == var).count();
        let label = model.variable(uses[0].var);
        let is_generated = digits(&label.name) >= MIN_GENERATED_DIGITS || label.name.starts_with("_:genid");
        let is_reported = match (as_subject.as_slice(), as_object) {
            ([only], 0) if only.path.link().and_then(Term::var).is_some() && only.object.var().is_some() => true,
            ([], 1) => is_generated,
            (_, 0) => {
                (is_generated || digits(&label.name) > 1)
                    && as_subject.iter().all(|triple| triple.object.var().is_some())
            }
            _ => false,
        };
        if is_reported {
            let message = format!("`{label}` does not name a node of the data");
            let diagnostic = Diagnostic::new(Rule::BlankNodeIdentifier, uses[0].span, message)
                .label("it is a variable, and matches any node")
                .help("reach the node through a pattern that starts from an IRI; if any node will do, write `[]`");
            diagnostics.push(diagnostic);
        }
    }
}

fn digits(label: &str) -> usize {
    label.bytes().filter(u8::is_ascii_digit).count()
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::BlankNodeIdentifier;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["SELECT * { ?s :address _:node1f3a9x2 }"]);
    }

    #[test]
    fn a_label_that_is_used_as_a_variable_is_not_reported() {
        silent(RULE, "SELECT * { :a :p _:b4711 . _:b4711 ?p ?o }");
        silent(RULE, "SELECT * { _:b1 :name ?name . _:b1 :age ?age }");
        silent(RULE, "SELECT * { _:b4711 a :Pot ; :size ?n }");
        silent(RULE, "CONSTRUCT { _:b4711 ?p ?o } { :a ?p ?o }");
    }
}
