mod errors;
mod trees;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::*;
use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;

const PIECES: &str = "SELECT ASK CONSTRUCT INSERT DELETE DATA WHERE PREFIX OPTIONAL UNION FILTER BIND AS VALUES GRAPH GROUP BY LIMIT NOT EXISTS COUNT \
                      WITH INCLUDE %n DEFINE OPTION { } ( ) [ ] << >> <<( )>> {| |} . ; , * / ^ | ! ~ = < > - ^^ a ?x $y _:b : p:q <i> 1 .5e 'a' \"\"\" \" @en \\ \
                      MODIFY INTO FROM LIKE AND BINDINGS HAVING DISTINCT LATERAL ` @en@ @n %s %(n)s % {N} {0} <NA> A_B <%= <% %> <?= <?php ?> echo <#if </#if> <#else> <#sep> <#-- {{else}} #n1# $n1$ __N__ <%s> p:Q_ (w) ,_ ' \
                      # {{ }} ${ {% %} {# #} if else endif “ ” é 😀 \u{A0} \n \r";

#[test]
fn any_text_gives_a_lossless_and_consistent_tree() {
    let piece =
        (proptest::sample::select(PIECES.split(' ').collect::<Vec<_>>()), prop_oneof![3 => Just(" "), 1 => Just("")]);
    let text = proptest::collection::vec(piece, 0..40)
        .prop_map(|pieces| pieces.into_iter().flat_map(<[&str; 2]>::from).collect::<String>());
    let dialect = proptest::sample::select(vec![Dialect::Standard, Dialect::Wikidata, Dialect::Virtuoso]);
    let mut runner = TestRunner::new_with_rng(
        Config { cases: 4000, failure_persistence: None, ..Config::default() },
        TestRng::deterministic_rng(RngAlgorithm::ChaCha),
    );
    let reproduces = |(text, dialect, templates): (String, Dialect, bool)| {
        let (tree, errors) = parse(&text, dialect, templates);
        prop_assert_eq!(&tree.root(&text).descendants().filter_map(Node::token_with_trivia).collect::<String>(), &text);
        prop_assert!(errors.iter().all(|error| text.get(error.span.range()).is_some()));
        let root = tree.root(&text);
        prop_assert!(root.descendants().all(|node| node.children().all(|child| child.parent() == Some(node))));
        let mut attached = Vec::new();
        for token in root.tokens() {
            attached.extend_from_slice(token.leading_comments());
            attached.extend(token.trailing_comment());
        }
        prop_assert_eq!(&attached, &tree.comments);
        Ok(())
    };
    runner.run(&(text, dialect, any::<bool>()), reproduces).unwrap();
}

/// Each error as the text that it points at, then all its words.
fn errors(text: &str) -> Vec<String> {
    let (_, mut errors) = parse(text, Dialect::Standard, false);
    errors.sort_by_key(|error| error.span);
    let related = |error: &Diagnostic| {
        error
            .related
            .iter()
            .map(|label| format!(" [{}] {}", &text[label.span.range()], label.message))
            .collect::<String>()
    };
    errors
        .iter()
        .map(|error| {
            format!(
                "[{}] {}{}; {}",
                &text[error.span.range()],
                error.message,
                related(error),
                error.help.as_deref().unwrap_or_default()
            )
        })
        .collect()
}

#[test]
fn one_error_gets_one_message_that_names_it() {
    for (text, words) in [
        ("SELECT * { ?s ?p “a b” }", "curly"),
        ("SELECT *\u{A0}{ ?s ?p ?o }", "no-break space"),
        ("SELCT * { ?s ?p ?o }", "`SELECT`"),
        ("SELECT * { ?s ?p ?o OPTINAL { ?s ?q ?z } }", "`OPTIONAL`"),
        ("@prefix a: <a:> .\nASK {}", "PREFIX"),
        ("SELECT * { ?s ?p ?o\n ?a ?b ?c }", "`.`"),
        ("SELECT (STR(?o) ?t) { ?s ?p ?o }", "AS"),
        ("SELECT * { ?s ?p ?o OPTIONAL { ?s ?q ?z }", "[{]"),
        ("SELECT * { ?s ?p ?o FILTER(STR(?o) = 'a' }", "[(]"),
        ("SELECT * { ?s ?p 'abc .\n}", "closed"),
        ("SELECT * { ?s ?p ?o FILTER(STRLEN(?o, 1)) }", "takes 1 argument"),
        ("SELECT * { ?s ?p http://example.org/a }", "angle brackets"),
        ("INSERT { GRAPH $ {g} { ?s ?p ?o } } WHERE {}", "${g}"),
        ("PATHS START ?x = :a END ?y VIA { ?x :p ?y }", "Stardog"),
        ("SELECT * { ?s ?p {{ value }} . ?s ?q ${other} }", "--templates"),
        ("SELECT * WITH { SELECT * { } } AS %a WHERE { INCLUDE %a }", "--dialect wikidata"),
        ("ASK {} function <a:f>(?x) { ?x }", "Corese"),
        ("DEFINE sql:log-enable 2 ASK {}", "--dialect virtuoso"),
    ] {
        let errors = errors(text);
        assert!(errors.len() == 1 && errors[0].contains(words), "{text}: {errors:#?}");
    }
}

#[test]
fn separate_errors_are_all_reported() {
    let errors = errors("SELECT * {\n ?s ?p .\n ?a ?b ?c FILTER(?c > )\n OPTIONAL { ?a ?d }\n} LIMIT x");
    assert_eq!(errors.len(), 4, "{errors:#?}");
}

#[test]
fn a_template_may_hold_separators_and_operators() {
    for pattern in [
        "FILTER(?o IN ({% for x in xs %}<{{ x }}>{% if not loop.last %},{% endif %}{% endfor %}))",
        "FILTER(?o IN ({% for x in xs %}{{ x }} {{ ',' if not loop.last }}{% endfor %}))",
        "{% for t in ts %} {%- if not loop.first %} UNION {% endif %} { ?s a {{ t }} } {% endfor %}",
        "FILTER(?o {{ operator }} 3)",
        "FILTER(?o IN ({% for x in xs %}:{{ x }}{%- unless forloop.last %},{% endunless %}{% endfor %}))",
        "FILTER(?o IN (<#list xs as x>:${x}<#sep>, </#list>))",
    ] {
        assert_eq!(parse(&format!("ASK {{ ?s ?p ?o {pattern} }}"), Dialect::Standard, true).1, [], "{pattern}");
    }
}

#[test]
fn only_the_first_branch_of_a_choice_is_parsed() {
    for choice in [
        "<#if (n > 1) && m != '>'> LIMIT 1 <#elseif b> LIMIT 2 <#else> <#if c> LIMIT 3 </#if> LIMIT 4 </#if>",
        "<#-- it's a remark --> <#if a> LIMIT 1 </#if>",
        "{% unless a %} LIMIT 1 {% else %} {% unless b %} LIMIT 2 {% endunless %} LIMIT 3 {% endunless %}",
        "{% comment %} a remark {% endcomment %}",
        "{{#if a}} LIMIT 1 {{else}} {{#each b}} LIMIT 2 {{/each}} LIMIT 3 {{/if}}",
    ] {
        assert_eq!(parse(&format!("ASK {{}} {choice} OFFSET 1"), Dialect::Standard, true).1, [], "{choice}");
        let errors = parse(&format!("ASK {{}} {choice} OFFSET"), Dialect::Standard, true).1;
        assert_eq!(errors.len(), 1, "{choice}");
    }
}

#[test]
fn a_name_between_marks_is_a_placeholder() {
    for marker in ["%%id%%", "$id$", "$$id$$", "$(id)", "%ID", "?id?", "#id#", "#{id}", "__ID__", "{% own_tag 'a' %}"] {
        let text = format!("SELECT {marker} {{\n?s {marker} ?o, <a:{marker}> .\n}} LIMIT {marker}");
        assert_eq!(parse(&text, Dialect::Standard, true).1, [], "{marker}");
        assert!(errors(&text)[0].contains("--templates"), "{marker}");
    }
    assert_eq!(parse("ASK { ?s ?p <https://<lang/>.w.example/> }", Dialect::Standard, true).1, []);
}

#[test]
fn a_dollar_name_is_a_placeholder_only_if_that_explains_every_error() {
    for template in ["SELECT ?$kind $from { ?$kind a :$kind . $filters } $limit", "INSERT DATA { $triples }"] {
        assert_eq!(parse(template, Dialect::Standard, true).1, [], "{template}");
    }
    for mistake in ["ASK { $s :p $o $s }", "ASK { ?s :p ?o . $this }", "ASK { ?s :p . $filters }"] {
        assert_ne!(parse(mistake, Dialect::Standard, true).1, [], "{mistake}");
        assert!(!errors(mistake).concat().contains("--templates"), "{mistake}");
    }
}

#[test]
fn text_that_parses_has_no_markers_or_directives() {
    let (tree, errors) = parse("ASK { <#if> <#list> <id/> #note# more\n }", Dialect::Standard, true);
    assert_eq!((errors, tree.is_template), (vec![], false));
}

#[test]
fn doubled_braces_are_plain_sparql() {
    for templates in [false, true] {
        assert_eq!(parse("SELECT * {{ ?s ?p ?o }}", Dialect::Standard, templates).1, []);
    }
}
