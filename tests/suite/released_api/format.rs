//! The formatter and its options.

use std::num::NonZero;

use sparqlint::{Diagnostic, FormatError, FormatOptions, Indent, KeywordCase, Rule, Settings, Source, Span, format};

#[test]
fn options() {
    let name_of: fn(KeywordCase) -> &'static str = KeywordCase::name;
    for (case, name) in
        [(KeywordCase::Upper, "upper"), (KeywordCase::Lower, "lower"), (KeywordCase::Preserve, "preserve")]
    {
        assert_eq!((name_of(case), name.parse()), (name, Ok(case)));
    }
    let options: FormatOptions = Settings::default().format;
    let fields: (Indent, NonZero<u16>, KeywordCase) = (options.indent, options.line_width, options.keyword_case);
    let two = NonZero::<u8>::new(2).unwrap();
    assert_eq!(fields, (Indent::Spaces(two), NonZero::new(100).unwrap(), KeywordCase::Upper));
}

#[test]
fn formatting_and_its_errors() {
    let format: fn(Source, &Settings) -> Result<Source, FormatError> = format;

    let mut settings = Settings::default();
    settings.format.indent = Indent::Tab;
    settings.format.keyword_case = KeywordCase::Lower;
    let formatted = format("ASK{?a ?b ?c.?d ?e ?f}".into(), &settings).unwrap();
    assert_eq!(formatted.text(), "ask {\n\t?a ?b ?c .\n\t?d ?e ?f .\n}\n");

    let Err(FormatError::Syntax(diagnostic)) = format("ASK {".into(), &settings) else { panic!("no syntax error") };
    let diagnostic: Box<Diagnostic> = diagnostic;
    assert_eq!(diagnostic.rule, Rule::SyntaxError);
    assert_ne!(FormatError::TooLarge.to_string(), FormatError::WouldChange(Span::at(0)).to_string());
}
