//! `--user`. `stores.rs` tests Digest against a real server.

use sparqlint::run::Credentials;

use super::results::one_row;
use super::server::*;
use crate::support::*;

const QUERY: &str = "SELECT ?n { ?s ?p ?n }";
const USER: &str = "ann:s3:crét";
const BASIC: &str = "Basic YW5uOnMzOmNyw6l0";

fn challenge(text: &str) -> Reply {
    status(401).with("www-authenticate", text)
}

fn run(server: &Server, flags: &[&str]) -> Outcome {
    let outcome = server.run(&[&["--endpoint", &server.origin], flags].concat(), QUERY);
    assert!(!outcome.stderr.contains("crét") && !outcome.stderr.contains(&BASIC[6..]), "{}", outcome.stderr);
    outcome
}

fn authorizations(server: &Server) -> Vec<String> {
    server.requests().iter().map(|request| request.header("authorization").to_owned()).collect()
}

#[test]
fn basic_is_sent_when_the_server_asks_for_it() {
    for offer in ["Basic realm=\"store\"", "basic", "Negotiate a==, Basic realm=\"dépôt\""] {
        let server = Server::start(move |request| match request.header("authorization") {
            BASIC => one_row(),
            _ => challenge(offer),
        });
        let folder = Folder::with(&[("q.rq", QUERY)]);
        let arguments = ["run", "q.rq", "--endpoint", &server.origin, "--user", "ann:{env:PASSWORD}"];
        Outcome::from(folder.command(&arguments).env("PASSWORD", "s3:crét").output().unwrap()).exits(0).prints("\"a\"");
        assert_eq!(authorizations(&server), ["", BASIC]);
    }
}

#[test]
fn digest_is_preferred_and_a_stale_nonce_is_replaced() {
    let server = Server::start(|request| match request.earlier {
        0 => challenge("Basic realm=\"r\"").with("www-authenticate", "Digest realm=\"r\", nonce=\"old\""),
        1 => challenge("Digest realm=\"r\", nonce=\"new\", stale=true"),
        _ => one_row(),
    });
    run(&server, &["--user", USER]).exits(0);
    // MD5 of `MD5(ann:r:s3:crét):new:MD5(POST:/)`.
    let last = authorizations(&server).remove(2);
    assert!(last.starts_with("Digest ") && last.contains("response=\"4eb65f740929fa6c0346d9b45b5a49bd\""), "{last}");
}

#[test]
fn a_wrong_password_is_tried_once_and_is_not_printed() {
    let server = Server::start(|request| {
        challenge("Basic realm=\"r\"").body(format!("refused {USER} in {}", request.header("authorization")))
    });
    run(&server, &["--user", USER]).exits(3).remarks("did not accept").remarks("refused ann:*** in Basic ***");
    assert_eq!(server.requests().len(), 2);
    assert!(!format!("{:?}", USER.parse::<Credentials>().unwrap()).contains("crét"));
}

#[test]
fn the_password_stays_at_the_origin_of_the_endpoint() {
    let other = Server::start(|_| challenge("Basic realm=\"r\""));
    let target = other.origin.clone();
    let server = Server::start(move |request| match request.header("authorization") {
        "" => challenge("Basic realm=\"r\""),
        _ => redirect(307, &target),
    });
    run(&server, &["--user", USER, "--allow-private"]).exits(3).remarks("is not sent to another origin");
    assert_eq!(authorizations(&other), [""]);
}

#[test]
fn an_answer_behind_a_password_is_not_cached() {
    let server = Server::start(|request| match (request.line.starts_with("GET"), request.header("authorization")) {
        (false, _) => status(405),
        (true, BASIC) => one_row().with("cache-control", "public, max-age=600"),
        (true, _) => challenge("Basic realm=\"r\""),
    });
    let folder = Folder::with(&[]);
    let cache = folder.path("cache");
    run(&server, &["--user", USER, "--cache", cache.to_str().unwrap()]).exits(0);
    assert_eq!(std::fs::read_dir(cache).unwrap().count(), 0);
}

#[test]
fn a_password_that_was_not_needed_or_cannot_be_used_is_not_sent() {
    let open = Server::start(|_| one_row());
    run(&open, &["--user", USER]).exits(0).remarks("did not ask for a password");
    let by_token = Server::start(|_| challenge("Bearer realm=\"r\""));
    run(&by_token, &["--user", USER]).exits(3).remarks("`--header` can send a token");
    assert_eq!([authorizations(&open), authorizations(&by_token)], [[""], [""]]);
}

#[test]
fn the_flag_needs_a_password_and_an_endpoint_that_the_user_named() {
    let server = Server::start(|_| one_row());
    run(&server, &["--user", "crét"]).exits(2).remarks("NAME:PASSWORD");
    run(&server, &["--user", "ann:crét\r\nX: y"]).exits(2).remarks("control character");
    let query = format!("#+ endpoint: {}\nASK {{}}", server.origin);
    for flags in [["--endpoint", "auto"].as_slice(), &[], &["--web", "web.ttl"]] {
        let outcome = piped(&[&["run", "--user", USER], flags].concat(), query.as_str()).exits(2).remarks("--user");
        assert!(!outcome.stderr.contains("crét"));
    }
    assert!(server.requests().is_empty());
}
