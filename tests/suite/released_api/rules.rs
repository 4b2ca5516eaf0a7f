//! The released rules.

use sparqlint::{Documentation, Rule, Severity, UnknownRule};

use crate::support::Folder;

/// In the released order. New rules may go anywhere among them.
const RULES: &[(Rule, &str, Severity)] = &[
    (Rule::UnboundedSubject, "unbounded-subject", Severity::Error),
    (Rule::UnboundedSource, "unbounded-source", Severity::Error),
    (Rule::FallibleSubject, "fallible-subject", Severity::Warning),
    (Rule::UnfetchableSubject, "unfetchable-subject", Severity::Warning),
    (Rule::SyntaxError, "syntax-error", Severity::Error),
    (Rule::UndeclaredPrefix, "undeclared-prefix", Severity::Error),
    (Rule::InvalidEscape, "invalid-escape", Severity::Error),
    (Rule::UngroupedVariable, "ungrouped-variable", Severity::Error),
    (Rule::MisplacedAggregate, "misplaced-aggregate", Severity::Error),
    (Rule::ReboundVariable, "rebound-variable", Severity::Error),
    (Rule::MismatchedValuesRow, "mismatched-values-row", Severity::Error),
    (Rule::ReusedBlankNode, "reused-blank-node", Severity::Error),
    (Rule::ForbiddenUpdateTerm, "forbidden-update-term", Severity::Error),
    (Rule::ExceededLimit, "exceeded-limit", Severity::Error),
    (Rule::BinaryFile, "binary-file", Severity::Error),
    (Rule::ByteOrderMark, "byte-order-mark", Severity::Warning),
    (Rule::LegacyEncoding, "legacy-encoding", Severity::Warning),
    (Rule::EmptyFile, "empty-file", Severity::Warning),
    (Rule::InvalidDirective, "invalid-directive", Severity::Warning),
    (Rule::UnboundVariable, "unbound-variable", Severity::Warning),
    (Rule::OutOfScopeVariable, "out-of-scope-variable", Severity::Warning),
    (Rule::LeadingOptional, "leading-optional", Severity::Warning),
    (Rule::MaybeUnboundJoin, "maybe-unbound-join", Severity::Warning),
    (Rule::DisjointMinus, "disjoint-minus", Severity::Warning),
    (Rule::CartesianProduct, "cartesian-product", Severity::Warning),
    (Rule::ConstantBoundTest, "constant-bound-test", Severity::Warning),
    (Rule::InvalidLiteral, "invalid-literal", Severity::Warning),
    (Rule::ImpossibleComparison, "impossible-comparison", Severity::Warning),
    (Rule::InvalidRegex, "invalid-regex", Severity::Warning),
    (Rule::UnknownTerm, "unknown-term", Severity::Warning),
    (Rule::SuspiciousNamespace, "suspicious-namespace", Severity::Warning),
    (Rule::UnusedPrefix, "unused-prefix", Severity::Warning),
    (Rule::DuplicatePrefix, "duplicate-prefix", Severity::Warning),
    (Rule::RelativeIri, "relative-iri", Severity::Warning),
    (Rule::OffsetWithoutOrder, "offset-without-order", Severity::Warning),
    (Rule::UnusedSuppression, "unused-suppression", Severity::Warning),
    (Rule::NonPortable, "non-portable", Severity::Warning),
    (Rule::InvalidArgument, "invalid-argument", Severity::Warning),
    (Rule::ConstantCondition, "constant-condition", Severity::Warning),
    (Rule::UntypedDate, "untyped-date", Severity::Warning),
    (Rule::SubstringFromZero, "substring-from-zero", Severity::Warning),
    (Rule::MisplacedLiteral, "misplaced-literal", Severity::Warning),
    (Rule::DisjointExists, "disjoint-exists", Severity::Warning),
    (Rule::UnusedParameter, "unused-parameter", Severity::Warning),
    (Rule::ReboundParameter, "rebound-parameter", Severity::Warning),
    (Rule::MisspelledVariable, "misspelled-variable", Severity::Warning),
    (Rule::BlankNodeIdentifier, "blank-node-identifier", Severity::Warning),
    (Rule::GraphOutsideDataset, "graph-outside-dataset", Severity::Warning),
    (Rule::LostOrder, "lost-order", Severity::Warning),
    (Rule::HavingWithoutGrouping, "having-without-grouping", Severity::Warning),
    (Rule::AggregateOfKey, "aggregate-of-key", Severity::Warning),
    (Rule::DeleteOutsideGraph, "delete-outside-graph", Severity::Warning),
    (Rule::DetachedPathModifier, "detached-path-modifier", Severity::Warning),
    (Rule::MixedSchemes, "mixed-schemes", Severity::Warning),
    (Rule::UnexpandedName, "unexpanded-name", Severity::Warning),
    (Rule::InconsistentName, "inconsistent-name", Severity::Warning),
    (Rule::WikidataMismatch, "wikidata-mismatch", Severity::Warning),
    (Rule::UnboundLabel, "unbound-label", Severity::Warning),
    (Rule::ForbiddenInShacl, "forbidden-in-shacl", Severity::Error),
    (Rule::UndefinedTerm, "undefined-term", Severity::Warning),
    (Rule::DeprecatedTerm, "deprecated-term", Severity::Warning),
    (Rule::MisusedTerm, "misused-term", Severity::Warning),
    (Rule::MisusedProperty, "misused-property", Severity::Warning),
    (Rule::WrongDatatype, "wrong-datatype", Severity::Warning),
    (Rule::AbsentTerm, "absent-term", Severity::Warning),
    (Rule::AbsentValue, "absent-value", Severity::Warning),
    (Rule::UnmatchedPattern, "unmatched-pattern", Severity::Warning),
    (Rule::SortedByIri, "sorted-by-iri", Severity::Warning),
    (Rule::VendorExtension, "vendor-extension", Severity::Warning),
];

#[test]
fn rules_keep_their_names_severities_and_order() {
    let name_of: fn(Rule) -> &'static str = Rule::name;
    let severity_of: fn(Rule) -> Severity = Rule::severity;
    for &(rule, name, severity) in RULES {
        assert_eq!(name_of(rule), name);
        assert_eq!(severity_of(rule), severity, "{name}");
        assert_eq!(rule.to_string(), name);
        assert_eq!(name.parse(), Ok(rule));
    }
    let released: Vec<Rule> = RULES.iter().map(|(rule, ..)| *rule).collect();
    let all: &'static [Rule] = Rule::ALL;
    assert_eq!(all.iter().copied().filter(|rule| released.contains(rule)).collect::<Vec<_>>(), released);
    assert!(released.is_sorted());

    let error: UnknownRule = "unused-prefx".parse::<Rule>().unwrap_err();
    assert!(error.to_string().contains("unused-prefix"), "{error}");
}

#[test]
fn rules_are_documented() {
    let document: fn(Rule) -> Documentation = Rule::documentation;
    let documentation = document(Rule::OffsetWithoutOrder);
    let [summary, explanation]: [&'static str; 2] = [documentation.summary, documentation.explanation];
    let [bad, good]: [String; 2] = [documentation.bad, documentation.good];
    assert!(summary.contains("OFFSET"));
    assert_ne!(explanation, "");
    assert!(!bad.contains("ORDER BY"));
    assert!(good.contains("ORDER BY"));
}

#[test]
fn the_command_lists_every_rule() {
    let listing = Folder::with(&[]).run(&["rule"]).exits(0).stdout;
    for (_, name, _) in RULES {
        assert!(listing.split_whitespace().any(|word| word == *name), "{name}");
    }
}
