//! The server as an editor meets it.

mod capabilities;
mod client;
mod diagnostics;
mod editors;
mod embedded;
mod features;
mod formatting;
mod released;
mod robustness;
mod running;
mod vocabularies;

use client::Client;
use serde_json::{Value, json};

const PREFIX: &str = "PREFIX : <http://w.example/>\n";

fn start(parameters: Value) -> Client {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_sparqlint-lsp"));
    command.arg("--stdio");
    Client::start(command, parameters)
}

fn usual_capabilities() -> Value {
    json!({"textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        "rename": {"prepareSupport": true},
    }})
}

/// A server with the text open, whose first diagnostics have come.
fn opened(text: &str) -> Client {
    let mut client = start(json!({"capabilities": usual_capabilities()}));
    client.open(text);
    client.published();
    client
}

impl Client {
    /// The result of a request about the document, with further parameters.
    fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        let mut response = self.request(&format!("textDocument/{method}"), params);
        response.get_mut("result").map(Value::take).unwrap_or(response)
    }
}

fn at(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": at(line, start), "end": at(line, end)})
}

/// A field of each item.
fn each(items: &Value, field: &str) -> Vec<Value> {
    items.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

/// Applies the edits of a workspace edit to a text in ASCII.
fn applied(text: &str, edit: &Value) -> String {
    let offset = |position: &Value| {
        text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize).map(str::len).sum::<usize>()
            + position["character"].as_u64().unwrap() as usize
    };
    let mut edits: Vec<&Value> =
        edit["changes"].as_object().unwrap().values().flat_map(|edits| edits.as_array().unwrap()).collect();
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    let mut result = text.to_owned();
    edits.iter().rev().for_each(|edit| {
        result.replace_range(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        )
    });
    result
}
