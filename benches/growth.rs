//! How the time and the memory of `check` grow with ten times the elements, and what a refusal costs.

mod support;

use support::*;

/// The pattern of a query with so many elements.
type Shape = fn(usize) -> String;

fn repeat(count: usize, separator: &str, element: impl Fn(usize) -> String) -> String {
    (0..count).map(element).collect::<Vec<_>>().join(separator)
}

const SHAPES: [(&str, usize, Shape); 10] = [
    ("chain written backwards", 1000, |n| {
        repeat(n, "", |i| format!("?v{} :p ?v{} .\n", n - i - 1, n - i)) + ":a :p ?v0"
    }),
    ("unsafe chain", 1000, |n| repeat(n, "", |i| format!("?v{i} :p ?v{} .\n", i + 1))),
    ("separate causes on one line", 1000, |n| repeat(n, "", |i| format!("?s{i} :p ?o{i} . "))),
    ("UNIONs", 1000, |n| repeat(n, " UNION\n", |i| format!("{{ :a :p ?v{i} }}"))),
    ("OPTIONALs", 1000, |n| ":a :p ?s ".to_owned() + &repeat(n, "\n", |i| format!("OPTIONAL {{ ?s :p{i} ?v{i} }}"))),
    ("OPTIONALs that lean on each other", 1000, |n| {
        ":a :p ?v0 ".to_owned() + &repeat(n, "\n", |i| format!("OPTIONAL {{ ?v{i} :p ?v{} }}", i + 1))
    }),
    ("path", 1000, |n| format!(":a {} ?o", repeat(n, "/", |i| format!(":p{i}")))),
    ("|| filter", 1000, |n| format!("?s :p ?o FILTER({})", repeat(n, " || ", |i| format!("?s = :a{i}")))),
    ("unbound variables", 1000, |n| ":a :p ?o ".to_owned() + &repeat(n, "\n", |i| format!("FILTER(?missing{i} > ?o)"))),
    ("VALUES", 10_000, |n| format!("VALUES (?s ?n) {{ {} }} ?s :p ?n", repeat(n, "\n", |i| format!("(:a{i} {i})")))),
];

fn check(pattern: &str) -> Cost {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("PREFIX : <http://example.org/>\nSELECT * {{ {pattern} }}")).unwrap();
    median((0..9).map(|_| measure(sparqlint(&["check"]).arg(file.path()))))
}

fn main() {
    let single =
        |name: &str, cost: Cost| println!("{name:<46} {:>7.1} ms {:>5.0} MB", cost.milliseconds, cost.megabytes);
    single("one pattern", check(":a :p ?o"));
    for (name, count, shape) in SHAPES {
        let (small, large) = (check(&shape(count)), check(&shape(10 * count)));
        let (time, memory) = (large.milliseconds / small.milliseconds, large.megabytes / small.megabytes);
        println!(
            "{name:<34} {:>11} {:>7.1} ms {:>5.0} MB   time {time:>4.1}×  memory {memory:>4.1}×",
            10 * count,
            large.milliseconds,
            large.megabytes
        );
    }
    single(
        "40 levels of joins and UNIONs",
        check(&(0..40).fold(":a :p ?v0".to_owned(), |inner, i| {
            format!("?v{i} :p ?v{} {{ {inner} }} UNION {{ :b :p ?v{i} }}", i + 1)
        })),
    );
    single("refusing a million brackets", check(&"{".repeat(1_000_000)));
    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len(1 << 30).unwrap();
    single("refusing a gigabyte", measure(sparqlint(&["check"]).arg(huge.path())));
}
