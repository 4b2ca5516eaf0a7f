//! Writes an answer in the chosen format, as its parts arrive.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use oxrdf::Variable;
use oxrdfio::{RdfFormat, RdfSerializer, WriterQuadSerializer};
use sparesults::WriterSolutionsSerializer;

use super::escape::{escape_controls, escape_formula};
use super::format::Format;
use super::table::Table;
use crate::cli::exit::Failure;
use crate::run::{Event, Shape, Term};
use crate::text::wording::count;

const BUFFER_BYTES: usize = 16 << 10;

/// What a serializer has written and the printer has not yet printed. Both hold a handle to it.
#[derive(Clone, Default)]
struct Buffer(Rc<RefCell<Vec<u8>>>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

enum Body {
    /// No answer has begun, or that of an ASK has not come.
    Missing,
    Boolean(bool),
    Table(Table),
    Rows {
        serializer: WriterSolutionsSerializer<Buffer>,
        variables: Vec<Variable>,
    },
    Graph(WriterQuadSerializer<Buffer>),
}

pub struct Printer {
    format: Format,
    is_exact: bool,
    buffer: Buffer,
    body: Body,
    /// The first error. Nothing is printed after it.
    error: Option<io::Error>,
}

impl Printer {
    pub fn new(format: Format, is_exact: bool) -> Self {
        Self { format, is_exact, buffer: Buffer::default(), body: Body::Missing, error: None }
    }

    pub fn handle(&mut self, event: &Event) {
        if let Err(error) = self.write(event) {
            self.error.get_or_insert(error);
        }
    }

    fn write(&mut self, event: &Event) -> io::Result<()> {
        let escapes_formulas = !self.is_exact && matches!(self.format, Format::Csv | Format::Tsv);
        match (event, &mut self.body) {
            (Event::Start(Shape::Rows(names)), _) => self.body = self.start_rows(names)?,
            (Event::Start(Shape::Graph), _) => self.body = self.start_graph(),
            (Event::Boolean(value), _) => self.body = Body::Boolean(*value),
            (Event::Row(row), Body::Table(table)) => table.add(row, &mut self.buffer)?,
            (Event::Waiting, Body::Table(table)) => table.write_if_due(&mut self.buffer)?,
            (Event::Row(row), Body::Rows { serializer, variables }) => {
                let mut cells = Vec::with_capacity(row.len());
                for (variable, value) in variables.iter().zip(*row) {
                    let Some(term) = value.as_ref().map(Term::rdf) else { continue };
                    cells.push((variable, if escapes_formulas { escape_formula(term) } else { Cow::Borrowed(term) }));
                }
                serializer.serialize(cells.iter().map(|(variable, term)| (*variable, &**term)))?;
            }
            (Event::Triple(terms), Body::Graph(serializer)) => {
                if let Some(triple) = Term::triple(terms.each_ref()) {
                    serializer.serialize_triple(&triple)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn start_rows(&self, names: &[String]) -> io::Result<Body> {
        let Some(serializer) = self.format.results_serializer() else { return Ok(Body::Table(Table::new(names))) };
        let variables: Vec<Variable> = names.iter().map(Variable::new_unchecked).collect();
        let serializer = serializer.serialize_solutions_to_writer(self.buffer.clone(), variables.clone())?;
        Ok(Body::Rows { serializer, variables })
    }

    fn start_graph(&self) -> Body {
        let format = if self.format == Format::Ntriples { RdfFormat::NTriples } else { RdfFormat::Turtle };
        Body::Graph(RdfSerializer::from_format(format).for_writer(self.buffer.clone()))
    }

    pub fn has_output(&self) -> bool {
        !self.buffer.0.borrow().is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.buffer.0.borrow().len() > BUFFER_BYTES
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    pub fn flush(&mut self) {
        let bytes = self.buffer.0.take();
        if self.error.is_none() {
            self.error = self.print(&String::from_utf8_lossy(&bytes)).err();
        }
    }

    fn print(&self, text: &str) -> io::Result<()> {
        let mut out = io::stdout().lock();
        if self.is_exact && !out.is_terminal() {
            out.write_all(text.as_bytes())?;
        } else {
            out.write_all(escape_controls(text, self.format).as_bytes())?;
        }
        out.flush()
    }

    /// The answer in a few words, such as "3 rows".
    pub fn describe(&self, results: usize) -> String {
        match self.body {
            Body::Missing => String::new(),
            Body::Boolean(true) => "True".to_owned(),
            Body::Boolean(false) => "False".to_owned(),
            Body::Table(_) | Body::Rows { .. } => count(results, "row"),
            Body::Graph(_) => count(results, "triple"),
        }
    }

    /// Prints the rest. Returns false if the reader has closed the pipe.
    pub fn finish(mut self) -> Result<bool, Failure> {
        self.end_body().map_err(Failure::Output)?;
        self.flush();
        match self.error {
            None => Ok(true),
            Some(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
            Some(error) => Err(Failure::Output(error)),
        }
    }

    fn end_body(&mut self) -> io::Result<()> {
        let out = &mut self.buffer;
        match std::mem::replace(&mut self.body, Body::Missing) {
            Body::Missing => {}
            Body::Boolean(value) => match self.format.results_serializer() {
                Some(serializer) => writeln!(serializer.serialize_boolean_to_writer(out, value)?)?,
                None => writeln!(out, "{value}")?,
            },
            Body::Table(mut table) => table.write(out)?,
            Body::Rows { serializer, .. } => {
                serializer.finish()?;
                if matches!(self.format, Format::Json | Format::Xml) {
                    writeln!(out)?;
                }
            }
            Body::Graph(serializer) => {
                serializer.finish()?;
            }
        }
        Ok(())
    }
}
