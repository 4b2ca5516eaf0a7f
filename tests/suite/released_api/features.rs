//! The Cargo features.

use std::collections::BTreeSet;

use toml::Table;

/// The features that a caller gets with this one.
fn enabled_by<'a>(feature: &'a str, features: &'a Table) -> BTreeSet<&'a str> {
    let named = features[feature].as_array().unwrap().iter().map(|name| name.as_str().unwrap());
    let own = named.filter(|name| features.contains_key(*name));
    own.flat_map(|name| enabled_by(name, features)).chain([feature]).collect()
}

#[test]
fn each_feature_still_includes_the_others() {
    let manifest: Table = include_str!("../../../Cargo.toml").parse().unwrap();
    for (feature, included) in [
        ("default", "cli embedded eval rdf run"),
        ("cli", "embedded rdf"),
        ("embedded", "embedded"),
        ("rdf", "rdf"),
        ("eval", "rdf"),
        ("run", "eval rdf"),
    ] {
        let enabled = enabled_by(feature, manifest["features"].as_table().unwrap());
        assert!(included.split(' ').all(|name| enabled.contains(name)), "{feature}: {enabled:?}");
    }
}
