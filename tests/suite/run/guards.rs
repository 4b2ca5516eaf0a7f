//! Documents are untrusted.

use super::documents::{RDF_XML, gzip};
use super::failures::fails;
use super::server::*;

/// A server that leads to `elsewhere` in every way there is.
fn leading_to(elsewhere: &str) -> Server {
    let elsewhere = elsewhere.to_owned();
    Server::start(move |request| match request.path.as_str() {
        "/redirect" => redirect(302, format!("{elsewhere}/a")),
        "/context" => typed("application/ld+json", format!(r#"{{"@context": "{elsewhere}/context", "@id": ""}}"#)),
        _ => turtle(format!("<> :knows <{elsewhere}/a> .")),
    })
}

const LINK: &str = "SELECT ?n { <link> :knows/:name ?n }";

#[test]
fn a_private_origin_that_the_user_did_not_name_is_refused() {
    let hidden = Server::start(|_| turtle("<> :name 'secret' ."));
    for origin in [
        hidden.origin.clone(),
        hidden.origin.replace("127.0.0.1", "localhost"),
        hidden.origin.replace("127.0.0.1", "2130706433"),
    ] {
        let server = leading_to(&origin);
        for query in [
            LINK,
            "ASK { <redirect> ?p ?o }",
            "ASK { <context> ?p ?o }",
            "ASK { <link> :knows ?e SERVICE ?e { ?s ?p ?o } }",
        ] {
            server.run(&[], query).exits(3).remarks("--allow-private");
        }
    }
    assert_eq!(hidden.paths(), [""; 0]);
    let server = leading_to(&hidden.origin);
    assert_eq!(server.run(&["--allow-private"], LINK).exits(0).rows(), ["secret"]);
    assert_eq!(
        server.run(&[], &LINK.replace(" }", &format!(" FILTER(?n != <{}/>) }}", hidden.origin))).exits(0).rows(),
        ["secret"]
    );
}

#[test]
fn a_header_goes_to_its_origin_alone() {
    let other = Server::start(|_| turtle("<> :name 'x' ."));
    let server = leading_to(&other.origin);
    let header = format!("{} Authorization: Bearer secret", server.origin);
    server
        .run(
            &["--allow-private", "--header", &header],
            "SELECT * { { <link> :knows/:name ?n } UNION { <redirect> ?p ?o } }",
        )
        .exits(0);
    assert!(server.requests().iter().all(|request| request.headers["authorization"] == "Bearer secret"));
    assert_eq!(
        other.requests().iter().map(|request| request.headers.contains_key("authorization")).collect::<Vec<_>>(),
        [false]
    );
    let refused = server.run(&["--header", &format!("{header}\r\nX: y")], "ASK {}").exits(2).remarks("line break");
    assert!(!refused.stderr.contains("secret"));
}

#[test]
fn only_http_is_followed() {
    fails(|| redirect(302, "file:///nowhere"), "only http and https");
    let server = Server::start(|_| turtle("<> :knows <file:///nowhere>, <mailto:a@w.example> ."));
    server.run(&[], LINK).exits(0).remarks("0 rows, 1 lookup,");
}

#[test]
fn a_document_cannot_cost_without_bound() {
    let bomb = gzip(&vec![b' '; 65 << 20]);
    fails(move || typed("text/turtle", bomb.clone()).with("content-encoding", "gzip"), "larger than 64 MiB");
    let entities: String =
        (1..30).map(|level| format!("<!ENTITY e{level} \"{}\">", format!("&e{};", level - 1).repeat(10))).collect();
    fails(
        move || typed("application/rdf+xml", format!("<!DOCTYPE r [<!ENTITY e0 \"ha\">{entities}]>{RDF_XML}")),
        "entities expand",
    );
    let nested =
        |open: &str, middle: &str, close: &str| format!("{}{middle}{}", open.repeat(50_000), close.repeat(50_000));
    fails(move || typed("application/ld+json", nested("{\"a:b\":", "1", "}")), "nested more than");
    fails(
        move || typed("application/rdf+xml", RDF_XML.replace("Zoë", &nested("<a><b>", "", "</b></a>"))),
        "nested more than",
    );
    fails(move || turtle(format!("<> :p {} .", nested("<<( :a :b ", ":c", " )>>"))), "nested more than");
}

#[test]
fn ordinary_entities_are_expanded() {
    let server = Server::start(|_| {
        typed("application/rdf+xml", format!("<!DOCTYPE r [<!ENTITY who \"Zoë\">]>{}", RDF_XML.replace("Zoë", "&who;")))
    });
    assert_eq!(server.run(&[], "SELECT ?n { <a> :name ?n }").exits(0).rows(), ["Zoë"]);
}
