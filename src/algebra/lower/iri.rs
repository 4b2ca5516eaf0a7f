//! BASE, PREFIX, and the IRIs that they expand.

use std::borrow::Cow;

use super::Lowerer;
use super::escapes::Quoted;
use super::placeholders::is_iri_to_fill_in;
use crate::algebra::{Iri, IriForm, IriUse, Prefix, PrefixOrigin, TermKind};
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::Span;
use crate::vocabulary::{self, has_scheme};

/// The prefix and the local name. On text this short, a plain loop is faster than `split_once`.
fn split_prefixed_name(name: &str) -> (&str, &str) {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (&name[..colon], &name[colon + 1..]),
        None => ("", ""),
    }
}

impl<'t> Lowerer<'t> {
    pub(super) fn declare_base(&mut self, declaration: ast::BaseDeclaration<'t>) {
        let Some(written) = declaration.iri() else { return };
        self.document.base = if self.is_placeholder(written) {
            self.gap(written.span());
            oxiri::Iri::parse(vocabulary::UNKNOWN_BASE.to_owned()).ok()
        } else {
            let base = self.resolve(written).into_owned();
            has_scheme(&base).then(|| oxiri::Iri::parse_unchecked(base))
        };
    }

    pub(super) fn declare_prefix(&mut self, declaration: ast::PrefixDeclaration<'t>) {
        let Some(name) = declaration.name() else { return };
        if name.kind() != Kind::PrefixedName {
            self.gap(name.span()).prologue = true;
            return;
        }
        let written = declaration.namespace();
        let namespace = match written {
            Some(iri) if iri.kind() == Kind::Iri && !self.is_placeholder(iri) => Some(self.resolve(iri).into_owned()),
            Some(placeholder) => {
                self.gap(placeholder.span());
                None
            }
            None => None,
        };
        let origin = PrefixOrigin::File { declaration: declaration.span(), iri: written.unwrap_or(name).span() };
        self.add_prefix(name.text().trim_end_matches(':'), name.span().start(), namespace, origin);
    }

    /// `start` is the offset of the name. Returns the index of the prefix.
    fn add_prefix(&mut self, name: &'t str, start: usize, namespace: Option<String>, origin: PrefixOrigin) -> usize {
        let index = self.document.prefixes.len();
        self.document.prefixes.push(Prefix { name: Span::new(start, start + name.len()), namespace, origin });
        self.prefixes.insert(name, index);
        index
    }

    /// Records the use of a prefixed name, and returns the index of its prefix.
    pub(super) fn use_prefix(&mut self, name: &'t str, span: Span) -> usize {
        let index = match self.prefixes.get(name) {
            Some(&index) => index,
            None => {
                let namespace = self.settings.namespace(name).or_else(|| self.settings.likely_namespace(name));
                let origin = if namespace.is_some() { PrefixOrigin::Assumed } else { PrefixOrigin::Undeclared };
                self.add_prefix(name, span.start(), namespace.map(str::to_owned), origin)
            }
        };
        self.document.iris.push(IriUse { span, form: IriForm::Prefixed(index) });
        index
    }

    pub(super) fn prefixed_name(&mut self, token: Node<'t>) -> TermKind {
        let (prefix, local) = split_prefixed_name(token.text());
        let index = self.use_prefix(prefix, token.span());
        let length = self.document.prefixes[index].namespace.as_ref().map_or(0, String::len);
        if !self.charge_budget(length, token.span()) {
            return TermKind::Opaque;
        }
        let Some(namespace) = &self.document.prefixes[index].namespace else { return TermKind::Opaque };
        let mut iri = String::with_capacity(namespace.len() + local.len());
        iri.push_str(namespace);
        if local.bytes().any(|byte| matches!(byte, b'\\' | b':')) {
            iri.extend(local.split('\\'));
            if local.contains(':') {
                self.document.names_with_colon.push((token.span(), index));
            }
        } else {
            iri.push_str(local);
        }
        TermKind::Iri(Iri::new(iri))
    }

    pub(super) fn full_iri(&mut self, token: Node<'t>) -> TermKind {
        let iri = self.resolve(token);
        if has_scheme(&iri) {
            self.document.iris.push(IriUse { span: token.span(), form: IriForm::Full });
        }
        TermKind::Iri(Iri::new(iri.into_owned()))
    }

    /// Unescapes an IRI and resolves it against the base. Stores do not check IRIs against RFC 3987, so nor does this.
    fn resolve(&mut self, token: Node<'t>) -> Cow<'t, str> {
        let written = token.text().trim_start_matches('<');
        let start = token.span().end() - written.len();
        let iri = self.unescape(written.trim_end_matches('>'), start, Quoted::Iri);
        let base_length = self.document.base.as_ref().map_or(0, |base| base.len());
        if has_scheme(&iri) || !self.charge_budget(base_length, token.span()) {
            return iri;
        }
        match &self.document.base {
            Some(base) => Cow::Owned(base.resolve_unchecked(&iri).into_inner()),
            None if is_iri_to_fill_in(&iri, self.settings.templates) => iri,
            None => {
                self.document.iris.push(IriUse { span: token.span(), form: IriForm::Unresolved });
                iri
            }
        }
    }
}
