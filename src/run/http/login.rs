//! Basic and Digest authentication at the endpoint. Nothing is sent before the server has asked for it.

use std::sync::atomic::{AtomicBool, Ordering};

use http::header::WWW_AUTHENTICATE;
use http::{HeaderValue, StatusCode};
use http_auth::basic::encode_credentials;
use http_auth::{ChallengeParser, DigestClient, PasswordParams};
use url::{Origin, Position, Url};

use super::error::HttpError;
use super::request::Request;
use super::response::Response;
use super::transport::Transport;
use crate::run::http_options::Credentials;

pub struct Login {
    /// The only origin whose challenges are answered.
    origin: Origin,
    credentials: Option<Credentials>,
    is_used: AtomicBool,
}

/// Why a request ended with the status 401.
#[derive(Debug, thiserror::Error)]
pub enum Denial {
    #[error("the server asks for a password; give it with `--user NAME:PASSWORD`")]
    NoPassword,
    #[error("the server did not accept the name and password of `--user`")]
    WrongPassword,
    #[error("the server offers no Basic or Digest login; `--header` can send a token")]
    OtherScheme,
    #[error("the endpoint redirected to {}, and `--user` is not sent to another origin", .0.ascii_serialization())]
    OtherOrigin(Origin),
}

pub enum Challenge {
    Basic,
    Digest(DigestClient),
}

impl Challenge {
    /// Digest is preferred, since it does not reveal the password.
    pub fn of(response: &Response) -> Option<Self> {
        if response.status != StatusCode::UNAUTHORIZED {
            return None;
        }
        let headers = response.headers.get_all(WWW_AUTHENTICATE).iter();
        let headers: Vec<_> = headers.map(|value| String::from_utf8_lossy(value.as_bytes())).collect();
        let mut challenges = headers.iter().flat_map(|header| ChallengeParser::new(header)).flatten();
        let digest = challenges.find_map(|challenge| DigestClient::try_from(&challenge).ok());
        // Basic needs no parameter, so it does not matter if they are malformed.
        let mut words = headers.iter().flat_map(|header| header.split(',')).filter_map(first_word);
        digest.map(Self::Digest).or_else(|| words.any(|word| word.eq_ignore_ascii_case("basic")).then_some(Self::Basic))
    }

    /// Whether the server says that the password was right, and only its own nonce too old.
    fn is_stale(&self) -> bool {
        matches!(self, Self::Digest(digest) if digest.stale())
    }

    /// The value of the Authorization header.
    pub fn answer(self, credentials: &Credentials, url: &Url, request: &Request) -> Option<HeaderValue> {
        let Credentials { name, password } = credentials;
        let text = match self {
            Self::Basic => encode_credentials(name, password),
            Self::Digest(mut digest) => {
                let parameters = PasswordParams {
                    username: name,
                    password,
                    uri: &url[Position::BeforePath..Position::AfterQuery],
                    method: if request.form.is_some() { "POST" } else { "GET" },
                    body: Some(request.form.as_deref().unwrap_or_default().as_bytes()),
                };
                digest.respond(&parameters).ok()?
            }
        };
        let mut value = HeaderValue::try_from(text).ok()?;
        value.set_sensitive(true);
        Some(value)
    }
}

fn first_word(text: &str) -> Option<&str> {
    text.split_whitespace().next()
}

impl Login {
    pub fn new(origin: Origin, credentials: Option<Credentials>) -> Self {
        Self { origin, credentials, is_used: AtomicBool::new(false) }
    }

    pub fn has_unused_password(&self) -> bool {
        self.credentials.is_some() && !self.is_used.load(Ordering::Relaxed)
    }

    /// Sends the request, and sends it again with the credentials if the server asks for them.
    pub async fn send(&self, transport: &Transport, url: &Url, request: &Request) -> Result<Response, HttpError> {
        let mut response = transport.send(url, request, &|| true).await?;
        let Some(credentials) = self.credentials.as_ref().filter(|_| url.origin() == self.origin) else {
            return Ok(response);
        };
        // A wrong password is not tried again, since that could lock the account.
        for is_first in [true, false] {
            let challenge = Challenge::of(&response).filter(|challenge| is_first || challenge.is_stale());
            let Some(answer) = challenge.and_then(|challenge| challenge.answer(credentials, url, request)) else {
                break;
            };
            self.is_used.store(true, Ordering::Relaxed);
            response =
                transport.send(url, &Request { authorization: Some(answer), ..request.clone() }, &|| true).await?;
        }
        if !response.status.is_success() {
            hide_password(&mut response.body, credentials);
        }
        Ok(response)
    }

    /// `None` unless the status is 401.
    pub fn denial(&self, url: &Url, response: &Response) -> Option<Denial> {
        (response.status == StatusCode::UNAUTHORIZED).then(|| match Challenge::of(response) {
            None => Denial::OtherScheme,
            Some(_) if url.origin() != self.origin => Denial::OtherOrigin(url.origin()),
            Some(_) if self.credentials.is_none() => Denial::NoPassword,
            Some(_) => Denial::WrongPassword,
        })
    }
}

/// The text of an error is printed, and some servers repeat the request in it.
fn hide_password(body: &mut Vec<u8>, Credentials { name, password }: &Credentials) {
    let basic = encode_credentials(name, password);
    let secrets = [basic.trim_start_matches("Basic "), password];
    for secret in secrets.into_iter().filter(|secret| !secret.is_empty()) {
        if memchr::memmem::find(body, secret.as_bytes()).is_some() {
            *body = String::from_utf8_lossy(body).replace(secret, "***").into_bytes();
        }
    }
}
