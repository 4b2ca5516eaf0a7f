//! Times `check --target endpoint` against a program that only reads the same files and parses them with spargebra, and
//! `format` against `check`.
//!
//! The files are a folder of real queries, and then ten copies of it. Both programs are timed from start to exit.
//! The baseline is this executable, run again with `BASELINE_FLAG`. `taskset` holds a program to given cores.

mod support;

use std::path::{Path, PathBuf};
use std::process::Command;

use support::{Cost, measure, median, sparqlint};

const ROUNDS: usize = 31;
const FORMAT_ROUNDS: usize = 15;
const BASELINE_FLAG: &str = "--read-and-parse";
const ONE_CORE: &str = "0";
const TWO_CORES: &str = "0,1";

/// The names and npm packages of parsers in JavaScript.
const PEERS: [(&str, &str); 2] = [("Traqula", "@traqula/parser-sparql-1-2"), ("SPARQL.js", "sparqljs")];
const NODE_SCRIPT: &str = "
    const [name, folder] = process.argv.slice(1);
    const fs = await import('fs');
    const library = await import(name);
    const texts = fs.readdirSync(folder).map(file => fs.readFileSync(folder + '/' + file, 'utf8'));
    const parser = new (library.Parser ?? library.default.Parser)();
    const start = performance.now();
    for (const text of texts) try { parser.parse(text) } catch {}
    console.log(performance.now() - start);";

fn main() {
    if std::env::args().any(|argument| argument == BASELINE_FLAG) {
        return read_and_parse();
    }
    let queries = corpus();
    for copies in [1, 10] {
        let folder = tempfile::tempdir().unwrap();
        let count = copies * queries.len();
        for (number, query) in queries.iter().cycle().take(count).enumerate() {
            std::fs::copy(query, folder.path().join(format!("{number}.rq"))).unwrap();
        }
        println!("{count} files");
        compare(folder.path());
        if copies == 1 {
            compare_format(folder.path());
        }
    }
}

/// The baseline: reads and parses each file of the current folder.
fn read_and_parse() {
    for entry in std::fs::read_dir(".").unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let query = spargebra::SparqlParser::new().parse_query(&text);
        std::hint::black_box(&query);
    }
}

fn corpus() -> Vec<PathBuf> {
    let shared = std::env::var("SPARQLINT_SHARED").unwrap_or("../shared".to_owned());
    std::fs::read_dir(Path::new(&shared).join("corpus/sib"))
        .expect("SPARQLINT_SHARED names the folder that holds corpus/sib")
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "rq"))
        .collect()
}

/// A command to time, and what each run of it has cost.
struct Contender {
    name: &'static str,
    command: Command,
    costs: Vec<Cost>,
}

impl Contender {
    fn new(name: &'static str, cores: &str, program: &Command, folder: &Path) -> Self {
        let mut command = Command::new("taskset");
        command.args(["-c", cores]).arg(program.get_program()).args(program.get_args()).current_dir(folder);
        Self { name, command, costs: Vec::new() }
    }

    fn median(&self) -> Cost {
        median(self.costs.iter().copied())
    }
}

fn compare(folder: &Path) {
    let mut parse = Command::new(std::env::current_exe().unwrap());
    parse.arg(BASELINE_FLAG);
    let concise = sparqlint(&["check", "--target", "endpoint", "--format", "concise"]);
    let text = sparqlint(&["check", "--target", "endpoint"]);
    let web = sparqlint(&["check", "--target", "web"]);
    let mut contenders = [
        Contender::new("spargebra, reading and parsing, one core", ONE_CORE, &parse, folder),
        Contender::new("check --format concise, one core", ONE_CORE, &concise, folder),
        Contender::new("check --format concise, two cores", TWO_CORES, &concise, folder),
        Contender::new("check, one core", ONE_CORE, &text, folder),
        Contender::new("check, two cores", TWO_CORES, &text, folder),
        Contender::new("check --target web, one core", ONE_CORE, &web, folder),
    ];
    // They take turns, so that a busy moment of the machine slows them all.
    for _ in 0..ROUNDS {
        for contender in &mut contenders {
            contender.costs.push(measure(&mut contender.command));
        }
    }

    let baseline = contenders[0].median().milliseconds;
    let row = |name: &str, milliseconds: f64| {
        format!("  {name:<42} {milliseconds:>8.1} ms {:>6.2}×", milliseconds / baseline)
    };
    for contender in &contenders {
        let cost = contender.median();
        println!("{} {:>5.0} MB", row(contender.name, cost.milliseconds), cost.megabytes);
    }
    for (name, package) in PEERS {
        match time_peer(package, folder) {
            Some(milliseconds) => println!("{}", row(&format!("{name}, parsing texts in memory"), milliseconds)),
            None => {
                println!("  {name}: not found; run `npm install {package}` in the folder that SPARQLINT_PEERS names")
            }
        }
    }
}

/// Times `format` on a copy of the files: without writing, when it rewrites them, and when nothing is left to do.
fn compare_format(folder: &Path) {
    let copy = tempfile::tempdir().unwrap();
    let format = sparqlint(&["format"]);
    let mut contenders = [
        Contender::new("check", TWO_CORES, &sparqlint(&["check"]), folder),
        Contender::new("format --check", TWO_CORES, &sparqlint(&["format", "--check"]), folder),
        Contender::new("format, rewriting the files", TWO_CORES, &format, copy.path()),
        Contender::new("format, on formatted files", TWO_CORES, &format, copy.path()),
    ];
    for _ in 0..FORMAT_ROUNDS {
        for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
            std::fs::write(copy.path().join(entry.file_name()), std::fs::read(entry.path()).unwrap()).unwrap();
        }
        for contender in &mut contenders {
            contender.costs.push(measure(&mut contender.command));
        }
    }
    println!("  as a multiple of check, on two cores");
    let baseline = contenders[0].median().milliseconds;
    for contender in &contenders {
        let milliseconds = contender.median().milliseconds;
        println!("  {:<42} {milliseconds:>8.1} ms {:>6.2}×", contender.name, milliseconds / baseline);
    }
}

/// The milliseconds that the package takes to parse the files, or `None` if it is not installed.
fn time_peer(package: &str, folder: &Path) -> Option<f64> {
    let output = Command::new("node")
        .args(["--input-type=module", "--eval", NODE_SCRIPT, package])
        .arg(folder)
        .current_dir(std::env::var("SPARQLINT_PEERS").unwrap_or(".".to_owned()))
        .output()
        .ok()?;
    String::from_utf8_lossy(&output.stdout).trim().parse().ok()
}
