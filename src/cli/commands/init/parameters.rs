//! Finds the variables that a caller substitutes before it sends a query.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use itertools::Itertools;

use super::draft::{self, Draft, Scope};
use super::folders::describe;
use super::survey::Analyzed;
use crate::algebra::{Clause, Form, Occurrence, Parts, Role, Term};
use crate::analysis::{Analysis, analyze};
use crate::conventions::{is_focus_node, is_in_capitals, supplied_variables};
use crate::diagnostic::Rule;
use crate::dialect;
use crate::settings::Settings;
use crate::syntax::Kind;
use crate::text::Span;

/// Names in capitals are a convention for parameters if at least one file in this many has one.
const FILES_PER_CONVENTION: usize = 10;
/// In a single file, a variable that is never bound is more likely a mistake.
const MIN_FILES_WITH_UNBOUND: usize = 2;
/// This many parameters with one start, such as `R_`, are written as a glob.
const MIN_NAMES_FOR_GLOB: usize = 3;

/// How many variables of a file are tried as parameters. Each trial analyzes the file again.
const MAX_TRIALS: usize = 10;

/// How one file uses a variable.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    /// The query gives it a value, with AS or VALUES.
    Assigned,
    Ordinary,
    /// It is an input whose name is in capitals, among other variables in lower case.
    Capitalized,
    /// It is an input that nothing binds.
    Unbound,
    /// Nothing binds it, and its name starts with `_`. Some authors name their temporary variables so.
    Underscored,
    /// A comment lists it as a parameter, it has `$` where others have `?`, it is an input of grlc or Tarql, or it
    /// stands where SPARQL or a full-text search allows no variable.
    Marked,
}

pub fn choose(files: &[Analyzed], draft: &mut Draft) {
    let mut uses: BTreeMap<&str, Vec<(&Path, Use)>> = BTreeMap::new();
    let mut files_with_capitals = 0;
    for file in files {
        let uses_in_file = uses_in(&file.analysis);
        files_with_capitals += usize::from(
            uses_in_file
                .iter()
                .any(|(name, kind)| is_in_capitals(name) && matches!(kind, Use::Capitalized | Use::Marked)),
        );
        for (name, kind) in uses_in_file {
            uses.entry(name).or_default().push((file.path, kind));
        }
    }
    let capitals_are_special = files_with_capitals * FILES_PER_CONVENTION >= files.len();
    let mut everywhere = BTreeSet::new();
    let mut evidence = BTreeSet::new();
    // The names that are ordinary variables in most files, or assigned in some, by the files where they are not.
    let mut local: BTreeMap<&Path, Vec<String>> = BTreeMap::new();
    for (name, uses) in &uses {
        let files_with = |kind: Use| uses.iter().filter(move |(_, other)| *other == kind).map(|(path, _)| *path);
        let mut special: Vec<&Path> = files_with(Use::Marked).chain(files_with(Use::Underscored)).collect();
        if capitals_are_special && (name.contains('_') || files_with(Use::Capitalized).count() > 1) {
            special.extend(files_with(Use::Capitalized));
        }
        if !special.is_empty() || files_with(Use::Unbound).count() >= MIN_FILES_WITH_UNBOUND {
            special.extend(files_with(Use::Unbound));
        }
        if special.is_empty() || Settings::default().add_parameter(name).is_err() {
            continue;
        }
        let is_usually_special = special.len() * 2 > uses.len();
        if is_usually_special && files_with(Use::Assigned).next().is_none() {
            everywhere.insert(*name);
            evidence.extend(special);
            continue;
        }
        for path in if is_usually_special { special } else { files_with(Use::Marked).collect() } {
            local.entry(path).or_default().push((*name).to_owned());
        }
    }
    if !everywhere.is_empty() {
        let reason = format!("a caller seems to supply these in {}.", describe(&evidence.into_iter().collect_vec()));
        let all_names: Vec<&str> = uses.keys().copied().collect();
        draft.top_level().set("parameters", &draft::list(&with_globs(&everywhere, &all_names)), &reason);
    }
    let by_names = local.into_iter().map(|(path, names)| (names, draft::file_pattern(path))).into_group_map();
    for (names, patterns) in by_names {
        let reason = "a caller seems to supply these here, but not in other files.";
        draft.section(&Scope { depth: 1, patterns }).set("parameters", &draft::list(&names), reason);
    }
}

fn uses_in(analysis: &Analysis) -> Vec<(&str, Use)> {
    let text = analysis.text();
    let mut by_name: BTreeMap<&str, Vec<&Occurrence>> = BTreeMap::new();
    for occurrence in &analysis.document.occurrences {
        if let Some(name) = text[occurrence.span.range()].strip_prefix(['?', '$']) {
            by_name.entry(name).or_default().push(occurrence);
        }
    }
    let has_dollar = |occurrence: &&Occurrence| text[occurrence.span.range()].starts_with('$');
    let written = analysis.document.occurrences.iter().map(|occurrence| &text[occurrence.span.range()]);
    let supplied = supplied_variables(written);
    let search_texts = search_texts(analysis);
    let has_lower_case = by_name.keys().any(|name| name.starts_with(char::is_lowercase));
    let comments = || analysis.tree.comments.iter().map(|span| &text[span.range()]);
    let is_for_grlc = comments().any(|comment| comment.starts_with("#+"));
    let listed: BTreeSet<&str> = comments().flat_map(listed_parameters).collect();
    // A suggestion means that the variable is more likely a typo.
    let unbound =
        analysis.all_diagnostics.iter().filter(|found| found.rule == Rule::UnboundVariable && found.fix.is_none());
    let unbound: BTreeSet<&str> =
        unbound.map(|found| text[found.span.range()].trim_start_matches(['?', '$'])).collect();
    let converts_table = is_table_conversion(analysis);
    let misplaced = misplaced_variables(analysis);
    let declared: BTreeSet<&str> = analysis.parameters().collect();

    let mut uses: Vec<(&str, Use)> = misplaced.iter().map(|name| (*name, Use::Marked)).collect();
    for (name, occurrences) in &by_name {
        // `$1` is a back-reference of a regex that has lost its quotes.
        let is_number = name.starts_with(|c: char| c.is_ascii_digit());
        if is_number || declared.contains(name) || misplaced.contains(name) {
            continue;
        }
        let has_role = |test: fn(Role) -> bool| occurrences.iter().any(|occurrence| test(occurrence.role));
        let is_output = has_role(|role| {
            matches!(role, Role::Read { clause: Clause::Select | Clause::OrderBy | Clause::GroupBy, .. })
        });
        let is_input = has_role(|role| {
            matches!(role, Role::Matched | Role::Read { clause: Clause::Filter | Clause::Bind | Clause::Service, .. })
        });
        let stands_out_by_sigil =
            supplied.contains(name) || (is_focus_node(name) && occurrences.iter().all(has_dollar));
        // The template of an update takes the values to write.
        let is_input = !is_output && (is_input || analysis.is_update());
        let is_unbound = unbound.contains(name) && !has_role(Role::binds);
        let mut bindings = occurrences.iter().filter(|occurrence| occurrence.role.binds());
        let is_searched = has_role(Role::binds) && bindings.all(|binding| search_texts.contains(&binding.span));
        let is_grlc_input = is_for_grlc && name.starts_with('_');
        let is_table_column = converts_table && (is_unbound || is_list_argument(analysis, occurrences));
        let kind = if has_role(|role| matches!(role, Role::Assigned { .. } | Role::Listed(_))) {
            Use::Assigned
        } else if listed.contains(name) || stands_out_by_sigil || is_searched || is_grlc_input || is_table_column {
            Use::Marked
        } else if is_unbound && name.starts_with('_') {
            Use::Underscored
        } else if is_input && has_lower_case && is_in_capitals(name) {
            Use::Capitalized
        } else if is_input && is_unbound {
            Use::Unbound
        } else {
            Use::Ordinary
        };
        uses.push((*name, kind));
    }
    uses
}

/// Whether this is a CONSTRUCT for Tarql, which binds a variable to each column of a CSV file.
fn is_table_conversion(analysis: &Analysis) -> bool {
    let document = &analysis.document;
    if !document.query().is_some_and(|query| matches!(query.form, Form::Construct(_))) {
        return false;
    }
    let uses_tarql = document.iris.iter().any(|iri| analysis.text()[iri.span.range()].starts_with("tarql:"));
    let has_data = document.occurrences.iter().any(|found| matches!(found.role, Role::Matched | Role::Listed(_)));
    uses_tarql || !has_data
}

/// Whether the variable is written only as an argument of a property function, as in `apf:strSplit (?text ",")`.
fn is_list_argument(analysis: &Analysis, occurrences: &[&Occurrence]) -> bool {
    matches!(occurrences, [only] if analysis.root().enclosing(only.span, Kind::Collection).is_some())
}

/// Where the objects of the predicates are that take the words to search for.
fn search_texts(analysis: &Analysis) -> BTreeSet<Span> {
    // The prefixes are chosen later, so a name also counts by the namespace that an engine gives its prefix.
    let in_an_engine = |predicate: &Term| {
        let (prefix, local) = analysis.text()[predicate.span.range()].split_once(':')?;
        Some(format!("{}{local}", dialect::engines_where(|_| true).find_map(|engine| engine.namespace(prefix))?))
    };
    let is_search =
        |link: &Term| link.iri().into_iter().chain(in_an_engine(link).as_deref()).any(dialect::is_text_search);
    let parts = Parts::of(&analysis.document);
    let searches = parts.triples().filter(|(_, triple)| triple.path.link().is_some_and(is_search));
    searches.map(|(_, triple)| triple.object.span).collect()
}

/// The variables that are errors where they stand, as in `LIMIT ?n`, unless they are parameters.
fn misplaced_variables(analysis: &Analysis) -> BTreeSet<&str> {
    let errors = analysis.all_diagnostics.iter().filter(|diagnostic| diagnostic.rule.stops_parsing());
    let names = errors.filter_map(|error| analysis.text()[error.span.range()].strip_prefix(['?', '$']));
    let helps_as_parameter = |name: &&str| {
        let mut settings = analysis.settings.clone();
        settings.add_parameter(name).is_ok()
            && analyze(analysis.source().clone(), &settings).syntax_errors < analysis.syntax_errors
    };
    names.unique().take(MAX_TRIALS).filter(helps_as_parameter).collect()
}

/// The names in a comment such as `#QueryParams=R_RES,L_NAME` or `# parameters: ?a ?b`. Prose has none.
fn listed_parameters(comment: &str) -> Vec<&str> {
    let Some((key, value)) = comment.split_once(['=', ':']) else { return Vec::new() };
    let key = key.trim().to_lowercase();
    if !["param", "params", "parameter", "parameters"].iter().any(|word| key.ends_with(word)) {
        return Vec::new();
    }
    let mut names = Vec::new();
    for item in value.split(',') {
        let words: Vec<&str> = item.split_whitespace().collect();
        let is_name = |word: &&str| words.len() == 1 || word.starts_with(['?', '$']);
        names.extend(words.iter().copied().filter(is_name).map(|word| word.trim_start_matches(['?', '$'])));
    }
    names
}

/// Replaces a family of names by a glob, if most variables of that family are parameters.
fn with_globs(parameters: &BTreeSet<&str>, all_names: &[&str]) -> Vec<String> {
    let members_by_start = parameters.iter().copied().filter_map(start_of).counts();
    let variables_by_start = all_names.iter().copied().filter_map(start_of).counts();
    let pattern = |name: &&str| {
        let Some(start) = start_of(name) else { return (*name).to_owned() };
        let (members, variables) = (members_by_start[start], variables_by_start[start]);
        let is_convention = !start.contains(char::is_lowercase) && (members >= MIN_NAMES_FOR_GLOB || start == "_");
        if is_convention && members * 2 > variables { format!("{start}*") } else { (*name).to_owned() }
    };
    parameters.iter().map(pattern).dedup().collect()
}

/// The name up to and including its first `_`.
fn start_of(name: &str) -> Option<&str> {
    name.find('_').map(|end| &name[..=end])
}
