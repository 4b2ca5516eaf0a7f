//! Expands the abbreviations for triples: `;`, `,`, `[ ]`, `( )`, `<< >>` and `{| |}`.
//!
//! Each function adds the triples that it finds to `out`.

use oxrdf::NamedNodeRef;
use oxrdf::vocab::rdf;

use super::Lowerer;
use crate::algebra::{Element, ElementKind, Iri, Path, PathKind, Term, TermKind, Triple};
use crate::syntax::Node;
use crate::syntax::ast::{self, AnnotationItem, AstNode, CompoundTerm, PropertyItem};
use crate::text::Span;

fn iri(iri: NamedNodeRef<'static>, span: Span) -> Term {
    Term::new(span, TermKind::Iri(Iri::constant(iri)))
}

fn link(predicate: NamedNodeRef<'static>, span: Span) -> Path {
    Path { span, kind: PathKind::Link(iri(predicate, span)) }
}

/// About how much memory a copy of the term takes.
fn term_bytes(term: &Term) -> usize {
    match &term.kind {
        TermKind::Iri(iri) => iri.as_str().len(),
        TermKind::Literal(literal) => literal.value().len() + literal.datatype().as_str().len(),
        TermKind::Triple(triple) => triple_bytes(&triple.subject, &triple.path, &triple.object),
        TermKind::Variable(_) | TermKind::Opaque => 0,
    }
}

fn path_bytes(path: &Path) -> usize {
    let content = match &path.kind {
        PathKind::Link(term) => term_bytes(term),
        PathKind::AnyBut(terms) => terms.iter().map(|term| size_of::<Term>() + term_bytes(term)).sum(),
        PathKind::Inverse(inner) | PathKind::Repeat(inner, _) => path_bytes(inner),
        PathKind::Sequence(parts) | PathKind::Alternative(parts) => parts.iter().map(path_bytes).sum(),
    };
    size_of::<Path>() + content
}

fn triple_bytes(subject: &Term, path: &Path, object: &Term) -> usize {
    term_bytes(subject) + path_bytes(path) + term_bytes(object)
}

impl<'t> Lowerer<'t> {
    pub(super) fn triples(&mut self, triples: ast::Triples<'t>, out: &mut Vec<Element>) {
        let subject = self.graph_node(triples.subject(), out);
        self.properties(&subject, triples.properties(), out);
    }

    fn add_triple(&mut self, subject: &Term, path: Path, object: Term, out: &mut Vec<Element>) {
        if self.charge_budget(size_of::<Element>() + term_bytes(subject), object.span) && !self.is_query_hint(subject) {
            self.note_magic_predicate(&path);
            let triple = Triple { subject: subject.clone(), path, object };
            out.push(Element { span: triple.span(), kind: ElementKind::Triple(triple) });
        }
    }

    fn properties(&mut self, subject: &Term, items: impl Iterator<Item = PropertyItem<'t>>, out: &mut Vec<Element>) {
        for item in items {
            match item {
                PropertyItem::Property(property) => self.property(subject, property, out),
                PropertyItem::Hole(hole) => self.hidden_text(hole.span()),
            }
        }
    }

    fn property(&mut self, subject: &Term, property: ast::Property<'t>, out: &mut Vec<Element>) {
        let path = self.path(property.verb());
        for written in property.objects() {
            if !self.has_budget() {
                return;
            }
            // The triple comes before those inside its object, as it does in the text.
            let mut inner = Vec::new();
            let object = self.graph_node(written.term, &mut inner);
            if let Some(edge) = property.edge_properties() {
                let triple = Triple { subject: subject.clone(), path: path.clone(), object: object.clone() };
                self.charge_budget(
                    triple_bytes(subject, &path, &object) + edge.syntax().text().len() * size_of::<Element>(),
                    edge.span(),
                );
                let reifier = self.reify(Term::new(edge.span(), TermKind::Triple(Box::new(triple))), None, &mut inner);
                self.properties(&reifier, edge.properties(), &mut inner);
            }
            // The usual case needs no copy of the path.
            if written.ends_property() {
                self.add_triple(subject, path, object, out);
                out.append(&mut inner);
                return;
            }
            self.annotations(subject, &path, &object, &written, &mut inner);
            self.charge_budget(path_bytes(&path), object.span);
            self.add_triple(subject, path.clone(), object, out);
            out.append(&mut inner);
            if let Some(options) = written.vendor_options() {
                out.push(self.vendor_options(options));
            }
        }
    }

    /// An annotation is about the reifier just before it, or else about a new one.
    fn annotations(
        &mut self,
        subject: &Term,
        path: &Path,
        object: &Term,
        written: &ast::Object<'t>,
        out: &mut Vec<Element>,
    ) {
        let mut previous_reifier = None;
        for item in written.annotations() {
            if !self.charge_budget(triple_bytes(subject, path, object), item.span()) {
                return;
            }
            let triple = Triple { subject: subject.clone(), path: path.clone(), object: object.clone() };
            let stated = Term::new(item.span(), TermKind::Triple(Box::new(triple)));
            match item {
                AnnotationItem::Reifier(reifier) => previous_reifier = Some(self.reify(stated, Some(reifier), out)),
                AnnotationItem::Annotation(annotation) => {
                    let reifier = previous_reifier.take().unwrap_or_else(|| self.reify(stated, None, out));
                    self.properties(&reifier, annotation.properties(), out);
                }
            }
        }
    }

    /// A subject or an object, which may stand for triples of its own.
    fn graph_node(&mut self, node: Node<'t>, out: &mut Vec<Element>) -> Term {
        match CompoundTerm::cast(node) {
            Some(CompoundTerm::BlankNode(blank)) if blank.has_properties() => {
                let term = self.anonymous_blank_node("[ … ]", blank.span());
                self.properties(&term, blank.properties(), out);
                term
            }
            Some(CompoundTerm::Collection(collection)) => self.collection(collection, out),
            Some(CompoundTerm::ReifiedTriple(reified)) => {
                let stated = Term::new(reified.span(), self.inner_triple(reified.triple(), out));
                self.reify(stated, reified.reifier(), out)
            }
            _ => self.simple_term(node),
        }
    }

    /// Adds a chain of `rdf:first` and `rdf:rest`, and returns its first cell.
    fn collection(&mut self, collection: ast::Collection<'t>, out: &mut Vec<Element>) -> Term {
        const CELL: &str = "( … )";
        let span = collection.span();
        let mut members = collection.members().peekable();
        if members.peek().is_none() {
            return iri(rdf::NIL, span);
        }
        let head = self.anonymous_blank_node(CELL, span);
        let mut cell = head.clone();
        while let Some(member) = members.next() {
            let first = self.graph_node(member, out);
            self.add_triple(&cell, link(rdf::FIRST, span), first, out);
            let is_last = members.peek().is_none();
            let rest = if is_last { iri(rdf::NIL, span) } else { self.anonymous_blank_node(CELL, span) };
            self.add_triple(&cell, link(rdf::REST, span), rest.clone(), out);
            cell = rest;
        }
        head
    }

    /// The triple between `<<` and `>>`, or `<<(` and `)>>`. It is opaque if a syntax error left it incomplete.
    pub(super) fn inner_triple(&mut self, triple: Option<ast::InnerTriple<'t>>, out: &mut Vec<Element>) -> TermKind {
        let Some(triple) = triple else { return TermKind::Opaque };
        TermKind::Triple(Box::new(Triple {
            subject: self.graph_node(triple.subject, out),
            path: self.path(triple.verb),
            object: self.graph_node(triple.object, out),
        }))
    }

    /// Adds `reifier rdf:reifies <<( stated )>>` and returns the reifier.
    fn reify(&mut self, stated: Term, reifier: Option<ast::Reifier<'t>>, out: &mut Vec<Element>) -> Term {
        let reifier = match reifier.and_then(ast::Reifier::name) {
            Some(name) => self.simple_term(name),
            None => self.unnamed_reifier(stated.span),
        };
        self.add_triple(&reifier, link(rdf::REIFIES, stated.span), stated, out);
        reifier
    }
}
