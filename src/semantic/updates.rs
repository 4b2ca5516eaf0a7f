//! Questions about the parts of an update that decide what it deletes.

use crate::semantic::Model;
use crate::syntax::ast::{self, AstNode, OperationPart, TemplateRole};
use crate::syntax::{Kind, Node};
use crate::text::Span;

/// Whether the span is in an operation that deletes, and not in its INSERT template.
pub fn decides_deletion(model: &Model, span: Span) -> bool {
    let Some(operation) = model.root().enclosing(span, Kind::Operation) else { return false };
    let is_insert_around_span = |part| match part {
        OperationPart::Template(template, TemplateRole::Insert) => template.span().contains(span),
        _ => false,
    };
    deletes(operation) && !ast::Operation::cast(operation).is_some_and(|node| node.parts().any(is_insert_around_span))
}

/// Whether an edit there could change what an update deletes.
pub fn may_change_deletion(model: &Model, span: Span) -> bool {
    match model.root().enclosing(span, Kind::Operation) {
        Some(_) => decides_deletion(model, span),
        // Any operation may use a declaration.
        None => *model.cache.deletes.get_or_init(|| model.root().all(Kind::Operation).any(deletes)),
    }
}

fn deletes(operation: Node) -> bool {
    let mut kinds = operation.children().map(Node::kind);
    kinds.any(|kind| matches!(kind, Kind::Delete | Kind::Clear | Kind::Drop | Kind::Move | Kind::Copy))
}
