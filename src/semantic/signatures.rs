//! What each function and operator takes and gives.

use spargebra::algebra::Function;

use crate::algebra::Operator;
use crate::vocabulary::types::Types;

/// Many engines also calculate with dates and durations.
pub const OPERAND: Types = Types::NUMBER.union(Types::TIMES).union(Types::OTHER);
pub const CONDITION: Types = Types::BOOLEAN.union(Types::NUMBER).union(Types::TEXT);
pub const IRI_OR_TEXT: Types = Types::RESOURCE.union(Types::TEXT);

/// The types of the parameters, of which the last may repeat, and the type of the result.
/// A result of `TEXT` has the language of the text that it is made from.
pub fn signature(function: &Function) -> (&'static [Types], Types) {
    use Function::*;
    const TEXT: Types = Types::TEXT;
    const STRING: Types = Types::STRING;
    const NUMBER: Types = Types::NUMBER;
    match function {
        Str | StrUuid => (&[], STRING),
        Lang => (&[Types::LITERAL], STRING),
        Datatype => (&[Types::LITERAL], Types::RESOURCE),
        Iri => (&[IRI_OR_TEXT], Types::RESOURCE),
        BNode | Uuid => (&[], Types::RESOURCE),
        StrLang => (&[STRING], Types::LANGUAGE_STRING),
        StrDt => (&[STRING, Types::RESOURCE], Types::LITERAL),
        IsIri | IsBlank | IsLiteral | IsNumeric => (&[], Types::BOOLEAN),
        Concat | LCase | UCase | StrBefore | StrAfter => (&[TEXT], TEXT),
        SubStr => (&[TEXT, NUMBER], TEXT),
        Replace => (&[TEXT, STRING], TEXT),
        Regex => (&[TEXT, STRING], Types::BOOLEAN),
        Contains | StrStarts | StrEnds | LangMatches => (&[TEXT], Types::BOOLEAN),
        StrLen => (&[TEXT], NUMBER),
        EncodeForUri | Md5 | Sha1 | Sha256 | Sha384 | Sha512 => (&[TEXT], STRING),
        Abs | Ceil | Floor | Round | Rand => (&[NUMBER], NUMBER),
        Year | Month | Day | Hours | Minutes | Seconds => (&[Types::TIMES], NUMBER),
        Tz => (&[Types::TIMES], STRING),
        Timezone => (&[Types::TIMES], Types::ANY),
        Now => (&[], Types::DATE_TIME),
        Custom(cast) => (&[], Types::of_cast(cast.as_str())),
        _ => (&[], Types::ANY),
    }
}

/// `None` if anything will do.
pub fn expected_by(operator: &Operator, position: usize) -> Option<Types> {
    match operator {
        Operator::Or | Operator::And | Operator::Not => Some(CONDITION),
        Operator::If if position == 0 => Some(CONDITION),
        Operator::Arithmetic(_) | Operator::Plus | Operator::Minus => Some(OPERAND),
        Operator::Function(function) => {
            let (parameters, _) = signature(function);
            parameters.get(position).or(parameters.last()).copied()
        }
        _ => None,
    }
}
