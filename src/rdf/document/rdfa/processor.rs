//! Walks the elements of a page and makes triples. The step numbers are those of RDFa Core, section 7.5.

use indexmap::IndexMap;
use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, Literal, NamedNode, NamedNodeRef, NamedOrBlankNode, Term, Triple};

use super::copying::copy_properties;
use super::literals::{Markup, inner_markup, temporal_datatype};
use super::names::Names;
use crate::rdf::document::error::DocumentError;
use crate::rdf::document::html::{Element, NodeId, Tree};
use crate::rdf::document::limits::{Budget, size_of_triple};
use crate::text::limits::with_stack_for_level;

const USES_VOCABULARY: NamedNodeRef = NamedNodeRef::new_unchecked("http://www.w3.org/ns/rdfa#usesVocabulary");

type Resource = NamedOrBlankNode;
type Result<T = ()> = std::result::Result<T, DocumentError>;

/// Adds the page's triples to `triples`. After an error, it holds those found before.
pub fn extract(tree: &Tree, base: &str, triples: &mut Vec<Triple>) -> Result {
    let document = Resource::from(NamedNode::new_unchecked(base));
    let mut processor = Processor {
        tree,
        document: document.clone(),
        names: Names::new(base),
        lists: Vec::new(),
        triples,
        budget: Budget::default(),
    };
    let context = Context { subject: &document, object: &document, incomplete: &[], language: None, vocabulary: None };
    processor.open_lists();
    processor.visit_children(Tree::DOCUMENT, context)?;
    processor.close_lists(&document)?;
    copy_properties(processor.triples, &mut processor.budget)
}

/// What an element inherits from its ancestors.
#[derive(Clone, Copy)]
struct Context<'a> {
    /// The subject of the incomplete triples.
    subject: &'a Resource,
    /// The subject of an element that names none.
    object: &'a Resource,
    incomplete: &'a [Incomplete],
    language: Option<&'a str>,
    vocabulary: Option<&'a str>,
}

/// A `rel` or `rev` without a target. The subjects of the elements inside it are its targets.
enum Incomplete {
    Forward(NamedNode),
    Reverse(NamedNode),
    /// `owner` is an index into `Processor::lists`.
    InList {
        owner: usize,
        predicate: NamedNode,
    },
}

/// The RDFa attributes of an element. Those that name one resource are resolved.
struct Attributes<'a> {
    about: Option<Resource>,
    /// From `resource`, `href` or `src`.
    target: Option<Resource>,
    rel: Option<Vec<&'a str>>,
    rev: Option<Vec<&'a str>>,
    property: Option<&'a str>,
    types: Option<&'a str>,
    content: Option<&'a str>,
    datatype: Option<&'a str>,
    in_list: bool,
}

impl Attributes<'_> {
    fn has_relation(&self) -> bool {
        self.rel.is_some() || self.rev.is_some()
    }
}

/// The resources that an element speaks of.
struct Resources {
    subject: Resource,
    /// The target of `rel` and `rev`, and the subject for the elements inside.
    object: Option<Resource>,
    /// The resource that `typeof` applies to.
    typed: Option<Resource>,
}

struct Processor<'a> {
    tree: &'a Tree,
    document: Resource,
    names: Names<'a>,
    /// For each subject that is open, its `inlist` members by predicate. The last belongs to `Context::object`.
    lists: Vec<IndexMap<NamedNode, Vec<Term>>>,
    triples: &'a mut Vec<Triple>,
    budget: Budget,
}

impl<'a> Processor<'a> {
    fn visit_children(&mut self, parent: NodeId, context: Context) -> Result {
        let tree = self.tree;
        for child in tree.children(parent) {
            if let Some(element) = tree.element(*child) {
                let declared = self.names.declare(element);
                with_stack_for_level(|| self.visit(*child, element, context))?;
                self.names.undeclare(declared);
            }
        }
        Ok(())
    }

    fn visit(&mut self, node: NodeId, element: &'a Element, inherited: Context) -> Result {
        // Steps 2 and 4.
        let own_vocabulary = element.attribute("vocab").map(str::trim_ascii).map(|vocabulary| match vocabulary {
            "" => None,
            _ => Some(self.names.iri(vocabulary)),
        });
        let mut context = inherited;
        if let Some(vocabulary) = &own_vocabulary {
            context.vocabulary = vocabulary.as_ref().map(NamedNode::as_str);
            if let Some(vocabulary) = vocabulary {
                self.emit(self.document.clone(), USES_VOCABULARY, vocabulary.clone())?;
            }
        }
        if let Some(language) = element.attribute("xml:lang").or(element.attribute("lang")) {
            context.language = Some(language);
        }

        let attributes = self.attributes(node, element, context);
        let Some(Resources { subject, mut object, typed }) = resources(&attributes, context) else {
            return self.visit_children(node, context);
        };

        // Step 7.
        if let Some(typed) = &typed {
            for word in attributes.types.unwrap_or_default().split_ascii_whitespace() {
                if let Some(class) = self.names.class(word, context.vocabulary) {
                    self.emit(typed.clone(), rdf::TYPE, class)?;
                }
            }
        }

        // Step 8.
        let has_new_subject = subject != *context.object;
        if has_new_subject {
            self.open_lists();
        }

        // Steps 9 and 10.
        let mut incomplete = self.relations(&attributes, context)?;
        if let Some(object) = &object {
            self.complete(&incomplete, &subject, object)?;
            incomplete.clear();
        } else if attributes.has_relation() {
            object = Some(BlankNode::default().into());
        }

        // Step 11.
        if let Some(property) = attributes.property {
            let value = self.property_value(node, element, &attributes, typed, context);
            for predicate in self.predicates(property.split_ascii_whitespace(), context)? {
                if attributes.in_list {
                    self.add_to_list(self.lists.len() - 1, predicate, value.clone())?;
                } else {
                    self.emit(subject.clone(), predicate, value.clone())?;
                }
            }
        }

        // Step 12.
        self.complete(context.incomplete, context.subject, &subject)?;

        // Steps 13 and 14.
        let inner = Context { subject: &subject, object: &subject, incomplete: &incomplete, ..context };
        if let Some(object) = &object {
            self.open_lists();
            self.visit_children(node, Context { object, ..inner })?;
            self.close_lists(object)?;
        } else {
            self.visit_children(node, inner)?;
        }
        if has_new_subject {
            self.close_lists(&subject)?;
        }
        Ok(())
    }

    fn attributes(&mut self, node: NodeId, element: &'a Element, context: Context) -> Attributes<'a> {
        let property = element.attribute("property");
        // Beside `property`, a plain word such as `nofollow` is meant for HTML and not for RDFa.
        let relation = |name| {
            let mut words: Vec<&str> = element.attribute(name)?.split_ascii_whitespace().collect();
            if property.is_some() {
                words.retain(|word| word.contains(':'));
            }
            if property.is_some() && words.is_empty() { None } else { Some(words) }
        };
        let link = element.attribute("href").or(element.attribute("src"));
        let target = element.attribute("resource").and_then(|value| self.names.resource(value));
        let mut attributes = Attributes {
            about: element.attribute("about").and_then(|value| self.names.resource(value)),
            target: target.or_else(|| Some(self.names.iri(link?).into())),
            rel: relation("rel"),
            rev: relation("rev"),
            property,
            types: element.attribute("typeof"),
            content: element.attribute("content"),
            datatype: element.attribute("datatype"),
            in_list: element.attribute("inlist").is_some(),
        };
        // The root is about the document, and `<head>` and `<body>` are about what the root is about.
        let is_root = self.tree.parent(node) == Some(Tree::DOCUMENT);
        let has_implied_subject = if attributes.target.is_none() {
            is_root || element.is("head") || element.is("body")
        } else {
            is_root && (attributes.has_relation() || target_is_value(&attributes))
        };
        if attributes.about.is_none() && has_implied_subject {
            attributes.about = Some(context.object.clone());
        }
        attributes
    }

    fn predicates<'w>(&mut self, words: impl Iterator<Item = &'w str>, context: Context) -> Result<Vec<NamedNode>> {
        let mut predicates = Vec::new();
        for word in words {
            if let Some(predicate) = self.names.predicate(word, context.vocabulary) {
                self.budget.charge(predicate.as_str().len())?;
                predicates.push(predicate);
            }
        }
        Ok(predicates)
    }

    /// The triples of `rel` and `rev`, without their target.
    fn relations(&mut self, attributes: &Attributes, context: Context) -> Result<Vec<Incomplete>> {
        let mut relations = Vec::new();
        for predicate in self.predicates(attributes.rel.iter().flatten().copied(), context)? {
            if attributes.in_list {
                let owner = self.lists.len() - 1;
                // The list exists even if it gets no member.
                self.lists[owner].entry(predicate.clone()).or_default();
                relations.push(Incomplete::InList { owner, predicate });
            } else {
                relations.push(Incomplete::Forward(predicate));
            }
        }
        let reverse = self.predicates(attributes.rev.iter().flatten().copied(), context)?;
        relations.extend(reverse.into_iter().map(Incomplete::Reverse));
        Ok(relations)
    }

    fn complete(&mut self, relations: &[Incomplete], subject: &Resource, target: &Resource) -> Result {
        for relation in relations {
            match relation {
                Incomplete::Forward(predicate) => self.emit(subject.clone(), predicate.clone(), target.clone())?,
                Incomplete::Reverse(predicate) => self.emit(target.clone(), predicate.clone(), subject.clone())?,
                Incomplete::InList { owner, predicate } => {
                    self.add_to_list(*owner, predicate.clone(), target.clone().into())?;
                }
            }
        }
        Ok(())
    }

    /// Step 11, with the additions of HTML+RDFa for `datetime`, `<time>` and `rdf:HTML`.
    fn property_value(
        &mut self,
        node: NodeId,
        element: &Element,
        attributes: &Attributes,
        typed: Option<Resource>,
        context: Context,
    ) -> Term {
        let tree = self.tree;
        let datetime = element.attribute("datetime");
        let text = || attributes.content.or(datetime).map_or_else(|| tree.text(node), str::to_owned);
        let plain = |text: String| match context.language {
            Some(language) if !language.is_empty() => {
                Literal::new_language_tagged_literal_unchecked(text, language.to_ascii_lowercase())
            }
            _ => Literal::new_simple_literal(text),
        };
        if let Some(datatype) = attributes.datatype {
            let Some(datatype) = self.names.predicate(datatype.trim_ascii(), context.vocabulary) else {
                return plain(text()).into();
            };
            let value = if datatype == rdf::XML_LITERAL {
                inner_markup(tree, node, Markup::Xml)
            } else if datatype == rdf::HTML {
                inner_markup(tree, node, Markup::Html)
            } else {
                text()
            };
            return Literal::new_typed_literal(value, datatype).into();
        }
        if attributes.content.is_some() {
            return plain(text()).into();
        }
        if datetime.is_some() || element.is("time") {
            let text = text();
            return match temporal_datatype(&text) {
                Some(datatype) => Literal::new_typed_literal(text, datatype).into(),
                None => plain(text).into(),
            };
        }
        match (&attributes.target, typed) {
            (Some(target), _) if !attributes.has_relation() => target.clone().into(),
            (_, Some(typed)) if attributes.about.is_none() && element.attribute("about").is_none() => typed.into(),
            _ => plain(text()).into(),
        }
    }

    fn open_lists(&mut self) {
        self.lists.push(IndexMap::new());
    }

    fn add_to_list(&mut self, owner: usize, predicate: NamedNode, member: Term) -> Result {
        let triple = Triple::new(BlankNode::default(), predicate, member);
        self.budget.charge(size_of_triple(triple.as_ref()))?;
        self.lists[owner].entry(triple.predicate).or_default().push(triple.object);
        Ok(())
    }

    fn close_lists(&mut self, subject: &Resource) -> Result {
        for (predicate, members) in self.lists.pop().unwrap_or_default() {
            let mut rest = Resource::from(rdf::NIL);
            for member in members.into_iter().rev() {
                let cell = BlankNode::default();
                self.emit(cell.clone().into(), rdf::FIRST, member)?;
                self.emit(cell.clone().into(), rdf::REST, rest)?;
                rest = cell.into();
            }
            self.emit(subject.clone(), predicate, rest)?;
        }
        Ok(())
    }

    fn emit(&mut self, subject: Resource, predicate: impl Into<NamedNode>, object: impl Into<Term>) -> Result {
        let triple = Triple::new(subject, predicate, object);
        self.budget.charge(size_of_triple(triple.as_ref()))?;
        self.triples.push(triple);
        Ok(())
    }
}

/// Whether `resource`, `href` or `src` would give the value of `property`, and not the subject.
fn target_is_value(attributes: &Attributes) -> bool {
    attributes.property.is_some() && attributes.content.is_none() && attributes.datatype.is_none()
}

/// Steps 5 and 6. `None` for an element that says nothing, so that its children inherit the context unchanged.
fn resources(attributes: &Attributes, context: Context) -> Option<Resources> {
    let about = attributes.about.clone();
    let target = attributes.target.clone();
    let has_type = attributes.types.is_some();
    let new_blank_node = || Resource::from(BlankNode::default());

    if attributes.has_relation() || target_is_value(attributes) {
        let subject = about.clone().unwrap_or_else(|| context.object.clone());
        if has_type && about.is_none() {
            let typed = target.unwrap_or_else(new_blank_node);
            return Some(Resources { subject, object: Some(typed.clone()), typed: Some(typed) });
        }
        let object = if attributes.has_relation() { target } else { None };
        let typed = if has_type { about } else { None };
        return Some(Resources { subject, object, typed });
    }

    let subject = match about.or(target) {
        Some(subject) => subject,
        None if has_type => new_blank_node(),
        None if attributes.property.is_some() => context.object.clone(),
        None => return None,
    };
    let typed = if has_type { Some(subject.clone()) } else { None };
    Some(Resources { subject, object: None, typed })
}
