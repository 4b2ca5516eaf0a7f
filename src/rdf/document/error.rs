//! Why a document could not be read.

/// Why a document, or a part of it, could not be read.
#[derive(Clone, Debug, thiserror::Error)]
pub enum DocumentError {
    /// With the message of the parser.
    #[error("{0}")]
    Syntax(String),
    #[error("the XML ends inside an element")]
    UnclosedElement,
    #[error("the XML entity `&{0};` is not defined in the document")]
    UnknownEntity(String),
    #[error("the XML entity `&{0};` contains markup, which is not supported")]
    MarkupInEntity(String),
    #[error("its XML entities expand to more than {} MiB", .0 >> 20)]
    EntitiesTooLarge(usize),
    #[error("its triples take more than {} MiB", .0 >> 20)]
    TriplesTooLarge(usize),
    #[error("it is nested more than {0} levels deep")]
    TooDeep(usize),
    #[error("a JSON object in it has more than {0} members")]
    TooManyMembers(usize),
    #[error("it has more than {0} HTML nodes and attributes")]
    TooManyNodes(usize),
    #[cfg(feature = "run")]
    #[error("it is not a JSON object with an `@context`")]
    NotAContext,
    #[error("it needs a remote JSON-LD context, {0}")]
    MissingContext(String),
    #[cfg(feature = "run")]
    #[error("cannot load its JSON-LD context {iri}: {reason}")]
    FailedContext { iri: String, reason: String },
    #[cfg(feature = "run")]
    #[error("it is not RDF")]
    NotRdf,
}

impl DocumentError {
    pub fn syntax(error: impl ToString) -> Self {
        Self::Syntax(error.to_string())
    }
}
