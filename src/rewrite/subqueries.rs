//! The named subqueries of Blazegraph and QLever. Each is written out in place of its INCLUDEs.

use itertools::Itertools;

use super::file::File;
use super::report::{Obstacle, Report, Rewrite};
use super::{sample, templates};
use crate::diagnostic::{Edit, Fix};
use crate::dialect::{self, Feature};
use crate::edits;
use crate::edits::{comment_lines, leave_comments, remove};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node, directives};
use crate::text::Span;
use crate::text::wording::excerpt;

/// How much text the copies of one subquery may have together.
const MAX_COPIED_BYTES: usize = 1 << 20;

const HELP: &str = "write the subquery in place of each INCLUDE";

pub fn check(file: &File, report: &mut Report) {
    let includes = file.all::<ast::IncludePattern>().into_group_map_by(|include| include.name().map(Node::text));
    for declaration in file.all::<ast::NamedSubquery>() {
        let Some(name) = declaration.name() else { continue };
        let includes = includes.get(&Some(name.text())).map_or(&[][..], Vec::as_slice);
        let is_leading = declaration.syntax().children().nth(1) == Some(name);
        let feature = if is_leading { Feature::LeadingSubqueries } else { Feature::NamedSubqueries };
        if !file.ties(feature) {
            continue;
        }
        let message = format!(
            "only {} has named subqueries of this form, such as `{}`",
            dialect::names_with(feature),
            excerpt(name.text())
        );
        report.fixable(name.span(), message, HELP, || rewrite(file, declaration, name.text(), includes));
    }
}

fn rewrite<'a>(
    file: &File<'_, 'a>,
    declaration: ast::NamedSubquery<'a>,
    name: &str,
    includes: &[ast::IncludePattern<'a>],
) -> Rewrite {
    let group = declaration.group().ok_or(HELP)?.syntax();
    check_template(file, declaration, group, name, includes)?;
    if includes.is_empty() {
        return Ok(Fix::new_unsafe("Remove the unused subquery", [leave_comments(file, declaration.span())]));
    }
    if includes.iter().any(|include| declaration.span().contains(include.span()))
        || group.text().len() * includes.len() > MAX_COPIED_BYTES
    {
        return Err(Obstacle(HELP));
    }
    if includes.len() > 1 && group.tokens().any(|token| is_random(file, token)) {
        return Err(Obstacle(
            "run the subquery by itself and pass its rows in VALUES, because each copy would give other rows",
        ));
    }

    let removed = with_own_comments(file, declaration.syntax(), includes[0].span());
    let mut edits = vec![remove(file, removed)];
    for (index, include) in includes.iter().enumerate() {
        let indentation = file.lines().indentation(include.span().start());
        let mut comments = include.syntax().inner_comments().to_vec();
        if index == 0 {
            comments.extend(file.tree.comments_in(removed).iter().filter(|comment| !group.span().contains(**comment)));
        }
        let text = comment_lines(file, &comments, indentation) + &copy(file, group, indentation, index);
        edits.push(Edit::replace(include.span(), apart_from_braces(file, include.span(), text)));
    }
    Ok(Fix::new_unsafe("Write out the subquery", edits))
}

fn check_template(
    file: &File,
    declaration: ast::NamedSubquery,
    group: Node,
    name: &str,
    includes: &[ast::IncludePattern],
) -> Result<(), Obstacle> {
    if !file.tree.is_template {
        return Ok(());
    }
    let whole = declaration.span();
    let around = [Span::new(whole.start(), group.span().start()), Span::new(group.span().end(), whole.end())];
    let mut dropped = around.into_iter().chain(includes.iter().map(|include| include.span()));
    let is_in_other_branch = file.tree.control_tags.iter().any(|tag| file.text(*tag).contains(name));
    // A loop around the declaration may define the names that its placeholders use.
    let is_in_block = declaration.syntax().parent().is_some_and(|query| {
        templates::tags(file, query.span())
            .iter()
            .any(|tag| tag.end() <= whole.start() && query.covering(*tag) == query)
    });
    let may_be_included = includes.is_empty() && templates::hides_patterns(file, file.root().span());
    let is_positional =
        group.tokens().any(|token| token.kind() != Kind::SubqueryName && templates::is_positional(token.text()));
    let loses_tags = dropped.any(|span| templates::has_tags(file, span))
        || (includes.is_empty() && templates::has_tags(file, whole));
    if is_in_other_branch || is_in_block || may_be_included || is_positional || loses_tags {
        return Err(Obstacle(templates::IN_THE_WAY));
    }
    Ok(())
}

fn is_random<'a>(file: &File<'_, 'a>, token: Node<'a>) -> bool {
    let is_named = |name: &&str| token.text().eq_ignore_ascii_case(name);
    (token.kind() == Kind::Builtin && ["RAND", "UUID", "STRUUID", "BNODE"].iter().any(is_named))
        || sample::is_sample(file, token)
}

/// The declaration with the comments above it and behind it, if they can have their own lines at the INCLUDE.
fn with_own_comments(file: &File, declaration: Node, include: Span) -> Span {
    let lines = file.lines();
    if !lines.starts_line(include.start()) {
        return declaration.span();
    }
    let above = edits::with_leading_comments(declaration);
    let whole = declaration.trailing_comment().map_or(above, |comment| above.to(comment));
    let before = Span::new(whole.start(), declaration.span().start());
    let is_directive = |comment: &Span| directives::content(file.text(*comment)).is_some();
    if templates::has_tags(file, before) || declaration.leading_comments().iter().any(is_directive) {
        return declaration.span();
    }
    whole
}

/// The text of the group with another indentation. Only the first copy, whose `index` is 0, has the comments.
fn copy(file: &File, group: Node, indentation: &str, index: usize) -> String {
    let lines = file.lines();
    let last = group.children().next_back().unwrap_or(group).span().start();
    // Some authors indent the closing brace like the text before it.
    let [opening, closing] = [group.span().start(), last].map(|offset| lines.indentation(offset));
    let old = if lines.starts_line(last) && closing.len() < opening.len() { closing } else { opening };
    let mut text = String::new();
    let mut copied_to = group.span().start();
    for token in group.tokens() {
        let gap = Span::new(copied_to, token.span().start());
        let between = if index == 0 { file.text(gap).to_owned() } else { without_comments(file, gap) };
        text.push_str(&reindented(&between, old, indentation));
        text.push_str(token.text());
        // Two blocks of triples cannot share the label of a blank node.
        if index > 0 && token.kind() == Kind::BlankLabel {
            text.push_str(&format!("_copy{}", index + 1));
        }
        copied_to = token.span().end();
    }
    text
}

fn without_comments(file: &File, gap: Span) -> String {
    let mut text = String::new();
    let mut copied_to = gap.start();
    for comment in file.tree.comments_in(gap) {
        let removed = edits::removal(file.lines(), *comment).span;
        text.push_str(file.text(Span::new(copied_to, removed.start())));
        copied_to = removed.end();
    }
    text + file.text(Span::new(copied_to, gap.end()))
}

/// Replaces the indentation `old` with `new` after each line break in the text between two tokens.
fn reindented(gap: &str, old: &str, new: &str) -> String {
    let mut text = String::new();
    let breaks = gap.matches('\n').count();
    for (index, line) in gap.split('\n').enumerate() {
        if index == 0 {
            text.push_str(line);
            continue;
        }
        text.push('\n');
        let is_before_token = index == breaks;
        if line.trim().is_empty() && !is_before_token {
            text.push_str(line.trim_start_matches([' ', '\t']));
            continue;
        }
        let shared = line.bytes().zip(old.bytes()).take_while(|(own, old)| own == old).count();
        text.push_str(new);
        text.push_str(&line[shared..]);
    }
    text
}

/// In a template, `{{` and `}}` would enclose a placeholder.
fn apart_from_braces(file: &File, replaced: Span, text: String) -> String {
    let source = file.source.text();
    let before = if source[..replaced.start()].ends_with('{') { " " } else { "" };
    let after = if source[replaced.end()..].starts_with('}') { " " } else { "" };
    format!("{before}{text}{after}")
}
