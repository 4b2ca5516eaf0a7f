//! What the analysis assumes about a file.

mod choices;
mod error;
mod format;
pub(crate) mod options;
mod parameters;

use std::collections::BTreeMap;
use std::sync::Arc;

pub(crate) use choices::choose;
pub use choices::{KeywordCase, Level, Target};
pub use error::InvalidSetting;
use error::SettingError;
pub(crate) use format::FormatLayer;
pub use format::{FormatOptions, Indent};
use oxiri::Iri;
use parameters::Parameters;

use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::dialect::{self, Dialect, Mistake, Profile};
use crate::vocabulary::prefixes;
use crate::vocabulary::schema::Vocabularies;
use crate::vocabulary::summary::DataSummary;

/// What the analysis assumes about a file. The default is standard SPARQL, meant for the Web.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The target, if one was chosen; `None` behaves as [`Target::Web`].
    /// A `# sparqlint: target` comment in the file takes precedence.
    pub target: Option<Target>,
    /// Which vendor's extensions to SPARQL are accepted.
    pub dialect: Dialect,
    /// Whether template placeholders are accepted.
    pub templates: bool,
    /// The options of the formatter.
    pub format: FormatOptions,
    /// The engine that the queries move to. `vendor-extension` leaves alone what it has too.
    pub(crate) to: Option<Dialect>,
    pub(crate) base: Option<Iri<String>>,
    /// The tables are shared, because the settings are copied for each file. Later tables take precedence.
    prefixes: Vec<Arc<BTreeMap<String, String>>>,
    /// Whether something out of sight probably declares the well-known prefixes. No fix may rely on that.
    pub(crate) has_likely_prefixes: bool,
    /// Whether `templates` is on only for the placeholders that stand for a host's expressions.
    pub(crate) has_only_host_placeholders: bool,
    parameters: Parameters,
    /// The variables that a query may select although they have no value.
    pub(crate) empty_columns: Vec<String>,
    /// The parameters that SHACL pre-binds. If there are any, its restrictions apply.
    pub(crate) pre_bound: Vec<String>,
    levels: BTreeMap<Rule, Level>,
    /// The rules that are off only because `select` did not name them.
    unselected: Vec<Rule>,
    endpoint: Option<Arc<str>>,
    user_agent: Option<Arc<str>>,
    vocabularies: Option<Arc<Vocabularies>>,
    data: Option<Arc<DataSummary>>,
}

impl Settings {
    /// The default settings, for a chosen target.
    pub fn with_target(target: Target) -> Self {
        Self { target: Some(target), ..Self::default() }
    }

    /// Sets the IRI that relative IRIs resolve against when a file has no `BASE`.
    pub fn set_base(&mut self, iri: &str) -> Result<(), InvalidSetting> {
        let invalid = |source| SettingError::Base { iri: iri.to_owned(), source };
        self.base = Some(Iri::parse(without_brackets(iri).to_owned()).map_err(invalid)?);
        Ok(())
    }

    /// Declares a prefix for files that do not declare it themselves.
    pub fn add_prefix(&mut self, name: &str, namespace: &str) -> Result<(), InvalidSetting> {
        let name = name.strip_suffix(':').unwrap_or(name);
        let namespace = without_brackets(namespace);
        let is_name_char = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.');
        if !name.chars().all(is_name_char) || name.starts_with(|c: char| !c.is_alphabetic()) {
            return Err(SettingError::PrefixName(name.to_owned()).into());
        }
        Iri::parse(namespace).map_err(|source| SettingError::Namespace { iri: namespace.to_owned(), source })?;
        let mut table = self.prefixes.pop().unwrap_or_default();
        Arc::make_mut(&mut table).insert(name.to_owned(), namespace.to_owned());
        self.prefixes.push(table);
        Ok(())
    }

    /// Declares prefixes whose namespaces are known to be absolute IRIs.
    #[cfg(feature = "embedded")]
    pub(crate) fn add_prefix_table(&mut self, table: Arc<BTreeMap<String, String>>) {
        self.prefixes.push(table);
    }

    /// The namespace of a prefix that a file need not declare.
    pub(crate) fn namespace(&self, name: &str) -> Option<&str> {
        let configured = self.prefixes.iter().rev().find_map(|table| table.get(name));
        configured.map(String::as_str).or_else(|| self.engine().namespace(name))
    }

    /// Whether a plain word such as `SEARCH_TERM` may be a placeholder.
    pub(crate) fn has_named_placeholders(&self) -> bool {
        self.templates && !self.has_only_host_placeholders
    }

    pub(crate) fn engine(&self) -> &'static Profile {
        self.dialect.profile()
    }

    /// The engine that the queries move to. Without one, it has no extensions.
    pub(crate) fn destination(&self) -> &'static Profile {
        self.to.unwrap_or_default().profile()
    }

    /// Makes an error a warning if the engine runs the query all the same. None of them runs one on the Web.
    pub(crate) fn judge(&self, mistake: Mistake, mut error: Diagnostic) -> Diagnostic {
        let engine = self.engine();
        if let Some(effect) = engine.effect_of(mistake).filter(|_| self.target != Some(Target::Web)) {
            error.severity = Severity::Warning;
            error.message.push_str(&format!("; {} {effect}", engine.engine));
        } else if let Some(flags) = dialect::flags_where(|other| other.effect_of(mistake).is_some())
            && !self.dialect.has_engine()
            && mistake != Mistake::UndeclaredPrefix
        {
            error.help = Some(match error.help {
                // A typo is better corrected.
                Some(question) if question.ends_with('?') => question,
                Some(help) => format!("{help}; with {flags}, it is a warning").into(),
                None => format!("with {flags}, it is a warning").into(),
            });
        }
        error
    }

    /// The namespace of a prefix that is probably declared out of sight.
    pub(crate) fn likely_namespace(&self, name: &str) -> Option<&'static str> {
        let known = prefixes::UNAMBIGUOUS.iter().find(|(known, _)| self.has_likely_prefixes && *known == name);
        known.map(|(_, namespace)| *namespace)
    }

    /// The prefixes that a file need not declare, in order of precedence.
    pub(crate) fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        let configured = self.prefixes.iter().rev().flat_map(|table| table.iter());
        configured
            .map(|(name, namespace)| (name.as_str(), namespace.as_str()))
            .chain(self.engine().prefixes.iter().copied())
    }

    /// Declares a variable whose value the caller supplies: `name`, `?name`, or a glob such as `_*`.
    pub fn add_parameter(&mut self, name: &str) -> Result<(), InvalidSetting> {
        let bare = name.strip_prefix(['?', '$']).unwrap_or(name);
        let invalid = || SettingError::Parameter(name.to_owned());
        if bare.contains(['*', '?', '[', '{']) {
            self.parameters.add_glob(bare).map_err(|_| invalid())?;
        } else if oxrdf::Variable::new(bare).is_ok() {
            self.parameters.add_name(bare);
        } else {
            return Err(invalid().into());
        }
        Ok(())
    }

    /// Declares a parameter by a name that is never a glob.
    #[cfg(feature = "embedded")]
    pub(crate) fn add_parameter_name(&mut self, name: &str) {
        self.parameters.add_name(name);
    }

    /// The SPARQL endpoint that `run` sends the query to: a URL, or `auto` for the one in a `#+ endpoint:` comment.
    pub fn endpoint(&self) -> Option<&str> {
        self.endpoint.as_deref()
    }

    pub(crate) fn set_endpoint(&mut self, endpoint: &str) -> Result<(), InvalidSetting> {
        if endpoint != "auto" && !is_http_url(endpoint) {
            return Err(SettingError::Endpoint(endpoint.to_owned()).into());
        }
        self.endpoint = Some(endpoint.into());
        Ok(())
    }

    /// The `User-Agent` header that `run` sends, if one was chosen.
    pub fn user_agent(&self) -> Option<&str> {
        self.user_agent.as_deref()
    }

    pub(crate) fn set_user_agent(&mut self, text: &str) -> Result<(), InvalidSetting> {
        if text.trim().is_empty() || !text.chars().all(|c| c == ' ' || c.is_ascii_graphic()) {
            return Err(SettingError::UserAgent(text.to_owned()).into());
        }
        self.user_agent = Some(text.into());
        Ok(())
    }

    /// Checks the terms of a query against these vocabularies.
    pub fn set_vocabularies(&mut self, vocabularies: impl Into<Arc<Vocabularies>>) {
        self.vocabularies = Some(vocabularies.into());
    }

    pub(crate) fn vocabularies(&self) -> Option<&Vocabularies> {
        self.vocabularies.as_deref()
    }

    /// Reports the patterns that cannot match this data. It must be all the data that the query will see.
    pub fn set_data(&mut self, data: impl Into<Arc<DataSummary>>) {
        self.data = Some(data.into());
    }

    pub(crate) fn data(&self) -> Option<&DataSummary> {
        self.data.as_deref()
    }

    /// Turns a rule off or on, or changes its severity.
    pub fn set_level(&mut self, rule: Rule, level: Level) {
        self.levels.insert(rule, level);
        self.unselected.retain(|other| *other != rule);
    }

    /// Turns these rules on and the others off, except those that report text which could not be parsed.
    pub fn select(&mut self, rules: &[Rule]) {
        self.levels.retain(|rule, level| *level != Level::Off || !rules.contains(rule));
        for rule in rules.iter().filter(|rule| !rule.is_on_by_default()) {
            self.levels.entry(*rule).or_insert(Level::Warning);
        }
        let others = Rule::ALL.iter().filter(|rule| !rules.contains(rule) && !rule.stops_parsing());
        self.unselected = others.clone().copied().collect();
        self.levels.extend(others.map(|rule| (*rule, Level::Off)));
    }

    /// Applies `--select`, unless it names no rule, and then `--ignore`.
    pub(crate) fn choose_rules(&mut self, select: &[Rule], ignore: &[Rule]) {
        if !select.is_empty() {
            self.select(select);
        }
        for rule in ignore {
            self.set_level(*rule, Level::Off);
        }
    }

    /// How a rule's diagnostics are reported.
    pub fn level(&self, rule: Rule) -> Level {
        let default = match rule.severity() {
            _ if !rule.is_on_by_default() => Level::Off,
            Severity::Error => Level::Error,
            Severity::Warning => Level::Warning,
        };
        self.chosen_level(rule).unwrap_or(default)
    }

    /// Restores the default level of every error and of every rule about Web-safeness.
    pub(crate) fn report_all_errors(&mut self) {
        self.levels.retain(|rule, _| rule.severity() == Severity::Warning && !rule.is_about_safety());
    }

    pub(crate) fn chosen_level(&self, rule: Rule) -> Option<Level> {
        self.levels.get(&rule).copied()
    }

    pub(crate) fn is_unselected(&self, rule: Rule) -> bool {
        self.unselected.contains(&rule)
    }

    pub(crate) fn is_parameter(&self, name: &str) -> bool {
        self.parameters.contains(name)
    }
}

/// Settings that override others: a `sparqlint.toml`, one of its overrides, or the flags.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layer {
    pub dialect: Option<Dialect>,
    pub templates: Option<bool>,
    pub format: FormatLayer,
    /// Whether the search of a folder takes host files. It does not affect the analysis.
    pub embedded: Option<bool>,
    /// The target, the base, the prefixes, and all other values, where they are set.
    pub values: Settings,
}

impl Layer {
    pub fn apply(&self, settings: &mut Settings) {
        settings.target = self.values.target.or(settings.target);
        settings.dialect = self.dialect.unwrap_or(settings.dialect);
        settings.to = self.values.to.or(settings.to);
        settings.templates = self.templates.unwrap_or(settings.templates);
        self.format.apply(&mut settings.format);
        if self.values.base.is_some() {
            settings.base.clone_from(&self.values.base);
        }
        if self.values.endpoint.is_some() {
            settings.endpoint.clone_from(&self.values.endpoint);
        }
        if self.values.user_agent.is_some() {
            settings.user_agent.clone_from(&self.values.user_agent);
        }
        settings.prefixes.extend(self.values.prefixes.iter().cloned());
        settings.parameters.extend(&self.values.parameters);
        settings.empty_columns.extend_from_slice(&self.values.empty_columns);
        settings.levels.extend(&self.values.levels);
        if self.values.to.is_some() && settings.level(Rule::VendorExtension) == Level::Off {
            settings.set_level(Rule::VendorExtension, Level::Warning);
        }
    }
}

fn is_http_url(text: &str) -> bool {
    let Ok(iri) = Iri::parse(text) else { return false };
    let is_http = ["http", "https"].iter().any(|scheme| iri.scheme().eq_ignore_ascii_case(scheme));
    is_http && iri.authority().is_some_and(|authority| !authority.is_empty())
}

fn without_brackets(iri: &str) -> &str {
    iri.strip_prefix('<').and_then(|iri| iri.strip_suffix('>')).unwrap_or(iri)
}
