//! Results in XML.

use oxrdf::{BlankNode, NamedNode, Variable};

use super::terms::{self, Annotations};
use super::{Normalize, Results, ResultsError, Solution};
use crate::rdf::Term;
use crate::rdf::document::DocumentError;
use crate::rdf::document::xml::{self, Event, Tag};

#[derive(Default)]
struct Reader {
    results: Results,
    depth: usize,
    /// Whether the root element is `<sparql>`.
    has_root: bool,
    /// Whether there was a `<results>` or a `<boolean>`.
    has_answer: bool,
    solution: Solution,
    variable: Option<Variable>,
    /// The terms of the current binding. A triple term takes the last three.
    terms: Vec<oxrdf::Term>,
    annotations: Annotations,
    /// Since the last start tag.
    text: String,
}

pub fn parse(text: &str, normalize: Normalize) -> Result<Results, ResultsError> {
    let mut reader = Reader::default();
    let outcome = xml::read(text, |_| None, |event| reader.handle(event, normalize));
    match outcome {
        _ if !reader.has_root => Err(ResultsError::NotResults),
        Ok(()) if reader.has_answer => Ok(reader.results),
        Ok(()) => Err(ResultsError::NotResults),
        Err(DocumentError::Syntax(_) | DocumentError::UnclosedElement) if !text.contains("sparql>") => {
            Err(ResultsError::EndsEarly)
        }
        Err(error) => Err(error.into()),
    }
}

impl Reader {
    fn handle(&mut self, event: Event, normalize: Normalize) -> Result<(), DocumentError> {
        match event {
            Event::Start(tag) => self.start(&tag)?,
            Event::End(name) => self.end(name.rsplit(':').next().unwrap_or(name), normalize)?,
            // A store that fails while it writes may add its error message to well-formed results.
            Event::Text(text) if self.depth <= 2 && !self.is_in_boolean() && !text.trim().is_empty() => {
                return Err(DocumentError::syntax("there is text outside the results"));
            }
            Event::Text(text) => self.text.push_str(text),
            Event::Comment(_) => {}
        }
        Ok(())
    }

    fn is_in_boolean(&self) -> bool {
        self.depth == 2 && self.results.boolean.is_some()
    }

    fn start(&mut self, tag: &Tag) -> Result<(), DocumentError> {
        let attribute = |name: &str| {
            let found = tag.attributes.iter().find(|attribute| attribute.name.local() == name);
            found.map(|attribute| attribute.value.clone())
        };
        let variable = || terms::variable(&attribute("name").unwrap_or_default());
        self.text.clear();
        self.depth += 1;
        match tag.name.local() {
            "sparql" if !self.has_root => self.has_root = true,
            name if self.depth == 1 => return Err(unexpected(name)),
            "variable" => self.results.variables.push(variable()),
            "results" => self.has_answer = true,
            "boolean" => (self.has_answer, self.results.boolean) = (true, Some(false)),
            "binding" => self.variable = Some(variable()),
            "literal" => {
                self.annotations = Annotations {
                    language: attribute("lang"),
                    direction: attribute("dir"),
                    datatype: attribute("datatype"),
                };
            }
            "head" | "link" | "result" | "uri" | "bnode" | "unbound" => {}
            "triple" | "subject" | "predicate" | "object" => {}
            // Stardog's names for these.
            "statement" | "s" | "p" | "o" => {}
            name => return Err(unexpected(name)),
        }
        Ok(())
    }

    fn end(&mut self, name: &str, normalize: Normalize) -> Result<(), DocumentError> {
        self.depth = self.depth.saturating_sub(1);
        let text = std::mem::take(&mut self.text);
        match name {
            "boolean" => self.results.boolean = Some(parse_boolean(text.trim())?),
            "uri" => self.terms.push(NamedNode::new_unchecked(text.trim()).into()),
            "bnode" => self.terms.push(BlankNode::new_unchecked(text.trim()).into()),
            "literal" => self.terms.push(terms::literal(text, std::mem::take(&mut self.annotations))),
            "triple" | "statement" => {
                let parts = self.terms.split_off(self.terms.len().saturating_sub(3));
                self.terms.push(terms::triple(parts)?);
            }
            "binding" => {
                let term = self.terms.pop().map(|term| Term::new(normalize(term)));
                self.solution.extend(self.variable.take().zip(term));
                if !self.terms.is_empty() {
                    return Err(DocumentError::syntax("a binding has several values"));
                }
            }
            "result" => self.results.solutions.push(std::mem::take(&mut self.solution)),
            _ => {}
        }
        Ok(())
    }
}

fn parse_boolean(text: &str) -> Result<bool, DocumentError> {
    match text {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err(DocumentError::syntax("the boolean is neither true nor false")),
    }
}

fn unexpected(element: &str) -> DocumentError {
    DocumentError::syntax(format_args!("there is an unexpected element <{}>", crate::text::wording::excerpt(element)))
}
