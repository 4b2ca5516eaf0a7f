//! HTML and XHTML pages.

#[cfg(feature = "run")]
mod page;
mod sink;
mod tree;
#[cfg(feature = "run")]
mod xhtml;

#[cfg(feature = "run")]
pub use {
    page::{Page, text_of_page},
    tree::{Content, Element, NodeId, Tree},
};

/// The encoding that a `<meta>` element declares.
pub fn charset(html: &str) -> Option<String> {
    sink::parse_html(html).ok()?.elements_named("meta").find_map(|(_, meta)| {
        if let Some(charset) = meta.attribute("charset") {
            return Some(charset.to_owned());
        }
        let content_type: mime::Mime = meta.attribute("content")?.trim().parse().ok()?;
        Some(content_type.get_param(mime::CHARSET)?.to_string())
    })
}
