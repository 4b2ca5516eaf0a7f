//! Java: strings, text blocks, `+` and `String.format`, and the setters of Jena and RDF4J.

use tree_sitter::Node;

use crate::embedded::code::{
    self, Call, Language, Literal, Names, Shape, Supply, arguments_of, named_children, text_of,
};
use crate::embedded::definition::Definition;
use crate::embedded::escapes::{self, Escape};
use crate::embedded::fragment::OtherPrefixes;
use crate::embedded::quoting::{Formats, Quoting};
use crate::text::Span;

pub static JAVA: Definition = Definition {
    name: "Java",
    extensions: &["java"],
    may_hold_query: code::may_hold_query,
    extract: |text, _| code::extract(text, &LANGUAGE),
    declarations: None,
};

static LANGUAGE: Language = Language { grammar: || tree_sitter_java::LANGUAGE.into(), shape, literal, supply };

fn shape<'t>(node: Node<'t>, code: &'t str) -> Option<Shape<'t>> {
    let field = |name| node.child_by_field_name(name);
    Some(match node.kind() {
        "string_literal" => Shape::Literal,
        "parenthesized_expression" => Shape::Concatenation(named_children(node)),
        "binary_expression" if field("operator")?.kind() == "+" => {
            Shape::Concatenation(vec![field("left")?, field("right")?])
        }
        "variable_declarator" => Shape::Assignment { target: field("name")? },
        "assignment_expression" if field("operator")?.kind() == "=" => Shape::Assignment { target: field("left")? },
        "assignment_expression" => Shape::Append { target: field("left")? },
        "method_invocation" => {
            call(text_of(field("name")?, code), field("object"), arguments_of(field("arguments")?)?, code)
        }
        "object_creation_expression" => {
            call(text_of(field("type")?, code), None, arguments_of(field("arguments")?)?, code)
        }
        "identifier" => Shape::Name(text_of(node, code)),
        "field_access" => Shape::Name(text_of(field("field")?, code)),
        "line_comment" | "block_comment" => Shape::Comment,
        "method_declaration" | "constructor_declaration" => Shape::Function,
        _ => return None,
    })
}

fn call<'t>(name: &'t str, receiver: Option<Node<'t>>, arguments: Vec<Node<'t>>, code: &'t str) -> Shape<'t> {
    let class = receiver.map(|receiver| text_of(receiver, code));
    let template = match (name, class, arguments.as_slice()) {
        ("formatted", ..) => receiver,
        ("format", Some("String"), [locale, template, ..]) if text_of(*locale, code).starts_with("Locale.") => {
            Some(*template)
        }
        ("format", Some("String") | None, [template, ..]) => Some(*template),
        _ => None,
    };
    match template {
        Some(template) => Shape::Formatted { template, formats: Formats::PERCENT },
        None => Call { name, receiver, arguments }.shape(),
    }
}

/// A text block keeps its indentation here, which only matters inside a long string of the query.
fn literal(node: Node, code: &str) -> Option<Literal> {
    let written = text_of(node, code);
    let quotes = if written.starts_with("\"\"\"") { "\"\"\"" } else { "\"" };
    let mut start = quotes.len();
    if quotes.len() == 3 {
        // The content starts on the next line, and nothing may be written before that.
        start += written[start..].find(['\n', '\r'])?;
        start += if written[start..].starts_with("\r\n") { 2 } else { 1 };
    }
    let content = Span::new(node.start_byte() + start, node.end_byte() - quotes.len());
    Some(Literal { content, quoting: Quoting::between(quotes, Some(unescape)), interpolations: Vec::new() })
}

fn unescape(text: &str) -> Escape {
    escapes::simple(text, "bfnrst\\'\"")
        .or_else(|| escapes::line_continuation(text))
        .or_else(|| escapes::utf16(text))
        .or_else(|| escapes::octal(text))
        .unwrap_or(Escape::BACKSLASH)
}

fn supply<'t>(call: &Call<'t>, code: &'t str) -> Option<Supply> {
    let receiver = call.receiver.map(|receiver| text_of(receiver, code));
    let mut supply = Supply::default();
    match (call.name, call.arguments.as_slice()) {
        ("create", [_]) if matches!(receiver, Some("QueryFactory" | "UpdateFactory")) => {
            supply.is_for_argument = true;
            supply.other_prefixes = Some(OtherPrefixes::None);
        }
        ("withDefaultMappings", [_]) => supply.prefixes = Names::UNKNOWN,
        (
            "setBinding" | "withBinding" | "setParam" | "setParameter" | "setIri" | "setLiteral" | "setValues"
            | "substitution",
            [name, _, ..],
        ) => supply.variables = Names::of(*name, code),
        ("add", [name, _]) if name.kind() == "string_literal" => supply.variables = Names::of(*name, code),
        ("setInitialBinding" | "initialBinding" | "substitution" | "setParams", [_]) => {
            supply.variables = Names::UNKNOWN;
        }
        _ => return None,
    }
    Some(supply)
}
