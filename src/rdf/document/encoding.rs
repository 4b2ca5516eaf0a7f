//! Turns the bytes of a body into text.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use quick_xml::events::Event;

use super::html;
use crate::text::{self, DecodeError, Source};

/// How far into a body its markup may declare an encoding.
const DECLARATION_BYTES: usize = 1024;

pub struct Decoded {
    pub text: String,
    #[cfg_attr(not(feature = "run"), expect(dead_code, reason = "a file is always meant as RDF"))]
    pub is_binary: bool,
}

/// Valid Unicode is read as such, whatever is declared. `charset` is the parameter of the Content-Type.
pub fn decode(body: &[u8], charset: &str) -> Decoded {
    let is_binary = match Source::decode(body.to_vec()) {
        Ok(source) if source.encoding() != text::Encoding::Windows1252 => {
            return Decoded { text: source.text().to_owned(), is_binary: false };
        }
        other => matches!(other, Err(DecodeError::Binary)),
    };
    // The markup comes first, since many servers add a default charset to every response.
    let labels = [label_in_markup(body).unwrap_or_default(), charset.to_owned()];
    let mut declared = labels.iter().filter_map(|label| Encoding::for_label(label.as_bytes()));
    let text = match declared.find(|encoding| encoding.output_encoding() != UTF_8) {
        Some(encoding) => encoding.decode(body).0.into_owned(),
        None => decode_mixed(body),
    };
    Decoded { text: text.trim_start_matches('\u{FEFF}').to_owned(), is_binary }
}

/// Reads UTF-8, and any byte that is not valid UTF-8 as Windows-1252.
fn decode_mixed(body: &[u8]) -> String {
    let mut text = String::with_capacity(body.len());
    for chunk in body.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// The encoding in an XML declaration or in a `<meta>` element.
fn label_in_markup(body: &[u8]) -> Option<String> {
    let start = String::from_utf8_lossy(&body[..body.len().min(DECLARATION_BYTES)]);
    let start = start.trim_start();
    if !start.starts_with('<') {
        return None;
    }
    if let Ok(Event::Decl(declaration)) = quick_xml::Reader::from_str(start).read_event()
        && let Some(Ok(label)) = declaration.encoding()
    {
        return Some(String::from_utf8_lossy(&label).into_owned());
    }
    html::charset(start)
}
