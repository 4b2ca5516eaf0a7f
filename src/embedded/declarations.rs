//! The prefixes that `sh:declare` gives to resources, and the `owl:imports` between those resources.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::limits::{MAX_IMPORTS, MAX_SUPPLIED_NAMES};

/// What one or more files say. A resource is named as in N-Triples.
#[derive(Debug, Default)]
pub struct Declarations(FxHashMap<String, Resource>);

#[derive(Debug, Default)]
pub(super) struct Resource {
    pub prefixes: Vec<(String, String)>,
    pub imports: Vec<String>,
}

/// The prefixes that can be reached from some resources.
pub(super) struct Reachable {
    pub namespaces: BTreeMap<String, String>,
    /// `false` if a resource on the way is in no checked file, and so may declare more.
    pub is_complete: bool,
}

impl Declarations {
    pub(super) fn resource(&mut self, name: String) -> &mut Resource {
        self.0.entry(name).or_default()
    }

    /// Adds what another file says. Its blank nodes mean nothing outside it.
    #[cfg(feature = "cli")]
    pub fn merge(&mut self, other: Self) {
        for (name, resource) in other.0.into_iter().filter(|(name, _)| !name.starts_with("_:")) {
            let merged = self.resource(name);
            merged.prefixes.extend(resource.prefixes);
            merged.imports.extend(resource.imports);
        }
    }

    pub(super) fn all_prefixes(&self) -> impl Iterator<Item = &(String, String)> {
        self.0.values().flat_map(|resource| &resource.prefixes)
    }

    /// Follows `owl:imports*/sh:declare`. These declarations take precedence over the shared ones.
    pub(super) fn reachable(&self, start: &[String], shared: &Self) -> Reachable {
        let mut reachable = Reachable { namespaces: BTreeMap::new(), is_complete: true };
        let mut pending: Vec<&String> = start.iter().collect();
        let mut visited = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if !visited.insert(name) {
                continue;
            }
            if visited.len() > MAX_IMPORTS || reachable.namespaces.len() > MAX_SUPPLIED_NAMES {
                reachable.is_complete = false;
                break;
            }
            let descriptions = [self.0.get(name), shared.0.get(name)];
            reachable.is_complete &= descriptions.iter().any(Option::is_some);
            for resource in descriptions.into_iter().flatten() {
                for (prefix, namespace) in resource.prefixes.iter().take(MAX_SUPPLIED_NAMES) {
                    reachable.namespaces.entry(prefix.clone()).or_insert_with(|| namespace.clone());
                }
                reachable.is_complete &= resource.prefixes.len() <= MAX_SUPPLIED_NAMES;
                pending.extend(&resource.imports);
            }
        }
        reachable
    }
}
