//! Update operations.

use super::*;

impl<'t> Lowerer<'t> {
    pub(super) fn operation(&mut self, node: Node<'t>) -> Operation {
        self.names.frame.clear();
        let mut operation = Operation::default();
        let is_data = node.has(Kind::Data);
        let mut keyword = Kind::Insert;
        for child in node.children() {
            match child.kind() {
                Kind::Insert | Kind::Delete | Kind::Where => keyword = child.kind(),
                Kind::Template if keyword == Kind::Where => {
                    operation.pattern = Some(self.template(child, Position::Delete))
                }
                Kind::Template => operation.templates.push(self.template(
                    child,
                    match (keyword, is_data) {
                        (Kind::Insert, true) => Position::InsertData,
                        (Kind::Insert, false) => Position::Template,
                        (_, true) => Position::DeleteData,
                        (_, false) => Position::Delete,
                    },
                )),
                Kind::GroupPattern => operation.pattern = Some(self.group(child)),
                Kind::DatasetClause => {
                    child.children_where(Kind::is_iri).for_each(|graph| drop(self.simple_term(graph)))
                }
                Kind::Hole => self.gap(child.span()).pattern = true,
                kind if kind.is_iri() => drop(self.simple_term(child)),
                _ => {}
            }
        }
        operation
    }
}
