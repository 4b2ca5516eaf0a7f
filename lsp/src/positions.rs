//! Between byte offsets and the protocol's positions.

use std::cell::Cell;

use lsp_types::{ClientCapabilities, Position, PositionEncodingKind};
use sparqlint::LineIndex;

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    /// The editor's first choice.
    pub fn negotiate(capabilities: &ClientCapabilities) -> Self {
        let mut offered = capabilities.general.iter().flat_map(|general| general.position_encodings.iter().flatten());
        offered
            .find_map(|kind| [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|unit| unit.kind() == *kind))
            .unwrap_or_default()
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }

    fn of(self, c: char) -> usize {
        match self {
            Self::Utf8 => c.len_utf8(),
            Self::Utf16 => c.len_utf16(),
            Self::Utf32 => 1,
        }
    }

    fn count(self, text: &str) -> usize {
        if text.is_ascii() { text.len() } else { text.chars().map(|c| self.of(c)).sum() }
    }
}

pub struct Positions<'a> {
    pub lines: LineIndex<'a>,
    unit: Unit,
    /// The last offset and its column, so that a long line is not counted again for each token.
    last: Cell<(usize, usize)>,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str, unit: Unit) -> Self {
        Self { lines: LineIndex::new(text), unit, last: Cell::default() }
    }

    pub fn position(&self, offset: usize) -> Position {
        let (text, offset) = (self.lines.text(), offset.min(self.lines.text().len()));
        let line = self.lines.line_of(offset);
        let (start, (last, last_column)) = (self.lines.line_span(line).start(), self.last.get());
        let column = match last {
            _ if self.lines.line_of(last) != line => self.unit.count(&text[start..offset]),
            _ if last <= offset => last_column + self.unit.count(&text[last..offset]),
            _ => last_column - self.unit.count(&text[offset..last]),
        };
        self.last.set((offset, column));
        Position::new(line as u32, column as u32)
    }

    /// A position past the end of its line is that end, and one inside a character is its start.
    pub fn offset(&self, position: Position) -> usize {
        let (line, mut column) = (self.lines.line_span(position.line as usize), 0);
        let passes = |(_, c): &(usize, char)| {
            column += self.unit.of(*c);
            column > position.character as usize
        };
        self.lines.text()[line.range()]
            .char_indices()
            .find(passes)
            .map_or(line.end(), |(offset, _)| line.start() + offset)
    }
}
