//! Reads SPARQL query results in JSON, XML or TSV.
//!
//! The JSON and XML readers are lenient, because stores write what strict parsers reject: blank node labels such as
//! `nodeID://b1`, empty language tags, and column names such as `callret-0`.

mod json;
mod terms;
#[cfg(feature = "run")]
mod tsv;
#[cfg(feature = "run")]
mod xml;

use oxrdf::Variable;

use super::Term;
use super::document::DocumentError;

pub type Solution = Vec<(Variable, Term)>;

#[cfg_attr(not(feature = "run"), expect(dead_code, reason = "a snapshot needs only the solutions"))]
#[derive(Debug, Default)]
pub struct Results {
    pub variables: Vec<Variable>,
    pub solutions: Vec<Solution>,
    /// The answer to an ASK.
    pub boolean: Option<bool>,
}

#[derive(Debug, thiserror::Error)]
pub enum ResultsError {
    #[error("the answer is not SPARQL results")]
    NotResults,
    #[error("the results end early")]
    EndsEarly,
    #[error("the answer is not valid SPARQL results: {0}")]
    Invalid(#[from] DocumentError),
}

/// Repairs a term, and gives its blank nodes their labels.
type Normalize<'a> = &'a mut dyn FnMut(oxrdf::Term) -> oxrdf::Term;

impl Results {
    /// The format is told by the content. `charset` is the parameter of the Content-Type.
    #[cfg(feature = "run")]
    pub fn parse(body: &[u8], charset: &str, normalize: Normalize) -> Result<Self, ResultsError> {
        let text = super::document::encoding::decode(body, charset).text;
        let text = text.trim_start();
        match text.bytes().next() {
            Some(b'{') => json::parse(text, normalize),
            Some(b'<') => xml::parse(text, normalize),
            Some(b'?') => tsv::parse(text, normalize),
            _ => Err(ResultsError::NotResults),
        }
    }

    pub fn from_json(text: &str) -> Result<Self, ResultsError> {
        json::parse(text, &mut |term| term)
    }
}

#[cfg(feature = "run")]
pub fn solutions_as_json(solutions: &[Solution]) -> std::io::Result<String> {
    let variables = itertools::Itertools::unique(solutions.iter().flatten().map(|(name, _)| name.clone())).collect();
    let mut serializer = sparesults::QueryResultsSerializer::from_format(sparesults::QueryResultsFormat::Json)
        .serialize_solutions_to_writer(Vec::new(), variables)?;
    for solution in solutions {
        serializer.serialize(solution.iter().map(|(name, term)| (name, term.rdf())))?;
    }
    String::from_utf8(serializer.finish()?).map_err(std::io::Error::other)
}
