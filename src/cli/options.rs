//! The flags for settings, which `check`, `explain` and `run` share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::exit::Failure;
use crate::dialect::Dialect;
use crate::project::config::{self, Config};
use crate::project::wildcards;
use crate::project::workspace::Workspace;
use crate::settings::choose;
use crate::settings::options::{Named, UserOptions};
use crate::settings::{Settings, Target};

#[derive(clap::Args)]
#[command(next_help_heading = "Settings")]
pub struct SettingsOptions {
    /// The engine that runs the queries: standard, blazegraph, graphdb, jena, neptune, oxigraph, qlever, rdf4j, rdflib,
    /// stardog, virtuoso or wikidata
    #[arg(long)]
    dialect: Option<Dialect>,
    /// Report what would not work on this other engine; turns on `vendor-extension`
    #[arg(long, value_name = "DIALECT")]
    to: Option<Dialect>,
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
        let mut from_files = Settings::default();
        for file in &wildcards::expand_all(&self.prefixes)? {
            config::add_prefixes(file, &mut from_files)?;
        }
        let options = UserOptions {
            target: target.map(Named),
            dialect: self.dialect.map(Named),
            to: self.to.map(Named),
            templates: self.templates,
            prefixes: self.prefix.iter().map(|declaration| split_prefix(declaration)).collect::<Result<_, _>>()?,
            base: self.base.clone(),
            parameters: self.parameter.iter().flat_map(|names| names.split(',')).map(str::to_owned).collect(),
            ..UserOptions::default()
        };
        let flags = options.layer(from_files)?;
        let config = self.config.as_deref().map(Config::load).transpose()?;
        Ok(Workspace::new(flags, config))
    }
}

fn split_prefix(declaration: &str) -> Result<(String, String), Failure> {
    let (name, namespace) =
        declaration.split_once('=').ok_or_else(|| Failure::MalformedPrefix(declaration.to_owned()))?;
    Ok((name.to_owned(), namespace.to_owned()))
}

/// Parses a flag whose values are those of one of the library's enums.
pub fn one_of<T: Copy + Send + Sync>(choices: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name)).try_map(|name| choose("value", &name, choices))
}
