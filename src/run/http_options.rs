//! The values of the options that only apply to HTTP.

use std::fmt;
use std::str::FromStr;

use http::{HeaderName, HeaderValue};
use url::{Origin, Url};

use crate::settings::InvalidSetting;
use crate::text::wording::excerpt;

/// The URL of a SPARQL endpoint. It prints without its user name, password and parameters, which may be secret.
#[derive(Clone, Debug)]
pub struct Endpoint(Url);

impl Endpoint {
    pub(super) fn url(&self) -> &str {
        self.0.as_str()
    }

    pub(crate) fn origin(&self) -> Origin {
        self.0.origin()
    }
}

impl FromStr for Endpoint {
    type Err = InvalidSetting;

    fn from_str(text: &str) -> Result<Self, InvalidSetting> {
        match Url::parse(text) {
            Ok(url) if matches!(url.scheme(), "http" | "https") => Ok(Self(url)),
            _ => Err(InvalidSetting(format!("the endpoint `{}` is not an http or https URL", excerpt(text)))),
        }
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.0.origin().ascii_serialization(), self.0.path())
    }
}

/// A header for one origin, parsed from `https://pod.example Authorization: Bearer …`.
#[derive(Clone, Debug)]
pub struct Header {
    pub(super) origin: Origin,
    pub(super) name: HeaderName,
    pub(super) value: HeaderValue,
}

impl FromStr for Header {
    type Err = InvalidSetting;

    /// The errors do not repeat the text, which may hold a secret.
    fn from_str(text: &str) -> Result<Self, InvalidSetting> {
        let invalid = |what: &str| InvalidSetting(format!("{what}; write a header as 'https://host Name: value'"));
        let (origin, header) = text.trim().split_once([' ', '=']).ok_or_else(|| invalid("the origin is missing"))?;
        let origin = match Url::parse(origin) {
            Ok(url) if matches!(url.scheme(), "http" | "https") => url.origin(),
            _ => return Err(invalid("the origin is not an http or https URL")),
        };
        let (name, value) = header.split_once(':').ok_or_else(|| invalid("the colon after the name is missing"))?;
        let name = HeaderName::from_str(name.trim()).map_err(|_| invalid("the name is not a valid header name"))?;
        let mut value = HeaderValue::from_str(value.trim())
            .map_err(|_| invalid("the value contains a line break or another control character"))?;
        value.set_sensitive(true);
        Ok(Self { origin, name, value })
    }
}

/// A user name and a password, parsed from `NAME:PASSWORD`. `Debug` leaves the password out.
#[derive(Clone)]
pub struct Credentials {
    pub(super) name: String,
    pub(super) password: String,
}

impl FromStr for Credentials {
    type Err = InvalidSetting;

    /// The errors do not repeat the text.
    fn from_str(text: &str) -> Result<Self, InvalidSetting> {
        let invalid = |what: &str| InvalidSetting(format!("{what}; write the user as NAME:PASSWORD"));
        if text.contains(char::is_control) {
            return Err(invalid("the name or the password contains a line break or another control character"));
        }
        let (name, password) = text.split_once(':').ok_or_else(|| invalid("the colon after the name is missing"))?;
        Ok(Self { name: name.to_owned(), password: password.to_owned() })
    }
}

impl fmt::Debug for Credentials {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Credentials").field("name", &self.name).finish_non_exhaustive()
    }
}
