//! Tells SPARQL from other text by how it starts.

use super::Kind;
use super::lexer::tokens;
use super::reading::parse;
use crate::dialect::Dialect;

/// The tags that a template may start with.
const TEMPLATE_TAGS: [(&str, &str); 5] = [("{%", "%}"), ("{#", "#}"), ("{{{", "}}}"), ("{{", "}}"), ("${", "}")];

/// Whether the text starts like a query or an update. It may have errors or placeholders, or be cut short.
pub fn looks_like_sparql(text: &str) -> bool {
    let text = skip_preamble(text);
    let first_word = text.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    if Kind::keyword(&first_word.to_ascii_uppercase()).is_none() {
        return false;
    }
    let kinds: Vec<Kind> = tokens(text).iter().map(|token| token.kind).collect();
    match kinds[0] {
        Kind::Select | Kind::Construct | Kind::Ask | Kind::Insert | Kind::Delete | Kind::With => opens_pattern(&kinds),
        Kind::Describe => matches!(kinds[1], Kind::Iri | Kind::Variable) || is_valid(text) || opens_pattern(&kinds),
        Kind::Load | Kind::Clear | Kind::Drop | Kind::Create | Kind::Add | Kind::Move | Kind::Copy => {
            // Only the first operation is judged, since the rest may be cut short.
            is_valid(text) || text.split_once(';').is_some_and(|(first, _)| is_valid(first))
        }
        _ => false,
    }
}

/// Skips comments, declarations and a template's tags.
fn skip_preamble(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let rest = if text.starts_with('#') {
            text.split_once(['\n', '\r']).map(|(_, rest)| rest)
        } else if let Some((_, end)) = TEMPLATE_TAGS.iter().find(|(start, _)| text.starts_with(start)) {
            text.split_once(end).map(|(_, rest)| rest)
        } else if starts_with_word(text, "prefix") || starts_with_word(text, "base") {
            text.split_once('>').map(|(_, rest)| rest)
        } else if starts_with_word(text, "@prefix") {
            text.split_once('>').map(|(_, rest)| rest.trim_start().trim_start_matches('.'))
        } else if starts_with_word(text, "define") || starts_with_word(text, "version") {
            text.split_once(['\n', '\r']).map(|(_, rest)| rest)
        } else {
            return text;
        };
        text = rest.unwrap_or_default();
    }
}

fn starts_with_word(text: &str, word: &str) -> bool {
    let Some((start, rest)) = text.split_at_checked(word.len()) else { return false };
    start.eq_ignore_ascii_case(word) && rest.starts_with([' ', '\t', ':', '<'])
}

/// Whether the first brace stands where SPARQL has one. This rules out SQL, CSS and prose.
fn opens_pattern(kinds: &[Kind]) -> bool {
    use Kind::*;
    let starts_pattern = |pair: &[Kind]| match pair {
        [Select, OpenBrace] => false,
        [Where | Construct | Ask | Insert | Delete | Data | Star | CloseParen | Variable | With, OpenBrace] => true,
        // The end of a placeholder, as in `SELECT {{columns}} {`.
        [CloseBrace, OpenBrace] => true,
        [before, OpenBrace] => before.is_iri(),
        _ => false,
    };
    let Some(before_brace) = kinds.windows(2).position(starts_pattern) else { return false };
    let (clauses, pattern) = kinds.split_at(before_brace + 1);
    let names_table =
        clauses.windows(2).any(|pair| matches!(pair, [From | Into | Select | Ask | With | Insert | Delete, Word]));
    let has_term = pattern.iter().any(|kind| matches!(kind, Variable | Iri | PrefixedName));
    let is_unmistakable =
        matches!(clauses, [Select, Variable, ..] | [Select, Distinct, Variable, ..] | [Insert | Delete, Data]);
    !names_table && (has_term || is_unmistakable || matches!(pattern, [OpenBrace, CloseBrace, End]))
}

fn is_valid(text: &str) -> bool {
    parse(text, Dialect::default(), true).1.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn queries_are_recognized_with_errors_and_placeholders() {
        for text in [
            "# title\rprefix a: <a:#>\rselect ?s where { ?s ?p",
            "{% import 'a' as b %}\n{# note #}\nPREFIX a: <{{ a }}>\nSELECT {{ columns }} WHERE { ?s ?p ?o }",
            "DEFINE input:inference 'a'\nSELECT count(*) FROM <a:> { ?s ?p ?o }",
            "WITH <a:> DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }",
            "INSERT INTO <a:> { <a:> <a:> 1 }",
            "DESCRIBE ex:a",
            "DROP SILENT GRAPH <a:> ; INSERT DATA { <a",
            "ASK {}",
            "SELECT ?s WHERE { ${pattern} }",
            "@prefix a: <a:> .\nSELECT {{{columns}}} { ?s ?p ?o }",
        ] {
            assert!(looks_like_sparql(text), "{text}");
        }
    }

    #[test]
    fn other_languages_and_prose_are_not() {
        for text in [
            "",
            "PREFIX a: <a:>",
            "@prefix a: <a:> .\na:b a:c 'SELECT * { ?s ?p ?o }' .",
            "PREFIX a: <a:>\nGRAPH a:g { a:b a:c a:d }",
            "PREFIX=/usr/local\nall: a > b",
            "SELECT * FROM people WHERE {{ condition }} AND a = :b",
            "INSERT INTO people (a) VALUES ({a}, $b)",
            "DROP TABLE people;",
            "COPY a b",
            "select { color: red }",
            "with open(a) as b:\n  c({d: e})",
            "Select what you like",
            "Describe the bug",
            "# Title\n```\nASK { ?s ?p ?o }\n```",
        ] {
            assert!(!looks_like_sparql(text), "{text}");
        }
    }
}
