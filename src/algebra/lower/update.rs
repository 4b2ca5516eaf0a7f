//! Update operations.

use super::{Lowerer, Position};
use crate::algebra::{Group, Operation};
use crate::syntax::ast::{self, AstNode, OperationPart, TemplateRole};
use crate::text::Span;

impl<'t> Lowerer<'t> {
    pub(super) fn operation(&mut self, node: ast::Operation<'t>) -> Operation {
        // Each operation has its own variables.
        self.names.variables.clear();
        let mut operation = Operation::default();
        let mut needs_pattern = false;
        for part in node.parts() {
            match part {
                OperationPart::Template(template, role) => {
                    needs_pattern |= matches!(role, TemplateRole::Insert | TemplateRole::Delete);
                    let group = self.template(template, position(role));
                    if role == TemplateRole::DeleteWhere {
                        operation.pattern = Some(group);
                    } else {
                        operation.templates.push(group);
                    }
                }
                OperationPart::Pattern(pattern) => operation.pattern = Some(self.group(pattern.into())),
                OperationPart::Hole(hole) => self.hidden_text(hole.span()),
                OperationPart::Term(term) => {
                    // The algebra does not keep it, but it may use a prefix or hold an error.
                    self.simple_term(term);
                }
            }
        }
        if needs_pattern && operation.pattern.is_none() {
            // Virtuoso reads a missing WHERE as an empty one, so no variable of the templates is bound.
            operation.pattern = Some(Group { span: Span::at(node.span().end()), ..Group::default() });
        }
        operation
    }
}

fn position(role: TemplateRole) -> Position {
    match role {
        TemplateRole::Insert => Position::Template,
        TemplateRole::InsertData => Position::InsertData,
        TemplateRole::Delete | TemplateRole::DeleteWhere => Position::Delete,
        TemplateRole::DeleteData => Position::DeleteData,
    }
}
