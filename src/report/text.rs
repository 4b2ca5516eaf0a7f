//! The formats for people: `text` and `concise`.

use std::io::{self, Write};

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::termcolor::Ansi;
use codespan_reporting::term::{self, Config};

use super::File;
use super::excerpt::Excerpt;
use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Position;
use crate::wording::printable;

pub fn rich(file: &File, colour: bool, out: &mut Vec<u8>) -> io::Result<()> {
    let path = printable(file.path);
    for diagnostic in file.analysis.diagnostics() {
        // There is no text to show of a file that is empty, or was not read.
        if file.lines.text().is_empty() {
            line(file, diagnostic, out)?;
        } else {
            snippet(file, &path, diagnostic, colour, out)?;
        }
    }
    omission(file, out)
}

fn snippet(file: &File, path: &str, diagnostic: &Diagnostic, colour: bool, out: &mut Vec<u8>) -> io::Result<()> {
    let spans: Vec<_> =
        [diagnostic.span].into_iter().chain(diagnostic.related.iter().map(|label| label.span)).collect();
    let excerpt = Excerpt::new(path, &file.lines, &spans);
    let primary = codespan::Label::primary((), excerpt.ranges[0].clone()).with_message(printable(&diagnostic.label));
    let related = diagnostic.related.iter().zip(&excerpt.ranges[1..]);
    let secondary = related
        .map(|(label, range)| codespan::Label::secondary((), range.clone()).with_message(printable(&label.message)));
    let shown = codespan::Diagnostic {
        severity: if diagnostic.severity == Severity::Error {
            codespan::Severity::Error
        } else {
            codespan::Severity::Warning
        },
        code: Some(diagnostic.rule.name().to_owned()),
        message: printable(&diagnostic.message).into_owned(),
        labels: [primary].into_iter().chain(secondary).collect(),
        notes: diagnostic.help.iter().map(|help| format!("help: {}", printable(help))).collect(),
    };
    match colour {
        true => term::emit_to_write_style(&mut Ansi::new(out), &Config::default(), &excerpt, &shown),
        false => term::emit_to_io_write(out, &Config::default(), &excerpt, &shown),
    }
    .map_err(io::Error::other)
}

pub fn concise(file: &File, out: &mut Vec<u8>) -> io::Result<()> {
    file.analysis.diagnostics().iter().try_for_each(|diagnostic| line(file, diagnostic, out))?;
    omission(file, out)
}

fn line(file: &File, diagnostic: &Diagnostic, out: &mut Vec<u8>) -> io::Result<()> {
    let Position { line, column } = file.lines.position(diagnostic.span.start());
    let (path, message) = (printable(file.path), printable(&diagnostic.message));
    writeln!(out, "{path}:{line}:{column}: {}[{}]: {message}", diagnostic.severity.name(), diagnostic.rule)
}

fn omission(file: &File, out: &mut Vec<u8>) -> io::Result<()> {
    file.omission().map_or(Ok(()), |omission| writeln!(out, "{}: {omission}", printable(file.path)))
}
