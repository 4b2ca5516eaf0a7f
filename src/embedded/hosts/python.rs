//! Python: its string literals, `%`, `.format` and `string.Template`, and the arguments of rdflib.

use tree_sitter::Node;

use crate::embedded::code::{
    self, Call, Language, Literal, Names, Shape, Supply, arguments_of, named_children, span_of, text_of,
};
use crate::embedded::definition::Definition;
use crate::embedded::escapes::{self, Escape};
use crate::embedded::fragment::OtherPrefixes;
use crate::embedded::quoting::{Formats, Quoting};
use crate::text::Span;

pub static PYTHON: Definition = Definition {
    name: "Python",
    extensions: &["py"],
    may_hold_query: code::may_hold_query,
    extract: |text, _| code::extract(text, &LANGUAGE),
    declarations: None,
};

pub static LANGUAGE: Language = Language { grammar: || tree_sitter_python::LANGUAGE.into(), shape, literal, supply };

/// The prefixes that rdflib 7 declares for every query.
const RDFLIB_PREFIXES: &str = "owl rdf rdfs xsd xml brick csvw dc dcat dcmitype dcterms dcam doap foaf geo odrl org \
                               prof prov qb schema sh skos sosa ssn time vann void wgs";

fn shape<'t>(node: Node<'t>, code: &'t str) -> Option<Shape<'t>> {
    let field = |name| node.child_by_field_name(name);
    Some(match node.kind() {
        "string" => Shape::Literal,
        "interpolation" => Shape::Interpolation,
        "concatenated_string" | "parenthesized_expression" => Shape::Concatenation(named_children(node)),
        "binary_operator" => match field("operator")?.kind() {
            "+" => Shape::Concatenation(vec![field("left")?, field("right")?]),
            "%" => Shape::Formatted { template: field("left")?, formats: Formats::PERCENT },
            _ => return None,
        },
        "assignment" => Shape::Assignment { target: field("left")? },
        "augmented_assignment" if field("operator")?.kind() == "%=" => {
            Shape::Formatted { template: field("left")?, formats: Formats::PERCENT }
        }
        "augmented_assignment" => Shape::Append { target: field("left")? },
        "call" => call(field("function")?, arguments_of(field("arguments")?)?, code),
        "identifier" => Shape::Name(text_of(node, code)),
        "attribute" => Shape::Name(text_of(field("attribute")?, code)),
        "comment" => Shape::Comment,
        "function_definition" => Shape::Function,
        "expression_statement" => Shape::Discarded,
        _ => return None,
    })
}

fn call<'t>(function: Node<'t>, arguments: Vec<Node<'t>>, code: &'t str) -> Shape<'t> {
    let name = text_of(function.child_by_field_name("attribute").unwrap_or(function), code);
    let receiver = function.child_by_field_name("object");
    match (name, receiver, arguments.as_slice()) {
        ("format" | "format_map", Some(template), _) => Shape::Formatted { template, formats: Formats::BRACES },
        ("substitute" | "safe_substitute", Some(template), _) => {
            Shape::Formatted { template, formats: Formats::DOLLAR }
        }
        // This is also the name of Jinja's class, so the fields are known only from `substitute`.
        ("Template", _, [text]) => Shape::Concatenation(vec![*text]),
        _ => Call { name, receiver, arguments }.shape(),
    }
}

fn literal(node: Node, code: &str) -> Option<Literal> {
    let children = named_children(node);
    let (start, end) = (children.first()?, children.last()?);
    let opening = text_of(*start, code);
    let quotes = opening.trim_start_matches(char::is_alphabetic);
    let letters = opening[..opening.len() - quotes.len()].to_ascii_lowercase();
    if letters.contains('b') || quotes == "`" {
        return None;
    }
    let mut quoting = Quoting::between(quotes, if letters.contains('r') { None } else { Some(unescape) });
    if letters.contains(['f', 't']) {
        quoting.formats = Formats::BRACES;
    }
    let interpolations = children.iter().filter(|child| child.kind() == "interpolation");
    Some(Literal {
        // In a raw string, the grammar counts final backslashes as part of the closing quotes.
        content: Span::new(start.end_byte(), end.end_byte().checked_sub(quotes.len())?),
        quoting,
        interpolations: interpolations.map(|child| span_of(*child)).collect(),
    })
}

fn unescape(text: &str) -> Escape {
    escapes::simple(text, "abfnrtv\\'\"")
        .or_else(|| escapes::line_continuation(text))
        .or_else(|| escapes::hexadecimal(text, "\\x", 2))
        .or_else(|| escapes::hexadecimal(text, "\\u", 4))
        .or_else(|| escapes::hexadecimal(text, "\\U", 8))
        .or_else(|| escapes::braced(text, "\\N{"))
        .or_else(|| escapes::octal(text))
        .unwrap_or(Escape::BACKSLASH)
}

fn supply<'t>(call: &Call<'t>, code: &'t str) -> Option<Supply> {
    let mut supply = Supply::default();
    if call.name == "bind" && call.arguments.len() > 1 {
        supply.prefixes = Names::of(call.arguments[0], code);
        return Some(supply);
    }
    let is_of_rdflib = matches!(call.name, "prepareQuery" | "prepareUpdate")
        || (matches!(call.name, "query" | "update") && call.receiver.is_some());
    for argument in &call.arguments {
        if is_of_rdflib && argument.kind() == "dictionary_splat" {
            (supply.prefixes, supply.variables) = (Names::UNKNOWN, Names::UNKNOWN);
        }
        let Some((name, value)) = keyword(*argument, code) else { continue };
        match name {
            "initNs" | "prefixes" => supply.prefixes = keys(value, code),
            "initBindings" | "bindings" | "substitutions" => supply.variables = keys(value, code),
            _ => continue,
        }
        supply.is_for_argument = true;
    }
    if is_of_rdflib {
        // Without `initNs`, a graph lends the query its own prefixes, such as those of the data that it has parsed.
        let uses_graph = supply.prefixes.listed.is_empty() && !call.name.starts_with("prepare");
        supply.other_prefixes = Some(if uses_graph { OtherPrefixes::ExceptTypos } else { OtherPrefixes::None });
        supply.prefixes.listed.extend(RDFLIB_PREFIXES.split_whitespace().map(str::to_owned));
        supply.is_for_argument = true;
    }
    supply.is_for_argument.then_some(supply)
}

/// The name and the value of a keyword argument.
fn keyword<'t>(argument: Node<'t>, code: &'t str) -> Option<(&'t str, Node<'t>)> {
    if argument.kind() != "keyword_argument" {
        return None;
    }
    Some((text_of(argument.child_by_field_name("name")?, code), argument.child_by_field_name("value")?))
}

/// The keys of `{"a": …}`, `{Variable("a"): …}` or `dict(a=…)`.
fn keys<'t>(dictionary: Node<'t>, code: &'t str) -> Names {
    let entries = match shape(dictionary, code).unwrap_or(Shape::Other) {
        Shape::Call(Call { name: "dict", arguments, .. }) => arguments,
        _ if dictionary.kind() == "dictionary" => named_children(dictionary),
        _ => return Names::UNKNOWN,
    };
    let mut names = Names::default();
    for entry in entries {
        if let Some((name, _)) = keyword(entry, code) {
            names.insert(name);
            continue;
        }
        let key = entry.child_by_field_name("key").unwrap_or(entry);
        match shape(key, code).unwrap_or(Shape::Other) {
            Shape::Call(Call { name: "Variable", arguments, .. }) if arguments.len() == 1 => {
                names.add(arguments[0], code)
            }
            _ => names.add(key, code),
        }
    }
    names
}
