use std::cell::LazyCell;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algebra::{Clause, Occurrence, Var};
use crate::conventions::typos::is_clear_typo;
use crate::diagnostic::{Diagnostic, Rule};
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::reads::{clause_of, effect_of_unbound, group_reads, is_projected, suspicious_reads};
use crate::semantic::spelling::{candidates, is_written_elsewhere, suggest_for_read};
use crate::syntax::Kind;
use crate::text::Span;
use crate::text::wording::nearest;
use crate::vocabulary::wikidata::LABEL_SERVICE;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A variable that is projected, filtered, ordered, grouped or used in a template, but never bound.",
    explanation: "Engines report no error: the column is empty, or the filter removes every row. If the caller \
                  supplies the value, declare it with `# sparqlint: parameters ?name`. A variable of a template \
                  is not reported if its BIND is commented out, which is a common way to leave triples out, or \
                  if the subject of its triple is never bound either.",
    bad: "SELECT ?nmae { ?s :name ?name }",
    good: "SELECT ?name { ?s :name ?name }",
};

/// A name that is written more often is not a typo.
const MAX_RENAMED: usize = 8;

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let never_bound = suspicious_reads(model).iter().filter(|suspicious| suspicious.hidden_binding.is_none());
    let never_bound = never_bound.map(|suspicious| suspicious.read);
    let unbound_spans: FxHashSet<Span> = never_bound.clone().map(|read| read.span).collect();
    let commented_out = LazyCell::new(|| names_bound_in_comments(model));
    for reads in group_reads(never_bound, |read| &model.variable(read.var).name) {
        let first = reads[0];
        let variable = model.variable(first.var);
        if !reads.iter().all(|read| model.sees_bindings_at(read.span))
            && !is_typo_despite_placeholders(model, &reads, diagnostics)
        {
            continue;
        }
        let is_only_in_templates = reads.iter().all(|read| clause_of(read) == Some(Clause::Template));
        let is_consequence = || reads.iter().all(|read| has_unbound_subject(model, read, &unbound_spans));
        if is_only_in_templates && (commented_out.contains(&*variable.name) || is_consequence()) {
            diagnostics.push_accepted(Diagnostic::new(Rule::UnboundVariable, first.span, ""));
            continue;
        }
        let mut diagnostic = Diagnostic::new(Rule::UnboundVariable, first.span, format!("`{variable}` is never bound"))
            .label(effect_of_unbound(first))
            .also_at(reads[1..].iter().map(|read| read.span), "also used here")
            .help(general_help(model, &reads));
        if diagnostics.wants_suggestions() {
            if let Some(meant) = suggest_for_read(model, first) {
                diagnostic = suggest_rename(model, diagnostic, &reads, meant);
            } else if let Some(help) = label_service_help(model, first.var) {
                diagnostic = diagnostic.help(help);
            }
        }
        diagnostics.push(diagnostic);
    }
}

/// A placeholder could bind any variable, but hardly one whose name is a clear typo of a bound one.
fn is_typo_despite_placeholders(model: &Model, reads: &[&Occurrence], diagnostics: &Diagnostics) -> bool {
    let written = &*model.variable(reads[0].var).name;
    diagnostics.wants_suggestions()
        && suggest_for_read(model, reads[0]).is_some_and(|meant| is_clear_typo(written, meant))
        && !is_written_elsewhere(model, written, reads.len())
}

/// Whether the read is in the triples of another variable that is never bound. One diagnostic is enough for them.
fn has_unbound_subject(model: &Model, read: &Occurrence, unbound_spans: &FxHashSet<Span>) -> bool {
    let subject = model.root().enclosing(read.span, Kind::Triples).and_then(|triples| triples.children().next());
    subject.is_some_and(|subject| subject.span() != read.span && unbound_spans.contains(&subject.span()))
}

/// The names after AS in comments such as `# BIND("a" AS ?name)`.
fn names_bound_in_comments<'a>(model: &Model<'a>) -> FxHashSet<&'a str> {
    let mut names = FxHashSet::default();
    for comment in &model.tree.comments {
        for (keyword, word) in model.text(*comment).split_whitespace().tuple_windows() {
            if keyword.trim_start_matches(')').eq_ignore_ascii_case("AS")
                && let Some(rest) = word.strip_prefix(['?', '$'])
            {
                names.extend(rest.split(')').next());
            }
        }
    }
    names
}

fn general_help(model: &Model, reads: &[&Occurrence]) -> String {
    let variable = model.variable(reads[0].var);
    let help = format!("bind it or remove it; if the caller supplies it, add `# sparqlint: parameters {variable}`");
    if !reads.iter().all(|read| is_projected(read)) {
        return help;
    }
    format!("{help}; to keep an empty column, add `VALUES {variable} {{ UNDEF }}`")
}

/// The fix renames all reads, so the new name must make sense in each place.
fn suggest_rename(model: &Model, diagnostic: Diagnostic, reads: &[&Occurrence], meant: &str) -> Diagnostic {
    let fits_all = reads.len() <= MAX_RENAMED && reads.iter().all(|read| suggest_for_read(model, read) == Some(meant));
    if !fits_all {
        return diagnostic.help(format!("did you mean `?{meant}`?"));
    }
    diagnostic.suggest_variable(model, reads[0].var, meant)
}

/// Help for a name such as `?itemLabel`, which Wikidata's label service binds for each `?item`.
fn label_service_help(model: &Model, var: Var) -> Option<String> {
    if !model.engine().has_extension(LABEL_SERVICE) {
        return None;
    }
    let written = &*model.variable(var).name;
    let bindings = candidates(model).filter(|occurrence| occurrence.role.binds());
    let labels: Vec<String> = bindings.map(|binding| format!("{}Label", model.variable(binding.var).name)).collect();
    if labels.iter().any(|label| label == written) {
        let service = r#"SERVICE wikibase:label { bd:serviceParam wikibase:language "en" }"#;
        return Some(format!("add `{service}` to this query's pattern"));
    }
    let meant = nearest(written, labels.iter().map(String::as_str))?;
    Some(format!("did you mean `?{meant}`?"))
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::UnboundVariable;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "SELECT ?nmae { ?s :name ?name } ORDER BY $nmae",
                "SELECT * { ?s :p ?o BIND(STR(?labl) AS ?label) }",
                "SELECT (COUNT(?counts) AS ?count) { ?s :p ?o }",
                "SELECT ?label ?labels { ?s :p ?label }",
                "SELECT ?name2 { ?s :name ?name1 }",
                "SELECT * { ?s :p ?o FILTER(BOUND(?email)) }",
                "CONSTRUCT { ?s :q ?value } { ?s :p ?o }",
                "DESCRIBE ?thing { ?s :p ?o }",
            ],
        );
    }

    #[test]
    fn one_typo_gets_one_diagnostic() {
        let query = "SELECT ?nmae { ?s :name ?name } ORDER BY $nmae";
        assert_eq!(all_diagnostics(query), [(RULE, "?nmae".into())]);
    }

    #[test]
    fn beside_a_placeholder_only_a_clear_typo_is_reported() {
        let reported = |column: &str, placeholder: &str| {
            let query = format!("SELECT {column} {{ ?s :p ?name {placeholder} }}");
            reported_with(&query, |settings| settings.templates = true).len()
        };
        assert_eq!(reported("?nmae", "{{ more }}"), 1);
        assert_eq!(reported("?names", "{{ more }}"), 0);
        assert_eq!(reported("?nmae", "{{ labels('nmae') }}"), 0);
    }

    #[test]
    fn another_operation_binds_nothing_here() {
        flags(RULE, "DELETE WHERE { ?s :p ?x } ; INSERT { ?s :q ?x } WHERE { ?s :p ?o }", &["?x"]);
    }

    #[test]
    fn conventions_of_other_tools_are_respected() {
        let allow = |settings: &mut crate::Settings| settings.empty_columns.push("value".into());
        assert_eq!(reported_with("SELECT ?s ?value { ?s a :Pot }", allow), []);
        assert_eq!(reported_with("SELECT ?s { ?s a :Pot FILTER(?value) }", allow).len(), 1);
        silent(RULE, "SELECT * { ?s :age ?age FILTER(?age > $minimum) }");
        flags(RULE, "SELECT * { ?s :age ?age FILTER($gae > 1) }", &["$gae"]);
    }

    #[test]
    fn the_same_name_in_two_subqueries_is_reported_once() {
        flags(
            RULE,
            "SELECT * { { SELECT ?s { ?s :p ?o FILTER(?o > ?min) } } { SELECT ?s { ?s :q ?o FILTER(?o > ?min) } } }",
            &["?min"],
        );
    }

    #[test]
    fn leaving_a_value_out_on_purpose_is_fine() {
        silent(RULE, "SELECT * { ?s :p ?o BIND(IF(?o > 1, ?o, ?unbound) AS ?big) }");
        silent(RULE, "SELECT * { ?s :p ?o BIND(IF(?o > 1, ?o, ?noSize) AS ?big) }");
    }

    #[test]
    fn a_rename_needs_a_name_in_scope() {
        for query in [
            "SELECT ?nmae { ?s :p ?o MINUS { ?s :name ?name } }",
            "SELECT ?nmae { { SELECT ?s { ?s :name ?name } } }",
            "SELECT * { BIND(STR(?nmae) AS ?text) ?s :name ?name }",
            "SELECT * { { ?s :name ?name } UNION { ?s :p ?o FILTER(?nmae = 1) } }",
            "SELECT ?s (COUNT(?o) AS ?total) { ?s :p ?o } GROUP BY ?s ?totl",
            "SELECT ?nmae { { ?s :name ?name } UNION { ?s :p ?o FILTER(?nmae = 1) } }",
            "INSERT { ?s :q ?name } WHERE { ?s :p ?name } ; INSERT { ?s :q ?nmae } WHERE { ?s :p ?o }",
        ] {
            has_no_fix(RULE, query);
        }
        for query in [
            "SELECT * { ?s :name ?name OPTIONAL { ?s :p ?o FILTER(?o != ?nmae) } }",
            "SELECT * { FILTER NOT EXISTS { ?s :p ?o FILTER(?o = ?nmae) } ?s :name ?name }",
            "SELECT (STR(?o) AS ?name) { ?s :p ?o } ORDER BY ?nmae",
            "INSERT { ?s :q ?nmae } WHERE { ?s :p ?name }",
        ] {
            assert_eq!(fixed(RULE, query), query.replace("nmae", "name"));
        }
    }

    #[test]
    fn a_rename_in_a_template_needs_the_same_role_and_a_clear_typo() {
        has_no_fix(RULE, "CONSTRUCT { ?s :q ?lnik } { ?s ?link ?o }");
        has_no_fix(RULE, "CONSTRUCT { ?s :q ?parts . ?s :r ?part } { ?s :p ?part }");
        has_no_fix(RULE, "CONSTRUCT { ?bxo :size ?size } { ?box :p ?o }");
    }

    #[test]
    fn no_rename_changes_what_is_deleted() {
        has_no_fix(RULE, "DELETE { ?s :p ?nmae } WHERE { ?s :p ?name }");
        has_no_fix(RULE, "DELETE { ?s :p ?name } WHERE { ?s :p ?name FILTER(?nmae = '') }");
        let query = "DELETE { ?s :p ?name } INSERT { ?s :q ?nmae } WHERE { ?s :p ?name }";
        assert_eq!(fixed(RULE, query), query.replace("nmae", "name"));
    }

    #[test]
    fn a_template_may_keep_a_variable_whose_bind_is_commented_out() {
        silent(RULE, "INSERT { ?s :q ?note } WHERE { ?s :p ?o\n# BIND('a' as ?note) # optional\n}");
        flags(RULE, "INSERT { ?s :q ?note } WHERE { ?s :p ?o\n# BIND(?note AS ?notes)\n}", &["?note"]);
        flags(RULE, "SELECT * { ?s :p ?o FILTER(?o > ?min)\n# BIND(1 AS ?min)\n}", &["?min"]);
    }

    #[test]
    fn the_fix_renames_the_binding_if_the_typo_is_there() {
        let query = "SELECT ?dateModified { ?s :dateModified ?dataModified }";
        assert_eq!(fixed(RULE, query), query.replace("?data", "?date"));
        assert_eq!(fixed(RULE, "SELECT ?domain { ?s :p ?domai }"), "SELECT ?domain { ?s :p ?domain }");
        assert_eq!(fixed(RULE, "SELECT ?domains { ?s :p ?domain }"), "SELECT ?domain { ?s :p ?domain }");
    }

    #[test]
    fn a_template_block_whose_subject_is_never_bound_gets_one_diagnostic() {
        flags(RULE, "CONSTRUCT { ?s :home ?home . ?home :street ?street ; :city ?city } { ?s :p ?o }", &["?home"]);
        flags(RULE, "CONSTRUCT { ?s :street ?street ; :city ?city } { ?s :p ?o }", &["?street", "?city"]);
        flags(RULE, "CONSTRUCT { ?one :p ?two . ?two :p ?one } { ?s :p ?o }", &["?one", "?two"]);
    }
}
