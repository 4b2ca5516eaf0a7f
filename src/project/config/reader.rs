//! Parses `sparqlint.toml`. Each error has a position, and a misspelled name gets a suggestion.

use std::num::NonZero;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::pattern_index::PatternIndex;
use super::prefix_file;
use super::rdf_inputs::{RdfInputs, RdfKeys};
use crate::project::config_error::{Cause, ConfigError};
use crate::settings::{FormatLayer, Indent, InvalidSetting, Layer, Settings, choose};
use crate::text::LineIndex;

type Value<'i> = Spanned<DeValue<'i>>;
type Result<T> = std::result::Result<T, ConfigError>;

const FORMAT_VERSION: &str = "1";

/// Declares `Key`, and a table of names for each group of keys.
macro_rules! keys {
    ($($table:ident: $($key:ident $name:literal)*;)*) => {
        #[derive(Clone, Copy, PartialEq)]
        enum Key { $($($key,)*)* }

        $(const $table: &[(&str, Key)] = &[$(($name, Key::$key)),*];)*
    };
}

keys! {
    SETTINGS:
        Target "target"
        Dialect "dialect"
        Templates "templates"
        Base "base"
        Prefixes "prefixes"
        PrefixFiles "prefix-files"
        Parameters "parameters"
        EmptyColumns "empty-columns"
        Rules "rules"
        Endpoint "endpoint"
        UserAgent "user-agent"
        Format "format"
        Embedded "embedded"
        Vocabularies "vocabularies"
        Data "data";
    TOP_LEVEL:
        Include "include"
        Exclude "exclude"
        Overrides "overrides"
        Baseline "baseline"
        Version "version";
    IN_OVERRIDE:
        Paths "paths";
}

#[derive(Clone, Copy)]
enum FormatKey {
    Indent,
    LineWidth,
    KeywordCase,
}

const IN_FORMAT: &[(&str, FormatKey)] =
    &[("indent", FormatKey::Indent), ("line-width", FormatKey::LineWidth), ("keyword-case", FormatKey::KeywordCase)];
const MAX_INDENT: u8 = 16;

/// What a `sparqlint.toml` says.
#[derive(Debug, Default)]
pub struct Contents {
    pub layer: Layer,
    pub include: Option<Gitignore>,
    pub exclude: Option<Gitignore>,
    pub overrides: Vec<Override>,
    /// Of the `paths` of the overrides.
    pub override_index: PatternIndex,
    /// The files that prefixes were read from.
    pub prefix_files: Vec<PathBuf>,
    pub baseline: Option<PathBuf>,
    pub rdf: RdfKeys,
    /// The files under `vocabularies` and `data`, at the top level and in the overrides.
    pub rdf_files: Vec<PathBuf>,
}

/// One table of `overrides`.
#[derive(Debug)]
pub struct Override {
    pub paths: Gitignore,
    pub layer: Layer,
    #[cfg_attr(
        not(feature = "rdf"),
        expect(dead_code, reason = "the keys are accepted, but their files are not read")
    )]
    pub rdf: RdfKeys,
}

/// What to do with the keys that need the file system: `prefix-files`, `baseline`, `vocabularies` and `data`.
#[derive(Clone, Copy, PartialEq)]
pub enum NamedFiles {
    Read,
    Refuse,
}

/// The top level, or one override.
#[derive(Default)]
struct Section {
    layer: Layer,
    paths: Option<Patterns>,
    rdf: RdfKeys,
}

struct Patterns {
    matcher: Gitignore,
    lines: Vec<String>,
}

struct Reader<'a> {
    path: &'a Path,
    lines: LineIndex<'a>,
    named_files: NamedFiles,
    contents: Contents,
}

/// `path` names the text in errors, and prefix files are relative to it.
pub fn read(path: &Path, text: &str, named_files: NamedFiles) -> Result<Contents> {
    // TOML does not accept a lone CR as a line ending.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = Reader { path, lines: LineIndex::new(&text), named_files, contents: Contents::default() };
    let table = DeTable::parse(&text).map_err(|error| reader.error(error.span().unwrap_or_default(), error))?;
    let section = reader.section(table.get_ref(), TOP_LEVEL)?;
    reader.contents.layer = section.layer;
    reader.contents.rdf = section.rdf;
    Ok(reader.contents)
}

/// A single value counts as a list of one.
fn items<'v, 'i>(value: &'v Value<'i>) -> &'v [Value<'i>] {
    match value.get_ref().as_array() {
        Some(items) => items,
        None => std::slice::from_ref(value),
    }
}

/// `None` unless the value is an integer that the type can hold.
fn number<T: FromStr>(value: &Value) -> Option<T> {
    let integer = value.get_ref().as_integer()?;
    u64::from_str_radix(integer.as_str(), integer.radix()).ok()?.to_string().parse().ok()
}

impl Reader<'_> {
    fn section(&mut self, table: &DeTable, further_keys: &[(&str, Key)]) -> Result<Section> {
        let keys = [SETTINGS, further_keys].concat();
        let mut entries = Vec::new();
        for (name, value) in table {
            let key = choose("key", name.get_ref(), &keys).map_err(|error| self.error(name.span(), error))?;
            entries.push((key, value));
        }
        // `prefixes` is read last, so that it takes precedence over `prefix-files`.
        entries.sort_by_key(|(key, _)| *key == Key::Prefixes);
        let mut section = Section::default();
        for (key, value) in entries {
            self.entry(key, value, &mut section)?;
        }
        Ok(section)
    }

    fn entry(&mut self, key: Key, value: &Value, section: &mut Section) -> Result<()> {
        let layer = &mut section.layer;
        match key {
            Key::Target => layer.values.target = Some(self.choice(value)?),
            Key::Dialect => layer.dialect = Some(self.choice(value)?),
            Key::Templates => layer.templates = Some(self.boolean(value)?),
            Key::Embedded => layer.embedded = Some(self.boolean(value)?),
            Key::Base => self.set_string(value, |iri| layer.values.set_base(iri))?,
            Key::Prefixes => self.add_prefixes(value, &mut layer.values)?,
            Key::PrefixFiles => self.add_prefix_files(value, &mut layer.values)?,
            Key::Parameters => self.add_parameters(value, &mut layer.values)?,
            Key::EmptyColumns => {
                for item in items(value) {
                    layer.values.empty_columns.push(self.string(item)?.trim_start_matches(['?', '$']).to_owned());
                }
            }
            Key::Rules => self.set_levels(value, &mut layer.values)?,
            Key::Endpoint => self.set_string(value, |url| layer.values.set_endpoint(url))?,
            Key::UserAgent => self.set_string(value, |text| layer.values.set_user_agent(text))?,
            Key::Format => layer.format = self.format(value)?,
            Key::Vocabularies => section.rdf.vocabularies = Some(self.rdf_inputs(value)?),
            Key::Data => section.rdf.data = Some(self.rdf_inputs(value)?),
            Key::Version => self.check_version(value)?,
            Key::Baseline => self.set_baseline(value)?,
            Key::Include => self.contents.include = Some(self.patterns(value)?.matcher),
            Key::Exclude => self.contents.exclude = Some(self.patterns(value)?.matcher),
            Key::Paths => section.paths = Some(self.patterns(value)?),
            Key::Overrides => self.add_overrides(value)?,
        }
        Ok(())
    }

    fn set_string(
        &self,
        value: &Value,
        set: impl FnOnce(&str) -> std::result::Result<(), InvalidSetting>,
    ) -> Result<()> {
        set(self.string(value)?).map_err(|error| self.error(value.span(), error))
    }

    fn add_prefixes(&self, value: &Value, settings: &mut Settings) -> Result<()> {
        let table = value.get_ref().as_table();
        let table = table.ok_or_else(|| self.wrong_type(value, "a table (files go under `prefix-files`)"))?;
        for (name, namespace) in table {
            let namespace = self.string(namespace)?;
            settings.add_prefix(name.get_ref(), namespace).map_err(|error| self.error(name.span(), error))?;
        }
        Ok(())
    }

    fn add_prefix_files(&mut self, value: &Value, settings: &mut Settings) -> Result<()> {
        for item in items(value) {
            let path = self.path.with_file_name("").join(self.string(item)?);
            if self.named_files == NamedFiles::Refuse {
                return Err(self.error(item.span(), Cause::NoFileSystem));
            }
            match prefix_file::add_prefixes(&path, settings) {
                Ok(()) => self.contents.prefix_files.push(path),
                Err(error) if error.position.is_some() => return Err(error),
                // An error about the whole file is shown where the file is named.
                Err(error) => return Err(self.error(item.span(), error)),
            }
        }
        Ok(())
    }

    fn set_baseline(&mut self, value: &Value) -> Result<()> {
        if self.named_files == NamedFiles::Refuse {
            return Err(self.error(value.span(), Cause::BaselineWithoutFileSystem));
        }
        self.contents.baseline = Some(self.path.with_file_name("").join(self.string(value)?));
        Ok(())
    }

    fn rdf_inputs<T>(&mut self, value: &Value) -> Result<RdfInputs<T>> {
        let mut files = Vec::new();
        for item in items(value) {
            let path = self.path.with_file_name("").join(self.string(item)?);
            if self.named_files == NamedFiles::Refuse {
                return Err(self.error(item.span(), Cause::RdfWithoutFileSystem));
            }
            self.contents.rdf_files.push(path.clone());
            files.push((path, self.lines.position(item.span().start)));
        }
        Ok(RdfInputs::new(self.path.to_owned(), files))
    }

    fn add_parameters(&self, value: &Value, settings: &mut Settings) -> Result<()> {
        for item in items(value) {
            settings.add_parameter(self.string(item)?).map_err(|error| self.error(item.span(), error))?;
        }
        Ok(())
    }

    fn set_levels(&self, value: &Value, settings: &mut Settings) -> Result<()> {
        for (name, level) in self.table(value)? {
            let rule = name.get_ref().parse().map_err(|error| self.error(name.span(), Cause::Rule(error)))?;
            settings.set_level(rule, self.choice(level)?);
        }
        Ok(())
    }

    fn format(&self, value: &Value) -> Result<FormatLayer> {
        let mut format = FormatLayer::default();
        for (name, value) in self.table(value)? {
            match choose("key", name.get_ref(), IN_FORMAT).map_err(|error| self.error(name.span(), error))? {
                FormatKey::Indent if value.get_ref().as_str() == Some("tab") => format.indent = Some(Indent::Tab),
                FormatKey::Indent => {
                    let spaces = number::<NonZero<u8>>(value).filter(|spaces| spaces.get() <= MAX_INDENT);
                    let invalid = || self.error(value.span(), Cause::Indent { most: MAX_INDENT });
                    format.indent = Some(Indent::Spaces(spaces.ok_or_else(invalid)?));
                }
                FormatKey::LineWidth => {
                    format.line_width = Some(number(value).ok_or_else(|| self.error(value.span(), Cause::LineWidth))?)
                }
                FormatKey::KeywordCase => format.keyword_case = Some(self.choice(value)?),
            }
        }
        Ok(format)
    }

    fn check_version(&self, value: &Value) -> Result<()> {
        if &self.lines.text()[value.span()] != FORMAT_VERSION {
            return Err(self.error(value.span(), Cause::Version { supported: FORMAT_VERSION }));
        }
        Ok(())
    }

    fn add_overrides(&mut self, value: &Value) -> Result<()> {
        let mut lists = Vec::new();
        for item in items(value) {
            let Section { layer, paths, rdf } = self.section(self.table(item)?, IN_OVERRIDE)?;
            let paths = paths.ok_or_else(|| self.error(item.span(), Cause::OverrideWithoutPaths))?;
            self.contents.overrides.push(Override { paths: paths.matcher, layer, rdf });
            lists.push(paths.lines);
        }
        self.contents.override_index = PatternIndex::new(&lists);
        Ok(())
    }

    fn patterns(&self, value: &Value) -> Result<Patterns> {
        let mut builder = GitignoreBuilder::new("");
        builder.allow_unclosed_class(false);
        let mut lines = Vec::new();
        for item in items(value) {
            let pattern = self.string(item)?;
            // In the syntax of .gitignore, `./a` matches nothing, and `/a` is what is meant.
            let pattern = if pattern.starts_with("./") { &pattern[1..] } else { pattern };
            builder.add_line(None, pattern).map_err(|error| self.error(item.span(), error))?;
            lines.push(pattern.to_owned());
        }
        Ok(Patterns { matcher: builder.build().map_err(|error| self.error(value.span(), error))?, lines })
    }

    fn choice<T: FromStr<Err = InvalidSetting>>(&self, value: &Value) -> Result<T> {
        self.string(value)?.parse().map_err(|error| self.error(value.span(), error))
    }

    fn string<'v>(&self, value: &'v Value) -> Result<&'v str> {
        value.get_ref().as_str().ok_or_else(|| self.wrong_type(value, "a string in quotes"))
    }

    fn boolean(&self, value: &Value) -> Result<bool> {
        value.get_ref().as_bool().ok_or_else(|| self.wrong_type(value, "`true` or `false`"))
    }

    fn table<'v, 'i>(&self, value: &'v Value<'i>) -> Result<&'v DeTable<'i>> {
        value.get_ref().as_table().ok_or_else(|| self.wrong_type(value, "a table"))
    }

    fn wrong_type(&self, value: &Value, expected: &'static str) -> ConfigError {
        self.error(value.span(), Cause::WrongType { expected, found: value.get_ref().type_str() })
    }

    fn error(&self, span: Range<usize>, cause: impl Into<Cause>) -> ConfigError {
        ConfigError::new(self.path, Some(self.lines.position(span.start)), cause)
    }
}
