//! The hover text for a variable or an IRI, and the hints that number the lookups.

use itertools::Itertools;

use super::signature::about_function;
use super::symbols::variable_at;
use super::vocabulary::about_term;
use crate::algebra::{Certainty, IriForm, Occurrence, Parts, Role, Var, Visibility};
use crate::analysis::{Analysis, Query};
use crate::explain::narration::{Action, Sentence, narrate};
use crate::safety::{Data, Outline, Part, Proof, Reasons};
use crate::semantic::conformance::names::Names;
use crate::settings::Target;
use crate::syntax::ast::{self, AstNode};
use crate::syntax::{Kind, Node};
use crate::text::limits::with_stack_for;
use crate::text::wording::{list, printable, quote};
use crate::text::{LineIndex, Span};

/// A pattern's place in the plan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// Where the pattern starts; after `;` or `,`, where its own part does.
    pub offset: usize,
    /// Its position among the lookups, counted from 1.
    pub number: usize,
    /// The step in words.
    pub text: String,
}

fn proof(analysis: &Analysis) -> Option<Proof<'_>> {
    if analysis.settings.target == Some(Target::Endpoint) || analysis.is_update() {
        return None;
    }
    analysis.proof(Data::Web)
}

fn sentences(analysis: &Analysis, proof: &Proof) -> Vec<Sentence> {
    proof.plan().map(|plan| narrate(analysis.text(), &analysis.document, &plan)).unwrap_or_default()
}

/// The patterns, numbered in the order that the plan looks them up. There are none without a plan.
pub fn hints(analysis: &Analysis) -> Vec<Hint> {
    analysis.queries().flat_map(hints_in_query).collect()
}

fn hints_in_query(query: Query) -> Vec<Hint> {
    let analysis = query.analysis;
    let sentences = with_stack_for(analysis.depth(), || {
        proof(analysis).map(|proof| sentences(analysis, &proof)).unwrap_or_default()
    });
    let lookups = sentences
        .into_iter()
        .filter(|sentence| matches!(sentence.kind, Action::Lookup | Action::Graph | Action::Service));
    lookups
        .zip(1..)
        .map(|(sentence, number)| Hint {
            offset: query.offset_in_file(start_of_pattern(analysis.root(), sentence.span)),
            number,
            text: sentence.text,
        })
        .collect()
}

/// Where the text of a triple starts. `own` is its predicate and object.
fn start_of_pattern(root: Node, own: Span) -> usize {
    let property = root.enclosing(own, Kind::Property).and_then(ast::Property::cast);
    // After a comma, the triple is only an object.
    if let Some(property) = property
        && let Some(object) = property.syntax().child_before(own.end())
        && property.first_object() != Some(object)
    {
        return object.span().start();
    }
    // Only the first property has the subject before it.
    match root.enclosing(own, Kind::Triples).and_then(ast::Triples::cast) {
        Some(triples) if triples.first_property() == property => triples.span().start(),
        _ => own.start(),
    }
}

/// The span of what is at the offset, and plain text about it.
pub fn hover(analysis: &Analysis, offset: usize) -> Option<(Span, String)> {
    let (query, offset) = analysis.query_at(offset)?;
    let (span, text) = match variable_at(query.analysis, offset) {
        Some(occurrence) => {
            let lines = LineIndex::new(analysis.text());
            let line_of = |span: Span| lines.line_of(query.span_in_file(span).start()) + 1;
            let about = || about_variable(query.analysis, occurrence, &line_of);
            (occurrence.span, with_stack_for(query.analysis.depth(), about))
        }
        None => about_name(query.analysis, offset).or_else(|| about_function(query.analysis, offset))?,
    };
    Some((query.span_in_file(span), text))
}

fn about_name(analysis: &Analysis, offset: usize) -> Option<(Span, String)> {
    let iri = analysis.document.iris.iter().find(|iri| iri.span.touches(offset))?;
    let written = &analysis.text()[iri.span.range()];
    let mut paragraphs = Vec::new();
    let expanded = if let IriForm::Prefixed(index) = iri.form {
        let (_, local) = written.split_once(':')?;
        let Some(namespace) = &analysis.document.prefixes[index].namespace else {
            return Some((iri.span, "The namespace of this prefix is not known.".to_owned()));
        };
        let expanded = format!("{namespace}{}", local.replace('\\', ""));
        paragraphs.push(format!("<{}>", printable(&expanded)));
        expanded
    } else {
        let reference = written.strip_prefix('<')?.strip_suffix('>')?;
        let resolved = analysis.document.base.as_ref().and_then(|base| base.resolve(reference).ok());
        resolved.map_or_else(|| reference.to_owned(), oxiri::Iri::into_inner)
    };
    let names = Names::new(analysis.text(), &analysis.document, &analysis.settings);
    paragraphs.extend(about_term(analysis, &names, &expanded));
    (!paragraphs.is_empty()).then(|| (iri.span, paragraphs.join("\n\n")))
}

/// `line_of` gives the number of the file's line where a span of the query starts.
fn about_variable(analysis: &Analysis, occurrence: &Occurrence, line_of: &dyn Fn(Span) -> usize) -> String {
    let document = &analysis.document;
    let var = occurrence.var;
    let name = &document.variables[var];
    if document.variables.is_parameter(var) {
        return format!("{name} is a parameter: the caller supplies it, so it is always bound.");
    }
    let parts = Parts::of(document);
    let certainty = match occurrence.role {
        Role::Read { sees: Visibility::Bound(certainty), .. } => Some(certainty),
        Role::Read { .. } => None,
        _ => parts
            .groups
            .iter()
            .map(|group| &group.bindings)
            .chain(parts.selects.iter().map(|select| &select.bindings))
            .find_map(|bindings| bindings.certainty(var)),
    };
    let state = match certainty {
        Some(Certainty::Always) => "is always bound",
        Some(Certainty::Computed) => "is bound unless its expression fails",
        Some(Certainty::Maybe) => "may be unbound",
        None => "is not bound here",
    };
    let binders = document.occurrences.iter().filter(|other| other.var == var && other.role.binds());
    let binder_lines = binders.map(|binder| line_of(binder.span)).dedup().collect_vec();
    let place = match binder_lines.len() {
        0 => "It is never bound.".to_owned(),
        count => format!("It is bound on line{} {}.", if count == 1 { "" } else { "s" }, list(&binder_lines, "and")),
    };
    match proof(analysis).and_then(|proof| how_reached(analysis, &proof, var, line_of)) {
        Some(reach) => format!("{name} {state}. {place}\n\n{reach}"),
        None => format!("{name} {state}. {place}"),
    }
}

/// Which lookup gives the variable its values, or why none does.
fn how_reached(analysis: &Analysis, proof: &Proof, var: Var, line_of: &dyn Fn(Span) -> usize) -> Option<String> {
    let document = &analysis.document;
    let causes = proof.causes();
    if let Some(sentence) = sentences(analysis, proof).into_iter().find(|sentence| sentence.binds.contains(&var)) {
        return Some(format!("It is reached by this step of the plan: {}.", sentence.text));
    }
    if let Some(cause) = causes.iter().find(|cause| cause.demand.var == Some(var)) {
        let why = Reasons::new(document, [var].into_iter())
            .of_cause(cause, proof)
            .map(|reason| format!("bound on line {}, but {}", line_of(reason.site), reason.obstacle.condition()));
        let line = line_of(cause.demand.span);
        return Some(format!(
            "No lookup reaches it where line {line} needs it: {}.",
            why.map_or("it is unbound".to_owned(), |why| format!("it is {why}"))
        ));
    }
    let blocking = causes.iter().find(|cause| cause.consequences.iter().any(|demand| demand.var == Some(var)));
    let waited_for = blocking.or(causes.first())?;
    Some(match reaching_pattern(&proof.outline()?, var) {
        Some(pattern) => format!("It is reached by the lookup for `{}`.", quote(analysis.text(), pattern)),
        None => format!("No lookup reaches it until `{}` is supplied.", quote(analysis.text(), waited_for.demand.span)),
    })
}

fn reaching_pattern(node: &Outline, var: Var) -> Option<Span> {
    let binds_it =
        node.ok && node.cbv.contains(&var) && !node.x.contains(&var) && !matches!(node.part, Part::Keyword(_));
    if binds_it {
        return Some(node.span);
    }
    node.children.iter().find_map(|child| reaching_pattern(child, var))
}
