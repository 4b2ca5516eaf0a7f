//! Reads the values of `--header` and `--user`. No error repeats them, as they may hold a secret.

use crate::run::{Credentials, Endpoint, Error, Header};
use crate::text::wording::excerpt;

/// A header without an origin is for the endpoint.
pub fn parse_header(text: &str, endpoint: Option<&Endpoint>) -> Result<Header, Error> {
    let mut text = with_environment_variables(text)?;
    let has_origin = text.split_once(':').is_some_and(|(_, rest)| rest.starts_with("//"));
    if let Some(endpoint) = endpoint.filter(|_| !has_origin) {
        text = format!("{} {text}", endpoint.origin().ascii_serialization());
    }
    text.parse::<Header>().map_err(|error| Error::Usage(error.to_string()))
}

/// `endpoint` is the one that the user named, if any.
pub fn parse_user(text: &str, endpoint: Option<&Endpoint>) -> Result<Credentials, Error> {
    if endpoint.is_none() {
        let message = "`--user` needs `--endpoint URL`; with `auto`, the file would choose where the password goes";
        return Err(Error::Usage(message.to_owned()));
    }
    with_environment_variables(text)?.parse::<Credentials>().map_err(|error| Error::Usage(error.to_string()))
}

/// Replaces each `{env:NAME}`, which keeps a secret out of the shell's history and the list of processes.
fn with_environment_variables(text: &str) -> Result<String, Error> {
    let mut parts = text.split("{env:");
    let mut expanded = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let unclosed = || Error::Usage("`{env:` has no closing `}`".to_owned());
        let (name, rest) = part.split_once('}').ok_or_else(unclosed)?;
        let unset = || Error::Usage(format!("the environment variable `{}` is not set, or is empty", excerpt(name)));
        let value = std::env::var(name).ok().filter(|value| !value.is_empty()).ok_or_else(unset)?;
        expanded.extend([value.trim_end(), rest]);
    }
    Ok(expanded)
}
