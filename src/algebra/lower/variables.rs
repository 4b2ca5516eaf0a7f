//! Which variable a name or a blank node label means.

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::placeholders::has_placeholder_inside;
use super::{Lowerer, Position};
use crate::algebra::{Named, Term, TermKind, Var, VariableKind, Variables};
use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::{self, Feature, Mistake};
use crate::syntax::{Kind, Node};
use crate::text::Span;
use crate::text::wording::excerpt;

/// The variable of each name.
pub(super) type NameTable<'t> = FxHashMap<&'t str, Var>;

pub(super) struct Names<'t> {
    /// The variables of the innermost query.
    pub variables: NameTable<'t>,
    /// A parameter is the same variable in every subquery.
    parameters: NameTable<'t>,
    pattern_labels: FxHashMap<&'t str, Label>,
    pub template_labels: NameTable<'t>,
    /// The basic graph pattern being lowered. A blank node label may be used in only one.
    pub block: Span,
}

impl Names<'_> {
    pub(super) fn new() -> Self {
        Self {
            variables: NameTable::with_capacity_and_hasher(Variables::USUAL_COUNT, FxBuildHasher),
            parameters: NameTable::default(),
            pattern_labels: FxHashMap::default(),
            template_labels: NameTable::default(),
            block: Span::default(),
        }
    }
}

/// A blank node label in a pattern.
struct Label {
    var: Var,
    /// The block of its latest use.
    block: Span,
    first_use: Span,
}

impl<'t> Lowerer<'t> {
    pub(super) fn variable(&mut self, token: Node<'t>) -> Named {
        let name = &token.text()[1..];
        if self.is_template && has_placeholder_inside(token.text()) {
            self.gap(token.span());
            self.unknown_pattern();
        }
        Named { var: self.variable_named(name), span: token.span() }
    }

    pub(super) fn variable_named(&mut self, name: &'t str) -> Var {
        if let Some(&var) = self.names.variables.get(name) {
            return var;
        }
        let is_parameter = self.settings.is_parameter(name)
            || self.declared_parameters.binary_search_by(|declared| declared.as_str().cmp(name)).is_ok();
        let variables = &mut self.document.variables;
        let var = if is_parameter {
            *self.names.parameters.entry(name).or_insert_with(|| variables.add(name, VariableKind::Parameter))
        } else {
            variables.add(name, VariableKind::Named)
        };
        self.names.variables.insert(name, var);
        var
    }

    /// A variable for the value of an expression that has no name.
    pub(super) fn hidden_variable(&mut self, expression: Node<'t>) -> Var {
        self.document.variables.add(&excerpt(expression.text()), VariableKind::Hidden)
    }

    /// `name` is what messages call it.
    pub(super) fn anonymous_blank_node(&mut self, name: &str, span: Span) -> Term {
        self.check_blank_node(span);
        Term::new(span, TermKind::Variable(self.document.variables.add(name, VariableKind::BlankNode)))
    }

    /// The blank node that a reified or annotated triple stands for if it has no `~`.
    pub(super) fn unnamed_reifier(&mut self, span: Span) -> Term {
        if self.position.is_delete() && !self.settings.engine().has(Feature::QuotedTriples) {
            let message = "in SPARQL 1.2 this triple stands for a blank node, which is not allowed in DELETE";
            let flags = dialect::flags_where(|engine| engine.has(Feature::QuotedTriples)).unwrap_or_default();
            let help = format!("name its reifier with `~ ?r`; for the earlier RDF-star, pass {flags}");
            self.report(Diagnostic::new(Rule::ForbiddenUpdateTerm, span, message).help(help));
        }
        Term::new(span, TermKind::Variable(self.document.variables.add("<< … >>", VariableKind::BlankNode)))
    }

    pub(super) fn labeled_blank_node(&mut self, token: Node<'t>) -> Var {
        let name = token.text();
        let span = token.span();
        let block = self.names.block;
        if self.is_template && has_placeholder_inside(name) {
            self.gap(span);
        }
        self.check_blank_node(span);
        let mut new_variable = || self.document.variables.add(name, VariableKind::BlankNode);
        if !matches!(self.position, Position::Pattern | Position::InsertData) {
            return *self.names.template_labels.entry(name).or_insert_with(new_variable);
        }
        let labels = &mut self.names.pattern_labels;
        let label = labels.entry(name).or_insert_with(|| Label { var: new_variable(), block, first_use: span });
        let Label { var, first_use, block: previous_block } = *label;
        label.block = block;
        if previous_block != block {
            self.report_reused_label(token, first_use);
        }
        var
    }

    fn report_reused_label(&mut self, label: Node<'t>, first_use: Span) {
        let (mistake, places, help) = match self.position {
            Position::Pattern => (Mistake::LabelInTwoBlocks, "blocks of triples", "use a variable to join them"),
            _ => (Mistake::LabelInTwoOperations, "operations", "insert both in one operation, or use another label"),
        };
        let message = format!("the blank node `{}` is used in two separate {places}", excerpt(label.text()));
        let error = Diagnostic::new(Rule::ReusedBlankNode, label.span(), message);
        self.report_mistake(mistake, error.related(first_use, "first used here").help(help));
    }

    fn check_blank_node(&mut self, span: Span) {
        if self.position.is_delete() {
            let is_data = self.position == Position::DeleteData && self.root.covering(span).kind() != Kind::BlankLabel;
            self.report_mistake(
                if is_data { Mistake::BlankNodeInDeleteData } else { Mistake::BlankNodeInDelete },
                Diagnostic::new(Rule::ForbiddenUpdateTerm, span, "a blank node is not allowed in DELETE")
                    .help("match it with a variable: `DELETE { … ?x … } WHERE { … }`"),
            );
        }
    }

    /// Reports a variable in INSERT DATA or DELETE DATA, once for each block.
    pub(super) fn check_variable(&mut self, named: Named) {
        let (verb, mistake) = match self.position {
            Position::InsertData => ("INSERT", Mistake::VariableInInsertData),
            Position::DeleteData => ("DELETE", Mistake::VariableInDeleteData),
            _ => return,
        };
        let is_reported = self
            .errors
            .last()
            .is_some_and(|last| last.rule == Rule::ForbiddenUpdateTerm && self.names.block.contains(last.span));
        if is_reported || self.document.variables.is_parameter(named.var) {
            return;
        }
        self.report_mistake(
            mistake,
            Diagnostic::new(Rule::ForbiddenUpdateTerm, named.span, format!("{verb} DATA cannot contain a variable"))
                .help(format!("write `{verb} {{ … }} WHERE {{ … }}` to give it values")),
        );
    }
}
