//! Vendors' syntax. It is always parsed, so that outside its dialect one error can name it.

use super::recovery::syntax_error;
use super::{Mark, Parser};
use crate::diagnostic::{Diagnostic, Edit, Fix};
use crate::dialect::{self, Feature, Profile};
use crate::syntax::Kind::*;
use crate::text::limits::MAX_NESTING;

impl Parser<'_> {
    /// Records a use of a feature that has a `Form`. It starts at the current token.
    pub(super) fn extension(&mut self, feature: Feature) {
        let Some(form) = feature.form() else { return };
        self.extensions.push((feature, self.span()));
        self.require_engine(|engine| engine.has(feature), form.name, Some(form.advice));
    }

    /// Reports the current token if the dialect lacks the feature. `construct` is the name of what it starts.
    pub(super) fn require(&mut self, feature: Feature, construct: &str) {
        self.require_engine(|engine| engine.has(feature), construct, None);
    }

    pub(super) fn require_engine(
        &mut self,
        has_it: impl Fn(&Profile) -> bool,
        construct: &str,
        advice: std::option::Option<&str>,
    ) {
        if has_it(self.dialect.profile()) {
            return;
        }
        let Some(flags) = dialect::flags_where(&has_it).filter(|flags| !self.suggested_flags.contains(flags)) else {
            return;
        };
        let owners = dialect::names_where(has_it);
        let message = if self.dialect.has_engine() {
            format!("{construct} is an extension of {owners}, not of {}", self.dialect.profile().engine)
        } else {
            format!("{construct} is an extension of {owners}, not standard SPARQL")
        };
        let advice = advice.map_or_else(std::string::String::new, |advice| format!("{advice}; "));
        let help = format!("{advice}to accept it, pass {flags}, or set `dialect` in sparqlint.toml");
        self.report(syntax_error(self.span(), message).help(help));
        self.suggested_flags.push(flags);
    }

    /// Reports something that a dialect accepts, but that is usually written by accident.
    pub(super) fn tolerate(&mut self, feature: Feature, error: Diagnostic, advice: &str) {
        if !self.dialect.profile().has(feature)
            && let Some(flags) = dialect::flags_where(|engine| engine.has(feature))
        {
            self.report(error.help(format!("{advice}; {flags} accepts it as it is")));
        }
    }

    pub(super) fn has_suggested_dialect(&self) -> bool {
        !self.suggested_flags.is_empty()
    }

    /// Virtuoso: `'DEFINE' iri Constant ( ',' Constant )*`
    pub(super) fn pragma(&mut self) {
        self.require(Feature::Pragmas, "DEFINE");
        self.led_node(Pragma, |p| {
            p.iri();
            loop {
                if !p.constant() {
                    p.expected("the pragma's value");
                }
                if !p.eat(Comma) {
                    return;
                }
            }
        });
    }

    /// Virtuoso: `'SPARQL'`, which starts a query that is sent as SQL.
    pub(super) fn sql_marker(&mut self) {
        self.require(Feature::SqlMarker, "the leading word SPARQL");
        self.node(VersionDeclaration, Self::bump);
    }

    /// Virtuoso: `'OPTION' OptionList`
    pub(super) fn vendor_options(&mut self) {
        self.require(Feature::PatternOptions, "OPTION");
        self.led_node(VendorOptions, |p| if p.at(OpenParen) { p.option_list() } else { p.expected("`(`") });
    }

    /// `OptionList ::= '(' ( OptionList | any token )* ')'`
    fn option_list(&mut self) {
        self.between(CloseParen, |p| {
            while !matches!(p.kind(), CloseParen | OpenBrace | CloseBrace | End) {
                if p.at(OpenParen) { p.option_list() } else { p.bump() }
            }
        });
    }

    /// Virtuoso: `','` between the items of SELECT, GROUP BY, HAVING or ORDER BY.
    pub(super) fn projection_comma(&mut self) {
        let needs_space = self.token(1).span.start() == self.span().end();
        let fix = Fix::new_safe("Remove the comma", [Edit::replace(self.span(), if needs_space { " " } else { "" })]);
        self.tolerate(
            Feature::CommasInLists,
            syntax_error(self.span(), "the items of this list must be separated by spaces, not commas").fix(fix),
            "remove the comma",
        );
        self.bump();
    }

    /// Virtuoso: `Expression ( 'AS' Var )?` in SELECT, without brackets.
    pub(super) fn bare_projection(&mut self) {
        self.node(Alias, |p| {
            let mark = p.mark();
            let lacks_brackets = p.at(Builtin) && p.peek(1) != OpenParen;
            let errors = p.errors.len();
            p.expression();
            if lacks_brackets && p.errors.len() > errors {
                // One error is enough for `COUNT DISTINCT ?x`.
                p.alias_name();
            } else {
                p.unbracketed_name(mark);
            }
        });
    }

    /// Parses any `AS ?name` after the projected expression that starts at `mark`, and reports what is missing.
    pub(super) fn unbracketed_name(&mut self, mark: Mark) {
        let named = self.at(As) && self.alias_name();
        let span = self.span_since(mark);
        let error = if named {
            let edits = [Edit::insert(span.start(), "("), Edit::insert(span.end(), ")")];
            syntax_error(span, "`expression AS ?name` needs brackets around it")
                .fix(Fix::new_safe("Add the brackets", edits))
        } else {
            syntax_error(span, "a projected expression needs a name, given with AS")
        };
        let is_primary = matches!(&self.open[mark.0..], [only] if matches!(only.kind, Bracketed | Call | ExistsExpression | Literal | String | Boolean) || only.kind.is_number());
        let feature = if is_primary { Feature::UnnamedColumns } else { Feature::BareProjection };
        self.tolerate(feature, error, "write `(expression AS ?name)`");
    }

    /// Virtuoso: `( 'GRAPH' ( 'IDENTIFIED' 'BY' )? )? iri`
    pub(super) fn target_graph(&mut self) {
        if self.eat(Graph) && self.at_word("IDENTIFIED") {
            self.bump();
            self.expect(By);
        }
        self.iri();
    }

    /// `'{' ( INTEGER? ( ',' INTEGER? )? | '*' | '+' ) '}'` after a step of a path.
    pub(super) fn path_range(&mut self) {
        self.extension(if matches!(self.peek(1), Star | Plus) { Feature::PathOperators } else { Feature::PathRanges });
        self.between(
            CloseBrace,
            |p| while [Integer, Comma, Placeholder, Star, Plus].iter().any(|kind| p.eat(*kind)) {},
        );
    }

    pub(super) fn at_blank_predicate(&self) -> bool {
        let object = match (self.kind(), self.peek(1)) {
            (OpenSquare, CloseSquare) => self.peek(2),
            (BlankLabel, next) => next,
            _ => return false,
        };
        object.is_simple_term() || object == OpenSquare
    }

    /// Virtuoso: `BlankNode` as a predicate.
    pub(super) fn blank_predicate(&mut self) {
        let error = syntax_error(self.span(), "a blank node cannot be a predicate");
        self.tolerate(Feature::BlankPredicates, error, "use a variable");
        self.term();
    }

    /// Virtuoso: ``'`' Expression '`'``
    pub(super) fn backquoted(&mut self) {
        self.require(Feature::Backquotes, "an expression in backquotes");
        self.bracketed(Backquoted, Backquote, Self::expression);
    }

    /// Virtuoso: `'(' Query ')'` in an expression.
    pub(super) fn scalar_subquery(&mut self) {
        self.require(Feature::ScalarSubqueries, "a subquery in an expression");
        self.bracketed(ScalarSubquery, CloseParen, Self::query);
    }

    /// QLever: `'WITH' SubqueryName 'AS' GroupGraphPattern`, before the query.
    pub(super) fn leading_subquery(&mut self) {
        self.extension(Feature::LeadingSubqueries);
        self.led_node(NamedSubquery, |p| {
            p.subquery_name();
            p.expect(As);
            p.group();
        });
    }

    /// Blazegraph: `'WITH' GroupGraphPattern 'AS' SubqueryName`
    pub(super) fn named_subquery(&mut self) {
        self.require(Feature::NamedSubqueries, "`WITH { … } AS %name`");
        self.led_node(NamedSubquery, |p| {
            p.group();
            p.expect(As);
            p.subquery_name();
        });
    }

    /// `'INCLUDE' SubqueryName`
    pub(super) fn include(&mut self) {
        if !self.has_suggested_dialect() {
            let has_it =
                |engine: &Profile| engine.has(Feature::NamedSubqueries) || engine.has(Feature::LeadingSubqueries);
            self.require_engine(has_it, "`INCLUDE %name`", None);
        }
        // What it includes may be nested as deeply as any query.
        self.deepest = self.deepest.max(self.depth + MAX_NESTING);
        self.led_node(IncludePattern, Self::subquery_name);
    }

    /// `SubqueryName ::= '%' name`
    fn subquery_name(&mut self) {
        if !self.eat(SubqueryName) {
            self.expected("a name such as `%results`");
        }
    }
}
