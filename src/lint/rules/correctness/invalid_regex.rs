use crate::diagnostic::{Diagnostic, Rule};
use crate::dialect::Feature;
use crate::lint::{Diagnostics, RuleDocs};
use crate::semantic::Model;
use crate::semantic::regex_calls::{Constant, RegexCall};
use crate::text::wording::excerpt;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "A pattern, a flag or a replacement of REGEX or REPLACE that is not valid in XPath regular expressions.",
    explanation: "The call raises an error, which a FILTER treats as false. Extensions of Java and PCRE, such as \
                  look-ahead, are reported as `non-portable`. The pattern of REPLACE must not match the empty string, \
                  and in its replacement, `$` must be followed by the number of a group. `\"\\b\"` in a pattern is a \
                  backspace, and not a word boundary.",
    bad: "SELECT * { ?s :name ?name FILTER(REGEX(?name, \"(Tim\")) }",
    good: "SELECT * { ?s :name ?name FILTER(REGEX(?name, \"\\\\(Tim\")) }",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    for call in model.parts.expressions.iter().copied().filter_map(RegexCall::of) {
        if let Some(flags) = call.flags
            && let Some(unknown) = call.read_flags().1
        {
            let message = format!("`{}` is not a regular expression flag", excerpt(&unknown.to_string()));
            let diagnostic = Diagnostic::new(Rule::InvalidRegex, flags.span, message)
                .help("the flags are `i`, `s`, `m`, `x` and `q`; REPLACE always replaces every match");
            diagnostics.push(diagnostic);
        }
        let mut groups = None;
        let has_replacement = call.replacement.is_some() && !call.read_flags().0.is_literal;
        if let Some((pattern, parsed)) = call.parse() {
            let regex = match parsed {
                Ok(regex) => regex,
                Err(error) => {
                    diagnostics
                        .push(Diagnostic::new(Rule::InvalidRegex, pattern.span, error.to_string()).help(error.help()));
                    continue;
                }
            };
            diagnostics.extend(check_backspace(model, pattern));
            groups = regex.is_understood().then_some(regex.groups);
            if has_replacement
                && regex.is_understood()
                && regex.matches_empty()
                && !model.engine().has(Feature::ReplacesEmptyMatches)
            {
                let message = "this pattern matches the empty string, which the standard forbids in REPLACE";
                let diagnostic = Diagnostic::new(Rule::InvalidRegex, pattern.span, message)
                    .label("Virtuoso raises an error, and other engines differ")
                    .help("make it match at least one character, as with `+` in place of `*`");
                diagnostics.push(diagnostic);
            }
        }
        let replacement = call.replacement.filter(|_| has_replacement).and_then(Constant::of);
        diagnostics.extend(replacement.and_then(|replacement| check_replacement(replacement, groups)));
    }
}

fn check_backspace(model: &Model, pattern: Constant) -> Option<Diagnostic> {
    // In a class, a backspace is probably meant.
    let (before, _) = pattern.value.split_once('\u{8}')?;
    let is_boundary = before.rfind('[') <= before.rfind(']');
    (is_boundary && model.text(pattern.span).contains(r"\b")).then(|| {
        Diagnostic::new(Rule::InvalidRegex, pattern.span, r"`\b` in a string is a backspace, not a word boundary")
            .help(r"write `(^|\\W)` and `(\\W|$)`; engines that are based on Java or PCRE also accept `\\b`")
    })
}

fn check_replacement(replacement: Constant, groups: Option<usize>) -> Option<Diagnostic> {
    let report = |message: &str, help| Some(Diagnostic::new(Rule::InvalidRegex, replacement.span, message).help(help));
    let mut characters = replacement.value.chars();
    loop {
        let mark = characters.find(|c| matches!(c, '\\' | '$'))?;
        let next = characters.next();
        return match (mark, next.and_then(|next| next.to_digit(10))) {
            ('\\', _) if matches!(next, Some('\\' | '$')) => continue,
            ('\\', Some(digit)) => {
                report(&format!(r"`\{digit}` does not refer to a group in a replacement"), "write `$` and the number")
            }
            ('\\', None) => report(r"this replacement has a `\` that escapes nothing", r"write `\\\\` for a backslash"),
            (_, Some(group)) if groups.is_none_or(|groups| group as usize <= groups) => continue,
            (_, Some(group)) => {
                report(&format!("the pattern has no group {group}"), "groups are numbered in the order of their `(`")
            }
            (_, None) => report("this replacement has a `$` with no number after it", r"write `\\$` for a dollar sign"),
        };
    }
}

#[cfg(test)]
mod tests {
    use crate::lint::testing::*;

    const RULE: Rule = Rule::InvalidRegex;

    #[test]
    fn diagnostics_and_fixes() {
        assert_snapshot(
            RULE,
            &[
                "ASK { ?s :p ?o FILTER(REPLACE(?o, 'a', 'b', 'g') = '') }",
                "ASK { ?s :p ?o FILTER(REGEX(?o, '*a') || REGEX(?o, '(?a)') || REGEX(?o, 'a{')) }",
                r"ASK { ?s :p ?o FILTER(REGEX(?o, '\\y') || REGEX(?o, '\\pQ')) }",
                r"ASK { ?s :p ?o FILTER(REGEX(?o, '\bpot\b') || REPLACE(?o, ' *', '') = '') }",
                r"SELECT (REPLACE(?o, '(a)', '\\1') AS ?x) (REPLACE(?o, 'a', '$1') AS ?y) { ?s :p ?o }",
                r"SELECT (REPLACE(?o, 'a', '5 $') AS ?x) (REPLACE(?o, 'a', '\\') AS ?y) { ?s :p ?o }",
            ],
        );
    }

    #[test]
    fn only_replace_must_not_match_the_empty_string() {
        let replace = |pattern: &str| format!("SELECT (REPLACE(?o, {pattern}, '') AS ?x) {{ ?s :p ?o }}");
        for pattern in ["''", "'^'", "'(.*)$'", "'a|'", "'(a|b*)+'", "'a{0,2}[bc]?'", "'(?:a?)*?'"] {
            flags(RULE, &replace(pattern), &[pattern]);
        }
        for pattern in ["'^.*/'", "'a*b'", "'(a|b)+'", "'a{1,2}'", "'a{10}'", "'[*]'", r"'\\*'", "'(?=a)'", "'a+?'"] {
            silent(RULE, &replace(pattern));
        }
        silent(RULE, "ASK { ?s :p ?o FILTER(REGEX(?o, '.*')) }");
    }

    #[test]
    fn a_replacement_may_have_groups_and_escapes() {
        silent(
            RULE,
            r"SELECT (REPLACE(?o, '(a)', '$0$1\\$\\\\$10') AS ?x) (REPLACE(?o, 'a', '$', 'q') AS ?y) { ?s :p ?o }",
        );
    }

    #[test]
    fn flags_change_the_syntax() {
        silent(
            RULE,
            "ASK { ?s :p ?o FILTER(REGEX(?o, '(a', 'q') && REGEX(?o, '${region}') && REGEX(?o, '(', ?s) && REGEX(?o, 'a {2, 3}', 'x')) }",
        );
    }
}
