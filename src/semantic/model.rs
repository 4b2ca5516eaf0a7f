//! What the rules and the rewrites read. A fact that several of them need is computed once.

use std::cell::{Cell, OnceCell};
use std::ops::Deref;

use rustc_hash::{FxHashMap, FxHashSet};

use super::components::Connections;
use super::conformance::matching::Mismatch;
use super::conformance::term_uses::Usage;
use crate::algebra::{
    Assignment, Clause, Document, Group, IriForm, Occurrence, Parts, Role, ScopeId, Select, Var, Variable, Visibility,
};
use crate::conventions;
use crate::diagnostic::{self, Requirement};
use crate::dialect::Profile;
use crate::safety::{Cause, Proof, Reason, Reasons, Verdict};
use crate::settings::Settings;
use crate::syntax::directives::Directives;
use crate::syntax::{Node, Tree};
use crate::text::limits::MAX_DIAGNOSTICS;
use crate::text::{LineIndex, Source, Span};

/// The results of the earlier stages.
pub struct Input<'a> {
    pub source: &'a Source,
    pub settings: &'a Settings,
    pub tree: &'a Tree,
    pub directives: &'a Directives,
    pub document: &'a Document,
    /// `None` if the file needs no proof, or if errors or placeholders prevent one.
    pub proof: Option<&'a Proof<'a>>,
    /// Whether the file is a query, and its target is the Web.
    pub is_for_web: bool,
    /// Whether the parser skipped nothing.
    pub is_fully_parsed: bool,
}

pub struct Model<'a> {
    input: &'a Input<'a>,
    pub parts: Parts<'a>,
    /// Why the query is not Web-safe.
    causes: Vec<Cause>,
    /// The uses of variables that have no binding in scope.
    pub unbound_reads: Vec<&'a Occurrence>,
    /// For each of `document.prefixes`, whether any name uses it.
    pub used_prefixes: Vec<bool>,
    pub(super) cache: Cache<'a>,
}

/// Values that most files never need. The function of the same name, in `Model` or in a sibling module, computes each.
#[derive(Default)]
pub(super) struct Cache<'a> {
    lines: OnceCell<LineIndex<'a>>,
    reasons: OnceCell<Reasons<'a>>,
    pub occurrence_counts: OnceCell<Vec<u32>>,
    pub groups_by_scope: OnceCell<FxHashMap<ScopeId, &'a Group>>,
    pub selects_by_scope: OnceCell<FxHashMap<ScopeId, &'a Select>>,
    pub predicate_spans: OnceCell<FxHashSet<Span>>,
    pub redeclarations: OnceCell<Vec<Option<usize>>>,
    supplied_names: OnceCell<Vec<&'a str>>,
    pub deletes: OnceCell<bool>,
    pub connections: OnceCell<Connections<'a>>,
    pub usage: OnceCell<Usage<'a>>,
    pub mismatches: OnceCell<Vec<Mismatch<'a>>>,
    pub suspicious_reads: OnceCell<Vec<SuspiciousRead<'a>>>,
    pub type_tested: OnceCell<FxHashSet<Var>>,
    pub definitions: OnceCell<FxHashMap<Var, &'a Assignment>>,
    /// The work that type inference has done so far.
    pub inference_steps: Cell<usize>,
}

/// A use of an unbound variable that does not look intentional.
pub struct SuspiciousRead<'a> {
    pub read: &'a Occurrence,
    /// Where the variable is bound, out of scope. `None` if it is bound nowhere.
    pub hidden_binding: Option<Reason>,
}

impl<'a> Deref for Model<'a> {
    type Target = Input<'a>;

    fn deref(&self) -> &Input<'a> {
        self.input
    }
}

impl<'a> Model<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        let document = input.document;
        let mut used_prefixes = vec![false; document.prefixes.len()];
        for iri in &document.iris {
            if let IriForm::Prefixed(index) = iri.form {
                used_prefixes[index] = true;
            }
        }
        Self {
            input,
            parts: Parts::of(document),
            causes: input.proof.map(Proof::causes).unwrap_or_default(),
            unbound_reads: document.occurrences.iter().filter(|occurrence| is_unbound_read(occurrence)).collect(),
            used_prefixes,
            cache: Cache::default(),
        }
    }

    pub fn engine(&self) -> &'static Profile {
        self.settings.engine()
    }

    /// Whether the query is for Wikidata itself, and not for a dataset that links to it.
    pub fn is_for_wikidata(&self) -> bool {
        let declared = self.document.prefixes.iter().take(100).filter_map(|prefix| prefix.namespace.as_deref());
        let built_in = self.engine().prefixes.iter().map(|(_, namespace)| *namespace);
        declared.chain(built_in).any(|namespace| namespace.contains("wikidata.org/prop/"))
    }

    /// Whether no placeholder can bind a variable there.
    pub fn sees_bindings_at(&self, span: Span) -> bool {
        let regions = &self.document.open_regions;
        let earlier = &regions[..regions.partition_point(|region| region.start() <= span.start())];
        self.meets(Requirement::AllBindings) && !earlier.last().is_some_and(|region| region.contains(span))
    }

    /// Whether it is a parameter, or is written like one.
    pub fn may_be_supplied(&self, var: Var) -> bool {
        let written = self.document.occurrences.iter().map(|occurrence| self.text(occurrence.span));
        let names = self.cache.supplied_names.get_or_init(|| conventions::supplied_variables(written));
        self.is_parameter(var) || names.binary_search(&&*self.variable(var).name).is_ok()
    }

    /// The subjects inside the span that make the query unsafe, as causes of a diagnostic.
    pub(crate) fn unbounded_in(&self, span: Span) -> impl Iterator<Item = diagnostic::Cause> {
        let subjects = self.causes(Verdict::Unsafe).iter().take(MAX_DIAGNOSTICS).map(|cause| cause.demand.span);
        subjects.filter(move |subject| span.contains(*subject)).map(diagnostic::Cause::Text)
    }

    pub(crate) fn meets(&self, requirement: Requirement) -> bool {
        let gaps = self.document.gaps;
        match requirement {
            Requirement::FullParse => self.is_fully_parsed,
            Requirement::AllBindings => self.is_fully_parsed && !gaps.bindings,
            Requirement::AllPatterns => self.is_fully_parsed && !(gaps.bindings || gaps.pattern),
            Requirement::AllDeclarations => !gaps.prologue,
            Requirement::NoPlaceholders => gaps.first.is_none(),
            Requirement::Proof => self.proof.is_some(),
            Requirement::WebQuery => self.is_for_web,
        }
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.input.source.text()[span.range()]
    }

    pub fn root(&self) -> Node<'a> {
        self.input.tree.root(self.input.source.text())
    }

    pub fn lines(&self) -> &LineIndex<'a> {
        self.cache.lines.get_or_init(|| LineIndex::new(self.input.source.text()))
    }

    pub fn variable(&self, var: Var) -> &'a Variable {
        &self.input.document.variables[var]
    }

    pub fn is_parameter(&self, var: Var) -> bool {
        self.document.variables.is_parameter(var)
    }

    /// The causes of the query's verdict if that is `verdict`, and otherwise none.
    pub fn causes(&self, verdict: Verdict) -> &[Cause] {
        if self.proof.is_some_and(|proof| proof.verdict() == verdict) { &self.causes } else { &[] }
    }

    /// Tells why a variable has no value. It knows only the variables of the causes and of `unbound_reads`.
    pub fn reasons(&self) -> &Reasons<'a> {
        self.cache.reasons.get_or_init(|| {
            let of_causes = self.causes.iter().filter_map(|cause| cause.demand.var);
            let of_reads = self.unbound_reads.iter().map(|read| read.var);
            Reasons::new(self.input.document, of_causes.chain(of_reads))
        })
    }

    pub fn reason(&self, cause: &Cause) -> Option<Reason> {
        self.reasons().of_cause(cause, self.input.proof?)
    }
}

fn is_unbound_read(occurrence: &Occurrence) -> bool {
    match occurrence.role {
        // The Web-safeness analysis checks the variable of a SERVICE.
        Role::Read { clause: Clause::Service, .. } => false,
        Role::Read { sees, .. } => !matches!(sees, Visibility::Bound(_)),
        _ => false,
    }
}
