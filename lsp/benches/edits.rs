//! The time from an edit to its diagnostics, beside Qlue-ls if it is on the PATH, and the memory over many edits.

#[path = "../tests/protocol/client.rs"]
mod client;

use std::process::{Command, Stdio};
use std::time::Instant;

use client::Client;
use serde_json::json;

fn opened(mut command: Command, lines: usize) -> Client {
    command.stderr(Stdio::null());
    let mut client = Client::start(command, json!({"processId": null, "capabilities": {}}));
    let chain: String = (0..lines - 4).map(|link| format!("  ?v{link} :p{link} ?v{} .\n", link + 1)).collect();
    client.uri = "file:///query.rq".to_owned();
    client.open(&format!("PREFIX : <http://example.org/>\nSELECT * WHERE {{\n  :a :p ?v0 .\n{chain}}}\n"));
    client
}

/// The median, in milliseconds. Qlue-ls gives diagnostics only when asked.
fn edit(client: &mut Client, versions: std::ops::Range<usize>) -> f64 {
    let must_ask = client.capabilities["diagnosticProvider"].is_object();
    let time = |version: usize| {
        let start = Instant::now();
        client.change(version, json!({"range": {"start": {"line": 2, "character": 3}, "end": {"line": 2, "character": 4}}, "text": (["a", "b"][version % 2])}));
        match must_ask {
            true => client.request("textDocument/diagnostic", json!({"textDocument": {"uri": client.uri}})),
            false => {
                std::iter::repeat_with(|| client.published()).find(|published| published["version"] == version).unwrap()
            }
        };
        client.seen.clear();
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<f64> = versions.map(time).collect();
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn memory(client: &Client) -> String {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.process.id())).unwrap_or_default();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap_or("unknown").trim().to_owned()
}

fn main() {
    let ours = || Command::new(env!("CARGO_BIN_EXE_sparqlint-lsp"));
    let has_peer = Command::new("qlue-ls").arg("--version").output().is_ok();
    for lines in [30, 3000] {
        let own = edit(&mut opened(ours(), lines), 2..202);
        let mut peer = Command::new("qlue-ls");
        peer.arg("server");
        let peer = has_peer
            .then(|| edit(&mut opened(peer, lines), 2..52))
            .map(|peer| format!("; Qlue-ls {peer:.2} ms; ratio {:.2}", own / peer));
        println!("{lines:>5} lines: {own:.2} ms{}", peer.unwrap_or_default());
    }
    let mut client = opened(ours(), 300);
    edit(&mut client, 2..102);
    let early = memory(&client);
    edit(&mut client, 102..10_002);
    println!("memory after 100 edits of 300 lines: {early}; after 10,000: {}", memory(&client));
}
