//! Running a query from the editor.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use super::*;

fn listening() -> (TcpListener, Client, Value) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut client = start(json!({"capabilities": {"window": {"workDoneProgress": true}}}));
    client.open(&format!("SELECT ?o {{ <http://{}/a> ?p ?o }}", listener.local_addr().unwrap()));
    let lenses = client.ask("codeLens", json!({}));
    assert_eq!(each(&lenses, "range"), [range(0, 0, 6)]);
    (listener, client, lenses[0]["command"].clone())
}

#[test]
fn the_lens_runs_the_query_and_nothing_else_touches_the_network() {
    let (listener, mut client, command) = listening();
    client.ask("hover", json!({"position": at(0, 8)}));
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err());
    listener.set_nonblocking(false).unwrap();
    std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        BufReader::new(&stream).lines().map(Result::unwrap).find(String::is_empty);
        stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 15\r\n\r\n<> <a:p> 'hi' .").unwrap();
    });
    let result = client.request("workspace/executeCommand", command)["result"].take();
    assert_eq!(
        [&result["columns"], &result["rows"], &result["complete"]],
        [&json!(["o"]), &json!([["\"hi\""]]), &json!(true)]
    );
    let said = client.seen.iter().filter_map(|message| {
        message["params"]["value"]["kind"]
            .as_str()
            .or(message["params"]["message"].as_str().filter(|_| message["method"] == "window/showMessage"))
    });
    assert_eq!(
        said.filter(|words| *words != "report").collect::<Vec<_>>(),
        ["begin", "1 row, 1 lookup, 0 failures. The answer is complete.\no\n\"hi\"", "end"]
    );
}

#[test]
fn a_run_can_be_cancelled_either_way() {
    let (_silent, mut client, command) = listening();
    let id = client.begin("workspace/executeCommand", command.clone());
    let token = client.wait(|message| message["params"]["value"]["kind"] == "report")["params"]["token"].take();
    client.notify("window/workDoneProgress/cancel", json!({"token": token}));
    let result = client.response(id)["result"].take();
    assert_eq!([&result["complete"], &result["notes"]], [&json!(false), &json!(["the run was interrupted"])]);

    let id = client.begin("workspace/executeCommand", command);
    client.wait(|message| message["params"]["value"]["kind"] == "begin");
    client.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(client.response(id)["error"]["code"], -32800);
}

#[test]
fn an_unsafe_query_has_no_lens_and_is_refused() {
    let mut client = opened("ASK { ?s ?p ?o }");
    assert_eq!(client.ask("codeLens", json!({})), json!([]));
    let response =
        client.request("workspace/executeCommand", json!({"command": "sparqlint.run", "arguments": [client.uri]}));
    assert!(response["error"]["message"].as_str().unwrap().contains("not Web-safe"));
}

#[test]
fn the_options_may_name_a_snapshot_and_values() {
    let options = json!({"web": concat!(env!("CARGO_MANIFEST_DIR"), "/../samples/web.trig"), "bind": {"who": "http://example.org/bob", "other": "1"}});
    let mut client = start(json!({"capabilities": {}, "initializationOptions": options}));
    client.open("# sparqlint: parameters ?who\nSELECT ?n { ?who <http://xmlns.com/foaf/0.1/name> ?n }");
    assert_eq!(
        client.request("workspace/executeCommand", json!({"command": "sparqlint.run", "arguments": [client.uri]}))["result"]
            ["rows"],
        json!([["\"Bob\""]])
    );
}

fn execute(client: &mut Client, command: &str, options: Value) -> Value {
    let params = json!({"command": format!("sparqlint.{command}"), "arguments": [client.uri, options]});
    client.request("workspace/executeCommand", params)["result"].take()
}

#[test]
fn an_argument_adds_to_the_options_and_a_path_starts_at_the_folder_of_the_document() {
    let folders = [tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap()];
    for (folder, name) in folders.iter().zip(["first", "second"]) {
        std::fs::write(folder.path().join("web.ttl"), format!("<http://w.example/a> <a:p> '{name}', 'z' .")).unwrap();
    }
    let uris = folders.each_ref().map(|folder| format!("file://{}", folder.path().display()));
    let workspace = uris.each_ref().map(|uri| json!({"uri": uri, "name": "folder"}));
    let options = json!({"web": "web.ttl", "bind": {"p": "<a:p>"}});
    let mut client =
        start(json!({"capabilities": {}, "workspaceFolders": workspace, "initializationOptions": options}));
    client.uri = format!("{}/queries/q.rq", uris[1]);
    client.open("# sparqlint: parameters ?s ?p\nSELECT ?o { ?s ?p ?o } ORDER BY ?o");

    assert_eq!(execute(&mut client, "runInfo", json!({})), json!({"parameters": ["s"], "endpoint": null}));
    let bind = json!({"s": "http://w.example/a"});
    assert_eq!(execute(&mut client, "run", json!({"bind": bind}))["rows"], json!([["\"second\""], ["\"z\""]]));
    let cut_off = execute(&mut client, "run", json!({"bind": bind, "maxRows": 1}));
    assert_eq!([&cut_off["rows"], &cut_off["complete"]], [&json!([["\"second\""]]), &json!(false)]);
}

#[test]
fn any_query_runs_on_the_configured_endpoint() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let endpoint = format!("http://{}/sparql", listener.local_addr().unwrap());
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("sparqlint.toml"), format!("endpoint = \"{endpoint}\"\n")).unwrap();
    std::thread::spawn(move || {
        let (mut stream, _) = listener.accept().unwrap();
        BufReader::new(&stream).lines().map(Result::unwrap).find(String::is_empty);
        let head = "HTTP/1.1 200 OK\r\nContent-Type: application/sparql-results+json\r\nContent-Length: 26";
        let body = r#"{"head":{},"boolean":true}"#;
        write!(stream, "{head}\r\n\r\n{body}").unwrap();
        std::io::copy(&mut stream, &mut std::io::sink())
    });
    let mut client = start(json!({"capabilities": {}}));
    client.uri = format!("file://{}/q.rq", folder.path().display());
    client.open("ASK { ?s ?p ?o }");
    let command = client.ask("codeLens", json!({}))[0]["command"].take();
    assert_eq!(command["title"], format!("Run on {endpoint}"));
    assert_eq!(client.request("workspace/executeCommand", command)["result"]["rows"], json!([["true"]]));
}

#[test]
fn run_and_explain_are_code_actions_too() {
    let mut client = opened("ASK { <http://w.example/a> ?p ?o }");
    let actions = client.ask("codeAction", json!({"range": range(0, 0, 0), "context": {"diagnostics": []}}));
    assert_eq!(each(&actions, "title"), ["Run on the Web", "Explain the query"]);
    let text = client.request("workspace/executeCommand", actions[1]["command"].clone())["result"]["text"].take();
    assert!(text.as_str().unwrap().starts_with("Untitled-1 is safe."), "{text}");
    assert!(client.seen.iter().any(|message| message["method"] == "window/showMessage"));
}

#[test]
fn an_unbounded_subject_offers_a_witness() {
    let mut client = opened("ASK { ?s <http://w.example/p> ?o }");
    let context = json!({"diagnostics": [], "only": ["quickfix"]});
    let actions = client.ask("codeAction", json!({"range": range(0, 7, 7), "context": context}));
    let command = actions.as_array().unwrap().last().unwrap()["command"].clone();
    let with_witness = client.request("workspace/executeCommand", command)["result"]["text"].take();
    assert!(with_witness.as_str().unwrap().contains("hidden"), "{with_witness}");
    assert!(!execute(&mut client, "explain", json!({}))["text"].as_str().unwrap().contains("hidden"));
}

#[test]
fn an_ask_that_failed_has_no_row() {
    let folder = tempfile::tempdir().unwrap();
    let web = folder.path().join("web.trig");
    std::fs::write(&web, "<urn:sparqlint:snapshot> { <http://w.example/a> <urn:sparqlint:failed> 'HTTP 500' }")
        .unwrap();
    let result = execute(&mut opened("ASK { <http://w.example/a> ?p ?o }"), "run", json!({"web": web}));
    assert_eq!([&result["columns"], &result["rows"], &result["complete"]], [&json!([]), &json!([]), &json!(false)]);
    assert!(result["conclusion"].as_str().unwrap().starts_with("1 lookup, 1 failure. There is no answer"));
}
