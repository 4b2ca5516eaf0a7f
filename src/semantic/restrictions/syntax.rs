//! The restrictions that one node of the tree shows by itself.

use itertools::Itertools;
use spargebra::algebra::Function;

use crate::dialect::{Profile, Restriction, Restriction::*};
use crate::syntax::ast::{self, AstNode, OperationPart, TemplateRole};
use crate::syntax::builtins::Callee;
use crate::syntax::{Kind, Node};
use crate::text::Span;

/// The restriction that the node falls under, with the text to point at.
pub(super) fn restriction_of(node: Node, engine: &Profile) -> Option<(Restriction, Span)> {
    let whole = |restriction, is_found: bool| is_found.then_some((restriction, node.span()));
    let text = node.text();
    let second = || node.children().nth(1);
    match node.kind() {
        Kind::Boolean => whole(UpperCaseBoolean, text.contains(char::is_uppercase)),
        Kind::String => Some((escape_in(text, engine)?, node.span())),
        Kind::Iri if engine.refuses(MalformedIri) => {
            whole(MalformedIri, !text.contains('\\') && oxiri::IriRef::parse(text.trim_matches(['<', '>'])).is_err())
        }
        Kind::PrefixedName | Kind::Variable if !text.is_ascii() && text.chars().any(|c| c > '\u{FFFF}') => {
            whole(SupplementaryCharacter, true)
        }
        Kind::LanguageTag => whole(LongLanguageTag, text[1..].split('-').any(|part| part.len() > 8)),
        Kind::GroupClause => Some((CommaInGroupBy, node.child(Kind::Comma)?.span())),
        Kind::GraphPattern => whole(EmptyGraphInData, node.child(Kind::Template)?.children().len() == 2),
        Kind::PathRepeat if engine.refuses(PathFromBlankNode) && text.ends_with(['*', '+']) => {
            let triples = ast::Triples::cast(node.parent()?.parent()?)?;
            whole(PathFromBlankNode, triples.subject().text() == "[]" && triples.properties().count() == 1)
        }
        Kind::PrefixedName if text.contains('.') => {
            let local = text.split_once(':')?.1.replace("\\.", "_");
            whole(DotsInName, local.split('.').filter(|part| !part.is_empty()).count() > 2)
        }
        Kind::Literal => in_literal(node, engine),
        Kind::BlankNode | Kind::Collection if node.children().len() == 2 => {
            whole(CommentInEmptyBrackets, text.contains('#'))
        }
        Kind::ReifiedTriple => Some((ReifiedTriples, node.head().span())),
        Kind::OpenTriple | Kind::OpenAnnotation | Kind::Tilde | Kind::Version => whole(Sparql12, true),
        Kind::Unary => whole(DoubleNegation, text.starts_with('!') && second()?.head().kind() == Kind::Bang),
        Kind::Call => in_call(ast::Call::cast(node)?),
        Kind::Arithmetic => signed_product(node),
        Kind::PathNegation if second()?.kind() == Kind::PathInverse => whole(NegatedInverse, true),
        Kind::PathNegation => whole(EmptyNegatedSet, node.children().nth(2)?.kind() == Kind::CloseParen),
        Kind::Triples => in_semicolons(node),
        Kind::BlankNode => in_semicolons(node).filter(|(restriction, _)| *restriction == RepeatedSemicolon),
        Kind::GroupPattern | Kind::Template => in_block(node, engine),
        Kind::ServicePattern => match node.child(Kind::Variable) {
            Some(variable) if engine.refuses(ServiceVariable) => Some((ServiceVariable, variable.span())),
            _ if !engine.refuses(NestedService) => None,
            _ => {
                let is_nested = node.ancestors().skip(1).any(|outer| outer.kind() == Kind::ServicePattern);
                is_nested.then(|| (NestedService, node.head().span()))
            }
        },
        Kind::DescribeClause => whole(DescribeStar, node.has(Kind::Star)),
        Kind::HavingClause | Kind::OrderClause => in_conditions(node, engine),
        Kind::LimitClause | Kind::OffsetClause => {
            whole(HugeCount, node.child(Kind::Integer)?.text().parse::<u64>().is_err())
        }
        Kind::Operation => in_data(ast::Operation::cast(node)?, engine),
        Kind::Root => in_prologue(node, engine),
        _ => None,
    }
}

fn escape_in(string: &str, engine: &Profile) -> Option<Restriction> {
    let quote = string.chars().next()?;
    let is_short = !string.starts_with("\"\"\"") && !string.starts_with("'''");
    let mut escapes = string.split("\\\\").flat_map(|part| part.split('\\').skip(1));
    escapes.find_map(|escape| {
        let restriction = match escape.strip_prefix('u') {
            Some(digits) if digits.bytes().take_while(u8::is_ascii_hexdigit).count() >= 8 => EscapeBeforeDigits,
            Some(digits) => {
                let value = char::from_u32(u32::from_str_radix(digits.get(..4)?, 16).ok()?)?;
                (value == '\\' || (is_short && [quote, '\n', '\r'].contains(&value))).then_some(EscapedSyntax)?
            }
            None => (is_short && escape.starts_with(['"', '\'']) && !escape.starts_with(quote))
                .then_some(EscapedOtherQuote)?,
        };
        engine.refuses(restriction).then_some(restriction)
    })
}

fn in_literal(literal: Node, engine: &Profile) -> Option<(Restriction, Span)> {
    let has_space = literal.children().tuple_windows().any(|(left, right)| left.span().end() < right.span().start());
    let restriction = if literal.child(Kind::LanguageTag).is_some_and(|tag| tag.text().contains("--")) {
        Sparql12
    } else if literal.head().kind() == Kind::Dash && literal.has(Kind::Decimal) && engine.refuses(NegativeDecimal) {
        let place = literal.parent()?.kind();
        matches!(place, Kind::Property | Kind::ValuesBlock | Kind::ValuesRow | Kind::Collection)
            .then_some(NegativeDecimal)?
    } else {
        has_space.then_some(SpaceInLiteral)?
    };
    Some((restriction, literal.span()))
}

fn in_call(call: ast::Call) -> Option<(Restriction, Span)> {
    use Function::*;
    let is_empty = call.arguments().next().is_none() && call.hole().is_none();
    let restriction = match call.builtin()?.callee {
        Callee::Coalesce if is_empty => EmptyCoalesce,
        Callee::Function(Concat) if is_empty => EmptyConcat,
        Callee::Function(LangDir | StrLangDir | HasLang | HasLangDir) => Sparql12,
        Callee::Function(Triple | IsTriple | Subject | Predicate | Object) => Sparql12,
        _ => return None,
    };
    Some((restriction, call.name().span()))
}

/// `?a -1 * 2`, where the standard's lexer takes `-1` for one token.
fn signed_product(sum: Node) -> Option<(Restriction, Span)> {
    let is_signed = |(sign, operand): &(Node, Node)| {
        matches!(sign.kind(), Kind::Plus | Kind::Dash)
            && operand.kind() == Kind::Arithmetic
            && operand.head().kind().is_number()
            && sign.span().end() == operand.span().start()
    };
    let (sign, product) = sum.children().tuple_windows().find(is_signed)?;
    Some((SignedProduct, sign.span().to(product.head().span())))
}

fn in_semicolons(owner: Node) -> Option<(Restriction, Span)> {
    let is_semicolon = |node: &Node| node.kind() == Kind::Semicolon;
    let repeated = owner.children().tuple_windows().find(|(left, right)| is_semicolon(left) && is_semicolon(right));
    match repeated {
        Some((_, second)) => Some((RepeatedSemicolon, second.span())),
        None => {
            let last = owner.children().next_back().filter(is_semicolon)?;
            // A placeholder after it may stand for a property.
            owner
                .next_sibling()
                .is_none_or(|next| next.kind() != Kind::Hole)
                .then(|| (SemicolonWithoutProperty, last.span()))
        }
    }
}

fn in_block(block: Node, engine: &Profile) -> Option<(Restriction, Span)> {
    let is_template = block.kind() == Kind::Template;
    if is_template && block.children().len() == 2 && engine.refuses(EmptyShortConstruct) {
        let query = block.parent().and_then(ast::Query::cast)?;
        return query.construct_template().is_none().then(|| (EmptyShortConstruct, block.span()));
    }
    let before_dots = block.children().tuple_windows().filter(|(_, dot)| dot.kind() == Kind::Dot);
    before_dots.filter(|_| engine.refuses(DotAfterInteger)).find_map(|(statement, dot)| {
        if is_template && statement.kind() == Kind::GraphPattern {
            return Some((DotAfterGraphInData, dot.span()));
        }
        let touching = statement.covering(Span::new(dot.span().start() - 1, dot.span().start()));
        // The dot joins the number, which matters only if a triple follows.
        let is_needed = dot.next_sibling().is_some_and(|next| next.kind() == Kind::Triples);
        (touching.kind() == Kind::Integer && is_needed).then(|| (DotAfterInteger, touching.span()))
    })
}

fn in_conditions(clause: Node, engine: &Profile) -> Option<(Restriction, Span)> {
    let is_aggregate =
        |call: &ast::Call| call.builtin().is_some_and(|known| matches!(known.callee, Callee::Aggregate(_)));
    let bare = clause.children().filter_map(ast::Call::cast).find(is_aggregate);
    if let Some(call) = bare.filter(|_| engine.refuses(UnbracketedAggregate)) {
        return Some((UnbracketedAggregate, call.span()));
    }
    Some((SeveralHavingConditions, ast::HavingClause::cast(clause)?.conditions().nth(1)?.span()))
}

fn in_data(operation: ast::Operation, engine: &Profile) -> Option<(Restriction, Span)> {
    let (data, role) = operation.parts().find_map(|part| match part {
        OperationPart::Template(data, role @ (TemplateRole::InsertData | TemplateRole::DeleteData)) => {
            Some((data, role))
        }
        _ => None,
    })?;
    data.syntax().descendants().find_map(|node| {
        let subject = node.head().kind();
        let restriction = match node.kind() {
            Kind::BlankNode | Kind::BlankLabel if role == TemplateRole::InsertData => BlankNodeInInsertData,
            Kind::Triples if subject.is_number() || matches!(subject, Kind::String | Kind::Literal | Kind::Boolean) => {
                LiteralSubjectInData
            }
            _ => return None,
        };
        engine.refuses(restriction).then(|| (restriction, node.head().span()))
    })
}

fn in_prologue(root: Node, engine: &Profile) -> Option<(Restriction, Span)> {
    let is_declaration = |node: &Node| matches!(node.kind(), Kind::BaseDeclaration | Kind::PrefixDeclaration);
    if engine.refuses(PrefixAfterOperation) {
        let later = root.children().skip_while(|item| item.kind() != Kind::Operation).find(is_declaration)?;
        return Some((PrefixAfterOperation, later.span()));
    }
    let pairs = root.children().tuple_windows();
    let (_, base) =
        pairs.into_iter().find(|(earlier, base)| is_declaration(earlier) && base.kind() == Kind::BaseDeclaration)?;
    Some((BaseAfterDeclaration, base.span()))
}
