//! Joins whose sides meet on a variable that is not looked up, beside Oxigraph and at two sizes. Loading is included.
//!
//! `SPARQLINT_PYTHON` names a Python that has pyoxigraph. An argument selects the queries whose names contain it.

mod support;

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use support::*;

const SMALL: u64 = 10_000;
const LARGE: u64 = 100_000;
/// Too large for a float to tell it from the next.
const FIRST_SERIAL: u64 = 1_700_000_000_000;
const ROUNDS: usize = 3;
/// Oxigraph is quadratic on some of the queries.
const PEER_SECONDS: u32 = 5;

/// Prints its own time in milliseconds, without that of starting Python, and the count.
const PEER_SCRIPT: &str = "
import signal, sys, time, pyoxigraph
signal.alarm(int(sys.argv[3]))
start = time.perf_counter()
store = pyoxigraph.Store()
store.load(path=sys.argv[1])
count = next(store.query(open(sys.argv[2]).read()))[0].value
print((time.perf_counter() - start) * 1000, count)";

/// `:root` has every node as a member and bans every third. Each node has a name, an age, a serial number and two friends.
fn data(size: u64) -> String {
    let mut state = 1_u64;
    let mut random = |limit: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % limit
    };
    let mut text = "PREFIX : <http://e.test/>\n".to_owned();
    for node in 0..size {
        writeln!(text, ":root :member :n{node} .").unwrap();
        writeln!(
            text,
            ":n{node} :name \"N{node}\" ; :age {} ; :knows :n{}, :n{} .",
            1 + random(90),
            random(size),
            random(size)
        )
        .unwrap();
        writeln!(text, ":n{node} :serial {} .", FIRST_SERIAL + node).unwrap();
        if node % 2 == 0 {
            writeln!(text, ":n{node} :mail \"n{node}@e.test\" .").unwrap();
        }
        if node % 3 == 0 {
            writeln!(text, ":root :banned :n{node} .").unwrap();
        }
    }
    text
}

fn run(query: &Path, data: &Path) -> Command {
    let mut command = sparqlint(&["run", "--format", "csv", "--web"]);
    command.arg(data).arg(query);
    command
}

/// Its time and its count, or `None` if it was cut off.
fn oxigraph(query: &Path, data: &Path) -> Option<(f64, String)> {
    let mut python = Command::new(std::env::var("SPARQLINT_PYTHON").unwrap_or("python3".to_owned()));
    let output = python.args(["-c", PEER_SCRIPT]).args([data, query]).arg(PEER_SECONDS.to_string()).output().unwrap();
    assert!(output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    let (milliseconds, count) = printed.trim().split_once(' ')?;
    Some((milliseconds.parse().unwrap(), count.to_owned()))
}

fn main() {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let folder = tempfile::tempdir().unwrap();
    let [small, large, query] = ["small.ttl", "large.ttl", "query.rq"].map(|name| folder.path().join(name));
    std::fs::write(&small, data(SMALL)).unwrap();
    std::fs::write(&large, data(LARGE)).unwrap();

    println!("{:<26} {:>9} {:>12} {:>12} {:>9}", "query", "time", "/ Oxigraph", "10× the data", "memory");
    let shapes = include_str!("joins.tsv").lines().skip(1).filter_map(|line| line.split_once('\t'));
    for (name, text) in shapes.filter(|(name, _)| name.contains(&wanted)) {
        std::fs::write(&query, text).unwrap();
        let cost = |data| median((0..ROUNDS).map(|_| measure(&mut run(&query, data))));
        let own = cost(&small).milliseconds;
        let peer: Option<Vec<(f64, String)>> = (0..ROUNDS).map(|_| oxigraph(&query, &small)).collect();
        let ratio = match peer {
            None => format!("< {:.2}×", own / f64::from(PEER_SECONDS * 1000)),
            Some(mut rounds) => {
                rounds.sort_by(|one, other| one.0.total_cmp(&other.0));
                let (milliseconds, count) = &rounds[ROUNDS / 2];
                let answer = String::from_utf8(run(&query, &small).output().unwrap().stdout).unwrap();
                assert_eq!(answer.lines().last(), Some(count.as_str()), "{name}");
                format!("{:.2}×", own / milliseconds)
            }
        };
        let Cost { milliseconds, megabytes } = cost(&large);
        println!("{name:<26} {own:>6.0} ms {ratio:>12} {:>11.1}× {megabytes:>6.0} MB", milliseconds / own);
    }
}
