//! Joins that are large enough to go into hash tables.

use itertools::Itertools;

use super::solutions;
use crate::support::*;

const SIZE: usize = 300;

/// The count, and the number of lookups. Each node knows the next, and every third is banned.
fn count(pattern: &str) -> (usize, usize) {
    let node = |n| {
        let banned = if n % 3 == 0 { format!(":root :banned :n{n} .") } else { String::new() };
        format!(":root :member :n{n} . {banned} :n{n} :knows :n{} ; :rank {n} ; :score {n}.0 ; :page :page{n} .", n + 1)
    };
    let folder = Folder::with(&[("web.ttl", &format!("{PREFIX}{}", (0..SIZE).map(node).join("\n")))]);
    let (rows, report) = solutions(&format!("{PREFIX}SELECT * {{ {pattern} }}"), &folder.path("web.ttl")).unwrap();
    assert!(report.is_complete());
    (rows.len(), report.lookups)
}

#[test]
fn a_table_gives_the_rows_of_the_loop() {
    for (pattern, rows) in [
        (":root :member ?y . :root :banned ?x . ?x :knows ?y", 100),
        (":root :member ?y MINUS { :root :banned ?x . ?x :knows ?y }", 200),
        (":root :member ?y OPTIONAL { :root :banned ?x . ?x :knows+ ?y FILTER(?x = :n0) } FILTER(BOUND(?x))", 299),
        (":root :member ?y FILTER NOT EXISTS { :root :banned/:knows ?y }", 200),
        (":root :member/:rank ?a . :root :banned/:score ?b FILTER(?a = ?b)", 100),
        (":root :member/:rank ?a . :root :banned/:score ?b FILTER(sameTerm(?a, ?b))", 0),
        (":root :member ?y . ?y :rank ?a { :root :banned ?x . ?x :rank ?b . ?x :knows ?y } FILTER(?b < ?a)", 100),
        (":root :member ?y { SELECT ?y { { :root :banned ?y } UNION {} } LIMIT 1000 }", 400),
        (":root :member ?y . :root :banned ?x BIND(STR(?x) AS ?text) FILTER(STR(?y) = ?text)", 100),
        (":root :member/:rank ?a . :root :banned/:score ?b FILTER(?a IN (?b))", 100),
        (":root :member ?x . ?x :knows+ :n150", 150),
        (":root :member ?x . :root :banned/:knows/^:knows ?x", 100),
        (":n0 (:knows*/:knows*)* ?y", 301),
    ] {
        assert_eq!(count(pattern).0, rows, "{pattern}");
    }
}

#[test]
fn a_table_adds_no_lookup() {
    // The root and its members, which include the banned nodes.
    assert_eq!(count(":root :member ?y . :root :banned ?x . ?x :knows ?y . ?y :page ?p"), (100, 301));
    // Only the members that are banned too are looked up.
    assert_eq!(count("VALUES ?y { :n0 :n1 :n2 :n3 } OPTIONAL { :root :banned ?y . ?y :page ?p }"), (4, 3));
}

#[test]
fn the_candidates_of_several_variables_are_joined() {
    let (member, banned) = ("FILTER EXISTS { :root :member ?x }", "FILTER EXISTS { :root :banned ?y }");
    for (pattern, rows) in [
        ("?x :knows ?y . ?y :rank ?z", 99),
        ("?y :rank ?z . ?x :knows ?y", 99),
        ("?x :knows ?z . ?y :knows ?z", 100),
        ("?x :knows ?y OPTIONAL { ?y :rank ?z FILTER(?z < 10) } FILTER(BOUND(?z))", 3),
        ("?x :knows ?z MINUS { ?z :rank 1 } ?y :knows ?z", 99),
        ("{ ?x :knows ?y } UNION { ?y :knows ?x }", 199),
    ] {
        for head in ["*", "(1 AS ?one)"] {
            let query = format!("{{ SELECT {head} {{ {pattern} {member} {banned} }} }}");
            assert_eq!(count(&query).0, rows, "{query}");
        }
    }
}

/// The pairs that a table finds, against those of a filter that no table can replace.
#[test]
fn a_join_by_equals_compares_numbers_in_their_common_type() {
    // Around the limits of a float, a double and an integer. As a float, the fourth rounds differently in two steps.
    let starts: [i128; 6] = [-1, 1 << 24, 1_700_000_000_000, (1 << 60) + (1 << 36), 1 << 53, 10_i128.pow(30)];
    let numbers = starts.into_iter().flat_map(|start| start..start + 3);
    let typed = |text: String, name| format!("'{text}'^^<http://www.w3.org/2001/XMLSchema#{name}>");
    let mut values = numbers
        .cartesian_product(["integer", "long", "decimal", "float", "double"])
        .map(|(number, name)| typed(number.to_string(), name))
        .collect_vec();
    values.extend(["0.1", "0.10", "0.1e0", "-0.0e0", "'0'", "+01000000000000000000000000000000"].map(String::from));
    values.extend(["0.1", "NaN", "INF"].map(|text| typed(text.to_owned(), "float")));
    values.extend(["16777217".to_owned(), typed("16777216".to_owned(), "float")].map(|n| format!("<<( :s :p {n} )>>")));
    let list = values.join(", ");
    let folder = Folder::with(&[("web.ttl", &format!("{PREFIX}:a :v {list} . :b :v {list} ."))]);
    let pairs = |condition: &str| {
        let query = format!("{PREFIX}SELECT * {{ :a :v ?a . :b :v ?b FILTER({condition}) }}");
        solutions(&query, &folder.path("web.ttl")).unwrap().0
    };
    for condition in ["?a = ?b", "sameTerm(?a, ?b)", "?a = ?b && ?b + 0 = ?a + 0e0"] {
        let expected = pairs(&format!("IF({condition}, true, false)"));
        assert!(expected.len() > 50);
        assert_eq!(pairs(condition), expected, "{condition}");
    }
}
