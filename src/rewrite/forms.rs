//! The syntax that the parser records as an extension, and the functions that are called by a keyword.

use itertools::Itertools;

use super::file::File;
use super::report::{Obstacle, Report};
use super::{paths, templates};
use crate::algebra::Role;
use crate::diagnostic::{Edit, Fix};
use crate::dialect::{self, Feature};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::Span;
use crate::text::wording::excerpt;

pub fn check(file: &File, report: &mut Report) {
    for &(feature, span) in &file.tree.extensions {
        // `subqueries` reports the named subqueries of both kinds.
        let is_reported = file.ties(feature) && feature != Feature::LeadingSubqueries;
        let Some(form) = feature.form().filter(|_| is_reported) else { continue };
        let message = format!("{} is an extension of {}", form.name, dialect::names_with(feature));
        let token = file.root().covering(span);
        let Some(node) = token.parent() else { continue };
        let is_plain = node.inner_comments().is_empty() && !templates::has_tags(file, node.span());
        report.fixable(span, message, form.advice, || {
            let fix = match feature {
                Feature::BareExists => filter(file, node),
                Feature::BindingsKeyword => values(file, token),
                _ if !is_plain => None,
                Feature::Let => bind(file, node),
                Feature::LanguagePredicates => language_filter(file, node),
                Feature::PathRanges => ast::PathRepeat::cast(node).and_then(paths::write_out),
                Feature::PathOperators => paths::standard_operator(token),
                _ => None,
            };
            fix.ok_or(Obstacle(form.advice))
        });
    }
    let is_quoted = file.engine().has(Feature::QuotedTriples) && file.ties(Feature::QuotedTriples);
    for triple in file.all::<ast::ReifiedTriple>().filter(|triple| is_quoted && triple.reifier().is_none()) {
        let message = format!("`<< … >>` may be a triple on {}, but is a reifier in SPARQL 1.2", file.engine().engine);
        report.unfixable(
            triple.keyword().span(),
            message,
            "convert the data to RDF 1.2; in DELETE, name the reifier with `~ ?r`",
        );
    }
    let keyword_calls =
        file.all::<ast::Call>().map(ast::Call::name).filter(|name| matches!(name.kind(), Kind::Word | Kind::Verbatim));
    for name in keyword_calls.filter(|name| !file.settings.destination().has_keyword_function(name.text())) {
        let message = format!("`{}` is an extension of {}", excerpt(name.text()), file.engine().engine);
        report.unfixable(name.span(), message, "use a standard function, or one of the new engine");
    }
}

/// A FILTER sees its whole group, and a bare EXISTS only what precedes it.
fn filter(file: &File, exists: Node) -> Option<Fix> {
    let statement = exists.parent()?;
    let names = |node: Node| -> Vec<&str> {
        node.tokens()
            .filter(|token| token.kind() == Kind::Variable)
            .map(|token| &file.text(token.span())[1..])
            .collect()
    };
    let (earlier, later): (Vec<Node>, Vec<Node>) =
        statement.parent()?.children().partition(|other| other.span() <= statement.span());
    let certain = earlier.into_iter().filter(|other| other.kind() == Kind::Triples).flat_map(names).collect_vec();
    let later = later.into_iter().flat_map(names).collect_vec();
    let is_bound_later = names(exists).iter().any(|name| later.contains(name) && !certain.contains(name));
    let keyword = exists.first_token();
    let edit = Edit::replace(keyword.span(), format!("{} {}", file.styled("FILTER"), keyword.text()));
    (!is_bound_later).then(|| Fix::new_unsafe("Add FILTER", [edit]))
}

fn values(file: &File, keyword: Node) -> Option<Fix> {
    let last = keyword.parent()?.all(Kind::Variable).last()?;
    let first = keyword.next_sibling().filter(|first| first.kind() == Kind::Variable)?;
    let edits = [
        Edit::replace(keyword.span(), file.styled("VALUES")),
        Edit::insert(first.span().start(), "("),
        Edit::insert(last.span().end(), ")"),
    ];
    Some(Fix::new_safe("Change to VALUES", edits))
}

/// LET is BIND, unless its variable has a value already.
fn bind(file: &File, statement: Node) -> Option<Fix> {
    let alias = ast::BindPattern::cast(statement)?.alias()?;
    let (variable, value) = (alias.name()?.variable()?, alias.expression()?);
    let occurrences = &file.document.occurrences;
    let target = occurrences.get(occurrences.partition_point(|occurrence| occurrence.span < variable.span()))?;
    let is_new = matches!(target.role, Role::Assigned { earlier: None, .. }) && !file.is_parameter(target.var);
    let edits = [
        Edit::replace(Span::new(statement.span().start(), value.span().start()), file.styled("BIND(")),
        Edit::replace(
            Span::new(value.span().end(), statement.span().end()),
            format!(" {} {})", file.styled("AS"), variable.text()),
        ),
    ];
    is_new.then(|| Fix::new_unsafe("Change to BIND", edits))
}

/// `?s @en@:p ?o` becomes `?s :p ?o FILTER(LANG(?o) = "en")`.
fn language_filter(file: &File, predicate: Node) -> Option<Fix> {
    let property = ast::Property::cast(predicate.parent()?)?;
    let object = property.objects().exactly_one().ok()?.term;
    let triples = predicate.ancestors().find(|node| node.kind() == Kind::Triples)?;
    let tag = predicate.head();
    let test = format!(" {}({}) = \"{}\")", file.styled("FILTER(LANG"), object.text(), tag.text().trim_matches('@'));
    let edits = [Edit::delete(tag.span()), Edit::insert(triples.span().end(), test)];
    (object.kind() == Kind::Variable).then(|| Fix::new_unsafe("Test the language in a FILTER", edits))
}
