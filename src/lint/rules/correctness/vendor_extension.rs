#[cfg(test)]
mod tests;

use crate::lint::{Diagnostics, RuleDocs};
use crate::rewrite;
use crate::semantic::Model;

pub const DOCS: RuleDocs = RuleDocs {
    summary: "Something that ties the query to the engine of its dialect.",
    explanation: "Turn the rule on, and set the dialect, to move queries to another engine. Its fixes write what has \
                  a standard form, such as the label service, named subqueries, LET and most of Virtuoso's syntax. They \
                  also remove query hints, and declare the dialect's prefixes. For an extension that has no standard \
                  form, the help says what to use instead. With `--to DIALECT`, it leaves alone what that engine has \
                  too, and reports the standard forms that that engine refuses.",
    bad: "SELECT ?itemDescription {\n  ?item wdt:P31 wd:Q146\n  \
          SERVICE wikibase:label { bd:serviceParam wikibase:language \"en\" }\n}",
    good: "SELECT ?itemDescription {\n  ?item wdt:P31 wd:Q146\n  \
           OPTIONAL { ?item schema:description ?itemDescription FILTER(LANG(?itemDescription) = \"en\") }\n}",
};

pub fn check(model: &Model, diagnostics: &mut Diagnostics) {
    diagnostics.extend(rewrite::extensions(model));
}
