//! The scopes of the patterns and query forms that engines add.

use spargebra::algebra::Function;
use spargebra::term::NamedNode;

use super::Lowerer;
use crate::algebra::{Assignment, Element, ElementKind, Expr, Group, Named, Operator};
use crate::dialect::{Feature, Meaning};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};

/// An operator that has no standard meaning is a function that no rule knows.
pub(super) fn unknown_operator(name: &str) -> Operator {
    Operator::Function(Function::Custom(NamedNode::new_unchecked(name)))
}

impl<'t> Lowerer<'t> {
    /// Records what `run` cannot evaluate, and what the proof of safety cannot rely on.
    pub(super) fn note_extensions(&mut self) {
        for &(feature, span) in &self.root.tree().extensions {
            let Some(form) = feature.form().filter(|form| form.meaning != Meaning::Exact) else { continue };
            self.note_vendor_feature(span, form.name);
            self.document.gaps.meaning |= form.meaning == Meaning::Scopes;
        }
    }

    /// Adds a BIND, a LET, an UNNEST or an UNFOLD to the elements of its group.
    pub(super) fn bind(&mut self, bind: ast::BindPattern<'t>, out: &mut Vec<Element>) {
        let Some((alias, mut assignment)) = bind.alias().and_then(|alias| Some((alias, self.assignment(alias)?)))
        else {
            return;
        };
        let span = bind.span();
        if let Some(triple) = alias.expression().filter(|value| value.head().kind() == Kind::OpenReified)
            && self.settings.engine().has(Feature::BindMatchesTriple)
        {
            // It reads data, and no triple of the algebra shows that.
            self.document.gaps.meaning = true;
            let matched = triple.tokens().filter(|token| token.kind() == Kind::Variable);
            let matched = matched.map(|variable| self.variable(variable)).collect();
            out.push(Element { span: triple.span(), kind: ElementKind::Vendor(matched) });
        }
        if bind.splits_value() {
            let Assignment { value, .. } = assignment;
            let operator = unknown_operator(bind.keyword().text());
            assignment.value = Expr { span: value.span, operator, arguments: vec![value] };
        }
        out.push(Element { span, kind: ElementKind::Bind(assignment) });
        // Only UNFOLD has a second variable.
        if let Some(variable) = alias.name().and_then(|name| name.syntax().all(Kind::Variable).nth(1)) {
            out.push(Element { span: variable.span(), kind: ElementKind::Vendor(vec![self.variable(variable)]) });
        }
    }

    /// The pattern of PATHS or VALIDATE: it binds the variables that it names, and has the groups that it holds.
    pub(super) fn vendor_form(&mut self, form: ast::VendorForm<'t>) -> Group {
        self.document.gaps.pattern = true;
        let mut group = Group { span: form.span(), ..Group::default() };
        for part in form.syntax().children() {
            let kind = match ast::GroupPattern::cast(part) {
                Some(inner) => ElementKind::Group(self.group(inner.into())),
                None => ElementKind::Vendor(self.names_in(part)),
            };
            group.elements.push(Element { span: part.span(), kind });
        }
        group
    }

    /// The variables of a node that the algebra does not keep. Its IRIs count as uses of their prefixes.
    pub(super) fn names_in(&mut self, node: Node<'t>) -> Vec<Named> {
        let mut variables = Vec::new();
        for token in node.tokens() {
            if token.kind() == Kind::Variable {
                variables.push(self.variable(token));
            } else if token.kind().is_iri() {
                self.simple_term(token);
            }
        }
        variables
    }
}
