//! The kinds of RDF term that a value can be.

bitflags::bitflags! {
    /// A set of possible types. The empty set means that there is never a value.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Types: u16 {
        /// An IRI or a blank node.
        const RESOURCE = 1;
        const STRING = 1 << 1;
        const LANGUAGE_STRING = 1 << 2;
        const NUMBER = 1 << 3;
        const BOOLEAN = 1 << 4;
        const DATE = 1 << 5;
        const DATE_TIME = 1 << 6;
        const YEAR = 1 << 7;
        /// Any other literal, or a triple term.
        const OTHER = 1 << 8;
    }
}

impl Types {
    pub const ANY: Self = Self::all();
    pub const LITERAL: Self = Self::ANY.difference(Self::RESOURCE);
    pub const TEXT: Self = Self::STRING.union(Self::LANGUAGE_STRING);
    pub const DATES: Self = Self::DATE.union(Self::DATE_TIME);
    pub const TIMES: Self = Self::DATES.union(Self::YEAR);

    /// Whether there can be a value, and it is never one of `others`.
    pub fn is_never(self, others: Self) -> bool {
        !self.is_empty() && !self.intersects(others)
    }

    /// Whether there can be a value, and it is always one of `others`.
    pub fn is_always(self, others: Self) -> bool {
        !self.is_empty() && others.contains(self)
    }

    pub fn is_text(self) -> bool {
        self.is_always(Self::TEXT)
    }

    /// Whether some store gives `<` a meaning between the two.
    pub fn is_comparable_with(self, other: Self) -> bool {
        self == other || (self | other).is_text() || (self | other).is_always(Self::TIMES)
    }

    pub fn description(self) -> &'static str {
        const DESCRIPTIONS: &[(Types, &str)] = &[
            (Types::RESOURCE, "an IRI"),
            (Types::STRING, "a plain string"),
            (Types::LANGUAGE_STRING, "a string with a language tag"),
            (Types::TEXT, "a string"),
            (Types::NUMBER, "a number"),
            (Types::BOOLEAN, "a boolean"),
            (Types::DATE_TIME, "a date with a time"),
            (Types::YEAR, "a year"),
            (Types::TIMES, "a date"),
            (Types::LITERAL, "a literal"),
        ];
        let narrowest = DESCRIPTIONS.iter().find(|(types, _)| types.contains(self));
        narrowest.map_or("a value of another type", |(_, description)| description)
    }
}
