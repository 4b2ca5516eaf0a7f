//! The facts that the rules share give the same answer in every rule.

use sparqlint::{Level, Rule, Settings, Target, analyze};

use crate::support::*;

fn findings(settings: &Settings, body: &str) -> Vec<String> {
    let query = format!("PREFIX : <http://example.org/>\n{body}");
    let analysis = analyze(query.as_str(), settings);
    let found = analysis.diagnostics().iter().filter(|found| found.rule != Rule::UnusedPrefix);
    found.map(|found| format!("{} {}", found.rule, &query[found.span.range()])).collect()
}

fn store(templates: bool) -> Settings {
    let mut settings = Settings::with_target(Target::Endpoint);
    settings.templates = templates;
    settings
}

#[test]
fn a_word_in_capitals_is_final_outside_templates() {
    let query = r#"ASK { ?s :p ?c FILTER(?c != "IN_PROGRESS" || ?c != "ON_HOLD") }"#;
    assert_eq!(findings(&store(false), query).len(), 1);
    assert_eq!(findings(&store(true), query).len(), 0);
    assert_eq!(findings(&store(false), &query.replace("ON_HOLD", "$state")).len(), 0);
    let folder = Folder::with(&[("a.py", &format!("graph.query('PREFIX : <a:> {query}')"))]);
    folder.run(&["check", "--target=endpoint", "a.py"]).prints("constant-condition");
}

#[test]
fn the_position_of_a_placeholder_decides_what_it_binds() {
    for (rest, is_reported) in [
        ("FILTER(${condition}) }", true),
        ("FILTER(?s = :a && ${condition}) }", true),
        ("FILTER NOT EXISTS { ${pattern} FILTER(?inner) } }", true),
        ("MINUS { ${pattern} } }", true),
        ("} ORDER BY ${key}", true),
        ("${pattern} }", false),
        ("OPTIONAL { ${pattern} } }", false),
        ("} ORDER BY ?s ${rest}", false),
    ] {
        let found = findings(&store(true), &format!("SELECT ?missing {{ ?s :p ?o {rest}"));
        assert_eq!(found, Vec::from_iter(is_reported.then_some("unbound-variable ?missing")), "{rest}");
    }
}

#[test]
fn types_come_from_the_data_and_the_vocabulary_but_not_for_a_service() {
    let sample = |name| [project().join("samples/company").join(name)];
    let [mut with_data, mut with_vocabulary] = [store(false), store(false)];
    with_data.set_data(sparqlint::DataSummary::load(sample("data.ttl")).unwrap());
    with_vocabulary.set_vocabularies(sparqlint::Vocabularies::load(sample("vocabulary.ttl")).unwrap());
    for settings in [with_data, with_vocabulary] {
        let pattern = "?s :age ?n FILTER(YEAR(?n) > 2000)";
        assert_eq!(findings(&settings, &format!("ASK {{ {pattern} }}")), ["invalid-argument ?n"]);
        assert_eq!(findings(&settings, &format!("ASK {{ SERVICE :other {{ {pattern} }} }}")).len(), 0);
        assert_eq!(findings(&settings, "ASK { ?s :age ?n . ?n :age ?m }").len(), 1);
    }
}

#[test]
fn only_a_diagnostic_with_the_same_cause_is_hidden() {
    let related = "SELECT * { ?a :in ?shelf ; :on ?shelf . ?b :near ?sehlf }";
    let mut settings = store(false);
    assert_eq!(findings(&settings, related), ["cartesian-product ?b"]);
    let unrelated = "SELECT * { ?a :p ?x FILTER(?zz) . ?b :q ?y }";
    assert_eq!(findings(&settings, unrelated), ["unbound-variable ?zz", "cartesian-product ?b"]);
    settings.set_level(Rule::CartesianProduct, Level::Off);
    assert_eq!(findings(&settings, related), ["misspelled-variable ?sehlf"]);
}

#[test]
fn init_allows_the_empty_columns_of_a_report() {
    let folder = Folder::with(&[("q.rq", "SELECT ?entity ?property ?value { ?entity a ?property }")]);
    folder.run(&["check"]).prints("`?value` is never bound");
    folder.run(&["init"]).prints(r#"empty-columns = ["property", "value"]"#);
    folder.run(&["check", "--deny-warnings"]).exits(0);
}
