//! Analyzes each query of a host file, and gathers the diagnostics with the host's positions.

use std::sync::Arc;

use super::host_directives::HostDirectives;
use super::{Analysis, Embedded, Purpose};
use crate::diagnostic::Rule;
use crate::embedded::{Declarations, Extracted, Fragment, Host, Skipped};
use crate::settings::Settings;
use crate::text::Source;
use crate::text::limits::MAX_FILE_BYTES;

/// These may report a variable because it is a parameter, so they are wrong if that was a wrong guess.
const RULES_THAT_TRUST_PARAMETERS: [Rule; 4] =
    [Rule::UnusedParameter, Rule::ReboundParameter, Rule::DisjointMinus, Rule::DisjointExists];

impl Analysis {
    /// `shared` has the prefixes that the other checked files declare.
    #[cfg(feature = "cli")]
    pub(crate) fn of_host_bytes(bytes: Vec<u8>, host: Host, settings: &Settings, shared: &Arc<Declarations>) -> Self {
        let source = if bytes.len() > MAX_FILE_BYTES {
            Err(Skipped::TooLarge)
        } else {
            Source::decode(bytes).map_err(Skipped::from)
        };
        Self::of_host(source, host, settings, shared)
    }

    pub(super) fn of_host(
        source: Result<Source, Skipped>,
        host: Host,
        settings: &Settings,
        shared: &Arc<Declarations>,
    ) -> Self {
        // The file has no tree and no algebra of its own, like an empty query file.
        let mut file = Self::new(Source::default(), settings, None, Purpose::Check);
        file.all_diagnostics.clear();
        let extracted = source.and_then(|source| {
            if source.text().len() > MAX_FILE_BYTES {
                return Err(Skipped::TooLarge);
            }
            file.source = source;
            host.extract(file.text(), settings, shared)
        });
        let skipped = extracted.as_ref().err().cloned();
        let Extracted { fragments, comments } = extracted.unwrap_or_default();

        let mut directives = HostDirectives::read(file.source.text(), &comments, settings);
        let mut queries = Vec::with_capacity(fragments.len());
        for fragment in fragments {
            let query = Self::of_fragment(&fragment, &directives.settings);
            file.all_diagnostics.extend(directives.unsuppressed(&fragment, &query));
            file.syntax_errors += query.syntax_errors;
            file.invalidating_errors += query.invalidating_errors;
            queries.push((query, fragment.origin));
        }
        if !queries.is_empty() {
            file.all_diagnostics.extend(directives.finish());
        }
        file.all_diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        file.show_errors_first();
        file.embedded = Some(Box::new(Embedded { host, shared: Arc::clone(shared), queries, skipped }));
        file
    }

    fn of_fragment(fragment: &Fragment, of_file: &Settings) -> Self {
        let source = Source::default().with_text(fragment.text.clone());
        let mut query = Self::new(source, &fragment.settings(of_file), None, Purpose::Check);
        fragment.review_prefixes(&mut query.all_diagnostics);
        fragment.allow_for_added_text(&mut query.all_diagnostics);
        if query.parameters().any(|name| fragment.guesses_parameter(name) && !of_file.is_parameter(name)) {
            query.verdict = None;
            query.all_diagnostics.retain(|diagnostic| !RULES_THAT_TRUST_PARAMETERS.contains(&diagnostic.rule));
        }
        query
    }
}
