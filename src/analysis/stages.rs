//! The stages of an analysis. They are separate types, so that `check` can run one stage on many files in a row.

use super::{Analysis, Purpose, merge_names};
use crate::algebra::{self, Document};
use crate::diagnostic::{Diagnostic, Rule};
use crate::safety::Data;
use crate::settings::{Settings, Target};
use crate::syntax;
use crate::syntax::directives::{self, Directives};
use crate::text::limits::{MAX_FILE_BYTES, with_stack_for};
use crate::text::{Source, Span};
use crate::{lint, semantic};

/// An analysis that has its tree and its directives. It is boxed, because it is large and is moved between stages.
pub struct Parsed {
    analysis: Box<Analysis>,
    diagnostics: Vec<Diagnostic>,
}

/// An analysis that also has its algebra.
pub struct Lowered {
    analysis: Box<Analysis>,
    diagnostics: Vec<Diagnostic>,
}

impl Parsed {
    /// The first stage of `analyze_bytes`.
    #[cfg(feature = "cli")]
    pub fn for_check(bytes: Vec<u8>, settings: &Settings) -> Self {
        Self::of_bytes(bytes, settings, Purpose::Check)
    }

    pub(super) fn of_bytes(bytes: Vec<u8>, settings: &Settings, purpose: Purpose) -> Self {
        if bytes.len() > MAX_FILE_BYTES {
            return Self::too_large(settings, purpose);
        }
        match Source::decode(bytes) {
            Ok(source) => Self::of_source(source, settings, purpose),
            Err(error) => {
                let read_error = Diagnostic::new(Rule::BinaryFile, Span::at(0), error.to_string());
                Self::new(Source::default(), settings, Some(read_error), purpose)
            }
        }
    }

    pub(super) fn of_source(source: Source, settings: &Settings, purpose: Purpose) -> Self {
        if source.text().len() > MAX_FILE_BYTES {
            return Self::too_large(settings, purpose);
        }
        Self::new(source, settings, None, purpose)
    }

    fn too_large(settings: &Settings, purpose: Purpose) -> Self {
        let message = format!("this file is larger than {} MiB, and was not checked", MAX_FILE_BYTES >> 20);
        let read_error = Diagnostic::new(Rule::ExceededLimit, Span::at(0), message).help("split it, or exclude it");
        Self::new(Source::default(), settings, Some(read_error), purpose)
    }

    pub(super) fn new(source: Source, settings: &Settings, read_error: Option<Diagnostic>, purpose: Purpose) -> Self {
        let (tree, mut diagnostics) = syntax::parse(source.text(), settings.dialect, settings.templates);
        diagnostics.extend(read_error);
        let (mut directives, invalid_directives) = directives::read(source.text(), &tree.comments);
        let mut settings = settings.clone();
        match purpose {
            Purpose::Check => {
                diagnostics.extend(invalid_directives);
                settings.target = directives.target.or(settings.target);
            }
            #[cfg(feature = "run")]
            Purpose::Store { parameters } => {
                diagnostics.extend(invalid_directives);
                settings.target = Some(Target::Endpoint);
                directives.parameters = merge_names(&directives.parameters, parameters);
            }
            Purpose::Web { parameters } => {
                settings.target = Some(Target::Web);
                settings.report_all_errors();
                directives =
                    Directives { parameters: merge_names(&directives.parameters, parameters), ..Directives::default() };
            }
        }
        settings.pre_bound.extend_from_slice(&directives.pre_bound);
        let analysis = Analysis {
            source,
            settings,
            tree,
            directives,
            document: Document::default(),
            all_diagnostics: Vec::new(),
            invalidating_errors: 0,
            syntax_errors: 0,
            verdict: None,
            is_for_web: matches!(purpose, Purpose::Web { .. }),
            embedded: None,
        };
        Self { analysis: Box::new(analysis), diagnostics }
    }

    pub fn lower(self) -> Lowered {
        let Self { mut analysis, mut diagnostics } = self;
        let (document, errors) = with_stack_for(analysis.depth(), || {
            algebra::lower(analysis.text(), &analysis.tree, &analysis.settings, &analysis.directives.parameters)
        });
        analysis.document = document;
        diagnostics.extend(errors);
        Lowered { analysis, diagnostics }
    }

    #[cfg(feature = "cli")]
    pub fn size(&self) -> usize {
        self.analysis.size()
    }
}

impl Lowered {
    pub fn check(self) -> Box<Analysis> {
        let Self { mut analysis, diagnostics } = self;
        with_stack_for(analysis.depth(), || analysis.check(diagnostics));
        analysis
    }

    #[cfg(feature = "cli")]
    pub fn size(&self) -> usize {
        self.analysis.size()
    }
}

impl Analysis {
    /// Runs the Web-safeness analysis and the rules, and stores the verdict and the diagnostics.
    fn check(&mut self, front_end_diagnostics: Vec<Diagnostic>) {
        self.syntax_errors = front_end_diagnostics.iter().filter(|diagnostic| diagnostic.rule.stops_parsing()).count();
        let is_for_web = self.settings.target != Some(Target::Endpoint) && self.document.query().is_some();
        let proof = if is_for_web {
            self.proof(Data::Web)
        } else if self.document.has_variable_service() {
            self.proof(Data::Dataset)
        } else {
            None
        };
        let input = semantic::Input {
            source: &self.source,
            settings: &self.settings,
            tree: &self.tree,
            directives: &self.directives,
            document: &self.document,
            proof: proof.as_ref(),
            is_for_web,
            is_fully_parsed: self.syntax_errors == 0,
        };
        let result = lint::check(&input, front_end_diagnostics);
        if is_for_web && !result.prevents_verdict {
            self.verdict = proof.map(|proof| proof.verdict());
        }
        self.invalidating_errors = result.invalidating_errors;
        self.all_diagnostics = result.diagnostics;
        self.show_errors_first();
    }

    /// The bytes of the text, with its abbreviations expanded. The memory in use is roughly a multiple of this.
    #[cfg(feature = "cli")]
    pub(crate) fn size(&self) -> usize {
        self.text().len().saturating_add(self.document.expanded_bytes)
    }
}
