//! `check` beside parsers that merely parse, on a folder of real queries and on ten copies of it.

mod support;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use support::*;

const ROUNDS: usize = 31;
const PEERS: [(&str, &str); 2] = [("Traqula", "@traqula/parser-sparql-1-2"), ("SPARQL.js", "sparqljs")];
const NODE_SCRIPT: &str = "
    const [name, folder] = process.argv.slice(1), fs = await import('fs'), library = await import(name);
    const texts = fs.readdirSync(folder).map(file => fs.readFileSync(folder + '/' + file, 'utf8'));
    const parser = new (library.Parser ?? library.default.Parser)(), start = performance.now();
    for (const text of texts) try { parser.parse(text) } catch {}
    console.log(performance.now() - start);";

fn main() {
    let corpus = Path::new(&std::env::var("SPARQLINT_SHARED").unwrap_or("../shared".to_owned())).join("corpus/sib");
    let files = std::fs::read_dir(corpus)
        .expect("SPARQLINT_SHARED names the folder that holds corpus/sib")
        .map(|entry| entry.unwrap().path());
    let files: Vec<PathBuf> =
        files.filter(|path| path.extension().is_some_and(|extension| extension == "rq")).collect();
    for copies in [1, 10] {
        let folder = tempfile::tempdir().unwrap();
        let mut texts = Vec::new();
        for (number, file) in files.iter().cycle().take(copies * files.len()).enumerate() {
            texts.push(std::fs::read_to_string(file).unwrap());
            std::fs::write(folder.path().join(format!("{number}.rq")), &texts[number]).unwrap();
        }
        compare(folder.path(), &texts);
    }
}

fn compare(folder: &Path, texts: &[String]) {
    let check = |threads| measure(sparqlint(&["check"]).current_dir(folder).env("RAYON_NUM_THREADS", threads));
    // They take turns, so that a busy moment of the machine falls on all.
    let rounds: Vec<[Cost; 3]> = (0..ROUNDS).map(|_| [parse(texts), check("0"), check("1")]).collect();
    let [baseline, parallel, serial] = [0, 1, 2].map(|index| median(rounds.iter().map(|round| round[index])));
    let row = |name: &str, milliseconds: f64| {
        println!("  {name:<40} {milliseconds:>8.1} ms {:>6.2}×", milliseconds / baseline.milliseconds)
    };
    println!("{} files", texts.len());
    row("spargebra, parsing texts in memory", baseline.milliseconds);
    row(&format!("sparqlint check ({:.0} MB)", parallel.megabytes), parallel.milliseconds);
    row("sparqlint check, one thread", serial.milliseconds);
    for (name, package) in PEERS {
        let mut node = Command::new("node");
        node.args(["--input-type=module", "--eval", NODE_SCRIPT, package])
            .arg(folder)
            .current_dir(std::env::var("SPARQLINT_PEERS").unwrap_or(".".to_owned()));
        match node.output().ok().and_then(|output| String::from_utf8_lossy(&output.stdout).trim().parse().ok()) {
            Some(milliseconds) => row(&format!("{name}, parsing texts in memory"), milliseconds),
            None => {
                println!("  {name}: not found; run `npm install {package}` in the folder that SPARQLINT_PEERS names")
            }
        }
    }
}

fn parse(texts: &[String]) -> Cost {
    let start = Instant::now();
    texts.iter().for_each(|text| _ = std::hint::black_box(spargebra::SparqlParser::new().parse_query(text)));
    Cost { milliseconds: start.elapsed().as_secs_f64() * 1e3, megabytes: 0.0 }
}
