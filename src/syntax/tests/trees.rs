//! Snapshots of whole trees, and tests of the ways through them.

use std::fmt::Write;

use crate::dialect::Dialect;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node, parse};
use crate::text::Span;

/// One line for each node and token. Each comment is shown at the token that it is attached to.
fn write_node(out: &mut String, source: &str, node: Node, depth: usize) {
    write!(out, "{:indent$}{node:?}", "", indent = 2 * depth).unwrap();
    if node.is_token() {
        write!(out, " {:?}", node.text()).unwrap();
        for comment in node.leading_comments() {
            write!(out, " leading {:?}", &source[comment.range()]).unwrap();
        }
        if let Some(comment) = node.trailing_comment() {
            write!(out, " trailing {:?}", &source[comment.range()]).unwrap();
        }
    }
    out.push('\n');
    for child in node.children() {
        write_node(out, source, child, depth + 1);
    }
}

fn tree(text: &str, dialect: Dialect, templates: bool) -> String {
    let (tree, errors) = parse(text, dialect, templates);
    let mut out = format!("{text}\n\n");
    write_node(&mut out, text, tree.root(text), 0);
    for tag in &tree.control_tags {
        writeln!(out, "control tag {:?}", &text[tag.range()]).unwrap();
    }
    for error in errors {
        writeln!(out, "error@{:?}: {}", error.span.range(), error.message).unwrap();
    }
    out
}

fn standard_tree(text: &str) -> String {
    tree(text, Dialect::Standard, false)
}

#[test]
fn select_with_every_clause() {
    insta::assert_snapshot!(standard_tree(
        "BASE <b:> PREFIX : <p:>\n\
         SELECT DISTINCT ?s (COUNT(*) AS ?n) FROM NAMED :g WHERE { ?s a :C }\n\
         GROUP BY ?s HAVING(?n > 1) ORDER BY DESC(?n) ?s LIMIT 5 OFFSET 1 VALUES ?s { :a }"
    ));
}

#[test]
fn other_query_forms() {
    let queries = ["CONSTRUCT { ?s :p 1 } WHERE {}", "CONSTRUCT WHERE { ?s :p 1 }", "DESCRIBE :a ?x", "ASK {}"];
    insta::assert_snapshot!(queries.map(standard_tree).join("\n"));
}

#[test]
fn graph_patterns() {
    insta::assert_snapshot!(standard_tree(
        "ASK { {} UNION { SELECT * {} } OPTIONAL {} MINUS {} GRAPH ?g {} SERVICE SILENT :s {}\n\
         BIND(1 AS ?x) VALUES (?a ?b) { (UNDEF -1) } FILTER NOT EXISTS {} }"
    ));
}

#[test]
fn triples_and_paths() {
    insta::assert_snapshot!(standard_tree("ASK { [ :p 'a'@en, '1'^^:t ] :q (_:b true) ; ^:a/:b*|!(a|^:c) ?o . }"));
}

#[test]
fn operator_precedence() {
    insta::assert_snapshot!(standard_tree("ASK { FILTER(!?a || ?b + 2 * -?c < 3 && :f(?d) NOT IN (1, 2)) }"));
}

#[test]
fn updates() {
    insta::assert_snapshot!(standard_tree(
        "INSERT DATA { GRAPH :g { :a :p 1 } } ;\n\
         WITH :g DELETE { ?s :p 1 } INSERT {} USING :h WHERE {} ;\n\
         DELETE WHERE {} ; LOAD SILENT :d INTO GRAPH :g ; COPY DEFAULT TO :g"
    ));
}

#[test]
fn sparql_1_2() {
    insta::assert_snapshot!(standard_tree(
        "VERSION '1.2' ASK { << :a :p :b ~ ?r >> :q <<( ?s a 'x'@ar--rtl )>> ~ :r {| :by ?who |} }"
    ));
}

#[test]
fn wikidata_dialect() {
    let text = "SELECT * WITH { SELECT ?a {} } AS %inner WHERE { INCLUDE %inner }";
    insta::assert_snapshot!(tree(text, Dialect::Wikidata, false));
}

#[test]
fn virtuoso_dialect() {
    let text = "SPARQL DEFINE sql:log-enable 2 SELECT ?s, COUNT(?o) AS ?n { ?s :p ?o OPTION (TRANSITIVE) }";
    insta::assert_snapshot!(tree(text, Dialect::Virtuoso, false));
}

#[test]
fn templates() {
    let text = "SELECT {{ columns }} {\n\
                :{{ id }} :p ${value} .\n\
                {% if deep %} {{ patterns }} {% else %} not parsed {% endif %}\n\
                } LIMIT {{ n }}";
    insta::assert_snapshot!(tree(text, Dialect::Standard, true));
}

#[test]
fn virtuoso_updates() {
    let text = "INSERT INTO :g { :a :p 1 } WITH :g DELETE DATA {} MODIFY GRAPH :g DELETE {} FROM :h WHERE {} LIMIT 1";
    insta::assert_snapshot!(tree(text, Dialect::Virtuoso, false));
}

#[test]
fn virtuoso_patterns() {
    let text = "ASK { ?s [] `1` ; :p{1,2} ?o FILTER(?o LIKE 'a%' AND (ASK {})) }";
    insta::assert_snapshot!(tree(text, Dialect::Virtuoso, false));
}

#[test]
fn markers() {
    let texts = [
        "PREFIX : @ns SELECT * { :{id} <a:%s> 'a'@en, %(o)s . <FILTERS> } LIMIT ?n",
        "ASK {{ VALUES ?s {{ <{iri}> }} }}",
    ];
    insta::assert_snapshot!(texts.map(|text| tree(text, Dialect::Standard, true)).join("\n"));
}

#[test]
fn error_recovery() {
    insta::assert_snapshot!(standard_tree(
        "SELCT * {\n  ?a :p .\n  ?b = junk .\n  FILTER(?c > )\n  OPTIONAL { ?d :q 1 \n} LIMIT 1"
    ));
}

#[test]
fn comments() {
    insta::assert_snapshot!(standard_tree(
        "# first\n# second\nASK { # after a brace\n  # before a triple\n  ?s :p 1 # after a triple\n}\n# at the end"
    ));
}

#[test]
fn a_node_has_the_comments_of_its_first_and_last_tokens() {
    let text = "ASK { # a\n  # b\n  ?s :p # c\n  1 # d\n}";
    let (tree, _) = parse(text, Dialect::Standard, false);
    let triples = tree.root(text).descendants().find(|node| node.kind() == Kind::Triples).unwrap();
    let texts = |comments: &[Span]| comments.iter().map(|comment| &text[comment.range()]).collect::<Vec<_>>();
    assert_eq!(texts(triples.leading_comments()), ["# b"]);
    assert_eq!(texts(triples.inner_comments()), ["# c"]);
    assert_eq!(texts(triples.trailing_comment().as_slice()), ["# d"]);
}

#[test]
fn the_last_element_of_a_group_may_be_a_dot() {
    for (text, element, statement) in [
        ("ASK { ?s :p 1 . }", Some("."), Some("?s :p 1")),
        ("ASK { {} }", Some("{}"), Some("{}")),
        ("ASK {}", None, None),
    ] {
        let (tree, _) = parse(text, Dialect::Standard, false);
        let group = ast::Root::of(tree.root(text)).query().unwrap().pattern().unwrap();
        assert_eq!(group.last_element().map(Node::text), element);
        assert_eq!(group.last_statement().map(|last| last.syntax().text()), statement);
    }
}
