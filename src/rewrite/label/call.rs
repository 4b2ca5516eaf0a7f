//! Reads one call of the label service: its languages, and what it looks up.

use itertools::Itertools;

use super::super::file::{File, plain_string};
use super::super::hints::is_hint;
use super::super::templates;
use super::scope;
use crate::algebra::{Column, Form, Group, ScopeKind, Select, Var};
use crate::diagnostic::Rule;
use crate::dialect::engines::blazegraph::SERVICE_PARAMETER;
use crate::edits::with_dot;
use crate::rewrite::report::Obstacle;
use crate::semantic::scopes::group_of;
use crate::settings::Level;
use crate::syntax::ast::{self, AstNode, Block, PropertyItem, Statement};
use crate::syntax::{Kind, Node};
use crate::text::Span;
use crate::vocabulary::wikidata::{LABEL_SERVICE, LABEL_SUFFIXES};

const LANGUAGE_PARAMETER: &str = "http://wikiba.se/ontology#language";
const AUTO_LANGUAGE: &str = "[AUTO_LANGUAGE]";
/// Wikidata's code for a label that is the same in many languages.
const MUL: &str = "mul";
const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
const SCHEMA: &str = "http://schema.org/";
const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";

const NOT_UNDERSTOOD: &str = "the fix needs a block with only languages, and triples like `?item rdfs:label ?name`";

pub struct Call<'a> {
    /// The SERVICE, or the OPTIONAL or group that holds nothing else.
    pub statement: Node<'a>,
    /// The group that `statement` is in.
    pub group: &'a Group,
    /// In the order of preference.
    pub languages: Vec<&'a str>,
    /// The quote around the languages. A program's string may not be able to hold the other one.
    pub quote: char,
    /// Whether it names no label, and so looks up those that the query projects.
    pub is_automatic: bool,
    pub lookups: Vec<Lookup<'a>>,
}

#[derive(Clone, PartialEq)]
pub struct Lookup<'a> {
    pub subject: Subject<'a>,
    /// As it is to be written.
    pub predicate: String,
    pub kind: LookupKind,
    /// The name of the variable to bind.
    pub target: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject<'a> {
    /// Its name.
    Variable(&'a str),
    /// Its text.
    Constant(&'a str),
}

#[derive(Clone, Copy, PartialEq)]
pub enum LookupKind {
    /// Wikibase has at most one in each language. Without any, the result is the entity's ID.
    Label,
    /// Wikibase has at most one in each language.
    Description,
    /// Aliases, or any other property. The values in one language are joined with commas.
    List,
}

impl<'a> Call<'a> {
    pub fn read(
        file: &File<'_, 'a>,
        select: &'a Select,
        service: ast::ServicePattern<'a>,
        group: &'a Group,
    ) -> Result<Self, Obstacle> {
        let (statement, group) = with_wrappers(file, service.syntax(), group);
        if templates::has_tags(file, with_dot(statement)) {
            return Err(Obstacle(templates::IN_THE_WAY));
        }
        let mut call =
            Self { statement, group, languages: Vec::new(), quote: '"', is_automatic: false, lookups: Vec::new() };
        for statement in block_of(file, service).ok_or(NOT_UNDERSTOOD)?.statements() {
            let Statement::Triples(triples) = statement else { return Err(Obstacle(NOT_UNDERSTOOD)) };
            if !is_hint(file, triples) {
                call.read_triples(file, triples)?;
            }
        }
        if call.languages.is_empty() {
            return Err(Obstacle("give it its languages first, as in `bd:serviceParam wikibase:language \"en\"`"));
        }
        let has_auto_language = call.languages.contains(&AUTO_LANGUAGE);
        call.languages = call.languages.into_iter().filter(|tag| !["", AUTO_LANGUAGE].contains(tag)).unique().collect();
        if call.languages.is_empty() && has_auto_language {
            call.languages.push("en");
        }
        if file.settings.level(Rule::MissingMul) != Level::Off {
            // The language of the reader came before `mul`, so those that stand in for it do too.
            call.languages.retain(|language| !has_auto_language || *language != MUL);
            call.languages.extend((!call.languages.contains(&MUL)).then_some(MUL));
        }
        call.is_automatic = call.lookups.is_empty();
        if call.is_automatic {
            call.lookups = automatic_lookups(file, select, group)?;
        }
        Ok(call)
    }

    fn read_triples(&mut self, file: &File<'_, 'a>, triples: ast::Triples<'a>) -> Result<(), Obstacle> {
        let has_parameters = file.is_iri(triples.subject(), SERVICE_PARAMETER);
        for item in triples.properties() {
            let PropertyItem::Property(property) = item else { return Err(Obstacle(templates::IN_THE_WAY)) };
            for object in property.objects() {
                if !has_parameters {
                    self.lookups.push(manual_lookup(file, triples.subject(), property.verb(), object.term)?);
                } else if file.is_iri(property.verb(), LANGUAGE_PARAMETER) {
                    let (quote, list) =
                        plain_string(object.term).ok_or("write its languages as a plain string first")?;
                    self.quote = quote;
                    for language in list.split(',').map(str::trim) {
                        check_language(language)?;
                        self.languages.push(language);
                    }
                }
            }
        }
        Ok(())
    }
}

pub fn languages_without_mul<'a>(file: &File<'_, 'a>) -> Vec<Span> {
    let last_list = |service: ast::ServicePattern<'a>| {
        let properties = service.syntax().descendants().filter_map(ast::Property::cast);
        let lists = properties
            .filter(|property| file.is_iri(property.verb(), LANGUAGE_PARAMETER))
            .flat_map(ast::Property::objects);
        let lists = lists.map(|list| list.term).collect_vec();
        let is_known = |list: &Node| list.kind() == Kind::String && !list.text().contains(['{', '%', '$']);
        let has_mul = |list: &Node| list.text().split(|c: char| !c.is_alphanumeric()).any(|language| language == MUL);
        let last = lists.last().filter(|list| !list.text().ends_with("\"\"") && !list.text().ends_with("''"))?;
        lists.iter().all(|list| is_known(list) && !has_mul(list)).then(|| last.span())
    };
    file.services(LABEL_SERVICE).filter_map(last_list).collect()
}

/// In a format string, the block may have been read as a group inside a group.
fn block_of<'a>(file: &File, service: ast::ServicePattern<'a>) -> Option<Block<'a>> {
    let block = Block::from(service.group()?);
    let only = block.statements().exactly_one().ok().map(AstNode::syntax);
    let inner = only.filter(|only| file.has_doubled_braces && only.kind() == Kind::GroupPattern);
    inner.map_or(Some(block), Block::cast)
}

/// A placeholder is copied as if it were one language, unless it looks like a list or cannot be copied.
fn check_language(language: &str) -> Result<(), Obstacle> {
    let lower_case = language.to_lowercase();
    let is_list = ["langs", "languages", "list", "join", "codes", "locales", "fallback", "{%"]
        .iter()
        .any(|word| lower_case.contains(word));
    let is_cut = language.matches(['{', '(']).count() != language.matches(['}', ')']).count();
    if is_list || is_cut || templates::is_positional(language) {
        return Err(Obstacle(
            "write one OPTIONAL for each language by hand, because a placeholder stands for the languages",
        ));
    }
    Ok(())
}

/// `OPTIONAL { SERVICE … }` is a common way to make the service run late. It labels the rows of the group around it.
fn with_wrappers<'a>(file: &File<'_, 'a>, mut statement: Node<'a>, mut group: &'a Group) -> (Node<'a>, &'a Group) {
    let mut outermost = (statement, group);
    loop {
        let scope = file.document.scopes[group.scope];
        let is_alone = statement.parent().and_then(Block::cast).is_some_and(|block| block.statements().count() == 1);
        let wrapper = match scope.kind {
            ScopeKind::Group => statement.parent(),
            ScopeKind::Optional => statement.parent().and_then(Node::parent),
            _ => None,
        };
        match (wrapper, scope.parent.and_then(|parent| group_of(file, parent))) {
            (Some(wrapper), Some(outer)) if is_alone && outer.span.contains(wrapper.span()) => {
                statement = wrapper;
                group = outer;
                let is_half_of_braces = wrapper.kind() == Kind::GroupPattern && !wrapper.text().starts_with("{{");
                if !(file.has_doubled_braces && is_half_of_braces) {
                    outermost = (statement, group);
                }
            }
            _ => return outermost,
        }
    }
}

fn manual_lookup<'a>(
    file: &File<'_, 'a>,
    subject: Node<'a>,
    verb: Node<'a>,
    object: Node<'a>,
) -> Result<Lookup<'a>, Obstacle> {
    let subject = match subject.kind() {
        Kind::Variable => Subject::Variable(&subject.text()[1..]),
        kind if kind.is_iri() && !templates::is_positional(subject.text()) => Subject::Constant(subject.text()),
        _ => return Err(Obstacle(NOT_UNDERSTOOD)),
    };
    let iri = file.iri(verb).filter(|_| object.kind() == Kind::Variable).ok_or(NOT_UNDERSTOOD)?;
    let kind = match (iri.strip_prefix(RDFS), iri.strip_prefix(SCHEMA)) {
        (Some("label"), _) => LookupKind::Label,
        (_, Some("description")) => LookupKind::Description,
        _ => LookupKind::List,
    };
    Ok(Lookup { subject, predicate: verb.text().to_owned(), kind, target: &object.text()[1..] })
}

/// One lookup for each variable that the query projects as it is, and whose name has one of the suffixes.
fn automatic_lookups<'a>(file: &File<'_, 'a>, select: &Select, group: &Group) -> Result<Vec<Lookup<'a>>, Obstacle> {
    let is_remote = |scope| matches!(file.document.scopes[scope].kind, ScopeKind::Service { .. });
    if scope::outwards(file, group.scope).any(is_remote) {
        return Err(Obstacle(
            "name the labels in its block first, because the other endpoint does not see this SELECT",
        ));
    }
    let mut hidden = templates::hidden_patterns(file, select.head).into_iter();
    // The tags of a choice that follow the last variable are outside the SELECT clause.
    let before_pattern = Span::new(select.head.end(), select.pattern.span.start());
    let mut tags = templates::tags(file, before_pattern).iter().map(|tag| file.text(*tag));
    if hidden.next().is_some() || tags.any(|tag| LABEL_SUFFIXES.iter().any(|suffix| tag.contains(suffix))) {
        return Err(Obstacle(templates::IN_THE_WAY));
    }

    let lookup = |var: Var| {
        let target = file.variable(var).name.as_str();
        let (stem, suffix) = LABEL_SUFFIXES.iter().find_map(|suffix| Some((target.strip_suffix(suffix)?, *suffix)))?;
        let (kind, predicate) = match suffix {
            "AltLabel" => (LookupKind::List, file.write_iri("skos", SKOS, "altLabel")),
            "Description" => (LookupKind::Description, file.write_iri("schema", SCHEMA, "description")),
            _ => (LookupKind::Label, file.write_iri("rdfs", RDFS, "label")),
        };
        Some(Lookup { subject: Subject::Variable(stem), predicate, kind, target })
    };
    Ok(projected(file, select).into_iter().unique().filter_map(lookup).collect())
}

/// For Blazegraph, CONSTRUCT projects the variables of its template.
fn projected(file: &File, select: &Select) -> Vec<Var> {
    let mut variables = Vec::new();
    match file.document.query().filter(|query| std::ptr::eq(&query.select, select)).map(|query| &query.form) {
        Some(Form::Construct(template)) => {
            for triple in template.triples() {
                triple.each_variable(&mut |var, _| variables.push(var));
            }
        }
        Some(Form::Ask | Form::Describe(_)) => {}
        _ if select.projection.is_none() => {
            let is_bound = |var: &Var| scope::certainty_in(file, &select.pattern, &file.variable(*var).name).is_some();
            let is_label = |var: &Var| LABEL_SUFFIXES.iter().any(|suffix| file.variable(*var).name.ends_with(suffix));
            variables.extend(select.projected().into_iter().filter(is_label).filter(is_bound));
        }
        _ => {
            let plain = select.columns().iter().filter(|column| matches!(column, Column::Variable(_)));
            variables.extend(plain.map(|column| column.target().var));
        }
    }
    variables
}
