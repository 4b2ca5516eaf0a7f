//! Stands in for this module without the feature `embedded`. There are no hosts then, so these types have no values.

use std::convert::Infallible;
use std::path::Path;

use crate::diagnostic::Edit;
use crate::text::Span;

/// A language whose files can hold queries, such as Turtle, Python or Markdown.
#[derive(Clone, Copy, Debug)]
pub struct Host(pub(crate) Infallible);

impl Host {
    /// The host that a file's extension stands for. Without the feature `embedded`, there is none.
    pub fn for_path(_path: &Path) -> Option<Self> {
        None
    }

    /// The name of the language.
    pub fn name(self) -> &'static str {
        match self.0 {}
    }
}

pub type Skipped = Infallible;

#[derive(Debug)]
pub struct Origin {
    pub span: Span,
    host: Host,
}

impl Origin {
    pub fn to_host(&self, _: Span) -> Span {
        match self.host.0 {}
    }

    pub fn to_query(&self, _: usize) -> Option<usize> {
        match self.host.0 {}
    }

    pub fn write_back(&self, _: &[Edit]) -> Option<Vec<Edit>> {
        match self.host.0 {}
    }
}
