//! The flags for settings, which `check`, `explain` and `run` share.

use std::path::PathBuf;

use super::exit::Failure;
use crate::dialect::Dialect;
use crate::project::config::{self, Config};
use crate::project::wildcards;
use crate::project::workspace::Workspace;
use crate::settings::{Layer, Target};

#[derive(clap::Args)]
#[command(next_help_heading = "Settings")]
pub struct SettingsOptions {
    /// The SPARQL dialect to accept: standard, wikidata or virtuoso
    #[arg(long)]
    dialect: Option<Dialect>,
    /// Accept template placeholders such as {{ x }} and ${x}
    #[arg(long)]
    templates: bool,
    /// Declare a prefix; repeatable
    #[arg(long, value_name = "NAME=IRI")]
    prefix: Vec<String>,
    /// Read prefixes from Turtle, a SPARQL prologue or a JSON-LD context; repeatable
    #[arg(long, value_name = "FILE")]
    prefixes: Vec<PathBuf>,
    /// The base IRI for files that have no BASE
    #[arg(long, value_name = "IRI")]
    base: Option<String>,
    /// A variable whose value the caller supplies, or a glob such as '_*'; repeatable
    #[arg(long, value_name = "NAME")]
    parameter: Vec<String>,
    /// Use this file instead of the nearest sparqlint.toml
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
}

impl SettingsOptions {
    /// The workspace in which these flags, and the target if one is given, override `sparqlint.toml`.
    pub fn workspace(&self, target: Option<Target>) -> Result<Workspace, Failure> {
        let mut flags = Layer { dialect: self.dialect, templates: self.templates.then_some(true), ..Layer::default() };
        flags.values.target = target;
        for file in &wildcards::expand_all(&self.prefixes)? {
            config::add_prefixes(file, &mut flags.values)?;
        }
        for declaration in &self.prefix {
            let Some((name, namespace)) = declaration.split_once('=') else {
                return Err(Failure::MalformedPrefix(declaration.clone()));
            };
            flags.values.add_prefix(name, namespace)?;
        }
        if let Some(base) = &self.base {
            flags.values.set_base(base)?;
        }
        for name in self.parameter.iter().flat_map(|names| names.split(',')) {
            flags.values.add_parameter(name)?;
        }
        let config = self.config.as_deref().map(Config::load).transpose()?;
        Ok(Workspace::new(flags, config))
    }
}
