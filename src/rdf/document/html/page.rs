//! Finds the base, the JSON-LD scripts and the links of a page.

use super::sink::parse_html;
use super::tree::Tree;
use super::xhtml::parse_xhtml;
use crate::rdf::document::error::DocumentError;
use crate::rdf::document::link::Link;
use crate::rdf::document::media_types::essence;
use crate::rdf::document::normalize::{legal_base, resolve};

/// The base is copied into every link.
const MAX_BASE_BYTES: usize = 8 << 10;
/// More than a lookup follows, so that it can still tell that there are too many.
const MAX_LINKS: usize = 1000;

pub struct Page(Tree);

impl Page {
    /// A page that is served as XML but is not well-formed is read as HTML.
    pub fn parse(text: &str, is_xml: bool) -> Result<Self, DocumentError> {
        if is_xml && let Ok(tree) = parse_xhtml(text) {
            return Ok(Self(tree));
        }
        parse_html(text).map(Self)
    }

    pub fn tree(&self) -> &Tree {
        &self.0
    }

    /// The first `<base href>` without its fragment, or else the page's own address.
    pub fn base(&self, address: &str) -> String {
        let href = self.0.elements_named("base").find_map(|(_, base)| base.attribute("href"));
        match href {
            Some(href) if href.len() <= MAX_BASE_BYTES => {
                let without_fragment = href.split('#').next().unwrap_or_default();
                legal_base(&resolve(address, without_fragment))
            }
            _ => address.to_owned(),
        }
    }

    pub fn json_ld_scripts(&self) -> Vec<String> {
        let mut scripts = Vec::new();
        for (node, script) in self.0.elements_named("script") {
            if script.attribute("type").is_some_and(|media_type| essence(media_type) == "application/ld+json") {
                scripts.push(without_cdata_markers(&self.0.text(node)).to_owned());
            }
        }
        scripts.retain(|script| !script.is_empty());
        scripts
    }

    pub fn links(&self, base: &str) -> Vec<Link> {
        let mut links = Vec::new();
        for (_, element) in self.0.elements_named("link") {
            let Some(href) = element.attribute("href") else { continue };
            for relation in element.attribute("rel").unwrap_or_default().split_ascii_whitespace() {
                if let Some(link) = Link::new(relation, element.attribute("type"), href) {
                    links.push(Link { target: resolve(base, href), ..link });
                }
                if links.len() == MAX_LINKS {
                    return links;
                }
            }
        }
        links
    }
}

/// Pages that are written for both HTML and XML wrap a script in `//<![CDATA[` and `//]]>`.
fn without_cdata_markers(script: &str) -> &str {
    let is_padding = |c: char| c.is_whitespace() || c == '/' || c == '*';
    script.trim_matches(is_padding).trim_start_matches("<![CDATA[").trim_end_matches("]]>").trim_matches(is_padding)
}

/// The text that the body of a page shows.
pub fn text_of_page(html: &str) -> Option<String> {
    let page = Page::parse(html, false).ok()?;
    let tree = page.tree();
    let (body, _) = tree.elements_named("body").next()?;
    let is_code = |node| tree.element(node).is_some_and(|element| element.is("script") || element.is("style"));
    let shown = tree.descendants(body).filter_map(|node| match tree.content(node) {
        super::Content::Text(text) if !tree.parent(node).is_some_and(is_code) => Some(&**text),
        _ => None,
    });
    Some(shown.collect::<Vec<&str>>().join(" "))
}
