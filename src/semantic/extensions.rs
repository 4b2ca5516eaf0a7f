//! Finds the IRIs that some engine gives a meaning of its own.

use super::Model;
use crate::algebra::{IriForm, IriUse};
use crate::dialect;
use crate::syntax::{Kind, Node};

pub struct ExtensionUse<'a> {
    pub token: Node<'a>,
    pub iri: String,
}

/// The functions, predicates, services, graphs and hints that the engine of the query has to understand.
///
/// What stands inside a SERVICE is for that service to understand.
pub fn extension_uses<'a>(model: &Model<'a>) -> Vec<ExtensionUse<'a>> {
    let mut found: Vec<ExtensionUse> = Vec::new();
    for written in &model.document.iris {
        let Some(iri) = expand(model, written).filter(|iri| dialect::is_extension(iri)) else { continue };
        let token = model.root().covering(written.span);
        if has_effect(token) {
            found.push(ExtensionUse { token, iri });
        }
    }
    // A named subquery is lowered once for each INCLUDE.
    found.sort_by_key(|found| found.token.span());
    found.dedup_by_key(|found| found.token.span());
    found
}

fn expand(model: &Model, written: &IriUse) -> Option<String> {
    let text = model.text(written.span);
    match written.form {
        IriForm::Prefixed(index) => {
            Some([model.document.prefixes[index].namespace.as_deref()?, text.split_once(':')?.1].concat())
        }
        _ => Some(text.trim_matches(['<', '>']).to_owned()),
    }
}

/// As an object or in a template, such an IRI is only data.
fn has_effect(token: Node) -> bool {
    let Some(parent) = token.parent() else { return false };
    let is_active = match parent.kind() {
        Kind::Call | Kind::Property => parent.head() == token,
        Kind::ServicePattern | Kind::GraphPattern | Kind::DatasetClause => true,
        kind => kind.is_path(),
    };
    is_active && !parent.ancestors().skip(1).any(|outer| matches!(outer.kind(), Kind::ServicePattern | Kind::Template))
}
