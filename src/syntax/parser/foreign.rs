//! Extensions that no dialect accepts yet. Each is an error that names the engines which have it.

use super::Parser;
use super::recovery::syntax_error;
use crate::diagnostic::Diagnostic;
use crate::dialect::{self, Feature, Profile, Word};
use crate::syntax::Kind;
use crate::text::wording::excerpt;

const HOW_TO_SKIP: &str =
    "to keep it, exclude the file in sparqlint.toml, or add `# sparqlint: ignore-file syntax-error`";

impl Parser<'_> {
    /// The error for the current token. `None` if no engine has the construct.
    fn extension(&mut self, construct: &str, has_it: impl Fn(&Profile) -> bool) -> Option<Diagnostic> {
        let engines = dialect::names_where(&has_it);
        if engines.is_empty() {
            return None;
        }
        if self.foreign_engines.is_empty() {
            self.foreign_engines.extend(dialect::engines_where(has_it));
        }
        let message = format!("{construct} is an extension of {engines}, not standard SPARQL");
        Some(syntax_error(self.span(), message).help(HOW_TO_SKIP))
    }

    /// The error for the current word, if it starts such a thing in some engine.
    pub(super) fn foreign_word(&mut self, starts: impl Fn(&str) -> Word) -> Option<Diagnostic> {
        let word = self.at(Kind::Word).then(|| self.token_text().to_ascii_uppercase())?;
        let error = self.extension(&word, |profile| profile.unread_words.contains(&starts(&word)))?;
        Some(if word == "LET" { error.help("write `BIND(expression AS ?name)`") } else { error })
    }

    /// Reports the current token, which starts the construct.
    pub(super) fn foreign_feature(&mut self, feature: Feature, construct: &str, help: Option<String>) {
        if let Some(error) = self.extension(construct, |profile| profile.has(feature)) {
            self.report(error.help(help.unwrap_or(HOW_TO_SKIP.to_owned())));
        }
    }

    /// The `DEFAULT` of `FROM DEFAULT`, for the triples that are in no named graph.
    pub(super) fn default_dataset(&mut self) {
        self.foreign_feature(Feature::FromDefault, "DEFAULT in place of a graph's IRI", None);
        self.skip_token();
    }

    pub(super) fn at_language_predicate(&self) -> bool {
        self.at(Kind::LanguageTag) && self.token_text().ends_with('@')
    }

    /// `'@' language '@'` before a predicate.
    pub(super) fn language_predicate(&mut self) {
        let written = excerpt(self.token_text());
        let help =
            format!("remove it, and test the object with `FILTER(LANG(?object) = \"{}\")`", written.trim_matches('@'));
        self.foreign_feature(Feature::LanguagePredicates, &format!("`{written}`"), Some(help));
        self.skip_token();
    }
}
