//! Update operations.

use super::Parser;
use super::recovery::syntax_error;
use super::triples::Context;
use crate::dialect::Feature;
use crate::syntax::Kind::{self, *};

pub(super) const OPERATIONS: [Kind; 11] = [Insert, Delete, With, Modify, Load, Clear, Drop, Create, Add, Move, Copy];

impl Parser<'_> {
    /// `Update ::= ( Update1 ( ';' Prologue Update )? )?`
    pub(super) fn update(&mut self) {
        while OPERATIONS.contains(&self.kind()) || self.at_entailments() {
            let errors = self.errors.len();
            self.node(Operation, Self::operation);
            self.holes();
            if self.recovering {
                self.skip_until(|kind| kind == Semicolon || OPERATIONS.contains(&kind));
            }
            if !self.eat(Semicolon) {
                if !OPERATIONS.contains(&self.kind()) && !self.at(Prefix) {
                    return;
                }
                if self.errors.len() == errors {
                    self.missing_semicolon();
                }
            }
            while self.at(Semicolon) {
                self.tolerate(
                    Feature::LooseSemicolons,
                    syntax_error(self.span(), "no operation comes before this `;`"),
                    "remove it",
                );
                self.bump();
            }
            self.prologue();
        }
        if super::query::FORMS.contains(&self.kind()) {
            self.fail(self.expectation("an update operation").help("a file holds a query or an update, not both"));
        }
    }

    fn missing_semicolon(&mut self) {
        let error =
            syntax_error(self.previous(), "a `;` is missing between two operations").label("expected `;` after this");
        if self.at(Prefix) { self.report(error) } else { self.tolerate(Feature::LooseSemicolons, error, "add it") }
    }

    /// ```text
    /// Update1 ::= Modification
    ///           | 'LOAD' 'SILENT'? iri ( 'INTO' GraphRef )?
    ///           | ( 'CLEAR' | 'DROP' ) 'SILENT'? ( GraphRef | 'DEFAULT' | 'NAMED' | 'ALL' )
    ///           | 'CREATE' 'SILENT'? GraphRef
    ///           | ( 'ADD' | 'MOVE' | 'COPY' ) 'SILENT'? GraphOrDefault 'TO' GraphOrDefault
    /// ```
    fn operation(&mut self) {
        let verb = self.kind();
        if self.at_entailments() {
            self.extension(Feature::Entailments);
            self.bump();
            return self.bump();
        }
        if matches!(verb, Insert | Delete | With | Modify) {
            return self.modification();
        }
        self.bump();
        self.recover_keyword(&[Silent, Graph, Default, Named]);
        self.eat(Silent);
        match verb {
            Load => {
                self.iri();
                if self.at(Into) && self.peek(1).is_iri() {
                    self.bump();
                    self.tolerate(Feature::DraftUpdates, self.expectation("`GRAPH`"), "write `INTO GRAPH`");
                    self.iri();
                } else if self.eat(Into) {
                    self.named_graph();
                }
            }
            Clear | Drop if matches!(self.kind(), Default | Named | All) => self.bump(),
            Clear | Drop | Create => self.named_graph(),
            _ => {
                self.graph_or_default();
                self.expect(To);
                self.graph_or_default();
            }
        }
    }

    /// `GraphRef ::= 'GRAPH' iri`
    fn named_graph(&mut self) {
        self.expect(Graph);
        self.iri();
    }

    /// `GraphOrDefault ::= 'DEFAULT' | 'GRAPH'? iri`
    fn graph_or_default(&mut self) {
        if !self.eat(Default) {
            self.eat(Graph);
            self.iri();
        }
    }

    /// ```text
    /// Modification ::= ( 'INSERT' 'DATA' | 'DELETE' 'DATA' | 'DELETE' 'WHERE' ) QuadPattern
    ///                | ( 'WITH' iri )? Templates UsingClause* 'WHERE' GroupGraphPattern
    /// Templates ::= 'DELETE' QuadPattern ( 'INSERT' QuadPattern )? | 'INSERT' QuadPattern
    /// ```
    ///
    /// Virtuoso also has `MODIFY`, a graph after each verb, and `WITH` before any form. It needs no WHERE.
    fn modification(&mut self) {
        let has_with = self.at(With);
        if matches!(self.kind(), With | Modify) {
            self.default_graph();
        }
        if self.peek(1) == Data && matches!(self.kind(), Insert | Delete) && !self.has_where_after_block() {
            self.bump();
            self.bump();
            return self.graph_and_template();
        }
        if self.at(Delete) && self.peek(1) == Where {
            self.bump();
            self.bump();
            return self.short_form(Context::Quads);
        }
        if !matches!(self.kind(), Insert | Delete) {
            self.expected("DELETE or INSERT");
        }
        let errors = self.errors.len();
        for verb in [Delete, Insert] {
            self.recover_keyword(&[verb]);
            if self.eat(verb) {
                if self.at(Data) && self.has_where_after_block() {
                    self.data_with_where(verb);
                }
                self.graph_and_template();
            }
        }
        self.datasets(Using);
        // FROM is from a draft of SPARQL 1.1, which Virtuoso does not let an update mix with WITH.
        if self.at(From) && self.peek(1) != OpenBrace && !has_with {
            if !self.has_suggested_dialect() {
                self.tolerate(
                    Feature::DraftUpdates,
                    syntax_error(self.span(), "an update has USING, not FROM"),
                    "write USING",
                );
            }
            self.datasets(From);
        }
        self.recover_keyword(&[Where]);
        let is_explained = self.errors.len() > errors || (self.has_suggested_dialect() && self.at_operation_end());
        if !self.at(Where) && !is_explained && !self.ends_with_hole() {
            self.missing_where();
        }
        if matches!(self.kind(), Where | OpenBrace) {
            self.where_clause();
            self.update_limits();
        }
    }

    /// `'WITH' iri`, or Virtuoso's `( 'WITH' | 'MODIFY' ) TargetGraph`.
    fn default_graph(&mut self) {
        if self.at(Modify) {
            self.require(Feature::DraftUpdates, "MODIFY");
        } else if self.peek(1) == Graph {
            self.require(Feature::DraftUpdates, "WITH GRAPH");
        } else if matches!((self.peek(2), self.peek(3)), (Insert | Delete, Data) | (Delete, Where)) {
            let form = format!("{} {}", self.peek(2).spelling(), self.peek(3).spelling());
            let error = syntax_error(self.span(), format!("WITH cannot come before {form}"));
            self.tolerate(Feature::DraftUpdates, error, "put `GRAPH <…> { … }` around the triples instead");
        }
        self.bump();
        self.target_graph();
    }

    /// `QuadPattern`, after Virtuoso's `( ( 'INTO' | 'IN' | 'FROM' ) TargetGraph )?`.
    fn graph_and_template(&mut self) {
        if matches!(self.kind(), Into | In | From) {
            self.require(Feature::DraftUpdates, if self.at(From) { "DELETE FROM" } else { "INSERT INTO" });
            self.bump();
            self.target_graph();
        }
        self.template(Context::Quads);
    }

    fn at_operation_end(&self) -> bool {
        matches!(self.kind(), End | Semicolon) || OPERATIONS.contains(&self.kind())
    }

    fn missing_where(&mut self) {
        let error = self.expectation("`WHERE`");
        if self.at(Delete) {
            // Virtuoso reads two operations here, and the first has no pattern.
            self.tolerate(Feature::DraftUpdates, error, "to share one WHERE, DELETE must come before INSERT");
            return;
        }
        let advice = "to change fixed triples, write INSERT DATA or DELETE DATA";
        if self.at_operation_end() || self.at(OpenBrace) {
            self.tolerate(Feature::DraftUpdates, error, advice);
        } else {
            self.fail(error.help(advice));
        }
    }

    /// Virtuoso: `LimitOffsetClauses?` after the pattern of an update.
    fn update_limits(&mut self) {
        while matches!(self.kind(), Limit | Offset) {
            let error = syntax_error(self.span(), format!("an update cannot have {}", self.kind().spelling()));
            if !self.has_suggested_dialect() {
                self.tolerate(Feature::LimitInUpdate, error, "put it in a subquery: `WHERE { SELECT … }`");
            }
            self.led_node(if self.at(Limit) { LimitClause } else { OffsetClause }, Self::whole_number);
        }
    }
}
