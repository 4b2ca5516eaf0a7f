use crate::algebra::{Occurrence, Var};
use crate::conventions::typos::{differs_on_purpose, is_slip};
use crate::diagnostic::{Cause, Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::connections::connections;
use crate::semantic::scopes::select_of;
use crate::semantic::spelling::{candidates, is_singleton, is_written_elsewhere};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A variable that is written once, and whose name is almost that of another variable.",
    explanation: "The pattern does not join as intended, or its value never reaches the result. Names that differ \
                  in a digit, in a whole word or at their end, such as `?name1` and `?name2`, are not reported.",
    bad: "SELECT ?label { { ?s :name ?label } UNION { ?s :title ?lable } }",
    good: "SELECT ?label { { ?s :name ?label } UNION { ?s :title ?label } }",
};

/// How many variables are compared with each name.
const MAX_VARIABLES: usize = 200;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for usage in candidates(model).filter(|usage| usage.role.binds() && is_singleton(model, usage.var)) {
        let Some(meant) = similar_variable(model, usage) else { continue };
        // An alias in SELECT names a column, so it needs no other use.
        if select_of(model, usage.scope).is_some() {
            continue;
        }
        let written = model.variable(usage.var);
        if is_written_elsewhere(model, &written.name, 1) {
            continue;
        }
        let similar = model.variable(meant.var);
        let message = format!("`{written}` is used only once, and its name is close to `{similar}`");
        let diagnostic = Diagnostic::new(Rule::MisspelledVariable, usage.span, message)
            .related(meant.span, "the similar variable")
            .help(format!("write `{similar}`, or choose a name that is clearly different"));
        diagnostics.push(diagnostic.caused_by(causes(model, usage.var, meant.var)));
    }
}

/// The typo may leave the other variable unbound, or keep two patterns apart.
fn causes(model: &Model, written: Var, meant: Var) -> impl Iterator<Item = Cause> {
    let unbound = model.unbound_reads.iter().filter(move |read| read.var == meant);
    let products = connections(model).products.iter().filter_map(move |(_, components)| {
        let [own, other] = [written, meant].map(|var| components.iter().position(|part| part.variables.contains(&var)));
        (own? != other?).then_some(Cause::Disconnected(components[own.max(other)?].first.span))
    });
    unbound.map(|read| Cause::Text(read.span)).chain(products)
}

fn similar_variable<'a>(model: &Model<'a>, usage: &Occurrence) -> Option<&'a Occurrence> {
    let variable = model.variable(usage.var);
    if !variable.is_named() || model.is_parameter(usage.var) {
        return None;
    }
    let written = &*variable.name;
    let is_similar = |(_, name): &(Var, &str)| {
        is_slip(written, name) && !differs_on_purpose(written, name) && is_upper_case(written) == is_upper_case(name)
    };
    let mut similar = model.document.variables.named().take(MAX_VARIABLES).filter(is_similar);
    similar.find_map(|(var, name)| {
        let other = candidates(model).find(|other| other.var == var)?;
        let is_established = !is_singleton(model, var);
        let is_in_one_operation = model.document.scopes.route(other.scope, usage.scope).is_some();
        let is_other_value = is_derived_from(model, usage, name) || would_rebind(model, usage, var);
        (is_established && is_in_one_operation && !is_other_value).then_some(other)
    })
}

/// `?ID` beside `?id` is a convention, such as for the value before and after a conversion.
fn is_upper_case(name: &str) -> bool {
    !name.contains(char::is_lowercase)
}

/// A variable is not a typo of its own subject, as in `?person a ?Person`, or of a variable that it is computed from.
fn is_derived_from(model: &Model, usage: &Occurrence, name: &str) -> bool {
    let root = model.root();
    let is_name = |token: Node| token.kind() == Kind::Variable && &token.text()[1..] == name;
    let triples = root.enclosing(usage.span, Kind::Triples).and_then(ast::Triples::cast);
    triples.is_some_and(|triples| is_name(triples.subject()))
        || root.enclosing(usage.span, Kind::Alias).is_some_and(|alias| alias.tokens().any(is_name))
}

/// A BIND cannot have meant a variable that its group has bound already.
fn would_rebind(model: &Model, usage: &Occurrence, var: Var) -> bool {
    let root = model.root();
    let group =
        root.enclosing(usage.span, Kind::BindPattern).and_then(|_| root.enclosing(usage.span, Kind::GroupPattern));
    let Some(group) = group else { return false };
    let before = group.span().start()..usage.span.start();
    candidates(model).any(|other| other.var == var && other.role.binds() && before.contains(&other.span.start()))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::MisspelledVariable;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &["SELECT ?book { ?book :author ?author . ?book :series ?s . ?s :editor ?auhtor . ?author :age 40 }"],
        );
    }

    #[test]
    fn related_names_are_not_reported() {
        for name in ["?labels", "?label2", "?babel", "?labelEn", "?_label", "?LABEL"] {
            silent(RULE, &format!("SELECT ?label {{ ?s :name ?label . ?s :title {name} }}"));
        }
        silent(RULE, "SELECT ?person { ?person a ?Person }");
        silent(RULE, "SELECT (?name AS ?Person) { ?person :name ?name ; a :Adult }");
        silent(RULE, "SELECT ?gene_m_name { ?s :mouse ?gene_m_name . ?s :human ?gene_h_name }");
        silent(RULE, "SELECT ?form { ?s :form ?form . ?s :from ?from }");
    }

    #[test]
    fn a_bind_is_no_typo_of_a_variable_that_it_could_not_bind() {
        silent(RULE, "SELECT ?role { { ?s :p ?role } UNION { ?s :q ?role } BIND(STR(?s) AS ?Role) }");
        flags(RULE, "SELECT ?role { { ?s :p ?role } UNION { ?s :q 1 BIND(STR(?s) AS ?Role) } }", &["?Role"]);
    }

    #[test]
    fn one_mistake_gets_one_diagnostic() {
        assert_eq!(all_diagnostics("SELECT ?label { ?s :name ?lable } ORDER BY ?label").len(), 1);
        assert_eq!(all_diagnostics("SELECT ?person { ?person :name ?name . ?persn :age ?age }").len(), 1);
    }
}
