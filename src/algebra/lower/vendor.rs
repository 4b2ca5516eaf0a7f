//! What the engines' extensions mean, in standard terms where there are any.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowerer;
use super::expression::{Place, opaque};
use crate::algebra::{Column, Element, ElementKind, Expr, Group, Named, Operator, Path, Repetition, Select, Term, Var};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::Feature;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::Span;
use crate::text::limits::MAX_NESTING;
use crate::text::wording::{excerpt, nearest};
use crate::vocabulary::wikidata::{LABEL_SERVICE, LABEL_SUFFIXES};

#[derive(Default)]
pub(super) struct NamedSubqueries<'t> {
    declared: FxHashMap<&'t str, NamedSubquery<'t>>,
    /// The total nesting of the subqueries that are being included.
    nesting: usize,
}

struct NamedSubquery<'t> {
    group: ast::GroupPattern<'t>,
    is_included: bool,
    is_being_lowered: bool,
}

/// How deep the brackets in a node are nested.
fn nesting(node: Node) -> usize {
    let is_bracketed = matches!(node.head().kind(), Kind::OpenBrace | Kind::OpenParen | Kind::OpenSquare);
    usize::from(is_bracketed) + node.children().map(nesting).max().unwrap_or(0)
}

/// The variables that the projection names with AS.
fn aliases(select: &Select) -> FxHashSet<Var> {
    select.columns().iter().filter_map(Column::assignment).map(|alias| alias.target.var).collect()
}

impl<'t> Lowerer<'t> {
    pub(super) fn note_vendor_feature(&mut self, span: Span, name: &'static str) {
        self.document.vendor_features.push((span, name));
    }

    pub(super) fn pragma(&mut self, pragma: ast::Pragma<'t>) {
        self.note_vendor_feature(pragma.span(), "Virtuoso's DEFINE");
        // The algebra does not keep the values, but they may use prefixes or hold errors.
        for value in pragma.values() {
            self.simple_term(value);
        }
    }

    pub(super) fn vendor_options(&mut self, options: ast::VendorOptions<'t>) -> Element {
        if options.keyword().kind() == Kind::Option {
            self.note_vendor_feature(options.span(), "Virtuoso's OPTION");
        }
        let bound = options.variables().map(|variable| self.variable(variable)).collect();
        Element { span: options.span(), kind: ElementKind::Vendor(bound) }
    }

    pub(super) fn like(&mut self, like: ast::LikeExpression<'t>) -> Operator {
        self.note_vendor_feature(like.span(), "Virtuoso's LIKE");
        super::extensions::unknown_operator("bif:like")
    }

    /// For the analysis, `{n,m}` is the repetition that includes it.
    pub(super) fn path_range(&mut self, repeat: ast::PathRepeat<'t>) -> Repetition {
        let least = repeat.range().next().and_then(|first| first.text().parse::<usize>().ok());
        if least.is_some_and(|least| least > 0) { Repetition::OneOrMore } else { Repetition::ZeroOrMore }
    }

    /// The algebra has no place for the expression, so it hides what it joins, as a placeholder does.
    pub(super) fn backquoted(&mut self, backquoted: ast::Backquoted<'t>) {
        self.note_vendor_feature(backquoted.span(), "Virtuoso's expression in backquotes");
        self.unknown_pattern();
        self.without_aggregates(Place::OutsideQuery, |this| this.expression_in(backquoted, backquoted.expression()));
    }

    /// It shares variables with the outer row in a way that the algebra cannot express, so it is hidden too.
    pub(super) fn scalar_subquery(&mut self, subquery: ast::ScalarSubquery<'t>) -> Expr {
        let span = subquery.span();
        self.note_vendor_feature(span, "Virtuoso's subquery in an expression");
        self.unknown_pattern();
        if let Some(query) = subquery.query() {
            // It may use prefixes or hold errors.
            self.subquery(query);
        }
        opaque(span)
    }

    /// Records anything but triples in the template of CONSTRUCT.
    pub(super) fn note_extended_template(&mut self, template: &Group) {
        let element = template.elements.iter().find(|element| !matches!(element.kind, ElementKind::Triple(_)));
        if let Some(span) = element.map(|element| element.span).or(template.filters.first().map(|filter| filter.span)) {
            self.note_vendor_feature(span, "a template with more than triples");
        }
    }

    pub(super) fn note_magic_predicate(&mut self, path: &Path) {
        if path.link().and_then(Term::iri).is_some_and(|iri| self.settings.engine().has_extension(iri)) {
            self.note_vendor_feature(path.span, "a predicate that the store computes");
        }
    }

    /// Without GROUP BY, Virtuoso groups by whatever is projected or ordered beside an aggregate.
    pub(super) fn group_implicitly(&mut self, select: &mut Select) {
        let is_implicit = select.group_clause.is_none() && !select.aggregates.is_empty();
        if !is_implicit || !self.settings.engine().has(Feature::ImplicitGrouping) {
            return;
        }
        let aliases = aliases(select);
        let mut read = Vec::new();
        for column in select.columns() {
            match column {
                Column::Variable(named) if aliases.contains(&named.var) => {}
                Column::Variable(named) => read.push(*named),
                Column::Computed(alias) => alias.value.each(&mut |part| {
                    // In `(COALESCE(?m, 0) AS ?m)`, the argument is the variable of the pattern.
                    if let Some(var) = part.var()
                        && (var == alias.target.var || !aliases.contains(&var))
                    {
                        read.push(Named { var, span: part.span });
                    }
                }),
            }
        }
        for key in &select.order {
            key.value.each(&mut |part| {
                if let Some(var) = part.var().filter(|var| !aliases.contains(var)) {
                    read.push(Named { var, span: part.span });
                }
            });
        }
        select.keys = read.into_iter().unique_by(|named| named.var).map(Column::Variable).collect();
    }

    /// Whether a triple with this subject is a hint, which tunes the engine and changes no answer.
    pub(super) fn is_query_hint(&self, subject: &Term) -> bool {
        subject.iri().is_some_and(|iri| self.settings.engine().is_hint(iri))
    }

    pub(super) fn is_label_service(&self, name: &Term) -> bool {
        name.iri() == Some(LABEL_SERVICE)
    }

    /// In its manual mode, the label service binds the variables of its triples.
    pub(super) fn label_service(&mut self, service: ast::ServicePattern<'t>) -> ElementKind {
        self.note_vendor_feature(service.span(), "Wikidata's label service");
        self.has_label_service = true;
        let mut bound = Vec::new();
        for element in self.group_in(service, service.group()).elements {
            if let ElementKind::Triple(triple) = element.kind {
                triple.each_variable(&mut |var, span| bound.push(Named { var, span }));
            }
        }
        ElementKind::Vendor(bound)
    }

    /// In its automatic mode, the label service binds `?xLabel` and the like wherever there is a `?x`.
    pub(super) fn bind_labels(&mut self, select: &mut Select) {
        let variables = &self.names.variables;
        let is_label = |name: &str| {
            LABEL_SUFFIXES
                .iter()
                .filter_map(|suffix| name.strip_suffix(suffix))
                .any(|stem| variables.contains_key(stem))
        };
        let aliases = aliases(select);
        let span = Span::at(select.pattern.span.end());
        let labels = variables
            .iter()
            .filter(|(name, var)| is_label(name) && !aliases.contains(var))
            .map(|(_, &var)| Named { var, span })
            .sorted_by_key(|label| label.var)
            .collect();
        select.pattern.elements.push(Element { span, kind: ElementKind::Vendor(labels) });
    }

    /// QLever declares those of the outermost query before it.
    fn declarations_of(&self, query: ast::Query<'t>) -> impl Iterator<Item = ast::NamedSubquery<'t>> + use<'t> {
        let is_outermost = self.subquery_depth == 0;
        let leading = self.root.children().filter(move |_| is_outermost).filter_map(ast::NamedSubquery::cast);
        leading.chain(query.named_subqueries())
    }

    pub(super) fn declare_named_subqueries(&mut self, query: ast::Query<'t>) {
        for declaration in self.declarations_of(query) {
            let (Some(name), Some(group)) = (declaration.name(), declaration.group()) else { continue };
            let subquery = NamedSubquery { group, is_included: false, is_being_lowered: false };
            let is_duplicate = self.named_subqueries.declared.insert(name.text(), subquery).is_some();
            // The declarations inside an included subquery are met again at each INCLUDE.
            if is_duplicate && self.named_subqueries.nesting == 0 {
                let message = format!("`{}` is the name of two subqueries", excerpt(name.text()));
                self.report(Diagnostic::new(Rule::SyntaxError, name.span(), message));
            }
        }
    }

    /// The algebra does not keep them, but they may use prefixes or hold errors.
    pub(super) fn lower_unused_named_subqueries(&mut self, query: ast::Query<'t>) {
        for declaration in self.declarations_of(query) {
            let subquery = declaration.name().and_then(|name| self.named_subqueries.declared.get(name.text()));
            if !subquery.is_some_and(|subquery| subquery.is_included) {
                self.group_in(declaration, declaration.group());
            }
        }
    }

    /// A named subquery means the same as its text in place of each INCLUDE.
    pub(super) fn include(&mut self, include: ast::IncludePattern<'t>) -> Option<Group> {
        let name = include.name()?;
        let Some(subquery) = self.named_subqueries.declared.get_mut(name.text()) else {
            self.report(self.unknown_subquery(name));
            return None;
        };
        subquery.is_included = true;
        if subquery.is_being_lowered {
            let message = format!("`{}` includes itself", excerpt(name.text()));
            self.report(Diagnostic::new(Rule::SyntaxError, name.span(), message));
            return None;
        }
        subquery.is_being_lowered = true;
        let group = subquery.group;
        let included = self.included_group(group, name.span());
        if let Some(subquery) = self.named_subqueries.declared.get_mut(name.text()) {
            subquery.is_being_lowered = false;
        }
        included
    }

    /// `None` if another copy of the group would exceed a limit.
    fn included_group(&mut self, group: ast::GroupPattern<'t>, name: Span) -> Option<Group> {
        /// About how much algebra one byte of text can give.
        const BYTES_PER_CHARACTER: usize = 64;
        if !self.charge_budget(group.syntax().text().len() * BYTES_PER_CHARACTER, name) {
            return None;
        }
        let depth = nesting(group.syntax()) + 1;
        if self.named_subqueries.nesting + depth > MAX_NESTING {
            let message = format!("subqueries are included more than {MAX_NESTING} levels deep");
            self.report(Diagnostic::new(Rule::ExceededLimit, name, message));
            return None;
        }
        self.named_subqueries.nesting += depth;
        let included = self.group(group.into());
        self.named_subqueries.nesting -= depth;
        Some(included)
    }

    fn unknown_subquery(&self, name: Node<'t>) -> Diagnostic {
        const NAMES_TRIED: usize = 100;
        let message = format!("no subquery is named `{}`", excerpt(name.text()));
        let error = Diagnostic::new(Rule::SyntaxError, name.span(), message);
        match nearest(name.text(), self.named_subqueries.declared.keys().copied().take(NAMES_TRIED)) {
            Some(meant) => error.did_you_mean(meant),
            None => error.help("declare it before WHERE: `WITH { SELECT … } AS %name`"),
        }
    }
}
