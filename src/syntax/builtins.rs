//! SPARQL's built-in functions: their names, and how many arguments they take.

use std::ops::RangeInclusive;

use spargebra::algebra::{AggregateFunction, Function};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Callee {
    Function(Function),
    Aggregate(AggregateFunction),
    Bound,
    If,
    Coalesce,
    SameTerm,
}

pub struct Builtin {
    pub callee: Callee,
    pub arity: RangeInclusive<usize>,
}

pub const ANY: usize = usize::MAX;

macro_rules! builtins {
    ($($name:literal $arity:expr => $callee:expr,)*) => {
        pub const NAMES: &[&str] = &[$($name,)*];

        pub fn by_upper_case(name: &str) -> Option<Builtin> {
            use Callee::{Aggregate as A, Function as F};
            use {AggregateFunction::*, Function::*};
            match name { $($name => Some(Builtin { callee: $callee, arity: $arity }),)* _ => None }
        }
    };
}

builtins! {
    "STR" 1..=1 => F(Str), "LANG" 1..=1 => F(Lang), "LANGMATCHES" 2..=2 => F(LangMatches),
    "LANGDIR" 1..=1 => F(LangDir), "DATATYPE" 1..=1 => F(Datatype), "BOUND" 1..=1 => Callee::Bound,
    "IRI" 1..=1 => F(Iri), "URI" 1..=1 => F(Iri), "BNODE" 0..=1 => F(BNode), "RAND" 0..=0 => F(Rand),
    "ABS" 1..=1 => F(Abs), "CEIL" 1..=1 => F(Ceil), "FLOOR" 1..=1 => F(Floor), "ROUND" 1..=1 => F(Round),
    "CONCAT" 0..=ANY => F(Concat), "SUBSTR" 2..=3 => F(SubStr), "STRLEN" 1..=1 => F(StrLen),
    "REPLACE" 3..=4 => F(Replace), "UCASE" 1..=1 => F(UCase), "LCASE" 1..=1 => F(LCase),
    "ENCODE_FOR_URI" 1..=1 => F(EncodeForUri), "CONTAINS" 2..=2 => F(Contains),
    "STRSTARTS" 2..=2 => F(StrStarts), "STRENDS" 2..=2 => F(StrEnds), "STRBEFORE" 2..=2 => F(StrBefore),
    "STRAFTER" 2..=2 => F(StrAfter), "YEAR" 1..=1 => F(Year), "MONTH" 1..=1 => F(Month), "DAY" 1..=1 => F(Day),
    "HOURS" 1..=1 => F(Hours), "MINUTES" 1..=1 => F(Minutes), "SECONDS" 1..=1 => F(Seconds),
    "TIMEZONE" 1..=1 => F(Timezone), "TZ" 1..=1 => F(Tz), "NOW" 0..=0 => F(Now), "UUID" 0..=0 => F(Uuid),
    "STRUUID" 0..=0 => F(StrUuid), "MD5" 1..=1 => F(Md5), "SHA1" 1..=1 => F(Sha1), "SHA256" 1..=1 => F(Sha256),
    "SHA384" 1..=1 => F(Sha384), "SHA512" 1..=1 => F(Sha512), "COALESCE" 0..=ANY => Callee::Coalesce,
    "IF" 3..=3 => Callee::If, "STRLANG" 2..=2 => F(StrLang), "STRLANGDIR" 3..=3 => F(StrLangDir),
    "STRDT" 2..=2 => F(StrDt), "SAMETERM" 2..=2 => Callee::SameTerm, "ISIRI" 1..=1 => F(IsIri),
    "ISURI" 1..=1 => F(IsIri), "ISBLANK" 1..=1 => F(IsBlank), "ISLITERAL" 1..=1 => F(IsLiteral),
    "ISNUMERIC" 1..=1 => F(IsNumeric), "HASLANG" 1..=1 => F(HasLang), "HASLANGDIR" 1..=1 => F(HasLangDir),
    "REGEX" 2..=3 => F(Regex), "ISTRIPLE" 1..=1 => F(IsTriple), "TRIPLE" 3..=3 => F(Triple),
    "SUBJECT" 1..=1 => F(Subject), "PREDICATE" 1..=1 => F(Predicate), "OBJECT" 1..=1 => F(Object),
    "COUNT" 1..=1 => A(Count), "SUM" 1..=1 => A(Sum), "MIN" 1..=1 => A(Min), "MAX" 1..=1 => A(Max),
    "AVG" 1..=1 => A(Avg), "SAMPLE" 1..=1 => A(Sample), "GROUP_CONCAT" 1..=1 => A(GroupConcat { separator: None }),
}

/// Calls `lookup` with the word in upper case, unless it is too long to be one of SPARQL's.
pub fn with_upper_case<T>(word: &str, lookup: impl FnOnce(&str) -> Option<T>) -> Option<T> {
    let mut buffer = [0; 16];
    let upper = buffer.get_mut(..word.len())?;
    upper.copy_from_slice(word.as_bytes());
    upper.make_ascii_uppercase();
    lookup(std::str::from_utf8(upper).ok()?)
}

pub fn by_name(name: &str) -> Option<Builtin> {
    with_upper_case(name, by_upper_case)
}
