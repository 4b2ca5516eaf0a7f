//! Runs every stage on one file and holds the results. The command and the language server both start here.

mod fix;
mod format;
#[cfg(feature = "embedded")]
mod host;
#[cfg(feature = "embedded")]
mod host_directives;
mod query;
mod stages;
#[cfg(feature = "run")]
mod store;

pub use fix::{Fixed, Fixes};
pub use format::format;
#[cfg(feature = "cli")]
pub(crate) use format::format_source;
pub use query::Query;
pub(crate) use stages::Parsed;

use crate::algebra::{self, Document};
use crate::diagnostic::{Diagnostic, Severity};
use crate::embedded::{Host, Origin, Skipped};
use crate::safety::{Data, Proof, Verdict};
use crate::settings::Settings;
use crate::syntax::directives::Directives;
use crate::syntax::{Kind, Node, Tree};
use crate::text::Source;
use crate::text::limits::MAX_DIAGNOSTICS;

/// The results of analyzing one file.
#[derive(Debug)]
pub struct Analysis {
    source: Source,
    pub(crate) settings: Settings,
    pub(crate) tree: Tree,
    pub(crate) directives: Directives,
    pub(crate) document: Document,
    /// The diagnostics to show, in the order of the text, and then those past the limit.
    pub(crate) all_diagnostics: Vec<Diagnostic>,
    /// How many errors make the file invalid, whether or not they are reported.
    pub(crate) invalidating_errors: usize,
    /// How many of those errors made the parser skip text.
    pub(crate) syntax_errors: usize,
    verdict: Option<Verdict>,
    /// Whether it was made for `Purpose::Web`.
    is_for_web: bool,
    /// `None` for a query file.
    embedded: Option<Box<Embedded>>,
}

/// What a host file has in place of a tree and an algebra.
#[derive(Debug)]
struct Embedded {
    host: Host,
    #[cfg(feature = "embedded")]
    shared: std::sync::Arc<crate::embedded::Declarations>,
    queries: Vec<(Analysis, Origin)>,
    skipped: Option<Skipped>,
}

/// What a file is analyzed for.
#[derive(Clone, Copy)]
enum Purpose<'a> {
    /// To report diagnostics, as the settings and the file's directives ask.
    Check,
    /// To explain or run it on the Web, with these further parameters. No error can be turned off or suppressed.
    Web { parameters: &'a [&'a str] },
    /// To send it to an endpoint, with these further parameters. It is checked as usual, but always as for a store.
    #[cfg(feature = "run")]
    Store { parameters: &'a [&'a str] },
}

/// Analyzes a query or an update.
pub fn analyze(source: impl Into<Source>, settings: &Settings) -> Analysis {
    Analysis::of_source(source.into(), settings, Purpose::Check)
}

/// Analyzes the bytes of a file. If they are not text, that is the only diagnostic.
pub fn analyze_bytes(bytes: Vec<u8>, settings: &Settings) -> Analysis {
    Analysis::of_bytes(bytes, settings, Purpose::Check)
}

/// Analyzes the queries inside a file of another language. Every span in the result is one of that file.
///
/// ```
/// # #[cfg(feature = "embedded")] {
/// use sparqlint::{Host, Settings, Target, analyze_host};
///
/// let code = r#"rows = graph.query("SELECT ?nmae { ?s ?p ?name }")"#;
/// let python = Host::for_path("app.py".as_ref()).unwrap();
/// let analysis = analyze_host(code, python, &Settings::with_target(Target::Endpoint));
/// assert_eq!(analysis.queries().count(), 1);
/// assert_eq!(&code[analysis.diagnostics()[0].span.range()], "?nmae");
/// # }
/// ```
pub fn analyze_host(source: impl Into<Source>, host: Host, settings: &Settings) -> Analysis {
    #[cfg(not(feature = "embedded"))]
    match (host.0, source, settings) {}
    #[cfg(feature = "embedded")]
    Analysis::of_host(Ok(source.into()), host, settings, &Default::default())
}

/// Analyzes a file as `explain` and `run` need it, so that they do not have to analyze it again.
#[cfg(feature = "cli")]
pub(crate) fn analyze_bytes_for_web(bytes: Vec<u8>, settings: &Settings, parameters: &[&str]) -> Analysis {
    Analysis::of_bytes(bytes, settings, Purpose::Web { parameters })
}

impl Analysis {
    fn of_bytes(bytes: Vec<u8>, settings: &Settings, purpose: Purpose) -> Self {
        *Parsed::of_bytes(bytes, settings, purpose).lower().check()
    }

    fn of_source(source: Source, settings: &Settings, purpose: Purpose) -> Self {
        *Parsed::of_source(source, settings, purpose).lower().check()
    }

    fn new(source: Source, settings: &Settings, read_error: Option<Diagnostic>, purpose: Purpose) -> Self {
        *Parsed::new(source, settings, read_error, purpose).lower().check()
    }

    /// If only some diagnostics can be shown, errors take precedence over warnings.
    pub(crate) fn show_errors_first(&mut self) {
        if self.all_diagnostics.len() > MAX_DIAGNOSTICS {
            self.all_diagnostics.sort_by_key(|diagnostic| diagnostic.severity);
            self.all_diagnostics[..MAX_DIAGNOSTICS].sort_by_key(|diagnostic| diagnostic.span.start());
        }
    }

    /// The Web-safeness analysis. `None` if skipped text or a placeholder could change its result.
    pub(crate) fn proof(&self, data: Data) -> Option<Proof<'_>> {
        let gaps = self.document.gaps;
        if self.syntax_errors > 0 || gaps.pattern || gaps.meaning {
            return None;
        }
        let proof = Proof::new(&self.document, data);
        // A placeholder among the clauses could stand for a VALUES or FROM that makes the query safe.
        if gaps.clauses && proof.verdict() != Verdict::Safe {
            return None;
        }
        Some(proof)
    }

    /// Whether the query is Web-safe once these variables are parameters too.
    pub(crate) fn is_safe_with(&self, names: &[&str]) -> bool {
        let parameters = merge_names(&self.directives.parameters, names);
        let (document, _) = algebra::lower(self.text(), &self.tree, &self.settings, &parameters);
        Proof::new(&document, Data::Web).verdict() == Verdict::Safe
    }

    /// How deep the algebra may nest.
    pub(crate) fn depth(&self) -> usize {
        self.tree.nesting
    }

    pub(crate) fn root(&self) -> Node<'_> {
        self.tree.root(self.text())
    }

    /// The text, rebuilt from the tree. It is public only for the fuzz targets.
    #[doc(hidden)]
    pub fn text_of_tree(&self) -> String {
        self.root().descendants().filter_map(Node::token_with_trivia).collect()
    }

    pub(crate) fn text(&self) -> &str {
        self.source.text()
    }

    /// The text that the spans of the diagnostics refer to.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// `None` for an update, for a host file, under [`Target::Endpoint`](crate::Target::Endpoint), and if errors or placeholders prevent a verdict.
    pub fn verdict(&self) -> Option<Verdict> {
        self.verdict
    }

    /// The diagnostics, in the order of the text. Their number is limited.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.all_diagnostics[..self.all_diagnostics.len().min(MAX_DIAGNOSTICS)]
    }

    /// How many diagnostics were left out because of the limit.
    pub fn omitted(&self) -> usize {
        self.all_diagnostics.len().saturating_sub(MAX_DIAGNOSTICS)
    }

    /// How many diagnostics have this severity, including those left out.
    pub fn count(&self, severity: Severity) -> usize {
        self.all_diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
    }

    /// The names of the parameters that the file uses, without `?`.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        let variables = &self.document.variables;
        variables.named().filter(|(var, _)| variables.is_parameter(*var)).map(|(_, name)| name)
    }

    /// Whether the file holds an update, not a query.
    pub fn is_update(&self) -> bool {
        self.root().has(Kind::Operation)
    }

    /// Another text, analyzed as this file was.
    pub(crate) fn with_text(&self, text: String) -> Self {
        let source = self.source.with_text(text);
        match &self.embedded {
            #[cfg(feature = "embedded")]
            Some(embedded) => Self::of_host(Ok(source), embedded.host, &self.settings, &embedded.shared),
            _ => Self::of_source(source, &self.settings, Purpose::Check),
        }
    }

    /// The language of the file, if it is not SPARQL.
    pub fn host(&self) -> Option<Host> {
        self.embedded.as_ref().map(|embedded| embedded.host)
    }

    /// Why a host file was not checked, such as a syntax error in its own language.
    pub fn skipped(&self) -> Option<&(impl std::error::Error + use<>)> {
        self.embedded.as_ref()?.skipped.as_ref()
    }

    /// Whether `for_the_web` with these parameters would give the same analysis again.
    pub(crate) fn is_for_the_web(&self, parameters: &[&str]) -> bool {
        self.is_for_web && parameters.iter().all(|name| self.parameters().any(|known| known == *name))
    }

    /// The same file, analyzed again as a query for the Web, with no error turned off or suppressed.
    pub(crate) fn for_the_web(&self, further_parameters: &[&str]) -> Self {
        let declared = self.directives.parameters.iter().map(String::as_str);
        let parameters: Vec<&str> = declared.chain(further_parameters.iter().copied()).collect();
        self.again(&self.settings, Purpose::Web { parameters: &parameters })
    }

    fn again(&self, settings: &Settings, purpose: Purpose) -> Self {
        let is_read_error = |diagnostic: &&Diagnostic| self.text().is_empty() && diagnostic.rule.stops_parsing();
        let read_error = self.all_diagnostics.iter().find(is_read_error).cloned();
        Self::new(self.source.clone(), settings, read_error, purpose)
    }
}

/// Both lists of names as one, sorted.
fn merge_names(declared: &[String], further: &[&str]) -> Vec<String> {
    let further = further.iter().map(|name| (*name).to_owned());
    itertools::sorted(further.chain(declared.iter().cloned())).collect()
}
