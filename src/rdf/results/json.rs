//! Results in JSON.

use std::collections::BTreeMap;

use oxrdf::{BlankNode, NamedNode};
use serde::Deserialize;

use super::terms::{self, Annotations};
use super::{Normalize, Results, ResultsError};
use crate::rdf::Term;
use crate::rdf::document::DocumentError;

#[derive(Deserialize)]
struct Document {
    head: Option<Head>,
    results: Option<Bindings>,
    boolean: Option<bool>,
}

#[derive(Deserialize)]
struct Head {
    #[serde(default)]
    vars: Vec<String>,
}

#[derive(Deserialize)]
struct Bindings {
    /// Some stores write `null` for an unbound variable.
    bindings: Vec<BTreeMap<String, Option<Cell>>>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: Kind,
    value: Option<Value>,
    #[serde(rename = "xml:lang")]
    language: Option<String>,
    #[serde(rename = "its:dir")]
    direction: Option<String>,
    datatype: Option<String>,
    /// The parts of a `statement`.
    s: Option<Box<Cell>>,
    p: Option<Box<Cell>>,
    o: Option<Box<Cell>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Uri,
    Bnode,
    #[serde(alias = "typed-literal")]
    Literal,
    /// Stardog calls it a `statement`.
    #[serde(alias = "statement")]
    Triple,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a value is neither a string nor a triple")]
enum Value {
    Text(String),
    /// RDF4J and GraphDB write the short names.
    Triple {
        #[serde(alias = "s")]
        subject: Box<Cell>,
        #[serde(alias = "p")]
        predicate: Box<Cell>,
        #[serde(alias = "o")]
        object: Box<Cell>,
    },
}

/// The JSON parser limits the nesting.
pub fn parse(text: &str, normalize: Normalize) -> Result<Results, ResultsError> {
    let document: Document = serde_json::from_str(text)
        .map_err(|error| if error.is_eof() { ResultsError::EndsEarly } else { DocumentError::syntax(error).into() })?;
    if document.results.is_none() && document.boolean.is_none() {
        return Err(ResultsError::NotResults);
    }
    let mut solutions = Vec::new();
    for row in document.results.into_iter().flat_map(|results| results.bindings) {
        let mut solution = Vec::with_capacity(row.len());
        for (name, cell) in row {
            let Some(cell) = cell else { continue };
            solution.push((terms::variable(&name), Term::new(normalize(cell.into_term()?))));
        }
        solutions.push(solution);
    }
    let variables = document.head.iter().flat_map(|head| &head.vars).map(|name| terms::variable(name)).collect();
    Ok(Results { variables, solutions, boolean: document.boolean })
}

impl Cell {
    fn into_term(self) -> Result<oxrdf::Term, DocumentError> {
        let Self { kind, value, language, direction, datatype, s, p, o } = self;
        let statement = || Some(Value::Triple { subject: s?, predicate: p?, object: o? });
        let value = value.or_else(statement).ok_or_else(|| DocumentError::syntax("a term has no value"))?;
        match (kind, value) {
            (Kind::Uri, Value::Text(iri)) => Ok(NamedNode::new_unchecked(iri).into()),
            (Kind::Bnode, Value::Text(label)) => Ok(BlankNode::new_unchecked(label).into()),
            (Kind::Literal, Value::Text(text)) => {
                Ok(terms::literal(text, Annotations { language, direction, datatype }))
            }
            (Kind::Triple, Value::Triple { subject, predicate, object }) => {
                terms::triple(vec![subject.into_term()?, predicate.into_term()?, object.into_term()?])
            }
            _ => Err(DocumentError::syntax("a value does not match its type")),
        }
    }
}
