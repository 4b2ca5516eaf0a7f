//! Why a request has no result.

use sparqlint::{FormatError, InvalidSetting, Position, run};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("invalid options: {}", without_position(.0))]
    Request(#[from] serde_json::Error),
    #[error(transparent)]
    Setting(#[from] InvalidSetting),
    #[error("line {}, column {}: {source}", position.line, position.column)]
    Format { source: FormatError, position: Position },
    #[error(transparent)]
    Run(#[from] run::Error),
    #[error(transparent)]
    Output(#[from] std::io::Error),
}

impl Error {
    /// The `kind` of a `SparqlintError`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Request(_) | Self::Setting(_) => "options",
            Self::Format { .. } | Self::Run(_) => "query",
            Self::Output(_) => "internal",
        }
    }
}

/// The position is in the request, which the caller never sees.
fn without_position(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let position = format!(" at line {} column {}", error.line(), error.column());
    message.strip_suffix(&position).unwrap_or(&message).to_owned()
}
