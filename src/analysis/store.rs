//! Analyzes a file that is to be sent to an endpoint.

use super::{Analysis, Purpose};
use crate::diagnostic::Severity;
use crate::dialect::Dialect;

use crate::syntax::detect_dialect;

impl Analysis {
    /// The same file, analyzed again as a query for a store.
    ///
    /// If no dialect is set and the file is only valid in one, it is read in that one. The endpoint will judge it.
    pub(crate) fn for_a_store(&self, parameters: &[&str]) -> Self {
        let analysis = self.again(&self.settings, Purpose::Store { parameters });
        if self.settings.dialect.has_engine() || analysis.invalidating_errors == 0 {
            return analysis;
        }
        let needed = detect_dialect(self.text()).filter(|found| found.is_needed).map(|found| found.dialect);
        let lenient = Dialect::with_engines().filter(|_| analysis.syntax_errors > 0);
        let in_dialect = |dialect| {
            let mut settings = self.settings.clone();
            settings.dialect = dialect;
            self.again(&settings, Purpose::Store { parameters })
        };
        let valid = needed
            .into_iter()
            .chain(lenient)
            .map(in_dialect)
            .find(|other| other.invalidating_errors == 0 && other.count(Severity::Error) == 0);
        valid.unwrap_or(analysis)
    }
}
