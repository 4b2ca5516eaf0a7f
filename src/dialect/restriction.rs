//! What the grammar of the standard allows and some engines refuse.

macro_rules! restrictions {
    ($($variant:ident $name:literal $advice:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Restriction { $($variant,)* }

        impl Restriction {
            /// The message for an engine that refuses it, and what to write instead.
            pub fn describe(self, engine: &str) -> (String, &'static str) {
                let (what, advice) = match self { $(Self::$variant => ($name, $advice),)* };
                (format!("{engine} refuses {what}"), advice)
            }
        }
    };
}

restrictions! {
    AliasAfterAggregate "an alias in a later column of a grouped query" "repeat its expression";
    HavingReadsAlias "an alias of SELECT in HAVING" "repeat its expression";
    AliasOfAggregatedVariable "an aggregate that has the name of a variable of the pattern" "give it another name";
    AliasOfHiddenVariable "an alias that has the name of a variable of the pattern" "give it another name";
    AliasReadEarlier "an alias that an earlier column uses" "move this column before that one";
    AliasSelectedAgain "a column that repeats an alias" "remove it";
    BaseAfterDeclaration "BASE after another declaration" "keep one BASE, and put it first";
    BlankNodeInInsertData "a blank node in INSERT DATA" "write `INSERT { … } WHERE { }`";
    BrokenRegex "a query with an invalid regular expression" "correct it; `invalid-regex` says what is wrong";
    ByteOrderMark "a byte order mark" "save the file without it";
    CommaInGroupBy "a comma in GROUP BY" "remove it";
    CommentInEmptyBrackets "a comment inside empty brackets" "move the comment";
    DescribeStar "`DESCRIBE *`" "list the variables";
    DotAfterGraphInData "a dot after a GRAPH block in an update" "remove the dot";
    DotAfterInteger "an integer that touches the dot after it" "put a space before the dot";
    DotsInName "a local name with two separate dots" "write the whole IRI in angle brackets";
    DoubleNegation "`!!`" "write `!(!…)`";
    EmptyCoalesce "COALESCE without arguments" "use a variable that is never bound";
    EmptyConcat "CONCAT without arguments" "write an empty string";
    EmptyGraphInData "an empty GRAPH block in an update" "remove it";
    EmptyNegatedSet "`!()`" "use a variable as the predicate";
    EmptyShortConstruct "an empty CONSTRUCT WHERE" "add a triple";
    EscapedOtherQuote "an escape of the other kind of quote" "remove the backslash";
    EscapedSyntax "a Unicode escape of a quote, a backslash or a line break" "write a short escape, such as `\\n`";
    EscapeBeforeDigits "a `\\u` escape before four more hexadecimal digits" "write `\\U` and eight digits";
    EscapeInComment "a `\\u` that starts no escape, even in a comment" "remove the backslash, or double it";
    GroupedAskOrConstruct "GROUP BY in ASK or CONSTRUCT" "group in a subquery";
    HavingWithoutGroupBy "HAVING without GROUP BY" "add GROUP BY, or use a FILTER";
    HavingWithoutGrouping "HAVING in a query that does not group" "use a FILTER";
    HugeCount "a LIMIT or an OFFSET of more than 64 bits" "write a smaller number";
    LateralAssignment "an assignment in LATERAL to a variable that is bound before it" "use another name";
    LiteralSubjectInData "a literal as the subject of data" "use an IRI; RDF has no such triple";
    LongLanguageTag "a language tag with a part of more than 8 characters" "use a tag of BCP 47";
    MalformedIri "an IRI that RFC 3987 does not allow" "percent-encode the character, as in `%25` or `%5B`";
    ModifierOnAsk "LIMIT, OFFSET, ORDER BY or GROUP BY in ASK" "remove it, or move it to a subquery";
    NegatedInverse "`!^` without brackets" "write `!(^…)`";
    NegativeDecimal "a negative decimal as a term" "write it as a typed literal, such as `\"-1.5\"^^xsd:decimal`";
    NestedService "a SERVICE inside another" "put the two side by side";
    PathFromBlankNode "`*` or `+` in a path from `[]`" "use a variable";
    PrefixOfEarlierOperation "a prefix of an earlier operation, once a later one declares any" "declare all at the top";
    PrefixAfterOperation "a declaration between two operations" "move it to the top";
    ReifiedTriples "`<< … >>`" "describe the triple with `rdf:subject`, `rdf:predicate` and `rdf:object`";
    RepeatedColumn "a column that is selected twice" "remove it";
    RepeatedPrefix "a prefix that is declared twice" "keep one of the two";
    RepeatedSemicolon "`;;` between properties" "remove one";
    SemicolonWithoutProperty "a `;` that no property follows" "remove it, or write `.`";
    ServiceVariable "a variable after SERVICE" "write the IRI of the endpoint";
    SeveralHavingConditions "a second condition in HAVING" "join the two with `&&`";
    ShadowedDefault "a predeclared prefix whose namespace the query gives another prefix" "use that other prefix";
    ShadowedPrefix "a prefix whose namespace gets another prefix later" "use one prefix for each namespace";
    SignedProduct "a signed number between an operand and `*` or `/`" "put a space after the sign";
    SpaceInLiteral "a space before a language tag or around `^^`" "remove the space";
    Sparql12 "the syntax and the functions of SPARQL 1.2" "use only SPARQL 1.1";
    SupplementaryCharacter "a character beyond U+FFFF in a name" "write the whole IRI in angle brackets";
    UnbracketedAggregate "an aggregate without brackets as a key or a condition" "put brackets around it";
    UnknownFunction "a function that it does not have" "use a standard function, or one of its own";
    UpperCaseBoolean "a boolean that is not in lower case" "write `true` or `false`";
}
