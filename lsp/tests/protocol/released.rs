//! The released commands, with their options and the fields of their results. Never weaken these tests.

use super::*;

const QUERY: &str = "# sparqlint: parameters ?who\nSELECT ?name { ?who <http://xmlns.com/foaf/0.1/name> ?name }";
const WEB: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../samples/web.trig");

fn execute(client: &mut Client, command: &str, arguments: &[Value]) -> Value {
    let arguments = [&[json!(client.uri)], arguments].concat();
    let mut response = client.request("workspace/executeCommand", json!({"command": command, "arguments": arguments}));
    assert_eq!(response["error"], Value::Null, "{command}");
    response["result"].take()
}

#[test]
fn every_command_is_offered() {
    let client = opened(QUERY);
    let offered = client.capabilities["executeCommandProvider"]["commands"].as_array().unwrap();
    for command in ["sparqlint.run", "sparqlint.runInfo", "sparqlint.explain", "sparqlint.applyEdit"] {
        assert!(offered.contains(&json!(command)), "{command}");
    }
}

#[test]
fn run_and_run_info() {
    let mut client = opened(QUERY);
    let info = execute(&mut client, "sparqlint.runInfo", &[]);
    assert_eq!((&info["parameters"], info.get("endpoint")), (&json!(["who"]), Some(&Value::Null)));

    let mut options = json!({"web": WEB, "endpoint": false, "bind": {"who": "http://example.org/bob"}, "quiet": true});
    let answer = execute(&mut client, "sparqlint.run", &[options.clone()]);
    assert_eq!([&answer["columns"], &answer["rows"]], [&json!(["name"]), &json!([["\"Bob\""]])]);
    assert_eq!([&answer["complete"], &answer["notes"]], [&json!(true), &json!([])]);
    assert!(answer["conclusion"].is_string());
    assert!(client.seen.iter().all(|message| message["method"] != "window/showMessage"));

    options["maxRows"] = json!(0);
    assert_eq!(execute(&mut client, "sparqlint.run", &[options])["complete"], false);
}

#[test]
fn explain() {
    let mut client = opened("ASK { ?s <http://w.example/p> ?o }");
    let explanation = execute(&mut client, "sparqlint.explain", &[json!({"witness": true})]);
    assert!(explanation["text"].as_str().unwrap().contains("# hidden"));
}

#[test]
fn apply_edit() {
    let mut client = start(json!({"capabilities": {}}));
    client.open("ASK {}");
    let version =
        client.wait(|message| message["method"] == "textDocument/publishDiagnostics")["params"]["version"].take();
    let edit = json!({"changes": {&client.uri: [{"range": range(0, 0, 0), "newText": " "}]}});
    execute(&mut client, "sparqlint.applyEdit", &[version, edit.clone()]);
    assert!(client.seen.iter().any(|message| message["params"]["edit"] == edit));
}
