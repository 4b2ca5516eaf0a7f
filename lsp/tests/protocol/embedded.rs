//! Documents in other languages that hold queries.

use super::*;

const CODE: &str = "import os\nq = (\"SELECT\\t?nmae \"\n     \"{ <http://w.example/a> ?p ?name FILTER(?name) }\")\n";

fn opened_as(name: &str, text: &str) -> (Client, Value) {
    let mut client = start(json!({"capabilities": usual_capabilities()}));
    // On Windows, a URI without a drive is not a path.
    client.uri = format!("file:///C:/project/{name}");
    client.open(text);
    let diagnostics = client.published()["diagnostics"].take();
    (client, diagnostics)
}

#[test]
fn diagnostics_and_their_actions_have_the_positions_of_the_host() {
    let (mut client, diagnostics) = opened_as("app.py", CODE);
    assert_eq!(each(&diagnostics, "range"), [range(1, 14, 19)]);
    let actions = client.ask("codeAction", json!({"range": range(1, 15, 15), "context": {"diagnostics": []}}));
    let edits = each(&actions, "edit");
    assert_eq!(edits.len(), 4);
    assert_eq!(applied(CODE, &edits[0]), CODE.replace("nmae", "name"));
    assert!(applied(CODE, &edits[2]).contains("(\"# sparqlint: ignore unbound-variable\\nSELECT"));
    for (index, edit) in edits.iter().enumerate() {
        client.change(index + 2, json!({"text": applied(CODE, edit)}));
        let codes = each(&client.published()["diagnostics"], "code");
        assert!(!codes.contains(&json!("unbound-variable")) && !codes.contains(&json!("syntax-error")), "{edit}");
    }
}

#[test]
fn navigation_works_inside_a_query_and_nowhere_else() {
    let (mut client, _) = opened_as("app.py", CODE);
    let inside = json!({"position": at(2, 34)});
    let hover = client.ask("hover", inside.clone());
    assert_eq!(hover["range"], range(2, 32, 37));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("bound on line 3"));
    assert_eq!(each(&client.ask("documentHighlight", inside), "range"), [range(2, 32, 37), range(2, 45, 50)]);
    let renamed = client.ask("rename", json!({"position": at(2, 34), "newName": "label"}));
    assert_eq!(applied(CODE, &renamed), CODE.replace("?name", "?label"));
    let completions = client.ask("completion", json!({"position": at(1, 16)}));
    assert!(each(&completions, "label").contains(&json!("?name")));
    assert_eq!(completions[0]["textEdit"]["range"], range(1, 14, 16));
    let hints = client.ask("inlayHint", json!({"range": {"start": at(0, 0), "end": at(9, 0)}}));
    assert_eq!(each(&hints, "position"), [at(2, 8)]);

    let outside = json!({"position": at(0, 3)});
    assert_eq!(client.ask("hover", outside.clone()), Value::Null);
    assert_eq!(client.ask("completion", outside), json!([]));
    assert_eq!(client.ask("semanticTokens/full", json!({}))["data"], json!([]));
    for method in ["foldingRange", "documentSymbol", "codeLens"] {
        assert_eq!(client.ask(method, json!({})), json!([]), "{method}");
    }
}

#[test]
fn a_host_that_does_not_parse_gets_no_diagnostic() {
    assert_eq!(opened_as("app.py", &format!("{CODE}def (")).1, json!([]));
}

#[test]
fn quick_fixes_rewrite_a_wikidata_query_step_by_step() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("sparqlint.toml"),
        "target = 'endpoint'\n[rules]\nvendor-extension = 'warning'\n",
    )
    .unwrap();
    let mut text = "q = '''SELECT ?aLabel WITH { SELECT ?a { ?a wdt:P31 wd:Q5 } } AS %all {\n  \
                    SERVICE wikibase:label { bd:serviceParam wikibase:language \"en\" }\n  INCLUDE %all\n}'''\n"
        .to_owned();
    let mut client = start(json!({"capabilities": usual_capabilities()}));
    client.uri = lsp_types::Url::from_file_path(folder.path().join("app.py")).unwrap().to_string();
    client.open(&text);
    for (version, title) in
        [(2, "Look up the labels with OPTIONAL"), (3, "Write out the subquery"), (4, "Declare the prefixes")]
    {
        client.published();
        let whole = json!({"start": at(0, 0), "end": at(20, 0)});
        let actions = client.ask("codeAction", json!({"range": whole, "context": {"diagnostics": []}}));
        let action =
            actions.as_array().unwrap().iter().find(|action| action["title"].as_str().unwrap().contains(title));
        text = applied(&text, &action.expect(title)["edit"]);
        client.change(version, json!({"text": text}));
    }
    assert_eq!(client.published()["diagnostics"], json!([]), "{text}");
    assert!(text.contains("  OPTIONAL { ?a rdfs:label ?l FILTER"), "{text}");
}
