//! The settings that a caller gives for one run, as flags or as JSON.

use std::collections::BTreeMap;
use std::num::NonZero;

use serde::{Deserialize, Deserializer};

use super::{FormatLayer, Indent, InvalidSetting, KeywordCase, Layer, Settings, Target};
use crate::diagnostic::Rule;
use crate::dialect::Dialect;

/// The options of the command, for a program that gets them as data.
///
/// The keys are `target`, `dialect`, `to`, `templates`, `prefixes`, `base`, `parameters`, `select`, `ignore`, `indent`,
/// `lineWidth` and `keywordCase`. Each is optional, and any other key is an error.
///
/// ```
/// use sparqlint::{Dialect, UserOptions};
///
/// let options: UserOptions = serde_json::from_str(r#"{"dialect": "wikidata", "ignore": ["unused-prefix"]}"#)?;
/// assert_eq!(options.settings()?.dialect, Dialect::Wikidata);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct UserOptions {
    pub(crate) target: Option<Named<Target>>,
    pub(crate) dialect: Option<Named<Dialect>>,
    pub(crate) to: Option<Named<Dialect>>,
    pub(crate) templates: bool,
    #[serde(deserialize_with = "entries")]
    pub(crate) prefixes: Vec<(String, String)>,
    pub(crate) base: Option<String>,
    pub(crate) parameters: Vec<String>,
    pub(crate) select: Vec<Named<Rule>>,
    pub(crate) ignore: Vec<Named<Rule>>,
    #[serde(deserialize_with = "indent")]
    pub(crate) indent: Option<Indent>,
    pub(crate) line_width: Option<NonZero<u16>>,
    pub(crate) keyword_case: Option<Named<KeywordCase>>,
}

impl UserOptions {
    /// The default settings, with these options applied.
    pub fn settings(&self) -> Result<Settings, InvalidSetting> {
        let mut settings = Settings::default();
        self.layer(Settings::default())?.apply(&mut settings);
        let rules = |names: &[Named<Rule>]| names.iter().map(|name| name.0).collect::<Vec<_>>();
        settings.choose_rules(&rules(&self.select), &rules(&self.ignore));
        Ok(settings)
    }

    /// Adds the options to `values`. The choice of rules is left out, because it comes after all layers.
    pub(crate) fn layer(&self, mut values: Settings) -> Result<Layer, InvalidSetting> {
        values.target = self.target.map(|name| name.0);
        values.to = self.to.map(|name| name.0);
        for (name, namespace) in &self.prefixes {
            values.add_prefix(name, namespace)?;
        }
        if let Some(base) = &self.base {
            values.set_base(base)?;
        }
        for name in &self.parameters {
            values.add_parameter(name)?;
        }
        let keyword_case = self.keyword_case.map(|name| name.0);
        Ok(Layer {
            dialect: self.dialect.map(|name| name.0),
            templates: self.templates.then_some(true),
            format: FormatLayer { indent: self.indent, line_width: self.line_width, keyword_case },
            embedded: None,
            values,
        })
    }
}

/// A value that is written as its name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Named<T>(pub T);

impl<'de, T: std::str::FromStr<Err: std::fmt::Display>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(serde::de::Error::custom)
    }
}

fn entries<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<(String, String)>, D::Error> {
    Ok(BTreeMap::deserialize(deserializer)?.into_iter().collect())
}

fn indent<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Indent>, D::Error> {
    #[derive(Deserialize)]
    #[serde(rename_all = "lowercase", expecting = "`indent` must be a number from 1 to 255, or \"tab\"")]
    enum Written {
        Tab,
        #[serde(untagged)]
        Spaces(NonZero<u8>),
    }
    Ok(Option::deserialize(deserializer)?.map(|written| match written {
        Written::Tab => Indent::Tab,
        Written::Spaces(count) => Indent::Spaces(count),
    }))
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::settings::Level;

    fn settings(options: Value) -> Result<Settings, Box<dyn std::error::Error>> {
        Ok(UserOptions::deserialize(options)?.settings()?)
    }

    #[test]
    fn each_key_reaches_the_settings() {
        let settings = settings(json!({
            "target": "endpoint", "dialect": "virtuoso", "templates": true, "prefixes": {"p": "a:p"}, "base": "a:b",
            "parameters": ["_*"], "select": ["unused-prefix", "unknown-term"], "ignore": ["unknown-term"],
            "indent": "tab", "lineWidth": 60, "keywordCase": "lower",
        }))
        .unwrap();
        assert_eq!((settings.target, settings.dialect), (Some(Target::Endpoint), Dialect::Virtuoso));
        assert!(settings.templates && settings.is_parameter("_name"));
        assert_eq!((settings.namespace("p"), settings.base.as_deref()), (Some("a:p"), Some("a:b")));
        let levels = [Rule::UnusedPrefix, Rule::UnknownTerm, Rule::UnboundVariable].map(|rule| settings.level(rule));
        assert_eq!(levels, [Level::Warning, Level::Off, Level::Off]);
        let format = settings.format;
        assert_eq!(
            (format.indent, format.line_width.get(), format.keyword_case),
            (Indent::Tab, 60, KeywordCase::Lower)
        );
    }

    #[test]
    fn an_error_names_what_is_wrong() {
        for (options, word) in [
            (json!({"dialect": "oracle"}), "oracle"),
            (json!({"dialekt": "wikidata"}), "dialekt"),
            (json!({"ignore": ["no-such-rule"]}), "no-such-rule"),
            (json!({"indent": 0}), "indent"),
            (json!({"base": "relative"}), "relative"),
        ] {
            assert!(settings(options).unwrap_err().to_string().contains(word), "{word}");
        }
    }
}
