//! The one lowering from the tree to the algebra. It takes whatever the parser recovered.

mod escapes;
mod expression;
mod extensions;
mod iri;
mod pattern;
mod placeholders;
mod query;
mod term;
#[cfg(test)]
mod tests;
mod triples;
mod update;
mod variables;
mod vendor;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::document::{Body, Document, Gaps};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::Mistake;
use crate::settings::Settings;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Node, Tree};
use crate::text::Span;
use crate::text::limits::{MAX_EXPANDED_BYTES, MAX_FINDINGS};

/// Room for the prefixes of most files, so that their tables do not have to grow.
const USUAL_PREFIXES: usize = 7;
/// Likewise for the uses of IRIs.
const USUAL_IRIS: usize = 32;

struct Lowerer<'t> {
    root: Node<'t>,
    settings: &'t Settings,
    /// The parameters that the file declares, sorted.
    declared_parameters: &'t [String],
    /// Whether the file has a placeholder outside its strings.
    is_template: bool,
    document: Document,
    errors: Vec<Diagnostic>,
    /// The index in `document.prefixes` of each prefix's latest declaration.
    prefixes: FxHashMap<&'t str, usize>,
    names: variables::Names<'t>,
    position: Position,
    aggregates: expression::Aggregates,
    named_subqueries: vendor::NamedSubqueries<'t>,
    /// Whether the pattern being lowered calls Wikidata's label service.
    has_label_service: bool,
    /// Whether the query being lowered has GROUP BY.
    has_group_clause: bool,
    subquery_depth: usize,
    /// A template's loop inside one of these changes no verdict.
    values_blocks: Vec<Span>,
}

/// Where triples stand, which decides what they may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Pattern,
    Template,
    InsertData,
    DeleteData,
    Delete,
}

impl Position {
    fn is_delete(self) -> bool {
        matches!(self, Self::Delete | Self::DeleteData)
    }
}

pub fn document(text: &str, tree: &Tree, settings: &Settings, parameters: &[String]) -> (Document, Vec<Diagnostic>) {
    let mut lowerer = Lowerer::new(tree.root(text), settings, parameters, tree.is_template);
    let root = ast::Root::of(tree.root(text));
    let mut operations = Vec::new();
    lowerer.note_extensions();
    for item in root.items() {
        match item {
            ast::Item::BaseDeclaration(declaration) => lowerer.declare_base(declaration),
            ast::Item::PrefixDeclaration(declaration) => lowerer.declare_prefix(declaration),
            ast::Item::Pragma(pragma) => lowerer.pragma(pragma),
            ast::Item::Hole(hole) => lowerer.gap(hole.span()).prologue = true,
            ast::Item::Query(query) => lowerer.document.body = Body::Query(Box::new(lowerer.query(query))),
            ast::Item::Operation(operation) => operations.push(lowerer.operation(operation)),
        }
    }
    if !operations.is_empty() {
        lowerer.document.body = Body::Update(operations);
    }
    if !tree.control_tags.is_empty() {
        lowerer.control_tags(text, &tree.control_tags, root);
    }
    let regions = &mut lowerer.document.open_regions;
    regions.sort_by_key(|region| region.start());
    regions.dedup_by(|inner, outer| outer.contains(*inner));
    (lowerer.document, lowerer.errors)
}

impl<'t> Lowerer<'t> {
    fn new(root: Node<'t>, settings: &'t Settings, declared_parameters: &'t [String], is_template: bool) -> Self {
        Self {
            root,
            settings,
            declared_parameters,
            is_template,
            document: Document {
                base: settings.base.clone(),
                prefixes: Vec::with_capacity(USUAL_PREFIXES),
                iris: Vec::with_capacity(USUAL_IRIS),
                ..Document::default()
            },
            errors: Vec::new(),
            prefixes: FxHashMap::with_capacity_and_hasher(USUAL_PREFIXES, FxBuildHasher),
            names: variables::Names::new(),
            position: Position::Pattern,
            aggregates: expression::Aggregates::Forbidden(expression::Place::OutsideQuery),
            named_subqueries: vendor::NamedSubqueries::default(),
            has_label_service: false,
            has_group_clause: false,
            subquery_depth: 0,
            values_blocks: Vec::new(),
        }
    }

    fn report(&mut self, error: Diagnostic) {
        if self.errors.len() < MAX_FINDINGS {
            self.errors.push(error);
        }
    }

    fn report_mistake(&mut self, mistake: Mistake, error: Diagnostic) {
        self.report(self.settings.judge(mistake, error));
    }

    /// Records a placeholder. The caller marks what it could stand for.
    fn gap(&mut self, span: Span) -> &mut Gaps {
        self.document.gaps.first.get_or_insert(span);
        &mut self.document.gaps
    }

    /// Records text that the algebra cannot show, and that may bind any variable.
    fn unknown_pattern(&mut self) {
        self.document.gaps.pattern = true;
        self.document.gaps.bindings = true;
    }

    /// Records a placeholder among the node's children, which could stand for patterns.
    fn note_hole(&mut self, node: impl AstNode<'t>) {
        if let Some(hole) = node.hole() {
            self.hidden_text(hole.span());
        }
    }

    /// Records what the control tags of a template could hide.
    fn control_tags(&mut self, text: &str, tags: &[Span], root: ast::Root) {
        /// A tag with one of these words brings in text that was not parsed.
        const HIDES_TEXT: [&str; 5] = ["include", "extends", "else", "elif", "{{>"];
        let body = root.body();
        self.values_blocks.sort();
        for &tag in tags {
            let written = &text[tag.range()];
            if body.is_none_or(|body| tag.end() <= body.span().start()) {
                self.gap(tag).prologue |= HIDES_TEXT.iter().any(|word| written.contains(word));
            } else if self.is_in_values(tag) && !written.contains("UNDEF") {
                self.gap(tag);
            } else {
                self.hidden_text(tag);
            }
        }
    }

    /// `values_blocks` must be sorted.
    fn is_in_values(&self, span: Span) -> bool {
        let earlier = self.values_blocks.partition_point(|block| block.start() <= span.start());
        self.values_blocks[..earlier].last().is_some_and(|block| block.contains(span))
    }

    fn has_budget(&self) -> bool {
        self.document.expanded_bytes <= MAX_EXPANDED_BYTES
    }

    /// Counts text that an abbreviation repeats. Returns whether there is room for it.
    fn charge_budget(&mut self, bytes: usize, span: Span) -> bool {
        let had_budget = self.has_budget();
        self.document.expanded_bytes = self.document.expanded_bytes.saturating_add(bytes);
        if had_budget && !self.has_budget() {
            self.report_exceeded_budget(span);
        }
        self.has_budget()
    }

    #[cold]
    fn report_exceeded_budget(&mut self, span: Span) {
        let limit = MAX_EXPANDED_BYTES >> 20;
        let message = format!("with its prefixes and abbreviations expanded, this query is larger than {limit} MiB");
        self.errors.push(Diagnostic::new(Rule::ExceededLimit, span, message).help("split it into smaller files"));
    }
}
