//! `--cache`.

use std::fs;
use std::path::PathBuf;

use super::server::*;
use crate::support::*;

const NAME: &str = "SELECT ?n { <a> :name ?n }";

/// A folder with the query, in which `cache` is the cache.
fn folder_for(server: &Server, query: &str) -> Folder {
    Folder::with(&[("q.rq", &server.query(query))])
}

#[track_caller]
fn names(folder: &Folder, flags: &[&str]) -> String {
    folder.run(&[&["run", "q.rq", "--format", "csv", "--cache", "cache"], flags].concat()).exits(0).rows().join(" ")
}

fn entries(folder: &Folder) -> Vec<PathBuf> {
    let Ok(subfolders) = fs::read_dir(folder.path("cache/v1")) else { return Vec::new() };
    let files = subfolders.flat_map(|subfolder| fs::read_dir(subfolder.unwrap().path()).unwrap());
    files.map(|file| file.unwrap().path()).collect()
}

/// The name is the number of earlier requests.
fn counting(headers: &'static [(&str, &str)]) -> Server {
    Server::start(move |request| {
        let reply = turtle(format!("<a> :name '{}' .", request.earlier));
        headers.iter().fold(reply, |reply, (name, value)| reply.with(name, value))
    })
}

/// Each case has the headers of the response, and the name that a second run finds.
fn check_second_runs(cases: &[(&'static [(&str, &str)], &str)]) {
    for &(headers, second) in cases {
        let server = counting(headers);
        let folder = folder_for(&server, NAME);
        assert_eq!([names(&folder, &[]), names(&folder, &[])], ["0", second], "{headers:?}");
    }
}

#[test]
fn a_second_run_within_freshness_makes_no_request() {
    let server = Server::start(|request| {
        let reply = match request.path.as_str() {
            "/a" if request.header("accept").contains(',') => typed("text/html", "<html></html>"),
            "/a" => redirect(303, "/data"),
            "/data" => typed("application/ld+json", r#"{"@context": "context", "@id": "a", "name": "Zoë"}"#),
            "/context" => typed("application/ld+json", r#"{"@context": {"name": "http://w.example/name"}}"#),
            _ => status(404),
        };
        reply.with("cache-control", "Max-Age=600")
    });
    let folder = folder_for(&server, "SELECT ?n { VALUES ?s { <a> <missing> } ?s :name ?n }");
    assert_eq!([names(&folder, &[]), names(&folder, &[])], ["Zoë", "Zoë"]);
    assert_eq!(server.paths(), ["/a", "/a", "/context", "/data", "/missing"]);
}

#[test]
fn the_headers_decide_whether_a_response_is_used_again() {
    let cases: [(&[(&str, &str)], &str); 10] = [
        (&[("cache-control", "private, max-age=600")], "0"),
        (&[("expires", "Fri, 31 Dec 2100 23:59:59 GMT")], "0"),
        (&[], "1"),
        (&[("last-modified", "Sat, 01 Jan 2000 00:00:00 GMT")], "1"),
        (&[("cache-control", "max-age=600, No-Store")], "1"),
        (&[("cache-control", "max-age=600, no-cache")], "1"),
        (&[("cache-control", "max-age=600"), ("age", "601")], "1"),
        (&[("cache-control", "max-age=600"), ("age", "18446744073709551615"), ("etag", "\"x\"")], "1"),
        (&[("cache-control", "max-age=600"), ("vary", "*")], "1"),
        (&[("expires", "0")], "1"),
    ];
    check_second_runs(&cases);
}

#[test]
fn the_age_of_a_response_counts_from_its_date() {
    const OLD: (&str, &str) = ("date", "Sat, 01 Jan 2000 00:00:00 GMT");
    let cases: [(&[(&str, &str)], &str); 5] = [
        (&[OLD, ("expires", "Sun, 02 Jan 2000 00:00:00 GMT")], "1"),
        (&[OLD, ("cache-control", "max-age=600"), ("age", "1")], "1"),
        (&[OLD, ("expires", "Fri, 31 Dec 2100 23:59:59 GMT")], "0"),
        (&[("date", "Fri, 31 Dec 2100 23:59:59 GMT"), ("cache-control", "max-age=600")], "0"),
        (&[("cache-control", "max-age=600"), ("age", "601, 0")], "1"),
    ];
    check_second_runs(&cases);
}

#[test]
fn the_time_that_a_response_took_adds_to_its_age() {
    let server =
        Server::start(|_| turtle("<a> :name 'a' .").with("cache-control", "max-age=600").with("age", 599).after(1000));
    let folder = folder_for(&server, NAME);
    assert_eq!(names(&folder, &[]), "a");
    assert_eq!(entries(&folder).len(), 0);
}

#[test]
fn a_response_is_not_used_for_a_request_that_it_varies_by() {
    let server = counting(&[("cache-control", "max-age=600"), ("vary", "Accept, User-Agent")]);
    let folder = folder_for(&server, NAME);
    assert_eq!(["one", "one", "two"].map(|agent| names(&folder, &["--user-agent", agent])), ["0", "0", "1"]);
}

#[test]
fn a_stale_response_is_revalidated() {
    let validators =
        [("etag", "if-none-match", "W/\"1\""), ("last-modified", "if-modified-since", "Sat, 01 Jan 2000 00:00:00 GMT")];
    for (name, condition, value) in validators {
        let server = Server::start(move |request| match request.path.as_str() {
            "/a" if request.header(condition) == value => status(304).with("cache-control", "max-age=600"),
            "/a" => typed("text/html", "<html></html>")
                .with(name, value)
                .with("link", "</one>; rel=describedby")
                .with("link", "</two>; rel=describedby"),
            path => turtle(format!("<a> :name '{path}' .")).with("cache-control", "max-age=600"),
        });
        let folder = folder_for(&server, NAME);
        for _ in ["stored", "revalidated", "fresh"] {
            assert_eq!(names(&folder, &[]), "/one /two");
        }
        assert_eq!(server.paths(), ["/a", "/a", "/one", "/two"]);
        assert_eq!(server.requests()[3].header(condition), value);
    }
}

#[test]
fn a_stale_response_does_not_hide_a_failure() {
    let server = Server::start(|request| match request.earlier {
        0 => turtle("<a> :name 'old' .").with("etag", "\"1\""),
        _ => status(502),
    });
    let folder = folder_for(&server, NAME);
    assert_eq!(names(&folder, &[]), "old");
    assert!(!folder.run(&["run", "q.rq", "--cache", "cache"]).exits(3).stdout.contains("old"));
}

#[test]
fn a_request_with_credentials_does_not_use_the_cache() {
    let server = counting(&[("cache-control", "public, max-age=600")]);
    let folder = folder_for(&server, NAME);
    let header = format!("{} X-Api-Key: secret", server.origin);
    assert_eq!(names(&folder, &["--header", &header]), "0");
    folder.write("user.rq", format!("ASK {{ <http://me:secret@{}/b> ?p ?o }}", server.address()));
    folder.run(&["run", "user.rq", "--cache", "cache"]).exits(0);
    assert_eq!(entries(&folder).len(), 0);
    assert_eq!([names(&folder, &[]), names(&folder, &["--header", &header]), names(&folder, &[])], ["1", "2", "1"]);
}

#[test]
fn the_cache_does_not_give_what_a_private_address_sent() {
    let hidden = counting(&[("cache-control", "max-age=600")]);
    let target = hidden.origin.replace("127.0.0.1", "localhost");
    let server = Server::start(move |_| turtle(format!("<> :knows <{target}/a> .")));
    let folder = folder_for(&server, "SELECT ?n { <a> :knows/:name ?n }");
    assert_eq!(names(&folder, &["--allow-private"]), "0");
    folder.run(&["run", "q.rq", "--cache", "cache"]).exits(3).remarks("--allow-private");
}

#[test]
fn a_damaged_entry_is_a_miss() {
    let server = counting(&[("cache-control", "max-age=600"), ("set-cookie", "session=secret")]);
    let folder = folder_for(&server, NAME);
    assert_eq!(names(&folder, &[]), "0");
    let damages: [fn(String) -> String; 4] = [
        |_| String::new(),
        |text| text[..text.len() - 8].to_owned(),
        |text| text.replace(":name '", ":name '9"),
        |text| text.replace("sparqlint-cache 1", "sparqlint-cache 2"),
    ];
    for (earlier, damage) in damages.into_iter().enumerate() {
        let path = &entries(&folder)[0];
        let text = fs::read_to_string(path).unwrap();
        assert!(!text.contains("secret"));
        fs::write(path, damage(text)).unwrap();
        assert_eq!(names(&folder, &[]), (earlier + 1).to_string());
    }
}

#[test]
fn runs_can_share_the_folder() {
    let server = Server::start(|request| {
        let number: usize = request.path[1..].parse().unwrap();
        let text = format!("<> :name 'n' ; :knows <{}>, <{}> .", (2 * number + 1) % 60, (2 * number + 2) % 60);
        turtle(text).with("cache-control", "max-age=600")
    });
    let folder = folder_for(&server, "SELECT (COUNT(*) AS ?n) { <0> :knows*/:name ?name }");
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| assert_eq!(names(&folder, &[]), "60"));
        }
    });
    let requests = server.requests().len();
    assert_eq!(names(&folder, &[]), "60");
    assert_eq!((server.requests().len(), entries(&folder).len()), (requests, 60));
}

#[test]
fn a_folder_that_cannot_be_used_is_an_error() {
    let folder = Folder::with(&[("q.rq", "ASK {}")]);
    folder.run(&["run", "q.rq", "--cache", "q.rq"]).exits(2).remarks("cannot use q.rq as the cache folder");
}
