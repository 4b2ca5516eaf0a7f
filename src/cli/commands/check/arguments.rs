//! The flags of `sparqlint check`.

use std::path::{Path, PathBuf};

use crate::analysis::Fixes;
use crate::cli::options::{SettingsOptions, one_of};
use crate::cli::selection::FileOptions;
use crate::diagnostic::Rule;
use crate::report::Format;
use crate::settings::Target;

const FORMATS: &[(&str, Format)] = &[
    ("text", Format::Text),
    ("concise", Format::Concise),
    ("json", Format::Json),
    ("sarif", Format::Sarif),
    ("github", Format::Github),
    ("gitlab", Format::Gitlab),
    ("junit", Format::Junit),
];

#[derive(clap::Args)]
pub struct Arguments {
    /// Where the queries run: web (the default), where they must be Web-safe, or endpoint, for a triple store
    #[arg(long)]
    pub target: Option<Target>,
    /// The output format
    #[arg(long, value_parser = one_of(FORMATS), default_value = "text")]
    pub format: Format,
    /// Report only these rules, and syntax errors
    #[arg(long, value_name = "RULE,…", value_delimiter = ',')]
    pub select: Vec<Rule>,
    /// Do not report these rules
    #[arg(long, value_name = "RULE,…", value_delimiter = ',')]
    pub ignore: Vec<Rule>,
    /// Exit with 1 on warnings too
    #[arg(long)]
    pub deny_warnings: bool,
    /// Apply the safe fixes, which keep the query's meaning
    #[arg(long)]
    pub fix: bool,
    /// With --fix or --diff, also apply the unsafe fixes, which may change the query's meaning
    #[arg(long)]
    pub unsafe_fixes: bool,
    /// Print the fixes as a patch instead of applying them, and exit with 1 if there are any
    #[arg(long)]
    pub diff: bool,
    /// Count the diagnostics of each rule instead of showing them
    #[arg(long)]
    pub statistics: bool,
    #[command(flatten)]
    pub files: FileOptions,
    /// In folders, also check the queries inside Turtle, Markdown, notebooks, Python, JavaScript, TypeScript and Java
    #[arg(long)]
    pub embedded: bool,
    /// Report only the diagnostics that are not in this baseline
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Record the diagnostics as a baseline instead of reporting them
    #[arg(long, value_name = "FILE", conflicts_with_all = ["fix", "diff"])]
    pub write_baseline: Option<PathBuf>,
    /// Check terms against an RDFS, OWL, SHACL or VoID file; repeatable
    #[arg(long, value_name = "FILE")]
    pub vocabulary: Vec<PathBuf>,
    /// Report patterns that cannot match this RDF dump, or its summary; repeatable
    #[arg(long, value_name = "FILE")]
    pub data: Vec<PathBuf>,
    #[command(flatten)]
    pub settings: SettingsOptions,
}

impl Arguments {
    /// Whether standard output is for a patch or a fixed query, and so for nothing else.
    pub fn prints_fixes(&self) -> bool {
        self.diff || (self.fix && self.files.inputs().contains(&Path::new("-")))
    }

    pub fn fixes(&self) -> Fixes {
        if self.unsafe_fixes { Fixes::All } else { Fixes::Safe }
    }

    /// Whether the statistics take the place of the report. A report for a program is always written.
    pub fn shows_only_statistics(&self) -> bool {
        self.statistics && matches!(self.format, Format::Text | Format::Concise)
    }
}
