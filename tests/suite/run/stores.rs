//! SERVICE and `--endpoint` against real stores, which the tests start on loopback.
//!
//! `virtuoso-t`, `isql-vt` and `oxigraph` must be in PATH.

use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use sparqlint::{Dialect, Fixes, Rule, Settings, analyze};

use crate::support::*;

/// Virtuoso's ResultSetMaxRows.
const ROW_LIMIT: usize = 199;
const VALUES: &str = r#""z"^^<http://www.w3.org/2001/XMLSchema#string>, "y", "x"@en, "x"@de, "w"@en-US, "q\"\\u é", 1,
    2, 1.5, 2.5e0, "2020-01-02"^^<http://www.w3.org/2001/XMLSchema#date>, "v"^^:type, :iri, :other"#;
const VALUE_COUNT: usize = 14;

fn data() -> String {
    let many: String =
        (0..200).map(|number| format!(":m{number} :number {number} ; :twice {number}, -1 .\n")).collect();
    let prefix = "@prefix : <http://w.example/> .";
    format!("{prefix}\n:a :value {VALUES} .\n:b :copy {VALUES} .\n:a :next :b . :b :next :c . :c :blank [] .\n{many}")
}

struct Store {
    endpoint: String,
    process: Child,
    folder: Folder,
}

impl Drop for Store {
    fn drop(&mut self) {
        self.process.kill().ok();
        self.process.wait().ok();
    }
}

fn free_addresses() -> [String; 2] {
    let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    listeners.each_ref().map(|listener| listener.local_addr().unwrap().to_string())
}

fn program(folder: &Folder, name: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(name);
    command
        .args(arguments)
        .current_dir(folder.path(""))
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    command
}

fn wait_for(address: &str) {
    let start = Instant::now();
    while TcpStream::connect(address).is_err() {
        assert!(start.elapsed() < Duration::from_secs(120), "the store did not start");
        std::thread::sleep(Duration::from_millis(100));
    }
}

impl Store {
    fn virtuoso() -> Self {
        Self::virtuoso_after(&[])
    }

    /// Runs the updates once the data is loaded.
    fn virtuoso_after(updates: &[String]) -> Self {
        let [http, sql] = free_addresses();
        let settings = format!(
            "[Database]\nDatabaseFile = v.db\n[TempDatabase]\nDatabaseFile = t.db\nTransactionFile = t.trx\n\
             [Parameters]\nServerPort = {sql}\nDisableUnixSocket = 1\nNumberOfBuffers = 2000\nDirsAllowed = .\n\
             [HTTPServer]\nServerPort = {http}\n[SPARQL]\nResultSetMaxRows = {ROW_LIMIT}\n"
        );
        let folder = Folder::with(&[("virtuoso.ini", &settings), ("data.ttl", &data())]);
        let process = program(&folder, "virtuoso-t", &["+foreground", "+configfile", "virtuoso.ini"]).spawn().unwrap();
        let store = Self { endpoint: format!("http://{http}/sparql"), process, folder };
        wait_for(&http);
        wait_for(&sql);
        let load = "exec=DB.DBA.TTLP(file_to_string('./data.ttl'), '', 'http://w.example/g');";
        let updates = updates.iter().map(|update| format!("exec=SPARQL {};", update.replace('\n', " ")));
        for statement in [load.to_owned()].into_iter().chain(updates) {
            assert!(program(&store.folder, "isql-vt", &[&sql, "dba", "dba", &statement]).status().unwrap().success());
        }
        store
    }

    fn oxigraph() -> Self {
        let [http, _] = free_addresses();
        let folder = Folder::with(&[("data.ttl", &data())]);
        assert!(program(&folder, "oxigraph", &["load", "-l", "db", "-f", "data.ttl"]).status().unwrap().success());
        let process = program(&folder, "oxigraph", &["serve", "-l", "db", "--bind", &http]).spawn().unwrap();
        let store = Self { endpoint: format!("http://{http}/query"), process, folder };
        wait_for(&http);
        store
    }

    /// `<store>` in the query stands for the endpoint.
    fn run_on_web(&self, query: &str) -> Outcome {
        let query = query.replace("<store>", &format!("<{}>", self.endpoint));
        piped(&["run", "--format", "tsv"], format!("{PREFIX}{query}"))
    }

    fn run(&self, flags: &[&str], query: &str) -> Outcome {
        piped(&[&["run", "--endpoint", &self.endpoint, "--prefix", "=http://w.example/"], flags].concat(), query)
    }
}

fn check_service(store: &Store) {
    let all = store.run_on_web("SELECT ?v { SERVICE <store> { :a :value ?v } }").exits(0);
    assert_eq!(all.rows().len(), VALUE_COUNT);
    let joined = store.run_on_web("SELECT ?v { SERVICE <store> { :a :value ?v } SERVICE <store> { :b :copy ?v } }");
    assert_eq!(joined.exits(0).rows(), all.rows());

    let pairs = "SELECT (COUNT(*) AS ?n) { SERVICE <store> { :a :value ?v, ?w } SERVICE <store> { :b :copy ?v, ?w } }";
    assert_eq!(store.run_on_web(pairs).exits(0).rows(), [(VALUE_COUNT * VALUE_COUNT).to_string()]);

    let path = "SELECT ?s ?o { VALUES ?s { :a :b :c } SERVICE <store> { ?s :next+ ?o } }";
    let reached = store.run_on_web(path).exits(0).rows().join(" ").replace("http://w.example/", "");
    assert_eq!(reached, "<a>\t<b> <a>\t<c> <b>\t<c>");

    let members: String = (0..200).map(|number| format!(":m{number} ")).collect();
    let many = format!("SELECT (COUNT(*) AS ?n) {{ VALUES ?m {{ {members} }} SERVICE <store> {{ ?m :twice ?v }} }}");
    assert_eq!(store.run_on_web(&many).exits(0).rows(), ["400"]);

    store.run_on_web("SELECT ?b { SERVICE <store> { :c :blank ?b } }").exits(0).prints("_:");
}

fn check_endpoint(store: &Store) {
    for format in ["table", "json", "xml", "csv", "tsv"] {
        store.run(&["--format", format], "SELECT ?o { :a :next ?o }").exits(0).prints("w.example/b");
    }
    for format in ["turtle", "ntriples"] {
        store.run(&["--format", format], "CONSTRUCT WHERE { ?s :next ?o }").exits(0).remarks("2 triples");
    }
    store.run(&[], "CONSTRUCT WHERE { ?s :nothing ?o }").exits(0).remarks("0 triples");
    store.run(&[], "ASK { :a :next :b }").exits(0).prints("true");
    store.run(&[], "ASK { :b :next :a }").exits(0).prints("false");

    let bound = ["--format", "csv", "--bind", "s=:a"];
    let counted = store.run(&bound, "SELECT ?s (COUNT(*) AS ?n) { ?s :next+ ?o } GROUP BY ?s ORDER BY ?s");
    assert_eq!(counted.exits(0).rows(), ["http://w.example/a,2"]);
    assert_eq!(store.run(&bound, "SELECT * { ?s :next :b }").exits(0).stdout, "s\r\nhttp://w.example/a\r\n");
    store.run(&bound[2..], "CONSTRUCT WHERE { ?s :next ?o }").exits(0).remarks("1 triple");

    store.run(&[], "SELECT ?x { :a :next ?o BIND(:nofn(?o) AS ?x) }").exits(3).remarks("nofn");
}

#[test]
#[ignore = "needs Oxigraph"]
fn oxigraph() {
    let store = Store::oxigraph();
    check_service(&store);
    check_endpoint(&store);
    store.run(&[], "DESCRIBE :m1").exits(0).remarks("3 triples");
}

/// A query or an update for Virtuoso, after the fixes of `vendor-extension`.
fn standard_form(text: &str) -> String {
    let mut settings = Settings::default();
    settings.dialect = Dialect::Virtuoso;
    settings.select(&[Rule::VendorExtension]);
    let original = format!("{PREFIX}{text}");
    let standard = analyze(original.as_str(), &settings).fix(Fixes::All).analysis.source().text().to_owned();
    let parser = spargebra::SparqlParser::new;
    assert!(parser().parse_query(&standard).is_ok() || parser().parse_update(&standard).is_ok(), "{standard}");
    assert_ne!(standard, original);
    standard
}

#[test]
#[ignore = "needs Virtuoso"]
fn virtuoso_gives_the_same_rows_for_the_standard_forms() {
    let store = Store::virtuoso();
    let patterns = ["x", "2%", "%5", "%example%", "_", "q*u%", "[w-y]", "[^x]", "2020-__-02", "1._", r"q_\\\\u%"];
    let likes = patterns.map(|pattern| format!("SELECT ?v {{ :a :value ?v FILTER(?v LIKE '{pattern}') }}"));
    let others = [
        "SELECT ?s, COUNT(?o) { ?s :next|:blank|:value ?o } ORDER BY DESC 2 LIMIT 1",
        "SELECT STRLEN(STR(?s)) AS ?length, COUNT(DISTINCT ?o) { ?s :next ?o }",
        "SELECT ?p (COUNT(*) AS ?n) { :a ?p ?o }",
        "SELECT (COUNT(*) AS ?n) { :a ?p ?o } ORDER BY ?p",
        "SELECT COUNT DISTINCT ?o { ?s :twice ?o }",
        "SELECT ?o { :a :next{2} ?o }",
        "SELECT ?o { :a :next{0,2} ?o }",
        "SELECT ?o { :a :next{2,} ?o }",
        "SELECT ?m { ?m :number ?n FILTER(?n > 197 OR ?n > 0 AND ?n < 3) }",
        "SELECT * { ?s [] :c }",
        "SELECT ?s sql:GROUP_CONCAT_DISTINCT(?o, '/') { ?s :next ?o }",
        "SELECT (GROUP_CONCAT(?n, '/') AS ?all) { ?m :twice ?n FILTER(?n < 0) }",
    ];
    let mut failures = Vec::new();
    for query in likes.iter().map(String::as_str).chain(others) {
        let standard = standard_form(query);
        let [before, after] =
            [query, &standard].map(|text| store.run(&["--format", "csv", "--dialect", "virtuoso"], text).exits(0));
        if before.rows().is_empty() || after.rows() != before.rows() {
            failures.push(format!(
                "{query}\n{:?} {}\n{standard}\n{:?} {}",
                before.rows(),
                before.stderr,
                after.rows(),
                after.stderr
            ));
        }
    }
    assert_none(&failures);
}

#[test]
#[ignore = "needs Virtuoso"]
fn virtuoso_changes_the_same_triples_for_the_standard_forms() {
    // Each form runs on a graph of its own, which `<graph>` stands for.
    let forms = [
        "INSERT INTO <graph> { :x :p 3 }",
        "INSERT DATA INTO <graph> { :x :p 3 }",
        "INSERT IN GRAPH <graph> { ?s :p 3 } FROM :g WHERE { ?s :next ?o }",
        "INSERT INTO <graph> { ?s :p 3 } WHERE { ?s :next ?o }",
        "INSERT { GRAPH <graph> { :x :p 3 } }",
        "DELETE FROM <graph> { :x :p 1 }",
        "DELETE FROM GRAPH <graph> { ?s :p 1 } WHERE { GRAPH <graph> { ?s :p 2 } }",
        "MODIFY <graph> DELETE { :x :p 1 } INSERT { ?s :p 3 } WHERE { ?s :next :c }",
        "WITH GRAPH <graph> DELETE { ?s :p 1 } WHERE { ?s :p 2 }",
        "WITH <graph> INSERT DATA { :x :p 3 }",
        "WITH <graph> DELETE WHERE { ?s :p 1 }",
    ];
    let graphs = |index: usize| [format!(":vendor{index}"), format!(":standard{index}")];
    let mut updates = Vec::new();
    for (index, form) in forms.iter().enumerate() {
        updates.extend(graphs(index).map(|graph| format!("{PREFIX}INSERT DATA {{ GRAPH {graph} {{ :x :p 1, 2 }} }}")));
        let [vendor, standard] = graphs(index).map(|graph| form.replace("<graph>", &graph));
        updates.extend([format!("{PREFIX}{vendor}"), standard_form(&standard)]);
    }
    let store = Store::virtuoso_after(&updates);
    let mut failures = Vec::new();
    for (index, form) in forms.iter().enumerate() {
        let read = |graph| store.run(&["--format", "csv"], &format!("SELECT ?s ?o {{ GRAPH {graph} {{ ?s :p ?o }} }}"));
        let [vendor, standard] = graphs(index).map(|graph| read(graph).exits(0));
        let is_unchanged = vendor.rows() == ["http://w.example/x,1", "http://w.example/x,2"];
        if is_unchanged || vendor.rows().is_empty() || standard.rows() != vendor.rows() {
            failures.push(format!("{form}\n{:?}\n{:?}", vendor.rows(), standard.rows()));
        }
    }
    assert_none(&failures);
}

#[test]
#[ignore = "needs Virtuoso"]
fn virtuoso() {
    let store = Store::virtuoso();
    check_service(&store);
    check_endpoint(&store);

    let vendor =
        "DEFINE input:default-graph-uri <http://w.example/g> SELECT COUNT(*), bif:length('ab') { ?s :next ?o }";
    assert_eq!(store.run(&["--format", "csv"], vendor).exits(0).rows(), ["2,2"]);

    store.run(&[], "DESCRIBE :m1 FROM :g").exits(0).remarks("3 triples");

    let all = "SELECT ?m { ?m :number ?n }";
    store.run(&[], all).exits(3).remarks("X-SPARQL-MaxRows");
    store.run(&[], &format!("{all} LIMIT {ROW_LIMIT}")).exits(0);
    store.run(&[], "CONSTRUCT WHERE { ?m :number ?n }").exits(3).remarks("ResultSetMaxRows");
    let partial = store.run_on_web("SELECT ?m { SERVICE <store> { ?m :number ?n } }");
    assert_eq!(partial.exits(3).rows().len(), ROW_LIMIT);
}

#[test]
#[ignore = "needs Virtuoso"]
fn virtuoso_takes_a_password_by_digest() {
    let mut store = Store::virtuoso();
    store.endpoint += "-auth";
    let user = ["--user", "dba:dba"];
    store.run(&user, "SELECT ?o { :a :next ?o }").exits(0).prints("w.example/b");
    store.run(&user, "CONSTRUCT WHERE { ?s :next ?o }").exits(0).remarks("2 triples");
    store.run(&[], "ASK { :a :next :b }").exits(3).remarks("give it with `--user");
    let refused = store.run(&["--user", "dba:s3cret"], "ASK { :a :next :b }").exits(3).remarks("did not accept");
    assert!(refused.stdout.is_empty() && !refused.stderr.contains("s3cret"));

    store.endpoint += "?default-graph-uri=http%3A%2F%2Fw.example%2Fother";
    store.run(&user, "ASK { :a :next :b }").exits(0).prints("false");
}
