//! Blocks and the graph patterns in them.

use super::*;

impl<'t> Block<'t> {
    pub fn statements(self) -> impl Iterator<Item = Statement<'t>> {
        children(self.syntax())
    }
}

impl<'t> From<GroupPattern<'t>> for Block<'t> {
    fn from(group: GroupPattern<'t>) -> Self {
        Self::GroupPattern(group)
    }
}

impl<'t> From<Template<'t>> for Block<'t> {
    fn from(template: Template<'t>) -> Self {
        Self::Template(template)
    }
}

impl<'t> GroupPattern<'t> {
    /// The last thing inside the braces: a statement, or the dot after one.
    pub fn last_element(self) -> Option<Node<'t>> {
        self.0.children().rfind(|child| !matches!(child.kind(), Kind::OpenBrace | Kind::CloseBrace))
    }

    pub fn last_statement(self) -> Option<Statement<'t>> {
        self.0.children().rev().find_map(Statement::cast)
    }
}

impl<'t> UnionPattern<'t> {
    pub fn branches(self) -> impl Iterator<Item = GroupPattern<'t>> {
        children(self.0)
    }

    /// The first `UNION`.
    pub fn operator(self) -> Option<Node<'t>> {
        self.0.child(Kind::Union)
    }
}

impl<'t> OptionalPattern<'t> {
    pub fn group(self) -> Option<GroupPattern<'t>> {
        child(self.0)
    }
}

impl<'t> LateralPattern<'t> {
    pub fn group(self) -> Option<GroupPattern<'t>> {
        child(self.0)
    }
}

impl<'t> MinusPattern<'t> {
    pub fn group(self) -> Option<GroupPattern<'t>> {
        child(self.0)
    }
}

impl<'t> GraphPattern<'t> {
    /// A variable or an IRI.
    pub fn name(self) -> Option<Node<'t>> {
        child_where(self.0, Kind::is_term)
    }

    /// A group, or in the template of an update, a template.
    pub fn block(self) -> Option<Block<'t>> {
        child(self.0)
    }
}

impl<'t> ServicePattern<'t> {
    pub fn is_silent(self) -> bool {
        self.0.has(Kind::Silent)
    }

    /// A variable or an IRI.
    pub fn name(self) -> Option<Node<'t>> {
        child_where(self.0, Kind::is_term)
    }

    pub fn group(self) -> Option<GroupPattern<'t>> {
        child(self.0)
    }
}

impl<'t> FilterPattern<'t> {
    pub fn condition(self) -> Option<Node<'t>> {
        child_where(self.0, Kind::is_expression)
    }
}

impl<'t> BindPattern<'t> {
    pub fn is_let(self) -> bool {
        self.keyword().text().eq_ignore_ascii_case("LET")
    }

    /// Whether it is UNNEST or UNFOLD, which give a row for each part of the value.
    pub fn splits_value(self) -> bool {
        self.0.head().kind() == Kind::Word && !self.is_let()
    }
    pub fn alias(self) -> Option<Alias<'t>> {
        child(self.0)
    }
}

impl<'t> IncludePattern<'t> {
    /// With its `%`.
    pub fn name(self) -> Option<Node<'t>> {
        self.0.child(Kind::SubqueryName)
    }
}

fn is_cell(kind: Kind) -> bool {
    (kind.is_term() && kind != Kind::Variable) || kind == Kind::Undef
}

impl<'t> ValuesBlock<'t> {
    pub fn variables(self) -> impl Iterator<Item = Node<'t>> {
        self.0.all(Kind::Variable)
    }

    /// Each is a [`ValuesRow`] or, without brackets, a single constant or `UNDEF`.
    pub fn rows(self) -> impl Iterator<Item = Node<'t>> {
        self.0.children_where(|kind| kind == Kind::ValuesRow || is_cell(kind))
    }
}

impl<'t> ValuesRow<'t> {
    /// Each is a constant or `UNDEF`.
    pub fn cells(self) -> impl Iterator<Item = Node<'t>> {
        self.0.children_where(is_cell)
    }

    /// Whether no error or placeholder hides how many cells it has.
    pub fn is_complete(self) -> bool {
        self.0.has(Kind::CloseParen)
            && !self.0.has(Kind::Error)
            && !self.0.has(Kind::Placeholder)
            && !self.0.has(Kind::Parameter)
    }
}
