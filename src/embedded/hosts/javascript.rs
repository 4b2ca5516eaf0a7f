//! JavaScript and TypeScript: template literals, strings and `+`.

use tree_sitter::Node;

use crate::embedded::code::{
    self, Call, Language, Literal, Names, Shape, Supply, arguments_of, named_children, span_of, text_of,
};
use crate::embedded::definition::Definition;
use crate::embedded::escapes::{self, Escape};
use crate::embedded::quoting::{Formats, Quoting};
use crate::text::Span;

/// The grammar of TSX also reads JavaScript and JSX, which saves building another one.
pub static JAVASCRIPT: Definition = Definition {
    name: "JavaScript",
    extensions: &["js", "mjs", "cjs", "jsx", "tsx"],
    may_hold_query: code::may_hold_query,
    extract: |text, _| code::extract(text, &language(|| tree_sitter_typescript::LANGUAGE_TSX.into())),
    declarations: None,
};

/// It has `<Type>value` where TSX has tags.
pub static TYPESCRIPT: Definition = Definition {
    name: "TypeScript",
    extensions: &["ts", "mts", "cts"],
    may_hold_query: code::may_hold_query,
    extract: |text, _| code::extract(text, &language(|| tree_sitter_typescript::LANGUAGE_TYPESCRIPT.into())),
    declarations: None,
};

fn language(grammar: fn() -> tree_sitter::Language) -> Language {
    Language { grammar, shape, literal, supply }
}

fn shape<'t>(node: Node<'t>, code: &'t str) -> Option<Shape<'t>> {
    let field = |name| node.child_by_field_name(name);
    Some(match node.kind() {
        "string" | "template_string" => Shape::Literal,
        "template_substitution" => Shape::Interpolation,
        "parenthesized_expression" => {
            Shape::Concatenation(vec![node.named_child(0).filter(|inner| !inner.is_extra())?])
        }
        "binary_expression" if field("operator")?.kind() == "+" => {
            Shape::Concatenation(vec![field("left")?, field("right")?])
        }
        "variable_declarator" | "public_field_definition" => Shape::Assignment { target: field("name")? },
        "assignment_expression" => Shape::Assignment { target: field("left")? },
        "augmented_assignment_expression" => Shape::Append { target: field("left")? },
        "call_expression" => call(field("function")?, field("arguments")?, code),
        "new_expression" => call(field("constructor")?, field("arguments")?, code),
        "identifier" | "property_identifier" | "shorthand_property_identifier" => Shape::Name(text_of(node, code)),
        "member_expression" => Shape::Name(text_of(field("property")?, code)),
        "comment" => Shape::Comment,
        "function_declaration" | "function_expression" | "arrow_function" | "method_definition" => Shape::Function,
        "expression_statement" => Shape::Discarded,
        _ => return None,
    })
}

fn call<'t>(function: Node<'t>, arguments: Node<'t>, code: &'t str) -> Shape<'t> {
    let name = text_of(function.child_by_field_name("property").unwrap_or(function), code);
    let receiver = function.child_by_field_name("object");
    if arguments.kind() == "template_string" {
        return match name {
            "raw" | "dedent" | "stripIndent" | "outdent" => Shape::Concatenation(vec![arguments]),
            // Other tags, such as `sparql`, may add prefixes and clauses.
            _ => Shape::Concatenation(vec![function, arguments]),
        };
    }
    let Some(arguments) = arguments_of(arguments) else { return Shape::Other };
    match (text_of(function, code), arguments.first()) {
        ("util.format", Some(template)) => Shape::Formatted { template: *template, formats: Formats::PERCENT },
        _ => Call { name, receiver, arguments }.shape(),
    }
}

fn literal(node: Node, code: &str) -> Option<Literal> {
    let before = &code[..node.start_byte()];
    let quoting = match text_of(node, code).get(..1)? {
        "`" => Quoting {
            unescape: if before.ends_with(".raw") { None } else { Some(unescape) },
            delimiters: &["`", "${"],
            line_start: Some(String::new()),
            formats: Formats::NONE,
        },
        // This is how a JSX attribute is written. It has no escapes, so no fix may need one.
        quote if before.ends_with('=') && !text_of(node, code).contains('\\') => Quoting::between(quote, None),
        quote => Quoting::between(quote, Some(unescape)),
    };
    let substitutions = named_children(node).into_iter().filter(|child| child.kind() == "template_substitution");
    let content = Span::new(node.start_byte() + 1, node.end_byte() - 1);
    Some(Literal { content, quoting, interpolations: substitutions.map(span_of).collect() })
}

fn unescape(text: &str) -> Escape {
    escapes::simple(text, "bfnrtv")
        .or_else(|| escapes::line_continuation(text))
        .or_else(|| escapes::hexadecimal(text, "\\x", 2))
        .or_else(|| escapes::braced(text, "\\u{"))
        .or_else(|| escapes::utf16(text))
        .or_else(|| escapes::octal(text))
        .or_else(|| text[1..].chars().next().map(|other| Escape::new(1 + other.len_utf8(), other)))
        .unwrap_or(Escape::BACKSLASH)
}

/// The options of Comunica and similar clients.
fn supply<'t>(call: &Call<'t>, code: &'t str) -> Option<Supply> {
    let objects = call.arguments.iter().filter(|argument| argument.kind() == "object");
    let mut supply = Supply::default();
    for entry in objects.flat_map(|object| named_children(*object)) {
        match text_of(entry.child_by_field_name("key").unwrap_or(entry), code) {
            "initialBindings" | "bindings" => supply.variables = Names::UNKNOWN,
            "prefixes" => supply.prefixes = Names::UNKNOWN,
            _ => continue,
        }
        supply.is_for_argument = true;
    }
    supply.is_for_argument.then_some(supply)
}
