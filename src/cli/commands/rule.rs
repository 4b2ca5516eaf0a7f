//! `sparqlint rule`.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::cli::{Exit, Failure, print};
use crate::diagnostic::Rule;
use crate::lint::Documentation;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The rule to explain
    name: Option<Rule>,
    /// The output format
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub fn main(arguments: &Arguments) -> Result<Exit, Failure> {
    print(|out| match (arguments.format, arguments.name) {
        (Format::Text, Some(rule)) => write_documentation(rule, out),
        (Format::Text, None) => write_list(out),
        (Format::Json, Some(rule)) => writeln!(out, "{:#}", to_json(rule)),
        (Format::Json, None) => writeln!(out, "{:#}", Value::from_iter(Rule::ALL.iter().copied().map(to_json))),
    })?;
    Ok(Exit::Success)
}

fn write_list(out: &mut impl Write) -> io::Result<()> {
    for rule in Rule::ALL {
        let name = rule.name();
        let level = rule.default_level().name();
        let category = rule.category().name();
        let fix = rule.fix_availability().name();
        let summary = rule.documentation().summary;
        writeln!(out, "{name:<22} {level:<8} {category:<12} fix: {fix:<7} {summary}")?;
    }
    Ok(())
}

fn write_documentation(rule: Rule, out: &mut impl Write) -> io::Result<()> {
    let Documentation { summary, explanation, bad, good } = rule.documentation();
    writeln!(out, "{rule} ({})", rule.default_level().name())?;
    writeln!(out, "Category: {}", rule.category().name())?;
    writeln!(out, "Fix: {}", rule.fix_availability().description())?;
    writeln!(out, "\n{summary}\n{explanation}")?;
    for (heading, example) in [("Bad", bad), ("Good", good)] {
        writeln!(out, "\n{heading}:\n\n    {}", example.replace('\n', "\n    "))?;
    }
    Ok(())
}

fn to_json(rule: Rule) -> Value {
    let Documentation { summary, explanation, bad, good } = rule.documentation();
    json!({
        "name": rule.name(),
        "severity": rule.severity(),
        "summary": summary,
        "explanation": explanation,
        "bad": bad,
        "good": good,
        "category": rule.category().name(),
        "default_level": rule.default_level().name(),
        "fix": rule.fix_availability().name(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_shows_the_category_and_the_fix() {
        let mut text = Vec::new();
        write_documentation(Rule::UndeclaredPrefix, &mut text).unwrap();
        assert!(text.starts_with(b"undeclared-prefix (error)\nCategory: validity\nFix: safe or unsafe\n\n"));
    }

    #[test]
    fn json_has_the_category_the_default_level_and_the_fix() {
        let json = to_json(Rule::UnusedPrefix);
        assert_eq!([&json["category"], &json["default_level"], &json["fix"]], ["style", "warning", "safe"]);
    }
}
