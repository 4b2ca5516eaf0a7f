//! What the fuzz targets share.

use sparqlint::Dialect::*;
use sparqlint::{Analysis, Level, Rule, Settings, Span, Target};

/// The length picks the settings, so that any query is a seed as it stands.
pub fn settings(text: &str) -> Settings {
    let mut settings = Settings::default();
    let dialects = [Standard, Wikidata, Virtuoso, Jena, Rdf4j, GraphDb, RdfLib, Oxigraph, QLever, Stardog, Neptune];
    settings.dialect = dialects[text.len() % dialects.len()];
    settings.templates = text.len() % 2 == 1;
    settings.target = text.len().is_multiple_of(5).then_some(Target::Endpoint);
    if !text.len().is_multiple_of(7) {
        settings.set_level(Rule::VendorExtension, Level::Warning);
    }
    settings
}

pub fn assert_inside(analysis: &Analysis, spans: impl IntoIterator<Item = Span>) {
    spans.into_iter().for_each(|span| assert!(analysis.source().text().get(span.range()).is_some(), "{span:?}"));
}

pub fn assert_diagnostics_inside(analysis: &Analysis) {
    for found in analysis.diagnostics() {
        let edits = found.fix.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span);
        assert_inside(analysis, found.related.iter().map(|label| label.span).chain(edits).chain([found.span]));
    }
}
