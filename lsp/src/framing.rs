//! Messages on standard input and output. tower-lsp's own reader stops for good at the first bad one.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

/// Room for the largest file that is checked, escaped as JSON.
const MAX_MESSAGE_BYTES: u64 = 80 << 20;
const MAX_HEADER_BYTES: u64 = 8 << 10;

pub enum Incoming {
    Message(Value),
    Malformed(String),
    /// With the document that it is about, if its start or its end tells.
    TooLarge(Option<String>),
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        if input.by_ref().take(MAX_HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        // After a message of the wrong length, the next header is in the middle of a line.
        let line = String::from_utf8_lossy(&line).to_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => length = number.trim().parse::<u64>().ok(),
            (None, Some(length)) if line.trim().is_empty() => break length,
            _ => {}
        }
    };
    let mut body = Vec::new();
    if length > MAX_MESSAGE_BYTES {
        input.by_ref().take(MAX_HEADER_BYTES).read_to_end(&mut body)?;
        io::copy(&mut input.by_ref().take(length - 2 * MAX_HEADER_BYTES), &mut io::sink())?;
        input.by_ref().take(MAX_HEADER_BYTES).read_to_end(&mut body)?;
        let ends = String::from_utf8_lossy(&body);
        return Ok(Some(Incoming::TooLarge(
            ends.split_once("\"uri\"").and_then(|(_, rest)| rest.split('"').nth(1)).map(|uri| uri.replace("\\/", "/")),
        )));
    }
    input.by_ref().take(length).read_to_end(&mut body)?;
    let parsed = serde_json::from_slice(&body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body))));
    Ok(Some(parsed.map_or_else(|error| Incoming::Malformed(error.to_string()), Incoming::Message)))
}

/// An editor's buffer may hold half an emoji. Losing that edit would put every later one in the wrong place.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(start) = rest.find('\\') {
        mended.push_str(&rest[..start]);
        rest = &rest[start..];
        let (length, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, None),
            (Some(0xD800..=0xDFFF), _) => (6, Some("\u{FFFD}")),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        mended.push_str(replacement.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    mended + rest
}

/// An editor that has gone closes the input too, which ends the server.
pub fn write(message: &impl serde::Serialize) {
    if let Ok(body) = serde_json::to_string(message) {
        let mut out = io::stdout().lock();
        _ = out
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .and_then(|()| out.flush());
    }
}
