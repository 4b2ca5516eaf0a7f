//! `sparqlint::editor`.

use sparqlint::editor::{
    self, Action, ActionKind, Completion, CompletionKind, Fold, Heading, HeadingKind, Hint, Reference, RenameError,
    Signature, TokenKind,
};
use sparqlint::{Analysis, Diagnostic, Edit, FormatError, Settings, Span, Vocabularies, analyze};

const QUERY: &str = "\
# sparqlint: parameters ?who
# Friends.
PREFIX ex: <http://w.example/>
PREFIX unused: <http://w.example/unused#>
SELECT ?friend {
  ?who ex:knows ?friend .
  OPTIONAL { ?friend ex:age 42 }
  FILTER(STR(?friend) != 'x')
}";

fn analyzed(text: &str) -> Analysis {
    analyze(text, &Settings::default())
}

/// The first place in `QUERY` with this text.
fn span_of(text: &str) -> Span {
    let start = QUERY.find(text).unwrap();
    Span::new(start, start + text.len())
}

#[test]
fn actions() {
    let actions: fn(&Analysis, &Diagnostic) -> Vec<Action> = editor::actions;
    let fix_all: fn(&Analysis) -> Option<Edit> = editor::fix_all;

    // A prefix is not removed from a query that has parameters.
    let query = "PREFIX unused: <http://w.example/unused#>\nASK { <http://w.example/a> ?p ?o }";
    let analysis = analyzed(query);
    let offered = actions(&analysis, &analysis.diagnostics()[0]);
    let first = offered[0].clone();
    let (title, kind, edits): (String, ActionKind, Vec<Edit>) = (first.title, first.kind, first.edits);
    assert_ne!(title, "");
    assert_eq!(kind, ActionKind::SafeFix);
    assert!(query[edits[0].span.range()].contains("unused:"));
    assert_eq!(offered.last().unwrap().kind, ActionKind::Suppression);

    let edit = fix_all(&analysis).unwrap();
    let mut fixed = query.to_owned();
    fixed.replace_range(edit.span.range(), &edit.text);
    assert_eq!(fixed, query.replace("PREFIX unused: <http://w.example/unused#>\n", ""));

    let analysis = analyzed("ASK { ?s ?p ?o }");
    assert_eq!(actions(&analysis, &analysis.diagnostics()[0])[0].kind, ActionKind::Fix);
}

#[test]
fn tokens() {
    let tokens: fn(&Analysis) -> Vec<(Span, TokenKind)> = editor::tokens;
    let text = "ASK { ?who ex:p ?v, 'x', ${y} FILTER(STR(?v) != 1) } # sparqlint: parameters ?who";
    let mut settings = Settings::default();
    settings.templates = true;
    let found: Vec<_> =
        tokens(&analyze(text, &settings)).into_iter().map(|(span, kind)| (&text[span.range()], kind)).collect();
    for expected in [
        ("ASK", TokenKind::Keyword),
        ("STR", TokenKind::Function),
        ("?v", TokenKind::Variable),
        ("?who", TokenKind::Parameter),
        ("ex:", TokenKind::Prefix),
        ("p", TokenKind::Name),
        ("'x'", TokenKind::String),
        ("1", TokenKind::Number),
        ("!=", TokenKind::Operator),
        ("# sparqlint: parameters ?who", TokenKind::Comment),
        ("${y}", TokenKind::Placeholder),
    ] {
        assert!(found.contains(&expected), "no {expected:?} in {found:?}");
    }
}

#[test]
fn completions() {
    let completions: fn(&Analysis, usize) -> (Span, Vec<Completion>) = editor::completions;
    let complete = |word: &str, expected: &str| {
        let before = format!("ASK {{ ?name ?p ?o FILTER({word}");
        let (span, offered) = completions(&analyzed(&format!("{before}) }}")), before.len());
        assert_eq!(&before[span.range()], word);
        let is_expected = |text: &String| text == expected;
        offered.into_iter().find(|completion| is_expected(&completion.text)).expect(expected)
    };
    assert_eq!(complete("?n", "?name").kind, CompletionKind::Variable);
    assert_eq!(complete("EX", "EXISTS").kind, CompletionKind::Keyword);
    assert_eq!(complete("ST", "STRLEN").kind, CompletionKind::Function);
    assert_eq!(complete("rdfs:l", "rdfs:label").kind, CompletionKind::Term);

    let prefix = complete("rd", "rdfs:");
    let (detail, declaration): (Option<String>, Option<Edit>) = (prefix.detail, prefix.declaration);
    assert_eq!(prefix.kind, CompletionKind::Prefix);
    assert_eq!(detail.as_deref(), Some("http://www.w3.org/2000/01/rdf-schema#"));
    assert!(declaration.unwrap().text.contains("PREFIX rdfs:"));
}

#[test]
fn hints_and_hover() {
    let hints: fn(&Analysis) -> Vec<Hint> = editor::hints;
    let hover: fn(&Analysis, usize) -> Option<(Span, String)> = editor::hover;

    let analysis = analyzed(QUERY);
    let hint = hints(&analysis).remove(0);
    let (offset, number, text): (usize, usize, String) = (hint.offset, hint.number, hint.text);
    assert_eq!((offset, number), (span_of("?who ex:knows").start(), 1));
    assert!(text.contains("ex:knows"));

    let (span, text) = hover(&analysis, span_of("ex:age").start()).unwrap();
    assert_eq!(span, span_of("ex:age"));
    assert!(text.contains("http://w.example/age"));
}

#[test]
fn structure() {
    let folds: fn(&Analysis) -> Vec<Fold> = editor::folds;
    let headings: fn(&Analysis) -> Vec<Heading> = editor::headings;
    let runnable: fn(&Analysis) -> Option<Span> = editor::runnable;

    let analysis = analyzed(QUERY);
    let folds = folds(&analysis);
    let lines: Vec<(usize, usize)> = folds.iter().map(|fold| (fold.first, fold.last)).collect();
    let kinds: Vec<(bool, bool)> = folds.iter().map(|fold| (fold.is_comment, fold.is_prologue)).collect();
    assert_eq!(lines, [(0, 1), (2, 3), (4, 7)]);
    assert_eq!(kinds, [(true, false), (false, true), (false, false)]);

    let mut headings = headings(&analysis);
    assert_eq!(headings[0].kind, HeadingKind::Prefix);
    let query = headings.pop().unwrap();
    let (name, kind, children): (String, HeadingKind, Vec<Heading>) = (query.name, query.kind, query.children);
    assert!(name.starts_with("SELECT"));
    assert_eq!(kind, HeadingKind::Query);
    assert_eq!(query.span, Span::new(span_of("SELECT").start(), QUERY.len()));
    assert_eq!(query.focus, span_of("SELECT"));
    let kinds: Vec<HeadingKind> = children.iter().map(|child| child.kind).collect();
    assert_eq!(kinds, [HeadingKind::Variable, HeadingKind::Pattern]);

    assert_eq!(runnable(&analysis), Some(span_of("SELECT")));
    assert_eq!(runnable(&analyzed("ASK { ?s ?p ?o }")), None);
}

#[test]
fn symbols() {
    let references: fn(&Analysis, usize) -> Vec<Reference> = editor::references;
    let definition: fn(&Analysis, usize) -> Option<Span> = editor::definition;
    let rename_target: fn(&Analysis, usize) -> Option<Span> = editor::rename_target;
    type Rename = fn(&Analysis, usize, &str) -> Result<Vec<Edit>, RenameError>;
    let rename: Rename = editor::rename;

    let analysis = analyzed("SELECT ?a { ?a ?b 1 }");
    let found: Vec<(Span, bool)> = references(&analysis, 8).iter().map(|found| (found.span, found.defines)).collect();
    assert_eq!(found, [(Span::new(7, 9), false), (Span::new(12, 14), true)]);
    assert_eq!(definition(&analysis, 8), Some(Span::new(12, 14)));
    assert_eq!(rename_target(&analysis, 8), Some(Span::new(8, 9)));
    let edits: Vec<_> = rename(&analysis, 8, "c").unwrap().into_iter().map(|edit| (edit.span, edit.text)).collect();
    assert_eq!(edits, [(Span::new(8, 9), "c".to_owned()), (Span::new(13, 14), "c".to_owned())]);
    assert!(rename(&analysis, 8, "b").unwrap_err().to_string().contains("?b"));
}

#[test]
fn completions_from_a_vocabulary() {
    let turtle = "PREFIX : <http://w.example/> PREFIX owl: <http://www.w3.org/2002/07/owl#>
        :Person a owl:Class ; <http://www.w3.org/2000/01/rdf-schema#comment> 'A human.' . :knows a owl:ObjectProperty .";
    let mut settings = Settings::default();
    settings.set_vocabularies(Vocabularies::from_reader(turtle.as_bytes()).unwrap());
    let complete = |pattern: &str, expected: &str| {
        let before = format!("PREFIX ex: <http://w.example/> ASK {{ {pattern}");
        let (_, offered) = editor::completions(&analyze(format!("{before} }}"), &settings), before.len());
        offered.into_iter().find(|completion| completion.text == expected).expect(expected)
    };
    assert_eq!(complete("?s ex:k", "ex:knows").kind, CompletionKind::Property);
    let class = complete("?s a ex:P", "ex:Person");
    let documentation: Option<String> = class.documentation;
    assert_eq!(class.kind, CompletionKind::Class);
    assert!(documentation.unwrap().contains("A human"));
}

#[test]
fn signatures_and_the_keyword_of_a_query() {
    let signature: fn(&Analysis, usize) -> Option<Signature> = editor::signature;
    let query_keyword: fn(&Analysis) -> Option<Span> = editor::query_keyword;

    let analysis = analyzed(QUERY);
    let found = signature(&analysis, span_of("STR(").end()).unwrap();
    let (label, active, description): (String, usize, &'static str) = (found.label, found.active, found.description);
    let parameters: &'static [&'static str] = found.parameters;
    assert_eq!((label, active), (format!("STR({})", parameters[0]), 0));
    assert_ne!(description, "");
    assert_eq!(query_keyword(&analyzed("ASK { ?s ?p ?o }")), Some(Span::new(0, 3)));
}

#[test]
fn formatting() {
    type FormatEdits = fn(&Analysis, Option<Span>) -> Result<Vec<Edit>, FormatError>;
    let format_edits: FormatEdits = editor::format_edits;

    let mut text = "ask  {}".to_owned();
    for edit in format_edits(&analyzed(&text), None).unwrap().iter().rev() {
        text.replace_range(edit.span.range(), &edit.text);
    }
    assert_eq!(text, sparqlint::format("ask  {}", &Settings::default()).unwrap().text());
}
