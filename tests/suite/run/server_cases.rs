//! The cases of `tests/cases/servers.jsonl` and `endpoints.jsonl`.

use serde_json::Value;

use super::server::*;
use crate::support::*;

fn reply(routes: &Value, request: &Request) -> Reply {
    let replies = routes.get(&request.path).or(routes.get("*")).and_then(Value::as_array);
    let applies = |reply: &&Value| {
        let wanted = |name: &str| reply[name].as_str().unwrap_or_default();
        request.header("accept").contains(wanted("if_accept")) && request.line.contains(wanted("if_request"))
    };
    let Some(chosen) = replies.into_iter().flatten().find(applies) else { return status(404) };
    let text = |value: &Value| value.as_str().unwrap().replace("$B", &request.origin());
    let mut reply = status(chosen["status"].as_u64().unwrap() as u16).body(text(&chosen["body"]));
    for (name, value) in chosen["headers"].as_object().unwrap() {
        reply = reply.with(name, text(value));
    }
    reply
}

fn check(case: &Value) -> Result<(), String> {
    let routes = case["routes"].clone();
    let server = Server::start(move |request| reply(&routes, request));
    let text = |value: &Value| value.as_str().unwrap().replace("$B", &server.origin);
    let flags: Vec<String> = case["flags"].as_array().into_iter().flatten().map(text).collect();
    let arguments: Vec<&str> = ["run", "--format", "tsv"].into_iter().chain(flags.iter().map(String::as_str)).collect();
    let result = piped(&arguments, text(&case["query"]));
    let mut values: Vec<&str> =
        result.rows().into_iter().map(|row| if row.starts_with("_:") { "_:" } else { row }).collect();
    values.sort_unstable();
    let requests = server.requests().len() as u64;
    let passes = case["exit"] == result.code
        && (case["values"].is_null() || values == strings(&case["values"]))
        && result.stderr.contains(case["says"].as_str().unwrap_or_default())
        && case["never_prints"].as_str().is_none_or(|words| !result.stdout.contains(words))
        && requests <= case["most_requests"].as_u64().unwrap_or(u64::MAX);
    if passes {
        Ok(())
    } else {
        Err(format!("exit {}, {values:?}, {requests} requests: {}", result.code, result.stderr))
    }
}

fn check_all(file: &str) {
    let mut failures = Vec::new();
    for case in cases(file) {
        let name = case["name"].as_str().unwrap();
        if let Err(reason) = check(&case) {
            failures.push(format!("{name}: {reason}"));
        }
    }
    assert_none(&failures);
}

#[test]
fn the_server_cases_pass() {
    check_all("servers.jsonl");
}

#[test]
fn the_endpoint_cases_pass() {
    check_all("endpoints.jsonl");
}
