use crate::algebra::{Occurrence, Role};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::{self, Feature, Mistake};
use crate::edits::{move_into_key, remove_key};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::aliases::{alias_for, alias_in, has_aggregate, key_for};
use crate::semantic::scopes::select_of;
use crate::settings::Target;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::Span;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "`AS ?x` where `?x` is already in scope.",
    explanation: "A variable cannot be reassigned. Give the new value a new name, or compare the two values in a \
                  FILTER. GROUP BY cannot list an alias of SELECT; the fix removes the key, or moves the expression to \
                  GROUP BY.",
    bad: "SELECT * { ?s :name ?name BIND(UCASE(?name) AS ?name) }",
    good: "SELECT * { ?s :name ?name BIND(UCASE(?name) AS ?upper) }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for occurrence in &model.document.occurrences {
        let Role::Assigned { earlier: Some(earlier), .. } = occurrence.role else { continue };
        let bind = model.root().enclosing(occurrence.span, Kind::BindPattern).and_then(ast::BindPattern::cast);
        // LET compares the two values.
        if bind.is_some_and(ast::BindPattern::is_let) {
            continue;
        }
        let Some(diagnostic) = report_alias_in_group_by(model, occurrence) else {
            diagnostics.push(report(model, occurrence, earlier));
            continue;
        };
        // The key is also out of scope, so a suppression of that is not unused.
        diagnostics.push_accepted(Diagnostic::new(Rule::OutOfScopeVariable, earlier, ""));
        diagnostics.push(diagnostic);
    }
}

fn report(model: &Model, occurrence: &Occurrence, earlier: Span) -> Diagnostic {
    let variable = model.variable(occurrence.var);
    let is_in_pattern =
        select_of(model, occurrence.scope).is_some_and(|select| select.pattern.bindings.contains(occurrence.var));
    let is_alias_for_pattern = is_in_pattern && alias_for(model, occurrence).is_some();
    let diagnostic = if is_alias_for_pattern && accepts(model, Feature::AliasReusesName) {
        let engine = model.engine().engine;
        let message = format!("{engine} lets SELECT bind `{variable}` again, but the standard does not");
        Diagnostic::non_portable(Rule::ReboundVariable, occurrence.span, message)
    } else {
        let message = format!("`{variable}` is already in scope and cannot be bound again");
        Diagnostic::new(Rule::ReboundVariable, occurrence.span, message)
    };
    let diagnostic = diagnostic.related(earlier, "first bound here").help("give the new value another name");
    judge(model, mistake(model, occurrence, earlier), diagnostic)
}

fn mistake(model: &Model, occurrence: &Occurrence, earlier: Span) -> Mistake {
    if select_of(model, occurrence.scope).is_some() {
        return Mistake::ReboundByAlias;
    }
    let is_in_exists = model.root().enclosing(occurrence.span, Kind::ExistsExpression).is_some();
    if is_in_exists && model.engine().effect_of(Mistake::ReboundInExists).is_some() {
        return Mistake::ReboundInExists;
    }
    let owner = model.root().covering(earlier).parent().map(Node::kind);
    let is_assigned = owner == Some(Kind::AliasName);
    let is_listed = owner == Some(Kind::ValuesBlock) && model.engine().effect_of(Mistake::ReboundByBind).is_none();
    if is_assigned || is_listed { Mistake::Reassigned } else { Mistake::ReboundByBind }
}

fn judge(model: &Model, mistake: Mistake, diagnostic: Diagnostic) -> Diagnostic {
    if diagnostic.rule == Rule::NonPortable { diagnostic } else { model.settings.judge(mistake, diagnostic) }
}

/// Reports `SELECT (… AS ?n) … GROUP BY ?n`.
fn report_alias_in_group_by(model: &Model, occurrence: &Occurrence) -> Option<Diagnostic> {
    let select = select_of(model, occurrence.scope)?;
    let alias = alias_in(select, occurrence.var).filter(|alias| alias.target.span == occurrence.span)?;
    let key = key_for(select, alias)?.target();
    let variable = model.variable(key.var);
    let is_needed = alias.value.any(|part| part.var().is_some_and(|var| !select.grouped.contains(var)));
    let is_accepted = accepts(model, Feature::AliasInGroupBy);
    let engines = dialect::names_with(Feature::AliasInGroupBy);
    let diagnostic = if !is_needed && is_accepted {
        let message = format!("{engines} let GROUP BY list the alias `{variable}`, but the standard does not");
        Diagnostic::non_portable(Rule::ReboundVariable, occurrence.span, message)
    } else {
        let message = format!("`{variable}` is defined after the rows are grouped, so GROUP BY cannot list it");
        Diagnostic::new(Rule::ReboundVariable, occurrence.span, message)
    };
    let diagnostic = diagnostic.related(key.span, "listed here");
    if is_needed && !has_aggregate(alias) {
        let help = format!("remove the expression from SELECT, and write it in GROUP BY as `(… AS {variable})`");
        return Some(judge(model, Mistake::GroupByAlias, diagnostic.help(help).fix(move_into_key(model, alias, key))));
    }
    let mut help = format!("remove `{variable}` from GROUP BY");
    if !is_needed && !is_accepted {
        help.push_str(&format!("; only some engines, such as {engines}, accept it"));
    }
    Some(judge(model, Mistake::GroupByAlias, diagnostic.help(help).fix(remove_key(model, select, key))))
}

/// No vendor's engine runs a query for the Web, so an invalid one is always an error there.
fn accepts(model: &Model, feature: Feature) -> bool {
    model.settings.target != Some(Target::Web) && model.engine().has(feature)
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;
    use crate::settings::Settings;

    const RULE: Rule = Rule::ReboundVariable;
    const COUNT_AS_KEY: &str = "SELECT ?s (COUNT(?o) AS ?n) { ?s :p ?o } GROUP BY ?s ?n";
    const EXPRESSION_AS_KEY: &str = "SELECT (YEAR(?o) AS ?year) (COUNT(?s) AS ?n) { ?s :p ?o } GROUP BY ?year";

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(RULE, &["SELECT * { VALUES (?a ?a) { (1 2) } }", EXPRESSION_AS_KEY]);
    }

    #[test]
    fn only_what_is_in_scope_counts() {
        flags(RULE, "SELECT * { { ?s :p ?o } UNION { } BIND(1 AS ?o) }", &["?o"]);
        silent(RULE, "SELECT * { BIND(1 AS ?o) ?s :p ?o }");
        silent(RULE, "SELECT * { ?s :p ?x MINUS { ?s :q ?o } BIND(1 AS ?o) }");
        silent(RULE, "SELECT (SUM(?o) AS ?o) { ?s :p ?o } GROUP BY ?s");
    }

    #[test]
    fn an_alias_in_group_by_gets_one_diagnostic() {
        assert_eq!(rules_in(Dialect::Standard, COUNT_AS_KEY), [RULE]);
        assert_eq!(fixed(RULE, COUNT_AS_KEY), COUNT_AS_KEY.strip_suffix(" ?n").unwrap());
        assert_eq!(rules_in(Dialect::Standard, EXPRESSION_AS_KEY), [RULE]);
        has_no_fix(RULE, "SELECT (COUNT(?o) AS ?n) { ?s :p ?o } GROUP BY ?n");
    }

    #[test]
    fn what_the_dialect_accepts_is_non_portable() {
        let reassigned = "SELECT (STR(?o) AS ?o) { ?s :p ?o }";
        assert_eq!(rules_in(Dialect::Wikidata, COUNT_AS_KEY), [Rule::NonPortable]);
        assert_eq!(rules_in(Dialect::Virtuoso, reassigned), [Rule::NonPortable]);
        assert_eq!(rules_in(Dialect::Jena, reassigned), [RULE]);
        assert_eq!(rules_in(Dialect::Virtuoso, EXPRESSION_AS_KEY), [RULE]);
    }

    #[test]
    fn no_dialect_makes_it_valid_on_the_web() {
        let mut settings = Settings::with_target(crate::Target::Web);
        settings.dialect = Dialect::Virtuoso;
        let analysis = crate::analyze("SELECT (STR(?o) AS ?o) { <a:s> <a:p> ?o }", &settings);
        assert_eq!((analysis.diagnostics()[0].rule, analysis.verdict()), (RULE, None));
    }

    #[test]
    fn a_suppression_for_the_key_is_not_unused() {
        let query = format!("{COUNT_AS_KEY} # sparqlint: ignore rebound-variable, out-of-scope-variable");
        assert_eq!(rules_in(Dialect::Standard, &query), []);
        assert_eq!(rules_in(Dialect::Wikidata, &query), []);
    }
}
