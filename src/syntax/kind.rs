//! The kinds of tokens and nodes.

macro_rules! kinds {
    (
        keywords { $($keyword:ident $spelling:literal)* }
        punctuation { $($mark:ident $symbol:literal)* }
        other { $($(#[$doc:meta])* $other:ident)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind { $($keyword,)* $($mark,)* $($(#[$doc])* $other,)* }

        pub const KEYWORDS: &[Kind] = &[$(Kind::$keyword,)*];

        impl Kind {
            pub fn keyword(upper_case: &str) -> Option<Self> {
                match upper_case { $($spelling => Some(Self::$keyword),)* _ => None }
            }

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            /// How a keyword or a punctuation mark is written.
            pub fn spelling(self) -> &'static str {
                match self { $(Self::$keyword => $spelling,)* $(Self::$mark => $symbol,)* _ => "" }
            }
        }
    };
}

kinds! {
    keywords {
        Base "BASE" Prefix "PREFIX" Version "VERSION" Select "SELECT" Construct "CONSTRUCT"
        Describe "DESCRIBE" Ask "ASK" Distinct "DISTINCT" Reduced "REDUCED" As "AS" From "FROM"
        Named "NAMED" Where "WHERE" Group "GROUP" By "BY" Having "HAVING" Order "ORDER" Asc "ASC"
        Desc "DESC" Limit "LIMIT" Offset "OFFSET" Values "VALUES" Undef "UNDEF" Optional "OPTIONAL"
        Graph "GRAPH" Service "SERVICE" Silent "SILENT" Bind "BIND" Minus "MINUS" Union "UNION"
        Filter "FILTER" In "IN" Not "NOT" Exists "EXISTS" Separator "SEPARATOR" Load "LOAD"
        Into "INTO" Clear "CLEAR" Drop "DROP" Create "CREATE" Add "ADD" Move "MOVE" Copy "COPY"
        To "TO" Insert "INSERT" Delete "DELETE" Data "DATA" With "WITH" Using "USING"
        Default "DEFAULT" All "ALL" Define "DEFINE" Include "INCLUDE" Option "OPTION"
        Modify "MODIFY" Like "LIKE" Bindings "BINDINGS"
    }
    punctuation {
        OpenBrace "{" CloseBrace "}" OpenParen "(" CloseParen ")" OpenSquare "[" CloseSquare "]"
        OpenReified "<<" CloseReified ">>" OpenTriple "<<(" CloseTriple ")>>"
        OpenAnnotation "{|" CloseAnnotation "|}" Dot "." Semicolon ";" Comma "," Star "*" Slash "/"
        Plus "+" Dash "-" Bang "!" Question "?" Caret "^" Carets "^^" Bar "|" Bars "||"
        Ampersands "&&" Tilde "~" Equal "=" NotEqual "!=" Less "<" LessOrEqual "<=" Greater ">"
        GreaterOrEqual ">=" A "a" Backquote "`"
    }
    other {
        Iri PrefixedName BlankLabel Variable String Integer Decimal Double Boolean LanguageTag
        /// The name of a built-in function or aggregate.
        Builtin
        /// A bare word that SPARQL does not know.
        Word
        /// A name or a mark of an engine's own syntax, which the formatter keeps as it is.
        Verbatim
        /// `%name`, of a named subquery.
        SubqueryName
        /// A template's placeholder, or an IRI, name or variable with one inside.
        Placeholder
        /// A character that starts no token.
        Unknown
        /// The empty token at the end of the text.
        End

        Root BaseDeclaration PrefixDeclaration VersionDeclaration Pragma
        /// A query or a subquery.
        Query
        SelectClause DescribeClause Template DatasetClause NamedSubquery GroupClause HavingClause
        OrderClause OrderKey LimitClause OffsetClause
        /// `(expression AS ?variable)`, where the brackets or the name may be missing.
        Alias
        /// The `AS ?variable` of an alias.
        AliasName
        /// One operation of an update.
        Operation
        GroupPattern UnionPattern OptionalPattern MinusPattern GraphPattern ServicePattern
        FilterPattern BindPattern IncludePattern ValuesBlock ValuesRow
        /// A subject with its properties.
        Triples
        /// A predicate with its objects.
        Property
        BlankNode Collection ReifiedTriple TripleTerm Reifier Annotation VendorOptions
        /// A string with a tag or a datatype, or a number with a sign.
        Literal
        PathAlternative PathSequence PathInverse PathRepeat PathNegation PathGroup
        OrExpression AndExpression Comparison InExpression Arithmetic Unary Bracketed Call
        ExistsExpression
        /// Virtuoso's `text LIKE pattern`.
        LikeExpression
        /// Virtuoso's `(SELECT …)` or `(ASK …)` in an expression.
        ScalarSubquery
        /// Virtuoso's expression between backquotes, in place of a term.
        Backquoted
        /// Operands with Jena's `MOD` or `IDIV` among their operators, or its `AGG` before a call.
        WordOperation
        LateralPattern
        /// Stardog's PATHS or VALIDATE, up to the modifiers.
        VendorForm
        /// A variable where the grammar wants a constant. Only a parameter may stand there.
        Parameter
        /// A placeholder that stands for more than a term.
        Hole
        /// Tokens that the parser skipped.
        Error
    }
}

impl Kind {
    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Decimal | Self::Double)
    }

    pub fn is_comparison(self) -> bool {
        use Kind::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }

    pub fn is_opening_bracket(self) -> bool {
        use Kind::*;
        matches!(self, OpenBrace | OpenParen | OpenSquare | OpenReified | OpenTriple | OpenAnnotation)
    }

    pub fn is_closing_bracket(self) -> bool {
        use Kind::*;
        matches!(self, CloseBrace | CloseParen | CloseSquare | CloseReified | CloseTriple | CloseAnnotation)
    }

    /// A keyword that only a vendor's dialect has.
    pub fn is_vendor_keyword(self) -> bool {
        use Kind::*;
        matches!(self, Define | Include | Option | Modify | Like | Bindings)
    }

    /// A token that stands for an IRI.
    pub fn is_iri(self) -> bool {
        matches!(self, Self::Iri | Self::PrefixedName | Self::Placeholder)
    }

    /// A token that is a whole term by itself.
    pub fn is_simple_term(self) -> bool {
        self.is_iri()
            || self.is_number()
            || matches!(self, Self::Variable | Self::BlankLabel | Self::String | Self::Boolean)
    }

    /// A token or node that stands for an RDF term or a variable.
    pub fn is_term(self) -> bool {
        self.is_simple_term()
            || matches!(
                self,
                Self::Literal
                    | Self::BlankNode
                    | Self::Collection
                    | Self::ReifiedTriple
                    | Self::TripleTerm
                    | Self::Backquoted
                    | Self::Parameter
            )
    }

    pub fn is_path(self) -> bool {
        use Kind::*;
        self.is_iri()
            || matches!(self, A | PathAlternative | PathSequence | PathInverse | PathRepeat | PathNegation | PathGroup)
    }

    pub fn is_expression(self) -> bool {
        use Kind::*;
        self.is_term()
            || matches!(
                self,
                OrExpression
                    | AndExpression
                    | Comparison
                    | InExpression
                    | Arithmetic
                    | Unary
                    | Bracketed
                    | Call
                    | ExistsExpression
                    | LikeExpression
                    | WordOperation
                    | ScalarSubquery
            )
    }
}
