//! What the values of a property are: by the data, or else by the vocabularies, or else by its well-known definition.

use super::declared::{Takes, range, takes};
use crate::settings::Settings;
use crate::vocabulary::ranges::range_of;
use crate::vocabulary::summary::Kind;
use crate::vocabulary::types::Types;

/// `is_local` is false where the pattern reads other data than the user's.
pub fn values_of(settings: &Settings, property: &str, is_local: bool) -> Types {
    let of_user = is_local.then(|| observed(settings, property).or_else(|| declared(settings, property))).flatten();
    // Many stores compare a date with a dateTime, so the user's schema does not decide between them.
    let of_user = of_user.map(|types| if types.intersects(Types::DATES) { types | Types::DATES } else { types });
    of_user.or_else(|| range_of(property)).unwrap_or(Types::ANY)
}

fn observed(settings: &Settings, property: &str) -> Option<Types> {
    let data = settings.data()?;
    // A store usually holds the vocabularies' own triples, even if its dump does not.
    if settings.vocabularies().is_some_and(|vocabularies| vocabularies.uses(property)) {
        return None;
    }
    let links = data.properties.get(property)?.links.iter();
    links
        .map(|link| match data.kinds.get(link.object?)? {
            Kind::Resources(_) => Some(Types::RESOURCE),
            Kind::Literals(literals) => Some(literals.types().unwrap_or(Types::LITERAL)),
        })
        .collect()
}

fn declared(settings: &Settings, property: &str) -> Option<Types> {
    let vocabularies = settings.vocabularies()?;
    // Without a range, the kind of a property is often a slip.
    range(vocabularies, property, &[])?;
    let Takes::Literals(datatypes) = takes(vocabularies, property, &[])? else { return Some(Types::RESOURCE) };
    let types = datatypes.into_iter().map(|datatype| match Types::of_datatype(datatype) {
        // Authors mean any text by `xsd:string`, and often an IRI by `xsd:anyURI`.
        Some(Types::STRING) => Types::TEXT,
        None if datatype.ends_with("#anyURI") => Types::ANY,
        types => types.unwrap_or(Types::LITERAL),
    });
    Some(types.collect())
}
