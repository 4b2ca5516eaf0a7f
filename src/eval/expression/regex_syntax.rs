//! Writes a regular expression of XPath in the syntax of `fancy_regex`.
//!
//! The two look alike, but differ in what `.`, `$`, `\s` and `\w` match, and in character classes.

use crate::regex::{Flags, Piece, RegexError};

/// XML's NameStartChar, and what NameChar adds to it.
const NAME_START: &str = concat!(
    r":A-Z_a-z\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}-\x{200D}",
    r"\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}",
);
const NAME_REST: &str = r"\x{2D}.0-9\x{B7}\x{300}-\x{36F}\x{203F}-\x{2040}";

pub fn translate(pieces: &[Piece], flags: Flags) -> Result<String, RegexError> {
    let mut out = String::from(if flags.ignores_case { "(?i)" } else { "" });
    for piece in pieces {
        let text = write(piece, flags)?;
        // The flag `i` does not widen a category such as `\p{Lu}`.
        let is_set = matches!(piece, Piece::Set(_) | Piece::Category { .. });
        out.push_str(&if is_set { format!("(?-i:{text})") } else { text });
    }
    Ok(out)
}

fn write(piece: &Piece, flags: Flags) -> Result<String, RegexError> {
    let literal = |c: &char| if c.is_alphanumeric() { c.to_string() } else { format!(r"\x{{{:X}}}", u32::from(*c)) };
    let set = |is_negated, members: &str| format!("[{}{members}]", if is_negated { "^" } else { "" });
    Ok(match piece {
        Piece::Character(c) => literal(c),
        Piece::Range(first, last) => format!("{}-{}", literal(first), literal(last)),
        Piece::Set(letter) => set(letter.is_ascii_uppercase(), &set_members(letter.to_ascii_lowercase())),
        Piece::Category { name, is_negated } => match name.strip_prefix("Is") {
            Some(block) => set(*is_negated, &block_members(block).ok_or(RegexError::UnknownCategory)?),
            None => set(*is_negated, &format!(r"\p{{{name}}}")),
        },
        // `[a-z-[aeiou]]` becomes `[[a-z]--[[aeiou]]]`.
        Piece::Class(levels) => {
            let mut sets = Vec::new();
            for (is_negated, members) in levels {
                let members: Result<String, _> = members.iter().map(|member| write(member, flags)).collect();
                sets.push(set(*is_negated, &members?));
            }
            format!("[{}{}", sets.join("--["), "]".repeat(sets.len()))
        }
        Piece::Any if flags.dot_matches_all => "(?s:.)".into(),
        Piece::Any => r"[^\n\r]".into(),
        // A line break at the very end starts no further line.
        Piece::Start if flags.is_multiline => r"(?:\A|(?<=\n)(?!\z))".into(),
        Piece::End if flags.is_multiline => r"(?:(?=\n)|(?<!\n)\z)".into(),
        Piece::Start => r"(?:\A)".into(),
        Piece::End => r"(?:\z)".into(),
        Piece::Open { captures } => if *captures { "(" } else { "(?:" }.into(),
        Piece::Close => ")".into(),
        Piece::Or => "|".into(),
        Piece::Repeat { least, most, is_reluctant } => {
            let most = most.map(|most| most.to_string()).unwrap_or_default();
            format!("{{{least},{most}}}{}", if *is_reluctant { "?" } else { "" })
        }
        // A group that did not take part matches the empty string.
        Piece::BackReference(number) => format!(r"(?:(?({number})\k<{number}>|))"),
        Piece::Extended => unreachable!("a pattern with an extension is refused first"),
    })
}

fn set_members(letter: char) -> String {
    match letter {
        's' => r"\x{20}\t\n\r".into(),
        'd' => r"\p{Nd}".into(),
        'w' => r"\p{L}\p{M}\p{N}\p{S}".into(),
        'i' => NAME_START.into(),
        _ => [NAME_START, NAME_REST].concat(),
    }
}

/// The range of a Unicode block. XML Schema writes its name without spaces.
fn block_members(name: &str) -> Option<String> {
    // These blocks have been renamed since XML Schema listed them.
    let name = match name {
        "Greek" => "GreekandCoptic",
        "PrivateUse" => "PrivateUseArea",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        current => current,
    };
    let mut next = 0;
    while next <= u32::from(char::MAX) {
        // Blocks start at multiples of 16.
        let Some(block) = char::from_u32(next).and_then(unicode_blocks::find_unicode_block) else {
            next += 16;
            continue;
        };
        if block.name().chars().filter(|c| *c != ' ').eq(name.chars()) {
            return Some(format!(r"[\x{{{:X}}}-\x{{{:X}}}]", block.start(), block.end()));
        }
        next = block.end() + 1;
    }
    None
}
