//! The flags of `sparqlint run`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::credentials::{parse_header, parse_user};
use super::format::Format;
use crate::analysis::Analysis;
use crate::cli::options::SettingsOptions;
use crate::project::files::is_same_file;
use crate::run::{Endpoint, Error, Options, Semantics};
use crate::settings::Settings;
use crate::text::wording::excerpt;

#[derive(clap::Args)]
pub struct Arguments {
    /// The query file, or - for standard input
    pub file: PathBuf,
    /// The output format [default: table, or turtle for a graph]
    #[arg(long, value_enum)]
    pub format: Option<Format>,
    /// Write standard CSV and TSV, without escaping values that a spreadsheet would run as formulas
    #[arg(long)]
    pub exact: bool,
    /// Give a parameter a value: <iri>, a bare IRI, a prefixed name or a literal; can be repeated
    #[arg(long, value_name = "NAME=TERM")]
    bind: Vec<String>,
    /// Send the query to this SPARQL endpoint; auto takes the URL from the file's `#+ endpoint:` comment
    #[arg(long, value_name = "URL", conflicts_with_all = ["web", "record"])]
    endpoint: Option<String>,
    /// Read documents from a snapshot file instead of the network
    #[arg(long, value_name = "FILE")]
    web: Option<PathBuf>,
    /// Save the documents that are looked up as a snapshot file
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// What patterns match: context (each IRI's own document) or full-web (all triples of a snapshot)
    #[arg(long, default_value = "context")]
    semantics: Semantics,
    /// Match triples about a blank node in the document where it appears
    #[arg(long)]
    follow_blank_nodes: bool,
    /// The maximum number of concurrent requests
    #[arg(long, value_name = "N", default_value_t = Options::default().concurrency, value_parser = at_least_one)]
    concurrency: usize,
    /// The maximum number of concurrent requests to one host
    #[arg(long, value_name = "N", default_value_t = Options::default().per_host, value_parser = at_least_one)]
    per_host: usize,
    /// The maximum number of documents to look up
    #[arg(long, value_name = "N", default_value_t = Options::default().max_lookups)]
    max_lookups: usize,
    /// The time limit for one request
    #[arg(long, value_name = "SECONDS", default_value_t = Options::default().timeout.as_secs_f64(), value_parser = seconds)]
    timeout: f64,
    /// The time limit for the whole run
    #[arg(long, value_name = "SECONDS", default_value_t = Options::default().max_time.as_secs_f64(), value_parser = seconds)]
    max_time: f64,
    /// Follow links to loopback, private and link-local addresses
    #[arg(long)]
    allow_private: bool,
    /// Send a header to one origin only, as in 'https://pod.example Authorization: Bearer {env:TOKEN}', which reads the
    /// variable TOKEN; without an origin it is for the endpoint; can be repeated
    #[arg(long, value_name = "[ORIGIN] NAME: VALUE")]
    header: Vec<String>,
    /// Log in to the endpoint by Basic or Digest authentication, as it asks; {env:NAME} reads the variable NAME
    #[arg(long, value_name = "NAME:PASSWORD", conflicts_with_all = ["web", "record"])]
    user: Option<String>,
    /// The User-Agent header to send; some servers ask for a contact address in it
    #[arg(long, value_name = "TEXT", value_parser = user_agent)]
    user_agent: Option<String>,
    /// Keep responses in this folder between runs, as far as HTTP's caching rules allow
    #[arg(long, value_name = "DIR")]
    cache: Option<PathBuf>,
    /// Print each lookup and its result
    #[arg(long)]
    pub trace: bool,
    #[command(flatten)]
    pub settings: SettingsOptions,
}

/// What the value of a flag should have been.
#[derive(Debug, thiserror::Error)]
#[error("expected {0}")]
struct Expected(&'static str);

fn at_least_one(text: &str) -> Result<usize, Expected> {
    match text.parse() {
        Ok(number @ 1..) => Ok(number),
        _ => Err(Expected("a whole number of at least 1")),
    }
}

fn seconds(text: &str) -> Result<f64, Expected> {
    match text.parse() {
        Ok(seconds) if seconds > 0.0 && seconds <= 1e9 => Ok(seconds),
        _ => Err(Expected("a number of seconds above 0")),
    }
}

fn user_agent(text: &str) -> Result<String, Expected> {
    if text.trim().is_empty() || text.contains(char::is_control) {
        return Err(Expected("one line of text, without control characters"));
    }
    Ok(text.trim().to_owned())
}

fn split_binding(binding: &str) -> Result<(String, String), Error> {
    match binding.split_once('=') {
        Some((name, value)) => Ok((name.to_owned(), value.to_owned())),
        None => Err(Error::Usage(format!("`--bind {}` should be NAME=TERM", excerpt(binding)))),
    }
}

/// The cache ignores write errors during a run, so a wrong folder is reported before it.
fn check_cache_folder(folder: &Path) -> Result<(), Error> {
    match std::fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder)) {
        Ok(_) => Ok(()),
        Err(error) => Err(Error::Usage(format!("cannot use {} as the cache folder: {error}", folder.display()))),
    }
}

impl Arguments {
    fn reads(&self, path: &Path) -> bool {
        let mut inputs = std::iter::once(&self.file).chain(&self.web);
        inputs.any(|input| is_same_file(input, path))
    }

    /// A URL or `auto`. The flags about snapshots win over the key.
    fn chosen_endpoint<'a>(&'a self, settings: &'a Settings) -> Option<&'a str> {
        let uses_snapshot = self.web.is_some() || self.record.is_some();
        self.endpoint.as_deref().or(settings.endpoint().filter(|_| !uses_snapshot))
    }

    pub fn uses_endpoint(&self, settings: &Settings) -> bool {
        self.chosen_endpoint(settings).is_some()
    }

    /// The names of the variables that are given values, without `?`.
    pub fn bound_names(&self) -> Vec<&str> {
        let names = self.bind.iter().filter_map(|binding| binding.split_once('='));
        names.map(|(name, _)| name.strip_prefix(['?', '$']).unwrap_or(name)).collect()
    }

    pub fn options(&self, settings: &Settings, analysis: &Analysis) -> Result<Options, Error> {
        if let Some(record) = &self.record
            && self.reads(record)
        {
            return Err(Error::Usage(format!("`--record` would overwrite {}, which this run reads", record.display())));
        }
        if let Some(folder) = &self.cache
            && self.web.is_none()
        {
            check_cache_folder(folder)?;
        }
        let chosen = self.chosen_endpoint(settings);
        let endpoint = chosen.map(|chosen| Endpoint::resolve(chosen, analysis)).transpose()?;
        // A query file must not decide where a credential goes.
        let named_by_user = endpoint.as_ref().filter(|_| chosen != Some(Endpoint::AUTO));
        Ok(Options {
            bindings: self.bind.iter().map(|binding| split_binding(binding)).collect::<Result<_, _>>()?,
            snapshot: self.web.clone(),
            record: self.record.clone(),
            semantics: self.semantics,
            follow_blank_nodes: self.follow_blank_nodes,
            concurrency: self.concurrency,
            per_host: self.per_host,
            max_lookups: self.max_lookups,
            timeout: Duration::from_secs_f64(self.timeout),
            max_time: Duration::from_secs_f64(self.max_time),
            allow_private: self.allow_private,
            headers: self.header.iter().map(|header| parse_header(header, named_by_user)).collect::<Result<_, _>>()?,
            user: self.user.as_deref().map(|user| parse_user(user, named_by_user)).transpose()?,
            user_agent: self.user_agent.as_deref().or(settings.user_agent()).map(str::to_owned),
            endpoint,
            cache: self.cache.clone(),
            stop: Arc::default(),
        })
    }
}
