//! A total order of terms that agrees with SPARQL's `<` wherever that is defined.
//!
//! SPARQL orders some values only in part, and sorting by a partial order gives a result that depends on the input
//! order. So a time without a zone is taken as UTC, a month as its average length, and NaN as the greatest number.

use std::cmp::Ordering;

use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, NamedNodeRef, TermRef};
use oxsdatatypes::{Date, DateTime, DayTimeDuration, Decimal, Duration, Time, TimezoneOffset};
use spareval::ExpressionTerm as Value;

use crate::rdf::Term;

/// Equal values, such as `1` and `1.0`, have equal keys.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SortKey<'t> {
    Unbound,
    BlankNode(&'t str),
    Iri(&'t str),
    /// `exact` separates the numbers that round to the same `f64`.
    Number {
        rounded: i64,
        exact: Option<Decimal>,
    },
    NotANumber,
    Boolean(bool),
    /// In seconds, as are the next two.
    Instant(Decimal),
    TimeOfDay(Decimal),
    Duration(Decimal),
    /// A year, or a month of a year.
    Period {
        year: i64,
        month: u8,
    },
    OtherLiteral {
        datatype: &'t str,
        value: &'t str,
    },
    String {
        value: &'t str,
        language: &'t str,
    },
    Triple(Box<[SortKey<'t>; 3]>),
}

impl<'t> SortKey<'t> {
    pub fn of(term: Option<&'t Term>) -> Self {
        term.map_or(Self::Unbound, |term| Self::of_term(term.rdf().as_ref()))
    }

    pub fn of_term(term: TermRef<'t>) -> Self {
        match term {
            TermRef::BlankNode(blank) => Self::BlankNode(blank.as_str()),
            TermRef::NamedNode(iri) => Self::Iri(iri.as_str()),
            TermRef::Literal(literal) if literal.datatype() == xsd::STRING || literal.language().is_some() => {
                Self::String { value: literal.value(), language: literal.language().unwrap_or_default() }
            }
            TermRef::Literal(literal) => Self::of_value(literal)
                .unwrap_or(Self::OtherLiteral { datatype: literal.datatype().as_str(), value: literal.value() }),
            TermRef::Triple(triple) => {
                let parts = [triple.subject.as_ref().into(), triple.predicate.as_ref().into(), triple.object.as_ref()];
                Self::Triple(Box::new(parts.map(Self::of_term)))
            }
        }
    }

    fn of_value(literal: LiteralRef) -> Option<Self> {
        let text = literal.value();
        Some(match value_of(literal) {
            Value::IntegerLiteral(_) | Value::DecimalLiteral(_) => Self::of_decimal(text)?,
            Value::OtherTypedLiteral { .. } if is_large_number(text, literal.datatype()) => Self::of_decimal(text)?,
            Value::FloatLiteral(number) => Self::of_double(f32::from(number).into()),
            Value::DoubleLiteral(number) => Self::of_double(number.into()),
            Value::BooleanLiteral(value) => Self::Boolean(value.into()),
            Value::DateTimeLiteral(time) => Self::Instant(seconds_since_1970(time)?),
            Value::DateLiteral(date) => Self::Instant(seconds_since_1970(start_of(date)?)?),
            Value::TimeLiteral(time) => Self::TimeOfDay(seconds_since_midnight(time)?),
            Value::DurationLiteral(duration) => Self::Duration(average_seconds(duration)?),
            Value::YearMonthDurationLiteral(duration) => Self::Duration(average_seconds(duration.into())?),
            Value::DayTimeDurationLiteral(duration) => Self::Duration(duration.as_seconds()),
            Value::GYearLiteral(year) => Self::Period { year: year.year(), month: 1 },
            Value::GYearMonthLiteral(month) => Self::Period { year: month.year(), month: month.month() },
            _ => return None,
        })
    }

    fn of_decimal(text: &str) -> Option<Self> {
        Some(Self::Number { rounded: ordered_bits(text.parse().ok()?), exact: text.parse().ok() })
    }

    fn of_double(number: f64) -> Self {
        if number.is_nan() {
            return Self::NotANumber;
        }
        Self::Number { rounded: ordered_bits(number), exact: number.to_string().parse().ok() }
    }
}

pub fn value_of(literal: LiteralRef) -> Value {
    oxrdf::Term::from(literal).into()
}

/// A valid number with more digits than spareval can compute with.
pub fn is_large_number(text: &str, datatype: NamedNodeRef) -> bool {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_allowed = |byte: u8| byte.is_ascii_digit() || (byte == b'.' && datatype == xsd::DECIMAL);
    (datatype == xsd::INTEGER || datatype == xsd::DECIMAL) && digits.bytes().all(is_allowed)
}

/// An integer that orders as the number does.
pub fn ordered_bits(number: f64) -> i64 {
    let magnitude = number.abs().to_bits().cast_signed();
    if number < 0.0 { -magnitude } else { magnitude }
}

fn start_of(date: Date) -> Option<DateTime> {
    date.try_into().ok()
}

fn seconds_since_1970(time: DateTime) -> Option<Decimal> {
    let epoch: DateTime = "1970-01-01T00:00:00Z".parse().ok()?;
    time.adjust(Some(TimezoneOffset::UTC))?.checked_sub(epoch).map(DayTimeDuration::as_seconds)
}

fn seconds_since_midnight(time: Time) -> Option<Decimal> {
    let midnight: Time = "00:00:00Z".parse().ok()?;
    let zoned = if time.timezone().is_some() { time } else { time.adjust(Some(TimezoneOffset::UTC))? };
    zoned.checked_sub(midnight).map(DayTimeDuration::as_seconds)
}

fn average_seconds(duration: Duration) -> Option<Decimal> {
    const SECONDS_IN_MONTH: i64 = 2_629_746;
    let months = duration.years().checked_mul(12)?.checked_add(duration.months())?;
    let minutes = duration.days().checked_mul(24 * 60)?.checked_add(duration.hours() * 60 + duration.minutes())?;
    let whole = months.checked_mul(SECONDS_IN_MONTH)?.checked_add(minutes.checked_mul(60)?)?;
    duration.seconds().checked_add(whole)
}

/// No two different terms are equal in this order.
pub fn compare(one: &Term, other: &Term) -> Ordering {
    SortKey::of(Some(one)).cmp(&SortKey::of(Some(other))).then_with(|| one.lexical_cmp(other))
}

/// Whether another term may be `=` to this one.
pub fn has_equal_terms(term: &Term) -> bool {
    !matches!(SortKey::of(Some(term)), SortKey::BlankNode(_) | SortKey::Iri(_) | SortKey::String { .. })
}
