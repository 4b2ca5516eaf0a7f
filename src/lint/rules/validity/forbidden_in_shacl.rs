use crate::algebra::{Element, ElementKind, Occurrence, Role, Select, Var};
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::syntax::Kind;
use crate::text::Span;
use crate::text::wording::excerpt;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A form that SHACL does not allow in a query with pre-bound variables.",
    explanation: "A constraint, a validator or a rule must not use MINUS, SERVICE or VALUES, or assign to a pre-bound \
                  variable such as `$this`, and each subquery must project `$this`. A conforming SHACL 1.0 engine \
                  reports a failure instead of validating. The rule applies to such queries in Turtle files, and to \
                  a query file that has the comment `# sparqlint: pre-bound $this`.",
    bad: "# sparqlint: pre-bound $this\nSELECT $this { $this :size ?size MINUS { $this a :Box } }",
    good: "# sparqlint: pre-bound $this\nSELECT $this { $this :size ?size FILTER NOT EXISTS { $this a :Box } }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    if model.settings.pre_bound.is_empty() {
        return;
    }
    let occurrences = model.document.occurrences.iter();
    let mut uses: Vec<&Occurrence> = occurrences.filter(|occurrence| is_pre_bound(model, occurrence.var)).collect();
    uses.sort_by_key(|occurrence| occurrence.span);
    for element in model.parts.elements() {
        if let Some(diagnostic) = check_element(model, element, &uses) {
            diagnostics.push(diagnostic);
        }
    }
    for values in model.parts.selects.iter().filter_map(|select| select.values.as_ref()) {
        diagnostics.push(report_values(values.span));
    }
    for occurrence in uses {
        if matches!(occurrence.role, Role::Assigned { .. }) {
            let message =
                format!("`{}` is pre-bound, so SHACL forbids assigning to it", excerpt(model.text(occurrence.span)));
            let diagnostic = Diagnostic::new(Rule::ForbiddenInShacl, occurrence.span, message);
            diagnostics.push(diagnostic.help("give the new value another name"));
        }
    }
}

fn is_pre_bound(model: &Model, var: Var) -> bool {
    model.is_parameter(var) && model.settings.pre_bound.iter().any(|name| **name == *model.variable(var).name)
}

/// `uses` are those of the pre-bound variables, in order.
fn check_element(model: &Model, element: &Element, uses: &[&Occurrence]) -> Option<Diagnostic> {
    Some(match &element.kind {
        ElementKind::Minus(_) => report(element.keyword(Kind::Minus), "MINUS").help("write FILTER NOT EXISTS"),
        ElementKind::Service { .. } => {
            report(element.keyword(Kind::Service), "SERVICE").help("add the remote data to the data graph")
        }
        ElementKind::Values(values) => report_values(values.span),
        ElementKind::Subquery(select) => return check_subquery(model, select, uses),
        _ => return None,
    })
}

fn report(keyword: Span, name: &str) -> Diagnostic {
    Diagnostic::new(
        Rule::ForbiddenInShacl,
        keyword,
        format!("SHACL forbids {name} in a query with pre-bound variables"),
    )
}

fn report_values(block: Span) -> Diagnostic {
    let keyword = Span::new(block.start(), block.end().min(block.start() + Kind::Values.spelling().len()));
    report(keyword, "VALUES").help("write `FILTER(?x IN (…))`, or a UNION of BINDs")
}

/// The standard asks for every pre-bound variable. Those other than `$this` are reported only if the subquery uses them.
fn check_subquery(model: &Model, select: &Select, uses: &[&Occurrence]) -> Option<Diagnostic> {
    if select.is_partial || model.document.gaps.bindings {
        return None;
    }
    let has_name = |var: Var, name: &str| *model.variable(var).name == *name;
    let first = uses.partition_point(|occurrence| occurrence.span.start() < select.span.start());
    let mut inside = uses[first..].iter().take_while(|occurrence| select.span.contains(occurrence.span));
    let is_projected = |name: &str| match &select.projection {
        Some(columns) => columns.iter().any(|column| has_name(column.target().var, name)),
        None => inside.clone().any(|occurrence| occurrence.role.binds() && has_name(occurrence.var, name)),
    };
    let is_needed = |name: &str| name == "this" || inside.clone().any(|occurrence| has_name(occurrence.var, name));
    let hidden = model.settings.pre_bound.iter().find(|name| !is_projected(name) && is_needed(name))?;
    let usage = inside.find(|occurrence| has_name(occurrence.var, hidden)).map(|occurrence| occurrence.span);
    let name = excerpt(hidden);
    let message = format!("SHACL requires this subquery to project the pre-bound `${name}`");
    let diagnostic = Diagnostic::new(Rule::ForbiddenInShacl, select.head, message);
    Some(diagnostic.also_at(usage, "used here").help(format!("add `${name}` to its SELECT, and to any GROUP BY")))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::ForbiddenInShacl;

    fn in_shacl(query: &str) -> String {
        format!("# sparqlint: pre-bound $this $limit\n{query}")
    }

    #[test]
    fn diagnostics_and_fixes() {
        let queries = [
            "SELECT $this { SERVICE :store { $this :p ?o } VALUES ?o { 1 } }",
            "SELECT $this { ?s :p ?o BIND(?s AS $this) }",
            "SELECT $this { { SELECT ?o { $this :p ?o } } }",
        ];
        assert_snapshot(RULE, &queries.map(in_shacl).each_ref().map(String::as_str));
    }

    #[test]
    fn nested_and_trailing_forms_count() {
        let query = "SELECT (?s AS ?this) { ?s :p ?o FILTER EXISTS { ?s :q ?v minus { ?v :p 1 } } } values ?o { 1 }";
        flags(RULE, &in_shacl(query), &["?this", "minus", "values"]);
    }

    #[test]
    fn a_subquery_must_project_this_and_what_it_uses() {
        flags(RULE, &in_shacl("ASK { { SELECT * { FILTER($this = :a) } } }"), &["SELECT *"]);
        flags(RULE, &in_shacl("ASK { { SELECT $this { $this :p $limit } } }"), &["SELECT $this"]);
        silent(RULE, &in_shacl("ASK { { SELECT * { $this :p ?o } } }"));
        silent(RULE, &in_shacl("ASK { { SELECT $this { $this :p ?o } } FILTER($limit) }"));
    }

    #[test]
    fn ordinary_parameters_have_no_such_limits() {
        silent(RULE, "# sparqlint: parameters $this\nSELECT $this { $this :p ?o MINUS { $this :q ?o } }");
    }
}
