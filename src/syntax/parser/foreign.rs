//! Extensions that no dialect accepts. Each is an error that names the engines which have it.

use super::Parser;
use super::recovery::syntax_error;
use crate::diagnostic::Diagnostic;
use crate::dialect::{self, Profile, Word};
use crate::syntax::Kind;

impl Parser<'_> {
    /// The error for the current word, if it starts such a thing in some engine.
    pub(super) fn foreign_word(&mut self, starts: impl Fn(&str) -> Word) -> Option<Diagnostic> {
        let word = self.at(Kind::Word).then(|| self.token_text().to_ascii_uppercase())?;
        let has_it = |profile: &Profile| profile.unread_words.contains(&starts(&word));
        let owner = dialect::engines_where(has_it).next()?;
        self.foreign_engine.get_or_insert(owner);
        let message = format!("{word} is an extension of {}, not standard SPARQL", owner.engine);
        let help = "to keep it, exclude the file in sparqlint.toml, or add `# sparqlint: ignore-file syntax-error`";
        Some(syntax_error(self.span(), message).help(help))
    }
}
