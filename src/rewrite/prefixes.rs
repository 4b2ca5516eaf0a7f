//! The prefixes that the dialect declares, and the declarations of Blazegraph's namespaces that are no longer used.

use itertools::Itertools;

use super::file::File;
use super::report::Report;
use super::templates;
use crate::algebra::{IriForm, PrefixOrigin};
use crate::diagnostic::{Edit, Fix};
use crate::dialect::engines::blazegraph;
use crate::dialect::is_option_prefix;
use crate::edits;
use crate::syntax::ast;
use crate::text::Span;
use crate::text::wording::list;

pub fn check(file: &File, report: &mut Report) {
    // A placeholder could declare any prefix, or use it.
    if !file.document.gaps.prologue {
        check_undeclared(file, report);
    }
    if !templates::hides_patterns(file, file.root().span()) {
        check_unused(file, report);
    }
}

fn check_undeclared(file: &File, report: &mut Report) {
    let is_replaced = report.replaced_text();
    let mut uses: Vec<(&str, &str, Span)> = Vec::new();
    for iri in &file.document.iris {
        let IriForm::Prefixed(index) = iri.form else { continue };
        let prefix = &file.document.prefixes[index];
        let name = file.text(prefix.name);
        if prefix.origin == PrefixOrigin::Assumed
            && let Some(namespace) = prefix.namespace.as_deref()
            && file.engine().namespace(name) == Some(namespace)
            && !file.engine().is_built_in(namespace)
            && file.settings.destination().namespace(name) != Some(namespace)
            && !is_replaced(iri.span)
        {
            uses.push((name, namespace, iri.span));
        }
    }
    let Some((first, _, span)) = uses.iter().copied().min_by_key(|(_, _, span)| *span) else { return };
    let mut prefixes: Vec<(&str, &str)> =
        uses.iter().map(|(name, namespace, _)| (*name, *namespace)).unique().collect();
    prefixes.extend(in_other_branches(file));
    prefixes.sort();
    prefixes.dedup();

    let names = list(prefixes.iter().map(|(name, _)| format!("`{name}:`")), "and");
    let span = Span::new(span.start(), span.start() + first.len() + ":".len());
    let help = "add a PREFIX for each, because other engines do not know them";
    report.fixable(span, format!("only the dialect declares {names}"), help, || {
        Ok(Fix::new_safe("Declare the prefixes", [declare(file, &prefixes)]))
    });
}

/// The undeclared prefixes of the dialect in the branches of a template that are not parsed.
fn in_other_branches(file: &File) -> Vec<(&'static str, &'static str)> {
    let tags = file.tree.control_tags.iter().map(|tag| file.text(*tag));
    let words = tags.flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != ':'));
    let used: Vec<&str> = words.filter_map(|word| Some(word.split_once(':')?.0)).unique().collect();
    let is_declared = |name: &str| {
        file.document
            .prefixes
            .iter()
            .any(|prefix| prefix.origin != PrefixOrigin::Assumed && file.text(prefix.name) == name)
    };
    let is_missing = |(name, namespace): &(&str, &str)| {
        used.contains(name)
            && !is_declared(name)
            && file.namespace(name) == Some(namespace)
            && !file.engine().is_built_in(namespace)
    };
    file.engine().prefixes.iter().copied().filter(is_missing).collect()
}

fn declare(file: &File, prefixes: &[(&str, &str)]) -> Edit {
    let lines = file.lines();
    let root = file.root();
    let keyword = file.styled("PREFIX");
    let last = ast::Root::of(root).prologue().last();
    let indentation = lines.indentation(last.unwrap_or(root).span().start());
    // A program's string that has no line break may not be able to hold one.
    let is_one_line = !file.source.text().contains(['\n', '\r']);
    let separator = if is_one_line { " ".to_owned() } else { format!("{}{indentation}", lines.ending()) };
    let text = prefixes.iter().map(|(name, namespace)| format!("{keyword} {name}: <{namespace}>")).join(&separator);
    // The last declaration may be in a branch of a template, and so may the first line of the query.
    if let Some(tag) = file.tree.control_tags.iter().find(|tag| opens_block(file.text(**tag)))
        && tag.start() < last.unwrap_or(root).span().start()
    {
        return Edit::insert(tag.start(), format!("{text}{separator}"));
    }
    if is_one_line && last.is_none() {
        return Edit::insert(root.span().start(), format!("{text} "));
    }
    let indentation = if last.is_some() { "" } else { indentation };
    edits::add_declaration(lines, root, &format!("{indentation}{text}"))
}

/// Whether a tag starts a choice or a loop.
fn opens_block(tag: &str) -> bool {
    let words = tag.trim_start_matches(|c: char| !c.is_alphabetic());
    tag.starts_with("{{") || ["if", "unless", "for", "case", "list"].iter().any(|word| words.starts_with(word))
}

fn check_unused(file: &File, report: &mut Report) {
    for (prefix, is_used) in file.document.prefixes.iter().zip(&file.used_prefixes) {
        if let PrefixOrigin::File { declaration, .. } = prefix.origin
            && !is_used
            && !is_option_prefix(file.text(prefix.name))
            && prefix.namespace.as_ref().is_some_and(|namespace| namespace.starts_with(blazegraph::NAMESPACE))
            && !file.settings.destination().has_extension(blazegraph::NAMESPACE)
            && !file.tree.control_tags.iter().any(|tag| file.text(*tag).contains(file.text(prefix.name)))
        {
            const HELP: &str = "remove it; nothing uses it";
            report.fixable(declaration, "this declares a namespace of Blazegraph", HELP, || {
                let edit = edits::remove_declaration(file.lines(), file.tree, declaration).ok_or(HELP)?;
                Ok(Fix::new_safe("Remove the declaration", [edit]))
            });
        }
    }
}
