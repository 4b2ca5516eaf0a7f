//! Puts text from a repository into Markdown, so that neither a renderer nor a terminal acts on it.

/// One line, with its control characters escaped.
pub fn printable(text: &str) -> String {
    let mut line = String::new();
    for c in text.chars() {
        if c.is_control() && c != '\t' { line.extend(c.escape_default()) } else { line.push(c) }
    }
    line
}

/// A name in a heading or a table.
pub fn name(text: &str) -> String {
    let mut name = String::new();
    for c in printable(text).chars() {
        if c.is_ascii_punctuation() && !"-+".contains(c) {
            name.push('\\');
        }
        name.push(c);
    }
    name
}

/// A fenced block that none of its lines can close.
pub fn block(language: &str, lines: &[String]) -> String {
    let body: String = lines.iter().map(|line| printable(line) + "\n").collect();
    let longest = body.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{body}{fence}\n\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        assert_eq!(
            block("diff", &["```".to_owned(), "\x1b[2J\r".to_owned()]),
            "````diff\n```\n\\u{1b}[2J\\r\n````\n\n"
        );
        assert_eq!(name("a|<b>"), r"a\|\<b\>");
    }
}
