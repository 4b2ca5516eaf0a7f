//! The help for an unexpected token: what people usually mean by it, judged from the tokens around it.

use super::Parser;
use super::sql;
use crate::diagnostic::Text;
use crate::syntax::Kind::{self, *};
use crate::text::wording::excerpt;

/// How many tokens are searched for an open bracket.
const FARTHEST: usize = 64;

type Help = std::option::Option<&'static str>;

impl Parser<'_> {
    pub(super) fn likely_cause(&self) -> std::option::Option<Text> {
        let help = self.sql_cause().or_else(|| self.list_cause()).or_else(|| self.literal_cause());
        let structural = || self.clause_cause().or_else(|| self.pattern_cause()).or_else(|| self.expression_cause());
        help.map(Text::from).or_else(|| self.token_cause()).or_else(|| structural().map(Text::from))
    }

    /// The kind of the token this many places before the current one.
    fn behind(&self, distance: usize) -> Kind {
        self.position.checked_sub(distance).map_or(End, |index| self.tokens[index].kind)
    }

    /// How far back the `(` is that the current token stands in.
    fn distance_to_open_bracket(&self) -> std::option::Option<usize> {
        let mut depth = 0;
        for distance in 1..=FARTHEST {
            match self.behind(distance) {
                OpenParen if depth == 0 => return Some(distance),
                OpenParen => depth -= 1,
                CloseParen => depth += 1,
                OpenBrace | CloseBrace | End => break,
                _ => {}
            }
        }
        None
    }

    fn is_in_square_brackets(&self) -> bool {
        let mut earlier = (1..=FARTHEST).map(|distance| self.behind(distance));
        earlier.find(|kind| matches!(kind, OpenSquare | CloseSquare | OpenBrace | CloseBrace)) == Some(OpenSquare)
    }

    fn sql_cause(&self) -> Help {
        // Where a term may stand, the word is more likely a variable or a string without its mark.
        let follows_operand = self.behind(1).is_simple_term() || matches!(self.behind(1), CloseParen | CloseBrace);
        match self.kind() {
            Word if follows_operand => sql::help_for_operator(self.token_text()),
            Word if self.at_word("TOP") && self.peek(1) == Integer => Some("write `LIMIT` after the pattern"),
            Word if self.at_word("NULL") => sql::help_for_operator("IS"),
            Word if self.at_word("CASE") && self.peek(1) == Word => Some("write `IF(condition, then, else)`"),
            Comma if self.behind(2) == Limit => Some("write `LIMIT count OFFSET start`"),
            _ => None,
        }
    }

    /// Several variables in one pair of brackets, as in `ORDER BY (?a ?b)`.
    pub(super) fn list_cause(&self) -> Help {
        let distance = self.distance_to_open_bracket()?;
        let is_list = (1..distance).all(|distance| matches!(self.behind(distance), Variable | Distinct));
        if !is_list || self.behind(1) != Variable || !matches!(self.kind(), Variable | Comma) {
            return None;
        }
        let is_count = |index: usize| self.text[self.tokens[index].span.range()].eq_ignore_ascii_case("COUNT");
        match self.behind(distance + 1) {
            By => Some("list the variables without brackets or commas: `?a ?b`"),
            Asc | Desc => Some("each key needs its own direction: `DESC(?a) DESC(?b)`"),
            Select | Distinct | Reduced => {
                Some("list the variables without brackets or commas; to rename one, write `(?a AS ?b)`")
            }
            Builtin if is_count(self.position - distance - 1) => {
                Some("COUNT takes one expression; for combinations, use `COUNT(*)` on a subquery with SELECT DISTINCT")
            }
            _ => None,
        }
    }

    fn literal_cause(&self) -> Help {
        let touches_previous = self.previous().end() == self.span().start();
        let is_year = self.previous().range().len() == 4;
        Some(match (self.behind(1), self.kind()) {
            (Integer, Dash) if touches_previous && is_year => "a date is written `\"2020-12-31\"^^xsd:date`",
            (String, Caret) if touches_previous => "a datatype follows `^^`",
            (String, Unknown) if self.token_text() == "@" && self.peek(1) == String => {
                "a language tag has no quotes: `\"text\"@en`"
            }
            (Carets, Word) => "a datatype is an IRI, such as `xsd:string`",
            (Variable, Carets) => "a datatype follows a string; to convert a value, write `xsd:integer(?value)`",
            _ => return None,
        })
    }

    /// A character that ends a token early, or a word that is no token of SPARQL.
    fn token_cause(&self) -> std::option::Option<Text> {
        let text = self.token_text();
        let touches_previous = self.position > 0 && self.previous().end() == self.span().start();
        let previous = &self.text[self.previous().range()];
        let doubled = self.token(1).span.start() == self.span().end() && self.peek(1) == self.kind();
        Some(match self.kind() {
            Undef => "UNDEF stands only in VALUES; test with `!BOUND(?x)`, or use a variable that nothing binds".into(),
            Slash | Dash if doubled || self.peek(1) == Star => "a comment starts with `#`".into(),
            Slash if self.peek(1) == PrefixedName && self.behind(2) == Dot => {
                "a path cannot be a subject; to go on with the last subject, write `;` in place of the `.`".into()
            }
            Slash | OpenParen | Comma | Unknown | SubqueryName
                if touches_previous && previous.contains(':') && !previous.starts_with('<') =>
            {
                format!(
                    "a prefixed name cannot contain `{0}`; write `\\{0}`, or the whole IRI in `<…>`",
                    excerpt(&text[..text.chars().next()?.len_utf8()])
                )
                .into()
            }
            _ if (self.at(Dot) && self.is_dot_after_name(self.position))
                || (matches!(self.kind(), Dot | Semicolon | Comma)
                    && self.is_dot_after_name(self.position.saturating_sub(1))) =>
            {
                "a prefixed name cannot end in `.`; if the dot is part of it, write `\\.`, or the whole IRI in `<…>`"
                    .into()
            }
            Greater if touches_previous && self.behind(1) == PrefixedName => {
                "a prefixed name has no angle brackets; remove the `>`".into()
            }
            CloseParen if self.peek(1) == As => "`AS ?name` belongs inside the brackets".into(),
            As => "AS names a value only in `BIND(… AS ?name)`, and as `(… AS ?name)` in SELECT and GROUP BY".into(),
            LanguageTag => "a language tag follows a string; to test a value, write `LANG(?value) = \"en\"`".into(),
            Dash if touches_previous && previous.starts_with(['?', '$']) => {
                "a variable name cannot contain `-`; use `_`".into()
            }
            Iri if text.contains("&&") || text.contains("||") => {
                "this is parsed as an IRI; put spaces around `<` and `>`".into()
            }
            Question => "remove the space between `?` and the variable name".into(),
            Unknown if text == "$" => "remove the space after `$`; a placeholder is written `${name}`".into(),
            Unknown if text == "\\" => "`\\u` escapes are read only inside strings and IRIs".into(),
            Word => format!("a variable is written `?{0}`, a name `prefix:{0}` and a string `\"{0}\"`", excerpt(text))
                .into(),
            _ => return None,
        })
    }

    /// A clause on the wrong side of the braces of WHERE.
    fn clause_cause(&self) -> Help {
        Some(match (self.behind(1), self.kind()) {
            (CloseBrace, Filter | Bind | Optional | Minus | Service) => "this belongs inside the braces of WHERE",
            (CloseBrace, Union) => "UNION belongs inside the braces of WHERE: `WHERE { { … } UNION { … } }`",
            (CloseBrace, From) => "FROM belongs before WHERE",
            (CloseBrace, Dot | Semicolon) if self.peek(1) == End => "remove it",
            _ => return None,
        })
    }

    fn pattern_cause(&self) -> Help {
        Some(match (self.behind(2), self.behind(1), self.kind()) {
            (_, Where | Optional | Minus | Exists | Union, Variable | OpenParen) => {
                "put the pattern in braces: `{ … }`"
            }
            (Semicolon, Variable, A) => {
                "if this triple has a subject of its own, write `.` in place of the `;` before it"
            }
            (_, _, Dot) if self.is_in_square_brackets() => "inside `[ … ]`, separate the properties with `;`",
            (Values, Variable, OpenParen) => "put the values in braces: `VALUES ?x { … }`",
            (Values, Variable, Variable) => "put several variables in brackets: `VALUES (?a ?b) { (… …) }`",
            _ => return None,
        })
    }

    fn expression_cause(&self) -> Help {
        let keyword = self.behind(self.distance_to_open_bracket()? + 1);
        let starts_with_term = self.behind(2) == OpenParen && self.behind(1).is_simple_term();
        Some(match (self.behind(1), self.kind()) {
            (Equal, Greater | Less) => "write `>=` or `<=`",
            (_, kind) if kind.is_comparison() && self.behind(2).is_comparison() => {
                "comparisons cannot be chained; write `1 < ?x && ?x < 5`"
            }
            (_, Unknown) if self.token_text() == "%" && self.peek(1).is_number() => {
                "SPARQL has no remainder operator; write `?a - ?b * FLOOR(?a / ?b)`"
            }
            (Not, Builtin | Variable) => "a condition is negated with `!`, as in `!BOUND(?x)`",
            (Semicolon, String) => "write `GROUP_CONCAT(?x; SEPARATOR = \", \")`",
            _ if keyword == Bind => "write `BIND(expression AS ?name)`",
            _ if keyword == Filter && starts_with_term && self.terms_in_a_row(true) == 2 => {
                "a FILTER takes a condition; to test a pattern, write `FILTER EXISTS { … }`"
            }
            _ => return None,
        })
    }
}
