//! How the time and the memory of a command grow with ten times the elements, and what a refusal costs.

mod support;

use std::fs;
use std::path::Path;

use support::{Cost, measure, median, sparqlint};

/// A kind of query that can be made at any size.
struct Shape {
    name: &'static str,
    /// The number of elements in the smaller of the two queries.
    size: usize,
    pattern: fn(usize) -> String,
}

fn repeat(count: usize, separator: &str, element: impl Fn(usize) -> String) -> String {
    (0..count).map(element).collect::<Vec<_>>().join(separator)
}

const SHAPES: [Shape; 10] = [
    Shape {
        name: "chain written backwards",
        size: 1000,
        pattern: |n| repeat(n, "", |i| format!("?v{} :p ?v{} .\n", n - i - 1, n - i)) + ":a :p ?v0",
    },
    Shape { name: "unsafe chain", size: 1000, pattern: |n| repeat(n, "", |i| format!("?v{i} :p ?v{} .\n", i + 1)) },
    Shape {
        name: "separate causes on one line",
        size: 1000,
        pattern: |n| repeat(n, "", |i| format!("?s{i} :p ?o{i} . ")),
    },
    Shape { name: "UNIONs", size: 1000, pattern: |n| repeat(n, " UNION\n", |i| format!("{{ :a :p ?v{i} }}")) },
    Shape {
        name: "OPTIONALs",
        size: 1000,
        pattern: |n| ":a :p ?s ".to_owned() + &repeat(n, "\n", |i| format!("OPTIONAL {{ ?s :p{i} ?v{i} }}")),
    },
    Shape {
        name: "OPTIONALs that depend on each other",
        size: 1000,
        pattern: |n| ":a :p ?v0 ".to_owned() + &repeat(n, "\n", |i| format!("OPTIONAL {{ ?v{i} :p ?v{} }}", i + 1)),
    },
    Shape { name: "path", size: 1000, pattern: |n| format!(":a {} ?o", repeat(n, "/", |i| format!(":p{i}"))) },
    Shape {
        name: "|| filter",
        size: 1000,
        pattern: |n| format!("?s :p ?o FILTER({})", repeat(n, " || ", |i| format!("?s = :a{i}"))),
    },
    Shape {
        name: "unbound variables",
        size: 1000,
        pattern: |n| ":a :p ?o ".to_owned() + &repeat(n, "\n", |i| format!("FILTER(?missing{i} > ?o)")),
    },
    Shape {
        name: "VALUES",
        size: 10_000,
        pattern: |n| format!("VALUES (?s ?n) {{ {} }} ?s :p ?n", repeat(n, "\n", |i| format!("(:a{i} {i})"))),
    },
];

/// A kind of project that can be made at any size, and a command to run in it.
struct Project {
    name: &'static str,
    /// The number of elements in the smaller of the two projects.
    size: usize,
    write: fn(&Path, usize),
    arguments: &'static [&'static str],
}

const PROJECTS: [Project; 3] = [
    Project { name: "init: files, half as many names", size: 300, write: write_parameters, arguments: &["init"] },
    Project {
        name: "check: files, a fifth as many overrides",
        size: 500,
        write: write_overrides,
        arguments: &["check"],
    },
    Project {
        name: "summarize: classes and properties",
        size: 500,
        write: write_resource,
        arguments: &["summarize", "data.ttl"],
    },
];

/// Each name of a parameter is in two files.
fn write_parameters(folder: &Path, files: usize) {
    for file in 0..files {
        let query = format!("SELECT ?o {{ $input{} <http://example.org/p> ?o }}", file / 2);
        fs::write(folder.join(format!("q{file}.rq")), query).unwrap();
    }
}

fn write_overrides(folder: &Path, files: usize) {
    for file in 0..files {
        fs::write(folder.join(format!("group{}-{file}.rq", file / 5)), "ASK { ?s ?p ?o }").unwrap();
    }
    let entry = |group| format!("[[overrides]]\npaths = ['group{group}-*.rq']\ntarget = 'endpoint'");
    fs::write(folder.join("sparqlint.toml"), repeat(files / 5, "\n", entry)).unwrap();
}

fn write_resource(folder: &Path, size: usize) {
    let triples = repeat(size, "\n", |i| format!(":a a :C{i} ; :p{i} {i} ."));
    fs::write(folder.join("data.ttl"), format!("PREFIX : <http://example.org/>\n{triples}")).unwrap();
}

fn run_in(project: &Project, size: usize) -> Cost {
    median((0..9).map(|_| {
        // `init` runs only once in a folder.
        let folder = tempfile::tempdir().unwrap();
        (project.write)(folder.path(), size);
        measure(sparqlint(project.arguments).current_dir(folder.path()))
    }))
}

fn check(pattern: &str) -> Cost {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("PREFIX : <http://example.org/>\nSELECT * {{ {pattern} }}")).unwrap();
    median((0..9).map(|_| measure(sparqlint(&["check"]).arg(file.path()))))
}

fn print_cost(name: &str, cost: Cost) {
    println!("{name:<46} {:>7.1} ms {:>5.0} MB", cost.milliseconds, cost.megabytes);
}

fn print_growth(name: &str, small_size: usize, cost: impl Fn(usize) -> Cost) {
    let size = 10 * small_size;
    let (small, large) = (cost(small_size), cost(size));
    let time = large.milliseconds / small.milliseconds;
    let memory = large.megabytes / small.megabytes;
    println!(
        "{name:<39} {size:>6} {:>7.1} ms {:>5.0} MB   time {time:>4.1}×  memory {memory:>4.1}×",
        large.milliseconds, large.megabytes
    );
}

fn nested_unions(levels: usize) -> String {
    let mut pattern = ":a :p ?v0".to_owned();
    for level in 0..levels {
        pattern = format!("?v{level} :p ?v{} {{ {pattern} }} UNION {{ :b :p ?v{level} }}", level + 1);
    }
    pattern
}

fn main() {
    print_cost("one pattern", check(":a :p ?o"));
    for shape in &SHAPES {
        print_growth(shape.name, shape.size, |size| check(&(shape.pattern)(size)));
    }
    for project in &PROJECTS {
        print_growth(project.name, project.size, |size| run_in(project, size));
    }
    print_cost("40 levels of joins and UNIONs", check(&nested_unions(40)));
    print_cost("refusing a million brackets", check(&"{".repeat(1_000_000)));
    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len(1 << 30).unwrap();
    print_cost("refusing a gigabyte", measure(sparqlint(&["check"]).arg(huge.path())));
}
