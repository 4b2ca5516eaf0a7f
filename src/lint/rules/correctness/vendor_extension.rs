//! Each module finds one kind of extension, and writes its standard form.
//!
//! A fix may leave work for the next round. The label service is replaced with names such as `rdfs:label`, for
//! example, and the next round declares their prefix.

mod aliases;
mod builtins;
mod file;
mod hints;
mod label;
mod leniency;
mod names;
mod prefixes;
mod removal;
mod report;
mod sample;
mod subqueries;
mod templates;
#[cfg(test)]
mod tests;
mod virtuoso;

use file::File;
use report::Report;

use crate::dialect::Dialect;
use crate::lint::{Context, Diagnostics, RuleDocs};

pub const DOCS: RuleDocs = RuleDocs {
    summary: "Something that ties the query to Wikidata's Blazegraph or to Virtuoso.",
    explanation: "Turn the rule on, and set the dialect, to move queries to another engine. Its fixes write the label \
                  service, named subqueries, `bd:sample` and most of Virtuoso's syntax in standard SPARQL, remove \
                  query hints, and declare the dialect's prefixes. For an extension that has no standard form, the \
                  help says what to use instead.",
    bad: "SELECT ?itemDescription {\n  ?item wdt:P31 wd:Q146\n  \
          SERVICE wikibase:label { bd:serviceParam wikibase:language \"en\" }\n}",
    good: "SELECT ?itemDescription {\n  ?item wdt:P31 wd:Q146\n  \
           OPTIONAL { ?item schema:description ?itemDescription FILTER(LANG(?itemDescription) = \"en\") }\n}",
};

pub fn check(context: &Context, diagnostics: &mut Diagnostics) {
    let file = File::new(context);
    let mut report = Report::new(diagnostics);
    label::check(&file, &mut report);
    subqueries::check(&file, &mut report);
    hints::check(&file, &mut report);
    sample::check(&file, &mut report);
    builtins::check(&file, &mut report);
    aliases::check(&file, &mut report);
    leniency::check(&file, &mut report);
    if context.settings.dialect == Dialect::Virtuoso {
        virtuoso::check(&file, &mut report);
    }
    // It comes last, to leave out the prefixes of the text that the other fixes remove.
    prefixes::check(&file, &mut report);
}
