//! The one table of datatypes: the type of each, and its valid values.

use std::str::FromStr;

use itertools::Itertools;
use oxrdf::Literal;
use oxsdatatypes as xsd;

use super::iris::rdf;
use super::terms::XSD;
use super::types::Types;

/// The type, a test for the values, and their description. Engines differ on the datatypes that have no type.
type Datatype = (Option<Types>, fn(&str) -> bool, &'static str);

#[rustfmt::skip]
fn datatype(local_name: &str) -> Option<Datatype> {
    const NUMBER: Option<Types> = Some(Types::NUMBER);
    const DATE_TIME: Option<Types> = Some(Types::DATE_TIME);
    Some(match local_name {
        "string" | "normalizedString" | "token" => (Some(Types::STRING), |_| true, "any text"),
        "boolean" => (Some(Types::BOOLEAN), |v| matches!(v, "true" | "false" | "1" | "0"), "`true` or `false`"),
        "decimal" => (NUMBER, is_decimal, "a number such as `-1.5`, with no exponent"),
        "double" | "float" => (NUMBER, is_double, "a number such as `1.5E3`, or `INF`, `-INF` or `NaN`"),
        "integer" => (NUMBER, |v| is_digits(unsigned(v)), "an integer"),
        "nonNegativeInteger" => (NUMBER, |v| is_integer_in(v, 0, i128::MAX), "an integer that is 0 or more"),
        "positiveInteger" => (NUMBER, |v| is_integer_in(v, 1, i128::MAX), "an integer that is 1 or more"),
        "nonPositiveInteger" => (NUMBER, |v| is_integer_in(v, i128::MIN, 0), "an integer that is 0 or less"),
        "negativeInteger" => (NUMBER, |v| is_integer_in(v, i128::MIN, -1), "an integer that is -1 or less"),
        "long" => (NUMBER, |v| is_integer_in(v, i64::MIN, i64::MAX), "an integer that fits in 64 bits"),
        "int" => (NUMBER, |v| is_integer_in(v, i32::MIN, i32::MAX), "an integer that fits in 32 bits"),
        "short" => (NUMBER, |v| is_integer_in(v, i16::MIN, i16::MAX), "an integer from -32768 to 32767"),
        "byte" => (NUMBER, |v| is_integer_in(v, i8::MIN, i8::MAX), "an integer from -128 to 127"),
        "unsignedLong" => (NUMBER, |v| is_integer_in(v, 0, u64::MAX), "a non-negative integer that fits in 64 bits"),
        "unsignedInt" => (NUMBER, |v| is_integer_in(v, 0, u32::MAX), "a non-negative integer that fits in 32 bits"),
        "unsignedShort" => (NUMBER, |v| is_integer_in(v, 0, u16::MAX), "an integer from 0 to 65535"),
        "unsignedByte" => (NUMBER, |v| is_integer_in(v, 0, u8::MAX), "an integer from 0 to 255"),
        "dateTime" => (DATE_TIME, parses::<xsd::DateTime>, "a valid date and a time, such as `2020-01-31T00:00:00`"),
        "dateTimeStamp" => (DATE_TIME, has_time_zone, "a date, a time and a time zone, such as `2020-01-31T00:00:00Z`"),
        "date" => (Some(Types::DATE), parses::<xsd::Date>, "a valid date, such as `2020-01-31`"),
        "gYear" => (Some(Types::YEAR), parses::<xsd::GYear>, "a year of four digits or more"),
        "time" => (None, parses::<xsd::Time>, "a time such as `13:05:00`"),
        "gYearMonth" => (None, parses::<xsd::GYearMonth>, "a month such as `2020-01`"),
        "gMonth" => (None, parses::<xsd::GMonth>, "a month such as `--01`"),
        "gMonthDay" => (None, parses::<xsd::GMonthDay>, "a day such as `--01-31`"),
        "gDay" => (None, parses::<xsd::GDay>, "a day such as `---31`"),
        "duration" => (None, parses::<xsd::Duration>, "a duration such as `P1Y2M3DT4H`"),
        "dayTimeDuration" => (None, parses::<xsd::DayTimeDuration>, "a duration such as `P3DT4H`"),
        "yearMonthDuration" => (None, parses::<xsd::YearMonthDuration>, "a duration such as `P1Y2M`"),
        "hexBinary" => (None, is_hexadecimal, "pairs of hexadecimal digits"),
        _ => return None,
    })
}

impl Types {
    /// `None` if it could be any literal.
    pub fn of_datatype(iri: &str) -> Option<Self> {
        match iri.strip_prefix(XSD) {
            Some(local_name) => datatype(local_name)?.0,
            None => matches!(iri, rdf!("langString") | rdf!("dirLangString")).then_some(Self::LANGUAGE_STRING),
        }
    }

    pub fn of_literal(literal: &Literal) -> Option<Self> {
        Self::of_datatype(literal.datatype().as_str())
    }

    /// What a function with this IRI gives, which is anything unless it is a cast.
    pub fn of_cast(iri: &str) -> Self {
        Self::of_datatype(iri).unwrap_or(if iri.starts_with(XSD) { Self::LITERAL } else { Self::ANY })
    }
}

pub struct InvalidValue {
    /// A description of the valid values.
    pub expected: &'static str,
}

/// Any value is accepted for an XSD datatype that is not in the table.
pub fn validate(value: &str, local_name: &str) -> Result<(), InvalidValue> {
    match datatype(local_name) {
        Some((_, is_valid, expected)) if !is_valid(value) => Err(InvalidValue { expected }),
        _ => Ok(()),
    }
}

fn parses<T: FromStr>(value: &str) -> bool {
    parse::<T>(value).is_some()
}

fn has_time_zone(value: &str) -> bool {
    parse::<xsd::DateTime>(value).is_some_and(|time| time.timezone().is_some())
}

fn is_hexadecimal(value: &str) -> bool {
    value.len().is_multiple_of(2) && value.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Parses a date, a time or a duration. XSD allows numbers of any size and oxsdatatypes does not, so a value that fails
/// is tried again with shorter numbers.
fn parse<T: FromStr>(value: &str) -> Option<T> {
    value.parse().or_else(|_| shorten_numbers(value).parse()).ok()
}

/// Cuts each long run of digits to its first digit and its last four. That keeps a leading zero, which is invalid in a
/// long year, and a leap year stays a leap year.
fn shorten_numbers(value: &str) -> String {
    const LAST_DIGITS: usize = 4;
    let mut shortened = String::new();
    for (is_number, run) in &value.chars().chunk_by(char::is_ascii_digit) {
        let mut run: String = run.collect();
        if is_number && run.len() > LAST_DIGITS {
            run.replace_range(1..run.len() - LAST_DIGITS, "");
        }
        shortened.push_str(&run);
    }
    shortened
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(value: &str) -> &str {
    value.strip_prefix(['+', '-']).unwrap_or(value)
}

fn is_decimal(value: &str) -> bool {
    match unsigned(value).split_once('.') {
        None => is_digits(unsigned(value)),
        Some(("", digits) | (digits, "")) => is_digits(digits),
        Some((whole, fraction)) => is_digits(whole) && is_digits(fraction),
    }
}

fn is_double(value: &str) -> bool {
    let is_number = match value.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => is_decimal(mantissa) && is_digits(unsigned(exponent)),
        None => is_decimal(value),
    };
    is_number || unsigned(value) == "INF" || value == "NaN"
}

fn is_integer_in(value: &str, min: impl Into<i128>, max: impl Into<i128>) -> bool {
    let saturated = if value.starts_with('-') { i128::MIN } else { i128::MAX };
    let number = value.parse().unwrap_or(saturated);
    is_digits(unsigned(value)) && (min.into()..=max.into()).contains(&number)
}

#[cfg(test)]
mod tests {
    use super::validate;

    #[test]
    fn numbers_in_dates_and_durations_may_have_any_size() {
        for (value, datatype) in [
            ("99999999999999999-01-01T00:00:00", "dateTime"),
            ("123456789012345678901232000-02-29", "date"),
            ("-123456789012345678901234567", "gYear"),
            ("99999999999999999-01-01T00:00:00Z", "dateTimeStamp"),
            ("12:00:00.1234567890123456789012", "time"),
            ("P123456789012345678901234567Y", "duration"),
        ] {
            assert!(validate(value, datatype).is_ok(), "{value}");
        }
    }

    #[test]
    fn a_large_number_does_not_hide_an_error() {
        for value in ["123456789012345678901231900-02-29", "0123456789012345678901234567-01-01", "2020-0000000001-01"] {
            assert!(validate(value, "date").is_err(), "{value}");
        }
    }
}
