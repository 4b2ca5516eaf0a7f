//! The variables whose values the caller supplies.

use std::sync::Arc;

use globset::{Glob, GlobMatcher};
use rustc_hash::FxHashSet;

/// The tables are shared, because the settings are copied for each file.
#[derive(Clone, Debug, Default)]
pub struct Parameters(Vec<Arc<Table>>);

#[derive(Clone, Debug, Default)]
struct Table {
    names: FxHashSet<String>,
    /// The globs such as `R_*`, without the `*`. `init` may write many of these.
    starts: FxHashSet<String>,
    longest_start: usize,
    other_globs: Vec<GlobMatcher>,
}

impl Parameters {
    pub fn add_name(&mut self, name: &str) {
        self.own_table().names.insert(name.to_owned());
    }

    pub fn add_glob(&mut self, glob: &str) -> Result<(), globset::Error> {
        let is_name_char = |c: char| c.is_alphanumeric() || c == '_';
        if let Some(start) = glob.strip_suffix('*').filter(|start| start.chars().all(is_name_char)) {
            let table = self.own_table();
            table.starts.insert(start.to_owned());
            table.longest_start = table.longest_start.max(start.len());
        } else {
            let matcher = Glob::new(glob)?.compile_matcher();
            self.own_table().other_globs.push(matcher);
        }
        Ok(())
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.iter().any(|table| table.contains(name))
    }

    /// A table that is not shared, so that changing it copies nothing.
    fn own_table(&mut self) -> &mut Table {
        if self.0.last_mut().and_then(Arc::get_mut).is_none() {
            self.0.push(Arc::default());
        }
        let last = self.0.len() - 1;
        Arc::make_mut(&mut self.0[last])
    }
}

impl Table {
    fn contains(&self, name: &str) -> bool {
        let mut starts = (0..=self.longest_start).filter_map(|length| name.get(..length));
        self.names.contains(name)
            || starts.any(|start| self.starts.contains(start))
            || self.other_globs.iter().any(|glob| glob.is_match(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_has_the_parameters_of_the_original_and_its_own() {
        let mut original = Parameters::default();
        original.add_name("who");
        original.add_glob("é_*").unwrap();
        let mut copy = original.clone();
        copy.add_glob("*Id").unwrap();
        let names = ["who", "whom", "é_", "é_a", "é", "userId"];
        assert_eq!(names.map(|name| original.contains(name)), [true, false, true, true, false, false]);
        assert_eq!(names.map(|name| copy.contains(name)), [true, false, true, true, false, true]);
    }
}
