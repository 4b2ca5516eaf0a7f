//! Finds the standard forms that an engine refuses.

mod syntax;
use itertools::Itertools;
use rustc_hash::FxHashSet;
use spargebra::algebra::Function;

use self::syntax::restriction_of;
use super::Model;
use super::aliases::alias_in;
use super::prefixes::name_with_colon;
use super::reads::clause_of;
use super::regex_calls::RegexCall;
use super::scopes::{group_of, select_of};
use crate::algebra::{
    Clause, Column, Form, IriForm, IriUse, Occurrence, Operator, PrefixOrigin, Role, ScopeKind, Select,
};
use crate::dialect::{Profile, Restriction, Restriction::*};
use crate::syntax::{Kind, Node};
use crate::text::{Encoding, Span};
use crate::vocabulary::terms::XSD;

type Found = Vec<(Restriction, Span)>;

/// The forms that the engine refuses, in the order of the text.
pub fn refused_by(model: &Model, engine: &Profile) -> Found {
    if engine.restrictions.is_empty() {
        return Vec::new();
    }
    let mut found = Found::new();
    for select in &model.parts.selects {
        in_clauses(model, select, &mut found);
    }
    in_reads(model, &mut found);
    in_calls(model, engine, &mut found);
    // An engine passes the pattern of a SERVICE on, and only has to parse it.
    found.retain(|&(restriction, span)| {
        engine.refuses(restriction) && model.root().enclosing(span, Kind::ServicePattern).is_none()
    });
    for node in model.root().descendants() {
        found.extend(restriction_of(node, engine).filter(|(restriction, _)| engine.refuses(*restriction)));
    }
    in_prefixes(model, engine, &mut found);
    found.extend(forgotten_prefix(model, engine).map(|span| (PrefixOfEarlierOperation, span)));
    // A program that decodes UTF-16 drops the mark.
    let keeps_mark = model.source.has_byte_order_mark() && model.source.encoding() == Encoding::Utf8;
    found.extend(keeps_mark.then_some((ByteOrderMark, Span::at(0))));
    let has_bad_escape = |comment: &&Span| {
        let mut escapes = model.text(**comment).split("\\\\").flat_map(|text| text.split("\\u").skip(1));
        escapes.any(|digits| digits.bytes().take_while(u8::is_ascii_hexdigit).count() < 4)
    };
    found.extend(model.tree.comments.iter().find(has_bad_escape).map(|comment| (EscapeInComment, *comment)));
    found.retain(|(restriction, _)| engine.refuses(*restriction) && is_certain(model, *restriction));
    found.sort_by_key(|(_, span)| *span);
    found
}

/// A template may fill in an IRI, or keep only one of two repeated things.
fn is_certain(model: &Model, restriction: Restriction) -> bool {
    match restriction {
        MalformedIri | BrokenRegex | DotsInName => !model.settings.templates,
        _ => model.tree.control_tags.is_empty(),
    }
}

fn in_clauses(model: &Model, select: &Select, found: &mut Found) {
    let mut selected = FxHashSet::default();
    for column in select.columns() {
        let target = column.target();
        if !selected.insert(target.var) {
            found.push((RepeatedColumn, target.span));
            found.extend(
                alias_in(select, target.var)
                    .filter(|alias| alias.target.span < target.span)
                    .map(|_| (AliasSelectedAgain, target.span)),
            );
        }
        let is_hidden = select.is_grouped() && select.pattern.bindings.contains(target.var);
        if matches!(column, Column::Computed(_)) && is_hidden && !select.grouped.contains(target.var) {
            found.push((AliasOfHiddenVariable, target.span));
            found.extend(select.group_clause.is_none().then_some((AliasOfAggregatedVariable, target.span)));
        }
    }
    if let Some(condition) = select.having.first().filter(|_| select.group_clause.is_none() && !select.is_partial) {
        if select.keys.is_empty() {
            found.push((HavingWithoutGroupBy, condition.span));
        }
        if !select.is_grouped() {
            found.push((HavingWithoutGrouping, condition.span));
        }
    }
    let outermost = model.document.query().filter(|query| std::ptr::eq(&query.select, select));
    let Some(form) = outermost.map(|query| &query.form) else { return };
    if matches!(form, Form::Ask | Form::Construct(_)) {
        found.extend(select.group_clause.map(|clause| (GroupedAskOrConstruct, clause)));
    }
    if matches!(form, Form::Ask) && model.root().covering(select.head).kind() == Kind::Ask {
        let slice = select.limit.or(select.offset).map(|count| count.span);
        let order = select.order.first().map(|key| key.value.span);
        found.extend(select.group_clause.or(order).or(slice).map(|span| (ModifierOnAsk, span)));
    }
}

fn in_reads(model: &Model, found: &mut Found) {
    for read in &model.document.occurrences {
        if matches!(read.role, Role::Assigned { .. } | Role::Listed(_)) && is_bound_left_of_lateral(model, read) {
            found.push((LateralAssignment, read.span));
        }
        let Some(clause @ (Clause::Select | Clause::Having)) = clause_of(read) else { continue };
        let Some(select) = select_of(model, read.scope) else { continue };
        let Some(alias) = alias_in(select, read.var).filter(|_| !select.pattern.bindings.contains(read.var)) else {
            continue;
        };
        let is_key = select.grouped.contains(read.var);
        let is_in_expression = || select.columns().iter().all(|column| column.target().span != read.span);
        if clause == Clause::Having {
            found.extend((!is_key).then_some((HavingReadsAlias, read.span)));
        } else if read.span < alias.target.span && !is_key {
            found.push((AliasReadEarlier, alias.target.span));
        } else if select.is_grouped() && !is_key && is_in_expression() {
            found.push((AliasAfterAggregate, read.span));
        }
    }
}

fn is_bound_left_of_lateral(model: &Model, target: &Occurrence) -> bool {
    let scope = model.document.scopes[target.scope];
    let left = scope.lets_in.filter(|_| scope.kind == ScopeKind::Lateral);
    left.is_some_and(|view| group_of(model, view.scope).is_some_and(|group| group.bindings.had(target.var, view.count)))
}

fn in_calls(model: &Model, engine: &Profile, found: &mut Found) {
    for &call in &model.parts.expressions {
        if let Operator::Function(Function::Custom(iri)) = &call.operator
            && engine.refuses(UnknownFunction)
            && model.document.gaps.first.is_none()
            && iri.as_str().contains('/')
            && !iri.as_str().starts_with(XSD)
            && !engine.plain_functions.iter().any(|known| iri.as_str().starts_with(known))
        {
            let name = model.root().covering(call.span).head();
            found.extend(name.kind().is_iri().then_some((UnknownFunction, name.span())));
        }
        let Some(regex) = RegexCall::of(call).filter(|_| engine.refuses(BrokenRegex)) else { continue };
        found.extend(regex.read_flags().1.and(regex.flags).map(|flags| (BrokenRegex, flags.span)));
        if let Some((pattern, Err(error))) = regex.parse()
            && error.is_error_in_java()
        {
            found.push((BrokenRegex, pattern.span));
        }
    }
}

/// The first use of a prefix that an operation inherits although it has declarations of its own.
fn forgotten_prefix(model: &Model, engine: &Profile) -> Option<Span> {
    if !engine.refuses(PrefixOfEarlierOperation) {
        return None;
    }
    let pairs = model.root().children().tuple_windows();
    let is_start =
        |(end, first): &(Node, Node)| end.kind() == Kind::Semicolon && first.kind() == Kind::PrefixDeclaration;
    let starts: Vec<Span> = pairs.filter(is_start).map(|(end, _)| end.span()).collect();
    let prologue_of = |span: Span| starts.partition_point(|start| *start < span);
    let is_forgotten = |name: &&IriUse| {
        let IriForm::Prefixed(index) = name.form else { return false };
        let prefix = &model.document.prefixes[index];
        matches!(prefix.origin, PrefixOrigin::File { .. })
            && prologue_of(prefix.name) != prologue_of(name.span)
            && engine.namespace(model.text(prefix.name)).is_none()
    };
    model.document.iris.iter().find(is_forgotten).map(|name| name.span)
}

/// Each operation of an update may declare its own prefixes, so only those of the first prologue are compared.
fn in_prefixes(model: &Model, engine: &Profile, found: &mut Found) {
    let end = model.root().children().find(|item| matches!(item.kind(), Kind::Query | Kind::Operation));
    let prefixes = model.document.prefixes.iter().zip(&model.used_prefixes).rev();
    let mut names = FxHashSet::default();
    let mut namespaces = FxHashSet::default();
    for (prefix, &is_used) in prefixes {
        let PrefixOrigin::File { declaration, .. } = prefix.origin else { continue };
        if end.is_some_and(|end| declaration > end.span()) {
            continue;
        }
        let is_shadowed = prefix.namespace.as_ref().is_some_and(|namespace| !namespaces.insert(namespace));
        if !names.insert(model.text(prefix.name)) {
            found.push((RepeatedPrefix, declaration));
        } else if is_shadowed && is_used {
            found.push((ShadowedPrefix, name_with_colon(prefix)));
        }
    }
    for prefix in model.document.prefixes.iter().filter(|prefix| prefix.origin == PrefixOrigin::Assumed) {
        let namespace = prefix.namespace.as_ref().filter(|own| engine.namespace(model.text(prefix.name)) == Some(own));
        if namespace.is_some_and(|namespace| namespaces.contains(namespace)) {
            found.push((ShadowedDefault, prefix.name));
        }
    }
}
