//! Measures the `{% … %}` tags of Jinja and Liquid, and the blocks that the tags of any template enclose.

/// Bounds each search for a closing delimiter, which keeps lexing linear.
pub(super) const LONGEST_TAG: usize = 2048;

/// A `{% … %}` tag's length and its first word.
pub(super) fn jinja_tag(text: &str) -> Option<(usize, &str)> {
    let inner = text.strip_prefix("{%")?;
    let length = memchr::memmem::find(&inner.as_bytes()[..inner.len().min(LONGEST_TAG)], b"%}")?;
    let mut words = inner[..length].split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    Some((length + 4, words.next().unwrap_or_default()))
}

/// The length of a `{% … %}` tag that may write text, as `include` and a project's own tags do.
pub(super) fn output_tag_length(text: &str) -> Option<usize> {
    #[rustfmt::skip]
    const SILENT: [&str; 21] = [
        "if", "elif", "elsif", "else", "unless", "for", "case", "when", "set", "assign", "capture", "macro", "filter",
        "block", "extends", "import", "from", "with", "raw", "comment", "autoescape",
    ];
    let (length, word) = jinja_tag(text)?;
    (!word.starts_with("end") && !SILENT.contains(&word)).then_some(length)
}

pub(super) enum BlockPart {
    Start,
    End,
}

/// The length up to the tag that ends the current block. One branch of a choice is enough to parse.
///
/// Each tag starts with `opening`. `read_tag` gives the length of one that starts or ends a block.
pub(super) fn rest_of_block(text: &str, opening: &str, read_tag: impl Fn(&str) -> Option<(usize, BlockPart)>) -> usize {
    let mut depth = 0;
    for start in memchr::memmem::find_iter(text.as_bytes(), opening) {
        match read_tag(&text[start..]) {
            Some((_, BlockPart::Start)) => depth += 1,
            Some((length, BlockPart::End)) if depth == 0 => return start + length,
            Some((_, BlockPart::End)) => depth -= 1,
            None => {}
        }
    }
    text.len()
}

/// Whether the text of a string holds a placeholder or a tag.
pub fn holds_placeholder(text: &str) -> bool {
    text.contains('{')
        && [("{{", "}}"), ("${", "}"), ("{%", "%}")]
            .iter()
            .any(|(open, close)| text.split_once(open).is_some_and(|(_, after)| after.contains(close)))
}
