//! The table of rules.
//!
//! To add a rule, write `src/lint/rules/CATEGORY/NAME.rs` and add a row at the END of the table. The order of the rows
//! is the order of `Rule::ALL` and of the discriminants, and both are public.
//!
//! | Column | Meaning |
//! |---|---|
//! | variant, name | The variant of `Rule`, and the name that users write |
//! | file | The category, which is also the folder, and the module in it |
//! | level | A `DefaultLevel` |
//! | priority | Of two diagnostics with one cause, the one with the lower number is kept |
//! | validity | A `Validity`: what a diagnostic of the rule implies about the query |
//! | fix | A `FixAvailability` |
//! | needs | The `Requirement`s that must hold before the engine calls the rule's `check` function |
//!
//! A rule that the parser, the lowering or the engine reports has no `check` function, and `-` in the last column.

/// Passes all rows to the macro `$expand`. `diagnostic` builds `Rule` from them, and `lint::rules` its modules.
#[rustfmt::skip]
macro_rules! rule_table {
    ($expand:ident) => { $expand! {
        // variant           name                    file                               level   priority validity      fix    needs
        UnboundedSubject     "unbounded-subject"     safety::unbounded_subject          Error   10       Valid         Unsafe [Proof];
        UnboundedSource      "unbounded-source"      safety::unbounded_source           Error   20       Valid         Unsafe [Proof];
        FallibleSubject      "fallible-subject"      safety::fallible_subject           Warning 30       Valid         None   [Proof, WebQuery];
        UnfetchableSubject   "unfetchable-subject"   safety::unfetchable_subject        Warning 40       Valid         None   [Proof];
        SyntaxError          "syntax-error"          validity::syntax_error             Error   50       InvalidSyntax Mixed  -;
        UndeclaredPrefix     "undeclared-prefix"     validity::undeclared_prefix        Error   60       InvalidTerm   Mixed  [AllDeclarations];
        InvalidEscape        "invalid-escape"        validity::invalid_escape           Error   70       InvalidTerm   Unsafe -;
        UngroupedVariable    "ungrouped-variable"    validity::ungrouped_variable       Error   80       Invalid       Unsafe [FullParse];
        MisplacedAggregate   "misplaced-aggregate"   validity::misplaced_aggregate      Error   90       Invalid       None   -;
        ReboundVariable      "rebound-variable"      validity::rebound_variable         Error   100      Invalid       Unsafe [FullParse];
        MismatchedValuesRow  "mismatched-values-row" validity::mismatched_values_row    Error   110      Invalid       None   -;
        ReusedBlankNode      "reused-blank-node"     validity::reused_blank_node        Error   120      Invalid       None   -;
        ForbiddenUpdateTerm  "forbidden-update-term" validity::forbidden_update_term    Error   130      Invalid       None   -;
        ExceededLimit        "exceeded-limit"        file::exceeded_limit               Error   140      Unreadable    None   -;
        BinaryFile           "binary-file"           file::binary_file                  Error   150      Unreadable    None   -;
        ByteOrderMark        "byte-order-mark"       file::byte_order_mark              Warning 160      Valid         None   [];
        LegacyEncoding       "legacy-encoding"       file::legacy_encoding              Warning 170      Valid         None   [];
        EmptyFile            "empty-file"            file::empty_file                   Warning 180      Valid         None   [FullParse, NoPlaceholders];
        InvalidDirective     "invalid-directive"     directives::invalid_directive      Warning 190      Valid         None   -;
        UnboundVariable      "unbound-variable"      correctness::unbound_variable      Warning 200      Valid         Unsafe [FullParse];
        OutOfScopeVariable   "out-of-scope-variable" correctness::out_of_scope_variable Warning 210      Valid         None   [AllBindings];
        LeadingOptional      "leading-optional"      correctness::leading_optional      Warning 220      Valid         Unsafe [AllBindings];
        MaybeUnboundJoin     "maybe-unbound-join"    correctness::maybe_unbound_join    Warning 230      Valid         Unsafe [AllBindings];
        DisjointMinus        "disjoint-minus"        correctness::disjoint_minus        Warning 240      Valid         Unsafe [AllBindings];
        CartesianProduct     "cartesian-product"     correctness::cartesian_product     Warning 250      Valid         Unsafe [AllPatterns];
        ConstantBoundTest    "constant-bound-test"   correctness::constant_bound_test   Warning 260      Valid         None   [AllBindings, NoPlaceholders];
        InvalidLiteral       "invalid-literal"       correctness::invalid_literal       Warning 270      Valid         Unsafe [];
        ImpossibleComparison "impossible-comparison" correctness::impossible_comparison Warning 480      Valid         None   [FullParse];
        InvalidRegex         "invalid-regex"         correctness::invalid_regex         Warning 290      Valid         None   [FullParse];
        UnknownTerm          "unknown-term"          correctness::unknown_term          Warning 300      Valid         Unsafe [];
        SuspiciousNamespace  "suspicious-namespace"  correctness::suspicious_namespace  Warning 310      Valid         Unsafe [];
        UnusedPrefix         "unused-prefix"         style::unused_prefix               Warning 320      Valid         Safe   [FullParse, NoPlaceholders];
        DuplicatePrefix      "duplicate-prefix"      style::duplicate_prefix            Warning 330      Valid         Safe   [FullParse];
        RelativeIri          "relative-iri"          correctness::relative_iri          Warning 340      Valid         None   [FullParse, AllDeclarations];
        OffsetWithoutOrder   "offset-without-order"  correctness::offset_without_order  Warning 350      Valid         None   [FullParse];
        UnusedSuppression    "unused-suppression"    directives::unused_suppression     Warning 360      Valid         Unsafe -;
        NonPortable          "non-portable"          correctness::non_portable          Warning 215      Valid         Unsafe [FullParse];
        InvalidArgument "invalid-argument" correctness::invalid_argument Warning 485 Valid None [FullParse];
        ConstantCondition "constant-condition" correctness::constant_condition Warning 286 Valid None [FullParse];
        UntypedDate "untyped-date" correctness::untyped_date Warning 275 Valid None [FullParse];
        SubstringFromZero "substring-from-zero" correctness::substring_from_zero Warning 287 Valid None [FullParse];
        MisplacedLiteral "misplaced-literal" correctness::misplaced_literal Warning 488 Valid None [FullParse];
        DisjointExists "disjoint-exists" correctness::disjoint_exists Warning 245 Valid None [AllBindings];
        UnusedParameter "unused-parameter" correctness::unused_parameter Warning 255 Valid None [AllPatterns];
        ReboundParameter "rebound-parameter" correctness::rebound_parameter Warning 256 Valid None [FullParse];
        MisspelledVariable "misspelled-variable" correctness::misspelled_variable Warning 257 Valid None [FullParse];
        BlankNodeIdentifier "blank-node-identifier" correctness::blank_node_identifier Warning 248 Valid None [AllBindings];
        GraphOutsideDataset "graph-outside-dataset" correctness::graph_outside_dataset Warning 351 Valid None [AllBindings];
        LostOrder "lost-order" correctness::lost_order Warning 352 Valid None [FullParse];
        HavingWithoutGrouping "having-without-grouping" correctness::having_without_grouping Warning 353 Valid None [FullParse];
        AggregateOfKey "aggregate-of-key" correctness::aggregate_of_key Warning 354 Valid None [FullParse];
        DeleteOutsideGraph "delete-outside-graph" correctness::delete_outside_graph Warning 355 Valid None [AllBindings];
        DetachedPathModifier "detached-path-modifier" correctness::detached_path_modifier Warning 356 Valid None [FullParse];
        MixedSchemes "mixed-schemes" correctness::mixed_schemes Warning 312 Valid None [FullParse];
        UnexpandedName "unexpanded-name" correctness::unexpanded_name Warning 278 Valid Unsafe [FullParse];
        InconsistentName "inconsistent-name" correctness::inconsistent_name Warning 314 Valid None [FullParse];
        WikidataMismatch "wikidata-mismatch" correctness::wikidata_mismatch Warning 316 Valid None [FullParse];
        UnboundLabel "unbound-label" correctness::unbound_label Warning 205 Valid None [AllBindings];
        ForbiddenInShacl     "forbidden-in-shacl"    validity::forbidden_in_shacl       Error   135      Valid         None   [FullParse];
        UndefinedTerm        "undefined-term"        vocabulary::undefined_term         Warning 305      Valid         Unsafe [FullParse];
        DeprecatedTerm       "deprecated-term"       vocabulary::deprecated_term        Warning 404      Valid         Unsafe [FullParse];
        MisusedTerm          "misused-term"          vocabulary::misused_term           Warning 400      Valid         Unsafe [FullParse];
        MisusedProperty      "misused-property"      vocabulary::misused_property       Warning 430      Valid         None   [FullParse];
        WrongDatatype        "wrong-datatype"        vocabulary::wrong_datatype         Warning 425      Valid         Unsafe [FullParse];
        AbsentTerm           "absent-term"           data::absent_term                  Warning 440      Valid         Unsafe [FullParse];
        AbsentValue          "absent-value"          data::absent_value                 Warning 450      Valid         Unsafe [FullParse];
        UnmatchedPattern     "unmatched-pattern"     data::unmatched_pattern            Warning 460      Valid         None   [FullParse];
        SortedByIri          "sorted-by-iri"         data::sorted_by_iri                Warning 470      Valid         None   [FullParse];
        VendorExtension      "vendor-extension"      correctness::vendor_extension      Off     95       Valid         Mixed  [FullParse];
        RefusedByEngine      "refused-by-engine"     validity::refused_by_engine        Error   137      Valid         None   [FullParse];
        ForeignExtension     "foreign-extension"     correctness::foreign_extension     Warning 195      Valid         None   [FullParse];
        MissingMul           "missing-mul"           correctness::missing_mul           Off     490      Valid         Unsafe [FullParse];
    } };
}

pub(crate) use rule_table;
