//! Finds the few lists of patterns that may match a path, so that a file is not compared with every override.
//!
//! A path matches a pattern only if it contains each plain piece of it. The index searches for one piece of each.

use std::cmp::Reverse;
use std::path::{MAIN_SEPARATOR, Path};

use aho_corasick::AhoCorasick;
use itertools::Itertools;

#[derive(Debug, Default)]
pub struct PatternIndex {
    pieces: Option<AhoCorasick>,
    /// For each piece, the numbers of the lists that it stands for.
    lists_by_piece: Vec<Vec<usize>>,
    /// The lists that any path may match.
    unindexed: Vec<usize>,
}

impl PatternIndex {
    /// The patterns have the syntax of `.gitignore`.
    pub fn new(lists: &[Vec<String>]) -> Self {
        let frequencies = lists.iter().flatten().flat_map(|pattern| plain_pieces(pattern)).counts();
        let mut chosen = Vec::new();
        let mut unindexed = Vec::new();
        for (number, patterns) in lists.iter().enumerate() {
            // A negated pattern only takes matches away.
            for pattern in patterns.iter().filter(|pattern| !pattern.starts_with('!')) {
                match plain_pieces(pattern).min_by_key(|piece| (frequencies[piece], Reverse(piece.len()))) {
                    Some(rarest) => chosen.push((rarest, number)),
                    None => unindexed.push(number),
                }
            }
        }
        let (pieces, lists_by_piece): (Vec<&str>, _) = chosen.into_iter().into_group_map().into_iter().unzip();
        match AhoCorasick::new(pieces) {
            Ok(pieces) => Self { pieces: Some(pieces), lists_by_piece, unindexed },
            Err(_) => Self { unindexed: (0..lists.len()).collect(), ..Self::default() },
        }
    }

    /// The numbers of the lists that may match the path or a folder above it, in ascending order.
    pub fn candidates(&self, path: &Path) -> Vec<usize> {
        let path = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
        let found = self.pieces.iter().flat_map(|pieces| pieces.find_overlapping_iter(&path));
        let lists = found.map(|found| found.pattern()).unique().flat_map(|piece| &self.lists_by_piece[piece]);
        lists.chain(&self.unindexed).copied().sorted_unstable().dedup().collect()
    }
}

/// Text that every match contains. All from the first bracket to the last is left out, so that none has to be parsed.
fn plain_pieces(pattern: &str) -> impl Iterator<Item = &str> {
    let is_bracket = |c: char| matches!(c, '[' | ']' | '{' | '}');
    let mut parts = pattern.trim_end().split(is_bracket);
    let outside = [parts.next(), parts.next_back()].into_iter().flatten();
    let pieces = outside.flat_map(|part| part.split(['*', '?', '\\']));
    pieces.map(|piece| piece.trim_matches('/')).filter(|piece| !piece.is_empty())
}

#[cfg(test)]
mod tests {
    use ignore::gitignore::GitignoreBuilder;

    use super::*;

    #[test]
    fn no_list_that_matches_is_left_out() {
        let parts = ["a", "b", "/", "*", "**", "?", "[ab]", "[!b]", "{a,b/}", r"\*", r"\[", " ", "!", "é"];
        let patterns =
            std::iter::repeat_n(parts, 3).multi_cartesian_product().map(|parts| parts.concat()).collect_vec();
        let index = PatternIndex::new(&patterns.iter().map(|pattern| vec![pattern.clone()]).collect_vec());
        let paths = ["a", "b", "ab", "ba", "aab", "a/b", "b/a", "a/a/b", "b/ab/a", "a*", "[a", "a b", "!a", "éa/b"];
        let candidates = paths.map(|path| index.candidates(Path::new(path)));
        let mut matches = 0;
        for (number, pattern) in patterns.iter().enumerate() {
            let matcher = GitignoreBuilder::new("").add_line(None, pattern).unwrap().build().unwrap();
            for (path, candidates) in paths.iter().zip(&candidates) {
                if matcher.matched_path_or_any_parents(path, false).is_ignore() {
                    assert!(candidates.contains(&number), "{pattern} matches {path}");
                    matches += 1;
                }
            }
        }
        assert!(matches > 1000, "{matches}");
    }

    #[test]
    fn a_piece_that_all_patterns_share_is_not_used() {
        let lists = [vec!["/queries/**/one*.rq"], vec!["/queries/**/two*.rq", "!one"], vec!["*"]];
        let lists = lists.map(|list| list.into_iter().map(str::to_owned).collect());
        assert_eq!(PatternIndex::new(&lists).candidates(Path::new("queries/a/one.rq")), [0, 2]);
    }
}
